//! Every rule that the text of the Cicero paper spells out, by its section or figure.

use callout_scene::{GuidePart, Node, Role};
use serde_json::{Value, json};

use crate::{charts::*, support::*};

fn red(specifier: Value) -> Value {
    rule(specifier, "modify", json!({"color": "red"}))
}

#[test]
fn figure_5a_colors_the_marks() {
    assert_eq!(apply(&bars(), &[red(json!({"role": "mark"}))]).colors(0), [RED; 4]);
    assert_eq!(apply(&points(), &[red(json!({"role": "layer.mark"}))]).colors(0), [RED; 4]);
}

#[test]
fn section_4_1_the_second_title() {
    let spec = with(bars(), json!({"title": {"text": "Prices", "subtitle": "This week"}}));
    let drawn = apply(&spec, &[red(json!({"role": "title", "index": 1}))]);
    assert_eq!(drawn.text("This week").color, Some(RED));
    assert_ne!(drawn.text("Prices").color, Some(RED));
}

#[test]
fn section_4_1_marks_with_a_price_of_30() {
    let drawn = apply(&bars(), &[red(json!({"role": "mark", "data": {"price": 30}}))]);
    let plain = apply(&bars(), &[]).colors(0)[0];
    assert_eq!(drawn.colors(0), [RED, plain, plain, plain]);
}

#[test]
fn section_4_1_the_axis_of_a_field() {
    let drawn = apply(&bars(), &[red(json!({"role": "axis", "field": "price"}))]);
    assert_eq!(drawn.text("40").color, Some(RED));
    assert_ne!(drawn.text("Books").color, Some(RED));
}

#[test]
fn section_4_1_legends_by_data_type_and_by_channel() {
    let mut spec = points();
    spec["encoding"]["size"] = json!({"field": "stock", "type": "quantitative"});
    for specifier in [json!({"role": "legend", "datatype": "nominal"}), json!({"role": "legend", "channel": "color"})] {
        let legends = apply(&spec, &[remove(specifier)]).chart.legends;
        assert_eq!(
            legends.iter().map(|legend| legend.channels.clone()).collect::<Vec<_>>(),
            [[callout_layout::Channel::Size]]
        );
    }
}

#[test]
fn section_4_1_axis_labels_by_value() {
    let mut spec = bars();
    spec["encoding"]["y"]["axis"]["values"] = json!([10, 30, 50]);
    let drawn = apply(&spec, &[red(json!({"role": "axis.label", "values": [30, 50]}))]);
    assert_eq!(["10", "30", "50"].map(|label| drawn.text(label).color == Some(RED)), [false, true, true]);
}

#[test]
fn section_4_1_layers_with_a_channel_and_figure_5c_removing_them() {
    let mut spec = labelled();
    spec["layer"][1] = json!({"mark": "point", "encoding": {"color": {"field": "kind"}}});
    for role in ["layer", "mark"] {
        assert_eq!(apply(&spec, &[remove(json!({"role": role, "channel": "color"}))]).kinds(), ["bar"]);
    }
}

#[test]
fn section_4_1_red_marks() {
    let mut spec = points();
    spec["encoding"]["color"]["scale"] = json!({"domain": ["wear", "read"], "range": ["#f00", "blue"]});
    assert_eq!(apply(&spec, &[remove(json!({"role": "mark", "color": "red"}))]).colors(0), [BLUE; 2]);
}

#[test]
fn figure_5c_parts_by_their_role_names() {
    let drawn = apply(
        &bars(),
        &[rule(json!({"role": "axis"}), "modify", json!({"label": {"color": "blue"}, "domain": {"color": "red"}}))],
    );
    assert_eq!([drawn.text("40").color, drawn.text("Books").color], [Some(BLUE); 2]);
    for channel in ["x", "y"] {
        assert_eq!(drawn.spec["encoding"][channel]["axis"]["domainColor"], "red");
    }
}

#[test]
fn figure_5c_a_role_in_the_option_is_subordinate() {
    let option = json!({"role": "label", "color": "red"});
    let drawn = apply(&labelled(), &[rule(json!({"role": "mark"}), "modify", option.clone())]);
    assert_eq!(drawn.text("55").color, Some(RED));
    assert_ne!(drawn.colors(0)[0], RED);
    let drawn = apply(&points(), &[rule(json!({"role": "legend"}), "modify", option)]);
    assert_eq!(drawn.text("wear").color, Some(RED));
    assert_ne!(drawn.text("kind").color, Some(RED));
}

#[test]
fn section_4_2_size_by_minus_30() {
    let drawn = apply(&points(), &[rule(json!({"role": "mark"}), "modify", json!({"size": {"by": -30}}))]);
    assert!((drawn.items(0)[0].bounds.area() - 100.0).abs() < 0.01);
}

#[test]
fn figure_5c_externalizing_annotations() {
    let long =
        "Denim costs more than anything else in the shop, and has done so ever since the shop first opened its doors";
    let spec = noted(json!([on_item("Comics", json!("Cheapest")), on_item("Denim", json!(long))]));
    let drawn = apply(&spec, &[rule(json!({"role": "annotation"}), "reposition", json!({"external": true}))]);
    assert_eq!(drawn.caption(), format!("1. Cheapest 2. {long}"));
    let caption: Vec<_> = drawn.texts().into_iter().filter(|text| text.roles.contains(&Role::Caption)).collect();
    assert!(caption.iter().all(|text| text.bounds.y0 > drawn.plot().y1 && text.bounds.x1 < drawn.plot().x1 + 10.0));
    for (number, bar) in [("1", 2), ("2", 3)] {
        let (marker, bar) = (drawn.text(number).bounds.center(), drawn.items(0)[bar].bounds);
        assert!(bar.inflate(20.0, 20.0).contains(marker), "marker {number} is not at its bar");
    }
}

#[test]
fn figure_5c_transposing_is_swapping_x_and_y() {
    let swap = rule(json!({"role": "layer"}), "swap", json!({"from": {"channel": "x"}, "to": {"channel": "y"}}));
    let (transposed, swapped) = (apply(&labelled(), &[transpose()]), apply(&labelled(), &[swap]));
    assert_eq!((transposed.field("x"), transposed.field("y")), (Some("price"), Some("item")));
    assert_eq!(transposed.scene, swapped.scene);
    assert!(transposed.text("55").bounds.center().x > transposed.items(0)[1].bounds.x1);
}

#[test]
fn figures_2_and_5c_serial_and_parallel_labels() {
    let serial = |on: bool| rule(json!({"role": "axis.label"}), "transpose", json!({"serial": on}));
    let drawn = apply(&bars(), &[transpose(), serial(true)]);
    let (label, bars_drawn) = (drawn.text("Books").bounds, drawn.items(0));
    assert!(bars_drawn[0].bounds.y1 < label.y0 && label.y1 <= bars_drawn[1].bounds.y0);
    assert!((label.x0 - drawn.plot().x0).abs() < 1.5);
    let drawn = apply(&bars(), &[transpose(), serial(true), serial(false)]);
    assert!(drawn.text("Books").bounds.x1 < drawn.plot().x0);

    let drawn = apply(&labelled(), &[rule(json!({"role": "mark.label"}), "transpose", json!({"serial": true}))]);
    assert!(drawn.text("55").bounds.y1 < drawn.items(0)[1].bounds.y0);
}

#[test]
fn figure_5c_adding_values_to_an_axis() {
    let drawn = apply(&bars(), &[rule(json!({"role": "axis", "field": "price"}), "add", json!({"values": [50, 60]}))]);
    assert_eq!(drawn.labels("y"), ["0", "20", "40", "50", "60", "80"]);
}

#[test]
fn section_4_3_adding_every_other_value() {
    let drawn = apply(&bars(), &[rule(json!({"role": "vAxis"}), "add", json!({"index": "odd"}))]);
    assert_eq!(drawn.labels("y"), ["0", "10", "20", "30", "40", "60", "80"]);
}

#[test]
fn figure_5c_duplicating_an_emphasis_and_moving_the_copy() {
    let frame = json!({"id": "frame", "target": {"type": "pixel-space", "x": 10, "y": 20}, "enclosure": {"shape": {"width": 40, "height": 30}}});
    let drawn = apply(
        &noted(json!([frame])),
        &[rule(json!({"role": "emphasis", "id": "frame"}), "duplicate", json!({"x": 110, "y": {"by": 5}}))],
    );
    let [original, copy] = [0, 1].map(|index| rect(drawn.report.annotations[index].enclosure_box));
    assert_eq!(copy.size(), original.size());
    assert_eq!(copy.origin() - original.origin(), (100.0, 5.0).into());
}

#[test]
fn figure_5c_removing_only_the_color_channel() {
    let drawn =
        apply(&points(), &[rule(json!({"role": "mark", "channel": "color"}), "remove", json!({"channel": "color"}))]);
    assert_eq!((drawn.items(0).len(), drawn.field("color")), (4, None));
}

#[test]
fn figure_5c_replacing_color_with_size() {
    let mut spec = points();
    spec["encoding"]["color"] =
        json!({"field": "price", "type": "quantitative", "title": "Cost", "scale": {"scheme": "reds"}});
    let drawn = apply(
        &spec,
        &[rule(json!({"role": "mark"}), "replace", json!({"from": {"channel": "color"}, "to": {"channel": "size"}}))],
    );
    assert_eq!((drawn.field("color"), drawn.field("size")), (None, Some("price")));
    assert!(drawn.find("Cost").is_some());
}

#[test]
fn figures_3_and_5c_replacing_an_axis_with_a_legend() {
    let to_legend = |field: &str| {
        rule(json!({"role": "axis", "field": field}), "replace", json!({"to": {"role": "legend", "channel": "color"}}))
    };
    let drawn = apply(&budget(), &[to_legend("plan")]);
    let label = drawn.text("Old");
    assert!(label.roles.contains(&Role::Legend(0)) && label.size == 14.0);
    assert!(drawn.texts().iter().all(|text| !text.roles.contains(&Role::Header)));
    assert!(error(&budget(), to_legend("area")).message().contains("does not encode the field \"area\""));
}

#[test]
fn figure_5c_swapping_color_and_size() {
    let mut spec = points();
    spec["encoding"]["color"] = json!({"field": "price", "type": "quantitative"});
    spec["encoding"]["size"] = json!({"field": "stock", "type": "quantitative"});
    for pair in [
        json!([{"channel": "color"}, {"channel": "size"}]),
        json!(["color", "size"]),
        json!({"channel": ["color", "size"]}),
    ] {
        let drawn = apply(&spec, &[rule(json!({"role": "mark"}), "swap", pair)]);
        assert_eq!((drawn.field("color"), drawn.field("size")), (Some("stock"), Some("price")));
    }
}

#[test]
fn figure_4b_one_format_for_all_text() {
    let drawn = apply(&labelled(), &[rule(json!({"role": "text"}), "modify", json!({"format": "$.1f"}))]);
    assert!(["$40.0", "$55.0", "Books"].iter().all(|words| drawn.find(words).is_some()));
}

#[test]
fn figure_7_partial_transpose() {
    let to_rows = |index: u8| {
        rule(
            json!({"role": "view.layout"}),
            "replace",
            json!({"from": {"role": "column", "index": 0}, "to": {"role": "row", "index": index}}),
        )
    };
    let drawn = apply(&budget(), &[to_rows(0)]);
    let [upper, lower] = [0, 1].map(|view| drawn.chart.views[view].plot);
    assert!(upper.x0 == lower.x0 && upper.y1 < lower.y0 && drawn.chart.marks[0].horizontal);
    let grouped = apply(&budget(), &[to_rows(1)]);
    assert_eq!((grouped.chart.views.len(), grouped.field("yOffset")), (1, Some("plan")));
}

#[test]
fn figure_10_a_title_becomes_an_internal_annotation() {
    let spec = with(bars(), json!({"title": "Prices"}));
    let drawn = apply(
        &spec,
        &[rule(json!({"role": "title"}), "replace", json!({"to": {"role": "annotation", "internal": true}}))],
    );
    let words = drawn.text("Prices");
    assert!(drawn.plot().contains_rect(words.bounds) && words.roles.contains(&Role::Annotation));
    assert!(drawn.items(0).iter().all(|bar| !bar.bounds.overlaps(words.bounds)));
}

fn walk_through() -> [Value; 5] {
    [
        rule(json!({"role": "view"}), "modify", json!({"size": [365, 450]})),
        remove(json!({"role": "data", "data": [{"year": {"leq": 2011}}, {"forecasted_year": {"leq": 2011}}]})),
        remove(json!({"role": "mark", "mark": "area"})),
        rule(json!({"role": "view.row", "field": "growth"}), "modify", json!({"scale": {"domain": [3, 5]}})),
        rule(
            json!({"role": "mark.label", "text": {"startsWith": "2013 forecast"}}),
            "reposition",
            json!({"dx": {"by": -10}, "dy": {"by": -40}}),
        ),
    ]
}

#[test]
fn figure_13_bond_yields() {
    let step = |count: usize| attempt(&forecasts(), &walk_through()[..count], Default::default()).unwrap();
    assert_eq!((step(1).scene.width, step(1).scene.height), (365.0, 450.0));
    let filtered = step(2);
    assert_eq!([0, 1, 2].map(|mark| filtered.items(mark).len()), [2, 2, 8]);
    assert_eq!(filtered.notes(), ["2012", "2013", "2013 forecast\nDoubt"]);
    assert_eq!(step(3).kinds(), ["line", "line"]);
    assert_eq!(step(4).labels("y"), ["3.0", "4.0", "5.0"]);
    let [before, after] = [4, 5].map(|count| rect(step(count).note("Doubt").text_box).origin());
    assert!((after - before - (-10.0, -40.0).into()).length() < 0.1);
}

#[test]
fn section_6_1_width_and_height_in_place_of_size() {
    let sized = |option| {
        attempt(&forecasts(), &[rule(json!({"role": "view"}), "modify", option)], Default::default()).unwrap().scene
    };
    assert_eq!(sized(json!({"width": 365, "height": "450px"})), sized(json!({"size": [365, 450]})));
}

#[test]
fn section_7_1_removing_a_line_of_a_label() {
    let specifier = json!({"role": "mark.label", "field": "forecasted_year", "index": 2});
    let drawn = attempt(&forecasts(), &[rule(specifier, "remove", json!({"items": {"index": 0}}))], Default::default())
        .unwrap();
    assert_eq!(drawn.note("Doubt").text.as_deref(), Some("Doubt"));
    assert_eq!(drawn.note("Hope").text.as_deref(), Some("2010 forecast\nHope"));
}

#[test]
fn section_7_1_externalizing_with_numbers() {
    let specifier = json!({"role": "mark.label", "field": "forecasted_year", "index": 2});
    let drawn = attempt(
        &forecasts(),
        &[rule(specifier, "modify", json!({"external": true, "number": true}))],
        Default::default(),
    )
    .unwrap();
    assert_eq!(drawn.caption(), "1. 2013 forecast Doubt");
    assert_eq!(drawn.report.annotations.iter().filter(|entry| entry.glyph_box.is_some()).count(), 1);
}

#[test]
fn figure_15_mobile_vis_fixer() {
    let spec =
        with(points(), json!({"width": 700, "title": "Stock", "annotations": [on_item("Denim", json!("Dear"))]}));
    let rules = [
        rule(json!({"role": "view"}), "modify", json!({"width": 375})),
        rule(json!({"role": "text"}), "modify", json!({"fontSize": {"prod": 0.8}})),
    ];
    let (before, after) = (apply(&spec, &[]), apply(&spec, &rules));
    assert_eq!(after.scene.width, 375.0);
    for words in ["Stock", "Dear", "price", "40", "kind", "wear"] {
        assert!((after.text(words).size - before.text(words).size * 0.8).abs() < 1e-9, "{words}");
    }
}

#[test]
fn figure_10_added_values_get_grid_lines() {
    let count = |drawn: &Drawn| {
        let mut lines = 0;
        drawn.scene.root.walk(|visit| match visit.node {
            Node::Shape(shape) if visit.ancestors.iter().any(|group| group.role == Role::Part(GuidePart::Grid)) => {
                lines += shape.path.segments().count();
            }
            _ => {}
        });
        lines
    };
    let added = apply(&bars(), &[rule(json!({"role": "vAxis"}), "add", json!({"values": [50, 60]}))]);
    assert_eq!((count(&apply(&bars(), &[])), count(&added)), (4, 6));
}
