//! An expression, parsed and run over a table with every kind of value.
#![no_main]

use callout_data::{Column, Expr, Table, Value};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut env = callout_fuzz::env(b"");
    let Ok(expr) = Expr::new(text, env.job()) else { return };
    let mixed =
        [Value::from(vec![Value::from(1), "é".into()]), Value::object([("k", true.into())]), Value::Date(-8.64e15)];
    let table = Table::from_columns([
        ("n", Column::from_iter([Some(-1.5), None, Some(f64::MAX)])),
        ("s", Column::from_iter(["", "2024-03-04", "a😀b"])),
        ("m", Column::from_values(mixed)),
    ]);
    env.set_dataset("t", table.clone());
    env.set_variable("v", 1e18);
    if let Ok(column) = expr.evaluate(&table, &env) {
        let truths: Vec<bool> = column.iter().map(|value| value.is_truthy()).collect();
        assert_eq!(truths.len(), table.len());
    }
});
