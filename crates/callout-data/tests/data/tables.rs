use callout_data::{Column, ColumnKind, Field, Table, Value};
use serde_json::json;

use crate::pipeline::{column, rows};

fn table(rows: serde_json::Value) -> Table {
    Table::from_rows(Value::from(rows).as_list().unwrap().iter().cloned())
}

#[test]
fn field_strings_have_dots_brackets_and_escapes() {
    for (text, steps) in [
        ("a", &["a"][..]),
        ("a.b[0]", &["a", "b", "0"]),
        ("a['b.c']", &["a", "b.c"]),
        (r"a\.b", &["a.b"]),
        (r"size \[m\]", &["size [m]"]),
        ("No.", &["No."]),
        ("open[", &["open["]),
    ] {
        assert_eq!(Field::new(text).steps().iter().map(|step| &**step).collect::<Vec<_>>(), steps);
    }
}

#[test]
fn a_field_is_flat_or_nested() {
    let table = table(json!([{"a": {"b": [5]}, "c.d": 1}, {"a": null}]));
    assert_eq!(column(&table, "a.b[0]"), json!([5, null]));
    assert_eq!(column(&table, r"c\.d"), json!([1, null]));
    assert_eq!(column(&table, "c.d"), json!([1, null]));
}

#[test]
fn a_misspelt_field_names_the_table_and_the_nearest_field() {
    let cars = table(json!([{"Horsepower": 1}])).with_label("cars.json");
    let error = cars.require(&"Horsepowr".into()).unwrap_err();
    assert_eq!(error.to_string(), "no field \"Horsepowr\" in cars.json (did you mean \"Horsepower\"?)");
    assert!(Table::default().require(&"any".into()).unwrap().is_empty());
}

#[test]
fn takes_compose() {
    let table = table(json!([{"n": 1, "s": "a"}, {"n": 2, "s": "b"}, {"n": 3, "s": "c"}]));
    let taken = table.take(&[2, 0, 9]).with_column("k", Column::from_iter([7, 8])).take(&[1, 2, 0]);
    let expected = json!([{"n": 1, "s": "a", "k": 8}, {"n": null, "s": null, "k": null}, {"n": 3, "s": "c", "k": 7}]);
    assert_eq!(rows(&taken), expected);
    assert_eq!(column(&(0..50_000).fold(table, |table, _| table.take(&[1, 0])), "n"), json!([1, 2]));
}

#[test]
fn a_column_keeps_null_apart_from_nan() {
    let column = Column::from_iter([Some(2.0), None, Some(f64::NAN), Some(-0.0), Some(0.0), Some(f64::INFINITY)]);
    assert_eq!((column.kind(), column.extent()), (ColumnKind::Number, Some((0.0, 2.0))));
    assert_eq!(column.distinct().codes, [0, 1, 2, 3, 3, 4]);
    assert!(column.get(1).is_null() && !column.get(2).is_null() && !column.get(2).is_valid());
}

#[test]
fn text_is_coerced_to_numbers_as_a_scale_takes_it() {
    let numbers = Column::from_iter([" 1e3 ", "0x10", "", "inf", "-Infinity"]).numbers().into_owned();
    assert_eq!(format!("{numbers:?}"), "[1000.0, 16.0, NaN, NaN, -inf]");
}

#[test]
fn sorting_is_stable_with_nulls_first() {
    let table =
        table(json!([{"a": "b", "n": 1}, {"a": null, "n": -2}, {"a": "B", "n": 1}, {"a": "b", "n": -3}, {"a": 5}]));
    assert_eq!(table.sorted_rows(&[("a".into(), false)]).unwrap(), [1, 4, 2, 0, 3]);
    assert_eq!(table.sorted_rows(&[("n".into(), true), ("a".into(), false)]).unwrap(), [2, 0, 1, 3, 4]);
}

#[test]
fn groups_are_numbered_as_they_first_occur() {
    let table = table(json!([{"a": 2, "b": "x"}, {"a": 1, "b": "x"}, {"a": 2, "b": "y"}, {"a": 2, "b": "x"}]));
    assert_eq!(table.group_by(&["a".into(), "b".into()]).unwrap().rows(), [vec![0, 3], vec![1], vec![2]]);
    assert_eq!(table.group_by(&[]).unwrap().first_rows, [0]);
}
