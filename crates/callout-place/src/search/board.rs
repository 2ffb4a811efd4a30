//! The labels and leaders placed so far. They move thousands of times, so they live in a uniform grid, not a tree.

use kurbo::{Line, Point, Rect, Vec2};

use crate::candidates::Path;
use crate::geometry::{Frame, UPRIGHT, length, touch};

/// Half the width of the lane that a leader keeps to itself.
const LANE: f64 = 0.45;
/// Other leaders keep this far from that lane's edge, so that two never merge into one line.
const BERTH: f64 = 0.8;
/// The space beyond their claims, in text heights, that tells two labels on one line apart.
const PHRASE_GAP: f64 = 0.6;
/// A taller label is taken to have several lines.
const MAX_EM: f64 = 16.0;
const CELL: f64 = 32.0;
const MAX_CELLS_A_SIDE: f64 = 256.0;

// One instruction each, where the standard ones spend several on NaN.
#[inline]
fn min(a: f64, b: f64) -> f64 {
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
    bounds: Rect,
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
    origin: Point,
    direction: Vec2,
    inverse: Vec2,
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
    is_leader: bool,
    pub owner: u32,
}

impl Part {
    /// How far other leaders keep from its sides.
    #[inline]
    fn berth(&self) -> f64 {
        if self.is_leader { BERTH } else { LANE }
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

    /// How far a leader along `ray` gets before its lane meets this; infinite when it never does.
    #[inline]
    pub fn stops(&self, ray: &Ray) -> f64 {
        let frame = self.claim.frame.grown(LANE, self.berth());
        let (cos, sin) = (frame.axis.dot(ray.direction), frame.axis.cross(ray.direction));
        if ray.direction.cross(frame.center - ray.origin).abs() > frame.half.x * sin.abs() + frame.half.y * cos.abs() {
            return f64::INFINITY;
        }
        let (start, per_x, per_y) = (frame.local(ray.origin), invert(cos), invert(sin));
        let (middle_x, middle_y) = (-start.x * per_x, -start.y * per_y);
        let (half_x, half_y) = (frame.half.x * per_x.abs(), frame.half.y * per_y.abs());
        let (enter, leave) = (max(middle_x - half_x, middle_y - half_y), min(middle_x + half_x, middle_y + half_y));
        if leave < 0.0 { f64::INFINITY } else { max(enter, 0.0) }
    }
}

pub struct Board {
    origin: Point,
    cell: f64,
    per_pixel: f64,
    columns: usize,
    rows: usize,
    /// Indexes into `parts`. The cells at the rim reach out without end.
    cells: Vec<Vec<u32>>,
    /// Three for each label: its box and the segments of its leader.
    parts: Vec<Part>,
    /// The cells that each label is in.
    visited: Vec<Vec<u32>>,
}

impl Board {
    #[inline]
    pub fn new(bounds: Rect, labels: usize) -> Self {
        let cell = CELL.max(bounds.size().max_side() / MAX_CELLS_A_SIDE);
        let [columns, rows] = [bounds.width(), bounds.height()].map(|side| (side / cell) as usize + 1);
        let parts =
            vec![Part { claim: Claim::new(Frame::upright(Rect::ZERO)), is_leader: false, owner: 0 }; 3 * labels];
        let (cells, visited) = (vec![Vec::new(); columns * rows], vec![Vec::new(); labels]);
        Self { origin: bounds.origin(), cell, per_pixel: 1.0 / cell, columns, rows, cells, parts, visited }
    }

    #[inline]
    fn column(&self, x: f64) -> usize {
        (((x - self.origin.x) * self.per_pixel) as u32 as usize).min(self.columns - 1)
    }

    #[inline]
    fn row(&self, y: f64) -> usize {
        (((y - self.origin.y) * self.per_pixel) as u32 as usize).min(self.rows - 1)
    }

    pub fn insert(&mut self, owner: u32, claim: Claim, leader: &Path) {
        self.insert_part(3 * owner, Part { claim, is_leader: false, owner });
        for (index, line) in (3 * owner + 1..).zip(leader.segments()) {
            let (ray, span) = Ray::along(line);
            let lane = Frame { center: line.midpoint(), half: Vec2::new(span / 2.0, LANE), axis: ray.direction };
            self.insert_part(index, Part { claim: Claim::new(lane), is_leader: true, owner });
        }
    }

    fn insert_part(&mut self, index: u32, part: Part) {
        self.parts[index as usize] = part;
        let reach = part.claim.bounds.inflate(LANE + part.berth(), LANE + part.berth());
        let half = Vec2::new(1.0, 1.0) * (self.cell / 2.0 + (LANE + part.berth()));
        for row in self.row(reach.y0)..=self.row(reach.y1) {
            for column in self.column(reach.x0)..=self.column(reach.x1) {
                let center = self.origin + Vec2::new(column as f64 + 0.5, row as f64 + 0.5) * self.cell;
                let (offset, needed) = part.across(&Frame { center, half, axis: UPRIGHT });
                let at_rim = row == 0 || column == 0 || row == self.rows - 1 || column == self.columns - 1;
                if at_rim || offset.abs() <= needed {
                    let cell = row * self.columns + column;
                    self.cells[cell].push(index);
                    self.visited[part.owner as usize].push(cell as u32);
                }
            }
        }
    }

    pub fn remove(&mut self, owner: u32) {
        for cell in self.visited[owner as usize].drain(..) {
            self.cells[cell as usize].retain(|&part| part / 3 != owner);
        }
    }

    /// Calls `found` for each part that meets `claim`, perhaps more than once, until it returns true.
    #[inline]
    pub fn find<'a>(&'a self, claim: &Claim, mut found: impl FnMut(&'a Part) -> bool) -> bool {
        let (left, right) = (self.column(claim.bounds.x0), self.column(claim.bounds.x1));
        for row in self.row(claim.bounds.y0)..self.row(claim.bounds.y1) + 1 {
            for cell in &self.cells[row * self.columns + left..row * self.columns + right + 1] {
                for &index in cell {
                    let part = &self.parts[index as usize];
                    if part.meets(claim) && found(part) {
                        return true;
                    }
                }
            }
        }
        false
    }

    /// Whether another label is so close on the same line as `frame` that the two could read as one phrase.
    pub fn runs_on(&self, frame: &Frame) -> bool {
        let em = (2.0 * frame.half.y).min(MAX_EM);
        let line = Frame { half: Vec2::new(frame.half.x + PHRASE_GAP * em, frame.half.y - 0.4 * em), ..*frame };
        self.find(&Claim::new(line), |part| !part.is_leader)
    }

    /// Calls `hit` with each part that `ray` meets before `limit` and its distance, roughly from near to far and
    /// perhaps more than once. `hit` returns a new limit, and one that is not above `floor` ends the walk.
    #[inline]
    pub fn cast<'a>(&'a self, ray: &Ray, floor: f64, mut limit: f64, mut hit: impl FnMut(&'a Part, f64) -> f64) -> f64 {
        let (mut column, mut row) = (self.column(ray.origin.x), self.row(ray.origin.y));
        let leaves = |at: usize, count: usize, start: f64, inverse: f64| match inverse > 0.0 {
            true if at + 1 < count => (f64::from(at as u32 + 1) * self.cell - start) * inverse,
            false if at > 0 => (f64::from(at as u32) * self.cell - start) * inverse,
            _ => f64::INFINITY,
        };
        let start = ray.origin - self.origin;
        loop {
            for &index in &self.cells[row * self.columns + column] {
                let part = &self.parts[index as usize];
                let distance = part.stops(ray);
                if distance < limit {
                    limit = hit(part, distance);
                    if limit <= floor {
                        return limit;
                    }
                }
            }
            let across = leaves(column, self.columns, start.x, ray.inverse.x);
            let down = leaves(row, self.rows, start.y, ray.inverse.y);
            if min(across, down) >= limit {
                return limit;
            }
            let step = |at: usize, inverse: f64| if inverse > 0.0 { at + 1 } else { at - 1 };
            if across < down {
                column = step(column, ray.inverse.x);
            } else {
                row = step(row, ray.inverse.y);
            }
        }
    }
}
