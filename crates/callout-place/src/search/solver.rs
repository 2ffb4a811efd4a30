//! The state of a search, and the moves that its phases are made of.

use std::cmp::Ordering;

use super::board::Board;
use super::flow::Flow;
use super::options::Options;
use super::sample::Sample;
use super::scan::Scan;
use super::{Cancelled, Placer, crowding};
use crate::candidates::compass::heading_of;
use crate::candidates::sieve::Blocks;
use crate::candidates::{Label, Spot, cost, free};
use crate::{Placement, Request, Status};

/// What hiding a label costs beyond its furthest place: enough to move many others a long way.
const HIDING: f64 = 5000.0;
/// Where labels want more than this many times the room there is, most will be hidden whatever is done.
const HOPELESS_DEMAND: f64 = 2.5;
/// Beyond this, hardly any will be shown.
const THRONG_DEMAND: f64 = 8.0;

/// What the search knows about one label.
#[derive(Default)]
pub struct State {
    pub spot: Option<Spot>,
    /// It overlaps something, and stays where it is.
    pub pinned: bool,
    pub required: bool,
    /// The current chain has lifted it, and may not evict it again.
    pub moved: bool,
    /// Labels near it are hidden, so there is little room to draw it in.
    pub jammed: bool,
    /// Lower is more important; equal for equal priority.
    pub rank: u32,
    /// What moving it has been seen to cost.
    pub regret: f64,
    /// What its place would cost if it were the only label.
    pub ideal: f64,
    /// The way that it last lay from its target.
    pub heading: usize,
    /// The share of the room around its target that labels want.
    pub demand: f64,
    /// How far it starts from its target, to leave a way out for other labels of the same spot.
    pub standoff: f64,
    /// Made from the label alone, so that its random choices do not depend on any other.
    pub seed: u64,
    request: usize,
}

impl State {
    /// From 1 where all labels may fit, toward 0 where few can.
    pub fn hope(&self) -> f64 {
        (HOPELESS_DEMAND / self.demand).min(1.0)
    }

    /// It is one of so many that it is worth little time or memory.
    pub fn is_in_a_throng(&self) -> bool {
        self.demand > THRONG_DEMAND
    }
}

pub struct Solver<'a> {
    pub placer: &'a Placer<'a>,
    /// The valid requests, by rank. `options` and `states` are in the same order.
    pub labels: Vec<Label<'a>>,
    pub options: Vec<Options>,
    pub states: Vec<State>,
    pub board: Board,
    pub flow: Flow,
}

fn by_importance(a: &Request, b: &Request) -> Ordering {
    b.required.cmp(&a.required).then(b.priority.total_cmp(&a.priority))
}

impl<'a> Solver<'a> {
    pub fn new(placer: &'a Placer<'a>, requests: &'a [Request]) -> Result<Self, Cancelled> {
        let (mut blocks, mut valid) = (Blocks::default(), Vec::new());
        for (index, request) in requests.iter().enumerate() {
            placer.checkpoint()?;
            valid.extend(
                Label::new(request, placer.obstacles, &mut blocks).map(|label| (label.outline.center(), index, label)),
            );
        }
        // Ties go by position, so that the order of the requests does not matter.
        valid.sort_by(|(a, _, first), (b, _, second)| {
            by_importance(first.request, second.request).then(a.x.total_cmp(&b.x)).then(a.y.total_cmp(&b.y))
        });
        let (mut labels, mut options, mut states) = (Vec::<Label<'_>>::new(), Vec::new(), Vec::new());
        let (mut spaces, mut rank) = (free::Spaces::default(), 0);
        for (center, index, label) in valid {
            placer.checkpoint()?;
            let request = label.request;
            rank += u32::from(labels.last().is_some_and(|last| by_importance(last.request, request).is_ne()));
            let seed = center.x.to_bits() ^ center.y.to_bits().rotate_left(29) ^ request.size.width.to_bits();
            states.push(State { required: request.required, rank, seed, request: index, ..State::default() });
            options.push(Options::new(label.listed_spots(&mut spaces)));
            labels.push(label);
        }
        states.iter_mut().zip(crowding::demand(&labels)).for_each(|(state, demand)| state.demand = demand);
        states.iter_mut().zip(crowding::standoffs(&labels)).for_each(|(state, standoff)| state.standoff = standoff);
        let board = Board::new(placer.obstacles.bounds(), labels.len());
        Ok(Self { placer, labels, options, states, board, flow: Flow::new(kurbo::Rect::ZERO, []) })
    }

    /// Takes `step` for each of `items`, unless the search is cancelled.
    pub fn each<T: Copy>(&mut self, items: &[T], mut step: impl FnMut(&mut Self, T)) -> Result<(), Cancelled> {
        items.iter().try_for_each(|&item| self.placer.checkpoint().map(|()| step(self, item)))
    }

    /// The best place for `label`, which must be off the board, and its price with tolls; it is under `bound`.
    pub fn scan(
        &mut self,
        label: usize,
        bound: f64,
        sample: Sample,
        toll: impl Fn(&State) -> f64,
    ) -> Option<(Spot, f64)> {
        let (states, options) = (&self.states, &mut self.options[label]);
        let toll = |other: u32| toll(&states[other as usize]);
        let found = Scan::new(&self.board, &self.flow, &self.labels[label], sample, bound, toll)
            .run(options, states[label].heading);
        // Memory would otherwise grow by kilobytes for each label that is hardly searched.
        if states[label].is_in_a_throng() {
            options.forget();
        }
        found
    }

    /// Moves `label` to `spot` or off the board, and returns where it was.
    pub fn put(&mut self, label: usize, spot: Option<Spot>) -> Option<Spot> {
        self.board.remove(label as u32);
        if let Some(spot) = &spot {
            if let Some(line) = spot.leader.segments().next() {
                self.states[label].heading = heading_of(&self.labels[label], line.p1 - line.p0);
            }
            self.board.insert(label as u32, self.labels[label].claim(&spot.frame), &spot.leader);
        }
        std::mem::replace(&mut self.states[label].spot, spot)
    }

    /// Moves `label` to the best place that is free, if that is better than its own.
    pub fn improve(&mut self, label: usize, sample: Sample) {
        let old = self.put(label, None);
        let bound = old.map_or(f64::INFINITY, |spot| self.flow.price(&spot) - 1e-6);
        let found = self.scan(label, bound, sample, |_| f64::INFINITY);
        self.put(label, found.map(|found| found.0).or(old));
    }

    /// The labels that `label` would disturb at `spot`.
    pub fn in_the_way(&self, label: usize, spot: &Spot) -> impl Iterator<Item = usize> + use<> {
        self.board
            .in_the_way(self.labels[label].claim(&spot.frame), &spot.leader)
            .into_iter()
            .map(|other| other as usize)
    }

    /// What it costs to have `label` at `spot`, or hidden.
    pub fn price(&self, label: usize, spot: Option<Spot>) -> f64 {
        let hiding = || {
            let listed = self.options[label].listed.last().map_or(0.0, |spot| spot.cost);
            self.labels[label].range.map_or(0.0, |range| cost::of_distance(range.1)).max(listed) + HIDING
        };
        spot.map_or_else(hiding, |spot| self.flow.price(&spot))
    }

    pub fn placements(&self, count: usize) -> Vec<Placement> {
        let mut placements = vec![Placement::HIDDEN; count];
        for (label, state) in self.labels.iter().zip(&self.states) {
            let Some(Spot { frame, leader, inside, .. }) = state.spot else { continue };
            let turned = frame.axis != label.shape.axis;
            placements[state.request] = Placement {
                status: if state.pinned { Status::Overlapping } else { Status::Placed },
                rect: Some(frame.unturned()),
                angle: if turned { libm::atan2(frame.axis.y, frame.axis.x) + 0.0 } else { label.request.angle },
                leader: leader.points().to_vec(),
                inside,
                on_soft: label.obstacles.soft.as_ref().is_some_and(|soft| soft.blocks(&frame)),
            };
        }
        placements
    }
}
