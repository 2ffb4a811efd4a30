//! Lays out small specs and checks exact values. The expected sizes are those of Vega's pictures.

mod errors;
mod guides;
mod leniency;
mod maps;
mod marks;
mod observed;
mod params;
mod relayout;
mod views;

use callout_base::{Diagnostic, Document, Result};
use callout_data::Env;
use callout_layout::{Chart, Options};
use callout_scene::{Fonts, Node, Rect};
use serde_json::{Value, json};

fn try_in(env: &Env, spec: Value, options: &Options) -> Result<Chart> {
    callout_layout::chart(&Document::from_value(spec), env, &Fonts::new(env.job()), options)
}

/// The chart of a spec that must draw without warnings.
fn chart(spec: Value) -> Chart {
    let (chart, warnings) = warned(spec);
    assert_eq!(warnings, []);
    chart
}

fn warned(spec: Value) -> (Chart, Vec<Diagnostic>) {
    let env = Env::default();
    (try_in(&env, spec, &Options::default()).unwrap(), env.job().warnings())
}

/// `spec` with four rows of invented data.
fn sales(mut spec: Value) -> Value {
    spec["data"] = json!({"values": [
        {"shop": "A", "kind": "tea", "sold": 10, "day": "2024-01-15"},
        {"shop": "A", "kind": "jam", "sold": 30, "day": "2024-02-15"},
        {"shop": "B", "kind": "tea", "sold": 60, "day": "2024-02-20"},
        {"shop": "B", "kind": "jam", "sold": 40, "day": "2024-03-15"}
    ]});
    spec
}

fn amount(field: &str) -> Value {
    json!({"field": field, "type": "quantitative"})
}

/// Each item's box as `[x0, y0, x1, y1]` within its plot, to a hundredth of a pixel.
fn boxes(chart: &Chart, mark: usize) -> Vec<[f64; 4]> {
    let origin = chart.views[chart.marks[mark].view].plot.origin().to_vec2();
    let sides = |rect: Rect| [rect.x0, rect.y0, rect.x1, rect.y1].map(|side| (side * 100.0).round() / 100.0);
    chart.items(mark).iter().map(|item| sides(item.bounds - origin)).collect()
}

fn texts(chart: &Chart) -> Vec<String> {
    let mut lines = Vec::new();
    chart.scene.root.walk(|visit| {
        if let Node::Text(text) = visit.node {
            lines.extend(text.lines.iter().cloned());
        }
    });
    lines
}

fn labels(chart: &Chart, channel: &str) -> Vec<String> {
    let axis = chart.axes.iter().find(|axis| axis.channel.name() == channel).unwrap();
    axis.ticks.iter().filter(|tick| tick.label_box.is_some()).map(|tick| tick.label.clone()).collect()
}
