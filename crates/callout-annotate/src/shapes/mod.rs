//! Draws the effects that are not text, one a file, on a board that knows where there is still room.

mod block;
mod board;
mod bracket;
pub mod connector;
mod enclosure;
mod glyph;
mod highlight;
pub mod indicator;
mod inset;
mod instance;
mod land;
pub mod leader;
mod lines;
pub mod look;
mod marker;
mod obstacles;
mod outline;
mod placed;
mod room;
mod route;
mod subject;

use callout_base::{Color, Result};
use callout_scene::{Node, Shape, Stroke, Style};
use kurbo::{BezPath, Insets, Vec2};

pub use block::{Block, Ground, Setting};
pub use board::Board;
pub use glyph::Badge;
pub use highlight::Emphasis;
pub use inset::Lens;
pub use instance::{Drawn, Instance, Wording};
pub use land::{Land, spans};
pub use look::{Look, Theme};
pub use room::{LARGEST_SHARE, SIDES, overhang};
pub use subject::{Kind, Subject};

use crate::{
    grammar::{self, Effect, Note, Offset, Padding},
    report::EffectKind,
    select::Scope,
};

/// When a shape is drawn, by what it has to keep clear of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    /// It lies on its targets, whatever else is there.
    OnTargets,
    /// It looks for free space, and so comes after the texts that the author has fixed.
    InFreeSpace,
    /// It stands clear of its marks and of their labels, and so comes after those.
    StandingOff,
}

/// The turn of an effect that is drawn for each instance on its own. Texts, highlights and connectors have none: they
/// depend on other instances.
pub fn turn_of(effect: Effect) -> Option<Turn> {
    match effect {
        Effect::Enclosure(spec) if bracket::stands_off(spec) => Some(Turn::StandingOff),
        Effect::Indicator(spec) if indicator::stands_off(spec) => Some(Turn::StandingOff),
        Effect::Indicator(_) | Effect::Enclosure(_) | Effect::Glyph(_) => Some(Turn::OnTargets),
        Effect::Inset(_) => Some(Turn::InFreeSpace),
        Effect::Text(_) | Effect::Highlight | Effect::Connector(_) => None,
    }
}

/// Draws those of an instance's shapes whose turn it is.
pub fn draw(board: &mut Board, context: Context, instance: &mut Instance, turn: Turn) -> Result<()> {
    for (slot, effect) in context.note.spec.effects().filter(|(_, effect)| turn_of(*effect) == Some(turn)) {
        match effect {
            Effect::Indicator(spec) => indicator::draw(board, context, instance, slot, spec),
            Effect::Enclosure(spec) => enclosure::draw(board, context, instance, slot, spec)?,
            Effect::Glyph(spec) => glyph::draw(board, context, instance, slot, spec)?,
            Effect::Inset(spec) => inset::draw(board, context, instance, slot, spec)?,
            Effect::Text(_) | Effect::Highlight | Effect::Connector(_) => {}
        }
    }
    Ok(())
}

/// The annotation that an effect belongs to.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub note: &'a Note<'a>,
    pub scope: &'a Scope,
}

impl Context<'_> {
    pub fn look(&self, board: &Board, kind: EffectKind, own: Option<&grammar::Style>, instance: &Instance) -> Look {
        board.theme.look(kind, own, &self.note.style, instance.color)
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
