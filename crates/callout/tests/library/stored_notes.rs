//! Annotations in a view's `description`, as the Python package stores them.

use callout::{ErrorKind, Limit, Limits, Renderer, Spec};
use serde_json::{Value, json};

const PEAK: &str = r#"callout-annotations: [{"target": {"type": "data-extreme", "op": "max"}, "text": "Peak"}]"#;

fn bars(description: &str) -> Value {
    json!({
        "description": description,
        "data": {"values": [{"day": "Mon", "rain": 4}, {"day": "Tue", "rain": 19}]},
        "mark": "bar",
        "encoding": {"x": {"field": "day"}, "y": {"field": "rain", "type": "quantitative"}}
    })
}

#[test]
fn they_stay_with_their_view_in_text_and_in_values() {
    let json = json!({"hconcat": [bars("Plain"), bars(PEAK)]});
    for spec in [Spec::parse(json.to_string()).unwrap(), Spec::from(json)] {
        let report = Renderer::new().draw(&spec).unwrap().report();
        let paths: Vec<_> = report.annotations.iter().map(|entry| entry.path.as_str()).collect();
        assert_eq!(paths, ["/hconcat/1/annotations/0"]);
        assert_eq!(report.annotations[0].rows, [1]);
    }
}

#[test]
fn the_words_before_them_remain_the_description() {
    let mut json = bars(&format!("Rain\nby day\n{PEAK}"));
    json["annotations"] = json!([{"text": "Own"}]);
    let unpacked = Spec::from(json).to_json();
    assert_eq!(unpacked["description"], "Rain\nby day");
    assert_eq!(unpacked["annotations"][0]["text"], "Own");
    assert_eq!(unpacked["annotations"][1]["text"], "Peak");
    assert_eq!(Spec::from(bars(PEAK)).to_json().get("description"), None);
}

#[test]
fn a_damaged_list_is_a_warning() {
    for line in [&PEAK[..40], "callout-annotations: 3"] {
        let drawing = Renderer::new().draw(&Spec::from(bars(line))).unwrap();
        let paths: Vec<_> = drawing.warnings().iter().filter_map(|warning| warning.path()).collect();
        assert_eq!(paths, ["/description"]);
    }
}

#[test]
fn they_count_toward_the_limit_on_values() {
    let view = json!({"description": format!("callout-annotations: {}", json!(vec![json!({}); 30]))});
    let limits = Limits::default().with(Limit::SpecValues, 50);
    assert!(Spec::parse_within(json!({"layer": [view]}).to_string(), &limits).is_ok());
    let error = Spec::parse_within(json!({"layer": [view, view]}).to_string(), &limits).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
