//! `density`: a Gaussian kernel density estimate.

use std::sync::Arc;

use callout_base::{Node, Result};

use super::{Reader, Step, admit_rows, admit_steps, series};
use crate::{
    Column, Env, Field, Op, Table,
    column::NULL,
    stats::{normal, quantile, sample_curve, sorted_numbers},
};

/// Beyond this many bandwidths, a value adds less to a sum than rounding takes.
const REACH: f64 = 9.0;

#[derive(Debug)]
struct Density {
    field: Field,
    groupby: Vec<Field>,
    cumulative: bool,
    counts: bool,
    bandwidth: Option<f64>,
    extent: Option<(f64, f64)>,
    /// Whether all groups are sampled at the same places, so that they can be stacked.
    shared: bool,
    steps: (usize, usize),
    names: [String; 2],
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let resolve = |node: &Node| node.choice("resolution", &[("shared", true), ("independent", false)]);
    let shared = reader.optional("resolve", resolve)?.unwrap_or(true);
    let count = |key| reader.optional(key, Node::count).map(|count| count.filter(|count| *count > 0));
    let (exactly, fewest) = (count("steps")?, count("minsteps")?.unwrap_or(25));
    let most = exactly.or(count("maxsteps")?).unwrap_or(200);
    Ok(Arc::new(Density {
        field: reader.field("density")?,
        groupby: reader.fields("groupby")?,
        cumulative: reader.flag("cumulative")?,
        counts: reader.flag("counts")?,
        bandwidth: reader.optional("bandwidth", Node::number)?.filter(|bandwidth| *bandwidth > 0.0),
        extent: reader.extent()?,
        shared,
        steps: (if shared { most } else { exactly.unwrap_or(fewest) }, most),
        names: reader.names(["value", "density"])?,
    }))
}

/// Scott's rule, with the quartiles' distance as a guard against outliers.
fn estimate_bandwidth(sorted: &[f64], count: usize) -> f64 {
    let deviation = Op::Stdev.of(&Column::from_numbers(sorted.to_vec())).to_number();
    let (lower, upper) = (quantile(sorted, 0.25), quantile(sorted, 0.75));
    let spread =
        [deviation.min((upper - lower) / 1.34), deviation, lower.abs()].into_iter().find(|spread| *spread > 0.0);
    1.06 * spread.unwrap_or(1.0) * libm::pow(count as f64, -0.2)
}

impl Step for Density {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let most_points = self.steps.0.max(self.steps.1);
        admit_rows(most_points, 2, env)?;
        admit_steps(most_points.saturating_mul(table.len()), env)?;
        let column = table.require_numbers(&self.field, env)?;
        let (numbers, shared_extent) = (column.numbers(), column.extent().filter(|_| self.shared));
        let dates = column.kind() == crate::ColumnKind::Date;
        series::per_group(table, &self.groupby, (&self.names, dates), env, |rows| {
            let sorted = sorted_numbers(&numbers, rows);
            let Some((first, last)) = sorted.first().zip(sorted.last()) else { return Ok(Vec::new()) };
            // Vega counts a null as a value of zero here.
            let nulls = rows.iter().filter(|row| numbers[**row as usize].to_bits() == NULL.to_bits()).count();
            let count = sorted.len() + nulls;
            let bandwidth = self.bandwidth.unwrap_or_else(|| estimate_bandwidth(&sorted, count));
            let kernel = |z: f64| if self.cumulative { normal::cumulative(z) } else { normal::density(z) / bandwidth };
            let estimate = |x: f64| {
                let below = sorted.partition_point(|value| *value < x - REACH * bandwidth);
                let near = sorted[below..].iter().take_while(|value| **value <= x + REACH * bandwidth);
                let sum: f64 = near.map(|value| kernel((x - value) / bandwidth)).sum();
                let sum = sum + below as f64 * f64::from(self.cumulative) + nulls as f64 * kernel(x / bandwidth);
                if self.counts { sum } else { sum / count as f64 }
            };
            sample_curve(estimate, self.extent.or(shared_extent).unwrap_or((*first, *last)), self.steps, env.job())
        })
    }

    fn outputs(&self) -> Vec<String> {
        self.names.to_vec()
    }
}
