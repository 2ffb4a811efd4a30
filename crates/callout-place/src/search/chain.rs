//! Ejection chains: a label takes a place, those that it evicts do the same, and what does not pay is undone.

use super::sample::Sample;
use super::solver::{Solver, State};
use crate::candidates::Spot;

/// How much tolls vary at random.
const JITTER: f64 = 0.16;
/// How far a regret moves toward what an eviction cost, and toward what one that failed cost at the least.
const LEARNING: (f64, f64) = (0.67, 0.18);
/// A label that kept its earlier place gives way to a hidden one whose target is this near its own.
const NEIGHBORHOOD: f64 = 48.0;

/// How the chains of one phase search.
#[derive(Clone, Copy)]
pub struct Tactics {
    /// Once this many labels have been lifted, the rest must find places that are free.
    pub depth: usize,
    /// How much a chain may raise the total cost. Going uphill gets a search out of a rut.
    pub slack: f64,
    /// Where the label that starts the chain looks.
    pub first: Sample,
    /// Where those that it evicts look.
    pub evicted: Sample,
}

/// A label that a chain took off the board, and where it was.
type Lifted = (usize, Option<Spot>);

/// SplitMix64's finalizer.
pub fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A factor near 1, so that a chain that failed is not simply repeated.
fn jitter(bits: u64) -> f64 {
    1.0 + JITTER * (f64::from((bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8) / 256.0 - 0.5)
}

impl Solver<'_> {
    /// Tries to improve the layout by moving `first`. Each `round` makes other random choices.
    pub fn chain(&mut self, first: usize, round: u32, tactics: &Tactics) {
        let mut lifted = vec![self.lift(first)];
        let kept = self.follow(&mut lifted, mix(self.states[first].seed ^ mix(round.into())), tactics);
        for (index, (label, old)) in lifted.into_iter().enumerate() {
            self.states[label].moved = false;
            if kept.is_none_or(|kept| index >= kept) {
                self.put(label, old.filter(|_| kept != Some(index)));
            }
        }
    }

    fn lift(&mut self, label: usize) -> Lifted {
        self.states[label].moved = true;
        (label, self.put(label, None))
    }

    /// Places each lifted label in turn, lifting those in its way, and says how many of those moves to keep.
    ///
    /// That is all of them if the last found a free place. Otherwise a chain that shows a hidden label may be cut
    /// where just one label was waiting, which is then hidden in its stead and tries its luck in later rounds.
    fn follow(&mut self, lifted: &mut Vec<Lifted>, mut random: u64, tactics: &Tactics) -> Option<usize> {
        let (first, was) = lifted[0];
        let State { rank, required, center, .. } = self.states[first];
        // What the lifted labels cost before, less what those placed again cost now.
        let mut gain = self.price(first, was) + tactics.slack - 1e-6;
        let (mut cut, mut gain_at_cut) = (None, 0.0);
        let mut next = 0;
        while let Some(&(label, old)) = lifted.get(next) {
            next += 1;
            random = mix(random);
            let owed: f64 = lifted[next..].iter().map(|waiting| self.states[waiting.0].ideal).sum();
            let bound = (gain - owed).min(self.price(label, None));
            let exhausted = lifted.len() >= tactics.depth;
            let toll = |other: &State| {
                // A more important label may be moved, since no chain hides it; a required one keeps its place.
                let is_fixed = other.required != required || other.pinned;
                let holds_on = other.kept
                    && (was.is_some() || other.center.distance_squared(center) > NEIGHBORHOOD * NEIGHBORHOOD);
                let stays = exhausted || is_fixed || holds_on || other.moved;
                if stays { f64::INFINITY } else { other.regret * jitter(other.seed ^ random) }
            };
            let sample = if label == first { tactics.first } else { tactics.evicted };
            let found = self.scan(label, bound, Sample { phase: (random >> 40) as usize, ..sample }, toll);
            if label != first {
                self.learn(label, found.map_or(bound, |found| found.1) - self.price(label, old), found.is_some());
            }
            let Some((spot, _)) = found else { return cut };
            gain -= self.price(label, Some(spot));
            for other in self.in_the_way(label, &spot) {
                if !self.states[other].pinned && !self.states[other].moved {
                    gain += self.price(other, self.states[other].spot);
                    lifted.push(self.lift(other));
                }
            }
            self.put(label, Some(spot));
            if let [(waiting, _)] = lifted[next..]
                && was.is_none()
                && self.states[waiting].rank >= rank + u32::from(self.states[waiting].kept)
                && gain - self.price(waiting, None) > gain_at_cut
            {
                (cut, gain_at_cut) = (Some(next), gain - self.price(waiting, None));
            }
        }
        Some(next)
    }

    /// Notes that evicting `label` cost `extra`, or at least that when it is not `exact`.
    fn learn(&mut self, label: usize, extra: f64, exact: bool) {
        let regret = &mut self.states[label].regret;
        if exact || extra > *regret {
            *regret += if exact { LEARNING.0 } else { LEARNING.1 } * (extra.max(1.0) - *regret);
        }
    }
}
