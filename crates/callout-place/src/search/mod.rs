//! The search for a place for every label.

mod board;
mod bundle;
mod chain;
mod crowding;
mod entrants;
mod flow;
mod keep;
mod last_resort;
mod lookout;
mod options;
mod part;
mod room;
mod sample;
mod scan;
mod shorten;
mod solver;
mod start;
mod sweep;
mod tolls;

use rayon::prelude::*;

use self::solver::Solver;
use crate::{Obstacles, Placement, Request};

/// Fewer labels than this are not worth waking other threads for.
const MANY: usize = 48;

/// The search was stopped by its cancel hook.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl std::fmt::Display for Cancelled {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("label placement was cancelled")
    }
}

impl std::error::Error for Cancelled {}

/// Places `requests` among `obstacles` with the default effort. The answers are in the order of the requests.
pub fn place(obstacles: &Obstacles, requests: &[Request]) -> Vec<Placement> {
    Placer::new(obstacles).place(requests).expect("a search without a cancel hook is never cancelled")
}

/// The size of a search, as it is known before any place is looked at.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Workload {
    /// The labels that do not wait in reserve.
    pub contenders: usize,
    /// Those of them that are required.
    pub required: usize,
}

/// A search with its settings.
#[derive(Clone, Copy)]
pub struct Placer<'a> {
    obstacles: &'a Obstacles,
    effort: f64,
    cancelled: &'a (dyn Fn() -> bool + Sync),
    admits: &'a (dyn Fn(Workload) -> bool + Sync),
}

impl std::fmt::Debug for Placer<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Placer").field("effort", &self.effort).finish_non_exhaustive()
    }
}

impl<'a> Placer<'a> {
    /// A search among `obstacles`.
    pub fn new(obstacles: &'a Obstacles) -> Self {
        Self { obstacles, effort: 1.0, cancelled: &|| false, admits: &|_| true }
    }

    /// Scales the work spent on labels that do not fit at once. The default is 1, and the most is 1,000.
    ///
    /// 0 is a greedy search, which shows fewer labels, but changes the least when its input does.
    #[must_use]
    pub fn effort(mut self, effort: f64) -> Self {
        self.effort = if effort.is_nan() { 1.0 } else { effort.clamp(0.0, 1000.0) };
        self
    }

    /// Stops the search soon after `cancelled` returns true. It is called often and from any thread, so keep
    /// it cheap.
    #[must_use]
    pub fn cancel_when(mut self, cancelled: &'a (dyn Fn() -> bool + Sync)) -> Self {
        self.cancelled = cancelled;
        self
    }

    /// Cancels the search before it takes its memory, unless `admits` returns true.
    #[doc(hidden)]
    #[must_use]
    pub fn admit_when(mut self, admits: &'a (dyn Fn(Workload) -> bool + Sync)) -> Self {
        self.admits = admits;
        self
    }

    /// Places `requests`. The answers are in their order.
    pub fn place(&self, requests: &[Request]) -> Result<Vec<Placement>, Cancelled> {
        if requests.len() >= MANY {
            self.obstacles.hard.prepare();
        }
        let entrants = entrants::list(self, requests)?;
        let contenders = entrants.iter().filter(|entrant| !entrant.is_reserve).count();
        let required = entrants.partition_point(|entrant| entrant.label.request.required);
        if !(self.admits)(Workload { contenders, required }) {
            return Err(Cancelled);
        }

        // Required labels are settled first, so that all others keep off those that have to overlap something.
        let mut solver = Solver::new(self, &entrants)?;
        let (required_entrants, other_entrants) = entrants.split_at(required);
        let others = Vec::from_iter(required..contenders);
        let required = Vec::from_iter(0..required);
        settle(&mut solver, &required)?;
        solver.sweep(required_entrants, &required)?;
        solver.each(&required, Solver::insist)?;
        settle(&mut solver, &others)?;
        solver.sweep(other_entrants, &others)?;
        Ok(solver.placements(requests.len()))
    }

    /// Does `work` on each of `items`, on all cores if they are many. No result may depend on another.
    fn map<T: Send, R: Send>(&self, items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Result<Vec<R>, Cancelled> {
        let work = |item| self.checkpoint().map(|()| work(item));
        if items.len() < MANY {
            items.into_iter().map(work).collect()
        } else {
            callout_threads::prepare();
            items.into_par_iter().map(work).collect()
        }
    }

    fn checkpoint(&self) -> Result<(), Cancelled> {
        if (self.cancelled)() { Err(Cancelled) } else { Ok(()) }
    }
}

/// The phases for one group of labels. Their numbers were tuned together, for the share of labels shown, their distance
/// and the time taken.
fn settle(solver: &mut Solver<'_>, group: &[usize]) -> Result<(), Cancelled> {
    solver.keep(group)?;
    let open: Vec<usize> = group.iter().copied().filter(|&label| !solver.states[label].kept).collect();
    if open.is_empty() {
        return Ok(());
    }
    let order = solver.start(open)?;
    solver.make_room(&order)?;
    solver.shorten(&order)
}
