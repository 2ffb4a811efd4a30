//! The labels of the first or last points of lines: a flush column outside them, in the lines' order.

use std::collections::BTreeMap;

use callout_layout::{Channel, Mark, MarkKind, Side};
use callout_scene::Align;
use kurbo::{Point, Rect};

use super::{
    Arranger, Body, Label, Placement, SetId, grouped,
    notes::DOT_RADIUS,
    split,
    spread::{Slot, spread},
};
use crate::{
    select::{MarkItem, Place, Stage},
    shapes::{Board, Kind, overhang},
};

/// The space between two labels.
const LEADING: f64 = 2.0;
/// The space between the ends of the lines and the column, without leaders and with them.
const GAP: f64 = 3.0;
const LED_GAP: f64 = 17.0;
/// A label that has moved further than this from its line's level needs a leader.
const DRIFT: f64 = 7.0;
/// Lines that end within this many pixels of the longest one end with it.
const RAGGED: f64 = 10.0;
/// Lines that are labelled at their ends need this much width for their slopes to be read.
const NARROWEST_PLOT: f64 = 200.0;
/// A note that is wider than this share of the plot reads better near its point than in a margin.
const WIDEST_NOTE: f64 = 0.4;
/// A text that is wider than this is a note, and not a value or a name.
const WIDEST_VALUE: f64 = 45.0;
/// The same for the name of a line.
const WIDEST_NAME: f64 = 90.0;

/// A label at an end of a line.
struct Entry {
    label: Label,
    side: Side,
    /// Whether it ends at the plot's edge, or wants to be beyond it, wherever the lines end.
    is_at_edge: bool,
    /// The outer edge of what it labels, at its level.
    end: Point,
}

/// Arranges the sets that are all at ends of lines, and gives back the other labels.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    // A note that ends its line in only a few cells, as a peak may, is not worth a gutter between all.
    let mut lead_of_ends: BTreeMap<SetId, isize> = BTreeMap::new();
    for label in labels.iter().filter(|label| label.preferences.is_one_of_few) {
        *lead_of_ends.entry(label.set).or_default() += if end_of(board.stage, label).is_some() { 1 } else { -1 };
    }
    let (mut rest, labels) = split(labels, |label| lead_of_ends.get(&label.set).is_some_and(|lead| *lead < 0));
    for in_view in grouped(labels, |label| label.view) {
        let mut entries = Vec::new();
        for set in grouped(in_view, |label| label.set) {
            let ends: Option<Vec<_>> = set.iter().map(|label| end_of(board.stage, label)).collect();
            match ends.filter(|ends| suits(board, &set, ends)) {
                Some(ends) => entries.extend(set.into_iter().zip(ends).map(|(label, (side, end))| {
                    let is_at_edge = label.margin_side().is_some();
                    Entry { label, side, is_at_edge, end }
                })),
                None => rest.extend(set),
            }
        }
        // All sets share one column on each side.
        let (left, right): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.side == Side::Left);
        for column in [left, right] {
            let is_near_edge = |entry: &Entry| {
                let end = Rect::from_points(entry.end, entry.end);
                entry.side.of(overhang(end, board.stage.plot(entry.label.view))) > -RAGGED
            };
            let reaches_edge = column.iter().any(|entry| !entry.is_at_edge && is_near_edge(entry));
            let (outer, inner): (Vec<_>, Vec<_>) = column.into_iter().partition(|it| it.is_at_edge || reaches_edge);
            rest.extend(set_column(arranger, board, inner));
            rest.extend(set_column(arranger, board, outer));
        }
    }
    rest
}

/// Whether a label names a line or a series at its right end. A single note that happens to stand there does not.
pub fn is_name_at_right_end(stage: &Stage, label: &Label) -> bool {
    let is_name = label.preferences.is_one_of_many || label.subject.is_series;
    is_name && label.subject.item.is_some() && end_of(stage, label).is_some_and(|(side, _)| side == Side::Right)
}

fn suits(board: &Board, set: &[Label], ends: &[(Side, Point)]) -> bool {
    let [label] = set else { return true };
    // One note is not worth pushing an axis away for, nor a deep margin.
    let plot = board.stage.plot(label.view);
    let is_narrow = label.subject.is_series || label.body.size().width <= WIDEST_NOTE * plot.width();
    label.margin_side().is_some() || (ends[0].0 == Side::Right && is_narrow)
}

/// The end of a line that a label belongs to, if it does.
fn end_of(stage: &Stage, label: &Label) -> Option<(Side, Point)> {
    let subject = &label.subject;
    if let Some(side) = label.margin_side().filter(|side| !side.is_horizontal()) {
        let bounds =
            subject.item.filter(|_| subject.is_series).map_or(subject.figure.bounds(), |of| stage.item(of).bounds);
        let radius = if subject.kind == Kind::Vertex { DOT_RADIUS } else { 1.0 };
        return (subject.kind != Kind::Free).then(|| (side, crate::figure::beyond(bounds, side, radius)));
    }
    let of = subject.item.filter(|_| label.body.angle() == 0.0 && label.preferences.inside != Some(true))?;
    let mark = stage.mark(of);
    // A name belongs at the end of its line, and a sentence about the line beside it.
    let is_name = subject.is_whole_line && label.body.size().width <= WIDEST_NAME;
    if subject.is_series || is_name {
        let is_stacked_bars = mark.kind == MarkKind::Bar && mark.has_stacks() && mark.dimension == Some(Channel::X);
        let last = stage.item(of).bounds;
        let side = if last.center().x < subject.figure.center().x { Side::Left } else { Side::Right };
        let x = if side == Side::Left { last.x0 - 1.0 } else { last.x1 + 1.0 };
        let is_on_line = || mark.kind.is_symbol() && side_of_line(stage, of).is_some();
        return (mark.runs_across() || is_stacked_bars || is_on_line())
            .then_some((side, Point::new(x, last.center().y)));
    }
    if !matches!(subject.kind, Kind::Vertex | Kind::Plain) {
        return None;
    }
    let side = side_of_line(stage, of)?;
    let radius = if subject.kind == Kind::Vertex { DOT_RADIUS } else { 0.0 };
    Some((side, crate::figure::beyond(subject.figure.bounds(), side, radius)))
}

/// The side on which an item ends its line, or the line that runs through it.
fn side_of_line(stage: &Stage, of: MarkItem) -> Option<Side> {
    let own = stage.mark(of);
    if own.kind.is_path() && is_between_vertices(stage, of) {
        return None;
    }
    let place = Place::of(stage, of);
    let is_line = |mark: &Mark| mark.view == own.view && mark.runs_across() && Place::is_shared(mark, own);
    for (index, line) in stage.chart.marks.iter().enumerate().filter(|(_, mark)| is_line(mark)) {
        for series in line.series() {
            let [first, .., last] = series.rows[..] else { continue };
            let ends = stage.item_of_row(index, first as usize).zip(stage.item_of_row(index, last as usize));
            let Some((first, last)) = ends else { continue };
            for (end, other) in [(first, last), (last, first)] {
                if Place::of(stage, end) == place {
                    return Some(if stage.item(end).anchor.x < stage.item(other).anchor.x {
                        Side::Left
                    } else {
                        Side::Right
                    });
                }
            }
        }
    }
    None
}

/// A quick test that spares a long line the sorting of its series.
fn is_between_vertices(stage: &Stage, of: MarkItem) -> bool {
    let items = stage.all_items(of.mark);
    let leaf = stage.item(of).leaf;
    let is_vertex = |index: usize| {
        let item = items.get(index);
        item.leaf == leaf && item.anchor.is_finite() && !stage.mark(of).is_filler(item.row)
    };
    of.item > 0 && of.item + 1 < items.len() && is_vertex(of.item - 1) && is_vertex(of.item + 1)
}

/// The labels of one end of one line: side by side, or one under the other if there is a note among them.
struct Row {
    entries: Vec<Entry>,
    end: Point,
}

impl Row {
    fn is_stacked(&self) -> bool {
        let is_note = |label: &Label| !label.preferences.is_one_of_many && label.body.size().width > WIDEST_VALUE;
        self.entries.iter().any(|entry| is_note(&entry.label))
    }

    /// The box of each label, from the inner edge of the column and the level of the line's end.
    fn boxes(&self) -> Vec<Rect> {
        let is_stacked = self.is_stacked();
        let mut boxes: Vec<Rect> = Vec::new();
        for size in self.entries.iter().map(|entry| entry.label.body.size()) {
            let origin = match boxes.last() {
                Some(last) if is_stacked => Point::new(0.0, last.y1 + 1.5 * LEADING),
                Some(last) => Point::new(last.x1 + 2.0 * LEADING, -size.height / 2.0),
                None => Point::new(0.0, -size.height / 2.0),
            };
            boxes.push(Rect::from_origin_size(origin, size));
        }
        boxes
    }

    fn bounds(&self) -> Rect {
        callout_scene::union(self.boxes()).unwrap_or_default()
    }
}

/// Makes all the type of a column smaller by as little as lets it fit a height, if anything does.
fn shrink_to_fit(board: &Board, entries: &mut [Entry], height: f64) {
    let shrunk =
        |step: f64| entries.iter().map(|entry| entry.label.body.shrunk(board, step)).collect::<Option<Vec<_>>>();
    let fits =
        |bodies: &Vec<Body>| bodies.iter().map(|body| body.size().height + LEADING).sum::<f64>() <= height + DRIFT;
    if let Some(bodies) = [0.0, 1.0, 2.0].into_iter().filter_map(shrunk).find(fits) {
        entries.iter_mut().zip(bodies).for_each(|(entry, body)| entry.label.body = body);
    }
}

/// Sets one column, and gives back the labels that have no place in it.
fn set_column(arranger: &mut Arranger, board: &mut Board, mut entries: Vec<Entry>) -> Vec<Label> {
    let Some(first) = entries.first() else { return Vec::new() };
    let side = first.side;
    let view = first.label.view;
    let outward = side.direction().x;
    let plot = board.stage.plot(view);
    let plot_edge = crate::figure::beyond(plot, side, 0.0).x;
    let reach =
        |entry: &Entry| (outward * entry.end.x).max(if entry.is_at_edge { outward * plot_edge } else { f64::MIN });
    let edge = outward * entries.iter().map(reach).fold(f64::MIN, f64::max);
    let short = entries.extract_if(.., |entry| !entry.is_at_edge && (edge - entry.end.x).abs() > RAGGED);
    let mut rest: Vec<Label> = short.map(|entry| entry.label).collect();

    if entries.len() > 1 {
        board.widen_steps(true, NARROWEST_PLOT / plot.width());
    }
    if side == Side::Left && entries.len() > 1 {
        // Where the lines start half a step in, a wider step keeps the column from pushing the axis away.
        let widest = entries.iter().map(|entry| entry.label.body.size().width).fold(0.0, f64::max);
        board.widen_steps(true, (widest + LED_GAP + 4.0 * GAP) / (edge - plot.x0).max(1.0));
    }
    shrink_to_fit(board, &mut entries, plot.height());
    entries.sort_by(|a, b| a.end.y.total_cmp(&b.end.y));
    let mut rows: Vec<Row> = Vec::new();
    for entry in entries {
        let is_same_end = |row: &&mut Row| {
            (row.end.y - entry.end.y).abs() < 0.01 && row.entries.iter().all(|other| other.label.set != entry.label.set)
        };
        match rows.iter_mut().rev().find(is_same_end) {
            Some(row) => row.entries.push(entry),
            None => rows.push(Row { end: entry.end, entries: vec![entry] }),
        }
    }

    // A name comes before the note under it.
    for row in rows.iter_mut().filter(|row| row.is_stacked()) {
        row.entries.sort_by_key(|entry| !entry.label.preferences.is_one_of_many);
    }

    let slot =
        |row: &Row| Slot { wanted: row.end.y + row.bounds().center().y, length: row.bounds().height() + LEADING };
    let slots: Vec<Slot> = rows.iter().map(slot).collect();
    let middles = spread(&slots, plot.y0 - DRIFT, plot.y1 + LEADING);
    let levels: Vec<f64> = rows.iter().zip(middles).map(|(row, middle)| middle - row.bounds().center().y).collect();
    let is_led = rows.iter().zip(&levels).any(|(row, level)| (row.end.y - level).abs() > DRIFT);
    let flush = edge + outward * if is_led { LED_GAP } else { GAP };
    let in_column = |rect: Rect, level: f64| {
        Rect::from_center_size((flush + outward * rect.center().x, level + rect.center().y), rect.size())
    };
    let may_take = |(row, level): (&Row, &f64)| row.entries[0].label.may_take(board, in_column(row.bounds(), *level));
    let is_too_long = slots.iter().map(|slot| slot.length).sum::<f64>() > plot.height() + 4.0 * DRIFT;
    if is_too_long || !rows.iter().zip(&levels).all(may_take) {
        rest.extend(rows.into_iter().flat_map(|row| row.entries).map(|entry| entry.label));
        return rest;
    }

    for (row, level) in rows.into_iter().zip(levels) {
        let boxes = row.boxes();
        for (number, Entry { mut label, end, .. }) in row.entries.into_iter().enumerate() {
            label.take_own_color();
            let needs_leader = is_led || (flush - end.x).abs() > RAGGED + 2.0 * GAP;
            let mut placement = Placement::arranged(board, &label, in_column(boxes[number], level).center(), 0.0);
            placement.align = Some(if side == Side::Left { Align::Right } else { Align::Left });
            if needs_leader && number == 0 && label.preferences.may_have_leader && !label.is_moved() {
                let at = |distance: f64| Point::new(flush - outward * distance, level);
                placement.leader = vec![Point::new(end.x + outward, end.y), at(6.0), at(1.0)];
            }
            arranger.settle_in_set(board, label, placement);
        }
    }
    rest
}
