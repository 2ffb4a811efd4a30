//! The last look for each label that is hidden or in reserve, which sees that priority is honored.

use kurbo::Size;

use super::Cancelled;
use super::crowding::{HOPELESS_DEMAND, Tile, TileMap};
use super::entrants::Entrant;
use super::sample::Sample;
use super::solver::{Solver, State};
use crate::candidates::compass::Joints;

/// Where labels want more than this share of the room, one with none beneath it is not worth a look at every place.
const CROWDED: f64 = 0.5;
/// Where demand is hopeless, a tile's reserves are passed over once this many of its labels in a row found no place.
const PATIENCE: u32 = 3;
/// A label may yet fit in a full tile if its area is less than this share of the least that did not.
const SMALLER: f64 = 0.75;

/// The labels of one tile that have found no place since the last that did.
struct Failures {
    count: u32,
    least_area: f64,
}

/// What the sweep has learned about each tile.
#[derive(Default)]
struct Tiles(TileMap<Failures>);

impl Tiles {
    fn is_full(&self, tile: Tile, size: Size) -> bool {
        self.0.get(&tile).is_some_and(|failed| failed.count >= PATIENCE && size.area() >= SMALLER * failed.least_area)
    }

    fn note(&mut self, tile: Tile, size: Size, is_shown: bool) {
        if is_shown {
            self.0.remove(&tile);
            return;
        }
        let failed = self.0.entry(tile).or_insert(Failures { count: 0, least_area: f64::INFINITY });
        failed.count += 1;
        failed.least_area = failed.least_area.min(size.area());
    }
}

impl<'a> Solver<'a> {
    /// Gives each of `entrants` that is hidden any place that is free, or held only by less important labels.
    /// `contenders` are the indexes of those that are not reserves.
    ///
    /// It goes by rank, so a label that loses its place here has its own turn still to come.
    pub fn sweep(&mut self, entrants: &'a [Entrant<'a>], contenders: &[usize]) -> Result<(), Cancelled> {
        let least_rank = self.states.last().map_or(0, |state| state.rank);
        let mut contenders = contenders.iter().copied();
        let mut tiles = Tiles::default();
        self.flow.weight = 0.0;
        for entrant in entrants {
            self.placer.checkpoint()?;
            let tile = Tile::of(entrant.center);
            let size = entrant.label.request.size;
            let is_hopeless = entrant.demand > HOPELESS_DEMAND && !entrant.label.request.required;
            let label = match entrant.is_reserve {
                true if is_hopeless && tiles.is_full(tile, size) => continue,
                true => self.enlist(entrant, entrant.label.near_spots()),
                false => contenders.next().expect("each contender has an index"),
            };
            if self.states[label].spot.is_some() {
                continue;
            }
            let has_lesser = entrant.rank < least_rank;
            let is_brief = is_hopeless || (entrant.demand > CROWDED && !has_lesser);
            let sample = if is_brief { Sample::new(0, 4, Joints::Few) } else { Sample::ALL };
            let sample = Sample { is_last: true, ..sample };
            self.improve(label, sample);
            if has_lesser && self.states[label].spot.is_none() {
                self.pull_rank(label, sample);
            }
            tiles.note(tile, size, self.states[label].spot.is_some());
            // Memory would otherwise grow by kilobytes for each label that is looked at once.
            self.options[label].forget();
        }
        Ok(())
    }

    /// Shows a hidden label at the expense of less important ones, if it can be.
    fn pull_rank(&mut self, label: usize, sample: Sample) {
        let rank = self.states[label].rank;
        let toll = |other: &State| if other.rank > rank { 0.0 } else { f64::INFINITY };
        let Some((spot, _)) = self.scan(label, f64::INFINITY, sample, toll) else { return };
        let lesser: Vec<_> = self.in_the_way(label, &spot).filter(|&other| self.states[other].rank > rank).collect();
        for other in lesser {
            self.put(other, None);
        }
        self.put(label, Some(spot));
    }
}
