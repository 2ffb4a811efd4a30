//! A target that is a line: places along it, and what comes near it.

use kurbo::{Point, Rect, Vec2};

use super::cost;
use crate::geometry::{Frame, UPRIGHT, length, segments, touch, unit};
use crate::obstacles::piece::Piece;
use crate::obstacles::sane;
use crate::{Shape, Track};

/// A polyline in short runs with their bounds, so that most of it is skipped.
#[derive(Clone, Debug)]
pub struct Runs(Vec<(Rect, Piece)>);

impl Runs {
    pub fn new(points: Vec<Point>) -> Self {
        Self(Piece::cut(Shape::polyline(points, 0.0)).into_iter().map(|piece| (piece.bounds(), piece)).collect())
    }

    pub fn within(&self, frame: &Frame, distance: f64) -> bool {
        let bounds = frame.bounds().inflate(distance, distance);
        self.0.iter().filter(|run| touch(run.0, bounds)).any(|(_, piece)| match piece {
            Piece::Run(points, _) => segments(points).any(|line| frame.meets_stroke(line, distance)),
            other => other.meets(&frame.grown(distance, distance)),
        })
    }
}

/// A polyline measured along its length.
#[derive(Clone, Debug)]
pub struct Route {
    points: Vec<Point>,
    distances: Vec<f64>,
    pub runs: Runs,
    pub length: f64,
    pub radius: f64,
    /// The preferred distance from the start, and the cost of each pixel away from it.
    pub wish: (f64, f64),
}

impl Route {
    pub fn new(points: Vec<Point>, track: &Track) -> Self {
        let mut total = 0.0;
        let ends = segments(&points).map(|line| {
            total += length(line.p1 - line.p0);
            total
        });
        let distances = std::iter::once(0.0).chain(ends).collect();
        let wish = track.at.map_or((total / 2.0, 2.0 / total), |at| (at * total, cost::ALONG_TRACK));
        let radius = sane(track.width / 2.0);
        Self { runs: Runs::new(points.clone()), points, distances, length: total, radius, wish }
    }

    pub fn point(&self, distance: f64) -> Point {
        let distance = distance.clamp(0.0, self.length);
        let end = self.distances.partition_point(|&passed| passed < distance).clamp(1, self.points.len() - 1);
        let (from, to) = (self.distances[end - 1], self.distances[end]);
        self.points[end - 1].lerp(self.points[end], if to > from { (distance - from) / (to - from) } else { 0.0 })
    }

    /// The direction of the chord that spans `span` around `distance`, which smooths over small wiggles.
    pub fn tangent(&self, distance: f64, span: f64) -> Vec2 {
        unit(self.point(distance + span / 2.0) - self.point(distance - span / 2.0)).unwrap_or(UPRIGHT)
    }

    pub fn bends(&self) -> bool {
        self.points.len() > 2
    }

    pub fn cost(&self, distance: f64) -> f64 {
        (distance - self.wish.0).abs() * self.wish.1
    }
}
