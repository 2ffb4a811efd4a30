//! `quantile`: the values below which given shares of a field lie.

use std::sync::Arc;

use callout_base::{Node, Result};

use super::{Reader, Step, admit_rows, series};
use crate::{
    Env, Field, Table,
    source::sequence_length,
    stats::{quantile, sorted_numbers},
};

#[derive(Debug)]
struct Quantile {
    field: Field,
    groupby: Vec<Field>,
    shares: Option<Vec<f64>>,
    step: f64,
    names: [String; 2],
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Quantile {
        field: reader.field("quantile")?,
        groupby: reader.fields("groupby")?,
        shares: reader.optional("probs", |node| node.list(Node::number))?,
        step: reader.optional("step", |node| node.number_above(0.0))?.unwrap_or(0.01),
        names: reader.names(["prob", "value"])?,
    }))
}

impl Step for Quantile {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let count = sequence_length(self.step / 2.0, 1.0 - 1e-14, self.step);
        admit_rows(count, 2, env)?;
        let middles = || (0..count).map(|index| self.step / 2.0 + index as f64 * self.step).collect();
        let shares = self.shares.clone().unwrap_or_else(middles);
        let column = table.require_numbers(&self.field, env)?;
        let numbers = column.numbers();
        series::per_group(table, &self.groupby, (&self.names, false), env, |rows| {
            let sorted = sorted_numbers(&numbers, rows);
            Ok(shares.iter().map(|share| (*share, quantile(&sorted, *share))).collect())
        })
    }

    fn outputs(&self) -> Vec<String> {
        self.names.to_vec()
    }
}
