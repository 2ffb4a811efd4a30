//! Summaries of numbers.

use crate::grammar::AggregateOp;

/// Summarizes numbers, and may reorder them.
pub fn summarize(op: AggregateOp, values: &mut [f64]) -> Option<f64> {
    let count = Some(values.len()).filter(|count| *count > 0)?;
    let mut quantile = |share: f64| {
        let place = share * (count - 1) as f64;
        let (_, low, above) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
        let high = above.iter().copied().reduce(f64::min).unwrap_or(*low);
        *low + (high - *low) * place.fract()
    };
    Some(match op {
        AggregateOp::Min => quantile(0.0),
        AggregateOp::Q1 => quantile(0.25),
        AggregateOp::Median => quantile(0.5),
        AggregateOp::Q3 => quantile(0.75),
        AggregateOp::Max => quantile(1.0),
        AggregateOp::Sum => values.iter().sum(),
        AggregateOp::Mean => values.iter().sum::<f64>() / count as f64,
    })
}

pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    summarize(AggregateOp::Median, &mut values.collect::<Vec<_>>()).unwrap_or(0.0)
}

/// A center and a standard deviation that a few strays do not move.
pub fn center_and_spread(values: impl Iterator<Item = f64> + Clone) -> (f64, f64) {
    let center = median(values.clone());
    let deviations = values.map(|value| (value - center).abs());
    let upper = summarize(AggregateOp::Q3, &mut deviations.clone().collect::<Vec<_>>()).unwrap_or(0.0);
    // For normal data these two agree. The second still works when half of the values are equal.
    (center, (median(deviations) * 1.4826).max(upper * 0.8693))
}

/// How many standard deviations out one of `count` values must lie before chance is no explanation.
pub fn rarity(count: usize) -> f64 {
    (2.0 * libm::log(count.max(2) as f64)).sqrt() + 2.0 + 14.0 / count.max(2) as f64
}

/// A number without the rounding errors that sums leave in its last digits, which depend on the order of the terms.
pub fn tidy(number: f64) -> f64 {
    const DIGITS: f64 = 12.0;
    if number.fract() == 0.0 {
        return number;
    }
    let decimals = DIGITS - 1.0 - libm::log10(number.abs()).floor();
    // Only these powers of ten are exact.
    if !(0.0..=22.0).contains(&decimals) {
        return number;
    }
    let scale = (0..decimals as u32).fold(1.0, |scale, _| scale * 10.0);
    (number * scale).round() / scale
}
