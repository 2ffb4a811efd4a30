//! The labels of a map's regions: inside, or else at sea with a leader, where small neighbors form a column.

mod column;
mod inside;
mod offshore;

use std::f64::consts::FRAC_PI_2;

use callout_scene::Align;
use kurbo::{Point, Rect};

use super::{Arranger, Body, Label, Placement, grouped};
use crate::{
    grammar::Anchor,
    shapes::{Board, Ground, Kind},
};
use offshore::{Berth, Coast};

/// Sets the labels of regions, and the notes on a map that can stand at sea. It gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let (on_maps, mut rest): (Vec<_>, Vec<_>) = labels.into_iter().partition(|label| is_arranged(board, label));
    for labels in grouped(on_maps, |label| label.view) {
        let Some(mut coast) = Coast::new(board, &labels) else { continue };
        let mut outside = Vec::new();
        for set in grouped(labels, |label| label.set) {
            outside.extend(inside::arrange(arranger, board, set));
        }
        // Notes come before labels, and get the nearest water.
        let (labels, notes): (Vec<_>, Vec<_>) = outside.into_iter().partition(|label| label.preferences.is_one_of_many);
        for note in notes {
            match coast.berth(board, &note, f64::INFINITY) {
                Some(berth) => moor(arranger, board, &mut coast, note, berth),
                None => rest.push(note),
            }
        }
        let mut loners = Vec::new();
        for set in grouped(labels, |label| label.set) {
            loners.extend(column::arrange(arranger, board, &mut coast, set));
        }
        rest.extend(arrange_loners(arranger, board, &mut coast, loners));
    }
    rest
}

fn is_arranged(board: &Board, label: &Label) -> bool {
    let preferences = &label.preferences;
    let suits = match label.subject.kind {
        Kind::Region => true,
        Kind::Free | Kind::Frame | Kind::Cluster => !preferences.is_one_of_many && !label.subject.is_series,
        _ => false,
    };
    let is_open = preferences.anchor == Anchor::Auto && preferences.steering.is_free();
    suits && is_open && !matches!(label.body, Body::Badge(_)) && board.stage.chart.is_map(label.view)
}

/// Each takes the first of these that it can: water close by, its own region turned or with a halo, water further off.
fn arrange_loners(arranger: &mut Arranger, board: &mut Board, coast: &mut Coast, mut labels: Vec<Label>) -> Vec<Label> {
    /// In lines of text.
    const CLOSE_BY: f64 = 2.5;
    /// The shares of a label that stand on its own region.
    const MOSTLY_INSIDE: f64 = 0.75;
    const HALF_INSIDE: f64 = 0.55;
    // What matters most goes first, and then the largest region.
    let area = |label: &Label| label.subject.figure.bounds().area();
    labels.sort_by(|a, b| b.preferences.priority.total_cmp(&a.preferences.priority).then(area(b).total_cmp(&area(a))));
    let mut rest = Vec::new();
    for mut label in labels {
        if board.stage.checkpoint().is_err() {
            rest.push(label);
        } else if let Some(berth) = coast.berth(board, &label, CLOSE_BY * label.body.size().height) {
            moor(arranger, board, coast, label, berth);
        } else if let Some(fit) = inside::upright(board, &label) {
            label.body = fit.body;
            let placement = Placement::inside(board, &label, fit.center, -FRAC_PI_2);
            arranger.settle(board, label, placement);
        } else if let Some(fit) = inside::spill(board, &label, MOSTLY_INSIDE) {
            settle_over_border(arranger, board, label, fit);
        } else if let Some(berth) = coast.berth(board, &label, coast.reach) {
            moor(arranger, board, coast, label, berth);
        } else if let Some(fit) = inside::spill(board, &label, HALF_INSIDE) {
            settle_over_border(arranger, board, label, fit);
        } else {
            rest.extend(arranger.give_up(board, label));
        }
    }
    rest
}

fn settle_over_border(arranger: &mut Arranger, board: &mut Board, mut label: Label, fit: inside::Fit) {
    label.body = fit.body;
    let placement = Placement::arranged(board, &label, fit.center, label.body.angle());
    arranger.settle(board, label, Placement { ground: Ground::Busy, align: Some(Align::Center), ..placement });
}

/// Gives a label a place at sea.
fn moor(arranger: &mut Arranger, board: &mut Board, coast: &mut Coast, label: Label, berth: Berth) {
    let mut placement = Placement::arranged(board, &label, berth.rect.center(), label.body.angle());
    if !label.is_moved() {
        // A map has no frame for a plate to hide.
        placement.ground = if board.is_on_soft(berth.rect) { Ground::Busy } else { Ground::Clear };
        placement.align = berth.align;
        let is_led = label.preferences.may_have_leader && !label.preferences.is_connected;
        placement.leader = berth.leader.filter(|_| is_led).map_or(Vec::new(), |line| vec![line.p0, line.p1]);
    }
    coast.leaders.extend(berth.leader);
    arranger.settle_in_set(board, label, placement);
}

/// The visual middle of a label's region.
fn middle(board: &Board, label: &Label) -> Point {
    let region = label.subject.item.filter(|_| label.subject.kind == Kind::Region);
    region.map_or(label.subject.figure.center(), |of| board.stage.item(of).anchor)
}

/// The upright box of a body about a point.
fn box_at(body: &Body, center: Point) -> Rect {
    Rect::from_center_size(center, body.turned_size(body.angle()))
}
