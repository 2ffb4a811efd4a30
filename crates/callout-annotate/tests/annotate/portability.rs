//! One unchanged set of annotations on many charts and after many edits, against positions worked out here.

use std::f64::consts::TAU;

use callout_annotate::Status;
use callout_scene::{Point, Rect};
use serde_json::{Value, json};

use crate::drawing::{Drawing, draw, line, rect};

const FORMS: [&str; 9] = ["bars", "horizontal", "stacked", "line", "area", "scatter", "pie", "heatmap", "facet"];
const TOP: f64 = 200.0;

/// A chart, apart from its form.
#[derive(Clone)]
struct Case {
    /// Category, side and amount.
    rows: Vec<(&'static str, &'static str, f64)>,
    aggregate: &'static str,
    names: [&'static str; 3],
    size: f64,
}

fn annotations() -> Value {
    json!([
        {"target": {"type": "data-extreme", "op": "max", "channel": "measure", "scope": "chart"}, "text": "Most"},
        {"target": {"type": "data-extreme", "op": "min"}, "glyph": {}},
        {"target": {"type": "data-expr", "expr": "datum.kind == 'c'"}, "text": {"channel": "measure"}},
        {"target": {"type": "axis", "axis": "measure", "value": {"aggregate": "mean"}}, "indicator": {}, "text": "Mean"},
        {"target": {"type": "data-index", "index": 1}, "enclosure": {}},
    ])
}

/// One drawn mark, worked out from the rows.
struct Expected {
    kind: &'static str,
    cell: usize,
    rows: Vec<u32>,
    value: f64,
    /// A point that the mark covers.
    point: Point,
}

impl Case {
    fn spec(&self, form: &str) -> Value {
        let [kind, side, amount] = self.names;
        let values: Vec<_> = self.rows.iter().map(|row| json!({kind: row.0, side: row.1, amount: row.2})).collect();
        let (category, side) = (json!({"field": kind}), json!({"field": side}));
        let bare = json!({"field": amount, "aggregate": self.aggregate});
        let measure = json!({"field": amount, "aggregate": self.aggregate, "scale": {"domain": [0, TOP]}});
        let (mark, encoding) = match form {
            "bars" => ("bar", json!({"x": category, "y": measure})),
            "horizontal" => ("bar", json!({"y": category, "x": measure})),
            "stacked" => ("bar", json!({"x": category, "y": measure, "color": side})),
            "scatter" => ("point", json!({"x": category, "y": measure})),
            "pie" => ("arc", json!({"theta": bare, "color": category})),
            "heatmap" => ("rect", json!({"x": category, "y": side, "color": bare})),
            "facet" => ("bar", json!({"x": category, "y": measure, "column": side})),
            path => (path, json!({"x": category, "y": measure})),
        };
        json!({"width": self.size, "height": self.size, "data": {"values": values}, "mark": mark, "encoding": encoding})
    }

    fn marks(&self, form: &str, plots: &[Rect]) -> Vec<Expected> {
        let mut kinds: Vec<_> = self.rows.iter().map(|row| row.0).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let sides: &[_] =
            if matches!(form, "stacked" | "heatmap" | "facet") { &[Some("east"), Some("west")] } else { &[None] };
        let group = |kind, side: Option<&str>| {
            let rows = (0..self.rows.len())
                .filter(|i| self.rows[*i].0 == kind && side.is_none_or(|side| self.rows[*i].1 == side));
            let sum: f64 = rows.clone().map(|i| self.rows[i].2).sum();
            (
                rows.clone().map(|i| i as u32).collect::<Vec<_>>(),
                if self.aggregate == "sum" { sum } else { sum / rows.count() as f64 },
            )
        };
        let before = |count: usize| kinds[..count].iter().map(|kind| group(*kind, None).1).sum::<f64>();
        let mut marks = Vec::new();
        for (k, kind) in kinds.iter().enumerate() {
            for (s, side) in sides.iter().enumerate() {
                let ((rows, value), cell) = (group(*kind, *side), if form == "facet" { s } else { 0 });
                let (plot, along) = (plots[cell], (k as f64 + 0.5) / kinds.len() as f64);
                let at = |x: f64, y: f64| Point::new(plot.x0 + x * plot.width(), plot.y0 + y * plot.height());
                let point = match form {
                    "horizontal" => at(value / TOP, along),
                    // The first color is on top of the stack.
                    "stacked" if s == 0 => at(along, 1.0 - (value + group(*kind, Some("west")).1) / TOP),
                    "heatmap" => at(along, (s as f64 + 0.5) / 2.0),
                    "pie" => {
                        let angle = TAU * (before(k) + value / 2.0) / before(kinds.len());
                        at(0.5 + 0.4 * angle.sin(), 0.5 - 0.4 * angle.cos())
                    }
                    _ => at(along, 1.0 - value / TOP),
                };
                marks.push(Expected { kind, cell, rows, value, point });
            }
        }
        marks
    }

    fn check(&self, form: &str, edit: &str) {
        let drawing = draw(&self.spec(form), annotations());
        let marks = self.marks(form, &drawing.plots);
        let lands_on = |annotation: usize, expected: Vec<&Expected>| {
            let entries = drawing.of(annotation);
            assert_eq!(entries.len(), expected.len(), "{form}, {edit}, annotation {annotation}: {entries:?}");
            for mark in expected {
                let entry = entries
                    .iter()
                    .find(|entry| entry.rows == mark.rows)
                    .unwrap_or_else(|| panic!("{form}, {edit}: {entries:?}"));
                assert!(
                    rect(entry.target_box).inflate(1.0, 1.0).contains(mark.point),
                    "{form}, {edit}: {entry:?} misses {:?}",
                    mark.point
                );
                assert_eq!(entry.status != Status::Placed, entry.reason.is_some());
                if let (Some(text), None) = (entry.text_box, &entry.connector) {
                    assert!(
                        rect(entry.target_box).inflate(12.0, 12.0).overlaps(rect(Some(text))),
                        "{form}, {edit}: {entry:?}"
                    );
                }
            }
        };
        let by_value = |a: &&Expected, b: &&Expected| a.value.total_cmp(&b.value);
        let in_cell = |cell: usize| marks.iter().filter(move |mark| mark.cell == cell);
        lands_on(0, marks.iter().max_by(by_value).into_iter().collect());
        lands_on(1, (0..drawing.plots.len()).filter_map(|cell| in_cell(cell).min_by(by_value)).collect());
        match self.names[0] {
            "kind" => lands_on(2, marks.iter().filter(|mark| mark.kind == "c").collect()),
            _ => is_reported(&drawing, 2, "no field \"kind\""),
        }
        lands_on(4, marks.iter().filter(|mark| mark.rows.contains(&1)).collect());
        if matches!(form, "pie" | "heatmap") {
            return is_reported(&drawing, 3, "no measure axis");
        }
        for (cell, plot) in drawing.plots.iter().enumerate() {
            let mean = in_cell(cell).map(|mark| mark.value).sum::<f64>() / in_cell(cell).count() as f64 / TOP;
            for end in line(&drawing.of(3)[cell].indicator) {
                let share = if form == "horizontal" { end.x - plot.x0 } else { plot.y1 - end.y } / self.size;
                assert!((share - mean).abs() < 0.003, "{form}, {edit}: the mean is at {share}, not {mean}");
            }
        }
    }
}

fn is_reported(drawing: &Drawing, annotation: usize, reason: &str) {
    let entry = drawing.only(annotation);
    assert!(entry.status == Status::NoTarget && entry.reason.as_ref().unwrap().contains(reason), "{entry:?}");
    assert!(drawing.report.warnings.iter().any(|warning| warning.contains(reason)));
}

#[test]
fn annotations_survive_every_form_and_edit() {
    let rows = vec![
        ("a", "east", 30.0),
        ("a", "west", 22.0),
        ("b", "east", 41.0),
        ("b", "west", 38.0),
        ("b", "east", 36.0),
        ("c", "east", 14.0),
        ("c", "west", 19.0),
        ("d", "east", 60.0),
        ("d", "west", 47.0),
    ];
    let first = Case { rows, aggregate: "sum", names: ["kind", "side", "amount"], size: 320.0 };
    let edits = [
        ("as written", first.clone()),
        ("another aggregate", Case { aggregate: "mean", ..first.clone() }),
        ("renamed fields", Case { names: ["Product", "Region", "Units sold"], ..first.clone() }),
        ("reordered rows", Case { rows: first.rows.iter().rev().copied().collect(), ..first.clone() }),
        (
            "new rows",
            Case { rows: [&first.rows[..], &[("e", "east", 9.0), ("e", "west", 150.0)]].concat(), ..first.clone() },
        ),
        ("half the size", Case { size: 160.0, ..first.clone() }),
    ];
    for (edit, case) in &edits {
        FORMS.iter().for_each(|form| case.check(form, edit));
    }
}
