//! The nodes of a label that has its place.

use callout_scene::{Align, Halo, Node, Stroke, Style, Text};
use kurbo::{Point, Rect};

use super::{Body, Label, Placement, notes::DOT_RADIUS};
use crate::shapes::{
    Block, Board, Ground, Kind, Setting, circle, leader,
    look::{ink_on_mark, over},
};

/// What a label adds to the scene.
#[derive(Default)]
pub struct Inked {
    pub body: Vec<Node>,
    pub leader: Vec<Node>,
}

pub fn ink(board: &Board, label: &Label, placement: &Placement) -> Inked {
    let Some(rect) = placement.rect else { return Inked::default() };
    let holder = label.subject.holder_color(board).filter(|_| placement.inside);
    let ground = holder.map_or_else(|| board.ground_on_map(label.view, rect, placement.ground), Ground::Mark);
    let mut body = match &label.body {
        Body::Words(block) => {
            let align = placement.align.unwrap_or_else(|| alignment(label, block, rect, placement.inside));
            block.nodes(board, Setting { rect, angle: placement.angle, align, ground })
        }
        Body::Badge(badge) => badge.nodes(board, rect.center()),
        Body::Mark(text, _) => vec![moved_text(board, text, rect, placement.angle, ground)],
    };
    if let Some(color) = label.dot {
        let center = label.subject.figure.center();
        let style = Style { stroke: Some(Stroke::new(board.paper_at(center), 1.0)), ..Style::filled(color) };
        body.insert(0, callout_scene::Shape { path: circle(center, DOT_RADIUS + 0.5), style }.into());
    }
    let look = label.leader.clone();
    let mut leader = Vec::from_iter(leader::casing(board, label.view, &placement.leader, &look.stroke));
    leader.extend(leader::draw(board, &placement.leader, &label.subject.figure, look.stroke, look.opacity));
    Inked { body, leader }
}

/// Lines are flush on the side that faces their target.
fn alignment(label: &Label, block: &Block, rect: Rect, inside: bool) -> Align {
    let target = label.subject.figure.bounds();
    match label.subject.kind {
        Kind::Free => Align::Left,
        Kind::Slope => Align::Center,
        _ if inside => Align::Center,
        _ if rect.x1 <= target.x0 + 1.0 && block.line_count() < 4 => Align::Right,
        _ if block.line_count() < 3 && (rect.center().x - target.center().x).abs() < 6.0 => Align::Center,
        _ => Align::Left,
    }
}

/// An item of a text mark in its new place, in pixels of the whole image.
fn moved_text(board: &Board, text: &Text, rect: Rect, angle: f64, ground: Ground) -> Node {
    let mut text = Text { angle: angle.to_degrees(), position: Point::ZERO, ..text.clone() };
    text.position = rect.center() - (text.transform() * text.local_box(board.stage.fonts).center()).to_vec2();
    let paper = board.paper_at(rect.center());
    match ground {
        Ground::Mark(mark) => text.style.fill = Some(ink_on_mark(over(mark, paper)).into()),
        Ground::Clear => {}
        Ground::Ruled => text.halo = Some(Halo { color: paper, radius: 2.5 }),
        Ground::Busy | Ground::Crowded => text.halo = Some(Halo { color: paper, radius: 1.5 }),
    }
    text.into()
}
