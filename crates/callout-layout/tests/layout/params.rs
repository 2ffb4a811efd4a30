use callout_data::Env;
use callout_layout::Options;
use serde_json::{Value, json};

use crate::{amount, boxes, chart, sales, try_in};

#[test]
fn variables_reach_filters_and_properties_and_the_caller_wins() {
    let spec = sales(json!({
        "params": [{"name": "thickness", "expr": "least / 5"}, {"name": "least", "value": 35}],
        "transform": [{"filter": "datum.sold > least"}],
        "mark": {"type": "bar", "size": {"expr": "thickness"}},
        "encoding": {"x": {"field": "kind"}, "y": amount("sold")}
    }));
    let widths = |chart| boxes(&chart, 0).iter().map(|sides| sides[2] - sides[0]).collect::<Vec<_>>();
    assert_eq!(widths(chart(spec.clone())), [7.0, 7.0]);
    let mut env = Env::default();
    env.set_variable("least", 50.0);
    assert_eq!(widths(try_in(&env, spec, &Options::default()).unwrap()), [10.0]);
}

fn selected(mut spec: Value, filter: Value) -> usize {
    spec["transform"] = json!([{"filter": filter}]);
    spec["mark"] = "point".into();
    spec["encoding"] = json!({"x": amount("sold")});
    chart(sales(spec)).items(0).len()
}

#[test]
fn selections_start_empty_or_at_their_value() {
    let empty = json!({"params": [{"name": "s", "select": "interval"}]});
    assert_eq!(selected(empty.clone(), json!({"param": "s"})), 4);
    assert_eq!(selected(empty, json!({"param": "s", "empty": false})), 0);
    let interval = json!({"params": [{"name": "s", "select": "interval", "value": {"x": [25, 65]}}]});
    assert_eq!(selected(interval, json!({"param": "s"})), 3);
    let point = json!({"params": [{"name": "s", "select": {"type": "point", "fields": ["shop"]}, "value": "A"}]});
    assert_eq!(selected(point, json!({"param": "s"})), 2);
}

#[test]
fn version_4_selections_mean_what_they_meant() {
    let single = json!({"selection": {"s": {"type": "single", "fields": ["kind"], "init": {"kind": "tea"}}}});
    assert_eq!(selected(single, json!({"selection": "s"})), 2);
    assert_eq!(selected(json!({"selection": {"s": {"type": "multi", "empty": "none"}}}), json!({"selection": "s"})), 0);
}

#[test]
fn a_marks_expressions_see_the_size_that_the_plot_ends_up_with() {
    let spec = sales(json!({"width": 400, "mark": {"type": "point", "x": {"expr": "width - 10"}}}));
    let mut options = Options::default();
    options.width = Some(210.0);
    let chart = try_in(&Env::default(), spec, &options).unwrap();
    assert_eq!(chart.items(0).get(0).anchor.x, 195.0);
}

#[test]
fn an_extent_can_be_a_domain() {
    let x = json!({"field": "sold", "type": "quantitative", "scale": {"domain": {"expr": "all"}}});
    let transform = json!([{"extent": "sold", "param": "all"}, {"filter": "datum.shop == 'A'"}]);
    let chart = chart(sales(json!({"transform": transform, "mark": "point", "encoding": {"x": x}})));
    assert_eq!(chart.axes[0].scale.extent(), Some((10.0, 60.0)));
}
