//! Counts what a chain of transforms has made, since each alone may stay within the limits.

use callout_base::{Job, Limit, Result};
use foldhash::HashSet;

use crate::{Table, column::Cells};

const STEPS_PER_CELL: usize = 8;

/// What the transforms on the way to a table have made.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    cells: usize,
    bytes: usize,
}

/// `after` with the tally of `before` and of its own new columns: those that `before` lacks, and `outputs`.
pub(super) fn count(before: &Table, mut after: Table, outputs: &[String], job: &Job) -> Result<Table> {
    job.limit(Limit::Columns, after.names().len())?;
    let mut old: HashSet<&str> = before.names().collect();
    outputs.iter().for_each(|name| _ = old.remove(name.as_str()));
    let mut tally = before.tally;
    for (_, slot) in after.slots().filter(|(name, _)| !old.contains(name)) {
        tally.cells += after.len();
        job.limit(Limit::GeneratedCells, tally.cells)?;
        job.budget().spend(after.len() * STEPS_PER_CELL)?;
        let Some(Cells::Coded { values, .. }) = slot.ready_column().map(|column| &column.0) else { continue };
        // Rows that hold rows can double in size or deepen with every transform, and still take little memory.
        for (bytes, depth) in values.iter().map(|value| value.weight()) {
            tally.bytes += bytes;
            job.limit(Limit::JsonDepth, depth)?;
            job.limit(Limit::ComputedBytes, tally.bytes)?;
        }
    }
    after.tally = tally;
    let after = after.charged(job.budget());
    job.budget().admit(0).map(|()| after)
}
