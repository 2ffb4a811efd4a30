//! The geometry of each effect, as the report gives it.

use callout_annotate::Status;
use callout_base::Color;
use callout_scene::{BezPath, Node, Paint, Point, Rect, Role, kurbo::Shape};
use serde_json::{Value, json};

use crate::drawing::{POINTS, assert_near, chart, chart_of, draw, from_edge, line, rect, try_draw, with};

fn index(row: usize) -> Value {
    json!({"type": "data-index", "index": row})
}

#[test]
fn enclosures_contain_their_targets_and_no_others() {
    for shape in ["rect", "ellipse", "circle", "hull"] {
        let drawing = draw(
            &chart("point"),
            json!([{"target": {"type": "data-expr", "expr": "datum.x < 45"}, "enclosure": {"shape": shape}}]),
        );
        let corners = line(&drawing.only(0).enclosure);
        let mut outline = BezPath::new();
        outline.move_to(corners[0]);
        corners[1..].iter().for_each(|corner| outline.line_to(*corner));
        outline.close_path();
        for (row, (x, y)) in POINTS.iter().enumerate() {
            let rim = [(3.0, 0.0), (-3.0, 0.0), (0.0, 3.0), (0.0, -3.0)]
                .map(|out| outline.contains(drawing.at(*x, *y) + out));
            assert_eq!(rim, [row < 4; 4], "{shape} and row {row}");
        }
        if shape == "ellipse" {
            assert!(outline.area().abs() < 0.4 * outline.bounding_box().area(), "the ellipse leans with its cluster");
        }
    }
}

#[test]
fn a_brace_spans_its_targets_and_its_text_is_at_the_tip() {
    let enclosure = json!({"shape": {"type": "curly-brace", "side": "top"}});
    let drawing =
        draw(&chart("point"), json!([{"target": [index(5), index(7)], "enclosure": enclosure, "text": "both"}]));
    let (brace, target, text) =
        (rect(drawing.only(0).enclosure_box), rect(drawing.only(0).target_box), rect(drawing.only(0).text_box));
    assert!((brace.width() - target.width()).abs() < 0.1 && brace.y1 <= target.y0);
    assert!((text.center().x - brace.center().x).abs() < 2.0 && (0.0..8.0).contains(&(brace.y0 - text.y1)));
}

#[test]
fn connectors_touch_both_ends() {
    let curves =
        ["linear", "basis", "cardinal", "catmull-rom", "monotone", "natural", "step", "step-before", "step-after"];
    for connector in curves.map(|curve| json!({"curve": curve})).into_iter().chain([json!({"path": "M0,0 Q5,4 9,0"})]) {
        let drawing = draw(
            &chart("point"),
            json!([
                {"target": index(4), "text": "note", "connector": connector},
                {"target": [index(0), index(1)], "enclosure": {}, "connector": connector,
                 "text": {"text": "fixed", "position": {"type": "data-space", "x": 25, "y": 75}}},
            ]),
        );
        for (entry, start) in
            [(drawing.only(0), drawing.only(0).target_box), (drawing.only(1), drawing.only(1).enclosure_box)]
        {
            let path = line(&entry.connector);
            assert!(from_edge(path[0], rect(start)) <= 3.5, "{connector} {entry:?}");
            assert!(from_edge(path[path.len() - 1], rect(entry.text_box)) <= 3.5, "{connector} {entry:?}");
            assert!(!path.iter().any(|point| rect(entry.text_box).contains(*point)));
        }
    }
}

#[test]
fn offsets_apply_once() {
    for position in [json!("auto"), json!("upperMiddle"), json!({"type": "pixel-space", "x": 100, "y": 50})] {
        let text_box = |dx: f64, dy: f64| {
            let text = json!({"text": "note", "position": position, "dx": dx, "dy": dy});
            rect(draw(&chart("point"), json!([{"target": index(4), "text": text}])).only(0).text_box)
        };
        assert_near(text_box(12.0, -7.0).origin(), text_box(0.0, 0.0).origin() + (12.0, -7.0));
    }
}

#[test]
fn labels_cover_nothing_and_their_boxes_hold_their_text() {
    let drawing = draw(
        &chart("circle"),
        json!([
            {"target": {"type": "data-expr", "expr": "true"}, "text": {"field": "name", "style": {"color": "red"}}},
            {"text": {"text": "fixed just above", "position": {"type": "data-space", "x": 55, "y": 84}}},
        ]),
    );
    let boxes: Vec<Rect> = drawing.report.annotations.iter().map(|entry| rect(entry.text_box)).collect();
    for (i, entry) in drawing.report.annotations.iter().enumerate() {
        assert_eq!(entry.status, Status::Placed);
        assert!(boxes[..i].iter().all(|other| other.intersect(boxes[i]).area() == 0.0));
        assert!(POINTS.iter().all(|(x, y)| !boxes[i].inflate(1.5, 1.5).contains(drawing.at(*x, *y))));
        let (text, ink) = drawing.texts(entry.text.as_ref().unwrap()).remove(0);
        assert_near(ink.center(), boxes[i].center());
        assert_eq!(boxes[i].height().round(), text.font.size);
    }
    assert_eq!(drawing.texts("p0")[0].0.style.fill, Some(Paint::Color(Color::hex(0xff0000))));
}

#[test]
fn the_image_grows_or_the_note_moves_in() {
    let mut spec = with(
        &chart("point"),
        json!([{"target": index(0), "text": {"text": "far out", "position": {"type": "pixel-space", "x": -150, "y": -60}}}]),
    );
    let plain = draw(&chart("point"), json!([])).scene;
    for keep in [false, true] {
        spec["config"] = json!({"annotation": {"overflow": if keep { "fit" } else { "grow" }}});
        let drawing = try_draw(&spec).unwrap();
        let image = Rect::new(0.0, 0.0, drawing.report.width, drawing.report.height);
        assert_eq!((image.width(), image.height()) == (plain.width, plain.height), keep);
        assert!(image.contains_rect(rect(drawing.only(0).text_box)));
        assert_near(drawing.texts("far out")[0].1.center(), rect(drawing.only(0).text_box).center());
        assert_near(rect(drawing.only(0).target_box).center(), drawing.at(10.0, 20.0));
    }
}

#[test]
fn with_no_room_a_required_note_overlaps_and_others_hide() {
    let spec = json!({
        "width": 120, "height": 60, "padding": 0, "autosize": "none", "data": {"values": [{"i": 0}, {"i": 1}]},
        "mark": {"type": "square", "size": 40_000}, "encoding": {"x": {"field": "i", "axis": null}},
    });
    let drawing = draw(
        &spec,
        json!([{"target": index(0), "text": "required"}, {"target": [index(0), index(1)], "text": "optional"}]),
    );
    assert_eq!((drawing.only(0).status, drawing.only(0).text_box.is_some()), (Status::Overlapping, true));
    assert!(
        drawing
            .of(1)
            .iter()
            .all(|entry| entry.status == Status::Hidden && entry.text_box.is_none() && entry.reason.is_some())
    );
    assert_eq!(drawing.report.warnings.len(), 2);
}

#[test]
fn a_label_inside_a_bar_contrasts_with_it() {
    for (color, is_white) in [("navy", true), ("gold", false)] {
        let spec = json!({"width": 200, "data": {"values": [{"k": "a", "v": 5}]}, "mark": {"type": "bar", "color": color},
            "encoding": {"x": {"field": "k"}, "y": {"field": "v", "type": "quantitative"}}});
        let drawing = draw(&spec, json!([{"target": index(0), "text": {"text": "inside", "inside": true}}]));
        assert!(rect(drawing.only(0).target_box).contains_rect(rect(drawing.only(0).text_box)));
        assert_eq!(drawing.texts("inside")[0].0.style.fill == Some(Color::WHITE.into()), is_white);
    }
}

#[test]
fn a_trend_is_the_least_squares_line() {
    let drawing = draw(
        &chart("point"),
        json!([{"target": {"type": "data-expr", "expr": "datum.x < 45"}, "indicator": {"indicatorType": "trend"}}]),
    );
    // Through the first four points, y = 10.5 + 0.99 x.
    assert_near(line(&drawing.only(0).indicator)[0], drawing.at(10.0, 20.4));
    assert_near(line(&drawing.only(0).indicator)[1], drawing.at(40.0, 50.1));
}

#[test]
fn a_highlight_mutes_the_rest_and_an_inset_magnifies_it() {
    let drawing = draw(
        &chart("circle"),
        json!([
            {"target": index(1), "highlight": {"color": "red", "mute": 0.5}},
            {"target": [index(1), index(2)], "inset": {"zoom": 2}},
        ]),
    );
    let mut layers = Vec::new();
    drawing.scene.root.walk(|visit| {
        if let Node::Symbols(symbols) = visit.node {
            layers.push((symbols.clone(), visit.transform))
        }
    });
    let [(marks, _), (copy, transform)] = &layers[..] else { panic!("{layers:?}") };
    assert_eq!(*marks.styles.opacity.get(0), marks.styles.opacity.get(1) * 0.5);
    assert_eq!([marks.styles.fill.get(1), copy.styles.fill.get(0)], [&Some(Color::hex(0xff0000).into()); 2]);
    let (frame, centers): (_, Vec<Point>) =
        (rect(drawing.only(1).inset_box), (0..copy.len()).map(|i| *transform * copy.center(i)).collect());
    assert!(centers.len() == 2 && centers.iter().all(|center| frame.contains(*center)));
    assert_near(centers[0] + (drawing.at(30.0, 38.0) - drawing.at(20.0, 32.0)) * 2.0, centers[1]);
    assert!(POINTS.iter().all(|(x, y)| !frame.contains(drawing.at(*x, *y))));
}

#[test]
fn the_config_restyles_and_the_default_follows_the_background() {
    let ink = |background: &str, config: Value| {
        let mut spec = chart("point");
        (spec["background"], spec["config"]) = (json!(background), json!({"annotation": config}));
        let text = draw(&spec, json!([{"target": index(4), "text": "note"}])).texts("note").remove(0).0;
        let Some(Paint::Color(color)) = text.style.fill else { panic!() };
        (color, text.font.size)
    };
    assert!(ink("white", json!({})).0.r < 60 && ink("#111", json!({})).0.r > 200);
    assert_eq!(
        ink("white", json!({"color": "red", "fontSize": 9, "text": {"color": "blue"}})),
        (Color::hex(0x0000ff), 9.0)
    );
}

#[test]
fn each_annotation_is_a_labelled_group() {
    let annotation = json!({"id": "peak", "target": index(4), "text": "Peak", "tooltip": {"field": "name"}, "href": "#more", "reveal": "hover"});
    let drawing = draw(&chart("point"), json!([annotation]));
    let Some(Node::Group(group)) = drawing.scene.root.children.last() else { panic!() };
    let meta =
        [&group.meta.id, &group.meta.label, &group.meta.tooltip, &group.meta.href].map(|text| text.as_deref().unwrap());
    assert_eq!((group.role, meta), (Role::Annotation, ["peak", "Peak", "p4", "#more"]));
    assert!(group.meta.reveal_on[0].contains(drawing.at(55.0, 80.0)));
}

#[test]
fn a_direct_legend_names_each_line_at_its_end() {
    let mut spec = chart("line");
    spec["transform"] = json!([{"calculate": "datum.x < 45 ? 'early' : 'late'", "as": "series"}]);
    spec["encoding"]["color"] = json!({"field": "series", "legend": {"type": "direct"}});
    let drawing = draw(&spec, json!([]));
    for (name, (x, y)) in [("early", POINTS[3]), ("late", POINTS[7])] {
        let [(_, label)] = drawing.texts(name)[..] else { panic!("{name}") };
        assert!(from_edge(drawing.at(x, y), label) < 8.0 && label.x0 > drawing.at(x, y).x);
    }
}

#[test]
fn automatic_text_marks_move_off_their_points() {
    let mut spec = chart("circle");
    let mark = spec.as_object_mut().unwrap().remove("mark").unwrap();
    spec["layer"] = json!([{"mark": mark}, {"mark": {"type": "text", "placement": "auto"}, "encoding": {"text": {"field": "name"}}}]);
    let drawing = draw(&spec, json!([]));
    for (row, (x, y)) in POINTS.iter().enumerate() {
        let label = drawing.texts(&format!("p{row}"))[0].1;
        assert!(!label.contains(drawing.at(*x, *y)) && (2.5..10.0).contains(&from_edge(drawing.at(*x, *y), label)));
    }
}

#[test]
fn a_note_keeps_out_of_the_axis_labels() {
    let low = json!({"type": "data-space", "x": 50, "y": 1});
    let roof = json!({"target": {"type": "data-space", "x": 30, "x2": 70, "y": 2, "y2": 30}, "inset": {"position": "upperLeft"}});
    let drawing = draw(&chart("point"), json!([{"target": low, "text": "low"}, roof]));
    assert!(rect(drawing.only(0).text_box).y1 <= drawing.plots[0].y1);
}

#[test]
fn labels_stand_past_the_ends_of_bars_and_inside_stacked_ones() {
    let rows: Vec<_> = [40, 35, 50, 45].iter().enumerate().map(|(i, v)| json!({"k": i / 2, "i": i, "v": v})).collect();
    for (category, stacked) in [("i", false), ("k", true)] {
        let encoding =
            json!({"y": {"field": category}, "x": {"field": "v", "type": "quantitative"}, "color": {"field": "i"}});
        let spec = json!({"data": {"values": rows}, "mark": "bar", "encoding": encoding});
        for entry in
            draw(&spec, json!([{"target": {"type": "data-expr", "expr": "true"}, "text": {"field": "v"}}])).of(0)
        {
            let (bar, text) = (rect(entry.target_box), rect(entry.text_box));
            assert!(
                if stacked { bar.contains_rect(text) } else { (0.0..6.0).contains(&(text.x0 - bar.x1)) },
                "{entry:?}"
            );
        }
    }
}

#[test]
fn names_of_crowded_lines_form_a_column_in_their_order() {
    let ends = [52, 50, 54, 51, 53];
    let rows = ends.iter().flat_map(|end| [0, 100].map(|x| json!({"x": x, "y": end, "name": format!("at {end}")})));
    let mut spec = chart("line");
    spec["data"]["values"] = rows.collect();
    spec["encoding"]["color"] = json!({"field": "name", "legend": {"type": "direct"}});
    let drawing = draw(&spec, json!([]));
    let boxes: Vec<_> = (50..55).map(|end| drawing.texts(&format!("at {end}"))[0].1).collect();
    assert!(boxes.windows(2).all(|pair| pair[1].y1 <= pair[0].y0 && (pair[0].x0 - pair[1].x0).abs() < 0.01));
    assert!((boxes[2].center().y - drawing.at(100.0, 52.0).y).abs() < 1.0);
}

#[test]
fn effects_on_a_slice_follow_its_shape() {
    let encoding = json!({"theta": {"field": "v", "type": "quantitative"}, "color": {"field": "v", "legend": null}});
    // The first slice is the quarter from twelve to three o'clock.
    let pie = chart_of("arc", [json!({"v": 1}), json!({"v": 3})], encoding);
    let note = json!({"text": "a", "position": {"type": "pixel-space", "x": 390, "y": 160}});
    let drawing = draw(
        &pie,
        json!([
            {"target": index(0), "indicator": {"indicatorType": "arrow"}},
            {"target": index(0), "text": note, "connector": {}},
            {"target": index(0), "enclosure": {}},
        ]),
    );
    let center = drawing.plots[0].center();
    let polar = |point: Point| (point.distance(center), -(point - center).atan2().to_degrees());
    let (radius, angle) = polar(line(&drawing.only(0).indicator)[1]);
    assert!((radius - 154.0).abs() < 1.0 && (angle - 45.0).abs() < 1.0, "{radius} {angle}");
    let (radius, angle) = polar(line(&drawing.only(1).connector)[0]);
    assert!((150.0..155.0).contains(&radius) && (12.0..78.0).contains(&angle), "{radius} {angle}");
    assert!(line(&drawing.only(2).enclosure).iter().all(|point| point.distance(center) < 157.0));
}

#[test]
fn an_enclosure_on_a_heatmap_has_a_casing() {
    let encoding = json!({"x": {"field": "v"}, "y": {"field": "v"}, "color": {"field": "v", "type": "quantitative"}});
    let heatmap = chart_of("rect", [json!({"v": 1}), json!({"v": 3})], encoding);
    let drawing = draw(&heatmap, json!([{"target": index(1), "enclosure": {}}]));
    let Some(Node::Group(group)) = drawing.scene.root.children.last() else { panic!() };
    let [.., Node::Shape(casing), Node::Shape(outline)] = &group.children[..] else { panic!() };
    let [casing, outline] = [casing, outline].map(|shape| shape.style.stroke.clone().unwrap());
    assert_eq!((casing.paint, casing.width), (Color::WHITE.into(), outline.width + 2.0));
}

#[test]
fn an_arrow_passes_the_ends_of_bars_whichever_way_they_go() {
    // How far above each bar's end the arrow runs.
    let heights = |values: [i32; 2]| {
        let rows = [0, 1].map(|k| json!({"k": k, "v": values[k]}));
        let y = json!({"field": "v", "type": "quantitative", "scale": {"domain": [-50, 50]}});
        let spec = chart_of("bar", rows, json!({"x": {"field": "k"}, "y": y}));
        let drawing = draw(&spec, json!([{"target": [index(0), index(1)], "indicator": {"indicatorType": "arrow"}}]));
        [0, 1].map(|k| drawing.at(0.0, f64::from(values[k] + 50)).y - line(&drawing.only(0).indicator)[k].y)
    };
    assert!(heights([10, 20]).iter().all(|height| (8.0..30.0).contains(height)));
    assert!(heights([-10, -20]).iter().all(|height| (-30.0..-8.0).contains(height)));
    assert!(heights([-30, 30]).iter().all(|height| height.abs() < 0.8));
}

#[test]
fn a_connectors_path_of_any_size_stays_near_the_chart() {
    for path in ["M0,0 Q1e30,1e30 10,0", "M0,0 Q1e30,1e30 2e30,0"] {
        let target = json!({"type": "data-index", "index": 0});
        let drawing = draw(&chart("point"), json!([{"target": target, "text": "Note", "connector": {"path": path}}]));
        assert!(drawing.only(0).connector.is_some() && drawing.report.height < 1000.0, "{path}");
    }
}
