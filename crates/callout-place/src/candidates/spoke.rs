//! Places out along rays from the target. A ray is the leader of every place on it, so one test of it serves them all.

use kurbo::{Point, Rect, Vec2};

use super::compass::{COMPASS, HEADINGS, Heading, Joint, Joints};
use super::{Label, Outline, Path, Spot, cost};
use crate::geometry::Frame;
use crate::{Leader, Target};

/// The least distance of a leader's start from the middle of a point, so that leaders from one point do not touch.
const HUB: f64 = 1.5;

/// One ray from one label's target.
#[derive(Clone, Copy)]
pub struct Spoke {
    pub origin: Point,
    pub direction: Vec2,
    pub led: bool,
    /// The cost of a place on it, before its distance and its joint.
    pub cost: f64,
    heading: &'static Heading,
}

/// One way to hang the label on the tip of a spoke.
#[derive(Clone, Copy, Debug)]
pub struct Mount {
    /// From the tip to the joint.
    pub run: Vec2,
    pub run_length: f64,
    /// From the tip to the label's center.
    pub offset: Vec2,
    pub cost: f64,
}

impl Mount {
    /// The length of its run from `tip` that is over marks.
    pub fn ink(&self, label: &Label<'_>, tip: Point) -> f64 {
        if self.run_length == 0.0 {
            return 0.0;
        }
        let grid = label.obstacles.hard.grid();
        let end = tip + self.run;
        if self.run.y == 0.0 {
            return grid.ink(Rect::from_points(tip, end).inflate(0.0, 1e-3)) / grid.cell;
        }
        let is_inked = |step: &u32| {
            let point = tip.lerp(end, f64::from(*step) / self.run_length);
            grid.touches(Rect::from_center_size(point, (1e-3, 1e-3)))
        };
        (0..self.run_length as u32).filter(is_inked).count() as f64
    }
}

impl Spoke {
    #[inline]
    pub fn new(label: &Label<'_>, index: usize) -> Option<Self> {
        let (request, heading) = (label.request, &COMPASS[index]);
        let led = request.leader != Leader::Never;
        let direction = label.shape.world(heading.direction).to_vec2();
        let side_cost = label.side_cost(direction)?;
        let port = label.outline.port(direction, (index * 7 % 11) as f64 / 5.0 - 1.0)?;
        let hub = match label.outline {
            Outline::Round(_, radius) if request.max_gap.is_none() => (HUB - radius).max(0.0),
            _ => 0.0,
        };
        let mut cost = if led { cost::LEADER } else { cost::AMBIGUOUS } + side_cost + port.cost;
        if label.is_note() && !index.is_multiple_of(HEADINGS / 8) {
            cost += cost::SLANT;
        }
        if matches!(request.target, Target::Along(_)) {
            cost += cost::ADRIFT;
        }
        Some(Self { origin: port.point + direction * hub, direction, led, cost, heading })
    }

    /// How many ways there are to hang a label on it.
    #[inline]
    pub fn joints(&self, joints: Joints) -> usize {
        match joints {
            Joints::Few => self.heading.few,
            Joints::All => self.heading.joints.len(),
        }
    }

    /// `None` when the label may not use that joint.
    #[inline]
    pub fn mount(&self, label: &Label<'_>, joint: usize) -> Option<Mount> {
        let (request, shape, Heading { direction, joints, .. }) = (label.request, &label.shape, self.heading);
        let away = Vec2::new(if direction.x < 0.0 { -1.0 } else { 1.0 }, 1.0_f64.copysign(direction.y));
        let (joint, cost) = joints[joint];
        // A leader near the corner saves room, and one further in looks better on a note.
        let inset = shape.half.y * if request.required { 1.0 } else { 0.45 };
        let (run, offset) = match joint {
            Joint::End => (0.0, Vec2::new(away.x * shape.half.x, 0.0)),
            Joint::Elbow(_) if !self.led || !request.bend || request.max_gap.is_some() => return None,
            Joint::Elbow(run) => (away.x * run, Vec2::new(away.x * (run + shape.half.x), 0.0)),
            Joint::Edge(at) => (0.0, Vec2::new(-at * (shape.half.x - inset).max(0.0), away.y * shape.half.y)),
        };
        let cost = if label.is_note() { 2.0 * cost } else { cost };
        Some(Mount { run: shape.axis * run, run_length: run.abs(), offset: shape.world(offset).to_vec2(), cost })
    }

    #[inline]
    pub fn tip(&self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    #[inline]
    pub fn frame(&self, label: &Label<'_>, mount: &Mount, distance: f64) -> Frame {
        label.at(self.tip(distance) + mount.offset)
    }

    pub fn spot(&self, label: &Label<'_>, mount: &Mount, distance: f64, cost: f64) -> Spot {
        let tip = self.tip(distance);
        let leader = match self.led {
            false => Path::default(),
            true if mount.run == Vec2::ZERO => Path::straight(self.origin, tip),
            true => Path::bent(self.origin, tip, tip + mount.run),
        };
        Spot { leader, ..Spot::unled(self.frame(label, mount, distance), cost) }
    }
}
