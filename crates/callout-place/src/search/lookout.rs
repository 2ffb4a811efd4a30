//! One label looking for a place while the board stands still, so that many can look at the same time.

use super::board::Board;
use super::flow::Flow;
use super::options::Options;
use super::sample::Sample;
use super::scan::Scan;
use super::solver::State;
use crate::candidates::{Label, Spot};

pub struct Lookout<'a> {
    pub index: u32,
    pub label: &'a Label<'a>,
    pub state: &'a State,
    pub options: &'a mut Options,
    pub board: &'a Board,
    pub flow: &'a Flow,
}

impl Lookout<'_> {
    /// Its best place if it were the only label.
    pub fn best_alone(self, sample: Sample) -> Option<Spot> {
        self.scan(sample, f64::INFINITY, 0.0)
    }

    /// Its best free place, if it is shown and that is better than its own.
    pub fn better(self, sample: Sample) -> Option<Spot> {
        let bound = self.flow.price_to_beat(&self.state.spot?);
        self.scan(sample, bound, f64::INFINITY)
    }

    fn scan(self, sample: Sample, bound: f64, toll: f64) -> Option<Spot> {
        let toll = |other: u32| if other == self.index { 0.0 } else { toll };
        let scan = Scan::new(self.board, self.flow, self.label, sample, bound, toll);
        Some(scan.run(self.options, self.state.heading)?.0)
    }
}
