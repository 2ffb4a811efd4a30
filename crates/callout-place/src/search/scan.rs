//! Finding the best place for one label among those already placed, perhaps by evicting a few.

use kurbo::{Line, Vec2};

use super::board::{Board, Claim, Part, Ray};
use super::flow::Flow;
use super::tolls::{Evicted, Hits, Toll};
use crate::candidates::spoke::{HEADINGS, Mount, STATIONS, Spoke, Stations, Survey};
use crate::candidates::{Label, Spot, cost};

/// What one label knows about its places.
pub struct Options {
    /// Cheapest first.
    pub listed: Vec<Spot>,
    /// For each heading, one more than the index of its survey; zero when it has none yet.
    slots: [u8; HEADINGS],
    surveys: Vec<Survey>,
}

impl Options {
    pub fn new(listed: Vec<Spot>) -> Self {
        Self { listed, slots: [0; HEADINGS], surveys: Vec::new() }
    }

    fn survey(&mut self, heading: usize) -> &mut Survey {
        if self.slots[heading] == 0 {
            self.surveys.push(Survey::default());
            self.slots[heading] = self.surveys.len() as u8;
        }
        &mut self.surveys[usize::from(self.slots[heading]) - 1]
    }

    /// Frees the surveys' memory.
    pub fn forget(&mut self) {
        (self.slots, self.surveys) = ([0; HEADINGS], Vec::new());
    }
}

/// Which headings to try: those within `spread` of the focus, then every `stride`th of all, from `phase`.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub spread: usize,
    pub stride: usize,
    pub phase: usize,
    /// Places nearer than this to the target are passed over, where there are others.
    pub standoff: f64,
    /// So are places that run on from another label.
    pub apart: bool,
}

impl Sample {
    pub const ALL: Self = Self::every(1, 0);

    pub const fn every(stride: usize, phase: usize) -> Self {
        Self { spread: 0, stride, phase, standoff: 0.0, apart: false }
    }

    /// From the focus outward, so that a good place is found early and cuts the rest short.
    fn headings(self, focus: usize) -> impl Iterator<Item = usize> {
        // The sparse headings do not depend on the focus, so that a slight turn of it changes little.
        let count = HEADINGS.div_ceil(self.stride);
        let nearest = (focus + HEADINGS + self.stride / 2 - self.phase % self.stride) % HEADINGS / self.stride;
        let outward =
            |step: usize, count: usize| if step.is_multiple_of(2) { step / 2 } else { count - step.div_ceil(2) };
        let close =
            (0..if self.spread > 0 { 2 * self.spread + 1 } else { 0 }).map(move |step| focus + outward(step, HEADINGS));
        let sparse = (0..count)
            .map(move |step| (nearest + outward(step, count)) % count * self.stride + self.phase % self.stride);
        close.chain(sparse).map(|heading| heading % HEADINGS)
    }
}

pub struct Scan<'a, T> {
    board: &'a Board,
    flow: &'a Flow,
    label: &'a Label<'a>,
    toll: T,
    /// The price, with tolls, that a place must beat.
    bound: f64,
    best: Option<Spot>,
    apart: bool,
    /// What blocked the last boxes, and so probably blocks the next.
    suspects: [Option<&'a Part>; 2],
}

/// A spoke with what is known of it in this scan.
struct Lane {
    spoke: Spoke,
    ray: Ray,
    hits: Hits,
    /// The flow that each pixel of it cuts.
    cut: f64,
}

impl<'a, T: Toll> Scan<'a, T> {
    pub fn new(board: &'a Board, flow: &'a Flow, label: &'a Label<'a>, bound: f64, toll: T) -> Self {
        Self { board, flow, label, toll, bound: bound.min(1e15), best: None, apart: false, suspects: [None; 2] }
    }

    /// The best place, and its price with tolls.
    pub fn run(mut self, options: &mut Options, focus: usize, sample: Sample) -> Option<(Spot, f64)> {
        self.apart = sample.apart;
        let standoff =
            self.label.range.filter(|range| range.1 > 2.0 * sample.standoff).map_or(0.0, |_| sample.standoff);
        for spot in &options.listed {
            if spot.cost >= self.bound || standoff > 0.0 {
                break;
            }
            self.try_listed(spot);
        }
        if let Some(range) = self.label.range.filter(|range| range.0 + cost::LEADER < self.bound) {
            let stations = Stations::new(range);
            let first = if standoff > 0.0 { stations.within(standoff) } else { 0 };
            for heading in sample.headings(focus) {
                self.try_heading(heading, &stations, first, options.survey(heading));
            }
        }
        self.best.map(|spot| (spot, self.bound))
    }

    fn try_listed(&mut self, spot: &Spot) {
        let (mut evicted, price) = (Evicted::NONE, self.flow.price(spot));
        let (budget, claim) = (self.bound - price, Claim::new(self.label.claim(&spot.frame)));
        if budget > 0.0
            && self.box_fits(&claim, &mut evicted, budget, |_| {})
            && !(self.apart && self.board.runs_on(&spot.frame))
            && spot.leader.segments().all(|line| self.line_fits(line, &mut evicted, budget))
        {
            (self.best, self.bound) = (Some(*spot), price + evicted.toll);
        }
    }

    fn try_heading(&mut self, heading: usize, stations: &Stations, first: u32, survey: &mut Survey) {
        let hope = survey.first_hope().max(first);
        let floor = stations.distance(hope);
        if hope == STATIONS || cost::of_distance(floor) >= self.bound {
            return;
        }
        let Some(spoke) = Spoke::new(self.label, heading) else { return };
        let cut = if spoke.led && self.flow.weight > 0.0 {
            *survey.cut.get_or_insert_with(|| self.flow.cut_by_ray(spoke.origin, spoke.direction))
        } else {
            0.0
        };
        // No place at or beyond `floor` costs less than this for each pixel.
        let per_pixel = cost::per_pixel(floor) + cut * self.flow.weight;
        let (budget, reach) = (self.bound - spoke.cost, 1.0 / per_pixel);
        let longest = (budget * reach).min(stations.distance(STATIONS));
        if longest <= floor {
            return;
        }
        let (ray, mut hits, mut limit) = (Ray::new(spoke.origin, spoke.direction), Hits::default(), longest);
        if spoke.led {
            limit = self.board.cast(&ray, floor, longest, |part, distance| {
                hits.add(part.owner, distance, (self.toll)(part.owner));
                hits.limit(budget, reach).min(longest)
            });
        }
        if limit <= floor {
            return;
        }
        let count = stations.within(limit);
        spoke.survey(self.label, stations, survey, count);
        let lane = Lane { spoke, ray, hits, cut };
        for (joint, mount) in spoke.mounts(self.label) {
            let mut open = survey.open[joint] & u64::MAX.unbounded_shl(first) & !u64::MAX.unbounded_shl(count);
            while open != 0 {
                let station = open.trailing_zeros();
                let distance = stations.distance(station);
                match self.try_station(&lane, &mount, distance, survey.ink(station)) {
                    Next::Stop => break,
                    Next::Never => survey.open[joint] &= !(1 << station),
                    Next::After(skip) if skip > 1.0 => open &= u64::MAX.unbounded_shl(stations.within(distance + skip)),
                    Next::After(_) => {}
                }
                open &= !(1 << station);
            }
        }
    }

    #[inline]
    fn try_station(&mut self, lane: &Lane, mount: &Mount, distance: f64, ink: f64) -> Next {
        let (label, spoke) = (self.label, &lane.spoke);
        let mut evicted = lane.hits.before(distance);
        let length = distance + mount.run_length;
        let cost = spoke.cost + mount.cost + cost::of_distance(length) + cost::LEADER_ON_INK * (length * ink).sqrt();
        let mut cut = lane.cut * distance;
        if cost + cut * self.flow.weight + evicted.toll >= self.bound {
            return Next::Stop;
        }
        let frame = spoke.frame(label, mount, distance);
        cut += self.flow.cut_by_box(&frame);
        let budget = self.bound - cost - cut * self.flow.weight;
        if evicted.toll >= budget {
            return Next::After(0.0);
        }
        let (claim, tip) = (Claim::new(label.claim(&frame)), spoke.tip(distance));
        let mut skip = f64::INFINITY;
        if !self.box_fits(&claim, &mut evicted, budget, |part| skip = skip.min(part.escape(&claim, &lane.ray))) {
            return Next::After(skip);
        }
        if !label.fits(&frame) {
            return Next::Never;
        }
        if mount.run != Vec2::ZERO && !self.line_fits(Line::new(tip, tip + mount.run), &mut evicted, budget) {
            return Next::After(0.0);
        }
        let Some(spot) = label.finish(spoke.spot(label, mount, distance, cost)) else { return Next::Never };
        let price = spot.cost + cut * self.flow.weight + evicted.toll;
        if price < self.bound && !(self.apart && self.board.runs_on(&frame)) {
            (self.best, self.bound) = (Some(spot), price);
        }
        Next::After(0.0)
    }

    /// Whether the tolls for `claim` stay under `budget`. `charged` hears of each part that adds to them.
    #[inline]
    fn box_fits(&mut self, claim: &Claim, evicted: &mut Evicted, budget: f64, mut charged: impl FnMut(&Part)) -> bool {
        let Self { board, toll, suspects, .. } = self;
        for part in suspects.iter().flatten() {
            if part.meets(claim) && evicted.add(part.owner, toll) {
                charged(part);
                if evicted.toll >= budget {
                    return false;
                }
            }
        }
        !board.find(claim, |part| {
            if evicted.add(part.owner, toll) {
                charged(part);
                *suspects = [Some(part), suspects[0]];
            }
            evicted.toll >= budget
        })
    }

    fn line_fits(&self, line: Line, evicted: &mut Evicted, budget: f64) -> bool {
        let (ray, span) = Ray::along(line);
        self.board.cast(&ray, -1.0, span, |part, _| {
            evicted.add(part.owner, &self.toll);
            if evicted.toll >= budget { -1.0 } else { span }
        });
        evicted.toll < budget
    }
}

/// What to do after trying one station.
enum Next {
    /// Nothing further out can be better.
    Stop,
    /// This station is no use whatever else is placed.
    Never,
    /// Go on, at least this much further out.
    After(f64),
}

/// Every label whose box or leader is in the way of `spot`, in order.
pub fn in_the_way(board: &Board, label: &Label<'_>, spot: &Spot) -> Vec<u32> {
    let mut found = Vec::new();
    board.find(&Claim::new(label.claim(&spot.frame)), |part| {
        found.push(part.owner);
        false
    });
    for (ray, span) in spot.leader.segments().map(Ray::along) {
        board.cast(&ray, -1.0, span, |part, _| {
            found.push(part.owner);
            span
        });
    }
    found.sort_unstable();
    found.dedup();
    found
}
