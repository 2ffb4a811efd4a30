//! Paths as straight steps on the grid of samples, without the vertices that cannot show.

use callout_base::Result;
use kurbo::{CubicBez, ParamCurve, PathEl, Point, QuadBez};

/// Samples to a pixel, each way.
pub(super) const SAMPLES: usize = 4;
/// How far a flattened curve may stray, in samples.
const FLATNESS: f64 = 0.4;

/// Calls `visit` with the vertices, in samples, of each subpath that has a step, and whether it is closed.
/// Only if `thin` are vertices left out.
pub(super) fn each_polyline(
    path: impl Iterator<Item = PathEl>,
    thin: bool,
    mut visit: impl FnMut(&mut Vec<Point>, bool) -> Result<()>,
) -> Result<()> {
    let sampled = |point: Point| Point::new(point.x * SAMPLES as f64, point.y * SAMPLES as f64);
    let (mut line, mut start) = (Polyline { thin, ..Polyline::default() }, Point::ZERO);
    for step in path {
        match step {
            PathEl::LineTo(to) => line.push(sampled(to)),
            PathEl::QuadTo(a, to) => line.push_curve(QuadBez::new(line.last, sampled(a), sampled(to)).raise()),
            PathEl::CurveTo(a, b, to) => line.push_curve(CubicBez::new(line.last, sampled(a), sampled(b), sampled(to))),
            PathEl::MoveTo(_) | PathEl::ClosePath => {
                line.finish(step == PathEl::ClosePath, &mut visit)?;
                start = step.end_point().map_or(start, sampled);
                line.push(start);
            }
        }
    }
    line.finish(false, &mut visit)
}

/// Of successive vertices between the same two columns of samples, this keeps the first, the highest, the lowest
/// and the last. The line through those passes over all the others, and crosses the columns where they do.
#[derive(Default)]
struct Polyline {
    thin: bool,
    points: Vec<Point>,
    last: Point,
    /// The highest and the lowest vertex since the last one kept, each with its number in that run.
    extremes: [(usize, Point); 2],
    run_length: usize,
    run_left: f64,
}

impl Polyline {
    #[inline]
    fn push(&mut self, point: Point) {
        if self.thin && self.run_length > 0 && point.x >= self.run_left && point.x < self.run_left + 1.0 {
            if point.y < self.extremes[0].1.y {
                self.extremes[0] = (self.run_length, point);
            } else if point.y > self.extremes[1].1.y {
                self.extremes[1] = (self.run_length, point);
            }
            self.run_length += 1;
        } else {
            self.end_run();
            self.points.push(point);
            (self.extremes, self.run_length) = ([(0, point); 2], 1);
            self.run_left = f64::from((point.x + 0.5) as i32) - 0.5;
        }
        self.last = point;
    }

    fn push_curve(&mut self, curve: CubicBez) {
        // A curve that is narrower than a sample only has to reach as high and as low.
        if [curve.p1, curve.p2, curve.p3].iter().all(|point| (point.x - curve.p0.x).abs() < 1.0) {
            [0.25, 0.5, 0.75].into_iter().for_each(|t| self.push(curve.eval(t)));
            return self.push(curve.p3);
        }
        kurbo::flatten([PathEl::MoveTo(curve.p0), PathEl::CurveTo(curve.p1, curve.p2, curve.p3)], FLATNESS, |step| {
            if let PathEl::LineTo(to) = step {
                self.push(to);
            }
        });
    }

    fn end_run(&mut self) {
        if self.run_length > 1 {
            self.extremes.sort_by_key(|&(number, _)| number);
            let between = self.extremes.iter().filter(|(number, _)| (1..self.run_length - 1).contains(number));
            self.points.extend(between.map(|&(_, point)| point).chain([self.last]));
        }
        self.run_length = 0;
    }

    fn finish(&mut self, closed: bool, visit: &mut impl FnMut(&mut Vec<Point>, bool) -> Result<()>) -> Result<()> {
        self.end_run();
        if self.points.len() + usize::from(closed) > 1 {
            visit(&mut self.points, closed)?;
        }
        self.points.clear();
        Ok(())
    }
}
