//! `impute`: a row for each key that a group lacks.

use std::sync::Arc;

use callout_base::{Node, Object, Read, Result};

use super::{
    Reader, Step, admit_rows,
    aggregate::Summary,
    window::{Frame, Window},
};
use crate::{Column, ColumnKind, Env, Field, Op, Parse, Table, Value, column::Dictionary, source::sequence_length};

/// Adds a row for each key that a group lacks. The new rows come after the old, group by group.
#[derive(Clone, Debug, PartialEq)]
pub struct Impute {
    /// The field whose value is made up.
    pub field: Field,
    /// The field of which each group must have every value.
    pub key: Field,
    /// The fields that tell one group from another.
    pub groupby: Vec<Field>,
    keys: Keys,
    /// A statistic of the rows around, which also replaces nulls; or else `value`.
    method: Option<(Op, Frame)>,
    value: Value,
}

/// Keys that every group must have, besides those in the data.
#[derive(Clone, Debug, PartialEq)]
enum Keys {
    Listed(Vec<Value>),
    Sequence { start: f64, stop: f64, step: f64 },
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let (field, key, groupby) = (reader.field("impute")?, reader.field("key")?, reader.fields("groupby")?);
    Ok(Arc::new(Impute { field, key, groupby, ..Impute::read_params(reader)? }))
}

impl Keys {
    /// The keys, in the type of the column that they join.
    fn values(&self, kind: ColumnKind, env: &Env) -> Result<Vec<Value>> {
        let typed = |key: Value| match kind {
            ColumnKind::Date => Value::Date(key.to_time(env.zone())),
            ColumnKind::Text if !key.is_null() => key.to_text().into(),
            _ => key,
        };
        match *self {
            Self::Listed(ref keys) => Ok(keys.iter().cloned().map(typed).collect()),
            Self::Sequence { start, stop, step } => {
                let length = sequence_length(start, stop, step);
                admit_rows(length, 1, env)?;
                Ok((0..length).map(|index| typed((start + index as f64 * step).into())).collect())
            }
        }
    }
}

impl Read for Keys {
    fn read(node: &Node) -> Result<Self> {
        if node.value.is_array() {
            return node.list(|key| Ok(key.value.into())).map(Self::Listed);
        }
        node.object(|object| {
            let (start, stop) =
                (object.optional("start", Node::number)?.unwrap_or(0.0), object.required("stop", Node::number)?);
            Ok(Self::Sequence {
                start,
                stop,
                step: object.optional("step", Node::number)?.unwrap_or(1f64.copysign(stop - start)),
            })
        })
    }
}

impl Impute {
    /// Fills in `value`.
    pub fn with_value(field: Field, key: Field, groupby: Vec<Field>, value: Value) -> Self {
        Self { field, key, groupby, keys: Keys::Listed(Vec::new()), method: None, value }
    }

    fn read_params(object: &Object) -> Result<Self> {
        let methods = [
            ("value", None),
            ("mean", Some(Op::Mean)),
            ("median", Some(Op::Median)),
            ("max", Some(Op::Max)),
            ("min", Some(Op::Min)),
        ];
        let op = object.optional("method", |node| node.choice("impute method", &methods))?.flatten();
        let frame = object.optional("frame", Frame::read)?.unwrap_or(Frame::ALL);
        let value = object.get("value").map_or(Value::Number(0.0), |node| node.value.into());
        let plain = Self::with_value(Field::literal(""), Field::literal(""), Vec::new(), value);
        Ok(Self {
            keys: object.optional("keyvals", Keys::read)?.unwrap_or(plain.keys),
            method: op.map(|op| (op, frame)),
            ..plain
        })
    }

    /// `table` with the new rows after its own.
    pub fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let (keys, groups) = (table.require(&self.key)?, table.group_by(&self.groupby)?);
        keys.afford_distinct(env.job().budget())?;
        let mut all_keys = Dictionary::default();
        self.keys.values(keys.kind(), env)?.into_iter().for_each(|key| _ = all_keys.code(key));
        let mut codes = keys.map_to_vec(|key| all_keys.code(key.clone()));
        let key_count = all_keys.values.len();
        admit_rows(groups.len().saturating_mul(key_count).saturating_sub(table.len()), self.groupby.len() + 2, env)?;
        table.afford_taking(groups.len() * key_count, 1)?;
        env.job().budget().spend(groups.len() * key_count * 50)?;
        let mut group_rows: Vec<u32> = (0..table.len() as u32).collect();
        for rows in groups.rows() {
            let mut present = vec![false; key_count];
            rows.iter().for_each(|row| present[codes[*row as usize] as usize] = true);
            codes.extend((0..).zip(present).filter_map(|(code, present)| (!present).then_some(code)));
            group_rows.resize(codes.len(), rows[0]);
        }
        let filler = if self.method.is_some() { Value::Null } else { self.value.clone() };
        let table = match self.method.is_some() || filler.as_number().is_some() && self.holds_numbers(table)? {
            true => &table.parse(&self.field, &Parse::Number, env)?,
            false => table,
        };
        let old = table.require(&self.field)?;
        let values: Column = old.iter().chain(std::iter::repeat(filler)).take(codes.len()).collect();
        let result = table
            .take(&(0..codes.len() as u32).collect::<Vec<_>>())
            .with_columns_of(&table.select(&self.groupby, &group_rows)?)
            .with_column(self.key.name(), Column::from_codes(all_keys.values, codes))
            .with_column(self.field.name(), values);
        self.method.map_or(Ok(result.clone()), |(op, frame)| self.fill_from_window(&result, op, frame, env))
    }

    /// Whether the field's text, if it has any, is numbers as a table file has them.
    fn holds_numbers(&self, table: &Table) -> Result<bool> {
        Ok(table.require(&self.field)?.numbers().iter().any(|number| !number.is_nan()))
    }

    fn fill_from_window(&self, table: &Table, op: Op, frame: Frame, env: &Env) -> Result<Table> {
        let summary = Summary { op, rate: None, field: Some(self.field.clone()), name: self.field.to_string() };
        let statistics = Window::of(summary, frame, self.groupby.clone()).apply(table, env)?.require(&self.field)?;
        let own = table.require(&self.field)?;
        let filled =
            own.iter().zip(statistics.iter()).map(|(own, statistic)| if own.is_null() { statistic } else { own });
        Ok(table.with_column(self.field.name(), filled.collect::<Column>()))
    }
}

impl Read for Impute {
    /// Reads an encoding's `impute`. The caller sets `field`, `key` and `groupby`.
    fn read(node: &Node) -> Result<Self> {
        node.object(Self::read_params)
    }
}

impl Step for Impute {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        self.apply(table, env)
    }

    fn outputs(&self) -> Vec<String> {
        Vec::new()
    }
}
