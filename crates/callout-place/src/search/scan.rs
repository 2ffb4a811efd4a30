//! Finding the best place for one label among those already placed, perhaps by evicting a few.

use kurbo::{Line, Vec2};

use super::board::Board;
use super::flow::Flow;
use super::options::Options;
use super::part::{Claim, Part, Ray};
use super::sample::Sample;
use super::tolls::{Evicted, Hits, Toll};
use crate::candidates::compass::MAX_JOINTS;
use crate::candidates::crossings::{self, Crossings};
use crate::candidates::spoke::{Mount, Spoke};
use crate::candidates::stations::{STATIONS, Stations};
use crate::candidates::survey::{Ink, Survey};
use crate::candidates::{Label, Spot, cost};

pub struct Scan<'a, T> {
    board: &'a Board,
    flow: &'a Flow,
    label: &'a Label<'a>,
    sample: Sample,
    toll: T,
    /// The price, with tolls, that a place must beat.
    bound: f64,
    best: Option<Spot>,
    /// What blocked the last boxes, and so probably blocks the next.
    suspects: [Option<&'a Part>; 2],
}

/// A spoke with what is known of it in this scan.
struct Lane {
    spoke: Spoke,
    ray: Ray,
    hits: Hits,
    ink: Ink,
    crossings: Crossings,
    /// The flow that each pixel of it cuts.
    cut: f64,
}

/// One station of a lane, with what its leader costs apart from its length.
struct Stop {
    station: u32,
    distance: f64,
    evicted: Evicted,
    cost: f64,
    /// The flow that the leader cuts.
    cut: f64,
}

impl<'a, T: Toll> Scan<'a, T> {
    pub fn new(board: &'a Board, flow: &'a Flow, label: &'a Label<'a>, sample: Sample, bound: f64, toll: T) -> Self {
        Self { board, flow, label, sample, toll, bound: bound.min(1e15), best: None, suspects: [None; 2] }
    }

    /// The best place, and its price with tolls.
    pub fn run(mut self, options: &mut Options, focus: usize) -> Option<(Spot, f64)> {
        let Sample { standoff, .. } = self.sample;
        let stands_off = standoff > 0.0 && self.label.range.is_some_and(|range| range.1 > 2.0 * standoff);
        for spot in options.listed.iter() {
            let is_held_back = spot.is_mistakable && !self.sample.is_last && !self.label.request.required;
            if spot.cost >= self.bound || stands_off || is_held_back {
                break;
            }
            self.try_listed(spot);
        }
        if let Some(range) = self.label.range.filter(|range| range.0 + cost::LEADER < self.bound) {
            let stations = Stations::new(range);
            let first = if stands_off { stations.within(standoff) } else { 0 };
            options.warm(self.sample.headings(focus));
            for heading in self.sample.headings(focus) {
                self.try_heading(heading, &stations, first, options);
            }
        }
        self.best.map(|spot| (spot, self.bound))
    }

    fn try_listed(&mut self, spot: &Spot) {
        let (mut evicted, price) = (Evicted::NONE, self.flow.price(spot));
        let (budget, claim) = (self.bound - price, Claim::new(self.label.claim(&spot.frame)));
        if budget > 0.0
            && self.box_fits(&claim, &mut evicted, budget, |_| {})
            && !(self.sample.apart && self.board.runs_on(&spot.frame))
            && spot.leader.segments().all(|line| self.line_fits(line, &mut evicted, budget))
        {
            (self.best, self.bound) = (Some(*spot), price + evicted.toll);
        }
    }

    fn try_heading(&mut self, heading: usize, stations: &Stations, first: u32, options: &mut Options) {
        let (summary, joints) = (options.summary(heading), self.sample.joints);
        let hope = u32::from(summary.first_hope[joints as usize]).max(first);
        let floor = stations.distance(hope);
        if hope == STATIONS || cost::of_distance(floor) >= self.bound {
            return;
        }
        let Some(spoke) = Spoke::new(self.label, heading) else { return };
        let cuts_flow = spoke.led && self.flow.weight > 0.0;
        if cuts_flow && summary.cut.is_nan() {
            summary.cut = self.flow.cut_by_ray(spoke.origin, spoke.direction) as f32;
        }
        let cut = if cuts_flow { f64::from(summary.cut) } else { 0.0 };
        let (budget, extra) = (self.bound - spoke.cost, cut * self.flow.weight);
        if cost::of_distance(floor) + extra * floor >= budget {
            return;
        }
        let longest = cost::distance_for(budget, extra).min(stations.distance(STATIONS));
        let (ray, mut hits, mut limit) = (Ray::new(spoke.origin, spoke.direction), Hits::default(), longest);
        if spoke.led {
            limit = self.board.cast(&ray, floor, longest, |part, distance| {
                hits.add(part.owner, distance, (self.toll)(part.owner));
                hits.limit(budget, extra).min(longest)
            });
        }
        if limit <= floor {
            return;
        }
        let (count, survey) = (stations.within(limit), options.survey(heading));
        survey.extend(self.label, &spoke, stations, count, joints);
        let wanted = u64::MAX.unbounded_shl(first) & !u64::MAX.unbounded_shl(count);
        let mut open = [0; MAX_JOINTS];
        (0..spoke.joints(joints)).for_each(|joint| open[joint] = survey.open[joint] & wanted);
        if open != [0; MAX_JOINTS] {
            let lane = Lane { spoke, ray, hits, ink: survey.ink, crossings: survey.crossings, cut };
            self.try_lane(&lane, stations, open, survey);
        }
        let first_hope = survey.first_hope(spoke.joints(joints));
        options.summary(heading).first_hope[joints as usize] = first_hope as u8;
    }

    /// Tries the `open` stations of each joint, from near to far.
    #[inline]
    fn try_lane(&mut self, lane: &Lane, stations: &Stations, mut open: [u64; MAX_JOINTS], survey: &mut Survey) {
        loop {
            let station = open.iter().fold(0, |any, open| any | open).trailing_zeros();
            let Some(stop) = (station < STATIONS).then(|| self.stop_at(lane, stations, station)).flatten() else {
                return;
            };
            let mut joints =
                (0..MAX_JOINTS).fold(0_u64, |joints, joint| joints | (open[joint] >> station & 1) << joint);
            while joints != 0 {
                let joint = joints.trailing_zeros() as usize;
                joints &= joints - 1;
                let next =
                    lane.spoke.mount(self.label, joint).map(|mount| self.try_place(lane, &mount, stations, &stop));
                match next.unwrap_or(Next::Never) {
                    Next::Stop => open[joint] = 0,
                    Next::Never => survey.open[joint] &= !(1 << station),
                    Next::After(skip) if skip > 1.0 => {
                        open[joint] &= u64::MAX.unbounded_shl(stations.within(stop.distance + skip))
                    }
                    Next::After(_) => {}
                }
                open[joint] &= !(1 << station);
            }
        }
    }

    /// What the leader to `station` costs; `None` when no place there or further out can be the best.
    #[inline]
    fn stop_at(&self, lane: &Lane, stations: &Stations, station: u32) -> Option<Stop> {
        let distance = stations.distance(station);
        let evicted = lane.hits.before(distance);
        let cut = lane.cut * distance;
        let mut cost = lane.spoke.cost + lane.crossings.cost(self.label, station);
        let budget = self.bound - cost::of_distance(distance) - cut * self.flow.weight - evicted.toll;
        // Its roots are slow, and most lanes end without them.
        if cost < budget && lane.ink.reaches(station) {
            cost += cost::of_ink(distance * lane.ink.share(station));
        }
        (cost < budget).then_some(Stop { station, distance, evicted, cost, cut })
    }

    #[inline]
    fn try_place(&mut self, lane: &Lane, mount: &Mount, stations: &Stations, stop: &Stop) -> Next {
        let (label, spoke) = (self.label, &lane.spoke);
        let Stop { station, distance, mut evicted, mut cut, .. } = *stop;
        let cost = stop.cost + mount.cost + cost::of_distance(distance + mount.run_length);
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
        let at_tip = if spoke.led { lane.ink.at_tip(stations, station) + mount.ink(label, tip) } else { 0.0 };
        let (mut cost, budget) = (cost + cost::INK_AT_TIP * at_tip, budget - cost::INK_AT_TIP * at_tip);
        if evicted.toll >= budget {
            return Next::After(0.0);
        }
        if !label.fits(&frame) {
            return Next::Never;
        }
        if mount.run != Vec2::ZERO {
            let run = Line::new(tip, tip + mount.run);
            if !self.line_fits(run, &mut evicted, budget) {
                return Next::After(0.0);
            }
            cost += crossings::cost_of(label, run);
        }
        let Some(spot) = label.finish(spoke.spot(label, mount, distance, cost)) else { return Next::Never };
        let price = spot.cost + cut * self.flow.weight + evicted.toll;
        if price < self.bound && !(self.sample.apart && self.board.runs_on(&frame)) {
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
