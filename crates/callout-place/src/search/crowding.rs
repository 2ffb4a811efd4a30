//! How much label is wanted around each target. It looks only nearby, so distant labels do not affect one another.

use std::collections::BTreeMap;

use kurbo::Point;

use crate::candidates::Label;

const TILE: f64 = 32.0;
/// The weights of the tiles along each axis, around the target's own.
const WEIGHTS: [f64; 5] = [1.0, 2.0, 3.0, 2.0, 1.0];

/// For each label, the area of the labels whose targets are near, as a share of the area there.
pub fn demand(labels: &[Label<'_>]) -> Vec<f64> {
    let tile = |Point { x, y }| ((x / TILE).floor() as i64, (y / TILE).floor() as i64);
    let mut areas = BTreeMap::new();
    for label in labels {
        *areas.entry(tile(label.outline.center())).or_insert(0.0) += label.request.size.area().min(TILE * TILE * 4.0);
    }
    let around = |&(x, y): &(i64, i64)| -> f64 {
        let column = |(x, across): (i64, f64)| -> f64 {
            areas
                .range((x, y - 2)..=(x, y + 2))
                .map(|(at, area)| area * across * WEIGHTS[(at.1 - y + 2) as usize])
                .sum()
        };
        (x - 2..).zip(WEIGHTS).map(column).sum::<f64>() / (9.0 * TILE * 9.0 * TILE)
    };
    let demands: BTreeMap<_, _> = areas.keys().map(|at| (*at, around(at))).collect();
    labels.iter().map(|label| demands[&tile(label.outline.center())]).collect()
}
