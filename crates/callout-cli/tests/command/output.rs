//! Output is written whole or not at all.
#![cfg(target_os = "linux")]

use std::{
    fs::{self, File, Permissions},
    os::unix::fs::{PermissionsExt, symlink},
    process::{Command, Stdio},
};

use crate::sandbox::{Outcome, Sandbox};

#[test]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("render chart.json -o - --format svg");
    command.stdout(File::options().write(true).open("/dev/full").unwrap());
    Outcome::of(&mut command, b"").ends(1, "cannot write to standard output: No space left on device");
}

#[test]
fn a_write_that_fails_halfway_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("out.png", "as it was");
    // A cap on the size of files stands in for a disk that fills up.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" render chart.json -o out.png";
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_callout")]).current_dir(sandbox.path(""));
    Outcome::of(command.stdin(Stdio::piped()).stderr(Stdio::piped()), b"").ends(1, "cannot write out.png");
    assert_eq!(sandbox.read("out.png"), b"as it was");
    assert_eq!(sandbox.files(), ["chart.json", "out.png", "rain.csv"]);
}

#[test]
fn a_report_that_cannot_be_written_leaves_the_old_image() {
    let sandbox = Sandbox::new();
    sandbox
        .write("out.png", "as it was")
        .run("render chart.json -o out.png --report absent/report.json")
        .ends(1, "absent");
    assert_eq!(sandbox.read("out.png"), b"as it was");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    for arguments in ["render chart.json -o - --format svg", "render chart.json -o - --format png", "schema"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(Outcome::of(sandbox.command(arguments).stdout(writer), b"").succeeds().stderr, "");
    }
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_its_links() {
    let sandbox = Sandbox::new();
    sandbox.write("real.png", "old");
    fs::set_permissions(sandbox.path("real.png"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.png", sandbox.path("link.png")).unwrap();
    sandbox.run("render chart.json -o link.png").succeeds();
    assert!(sandbox.path("link.png").is_symlink() && sandbox.read("real.png").starts_with(b"\x89PNG"));
    assert_eq!(fs::metadata(sandbox.path("real.png")).unwrap().permissions().mode() & 0o777, 0o640);
}
