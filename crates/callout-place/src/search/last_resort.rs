//! What is done for labels that the search has left hidden: pulling rank, and overlapping when they are required.

use super::Cancelled;
use super::sample::Sample;
use super::solver::{Solver, State};
use crate::candidates::compass::Joints;
use crate::candidates::{Spot, free, overlapping};

/// Where labels want more than this share of the room, one with none beneath it is not worth a look at every place.
const CROWDED: f64 = 0.5;

impl Solver<'_> {
    /// Gives each hidden label any place that is free, or held only by less important labels.
    pub fn sweep(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        // Each eviction shows a label at the expense of less important ones only, so this ends.
        let mut evicted = true;
        while std::mem::take(&mut evicted) {
            self.each(order, |solver, label| {
                evicted |= solver.states[label].spot.is_none() && solver.pull_rank(label)
            })?;
        }
        Ok(())
    }

    /// Shows a hidden label if it can be, and says whether that hid another.
    fn pull_rank(&mut self, label: usize) -> bool {
        let State { rank, demand, .. } = self.states[label];
        if demand > CROWDED && self.states.last().is_some_and(|least| least.rank == rank) {
            self.improve(label, Sample::new(0, 4, Joints::Few));
            return false;
        }
        let toll = |other: &State| if other.rank > rank { 0.0 } else { f64::INFINITY };
        let Some((spot, _)) = self.scan(label, f64::INFINITY, Sample::ALL, toll) else { return false };
        self.improve(label, Sample::ALL);
        if self.states[label].spot.is_some() {
            return false;
        }
        let lesser: Vec<_> = self.in_the_way(label, &spot).filter(|&other| self.states[other].rank > rank).collect();
        for &other in &lesser {
            self.put(other, None);
        }
        self.put(label, Some(spot));
        !lesser.is_empty()
    }

    /// Finds a required label a place when the usual ones are gone: any free pocket, or else the least harmful.
    pub fn insist(&mut self, label: usize) {
        if self.states[label].spot.is_some() {
            return;
        }
        let listed = &mut self.options[label].listed;
        listed.extend(free::pockets(&self.labels[label]));
        listed.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.improve(label, Sample::ALL);
        if self.states[label].spot.is_some() {
            return;
        }
        let harm = |spot: &Spot| -> f64 {
            let others = self.in_the_way(label, spot).filter_map(|other| self.states[other].spot);
            others.map(|other| overlapping::harm_to(&other.frame, &spot.frame)).sum()
        };
        let mut least: Option<(f64, Spot)> = None;
        for spot in overlapping::spots(&self.labels[label]) {
            let bound = least.map_or(f64::INFINITY, |least| least.0);
            if let Some(cost) = (spot.cost < bound).then(|| spot.cost + harm(&spot)).filter(|&cost| cost < bound) {
                least = Some((cost, spot));
            }
        }
        self.put(label, least.map(|least| least.1));
        self.states[label].pinned = true;
    }
}
