//! The labels of level reference lines: at the same end in every cell, or in the margin, where none can pass for a
//! mark's label. A rule that runs through a row of cells is labelled once.

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Point, Rect};

use super::{Arranger, Body, Label, Placement, grouped};
use crate::shapes::{Board, Kind};

/// The space between a rule and its label.
const GAP: f64 = 3.0;
/// How far from the plot's edge a label starts.
const INDENT: f64 = 5.0;
/// A text that is nearer than this to the end of a bar reads as the bar's.
const BAR_REACH: f64 = 15.0;
/// The width at which a label wraps in the margin, and the greatest share of the plot's width that it may take there.
const MARGIN_WIDTH: f64 = 90.0;
const LARGEST_SHARE: f64 = 0.5;

/// A place at one end of a rule.
#[derive(Clone, Copy)]
struct Corner {
    end: Side,
    is_above: bool,
}

/// The best first.
const CORNERS: [Corner; 4] = [
    Corner { end: Side::Right, is_above: true },
    Corner { end: Side::Left, is_above: true },
    Corner { end: Side::Right, is_above: false },
    Corner { end: Side::Left, is_above: false },
];

/// Sets the labels that fit at an end of their rules. Gives back the others, of which some now ask for the margin.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let (rules, mut rest): (Vec<_>, Vec<_>) = labels.into_iter().partition(|label| {
        let is_level = label.subject.kind == Kind::Rule && label.subject.figure.bounds().width() > 0.0;
        is_level && label.body.angle() == 0.0 && !label.preferences.steering.is_in_margin
    });
    for set in grouped(rules, |label| label.set) {
        let mut lines = lines_through_cells(set, |rule| rule.y0);
        let suits =
            |corner: &Corner| lines.iter().all(|line| is_unmistakable(board, at_end(line, corner.end), *corner));
        let corner = CORNERS.into_iter().find(suits);
        for line in lines.drain(..) {
            let mut label = keep_one(arranger, board, line, corner.map_or(Side::Right, |corner| corner.end));
            let Some(corner) = corner else {
                send_to_margin(board, &mut label);
                rest.push(label);
                continue;
            };
            let placement = Placement::arranged(board, &label, box_at(&label, corner).center(), 0.0);
            let align = if corner.end == Side::Left { Align::Left } else { Align::Right };
            arranger.settle_in_set(board, label, Placement { align: Some(align), ..placement });
        }
    }
    rest
}

/// Gathers the labels that say the same of rules at the same `level` in different cells, in the order of the cells.
pub fn lines_through_cells(labels: Vec<Label>, level: impl Fn(Rect) -> f64) -> Vec<Vec<Label>> {
    let mut lines: Vec<Vec<Label>> = Vec::new();
    for same_level in grouped(labels, |label| (level(label.subject.figure.bounds()) * 100.0).round() as i64) {
        let first_of_level = lines.len();
        for label in same_level {
            let goes_on = |line: &&mut Vec<Label>| match (&line[0].body, &label.body) {
                (Body::Words(first), Body::Words(own)) => line[0].view != label.view && first.reads_like(own),
                _ => false,
            };
            match lines[first_of_level..].iter_mut().find(goes_on) {
                Some(line) => line.push(label),
                None => lines.push(vec![label]),
            }
        }
    }
    lines
}

fn at_end(line: &[Label], end: Side) -> &Label {
    &line[index_at(line, end)]
}

fn index_at(line: &[Label], end: Side) -> usize {
    if matches!(end, Side::Left | Side::Top) { 0 } else { line.len() - 1 }
}

/// The label at one end of a line through several cells. It speaks for the others, which are not drawn.
pub fn keep_one(arranger: &mut Arranger, board: &mut Board, mut line: Vec<Label>, end: Side) -> Label {
    let kept = line.remove(index_at(&line, end));
    line.into_iter().for_each(|label| arranger.settle(board, label, Placement::shared()));
    kept
}

fn box_at(label: &Label, corner: Corner) -> Rect {
    let rule = label.subject.figure.bounds();
    let size = label.body.size();
    let x = if corner.end == Side::Left { rule.x0 + INDENT } else { rule.x1 - INDENT - size.width };
    let y = if corner.is_above { rule.y0 - GAP - size.height } else { rule.y0 + GAP + 1.0 };
    Rect::from_origin_size(Point::new(x, y), size)
}

/// Whether a label has air around it at a corner, with no other rule and no bar's end close by.
fn is_unmistakable(board: &Board, label: &Label, corner: Corner) -> bool {
    let rect = box_at(label, corner);
    let stage = board.stage;
    let has_bars = stage.chart.marks.iter().any(|mark| mark.view == label.view && mark.grows && !mark.kind.is_path());
    let airy = rect.inflate(3.0, if has_bars { BAR_REACH } else { 2.0 });
    let outer = if corner.is_above { Rect { y0: rect.y0 - 6.0, ..rect } } else { Rect { y1: rect.y1 + 6.0, ..rect } };
    stage.plot(label.view).contains_rect(rect)
        && label.may_take(board, rect)
        && board.is_clear_of_ink(airy, 0.0)
        && !board.is_on_line(outer, 0.0)
}

fn send_to_margin(board: &Board, label: &mut Label) {
    let steering = &label.preferences.steering;
    let body = label.narrowed(board, MARGIN_WIDTH);
    let is_narrow = body.size().width <= (LARGEST_SHARE * board.stage.plot(label.view).width()).max(MARGIN_WIDTH);
    if is_narrow && steering.is_free() && steering.may_leave_plot() && !board.has_axis(label.view, Side::Right) {
        label.preferences.prefers_margin = true;
        label.body = body;
    }
}
