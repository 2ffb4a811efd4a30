//! The labels of slices: inside, or in a ring outside in the slices' order. The hole is for a note on the whole.

use callout_layout::Side;
use callout_scene::{Align, Sector};
use kurbo::{Point, Rect, Vec2};

use super::{Arranger, Body, Label, Placement, grouped, split};
use crate::{
    figure::{self, Figure},
    shapes::{Board, Kind},
};

/// The space between the rim and a label, without a leader and with one.
const GAP: f64 = 6.0;
const LED_GAP: f64 = 11.0;
/// The length of the level end of a leader.
const ELBOW: f64 = 5.0;
/// The furthest that a label is pushed from its slice.
const FURTHEST: usize = 70;
/// A slice with less rim than this is too thin to be told from its neighbors without a leader.
const THIN: f64 = 22.0;
/// The share of its width to which a label wraps to fit its slice.
const WRAPPED: f64 = 0.7;

/// A label's shape and middle within its slice.
struct Inside {
    body: Body,
    center: Point,
}

struct Slice {
    label: Label,
    sector: Sector,
}

impl Slice {
    /// The direction of its middle.
    fn way(&self) -> Vec2 {
        figure::polar(1.0, self.sector.start_angle.midpoint(self.sector.end_angle))
    }

    /// The point `distance` past the middle of its rim.
    fn past_rim(&self, distance: f64) -> Point {
        self.sector.center + self.way() * (self.sector.outer_radius + distance)
    }

    fn is_thin(&self) -> bool {
        (self.sector.end_angle - self.sector.start_angle).abs() * self.sector.outer_radius < THIN
    }
}

/// Arranges the labels of slices and pies, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let (on_pies, mut rest) = split(labels, |label| matches!(label.subject.kind, Kind::Slice | Kind::Pie));
    for set in grouped(on_pies, |label| (label.set, label.view)) {
        let mut slices = Vec::new();
        for label in set {
            let sector = label.subject.item.and_then(|of| board.stage.sector(of));
            match (sector.filter(|_| label.body.angle() == 0.0), label.subject.kind) {
                (Some(sector), Kind::Slice) => slices.push(Slice { label, sector }),
                (Some(sector), Kind::Pie) => {
                    let unplaced = set_in_hole(arranger, board, label, sector);
                    rest.extend(unplaced.and_then(|label| set_under_pie(arranger, board, label)));
                }
                _ => rest.push(label),
            }
        }
        let outside = set_inside(arranger, board, slices);
        rest.extend(set_outside(arranger, board, outside));
    }
    rest
}

fn set_in_hole(arranger: &mut Arranger, board: &mut Board, mut label: Label, sector: Sector) -> Option<Label> {
    let hole = sector.inner_radius;
    let fits = |body: &Body| {
        let is_free = board.is_clear_of_text(Rect::from_center_size(sector.center, body.size()), 0.0);
        figure::length(body.size().to_vec2()) / 2.0 + 2.0 <= hole && is_free
    };
    let mut bodies = [1.7, 1.4, 1.1].into_iter().map(|radii| label.narrowed(board, radii * hole));
    let Some(body) = bodies.find(fits).filter(|_| label.preferences.steering.is_free()) else { return Some(label) };
    label.body = body;
    let placement = Placement::arranged(board, &label, sector.center, 0.0);
    arranger.settle(board, label, Placement { align: Some(Align::Center), ..placement });
    None
}

/// Well below the rim, a note on the whole is not taken for a slice's label.
fn set_under_pie(arranger: &mut Arranger, board: &mut Board, label: Label) -> Option<Label> {
    let at = |gap: f64| figure::box_past(label.subject.figure.bounds(), Side::Bottom, label.body.size(), gap);
    let Some(rect) =
        [14.0, 22.0, 30.0, 40.0].map(at).into_iter().find(|rect| label.may_take(board, rect.inflate(0.0, 6.0)))
    else {
        return Some(label);
    };
    let placement = Placement::arranged(board, &label, rect.center(), 0.0);
    arranger.settle_in_set(board, label, Placement { align: Some(Align::Center), ..placement });
    None
}

/// Sets the labels that fit their slices, unless most do not. Gives back the others.
fn set_inside(arranger: &mut Arranger, board: &mut Board, slices: Vec<Slice>) -> Vec<Slice> {
    let mut places: Vec<_> = slices.iter().map(|slice| place_inside(board, slice, &[1.0, WRAPPED])).collect();
    let is_wanted = slices.iter().any(|slice| slice.label.preferences.inside == Some(true));
    if 2 * places.iter().flatten().count() < slices.len() && !is_wanted {
        return slices;
    }
    // If one label has to wrap, its siblings take the same shape.
    let is_wrapped = |slice: &Slice, place: &Inside| place.body.size() != slice.label.body.size();
    if slices.iter().zip(&places).any(|(slice, place)| place.as_ref().is_some_and(|it| is_wrapped(slice, it))) {
        for (slice, place) in slices.iter().zip(&mut places) {
            if place.as_ref().is_some_and(|it| !is_wrapped(slice, it)) {
                *place = place_inside(board, slice, &[WRAPPED, 1.0]);
            }
        }
    }
    let mut outside = Vec::new();
    for (mut slice, place) in slices.into_iter().zip(places) {
        let Some(Inside { body, center }) = place else {
            outside.push(slice);
            continue;
        };
        slice.label.body = body;
        let placement = Placement::inside(board, &slice.label, center, 0.0);
        arranger.settle(board, slice.label, placement);
    }
    outside
}

/// A place on the slice's own middle line, as near its heart as the label fits in the first of `widths` that does.
/// Those are shares of the label's own width.
fn place_inside(board: &Board, slice: &Slice, widths: &[f64]) -> Option<Inside> {
    let Slice { label, sector } = slice;
    let depth = sector.outer_radius - sector.inner_radius;
    let shares: &[f64] = if sector.inner_radius > 0.0 { &[0.5, 0.56, 0.62] } else { &[0.6, 0.66, 0.72, 0.78, 0.54] };
    let fits = |body: &Body, center: Point| {
        let rect = Rect::from_center_size(center, body.size()).inflate(2.5, 1.0);
        let is_within = figure::corners(rect).into_iter().all(|corner| label.subject.figure.contains(corner));
        let is_off_hole = Figure::Rect(rect).distance(sector.center) >= sector.inner_radius;
        is_within && is_off_hole && board.is_clear_of_text(rect, 0.0)
    };
    // No wrapping fits a label into a thin slice.
    let widths = widths.iter().filter(|share| label.may_be_inside() && (**share == 1.0 || !slice.is_thin()));
    widths.map(|share| label.narrowed(board, share * label.body.size().width)).find_map(|body| {
        let mut centers =
            shares.iter().map(|share| sector.center + slice.way() * (sector.inner_radius + share * depth));
        centers.find(|center| fits(&body, *center)).map(|center| Inside { body, center })
    })
}

/// Sets labels around the pie. Each stands at its slice's x, and a crowd climbs towards the nearer pole like stairs,
/// so no leader crosses another, a label or the pie.
fn set_outside(arranger: &mut Arranger, board: &mut Board, mut slices: Vec<Slice>) -> Vec<Label> {
    slices.sort_by(|a, b| a.way().y.abs().total_cmp(&b.way().y.abs()));
    let rims: Vec<Point> = slices.iter().map(|slice| slice.past_rim(0.0)).collect();
    let is_crowded = |index: usize, reach: Vec2| {
        let is_near =
            |other: &Point| (other.x - rims[index].x).abs() < reach.x && (other.y - rims[index].y).abs() < reach.y;
        rims.iter().enumerate().any(|(other, rim)| other != index && is_near(rim))
    };
    let needs_leader = |(index, slice): (usize, &Slice)| {
        slice.is_thin() || is_crowded(index, slice.label.body.size().to_vec2() + Vec2::new(0.0, 2.0))
    };
    let are_led = slices.iter().enumerate().any(needs_leader);

    let mut rest = Vec::new();
    for slice in slices {
        let is_led = are_led && slice.label.preferences.may_have_leader;
        let wanted = if is_led { beside_leader(&slice) } else { against_rim(&slice) };
        let poleward = Vec2::new(0.0, slice.way().y.signum());
        let mut places = (0..=if is_led { FURTHEST } else { 6 }).map(|step| wanted + poleward * step as f64);
        let Some(rect) = places.find(|rect| slice.label.may_take(board, rect.inflate(0.0, 1.0))) else {
            rest.extend(arranger.give_up(board, slice.label));
            continue;
        };
        let outward = slice.way().x.signum();
        let mut placement = Placement::arranged(board, &slice.label, rect.center(), 0.0);
        placement.align = Some(if outward < 0.0 { Align::Right } else { Align::Left });
        if is_led && !slice.label.is_moved() {
            let knee = Point::new(slice.past_rim(LED_GAP).x, rect.center().y);
            placement.leader = vec![slice.past_rim(1.0), knee, knee + Vec2::new(outward * (ELBOW - 1.0), 0.0)];
        }
        arranger.settle_in_set(board, slice.label, placement);
    }
    rest
}

fn beside_leader(slice: &Slice) -> Rect {
    let size = slice.label.body.size();
    let way = slice.way();
    let shift = Vec2::new(way.x.signum() * (ELBOW + size.width / 2.0), way.y * (size.height / 2.0 - 4.0));
    Rect::from_center_size(slice.past_rim(LED_GAP) + shift, size)
}

/// The box whose nearest point is past the middle of the rim. Near a pole it slides over to be centered.
fn against_rim(slice: &Slice) -> Rect {
    let size = slice.label.body.size();
    let way = slice.way();
    let shift = Vec2::new((way.x * 4.0).clamp(-1.0, 1.0) * size.width, (way.y * 1.5).clamp(-1.0, 1.0) * size.height);
    Rect::from_center_size(slice.past_rim(GAP) + shift / 2.0, size)
}
