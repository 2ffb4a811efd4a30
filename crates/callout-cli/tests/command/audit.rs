//! The faults of a picture, in `check --picture` and in the report.

use serde_json::json;

use crate::sandbox::{Sandbox, bars, bars_with};

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_json("clean.json", &bars());
    sandbox.write_json("pale.json", &bars_with("title", json!({"text": "Rain", "color": "#eee"})));
    sandbox
}

#[test]
fn picture_prints_a_line_for_each_fault_and_fails() {
    let sandbox = sandbox();
    sandbox.run("check --picture clean.json").succeeds();
    let outcome = sandbox.run("check --picture clean.json pale.json").ends(1, "--picture found 1 fault");
    let printed = String::from_utf8(outcome.stdout).unwrap();
    assert_eq!(printed.lines().count(), 1, "{printed}");
    assert!(printed.starts_with("pale.json: too-faint at ") && printed.contains("the title \"Rain\""), "{printed}");
}

#[test]
fn a_fault_is_in_the_report_and_is_no_warning() {
    let sandbox = sandbox();
    sandbox.run("check --strict pale.json").succeeds();
    let report = sandbox.run("render pale.json -o pale.png --strict --report -").json();
    assert_eq!(report["warnings"], json!([]));
    assert_eq!(report["faults"][0]["kind"], "too-faint");
    assert_eq!(report["faults"][0]["box"].as_array().map(Vec::len), Some(4));
    assert_eq!(sandbox.run("render clean.json -o clean.png --report -").json()["faults"], json!([]));
}
