//! The state of a search, and the moves that its phases are made of.

use kurbo::Point;

use super::board::Board;
use super::crowding::{self, HOPELESS_DEMAND};
use super::entrants::Entrant;
use super::flow::Flow;
use super::lookout::Lookout;
use super::options::Options;
use super::sample::Sample;
use super::scan::Scan;
use super::{Cancelled, Placer};
use crate::candidates::compass::heading_of;
use crate::candidates::{Label, Spot, cost, free};
use crate::{Placement, Status};

/// What hiding a label costs beyond its furthest place: enough to move many others a long way.
const HIDING: f64 = 5000.0;

/// What the search knows about one label.
#[derive(Clone, Copy, Default)]
pub struct State {
    pub spot: Option<Spot>,
    /// It overlaps something, and stays where it is.
    pub pinned: bool,
    /// It has its place from an earlier picture, and gives way only to a close neighbor that would be hidden.
    pub kept: bool,
    pub required: bool,
    /// The middle of its target.
    pub center: Point,
    /// The current chain has lifted it, and may not evict it again.
    pub moved: bool,
    /// Labels near it are hidden, so there is little room to draw it in.
    pub jammed: bool,
    /// In how many rounds it may be drawn in.
    pub rounds: u32,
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
    /// What it costs to hide it.
    hiding: f64,
    request: usize,
}

impl State {
    /// From 1 where all labels may fit, toward 0 where few can.
    pub fn hope(&self) -> f64 {
        (HOPELESS_DEMAND / self.demand).min(1.0)
    }
}

pub struct Solver<'a> {
    pub placer: &'a Placer<'a>,
    /// The contenders by rank, and then the reserves that have had a look. `options` and `states` are in step.
    pub labels: Vec<&'a Label<'a>>,
    pub options: Vec<Options>,
    pub states: Vec<State>,
    pub board: Board,
    pub flow: Flow,
    spaces: free::Spaces,
}

impl<'a> Solver<'a> {
    pub fn new(placer: &'a Placer<'a>, entrants: &'a [Entrant<'a>]) -> Result<Self, Cancelled> {
        let contenders: Vec<_> = entrants.iter().filter(|entrant| !entrant.is_reserve).collect();
        let mut solver = Self {
            placer,
            labels: Vec::with_capacity(contenders.len()),
            options: Vec::with_capacity(contenders.len()),
            states: Vec::with_capacity(contenders.len()),
            board: Board::new(placer.obstacles.bounds()),
            flow: Flow::new(kurbo::Rect::ZERO, []),
            spaces: free::Spaces::default(),
        };
        let listed = placer.map(contenders.clone(), |entrant| entrant.label.near_spots())?;
        let standoffs = crowding::standoffs(contenders.iter().map(|it| (it.center, it.label.request.size)));
        for ((entrant, listed), standoff) in contenders.iter().zip(listed).zip(standoffs) {
            let label = solver.enlist(entrant, listed);
            solver.states[label].standoff = standoff;
        }
        Ok(solver)
    }

    /// Adds a hidden label to the search, with its near places, and gives its index.
    pub fn enlist(&mut self, entrant: &'a Entrant<'a>, mut listed: Vec<Spot>) -> usize {
        let Entrant { ref label, request, center, rank, demand, seed, .. } = *entrant;
        let required = label.request.required;
        self.spaces.add(label, &mut listed);
        let furthest = label.range.map_or(0.0, |range| cost::of_distance(range.1));
        let hiding = HIDING + furthest.max(listed.last().map_or(0.0, |spot| spot.cost));
        self.states.push(State { required, center, rank, demand, seed, request, hiding, ..State::default() });
        self.options.push(Options::new(listed));
        self.labels.push(label);
        self.board.add_label();
        self.labels.len() - 1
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
        Scan::new(&self.board, &self.flow, self.labels[label], sample, bound, toll).run(options, states[label].heading)
    }

    /// Moves `label` to `spot` or off the board, and returns where it was.
    pub fn put(&mut self, label: usize, spot: Option<Spot>) -> Option<Spot> {
        self.board.remove(label as u32);
        if let Some(spot) = &spot {
            if let Some(line) = spot.leader.segments().next() {
                self.states[label].heading = heading_of(self.labels[label], line.p1 - line.p0);
            }
            self.board.insert(label as u32, self.labels[label].claim(&spot.frame), &spot.leader);
        }
        std::mem::replace(&mut self.states[label].spot, spot)
    }

    /// Moves `label` to the best place that is free, if that is better than its own.
    pub fn improve(&mut self, label: usize, sample: Sample) {
        let old = self.put(label, None);
        let bound = old.map_or(f64::INFINITY, |spot| self.flow.price_to_beat(&spot));
        let found = self.scan(label, bound, sample, |_| f64::INFINITY);
        self.put(label, found.map(|found| found.0).or(old));
    }

    /// Has each of `group` look for a place by `look`, all at once and on all cores, and gives what each found.
    ///
    /// No label is moved, so a scan has to take its own label for no obstacle.
    pub fn look_at_once(
        &mut self,
        group: &[usize],
        look: impl Fn(Lookout<'_>) -> Option<Spot> + Sync,
    ) -> Result<Vec<Option<Spot>>, Cancelled> {
        let Self { placer, labels, options, states, board, flow, .. } = self;
        let mut options: Vec<_> = options.iter_mut().map(Some).collect();
        let lookout = |&index: &usize| {
            let options = options[index].take().expect("a group has each label once");
            Lookout { index: index as u32, label: labels[index], state: &states[index], options, board, flow }
        };
        placer.map(group.iter().map(lookout).collect(), look)
    }

    /// The same, and then moves each to the place that it found, unless one before it has taken that room.
    pub fn move_at_once(
        &mut self,
        group: &[usize],
        look: impl Fn(Lookout<'_>) -> Option<Spot> + Sync,
    ) -> Result<(), Cancelled> {
        for (&label, found) in group.iter().zip(self.look_at_once(group, look)?) {
            if found.is_some_and(|spot| self.in_the_way(label, &spot).all(|other| other == label)) {
                self.put(label, found);
            }
        }
        Ok(())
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
        spot.map_or(self.states[label].hiding, |spot| self.flow.price(&spot))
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
