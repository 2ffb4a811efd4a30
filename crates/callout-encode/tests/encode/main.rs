//! Tests of the crate's public interface.

mod encodable;
mod encoder;
mod guides;
mod property;
mod scales;
mod vega;

use callout_base::Result;
use callout_data::{Column, Env, Table, Value};
use callout_encode::{Guide, GuideKind, GuideRequest, Mapping, ScaleBuilder};
use serde_json::Value as Json;

fn builder(json: &Json) -> Result<ScaleBuilder> {
    ScaleBuilder::from_json(json, &Env::default())
}

fn learning(scale: Json) -> Mapping {
    Mapping::learning(builder(&scale).unwrap(), &Env::default()).unwrap()
}

fn column(values: impl IntoIterator<Item = impl Into<Value>>) -> Column {
    Column::from_values(values.into_iter().map(Into::into))
}

fn table(rows: Json) -> Table {
    Table::from_rows(rows.as_array().unwrap().iter().map(Value::from))
}

fn guide(mapping: &Mapping, kind: GuideKind) -> Guide {
    mapping.guide(&GuideRequest::new(kind), &Env::default()).unwrap()
}

fn labels(guide: &Guide) -> Vec<&str> {
    guide.entries.iter().map(|entry| entry.label.as_str()).collect()
}

fn numbers(guide: &Guide) -> Vec<f64> {
    guide.entries.iter().map(|entry| entry.visual.number().unwrap()).collect()
}
