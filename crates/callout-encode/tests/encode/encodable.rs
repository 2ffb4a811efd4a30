//! The Encodable paper's examples, and results observed from its npm package by `observed/encodable.cjs`.

use callout_base::Color;
use callout_data::{Env, Table, Value};
use callout_encode::{Channel, Encoder, GuideKind, Output, Visual};
use serde_json::{Value as Json, json};

use crate::{labels, table};

fn check<T: Output + std::fmt::Debug>(channel: Channel<T>, case: &Json, rows: &Table, same: fn(&T, &T) -> bool) {
    let mut encoder =
        Encoder::new(&[channel.declaration()], &json!({"c": case["definition"]}), &Env::default()).unwrap();
    encoder.observe(rows).unwrap();
    let encoded = encoder.channel(&channel).unwrap();
    for (row, ours) in encoded.encode_column(rows).unwrap().into_iter().enumerate() {
        let observed = T::from_visual(&Visual::from(&Value::from(&case["encoded"][row]))).unwrap();
        for ours in [ours, encoded.encode(&rows.row(row))] {
            assert!(ours.as_ref().is_some_and(|ours| same(ours, &observed)), "{ours:?} in row {row} of {case}");
        }
        assert_eq!(encoded.format(&rows.row(row)), case["formatted"][row], "{case}");
    }
    if let Some(ticks) = case.get("ticks") {
        assert_eq!(json!(labels(&encoder.guides().unwrap()[0].guide)), *ticks, "{case}");
    }
}

#[test]
fn results_match_the_npm_package() {
    let mut lines = include_str!("observed/encodable.jsonl").lines().map(|line| serde_json::from_str(line).unwrap());
    let rows = table(lines.next().unwrap());
    let near = |a: &f64, b: &f64| (a - b).abs() < 1e-9;
    for case in lines {
        match case["type"].as_str().unwrap() {
            "X" => check(Channel::x("c"), &case, &rows, near),
            "Numeric" => check(Channel::numeric("c"), &case, &rows, near),
            "Color" => check(Channel::color("c"), &case, &rows, Color::eq),
            "Category" => check(Channel::category("c"), &case, &rows, String::eq),
            _ => check(Channel::text("c"), &case, &rows, String::eq),
        }
    }
}

#[test]
fn word_cloud() {
    const COLOR: Channel<Color> = Channel::color("color").default(r#"{"value": "black"}"#);
    const FONT_SIZE: Channel<f64> = Channel::numeric("fontSize");
    const TEXT: Channel<String> = Channel::text("text");
    const TOOLTIP: Channel<String, true> = Channel::text("tooltip").multiple();
    let channels = [COLOR.declaration(), FONT_SIZE.declaration(), TEXT.declaration(), TOOLTIP.declaration()];
    let pets = table(json!([{"kind": "Cat", "count": 9}, {"kind": "Dog", "count": 11}]));
    let encoding = json!({
        "color": {"type": "nominal", "field": "kind", "scale": {"type": "ordinal", "range": ["pink", "blue"]}},
        "fontSize": {"type": "quantitative", "field": "count", "scale": {"range": [0, 36]}},
        "text": {"field": "kind"},
        "tooltip": [{"field": "kind", "title": "Pet"}, {"field": "count", "format": "+.1f"}],
    });
    let mut encoder = Encoder::new(&channels, &encoding, &Env::default()).unwrap();
    encoder.observe(&pets).unwrap();

    let dog = pets.row(1);
    assert_eq!(encoder.channel(&COLOR).unwrap().encode(&dog), Color::parse("blue"));
    assert_eq!(encoder.channel(&FONT_SIZE).unwrap().encode(&dog), Some(36.0));
    assert_eq!(encoder.channel(&TEXT).unwrap().value(&dog), "Dog".into());
    let tooltip = encoder.channels(&TOOLTIP).unwrap();
    let lines: Vec<_> =
        tooltip.iter().map(|line| format!("{}: {}", line.title().unwrap(), line.format(&dog))).collect();
    assert_eq!(lines, ["Pet: Dog", "count: +11.0"]);

    let plain = Encoder::new(&channels, &json!({}), &Env::default()).unwrap();
    assert_eq!(plain.channel(&COLOR).unwrap().encode(&dog), Some(Color::BLACK));
    assert_eq!(plain.channel(&FONT_SIZE).unwrap().encode(&dog), None);
    assert!(plain.channels(&TOOLTIP).unwrap().is_empty());
}

#[test]
fn choropleth_gets_a_sequential_ramp_from_the_type_alone() {
    const LOCATION: Channel<String> = Channel::text("location");
    const FILL: Channel<Color> = Channel::color("fill");
    let rows = table(json!([{"province": "A", "numStudents": 100}, {"province": "B", "numStudents": 500}]));
    let encoding = json!({"location": {"field": "province"}, "fill": {"field": "numStudents", "type": "quantitative"}});
    let mut encoder = Encoder::new(&[LOCATION.declaration(), FILL.declaration()], &encoding, &Env::default()).unwrap();
    encoder.observe(&rows).unwrap();
    let fills = encoder.channel(&FILL).unwrap().encode_column(&rows).unwrap();
    assert_eq!(fills, [Some(Color::hex(0xcfe1f2)), Some(Color::hex(0x0a4a90))]);
    let guides = encoder.guides().unwrap();
    assert_eq!((guides.len(), guides[0].guide.kind), (1, GuideKind::Gradient));
    assert_eq!(labels(&guides[0].guide), ["100", "200", "300", "400", "500"]);
}

#[test]
fn coffee_cups() {
    const LEVEL: Channel<f64> = Channel::numeric("drinkLevel");
    const TO_GO: Channel<bool> = Channel::category("useToGoCup");
    let week = table(json!([{"numCoffee": 4, "goToOffice": true}, {"numCoffee": 1, "goToOffice": false}]));
    let encoding = json!({
        "drinkLevel": {"field": "numCoffee", "type": "quantitative"},
        "useToGoCup": {"field": "goToOffice", "type": "ordinal"},
    });
    let mut encoder = Encoder::new(&[LEVEL.declaration(), TO_GO.declaration()], &encoding, &Env::default()).unwrap();
    encoder.observe(&week).unwrap();
    assert_eq!(encoder.channel(&LEVEL).unwrap().encode_column(&week).unwrap(), [Some(1.0), Some(0.25)]);
    assert_eq!(encoder.channel(&TO_GO).unwrap().encode_column(&week).unwrap(), [Some(true), Some(false)]);
}
