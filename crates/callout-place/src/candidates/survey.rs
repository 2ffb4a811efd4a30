//! What has been learned about the fixed obstacles at each station of a spoke.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};

use super::Label;
use super::compass::{Joints, MAX_JOINTS};
use super::crossings::Crossings;
use super::march::{BATCH, March};
use super::spoke::Spoke;
use super::stations::{STATIONS, Stations};

/// The length of the end of a leader, where a mark would be taken for the label's own.
const TIP: f64 = 14.0;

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
#[repr(align(64))]
pub struct Survey {
    /// For each joint, a bit for each station at which the label may fit.
    pub open: [u64; MAX_JOINTS],
    pub ink: Ink,
    pub crossings: Crossings,
    /// For each joint, how many stations have been looked at. It never rises from one joint to the next.
    known: [u8; MAX_JOINTS],
    /// For how many stations the ink and the crossings are known: at least up to the last that is open.
    inked: u8,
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
        if first < count {
            // Whole batches cost no more than parts of them.
            let end = count.next_multiple_of(BATCH as u32).min(STATIONS);
            dispatch!(Level::new(), simd => self.look(simd, label, spoke, stations, first..end, joints));
        }
    }

    #[inline(always)]
    fn look<S: Simd>(
        &mut self,
        simd: S,
        label: &Label<'_>,
        spoke: &Spoke,
        stations: &Stations,
        steps: Range<u32>,
        joints: usize,
    ) {
        let grid = label.obstacles.hard.grid();
        let march = March::new(simd, grid, spoke.direction, stations, steps.clone());
        let mut found = 0;
        for joint in 0..joints {
            let known = u32::from(self.known[joint]);
            if known < steps.end {
                if let Some(mount) = spoke.mount(label, joint) {
                    let open = label.sieve.open(&march, spoke.origin + mount.offset) & (u64::MAX << known);
                    self.open[joint] |= open;
                    found |= open;
                }
                self.known[joint] = steps.end as u8;
            }
        }
        // What lies on the way to no open place does not matter.
        let inked = u32::from(self.inked);
        if found.unbounded_shr(inked) != 0 {
            let march = March::new(simd, grid, spoke.direction, stations, inked..steps.end);
            self.ink.0 |= march.over_marks(grid, spoke.tip(-2.0));
            self.crossings.extend(label, spoke, stations, inked, steps.end);
            self.inked = steps.end as u8;
        }
    }
}
