//! Many specs in one call, and `--watch`.

use std::fs;

use crate::sandbox::{RAIN, Running, Sandbox, bars, wait_until};

#[test]
fn a_failure_is_summed_up_and_stops_no_other_spec() {
    let sandbox = Sandbox::new();
    sandbox.write("broken.json", "{").write_json("second.vl.json", &bars());
    sandbox
        .run("render chart.json broken.json second.vl.json -o images/ --report reports")
        .ends(1, "--> broken.json:1:")
        .ends(1, "error: 1 of 3 specs failed: broken.json\n");
    sandbox.run("render chart.json -o alone.png").succeeds();
    assert!(
        ["images/chart.png", "images/second.vl.png"].iter().all(|name| sandbox.read(name) == sandbox.read("alone.png"))
    );
    assert!(sandbox.path("reports/chart.report.json").exists() && !sandbox.path("images/broken.png").exists());
}

#[test]
fn two_specs_may_not_share_an_output() {
    let sandbox = Sandbox::new();
    sandbox
        .write_json("other/chart.json", &bars())
        .run("render chart.json other/chart.json -o images/")
        .ends(2, "both");
}

#[test]
fn watch_outlives_an_error_and_follows_the_data() {
    let sandbox = Sandbox::new();
    sandbox.write("chart.json", "{");
    let mut command = sandbox.command("render chart.json -o out.svg --watch");
    let _watcher = Running(command.stderr(fs::File::create(sandbox.path("log")).unwrap()).spawn().unwrap());
    let says = |file, words| fs::read_to_string(sandbox.path(file)).is_ok_and(|text| text.contains(words));
    wait_until(|| says("log", "error:"));
    sandbox.write_json("chart.json", &bars());
    wait_until(|| says("out.svg", ">Tue<") && says("log", "drawn in"));
    sandbox.write("rain.csv", RAIN.replace("Tue", "Tuesday"));
    wait_until(|| says("out.svg", ">Tuesday<"));
}
