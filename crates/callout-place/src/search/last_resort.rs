//! What is done for required labels that the search has left hidden.

use super::sample::Sample;
use super::solver::Solver;
use crate::candidates::{Spot, free, overlapping};

impl Solver<'_> {
    /// Finds a required label a place when the usual ones are gone: any free pocket, or else the least harmful.
    pub fn insist(&mut self, label: usize) {
        if self.states[label].spot.is_some() {
            return;
        }
        let listed = &mut self.options[label].listed;
        listed.extend(free::pockets(self.labels[label]));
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
        for spot in overlapping::spots(self.labels[label]) {
            let bound = least.map_or(f64::INFINITY, |least| least.0);
            if let Some(cost) = (spot.cost < bound).then(|| spot.cost + harm(&spot)).filter(|&cost| cost < bound) {
                least = Some((cost, spot));
            }
        }
        self.put(label, least.map(|least| least.1));
        self.states[label].pinned = true;
    }
}
