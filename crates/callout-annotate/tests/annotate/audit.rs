//! Each kind of fault is found where it is planted, and not in the nearest clean picture.

use callout_annotate::{
    Fault,
    FaultKind::{self, *},
    audit,
};
use callout_base::Color;
use callout_scene::{Font, Fonts, Halo, Node, Point, Rect, Scene, Shape, Stroke, Style, Text, kurbo::Shape as _};
use serde_json::{Value, json};

use crate::drawing::{Drawing, chart, chart_of, rect, to_100, try_draw, with};

fn faults_of(drawing: &Drawing) -> Vec<Fault> {
    audit(&drawing.scene, &drawing.report, &Fonts::default())
}

fn faults(spec: &Value) -> Vec<Fault> {
    faults_of(&try_draw(spec).unwrap())
}

/// Asserts that `spec` has faults of this kind and no other, and gives the first.
#[track_caller]
fn assert_finds(spec: &Value, kind: FaultKind) -> Fault {
    let faults = faults(spec);
    assert!(!faults.is_empty() && faults.iter().all(|fault| fault.kind == kind), "{faults:#?}");
    faults[0].clone()
}

#[track_caller]
fn assert_clean(spec: &Value) {
    assert_eq!(faults(spec), []);
}

/// An empty plot of 400 by 300 with these layers.
fn layers(layers: impl IntoIterator<Item = Value>) -> Value {
    let layers: Vec<Value> = layers.into_iter().collect();
    json!({"width": 400, "height": 300, "data": {"values": [{}]}, "layer": layers})
}

/// A layer of one mark, with these properties.
fn mark(kind: &str, mut properties: Value) -> Value {
    properties["type"] = kind.into();
    json!({"mark": properties})
}

/// A text that is centered at 200, 150 unless `properties` move it.
fn words(mut properties: Value) -> Value {
    if properties["text"].is_null() {
        properties["text"] = "Hello there".into();
    }
    mark("text", properties)
}

fn bars(values: &[f64]) -> Value {
    let rows = values.iter().enumerate().map(|(i, value)| json!({"x": i, "y": value}));
    chart_of("bar", rows, json!({"x": {"field": "x", "type": "ordinal"}, "y": to_100("y")}))
}

/// A note on one row, fixed at a point of the plot, with no line to it.
fn fixed_note(row: usize, x: f64, y: f64) -> Value {
    let text = json!({"text": "42", "position": {"type": "pixel-space", "x": x, "y": y}});
    json!([{"target": {"type": "data-index", "index": row}, "text": text, "connector": false}])
}

/// The kinds of fault in a blank picture with these nodes.
fn kinds_among(nodes: Vec<Node>) -> Vec<FaultKind> {
    let mut root = callout_scene::Group::new(callout_scene::Role::Annotation, nodes);
    root.meta.id = Some("annotation-0".into());
    let scene = Scene { width: 200.0, height: 100.0, background: Color::WHITE, description: None, root };
    audit(&scene, &Default::default(), &Fonts::default()).iter().map(|fault| fault.kind).collect()
}

fn span(words: &str, font: Font, x: f64, y: f64) -> Text {
    Text { position: Point::new(x, y), ..Text::new(vec![words.into()], font, Color::BLACK) }
}

#[test]
fn text_on_text() {
    let pair = |y: f64| layers([words(json!({})), words(json!({"text": "Other", "y": y}))]);
    let fault = assert_finds(&pair(154.0), TextOnText);
    assert_eq!(fault.message, r#"the label "Other" runs into the label "Hello there""#);
    assert!(rect(Some(fault.bounds)).contains((205.0, 157.0)));
    assert_clean(&pair(160.0));
}

#[test]
fn a_copy_in_the_same_place_is_one_text() {
    assert_clean(&layers([words(json!({})), words(json!({}))]));
    assert_finds(&layers([words(json!({})), words(json!({"dx": 3}))]), TextOnText);
}

#[test]
fn turned_labels_of_an_axis_count_by_their_true_boxes() {
    let turned = |angle: f64| {
        let rows = (0..20).map(|i| json!({"x": format!("A long name {i}")}));
        chart_of("tick", rows, json!({"x": {"field": "x", "axis": {"labelAngle": angle}}}))
    };
    assert!(assert_finds(&turned(-12.0), TextOnText).message.starts_with("the axis label"));
    assert_clean(&turned(-45.0));
}

#[test]
fn labels_of_an_axis_that_stand_end_to_end_are_one_word() {
    let spaced = |gap: f64| {
        let rows = ["HHH", "HNH"].map(|name| json!({"x": name}));
        let mut spec = chart_of("tick", rows, json!({"x": {"field": "x", "axis": {"labelAngle": 0}}}));
        spec["width"] = json!({"step": Fonts::default().width("HHH", &Font::sans(10.0)) + gap});
        spec
    };
    assert_finds(&spaced(-0.8), TextOnText);
    assert_clean(&spaced(2.0));
}

#[test]
fn spans_side_by_side_are_no_fault_even_if_one_is_raised() {
    let italic = Font { italic: true, ..Font::sans(11.0) };
    let end = 20.0 + Fonts::default().width("half", &italic);
    let raised_at =
        |x: f64| vec![span("half", italic.clone(), 20.0, 50.0).into(), span("2", Font::sans(7.5), x, 46.0).into()];
    assert_eq!(kinds_among(raised_at(end)), []);
    assert_eq!(kinds_among(raised_at(end + 30.0)), [TooSmall]);
}

#[test]
fn cut_off_by_a_clip() {
    let at = |x: f64| layers([words(json!({"x": x, "clip": true}))]);
    assert!(assert_finds(&at(390.0), CutOff).message.ends_with("by a clip"));
    assert_clean(&at(370.0));
    // What is clipped away altogether is not in the picture.
    assert_clean(&at(500.0));
}

#[test]
fn cut_off_by_the_image() {
    let padded = |padding: f64| {
        let mut spec = chart("point");
        spec["autosize"] = "none".into();
        spec["padding"] = padding.into();
        spec
    };
    assert!(assert_finds(&padded(12.0), CutOff).message.contains("axis"));
    assert_clean(&padded(50.0));
}

#[test]
fn an_enclosure_is_cut_off_too() {
    let at = |x: f64| {
        let target = json!({"type": "pixel-space", "x": x, "y": 20, "x2": x + 80.0, "y2": 60});
        let mut spec = with(&chart("point"), json!([{"target": target, "enclosure": {}}]));
        spec["config"] = json!({"annotation": {"overflow": "fit"}});
        spec
    };
    assert_eq!(assert_finds(&at(900.0), CutOff).annotation, Some(0));
    assert_clean(&at(100.0));
}

#[test]
fn struck_through_by_a_rule_a_tick_a_point_or_an_outline() {
    let strikers: [fn(f64) -> Value; 4] = [
        |y| mark("rule", json!({"x": 0, "x2": 400, "y": y, "y2": y})),
        |y| mark("rect", json!({"x": 150, "x2": 250, "y": y, "y2": y + 1.0})),
        |y| mark("circle", json!({"x": 200, "y": y})),
        |y| mark("rect", json!({"x": 100, "x2": 300, "y": y, "y2": 250, "filled": false})),
    ];
    for striker in strikers {
        assert_finds(&layers([striker(150.0), words(json!({}))]), StruckThrough);
        assert_clean(&layers([striker(159.0), words(json!({}))]));
    }
}

#[test]
fn a_turned_text_beside_a_sloping_rule_is_not_struck() {
    let rule = mark("rule", json!({"x": 100, "y": 50, "x2": 300, "y2": 250}));
    assert_clean(&layers([rule.clone(), words(json!({"angle": 45, "dy": -9}))]));
    assert_finds(&layers([rule, words(json!({"angle": -45, "dy": -9}))]), StruckThrough);
}

#[test]
fn grid_lines_do_not_strike() {
    let mut spec = layers([words(json!({"y": 150})), chart("point")]);
    spec["config"] = json!({"axis": {"gridColor": "black"}});
    assert_clean(&spec);
}

#[test]
fn a_plate_or_a_halo_hides_only_the_lines_under_it() {
    let path = callout_scene::kurbo::Line::new((0.0, 46.0), (200.0, 46.0)).to_path(0.1);
    let rule = Node::from(Shape { path, style: Style::stroked(Stroke::new(Color::BLACK, 1.0)) });
    let plate = |right: f64| {
        Node::from(Shape { path: Rect::new(18.0, 39.0, right, 53.0).to_path(0.1), style: Style::filled(Color::WHITE) })
    };
    let bare = span("Average", Font::sans(12.0), 20.0, 50.0);
    let haloed = Node::from(Text { halo: Some(Halo { color: Color::WHITE, radius: 2.0 }), ..bare.clone() });
    let bare = Node::from(bare);

    assert_eq!(kinds_among(vec![rule.clone(), plate(70.0), bare.clone()]), []);
    assert_eq!(kinds_among(vec![plate(70.0), rule.clone(), bare.clone()]), [StruckThrough]);
    assert_eq!(kinds_among(vec![rule.clone(), plate(30.0), bare]), [StruckThrough]);
    assert_eq!(kinds_among(vec![rule.clone(), haloed.clone()]), []);
    assert_eq!(kinds_among(vec![haloed, rule]), [StruckThrough]);
}

#[test]
fn a_stroked_copy_under_a_text_is_its_halo() {
    let rule = mark("rule", json!({"x": 0, "x2": 400, "y": 150, "y2": 150}));
    assert_finds(&layers([rule.clone(), words(json!({}))]), StruckThrough);
    assert_clean(&layers([rule, words(json!({"stroke": "white", "strokeWidth": 3})), words(json!({}))]));
}

#[test]
fn a_fault_names_the_annotation_whose_line_strikes() {
    let mut spec = layers([words(json!({})), chart("point")]);
    spec["annotations"] = json!([{"text": "A note"}, {"id": "half", "indicator": {"axis": "y", "value": 50}}]);
    assert_eq!(assert_finds(&spec, StruckThrough).annotation, Some(1));
}

#[test]
fn too_small_is_one_fault_for_a_whole_axis() {
    let sized = |size: f64| {
        let mut spec = chart("point");
        spec["encoding"]["x"]["axis"] = json!({"labelFontSize": size});
        spec
    };
    assert_finds(&sized(7.0), TooSmall);
    assert_eq!(faults(&sized(7.0)).len(), 1);
    assert_clean(&sized(8.0));
}

#[test]
fn titles_legends_and_headers_are_audited() {
    let mut spec = chart("point");
    spec["title"] = json!({"text": "Heading", "subtitle": "More"});
    spec["encoding"]["color"] = json!({"field": "name"});
    spec["encoding"]["row"] = json!({"field": "name"});
    assert_clean(&spec);
    for (config, noun) in [
        (json!({"title": {"color": "#ddd"}}), "the title"),
        (json!({"title": {"subtitleColor": "#ddd"}}), "the subtitle"),
        (json!({"legend": {"labelColor": "#ddd"}}), "the legend text"),
        (json!({"header": {"labelColor": "#ddd"}}), "the header"),
        (json!({"axis": {"titleColor": "#ddd"}}), "the axis title"),
    ] {
        spec["config"] = config;
        assert!(assert_finds(&spec, TooFaint).message.starts_with(noun), "{noun}");
    }
}

#[test]
fn too_faint_is_judged_against_what_is_behind() {
    let block = |opacity: f64| {
        mark("rect", json!({"x": 100, "x2": 300, "y": 100, "y2": 200, "color": "navy", "opacity": opacity}))
    };
    let white = words(json!({"color": "white"}));
    assert_finds(&layers([block(1.0), words(json!({}))]), TooFaint);
    assert_clean(&layers([block(0.2), words(json!({}))]));
    assert_finds(&layers([block(0.2), white.clone()]), TooFaint);
    assert_clean(&layers([block(1.0), white.clone()]));
    // Half of it hangs over the edge.
    assert_finds(&layers([block(1.0), words(json!({"color": "white", "x": 300}))]), TooFaint);
    assert!(assert_finds(&layers([white, block(1.0)]), TooFaint).message.contains("covered"));
}

#[test]
fn the_hole_of_a_donut_is_not_its_color() {
    let ring = |hole: f64| {
        mark("arc", json!({"innerRadius": hole, "outerRadius": 100, "theta": 0, "theta2": 6.29, "color": "navy"}))
    };
    assert_finds(&layers([ring(0.0), words(json!({}))]), TooFaint);
    assert_clean(&layers([ring(60.0), words(json!({}))]));
}

#[test]
fn light_text_on_a_transparent_chart_is_meant_for_a_dark_page() {
    let mut spec = chart("point");
    spec["config"] = json!({"axis": {"labelColor": "#eee", "titleColor": "#eee"}});
    assert_finds(&spec, TooFaint);
    spec["background"] = "transparent".into();
    assert_clean(&spec);
}

#[test]
fn muted_labels_and_watermarks_are_faint_on_purpose() {
    let labelled = |opacity: f64| {
        let mut spec = chart("point");
        spec.as_object_mut().unwrap().remove("mark");
        let labels =
            json!({"mark": {"type": "text", "dy": -12, "opacity": opacity}, "encoding": {"text": {"field": "name"}}});
        spec["layer"] = json!([{"mark": "circle"}, labels]);
        spec
    };
    assert_finds(&labelled(0.25), TooFaint);
    assert_clean(&with(&labelled(1.0), json!([{"target": {"type": "data-index", "index": 2}, "highlight": true}])));
    assert_clean(&layers([words(json!({"text": "1990", "fontSize": 80, "color": "#eee"})), words(json!({}))]));
}

#[test]
fn far_from_its_target_unless_a_line_joins_them() {
    // Row 4 is at 220, 60.
    let mut far = fixed_note(4, 330.0, 30.0);
    assert_eq!(assert_finds(&with(&chart("circle"), far.clone()), FarFromTarget).annotation, Some(0));
    far[0]["connector"] = json!({});
    assert_clean(&with(&chart("circle"), far));
    assert_clean(&with(&chart("circle"), fixed_note(4, 245.0, 55.0)));
}

#[test]
fn only_a_key_in_a_corner_may_be_far_from_its_trend() {
    let rows = (0..8).map(|row| json!({"cell": row / 4, "x": 50 + 12 * (row % 4), "y": 10 + 6 * (row % 4) + row / 4}));
    let cells = chart_of("circle", rows, json!({"x": to_100("x"), "y": to_100("y"), "column": {"field": "cell"}}));
    let keyed = try_draw(&with(&cells, json!([{"indicator": {"indicatorType": "trend"}, "text": "Rising"}]))).unwrap();
    assert!(keyed.of(0).len() == 2 && keyed.of(0).iter().all(|entry| entry.text_is_key));
    assert_eq!(faults_of(&keyed), []);

    let far = json!({"text": "Rising", "position": {"type": "pixel-space", "x": 60, "y": 30}});
    for kind in ["trend", "arrow"] {
        let indicator = json!({"indicatorType": kind});
        let grouped = json!([{"target": {"type": "marks"}, "groupby": "cell", "indicator": indicator, "text": far}]);
        assert_finds(&with(&cells, grouped), FarFromTarget);
    }
}

#[test]
fn nearer_another_point() {
    // Rows 1 and 2 are at 80, 204 and 120, 186.
    assert_finds(&with(&chart("circle"), fixed_note(1, 108.0, 188.0)), NearerAnotherMark);
    assert_clean(&with(&chart("circle"), fixed_note(2, 108.0, 188.0)));
}

#[test]
fn a_value_over_its_own_bar_does_not_belong_to_a_tall_neighbor() {
    // Each bar has 20 px. Row 1 is short, and ends at y = 240.
    let mut values = [60.0; 20];
    values[1] = 20.0;
    values[2] = 25.0;
    assert_clean(&with(&bars(&values), fixed_note(1, 29.0, 222.0)));
    assert_finds(&with(&bars(&values), fixed_note(1, 50.0, 216.0)), NearerAnotherMark);
}

#[test]
fn the_name_of_a_line_stands_by_another() {
    let named_at = |y: f64| {
        let ends = [("a", 0, 10), ("a", 100, 90), ("b", 0, 80), ("b", 100, 70)];
        let rows = ends.map(|(series, x, y)| json!({"series": series, "x": x, "y": y}));
        let encoding = json!({"x": to_100("x"), "y": to_100("y"), "color": {"field": "series"}});
        let target = json!({"type": "data-expr", "expr": "datum.series == 'a'", "whole": "series"});
        let text = json!({"text": "a", "position": {"type": "data-space", "x": 20, "y": y}});
        with(&chart_of("line", rows, encoding), json!([{"target": target, "text": text, "connector": false}]))
    };
    assert_finds(&named_at(74.0), NearerAnotherMark);
    assert_clean(&named_at(31.0));
}

#[test]
fn bars_that_are_wider_than_their_spacing_merge() {
    for [along, across] in [["x", "y"], ["y", "x"]] {
        let sized = |size: f64| {
            let mut spec = bars(&[30.0, 50.0, 40.0, 70.0, 20.0]);
            spec["height"] = 400.into();
            spec["encoding"] = json!({along: {"field": "x", "type": "ordinal"}, across: to_100("y")});
            spec["encoding"][across]["axis"] = Value::Null;
            spec["mark"] = json!({"type": "bar", "size": size});
            spec
        };
        assert!(assert_finds(&sized(86.0), MergedMarks).message.contains("4 of 5"));
        assert_clean(&sized(80.0));
    }
}

#[test]
fn ticks_and_layered_bars_may_overlap() {
    let rows = || (0..200).map(|i| json!({"x": f64::from(i) / 10.0, "kind": i % 3}));
    let mut ticks = chart_of("tick", rows(), json!({"x": to_100("x")}));
    ticks["mark"] = json!({"type": "tick", "thickness": 4, "opacity": 1});
    assert_clean(&ticks);
    let y = json!({"field": "x", "type": "quantitative", "stack": null});
    assert_clean(&chart_of("bar", rows(), json!({"x": {"field": "kind"}, "y": y})));
}

#[test]
fn brackets_merge_on_one_level_but_not_in_tiers_or_end_to_end() {
    let bracket = |from: f64, to: f64, y: f64| {
        let target = json!({"type": "pixel-space", "x": from, "y": y, "x2": to, "y2": y + 10.0});
        json!({"target": target, "enclosure": {"shape": {"type": "bracket", "side": "top"}}})
    };
    // Placement may learn to part brackets, so each is drawn alone and the two pictures are joined.
    let kinds = |second: Value| {
        let mut drawing = try_draw(&with(&chart("point"), json!([bracket(20.0, 120.0, 60.0)]))).unwrap();
        let mut other = try_draw(&with(&chart("point"), json!([second]))).unwrap();
        drawing.scene.root.children.extend(other.scene.root.children.pop());
        drawing.report.annotations.append(&mut other.report.annotations);
        faults_of(&drawing).iter().map(|fault| fault.kind).collect::<Vec<_>>()
    };
    assert_eq!(kinds(bracket(70.0, 180.0, 60.0)), [MergedMarks]);
    assert_eq!(kinds(bracket(70.0, 180.0, 40.0)), []);
    assert_eq!(kinds(bracket(120.0, 180.0, 60.0)), []);
}

#[test]
fn a_pile_gives_a_fault_for_each_text_and_not_each_pair() {
    let pile = (0..3000).map(|i| span(&format!("n{i}"), Font::sans(12.0), 50.0, 50.0).into());
    assert_eq!(kinds_among(pile.collect()), vec![TextOnText; 2999]);
}

#[test]
fn numbers_beyond_reckoning_are_passed_over() {
    let wild = [f64::NAN, f64::INFINITY, -1e300, 1e300];
    let mut nodes: Vec<Node> = (0..20).map(|i| span("i", Font::sans(12.0), f64::from(i) * 9.0, 20.0).into()).collect();
    for value in wild {
        nodes.push(span("Lost", Font::sans(12.0), value, 50.0).into());
        nodes.push(span("Vast", Font::sans(value), 50.0, 50.0).into());
        let path = Rect::new(0.0, 80.0, value, 90.0).to_path(0.1);
        nodes.push(Shape { path, style: Style::filled(Color::BLACK) }.into());
    }
    assert_eq!(kinds_among(nodes), []);
}

#[test]
fn an_automatic_label_is_judged_like_a_note() {
    let mut spec = chart("circle");
    spec.as_object_mut().unwrap().remove("mark");
    let names = json!({"mark": {"type": "text", "placement": "auto"}, "encoding": {"text": {"field": "name"}}});
    spec["layer"] = json!([{"mark": "circle"}, names]);
    let mut drawing = try_draw(&spec).unwrap();
    assert_eq!(faults_of(&drawing), []);

    let kinds = |drawing: &Drawing| faults_of(drawing).iter().map(|fault| fault.kind).collect::<Vec<_>>();
    drawing.report.labels[1].text_box = drawing.report.labels[4].text_box;
    assert_eq!(kinds(&drawing), [FarFromTarget]);
    let rival = drawing.at(30.0, 38.0);
    drawing.report.labels[1].text_box = Some([rival.x - 16.0, rival.y - 4.0, 12.0, 11.0]);
    assert_eq!(kinds(&drawing), [NearerAnotherMark]);
}
