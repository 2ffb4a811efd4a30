//! Making room: hidden labels start chains, round after round.

use super::chain::Tactics;
use super::sample::Sample;
use super::solver::Solver;
use super::{Cancelled, crowding};
use crate::candidates::compass::Joints;

/// Rounds at the default effort in which a lone hidden label starts a chain. One among n has 1/n as many.
const ROUNDS: f64 = 180.0;
/// The depth of its chains. One among n goes 1/√n as deep, down to the least, since deep chains carry changes far.
const DEPTH: f64 = 22.0;
const LEAST_DEPTH: usize = 5;
/// What cutting the flow of one leader costs at first, and from halfway on.
const FIRST_FLOW: f64 = 340.0;
const LAST_FLOW: f64 = 130.0;
/// What evicting a label is taken to cost until it has been tried.
const REGRET: f64 = 600.0;
/// The share of what was learned about a label's regret that outlasts a round.
const MEMORY: f64 = 0.95;

/// A hidden label that has not given up.
#[derive(Clone, Copy)]
struct Hopeful {
    label: usize,
    /// How many hidden labels are near it, itself included.
    company: f64,
}

impl Solver<'_> {
    /// The last few hidden labels of a region try the longest; a crowd gives up early.
    pub fn make_room(&mut self, order: &[usize]) -> Result<(), Cancelled> {
        self.states.iter_mut().for_each(|state| state.regret = REGRET);
        let rounds = ROUNDS * self.placer.effort;
        for round in 0..rounds.ceil() as u32 {
            let progress = f64::from(round + 1) / rounds;
            let hopefuls = self.hopefuls(order, progress);
            if hopefuls.is_empty() {
                break;
            }
            self.flow.weight = FIRST_FLOW + (LAST_FLOW - FIRST_FLOW) * (2.0 * progress).min(1.0);
            for state in &mut self.states {
                state.regret = REGRET + (state.regret - REGRET) * MEMORY;
            }
            self.each(&hopefuls, |solver, hopeful| solver.chain(hopeful.label, round, &tactics(hopeful.company)))?;
        }
        Ok(())
    }

    fn hopefuls(&self, order: &[usize], progress: f64) -> Vec<Hopeful> {
        let hidden: Vec<_> = order.iter().copied().filter(|&label| self.states[label].spot.is_none()).collect();
        let company = crowding::sums_nearby(hidden.iter().map(|&label| (self.states[label].center, 1.0)));
        let all = hidden.into_iter().zip(company).map(|(label, company)| Hopeful { label, company });
        all.filter(|hopeful| progress * hopeful.company <= 1.0).collect()
    }
}

fn tactics(company: f64) -> Tactics {
    let stride = if company < 4.0 { 6 } else { 8 };
    Tactics {
        depth: ((DEPTH / company.sqrt()) as usize).max(LEAST_DEPTH),
        slack: 1e6,
        first: Sample::new(0, stride, Joints::Few),
        evicted: Sample { arc: 0.29, ..Sample::new(2, stride, Joints::Few) },
    }
}
