use callout_data::Env;
use serde_json::{Value as Json, json};

use crate::pipeline::{column, rows, run, transformed};

fn sales() -> Json {
    json!([
        {"g": "b", "k": 2, "v": 4},
        {"g": "a", "k": 1, "v": -1},
        {"g": "b", "k": 1, "v": null},
        {"g": "b", "k": 2, "v": 2},
        {"g": "b", "k": 3, "v": 6},
    ])
}

fn result(transform: Json, field: &str) -> Json {
    column(&transformed(sales(), json!([transform])), field)
}

#[test]
fn aggregates_pass_over_nulls_and_keep_the_order_of_groups() {
    for (op, expected) in [
        ("count", json!([4, 1])),
        ("valid", json!([3, 1])),
        ("missing", json!([1, 0])),
        ("distinct", json!([4, 1])),
        ("sum", json!([12, -1])),
        ("product", json!([48, -1])),
        ("mean", json!([4, -1])),
        ("variance", json!([4, null])),
        ("stdev", json!([2, null])),
        ("q1", json!([3, -1])),
        ("median", json!([4, -1])),
        ("min", json!([2, -1])),
        ("argmax", json!([sales()[4], sales()[1]])),
    ] {
        let aggregate = json!({"aggregate": [{"op": op, "field": "v"}], "groupby": ["g"]});
        assert_eq!(result(aggregate, &format!("{op}_v")), expected, "{op}");
    }
    assert_eq!(result(json!({"aggregate": [{"op": "count"}]}), "__count"), json!([5]));
    assert_eq!(
        result(json!({"joinaggregate": [{"op": "max", "field": "v"}], "groupby": ["k"]}), "max_v"),
        json!([4, -1, -1, 4, 6])
    );
}

#[test]
fn numbers_in_a_text_column_have_their_extremes_by_size() {
    let table = transformed(json!("n\n9\n10"), json!([{"aggregate": [{"op": "max", "field": "n"}]}]));
    assert_eq!(rows(&table), json!([{"max_n": "10"}]));
}

#[test]
fn windows_rank_and_accumulate_with_peers() {
    for (op, expected) in [
        ("row_number", json!([2, 1, 1, 3, 4])),
        ("rank", json!([2, 1, 1, 2, 4])),
        ("dense_rank", json!([2, 1, 1, 2, 3])),
        ("cume_dist", json!([0.75, 1, 0.25, 0.75, 1])),
        ("lead", json!([2, null, 4, 6, null])),
        ("last_value", json!([2, -1, null, 2, 6])),
        ("sum", json!([6, -1, null, 6, 12])),
    ] {
        let window =
            json!({"window": [{"op": op, "field": "v", "as": "r"}], "groupby": ["g"], "sort": [{"field": "k"}]});
        assert_eq!(result(window, "r"), expected, "{op}");
    }
}

#[test]
fn a_frame_slides() {
    for (op, expected) in [
        ("mean", json!([1.5, 1.5, 0.5, 4, 4])),
        ("median", json!([1.5, 1.5, 0.5, 4, 4])),
        ("max", json!([4, 4, 2, 6, 6])),
        ("product", json!([-4, -4, -2, 12, 12])),
        ("distinct", json!([2, 3, 3, 3, 2])),
    ] {
        assert_eq!(
            result(json!({"window": [{"op": op, "field": "v", "as": "r"}], "frame": [-1, 1]}), "r"),
            expected,
            "{op}"
        );
    }
}

#[test]
fn stacks_start_at_zero_or_are_centered_or_scaled() {
    let ends = |offset| {
        result(json!({"stack": "v", "groupby": ["k"], "sort": [{"field": "v"}], "offset": offset, "as": "s"}), "s_end")
    };
    assert_eq!(ends("zero"), json!([6, -1, 0, 2, 6]));
    assert_eq!(ends("center"), json!([6, 3.5, 2.5, 2, 6]));
    assert_eq!(ends("normalize"), json!([1, 1, 0, 1.0 / 3.0, 1]));
}

#[test]
fn impute_appends_the_missing_keys() {
    let table =
        transformed(sales(), json!([{"impute": "v", "key": "k", "groupby": ["g"], "value": 9, "keyvals": [0]}]));
    let added = json!([{"g": "b", "k": 0, "v": 9}, {"g": "a", "k": 0, "v": 9}, {"g": "a", "k": 2, "v": 9}, {"g": "a", "k": 3, "v": 9}]);
    assert_eq!((table.len(), rows(&table.take(&[5, 6, 7, 8]))), (9, added));
    assert_eq!(
        result(json!({"impute": "v", "key": "k", "groupby": ["g"], "method": "mean"}), "v"),
        json!([4, -1, 4, 2, 6, -1, -1])
    );
}

#[test]
fn tables_are_folded_pivoted_and_flattened() {
    let pivoted = transformed(sales(), json!([{"pivot": "k", "value": "v", "groupby": ["g"], "limit": 2}]));
    assert_eq!(rows(&pivoted), json!([{"g": "b", "1": null, "2": 6}, {"g": "a", "1": -1, "2": null}]));
    let folded = transformed(json!([{"a": 1, "b": "x"}, {"a": 2}]), json!([{"fold": ["a", "b"]}]));
    assert_eq!(
        (column(&folded, "key"), column(&folded, "value")),
        (json!(["a", "b", "a", "b"]), json!([1, "x", 2, null]))
    );
    let flat = transformed(json!([{"a": [1, 2], "b": [3]}, {"a": []}]), json!([{"flatten": ["a", "b"]}]));
    assert_eq!(rows(&flat), json!([{"a": 1, "b": 3}, {"a": 2, "b": null}]));
}

#[test]
fn lookup_matches_keys_that_read_the_same() {
    let data = json!({"values": "id,name\n1,one\n2,old\n2,two"});
    let fields = json!({"lookup": "k", "from": {"data": data, "key": "id", "fields": ["name"]}, "default": "?"});
    assert_eq!(result(fields, "name"), json!(["two", "one", "one", "two", "?"]));
    let whole = json!({"lookup": "k", "from": {"data": data, "key": "id"}, "as": "row"});
    assert_eq!(result(whole, "row.name"), json!(["two", "one", "one", "two", null]));
}

#[test]
fn bin_and_time_unit_write_a_start_and_an_end() {
    assert_eq!(result(json!({"bin": {"step": 5}, "field": "v", "as": "b"}), "b_end"), json!([5, 0, null, 5, 10]));
    let table = transformed(json!("t\n1970-01-20"), json!([{"timeUnit": "yearmonth", "field": "t", "as": "m"}]));
    assert_eq!((column(&table, "m"), column(&table, "m_end")), (json!([0]), json!([31 * 86_400_000_i64])));
}

#[test]
fn extent_sets_a_variable() {
    let table = transformed(sales(), json!([{"extent": "v", "param": "e"}, {"filter": "datum.v == e[1]"}]));
    assert_eq!(column(&table, "k"), json!([3]));
}

#[test]
fn a_sample_is_the_same_every_time_and_in_order() {
    let sample = || {
        transformed(json!((0..100).collect::<Vec<_>>()), json!([{"sample": 10}]))
            .named("data")
            .unwrap()
            .numbers()
            .into_owned()
    };
    assert!(sample().len() == 10 && sample().is_sorted() && sample()[9] > 50.0 && sample() == sample());
}

#[test]
fn errors_have_the_path_of_the_fault() {
    for (transform, message) in [
        (json!({"filtre": "1"}), "unknown transform, at /transform/0 (did you mean \"filter\"?)"),
        (json!({"calculate": "1"}), "\"as\" is missing, at /transform/0"),
        (
            json!({"calculate": "v", "as": "a"}),
            "unknown variable \"v\", at /transform/0/calculate (the field is datum.v)",
        ),
        (
            json!({"fold": ["v", "vv"]}),
            "no field \"vv\" in the inline data, at /transform/0/fold/1 (did you mean \"v\"?)",
        ),
        (
            json!({"window": [{"op": "rnak"}]}),
            "unknown window operation \"rnak\", at /transform/0/window/0/op (did you mean \"rank\"?)",
        ),
        (
            json!({"filter": {"field": "K", "lt": 1}}),
            "no field \"K\" in the inline data, at /transform/0/filter/field (did you mean \"k\"?)",
        ),
    ] {
        let spec = json!({"data": {"values": sales()}, "transform": [transform]});
        assert_eq!(run(spec, &[], &Env::default()).unwrap_err().to_string(), message);
    }
}

#[test]
fn every_transform_takes_no_rows_and_rows_of_nulls() {
    let transforms = json!([
        {"aggregate": [{"op": "ci0", "field": "a"}]}, {"joinaggregate": [{"op": "argmin", "field": "a"}]},
        {"bin": true, "field": "a", "as": "b"}, {"timeUnit": {"maxbins": 5}, "field": "a", "as": "b"},
        {"density": "a"}, {"quantile": "a"}, {"loess": "a", "on": "a"}, {"regression": "a", "on": "a"},
        {"extent": "a", "param": "e"}, {"flatten": ["a"]}, {"fold": ["a"]}, {"pivot": "a", "value": "a"},
        {"impute": "a", "key": "a", "method": "mean"}, {"stack": "a", "as": "b"}, {"sample": 1},
        {"window": [{"op": "median", "field": "a"}]}, {"lookup": "a", "from": {"data": {"values": []}, "key": "a"}, "as": "b"},
    ]);
    for transform in transforms.as_array().unwrap() {
        let length = |values| {
            run(json!({"data": {"values": values}, "transform": [transform]}), &[], &Env::default()).unwrap().len()
        };
        assert!(length(json!([])) == 0 && length(json!([{"a": null}])) <= 100, "{transform}");
    }
}
