//! The labels of the pieces of stacks and the cells of heatmaps: inside. One that cannot fit stands close by or is hidden.

use callout_layout::Side;
use kurbo::Rect;

use super::{Arranger, Body, Label, Placement, grouped, split};
use crate::{
    figure,
    shapes::{Board, Kind},
};

/// The space between a piece and a label beside it.
const GAP: f64 = 2.5;

/// Arranges the labels of pieces and cells, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let (pieces, mut rest) = split(labels, |label| {
        let is_piece = matches!(label.subject.kind, Kind::Piece(_) | Kind::Cell);
        is_piece && !label.subject.is_series && label.may_be_inside()
    });
    let has_totals = rest.iter().any(|label| matches!(label.subject.kind, Kind::Bar(_)));
    for set in grouped(pieces, |label| label.set) {
        widen_steps(board, &set);
        let shrink = best_shrink(board, &set);
        let count = set.len();
        let mut too_large = Vec::new();
        for mut label in set {
            let Some(body) = fitted(board, &label, shrink) else {
                too_large.push(label);
                continue;
            };
            label.body = body;
            let placement = Placement::inside(board, &label, label.subject.figure.center(), label.body.angle());
            arranger.settle(board, label, placement);
        }
        for label in &mut too_large {
            label.body = label.body.shrunk(board, shrink).unwrap_or_else(|| label.body.clone());
        }
        let close_by = |board: &Board, label: &Label, may_leave_plot: bool| {
            let plot = board.stage.plot(label.view);
            let is_allowed = |rect: &Rect| may_leave_plot || plot.contains(rect.center());
            past_stack(board, label).filter(|_| !has_totals).or_else(|| beside(board, label).filter(is_allowed))
        };
        // Where most stand inside and its like are hidden, one beside the outermost stack would look stranded.
        let is_shown = |label: &Label| !label.is_dispensable() || close_by(board, label, true).is_some();
        let may_leave_plot = 2 * too_large.len() >= count || too_large.iter().all(is_shown);
        for label in too_large {
            match close_by(board, &label, may_leave_plot) {
                Some(rect) => {
                    let placement = Placement::arranged(board, &label, rect.center(), label.body.angle());
                    arranger.settle_in_set(board, label, placement);
                }
                None => rest.extend(arranger.give_up(board, label)),
            }
        }
    }
    rest
}

/// Asks for bars and cells that are wide enough for their labels.
fn widen_steps(board: &mut Board, set: &[Label]) {
    let factor = |label: &Label| {
        let width = label.subject.figure.bounds().width();
        let needed = label.body.size().width;
        // A level bar is as wide as its value, which no step changes.
        let is_level = matches!(label.subject.kind, Kind::Piece(growth) if !growth.is_horizontal());
        (label.preferences.is_one_of_many && !is_level && needed + 2.0 > width).then(|| (needed + 6.0) / width)
    };
    board.widen_steps(true, set.iter().filter_map(factor).fold(1.0, f64::max));
}

/// By how many pixels a set's type shrinks: by as few as let most of it fit.
fn best_shrink(board: &Board, set: &[Label]) -> f64 {
    let misses = |shrink: f64| set.iter().filter(|label| fitted(board, label, shrink).is_none()).count();
    // A step down must win more than the odd sliver.
    let price = set.len().div_ceil(12);
    let mut best = 0;
    let mut least = misses(0.0);
    for step in (1..3).filter(|_| set[0].preferences.is_one_of_many) {
        if least <= step * price {
            break;
        }
        let cost = misses(step as f64) + step * price;
        if cost < least {
            best = step;
            least = cost;
        }
    }
    best as f64
}

/// A label's body, if it fits the middle of its piece as it is or wrapped.
fn fitted(board: &Board, label: &Label, shrink: f64) -> Option<Body> {
    let piece = label.subject.figure.bounds();
    let fits = |body: &Body| {
        let size = body.turned_size(body.angle());
        let is_clear = || board.is_clear_of_text(Rect::from_center_size(piece.center(), size).inset(-1.0), 0.0);
        size.width + 2.0 <= piece.width() && size.height <= piece.height() && is_clear()
    };
    // Breaking lines is slow, and of no use where there is no room for one line, or for the longest word.
    let has_room_to_wrap = || match &label.body {
        Body::Words(block) if block.angle() == 0.0 => {
            let scale = 1.0 - shrink / block.font.size;
            scale * block.size.height < piece.height() && scale * block.least_width(board) < piece.width()
        }
        _ => true,
    };
    let wrapped = || label.narrowed(board, piece.width() - 6.0).shrunk(board, shrink).filter(fits);
    label.body.shrunk(board, shrink).filter(fits).or_else(|| has_room_to_wrap().then(wrapped)?)
}

/// The place past the outer piece of a normalized stack, where a number is not taken for a total.
fn past_stack(board: &Board, label: &Label) -> Option<Rect> {
    let Kind::Piece(growth) = label.subject.kind else { return None };
    let of = label.subject.item?;
    let mark = board.stage.mark(of);
    let row = board.stage.row(of);
    let is_outer = mark.measure()?.chain.is_normalized() && mark.stack_of(row).outer_piece == row;
    let size = label.body.turned_size(label.body.angle());
    let rect = figure::box_past(label.subject.figure.bounds(), growth, size, GAP);
    (is_outer && label.may_take(board, rect.inset(-0.5))).then_some(rect)
}

/// A place in the gap between a piece's stack and the next, where it is plainly nearer its own.
fn beside(board: &Board, label: &Label) -> Option<Rect> {
    let Kind::Piece(growth) = label.subject.kind else { return None };
    let side = if growth.is_horizontal() { Side::Right } else { Side::Top };
    let rect = figure::box_past(label.subject.figure.bounds(), side, label.body.turned_size(label.body.angle()), GAP);
    let with_air = rect.union(rect + side.direction() * GAP).inset(-0.5);
    board.is_clear(with_air, 0.0).then_some(rect).filter(|rect| board.limits.contains_rect(*rect))
}
