//! Ejection chains: a label takes a better place, those that it evicts do the same, and all is undone unless it pays.

use super::scan::Sample;
use super::solver::{Solver, State};
use crate::candidates::Spot;

/// Once this many labels have been lifted, the rest must find places that are free.
const DEPTH: usize = 6;

/// A label that touches its target blocks a third of the ways out. So some chains keep about this far back.
const STANDOFF: f64 = 24.0;

/// A label that a chain took off the board, and where it was.
type Lifted = (usize, Option<Spot>);

/// SplitMix64's finalizer.
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A factor from 0.5 to 1.5, so that a chain that failed is not simply repeated.
fn jitter(bits: u64) -> f64 {
    0.5 + f64::from((bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8) / 256.0
}

impl Solver<'_> {
    /// Tries to improve the layout by moving `first`. Each `round` makes other random choices.
    pub fn chain(&mut self, first: usize, round: u32) {
        let mut lifted = vec![self.lift(first)];
        let keep = self.follow(&mut lifted, mix(self.states[first].seed ^ mix(round.into()))) && self.is_fair(&lifted);
        for (label, old) in lifted {
            self.states[label].moved = false;
            if !keep {
                self.put(label, old);
            }
        }
    }

    fn lift(&mut self, label: usize) -> Lifted {
        self.states[label].moved = true;
        (label, self.put(label, None))
    }

    /// Places each lifted label in turn, lifting those in its way. Says whether the total cost fell.
    fn follow(&mut self, lifted: &mut Vec<Lifted>, mut random: u64) -> bool {
        let (first, was) = lifted[0];
        let State { rank, required, .. } = self.states[first];
        // What the lifted labels cost before, less what those placed again cost now.
        let mut gain = self.price(first, was) - 1e-6;
        let standoff = if was.is_none() && random % 5 < 2 { STANDOFF * jitter(random) } else { 0.0 };
        let mut next = 0;
        while let Some(&(label, old)) = lifted.get(next) {
            next += 1;
            random = mix(random);
            let owed: f64 = lifted[next..].iter().map(|waiting| self.states[waiting.0].ideal).sum();
            let bound = (gain - owed).min(self.price(label, None));
            let (spread, stride) = if old.is_some() { (2, 12) } else { (0, 6) };
            let exhausted = lifted.len() >= DEPTH;
            let toll = |other: &State| {
                // A more important label gives way only to show a hidden one, and a required one not even then.
                let outranks = other.rank < rank && (was.is_some() || other.required != required);
                let stays = exhausted || outranks || other.pinned || other.moved;
                if stays { f64::INFINITY } else { other.regret * jitter(other.seed ^ random) }
            };
            let found = self.scan(
                label,
                bound,
                Sample { spread, standoff, ..Sample::every(stride, (random >> 40) as usize) },
                toll,
            );
            if label != first {
                self.learn(label, found.map_or(bound, |found| found.1) - self.price(label, old), found.is_some());
            }
            let spot = found.map(|found| found.0);
            gain -= self.price(label, spot);
            let Some(spot) = spot else {
                if label == first || gain < owed {
                    return false;
                }
                continue;
            };
            for other in self.in_the_way(label, &spot) {
                if !self.states[other].pinned && !self.states[other].moved {
                    gain += self.price(other, self.states[other].spot);
                    lifted.push(self.lift(other));
                }
            }
            self.put(label, Some(spot));
        }
        gain >= 0.0
    }

    /// Notes that evicting `label` cost `extra`, or at least that when it is not `exact`.
    fn learn(&mut self, label: usize, extra: f64, exact: bool) {
        let regret = &mut self.states[label].regret;
        if exact || extra > *regret {
            *regret = regret.midpoint(extra.max(1.0));
        }
    }

    /// A label may be hidden only to show one that is at least as important.
    fn is_fair(&self, lifted: &[Lifted]) -> bool {
        let (first, was) = lifted[0];
        let mut lost = lifted.iter().map(|lifted| &self.states[lifted.0]).filter(|state| state.spot.is_none());
        match (lost.next(), lost.next()) {
            (None, _) => true,
            (Some(lost), None) => was.is_none() && lost.rank >= self.states[first].rank,
            (Some(_), Some(_)) => false,
        }
    }
}
