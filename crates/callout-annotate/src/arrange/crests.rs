//! The labels of the points of a line: centered above them, or below a trough, where nothing else is as near.

use callout_layout::{MarkKind, Side};
use kurbo::{Rect, Vec2};

use super::{
    Arranger, Label, Placement, measures::LEAST_TEXT_AIR, notes::DOT_RADIUS, placement::align_towards, tip::Tip,
};
use crate::{
    figure,
    select::Stage,
    shapes::{Board, Kind, Subject},
};

/// The space between a point and its label.
const GAP: f64 = 3.0;
/// The clear space that a label needs on its other sides, so that it reads as no other line's.
const AIR: f64 = 5.0;
/// The space between a side of the plot and a note that has slid in from it.
const INSET: f64 = 4.0;
/// A note of more than two lines reads better flush than centered.
const TALLEST: f64 = 32.0;
/// Past this many labels, they must negotiate for room in the free search.
const MOST: usize = 120;

/// Sets the labels that have room by their points, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, mut labels: Vec<Label>) -> Vec<Label> {
    if labels.len() > MOST {
        return labels;
    }
    labels.sort_by(|a, b| b.preferences.priority.total_cmp(&a.preferences.priority));
    let mut rest = Vec::new();
    for label in labels {
        let Some((tip, rect)) = place(board, &label) else {
            rest.push(label);
            continue;
        };
        if let Some(mark) = tip.mark {
            board.lengthen_axis(mark, tip.side, tip.point, rect);
        }
        let placement = Placement::arranged(board, &label, rect.center(), label.body.angle());
        let align = align_towards(rect, tip.point);
        arranger.settle_in_set(board, label, Placement { align: Some(align), ..placement });
    }
    rest
}

fn place(board: &Board, label: &Label) -> Option<(Tip, Rect)> {
    // The texts of a composite agree on one side in the free search.
    if label.body.size().height > TALLEST || label.preferences.composite.is_some() {
        return None;
    }
    let subject = &label.subject;
    let side = outer_side(board.stage, subject).filter(|_| label.preferences.inside != Some(true))?;
    let radius = if subject.kind == Kind::Vertex { DOT_RADIUS } else { 0.0 };
    let point = figure::beyond(subject.figure.bounds(), side, radius);
    let tip = Tip { side, point, mark: subject.item.map(|of| of.mark) };
    let centered = tip.box_past(label.body.turned_size(label.body.angle()), GAP);

    let plot = board.stage.plot(label.view);
    // By an axis, a note slides in along its point, where it still needs no leader. Elsewhere it has the margin.
    let is_by_axis = [Side::Left, Side::Right].into_iter().any(|side| board.pushes_axis(label.view, side, centered));
    let slides = is_by_axis && label.preferences.is_one_of_few && plot.inset(0.5).contains(point);
    let slide = Vec2::new(figure::shift_into(centered, plot.inset(-INSET)).x, 0.0);
    let rect = if slides { centered + slide } else { centered };

    let is_between_axes = rect.x0 >= plot.x0 && rect.x1 <= plot.x1 + 2.0;
    let may_lengthen = || tip.mark.and_then(|mark| board.reach_for(mark, side, point, rect)).is_some();
    let is_on_axis = board.pushes_axis(label.view, side, rect + side.direction()) && !may_lengthen();
    let airy = rect.union(rect + side.direction() * AIR).inflate(2.0, 0.0);
    let is_alone = board.is_clear_of_ink(airy.intersect(plot), 0.0) && !board.is_on_line(rect, 0.0);
    let is_note = !label.preferences.is_one_of_many;
    let is_crowded = is_note && (board.has_label_near(rect, LEAST_TEXT_AIR) || label.is_in_way_of_note(board, rect));
    (is_between_axes && !is_on_axis && is_alone && !is_crowded && label.may_take(board, rect)).then_some((tip, rect))
}

/// The side of a line's point that faces away from its neighbors: below a trough, and else above.
pub fn outer_side(stage: &Stage, subject: &Subject) -> Option<Side> {
    let own = subject.item.filter(|_| matches!(subject.kind, Kind::Vertex | Kind::Plain) && !subject.is_series)?;
    let vertex = if stage.is_path(own.mark) { own } else { stage.vertex_under(own)? };
    let mark = Some(stage.mark(vertex)).filter(|mark| mark.runs_across())?;
    if mark.kind == MarkKind::Area {
        let is_lower_edge = subject.figure.center().y > stage.item(vertex).bounds.center().y && mark.range().is_some();
        return Some(if is_lower_edge { Side::Bottom } else { mark.growth(stage.row(vertex))? });
    }
    let items = stage.all_items(vertex.mark);
    let here = stage.item(vertex);
    let beside = [vertex.item.wrapping_sub(1), vertex.item + 1].into_iter().filter(|index| *index < items.len());
    let neighbors = beside.map(|index| items.get(index)).filter(|it| it.leaf == here.leaf && it.anchor.is_finite());
    let are_higher: Vec<bool> = neighbors.map(|neighbor| neighbor.anchor.y < here.anchor.y - 1.0).collect();
    let is_trough = !are_higher.is_empty() && !are_higher.contains(&false);
    Some(if is_trough { Side::Bottom } else { Side::Top })
}
