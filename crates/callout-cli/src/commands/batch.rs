//! Works through many specs in parallel, with a progress bar and a summary of failures.

use std::panic::{AssertUnwindSafe, catch_unwind};

use callout_threads::STACK_BYTES;
use rayon::prelude::*;

use crate::{
    failure::{Failure, Result},
    messages::{self, counted},
    progress,
};

/// Runs `work` on every item, whatever happens to the others. The logs come out in the items' order.
pub fn run<T: Sync>(
    items: &[T],
    name: impl Fn(&T) -> String + Sync,
    work: impl Fn(&T, &mut String) -> Result + Sync,
) -> Result {
    let bar = progress::bar(items.len());
    let attempt = |item| {
        let mut log = String::new();
        bar.set_message(name(item));
        let result = catch_unwind(AssertUnwindSafe(|| work(item, &mut log)));
        bar.inc(1);
        (log, result.unwrap_or_else(|_| Err(Failure::fault(format!("callout itself failed on {}", name(item))))))
    };
    let outcomes: Vec<_> = match rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build() {
        Ok(pool) => pool.install(|| items.par_iter().with_max_len(1).map(attempt).collect()),
        Err(_) => items.iter().map(attempt).collect(),
    };
    bar.finish_and_clear();

    let mut failed = Vec::new();
    for (item, (log, result)) in items.iter().zip(outcomes) {
        messages::print(&log);
        match result {
            Ok(()) => {}
            Err(usage @ Failure::Usage(_)) => return Err(usage),
            Err(failure) => {
                messages::print(failure.message());
                failed.push(name(item));
            }
        }
    }
    match failed.len() {
        0 => Ok(()),
        count => {
            let total = counted(items.len(), "spec");
            Err(Failure::fault(format!("{count} of {total} failed: {}", failed.join(", "))))
        }
    }
}
