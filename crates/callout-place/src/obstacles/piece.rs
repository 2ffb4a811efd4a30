//! The parts that shapes are cut into for the R-tree.

use std::sync::Arc;

use kurbo::{Line, Point, Rect};

use super::grid::Grid;
use crate::Shape;
use crate::geometry::{
    Frame, bounds_of, crossing, direction, disc_entry, distance_squared, edges, passing, segments, winding, within,
};

/// Segments in one run of a polyline: enough to keep the tree small, few enough to keep its boxes tight.
const RUN: usize = 8;
/// The radius given to what has none, so that it still marks a cell.
pub const HAIR: f64 = 1e-4;
/// A disc or box that reaches no further than this from its middle is a symbol, not a bubble or a bar.
const SMALL: f64 = super::dots::MAX_RADIUS as f64;
/// A leader that passes this close to the end or the corner of a stroke seems to touch it.
pub const GRAZE: f64 = 2.5;

#[derive(Clone, Debug)]
pub enum Piece {
    Disc(Point, f64),
    Box(Frame),
    /// Part of a stroke, with its radius.
    Run(Box<[Point]>, f64),
    /// What is inside some rings. Their edges are runs of their own.
    Interior(Arc<[Vec<Point>]>),
}

impl Piece {
    /// Cuts up `shape`, leaving out whatever is not finite.
    pub fn cut(shape: Shape) -> Vec<Self> {
        let mut pieces = Vec::new();
        match shape {
            Shape::Disc(disc) if disc.is_finite() => pieces.push(Self::Disc(disc.center, disc.radius.max(HAIR))),
            Shape::Rect(rect) => pieces.extend(Self::rect(rect, 0.0)),
            Shape::Rotated { rect, angle } => pieces.extend(Self::rect(rect, angle)),
            Shape::Stroke { lines, width } if width.is_finite() => {
                let unbroken = lines.iter().flat_map(|line| line.split(|point| !point.is_finite()));
                unbroken.for_each(|line| cut_line(line, width / 2.0, &mut pieces));
            }
            Shape::Fill(mut rings) => {
                for ring in &mut rings {
                    ring.retain(|point| point.is_finite());
                    ring.extend(ring.first().copied());
                    cut_line(ring, 0.0, &mut pieces);
                }
                rings.retain(|ring| !ring.is_empty());
                pieces.extend((!rings.is_empty()).then(|| Self::Interior(rings.into())));
            }
            Shape::Disc(_) | Shape::Stroke { .. } => {}
        }
        pieces
    }

    pub fn rect(rect: Rect, angle: f64) -> Option<Self> {
        let Frame { center, half, .. } = Frame::upright(rect);
        let half = (half.x.max(HAIR), half.y.max(HAIR)).into();
        (rect.is_finite() && angle.is_finite()).then(|| Self::Box(Frame { center, half, axis: direction(angle) }))
    }

    pub fn bounds(&self) -> Rect {
        match self {
            Self::Disc(center, radius) => Rect::from_points(*center, *center).inflate(*radius, *radius),
            Self::Box(frame) => frame.bounds(),
            Self::Run(points, radius) => bounds_of(points).inflate(*radius, *radius),
            Self::Interior(rings) => {
                rings.iter().map(|ring| bounds_of(ring)).reduce(|a, b| a.union(b)).unwrap_or_default()
            }
        }
    }

    pub fn draw(&self, grid: &mut Grid) {
        match self {
            Self::Disc(center, radius) => grid.draw_disc(*center, *radius),
            Self::Box(frame) if frame.is_upright() => grid.draw_rect(frame.unturned()),
            Self::Box(frame) => grid.draw_convex(frame.corners()),
            Self::Run(points, radius) => segments(points).for_each(|line| grid.draw_stroke(line, *radius)),
            Self::Interior(rings) => grid.draw_interior(rings),
        }
    }

    pub fn meets(&self, frame: &Frame) -> bool {
        match self {
            Self::Disc(center, radius) => frame.distance_squared(*center) < radius * radius,
            Self::Box(other) => frame.overlaps(other),
            Self::Run(points, radius) => segments(points).any(|line| frame.meets_stroke(line, *radius)),
            Self::Interior(_) => self.holds(frame.center),
        }
    }

    pub fn meets_line(&self, line: Line) -> bool {
        match self {
            Self::Disc(center, radius) => distance_squared(line, *center) < radius * radius,
            Self::Box(frame) => frame.entry(line).is_some(),
            Self::Run(points, radius) => segments(points).any(|other| within(line, other, *radius)),
            Self::Interior(_) => self.holds(line.p0),
        }
    }

    /// Whether it is the size of a scatterplot's symbol.
    pub fn is_small(&self) -> bool {
        match self {
            Self::Disc(_, radius) => *radius <= SMALL,
            Self::Box(frame) => frame.half.x.max(frame.half.y) <= SMALL,
            Self::Run(..) | Self::Interior(_) => false,
        }
    }

    /// How far it is from `frame`, which it does not touch. An interior leaves that to its edges.
    #[inline]
    pub fn distance(&self, frame: &Frame) -> f64 {
        let nearest = |least: f64, line: Line| least.min(frame.distance_to(line));
        let distance = match self {
            Self::Disc(center, radius) => frame.distance_squared(*center).sqrt() - radius,
            Self::Box(other) => edges(&other.corners()).fold(f64::INFINITY, nearest),
            Self::Run(points, radius) => segments(points).fold(f64::INFINITY, nearest) - radius,
            Self::Interior(_) => f64::INFINITY,
        };
        distance.max(0.0)
    }

    /// Calls `found` with each share of `line` at which it crosses this. Symbols, and what it starts in, do not count.
    pub fn crossings(&self, line: Line, found: &mut impl FnMut(f64)) {
        match self {
            Self::Run(points, radius) => {
                let mut crossed = segments(points).filter_map(|other| crossing(line, other)).peekable();
                if crossed.peek().is_some() {
                    crossed.for_each(found);
                } else if let Some(share) = points.iter().find_map(|point| passing(line, *point, radius + GRAZE)) {
                    found(share);
                }
            }
            Self::Interior(_) => {}
            _ if self.is_small() || self.holds(line.p0) => {}
            Self::Box(frame) => frame.entry(line).into_iter().for_each(found),
            Self::Disc(center, radius) => disc_entry(*center, *radius, line).into_iter().for_each(found),
        }
    }

    /// Whether all of `frame` is inside.
    pub fn contains(&self, frame: &Frame) -> bool {
        match self {
            Self::Interior(rings) => {
                self.holds(frame.center)
                    && rings.iter().flat_map(|ring| segments(ring)).all(|edge| frame.entry(edge).is_none())
            }
            _ => frame.corners().into_iter().all(|corner| self.holds(corner)),
        }
    }

    pub fn holds(&self, point: Point) -> bool {
        match self {
            Self::Interior(rings) => rings.iter().map(|ring| winding(ring, point)).sum::<i32>() != 0,
            _ => self.meets_line(Line::new(point, point)),
        }
    }
}

fn cut_line(points: &[Point], radius: f64, pieces: &mut Vec<Piece>) {
    let radius = radius.max(HAIR);
    if let [point] = points {
        pieces.push(Piece::Disc(*point, radius));
    }
    for start in (0..points.len().saturating_sub(1)).step_by(RUN) {
        pieces.push(Piece::Run(points[start..points.len().min(start + RUN + 1)].into(), radius));
    }
}
