//! `sample`: some rows at random, the same ones every time.

use std::sync::Arc;

use callout_base::{Node, Result};

use super::{Reader, Step};
use crate::{Env, Table, stats::Random};

#[derive(Debug)]
struct Sample(usize);

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Sample(reader.required("sample", Node::count)?)))
}

impl Step for Sample {
    fn apply(&self, table: &Table, _env: &Env) -> Result<Table> {
        let (mut random, mut wanted) = (Random::new(1, 0), self.0);
        // Each row's chance is the share of the remaining rows that is still wanted, which keeps the rows' order.
        let pick = |remaining| {
            let picked = random.below(remaining) < wanted;
            wanted -= usize::from(picked);
            picked
        };
        Ok(table.filter(&(1..=table.len()).rev().map(pick).collect::<Vec<_>>()))
    }

    fn outputs(&self) -> Vec<String> {
        Vec::new()
    }
}
