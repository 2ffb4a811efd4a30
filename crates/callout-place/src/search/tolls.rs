//! Counting up the labels that are in the way of a place, and what evicting them costs.

use crate::candidates::cost;

/// The most labels that one move may pay to evict.
pub const MAX_EVICTED: usize = 2;

/// What it costs to evict a label: infinite when it must stay, and zero when it may be ignored.
pub trait Toll: Fn(u32) -> f64 {}
impl<F: Fn(u32) -> f64> Toll for F {}

/// The labels in the way of a place.
#[derive(Clone, Copy, Debug)]
pub struct Evicted {
    labels: [u32; MAX_EVICTED],
    count: usize,
    pub toll: f64,
}

impl Evicted {
    pub const NONE: Self = Self { labels: [u32::MAX; MAX_EVICTED], count: 0, toll: 0.0 };

    /// Adds `label`, and says whether that raised the toll. One too many makes it infinite.
    #[inline]
    pub fn add(&mut self, label: u32, toll: &impl Toll) -> bool {
        let toll = if self.labels.contains(&label) { 0.0 } else { toll(label) };
        if toll > 0.0 && self.count < MAX_EVICTED {
            self.labels[self.count] = label;
            self.count += 1;
            self.toll += toll;
        } else if toll > 0.0 {
            self.toll = f64::INFINITY;
        }
        toll > 0.0
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Hit {
    distance: f64,
    label: u32,
    toll: f64,
}

/// The nearest labels that a ray meets, nearest first.
#[derive(Default)]
pub struct Hits {
    hits: [Hit; MAX_EVICTED + 1],
    count: usize,
}

impl Hits {
    #[inline]
    pub fn add(&mut self, label: u32, distance: f64, toll: f64) {
        let known = self.hits[..self.count].iter().position(|hit| hit.label == label);
        let mut at = known.unwrap_or(self.count.min(MAX_EVICTED));
        if toll == 0.0 || (at < self.count && self.hits[at].distance <= distance) {
            return;
        }
        self.count = self.count.max(at + 1);
        while at > 0 && self.hits[at - 1].distance > distance {
            self.hits[at] = self.hits[at - 1];
            at -= 1;
        }
        self.hits[at] = Hit { distance, label, toll };
    }

    /// How far the ray can go before its tolls and its length, with `extra` for each pixel, use up `budget`.
    #[inline]
    pub fn limit(&self, mut budget: f64, extra: f64) -> f64 {
        for (index, hit) in self.hits[..self.count].iter().enumerate() {
            let spent = cost::of_distance(hit.distance) + extra * hit.distance;
            if spent >= budget {
                break;
            } else if index == MAX_EVICTED || spent + hit.toll >= budget {
                return hit.distance;
            }
            budget -= hit.toll;
        }
        cost::distance_for(budget, extra)
    }

    /// The labels that a leader of this length runs into.
    #[inline]
    pub fn before(&self, distance: f64) -> Evicted {
        let mut evicted = Evicted::NONE;
        for hit in self.hits[..self.count].iter().take_while(|hit| hit.distance <= distance) {
            evicted.add(hit.label, &|_| hit.toll);
        }
        evicted
    }
}
