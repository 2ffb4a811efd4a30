//! SVG's path syntax.

use callout_base::{Diagnostic, Result};
use kurbo::BezPath;
use svgtypes::{PathParser, PathSegment, SimplePathSegment, SimplifyingPathParser};

/// Arcs become more curves the larger they are, so absurd ones are refused first.
const LARGEST_ARC: f64 = 1e9;

/// Reads the `d` attribute of an SVG path.
pub fn parse_path(text: &str) -> Result<BezPath> {
    let refuse = |cause: &dyn std::fmt::Display| {
        let start: String = text.chars().take(40).collect();
        Diagnostic::spec(format!("\"{start}\" is not an SVG path: {cause}"))
    };
    let has_arcs = PathParser::from(text).any(|step| matches!(step, Ok(PathSegment::EllipticalArc { .. })));
    let mut numbers = text
        .split(|c: char| c.is_ascii_alphabetic() && !matches!(c, 'e' | 'E'))
        .flat_map(|arguments| svgtypes::NumberListParser::from(arguments.trim()).map_while(std::result::Result::ok));
    if has_arcs && numbers.any(|number| number.abs() > LARGEST_ARC) {
        return Err(refuse(&"its numbers are too large"));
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
