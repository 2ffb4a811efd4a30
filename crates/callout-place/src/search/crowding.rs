//! How much label is wanted around each target. It looks only nearby, so distant labels do not affect one another.

use kurbo::{Point, Size};
use rustc_hash::FxHashMap;

/// Where labels want more than this many times the room there is, most will be hidden whatever is done.
pub const HOPELESS_DEMAND: f64 = 2.5;

const TILE: f64 = 32.0;
/// Targets in one square of this side are as good as one spot.
const SPOT: f64 = 4.0;
const MAX_STANDOFF: f64 = 55.0;
/// The weights of the tiles along each axis, around the target's own.
const FADE: [f64; 5] = [1.0, 2.0, 3.0, 2.0, 1.0];
/// A label counts for no more and no less than these shares of a tile.
const LEAST_SHARE: f64 = 0.02;
const MOST_SHARE: f64 = 4.0;

/// One square of the plane.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tile {
    column: i64,
    row: i64,
}

pub type TileMap<T> = FxHashMap<Tile, T>;

impl Tile {
    pub fn of(point: Point) -> Self {
        Self::with_side(point, TILE)
    }

    fn with_side(point: Point, side: f64) -> Self {
        Self { column: (point.x / side).floor() as i64, row: (point.y / side).floor() as i64 }
    }
}

pub fn share_of_tile(label: Size) -> f64 {
    (label.area() / (TILE * TILE)).clamp(LEAST_SHARE, MOST_SHARE)
}

/// For each target with its label's size, the area of the labels whose targets are near, as a share of the area there.
pub fn demand(labels: impl Iterator<Item = (Point, Size)> + Clone) -> Vec<f64> {
    sums_nearby(labels.map(|(target, size)| (target, share_of_tile(size) / 9.0)))
}

/// For each weighted point, the sum of the weights around it: in full for its own tile, and fading beyond.
pub fn sums_nearby(points: impl Iterator<Item = (Point, f64)> + Clone) -> Vec<f64> {
    let mut own = TileMap::<f64>::default();
    for (point, weight) in points.clone() {
        *own.entry(Tile::of(point)).or_default() += weight;
    }
    let around = |middle: Tile| {
        let mut sum = 0.0;
        for (column, across) in (middle.column - 2..).zip(FADE) {
            for (row, down) in (middle.row - 2..).zip(FADE) {
                sum += own.get(&Tile { column, row }).map_or(0.0, |weight| weight * across * down);
            }
        }
        sum / 9.0
    };
    let sums: TileMap<f64> = own.keys().map(|&tile| (tile, around(tile))).collect();
    points.map(|(point, _)| sums[&Tile::of(point)]).collect()
}

/// For each target with its label's size, the radius of a ring on which all the labels of its spot would fit; zero
/// when there are few.
pub fn standoffs(labels: impl Iterator<Item = (Point, Size)> + Clone) -> Vec<f64> {
    let mut counts = TileMap::<u32>::default();
    for (target, _) in labels.clone() {
        *counts.entry(Tile::with_side(target, SPOT)).or_default() += 1;
    }
    let radius = |(target, size): (Point, Size)| match counts[&Tile::with_side(target, SPOT)] {
        ..=2 => 0.0,
        count => (f64::from(count) * size.height / 3.0).min(MAX_STANDOFF),
    };
    labels.map(radius).collect()
}
