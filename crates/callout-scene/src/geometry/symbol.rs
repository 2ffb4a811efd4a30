//! The outlines of Vega's symbols.

use std::sync::Arc;

use callout_base::{Diagnostic, Result};
use kurbo::{Affine, BezPath, Point, Rect, Shape as _, Vec2};

use super::{parse_path, rect::QUARTER_HANDLE, rounded_rect};
use crate::SymbolShape;

/// Half the height of an equilateral triangle with sides of 2.
const H: f64 = 0.866_025_403_784_438_6;
/// How far that triangle's apex and base lie from its centroid.
const APEX: f64 = H * 4.0 / 3.0;
const BASE: f64 = H * 2.0 / 3.0;
const SHAFT: f64 = 1.0 / 7.0;
const UNIT_BOX: Rect = Rect::new(-1.0, -1.0, 1.0, 1.0);

const NAMED: [(&str, SymbolShape); 12] = [
    ("circle", SymbolShape::Circle),
    ("square", SymbolShape::Square),
    ("cross", SymbolShape::Cross),
    ("diamond", SymbolShape::Diamond),
    ("triangle", SymbolShape::Triangle),
    ("triangle-up", SymbolShape::TriangleUp),
    ("triangle-down", SymbolShape::TriangleDown),
    ("triangle-left", SymbolShape::TriangleLeft),
    ("triangle-right", SymbolShape::TriangleRight),
    ("arrow", SymbolShape::Arrow),
    ("wedge", SymbolShape::Wedge),
    ("stroke", SymbolShape::Stroke),
];

impl SymbolShape {
    /// Reads a shape's name, or an SVG path.
    pub fn parse(text: &str) -> Result<Self> {
        if let Some((_, shape)) = NAMED.into_iter().find(|(name, _)| *name == text) {
            Ok(shape)
        } else if text.trim_start().starts_with(['M', 'm']) {
            Ok(Self::Custom(Arc::new(parse_path(text)?)))
        } else {
            let message = format!("\"{text}\" is neither the name of a shape nor an SVG path");
            Err(Diagnostic::spec(message).suggest(text, NAMED.map(|(name, _)| name)))
        }
    }

    /// The outline about the origin, for a box with an area of `size`.
    pub fn path(&self, size: f64) -> BezPath {
        let unit = match self {
            Self::Circle => rounded_rect(UNIT_BOX, [1.0; 4]),
            Self::Custom(path) => BezPath::clone(path),
            _ => {
                let mut path = BezPath::new();
                self.corners().iter().for_each(|&corner| super::arc::reach(&mut path, corner.into()));
                if *self != Self::Stroke {
                    path.close_path();
                }
                path
            }
        };
        Affine::scale(radius(size)) * unit
    }

    /// The box of [`path`](Self::path).
    pub fn bounds(&self, size: f64) -> Rect {
        let unit = match self {
            Self::Circle | Self::Square | Self::Cross | Self::Diamond => UNIT_BOX,
            Self::Custom(path) => path.bounding_box(),
            _ => self.corners().iter().fold(Rect::ZERO, |all, &corner| all.union_pt(Point::from(corner))),
        };
        unit.scale_from_origin(radius(size))
    }

    fn corners(&self) -> &'static [(f64, f64)] {
        match self {
            Self::Circle | Self::Custom(_) => &[],
            Self::Square => &[(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)],
            Self::Cross => &[
                (-1.0, -0.4),
                (-1.0, 0.4),
                (-0.4, 0.4),
                (-0.4, 1.0),
                (0.4, 1.0),
                (0.4, 0.4),
                (1.0, 0.4),
                (1.0, -0.4),
                (0.4, -0.4),
                (0.4, -1.0),
                (-0.4, -1.0),
                (-0.4, -0.4),
            ],
            Self::Diamond => &[(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)],
            Self::Triangle => &[(0.0, -APEX), (-1.0, BASE), (1.0, BASE)],
            Self::TriangleUp => &[(0.0, -H), (-1.0, H), (1.0, H)],
            Self::TriangleDown => &[(0.0, H), (-1.0, -H), (1.0, -H)],
            Self::TriangleLeft => &[(-H, 0.0), (H, -1.0), (H, 1.0)],
            Self::TriangleRight => &[(H, 0.0), (-H, -1.0), (-H, 1.0)],
            Self::Arrow => &[
                (-SHAFT, 1.0),
                (SHAFT, 1.0),
                (SHAFT, -0.125),
                (0.4, -0.125),
                (0.0, -1.0),
                (-0.4, -0.125),
                (-SHAFT, -0.125),
            ],
            Self::Wedge => &[(0.0, -APEX), (-0.25, BASE), (0.25, BASE)],
            Self::Stroke => &[(-1.0, 0.0), (1.0, 0.0)],
        }
    }
}

/// A circle with an area of `size` in its box. As in Vega it starts at three o'clock and is left open.
pub(crate) fn open_circle(size: f64) -> BezPath {
    let mut path = BezPath::new();
    let mut from = Vec2::new(radius(size), 0.0);
    path.move_to(from.to_point());
    for _ in 0..4 {
        let to = from.turn_90();
        path.curve_to((from + QUARTER_HANDLE * to).to_point(), (to + QUARTER_HANDLE * from).to_point(), to.to_point());
        from = to;
    }
    path
}

fn radius(size: f64) -> f64 {
    size.max(0.0).sqrt() / 2.0
}
