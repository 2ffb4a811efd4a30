//! `callout serve`: its flags, its logs and its shutdown. The endpoints' own tests are with the server's crate.

use std::{fs, process::Command, thread};

use serde_json::{Value, json};

use crate::{
    origin::Origin,
    sandbox::{RAIN, Running, Sandbox, bars, bars_with, wait_until},
};

struct Served {
    process: Running,
    url: String,
}

impl Served {
    /// It logs to the sandbox's file `log`.
    fn start(sandbox: &Sandbox, flags: &str) -> Self {
        Self::of(&mut sandbox.command(&format!("serve --port 0 {flags}")), sandbox)
    }

    fn of(command: &mut Command, sandbox: &Sandbox) -> Self {
        let log = fs::File::create(sandbox.path("log")).unwrap();
        let process = Running(command.stderr(log).spawn().unwrap());
        wait_until(|| sandbox.read("log").ends_with(b"\n"));
        let first: Value = serde_json::from_slice(&sandbox.read("log")).unwrap();
        Self { process, url: first["url"].as_str().unwrap().into() }
    }

    fn png(&self, request: &Value) -> (u16, Vec<u8>) {
        let agent = ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().new_agent();
        let mut response = agent.post(format!("{}vegalite/png", self.url)).send(request.to_string()).unwrap();
        (response.status().as_u16(), response.body_mut().read_to_vec().unwrap())
    }

    fn refusal(&self, data_url: &str) -> String {
        let (status, body) = self.png(&from(data_url));
        assert_eq!(status, 422, "{data_url}");
        String::from_utf8(body).unwrap()
    }
}

fn from(data_url: &str) -> Value {
    bars_with("data", json!({"url": data_url}))
}

#[test]
fn by_default_it_is_local_and_reads_no_file_and_no_url() {
    let (sandbox, origin) = (Sandbox::new(), Origin::start());
    let server = Served::start(&sandbox, "");
    assert!(server.url.starts_with("http://127.0.0.1:"));
    let absolute = sandbox.path("rain.csv").display().to_string();
    for url in ["rain.csv", &absolute, &format!("file://{absolute}")] {
        assert!(server.refusal(url).contains("reading files is not allowed"));
    }
    assert!(server.refusal(&format!("{}/rain.csv", origin.url)).contains("not under an allowed base URL"));
    assert!(origin.asked().is_empty());
}

#[test]
fn the_data_folder_cannot_be_left() {
    let sandbox = Sandbox::new();
    sandbox.write("public/rain.csv", RAIN);
    for (link, target) in [("within.csv", "rain.csv"), ("without.csv", "../rain.csv"), ("up", "..")] {
        std::os::unix::fs::symlink(target, sandbox.path("public").join(link)).unwrap();
    }
    let server = Served::start(&sandbox, "--data-dir public");
    assert_eq!([server.png(&from("./rain.csv")).0, server.png(&from("within.csv")).0], [200, 200]);
    let absolute = sandbox.path("rain.csv").display().to_string();
    for url in [
        "../rain.csv",
        "../absent.csv",
        "without.csv",
        "up/rain.csv",
        "up/absent.csv",
        &absolute,
        "file://%2e%2e/rain.csv",
    ] {
        assert!(server.refusal(url).contains("outside the data folder"), "{url}");
    }
}

#[test]
fn it_gives_the_commands_bytes_and_logs_no_data() {
    let sandbox = Sandbox::new();
    let server = Served::start(&sandbox, "--data-dir .");
    sandbox.run("render chart.json -o out.png --scale 2 --theme dark --width 300").succeeds();
    assert!(
        server.png(&json!({"spec": bars(), "scale": 2, "theme": "dark", "width": 300}))
            == (200, sandbox.read("out.png"))
    );
    assert!(server.refusal("Secret.csv").contains("Secret"));
    let log = String::from_utf8(sandbox.read("log")).unwrap();
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        [&lines[1]["route"], &lines[1]["status"], &lines[2]["status"]],
        [&json!("/vegalite/png"), &json!(200), &json!(422)]
    );
    assert!(["Secret", "Storm", "rain"].iter().all(|word| !log.contains(word)), "{log}");
}

#[test]
fn sigterm_finishes_the_request_in_flight() {
    let (sandbox, origin) = (Sandbox::new(), Origin::start());
    let mut server = Served::start(&sandbox, &format!("--allowed-base-url {}", origin.url));
    thread::scope(|scope| {
        let request = scope.spawn(|| server.png(&from(&format!("{}/slow.csv", origin.url))));
        wait_until(|| !origin.asked().is_empty());
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -TERM {}", server.process.0.id())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(request.join().unwrap().0, 200);
    });
    assert!(server.process.0.wait().unwrap().success());
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[test]
fn with_no_thread_it_still_serves() {
    use crate::confined::{crowd, without_threads};
    let sandbox = Sandbox::new();
    let expected = sandbox.write_json("crowd.json", &crowd()).run("render crowd.json -o - --format png").succeeds();
    let server = Served::of(without_threads(&mut sandbox.command("serve --port 0 --workers 16")), &sandbox);
    for _ in 0..2 {
        assert!(server.png(&crowd()) == (200, expected.stdout.clone()));
    }
}
