//! Turned boxes, segments and distances.

use kurbo::{Affine, BezPath, Line, ParamCurve, ParamCurveNearest, PathEl, Point, Rect, Vec2};

use crate::{
    boxed::FURTHEST,
    figure::{corners, length, unit},
    report::{EffectKind, Entry, rect_of},
};

/// Whether a box has coordinates that can be reckoned with. The marks of missing values have not.
pub fn is_sound(rect: Rect) -> bool {
    [rect.x0, rect.y0, rect.x1, rect.y1].iter().all(|value| value.abs() < FURTHEST)
}

/// The sound boxes of an entry's shapes of one kind.
pub fn boxes_of(entry: &Entry, effect: EffectKind) -> impl Iterator<Item = Rect> {
    let first = match effect {
        EffectKind::Enclosure => entry.enclosure_box,
        EffectKind::Glyph => entry.glyph_box,
        EffectKind::Inset => entry.inset_box,
        _ => None,
    };
    let more = entry.more.iter().filter(move |part| part.effect == effect).map(|part| part.bounds);
    first.into_iter().chain(more).map(rect_of).filter(|rect| is_sound(*rect))
}

/// The sides of a polyline of the report.
pub fn sides_of(points: &[[f64; 2]]) -> impl Iterator<Item = Line> {
    let point = |[x, y]: [f64; 2]| Point::new(x, y);
    points.windows(2).map(move |pair| Line::new(point(pair[0]), point(pair[1])))
}

pub fn box_of(segment: Line) -> Rect {
    Rect::from_points(segment.p0, segment.p1)
}

/// A rectangle at any angle.
#[derive(Clone, Copy, Debug)]
pub struct TurnedBox {
    pub center: Point,
    /// The unit vector along its width.
    along: Vec2,
    /// Half its width and height.
    pub half: Vec2,
}

impl TurnedBox {
    /// Where `rect` lands. The transform may move, turn and scale evenly.
    pub fn new(rect: Rect, transform: Affine) -> Self {
        let [a, b, ..] = transform.as_coeffs();
        let step = Vec2::new(a, b);
        Self { center: transform * rect.center(), along: unit(step), half: rect.size().to_vec2() * length(step) / 2.0 }
    }

    /// The same box, with each end moved out by `along` and each long side by `across`.
    pub fn grown(self, along: f64, across: f64) -> Self {
        let half = Vec2::new((self.half.x + along).max(0.0), (self.half.y + across).max(0.0));
        Self { half, ..self }
    }

    /// The upright box around it.
    pub fn bounds(self) -> Rect {
        let width = 2.0 * self.reach(Vec2::new(1.0, 0.0));
        let height = 2.0 * self.reach(Vec2::new(0.0, 1.0));
        Rect::from_center_size(self.center, (width, height))
    }

    /// The point at an offset from its center, along its own axes.
    pub fn point_at(self, offset: Vec2) -> Point {
        self.center + self.along * offset.x + self.along.turn_90() * offset.y
    }

    /// How deep two boxes run into each other: the shortest move that parts them. It is negative if they are apart.
    pub fn depth_in(self, other: Self) -> f64 {
        let axes = [self.along, self.along.turn_90(), other.along, other.along.turn_90()];
        let overlap = |axis: Vec2| self.reach(axis) + other.reach(axis) - axis.dot(other.center - self.center).abs();
        axes.map(overlap).into_iter().fold(f64::INFINITY, f64::min)
    }

    /// The middle of the part of a segment that lies within it.
    pub fn crossing(self, segment: Line) -> Option<Point> {
        let own = Line::new(self.to_own(segment.p0), self.to_own(segment.p1));
        let within = clip(own, self.own_rect())?;
        Some(self.point_at(within.midpoint().to_vec2()))
    }

    /// How far a point lies outside it.
    pub fn distance(self, point: Point) -> f64 {
        point_gap(self.own_rect(), self.to_own(point))
    }

    /// How far it extends from its center in a direction.
    fn reach(self, direction: Vec2) -> f64 {
        self.half.x * self.along.dot(direction).abs() + self.half.y * self.along.cross(direction).abs()
    }

    fn to_own(self, point: Point) -> Point {
        let offset = point - self.center;
        Point::new(self.along.dot(offset), self.along.cross(offset))
    }

    fn own_rect(self) -> Rect {
        Rect::new(-self.half.x, -self.half.y, self.half.x, self.half.y)
    }
}

/// The part of a segment within a box.
pub fn clip(segment: Line, rect: Rect) -> Option<Line> {
    let step = segment.p1 - segment.p0;
    let mut enters = 0.0_f64;
    let mut leaves = 1.0_f64;
    for [start, step, low, high] in [[segment.p0.x, step.x, rect.x0, rect.x1], [segment.p0.y, step.y, rect.y0, rect.y1]]
    {
        if step != 0.0 {
            let at_low = (low - start) / step;
            let at_high = (high - start) / step;
            enters = enters.max(at_low.min(at_high));
            leaves = leaves.min(at_low.max(at_high));
        } else if start < low || start > high {
            return None;
        }
    }
    (enters <= leaves).then(|| segment.subsegment(enters..leaves))
}

/// The clear space between two boxes.
pub fn gap(a: Rect, b: Rect) -> f64 {
    let across = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
    let down = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
    length(Vec2::new(across, down))
}

pub fn point_gap(rect: Rect, point: Point) -> f64 {
    gap(rect, Rect::from_points(point, point))
}

/// The clear space between a box and a segment.
pub fn segment_gap(rect: Rect, segment: Line) -> f64 {
    if clip(segment, rect).is_some() {
        return 0.0;
    }
    let from_ends = point_gap(rect, segment.p0).min(point_gap(rect, segment.p1));
    corners(rect).map(|corner| distance_to(segment, corner)).into_iter().fold(from_ends, f64::min)
}

pub fn distance_to(segment: Line, point: Point) -> f64 {
    match segment.p0 == segment.p1 {
        true => length(point - segment.p0),
        false => segment.nearest(point, 1e-6).distance_sq.sqrt(),
    }
}

/// What a path is wanted for. A fill closes each of its parts, and a stroke only those that say so.
#[derive(Clone, Copy, PartialEq)]
pub enum Use {
    Fill,
    Stroke,
}

/// A path as straight segments, in pixels of the image.
pub fn segments(path: &BezPath, transform: Affine, purpose: Use) -> Vec<Line> {
    let steps = path.iter().map(|step| transform * step).filter(is_sound_step);
    let mut segments = Vec::new();
    // The way back from the pen to where its part of the path began.
    let mut way_back: Option<Line> = None;
    callout_place::flatten_steps(steps, 0.2, |step| match (step, &mut way_back) {
        (PathEl::MoveTo(start), _) => {
            segments.extend(way_back.filter(|_| purpose == Use::Fill));
            way_back = Some(Line::new(start, start));
        }
        (PathEl::LineTo(end), Some(back)) => {
            segments.push(Line::new(back.p0, end));
            back.p0 = end;
        }
        (PathEl::ClosePath, Some(back)) => {
            segments.push(*back);
            back.p0 = back.p1;
        }
        _ => {}
    });
    segments.extend(way_back.filter(|_| purpose == Use::Fill));
    segments
}

/// A curve with a point beyond reckoning would be flattened into endless segments.
fn is_sound_step(step: &PathEl) -> bool {
    let is_near = |point: Point| point.x.abs() < FURTHEST && point.y.abs() < FURTHEST;
    match *step {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => is_near(end),
        PathEl::QuadTo(handle, end) => is_near(handle) && is_near(end),
        PathEl::CurveTo(first, second, end) => is_near(first) && is_near(second) && is_near(end),
        PathEl::ClosePath => true,
    }
}

/// Which of the points a closed outline holds, by the nonzero rule.
///
/// It sends a ray from each point, and visits each side once however many points there are.
pub fn holds(outline: &[Line], points: &[Point]) -> Vec<bool> {
    // The rays cross few sides if they run the way in which the outline zigzags.
    let travel_x: f64 = outline.iter().map(|side| (side.p1.x - side.p0.x).abs()).sum();
    let travel_y: f64 = outline.iter().map(|side| (side.p1.y - side.p0.y).abs()).sum();
    let upright = |point: Point| if travel_x > travel_y { Point::new(point.y, point.x) } else { point };

    let points: Vec<Point> = points.iter().copied().map(upright).collect();
    let mut by_x: Vec<usize> = (0..points.len()).collect();
    by_x.sort_by(|a, b| points[*a].x.total_cmp(&points[*b].x));
    let mut windings = vec![0_i64; points.len()];
    for side in outline {
        let from = upright(side.p0);
        let to = upright(side.p1);
        let first = by_x.partition_point(|index| points[*index].x < from.x.min(to.x));
        for &index in by_x[first..].iter().take_while(|index| points[**index].x < from.x.max(to.x)) {
            let level = from.y + (points[index].x - from.x) / (to.x - from.x) * (to.y - from.y);
            if level < points[index].y {
                windings[index] += if from.x < to.x { 1 } else { -1 };
            }
        }
    }
    windings.into_iter().map(|winding| winding != 0).collect()
}
