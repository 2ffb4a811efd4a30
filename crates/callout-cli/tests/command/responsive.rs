//! `--rules`, `transform`, `adapt` and `--adapt`.

use serde_json::json;

use crate::sandbox::{Sandbox, bars_with};

#[test]
fn the_transformed_spec_draws_what_the_rules_draw() {
    let sandbox = Sandbox::new();
    let rules = json!({"transformations": [{"specifier": {"role": "view"}, "action": "transpose"}]});
    sandbox.write_json("rules.json", &rules);
    let spec = sandbox.run("transform chart.json --rules rules.json --width 300").succeeds().json();
    assert_eq!(spec["encoding"]["y"]["field"], "day");
    sandbox.write_json("turned.json", &spec).run("render turned.json -o turned.png").succeeds();
    sandbox.run("render chart.json -o ruled.png --rules rules.json --width 300").succeeds();
    assert_eq!(sandbox.picture("turned.png"), sandbox.picture("ruled.png"));
}

#[test]
fn a_fault_in_the_rules_is_shown_in_their_file() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "rules.json",
        "{\"transformations\": [\n{\"specifier\": {\"role\": \"view\"},\n\"action\": \"transposed\"}]}",
    );
    sandbox
        .run("render chart.json -o out.png --rules rules.json")
        .ends(1, "--> rules.json:3:11, at /transformations/0/action");
}

#[test]
fn adapt_ranks_rules_and_render_draws_the_best() {
    let sandbox = Sandbox::new();
    sandbox.write_json("chart.json", &bars_with("width", json!(700)));
    let results = sandbox.run("adapt chart.json --width 240 --avoid transpose --pictures choices").succeeds().json();
    assert!(results[0]["costs"].is_object() && results[0]["rules"]["transformations"].is_array());
    assert!(results.as_array().unwrap().iter().all(|result| !result["strategies"].to_string().contains("transpose")));

    sandbox.run("adapt chart.json --width 240 --pictures choices").succeeds();
    sandbox.run("render chart.json -o best.png --width 240 --adapt").succeeds();
    sandbox.run("render chart.json -o ruled.png --width 240 --rules choices/1.rules.json").succeeds();
    assert_eq!(sandbox.picture("best.png").size().0, 240);
    assert_eq!(sandbox.picture("best.png"), sandbox.picture("choices/1.png"));
    assert_eq!(sandbox.picture("best.png"), sandbox.picture("ruled.png"));
    sandbox.run("adapt chart.json --width 240 --omit {\"day\":\"Fri\"}").ends(0, "warning:");
    for omit in [r#"{"dya":"Mon"}"#, r#"[{"dya":"Mon"},{"day":"Tue"}]"#] {
        sandbox.run(&format!("adapt chart.json --width 240 --omit {omit}")).ends(0, r#""dya" (did you mean "day"?)"#);
    }
    sandbox.run("adapt chart.json").ends(2, "--width");
}

#[test]
fn a_width_that_spoils_a_chart_warns_and_names_adapt() {
    let sandbox = Sandbox::new();
    let mut spec = bars_with("mark", json!({"type": "bar", "size": 180}));
    spec["width"] = 800.into();
    sandbox.write_json("chart.json", &spec);
    sandbox.run("render chart.json -o out.png --width 240").ends(0, "bars are too wide");
    sandbox.run("render chart.json -o out.png --width 240 --strict").ends(1, "--adapt");
    sandbox.run("render chart.json -o out.png --width 240 --strict --adapt").succeeds();
    sandbox.run("render chart.json -o out.png --width 900 --strict").succeeds();
}
