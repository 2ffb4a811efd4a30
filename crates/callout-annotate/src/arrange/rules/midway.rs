//! The label of a level rule whose ends are taken, where the margin holds the names of lines and it would pass for one.

use callout_scene::Align;
use kurbo::{Point, Rect, Vec2};

use super::{GAP, INDENT, MARGIN_WIDTH, is_unmistakable, stops, top_beside, touches_other_line};
use crate::{
    arrange::{Arranger, Body, Label, Placement},
    shapes::Board,
};

/// With this much space around it, a label is plainly nearer its rule than any line.
const AMPLE_AIR: Vec2 = Vec2::new(10.0, 8.0);
/// How far from its rule a label with a leader may stand.
const LONGEST_LEADER: f64 = 70.0;

/// Sets a label at a clear stretch of its rule, or gives it back.
pub fn settle(arranger: &mut Arranger, board: &mut Board, mut label: Label) -> Option<Label> {
    let bodies = [label.body.clone(), label.narrowed(board, MARGIN_WIDTH)];
    let with_air = |air: Vec2| bodies.iter().find_map(|body| Some((body, place(board, &label, body, air)?)));
    let beside = with_air(AMPLE_AIR).or_else(|| with_air(AMPLE_AIR / 2.0));
    let on_rule = || Some((&label.body, place_on_rule(board, &label)?));
    let Some((body, rect)) = beside.or_else(on_rule) else { return Some(label) };
    label.body = body.clone();
    let placement = Placement::arranged(board, &label, rect.center(), 0.0);
    arranger.settle_in_set(board, label, Placement { align: Some(Align::Center), ..placement });
    None
}

/// The first place from the left, which is furthest from the names.
fn place(board: &Board, label: &Label, body: &Body, air: Vec2) -> Option<Rect> {
    let rule = label.subject.figure.bounds();
    let size = body.size();
    let is_clear = |rect: Rect, is_above: bool| {
        let airy = rect.inflate(air.x, air.y);
        board.is_clear_of_ink(airy, 0.0)
            && !label.is_in_way_of_note(board, airy)
            && is_unmistakable(board, label, rect, is_above)
    };
    [true, false].into_iter().find_map(|is_above| {
        let top = top_beside(rule, size.height, is_above);
        let lefts = stops(rule.x0 + INDENT, rule.x1 - INDENT - size.width);
        lefts.map(|left| Rect::from_origin_size(Point::new(left, top), size)).find(|rect| is_clear(*rect, is_above))
    })
}

/// The first place where it can interrupt its rule, between lines that leave no room beside that.
fn place_on_rule(board: &Board, label: &Label) -> Option<Rect> {
    let rule = label.subject.figure.bounds();
    let size = label.body.size();
    let at = |left: f64| Rect::from_origin_size(Point::new(left, rule.y0 - size.height / 2.0), size);
    let is_clear = |rect: &Rect| {
        board.is_clear_of_ink(rect.inflate(GAP, 1.0), 0.0)
            && !touches_other_line(board, label, *rect)
            && board.stage.plot(label.view).contains_rect(*rect)
            && label.may_take(board, *rect)
    };
    // Some of the rule shows at both ends of the words.
    stops(rule.x0 + 3.0 * INDENT, rule.x1 - 3.0 * INDENT - size.width).map(at).find(is_clear)
}

/// Holds the free search to a led place in the plot, if that has room near the rule, and says whether it has.
pub fn keep_in_plot(board: &Board, label: &mut Label) -> bool {
    let rule = label.subject.figure.bounds();
    let plot = board.stage.plot(label.view);
    let airy = label.body.size().to_rect().inflate(2.0 * GAP, 2.0 * GAP).size();
    let near = rule.inflate(0.0, LONGEST_LEADER + airy.height).intersect(plot);
    let has_room = board.nearest_clear(airy, rule.center(), near).is_some();
    if has_room {
        label.preferences.steering.confine(plot);
        label.preferences.needs_leader = true;
    }
    has_room
}
