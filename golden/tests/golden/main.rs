//! The checks that run over the golden specs and the manual.

mod audit;
mod manual;
mod mutations;
mod pictures;
mod stored;

use callout::golden::Case;
use rayon::prelude::*;

/// Runs `check` on every case, and fails with all that it found wrong.
fn for_each_case(check: impl Fn(&Case) -> Result<(), Box<dyn std::error::Error>> + Sync) {
    let suite = callout_golden::suite();
    assert!(!suite.cases().is_empty());
    let fault = |case: &Case| check(case).err().map(|fault| format!("{}: {fault}", case.name()));
    let faults: Vec<String> = suite.cases().par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
