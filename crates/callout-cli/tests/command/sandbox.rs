//! A folder to run the binary in.

use std::{
    fs,
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use callout::golden::Picture;
use serde_json::{Value, json};
use tempfile::TempDir;

pub const RAIN: &str = "day,rain\nMon,4\nTue,19\nWed,7\n";

/// Invented rainfall from `rain.csv`, with a note on the wettest day.
pub fn bars() -> Value {
    json!({
        "width": 200, "height": 120,
        "data": {"url": "rain.csv"},
        "mark": "bar",
        "encoding": {"x": {"field": "day", "type": "ordinal"}, "y": {"field": "rain", "type": "quantitative"}},
        "annotations": [{"target": {"type": "data-extreme", "op": "max", "channel": "y"}, "text": "Storm"}]
    })
}

/// [`bars`] with one member set.
pub fn bars_with(key: &str, value: Value) -> Value {
    let mut spec = bars();
    spec[key] = value;
    spec
}

/// It starts with `chart.json`, which is [`bars`], and its `rain.csv`.
pub struct Sandbox(TempDir);

pub struct Outcome {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        sandbox.write("rain.csv", RAIN).write_json("chart.json", &bars());
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn write_json(&self, name: &str, json: &Value) -> &Self {
        self.write(name, format!("{json:#}"))
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn picture(&self, name: &str) -> Picture {
        Picture::from_png(&self.read(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The binary with `arguments`, split at spaces. It gets no environment, so no proxy or token leaks in.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_callout"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env_clear();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        Outcome::of(&mut self.command(arguments), b"")
    }

    /// The SVG of `spec` with more `flags`.
    pub fn svg(&self, spec: &Value, flags: &str) -> String {
        self.write_json("spec.json", spec).run(&format!("render spec.json -o - --format svg {flags}")).succeeds().text()
    }
}

impl Outcome {
    pub fn of(command: &mut Command, stdin: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(stdin).unwrap();
        let output = child.wait_with_output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Self { status: output.status.code().unwrap_or(-1), stdout: output.stdout, stderr }
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.ends(0, "")
    }

    /// Checks the exit status, and that standard error says `words`.
    #[track_caller]
    pub fn ends(self, status: i32, words: &str) -> Self {
        assert!(self.status == status && self.stderr.contains(words), "exit {}: {}", self.status, self.stderr);
        self
    }

    pub fn text(self) -> String {
        String::from_utf8(self.stdout).unwrap()
    }

    pub fn json(self) -> Value {
        serde_json::from_slice(&self.stdout).unwrap()
    }
}

#[track_caller]
pub fn wait_until(holds: impl Fn() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "waited in vain");
        thread::sleep(Duration::from_millis(20));
    }
}

/// A process that does not outlive its test.
pub struct Running(pub std::process::Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}
