//! What SVG says to screen readers.

use callout::{Renderer, Spec};
use serde_json::{Value, json};

fn rain() -> Value {
    json!({
        "title": {"text": "Rain", "subtitle": "In <mm>"},
        "data": {"values": [{"day": "Wed", "rain": 7}, {"day": "Mon", "rain": 4}, {"day": "Tue", "rain": 1900}]},
        "mark": "bar",
        "encoding": {
            "x": {"field": "day", "title": "Day"},
            "y": {"field": "rain", "type": "quantitative", "axis": {"format": ",d"}},
            "color": {"field": "day", "title": "Day"}
        }
    })
}

/// The labels of the elements that have `attribute`, in the order of the file.
fn labels(spec: Value, attribute: &str) -> Vec<String> {
    let svg = Renderer::new().draw(&Spec::from(spec)).unwrap().svg().unwrap();
    let label = |tag: &str| Some(tag.split_once("aria-label=\"")?.1.split_once('"')?.0.replace("&apos;", "'"));
    svg.split('<').filter(|tag| tag.contains(attribute)).filter_map(label).collect()
}

#[test]
fn guides_titles_and_items_have_roles_and_labels() {
    let spoken = [
        "X-axis titled 'Day' for a discrete scale with 3 values: Mon, Tue, Wed",
        "Y-axis titled 'rain' for a linear scale with values from 0 to 2,000",
        "Day: Wed; rain: 7",
        "Day: Mon; rain: 4",
        "Day: Tue; rain: 1,900",
        "Symbol legend titled 'Day' for fill color with 3 values: Mon, Tue, Wed",
        "Title text 'Rain'",
        "Subtitle text 'In &lt;mm&gt;'",
    ];
    assert_eq!(labels(rain(), r#"role="graphics-symbol""#), spoken);
}

#[test]
fn a_spec_can_word_the_labels_or_turn_them_off() {
    let mut spec = rain();
    spec["mark"] = json!({"type": "bar", "cornerRadius": 3});
    spec["encoding"]["description"] = json!({"field": "day"});
    spec["encoding"]["x"]["axis"] = json!({"aria": false});
    spec["encoding"]["y"]["axis"] = json!({"description": "Millimetres"});
    assert_eq!(labels(spec.clone(), r#"aria-roledescription="bar""#), ["Wed", "Mon", "Tue"]);
    assert_eq!(labels(spec, r#"aria-roledescription="axis""#), ["Millimetres"]);
}

#[test]
fn notes_are_read_in_the_order_of_the_chart() {
    let on = |op, text| json!({"target": {"type": "data-extreme", "op": op, "channel": "y"}, "text": text});
    let mut spec = rain();
    spec["annotations"] = json!([on("max", "Storm"), on("min", "Drizzle")]);
    assert_eq!(labels(spec, r#"role="note""#), ["Drizzle", "Storm"]);
}
