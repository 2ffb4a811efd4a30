//! A few notes in the open: each at the place that an editor would try first, if all of those are plainly free.
//! Otherwise they negotiate in the free search, which costs as much as the rest of an everyday chart.

use std::collections::BTreeMap;

use callout_layout::Side;
use kurbo::{Point, Rect, Vec2};

use super::{
    Label, Placement, crests,
    measures::{AMPLE_TEXT_AIR, CONNECTOR_ROOM, LEAST_TEXT_AIR},
};
use crate::{
    figure::{self, Figure},
    shapes::{Board, Kind},
};

/// More notes than this in one plot are a crowd.
const MOST_IN_VIEW: usize = 4;
const MOST: usize = 64;
/// A target that is larger than this has sides, of which the search picks the best.
const LARGEST_POINT: f64 = 40.0;
/// The ways from a point to its note, the best first. A connector reads best when it slants up to the side of a text.
const WAYS: [Vec2; 5] = [
    Vec2::new(-0.8, -0.6),
    Vec2::new(0.8, -0.6),
    Vec2::new(-0.96, -0.28),
    Vec2::new(0.96, -0.28),
    Vec2::new(0.0, -1.0),
];
/// How the clear space beside a connector grows with each pixel from its point, so that it runs along no line.
const FLARE: f64 = 0.25;
/// The space between an arrow and the text along it.
const ALONG_GAP: f64 = 4.0;
/// The steepest slope that a text runs along without the search.
const STEEPEST: f64 = 0.7;

struct Place {
    center: Point,
    angle: f64,
    /// The box around the text.
    bounds: Rect,
    /// The same with its connector.
    reach: Rect,
}

/// The places of all of `labels`, unless one has none that is plainly good.
pub fn places(board: &Board, labels: &[Label]) -> Option<Vec<Placement>> {
    let mut in_view: BTreeMap<usize, usize> = BTreeMap::new();
    labels.iter().for_each(|label| *in_view.entry(label.view).or_default() += 1);
    if labels.len() > MOST || in_view.values().any(|count| *count > MOST_IN_VIEW) || !labels.iter().all(is_unsteered) {
        return None;
    }
    let mut places: Vec<Place> = Vec::new();
    for label in labels {
        let is_apart = |place: &Place| {
            let airy = place.reach.inflate(AMPLE_TEXT_AIR.x, AMPLE_TEXT_AIR.y);
            places.iter().all(|other| !other.reach.overlaps(airy))
        };
        let place = match label.preferences.is_connected {
            true => by_point(board, label, is_apart),
            false => along_arrow(board, label).filter(is_apart),
        };
        places.push(place?);
    }
    let placement = |(label, place): (&Label, Place)| Placement::arranged(board, label, place.center, place.angle);
    Some(labels.iter().zip(places).map(placement).collect())
}

fn is_unsteered(label: &Label) -> bool {
    let preferences = &label.preferences;
    let is_plain = preferences.composite.is_none() && preferences.margin.is_none() && preferences.inside.is_none();
    is_plain && label.is_unsteered_level_text() && !preferences.prefers_margin
}

/// A connector's length from a point, on the side that faces away from its line.
fn by_point(board: &Board, label: &Label, is_apart: impl Fn(&Place) -> bool) -> Option<Place> {
    let subject = &label.subject;
    let target = subject.figure.bounds();
    let is_small = target.size().max_side() <= LARGEST_POINT;
    if !is_small || !matches!(subject.kind, Kind::Vertex | Kind::Plain | Kind::Frame) {
        return None;
    }
    let flips = if crests::outer_side(board.stage, subject) == Some(Side::Bottom) { [-1.0, 1.0] } else { [1.0, -1.0] };
    let mut ways = flips.into_iter().flat_map(|flip| WAYS.map(|way| Vec2::new(way.x, flip * way.y)));
    ways.find_map(|way| {
        let start = subject.figure.nearest_edge(target.center() + way * LARGEST_POINT);
        let end = start + way * (CONNECTOR_ROOM + 4.0);
        let side = if way.x == 0.0 { figure::side_towards(way) } else { figure::side_towards(Vec2::new(way.x, 0.0)) };
        let bounds = figure::box_past(Rect::from_points(end, end), side, label.body.size(), 0.0);
        let place = Place { center: bounds.center(), angle: 0.0, bounds, reach: bounds.union_pt(start) };
        let airy = bounds.inflate(LEAST_TEXT_AIR.x, LEAST_TEXT_AIR.y);
        let is_open = is_apart(&place) && has_room(board, label, &place) && board.is_clear(airy, 0.0);
        (is_open && !board.is_on_other_band(bounds, target) && is_way_clear(board, start, way)).then_some(place)
    })
}

fn is_way_clear(board: &Board, start: Point, way: Vec2) -> bool {
    // Nearer the point than this, its own line is in every way.
    let mut distances = (6..=CONNECTOR_ROOM as u32).step_by(2).map(f64::from);
    distances.all(|distance| {
        let side = 2.0 * FLARE * distance;
        board.is_clear(Rect::from_center_size(start + way * distance, (side, side)), 0.0)
    })
}

/// Over the middle of an arrow, and turned with it.
fn along_arrow(board: &Board, label: &Label) -> Option<Place> {
    let (Kind::Slope, Figure::Line(ends)) = (label.subject.kind, &label.subject.figure) else { return None };
    let [from, to] = ends[..] else { return None };
    let run = if from.x < to.x { to - from } else { from - to };
    let size = label.body.size();
    let is_gentle = run.y.abs() <= STEEPEST * run.x && size.width <= figure::length(run);
    // A trend runs through its marks, where only the search finds a gap.
    if !is_gentle || label.subject.is_trend || label.preferences.along == Some(false) {
        return None;
    }
    let angle = libm::atan2(run.y, run.x);
    let up = figure::leftward(figure::unit(run));
    let rect = Rect::from_center_size(from.midpoint(to) + up * (ALONG_GAP + size.height / 2.0), size);
    let bounds = Figure::turned(rect, angle).bounds();
    let place = Place { center: rect.center(), angle, bounds, reach: bounds };
    // It needs air on all sides but that of its arrow.
    let airy = rect.inflate(LEAST_TEXT_AIR.x, LEAST_TEXT_AIR.y / 2.0) + up * (LEAST_TEXT_AIR.y / 2.0);
    (has_room(board, label, &place) && board.is_clear(airy, angle)).then_some(place)
}

/// Whether a place is in its plot, where the author allows, and by no other text.
fn has_room(board: &Board, label: &Label, place: &Place) -> bool {
    board.stage.plot(label.view).intersect(board.limits).contains_rect(place.bounds)
        && label.preferences.steering.allows(board, label, place.bounds)
        && !board.has_label_near(place.bounds, AMPLE_TEXT_AIR)
}
