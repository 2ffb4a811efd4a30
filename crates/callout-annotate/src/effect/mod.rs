//! The effects, one a file, and what they share.

pub mod block;
pub mod connector;
pub mod enclosure;
pub mod glyph;
pub mod highlight;
pub mod indicator;
pub mod inset;
pub mod leader;
mod marker;
mod outline;
mod route;
pub mod subject;
pub mod text;
pub mod words;

use callout_base::Color;
use callout_scene::{Node, Shape, Stroke, Style};
use kurbo::{BezPath, Insets, Vec2};

use crate::{
    EffectKind,
    board::Board,
    grammar::{self, Offset, Padding},
    instance::Instance,
    look::Look,
    plan::Plan,
    stage::Scope,
};

/// The annotation that an effect belongs to.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub plan: &'a Plan<'a>,
    pub scope: &'a Scope,
}

impl Context<'_> {
    pub fn look(&self, board: &Board, kind: EffectKind, own: Option<&grammar::Style>, instance: &Instance) -> Look {
        board.theme.look(kind, own, &self.plan.style, instance.color())
    }
}

pub fn offset(dx: Option<Offset>, dy: Option<Offset>) -> Vec2 {
    Vec2::new(dx.map_or(0.0, |dx| dx.0), dy.map_or(0.0, |dy| dy.0))
}

fn insets(padding: Option<&Padding>, default: f64) -> Insets {
    match padding {
        None => Insets::uniform(default),
        Some(Padding::Even(all)) => Insets::uniform(all.0),
        Some(Padding::Sides(sides)) => {
            let side = |given: Option<Offset>| given.map_or(default, |given| given.0);
            Insets::new(side(sides.left), side(sides.top), side(sides.right), side(sides.bottom))
        }
    }
}

pub fn stroked(path: BezPath, stroke: Stroke, opacity: f32) -> Node {
    Shape { path, style: Style { opacity, ..Style::stroked(stroke) } }.into()
}

pub fn filled(path: BezPath, color: Color, opacity: f32) -> Node {
    Shape { path, style: Style { opacity, ..Style::filled(color) } }.into()
}

/// A circle, with the same bits on every machine.
pub fn circle(center: kurbo::Point, radius: f64) -> BezPath {
    kurbo::Affine::translate(center.to_vec2()) * callout_scene::SymbolShape::Circle.path(4.0 * radius * radius)
}
