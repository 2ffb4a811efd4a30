//! How much label is wanted around each target. It looks only nearby, so distant labels do not affect one another.

use std::collections::BTreeMap;

use kurbo::Point;

use crate::candidates::Label;

const TILE: f64 = 32.0;
/// Targets in one square of this side are as good as one spot.
const SPOT: f64 = 4.0;
const MAX_STANDOFF: f64 = 55.0;
/// The weights of the tiles along each axis, around the target's own.
const FADE: [f64; 5] = [1.0, 2.0, 3.0, 2.0, 1.0];

/// For each label, the area of the labels whose targets are near, as a share of the area there.
pub fn demand(labels: &[Label<'_>]) -> Vec<f64> {
    let area = |label: &Label<'_>| label.request.size.area().min(TILE * TILE * 4.0) / (9.0 * TILE * TILE);
    sums_nearby(labels.iter().map(|label| (label.outline.center(), area(label))))
}

/// For each weighted point, the sum of the weights around it: in full for its own tile, and fading beyond.
pub fn sums_nearby(points: impl Iterator<Item = (Point, f64)> + Clone) -> Vec<f64> {
    let mut tiles = BTreeMap::new();
    for (point, weight) in points.clone() {
        *tiles.entry(tile(point, TILE)).or_insert(0.0) += weight;
    }
    let around = |&(x, y): &(i64, i64)| -> f64 {
        let column = |(x, across): (i64, f64)| -> f64 {
            tiles.range((x, y - 2)..=(x, y + 2)).map(|(at, sum)| sum * across * FADE[(at.1 - y + 2) as usize]).sum()
        };
        (x - 2..).zip(FADE).map(column).sum::<f64>() / 9.0
    };
    let sums: BTreeMap<_, _> = tiles.keys().map(|at| (*at, around(at))).collect();
    points.map(|(point, _)| sums[&tile(point, TILE)]).collect()
}

/// For each label, the radius of a ring on which all the labels of its spot would fit; zero when there are few.
pub fn standoffs(labels: &[Label<'_>]) -> Vec<f64> {
    let spot = |label: &Label<'_>| tile(label.outline.center(), SPOT);
    let mut counts = BTreeMap::new();
    labels.iter().for_each(|label| *counts.entry(spot(label)).or_insert(0) += 1);
    let radius = |label: &Label<'_>| match counts[&spot(label)] {
        ..=2 => 0.0,
        count => (f64::from(count) * label.request.size.height / 3.0).min(MAX_STANDOFF),
    };
    labels.iter().map(radius).collect()
}

fn tile(point: Point, side: f64) -> (i64, i64) {
    ((point.x / side).floor() as i64, (point.y / side).floor() as i64)
}
