//! The name of a shaded band: inside it at its start if it fits there, and else just outside the plot.
//! In a facet, it stands alike in all cells.

use std::collections::BTreeSet;

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Rect, Size};

use super::{Arranger, Body, Label, Placement, room::NOTE_REACH};
use crate::{
    figure,
    grammar::Anchor,
    shapes::{Board, Kind},
};

const PADDING: Size = Size::new(6.0, 6.0);

/// Sets the names of bands, and gives back the other labels.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let upright: Vec<&Label> = labels.iter().filter(|label| label.subject.kind == Kind::Band(true)).collect();
    let is_outside = |label: &Label, prefers_outside: bool| {
        let is_over_band = |(_, rect): (Body, Rect)| rect.center().y < label.subject.figure.bounds().y0;
        place(board, label, prefers_outside).is_some_and(is_over_band)
    };
    // If one name must stand over the plot, all do. If another cannot, all stand beside their bands.
    let are_outside = labels.len() > 1 && upright.iter().any(|label| is_outside(label, false));
    let would_differ = are_outside && !upright.iter().all(|label| is_outside(label, true));
    let side = would_differ.then(|| shared_side(board, &upright)).flatten();
    let mut rest = Vec::new();
    for mut label in labels {
        let beside = side.and_then(|side| beside(board, &label, side)).map(|rect| (label.body.clone(), rect));
        let Some((body, rect)) = beside.or_else(|| place(board, &label, are_outside)) else {
            rest.push(label);
            continue;
        };
        label.body = body;
        let align = if label.subject.kind == Kind::Band(true) { Align::Center } else { Align::Left };
        let placement = Placement::arranged(board, &label, rect.center(), label.body.angle());
        arranger.settle_in_set(board, label, Placement { align: Some(align), ..placement });
    }
    rest
}

/// A side on which all names have room. Between two bands of one plot, a name could be that of either.
fn shared_side(board: &Board, labels: &[&Label]) -> Option<Side> {
    let views: BTreeSet<usize> = labels.iter().map(|label| label.view).collect();
    let has_room = |side: &Side| labels.iter().all(|label| beside(board, label, *side).is_some());
    [Side::Left, Side::Right].into_iter().filter(|_| views.len() == labels.len()).find(has_room)
}

/// Within the plot, next to the top of an upright band.
fn beside(board: &Board, label: &Label, side: Side) -> Option<Rect> {
    let size = label.body.turned_size(label.body.angle()) + PADDING;
    let band = label.subject.figure.bounds();
    let top = band.with_size((band.width(), size.height));
    let rect = figure::box_past(top, side, size, 0.0);
    let is_in_plot = board.stage.plot(label.view).contains_rect(rect.inset(-1.0));
    let is_free = label.subject.kind == Kind::Band(true) && label.preferences.steering.is_free();
    (is_free && is_in_plot && board.is_clear(rect.inset(-1.0), 0.0)).then_some(rect)
}

fn place(board: &Board, label: &Label, prefers_outside: bool) -> Option<(Body, Rect)> {
    let (Kind::Band(is_upright), Body::Words(block)) = (label.subject.kind, &label.body) else { return None };
    if !label.preferences.steering.is_free() {
        return None;
    }
    let subject = &label.subject;
    let band = subject.figure.bounds();
    let mut narrow = block.clone();
    let width = band.width() - 8.0;
    if label.preferences.may_rewrap && block.size.width > width && block.least_width(board) <= width {
        narrow.wrap(board, width);
    }
    let is_too_narrow = narrow.line_count() > block.line_count() + 2;
    let narrow = Body::Words(narrow);
    let size = |body: &Body| body.turned_size(body.angle());

    let start = subject.anchored(Anchor::Start, size(&narrow), 0.0);
    let inside = board.nearest_clear(size(&narrow) + PADDING, start, band).filter(|_| !is_too_narrow);
    let at_start = inside.filter(|rect| !is_upright || figure::length(rect.center() - start) < 12.0);
    let at_start = at_start.filter(|rect| !label.is_in_way_of_note(board, rect.inflate(NOTE_REACH, 0.0)));
    let outside = || {
        let size = size(&label.body) + PADDING;
        let wanted = subject.anchored(if is_upright { Anchor::UpperMiddle } else { Anchor::MiddleRight }, size, 0.0);
        let region = Rect::from_center_size(wanted, size).inflate(if is_upright { size.width / 2.0 } else { 2.0 }, 2.0);
        let vacant = board.nearest_clear(size, wanted, region.intersect(board.wide_room(label.view)));
        // Failing that, a legend or a header makes way.
        let side = if is_upright { Side::Top } else { Side::Right };
        let made = Rect::from_center_size(wanted, size);
        vacant.or((!board.has_axis(label.view, side) && label.may_take(board, made.inset(-1.0))).then_some(made))
    };
    let goes_outside = at_start.is_none() || (prefers_outside && is_upright);
    let outside = goes_outside.then(outside).flatten().map(|rect| (label.body.clone(), rect));
    outside.or(inside.map(|rect| (narrow, rect)))
}
