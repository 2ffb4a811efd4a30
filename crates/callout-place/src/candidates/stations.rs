//! The places along a spoke at which a label is tried.

use fearless_simd::{Simd, f32x8};

/// Places on each spoke: one for each bit of a word.
pub const STATIONS: u32 = 64;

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

    /// The same for several at once.
    #[inline(always)]
    pub fn distances<S: Simd>(&self, stations: f32x8<S>) -> f32x8<S> {
        stations * (stations * self.square as f32 + self.linear as f32) + self.least as f32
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
