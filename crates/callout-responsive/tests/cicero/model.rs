//! Rules read the chart as layout does, and tell of what their author may not expect.

use callout_responsive::Target;
use callout_scene::{GuidePart, Role};
use serde_json::{Value, json};

use crate::{charts::*, support::*};

fn warnings(spec: &Value, rules: &[Value]) -> Vec<String> {
    let drawn = attempt(spec, rules, Target::default()).unwrap();
    drawn.warnings.iter().map(|warning| warning.message().to_owned()).collect()
}

fn turned(spec: Value) -> Value {
    apply(&spec, &[transpose()]).spec
}

#[test]
fn a_type_that_layout_infers_is_matched() {
    let mut spec = bars();
    spec["mark"] = "point".into();
    spec["encoding"]["y"] = json!({"field": "price", "scale": {"type": "log"}});
    let drawn =
        apply(&spec, &[rule(json!({"role": "axis", "datatype": "quantitative"}), "modify", json!({"color": "red"}))]);
    assert_eq!(drawn.text("20").color, Some(RED));
    assert_ne!(drawn.text("Books").color, Some(RED));
}

#[test]
fn a_relative_size_starts_from_what_a_style_or_the_config_gives() {
    let config = json!({"axisQuantitative": {"labelFontSize": 20}, "style": {"guide-label": {"fontSize": 14}}});
    let halve = rule(json!({"role": "axis.label"}), "modify", json!({"fontSize": {"prod": 0.5}}));
    let drawn = apply(&with(bars(), json!({"config": config})), &[halve]);
    assert_eq!([drawn.text("40").size, drawn.text("Books").size], [10.0, 7.0]);
}

#[test]
fn the_legend_of_a_field_under_a_condition_is_found() {
    let mut spec = points();
    spec["encoding"]["color"] = json!({"condition": {"test": "true", "field": "kind"}, "value": "gray"});
    assert!(apply(&spec, &[remove(json!({"role": "legend"}))]).chart.legends.is_empty());
}

const INCOME: &str = "Median household income in dollars";
const LIFE: &str = "Life expectancy at birth in years";

fn repeated() -> Value {
    let rows = (0..5).map(|row| json!({INCOME: 30_000 + 4000 * row, LIFE: 70 + row, "y": row * row}));
    let x = json!({"field": {"repeat": "column"}, "type": "quantitative"});
    json!({
        "data": {"values": rows.collect::<Vec<_>>()},
        "repeat": {"column": [INCOME, LIFE]},
        "spec": {
            "mark": "point", "encoding": {"x": x, "y": {"field": "y", "type": "quantitative"}},
            "annotations": [{"id": "top", "target": {"type": "data-extreme", "op": "max"}, "text": "Top"}],
        },
    })
}

#[test]
fn each_cell_of_a_repeat_keeps_its_own_title() {
    let drawn = apply(&repeated(), &[rule(json!({"role": "hAxis.title"}), "modify", json!({"wrap": 110}))]);
    let [income, life] = [INCOME, LIFE].map(|title| drawn.text(title));
    assert!(income.lines.len() == 2 && life.lines.len() == 2 && income.bounds.x1 < life.bounds.x0);
    assert_eq!(drawn.notes(), ["Top", "Top"]);
}

#[test]
fn an_edit_to_one_cell_stays_there_and_later_rules_count_as_before() {
    let one = rule(json!({"role": "axis.title", "field": LIFE}), "modify", json!({"color": "red"}));
    let all = rule(json!({"role": "layer", "index": 0}), "modify", json!({"color": "blue"}));
    let drawn = apply(&repeated(), &[one, all, rule(json!({"role": "layout"}), "transpose", Value::Null)]);
    assert_eq!([INCOME, LIFE].map(|title| drawn.text(title).color == Some(RED)), [false, true]);
    assert!([0, 1].into_iter().all(|mark| drawn.items(mark)[0].color == BLUE));
    assert!(drawn.chart.views[1].plot.y0 > drawn.plot().y1);
}

#[test]
fn a_rule_for_all_cells_leaves_the_repeat_a_repeat() {
    let drawn = apply(&repeated(), &[rule(json!({"role": "hAxis.title"}), "modify", json!({"color": "red"}))]);
    assert_eq!(drawn.spec["repeat"], repeated()["repeat"]);
}

#[test]
fn two_way_facets_and_repeats_wrap() {
    let columns = [rule(json!({"role": "layout"}), "modify", json!({"columns": 1}))];
    let mut facet = with(points(), json!({"width": 100, "height": 60}));
    facet["encoding"]["row"] = json!({"field": "kind"});
    facet["encoding"]["column"] = json!({"field": "item"});
    let mut repeat = repeated();
    repeat["repeat"]["row"] = json!([LIFE, "y"]);
    repeat["spec"]["encoding"]["y"]["field"] = json!({"repeat": "row"});
    for spec in [facet, repeat] {
        let plots: Vec<_> = apply(&spec, &columns).chart.views.iter().map(|view| view.plot).collect();
        assert!(plots.len() == 4 && plots.windows(2).all(|pair| pair[1].y0 > pair[0].y1), "{plots:?}");
    }
}

#[test]
fn a_rule_that_changes_nothing_says_so() {
    let idle = [
        rule(json!({"role": "layout"}), "transpose", Value::Null),
        rule(json!({"role": "legend"}), "reposition", json!({"orient": "right"})),
        rule(json!({"role": "mark"}), "modify", json!({"size": 130})),
        rule(json!({"role": "mark"}), "remove", json!({"channel": "shape"})),
    ];
    for rule in idle {
        let said = warnings(&points(), std::slice::from_ref(&rule));
        assert!(said.len() == 1 && said[0].ends_with("changes nothing"), "{rule}: {said:?}");
    }
}

#[test]
fn a_rule_that_moves_a_note_to_the_other_axis_says_so() {
    let layer =
        |mark: &str, field: &str| json!({"mark": mark, "encoding": {"y": {"field": field, "type": "quantitative"}}});
    let spec = json!({
        "data": bars()["data"], "width": 300, "encoding": {"x": {"field": "item"}},
        "layer": [layer("bar", "price"), layer("line", "stock")], "resolve": {"scale": {"y": "independent"}},
        "annotations": [{"target": {"type": "data-extreme", "op": "max"}, "text": "Record"}, {"indicator": {"value": 6}, "text": "Goal"}],
    });
    let expected = [
        r#"rule 0 moves the note "Record" from "price" at Denim to "stock" at Books"#,
        r#"rule 0 moves the note "Goal" from the axis of "price" to the axis of "stock""#,
    ];
    assert_eq!(warnings(&spec, &[remove(json!({"role": "layer", "index": 0}))]), expected);
    assert_eq!(warnings(&spec, &[remove(json!({"role": "layer", "index": 1}))]), [""; 0]);
}

#[test]
fn words_are_never_split() {
    let spec = with(
        noted(json!([on_item("Books", json!("Extraordinarily popular"))])),
        json!({"title": "Uncharacteristic prices"}),
    );
    let wrap = |role: &str| rule(json!({"role": role}), "modify", json!({"wrap": 12}));
    let mut spec = spec;
    spec["encoding"]["x"]["title"] = "Merchandise category".into();
    spec["data"]["values"][0]["item"] = "Apparel goods".into();
    let drawn = apply(&spec, &["title", "annotation", "hAxis.title", "hAxis.label"].map(wrap));
    let lines: Vec<String> = drawn.texts().into_iter().flat_map(|text| text.lines).collect();
    for word in ["Uncharacteristic", "Extraordinarily", "Merchandise", "Apparel"] {
        assert!(lines.iter().any(|line| line == word), "{word} in {lines:?}");
    }
}

#[test]
fn an_added_tick_displaces_only_the_label_that_it_touches() {
    let mut spec = with(bars(), json!({"height": 160}));
    spec["encoding"]["y"]["axis"] = json!({"values": [0, 20, 40, 60, 80]});
    let drawn = apply(&spec, &[rule(json!({"role": "vAxis"}), "add", json!({"values": [57]}))]);
    let shown = ["0", "20", "40", "57", "60", "80"].map(|label| drawn.find(label).is_some());
    assert_eq!(shown, [true, true, true, true, false, true]);
}

#[test]
fn an_axis_title_goes_inside_the_plot() {
    let drawn = apply(&points(), &[rule(json!({"role": "axis.title"}), "reposition", json!({"internal": true}))]);
    assert!(
        ["price", "stock"].iter().all(|title| drawn.plot().inflate(1.0, 1.0).contains_rect(drawn.text(title).bounds))
    );
}

#[test]
fn serial_labels_stand_above_bars_that_lie_on_their_sides() {
    let drawn =
        apply(&turned(labelled()), &[rule(json!({"role": "mark.label"}), "transpose", json!({"serial": true}))]);
    let bars = drawn.items(0);
    for (row, price) in [(1, "55"), (2, "10")] {
        let label = drawn.text(price).bounds;
        assert!(bars[row - 1].bounds.y1 <= label.y0 && label.y1 <= bars[row].bounds.y0, "{price}");
    }
}

#[test]
fn a_title_and_its_subtitle_become_one_note() {
    let spec = with(bars(), json!({"title": {"text": "Prices", "subtitle": "This week"}}));
    let to_note = rule(json!({"role": "title"}), "replace", json!({"to": {"role": "annotation", "internal": true}}));
    for rule in [to_note, rule(json!({"role": "title"}), "reposition", json!({"internal": true}))] {
        assert_eq!(apply(&spec, &[rule]).notes(), ["Prices\nThis week"]);
    }
}

#[test]
fn labels_that_replace_a_legend_name_every_bar() {
    let mut spec = bars();
    spec["encoding"]["color"] = json!({"field": "kind"});
    let drawn = apply(&spec, &[rule(json!({"role": "legend"}), "replace", json!({"to": {"role": "mark.label"}}))]);
    assert!(drawn.chart.legends.is_empty());
    assert_eq!(drawn.notes(), ["wear", "read", "read", "wear"]);
}

#[test]
fn a_copy_of_an_emphasis_on_marks_goes_to_a_point() {
    let spec = noted(json!([{"target": {"type": "data-index", "index": 2}, "enclosure": {}}]));
    let drawn = apply(&spec, &[rule(json!({"role": "emphasis"}), "duplicate", json!({"x": 50, "y": 15}))]);
    let [first, second] = [0, 1].map(|entry| rect(drawn.report.annotations[entry].target_box));
    assert!((second.origin() - drawn.plot().origin() - (50.0, 15.0).into()).hypot() < 1.0);
    assert!((first.area() / second.area() - 1.0).abs() < 0.05);
}

#[test]
fn a_column_becomes_an_inner_row_and_keeps_its_names() {
    let mut spec = turned(budget());
    spec = apply(
        &spec,
        &[
            rule(json!({"role": "layout"}), "transpose", Value::Null),
            remove(json!({"role": "mark", "data": {"area": "Water"}})),
        ],
    )
    .spec;
    spec["encoding"]["color"]["field"] = "area".into();
    let option = json!({"from": {"role": "column", "index": 0}, "to": {"role": "row", "index": 1}});
    let drawn = apply(&spec, &[rule(json!({"role": "layout"}), "replace", option)]);
    assert_eq!([drawn.field("y"), drawn.field("x")], [Some("plan"), Some("sum")]);
    assert!(drawn.text("New").roles.contains(&Role::Part(GuidePart::Labels)));
    assert!(drawn.text("Roads").bounds.y1 < drawn.text("Schools").bounds.y0);
}
