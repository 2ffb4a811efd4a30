//! The room that is made for labels before the free search, which can ask for none.

use std::collections::BTreeMap;

use callout_layout::Channel;
use kurbo::Size;

use super::{Label, crests};
use crate::{
    figure,
    shapes::{Board, Kind},
};

/// How far to the sides of its target a note is likely to reach.
pub const NOTE_REACH: f64 = 30.0;

/// Tells the board where single notes would like to stand, so that labels which are set earlier leave that free.
pub fn announce(board: &mut Board, labels: &[Label]) {
    /// The width of the way to a note, and its length besides the note's own height.
    const WAY: f64 = 14.0;
    for label in labels.iter().filter(|label| !label.preferences.is_one_of_many) {
        let side = match label.subject.kind {
            Kind::Bar(side) => Some(side),
            _ => crests::outer_side(board.stage, &label.subject),
        };
        let Some(side) = side.filter(|side| side.is_horizontal()) else { continue };
        let target = label.subject.figure.bounds();
        board.expect_note(target, figure::box_past(target, side, Size::new(WAY, WAY + label.body.size().height), 0.0));
    }
}

/// Asks for the room that these labels will need.
pub fn make(board: &mut Board, labels: &[Label]) {
    if board.may_ask {
        size_strips(board, labels);
        widen_rows(board, labels);
        lengthen_past_crests(board, labels);
    }
}

/// A note on a peak or a trough at the plot's edge needs a longer axis.
fn lengthen_past_crests(board: &mut Board, labels: &[Label]) {
    for label in labels.iter().filter(|label| label.preferences.is_one_of_few) {
        let steering = &label.preferences.steering;
        let Some(side) = crests::outer_side(board.stage, &label.subject).filter(|_| steering.is_free()) else {
            continue;
        };
        let Some(of) = label.subject.item else { continue };
        let target = label.subject.figure.bounds();
        let rect = figure::box_past(target, side, Size::new(0.0, label.body.size().height), 7.0);
        board.lengthen_axis(of.mark, side, target.center(), rect);
    }
}

/// Labels in the midst of rows of dots need a line's height between the rows.
fn widen_rows(board: &mut Board, labels: &[Label]) {
    let factor = |label: &Label| {
        let mark = board.stage.mark(label.subject.item.filter(|_| label.subject.kind == Kind::Plain)?);
        let rows = mark.dimension()?.scale().filter(|scale| scale.kind().is_discrete() && mark.runs_along_x())?;
        let dots = label.subject.figure.bounds().height().max(14.0);
        Some((dots + label.body.size().height.min(14.0) + 12.0) / rows.step())
    };
    let most = labels.iter().filter_map(factor).fold(1.0, f64::max);
    board.widen_steps(false, most);
}

/// Asks for steps in which the level names of categories stand apart.
pub fn part_categories(board: &mut Board) {
    const AIR: f64 = 8.0;
    /// Names in a taller box are turned.
    const TALLEST: f64 = 16.0;
    let axes =
        board.stage.chart.axes.iter().filter(|axis| axis.side.is_horizontal() && axis.scale.kind().is_discrete());
    let factor = |pair: &[callout_layout::Tick]| {
        let (left, right) = pair[0].label_box.zip(pair[1].label_box)?;
        let needed = (left.width() + right.width()) / 2.0 + AIR;
        (left.height().max(right.height()) < TALLEST).then(|| needed / (pair[1].position - pair[0].position).abs())
    };
    let most = axes.flat_map(|axis| axis.ticks.windows(2)).filter_map(factor).fold(1.0, f64::max);
    board.widen_steps(true, most);
}

/// Asks for a height for each strip of dots that has none of its own, so that its labels find room.
fn size_strips(board: &mut Board, labels: &[Label]) {
    /// How many times their own area labels need.
    const LOOSENESS: f64 = 4.0;
    const TALLEST: f64 = 400.0;
    let mut areas: BTreeMap<usize, f64> = BTreeMap::new();
    for label in labels.iter().filter(|label| label.preferences.is_one_of_many) {
        *areas.entry(label.view).or_default() += label.body.size().area();
    }
    for (view, area) in areas {
        let plot = board.stage.plot(view);
        let chart = board.stage.chart;
        let has = |channel| chart.marks.iter().any(|mark| mark.view == view && mark.channel(channel).is_some());
        let [across, down] = chart.views[view].is_unsized;
        let [across, down] = [across && !has(Channel::X), down && !has(Channel::Y)];
        let needed = |length: f64| (LOOSENESS * area / length.max(1.0) + 24.0).ceil().min(TALLEST);
        let size = match (across, down) {
            (false, true) => Size::new(0.0, needed(plot.width())),
            (true, false) => Size::new(needed(plot.height()) + 60.0, 0.0),
            _ => continue,
        };
        board.room.sizes.entry(view).or_insert(size);
    }
}
