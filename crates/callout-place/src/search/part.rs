//! The room that a placed label or leader takes, and the tests against it that the search spends its time in.

use kurbo::{Line, Point, Rect, Vec2};

use crate::geometry::{Frame, UPRIGHT, length, touch};

/// Half the width of the lane that a leader keeps to itself.
const LANE: f64 = 0.45;
/// Other leaders keep this far from that lane's edge, so that two never merge into one line.
const BERTH: f64 = 0.8;
/// Leaders that start this close together may fan out from there.
const HUB: f64 = 2.0;
/// The sine of the least angle between two leaders of a fan.
const FAN: f64 = 0.09;

// One instruction each, where the standard ones spend several on NaN.
#[inline]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A huge inverse, unlike an infinite one, never makes a NaN.
#[inline]
fn invert(value: f64) -> f64 {
    1.0 / if value.abs() < 1e-12 { 1e-12 } else { value }
}

/// A box with its bounds worked out.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    frame: Frame,
    pub bounds: Rect,
}

impl Claim {
    #[inline]
    pub fn new(frame: Frame) -> Self {
        Self { frame, bounds: if frame.is_upright() { frame.unturned() } else { frame.bounds() } }
    }
}

/// Half of a line: a leader of any length.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: Point,
    pub direction: Vec2,
    pub inverse: Vec2,
}

impl Ray {
    #[inline]
    pub fn new(origin: Point, direction: Vec2) -> Self {
        Self { origin, direction, inverse: Vec2::new(invert(direction.x), invert(direction.y)) }
    }

    /// The ray along `line`, and the line's length.
    pub fn along(line: Line) -> (Self, f64) {
        let span = length(line.p1 - line.p0);
        (Self::new(line.p0, if span > 1e-9 { (line.p1 - line.p0) / span } else { UPRIGHT }), span)
    }
}

/// A placed label's box, or the lane of one segment of its leader.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    claim: Claim,
    /// Half of the box that other leaders keep out of.
    fence: Vec2,
    pub is_leader: bool,
    pub owner: u32,
}

impl Part {
    pub fn of_box(owner: u32, frame: Frame) -> Self {
        Self { claim: Claim::new(frame), fence: frame.half + Vec2::new(LANE, LANE), is_leader: false, owner }
    }

    pub fn of_leader(owner: u32, line: Line) -> Self {
        let (ray, span) = Ray::along(line);
        let lane = Frame { center: line.midpoint(), half: Vec2::new(span / 2.0, LANE), axis: ray.direction };
        Self { claim: Claim::new(lane), fence: lane.half + Vec2::new(LANE, BERTH), is_leader: true, owner }
    }

    /// The box that other leaders keep out of, which holds its claim.
    pub fn fence(&self) -> Frame {
        Frame { half: self.fence, ..self.claim.frame }
    }

    /// A box around all that it can affect.
    pub fn reach(&self) -> Rect {
        self.claim.bounds.inflate(LANE + BERTH, LANE + BERTH)
    }

    /// Whether it may affect an upright square that meets its [`reach`](Self::reach).
    pub fn nears(&self, center: Point, side: f64) -> bool {
        let half = Vec2::new(1.0, 1.0) * (side / 2.0 + LANE + BERTH);
        let (offset, needed) = self.across(&Frame { center, half, axis: UPRIGHT });
        offset.abs() <= needed
    }

    /// How far `other` is from its center line, and how far it must be to miss.
    #[inline]
    fn across(&self, other: &Frame) -> (f64, f64) {
        let own = &self.claim.frame;
        (own.axis.cross(other.center - own.center), own.half.y + other.reach(own.axis.turn_90()))
    }

    #[inline]
    pub fn meets(&self, claim: &Claim) -> bool {
        touch(self.claim.bounds, claim.bounds) && {
            let (offset, needed) = self.across(&claim.frame);
            offset.abs() <= needed && (claim.frame.is_upright() || claim.frame.overlaps(&self.claim.frame))
        }
    }

    /// How far along `ray` a claim that meets this must move at the least to be past it.
    #[inline]
    pub fn escape(&self, claim: &Claim, ray: &Ray) -> f64 {
        if !claim.frame.is_upright() {
            return 0.0;
        }
        let (own, other) = (self.claim.bounds, claim.bounds);
        let x = max((own.x1 - other.x0) * ray.inverse.x, (own.x0 - other.x1) * ray.inverse.x);
        let y = max((own.y1 - other.y0) * ray.inverse.y, (own.y0 - other.y1) * ray.inverse.y);
        let ((offset, needed), inverse) =
            (self.across(&claim.frame), invert(self.claim.frame.axis.cross(ray.direction)));
        min(min(x, y), max((needed - offset) * inverse, (-needed - offset) * inverse))
    }

    /// Whether this is a leader that starts next to `ray` and parts from it at once, as those of one point do.
    #[inline]
    pub fn fans_out_from(&self, ray: &Ray) -> bool {
        let Frame { center, half, axis } = self.claim.frame;
        let offset = center - axis * half.x - ray.origin;
        if !self.is_leader || offset.hypot2() > HUB * HUB {
            return false;
        }
        // Drawn backward, the two lines meet behind both starts.
        let turn = ray.direction.cross(axis);
        turn.abs() > FAN && offset.cross(axis) / turn < -1.0 && offset.cross(ray.direction) / turn < -1.0
    }

    /// How far a leader along `ray` gets before its lane meets this; infinite when it never does.
    #[inline]
    pub fn stops(&self, ray: &Ray) -> f64 {
        // Which way each test goes cannot be predicted, so doing all of the arithmetic is faster than leaving early.
        let frame = &self.claim.frame;
        let (per_x, per_y) = (invert(frame.axis.dot(ray.direction)), invert(frame.axis.cross(ray.direction)));
        let start = frame.local(ray.origin);
        let (middle_x, middle_y) = (-start.x * per_x, -start.y * per_y);
        let (half_x, half_y) = (self.fence.x * per_x.abs(), self.fence.y * per_y.abs());
        let enter = max(max(middle_x - half_x, middle_y - half_y), 0.0);
        let leave = min(middle_x + half_x, middle_y + half_y);
        std::hint::select_unpredictable(enter <= leave, enter, f64::INFINITY)
    }
}
