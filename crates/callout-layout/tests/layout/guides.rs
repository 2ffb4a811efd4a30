use callout_layout::Side;
use serde_json::{Value, json};

use crate::{amount, chart, labels, sales, texts};

fn points(encoding: Value) -> Value {
    sales(json!({"mark": "point", "encoding": encoding}))
}

#[test]
fn the_image_has_room_for_axes_legend_and_title() {
    let encoding = json!({"x": {"field": "shop"}, "y": amount("sold"), "color": {"field": "kind"}});
    let chart = chart(sales(json!({"title": "Sales", "mark": "bar", "encoding": encoding})));
    assert_eq!((chart.scene.width, chart.scene.height), (140.0, 361.0));
}

#[test]
fn default_titles_say_what_was_done_to_the_field() {
    let cases = [
        (json!({"aggregate": "count"}), "Count of Records"),
        (json!({"field": "sold", "aggregate": "mean"}), "Mean of sold"),
        (json!({"field": "sold", "bin": true}), "sold (binned)"),
        (json!({"field": "day", "timeUnit": "yearmonth"}), "day (year-month)"),
        (json!({"field": "shop", "aggregate": {"argmax": "sold"}}), "shop for max sold"),
    ];
    for (x, title) in cases {
        assert_eq!(texts(&chart(points(json!({"x": x})))).last().unwrap(), title);
    }
}

#[test]
fn crowded_labels_are_thinned() {
    let x = json!({"field": "sold", "type": "quantitative", "axis": {"tickCount": 12, "format": ".3f"}});
    assert_eq!(
        labels(&chart(points(json!({"x": x}))), "x"),
        ["0.000", "10.000", "20.000", "30.000", "40.000", "50.000", "60.000"]
    );
}

#[test]
fn a_normalized_stack_has_percentages() {
    let y = json!({"field": "sold", "type": "quantitative", "stack": "normalize", "axis": {"tickCount": 2}});
    assert_eq!(labels(&chart(sales(json!({"mark": "bar", "encoding": {"y": y}}))), "y"), ["0%", "50%", "100%"]);
}

#[test]
fn the_spec_wins_over_the_config_and_that_over_the_default() {
    let mut spec =
        points(json!({"x": amount("sold"), "y": {"field": "sold", "type": "quantitative", "axis": {"tickCount": 3}}}));
    spec["config"] = json!({"axis": {"tickCount": 1}, "axisY": {"orient": "right"}});
    let chart = chart(spec);
    assert_eq!(labels(&chart, "x"), ["0", "50"]);
    assert_eq!(labels(&chart, "y"), ["0", "20", "40", "60"]);
    assert_eq!(chart.axes[1].side, Side::Right);
}

#[test]
fn an_independent_second_axis_takes_the_other_side() {
    let layer = |op: &str| json!({"mark": "point", "encoding": {"y": {"field": "sold", "aggregate": op}}});
    let chart =
        chart(sales(json!({"layer": [layer("sum"), layer("min")], "resolve": {"scale": {"y": "independent"}}})));
    assert_eq!(chart.axes.iter().map(|axis| axis.side).collect::<Vec<_>>(), [Side::Left, Side::Right]);
}

#[test]
fn channels_on_one_field_share_a_legend() {
    let channels = |shape: &str| {
        let chart = chart(points(json!({"color": {"field": "kind"}, "shape": {"field": shape}})));
        chart
            .legends
            .iter()
            .map(|legend| legend.channels.iter().map(|channel| channel.name()).collect::<Vec<_>>().join("+"))
            .collect::<Vec<_>>()
    };
    assert_eq!(channels("kind"), ["color+shape"]);
    assert_eq!(channels("shop"), ["color", "shape"]);
}

#[test]
fn a_legend_has_the_colors_of_its_marks() {
    let chart = chart(points(json!({"color": {"field": "kind", "scale": {"domain": ["tea", "jam", "pie"]}}})));
    let entries = &chart.legends[0].entries;
    assert_eq!(entries.iter().map(|entry| &entry.label[..]).collect::<Vec<_>>(), ["tea", "jam", "pie"]);
    assert_eq!([0, 1].map(|row| Some(chart.items(0).get(row).color)), [0, 1].map(|entry| entries[entry].color));
}

#[test]
fn a_caption_wraps_to_the_chart() {
    let mut spec = points(json!({"x": amount("sold")}));
    let plain = chart(spec.clone());
    spec["caption"] = "word ".repeat(30).into();
    let captioned = chart(spec);
    assert_eq!(captioned.scene.width, plain.scene.width);
    assert_eq!(texts(&captioned).iter().filter(|line| line.starts_with("word")).count(), 3);
}

#[test]
fn label_text_in_raw_vega_is_a_label_expression() {
    let legend = json!({"encode": {"labels": {"update": {"text": {"signal": "upper(datum.value)"}}}}});
    assert_eq!(texts(&chart(points(json!({"color": {"field": "kind", "legend": legend}})))), ["JAM", "TEA", "kind"]);
}

#[test]
fn axes_after_the_first_stand_opposite_it() {
    let layer = json!({"mark": "point", "encoding": {"y": amount("sold")}});
    let chart = chart(sales(json!({"layer": [layer, layer, layer], "resolve": {"scale": {"y": "independent"}}})));
    let sides: Vec<_> = chart.axes.iter().map(|axis| axis.side).collect();
    assert_eq!(sides, [Side::Left, Side::Right, Side::Right]);
}

#[test]
fn a_legend_of_size_and_color_has_the_height_of_vegas() {
    let sum = json!({"field": "sold", "aggregate": "sum"});
    let encoding = json!({"x": {"field": "shop"}, "y": {"field": "kind"}, "size": sum, "color": sum});
    assert_eq!(chart(sales(json!({"mark": "square", "encoding": encoding}))).scene.height, 157.0);
}
