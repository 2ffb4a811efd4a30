//! The labels of points on the pieces of a stacked area: inside the piece, next to the point.

use callout_layout::{MarkKind, Side};
use callout_scene::{Align, Node};
use kurbo::{Rect, Vec2};

use super::{Arranger, Body, Label, Placement};
use crate::{
    figure::{self, Figure},
    shapes::{Board, Kind, look::ink_on_mark},
};

/// The space between a point and its label, and the length of a connector between them.
const GAP: f64 = 7.0;
const CONNECTED_GAP: f64 = 24.0;
/// The space between a label and the edge of its piece.
const PADDING: f64 = 3.0;
/// A label this near the right edge belongs in the column there.
const NEAR_EDGE: f64 = 10.0;
/// Past this many labels, they must negotiate for room in the free search.
const MOST: usize = 60;

/// Sets the labels that fit their pieces, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    if labels.len() > MOST {
        return labels;
    }
    let mut rest = Vec::new();
    for mut label in labels {
        let Some((body, rect)) = piece_of(board, &label).and_then(|piece| place(board, &label, &piece)) else {
            rest.push(label);
            continue;
        };
        label.body = body;
        label.subject.kind = Kind::Area;
        // In the piece's own color its dot would not show, and a set at the plot's edge needs none.
        let ground = label.subject.holder_color(board).filter(|_| !label.preferences.is_one_of_many);
        label.dot = label.dot.and(ground).map(ink_on_mark);
        let align = if rect.x1 < label.subject.figure.center().x { Align::Right } else { Align::Left };
        let mut placement = Placement::inside(board, &label, rect.center(), 0.0);
        let point = label.subject.figure.center();
        let nearest = Figure::Rect(rect).nearest_edge(point);
        if !label.preferences.is_connected && label.subject.figure.distance(nearest) > 1.5 * GAP {
            placement.leader = vec![label.subject.figure.nearest_edge(nearest), nearest];
        }
        arranger.settle(board, label, Placement { align: Some(align), ..placement });
    }
    rest
}

/// Whether a label's point lies in the midst of a piece of a stacked area.
pub fn is_in_piece(board: &Board, label: &Label) -> bool {
    let subject = &label.subject;
    let is_point = matches!(subject.kind, Kind::Vertex | Kind::Plain) && !subject.is_series;
    subject.item.filter(|_| is_point).is_some_and(|of| {
        let mark = board.stage.mark(of);
        let middle = board.stage.item(of).bounds.center();
        mark.kind == MarkKind::Area && mark.has_piles() && subject.figure.center().distance_squared(middle) < 1.0
    })
}

/// The outline of that piece.
fn piece_of(board: &Board, label: &Label) -> Option<Figure> {
    let Label { subject, preferences, .. } = label;
    let stage = board.stage;
    let of = subject.item.filter(|_| is_in_piece(board, label))?;
    let item = stage.item(of);
    let point = subject.figure.center();
    let suits_column = !preferences.is_connected && point.x > stage.plot(label.view).x1 - NEAR_EDGE;
    let is_left_to_us = label.may_be_inside() && label.is_unsteered_level_text();
    let leaf = stage.leaf(of.mark, &item).filter(|_| !suits_column && is_left_to_us)?;
    let Node::Shape(shape) = leaf.node else { return None };
    Some(Figure::Outline(figure::flatten(&(leaf.transform * &shape.path))))
}

fn place(board: &Board, label: &Label, piece: &Figure) -> Option<(Body, Rect)> {
    let gap = if label.preferences.is_connected { CONNECTED_GAP } else { GAP };
    let own = label.subject.figure.bounds();
    let fits = |rect: &Rect| {
        let padded = rect.inflate(PADDING, PADDING);
        let [a, b, c, d] = figure::corners(padded);
        figure::samples(&[a, b, c, d], 8.0).all(|point| piece.contains(point))
            && board.is_clear_of_text(padded, 0.0)
            && !board.is_on_line(padded, 0.0)
            && label.preferences.steering.allows(board, label, *rect)
    };
    let bodies = [1.0, 0.7, 0.5].map(|share| label.narrowed(board, share * label.body.size().width));
    let near = |body: &Body| {
        let at = |side: Side| figure::box_past(own, side, body.size(), gap);
        let slides = [0.0, 0.5, -0.5].map(|share| Vec2::new(0.0, share * body.size().height));
        let beside = slides.into_iter().flat_map(|slide| [at(Side::Right) + slide, at(Side::Left) + slide]);
        beside.chain([at(Side::Top), at(Side::Bottom)]).find(fits)
    };
    // Where the piece is too thin by the point, it may be thicker further up or down.
    let further = |body: &Body| {
        let at = |side: Side| figure::box_past(own, side, body.size(), gap);
        let distances = (1..=6).map(|step| body.size().height / 2.0 + 8.0 * f64::from(step));
        let slides = distances.flat_map(|distance| [distance, -distance]).map(|dy| Vec2::new(0.0, dy));
        let mut places = slides.flat_map(|slide| [at(Side::Right) + slide, at(Side::Left) + slide]);
        places.find(fits).filter(|_| label.preferences.may_have_leader)
    };
    let first = |find: &dyn Fn(&Body) -> Option<Rect>| bodies.iter().find_map(|body| Some((body.clone(), find(body)?)));
    first(&near).or_else(|| first(&further))
}
