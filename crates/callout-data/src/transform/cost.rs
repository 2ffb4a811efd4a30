//! What transforms take of a render's budget.

use callout_base::{Cost, Limit, Result};

use crate::Env;

/// The work and the passing memory for each row of input. Expressions, groups, sorts and new rows are counted apart.
pub(super) fn of_row(kind: &str) -> Cost {
    match kind {
        "calculate" | "extent" | "filter" => Cost { bytes: 8, steps: 2 },
        "bin" | "sample" => Cost { bytes: 16, steps: 10 },
        "impute" | "loess" => Cost { bytes: 120, steps: 200 },
        "density" | "quantile" | "regression" => Cost { bytes: 40, steps: 80 },
        "timeUnit" => Cost { bytes: 24, steps: 80 },
        "window" => Cost { bytes: 48, steps: 30 },
        _ => Cost { bytes: 32, steps: 15 },
    }
}

/// Refuses a table of this size before it is made.
pub(super) fn admit_rows(rows: usize, columns: usize, env: &Env) -> Result<()> {
    let cells = rows.saturating_mul(columns);
    env.job().limit(Limit::GeneratedRows, rows)?;
    env.job().limit(Limit::GeneratedCells, cells)?;
    env.job().budget().admit(cells.saturating_mul(2 * size_of::<f64>()))
}

/// Refuses a calculation of this many steps, each of which is a few operations.
pub(super) fn admit_steps(steps: usize, env: &Env) -> Result<()> {
    env.job().limit(Limit::TransformSteps, steps)?;
    env.job().budget().spend(steps.saturating_mul(3))
}
