//! Notes on bars, pieces, cells and frames: square to their box, where need be at the end of a straight line that
//! crosses as little as it can. A box in the midst of others gets its note in the margin, in line with it,
//! unless it is a cell deep in a heatmap: then the note stands on the cells around it, on a plate.

mod cost;
mod search;
mod ways;

use callout_layout::{Channel, Encoded};

use self::search::{GAP, Place, best_place};
use super::{Arranger, Label, Placement, areas, placement::align_towards, split};
use crate::{
    figure::Figure,
    shapes::{Board, Ground, Kind},
};

/// Past this many labels, they must negotiate for room in the free search.
const MOST: usize = 16;
/// A box that is broader than this is more than a symbol.
const LARGEST_SYMBOL: f64 = 24.0;

/// Sets the notes on boxes, and gives back the other labels.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    if labels.iter().filter(|label| is_on_box(board, label)).count() > MOST {
        return labels;
    }
    let (mut notes, mut rest) = split(labels, |label| is_on_box(board, label));
    notes.sort_by(|a, b| b.preferences.priority.total_cmp(&a.preferences.priority));
    for label in notes {
        let is_buried = matches!(label.subject.kind, Kind::Piece(_) | Kind::Cell)
            || is_on_grid(board, &label)
            || areas::is_in_piece(board, &label);
        match best_place(board, &label, is_buried) {
            Some(place) => settle(arranger, board, label, place),
            None => rest.push(label),
        }
    }
    rest
}

fn is_on_box(board: &Board, label: &Label) -> bool {
    let Label { subject, preferences, .. } = label;
    let is_rect = matches!(subject.figure, Figure::Rect(_));
    let is_box = match subject.kind {
        Kind::Bar(_) | Kind::Piece(_) | Kind::Cell | Kind::Frame => is_rect,
        // A point on a piece of a stacked area that is too thin to hold its note.
        _ if !preferences.is_one_of_many && areas::is_in_piece(board, label) => true,
        // A ring on a cell, a dot of a punch card, the box of a box plot, or a custom mark.
        Kind::Plain | Kind::Bubble if subject.item.is_some() => {
            is_on_grid(board, label) || (is_rect && subject.figure.bounds().size().min_side() > LARGEST_SYMBOL)
        }
        // The dots of a dumbbell.
        Kind::Cluster => subject.item.is_some_and(|of| !board.stage.mark(of).grows),
        _ => false,
    };
    let is_in_plot = board.stage.plot(label.view).inflate(1.0, 1.0).contains(subject.figure.center());
    let goes_outside = preferences.inside != Some(true) && preferences.composite.is_none();
    is_box && !subject.is_series && is_in_plot && goes_outside && label.is_unsteered_level_text()
}

/// Whether marks stand in rows and columns all over its plot.
fn is_on_grid(board: &Board, label: &Label) -> bool {
    let has_cells = |of| {
        let mark = board.stage.mark(of);
        [Channel::X, Channel::Y].map(|channel| mark.channel(channel).is_some_and(Encoded::is_stepped)) == [true; 2]
    };
    board.stage.is_tiled(label.view) || label.subject.item.is_some_and(has_cells)
}

fn settle(arranger: &mut Arranger, board: &mut Board, mut label: Label, place: Place) {
    let Place { way, body, rect, distance } = place;
    label.body = body;
    let mut placement = Placement::arranged(board, &label, rect.center(), 0.0);
    placement.align = Some(align_towards(rect, way.start));
    if board.stage.is_tiled(label.view) && !board.is_clear_of_ink(rect, 0.0) {
        placement.ground = Ground::Crowded;
    }
    if distance > GAP {
        let is_at_box = label.subject.figure.bounds().inflate(0.5, 0.5).contains(way.start);
        // An arrowhead keeps further from the words of a value.
        let air = if is_at_box { 1.0 } else { 3.0 };
        placement.leader = [air, distance - 1.0].map(|at| way.start + way.side.direction() * at).to_vec();
    }
    // Beside a plot, a note is too long for an axis to make room, and runs on into the margin.
    if let Some(of) = label.subject.item.filter(|_| way.side.is_horizontal()) {
        board.lengthen_axis(of.mark, way.side, way.start, rect);
    }
    arranger.settle_in_set(board, label, placement);
}
