//! The contract of `callout render`.

use serde_json::{Value, json};

use crate::sandbox::{Outcome, RAIN, Sandbox, bars, bars_with};

#[test]
fn the_extension_picks_the_format() {
    let sandbox = Sandbox::new();
    let signatures: [(&str, &[u8]); 4] =
        [("png", b"\x89PNG"), ("svg", b"<svg"), ("PDF", b"%PDF-"), ("jpg", b"\xff\xd8\xff")];
    for (extension, signature) in signatures {
        assert_eq!(sandbox.run(&format!("render chart.json -o out.{extension}")).succeeds().stderr, "");
        assert!(sandbox.read(&format!("out.{extension}")).starts_with(signature), "{extension}");
    }
}

#[test]
fn vl_converts_commands_give_the_same_bytes() {
    let sandbox = Sandbox::new();
    for format in ["svg", "png", "pdf", "jpeg"] {
        sandbox.run(&format!("vl2{format} -i chart.json -o theirs -v 5.21 --theme dark --scale 2")).succeeds();
        sandbox.run(&format!("render chart.json -o ours.{format} --theme dark --scale 2")).succeeds();
        assert!(sandbox.read("theirs") == sandbox.read(&format!("ours.{format}")), "{format}");
    }
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let sandbox = Sandbox::new();
    sandbox.run("render chart.json -o out.png").succeeds();
    let piped = Outcome::of(&mut sandbox.command("render - -o - --format png"), &sandbox.read("chart.json"));
    assert!(piped.succeeds().stdout == sandbox.read("out.png"));
}

#[test]
fn data_urls_resolve_against_the_specs_folder_or_the_base() {
    let sandbox = Sandbox::new();
    sandbox.write_json("deep/chart.json", &bars()).write("deep/rain.csv", RAIN.replace("Tue", "Deep"));
    assert!(sandbox.run("render deep/chart.json -o - --format svg").succeeds().text().contains(">Deep<"));
    assert!(sandbox.run("render deep/chart.json -o - --format svg --base .").succeeds().text().contains(">Tue<"));
}

#[test]
fn the_report_has_the_images_size_and_each_annotation() {
    let sandbox = Sandbox::new();
    let report =
        sandbox.run("render chart.json -o out.png --scale 2 --width 320 --height 240 --report -").succeeds().json();
    assert_eq!(sandbox.picture("out.png").size(), (640, 480));
    assert_eq!((report["width"].as_f64(), report["height"].as_f64()), (Some(320.0), Some(240.0)));
    let entry = &report["annotations"][0];
    assert_eq!([&entry["status"], &entry["rows"], &entry["text"]], [&json!("placed"), &json!([1]), &json!("Storm")]);
}

#[test]
fn a_misspelt_field_is_shown_with_its_place_and_the_nearest_name() {
    let sandbox = Sandbox::new();
    let spec = "{\n  \"data\": {\"url\": \"rain.csv\"},\n  \"mark\": \"point\",\n  \
                \"encoding\": {\"x\": {\"field\": \"rian\", \"type\": \"quantitative\"}}\n}";
    sandbox
        .write("chart.json", spec)
        .run("render chart.json -o out.png")
        .ends(1, "error: no field \"rian\" in rain.csv\n  --> chart.json:4:31, at /encoding/x/field\n")
        .ends(1, "  help: did you mean \"rain\"?\n");
}

#[test]
fn a_faulty_spec_exits_with_1_and_leaves_the_output_as_it_was() {
    let faults: [(String, &str); 3] = [
        ("{\n\"mark\": }".into(), "chart.json:2:9"),
        (bars_with("data", json!({"url": "snow.csv"})).to_string(), "cannot read \"snow.csv\": no such file"),
        (bars_with("mark", json!("treemap")).to_string(), "treemap"),
    ];
    let sandbox = Sandbox::new();
    sandbox.write("out.png", "as it was");
    for (spec, words) in faults {
        sandbox.write("chart.json", spec).run("render chart.json -o out.png").ends(1, words).ends(1, "--> chart.json:");
        assert_eq!(sandbox.read("out.png"), b"as it was");
    }
    sandbox.run("render absent.json -o out.png").ends(1, "cannot read absent.json");
    assert_eq!(sandbox.files(), ["chart.json", "out.png", "rain.csv"]);
}

#[test]
fn a_warning_fails_only_under_strict() {
    let sandbox = Sandbox::new();
    sandbox.write_json("chart.json", &bars_with("titel", json!("Rain")));
    sandbox.run("render chart.json -o out.png --strict --report report.json").ends(1, "--strict met 1 warning");
    assert_eq!(sandbox.files(), ["chart.json", "rain.csv", "report.json"]);
    let report: Value = serde_json::from_slice(&sandbox.read("report.json")).unwrap();
    assert!(report["warnings"][0].as_str().unwrap().contains("titel"));
    sandbox.run("render chart.json -o out.png").ends(0, "warning: unknown property \"titel\"").ends(0, "\"title\"?");
    sandbox.run("check chart.json").ends(0, "titel");
    sandbox.run("check chart.json --strict").ends(1, "titel");
}

#[test]
fn wrong_usage_exits_with_2() {
    let sandbox = Sandbox::new();
    for (arguments, words) in [
        ("", "--output"),
        ("-o out.gif", "--format"),
        ("-o -", "--format"),
        ("-o out.png --scale 0", "above 0"),
        ("-o out.png --adapt", "--width"),
        ("-o out.png --theme drak", "dark"),
        ("-o out.png --background sky", "CSS color"),
        ("-o out.png --timezone Mars/Olympus", "Mars/Olympus"),
        ("-o out.png --format-locale xx-XX", "de-DE"),
        ("-o out.png --limit rose=1", "rows"),
        ("-o out.png --font-dir absent", "not a folder"),
        ("-o out.png --report chart.json", "overwritten"),
        ("-o out.png --report ./chart.json", "overwritten"),
        ("-o ./chart.json --format svg", "overwritten"),
        ("-o out.png --report ./out.png", "same place"),
        ("chart.json -o out.png", "folder"),
    ] {
        sandbox.run(&format!("render chart.json {arguments}")).ends(2, words);
    }
    assert_eq!(sandbox.files(), ["chart.json", "rain.csv"]);
}

#[test]
fn the_schema_and_the_completions_are_printed() {
    let sandbox = Sandbox::new();
    let schema = sandbox.run("schema").succeeds().text();
    assert!(schema.contains("data-extreme") && schema.contains("transpose"));
    assert!(sandbox.run("completions bash").succeeds().text().contains("--no-system-fonts"));
}

#[test]
fn a_warning_from_the_encoding_reaches_check_and_the_report() {
    let sandbox = Sandbox::new();
    sandbox.write_json("chart.json", &bars_with("annotations", json!([{"text": "More", "href": "ftp://example.com"}])));
    sandbox.run("check chart.json --strict").ends(1, "--strict met 1 warning");
    let report = sandbox.run("render chart.json -o chart.svg --report -").ends(0, "warning:").json();
    assert_eq!(report["warnings"].as_array().unwrap().len(), 1);
}

#[test]
fn a_wrong_flag_ends_a_watch_and_a_wrong_config_is_named() {
    let sandbox = Sandbox::new();
    sandbox.run("render chart.json -o chart.png --watch --background bleu").ends(2, "must be a CSS color");
    sandbox.write_json("house.json", &json!({"axis": {"labelExpr": "1 +"}}));
    sandbox.run("check chart.json --config house.json").ends(1, "--> house.json, at /config/axis/labelExpr");
}
