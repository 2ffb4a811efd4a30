//! `aggregate`: one row for each group.

use std::sync::Arc;

use callout_base::{Limit, Node, Object, Read, Result};

use super::{Reader, Step, admit_steps};
use crate::{Column, Env, Field, Groups, Op, Table, Value, stats::Measure};

/// An operation, its field, and the name of its result.
#[derive(Clone, Debug)]
pub(super) struct Summary {
    pub op: Op,
    /// For the exponential means.
    pub rate: Option<f64>,
    pub field: Option<Field>,
    pub name: String,
}

#[derive(Debug)]
pub(super) struct Aggregate {
    pub summaries: Vec<Summary>,
    pub groupby: Vec<Field>,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Aggregate::read(reader, "aggregate")?))
}

impl Aggregate {
    pub fn read(reader: &Reader, key: &'static str) -> Result<Self> {
        let summary = |node: &Node| node.object(|entry| Summary::read(entry, reader));
        Ok(Self { summaries: reader.required(key, |node| node.list(summary))?, groupby: reader.fields("groupby")? })
    }

    /// The summaries alone, with a row for each group.
    pub fn of_groups(&self, table: &Table, groups: &Groups, env: &Env) -> Result<Table> {
        env.job().limit(Limit::Columns, self.summaries.len())?;
        env.job().limit(Limit::GeneratedCells, groups.len().saturating_mul(self.summaries.len()))?;
        self.summaries.iter().try_fold(Table::with_len(groups.len()).charged(&table.budget), |result, summary| {
            Ok(result.with_column(&summary.name, summary.by_group(table, groups, env)?))
        })
    }
}

/// The `as` of an operation, or else Vega-Lite's name for its result.
pub(super) fn result_name(entry: &Object, op: &str) -> Result<String> {
    Ok(match (entry.optional("as", Node::string)?, entry.optional("field", Field::read)?) {
        (Some(name), _) => name,
        (None, Some(field)) => format!("{op}_{field}"),
        (None, None) => if op == "count" { "__count" } else { op }.to_owned(),
    })
}

/// The operation, and its rate: `{"op": {"exponential": 0.5}}`, or `{"op": "exponential", "param": 0.5}`.
fn read_op(node: &Node, entry: &Object) -> Result<(Op, Option<f64>)> {
    let given = |op: Op| node.child(op.name()).or_else(|| (node.value == op.name()).then(|| entry.get("param"))?);
    let Some((op, rate)) = [Op::Exponential, Op::ExponentialB].into_iter().find_map(|op| Some((op, given(op)?))) else {
        return Ok((Op::read(node)?, None));
    };
    match rate.number()? {
        share @ 0.0..1.0 => Ok((op, Some(share))),
        _ => Err(rate.expected("a rate from 0 up to 1")),
    }
}

impl Summary {
    pub fn read(entry: &Object, reader: &Reader) -> Result<Self> {
        let (op, rate) = entry.required("op", |node| read_op(node, entry))?;
        let field = match op {
            Op::Count | Op::Values => None,
            _ => Some(entry.required("field", |node| reader.input(node))?),
        };
        Ok(Self { op, rate, field, name: result_name(entry, op.name())? })
    }

    /// The column that the operation reads.
    pub fn input(&self, table: &Table, env: &Env) -> Result<Arc<Column>> {
        env.job().budget().afford(table.len(), self.op.cost_of_row())?;
        match &self.field {
            Some(field) if self.op.needs_numbers() => table.require_numbers(field, env),
            Some(field) => table.require(field),
            None => Ok(Arc::new(Column::from_numbers(vec![0.0; table.len()]))),
        }
    }

    /// Puts the rows themselves where the operation gave row numbers.
    pub fn finish(&self, results: Column, table: &Table, env: &Env) -> Result<Column> {
        if !matches!(self.op, Op::ArgMin | Op::ArgMax | Op::Values) {
            return Ok(results);
        }
        let distinct = results.distinct();
        let rows: usize = distinct.values.iter().map(|rows| rows.length().unwrap_or(1)).sum();
        table.admit_objects(rows, env)?;
        let row = |row: &Value| Value::from(row.as_number().map(|row| table.row(row as usize)));
        let objects = distinct
            .values
            .iter()
            .map(|rows| rows.as_list().map_or_else(|| row(rows), |rows| rows.iter().map(row).collect()));
        Ok(Column::from_codes(objects.collect(), distinct.codes))
    }

    fn by_group(&self, table: &Table, groups: &Groups, env: &Env) -> Result<Column> {
        env.job().checkpoint()?;
        admit_steps(self.op.steps_for(groups), env)?;
        self.finish(Measure::new(self.op, &*self.input(table, env)?).with_rate(self.rate).by_group(groups), table, env)
    }
}

impl Step for Aggregate {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let groups = table.group_by(&self.groupby)?;
        Ok(table.select(&self.groupby, &groups.first_rows)?.with_columns_of(&self.of_groups(table, &groups, env)?))
    }

    fn outputs(&self) -> Vec<String> {
        self.summaries.iter().map(|summary| summary.name.clone()).collect()
    }
}

impl Op {
    /// Refuses the memory and the work of [`Op::by_group`].
    #[doc(hidden)]
    pub fn afford(self, groups: &Groups, env: &Env) -> Result<()> {
        env.job().budget().afford(groups.of_row.len(), self.cost_of_row())?;
        env.job().budget().spend(self.steps_for(groups).saturating_mul(3))
    }

    /// Its work beyond a look at each row.
    fn steps_for(self, groups: &Groups) -> usize {
        let mut sizes = vec![0; groups.len()];
        groups.of_row.iter().for_each(|group| sizes[*group as usize] += 1);
        sizes.into_iter().map(|size| Measure::cost(self, size)).sum()
    }
}
