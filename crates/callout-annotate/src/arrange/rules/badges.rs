//! The badge of a level or upright rule: on the rule, and away from the marks, whose badges stand beside them.

use callout_layout::Side;
use kurbo::Rect;

use crate::{
    arrange::{Arranger, Label, Placement},
    figure,
    shapes::Board,
};

/// The space between a badge and any mark, the best first.
const AIRS: [f64; 3] = [12.0, 6.0, 1.0];
/// How much of the rule shows before its badge.
const INDENT: f64 = 8.0;

/// Sets the badges for which their rules have a clear stretch, and gives back all other labels.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let mut rest = Vec::new();
    for label in labels {
        let Some(rect) = place(board, &label) else {
            rest.push(label);
            continue;
        };
        let placement = Placement::arranged(board, &label, rect.center(), 0.0);
        arranger.settle_in_set(board, label, placement);
    }
    rest
}

/// The first clear place from the rule's left or upper end.
fn place(board: &Board, label: &Label) -> Option<Rect> {
    if !label.is_badge_of_rule() {
        return None;
    }
    let rule = label.subject.figure.bounds();
    let size = label.body.size();
    let onward = if rule.width() > 0.0 { Side::Right } else { Side::Bottom };
    let inset = INDENT + figure::depth(size, onward) / 2.0;
    let at = |distance: f64| Rect::from_center_size(rule.origin() + onward.direction() * distance, size);
    let places = || super::stops(inset, rule.size().max_side() - inset).map(at);
    // Close to a bar, even a badge on a rule reads as the bar's.
    let airs = if super::has_bars(board, label.view) { &[super::BAR_REACH][..] } else { &AIRS[..] };
    airs.iter().find_map(|air| places().find(|rect| is_clear(board, label, *rect, *air)))
}

fn is_clear(board: &Board, label: &Label, rect: Rect, air: f64) -> bool {
    let airy = rect.inflate(air, air);
    board.is_clear_of_ink(airy, 0.0)
        && board.is_clear_of_guides(rect, 0.0)
        && !label.is_in_way_of_note(board, airy)
        && !super::touches_other_line(board, label, rect)
        && label.may_take(board, rect)
}
