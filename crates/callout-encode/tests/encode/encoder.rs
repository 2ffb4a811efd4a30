//! Validation, defaults and guides of an [`Encoder`].

use callout_base::{Color, Result};
use callout_data::{Env, Value};
use callout_encode::{Channel, Declaration, Encoder, GuideKind, Visual};
use serde_json::{Value as Json, json};

use crate::{labels, numbers, table};

const X: Channel<f64> = Channel::x("x");
const Y: Channel<f64> = Channel::y("y");
const COLOR: Channel<Color> = Channel::color("color");
const SIZE: Channel<f64> = Channel::numeric("size").scale(r#"{"range": [0, 100]}"#);
const SHAPE: Channel<String> = Channel::category("shape");
const TEXT: Channel<String> = Channel::text("text");
const CHANNELS: [Declaration; 6] = [
    X.declaration(),
    Y.declaration(),
    COLOR.declaration(),
    SIZE.declaration(),
    SHAPE.declaration(),
    TEXT.declaration(),
];

fn encoder(encoding: Json, rows: Json) -> Result<Encoder> {
    let mut encoder = Encoder::new(&CHANNELS, &encoding, &Env::default())?;
    encoder.observe(&table(rows))?;
    Ok(encoder)
}

fn guide_labels(encoding: Json, rows: Json) -> Vec<String> {
    let mut encoder = encoder(encoding, rows).unwrap();
    labels(&encoder.guides().unwrap()[0].guide).into_iter().map(String::from).collect()
}

#[test]
fn errors_name_the_channel_and_the_place() {
    for (encoding, expected) in [
        (json!({"colour": {}}), r#"there is no channel "colour", at /colour (did you mean "color"?)"#),
        (json!({"size": {"value": "big"}}), r#"channel "size": expected a number, found "big", at /size/value"#),
        (
            json!({"color": {"value": "redd"}}),
            r#"channel "color": expected a CSS color, found "redd", at /color/value"#,
        ),
        (json!({"size": [{"value": 1}]}), r#"channel "size": expected one definition, found a list, at /size"#),
        (json!({"size": {}}), r#"channel "size": "field" is missing, at /size"#),
        (
            json!({"text": {"field": "n", "scale": {}}}),
            r#"channel "text": a channel of kind Text takes no "scale", at /text/scale"#,
        ),
        (
            json!({"x": {"field": "n", "legend": {}}}),
            r#"channel "x": a channel of kind X takes no "legend", at /x/legend"#,
        ),
        (
            json!({"x": {"field": "n", "aggregate": "sum"}}),
            r#"channel "x": an encoder does not aggregate, at /x/aggregate"#,
        ),
        (
            json!({"x": {"field": "n", "type": "nominal", "scale": {"type": "log"}}}),
            r#"channel "x": a log scale does not suit a nominal field here, at /x/scale/type"#,
        ),
        (
            json!({"size": {"field": "n", "scale": {"scheme": "blues"}}}),
            r#"channel "size": each value of the range must be a number, not a CSS color, at /size/scale"#,
        ),
        (
            json!({"color": {"field": "n", "scale": {"scheme": "virids"}}}),
            r#"channel "color": unknown color scheme "virids", at /color/scale/scheme (did you mean "viridis"?)"#,
        ),
        (
            json!({"x": {"field": "n", "bin": "binned"}}),
            r#"channel "x": an encoder does not take data that is binned already, at /x/bin"#,
        ),
        (json!({"x": {"field": "m"}}), r#"channel "x": no field "m""#),
    ] {
        let error = encoder(encoding, json!([{"n": 1}])).err().unwrap().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn an_unknown_property_is_a_warning() {
    let env = Env::default();
    Encoder::new(&CHANNELS, &json!({"x": {"field": "n", "scal": {}, "axis": {"orient": "top"}}}), &env).unwrap();
    let warnings: Vec<_> = env.job().warnings().iter().map(ToString::to_string).collect();
    assert_eq!(warnings, [r#"unknown property "scal", at /x/scal (did you mean "scale"?)"#]);
}

#[test]
fn a_channel_of_another_type_is_refused() {
    let encoder = encoder(json!({}), json!([])).unwrap();
    assert!(encoder.channel(&Channel::text("size")).is_err());
}

#[test]
fn positions_take_vega_lites_defaults_and_follow_the_size() {
    let encoding =
        json!({"x": {"field": "kind"}, "y": {"field": "n", "type": "quantitative", "axis": {"tickCount": 2}}});
    let mut encoder = encoder(encoding, json!([{"kind": "b", "n": 19}, {"kind": "a", "n": 7}])).unwrap();
    encoder.guides().unwrap();
    encoder.set_size(40.0, 100.0).unwrap();
    let guides = encoder.guides().unwrap();
    assert_eq!((labels(&guides[0].guide), numbers(&guides[0].guide)), (vec!["a", "b"], vec![10.0, 30.0]));
    assert_eq!((labels(&guides[1].guide), numbers(&guides[1].guide)), (vec!["0", "10", "20"], vec![100.0, 50.0, 0.0]));
}

#[test]
fn categories_are_ordered_and_those_with_no_rows_appear() {
    let rows = || json!([{"k": "b"}, {"k": "c"}, {"k": "a"}]);
    for (definition, expected) in [
        (json!({"field": "k", "sort": null}), &["b", "c", "a"][..]),
        (json!({"field": "k", "sort": "descending"}), &["c", "b", "a"]),
        (json!({"field": "k", "sort": ["z", "c"]}), &["z", "c", "a", "b"]),
        (json!({"field": "k", "scale": {"domain": ["z", "a"]}}), &["z", "a"]),
        (json!({"field": "k", "scale": {"domain": {"unionWith": ["z"]}}}), &["z", "a", "b", "c"]),
    ] {
        assert_eq!(guide_labels(json!({"color": definition}), rows()), expected);
    }
}

#[test]
fn bins_and_periods_with_no_rows_appear() {
    let amounts = || json!([{"n": 0.11}, {"n": 0.39}]);
    let binned = |channel: &str| json!({channel: {"field": "n", "bin": {"step": 0.1}, "type": "quantitative"}});
    assert_eq!(guide_labels(binned("shape"), amounts()), ["0.1 – 0.2", "0.2 – 0.3", "0.3 – 0.4"]);
    assert_eq!(guide_labels(binned("x"), amounts()), ["0.10", "0.20", "0.30", "0.40"]);
    assert_eq!(guide_labels(binned("color"), amounts()), ["", "0.20", "0.30"]);
    let months = json!({"x": {"field": "day", "timeUnit": "month", "type": "ordinal"}});
    assert_eq!(
        guide_labels(months, json!([{"day": "2021-04-09"}, {"day": "2019-01-30"}])),
        ["Jan", "Feb", "Mar", "Apr"]
    );
}

#[test]
fn values_are_written_by_type() {
    for (definition, value, expected) in [
        (json!({"field": "v", "type": "temporal"}), json!("2020-02-03"), "Feb 03, 2020"),
        (json!({"field": "v", "timeUnit": "yearmonth"}), json!("2020-02-03"), "Feb 2020"),
        (json!({"field": "v", "type": "quantitative"}), json!(0.1 + 0.2), "0.3"),
        (json!({"field": "v", "format": "$,.2f"}), json!(1234.5), "$1,234.50"),
        (json!({"value": "fixed"}), json!(null), "fixed"),
    ] {
        let encoder = encoder(json!({"text": definition}), json!([])).unwrap();
        assert_eq!(encoder.channel(&TEXT).unwrap().encode(&json!({"v": value}).into()).unwrap(), expected);
    }
}

#[test]
fn a_null_scale_passes_values_through() {
    let mut encoder = encoder(json!({"color": {"field": "c", "scale": null}}), json!([{"c": "teal"}])).unwrap();
    assert_eq!(encoder.channel(&COLOR).unwrap().encode(&json!({"c": "teal"}).into()), Color::parse("teal"));
    assert!(encoder.guides().unwrap().is_empty());
}

#[test]
fn channels_that_share_a_field_share_a_legend() {
    let encoding =
        json!({"color": {"field": "k"}, "shape": {"field": "k"}, "size": {"field": "n", "type": "quantitative"}});
    let mut encoder = encoder(encoding, json!([{"k": "a", "n": 1}, {"k": "b", "n": 10}])).unwrap();
    let guides = encoder.guides().unwrap();
    assert_eq!((&guides[0].channels[..], &guides[1].channels[..]), (&["color", "shape"][..], &["size"][..]));
    let second = &guides[0].guide.entries[1];
    assert_eq!((&second.visual, &second.shared[..]), (&Color::hex(0xf58518).into(), &[Visual::from("square")][..]));
    assert_eq!(labels(&guides[1].guide), ["2", "4", "6", "8", "10"]);
}

#[test]
fn a_direct_legend_has_an_entry_for_each_series() {
    let encoding = json!({"color": {"field": "k", "legend": {"type": "direct"}}});
    let mut encoder = encoder(encoding, json!([{"k": "a"}, {"k": "b"}])).unwrap();
    let legend = encoder.guides().unwrap()[0];
    assert!(legend.def.direct);
    assert_eq!((legend.guide.kind, labels(&legend.guide)), (GuideKind::Symbols, vec!["a", "b"]));
}

#[test]
fn only_stale_guides_are_derived_again() {
    let encoding = json!({"x": {"field": "n", "type": "quantitative"}, "color": {"field": "k"}});
    let mut encoder = encoder(encoding, json!([{"k": "a", "n": 91}])).unwrap();
    for (row, stale) in [
        (json!({"k": "a", "n": 99}), &[][..]),
        (json!({"k": "b", "n": 50}), &["color"]),
        (json!({"k": "a", "n": 140}), &["x"]),
    ] {
        encoder.guides().unwrap();
        encoder.observe(&table(json!([row]))).unwrap();
        assert_eq!(encoder.stale_guides(), stale);
    }
    assert_eq!(labels(&encoder.guides().unwrap()[0].guide).last(), Some(&"140"));
}

#[test]
fn a_component_extends_a_chain() {
    let mut encoder = Encoder::new(&CHANNELS, &json!({"color": {"field": "k"}}), &Env::default()).unwrap();
    let lowercase = |value: &Value| value.to_text().to_lowercase().into();
    encoder.extend(&COLOR, |mapping| mapping.project(lowercase)).unwrap();
    let rows = table(json!([{"k": "A"}, {"k": "a"}, {"k": "b"}]));
    encoder.observe(&rows).unwrap();
    let colors = encoder.channel(&COLOR).unwrap().encode_column(&rows).unwrap();
    assert_eq!(colors, [0x4c78a8, 0x4c78a8, 0xf58518].map(|rgb| Some(Color::hex(rgb))));
}
