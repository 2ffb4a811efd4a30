//! The order of work: start greedily, make room for the hidden, draw labels in, and see that priority is honored.
//!
//! The numbers here were tuned together, for the share of labels shown, their distance and the time taken.

use std::ops::Range;

use super::chain::Tactics;
use super::flow::Flow;
use super::sample::Sample;
use super::solver::{Solver, State};
use super::{Cancelled, crowding};
use crate::Target;
use crate::candidates::compass::{Joints, heading_of};
use crate::candidates::{Spot, cost};

/// What cutting the flow of one leader costs in the greedy start.
const START_FLOW: f64 = 60.0;
/// The chance that a label needs a long leader, for each unit of demand around it.
const LED_BY_DEMAND: f64 = 0.6;
/// A place next to the target that costs this much is no better than a leader.
const POOR: f64 = 100.0;
/// In the greedy start, each pixel of a label's width delays it as much as this cost does: narrow ones pack better.
const DELAY_BY_WIDTH: f64 = 0.4;

/// Rounds at the default effort in which a lone hidden label starts a chain. One among n has 1/n as many.
const ROOM_ROUNDS: f64 = 170.0;
/// The depth of those chains. One among n goes 1/√n as deep, down to the least, since deep chains carry changes far.
const ROOM_DEPTH: (f64, usize) = (18.0, 5);
/// What cutting the flow of one leader costs while making room, at first and from halfway on.
const ROOM_FLOW: (f64, f64) = (330.0, 100.0);
/// What evicting a label is taken to cost until it has been tried.
const ROOM_REGRET: f64 = 500.0;
/// The share of what was learned about a label's regret that outlasts a round.
const MEMORY: f64 = 0.94;

/// How hard labels are drawn in.
struct Shortening {
    rounds: f64,
    /// A label this close to its ideal cost starts no chain.
    content: f64,
    /// The slack is that of the first round, and falls to nothing by the last.
    tactics: Tactics,
    /// Where a label looks at the end.
    last: Sample,
}

const IN_THE_OPEN: Shortening = Shortening {
    rounds: 8.0,
    content: 15.0,
    tactics: Tactics {
        depth: 12,
        slack: 150.0,
        first: Sample::new(2, 10, Joints::All),
        evicted: Sample::new(2, 10, Joints::Few),
    },
    last: Sample::new(6, 4, Joints::All),
};
const IN_A_JAM: Shortening = Shortening {
    rounds: 1.5,
    content: 28.0,
    tactics: Tactics {
        depth: 6,
        slack: 50.0,
        first: Sample::new(2, 16, Joints::All),
        evicted: Sample::new(1, 12, Joints::Few),
    },
    last: Sample::new(3, 24, Joints::All),
};
/// More hidden labels than this near one make a jam.
const JAM: f64 = 0.8;
const SHORTEN_REGRET: f64 = 70.0;
/// In this many rounds of shortening, a hidden label may take over from one that is further from its target.
const TRADING_ROUNDS: u32 = 2;
const TRADING: Tactics = Tactics {
    depth: 5,
    slack: 0.0,
    first: Sample::new(0, 8, Joints::All),
    evicted: Sample { arc: 0.26, ..Sample::new(2, 8, Joints::Few) },
};

impl Solver<'_> {
    /// Required labels are settled first, so that all others keep off those that have to overlap something.
    pub fn solve(&mut self) -> Result<(), Cancelled> {
        let required = self.states.partition_point(|state| state.required);
        self.settle(0..required)?;
        self.each(&Vec::from_iter(0..required), Self::insist)?;
        self.settle(required..self.labels.len())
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

    /// Places greedily, and returns the order: by priority, and then those first that can stay nearest.
    fn start(&mut self, group: Range<usize>) -> Result<Vec<usize>, Cancelled> {
        let sources = group.clone().filter(|&label| self.labels[label].range.is_some()).map(|label| {
            let state = &self.states[label];
            let led = if self.good_listed(label).is_none() { 1.0 } else { (LED_BY_DEMAND * state.demand).min(1.0) };
            (self.labels[label].outline.center(), led * state.hope() * state.hope())
        });
        self.flow = Flow::new(self.placer.obstacles.bounds(), sources);
        let mut order = Vec::from_iter(group);
        self.each(&order, Self::size_up)?;
        let delay = |label: usize| self.states[label].ideal + DELAY_BY_WIDTH * self.labels[label].request.size.width;
        order.sort_by(|&a, &b| self.states[a].rank.cmp(&self.states[b].rank).then(delay(a).total_cmp(&delay(b))));
        self.flow.weight = START_FLOW;
        self.each(&order, |solver, label| {
            let State { required, standoff, .. } = solver.states[label];
            // Leaders from one spot need evenly spread headings, and notes need to look their best.
            let sample = if required || standoff > 0.0 {
                Sample::new(0, 4, Joints::All)
            } else {
                Sample::new(0, 12, Joints::Few)
            };
            solver.improve(label, Sample { standoff, ..sample });
        })?;
        Ok(order)
    }

    /// The best of the places of `label` that are not on spokes, unless it is poor.
    fn good_listed(&self, label: usize) -> Option<Spot> {
        self.options[label].listed.first().copied().filter(|spot| spot.cost < POOR)
    }

    /// Points `label` down the flow, and finds out roughly what it would cost if it were the only one.
    fn size_up(&mut self, label: usize) {
        self.states[label].heading = heading_of(&self.labels[label], self.flow.at(self.labels[label].outline.center()));
        let sample = Sample::new(0, if self.states[label].is_in_a_throng() { 64 } else { 16 }, Joints::All);
        let alone = self.good_listed(label).or_else(|| Some(self.scan(label, f64::INFINITY, sample, |_| 0.0)?.0));
        (self.states[label].ideal, self.states[label].regret) = (self.price(label, alone), ROOM_REGRET);
    }

    /// Hidden labels start chains, round after round. The last few of a region try the longest; a crowd gives up early.
    fn make_room(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        let rounds = ROOM_ROUNDS * self.placer.effort;
        for round in 0..rounds.ceil() as u32 {
            let progress = f64::from(round + 1) / rounds;
            self.flow.weight = ROOM_FLOW.0 + (ROOM_FLOW.1 - ROOM_FLOW.0) * (2.0 * progress).min(1.0);
            let hidden: Vec<_> = order.iter().copied().filter(|&label| self.states[label].spot.is_none()).collect();
            let company = crowding::sums_nearby(hidden.iter().map(|&label| (self.labels[label].outline.center(), 1.0)));
            let hopeful: Vec<_> = hidden.into_iter().zip(company).filter(|label| progress * label.1 <= 1.0).collect();
            if hopeful.is_empty() {
                break;
            }
            for &label in order {
                let regret = &mut self.states[label].regret;
                *regret = ROOM_REGRET + (*regret - ROOM_REGRET) * MEMORY;
            }
            self.each(&hopeful, |solver, (label, company)| {
                let stride = if company < 4.0 { 6 } else { 8 };
                let tactics = Tactics {
                    depth: ((ROOM_DEPTH.0 / company.sqrt()) as usize).max(ROOM_DEPTH.1),
                    slack: 1e6,
                    first: Sample::new(0, stride, Joints::Few),
                    evicted: Sample { arc: 0.29, ..Sample::new(2, stride, Joints::Few) },
                };
                solver.chain(label, round, &tactics);
            })?;
        }
        Ok(())
    }

    /// Everything that will be shown is, so the flow no longer matters and labels come as close as they can.
    fn shorten(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        self.flow.weight = 0.0;
        let hidden =
            |&label: &usize| (self.labels[label].outline.center(), f64::from(self.states[label].spot.is_none()));
        for (&label, hidden_nearby) in order.iter().zip(crowding::sums_nearby(order.iter().map(hidden))) {
            (self.states[label].jammed, self.states[label].regret) = (hidden_nearby > JAM, SHORTEN_REGRET);
        }
        let plan = |state: &State| if state.jammed { &IN_A_JAM } else { &IN_THE_OPEN };
        let effort = self.placer.effort;
        // Where labels are few, rounds are cheap and every flaw shows.
        let rounds = |state: &State| (plan(state).rounds * (0.8 / state.demand).clamp(1.0, 2.5) * effort).ceil() as u32;
        for round in 0.. {
            let is_distant = |state: &State| {
                round < rounds(state) && state.spot.is_some_and(|spot| spot.cost > state.ideal + plan(state).content)
            };
            let distant: Vec<_> = order.iter().copied().filter(|&label| is_distant(&self.states[label])).collect();
            if distant.is_empty() {
                break;
            }
            if round < TRADING_ROUNDS {
                self.trade(order, round)?;
            }
            let sample = Sample { phase: 5 * round as usize, ..Sample::new(2, 24, Joints::All) };
            self.each(&distant, |solver, label| solver.improve(label, sample))?;
            self.each(&distant, |solver, label| {
                let (state, plan) = (&solver.states[label], plan(&solver.states[label]));
                // It may have been traded for another.
                if state.spot.is_none() {
                    return;
                }
                // Notes are few, so they gain little from going uphill, and each is looked at.
                let heat = if state.required { 0.0 } else { 1.0 - f64::from(round + 1) / f64::from(rounds(state)) };
                solver.chain(label, !round, &Tactics { slack: plan.tactics.slack * heat, ..plan.tactics });
            })?;
        }
        self.each(order, |solver, label| match &solver.states[label] {
            State { spot: None, .. } => {}
            State { required: true, .. } => solver.improve(label, Sample::new(4, 4, Joints::All)),
            state => solver.improve(label, plan(state).last),
        })
    }

    /// Shows hidden labels in place of dearer ones, or in room that shortening has freed.
    fn trade(&mut self, order: &[usize], round: u32) -> Result<(), Cancelled> {
        let is_hopeful = |state: &State| state.spot.is_none() && state.hope() == 1.0;
        let hidden: Vec<_> = order.iter().copied().filter(|&label| is_hopeful(&self.states[label])).collect();
        self.each(&hidden, |solver, label| solver.chain(label, !round, &TRADING))
    }

    /// Moves a label that runs on from its neighbor, if a place that does not is nearly as good.
    fn set_apart(&mut self, label: usize) {
        // The values on a row of bars or cells are better left in line.
        let is_point = matches!(self.labels[label].request.target, Target::Point(_) | Target::Disc(_));
        let Some(old) = self.states[label].spot.filter(|spot| is_point && !spot.inside) else { return };
        self.put(label, None);
        let sample = Sample { apart: true, ..Sample::new(6, 8, Joints::All) };
        let runs_on = self.board.runs_on(&old.frame);
        let found = runs_on.then(|| self.scan(label, old.cost + cost::RUN_ON, sample, |_| f64::INFINITY)).flatten();
        self.put(label, Some(found.map_or(old, |found| found.0)));
    }
}
