//! Round values in an interval, as d3 chooses them.

pub(crate) mod log;
pub(crate) mod time;

use callout_base::{Job, Limit, Result};
use callout_data::{round, round_factor};

/// 10 to a whole power, correctly rounded.
fn power_of_ten(exponent: f64) -> f64 {
    format!("1e{exponent}").parse().unwrap_or(f64::NAN)
}

/// A step of 1, 2 or 5 times a power of ten. One below 1 is kept as its reciprocal, which is exact.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Times(f64),
    Over(f64),
}

impl Step {
    /// The step that cuts `start..=stop` into the number of parts nearest to `count`, by ratio.
    fn dividing(start: f64, stop: f64, count: f64) -> Option<Self> {
        let exact = Some((stop - start) / count).filter(|step| step.is_finite() && *step > 0.0)?;
        let exponent = libm::log10(exact).floor();
        let factor = round_factor(exact / power_of_ten(exponent));
        let magnitude = power_of_ten(exponent.abs());
        let step = if exponent < 0.0 { Self::Over(magnitude / factor) } else { Self::Times(magnitude * factor) };
        step.multiple(1.0).is_normal().then_some(step)
    }

    /// As [`Step::dividing`], but finer if a count near 1 would leave no tick in the interval.
    fn for_ticks(start: f64, stop: f64, count: f64) -> Option<Self> {
        let step = Self::dividing(start, stop, count)?;
        let (first, last) = step.indices(start, stop);
        if last < first && (0.5..2.0).contains(&count) { Self::for_ticks(start, stop, count * 2.0) } else { Some(step) }
    }

    fn multiple(self, index: f64) -> f64 {
        // Adding zero turns -0 into 0.
        0.0 + match self {
            Self::Times(step) => index * step,
            Self::Over(parts) => index / parts,
        }
    }

    fn steps_in(self, x: f64) -> f64 {
        match self {
            Self::Times(step) => x / step,
            Self::Over(parts) => x * parts,
        }
    }

    /// The first and the last multiple within `start..=stop`.
    fn indices(self, start: f64, stop: f64) -> (f64, f64) {
        let (first, last) = (round(self.steps_in(start)), round(self.steps_in(stop)));
        (first + f64::from(self.multiple(first) < start), last - f64::from(self.multiple(last) > stop))
    }
}

/// About `count` round values from `start` to `stop`, in that direction.
pub(crate) fn ticks(start: f64, stop: f64, count: f64, job: &Job) -> Result<Vec<f64>> {
    if stop < start {
        return Ok(ticks(stop, start, count, job)?.into_iter().rev().collect());
    }
    let Some(step) = Step::for_ticks(start, stop, count) else {
        return Ok(if start == stop && count > 0.0 { vec![start] } else { Vec::new() });
    };
    let (first, last) = step.indices(start, stop);
    let len = (last - first + 1.0) as usize;
    job.limit(Limit::Ticks, len)?;
    Ok((0..len).map(|index| step.multiple(first + index as f64)).collect())
}

/// The distance between those [`ticks`], or NaN if there is none.
pub(crate) fn tick_step(start: f64, stop: f64, count: f64) -> f64 {
    let (low, high) = if stop < start { (stop, start) } else { (start, stop) };
    Step::for_ticks(low, high, count).map_or(f64::NAN, |step| step.multiple(1.0))
}

/// The rising interval `start..=stop`, widened until both ends are among about `count` ticks.
pub(crate) fn nice(start: f64, stop: f64, count: f64) -> [f64; 2] {
    const MOST_ROUNDS: usize = 10;
    let (mut ends, mut previous) = ([start, stop], None);
    for _ in 0..MOST_ROUNDS {
        let Some(step) = Step::for_ticks(ends[0], ends[1], count) else { break };
        if previous.replace(step) == Some(step) {
            return ends;
        }
        ends = [step.multiple(step.steps_in(ends[0]).floor()), step.multiple(step.steps_in(ends[1]).ceil())];
    }
    [start, stop]
}
