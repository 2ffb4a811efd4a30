//! Annotations stay whole in an image of a fixed size, titles and axes stay clear of them, and their lines keep off the marks.

use callout_annotate::{LabelKind, Status};
use callout_scene::Rect;
use serde_json::{Value, json};

use crate::drawing::{Drawing, assert_near, chart, chart_of, draw, line, rect};

/// Each way of fixing an image at 400 by 300 pixels.
fn fixed(spec: &Value) -> [Value; 2] {
    [json!({"width": 400, "height": 300}), json!({"type": "fit", "contains": "padding"})].map(|autosize| {
        let mut spec = spec.clone();
        spec["autosize"] = autosize;
        spec
    })
}

#[track_caller]
fn image(drawing: &Drawing) -> Rect {
    assert_eq!((drawing.report.width, drawing.report.height), (400.0, 300.0));
    Rect::new(0.0, 0.0, 400.0, 300.0)
}

#[test]
fn the_plot_gives_way_to_a_shape_at_its_corner() {
    let mut spec = chart("point");
    spec["data"]["values"][0] = json!({"x": 100, "y": 100});
    let target = json!({"type": "data-index", "index": 0});
    for spec in fixed(&spec) {
        for shape in ["rect", "circle", "ellipse", "hull"] {
            let drawing = draw(&spec, json!([{"target": target, "enclosure": {"shape": shape, "padding": 25}}]));
            let (entry, around) = (drawing.only(0), rect(drawing.only(0).enclosure_box));
            assert!(image(&drawing).contains_rect(around) && around.width() > 50.0, "{entry:?}");
            assert!(around.center().distance(drawing.at(100.0, 100.0)) < 1.0 && entry.status == Status::Placed);
        }
        let drawing = draw(&spec, json!([{"target": target, "glyph": {"size": 40}}]));
        assert!(image(&drawing).contains_rect(rect(drawing.only(0).glyph_box)));
    }
}

#[test]
fn a_frame_around_a_note_at_the_edge_is_whole_and_what_is_cut_off_is_reported() {
    let at = |x: i32| json!({"type": "pixel-space", "x": x, "y": 20});
    let annotations = json!([
        {"id": "note", "text": {"text": "At the edge", "position": at(900)}},
        {"target": "note", "enclosure": {}},
        {"target": at(340), "enclosure": {"shape": {"width": 90, "height": 90}}},
    ]);
    let drawing = draw(&fixed(&chart("point"))[0], annotations);
    assert!(image(&drawing).contains_rect(rect(drawing.only(1).enclosure_box)));
    assert_eq!(drawing.only(2).reason.as_deref(), Some("the image's edge cuts it off"));
}

fn regions(mark: &str) -> Value {
    let series =
        |(name, level): (&str, i32)| (0..3).map(|x| json!({"x": x, "y": level + x, "name": name})).collect::<Vec<_>>();
    let rows = [("Northern", 9), ("Southern", 4)].map(series).concat();
    let x = json!({"field": "x", "type": if mark == "bar" { "ordinal" } else { "quantitative" }});
    let color = json!({"field": "name", "legend": {"type": "direct"}});
    let encoding = json!({"x": x, "y": {"field": "y", "type": "quantitative"}, "color": color});
    json!({"width": 400, "height": 300, "data": {"values": rows}, "mark": mark, "encoding": encoding})
}

#[test]
fn a_direct_legend_gets_a_margin() {
    for spec in [fixed(&regions("line")), fixed(&regions("bar"))].concat() {
        let drawing = draw(&spec, json!([]));
        for name in ["Northern", "Southern"] {
            let bounds = drawing.texts(name)[0].1;
            assert!(
                image(&drawing).contains_rect(bounds) && bounds.x0 > drawing.plots[0].x1 - 6.0,
                "{spec}: {bounds:?}"
            );
        }
    }
}

#[test]
fn a_connector_bows_less_where_the_usual_curve_would_cross_marks() {
    // A lane with walls of dots on both sides, from the target up to its note.
    let wall = |x: i32| (0..14).map(move |step| json!({"x": x, "y": 20 + 4 * step}));
    let rows: Vec<_> = [json!({"x": 50, "y": 10})].into_iter().chain([47, 53].into_iter().flat_map(wall)).collect();
    let mut spec = chart("circle");
    spec["data"]["values"] = rows.clone().into();
    let clearance = |connector: Value| {
        let text = json!({"text": "Up", "position": {"type": "data-space", "x": 50, "y": 90}});
        let drawing =
            draw(&spec, json!([{"target": {"type": "data-index", "index": 0}, "text": text, "connector": connector}]));
        let dots: Vec<_> =
            rows[1..].iter().map(|row| drawing.at(row["x"].as_f64().unwrap(), row["y"].as_f64().unwrap())).collect();
        let points = line(&drawing.only(0).connector);
        let along =
            points.windows(2).flat_map(|ends| (0..200).map(|step| ends[0].lerp(ends[1], f64::from(step) / 200.0)));
        along.flat_map(|point| dots.iter().map(move |dot| dot.distance(point))).fold(f64::MAX, f64::min)
    };
    assert!(clearance(json!({})) > 3.5);
    assert!(clearance(json!({"curveTension": 1})) < 3.5, "the author's own bow is kept");
}

#[test]
fn the_report_has_each_name_of_a_direct_legend_where_it_is_drawn() {
    // The note makes the image grow, which moves everything.
    let far_out = json!([{"text": {"text": "Far", "position": {"type": "pixel-space", "x": -150, "y": -60}}}]);
    for mark in ["line", "bar", "area", "circle"] {
        let drawing = draw(&regions(mark), far_out.clone());
        assert_eq!(drawing.report.labels.iter().map(|label| &label.text).collect::<Vec<_>>(), ["Northern", "Southern"]);
        for label in &drawing.report.labels {
            assert_eq!((label.kind, label.status, label.path.as_str()), (LabelKind::Legend, Status::Placed, ""));
            assert_near(rect(label.text_box).center(), drawing.texts(&label.text)[0].1.center());
        }
    }
}

fn bars(values: [i32; 3], domain: [i32; 2]) -> Value {
    let rows = values.iter().zip(["a", "b", "c"]).map(|(value, name)| json!({"name": name, "value": value}));
    let y = json!({"field": "value", "type": "quantitative", "scale": {"domain": domain}});
    chart_of("bar", rows, json!({"x": {"field": "name", "type": "nominal"}, "y": y}))
}

#[test]
fn the_title_rises_above_a_note_unless_it_is_a_target() {
    let mut spec = bars([10, 10, 10], [0, 10]);
    (spec["title"], spec["padding"]) = (json!({"text": "Title", "subtitle": "Subtitle"}), json!(40));
    let note = json!({"target": {"type": "data-index", "index": 1}, "text": "Note", "enclosure": {"shape": "bracket"}});
    let boxes = |drawing: &Drawing| ["Title", "Subtitle"].map(|words| drawing.texts(words)[0].1);
    let (plain, noted) = (draw(&spec, json!([])), draw(&spec, json!([note])));
    assert!(rect(noted.only(0).text_box).y0 > boxes(&noted)[1].y1);
    assert_eq!(boxes(&noted), boxes(&plain));
    assert!(noted.report.height > plain.report.height);

    let pointed = draw(&spec, json!([note, {"target": {"type": "title"}, "enclosure": {}}]));
    assert!(rect(pointed.only(1).target_box).contains(boxes(&pointed)[0].center()));
}

#[test]
fn a_brace_keeps_out_of_the_labels_of_an_axis() {
    let brace = json!([{"target": {"type": "data-expr", "expr": "datum.value < 0"}, "text": "Losses", "enclosure": {"shape": "curly-brace"}}]);
    for (lowest, goes_above) in [(-10, true), (-20, false)] {
        let drawing = draw(&bars([-10, -4, 8], [lowest, 10]), brace.clone());
        let (text, target) = (rect(drawing.only(0).text_box), rect(drawing.only(0).target_box));
        assert_eq!((text.y1 < target.y0, text.y0 > target.y1), (goes_above, !goes_above));
    }
}
