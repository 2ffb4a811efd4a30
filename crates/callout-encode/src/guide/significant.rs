//! The significant values of a scale: its ticks, categories or classes.

use callout_base::{Diagnostic, Limit, Result};
use callout_data::{Env, Value};

use super::TickCount;
use crate::{
    Scale, ScaleKind,
    ticks::{self, tick_step},
};

/// `wanted`, raised so that every bin shows, and lowered so that ticks are `min_step` apart.
pub(super) fn tick_count(ruler: &Scale, wanted: TickCount, min_step: Option<f64>) -> Result<TickCount> {
    let kind = ruler.kind();
    let TickCount::About(count) = wanted else {
        let misuse = || Diagnostic::spec(format!("a {} scale takes no time interval as its tick count", kind.name()));
        return if kind.is_temporal() { Ok(wanted) } else { Err(misuse()) };
    };
    let mut count = ruler.bins().map_or(count, |bins| count.max(bins.len() as f64));
    if let (Some(min_step), Some((start, stop))) = (min_step, ruler.extent()) {
        let steps = Some((stop - start).abs() / min_step).filter(|steps| *steps != 0.0 && !steps.is_nan());
        count = count.min(steps.unwrap_or(1.0).floor() + 1.0);
        if ruler.bins().is_none() && kind != ScaleKind::Log && !kind.is_temporal() {
            // A count is only a wish, and its round step can still be too short. Far past the limit, none will do.
            while count > 1.0 && count < 1e6 && tick_step(start, stop, count) < min_step {
                count -= 1.0;
            }
        }
    }
    Ok(TickCount::About(count))
}

/// The ticks of a scale that has them, and the domain of any other.
pub(super) fn values(ruler: &Scale, count: TickCount, env: &Env) -> Result<Vec<Value>> {
    let (kind, job) = (ruler.kind(), env.job());
    let Some((start, stop)) = ruler.extent().filter(|_| kind.is_continuous()) else {
        job.limit(Limit::Ticks, ruler.domain().len())?;
        return Ok(ruler.domain().to_vec());
    };
    let utc = kind == ScaleKind::Utc;
    let calendar = |step| ticks::time::ticks(start, stop, step, env.zone().or_utc(utc), job);
    let numbers = match count {
        TickCount::Every(step) => calendar(step)?,
        TickCount::About(..=0.0) => Vec::new(),
        TickCount::About(count) if kind.is_temporal() => calendar(ticks::time::step(start, stop, count, utc))?,
        TickCount::About(count) if kind == ScaleKind::Log => ticks::log::ticks(start, stop, count, ruler.base(), job)?,
        TickCount::About(count) => ticks::ticks(start, stop, count, job)?,
    };
    Ok(numbers.into_iter().map(|number| ruler.input(number)).collect())
}

/// Where each class begins, and then where the last one ends; `None` if the scale has no classes.
pub(super) fn class_edges(ruler: &Scale) -> Option<Vec<f64>> {
    let open = |cuts: &[f64]| [&[f64::NEG_INFINITY], cuts, &[f64::INFINITY]].concat();
    ruler.bins().map(<[f64]>::to_vec).or_else(|| ruler.cuts().map(open))
}

/// `values` with every other one dropped until no more than `count` are left, but never fewer than the two ends.
pub(super) fn thinned(mut values: Vec<Value>, count: f64) -> Vec<Value> {
    let ends = match &values[..] {
        [first, .., last] if count > 0.0 => vec![first.clone(), last.clone()],
        _ => return values,
    };
    while values.len() as f64 > count && values.len() >= 3 {
        values = values.into_iter().step_by(2).collect();
    }
    if values.len() < 3 { ends } else { values }
}
