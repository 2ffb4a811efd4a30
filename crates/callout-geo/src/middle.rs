//! The visual middle of a polygon.
//!
//! It is the pole of inaccessibility, found by splitting square cells for as long as one may hold a better point. A
//! point pays a little for its distance from the center of mass, since a rectangle has a whole line of poles.

use std::{cmp::Ordering, collections::BinaryHeap, f64::consts::SQRT_2};

use geo::{Coord, Polygon, Rect};

use crate::figure::{dot, winding_number};

/// How much room a point gives up for each unit that it comes nearer to the center of mass.
const PULL: f64 = 0.2;

/// Bounds the search in a long sliver.
const MOST_CELLS: usize = 2000;

struct Cell {
    center: Coord,
    half: f64,
    /// The distance to the nearest edge; negative outside.
    depth: f64,
    score: f64,
}

impl Cell {
    /// No point of the cell scores more.
    fn promise(&self) -> f64 {
        self.score + self.half * SQRT_2 * (1.0 + PULL)
    }
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.promise().total_cmp(&other.promise())
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

/// None if the polygon is too thin to have an inside.
pub fn find(polygon: &Polygon, frame: Rect, centroid: Coord) -> Option<Coord> {
    let cell = |center: Coord, half: f64| {
        let depth = depth(polygon, center);
        Cell { center, half, depth, score: depth - PULL * dot(center - centroid, center - centroid).sqrt() }
    };
    let precision = frame.width().min(frame.height()) / 60.0;
    let mut best = Some(cell(centroid, 0.0)).filter(|cell| cell.depth > 0.0);
    let mut queue = BinaryHeap::from([cell(frame.center(), frame.width().max(frame.height()) / 2.0)]);
    for _ in 0..MOST_CELLS / 4 {
        let best_score = best.as_ref().map_or(f64::NEG_INFINITY, |best| best.score);
        let Some(next) = queue.pop().filter(|next| next.promise() > best_score + precision) else { break };
        let half = next.half / 2.0;
        let quarters = [(-half, -half), (half, -half), (-half, half), (half, half)];
        let may_be_inside = |quarter: &Cell| quarter.depth + half * SQRT_2 > 0.0;
        queue.extend(quarters.map(|step| cell(next.center + step.into(), half)).into_iter().filter(may_be_inside));
        if next.depth > 0.0 && next.score > best_score {
            best = Some(next);
        }
    }
    best.map(|best| best.center)
}

fn depth(polygon: &Polygon, point: Coord) -> f64 {
    let rings = || [polygon.exterior()].into_iter().chain(polygon.interiors());
    let squared_distance = |edge: geo::Line| {
        let along = edge.delta();
        let share = (dot(point - edge.start, along) / dot(along, along).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let gap = point - (edge.start + along * share);
        dot(gap, gap)
    };
    let distance = rings().flat_map(|ring| ring.lines()).map(squared_distance).fold(f64::INFINITY, f64::min).sqrt();
    let is_inside = rings().filter(|ring| winding_number(&ring.0, point) != 0).count() % 2 == 1;
    if is_inside { distance } else { -distance }
}
