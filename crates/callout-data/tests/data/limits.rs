use std::sync::Arc;

use callout_base::{Cancel, ErrorKind, Job, Limit, Limits, MemoryWorld};
use callout_data::Env;
use serde_json::{Value as Json, json};

use crate::pipeline::{column, env_with, run, transformed};

#[track_caller]
fn assert_refused(spec: Json, limit: Limit, env: &Env) {
    let error = run(spec, &[], env).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.message().contains(&format!("the {} limit", limit.name())),
        "{error}"
    );
}

#[test]
fn a_short_spec_cannot_ask_for_too_much() {
    let calculate = |expr: &str| json!([{"calculate": expr, "as": "x"}]);
    let doubling = |expr: &str| json!(vec![json!({"calculate": expr, "as": "data"}); 200]);
    for (transforms, limit) in [
        (json!([{"bin": {"step": 1e-9}, "field": "data", "as": "b"}]), Limit::Bins),
        (json!([{"density": "data", "steps": 1e9}]), Limit::GeneratedRows),
        (json!([{"quantile": "data", "step": 1e-12}]), Limit::GeneratedRows),
        (json!([{"impute": "data", "key": "data", "keyvals": {"stop": 1e12}}]), Limit::GeneratedRows),
        (calculate(&"(".repeat(100_000)), Limit::ExpressionDepth),
        (calculate(&"-".repeat(100_000)), Limit::ExpressionDepth),
        (calculate(&" ".repeat(2_000_000)), Limit::ExpressionBytes),
        (calculate("test('(a{999}){999}', 'a')"), Limit::RegexBytes),
        (calculate("sequence(1e12)"), Limit::ValueBytes),
        (calculate("pad('', 1e12)"), Limit::ValueBytes),
        (calculate("timeSequence('seconds', 0, 1e15)"), Limit::ValueBytes),
        (doubling("[datum.data]"), Limit::JsonDepth),
        (
            json!(vec![json!({"joinaggregate": [{"op": "argmax", "field": "data", "as": "row"}]}); 200]),
            Limit::JsonDepth,
        ),
    ] {
        assert_refused(json!({"data": {"values": [1, 2]}, "transform": transforms}), limit, &Env::default());
    }
    assert_refused(json!({"data": {"sequence": {"stop": 1e15}}}), Limit::GeneratedRows, &Env::default());
}

#[test]
fn a_caller_can_lower_each_limit() {
    let numbers = json!([{"a": 1, "b": [1, 2]}, {"a": 2, "b": [3, 4]}, {"a": 3, "b": []}]);
    for (values, transform, limit, most) in [
        (json!("a\n1\n2"), json!([]), Limit::Rows, 1),
        (json!([1, 2]), json!([]), Limit::Rows, 1),
        (json!("a,b"), json!([]), Limit::Columns, 1),
        (numbers.clone(), json!([]), Limit::Columns, 1),
        (numbers.clone(), json!([]), Limit::NestedValues, 6),
        (numbers.clone(), json!([{"flatten": ["b"]}]), Limit::GeneratedRows, 3),
        (numbers.clone(), json!([{"fold": ["a", "a"]}]), Limit::GeneratedRows, 5),
        (numbers.clone(), json!([{"impute": "b", "key": "a", "groupby": ["a"]}]), Limit::GeneratedRows, 5),
        (numbers.clone(), json!([{"pivot": "a", "value": "a"}]), Limit::Columns, 2),
        (numbers.clone(), json!([{"pivot": "a", "value": "a", "groupby": ["a"]}]), Limit::GeneratedCells, 8),
        (numbers.clone(), json!(vec![json!({"calculate": "1", "as": "c"}); 3]), Limit::GeneratedCells, 8),
        (numbers.clone(), json!([{"window": [{"op": "values"}]}]), Limit::NestedValues, 11),
        (numbers.clone(), json!([{"filter": "length(pad(datum.a, 100))"}]), Limit::TransformSteps, 100),
        (numbers.clone(), json!(vec![json!({"calculate": "pad(1, 10)", "as": "c"}); 3]), Limit::ComputedBytes, 25),
        (numbers.clone(), json!([{"loess": "a", "on": "a"}]), Limit::TransformSteps, 10),
        (numbers.clone(), json!([{"calculate": "pad(datum.a, 10)", "as": "c"}]), Limit::ComputedBytes, 25),
        (numbers, json!(vec![json!({"calculate": "'' + datum.a + datum.a", "as": "a"}); 20]), Limit::ValueBytes, 1000),
    ] {
        let env = env_with("", "", Limits::default().with(limit, most));
        assert_refused(json!({"data": {"values": values}, "transform": transform}), limit, &env);
    }
}

#[test]
fn long_and_deep_expressions_within_the_limits_run() {
    let chain = (0..5000).map(|index| format!("datum.data == {index}")).collect::<Vec<_>>().join(" || ");
    assert_eq!(column(&transformed(json!([4999, 5000]), json!([{"filter": chain}])), "data"), json!([4999]));
    let nested = format!("{}datum.data{}", "abs(".repeat(198), ")".repeat(198));
    assert_eq!(column(&transformed(json!([-1, 0]), json!([{"filter": nested}])), "data"), json!([-1]));
}

#[test]
fn a_cancelled_job_stops() {
    let cancel = Cancel::default();
    let env = Env::new(Job::new(Arc::new(MemoryWorld::default()), Limits::default(), cancel.clone()));
    cancel.cancel();
    for values in [json!("a\n1"), json!([1])] {
        assert_eq!(run(json!({"data": {"values": values}}), &[], &env).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
