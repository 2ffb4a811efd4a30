//! The straight ways out of a box, along which its note may stand.

use callout_layout::Side;
use kurbo::{Insets, Point, Rect, Vec2};

use super::cost;
use crate::{
    arrange::{Label, tip::past_ink},
    figure::{self, Figure},
    shapes::{Board, Kind, SIDES},
};

#[derive(Clone, Copy)]
pub struct Way {
    pub side: Side,
    pub start: Point,
    pub cost: f64,
}

pub fn of(board: &Board, label: &Label) -> Vec<Way> {
    let own = label.subject.figure.bounds();
    let plot = board.stage.plot(label.view);
    let from = |rect: Rect, side: Side, cost: f64| Way { side, start: figure::beyond(rect, side, 0.0), cost };
    let past = |side: Side| {
        let edge = figure::beyond(own, side, 0.0);
        let start = past_ink(board, edge, side, plot);
        Way { side, start, cost: if start == edge { 0.0 } else { cost::PAST_LABEL } }
    };
    if label.subject.kind == Kind::Cluster {
        let members = &label.subject.members;
        let onward = members.first().zip(members.last()).map_or(Vec2::ZERO, |(a, b)| b.center() - a.center());
        let past_end = |side: Side| {
            let way = past(side);
            let is_at_start = way.cost > 0.0 && side.direction().dot(onward) < -1.0;
            Way { cost: way.cost + if is_at_start { cost::PAST_FIRST_VALUE } else { 0.0 }, ..way }
        };
        return [Side::Right, Side::Top, Side::Left, Side::Bottom].map(past_end).to_vec();
    }
    if let Kind::Bar(end) = label.subject.kind {
        let tip = figure::beyond(own, end, 0.0);
        let near_tip = own.intersect(Rect::from_center_size(tip, (1.0, 1.0)) + along(end, 28.0));
        let beside = SIDES.into_iter().filter(|side| side.is_horizontal() != end.is_horizontal());
        // A bar that floats has two ends.
        let floats = label.subject.item.is_some_and(|of| board.stage.mark(of).range().is_some());
        let ends = [end].into_iter().chain(floats.then_some(end.opposite()));
        return ends.map(past).chain(beside.map(|side| from(near_tip, side, cost::BESIDE_BAR))).collect();
    }
    let mut ways = Vec::new();
    for (side, cost) in [(Side::Top, 0.0), (Side::Right, 2.0), (Side::Bottom, 8.0), (Side::Left, 8.0)] {
        let middle = from(own, side, cost);
        ways.push(middle);
        if !matches!(label.subject.figure, Figure::Rect(_)) {
            continue;
        }
        // Off the middle, a line misses the labels of the neighbors.
        let edge = if side.is_horizontal() { own.width() } else { own.height() };
        let aside = side.direction().turn_90() * (edge / 2.0 - 1.5).min(0.36 * edge.max(30.0));
        let others = [aside, -aside].map(|shift| Way { start: middle.start + shift, cost: cost + 10.0, side });
        ways.extend(others.into_iter().filter(|_| edge > 18.0));
    }
    ways
}

/// Insets that reach `depth` along the axis of `side`, and without end across it.
fn along(side: Side, depth: f64) -> Insets {
    if side.is_horizontal() { Insets::uniform_xy(1e6, depth) } else { Insets::uniform_xy(depth, 1e6) }
}
