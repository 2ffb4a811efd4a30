//! Runs a spec's data and transforms, as the layout does.

use std::sync::Arc;

use callout_base::{Cancel, Document, Job, Limits, MemoryWorld, Result};
use callout_data::{Env, Field, Parse, Source, Table, Transform, Value};
use serde_json::{Value as Json, json};

pub fn env_with(name: &str, file: impl Into<Vec<u8>>, limits: Limits) -> Env {
    Env::new(Job::new(Arc::new(MemoryWorld::default().with_file(name, file)), limits, Cancel::default()))
}

pub fn run(spec: impl ToString, hints: &[(&str, Parse)], env: &Env) -> Result<Table> {
    let (job, mut env) = (env.job(), env.clone());
    let document = Document::parse(spec.to_string().into(), job)?;
    env.add_named_data(&document);
    let root = document.node(job);
    let transforms = root.child("transform").map(|list| list.list(|node| Transform::parse(node, &document)));
    let transforms = transforms.transpose()?.unwrap_or_default();
    let mut all_hints = transforms.first().map(Transform::hints).unwrap_or_default();
    all_hints.extend(hints.iter().map(|(field, parse)| (Field::new(field), parse.clone())));
    let table = Source::parse(&root.child("data").unwrap(), &document)?.load(&env, &all_hints)?;
    transforms.iter().try_fold(table, |table, transform| transform.apply(&table, &mut env))
}

/// `values` after `transforms`, which must give no warning.
pub fn transformed(values: Json, transforms: Json) -> Table {
    let env = Env::default();
    let table = run(json!({"data": {"values": values}, "transform": transforms}), &[], &env).unwrap();
    assert_eq!(warnings(&env), [""; 0]);
    table
}

pub fn rows(table: &Table) -> Json {
    (0..table.len()).map(|row| table.row(row).to_json()).collect()
}

pub fn column(table: &Table, field: &str) -> Json {
    table.require(&Field::new(field)).unwrap().iter().collect::<Value>().to_json()
}

pub fn warnings(env: &Env) -> Vec<String> {
    env.job().warnings().iter().map(|warning| warning.message().to_owned()).collect()
}

#[track_caller]
pub fn assert_near(table: &Table, field: &str, expected: &[f64]) {
    let found = table.require(&Field::new(field)).unwrap().numbers().into_owned();
    let near = found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(near, "{field} is {found:?}, not {expected:?}");
}

/// The same cases on every run.
pub fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
