//! The search for a place for every label.

mod board;
mod chain;
mod crowding;
mod flow;
mod last_resort;
mod options;
mod part;
mod phases;
mod sample;
mod scan;
mod solver;
mod tolls;

use self::solver::Solver;
use crate::{Obstacles, Placement, Request};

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

/// A search with its settings.
#[derive(Clone, Copy)]
pub struct Placer<'a> {
    obstacles: &'a Obstacles,
    effort: f64,
    cancelled: &'a dyn Fn() -> bool,
}

impl std::fmt::Debug for Placer<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Placer").field("effort", &self.effort).finish_non_exhaustive()
    }
}

impl<'a> Placer<'a> {
    /// A search among `obstacles`.
    pub fn new(obstacles: &'a Obstacles) -> Self {
        Self { obstacles, effort: 1.0, cancelled: &|| false }
    }

    /// Scales the work spent on labels that do not fit at once. The default is 1, and the most is 1,000.
    ///
    /// 0 is a greedy search, which shows fewer labels, but changes the least when its input does.
    #[must_use]
    pub fn effort(mut self, effort: f64) -> Self {
        self.effort = if effort.is_nan() { 1.0 } else { effort.clamp(0.0, 1000.0) };
        self
    }

    /// Stops the search soon after `cancelled` returns true. It is called often, so keep it cheap.
    #[must_use]
    pub fn cancel_when(mut self, cancelled: &'a dyn Fn() -> bool) -> Self {
        self.cancelled = cancelled;
        self
    }

    /// Places `requests`. The answers are in their order.
    pub fn place(&self, requests: &[Request]) -> Result<Vec<Placement>, Cancelled> {
        let mut solver = Solver::new(self, requests)?;
        solver.solve()?;
        Ok(solver.placements(requests.len()))
    }

    fn checkpoint(&self) -> Result<(), Cancelled> {
        if (self.cancelled)() { Err(Cancelled) } else { Ok(()) }
    }
}
