//! The ways in which lines and areas pass through their points.

use callout_base::{Diagnostic, Result};
use kurbo::{BezPath, PathEl, Point, Vec2};

/// An interpolation, with d3's geometry.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Curve {
    #[default]
    Linear,
    LinearClosed,
    Step,
    StepBefore,
    StepAfter,
    Basis,
    BasisOpen,
    BasisClosed,
    /// A basis spline pulled to the straight line between the ends: all the way at 0, not at all at 1.
    Bundle(f64),
    /// With a tension from 0 to 1.
    Cardinal(f64),
    CardinalOpen(f64),
    CardinalClosed(f64),
    /// With the exponent alpha from 0 to 1.
    CatmullRom(f64),
    MonotoneX,
    MonotoneY,
    Natural,
}

impl Curve {
    /// Reads Vega-Lite's `interpolate`, with the mark's `tension` and whether its `orient` is horizontal.
    pub fn parse(name: &str, tension: Option<f64>, horizontal: bool) -> Result<Self> {
        let curves = [
            ("linear", Self::Linear),
            ("linear-closed", Self::LinearClosed),
            ("step", Self::Step),
            ("step-before", Self::StepBefore),
            ("step-after", Self::StepAfter),
            ("basis", Self::Basis),
            ("basis-open", Self::BasisOpen),
            ("basis-closed", Self::BasisClosed),
            ("bundle", Self::Bundle(tension.unwrap_or(0.85))),
            ("cardinal", Self::Cardinal(tension.unwrap_or(0.0))),
            ("cardinal-open", Self::CardinalOpen(tension.unwrap_or(0.0))),
            ("cardinal-closed", Self::CardinalClosed(tension.unwrap_or(0.0))),
            ("catmull-rom", Self::CatmullRom(tension.unwrap_or(0.5))),
            ("monotone", if horizontal { Self::MonotoneY } else { Self::MonotoneX }),
            ("natural", Self::Natural),
        ];
        curves.iter().find(|(known, _)| *known == name).map(|(_, curve)| *curve).ok_or_else(|| {
            Diagnostic::spec(format!("\"{name}\" is not an interpolation")).suggest(name, curves.map(|curve| curve.0))
        })
    }

    /// The line through `points`. A point that is not finite is a gap.
    pub fn line(self, points: &[Point]) -> BezPath {
        let mut path = BezPath::with_capacity(points.len() + 1);
        for run in points.split(|point| !point.is_finite()) {
            let start = path.elements().len();
            self.trace(&mut path, run);
            // A lone point is closed so that a round cap shows it.
            if path.elements().len() == start + 1 && !self.is_closed() {
                path.close_path();
            }
        }
        path
    }

    /// The area between two lines with as many points. A pair that is not finite is a gap.
    pub fn area(self, top: &[Point], base: &[Point]) -> BezPath {
        let mut path = BezPath::new();
        let count = top.len().min(base.len());
        let mut start = 0;
        for end in (0..=count).filter(|&at| at == count || !top[at].is_finite() || !base[at].is_finite()) {
            let back: Vec<Point> = base[start..end].iter().rev().copied().collect();
            self.trace(&mut path, &top[start..end]);
            let turn = path.elements().len();
            self.reversed().trace(&mut path, &back);
            if let (false, Some(&PathEl::MoveTo(corner))) = (self.is_closed(), path.elements().get(turn)) {
                path.elements_mut()[turn] = PathEl::LineTo(corner);
                path.close_path();
            }
            start = end + 1;
        }
        path
    }

    fn is_closed(self) -> bool {
        matches!(self, Self::LinearClosed | Self::BasisClosed | Self::CardinalClosed(_))
    }

    /// The curve that draws the same shape through the points in reverse order.
    fn reversed(self) -> Self {
        match self {
            Self::StepBefore => Self::StepAfter,
            Self::StepAfter => Self::StepBefore,
            other => other,
        }
    }

    /// Adds one subpath, or none if there are too few points.
    fn trace(self, path: &mut BezPath, points: &[Point]) {
        let (&[first, ..], &[.., last]) = (points, points) else { return };
        let count = points.len();
        let around = || points.iter().cycle().take(count + 3).copied().collect::<Vec<_>>();
        match self {
            Self::Step | Self::StepBefore | Self::StepAfter => steps(path, points, self),
            Self::BasisOpen => basis(path, points),
            Self::CardinalOpen(tension) => cardinal(path, points, tension),
            Self::MonotoneX | Self::MonotoneY => monotone(path, points, self == Self::MonotoneY),
            Self::BasisClosed if count == 2 => {
                polyline(path, &[first.lerp(last, 2.0 / 3.0), last.lerp(first, 2.0 / 3.0)])
            }
            Self::Linear | Self::LinearClosed => polyline(path, points),
            _ if count < 3 => polyline(path, points),
            Self::Basis => clamped_basis(path, points),
            Self::BasisClosed => basis(path, &around()),
            Self::Bundle(beta) => {
                let straight = |at: usize| first.lerp(last, at as f64 / (count - 1) as f64);
                let pulled: Vec<_> = (0..count).map(|at| straight(at).lerp(points[at], beta)).collect();
                clamped_basis(path, &pulled);
            }
            // Mirroring the neighbors of the ends gives the ends no tangent.
            Self::Cardinal(tension) => cardinal(path, &[&[points[1]], points, &[points[count - 2]]].concat(), tension),
            Self::CardinalClosed(tension) => cardinal(path, &around(), tension),
            Self::CatmullRom(alpha) => catmull_rom(path, points, alpha),
            Self::Natural => natural(path, points),
        }
        if self.is_closed() {
            path.close_path();
        }
    }
}

fn polyline(path: &mut BezPath, points: &[Point]) {
    path.move_to(points[0]);
    path.extend(points[1..].iter().map(|&point| PathEl::LineTo(point)));
}

fn steps(path: &mut BezPath, points: &[Point], curve: Curve) {
    path.move_to(points[0]);
    for &[from, to] in points.array_windows() {
        let x = match curve {
            Curve::StepBefore => from.x,
            Curve::StepAfter => to.x,
            _ => from.x.midpoint(to.x),
        };
        if curve != Curve::StepBefore {
            path.line_to((x, from.y));
        }
        path.line_to((x, to.y));
        if curve == Curve::StepBefore {
            path.line_to(to);
        }
    }
    if let (Curve::Step, [_, .., last]) = (curve, points) {
        path.line_to(*last);
    }
}

/// The point of a uniform cubic B-spline that belongs to the control point `at`.
fn knot(before: Point, at: Point, after: Point) -> Point {
    at + ((before - at) + (after - at)) / 6.0
}

fn basis(path: &mut BezPath, points: &[Point]) {
    if let &[a, b, c, ..] = points {
        path.move_to(knot(a, b, c));
        basis_pieces(path, points);
    }
}

fn basis_pieces(path: &mut BezPath, points: &[Point]) {
    for &[_, from, to, after] in points.array_windows() {
        path.curve_to(from.lerp(to, 1.0 / 3.0), from.lerp(to, 2.0 / 3.0), knot(from, to, after));
    }
}

fn clamped_basis(path: &mut BezPath, points: &[Point]) {
    let (first, last) = (points[0], points[points.len() - 1]);
    polyline(path, &[first, knot(first, first, points[1])]);
    basis_pieces(path, &[&[first], points, &[last]].concat());
    path.line_to(last);
}

/// Passes through all points but the first and the last.
fn cardinal(path: &mut BezPath, points: &[Point], tension: f64) {
    let &[_, start, _, ..] = points else { return };
    let slack = (1.0 - tension) / 6.0;
    path.move_to(start);
    for &[before, from, to, after] in points.array_windows() {
        path.curve_to(from + slack * (to - before), to - slack * (after - from), to);
    }
}

fn catmull_rom(path: &mut BezPath, points: &[Point], alpha: f64) {
    let span = |a: Point, b: Point| libm::pow(a.distance_squared(b), alpha / 2.0);
    let handle = |behind: Option<&Point>, at: Point, ahead: Point| match behind {
        Some(&behind) if span(behind, at) > 1e-12 => {
            let (back, on) = (span(behind, at), span(at, ahead));
            at + (back * back * (ahead - at) + on * on * (at - behind)) / (3.0 * back * (back + on))
        }
        _ => at,
    };
    path.move_to(points[0]);
    for (at, &[from, to]) in points.array_windows().enumerate() {
        path.curve_to(handle(points[..at].last(), from, to), handle(points.get(at + 2), to, from), to);
    }
}

/// Steffen's interpolation, which never overshoots.
fn monotone(path: &mut BezPath, points: &[Point], in_y: bool) {
    let flip = |point: Point| if in_y { Point::new(point.y, point.x) } else { point };
    let mut points = points.to_vec();
    points.dedup();
    if points.len() < 3 {
        return polyline(path, &points);
    }
    path.move_to(points[0]);
    let moves: Vec<Vec2> = points.array_windows().map(|&[from, to]| flip(to) - flip(from)).collect();
    let inner: Vec<f64> = moves.array_windows().map(|&[before, after]| monotone_slope(before, after)).collect();
    let end_slope = |step: Vec2, next: f64| if step.x == 0.0 { next } else { (3.0 * step.y / step.x - next) / 2.0 };
    let (first, last) = (end_slope(moves[0], inner[0]), end_slope(moves[moves.len() - 1], inner[inner.len() - 1]));
    let slopes = [&[first], &inner[..], &[last]].concat();
    for (&[from, to], &[leaving, arriving]) in points.array_windows().zip(slopes.array_windows()) {
        let third = (flip(to).x - flip(from).x) / 3.0;
        let handle = |slope: f64| Vec2::new(third, third * slope);
        path.curve_to(flip(flip(from) + handle(leaving)), flip(flip(to) - handle(arriving)), to);
    }
}

fn monotone_slope(before: Vec2, after: Vec2) -> f64 {
    let (left, right) = (before.y / before.x, after.y / after.x);
    let parabola = (left * after.x + right * before.x) / (before.x + after.x);
    let slope = (left.signum() + right.signum()) * left.abs().min(right.abs()).min(parabola.abs() / 2.0);
    if slope.is_finite() { slope } else { 0.0 }
}

/// The cubic spline with no curvature at its ends. Its tangents solve a tridiagonal system.
fn natural(path: &mut BezPath, points: &[Point]) {
    let last = points.len() - 1;
    let mut pivots = vec![2.0; last + 1];
    let mut tangents = vec![3.0 * (points[1] - points[0]); last + 1];
    for at in 1..=last {
        pivots[at] = if at == last { 2.0 } else { 4.0 } - 1.0 / pivots[at - 1];
        tangents[at] = 3.0 * (points[last.min(at + 1)] - points[at - 1]) - tangents[at - 1] / pivots[at - 1];
    }
    let mut next = Vec2::ZERO;
    for at in (0..=last).rev() {
        next = (tangents[at] - next) / pivots[at];
        tangents[at] = next;
    }
    path.move_to(points[0]);
    for (&[from, to], &[leaving, arriving]) in points.array_windows().zip(tangents.array_windows()) {
        path.curve_to(from + leaving / 3.0, to - arriving / 3.0, to);
    }
}
