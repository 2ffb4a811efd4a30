//! The numerical work behind transforms and expression functions.

mod curve;
mod measure;
pub(crate) mod normal;
mod polynomial;
mod random;

pub(crate) use curve::sample_curve;
pub(crate) use measure::Measure;
pub(crate) use polynomial::Polynomial;
pub(crate) use random::Random;

/// The number below which `share` of `sorted` lies, between neighbors where it falls between them; NaN if empty.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = sorted.len().saturating_sub(1) as f64 * share.clamp(0.0, 1.0);
    match sorted.get(place as usize..) {
        Some([below, above, ..]) if place.fract() > 0.0 => below + (above - below) * place.fract(),
        Some([at, ..]) => *at,
        _ => f64::NAN,
    }
}

/// The valid numbers in `rows`, in ascending order.
pub(crate) fn sorted_numbers(numbers: &[f64], rows: &[u32]) -> Vec<f64> {
    let mut sorted: Vec<f64> =
        rows.iter().map(|row| numbers[*row as usize]).filter(|number| !number.is_nan()).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
}

/// The pairs in `rows` of which both numbers are finite.
pub(crate) fn points(xs: &[f64], ys: &[f64], rows: &[u32]) -> Vec<(f64, f64)> {
    let pairs = rows.iter().map(|row| (xs[*row as usize], ys[*row as usize]));
    pairs.filter(|(x, y)| x.is_finite() && y.is_finite()).collect()
}
