//! The plain geometry of targets and effects.

use std::{f64::consts::TAU, sync::LazyLock};

use callout_layout::Side;
use kurbo::{BezPath, Circle, PathEl, Point, Rect, Size, Vec2};

/// The twelve directions in which the polygon around a disc has its corners.
static CLOCK: LazyLock<Vec<Vec2>> = LazyLock::new(|| ring(Point::ZERO, 1.0, 12).map(Point::to_vec2).collect());

/// The region that a target or an effect covers.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    Point(Point),
    Disc(Circle),
    Rect(Rect),
    /// A closed polygon.
    Outline(Vec<Point>),
    /// An open polyline.
    Line(Vec<Point>),
}

impl Figure {
    /// A box turned about its center by `angle` radians.
    pub fn turned(rect: Rect, angle: f64) -> Self {
        if angle == 0.0 {
            return Self::Rect(rect);
        }
        Self::Outline(corners(rect).map(|corner| rect.center() + turn(corner - rect.center(), angle)).to_vec())
    }

    pub fn bounds(&self) -> Rect {
        match self {
            Self::Point(point) => Rect::from_points(*point, *point),
            Self::Disc(disc) => Rect::from_center_size(disc.center, (2.0 * disc.radius, 2.0 * disc.radius)),
            Self::Rect(rect) => *rect,
            Self::Outline(points) | Self::Line(points) => bounds(points),
        }
    }

    pub fn center(&self) -> Point {
        self.bounds().center()
    }

    /// Adds points whose convex hull holds the figure.
    pub fn extend_hull(&self, points: &mut Vec<Point>) {
        match self {
            Self::Point(point) => points.push(*point),
            // The factor makes the polygon's sides, not its corners, touch the disc.
            Self::Disc(disc) => points.extend(CLOCK.iter().map(|way| disc.center + *way * (disc.radius * 1.036))),
            Self::Rect(rect) => points.extend(corners(*rect)),
            Self::Outline(own) | Self::Line(own) => points.extend(own),
        }
    }

    /// The point of the figure's edge that is nearest to `point`.
    pub fn nearest_edge(&self, point: Point) -> Point {
        match self {
            Self::Point(own) => *own,
            Self::Disc(disc) => disc.center + unit(point - disc.center) * disc.radius,
            Self::Rect(rect) => nearest_on(&corners(*rect), true, point),
            Self::Outline(points) => nearest_on(points, true, point),
            Self::Line(points) => nearest_on(points, false, point),
        }
    }

    pub fn contains(&self, point: Point) -> bool {
        match self {
            Self::Point(_) | Self::Line(_) => false,
            Self::Disc(disc) => length(point - disc.center) < disc.radius,
            Self::Rect(rect) => rect.contains(point),
            Self::Outline(points) => {
                let crosses = |(a, b): &(Point, Point)| {
                    (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
                };
                sides(points, true).filter(crosses).count() % 2 == 1
            }
        }
    }

    /// How far `point` lies outside the figure.
    pub fn distance(&self, point: Point) -> f64 {
        match self {
            Self::Rect(rect) => length(shift_into(Rect::from_points(point, point), rect.abs())),
            _ if self.contains(point) => 0.0,
            _ => length(point - self.nearest_edge(point)),
        }
    }

    /// The corners of a box, outline or line.
    pub fn points(&self) -> Vec<Point> {
        let mut points = Vec::new();
        self.extend_hull(&mut points);
        points
    }
}

/// A vector's length, with the same bits on every machine.
pub fn length(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}

/// The direction of `vector`; up, if it has none.
pub fn unit(vector: Vec2) -> Vec2 {
    let length = length(vector);
    if length > 1e-9 { vector / length } else { Vec2::new(0.0, -1.0) }
}

/// Turns `vector` by `angle` radians, clockwise on screen.
pub fn turn(vector: Vec2, angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    Vec2::new(vector.x * cos - vector.y * sin, vector.x * sin + vector.y * cos)
}

/// The way to a point at an angle in radians, clockwise from 12 o'clock.
pub fn polar(radius: f64, angle: f64) -> Vec2 {
    turn(Vec2::new(0.0, -radius), angle)
}

/// The point `distance` past the middle of a box's side.
pub fn beyond(rect: Rect, side: Side, distance: f64) -> Point {
    let toward = side.direction();
    rect.center() + Vec2::new(toward.x * (rect.width() / 2.0 + distance), toward.y * (rect.height() / 2.0 + distance))
}

/// How much of a box of `size` lies along the way to `side`.
pub fn depth(size: Size, side: Side) -> f64 {
    if side.is_horizontal() { size.height } else { size.width }
}

/// The upright box of `size` that stands `gap` past the middle of a side of `rect`.
pub fn box_past(rect: Rect, side: Side, size: Size, gap: f64) -> Rect {
    Rect::from_center_size(beyond(rect, side, gap + depth(size, side) / 2.0), size)
}

/// The side that a vector points to most.
pub fn side_towards(vector: Vec2) -> Side {
    match vector.x.abs() > vector.y.abs() {
        true if vector.x < 0.0 => Side::Left,
        true => Side::Right,
        false if vector.y < 0.0 => Side::Top,
        false => Side::Bottom,
    }
}

/// The vector a quarter turn to the left of `vector`, as seen on screen.
pub fn leftward(vector: Vec2) -> Vec2 {
    Vec2::new(vector.y, -vector.x)
}

/// Clockwise from the top left.
pub fn corners(rect: Rect) -> [Point; 4] {
    [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)].map(Point::from)
}

pub fn ring(center: Point, radius: f64, count: usize) -> impl Iterator<Item = Point> {
    (0..count).map(move |i| center + turn(Vec2::new(0.0, -radius), TAU * i as f64 / count as f64))
}

pub fn bounds(points: &[Point]) -> Rect {
    points.iter().map(|point| Rect::from_points(*point, *point)).reduce(|a, b| a.union(b)).unwrap_or_default()
}

fn sides(points: &[Point], closed: bool) -> impl Iterator<Item = (Point, Point)> {
    let closing = points.last().zip(points.first()).filter(|_| closed).map(|(a, b)| (*a, *b));
    points.windows(2).map(|pair| (pair[0], pair[1])).chain(closing)
}

fn nearest_on(points: &[Point], closed: bool, point: Point) -> Point {
    let mut nearest = points.first().copied().unwrap_or(point);
    let mut least = nearest.distance_squared(point);
    for (from, to) in sides(points, closed).filter(|(from, to)| from != to) {
        let side = to - from;
        let foot = from + side * ((point - from).dot(side) / side.hypot2()).clamp(0.0, 1.0);
        if foot.distance_squared(point) < least {
            nearest = foot;
            least = foot.distance_squared(point);
        }
    }
    nearest
}

/// The convex hull, clockwise on screen.
pub fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    drop_inner(&mut points);
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let half = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if (b - a).cross(point - b) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}

/// Drops the points that lie well inside the outermost four, which in a cloud are most, before they must be sorted.
fn drop_inner(points: &mut Vec<Point>) {
    let outermost =
        |way: Vec2| points.iter().copied().max_by(|a, b| way.dot(a.to_vec2()).total_cmp(&way.dot(b.to_vec2())));
    let diagonals = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|way| outermost(way.into()));
    let [Some(a), Some(b), Some(c), Some(d)] = diagonals else { return };
    let is_inner = |point: Point| {
        [(a, b), (b, c), (c, d), (d, a)].iter().all(|(from, to)| (*to - *from).cross(point - *from) > 1e-6)
    };
    points.retain(|point| !is_inner(*point));
}

/// The convex hull of many figures, in memory that does not grow with their number.
pub fn hull_of<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> Vec<Point> {
    let mut points = Vec::new();
    for figure in figures {
        figure.extend_hull(&mut points);
        if points.len() > 1 << 14 {
            points = convex_hull(points);
        }
    }
    convex_hull(points)
}

/// The vertices of a path with its curves flattened.
pub fn flatten(path: &BezPath) -> Vec<Point> {
    let mut points = Vec::new();
    callout_place::flatten_steps(path.elements().iter().copied(), 0.1, |element| points.extend(element.end_point()));
    points
}

pub fn polyline(points: &[Point]) -> BezPath {
    points.iter().enumerate().map(|(i, p)| if i == 0 { PathEl::MoveTo(*p) } else { PathEl::LineTo(*p) }).collect()
}

pub fn polygon(points: &[Point]) -> BezPath {
    let mut path = polyline(points);
    if !points.is_empty() {
        path.close_path();
    }
    path
}

/// Points about `step` apart along a polyline, and at most a few hundred on each of its sides.
pub fn samples(points: &[Point], step: f64) -> impl Iterator<Item = Point> {
    let along = move |(a, b): (Point, Point)| {
        let count = (length(b - a) / step).ceil().clamp(1.0, 400.0);
        (0..count as usize).map(move |i| a.lerp(b, i as f64 / count))
    };
    sides(points, false).flat_map(along).chain(points.last().copied())
}

/// The shortest move that brings `rect` within `room`, or at least its top left corner.
pub fn shift_into(rect: Rect, room: Rect) -> Vec2 {
    let along = |low: f64, high: f64, least: f64, most: f64| (most - high).min(0.0).max(least - low);
    Vec2::new(along(rect.x0, rect.x1, room.x0, room.x1), along(rect.y0, rect.y1, room.y0, room.y1))
}
