//! The outlines that obstacles can have.

use kurbo::{BezPath, Circle, PathEl, Point, Rect};

/// How far a flattened curve may stray from the true one.
const FLATNESS: f64 = 0.1;

/// The region that an obstacle covers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// A filled circle.
    Disc(Circle),
    /// A filled upright rectangle.
    Rect(Rect),
    /// A filled rectangle turned about its center.
    Rotated {
        /// The rectangle before it is turned.
        rect: Rect,
        /// Radians, clockwise on screen.
        angle: f64,
    },
    /// Open polylines with round joins and caps.
    Stroke {
        /// The vertices of each polyline.
        lines: Vec<Vec<Point>>,
        /// The full width of the stroke.
        width: f64,
    },
    /// Closed rings, filled by the non-zero winding rule.
    Fill(Vec<Vec<Point>>),
}

impl Shape {
    /// One stroked line segment.
    pub fn segment(from: impl Into<Point>, to: impl Into<Point>, width: f64) -> Self {
        Self::polyline(vec![from.into(), to.into()], width)
    }

    /// One stroked polyline.
    pub fn polyline(points: Vec<Point>, width: f64) -> Self {
        Self::Stroke { lines: vec![points], width }
    }

    /// One filled polygon.
    pub fn polygon(points: Vec<Point>) -> Self {
        Self::Fill(vec![points])
    }

    /// The stroke of a path, with its curves flattened.
    pub fn stroked_path(path: &BezPath, width: f64) -> Self {
        Self::Stroke { lines: flatten(path), width }
    }

    /// The interior of a path, with its curves flattened.
    pub fn filled_path(path: &BezPath) -> Self {
        Self::Fill(flatten(path))
    }
}

impl From<Circle> for Shape {
    fn from(circle: Circle) -> Self {
        Self::Disc(circle)
    }
}

impl From<Rect> for Shape {
    fn from(rect: Rect) -> Self {
        Self::Rect(rect)
    }
}

/// Visits the finite steps of a path as straight ones, which stray by `flatness`, or by more if the path is enormous.
#[doc(hidden)]
pub fn flatten_steps(steps: impl Iterator<Item = PathEl> + Clone, flatness: f64, visit: impl FnMut(PathEl)) {
    /// With this share of its reach as the flatness, no curve has more than a few thousand pieces.
    const FINEST_SHARE: f64 = 1e-7;
    /// Past this, squares of lengths overflow, and a curve is taken for straight.
    const FURTHEST: f64 = 1e100;
    let steps = steps.filter(PathEl::is_finite);
    let reach_of = |points: &[Point]| points.iter().map(|at| at.x.abs().max(at.y.abs())).fold(0.0, f64::max);
    let reach_of_step = |step: PathEl| match step {
        PathEl::MoveTo(to) | PathEl::LineTo(to) => reach_of(&[to]),
        PathEl::QuadTo(a, to) => reach_of(&[a, to]),
        PathEl::CurveTo(a, b, to) => reach_of(&[a, b, to]),
        PathEl::ClosePath => 0.0,
    };
    let reach = steps.clone().map(reach_of_step).fold(0.0, f64::max);
    let straightened = |step: PathEl| match step {
        PathEl::QuadTo(_, to) | PathEl::CurveTo(_, _, to) if reach > FURTHEST => PathEl::LineTo(to),
        step => step,
    };
    kurbo::flatten(steps.map(straightened), flatness.max(FINEST_SHARE * reach), visit);
}

fn flatten(path: &BezPath) -> Vec<Vec<Point>> {
    let mut lines: Vec<Vec<Point>> = Vec::new();
    flatten_steps(path.elements().iter().copied(), FLATNESS, |element| match (element, lines.last_mut()) {
        (PathEl::LineTo(point), Some(line)) => line.push(point),
        (PathEl::MoveTo(point) | PathEl::LineTo(point), _) => lines.push(vec![point]),
        (PathEl::ClosePath, Some(line)) => line.push(line[0]),
        _ => {}
    });
    lines
}
