//! The text of a trend in each cell of a facet: in the same corner of all, if one is free.

use std::collections::BTreeMap;

use callout_scene::Align;
use kurbo::{Point, Rect, Vec2};

use super::{Arranger, Label, Placement, grouped, split};
use crate::shapes::Board;

/// The space between a corner and its text.
const INSET: f64 = 7.0;
/// The ways from a plot's middle to its corners, the best first.
const CORNERS: [Vec2; 4] = [Vec2::new(-1.0, -1.0), Vec2::new(1.0, 1.0), Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)];

/// Sets the texts of trends that are alone in their cells, and gives back the other labels.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let mut trends_in: BTreeMap<usize, usize> = BTreeMap::new();
    for trend in labels.iter().filter(|label| label.subject.is_trend) {
        *trends_in.entry(trend.view).or_default() += 1;
    }
    let is_alone =
        |label: &Label| label.subject.is_trend && label.preferences.along.is_none() && trends_in[&label.view] == 1;
    let (trends, mut rest) = split(labels, is_alone);
    for set in grouped(trends, |label| label.set) {
        let is_free = |corner: &Vec2| set.iter().all(|label| has_room(board, label, box_at(board, label, *corner)));
        let Some(corner) = CORNERS.into_iter().filter(|_| set.len() > 1).find(is_free) else {
            rest.extend(set);
            continue;
        };
        for label in set {
            let placement = Placement::arranged(board, &label, box_at(board, &label, corner).center(), 0.0);
            let align = if corner.x < 0.0 { Align::Left } else { Align::Right };
            // The author's offsets may take it out of its corner.
            let is_key = !label.is_moved();
            arranger.settle(board, label, Placement { align: Some(align), is_key, ..placement });
        }
    }
    rest
}

fn box_at(board: &Board, label: &Label, corner: Vec2) -> Rect {
    let plot = board.stage.plot(label.view);
    let play = (plot.size() - label.body.size()).to_vec2() / 2.0 - Vec2::new(INSET, INSET);
    let center = Point::new(plot.center().x + corner.x * play.x, plot.center().y + corner.y * play.y);
    Rect::from_center_size(center, label.body.size())
}

fn has_room(board: &Board, label: &Label, rect: Rect) -> bool {
    // Further from a mark than this, it is not taken for that mark's label.
    let airy = rect.inflate(12.0, 10.0);
    let is_clear = board.is_clear_of_ink(airy, 0.0) && !board.is_on_line(rect, 0.0);
    board.stage.plot(label.view).contains_rect(rect) && is_clear && label.may_take(board, rect)
}
