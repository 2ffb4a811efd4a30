//! SVG's path syntax.

use callout_base::{Diagnostic, Result};
use kurbo::BezPath;
use svgtypes::{PathParser, PathSegment, SimplePathSegment, SimplifyingPathParser};

/// Arcs become more curves the larger they are, so absurd ones are refused first.
const LARGEST_ARC: f64 = 1e9;
const FLATTEST_ARC: f64 = 1e6;

/// Reads the `d` attribute of an SVG path.
pub fn parse_path(text: &str) -> Result<BezPath> {
    let refuse = |cause: &dyn std::fmt::Display| {
        let start: String = text.chars().take(40).collect();
        Diagnostic::spec(format!("\"{start}\" is not an SVG path: {cause}"))
    };
    let steps = || PathParser::from(text).map_while(std::result::Result::ok);
    let has_arcs = steps().any(|step| matches!(step, PathSegment::EllipticalArc { .. }));
    let is_absurd = |step| match step {
        PathSegment::MoveTo { x, y, .. }
        | PathSegment::LineTo { x, y, .. }
        | PathSegment::CurveTo { x, y, .. }
        | PathSegment::SmoothCurveTo { x, y, .. }
        | PathSegment::Quadratic { x, y, .. }
        | PathSegment::SmoothQuadratic { x, y, .. } => x.abs().max(y.abs()) > LARGEST_ARC,
        PathSegment::HorizontalLineTo { x: length, .. } | PathSegment::VerticalLineTo { y: length, .. } => {
            length.abs() > LARGEST_ARC
        }
        PathSegment::EllipticalArc { rx, ry, x, y, .. } => {
            let (narrow, wide) = (rx.abs().min(ry.abs()), rx.abs().max(ry.abs()));
            wide.max(x.abs()).max(y.abs()) > LARGEST_ARC || (narrow > 0.0 && wide / narrow > FLATTEST_ARC)
        }
        PathSegment::ClosePath { .. } => false,
    };
    if has_arcs && steps().any(is_absurd) {
        return Err(refuse(&"its arcs are too large"));
    }
    let mut path = BezPath::new();
    for segment in SimplifyingPathParser::from(text) {
        match segment.map_err(|error| refuse(&error))? {
            SimplePathSegment::MoveTo { x, y } => path.move_to((x, y)),
            SimplePathSegment::LineTo { x, y } => path.line_to((x, y)),
            SimplePathSegment::Quadratic { x1, y1, x, y } => path.quad_to((x1, y1), (x, y)),
            SimplePathSegment::CurveTo { x1, y1, x2, y2, x, y } => path.curve_to((x1, y1), (x2, y2), (x, y)),
            SimplePathSegment::ClosePath => path.close_path(),
        }
    }
    match path.elements() {
        [] => Err(refuse(&"it is empty")),
        _ if !path.is_finite() => Err(refuse(&"its numbers are too large")),
        _ => Ok(path),
    }
}
