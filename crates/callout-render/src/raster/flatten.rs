//! Paths as straight steps.

use callout_base::{Job, Result};
use kurbo::{CubicBez, ParamCurve, PathEl, Point, QuadBez};

/// How far a flattened curve may stray, in the path's units.
const FLATNESS: f64 = 0.2;
const STEPS_PER_CHECKPOINT: usize = 1024;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Line {
        from: Point,
        to: Point,
    },
    /// The end of a subpath that had a line, if only one of no length.
    End {
        start: Point,
        at: Point,
        closed: bool,
    },
}

/// Visits the steps of `path`, whose unit is the smallest length that shows. A closed subpath has a line to its start.
pub(super) fn flatten(path: impl Iterator<Item = PathEl>, job: &Job, mut visit: impl FnMut(Step)) -> Result<()> {
    let (mut start, mut at, mut has_line) = (Point::ZERO, Point::ZERO, false);
    for (index, step) in path.chain([PathEl::MoveTo(Point::ZERO)]).enumerate() {
        if index.is_multiple_of(STEPS_PER_CHECKPOINT) {
            job.checkpoint()?;
        }
        match step {
            PathEl::MoveTo(to) => {
                if has_line {
                    visit(Step::End { start, at, closed: false });
                }
                start = to;
            }
            PathEl::LineTo(to) => visit(Step::Line { from: at, to }),
            PathEl::QuadTo(a, to) => flatten_curve(QuadBez::new(at, a, to).raise(), &mut visit),
            PathEl::CurveTo(a, b, to) => flatten_curve(CubicBez::new(at, a, b, to), &mut visit),
            PathEl::ClosePath => {
                visit(Step::Line { from: at, to: start });
                visit(Step::End { start, at: start, closed: true });
            }
        }
        has_line = !matches!(step, PathEl::MoveTo(_) | PathEl::ClosePath);
        at = step.end_point().unwrap_or(start);
    }
    Ok(())
}

fn flatten_curve(curve: CubicBez, visit: &mut impl FnMut(Step)) {
    let CubicBez { p0, p1, p2, p3 } = curve;
    // Wang's bound on the pieces that a cubic needs. One that is narrower than a unit only has to reach as high and low.
    let bend = ((p0 - p1) + (p2 - p1)).length_squared().max(((p1 - p2) + (p3 - p2)).length_squared()).sqrt();
    let is_narrow = [p1, p2, p3].iter().all(|point| (point.x - p0.x).abs() < 1.0);
    let pieces = ((0.75 * bend / FLATNESS).sqrt() as u32 + 1).min(if is_narrow { 4 } else { 1000 });
    let mut from = p0;
    for piece in 1..=pieces {
        let to = if piece == pieces { p3 } else { curve.eval(f64::from(piece) / f64::from(pieces)) };
        visit(Step::Line { from, to });
        from = to;
    }
}
