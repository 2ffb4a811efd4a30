//! Actions beyond those that the paper's text spells out.

use std::sync::Arc;

use callout_base::{Cancel, ErrorKind, Job, Limit, Limits, MemoryWorld, Node};
use callout_layout::Side;
use callout_responsive::{Rules, Target, transform};
use serde_json::{Value, json};

use crate::{charts::*, support::*};

const ACTIONS: [&str; 8] = ["modify", "reposition", "transpose", "add", "duplicate", "remove", "replace", "swap"];

fn external(on: bool) -> Value {
    rule(json!({"role": "annotation"}), "reposition", json!({if on { "external" } else { "internal" }: true}))
}

#[test]
fn the_manuals_table_of_roles_and_actions_is_true() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/responsive.md")).unwrap();
    let rows: Vec<_> = page
        .lines()
        .skip_while(|line| !line.starts_with("| Role | modify"))
        .skip(2)
        .take_while(|line| line.starts_with('|'))
        .collect();
    assert!(rows.len() > 10);
    for cells in rows.iter().map(|row| row.split('|').map(str::trim).collect::<Vec<_>>()) {
        for role in cells[1].split('`').skip(1).step_by(2) {
            for (action, cell) in ACTIONS.iter().zip(&cells[2..]) {
                let rules = json!({"transformations": [{"specifier": {"role": role}, "action": action}]});
                let refusal = Rules::parse(&Node::root(&rules, &Job::default()))
                    .err()
                    .filter(|error| !error.message().contains("option"));
                assert_eq!(refusal.is_none(), !cell.is_empty(), "{action} on {role}");
            }
        }
    }
}

#[test]
fn no_rule_panics_on_any_chart() {
    let roles = "view layout data transform row column layer mark mark.label tooltip axis vAxis.label hAxis.title axis.grid \
        column.label legend legend.label legend.mark title caption annotation emphasis text";
    let options = [
        Value::Null,
        json!({"color": "red"}),
        json!({"dx": {"by": 2}}),
        json!({"external": true}),
        json!({"to": {"role": "legend"}}),
        json!(["x", "color"]),
    ];
    let framed = with(
        points(),
        json!({"title": "T", "annotations": [{"target": {"type": "data-index", "index": 0}, "text": "A", "enclosure": true}]}),
    );
    let mut drawn = 0;
    for spec in [framed, budget(), json!({"layer": [3, {"mark": []}], "encoding": 1, "annotations": [[]], "title": 2})]
    {
        for (role, action) in roles.split_whitespace().flat_map(|role| ACTIONS.map(|action| (role, action))) {
            let attempts = options.iter().map(|option| {
                attempt(&spec, &[rule(json!({"role": role}), action, option.clone())], Target::default())
            });
            for result in attempts {
                match result {
                    Ok(_) => drawn += 1,
                    Err(error) => assert!(error.path().is_some(), "{action} on {role}: {error}"),
                }
            }
        }
    }
    assert!(drawn > 300);
}

#[test]
fn doubling_without_end_meets_a_limit() {
    let limits = Limits::default().with(Limit::InputBytes, 100_000).with(Limit::Views, 50);
    let job = Job::new(Arc::new(MemoryWorld::default()), limits, Cancel::default());
    let spec = document(&with(noted(json!([{"text": "Again"}])), json!({"caption": "Again"})), &job);
    for role in ["layer", "annotation", "caption"] {
        let rules = json!({"transformations": vec![json!({"specifier": {"role": role}, "action": "duplicate"}); 60]});
        let rules = Rules::parse(&Node::root(&rules, &job)).unwrap();
        let result = transform(&spec, Some(&rules), &Target::default(), &Pipeline::default(), &job);
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn transposing_twice_gives_the_chart_back() {
    let spec = with(
        labelled(),
        json!({"annotations": [on_item("Comics", json!({"text": "Low", "position": "upperLeft", "dx": 3, "dy": -20}))]}),
    );
    assert_eq!(apply(&spec, &[transpose(), transpose()]).scene, apply(&spec, &[]).scene);
}

#[test]
fn an_external_note_can_come_back_or_lose_its_number() {
    let spec =
        with(noted(json!([on_item("Comics", json!("Low")), {"text": "Free"}])), json!({"caption": "Source: invented"}));
    assert_eq!(apply(&spec, &[external(true)]).caption(), "1. Low Free Source: invented");
    assert_eq!(apply(&spec, &[external(true), external(false)]).scene, apply(&spec, &[]).scene);
    let plain =
        apply(&spec, &[rule(json!({"role": "annotation"}), "reposition", json!({"external": true, "number": false}))]);
    assert_eq!((plain.caption().as_str(), plain.report.annotations.len()), ("Low Free Source: invented", 0));
}

#[test]
fn external_words_from_the_data_are_numbered_one_by_one() {
    let spec = noted(
        json!([{"target": {"type": "data-expr", "expr": "datum.kind == 'read'"}, "text": {"expr": "datum.item + ' at ' + datum.price"}}]),
    );
    let drawn = apply(&spec, &[external(true)]);
    assert_eq!(drawn.caption(), "1. Books at 55 2. Comics at 10");
    assert_eq!(drawn.report.annotations.iter().map(|entry| entry.rows.clone()).collect::<Vec<_>>(), [[1], [2]]);
    let labels =
        rule(json!({"role": "mark.label", "data": {"item": "Books"}}), "reposition", json!({"external": true}));
    assert_eq!(apply(&labelled(), &[labels]).caption(), "1. 55");
}

#[test]
fn external_notes_are_numbered_in_reading_order() {
    let spec = noted(json!([on_item("Denim", json!("Right")), on_item("Apparel", json!("Left"))]));
    assert_eq!(apply(&spec, &[external(true)]).caption(), "1. Left 2. Right");
}

#[test]
fn external_notes_are_numbered_as_their_badges_stand() {
    // The line runs along the rule at first, so the rule's badge stands further on.
    let rows = [[0, 50], [20, 52], [40, 48], [50, 90], [100, 90]].map(|[x, y]| json!({"x": x, "y": y}));
    let number = |field| json!({"field": field, "type": "quantitative"});
    let on_row = |index, words| json!({"target": {"type": "data-index", "index": index}, "text": words});
    let goal = json!({"target": {"type": "axis", "axis": "y", "value": 50}, "indicator": {}, "text": "Goal"});
    let spec = json!({
        "width": 400, "height": 200, "data": {"values": rows}, "mark": "line",
        "encoding": {"x": number("x"), "y": number("y")},
        "annotations": [goal, on_row(4, "Late"), on_row(1, "Early")]
    });
    let drawn = apply(&spec, &[external(true)]);
    assert_eq!(drawn.caption(), "1. Early 2. Goal 3. Late");
    let badges = drawn.texts().into_iter().filter(|text| text.roles.contains(&callout_scene::Role::Annotation));
    let mut badges: Vec<_> = badges.collect();
    badges.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    assert_eq!(badges.iter().map(|badge| badge.lines.concat()).collect::<String>(), "123");
}

#[test]
fn external_notes_are_numbered_cell_by_cell_in_an_image_that_has_grown() {
    let far = on_item("Books", json!({"text": "Far", "position": "upperMiddle", "dy": -400}));
    let mut spec = noted(json!([far, on_item("Apparel", json!("Lower")), on_item("Comics", json!("Upper"))]));
    spec["encoding"]["row"] = json!({"field": "kind"});
    let external = |index| rule(json!({"role": "annotation", "index": index}), "reposition", json!({"external": true}));
    assert_eq!(apply(&spec, &[1, 2].map(external)).caption(), "1. Upper 2. Lower");
}

#[test]
fn a_note_keeps_its_other_coordinate_in_an_image_that_has_grown() {
    let far = on_item("Apparel", json!({"text": "Far", "position": "middleLeft", "dx": -150}));
    let spec = noted(json!([far, on_item("Comics", json!("Low"))]));
    let center = |rules: &[Value]| rect(apply(&spec, rules).note("Low").text_box).center();
    let lift = rule(json!({"role": "annotation", "index": 1}), "reposition", json!({"y": 20}));
    let (before, after) = (center(&[]), center(&[lift]));
    assert!((after.x - before.x).abs() <= 1.0 && after.y < before.y, "{before} became {after}");
}

#[test]
fn an_indicator_with_a_value_of_its_own_keeps_a_number() {
    let drawn = apply(&noted(json!([{"indicator": {"value": 30}, "text": "Goal"}])), &[external(true)]);
    assert_eq!(drawn.caption(), "1. Goal");
    assert_eq!(drawn.report.annotations.iter().filter(|entry| entry.glyph_box.is_some()).count(), 1);
}

#[test]
fn removing_an_emphasis_leaves_its_words() {
    let spec = noted(json!([with(on_item("Comics", json!("Low")), json!({"enclosure": {}}))]));
    let drawn = apply(&spec, &[remove(json!({"role": "emphasis"}))]);
    assert_eq!(drawn.note("Low").enclosure_box, None);
}

#[test]
fn facets_rewrap_and_the_image_keeps_its_width() {
    let rules = [rule(json!({"role": "view"}), "modify", json!({"width": 300, "columns": 1}))];
    let drawn = apply(&budget(), &rules);
    assert!(drawn.chart.views[0].plot.y1 < drawn.chart.views[1].plot.y0);
    assert_eq!(drawn.scene.width, 300.0);
}

#[test]
fn facets_are_added_and_removed() {
    let added = apply(&labelled(), &[rule(json!({"role": "view"}), "add", json!({"role": "row", "field": "kind"}))]);
    assert_eq!(added.chart.views.len(), 2);
    assert_eq!(apply(&added.spec, &[remove(json!({"role": "row"}))]).scene, apply(&labelled(), &[]).scene);
}

#[test]
fn marks_are_added_duplicated_and_replaced() {
    assert_eq!(apply(&budget(), &[rule(json!({"role": "mark"}), "add", json!({"mark": "point"}))]).kinds().len(), 4);
    let copied = apply(
        &bars(),
        &[rule(json!({"role": "mark", "data": {"item": "Books"}}), "duplicate", json!({"color": "red"}))],
    );
    assert_eq!((copied.items(0).len(), copied.colors(1)), (4, vec![RED]));
    assert_eq!(
        apply(&bars(), &[rule(json!({"role": "mark"}), "replace", json!({"to": {"mark": "tick"}}))]).kinds(),
        ["tick"]
    );
    let other = rule(json!({"role": "view"}), "replace", json!({"from": {"field": "price"}, "to": {"field": "stock"}}));
    assert_eq!(apply(&bars(), &[other]).field("y"), Some("stock"));
}

#[test]
fn labels_are_added_to_marks() {
    assert_eq!(
        apply(&bars(), &[rule(json!({"role": "mark"}), "add", json!({"role": "label"}))]).notes(),
        ["30", "55", "10", "80"]
    );
}

#[test]
fn lines_stay_apart_when_their_color_goes() {
    let drawn = apply(
        &with(points(), json!({"mark": "line"})),
        &[rule(json!({"role": "mark"}), "modify", json!({"color": "red"}))],
    );
    assert_eq!(drawn.items(0).iter().map(|vertex| vertex.leaf).max(), Some(1));
}

#[test]
fn an_axis_is_duplicated_on_the_far_side() {
    let drawn = apply(&bars(), &[json!({"specifier": {"role": "vAxis"}, "action": "duplicate"})]);
    let sides: Vec<_> =
        drawn.chart.axes.iter().filter(|axis| axis.channel.name() == "y").map(|axis| axis.side).collect();
    assert_eq!(sides, [Side::Left, Side::Right]);
}

#[test]
fn axis_labels_wrap_and_move_inside() {
    let mut spec = bars();
    spec["data"]["values"][0]["item"] = "Apparel and shoes".into();
    let rules = [
        rule(json!({"role": "hAxis.label"}), "modify", json!({"angle": 0, "wrap": 60})),
        rule(json!({"role": "vAxis.label"}), "reposition", json!({"internal": true})),
    ];
    let drawn = apply(&spec, &rules);
    assert_eq!(drawn.text("Apparel and shoes").lines.len(), 2);
    assert!(drawn.text("40").bounds.x0 >= drawn.plot().x0 - 1.0);
    let rows = apply(&spec, &[transpose(), rule(json!({"role": "vAxis.label"}), "modify", json!({"wrap": 60}))]);
    assert!((rows.text("Apparel and shoes").bounds.center().y - rows.items(0)[0].bounds.center().y).abs() < 2.0);
}

#[test]
fn a_legend_moves_and_turns() {
    let drawn = apply(&points(), &[rule(json!({"role": "legend"}), "reposition", json!({"position": "bottom"}))]);
    assert!(drawn.text("wear").bounds.y0 > drawn.plot().y1);
    let drawn = apply(&points(), &[json!({"specifier": {"role": "legend"}, "action": "transpose"})]);
    assert_eq!(drawn.text("wear").bounds.y0, drawn.text("read").bounds.y0);
}

#[test]
fn titles_come_and_go() {
    let spec = with(bars(), json!({"title": {"text": "Prices", "subtitle": "This week"}}));
    let drawn = apply(&spec, &[remove(json!({"role": "title", "index": 0}))]);
    assert_eq!((drawn.find("Prices").is_none(), drawn.text("This week").weight), (true, 400));
    assert_eq!(apply(&spec, &[remove(json!({"role": "title"}))]).scene, apply(&bars(), &[]).scene);
    let moved = apply(&spec, &[rule(json!({"role": "subtitle"}), "replace", json!({"to": {"role": "caption"}}))]);
    assert_eq!(moved.caption(), "This week");
}

#[test]
fn data_comes_back_and_transforms_are_edited() {
    let spec = with(bars(), json!({"transform": [{"filter": "datum.price > 50"}]}));
    let count = |rule: Value| apply(&spec, &[rule]).items(0).len();
    assert_eq!(count(rule(json!({"role": "data"}), "add", json!({"data": {"item": "Comics"}}))), 3);
    assert_eq!(count(rule(json!({"role": "data"}), "add", json!({"rows": [{"item": "Eggs", "price": 70}]}))), 3);
    assert_eq!(count(remove(json!({"role": "transform", "operation": "filter"}))), 4);
    assert_eq!(count(rule(json!({"role": "data.transform"}), "add", json!({"filter": "datum.price > 60"}))), 1);
}

#[test]
fn a_legend_goes_inside_where_it_covers_least() {
    let rows: Vec<_> = (0..=10).map(|i| json!({"v": i, "odd": i % 2 == 1})).collect();
    let position = json!({"field": "v", "type": "quantitative"});
    let encoding = json!({"x": position, "y": position, "color": {"field": "odd"}});
    let spec = json!({"data": {"values": rows}, "mark": "point", "encoding": encoding});
    let drawn = apply(&spec, &[rule(json!({"role": "legend"}), "reposition", json!({"internal": true}))]);
    assert_eq!(drawn.spec["encoding"]["color"]["legend"]["orient"], "top-left");
}

#[test]
fn a_repeat_that_is_empty_or_vast_is_not_written_out() {
    for count in [0, 3000] {
        let fields = vec!["price"; count];
        let spec = json!({"repeat": {"row": fields, "column": fields}, "spec": bars()});
        error(&spec, rule(json!({"role": "layout"}), "modify", json!({"columns": 2})));
    }
}
