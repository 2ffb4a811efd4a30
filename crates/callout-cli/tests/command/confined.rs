//! The command where the system gives it little memory, or no thread.

use std::{io, os::unix::process::CommandExt, process::Command};

use serde_json::json;

use crate::sandbox::{Outcome, Sandbox, bars_with};

/// Has every attempt of `command` to start a thread fail. A limit on processes would not bind root.
pub fn without_threads(command: &mut Command) -> &mut Command {
    let instruction = |code: u32, jump: u8, k: u32| libc::sock_filter { code: code as u16, jt: jump, jf: 0, k };
    let jump_if = |call: libc::c_long, jump| instruction(libc::BPF_JMP | libc::BPF_JEQ, jump, call as u32);
    let filter = [
        instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
        jump_if(libc::SYS_clone, 2),
        jump_if(libc::SYS_clone3, 1),
        instruction(libc::BPF_RET, 0, libc::SECCOMP_RET_ALLOW),
        instruction(libc::BPF_RET, 0, libc::SECCOMP_RET_ERRNO | libc::EAGAIN as u32),
    ];
    let install = move || {
        let program = libc::sock_fprog { len: filter.len() as u16, filter: filter.as_ptr().cast_mut() };
        // SAFETY: the calls only read `program`, which outlives them.
        let is_installed = unsafe {
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1_usize, 0_usize, 0_usize, 0_usize) == 0
                && libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as usize, &raw const program) == 0
        };
        if is_installed { Ok(()) } else { Err(io::Error::last_os_error()) }
    };
    // SAFETY: the closure makes system calls, and allocates nothing.
    unsafe { command.pre_exec(install) }
}

/// Its points are enough to be drawn in parallel.
pub fn crowd() -> serde_json::Value {
    json!({
        "data": {"sequence": {"stop": 20_000, "as": "i"}},
        "mark": {"type": "circle", "size": 600},
        "encoding": {"x": {"field": "i", "type": "quantitative"}},
    })
}

#[test]
fn with_no_thread_it_draws_the_same_picture() {
    let sandbox = Sandbox::new();
    sandbox.write_json("crowd.json", &crowd());
    let arguments = "render crowd.json -o - --format png";
    let alone = Outcome::of(without_threads(&mut sandbox.command(arguments)), b"").succeeds();
    assert!(alone.stdout == sandbox.run(arguments).succeeds().stdout);

    Outcome::of(without_threads(&mut sandbox.command("render crowd.json chart.json -o out/")), b"").succeeds();
    assert!(sandbox.read("out/crowd.png") == alone.stdout);
}

#[cfg(feature = "http")]
#[test]
fn with_no_thread_it_fetches() {
    let (sandbox, origin) = (Sandbox::new(), crate::origin::Origin::start());
    sandbox.write_json("chart.json", &bars_with("data", json!({"url": format!("{}/rain.csv", origin.url)})));
    let mut command = sandbox.command("render chart.json -o - --format svg");
    assert!(Outcome::of(without_threads(&mut command), b"").succeeds().text().contains(">Tue<"));
}

#[test]
fn under_a_cap_of_one_gibibyte_many_large_layers_are_refused() {
    let field = |index| json!({"calculate": "datum.i", "as": format!("f{index}")});
    let layer = json!({
        "data": {"sequence": {"stop": 900_000, "as": "i"}},
        "transform": (0..6).map(field).collect::<Vec<_>>(),
        "mark": "point",
    });
    let sandbox = Sandbox::new();
    sandbox.write_json("layers.json", &json!({"layer": vec![layer; 60]}));
    let mut command = sandbox.command("render layers.json -o layers.png");
    let cap = libc::rlimit { rlim_cur: 1 << 30, rlim_max: 1 << 30 };
    // SAFETY: the closure makes one system call, which only reads `cap`.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_AS, &raw const cap) {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        });
    }
    Outcome::of(command.env("RAYON_NUM_THREADS", "2"), b"").ends(1, "--limit memory-bytes=N");
}
