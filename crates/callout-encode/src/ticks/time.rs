//! Ticks for time scales.

use callout_base::{Job, Limit, Result};
use callout_data::{Interval, TimeStep, Zone};

/// The calendar step that gives about `count` ticks.
pub(crate) fn step(start: f64, stop: f64, count: f64, utc: bool) -> TimeStep {
    let step = TimeStep::for_ticks(start, stop, count, utc);
    let year = Interval::Year.duration();
    match step.interval {
        // Years are counted like any number, so a step that would leave no tick is made finer.
        Interval::Year if step.count > 1 => {
            Interval::Year.every(super::tick_step(start / year, stop / year, count) as u32)
        }
        _ => step,
    }
}

/// The boundaries of `step` from `start` to `stop`, in that direction.
pub(crate) fn ticks(start: f64, stop: f64, step: TimeStep, zone: &Zone, job: &Job) -> Result<Vec<f64>> {
    if stop < start {
        return Ok(ticks(stop, start, step, zone, job)?.into_iter().rev().collect());
    }
    let most = usize::try_from(job.limits().get(Limit::Ticks)).unwrap_or(usize::MAX);
    let times: Vec<_> = step.range(start, stop, zone).take(most.saturating_add(1)).collect();
    let cut_short = times.len() > most;
    job.limit(Limit::Ticks, if cut_short { times.len().max(((stop - start) / step.duration()) as usize) } else { 0 })?;
    Ok(times)
}

/// The rising interval widened to boundaries of `step`.
pub(crate) fn nice(start: f64, stop: f64, step: TimeStep, zone: &Zone) -> [f64; 2] {
    let ends = [step.floor(start, zone), step.ceil(stop, zone)];
    if ends.iter().all(|end| end.is_finite()) { ends } else { [start, stop] }
}
