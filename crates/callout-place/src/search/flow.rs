//! Where leaders will want to run. Each target that is short of room is a source, as a charge is of field lines,
//! and a label or leader pays for the lines that it cuts. That keeps labels from walling a cluster in, and combs
//! leaders the same way, before any of them is placed.

use std::collections::BTreeMap;

use kurbo::{Point, Rect, Vec2};

use crate::candidates::Spot;
use crate::geometry::{Frame, length};
use crate::tiling::Tiling;

/// A source has no effect beyond this distance.
const RANGE: f64 = 250.0;
/// Within this distance its effect is softened.
const CORE: f64 = 10.0;
/// A leader blocks more than the flow that it cuts, since it keeps a lane to itself.
const LANE_FACTOR: f64 = 1.6;
const CELL: f64 = 16.0;
const MAX_CELLS_A_SIDE: f64 = 256.0;

pub struct Flow {
    tiling: Tiling,
    /// Leaders for each pixel across, and their direction.
    field: Vec<Vec2>,
    /// What cutting one leader's worth of flow costs.
    pub weight: f64,
}

/// Rounding charges means that most small changes to a scene do not change the field at all, and that
/// uncrowded labels make none.
fn nearest_power_of_two(charge: f64) -> Option<f64> {
    ((charge * std::f64::consts::SQRT_2) as u32).checked_ilog2().map(|power| f64::from(1_u32 << power))
}

/// The field of a unit charge at the cells up to `radius` away, in reading order.
fn kernel(radius: usize, cell: f64) -> Vec<Vec2> {
    let steps = || (0..=2 * radius).map(move |step| (step as f64 - radius as f64) * cell);
    let at = |offset: Vec2| {
        let fade = (1.0 - offset.hypot2() / (RANGE * RANGE)).max(0.0);
        offset * (fade / (offset.hypot2() + CORE * CORE) / std::f64::consts::TAU)
    };
    steps().flat_map(|y| steps().map(move |x| at(Vec2::new(x, y)))).collect()
}

impl Flow {
    /// `sources` are targets with the chance that each needs a long leader.
    pub fn new(bounds: Rect, sources: impl IntoIterator<Item = (Point, f64)>) -> Self {
        let tiling = Tiling::new(bounds, CELL, MAX_CELLS_A_SIDE);
        let mut charges = BTreeMap::new();
        for (point, charge) in sources {
            *charges.entry(tiling.locate(point)).or_insert(0.0) += charge;
        }
        let (mut field, radius) = (vec![Vec2::ZERO; tiling.count()], (RANGE / tiling.cell) as usize);
        let kernel = std::cell::LazyCell::new(|| kernel(radius, tiling.cell));
        for ((column, row), charge) in charges {
            let Some(charge) = nearest_power_of_two(charge) else { continue };
            let (left, right) = (column.saturating_sub(radius), (column + radius + 1).min(tiling.columns));
            for y in row.saturating_sub(radius)..(row + radius + 1).min(tiling.rows) {
                let kernel = &kernel[(y + radius - row) * (2 * radius + 1) + left + radius - column..];
                let cells = &mut field[tiling.index((left, y))..tiling.index((right, y))];
                cells.iter_mut().zip(kernel).for_each(|(cell, unit)| *cell += *unit * charge);
            }
        }
        Self { tiling, field, weight: 0.0 }
    }

    #[inline]
    pub fn at(&self, point: Point) -> Vec2 {
        self.field[self.tiling.index(self.tiling.locate(point))]
    }

    #[inline]
    pub fn cut_by_box(&self, frame: &Frame) -> f64 {
        if self.weight == 0.0 { 0.0 } else { 2.0 * frame.reach(self.at(frame.center).turn_90()) }
    }

    /// The flow that each pixel of a leader cuts, on average.
    #[inline]
    pub fn cut_by_ray(&self, origin: Point, direction: Vec2) -> f64 {
        let cut = |distance: f64| self.at(origin + direction * distance).cross(direction).abs();
        (cut(12.0) + cut(40.0) + cut(80.0)) * (LANE_FACTOR / 3.0)
    }

    /// What a place must cost less than to be better than `spot`, and not just the same but for rounding.
    pub fn price_to_beat(&self, spot: &Spot) -> f64 {
        self.price(spot) - 1e-6
    }

    /// The cost of `spot` with the flow that it cuts.
    #[inline]
    pub fn price(&self, spot: &Spot) -> f64 {
        if self.weight == 0.0 {
            return spot.cost;
        }
        let by_leader = spot.leader.segments().next().map_or(0.0, |line| {
            let span = length(line.p1 - line.p0).max(1e-9);
            span * self.cut_by_ray(line.p0, (line.p1 - line.p0) / span)
        });
        spot.cost + (by_leader + self.cut_by_box(&spot.frame)) * self.weight
    }
}
