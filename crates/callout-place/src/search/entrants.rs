//! Which requests the search works on. Where far more are asked for than can fit, most wait in reserve.

use std::cmp::Ordering;

use kurbo::Point;

use super::crowding::{self, HOPELESS_DEMAND, Tile, TileMap};
use super::{Cancelled, Placer};
use crate::candidates::Label;
use crate::candidates::sieve::Blocks;
use crate::{Earlier, Request};

/// Where demand is hopeless, the labels that contend for a tile have this many times its area between them.
const QUOTA: f64 = 1.0;
/// But about this many contend in all, since a few small piles of labels have all the room around them.
const ENOUGH: f64 = 800.0;

/// A valid request, before any of its places is looked at.
pub struct Entrant<'a> {
    pub label: Label<'a>,
    /// Its index among the requests.
    pub request: usize,
    pub center: Point,
    /// Lower is more important; equal for equal priority.
    pub rank: u32,
    /// The share of the room around its target that labels want.
    pub demand: f64,
    /// Made from the label alone, so that its random choices do not depend on any other.
    pub seed: u64,
    /// It gets only a last look, and does not contend in every phase.
    pub is_reserve: bool,
}

/// All the valid requests, by rank and then by position.
pub fn list<'a>(placer: &Placer<'a>, requests: &'a [Request]) -> Result<Vec<Entrant<'a>>, Cancelled> {
    let mut all = ranked(placer, requests)?;
    let waits = waiting(&all);
    all.iter_mut().zip(waits).for_each(|(entrant, waits)| entrant.is_reserve = waits);
    Ok(all)
}

/// What orders the entrants. Ties go by position, so that the order of the requests does not matter.
struct Standing {
    required: bool,
    priority: f64,
    center: Point,
    request: usize,
}

impl Standing {
    fn by_importance(&self, other: &Self) -> Ordering {
        other.required.cmp(&self.required).then(other.priority.total_cmp(&self.priority))
    }

    fn by_position(&self, other: &Self) -> Ordering {
        self.center.x.total_cmp(&other.center.x).then(self.center.y.total_cmp(&other.center.y))
    }
}

fn ranked<'a>(placer: &Placer<'a>, requests: &'a [Request]) -> Result<Vec<Entrant<'a>>, Cancelled> {
    let mut blocks = Blocks::default();
    let mut labels = Vec::with_capacity(requests.len());
    let mut standings = Vec::with_capacity(requests.len());
    for (index, request) in requests.iter().enumerate() {
        placer.checkpoint()?;
        let label = Label::new(request, placer.obstacles, &mut blocks);
        if let Some(label) = &label {
            let Request { required, priority, .. } = *request;
            standings.push(Standing { required, priority, center: label.outline.center(), request: index });
        }
        labels.push(label);
    }
    standings.sort_by(|a, b| a.by_importance(b).then_with(|| a.by_position(b)));

    let demand = crowding::demand(standings.iter().map(|it| (it.center, requests[it.request].size)));
    let mut all = Vec::with_capacity(standings.len());
    let mut rank = 0;
    for (turn, standing) in standings.iter().enumerate() {
        let Standing { center, request, .. } = *standing;
        rank += u32::from(turn > 0 && standings[turn - 1].by_importance(standing).is_ne());
        let seed = center.x.to_bits() ^ center.y.to_bits().rotate_left(29) ^ requests[request].size.width.to_bits();
        let entrant = |label| Entrant { label, request, center, rank, demand: demand[turn], seed, is_reserve: false };
        all.extend(labels[request].take().map(entrant));
    }
    Ok(all)
}

/// Whether each waits in reserve: it was hidden before, or its tile has enough contenders.
fn waiting(all: &[Entrant<'_>]) -> Vec<bool> {
    let was_hidden = |request: &Request| !request.required && request.earlier == Some(Earlier::Hidden);
    let mut waits: Vec<bool> = all.iter().map(|entrant| was_hidden(entrant.label.request)).collect();

    let is_spare = |index: &usize| {
        let Entrant { label, demand, .. } = &all[*index];
        *demand > HOPELESS_DEMAND && !label.request.required && label.request.earlier.is_none()
    };
    let mut spare: Vec<usize> = (0..all.len()).filter(is_spare).collect();
    if spare.len() as f64 <= ENOUGH {
        return waits;
    }
    let share_of = |index: usize| crowding::share_of_tile(all[index].label.request.size);
    let mut wanted: TileMap<f64> = spare.iter().map(|&index| (Tile::of(all[index].center), 0.0)).collect();
    let mean_share = spare.iter().map(|&index| share_of(index)).sum::<f64>() / spare.len() as f64;
    let quota = QUOTA.max(ENOUGH * mean_share / wanted.len() as f64);

    // Among equals a fair sample contends, and not those at one side of the tile.
    spare.sort_by_cached_key(|&index| (all[index].rank, super::chain::mix(all[index].seed)));
    for index in spare {
        let share = wanted.entry(Tile::of(all[index].center)).or_default();
        waits[index] = *share >= quota;
        *share += share_of(index);
    }
    waits
}
