//! `loess`: a trend from robust, locally weighted lines, after Cleveland (1979).

use std::sync::Arc;

use callout_base::{Job, Limit, Node, Result};

use super::{Reader, Step, regression::Axes, series};
use crate::{
    Env, Table,
    stats::{points, quantile},
};

/// The first fit, and two that give less weight to outliers.
const PASSES: usize = 3;
const NEGLIGIBLE: f64 = 1e-12;
/// Up to this many points, a line is fitted at every one.
const MOST_EXACT: usize = 3000;
/// With more, the fits lie no farther apart than this share of the points, and of their span.
const WIDEST_GAP: f64 = 1.0 / 400.0;
/// And each line's points hold at least this many fits, so that a narrow bandwidth keeps its detail.
const LEAST_FITS_IN_WIDTH: f64 = 40.0;

#[derive(Debug)]
struct Loess {
    axes: Axes,
    /// The share of the points that each local line takes in.
    bandwidth: f64,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let bandwidth = reader.optional("bandwidth", Node::number)?.filter(|share| *share > 0.0).unwrap_or(0.3);
    Ok(Arc::new(Loess { axes: Axes::read(reader, "loess")?, bandwidth }))
}

/// The height at `x` of the weighted line through `near`.
fn local_fit(x: f64, near: &[(f64, f64)], trust: &[f64]) -> f64 {
    let radius = near.first().zip(near.last()).map_or(0.0, |(first, last)| (x - first.0).abs().max((last.0 - x).abs()));
    let scale = if radius > 0.0 { 1.0 / radius } else { 1.0 };
    let mut sums = [0.0; 5];
    for (&(px, py), trust) in near.iter().zip(trust) {
        let (dx, cube) = (px - x, |number: f64| number * number * number);
        let weight = cube(1.0 - cube(dx.abs() * scale)) * trust;
        sums.iter_mut().zip([1.0, dx, py, dx * py, dx * dx]).for_each(|(sum, term)| *sum += weight * term);
    }
    let [_, mean_x, mean_y, mean_xy, mean_xx] = sums.map(|sum| sum / sums[0]);
    let variance = mean_xx - mean_x * mean_x;
    let slope = if variance <= NEGLIGIBLE * mean_xx { 0.0 } else { (mean_xy - mean_x * mean_y) / variance };
    mean_y - slope * mean_x
}

/// The indices of the points at which a line is fitted. The trend runs straight between them.
fn anchors(points: &[(f64, f64)], width: usize) -> Vec<usize> {
    let count = points.len();
    if count <= MOST_EXACT {
        return (0..count).collect();
    }
    let share = WIDEST_GAP.min(width as f64 / count as f64 / LEAST_FITS_IN_WIDTH);
    let most_points = share * count as f64;
    let most_span = share * (points[count - 1].0 - points[0].0);
    let mut anchors = vec![0];
    let mut last = 0;
    for next in 2..count {
        if (next - last) as f64 > most_points || points[next].0 - points[last].0 > most_span {
            last = next - 1;
            anchors.push(last);
        }
    }
    anchors.push(count - 1);
    anchors
}

/// Fills in the fits between the anchors.
fn interpolate(points: &[(f64, f64)], anchors: &[usize], fits: &mut [f64]) {
    for (&left, &right) in anchors.iter().zip(anchors.iter().skip(1)) {
        let span = points[right].0 - points[left].0;
        for between in left + 1..right {
            let share = if span > 0.0 { (points[between].0 - points[left].0) / span } else { 0.0 };
            fits[between] = fits[left] + share * (fits[right] - fits[left]);
        }
    }
}

/// The fit at each of `points`, which are sorted by x.
fn smooth(points: &[(f64, f64)], anchors: &[usize], width: usize, job: &Job) -> Result<Vec<f64>> {
    let mut trust = vec![1.0; points.len()];
    let mut fits = vec![0.0; points.len()];
    for _ in 0..PASSES {
        let mut start = 0;
        for &index in anchors {
            job.checkpoint()?;
            let (x, y) = points[index];
            while start < index && points.get(start + width).is_some_and(|next| next.0 - x <= x - points[start].0) {
                start += 1;
            }
            let fit = local_fit(x, &points[start..start + width], &trust[start..start + width]);
            fits[index] = if fit.is_nan() { y } else { fit };
        }
        interpolate(points, anchors, &mut fits);
        let residuals: Vec<f64> = points.iter().zip(&fits).map(|((_, y), fit)| (y - fit).abs()).collect();
        let mut sorted = residuals.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let median = quantile(&sorted, 0.5);
        if median < NEGLIGIBLE {
            break;
        }
        let bisquare =
            |share: f64| if share >= 1.0 { NEGLIGIBLE } else { (1.0 - share * share) * (1.0 - share * share) };
        trust = residuals.iter().map(|residual| bisquare(residual / (6.0 * median))).collect();
    }
    Ok(fits)
}

impl Step for Loess {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let (xs, ys, dates) = self.axes.columns(table, env)?;
        let (xs, ys, mut steps) = (xs.numbers(), ys.numbers(), 0);
        series::per_group(table, &self.axes.groupby, (&self.axes.names, dates), env, |rows| {
            let mut points = points(&xs, &ys, rows);
            points.sort_by(|a, b| (a.0 + 0.0).total_cmp(&(b.0 + 0.0)));
            let width = ((self.bandwidth * points.len() as f64) as usize).max(2).min(points.len());
            let anchors = anchors(&points, width);
            steps += PASSES * width * anchors.len();
            env.job().limit(Limit::TransformSteps, steps)?;
            env.job().budget().spend(8 * PASSES * width * anchors.len())?;
            let fits = smooth(&points, &anchors, width, env.job())?;
            let fitted: Vec<_> = points.iter().zip(fits).map(|(point, fit)| (point.0, fit)).collect();
            let mean =
                |same: &[(f64, f64)]| (same[0].0, same.iter().map(|point| point.1).sum::<f64>() / same.len() as f64);
            Ok(fitted.chunk_by(|a, b| a.0 == b.0).map(mean).collect())
        })
    }

    fn outputs(&self) -> Vec<String> {
        self.axes.names.to_vec()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fewer_fits_stay_within_a_thousandth_of_the_exact_trend() {
        // A wave of height 2 with noise, on an x that thins out.
        let point = |index: usize| {
            let x = libm::pow(index as f64 / 4000.0, 3.0) * 10.0;
            (x, libm::sin(x) + (index * 7919 % 101) as f64 / 101.0)
        };
        let points: Vec<_> = (0..4000).map(point).collect();
        let few = anchors(&points, 400);
        assert!(few.len() < 1000);
        let all: Vec<usize> = (0..points.len()).collect();
        let [rough, exact] = [few, all].map(|anchors| smooth(&points, &anchors, 400, &Job::default()).unwrap());
        assert!(rough.iter().zip(exact).all(|(rough, exact)| (rough - exact).abs() < 0.002));
    }
}
