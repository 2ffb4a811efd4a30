//! Drawing labels in. Everything that will be shown is, so the flow no longer matters.

use super::chain::Tactics;
use super::sample::Sample;
use super::solver::{Solver, State};
use super::{Cancelled, crowding};
use crate::Target;
use crate::candidates::compass::Joints;
use crate::candidates::cost;

/// How hard labels are drawn in.
struct Plan {
    rounds: f64,
    /// A label this close to its ideal cost starts no chain.
    content: f64,
    /// The slack is that of the first round, and falls to nothing by the last.
    tactics: Tactics,
    /// Where a label looks at the end.
    last: Sample,
}

const IN_THE_OPEN: Plan = Plan {
    rounds: 8.0,
    content: 15.0,
    tactics: Tactics {
        depth: 12,
        slack: 150.0,
        first: Sample::new(2, 10, Joints::All),
        evicted: Sample::new(2, 10, Joints::Few),
    },
    last: Sample::new(6, 6, Joints::All),
};
const IN_A_JAM: Plan = Plan {
    rounds: 2.0,
    content: 30.0,
    tactics: Tactics {
        depth: 5,
        slack: 50.0,
        first: Sample::new(2, 20, Joints::All),
        evicted: Sample::new(1, 12, Joints::Few),
    },
    last: Sample::new(3, 32, Joints::All),
};
/// More hidden labels than this near one make a jam.
const JAM: f64 = 0.8;
/// What evicting a label is taken to cost until it has been tried.
const REGRET: f64 = 70.0;
/// Where the ideal places of the labels near one cost this much together, it gets half the rounds. Marks keep such
/// labels away, and not each other, so that a round is slow and gains little.
const REMOTE: f64 = 1000.0;
/// In this many rounds, a hidden label may take over from one that is further from its target.
const TRADING_ROUNDS: u32 = 2;
const TRADING: Tactics = Tactics {
    depth: 5,
    slack: 0.0,
    first: Sample::new(0, 8, Joints::All),
    evicted: Sample { arc: 0.26, ..Sample::new(2, 8, Joints::Few) },
};

fn plan(state: &State) -> &'static Plan {
    if state.jammed { &IN_A_JAM } else { &IN_THE_OPEN }
}

impl Solver<'_> {
    pub fn shorten(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        self.flow.weight = 0.0;
        self.plan_shortening(order);
        for round in 0.. {
            let distant: Vec<_> = order.iter().copied().filter(|&label| self.is_distant(label, round)).collect();
            if distant.is_empty() {
                break;
            }
            if round < TRADING_ROUNDS {
                self.trade(order, round)?;
            }
            if round == 0 {
                self.move_at_once(&distant, |it| it.better(Sample::new(2, 24, Joints::All)))?;
            }
            self.each(&distant, |solver, label| solver.draw_in(label, round))?;
        }
        // Notes are few, and each should see where the last has gone.
        if order.first().is_some_and(|&label| self.states[label].required) {
            let shown: Vec<_> = order.iter().copied().filter(|&label| self.states[label].spot.is_some()).collect();
            self.each(&shown, |solver, label| solver.improve(label, Sample::new(4, 4, Joints::All)))?;
        } else {
            self.move_at_once(order, |it| {
                let sample = plan(it.state).last;
                it.better(sample)
            })?;
        }
        self.each(order, Self::set_apart)
    }

    fn plan_shortening(&mut self, order: &[usize]) {
        let states = &mut self.states;
        let sums = |weight: &dyn Fn(&State) -> f64| {
            crowding::sums_nearby(order.iter().map(|&label| (states[label].center, weight(&states[label]))))
        };
        let hidden = sums(&|state| f64::from(state.spot.is_none()));
        let burdens = sums(&|state| if state.spot.is_some() && !state.required { state.ideal } else { 0.0 });
        for ((&label, hidden), burden) in order.iter().zip(hidden).zip(burdens) {
            let state = &mut states[label];
            state.jammed = hidden > JAM;
            state.regret = REGRET;
            // Where labels are few, rounds are cheap and every flaw shows.
            let leisure = (0.8 / state.demand).clamp(1.0, 2.5);
            let excess = if state.jammed { 0.0 } else { burden / REMOTE };
            let share = 1.0 / (1.0 + excess * excess * excess * excess);
            state.rounds = (plan(state).rounds * leisure * share * self.placer.effort).round() as u32;
        }
    }

    fn is_distant(&self, label: usize, round: u32) -> bool {
        let state = &self.states[label];
        round < state.rounds && state.spot.is_some_and(|spot| spot.cost > state.ideal + plan(state).content)
    }

    fn draw_in(&mut self, label: usize, round: u32) {
        let state = &self.states[label];
        // It may have been traded for another.
        if state.spot.is_none() {
            return;
        }
        // Notes are few, so they gain little from going uphill, and each is looked at.
        let heat = if state.required { 0.0 } else { 1.0 - f64::from(round + 1) / f64::from(state.rounds) };
        let tactics = plan(state).tactics;
        self.chain(label, !round, &Tactics { slack: tactics.slack * heat, ..tactics });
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
