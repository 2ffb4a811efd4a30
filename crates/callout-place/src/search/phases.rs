//! The order of work: start greedily, make room for the hidden, draw labels in, and see that priority is honored.

use std::ops::Range;

use super::flow::Flow;
use super::scan::Sample;
use super::solver::{Solver, State};
use super::{Cancelled, crowding};
use crate::Target;
use crate::candidates::spoke::heading_of;
use crate::candidates::{Spot, cost, free, overlapping};

/// Rounds at the default effort in which a lone hidden label starts a chain. One among n has 1/√n as many.
const ROOM_ROUNDS: f64 = 30.0;
/// Rounds in which a distant label does: few where labels are hidden and all is jammed, and more elsewhere.
const SHORTEN_ROUNDS: [f64; 2] = [3.0, 7.0];
/// What cutting the flow of one leader costs, at first and from halfway on.
const FLOW_WEIGHT: (f64, f64) = (190.0, 85.0);
/// What evicting a label is taken to cost until it has been tried, while making room and while shortening.
const ROOM_REGRET: f64 = 80.0;
const SHORTEN_REGRET: f64 = 25.0;
/// The share of what was learned about a label's regret that outlasts a round.
const MEMORY: f64 = 0.85;
/// A label this close to its ideal cost starts no chain.
const CONTENT: f64 = 10.0;

impl Solver<'_> {
    /// Required labels are settled first, so that all others keep off those that have to overlap something.
    pub fn solve(&mut self) -> Result<(), Cancelled> {
        let required = self.states.partition_point(|state| state.required);
        self.settle(0..required)?;
        self.each(&Vec::from_iter(0..required), Self::insist)?;
        self.settle(required..self.labels.len())
    }

    fn each(&mut self, labels: &[usize], mut step: impl FnMut(&mut Self, usize)) -> Result<(), Cancelled> {
        labels.iter().try_for_each(|&label| self.placer.checkpoint().map(|()| step(self, label)))
    }

    fn settle(&mut self, group: Range<usize>) -> Result<(), Cancelled> {
        if group.is_empty() {
            return Ok(());
        }
        let order = self.start(group)?;
        self.make_room(&order)?;
        self.shorten(&order)?;
        self.each(&order, Self::set_apart)?;
        self.sweep(&order)
    }

    /// Places greedily, and returns the order: by priority, and then the hardest first.
    fn start(&mut self, group: Range<usize>) -> Result<Vec<usize>, Cancelled> {
        let sources = group.clone().filter(|&label| self.labels[label].range.is_some()).map(|label| {
            let state = &self.states[label];
            let led = if self.options[label].listed.is_empty() { 1.0 } else { state.demand.min(1.0) };
            (self.labels[label].outline.center(), led * state.hope() * state.hope())
        });
        self.flow = Flow::new(self.placer.obstacles.bounds(), sources);
        let mut order = Vec::from_iter(group);
        self.each(&order, |solver, label| {
            let downstream = solver.flow.at(solver.labels[label].outline.center());
            solver.states[label].heading = heading_of(&solver.labels[label], downstream);
            let stride = if solver.states[label].is_in_a_throng() { 64 } else { 12 };
            let alone = solver.scan(label, f64::INFINITY, Sample::every(stride, 0), |_| 0.0);
            solver.states[label].ideal = solver.price(label, alone.map(|found| found.0));
            solver.states[label].regret = ROOM_REGRET;
        })?;
        // Demand counts in coarse steps, so that one more label seldom reorders its neighbors.
        let hardness = |state: &State| 100.0 * (2.0 * state.demand).round() + state.ideal;
        order.sort_by(|&a, &b| {
            let (a, b) = (&self.states[a], &self.states[b]);
            a.rank.cmp(&b.rank).then(hardness(b).total_cmp(&hardness(a)))
        });
        self.flow.weight = FLOW_WEIGHT.0;
        self.each(&order, |solver, label| {
            solver.improve(label, Sample { standoff: solver.states[label].standoff, ..Sample::every(4, 0) })
        })?;
        Ok(order)
    }

    /// Hidden labels start chains, round after round. The last few of a region try the longest; a crowd gives up early.
    fn make_room(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        let rounds = ROOM_ROUNDS * self.placer.effort;
        for round in 0..rounds.ceil() as u32 {
            let progress = f64::from(round + 1) / rounds;
            self.flow.weight = FLOW_WEIGHT.0 + (FLOW_WEIGHT.1 - FLOW_WEIGHT.0) * (2.0 * progress).min(1.0);
            let hidden: Vec<_> = order.iter().copied().filter(|&label| self.states[label].spot.is_none()).collect();
            if hidden.is_empty() {
                break;
            }
            let company = crowding::sums_nearby(hidden.iter().map(|&label| (self.labels[label].outline.center(), 1.0)));
            let hopeful = hidden.iter().zip(company).filter(|(_, company)| progress * progress * company <= 1.0);
            let hopeful: Vec<_> = hopeful.map(|(&label, _)| label).collect();
            for &label in order {
                let regret = &mut self.states[label].regret;
                *regret = ROOM_REGRET + (*regret - ROOM_REGRET) * MEMORY;
            }
            self.each(&hopeful, |solver, label| solver.chain(label, round))?;
        }
        Ok(())
    }

    /// Everything that will be shown is, so the flow no longer matters and labels come as close as they can.
    fn shorten(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        self.flow.weight = 0.0;
        let hidden =
            |&label: &usize| (self.labels[label].outline.center(), f64::from(self.states[label].spot.is_none()));
        let hidden_nearby = crowding::sums_nearby(order.iter().map(hidden));
        let [fewest, most] = SHORTEN_ROUNDS.map(|rounds| (rounds * self.placer.effort).ceil() as u32);
        for round in 0..most {
            let distant = order.iter().zip(&hidden_nearby).filter_map(|(&label, &hidden)| {
                let State { spot, ideal, .. } = self.states[label];
                (spot?.cost > ideal + CONTENT && (round < fewest || hidden == 0.0)).then_some(label)
            });
            let distant: Vec<_> = distant.collect();
            let sample = Sample { spread: 4, ..Sample::every(16, 5 * round as usize) };
            order.iter().for_each(|&label| self.states[label].regret = SHORTEN_REGRET);
            self.each(&distant, |solver, label| solver.improve(label, sample))?;
            self.each(&distant, |solver, label| solver.chain(label, !round))?;
        }
        self.each(order, |solver, label| match solver.states[label] {
            State { spot: None, .. } => {}
            State { required: true, .. } => solver.improve(label, Sample::ALL),
            State { .. } => solver.improve(label, Sample { spread: 6, ..Sample::every(4, 2) }),
        })
    }

    /// Moves a label that runs on from its neighbor, if a place that does not is nearly as good.
    fn set_apart(&mut self, label: usize) {
        // The values on a row of bars or cells are better left in line.
        let is_point = matches!(self.labels[label].request.target, Target::Point(_) | Target::Disc(_));
        let Some(old) = self.states[label].spot.filter(|spot| is_point && !spot.inside) else { return };
        self.put(label, None);
        let sample = Sample { spread: 6, apart: true, ..Sample::every(2, 0) };
        let runs_on = self.board.runs_on(&old.frame);
        let found = runs_on.then(|| self.scan(label, old.cost + cost::RUN_ON, sample, |_| f64::INFINITY)).flatten();
        self.put(label, Some(found.map_or(old, |found| found.0)));
    }

    /// Gives each hidden label any place that is free, or held only by less important labels.
    fn sweep(&mut self, order: &[usize]) -> Result<(), Cancelled> {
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
        let rank = self.states[label].rank;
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
    fn insist(&mut self, label: usize) {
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
