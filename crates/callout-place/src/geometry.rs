//! Exact tests between boxes, segments and rings. Only `+ - * / sqrt` are used, so every machine agrees.

use kurbo::{Line, Point, Rect, Size, Vec2};

/// A rectangle that may be turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub center: Point,
    pub half: Vec2,
    /// The unit vector along its width.
    pub axis: Vec2,
}

pub const UPRIGHT: Vec2 = Vec2::new(1.0, 0.0);

impl Frame {
    #[inline]
    pub fn new(center: Point, size: Size, axis: Vec2) -> Self {
        Self { center, half: size.to_vec2() * 0.5, axis }
    }

    pub fn upright(rect: Rect) -> Self {
        Self::new(rect.center(), rect.abs().size(), UPRIGHT)
    }

    #[inline]
    pub fn is_upright(&self) -> bool {
        self.axis.y == 0.0
    }

    #[inline]
    pub fn grown(&self, x: f64, y: f64) -> Self {
        Self { half: self.half + Vec2::new(x, y), ..*self }
    }

    /// The rectangle before it is turned.
    #[inline]
    pub fn unturned(&self) -> Rect {
        let (low, high) = (self.center - self.half, self.center + self.half);
        Rect::new(low.x, low.y, high.x, high.y)
    }

    /// Half of its extent along the unit vector `direction`.
    #[inline]
    pub fn reach(&self, direction: Vec2) -> f64 {
        self.half.x * self.axis.dot(direction).abs() + self.half.y * self.axis.cross(direction).abs()
    }

    #[inline]
    pub fn bounds(&self) -> Rect {
        let (cos, sin) = (self.axis.x.abs(), self.axis.y.abs());
        let half = Vec2::new(self.half.x * cos + self.half.y * sin, self.half.x * sin + self.half.y * cos);
        Self { half, ..*self }.unturned()
    }

    #[inline]
    pub fn local(&self, point: Point) -> Vec2 {
        let offset = point - self.center;
        Vec2::new(self.axis.dot(offset), self.axis.cross(offset))
    }

    #[inline]
    pub fn world(&self, local: Vec2) -> Point {
        self.center + self.axis * local.x + self.axis.turn_90() * local.y
    }

    pub fn corners(&self) -> [Point; 4] {
        let Vec2 { x, y } = self.half;
        [(-x, -y), (x, -y), (x, y), (-x, y)].map(|corner| self.world(corner.into()))
    }

    #[inline]
    pub fn distance_squared(&self, point: Point) -> f64 {
        let local = self.local(point);
        Vec2::new((local.x.abs() - self.half.x).max(0.0), (local.y.abs() - self.half.y).max(0.0)).hypot2()
    }

    /// How far it is from `line`, which does not enter it.
    pub fn distance_to(&self, line: Line) -> f64 {
        let from_ends = self.distance_squared(line.p0).min(self.distance_squared(line.p1));
        let from_corners = self.corners().map(|corner| distance_squared(line, corner));
        from_corners.into_iter().fold(from_ends, f64::min).sqrt()
    }

    /// Whether the interiors meet.
    pub fn overlaps(&self, other: &Self) -> bool {
        let offset = other.center - self.center;
        [self.axis, self.axis.turn_90(), other.axis, other.axis.turn_90()]
            .into_iter()
            .all(|axis| offset.dot(axis).abs() < self.reach(axis) + other.reach(axis))
    }

    /// The fraction of `line` at which it enters, if it does.
    pub fn entry(&self, line: Line) -> Option<f64> {
        let (from, to) = (self.local(line.p0), self.local(line.p1));
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (start, step, half) in [(from.x, to.x - from.x, self.half.x), (from.y, to.y - from.y, self.half.y)] {
            if step != 0.0 {
                let (a, b) = ((-half - start) / step, (half - start) / step);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            } else if start.abs() > half {
                return None;
            }
        }
        (enter <= leave).then_some(enter)
    }

    /// Whether `line`, stroked to `radius` on each side, touches it.
    pub fn meets_stroke(&self, line: Line, radius: f64) -> bool {
        if self.grown(radius, radius).entry(line).is_none() {
            return false;
        }
        let limit = radius * radius;
        self.entry(line).is_some()
            || self.distance_squared(line.p0).min(self.distance_squared(line.p1)) < limit
            || self.corners().into_iter().any(|corner| distance_squared(line, corner) < limit)
    }
}

/// The unit vector at `angle` radians.
pub fn direction(angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    Vec2::new(cos, sin)
}

#[inline]
pub fn length(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}

/// Whether the closed rectangles meet.
#[inline]
pub fn touch(a: Rect, b: Rect) -> bool {
    (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1)
}

pub fn bounds_of(points: &[Point]) -> Rect {
    let first = points.first().copied().unwrap_or_default();
    points.iter().fold(Rect::from_points(first, first), |bounds, &point| bounds.union_pt(point))
}

pub fn nearest_on(line: Line, point: Point) -> Point {
    let step = line.p1 - line.p0;
    let squared = step.hypot2();
    if squared > 0.0 { line.p0 + step * ((point - line.p0).dot(step) / squared).clamp(0.0, 1.0) } else { line.p0 }
}

#[inline]
pub fn distance_squared(line: Line, point: Point) -> f64 {
    (point - nearest_on(line, point)).hypot2()
}

/// The fraction of `a` at which it meets `b`. Parallel segments never meet.
pub fn crossing(a: Line, b: Line) -> Option<f64> {
    let (along_a, along_b, offset) = (a.p1 - a.p0, b.p1 - b.p0, b.p0 - a.p0);
    let turn = along_a.cross(along_b);
    let (on_a, on_b) = (offset.cross(along_b) / turn, offset.cross(along_a) / turn);
    ((0.0..=1.0).contains(&on_a) && (0.0..=1.0).contains(&on_b)).then_some(on_a)
}

/// The fraction of `line` at which it passes within `distance` of `point`, if it does so between its ends.
pub fn passing(line: Line, point: Point, distance: f64) -> Option<f64> {
    let step = line.p1 - line.p0;
    let share = (point - line.p0).dot(step) / step.hypot2();
    ((0.0..=1.0).contains(&share) && distance_squared(line, point) < distance * distance).then_some(share)
}

/// The fraction of `line` at which it enters a disc from outside.
pub fn disc_entry(center: Point, radius: f64, line: Line) -> Option<f64> {
    let step = line.p1 - line.p0;
    let offset = center - line.p0;
    let aside = step.cross(offset);
    // The root is NaN when the line passes by.
    let entry = (step.dot(offset) - (radius * radius * step.hypot2() - aside * aside).sqrt()) / step.hypot2();
    (0.0..=1.0).contains(&entry).then_some(entry)
}

/// Whether two segments come within `distance` of each other.
pub fn within(a: Line, b: Line, distance: f64) -> bool {
    crossing(a, b).is_some()
        || [(a, b.p0), (a, b.p1), (b, a.p0), (b, a.p1)]
            .into_iter()
            .any(|(line, point)| distance_squared(line, point) < distance * distance)
}

pub fn segments(points: &[Point]) -> impl Iterator<Item = Line> + '_ {
    points.windows(2).map(|pair| Line::new(pair[0], pair[1]))
}

/// The edges of a ring, the closing one included.
pub fn edges(ring: &[Point]) -> impl Iterator<Item = Line> + '_ {
    segments(ring).chain(ring.last().map(|&last| Line::new(last, ring[0])))
}

/// Where `edge` crosses the horizontal at `y`, and +1 or -1 for its direction.
pub fn crossing_at_height(edge: Line, y: f64) -> Option<(f64, i32)> {
    let Line { p0, p1 } = edge;
    ((p0.y <= y) != (p1.y <= y))
        .then(|| (p0.x + (y - p0.y) / (p1.y - p0.y) * (p1.x - p0.x), if p1.y > p0.y { 1 } else { -1 }))
}

pub fn winding(ring: &[Point], point: Point) -> i32 {
    edges(ring)
        .filter_map(|edge| crossing_at_height(edge, point.y))
        .filter(|hit| hit.0 > point.x)
        .map(|hit| hit.1)
        .sum()
}

pub fn unit(vector: Vec2) -> Option<Vec2> {
    let length = length(vector);
    (length > 1e-9).then(|| vector / length)
}
