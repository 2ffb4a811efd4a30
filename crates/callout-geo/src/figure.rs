//! A geometry on the plane, as a projection leaves it.

use geo::{Area, Centroid, Contains, Coord, LineString, MultiLineString, MultiPoint, Polygon, Rect, Simplify};

use crate::{
    clip::{self, Edge, Window},
    geometry::Rings,
    middle,
    sphere::edges,
};

/// Projected rings, lines and points. Holes run against the rings around them, so the nonzero rule fills it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// A ring does not repeat its first vertex.
    pub rings: Rings,
    /// Open lines.
    pub lines: Vec<Vec<Coord>>,
    /// Lone points.
    pub points: Vec<Coord>,
}

/// One connected piece of a figure's area: a mainland or an island, with its holes.
#[derive(Clone, Debug, PartialEq)]
pub struct Part(Polygon);

impl Figure {
    /// Whether nothing is left of it.
    pub fn is_empty(&self) -> bool {
        self.rings.is_empty() && self.lines.is_empty() && self.points.is_empty()
    }

    fn runs(&self) -> impl Iterator<Item = &Vec<Coord>> {
        self.rings.iter().chain(&self.lines).chain([&self.points])
    }

    /// How many vertices it has.
    pub fn vertex_count(&self) -> usize {
        self.runs().map(Vec::len).sum()
    }

    /// The box around its vertices.
    pub fn bounds(&self) -> Option<Rect> {
        bounds_of_runs(self.runs())
    }

    /// Adds what a window shows of a polygon.
    pub(crate) fn add_polygon(&mut self, rings: impl Iterator<Item = Vec<Coord>>, window: Option<Window>) {
        let first = self.rings.len();
        self.rings.extend(rings);
        if let Some(window) = window.filter(|window| !window.holds(&self.rings[first..])) {
            let rings: Rings = self.rings.drain(first..).collect();
            self.rings.extend(window.polygon(&rings));
        }
    }

    /// The same for a line.
    pub(crate) fn add_line(&mut self, line: Vec<Coord>, window: Option<Window>) {
        match window {
            Some(window) => clip::line(&window, &line, &mut self.lines),
            None => self.lines.extend((!line.is_empty()).then_some(line)),
        }
    }

    /// What lies of it in a window.
    #[must_use]
    pub fn within(&self, window: Rect) -> Self {
        let window = Window(window);
        let points = self.points.iter().copied().filter(|point| window.shows(*point)).collect();
        let mut shown = Self { points, ..Self::default() };
        shown.add_polygon(self.rings.iter().cloned(), Some(window));
        self.lines.iter().for_each(|line| clip::line(&window, line, &mut shown.lines));
        shown
    }

    /// The same without the vertices that lie within `step` of the one before. Small rings stay as they are.
    #[must_use]
    pub fn thinned(&self, step: f64) -> Self {
        const FEW: usize = 32;
        let thin = |run: &Vec<Coord>| {
            let mut kept = run.clone();
            kept.dedup_by(|next, last| dot(*next - *last, *next - *last) < step * step);
            if kept.len() < FEW { run.iter().copied().step_by(run.len().div_ceil(FEW).max(1)).collect() } else { kept }
        };
        let rings = self.rings.iter().map(thin).collect();
        Self { rings, lines: self.lines.iter().map(thin).collect(), points: self.points.clone() }
    }

    /// The area of its rings, without the holes.
    pub fn area(&self) -> f64 {
        self.rings.iter().map(|ring| signed_area(ring)).sum::<f64>().abs()
    }

    /// The center of mass of its area, or else of its lines, or else of its points.
    pub fn centroid(&self) -> Option<Coord> {
        let parts: geo::MultiPolygon = self.parts().into_iter().map(|part| part.0).collect();
        let of_lines = || MultiLineString::from_iter(self.lines.iter().cloned()).centroid();
        let of_points = || MultiPoint::from(self.points.clone()).centroid();
        parts.centroid().or_else(of_lines).or_else(of_points).map(Coord::from)
    }

    /// The pieces of its area, the largest first.
    pub fn parts(&self) -> Vec<Part> {
        let mut rings: Vec<(f64, &Vec<Coord>)> = self.rings.iter().map(|ring| (signed_area(ring), ring)).collect();
        rings.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
        // A reflection turns every ring round, and the largest is never a hole.
        let outer_sign = rings.first().map_or(1.0, |(area, _)| area.signum());
        let mut parts: Vec<Part> = Vec::new();
        for (area, ring) in rings {
            let line = LineString::from(ring.clone());
            if area * outer_sign >= 0.0 {
                parts.push(Part(Polygon::new(line, Vec::new())));
                continue;
            }
            let holds = |part: &&mut Part| winding_number(&part.0.exterior().0, ring[0]) != 0;
            if let Some(part) = parts.iter_mut().rev().find(holds) {
                part.0.interiors_push(line);
            }
        }
        parts
    }
}

impl Part {
    /// Its outer ring, which ends with its first vertex.
    pub fn outline(&self) -> &[Coord] {
        &self.0.exterior().0
    }

    /// Its holes.
    pub fn holes(&self) -> impl Iterator<Item = &[Coord]> {
        self.0.interiors().iter().map(|hole| &hole.0[..])
    }

    /// Its area, without the holes.
    pub fn area(&self) -> f64 {
        self.0.unsigned_area()
    }

    /// Whether `point` is in it.
    pub fn contains(&self, point: Coord) -> bool {
        self.0.contains(&point)
    }

    /// Its visual middle: a point that is far from every edge, and near the center of mass if it can be.
    pub fn middle(&self) -> Coord {
        let outline = self.outline();
        let Some(frame) = bounds(outline.iter().copied()) else { return Coord::zero() };
        // The bays of a coast make no difference to the eye.
        let tolerance = frame.width().min(frame.height()) / 100.0;
        let plain = self.0.simplify(tolerance);
        let centroid = self.0.centroid().map_or(frame.center(), Coord::from);
        middle::find(&plain, frame, centroid).unwrap_or(outline[0])
    }
}

pub(crate) fn bounds(points: impl IntoIterator<Item = Coord>) -> Option<Rect> {
    points.into_iter().fold(Reach::NOWHERE, Reach::with).rect()
}

/// The same as [`bounds`] of all their vertices, in loops that are tighter.
pub(crate) fn bounds_of_runs<'a>(runs: impl IntoIterator<Item = &'a Vec<Coord>>) -> Option<Rect> {
    let mut reach = Reach::NOWHERE;
    for run in runs {
        for vertex in run {
            reach = reach.with(*vertex);
        }
    }
    reach.rect()
}

/// The corners of the box around some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reach {
    low: Coord,
    high: Coord,
}

impl Default for Reach {
    fn default() -> Self {
        Self::NOWHERE
    }
}

impl Reach {
    const NOWHERE: Self = Self {
        low: Coord { x: f64::INFINITY, y: f64::INFINITY },
        high: Coord { x: f64::NEG_INFINITY, y: f64::NEG_INFINITY },
    };

    #[inline]
    pub(crate) fn with(mut self, point: Coord) -> Self {
        // Plain comparisons pass over NaN too, and are quicker than `min` and `max`.
        self.low.x = if point.x < self.low.x { point.x } else { self.low.x };
        self.low.y = if point.y < self.low.y { point.y } else { self.low.y };
        self.high.x = if point.x > self.high.x { point.x } else { self.high.x };
        self.high.y = if point.y > self.high.y { point.y } else { self.high.y };
        self
    }

    pub(crate) fn rect(self) -> Option<Rect> {
        (self.low.x <= self.high.x && self.low.y <= self.high.y).then(|| Rect::new(self.low, self.high))
    }
}

/// Positive if the ring runs counterclockwise, with y pointing up.
pub(crate) fn signed_area(ring: &[Coord]) -> f64 {
    let Some(&origin) = ring.first() else { return 0.0 };
    let twice = |pair: &[Coord]| cross(pair[0] - origin, pair[1] - origin);
    ring.windows(2).map(twice).sum::<f64>() / 2.0
}

pub(crate) fn cross(a: Coord, b: Coord) -> f64 {
    a.x * b.y - a.y * b.x
}

pub(crate) fn dot(a: Coord, b: Coord) -> f64 {
    a.x * b.x + a.y * b.y
}

/// How often a ring goes round a point.
pub(crate) fn winding_number(ring: &[Coord], point: Coord) -> i32 {
    let turn = |(a, b): (Coord, Coord)| match (a.y <= point.y, b.y <= point.y) {
        (true, false) if cross(b - a, point - a) > 0.0 => 1,
        (false, true) if cross(b - a, point - a) < 0.0 => -1,
        _ => 0,
    };
    edges(ring).map(turn).sum()
}
