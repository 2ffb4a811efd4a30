//! Draws specs for the other tests, and measures what the report says.

use callout_annotate::{Annotations, Entry, Report, apply};
use callout_base::{Document, Job, Result};
use callout_data::Env;
use callout_layout::Chart;
use callout_scene::{Fonts, Node, Point, Rect, Scene, Text};
use serde_json::{Value, json};

pub struct Drawing {
    pub scene: Scene,
    pub report: Report,
    /// The plots, after the image has grown.
    pub plots: Vec<Rect>,
}

pub fn lay_out(document: &Document, job: &Job) -> Result<Chart> {
    callout_annotate::lay_out(document, &Env::new(job.clone()), &Fonts::new(job), &Default::default())
}

pub fn try_draw(spec: &Value) -> Result<Drawing> {
    let (document, job) = (Document::from_value(spec.clone()), Job::default());
    let (annotations, chart) = (Annotations::parse(&document, &job)?, lay_out(&document, &job)?);
    let (plots, before): (Vec<_>, _) = (chart.views.iter().map(|view| view.plot).collect(), chart.scene.root.offset);
    let (scene, report) = apply(chart, &annotations, &Fonts::new(&job), &job)?;
    Ok(Drawing { plots: plots.into_iter().map(|plot| plot + (scene.root.offset - before)).collect(), scene, report })
}

pub fn with(chart: &Value, annotations: Value) -> Value {
    let mut spec = chart.clone();
    spec["annotations"] = annotations;
    spec
}

pub fn draw(chart: &Value, annotations: Value) -> Drawing {
    try_draw(&with(chart, annotations)).unwrap()
}

impl Drawing {
    pub fn of(&self, annotation: usize) -> Vec<&Entry> {
        self.report.annotations.iter().filter(|entry| entry.annotation == annotation).collect()
    }

    pub fn only(&self, annotation: usize) -> &Entry {
        let entries = self.of(annotation);
        assert_eq!(entries.len(), 1, "{entries:?}");
        entries[0]
    }

    /// The texts that start with `words`, with their boxes.
    pub fn texts(&self, words: &str) -> Vec<(Text, Rect)> {
        let mut found = Vec::new();
        self.scene.root.walk(|visit| match visit.node {
            Node::Text(text) if text.lines[0].starts_with(words) => {
                found.push(((**text).clone(), visit.transform.transform_rect_bbox(text.bounds(&Fonts::default()))));
            }
            _ => {}
        });
        found
    }

    /// The pixel of a value on the charts below, whose axes both run from 0 to 100.
    pub fn at(&self, x: f64, y: f64) -> Point {
        let plot = self.plots[0];
        Point::new(plot.x0 + plot.width() * x / 100.0, plot.y1 - plot.height() * y / 100.0)
    }
}

pub const POINTS: [(f64, f64); 8] =
    [(10.0, 20.0), (20.0, 32.0), (30.0, 38.0), (40.0, 51.0), (55.0, 80.0), (70.0, 30.0), (80.0, 12.0), (90.0, 45.0)];

/// [`POINTS`], named p0 to p7.
pub fn chart(mark: &str) -> Value {
    let rows = POINTS.iter().enumerate().map(|(i, (x, y))| json!({"x": x, "y": y, "name": format!("p{i}")}));
    chart_of(mark, rows, json!({"x": to_100("x"), "y": to_100("y")}))
}

pub fn rect(given: Option<[f64; 4]>) -> Rect {
    let [x, y, width, height] = given.expect("the report has the box");
    Rect::new(x, y, x + width, y + height)
}

pub fn line(given: &Option<Vec<[f64; 2]>>) -> Vec<Point> {
    given.as_ref().expect("the report has the line").iter().map(|[x, y]| Point::new(*x, *y)).collect()
}

/// How far a point is from the edge of a box, inside or out.
pub fn from_edge(point: Point, rect: Rect) -> f64 {
    let (dx, dy) = ((rect.x0 - point.x).max(point.x - rect.x1), (rect.y0 - point.y).max(point.y - rect.y1));
    if dx > 0.0 && dy > 0.0 { dx.hypot(dy) } else { dx.max(dy).abs() }
}

#[track_caller]
pub fn assert_near(found: Point, expected: Point) {
    assert!(found.distance(expected) < 0.8, "{found:?} is not at {expected:?}");
}

/// A chart of `rows` that is 400 by 300.
pub fn chart_of(mark: &str, rows: impl IntoIterator<Item = Value>, encoding: Value) -> Value {
    let rows: Vec<_> = rows.into_iter().collect();
    json!({"width": 400, "height": 300, "data": {"values": rows}, "mark": mark, "encoding": encoding})
}

/// A position channel that runs from 0 to 100.
pub fn to_100(field: &str) -> Value {
    json!({"field": field, "type": "quantitative", "scale": {"domain": [0, 100]}})
}

/// The text of each instance of one annotation with this template.
pub fn said(chart: &Value, target: Value, template: &str) -> Vec<String> {
    let drawing = draw(chart, json!([{"target": target, "text": {"template": template}}]));
    drawing.of(0).iter().map(|entry| entry.text.clone().or(entry.reason.clone()).unwrap()).collect()
}
