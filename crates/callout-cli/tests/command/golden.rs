//! `callout test` and `callout diff`.

use serde_json::json;

use crate::sandbox::{RAIN, Sandbox, bars_with};

#[test]
fn a_changed_chart_fails_until_it_is_accepted() {
    let sandbox = Sandbox::new();
    sandbox.run("test . --out evidence").ends(1, "chart: no picture is stored");
    sandbox.run("test . --update").ends(0, "stored ./chart.png");
    assert_eq!(sandbox.run("test . --out evidence").succeeds().text(), "1 passed, 0 failed\n");

    let stored = sandbox.picture("chart.png");
    sandbox.write("rain.csv", RAIN.replace(",7", ",8"));
    assert_eq!(sandbox.run("test . --out evidence").ends(1, "pixels differ").text(), "0 passed, 1 failed\n");
    assert_eq!(sandbox.picture("chart.png"), stored);
    assert_eq!(sandbox.picture("evidence/chart.diff.png").size(), stored.size());
    sandbox.run("diff chart.png evidence/chart.actual.png -o diff.png").ends(1, "pixels differ");
    assert_eq!(sandbox.picture("diff.png"), sandbox.picture("evidence/chart.diff.png"));
    sandbox.run("diff chart.png evidence/chart.actual.png --tolerance 5").succeeds();
    sandbox.run("diff chart.png evidence/chart.actual.png --threshold 255").succeeds();

    sandbox.run("test . --update").succeeds();
    sandbox.run("test . --out evidence").succeeds();
    assert!(!sandbox.path("evidence/chart.diff.png").exists());
}

#[test]
fn an_options_file_draws_another_spec_at_another_size() {
    let sandbox = Sandbox::new();
    sandbox.write_json("small.options.json", &json!({"spec": "chart.json", "width": 180, "height": 140, "scale": 2}));
    assert_eq!(sandbox.run("test . --update --filter small").succeeds().text(), "1 passed, 0 failed\n");
    assert_eq!(sandbox.picture("small.png").size(), (360, 280));
    sandbox.write_json("small.options.json", &json!({"spec": "chart.json", "widht": 180}));
    sandbox.run("test . --filter small").ends(1, "did you mean \"width\"?");
}

#[test]
fn a_warning_fails_unless_it_is_expected() {
    let sandbox = Sandbox::new();
    sandbox
        .write_json("chart.json", &bars_with("titel", json!("Rain")))
        .run("test . --update")
        .ends(1, "unexpected warning");
    sandbox.write_json("chart.options.json", &json!({"warnings": true})).run("test . --update").succeeds();
}

#[test]
fn nothing_to_compare_is_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.run("test . --filter absent").ends(1, "no spec to test");
    sandbox.run("diff chart.json chart.json").ends(1, "chart.json: not a valid PNG file");
}

#[test]
fn a_schema_is_no_case_and_a_broken_case_names_its_file_and_line() {
    let sandbox = Sandbox::new();
    sandbox.write("callout.schema.json", sandbox.run("schema").succeeds().stdout);
    assert_eq!(sandbox.run("test . --update").succeeds().text(), "1 passed, 0 failed\n");
    sandbox.run("test . --limit json-depth=2").ends(1, "json-depth limit");
    sandbox.write("chart.options.json", "{\n\"width\" 3}").run("test .").ends(1, "chart: line 2 of the options");
}

#[test]
fn a_jpeg_matches_its_png_within_a_tolerance() {
    let sandbox = Sandbox::new();
    sandbox.run("render chart.json -o chart.png").succeeds();
    sandbox.run("render chart.json -o chart.jpg").succeeds();
    sandbox.run("diff chart.png chart.jpg").ends(1, "pixels differ");
    sandbox.run("diff chart.png chart.jpg --threshold 32 --tolerance 0.5").succeeds();
    sandbox
        .write("cut.jpg", &sandbox.read("chart.jpg")[..40])
        .run("diff chart.png cut.jpg")
        .ends(1, "not a valid JPEG");
}
