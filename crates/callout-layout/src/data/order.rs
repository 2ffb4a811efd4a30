//! The order of categories, on a scale or in a facet.

use std::sync::Arc;

use callout_base::{Cost, Diagnostic, Job, Limit, Result};
use callout_data::{Column, Env, Op, Table, Value, sort_as_vega};
use rustc_hash::FxHashMap;

use crate::{
    normalize::{Def, Unit},
    spec::{Aggregate, FieldName, Sort},
};

/// A category is sorted, and has a place in the domain and in the scale.
const CATEGORY: Cost = Cost { bytes: 150, steps: 400 };

#[derive(Clone, Debug)]
pub enum Ordering {
    AsFound,
    Natural {
        descending: bool,
    },
    Listed(Vec<Value>),
    /// By a statistic of each category's rows.
    By {
        field: Option<FieldName>,
        op: Op,
        descending: bool,
    },
}

/// Rows to take categories from, with the values to sort them by.
pub struct Sample {
    pub keys: Arc<Column>,
    pub by: Option<Arc<Column>>,
}

impl Ordering {
    pub const ASCENDING: Self = Self::Natural { descending: false };

    pub fn of(def: &Def, unit: Option<&Unit>, env: &Env) -> Result<Self> {
        // Stacked pieces add up to the length that one sees.
        let by = |field: Option<FieldName>, op: Option<Op>, descending| {
            let is_piece = |name: &FieldName| {
                let (Some(unit), name) = (unit, Some(name.field.name())) else { return true };
                let Some(stack) = &unit.stack else { return true };
                unit.fields().any(|def| {
                    def.field_name() == name
                        && (stack.groups.contains(&def.channel) || stack.pieces.contains(&def.column))
                })
            };
            let op = op.unwrap_or(if field.as_ref().is_none_or(is_piece) { Op::Min } else { Op::Sum });
            Self::By { field, op, descending }
        };
        let natural = |descending| match def.has_bin_labels() {
            true => by(Some(FieldName::literal(&def.column, def.spec.path.clone())), Some(Op::Min), descending),
            false => Self::Natural { descending },
        };
        Ok(match &def.spec.sort {
            None => natural(false),
            Some(Sort::None) => Self::AsFound,
            Some(Sort::Natural { descending }) => natural(*descending),
            Some(Sort::Listed(values)) => {
                Self::Listed(values.iter().map(|value| def.value_of(value, env)).collect::<Result<_>>()?)
            }
            Some(Sort::ByField { field, op, descending }) => by(field.clone(), *op, *descending),
            Some(Sort::ByChannel { channel, descending }) => match unit.and_then(|unit| unit.field(*channel)) {
                Some(other) => {
                    let op = match other.spec.aggregate {
                        Some(Aggregate::Op(op)) => Some(op),
                        _ => None,
                    };
                    by(other.spec.field.clone(), op, *descending)
                }
                None => natural(false),
            },
        })
    }

    pub fn field(&self) -> Option<&FieldName> {
        match self {
            Self::By { field, op, .. } if *op != Op::Count => field.as_ref(),
            _ => None,
        }
    }

    pub fn same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::AsFound, Self::AsFound) => true,
            (Self::Natural { descending: a }, Self::Natural { descending: b }) => a == b,
            (Self::Listed(a), Self::Listed(b)) => a == b,
            (Self::By { op: a, descending: c, .. }, Self::By { op: b, descending: d, .. }) => {
                a == b && c == d && self.field().map(|name| &name.field) == other.field().map(|name| &name.field)
            }
            _ => false,
        }
    }

    /// The distinct keys of `samples`, in this order. More than `limit` allows are refused before they are sorted.
    pub fn apply(&self, samples: &[Sample], limit: Limit, job: &Job) -> Result<Vec<Value>> {
        let mut slots = FxHashMap::default();
        let mut categories: Vec<(Value, Vec<Value>)> = Vec::new();
        let mut rows = 0;
        for sample in samples {
            sample.keys.afford_distinct(job.budget())?;
            if let Self::By { op, .. } = self {
                rows += sample.keys.len();
                job.budget().admit(rows * size_of::<Value>())?;
                job.budget().afford(sample.keys.len(), op.cost_of_row())?;
            }
            let distinct = sample.keys.distinct();
            job.checkpoint()?;
            job.limit(limit, distinct.values.len().max(categories.len()))?;
            let slot_of = |key: Value| {
                *slots.entry(key.clone()).or_insert_with(|| {
                    categories.push((key, Vec::new()));
                    categories.len() - 1
                })
            };
            let slots: Vec<usize> = distinct.values.into_iter().map(slot_of).collect();
            if matches!(self, Self::By { .. }) {
                for (row, code) in distinct.codes.into_iter().enumerate() {
                    categories[slots[code as usize]].1.push(sample.by.as_ref().map_or(Value::Null, |by| by.get(row)));
                }
            }
        }
        job.keep(categories.len(), CATEGORY)?;
        let ranks: FxHashMap<_, _> = match self {
            Self::Listed(listed) => {
                listed.iter().enumerate().rev().map(|(rank, value)| (value.to_text(), rank)).collect()
            }
            _ => FxHashMap::default(),
        };
        let mut keyed: Vec<(Value, Value)> = (categories.into_iter())
            .map(|(key, values)| match self {
                Self::AsFound => (Value::Null, key),
                Self::Natural { .. } if key.as_str() == Some(super::lacking::UNDEFINED) => (Value::Null, key),
                Self::Natural { .. } => (key.clone(), key),
                Self::Listed(listed) => (ranks.get(&key.to_text()).copied().unwrap_or(listed.len()).into(), key),
                Self::By { op, .. } => (op.of(&Column::from_values(values)), key),
            })
            .collect();
        let descending = matches!(self, Self::Natural { descending: true } | Self::By { descending: true, .. });
        sort_as_vega(&mut keyed, |(rank, _)| rank, descending);
        job.limit(limit, keyed.len())?;
        Ok(keyed.into_iter().map(|(_, key)| key).collect())
    }
}

/// The field to sort by, from `table`. If that lacks it, the order is the data's, with a warning.
pub fn sort_column(name: &FieldName, table: &Table, env: &Env) -> Option<Arc<Column>> {
    let warn = |error: Diagnostic| env.job().warn(error.at(&name.path));
    table.require(&name.field).map_err(warn).ok()
}
