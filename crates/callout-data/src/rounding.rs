//! Round numbers, as JavaScript and d3 choose them.

/// JavaScript's rounding, in which halves go up.
#[inline]
pub fn round(x: f64) -> f64 {
    let below = x.floor();
    if x - below >= 0.5 { below + 1.0 } else { below }
}

/// Which of 1, 2, 5 and 10 is nearest to `leading`, by ratio.
pub fn round_factor(leading: f64) -> f64 {
    let factors = [(50.0_f64, 10.0), (10.0, 5.0), (2.0, 2.0)];
    factors.into_iter().find_map(|(square, factor)| (leading >= square.sqrt()).then_some(factor)).unwrap_or(1.0)
}
