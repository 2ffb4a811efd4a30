//! The labels of level reference lines: at the same end in every cell, or in the margin, where none can pass for a
//! mark's label. A rule that runs through a row of cells is labelled once.

mod badges;
mod midway;

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Point, Rect};

use super::{Arranger, Body, Label, Placement, column, grouped};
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
/// The distance between the places that are tried along a rule, and the most that are tried.
const STEP: f64 = 4.0;
const MOST_STOPS: f64 = 250.0;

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
    let labels = badges::arrange(arranger, board, labels);
    let (rules, mut rest): (Vec<_>, Vec<_>) = labels.into_iter().partition(|label| {
        let is_level = label.subject.kind == Kind::Rule && label.subject.figure.bounds().width() > 0.0;
        is_level && label.body.angle() == 0.0 && !label.preferences.steering.is_in_margin
    });
    for set in grouped(rules, |label| label.set) {
        let mut lines = lines_through_cells(set, |rule| rule.y0);
        let suits = |corner: &Corner| {
            let mut labels = lines.iter().map(|line| at_end(line, corner.end));
            labels.all(|label| is_unmistakable(board, label, box_at(label, *corner), corner.is_above))
        };
        // Across the edge of a band, words are harder to read.
        let straddles = |corner: &Corner| {
            let rect = box_at(at_end(&lines[0], corner.end), *corner);
            let [left, right] = [rect.x0, rect.x1].map(|x| board.paper_at(Point::new(x, rect.center().y)));
            left != right
        };
        let mut corners = CORNERS;
        corners.sort_by_cached_key(straddles);
        let corner = corners.into_iter().find(suits);
        for line in lines.drain(..) {
            let label = keep_one(arranger, board, line, corner.map_or(Side::Right, |corner| corner.end));
            let Some(corner) = corner else {
                let is_name =
                    |other: &Label| other.view == label.view && column::is_name_at_right_end(board.stage, other);
                let has_names = rest.iter().any(is_name);
                rest.extend(set_elsewhere(arranger, board, label, has_names));
                continue;
            };
            let placement = Placement::arranged(board, &label, box_at(&label, corner).center(), 0.0);
            let align = if corner.end == Side::Left { Align::Left } else { Align::Right };
            arranger.settle_in_set(board, label, Placement { align: Some(align), ..placement });
        }
    }
    rest
}

/// Sets a label that suits no corner, or gives it back with its wishes. Among the names of lines it would pass for one,
/// so it joins them in the margin only if the plot is full.
fn set_elsewhere(arranger: &mut Arranger, board: &mut Board, label: Label, has_names: bool) -> Option<Label> {
    let mut label = if has_names { midway::settle(arranger, board, label)? } else { label };
    let stays_in_plot = has_names && midway::keep_in_plot(board, &mut label);
    if !stays_in_plot {
        send_to_margin(board, &mut label);
    }
    Some(label)
}

/// The places to try along a rule, from `first` to `last`.
fn stops(first: f64, last: f64) -> impl Iterator<Item = f64> {
    let step = STEP.max((last - first) / MOST_STOPS);
    (0..=MOST_STOPS as u32).map(move |count| first + step * f64::from(count)).take_while(move |stop| *stop <= last)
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
    Rect::from_origin_size(Point::new(x, top_beside(rule, size.height, corner.is_above)), size)
}

fn top_beside(rule: Rect, height: f64, is_above: bool) -> f64 {
    if is_above { rule.y0 - GAP - height } else { rule.y0 + GAP + 1.0 }
}

/// Whether a label has air around it beside its rule, with no other rule and no bar's end close by.
fn is_unmistakable(board: &Board, label: &Label, rect: Rect, is_above: bool) -> bool {
    let stage = board.stage;
    let airy = rect.inflate(3.0, if has_bars(board, label.view) { BAR_REACH } else { 2.0 });
    let outer = if is_above { Rect { y0: rect.y0 - 6.0, ..rect } } else { Rect { y1: rect.y1 + 6.0, ..rect } };
    stage.plot(label.view).contains_rect(rect)
        && label.may_take(board, rect)
        && board.is_clear_of_ink(airy, 0.0)
        && !board.is_on_line(outer, 0.0)
}

fn has_bars(board: &Board, view: usize) -> bool {
    board.stage.chart.marks.iter().any(|mark| mark.view == view && mark.grows && !mark.kind.is_path())
}

/// Whether a box that sits on its own rule touches another, in the half on either side of its own.
fn touches_other_line(board: &Board, label: &Label, rect: Rect) -> bool {
    /// Half the width that is left out for its own rule.
    const OWN: f64 = 4.0;
    let Point { x, y } = rect.center();
    let around = rect.inflate(2.0, 2.0);
    let halves = match label.subject.figure.bounds().width() > 0.0 {
        true => [Rect { y1: y - OWN, ..around }, Rect { y0: y + OWN, ..around }],
        false => [Rect { x1: x - OWN, ..around }, Rect { x0: x + OWN, ..around }],
    };
    halves.into_iter().any(|half| board.is_on_line(half, 0.0))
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
