//! A target's geometry: where labels and leaders meet it.

use kurbo::{Line, Point, Rect, Vec2};

use super::route::{Route, Runs};
use crate::Target;
use crate::geometry::{Frame, bounds_of, crossing, edges, length, segments};
use crate::obstacles::WORLD;

#[derive(Clone, Debug)]
pub enum Outline {
    Round(Point, f64),
    Box(Rect),
    Ring { points: Vec<Point>, center: Point, runs: Runs },
    Line(Route),
}

/// A place on the outline, and what it costs to use it.
#[derive(Clone, Copy, Debug)]
pub struct Port {
    pub point: Point,
    pub cost: f64,
}

fn usable(point: &Point) -> bool {
    WORLD.contains(*point)
}

impl Outline {
    /// `None` when the target is not finite. A free label's target is the middle of its `region`.
    pub fn new(target: &Target, region: Rect) -> Option<Self> {
        let kept = |points: &[Point]| {
            let mut points: Vec<_> = points.iter().copied().filter(usable).collect();
            points.dedup();
            points
        };
        let outline = match target {
            Target::Free => Self::Round(region.center(), 0.0),
            Target::Point(point) => Self::Round(*point, 0.0),
            Target::Disc(disc) => Self::Round(disc.center, (disc.radius < WORLD.x1).then(|| disc.radius.max(0.0))?),
            Target::Rect(rect) => Self::Box(rect.is_finite().then(|| rect.abs().intersect(WORLD))?),
            Target::Polygon(points) => match kept(points) {
                points if points.len() < 3 => Self::Box(points.first().map(|_| bounds_of(&points))?),
                points => {
                    let runs = Runs::new(points.iter().chain(&points[..1]).copied().collect());
                    Self::Ring { center: centroid(&points), points, runs }
                }
            },
            Target::Beside(track) | Target::Along(track) => match kept(&track.points) {
                points if segments(&points).all(|line| length(line.p1 - line.p0) < 1e-6) => {
                    Self::Round(*points.first()?, 0.0)
                }
                points => Self::Line(Route::new(points, track)),
            },
        };
        usable(&outline.center()).then_some(outline)
    }

    pub fn center(&self) -> Point {
        match self {
            Self::Round(center, _) | Self::Ring { center, .. } => *center,
            Self::Box(rect) => rect.center(),
            Self::Line(route) => route.point(route.wish.0),
        }
    }

    /// A point that the target's own obstacle is sure to touch.
    pub fn probe(&self) -> Point {
        match self {
            Self::Ring { points, .. } => points[0],
            _ => self.center(),
        }
    }

    /// Where something that leaves in `direction` starts. On a line, `shift` from -1 to 1 picks the place.
    pub fn port(&self, direction: Vec2, shift: f64) -> Option<Port> {
        match self {
            Self::Round(center, radius) => Some(Port { point: *center + direction * *radius, cost: 0.0 }),
            Self::Box(rect) => {
                let on_square = direction / direction.x.abs().max(direction.y.abs());
                let offset = Vec2::new(on_square.x * rect.width(), on_square.y * rect.height()) / 2.0;
                let off_middle = on_square.x.abs().min(on_square.y.abs());
                Some(Port { point: rect.center() + offset, cost: 2.0 * off_middle })
            }
            Self::Ring { points, center, .. } => {
                let ray = Line::new(*center, *center + direction * bounds_of(points).size().max_side() * 2.0);
                let last = edges(points).filter_map(|edge| crossing(ray, edge)).reduce(f64::max)?;
                let point = ray.p0.lerp(ray.p1, last);
                Some(Port { point, cost: 0.1 * length(point - *center) })
            }
            Self::Line(route) => {
                let room = if shift < 0.0 { route.wish.0 } else { route.length - route.wish.0 };
                let distance = route.wish.0 + shift * shift * shift * room;
                let tangent = route.tangent(distance, 12.0);
                let at_end = distance.min(route.length - distance) < 1.0;
                let steep = tangent.cross(direction).abs();
                let point = route.point(distance) + direction * route.radius;
                (at_end || steep > 0.5).then(|| Port { point, cost: route.cost(distance) + 6.0 * (1.0 - steep) })
            }
        }
    }

    /// Whether `frame` comes nearer than `gap`.
    pub fn crowds(&self, frame: &Frame, gap: f64) -> bool {
        let gap = gap - 1e-6;
        match self {
            Self::Round(center, radius) => frame.distance_squared(*center).sqrt() < radius + gap,
            Self::Box(rect) => {
                let own = Frame::upright(*rect);
                own.overlaps(&frame.grown(-1e-6, -1e-6))
                    || (gap > 0.0 && edges(&own.corners()).any(|edge| frame.meets_stroke(edge, gap)))
            }
            Self::Ring { runs, .. } => runs.within(frame, gap.max(0.0)),
            Self::Line(route) => route.runs.within(frame, (route.radius + gap).max(0.0)),
        }
    }
}

pub fn centroid(ring: &[Point]) -> Point {
    let (mut area, mut moment) = (0.0, Vec2::ZERO);
    for edge in edges(ring) {
        let (from, to) = (edge.p0 - ring[0], edge.p1 - ring[0]);
        area += from.cross(to);
        moment += (from + to) * from.cross(to);
    }
    let bounds = bounds_of(ring);
    Some(ring[0] + moment / (3.0 * area)).filter(|center| bounds.contains(*center)).unwrap_or(bounds.center())
}
