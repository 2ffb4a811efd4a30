//! The labels and leaders placed so far. They move thousands of times, so they live in a uniform grid, not a tree.

use fearless_simd::{Level, Simd, dispatch};
use kurbo::{Rect, Vec2};

use super::bundle::{Bundle, Rough, RoughBox, RoughRay, slots};
use super::part::{Claim, Part, Ray, min};
use crate::candidates::Path;
use crate::geometry::Frame;
use crate::tiling::Tiling;

/// The space beyond their claims, in text heights, that tells two labels on one line apart.
const PHRASE_GAP: f64 = 0.6;
/// A taller label is taken to have several lines.
const MAX_EM: f64 = 16.0;
const CELL: f64 = 40.0;
const MAX_CELLS_A_SIDE: f64 = 256.0;
/// More than the share of a length that is lost in a few steps of single precision.
const ROUNDING: f64 = 1e-5;

pub struct Board {
    tiling: Tiling,
    cells: Vec<Vec<Bundle>>,
    /// Three for each label: its box and the segments of its leader.
    parts: Vec<Part>,
    /// Where each label's parts are filed.
    filed: Vec<Vec<Slot>>,
    /// How far off a position in a bundle can be.
    slack: f64,
    level: Level,
}

struct Slot {
    cell: u32,
    bundle: u32,
    slot: u8,
}

impl Board {
    pub fn new(bounds: Rect) -> Self {
        let tiling = Tiling::new(bounds, CELL, MAX_CELLS_A_SIDE);
        let cells = vec![Vec::new(); tiling.count()];
        let slack = ROUNDING * bounds.size().max_side();
        Self { tiling, cells, parts: Vec::new(), filed: Vec::new(), slack, level: Level::new() }
    }

    /// Makes room for the parts of one more label.
    pub fn add_label(&mut self) {
        self.parts.extend([Part::of_box(0, Frame::upright(Rect::ZERO)); 3]);
        self.filed.push(Vec::new());
    }

    pub fn insert(&mut self, owner: u32, claim: Frame, leader: &Path) {
        self.insert_part(3 * owner, Part::of_box(owner, claim));
        for (index, line) in (3 * owner + 1..).zip(leader.segments()) {
            self.insert_part(index, Part::of_leader(owner, line));
        }
    }

    fn insert_part(&mut self, index: u32, part: Part) {
        self.parts[index as usize] = part;
        let tiling = &self.tiling;
        // A leader may start far off the board.
        let slack = self.slack + ROUNDING * part.reach().size().max_side();
        let rough = Rough::of(&part, tiling.origin, slack);
        let [(left, top), (right, bottom)] = tiling.corners(part.reach());
        for row in top..bottom + 1 {
            for at in (left..right + 1).map(|column| (column, row)) {
                if !tiling.is_at_rim(at) && !part.nears(tiling.center(at), tiling.cell) {
                    continue;
                }
                let cell = tiling.index(at);
                let bundles = &mut self.cells[cell];
                let bundle = bundles.iter().position(|bundle| !bundle.is_full()).unwrap_or(bundles.len());
                if bundle == bundles.len() {
                    bundles.reserve_exact(1);
                    bundles.push(Bundle::default());
                }
                let slot = bundles[bundle].add(index, &rough);
                self.filed[part.owner as usize].push(Slot { cell: cell as u32, bundle: bundle as u32, slot });
            }
        }
    }

    pub fn remove(&mut self, owner: u32) {
        for Slot { cell, bundle, slot } in self.filed[owner as usize].drain(..) {
            self.cells[cell as usize][bundle as usize].filled &= !(1 << slot);
        }
    }

    /// Calls `found` for each part that meets `claim`, perhaps more than once, until it returns true.
    #[inline]
    pub fn find<'a>(&'a self, claim: &Claim, mut found: impl FnMut(&'a Part) -> bool) -> bool {
        dispatch!(self.level, simd => self.find_with(simd, claim, &mut found))
    }

    #[inline(always)]
    fn find_with<'a, S: Simd>(&'a self, simd: S, claim: &Claim, found: &mut impl FnMut(&'a Part) -> bool) -> bool {
        let rough = RoughBox::of(claim, self.tiling.origin);
        let [(left, top), (right, bottom)] = self.tiling.corners(claim.bounds);
        for row in top..bottom + 1 {
            for cell in &self.cells[self.tiling.index((left, row))..self.tiling.index((right + 1, row))] {
                for bundle in cell {
                    for slot in slots(bundle.near_box(simd, &rough)) {
                        let part = &self.parts[bundle.parts[slot] as usize];
                        if part.meets(claim) && found(part) {
                            return true;
                        }
                    }
                }
            }
        }
        false
    }

    /// Every label whose box or leader is in the way of `claim` or `leader`, in order.
    pub fn in_the_way(&self, claim: Frame, leader: &Path) -> Vec<u32> {
        let mut found = Vec::new();
        self.find(&Claim::new(claim), |part| {
            found.push(part.owner);
            false
        });
        for (ray, span) in leader.segments().map(Ray::along) {
            self.cast(&ray, -1.0, span, |part, _| {
                found.push(part.owner);
                span
            });
        }
        found.sort_unstable();
        found.dedup();
        found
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
    pub fn cast<'a>(&'a self, ray: &Ray, floor: f64, limit: f64, mut hit: impl FnMut(&'a Part, f64) -> f64) -> f64 {
        dispatch!(self.level, simd => self.cast_with(simd, ray, floor, limit, &mut hit))
    }

    #[inline(always)]
    fn cast_with<'a, S: Simd>(
        &'a self,
        simd: S,
        ray: &Ray,
        floor: f64,
        mut limit: f64,
        hit: &mut impl FnMut(&'a Part, f64) -> f64,
    ) -> f64 {
        let Tiling { origin, cell, columns, rows, .. } = self.tiling;
        let (mut column, mut row) = self.tiling.locate(ray.origin);
        let leaves = |at: usize, count: usize, start: f64, inverse: f64| match inverse > 0.0 {
            true if at + 1 < count => (f64::from(at as u32 + 1) * cell - start) * inverse,
            false if at > 0 => (f64::from(at as u32) * cell - start) * inverse,
            _ => f64::INFINITY,
        };
        let start = ray.origin - origin;
        let rough = RoughRay::of(ray, origin);
        // Each part is reported in the cell where the ray first meets it.
        let mut entered = 0.0;
        loop {
            let across = leaves(column, columns, start.x, ray.inverse.x);
            let down = leaves(row, rows, start.y, ray.inverse.y);
            let left = min(across, down);
            for bundle in &self.cells[self.tiling.index((column, row))] {
                for slot in slots(bundle.near_ray(simd, &rough, entered as f32, min(left, limit) as f32)) {
                    let part = &self.parts[bundle.parts[slot] as usize];
                    let distance = part.stops(ray);
                    if (distance < limit) & (distance >= entered) && !part.fans_out_from(ray) {
                        limit = hit(part, distance);
                        if limit <= floor {
                            return limit;
                        }
                    }
                }
            }
            if left >= limit {
                return limit;
            }
            entered = left - 1e-6;
            let step = |at: usize, inverse: f64| if inverse > 0.0 { at + 1 } else { at - 1 };
            if across < down {
                column = step(column, ray.inverse.x);
            } else {
                row = step(row, ray.inverse.y);
            }
        }
    }
}
