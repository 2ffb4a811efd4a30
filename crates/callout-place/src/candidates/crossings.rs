//! The lines, bars and outlines that a leader crosses. The grid can miss a thin line, so exact shapes are used.

use kurbo::Line;

use super::spoke::Spoke;
use super::stations::{STATIONS, Stations};
use super::{Label, cost};
use crate::obstacles::layer::THICKET;

/// What a leader meets this close to its start is the target's own edge or line.
const CLEARANCE: f64 = 1.5;

/// A bit for each station that a ray crosses something to reach from the one before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crossings(u64);

impl Crossings {
    /// Looks at the stretch of `spoke` that leads to the stations from `first` up to `count`.
    pub fn extend(&mut self, label: &Label<'_>, spoke: &Spoke, stations: &Stations, first: u32, count: u32) {
        let from = if first == 0 { CLEARANCE } else { stations.distance(first - 1) };
        let to = stations.distance(count - 1);
        if !spoke.led || from >= to {
            return;
        }
        let is_counted = label.obstacles.hard.crossings(Line::new(spoke.tip(from), spoke.tip(to)), |share| {
            let station = stations.within(from + share * (to - from));
            self.0 |= 1 << station.clamp(first, count - 1);
        });
        if !is_counted {
            self.0 |= u64::MAX.unbounded_shl(first) & !u64::MAX.unbounded_shl(count);
        }
    }

    /// What the crossings on the way to `station` cost.
    #[inline]
    pub fn cost(self, label: &Label<'_>, station: u32) -> f64 {
        if self.0 == 0 { 0.0 } else { cost_of_many(label, (self.0 << (STATIONS - 1 - station)).count_ones()) }
    }
}

/// What the crossings of one segment of a leader cost.
pub fn cost_of(label: &Label<'_>, line: Line) -> f64 {
    let mut count = 0;
    label.obstacles.hard.crossings(line, |_| count += 1);
    cost_of_many(label, count.min(THICKET))
}

/// A required label is a note, which is worth a longer way round than one label among many.
fn cost_of_many(label: &Label<'_>, count: u32) -> f64 {
    cost::of_crossings(count) * if label.request.required { 2.5 } else { 1.0 }
}
