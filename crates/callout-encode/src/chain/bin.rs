//! Sorts numbers into bins of one round width.

use callout_base::Result;
use callout_data::{BinParams, Column, Env, Value};

use super::{Categorize, Freshness};

/// Vega-Lite's `bin` as a categorizer. A category is a bin's start. The bins are chosen again as the extent grows.
#[derive(Clone, Debug)]
pub struct Bin {
    params: BinParams,
    extent: Option<(f64, f64)>,
    edges: Vec<f64>,
}

impl Bin {
    /// A categorizer that has seen nothing.
    pub fn new(params: BinParams) -> Self {
        Self { params, extent: None, edges: Vec::new() }
    }

    /// The start and the end of the bin that holds `value`. The last bin holds its end too.
    fn bin(&self, value: &Value) -> Option<[f64; 2]> {
        let [first, second, ..] = self.edges[..] else { return None };
        // A number a rounding error below a boundary counts as on it.
        let (x, slack) = (value.number_or_nan(), (second - first) * 1e-9);
        let last = self.edges.len() - 1;
        let index = self.edges[..last].partition_point(|edge| *edge <= x + slack).checked_sub(1)?;
        (x - slack <= self.edges[last]).then(|| [self.edges[index], self.edges[index + 1]])
    }
}

impl Categorize for Bin {
    fn categorize(&self, value: &Value) -> Value {
        self.bin(value).map(|[start, _]| start).into()
    }

    fn categories(&self) -> Vec<Value> {
        self.edges.windows(2).map(|bin| Value::Number(bin[0])).collect()
    }

    fn observe(&mut self, values: &Column, env: &Env) -> Result<Freshness> {
        self.extent = self.extent.into_iter().chain(values.extent()).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        if self.extent.is_none() && self.params.extent.is_none() {
            return Ok(Freshness::Fresh);
        }
        let bins = self.params.bins(self.extent, env.job())?;
        let count = ((bins.stop - bins.start) / bins.step - 1e-9).ceil().max(1.0) as usize;
        // Sums of a step such as 0.1 are off in their last digits, which labels would show.
        let tidy = |edge: f64| format!("{edge:.14e}").parse().unwrap_or(edge);
        let edge = |index| Some(bins.start + bins.step * index as f64).filter(|edge| edge.abs() > bins.step * 1e-9);
        let edges = (0..=count).map(|index| edge(index).map_or(0.0, tidy)).collect();
        Ok(Freshness::stale_if(std::mem::replace(&mut self.edges, edges) != self.edges))
    }

    fn label(&self, category: &Value, format: &dyn Fn(&Value) -> String) -> String {
        match self.bin(category) {
            Some([start, end]) => format!("{} – {}", format(&start.into()), format(&end.into())),
            None => format(category),
        }
    }

    fn boundaries(&self) -> Option<Vec<f64>> {
        (!self.edges.is_empty()).then(|| self.edges.clone())
    }
}
