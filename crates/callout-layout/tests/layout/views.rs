use callout_data::Env;
use callout_layout::Options;
use serde_json::{Value, json};

use crate::{amount, boxes, chart, sales, texts, try_in};

fn faceted(extra: Value) -> Value {
    let encoding = json!({"column": {"field": "shop"}, "x": {"field": "kind"}, "y": amount("sold")});
    sales(json!({"height": 60, "mark": "bar", "encoding": encoding, "resolve": extra}))
}

#[test]
fn facet_cells_share_a_scale_and_count_rows_in_the_whole_table() {
    let chart = chart(faceted(json!({})));
    assert_eq!((chart.scene.width, chart.scene.height), (148.0, 162.0));
    assert_eq!(chart.views[1].facet, [("shop".to_owned(), "B".into())]);
    assert_eq!([boxes(&chart, 0)[1][1], boxes(&chart, 1)[0][1]], [30.0, 0.0]);
    assert_eq!(chart.marks[1].source_rows(1), [3]);
    assert_eq!(texts(&chart).iter().filter(|text| *text == "sold").count(), 1);
}

#[test]
fn independent_cells_have_their_own_scale_and_axis() {
    let chart = chart(faceted(json!({"scale": {"y": "independent"}})));
    assert_eq!(boxes(&chart, 0)[1][1], 0.0);
    assert_eq!(texts(&chart).iter().filter(|text| *text == "sold").count(), 2);
}

#[test]
fn a_repeat_draws_each_field_in_rows_and_columns() {
    let spec =
        json!({"mark": "point", "encoding": {"x": {"field": {"repeat": "column"}}, "y": {"field": {"repeat": "row"}}}});
    let chart = chart(sales(json!({"repeat": {"row": ["shop", "kind"], "column": ["kind", "shop"]}, "spec": spec})));
    let titles: Vec<_> =
        chart.marks.iter().map(|mark| format!("{} {}", mark.channels[0].title, mark.channels[1].title)).collect();
    assert_eq!(titles, ["kind shop", "shop shop", "kind kind", "shop kind"]);
    assert_eq!((chart.views[0].plot.x0, chart.views[0].plot.y0), (chart.views[2].plot.x0, chart.views[1].plot.y0));
}

#[test]
fn flush_views_are_exactly_their_spacing_apart() {
    let view = json!({"width": 50, "mark": "tick", "encoding": {"x": amount("sold"), "y": {"field": "shop"}}});
    let chart = chart(sales(json!({"hconcat": [view, view], "bounds": "flush", "spacing": 7})));
    assert_eq!(chart.views[1].plot.x0 - chart.views[0].plot.x1, 7.0);
}

#[test]
fn a_given_image_size_is_filled_and_not_passed() {
    let mut options = Options::default();
    (options.width, options.height) = (Some(361.0), Some(240.0));
    let chart = try_in(&Env::default(), faceted(json!({})), &options).unwrap();
    assert_eq!((chart.scene.width, chart.scene.height, chart.fixed_width), (361.0, 240.0, true));
    let drawn = chart.scene.root.bounds(&Default::default()).unwrap();
    assert!((352.0..=357.0).contains(&drawn.x1) && (232.0..=236.0).contains(&drawn.y1), "{drawn:?}");
}

#[test]
fn autosize_takes_the_guides_from_the_plot_or_ignores_them() {
    let sized = |autosize: Value| {
        let chart = chart(sales(
            json!({"width": 200, "height": 100, "autosize": autosize, "mark": "point", "encoding": {"x": amount("sold"), "y": amount("sold")}}),
        ));
        (chart.scene.width, chart.views[0].plot.width() < 200.0)
    };
    assert_eq!(sized(json!({"type": "fit", "contains": "padding"})), (200.0, true));
    assert_eq!(sized(json!("none")), (210.0, false));
}

#[test]
fn centered_stacks_have_one_middle_in_all_cells() {
    let y = json!({"field": "sold", "type": "quantitative", "stack": "center"});
    let chart = chart(sales(json!({"mark": "bar", "encoding": {"y": y, "column": {"field": "shop"}}})));
    let reach = |mark| {
        let pieces = boxes(&chart, mark);
        [pieces[1][1], pieces[0][3]]
    };
    assert_eq!([reach(0), reach(1)], [[90.0, 210.0], [0.0, 300.0]]);
}

/// Vega also gives each cell a zero at every x of the other cells, which draws dips that are not in the data.
#[test]
fn a_stacked_area_fills_only_the_gaps_of_its_own_cell() {
    let x = json!({"field": "day", "type": "temporal"});
    let encoding = json!({"x": x, "y": amount("sold"), "color": {"field": "kind"}, "column": {"field": "shop"}});
    let chart = chart(sales(json!({"mark": "area", "encoding": encoding})));
    assert_eq!([chart.items(0).len(), chart.items(1).len()], [4, 4]);
}
