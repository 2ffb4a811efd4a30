//! The stations along a spoke, and what has been learned about the fixed obstacles at each.

use super::Label;
use super::compass::{Joints, MAX_JOINTS};
use super::crossings::Crossings;
use super::sieve::March;
use super::spoke::Spoke;

/// Places on each spoke: one for each bit of a word.
pub const STATIONS: u32 = 64;
/// The length of the end of a leader, where a mark would be taken for the label's own.
const TIP: f64 = 14.0;

/// The distance to each station: close together near the target, and further apart beyond.
#[derive(Clone, Copy, Debug)]
pub struct Stations {
    least: f64,
    linear: f64,
    square: f64,
}

impl Stations {
    pub fn new((least, most): (f64, f64)) -> Self {
        let last = f64::from(STATIONS - 1);
        let linear = ((most - least) / last).clamp(1e-9, 1.2);
        Self { least, linear, square: ((most - least - linear * last) / (last * last)).max(0.0) }
    }

    #[inline]
    pub fn distance(&self, station: u32) -> f64 {
        let station = f64::from(station);
        self.least + station * (self.linear + station * self.square)
    }

    /// The number of stations that are no further than `distance`.
    #[inline]
    pub fn within(&self, distance: f64) -> u32 {
        let beyond = distance - self.least;
        if beyond < 0.0 {
            return 0;
        }
        let root = 2.0 * beyond / (self.linear + (self.linear * self.linear + 4.0 * self.square * beyond).sqrt());
        (root.min(f64::from(STATIONS - 1))) as u32 + 1
    }
}

/// A bit for each station at which the ray is over a mark.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ink(u64);

impl Ink {
    /// Whether the ray meets any mark up to `station`.
    #[inline]
    pub fn reaches(self, station: u32) -> bool {
        self.0.trailing_zeros() <= station
    }

    /// The share of the ray up to `station` that runs over marks.
    #[inline]
    pub fn share(self, station: u32) -> f64 {
        f64::from((self.0 << (STATIONS - 1 - station)).count_ones()) / f64::from(station + 1)
    }

    /// The length of ray that runs over marks just before `station`, apart from those that it starts in.
    pub fn at_tip(self, stations: &Stations, station: u32) -> f64 {
        let first = stations.within(stations.distance(station) - TIP).max(self.0.trailing_ones()).max(1);
        let inked = (first..=station).filter(|station| self.0 >> station & 1 == 1);
        inked.map(|station| stations.distance(station) - stations.distance(station - 1)).sum()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Survey {
    /// For each joint, a bit for each station at which the label may fit.
    pub open: [u64; MAX_JOINTS],
    pub ink: Ink,
    pub crossings: Crossings,
    /// For each joint, how many stations have been looked at. It never rises from one joint to the next.
    known: [u8; MAX_JOINTS],
}

impl Survey {
    /// No station before this one is open with one of the first `joints`.
    #[inline]
    pub fn first_hope(&self, joints: usize) -> u32 {
        let first = |joint: usize| self.open[joint].trailing_zeros().min(self.known[joint].into());
        (0..joints).map(first).min().unwrap_or(STATIONS)
    }

    /// Looks at the first `count` stations of `spoke`, if that has not been done.
    #[inline]
    pub fn extend(&mut self, label: &Label<'_>, spoke: &Spoke, stations: &Stations, count: u32, joints: Joints) {
        let joints = spoke.joints(joints);
        let first = u32::from(self.known[joints - 1]);
        if count <= first {
            return;
        }
        let distances = (first..count).map(|station| stations.distance(station));
        let march = March::new(label.obstacles.hard.grid(), spoke.direction, distances);
        if u32::from(self.known[0]) < count {
            self.ink.0 |= march.over_marks(spoke.tip(-2.0)) << first;
            self.crossings.extend(label, spoke, stations, self.known[0].into(), count);
        }
        for joint in 0..joints {
            let known = u32::from(self.known[joint]);
            if known < count {
                let open = spoke.mount(label, joint).map(|mount| label.sieve.open(&march, spoke.origin + mount.offset));
                self.open[joint] |= (open.unwrap_or(0) << first) & (u64::MAX << known);
                self.known[joint] = count as u8;
            }
        }
    }
}
