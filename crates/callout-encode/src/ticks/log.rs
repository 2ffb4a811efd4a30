//! Ticks for log scales.

use callout_base::{Job, Limit, Result};
use callout_data::round;

use super::power_of_ten;

fn log(x: f64, base: f64) -> f64 {
    match base {
        10.0 => libm::log10(x),
        2.0 => libm::log2(x),
        _ => libm::log(x) / libm::log(base),
    }
}

fn power(base: f64, exponent: f64) -> f64 {
    if base == 10.0 && exponent.fract() == 0.0 { power_of_ten(exponent) } else { libm::pow(base, exponent) }
}

/// The rising interval widened to whole powers of `base`.
pub(crate) fn nice(start: f64, stop: f64, base: f64) -> [f64; 2] {
    match (start, stop) {
        (..0.0, ..0.0) => {
            let [near, far] = nice(-stop, -start, base);
            [-far, -near]
        }
        _ if start > 0.0 => [power(base, log(start, base).floor()), power(base, log(stop, base).ceil())],
        _ => [start, stop],
    }
}

/// Each multiple of each power of `base` if the interval spans fewer than `count` powers; else some of the powers.
pub(crate) fn ticks(start: f64, stop: f64, count: f64, base: f64, job: &Job) -> Result<Vec<f64>> {
    if stop < start {
        return Ok(ticks(stop, start, count, base, job)?.into_iter().rev().collect());
    }
    if stop < 0.0 {
        return Ok(ticks(-start, -stop, count, base, job)?.into_iter().map(|tick| -tick).collect());
    }
    let (low, high) = (log(start, base), log(stop, base));
    if !(high - low).is_finite() {
        return Ok(Vec::new());
    }
    if base.fract() != 0.0 || high - low >= count {
        let exponents = super::ticks(low, high, count.min((high - low).abs()), job)?;
        return Ok(exponents.into_iter().map(|exponent| power(base, exponent)).collect());
    }
    let mut found = Vec::new();
    for exponent in low.floor() as i32..=high.ceil() as i32 {
        let unit = power(base, exponent.abs().into());
        let multiple = |k: u64| if exponent < 0 { k as f64 / unit } else { k as f64 * unit };
        let first = ((start / multiple(1)) as u64).max(1);
        for tick in (first..base as u64).map(multiple).take_while(|tick| *tick <= stop) {
            job.limit(Limit::Ticks, found.len() + 1)?;
            found.extend(Some(tick).filter(|tick| *tick >= start));
        }
    }
    if (found.len() as f64) * 2.0 < count { super::ticks(start, stop, count, job) } else { Ok(found) }
}

/// Whether `tick` keeps its label when only about `count` of the `total` ticks have room: the low multiples do.
pub(crate) fn is_labelled(tick: f64, base: f64, count: f64, total: usize) -> bool {
    let multiple = tick / power(base, round(log(tick, base)));
    let multiple = if multiple * base < base - 0.5 { multiple * base } else { multiple };
    multiple <= (base * count / total as f64).max(1.0)
}
