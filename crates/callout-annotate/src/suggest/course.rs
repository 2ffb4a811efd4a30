//! One ordered series, and how much it jitters.

use super::{Observation, Reading};
use crate::{
    select::MarkItem,
    statistics::{center_and_spread, median, rarity},
};

/// With more series than this, a reader follows no single one.
pub const MOST_SERIES: usize = 8;
/// A series needs this many values before it has a shape.
const SHORTEST: usize = 6;
/// Levels are pixels, and nobody sees a movement of fewer than these.
const VISIBLE: f64 = 8.0;

pub struct Course<'a> {
    pub reading: &'a Reading<'a>,
    pub points: &'a [Observation],
    /// Its levels with spikes taken out.
    pub smooth: Vec<f64>,
    /// The usual step from one value to the next.
    pub drift: f64,
    /// The standard deviation of the steps.
    pub jitter: f64,
    /// The standard deviation of the values about their course.
    pub noise: f64,
    /// The range of the levels against which its movements are seen.
    pub scope: f64,
}

impl<'a> Course<'a> {
    /// The series of a reading that are long enough to have a shape.
    pub fn all(reading: &'a Reading<'a>) -> Vec<Self> {
        let scope = reading.scope();
        let long = reading.series.iter().filter(|series| series.len() >= SHORTEST && scope >= VISIBLE);
        long.map(|points| Self::new(reading, points, scope)).collect()
    }

    fn new(reading: &'a Reading<'a>, points: &'a [Observation], scope: f64) -> Self {
        let (drift, jitter) = center_and_spread(points.windows(2).map(|pair| pair[1].level - pair[0].level));
        let smooth = (0..points.len()).map(|i| {
            let around = points[i.saturating_sub(1)..(i + 2).min(points.len())].iter().map(|point| point.level);
            if around.len() == 3 { median(around) } else { points[i].level }
        });
        // Steps differ on a hill too, but only noise bends a line at every value.
        let (_, bends) =
            center_and_spread(points.windows(3).map(|run| run[0].level - 2.0 * run[1].level + run[2].level));
        let jitter = jitter.max(0.004 * scope);
        let noise = (jitter / 2.0_f64.sqrt()).min(1.3 * bends / 6.0_f64.sqrt()).max(0.003 * scope);
        Self { reading, points, smooth: smooth.collect(), drift, jitter, noise, scope }
    }

    pub fn first(&self) -> &'a Observation {
        &self.points[0]
    }

    pub fn last(&self) -> &'a Observation {
        &self.points[self.points.len() - 1]
    }

    pub fn range(&self) -> f64 {
        let levels = self.smooth.iter().copied();
        levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min)
    }

    /// Whether it moves more than its jitter explains.
    pub fn has_shape(&self) -> bool {
        // A short series has too few steps to tell its jitter from its shape.
        let is_short = self.points.len() <= 24 && self.range() > 0.3 * self.scope;
        let bar = if is_short { 4.0 } else { 1.5 * rarity(self.points.len()) };
        self.range() > bar * self.noise
    }

    /// Whether `item` is one of its ends, and may be partial.
    pub fn has_partial(&self, item: MarkItem) -> bool {
        [0, self.points.len() - 1].into_iter().any(|end| self.points[end].of == item && self.may_be_partial(end))
    }

    /// Whether the value at `index` may be of a period that the data covers only in part.
    pub fn may_be_partial(&self, index: usize) -> bool {
        let is_cut = self.reading.dimension.is_some_and(|dimension| dimension.chain.cut.is_some());
        let at_end = index == 0 || index + 1 == self.points.len();
        if !(is_cut && at_end && self.reading.adds_up()) {
            return false;
        }
        let rows = |index: usize| self.reading.stage.source_rows(self.points[index].of).len();
        10 * rows(index) < 9 * rows(if index == 0 { 1 } else { index - 1 })
    }
}
