use callout_layout::MarkKind;
use callout_layout::{Channel, MarkPart};
use serde_json::{Value, json};

use crate::{amount, boxes, chart, labels, sales, texts, warned};

fn stacked(extra: Value) -> Value {
    let mut encoding = json!({"x": {"field": "shop"}, "y": amount("sold"), "color": {"field": "kind"}});
    encoding.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    sales(json!({"height": 100, "mark": "bar", "encoding": encoding}))
}

#[test]
fn bars_stack_in_the_order_of_the_legend() {
    let expected =
        [[1.0, 90.0, 19.0, 100.0], [1.0, 60.0, 19.0, 90.0], [21.0, 40.0, 39.0, 100.0], [21.0, 0.0, 39.0, 40.0]];
    assert_eq!(boxes(&chart(stacked(json!({}))), 0), expected);
}

#[test]
fn an_order_with_no_field_turns_the_stack_over() {
    assert_eq!(boxes(&chart(stacked(json!({"order": {"sort": "ascending"}}))), 0)[0], [1.0, 60.0, 19.0, 70.0]);
}

#[test]
fn an_offset_splits_each_band() {
    let chart = chart(stacked(json!({"xOffset": {"field": "kind"}})));
    assert_eq!(chart.views[0].plot.width(), 110.0);
    let spans: Vec<_> = boxes(&chart, 0).iter().map(|sides| [sides[0], sides[2]]).collect();
    assert_eq!(spans, [[30.0, 50.0], [10.0, 30.0], [80.0, 100.0], [60.0, 80.0]]);
}

#[test]
fn bins_leave_a_pixel_between_bars_and_know_their_rows() {
    let x = json!({"field": "sold", "bin": {"step": 50}});
    let chart = chart(sales(
        json!({"width": 100, "height": 90, "mark": "bar", "encoding": {"x": x, "y": {"aggregate": "count"}}}),
    ));
    assert_eq!(boxes(&chart, 0), [[1.0, 0.0, 50.0, 90.0], [51.0, 60.0, 100.0, 90.0]]);
    assert_eq!(chart.marks[0].source_rows(0), [0, 1, 3]);
    assert_eq!(chart.marks[0].feeds(), [Some(0), Some(0), Some(1), Some(0)]);
}

#[test]
fn layers_share_the_bins_of_their_unfiltered_rows() {
    let encoding = json!({"x": {"field": "sold", "bin": true}, "y": {"aggregate": "count"}});
    let layers = json!([{"mark": "bar"}, {"mark": "bar", "transform": [{"filter": "datum.sold < 20"}]}]);
    let chart = chart(sales(json!({"encoding": encoding, "layer": layers})));
    assert_eq!(boxes(&chart, 1)[0], boxes(&chart, 0)[0]);
}

#[test]
fn categories_sort_by_another_channel() {
    let x = json!({"field": "shop", "sort": "-y"});
    let chart = chart(sales(json!({"mark": "bar", "encoding": {"x": x, "y": {"field": "sold", "aggregate": "sum"}}})));
    assert_eq!(labels(&chart, "x"), ["B", "A"]);
}

fn with_gap(mark: Value) -> Value {
    let values = json!([{"t": 2, "v": 4}, {"t": 0, "v": 0}, {"t": 1, "v": null}]);
    json!({"data": {"values": values}, "mark": mark, "encoding": {"x": amount("t"), "y": amount("v")}})
}

#[test]
fn a_line_runs_left_to_right_and_breaks_at_a_null() {
    let chart = chart(with_gap(json!("line")));
    let vertices: Vec<_> = chart.items(0).iter().map(|item| (item.row, item.anchor.is_finite())).collect();
    assert_eq!(vertices, [(1, true), (2, false), (0, true)]);
}

#[test]
fn points_drop_a_null_unless_told_to_show_it() {
    let dropped = chart(with_gap(json!("point")));
    assert_eq!(dropped.marks[0].feeds(), [Some(0), Some(1), None]);
    let shown = chart(with_gap(json!({"type": "point", "invalid": "show"})));
    assert_eq!(shown.items(0).get(2).anchor.y, shown.views[0].plot.y1);
}

#[test]
fn zero_on_a_log_scale_is_dropped_with_a_warning() {
    let x = json!({"field": "v", "type": "quantitative", "scale": {"type": "log"}});
    let (chart, warnings) =
        warned(json!({"data": {"values": [{"v": 0}, {"v": 1}, {"v": 10}]}, "mark": "point", "encoding": {"x": x}}));
    assert_eq!(chart.items(0).len(), 2);
    assert!(warnings[0].message().contains("log scale"), "{warnings:?}");
}

#[test]
fn a_boxplot_has_whiskers_at_the_last_values_in_reach() {
    let values: Vec<_> = [1, 2, 3, 4, 5, 6, 7, 8, 100].iter().map(|v| json!({"v": v})).collect();
    let chart =
        chart(json!({"width": 100, "data": {"values": values}, "mark": "boxplot", "encoding": {"x": amount("v")}}));
    let parts: Vec<_> = chart.marks.iter().map(|mark| mark.part.unwrap()).collect();
    assert_eq!(parts, [MarkPart::Outliers, MarkPart::Rule, MarkPart::Rule, MarkPart::Box, MarkPart::Median]);
    assert_eq!(chart.marks[0].source_rows(0), [8]);
    let spans = [1, 2, 3].map(|part| [0, 2].map(|side| boxes(&chart, part)[0][side]));
    assert_eq!(spans, [[1.0, 3.0], [7.0, 8.0], [3.0, 7.0]]);
}

#[test]
fn an_error_bar_spans_the_errors_in_the_data() {
    let encoding = json!({"x": amount("v"), "xError": {"field": "e"}});
    let chart =
        chart(json!({"width": 100, "data": {"values": [{"v": 8, "e": 2}]}, "mark": "errorbar", "encoding": encoding}));
    assert_eq!(boxes(&chart, 0), [[60.0, 10.0, 100.0, 10.0]]);
}

#[test]
fn slices_go_clockwise_from_the_top() {
    let encoding = json!({"theta": {"aggregate": "count"}, "color": {"field": "shop"}});
    let chart = chart(sales(json!({"width": 100, "height": 100, "mark": "arc", "encoding": encoding})));
    let halves: Vec<_> = boxes(&chart, 0).iter().map(|sides| sides.map(f64::round)).collect();
    assert_eq!(halves, [[50.0, 0.0, 100.0, 100.0], [0.0, 0.0, 50.0, 100.0]]);
}

#[test]
fn an_area_draws_its_overlays_on_its_stack() {
    let encoding = json!({"x": {"field": "shop"}, "y": amount("sold"), "color": {"field": "kind"}});
    let chart = chart(sales(json!({"mark": {"type": "area", "line": true, "point": true}, "encoding": encoding})));
    assert_eq!(
        chart.marks.iter().map(|mark| mark.kind).collect::<Vec<_>>(),
        [MarkKind::Area, MarkKind::Line, MarkKind::Point]
    );
    let top = |mark| chart.items(mark).iter().find(|item| item.row == 3).unwrap().anchor;
    assert_eq!([top(1), top(2)], [top(0); 2]);
    assert_eq!(top(0).y, chart.views[0].plot.y0);
}

#[test]
fn text_takes_formats_and_conditions() {
    let text = json!({"condition": {"test": "datum.sold > 35", "field": "sold", "type": "quantitative", "format": "$.1f"}, "value": "few"});
    assert_eq!(
        texts(&chart(sales(json!({"mark": "text", "encoding": {"text": text}})))),
        ["few", "few", "$60.0", "$40.0"]
    );
}

#[test]
fn argmax_and_argmin_order_text() {
    let picked = |aggregate: serde_json::Value| {
        let values = "sold,day,rank\n1,2024-03-01,9\n2,2024-11-01,NA\n3,2024-01-01,10";
        let text = json!({"field": "sold", "type": "quantitative", "aggregate": aggregate});
        texts(&chart(json!({"data": {"values": values}, "mark": "text", "encoding": {"text": text}}))).concat()
    };
    assert_eq!([picked(json!({"argmax": "day"})), picked(json!({"argmin": "day"}))], ["2", "3"]);
    assert_eq!([picked(json!({"argmax": "rank"})), picked(json!({"argmin": "rank"}))], ["3", "1"]);
}

#[test]
fn two_binnings_of_one_field_stay_apart() {
    let binned = |step: u32| json!({"field": "sold", "bin": {"steps": [step]}});
    let chart = chart(sales(json!({"mark": "point", "encoding": {"x": binned(10), "y": binned(50)}})));
    let mark = &chart.marks[0];
    let starts = |name| mark.data.column(&mark.channel(name).unwrap().column).unwrap().numbers().into_owned();
    assert_eq!([starts(Channel::X), starts(Channel::Y)], [[10.0, 30.0, 50.0, 40.0], [0.0, 0.0, 50.0, 0.0]]);
}

#[test]
fn each_piece_of_a_rounded_stack_has_its_own_link() {
    let encoding = json!({"x": {"field": "shop"}, "y": amount("sold"), "href": {"field": "day"}});
    let chart = chart(sales(json!({"mark": {"type": "bar", "cornerRadius": 4}, "encoding": encoding})));
    let mut links = Vec::new();
    chart.scene.root.walk(|visit| {
        if let callout_scene::Node::Group(group) = visit.node {
            links.extend(group.meta.item_hrefs.as_ref().map(|hrefs| hrefs.values().to_vec()));
        }
    });
    assert_eq!(links, [["2024-01-15", "2024-02-15"], ["2024-02-20", "2024-03-15"]]);
}
