//! Points along a function, closer together where it bends.

use callout_base::{Job, Result};

type Point = (f64, f64);

/// A stretch is halved while the line turns by more than this in its middle.
const STRAIGHT_DEGREES: f64 = 0.5;

/// Cuts `extent` into `fewest` even steps, and halves those that bend, down to the size that `most` steps have.
pub(crate) fn sample_curve(
    f: impl Fn(f64) -> f64,
    (start, stop): (f64, f64),
    (fewest, most): (usize, usize),
    job: &Job,
) -> Result<Vec<Point>> {
    let (span, fewest) = (stop - start, fewest.max(1));
    let point = |x: f64| job.checkpoint().map(|()| (x, f(x)));
    let place = |step: usize| if step == fewest { stop } else { start + step as f64 / fewest as f64 * span };
    let even = (0..=fewest).map(|step| point(place(step))).collect::<Result<Vec<_>>>()?;
    if most <= fewest || span <= 0.0 {
        return Ok(even);
    }
    let heights = || even.iter().map(|(_, y)| *y);
    let height = heights().fold(f64::MIN, f64::max) - heights().fold(f64::MAX, f64::min);
    // Angles are those of the curve drawn in a square.
    let direction = |from: Point, to: Point| libm::atan2((to.1 - from.1) / height, (to.0 - from.0) / span);
    let (mut points, mut ahead) = (vec![even[0]], even[1..].iter().rev().copied().collect::<Vec<_>>());
    while let (Some(&from), Some(&to)) = (points.last(), ahead.last()) {
        let middle = (from.0 + to.0) / 2.0;
        if middle - from.0 >= span / most as f64 && from.0 < middle && middle < to.0 {
            let middle = point(middle)?;
            if (direction(from, to) - direction(from, middle)).abs() > STRAIGHT_DEGREES.to_radians() {
                ahead.push(middle);
                continue;
            }
        }
        points.extend(ahead.pop());
    }
    Ok(points)
}
