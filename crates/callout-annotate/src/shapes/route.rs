//! The way that a connector takes from one end to the other.

use callout_base::Result;
use callout_scene::Curve as Interpolation;
use kurbo::{Affine, BezPath, Point, Vec2};

use super::{Board, marker};
use crate::{
    figure::{self, Figure, leftward, length, unit},
    grammar::{Anchor, Connector, Curve, Turn},
    select::{Spot, SpotKind, Stage},
};

/// How far a curve bows at a tension of 1, as a share of its length.
const BOW: f64 = 0.14;
/// What each point of a line costs that lies on something.
const CROSSING: f64 = 15.0;
/// A line that starts on something covers it for this far, whichever way it goes.
const TOUCHING: f64 = 3.0;
/// Where the usual curve crosses something: other multiples of its bow, each with what it costs to look different.
const DETOURS: [(f64, f64); 3] = [(0.5, 1.0), (0.0, 2.0), (2.0, 4.0)];

/// How many times as large as the way between its ends an author's path may be.
const LARGEST_PATH: f64 = 1000.0;

/// Something that a connector starts or ends at.
#[derive(Clone)]
pub struct Terminal {
    pub figure: Figure,
    /// The point to aim for, where the figure has one that matters: a bar's end.
    pub focus: Option<Point>,
    /// The part of a slice's edge to aim for.
    pub rim: Option<Figure>,
    pub is_text: bool,
    pub anchor: Option<Anchor>,
    pub shift: Vec2,
}

impl Terminal {
    pub fn new(figure: Figure) -> Self {
        Self { figure, focus: None, rim: None, is_text: false, anchor: None, shift: Vec2::ZERO }
    }

    pub fn of_spot(stage: &Stage, spot: &Spot) -> Self {
        let is_box = matches!(spot.figure, Figure::Rect(_));
        let is_bar = is_box && spot.item().is_some() && length(spot.anchor - spot.figure.center()) > 0.1;
        let is_text =
            is_box && matches!(spot.kind, SpotKind::Annotation | SpotKind::Guide | SpotKind::LegendEntry { .. });
        let rim = spot.rim(stage).map(|rim| Figure::Line(rim.points));
        Self { focus: is_bar.then_some(spot.anchor), rim, is_text, ..Self::new(spot.figure.clone()) }
    }

    /// The air between the figure and the line's end.
    fn gap(&self, marked: bool) -> f64 {
        match self.figure {
            _ if self.is_text => 3.0,
            Figure::Point(_) if !marked => 0.0,
            _ if marked => 2.5,
            _ => 0.5,
        }
    }

    /// Whether a line's end comes right up to the figure.
    fn is_touched(&self, marked: bool) -> bool {
        self.gap(marked) < 1.0
    }

    /// The points that a line towards `other` may aim for, each with the way that it should leave there.
    fn ports(&self, other: Point) -> Vec<(Point, Option<Vec2>)> {
        let bounds = self.figure.bounds();
        let anchored = self.anchor.filter(|anchor| *anchor != Anchor::Auto).map(|anchor| anchor.on(bounds));
        match &self.figure {
            Figure::Point(_) | Figure::Disc(_) => vec![(anchored.unwrap_or(bounds.center()) + self.shift, None)],
            // On anything with edges, an offset slides the end along them.
            figure if anchored.is_some() || self.shift != Vec2::ZERO => {
                vec![(figure.nearest_edge(anchored.unwrap_or(bounds.center()) + self.shift), None)]
            }
            figure if self.is_text => {
                let corners = figure.points();
                let sides = (0..corners.len()).map(|i| (corners[i], corners[(i + 1) % corners.len()]));
                let mut ports = Vec::new();
                for (a, b) in sides {
                    // A long side also offers the point near each of its ends.
                    let (out, inset) = (leftward(unit(b - a)), unit(b - a) * 7.0);
                    let near_ends = [a + inset, b - inset].into_iter().filter(|_| length(b - a) > 24.0);
                    ports.extend(
                        [a.midpoint(b)]
                            .into_iter()
                            .chain(near_ends)
                            .map(|port| (port, Some(out)))
                            .filter(|_| (other - a).dot(out) > 0.0),
                    );
                }
                if ports.is_empty() { vec![(figure.nearest_edge(other), None)] } else { ports }
            }
            Figure::Rect(rect) => {
                let beyond_end = self.focus.filter(|focus| (other - *focus).dot(*focus - rect.center()) > 0.0);
                let inset = (rect.size().min_side() / 2.0).min(10.0);
                let core = Figure::Rect(rect.inflate(-inset, -inset).abs());
                vec![(beyond_end.unwrap_or_else(|| core.nearest_edge(other)), None)]
            }
            figure => vec![(self.rim.as_ref().unwrap_or(figure).nearest_edge(other), None)],
        }
    }
}

pub struct Route<'a> {
    pub spec: &'a Connector,
    pub via: Vec<Point>,
    pub marked: [bool; 2],
    pub avoid: bool,
}

/// A line, before what it crosses is known.
struct Sketch {
    path: BezPath,
    points: Vec<Point>,
    /// What its length and its bearing cost.
    looks: f64,
}

struct Candidate {
    path: BezPath,
    crossings: usize,
    cost: f64,
}

impl Route<'_> {
    /// For each pair of terminals, the line that covers least and leaves a text squarely. The lines of a fan bow alike,
    /// or they would cross one another.
    pub fn lines(&self, board: &Board, pairs: &[[&Terminal; 2]], hubs: [Option<Point>; 2]) -> Result<Vec<BezPath>> {
        let attempt = |detour: Option<f64>| -> Result<Vec<Candidate>> {
            let line = |pair: &[&Terminal; 2]| board.stage.checkpoint().map(|()| self.best(board, *pair, hubs, detour));
            pairs.iter().filter_map(|pair| line(pair).transpose()).collect()
        };
        let crossings = |lines: &[Candidate]| lines.iter().map(|line| line.crossings).sum::<usize>();
        let cost = |lines: &[Candidate], price: f64| lines.iter().map(|line| line.cost + price).sum::<f64>();
        let (mut best, mut best_price) = (attempt(None)?, 0.0);
        let is_ours_to_shape = self.spec.tension.is_none() && self.spec.path.is_none() && self.via.is_empty();
        // A line whose direction is given must still bend that way.
        for (bow, price) in DETOURS.into_iter().filter(|(bow, _)| *bow > 0.0 || self.spec.turn.is_none()) {
            if crossings(&best) == 0 || !is_ours_to_shape {
                break;
            }
            let other = attempt(Some(bow))?;
            if other.len() == best.len()
                && crossings(&other) < crossings(&best)
                && cost(&other, price) < cost(&best, best_price)
            {
                (best, best_price) = (other, price);
            }
        }
        Ok(best.into_iter().map(|line| line.path).collect())
    }

    /// The best line with the usual bow, or with that of a `detour`, which may also meet a text at its nearest point.
    fn best(
        &self,
        board: &Board,
        [start, stop]: [&Terminal; 2],
        hubs: [Option<Point>; 2],
        detour: Option<f64>,
    ) -> Option<Candidate> {
        let turns: &[f64] = match self.spec.turn {
            Some(Turn::Clockwise) => &[1.0],
            Some(Turn::Counterclockwise) => &[-1.0],
            None => &[1.0, -1.0],
        };
        let ports = |terminal: &Terminal, toward: Point, hub: Option<Point>| {
            let mut ports = terminal.ports(hub.unwrap_or(toward));
            if let Some(hub) = hub {
                ports.sort_by(|a, b| a.0.distance_squared(hub).total_cmp(&b.0.distance_squared(hub)));
                ports.truncate(1);
            } else if detour.is_some() && ports[0].1.is_some() {
                // The placer has weighed the straight way to this point, and kept other labels off it.
                ports.push((terminal.figure.nearest_edge(toward), None));
            }
            ports
        };
        let first_aim = stop.figure.nearest_edge(start.focus.unwrap_or(start.figure.center()));
        let mut sketches = Vec::new();
        let toward_start = self.via.last().copied().unwrap_or_else(|| start.ports(first_aim)[0].0);
        for (to, into) in ports(stop, toward_start, hubs[1]) {
            for (from, out) in ports(start, self.via.first().copied().unwrap_or(to), hubs[0]) {
                for turn in turns.iter().filter(|_| length(to - from) > 1.0 || !self.via.is_empty()) {
                    let path = self.trimmed(self.curve(from, to, turn * detour.unwrap_or(1.0)), start, stop);
                    let points = figure::flatten(&path);
                    let [first, second, ..] = points[..] else { continue };
                    let (last, before) = (points[points.len() - 1], points[points.len() - 2]);
                    let askew = |way: Option<Vec2>, step: Vec2| way.map_or(0.0, |way| 1.0 - way.dot(unit(step)));
                    // A curve that arches reads better than one that sags.
                    let sags = leftward(to - from).y * turn > 0.0;
                    let looks = 0.3 * length(last - first)
                        + 30.0 * (askew(out, second - first) + askew(into, before - last))
                        + f64::from(u8::from(sags));
                    sketches.push(Sketch { path, points, looks });
                }
            }
        }
        self.cheapest(board, sketches, [start.is_touched(self.marked[0]), stop.is_touched(self.marked[1])])
    }

    /// Counting crossings is slow, so the lines are tried by their looks until those alone cost too much.
    fn cheapest(&self, board: &Board, mut sketches: Vec<Sketch>, touches: [bool; 2]) -> Option<Candidate> {
        sketches.sort_by(|a, b| a.looks.total_cmp(&b.looks));
        let mut best: Option<Candidate> = None;
        for Sketch { path, points, looks } in sketches {
            if best.as_ref().is_some_and(|best| best.cost <= looks) {
                break;
            }
            let crossings = if self.avoid { crossings_of(board, &points, touches) } else { 0 };
            let cost = looks + CROSSING * crossings as f64;
            if best.as_ref().is_none_or(|best| cost < best.cost) {
                best = Some(Candidate { path, crossings, cost });
            }
        }
        best
    }

    /// Cuts off what lies on either terminal.
    fn trimmed(&self, path: BezPath, start: &Terminal, stop: &Terminal) -> BezPath {
        let cut = |path: BezPath, terminal: &Terminal, marked| {
            let gap = terminal.gap(marked);
            let shift =
                if matches!(terminal.figure, Figure::Point(_) | Figure::Disc(_)) { terminal.shift } else { Vec2::ZERO };
            let end = path.elements().first().and_then(|first| first.end_point()).unwrap_or_default();
            let bounds = Figure::Rect(terminal.figure.bounds());
            let clearance = |point: Point| match (&terminal.figure, bounds.distance(point - shift) - gap) {
                (Figure::Line(_), _) => length(point - end) - gap,
                // Far from an outline, its box tells enough.
                (_, from_box) if from_box > 4.0 => from_box,
                (figure, _) => figure.distance(point - shift) - gap,
            };
            marker::leave(&path, clearance).reverse_subpaths()
        };
        cut(cut(path, start, self.marked[0]), stop, self.marked[1])
    }

    /// `turn` is the share of the usual bow, to the left.
    fn curve(&self, from: Point, to: Point, turn: f64) -> BezPath {
        if let Some(path) = &self.spec.path {
            return stretched(&path.0, from, to);
        }
        let (chord, curve) = (to - from, self.spec.curve.unwrap_or(Curve::Natural));
        let interpolation = match curve {
            Curve::Linear => Interpolation::Linear,
            Curve::Basis => Interpolation::Basis,
            Curve::Cardinal => Interpolation::Cardinal(0.0),
            Curve::CatmullRom => Interpolation::CatmullRom(0.5),
            Curve::Monotone if chord.x.abs() >= chord.y.abs() => Interpolation::MonotoneX,
            Curve::Monotone => Interpolation::MonotoneY,
            Curve::Natural => Interpolation::Natural,
            Curve::Step => Interpolation::Step,
            Curve::StepBefore => Interpolation::StepBefore,
            Curve::StepAfter => Interpolation::StepAfter,
        };
        let mut points = [&[from], &self.via[..], &[to]].concat();
        if self.via.is_empty() && !matches!(curve, Curve::Linear | Curve::Step | Curve::StepBefore | Curve::StepAfter) {
            // A basis spline passes its middle point at two thirds of the way. Long lines bow less.
            let reach = if curve == Curve::Basis { 1.5 } else { 1.0 };
            let bow = (BOW * length(chord)).min(8.0 + 0.07 * length(chord)) * self.spec.tension.map_or(1.0, |t| t.0);
            points.insert(1, from.midpoint(to) + leftward(unit(chord)) * (turn * reach * bow));
        }
        interpolation.line(&points)
    }
}

/// How much a line of two or more points runs over, and how much of it the image cuts off. `touches` says which of its
/// ends are meant to lie on something.
fn crossings_of(board: &Board, points: &[Point], touches: [bool; 2]) -> usize {
    let ends = [points[0], points[points.len() - 1]];
    let is_under_way = |point: &Point| (0..2).all(|end| !touches[end] || length(*point - ends[end]) > TOUCHING);
    let covered: usize = figure::samples(points, 3.0).filter(is_under_way).map(|point| board.clutter_at(point)).sum();
    covered + points.iter().filter(|point| !board.limits.contains(**point)).count()
}

/// A path turned and scaled so that it runs from one point to another. If its ends all but meet, that would blow it up
/// without bound, and the line is straight.
fn stretched(path: &BezPath, from: Point, to: Point) -> BezPath {
    let points: Vec<Point> = path.iter().filter_map(|element| element.end_point()).collect();
    let (first, own) = (points[0], points[points.len() - 1] - points[0]);
    if own.hypot2() < 1e-12 || path.control_box().size().max_side() > LARGEST_PATH * length(own) {
        return figure::polyline(&[from, to]);
    }
    let (cos, sin) = (own.dot(to - from) / own.hypot2(), own.cross(to - from) / own.hypot2());
    Affine::new([cos, sin, -sin, cos, from.x, from.y]) * Affine::translate(-first.to_vec2()) * path
}
