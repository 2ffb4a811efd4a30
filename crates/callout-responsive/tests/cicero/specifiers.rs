//! What specifiers select, and what is said when they are wrong.

use callout_responsive::Target;
use serde_json::{Value, json};

use crate::{charts::*, support::*};

#[track_caller]
fn left_after(data: Value) -> String {
    let drawn = apply(&bars(), &[remove(json!({"role": "data", "data": data}))]);
    drawn.labels("x").iter().map(|label| &label[..1]).collect()
}

fn warnings(spec: &Value, rules: &[Value]) -> Vec<String> {
    attempt(spec, rules, Target::default()).unwrap().warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn every_operator() {
    let cases = [
        (json!({"price": [10, 80]}), "AB"),
        (json!({"price": {"==": 55}}), "ACD"),
        (json!({"price": {"!=": 55}}), "B"),
        (json!({"price": {"<": 30}}), "ABD"),
        (json!({"price": {"<=": 30}}), "BD"),
        (json!({"price": {">": 55}}), "ABC"),
        (json!({"price": [{">=": 30}, {"<": 80}]}), "CD"),
        (json!({"price": {"or": [{"<": 20}, {">": 60}]}}), "AB"),
        (json!({"price": {"not": {"and": [{">": 20}, {"<": 60}]}}}), "AB"),
        (json!({"item": {"startsWith": "B"}}), "ACD"),
        (json!({"item": {"endsWith": "s"}}), "AD"),
        (json!({"item": {"includes": "m"}}), "AB"),
        (json!({"item": {"regex": "^[AD].*l$"}}), "BCD"),
        (json!({"kind": "read", "price": {">": 20}}), "ACD"),
        (json!({"not": {"kind": "read"}}), "BC"),
    ];
    cases.into_iter().for_each(|(data, left)| assert_eq!(left_after(data.clone()), left, "{data}"));
}

#[test]
fn dates_compare_as_dates_and_a_small_number_is_a_year() {
    let days = ["2019-12-31", "2020-06-01", "2021-01-01"].map(|day| json!({"day": day, "n": 1}));
    let spec =
        json!({"data": {"values": days}, "mark": "point", "encoding": {"x": {"field": "day", "type": "temporal"}}});
    for (test, left) in [(json!({"<": "2020-06-02"}), 1), (json!(2020), 2), (json!({">=": 2020}), 1)] {
        assert_eq!(apply(&spec, &[remove(json!({"role": "data", "data": {"day": test}}))]).items(0).len(), left);
    }
}

#[test]
fn aggregated_marks_are_chosen_by_the_value_they_show_or_by_their_rows() {
    let mut spec = bars();
    spec["encoding"] = json!({"x": {"field": "kind"}, "y": {"field": "price", "aggregate": "sum"}});
    for data in [json!({"price": 110}), json!({"item": "Denim"})] {
        let drawn = apply(&spec, &[rule(json!({"role": "mark", "data": data}), "modify", json!({"color": "red"}))]);
        assert_eq!(drawn.colors(0).iter().filter(|color| **color == RED).count(), 1);
        assert_eq!(apply(&spec, &[remove(json!({"role": "mark", "data": data}))]).labels("x"), ["read"]);
    }
}

#[test]
fn data_is_removed_before_a_transform_that_drops_its_field() {
    let total = json!([{"aggregate": [{"op": "sum", "field": "price", "as": "total"}], "groupby": ["kind"]}]);
    let spec = with(
        bars(),
        json!({"transform": total, "mark": "text", "encoding": {"y": {"field": "kind"}, "text": {"field": "total"}}}),
    );
    assert!(apply(&spec, &[remove(json!({"role": "data", "data": {"item": "Denim"}}))]).find("30").is_some());
}

#[test]
fn removing_a_facets_value_removes_its_cell() {
    assert_eq!(
        apply(&budget(), &[remove(json!({"role": "data", "field": "plan", "values": ["Old"]}))]).chart.views.len(),
        1
    );
}

#[test]
fn indices_count_values_marks_and_layers() {
    let labels =
        |keys: Value| apply(&bars(), &[remove(with(json!({"role": "vAxis.label"}), keys))]).labels("y").join(" ");
    assert_eq!(labels(json!({"index": "first"})), "20 40 80");
    assert_eq!(labels(json!({"index": "last"})), "0 20 40");
    assert_eq!(labels(json!({"index": "even"})), "20 80");
    assert_eq!(labels(json!({"values": "odd"})), "0 40");
    assert_eq!(
        apply(&bars(), &[remove(json!({"role": "mark", "index": 1}))]).labels("x"),
        ["Apparel", "Comics", "Denim"]
    );
    assert_eq!(apply(&labelled(), &[remove(json!({"role": "layer", "index": "last"}))]).kinds(), ["bar"]);
}

#[test]
fn layers_by_operation_and_interaction() {
    let mut spec = labelled();
    spec["layer"][1] = json!({"mark": "rule", "encoding": {"x": null, "y": {"aggregate": "mean", "field": "price"}}});
    spec["layer"][0]["params"] = json!([{"name": "pick", "select": "point"}]);
    assert_eq!(apply(&spec, &[remove(json!({"role": "layer", "operation": "aggregate"}))]).kinds(), ["bar"]);
    assert_eq!(apply(&spec, &[remove(json!({"role": "layer", "interaction": "select"}))]).kinds(), ["rule"]);
}

#[test]
fn some_instances_of_one_annotation() {
    let spec = noted(json!([{"target": {"type": "data-expr", "expr": "true"}, "text": {"field": "kind"}}]));
    assert_eq!(apply(&spec, &[remove(json!({"role": "mark.label", "data": {"price": {"<": 60}}}))]).notes(), ["wear"]);
    assert_eq!(apply(&spec, &[remove(json!({"role": "mark.label", "text": "wear"}))]).notes(), ["read", "read"]);
}

#[test]
fn a_specifier_that_matches_nothing_is_a_warning_that_names_the_rule() {
    let nothing = [
        json!({"role": "legend"}),
        json!({"role": "mark", "mark": "line"}),
        json!({"role": "data", "data": {"price": 1}}),
        json!({"role": "axis.label", "values": [33]}),
        json!({"role": "title"}),
    ];
    for specifier in nothing {
        let expected = format!("rule 1 (remove {specifier}) matches nothing, at /transformations/1/specifier");
        assert_eq!(warnings(&bars(), &[transpose(), remove(specifier)]), [expected]);
    }
    assert!(
        warnings(&bars(), &[remove(json!({"role": "data", "data": {"pricee": 1}}))])[0]
            .ends_with("(did you mean \"price\"?)")
    );
}

#[test]
fn an_unknown_key_is_a_warning_with_the_nearest_name() {
    let expected = "unknown property \"fontSise\", at /transformations/0/option/fontSise (did you mean \"fontSize\"?)";
    assert_eq!(warnings(&bars(), &[rule(json!({"role": "axis.label"}), "modify", json!({"fontSise": 9}))]), [expected]);
}

#[test]
fn faults_in_a_rule_are_errors_with_their_place() {
    let mark = || json!({"role": "mark"});
    let cases = [
        (
            json!({"specifier": {"role": "title"}, "action": "transpose"}),
            "/action",
            "makes no sense for the role \"title\"",
        ),
        (remove(json!({"role": "axis.lable"})), "/specifier/role", "unknown role"),
        (json!({"specifier": mark(), "action": "modify"}), "", "needs an \"option\""),
        (
            remove(json!({"role": "data", "data": {"price": {"near": 1}}})),
            "/specifier/data/price/near",
            "unknown operator",
        ),
        (
            remove(json!({"role": "data", "data": {"item": {"regex": "("}}})),
            "/specifier/data/item/regex",
            "regular expression",
        ),
        (rule(mark(), "modify", json!({"color": "blurple"})), "/option/color", "a CSS color"),
        (rule(mark(), "modify", json!({"color": {"by": 1}})), "/option/color", "need a number"),
        (rule(mark(), "reposition", json!({"color": "red"})), "/option/color", "not one"),
        (rule(mark(), "modify", json!({"role": "legend"})), "/option/role", "no part of \"mark\""),
        (rule(mark(), "swap", json!(["x"])), "/option", "exactly two"),
        (rule(mark(), "replace", json!({"to": {"role": "title"}})), "/option/to", "cannot be replaced"),
        (rule(json!({"role": "view"}), "modify", json!({"width": -5})), "/option/width", "1 px or more"),
        (rule(json!({"role": "layout"}), "modify", json!({"columns": 2})), "/option/columns", "needs a facet"),
        (remove(json!({"role": "view"})), "", "leave no chart"),
    ];
    for (rule, place, cause) in cases {
        let error = error(&bars(), rule);
        assert_eq!(error.path().unwrap().to_string(), format!("/transformations/0{place}"));
        assert!(error.message().contains(cause), "{error}");
    }
}
