//! The greedy start, which leaves lanes for the leaders to come.

use super::Cancelled;
use super::flow::Flow;
use super::sample::Sample;
use super::solver::{Solver, State};
use crate::candidates::Spot;
use crate::candidates::compass::{Joints, heading_of};

/// What cutting the flow of one leader costs.
const FLOW: f64 = 80.0;
/// The chance that a label needs a long leader, for each unit of demand around it.
const LED_BY_DEMAND: f64 = 0.6;
/// A place next to the target that costs this much is no better than a leader.
const POOR: f64 = 100.0;
/// Each pixel of a label's width delays it as much as this cost does: narrow ones pack better.
const DELAY_BY_WIDTH: f64 = 0.4;

impl Solver<'_> {
    /// Places `order` greedily, and gives it back sorted: by priority, and then those first that can stay nearest.
    pub fn start(&mut self, mut order: Vec<usize>) -> Result<Vec<usize>, Cancelled> {
        self.find_flow(&order);
        self.size_up(&order)?;
        let Self { states, labels, .. } = &*self;
        let delay = |label: usize| states[label].ideal + DELAY_BY_WIDTH * labels[label].request.size.width;
        order.sort_by(|&a, &b| states[a].rank.cmp(&states[b].rank).then(delay(a).total_cmp(&delay(b))));
        self.flow.weight = FLOW;
        self.each(&order, Self::take_first_place)?;
        Ok(order)
    }

    /// Works out where the leaders of `group` will want to run.
    fn find_flow(&mut self, group: &[usize]) {
        let sources = group.iter().filter(|&&label| self.labels[label].range.is_some()).map(|&label| {
            let state = &self.states[label];
            let has_room = good_spot(&self.options[label].listed).is_some();
            let led = if has_room { (LED_BY_DEMAND * state.demand).min(1.0) } else { 1.0 };
            (state.center, led * state.hope() * state.hope())
        });
        self.flow = Flow::new(self.placer.obstacles.bounds(), sources);
    }

    /// Points each of `group` down the flow, and finds out roughly what it would cost if it were the only one.
    fn size_up(&mut self, group: &[usize]) -> Result<(), Cancelled> {
        for &label in group {
            self.states[label].heading = heading_of(self.labels[label], self.flow.at(self.states[label].center));
        }
        let sample = Sample::new(0, 16, Joints::All);
        let alone = self.look_at_once(group, |it| good_spot(&it.options.listed).or_else(|| it.best_alone(sample)))?;
        for (&label, alone) in group.iter().zip(alone) {
            self.states[label].ideal = self.price(label, alone);
        }
        Ok(())
    }

    fn take_first_place(&mut self, label: usize) {
        let State { required, standoff, .. } = self.states[label];
        // Leaders from one spot need evenly spread headings, and notes need to look their best.
        let sample =
            if required || standoff > 0.0 { Sample::new(0, 4, Joints::All) } else { Sample::new(0, 14, Joints::Few) };
        self.improve(label, Sample { standoff, ..sample });
    }
}

/// The best of the places that are not on spokes, unless it is poor.
fn good_spot(listed: &[Spot]) -> Option<Spot> {
    listed.first().copied().filter(|spot| spot.cost < POOR)
}
