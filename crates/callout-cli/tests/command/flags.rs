//! The flags that change what is drawn.

use serde_json::{Value, json};

use crate::sandbox::{Outcome, Sandbox, bars, bars_with};

/// A chart that shows the text that `expression` gives.
pub fn showing(expression: &str) -> Value {
    json!({
        "params": [{"name": "goal", "value": 1}],
        "data": {"values": [{}]},
        "transform": [{"calculate": expression, "as": "shown"}],
        "mark": "text",
        "encoding": {"text": {"field": "shown"}}
    })
}

#[test]
fn data_replaces_the_specs_data() {
    let sandbox = Sandbox::new();
    sandbox.write("other/june.tsv", "day\train\nSat\t3\nSun\t1\n");
    let svg = sandbox.svg(&bars(), "--data other/june.tsv --base absent");
    assert!(svg.contains(">Sat<") && !svg.contains(">Tue<"));
}

#[test]
fn param_sets_a_variable() {
    let sandbox = Sandbox::new();
    assert!(sandbox.svg(&showing("goal + 1"), "").contains(">2<"));
    assert!(sandbox.svg(&showing("goal + 1"), "--param goal=41").contains(">42<"));
    assert!(sandbox.svg(&showing("goal + 1"), "--param goal=Route").contains(">Route1<"));
    sandbox.run("check spec.json --param gaol=2").ends(0, "did you mean \"goal\"?");
}

#[test]
fn the_flags_set_the_zone_and_the_locales_and_the_machine_does_not() {
    let sandbox = Sandbox::new();
    let spec = showing("timeFormat(utc(2024, 2, 1, 23), '%-d %B %H') + ' ' + format(1234.5, ',.1f')");
    let usual = sandbox.svg(&spec, "");
    assert!(usual.contains(">1 March 23 1,234.5<"));
    let mut elsewhere = sandbox.command("render spec.json -o - --format svg");
    assert_eq!(Outcome::of(elsewhere.env("TZ", "Asia/Tokyo").env("LC_ALL", "de_DE.UTF-8"), b"").text(), usual);
    let flags = "--timezone Asia/Tokyo --format-locale de-DE --time-format-locale fr-FR";
    assert!(sandbox.svg(&spec, flags).contains(">2 mars 08 1.234,5<"));
    sandbox.write_json("swiss.json", &json!({"decimal": ".", "thousands": "_", "grouping": [3]}));
    assert!(sandbox.svg(&spec, "--format-locale swiss.json").contains(" 1_234.5<"));
}

#[test]
fn now_comes_from_its_flag_and_never_from_the_clock() {
    let sandbox = Sandbox::new();
    assert!(sandbox.svg(&showing("year(now())"), "--now 1999-06-01").contains(">1999<"));
    sandbox.run("check spec.json").ends(1, "now");
    sandbox.run("check spec.json --now soon").ends(2, "must be a date");
}

#[test]
fn the_background_flag_wins_over_the_spec_the_config_and_the_theme_in_that_order() {
    let sandbox = Sandbox::new();
    sandbox.write_json("config.json", &json!({"background": "blue"}));
    sandbox.write_json("own.json", &bars_with("config", json!({"background": "lime"})));
    let corner = |arguments: &str| {
        assert_eq!(sandbox.run(&format!("render -o out.png --theme dark {arguments}")).succeeds().stderr, "");
        sandbox.picture("out.png").pixel(0, 0).unwrap()
    };
    assert_eq!(corner("chart.json"), [0x17, 0x1c, 0x24, 255]);
    assert_eq!(corner("chart.json --config config.json"), [0, 0, 255, 255]);
    assert_eq!(corner("own.json --config config.json"), [0, 255, 0, 255]);
    assert_eq!(corner("own.json --config config.json --background transparent")[3], 0);
}

#[test]
fn ppi_grows_the_image_and_outlines_leave_no_text() {
    let sandbox = Sandbox::new();
    sandbox.run("render chart.json -o out.png --width 200 --height 150 --ppi 144").succeeds();
    assert_eq!(sandbox.picture("out.png").size(), (400, 300));
    assert!(!sandbox.svg(&bars(), "--outline-text").contains("<text"));
}

#[test]
fn a_limit_can_be_changed_and_its_refusal_names_it() {
    let sandbox = Sandbox::new();
    sandbox.run("render chart.json -o out.png --limit rows=3").succeeds();
    sandbox.run("render chart.json -o out.png --limit rows=2").ends(1, "rows limit of 2").ends(1, "--limit rows=N");
    sandbox.run("render chart.json -o out.png --limit input-bytes=100").ends(1, "input-bytes limit of 100");
    sandbox.run("render chart.json -o out.png --scale 1000").ends(1, "image-pixels limit");
}

#[test]
fn a_family_is_found_in_a_font_folder() {
    // The bundled face under another name of the same length, in the UTF-16 of its name table.
    let utf16 = |name: &str| name.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>();
    let (old, new, mut font) = (utf16("Liberation Sans"), utf16("Borrowed Letter"), callout_fonts::FACES[1].to_vec());
    while let Some(at) = font.windows(old.len()).position(|window| window == old) {
        font[at..at + old.len()].copy_from_slice(&new);
    }
    let sandbox = Sandbox::new();
    sandbox
        .write("fonts/borrowed.ttf", font)
        .write_json("chart.json", &bars_with("config", json!({"font": "borrowed letter"})));
    sandbox.run("render chart.json -o without.png --no-system-fonts").ends(0, "borrowed letter");
    sandbox.run("render chart.json -o with.png --no-system-fonts --font-dir fonts --strict").succeeds();
    assert_ne!(sandbox.picture("with.png"), sandbox.picture("without.png"));
}

#[test]
fn suggestions_are_printed_or_drawn() {
    let values: Vec<Value> =
        (0..40).map(|day| json!({"day": day, "rain": if day == 23 { 90 } else { 10 + day % 3 }})).collect();
    let encoding =
        json!({"x": {"field": "day", "type": "quantitative"}, "y": {"field": "rain", "type": "quantitative"}});
    let sandbox = Sandbox::new();
    sandbox.write_json("spike.json", &json!({"data": {"values": values}, "mark": "line", "encoding": encoding}));
    let suggestions = sandbox.run("suggest spike.json -n 1").succeeds().json();
    assert!(suggestions.as_array().unwrap().len() == 1 && suggestions[0]["annotation"]["target"] != Value::Null);
    let report = sandbox.run("render spike.json -o out.png --suggest 1 --report -").succeeds().json();
    assert!(report["annotations"][0]["rows"].as_array().unwrap().contains(&json!(23)), "{report}");
}
