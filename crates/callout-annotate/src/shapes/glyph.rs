//! Symbols, icons and numbered badges.

use std::sync::Arc;

use callout_base::Result;
use callout_place::Role;
use callout_scene::{Align, Image, ImageData, Node, Shape, Stroke, Style, SymbolShape, Text, rounded_rect};
use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape as _, Size, Vec2};

use super::{Board, Context, Drawn, Instance, Kind, Look, Subject, circle, filled, look::ink_on_mark, offset, stroked};
use crate::{
    figure::{self, Figure},
    grammar::{Anchor, Glyph, GlyphName, GlyphShape, Position},
    report::{EffectKind, Status},
    select::fixed_point,
};

/// A glyph's icon, read once for all instances.
fn icon(board: &mut Board, spec: &Glyph) -> Result<Option<Arc<ImageData>>> {
    let Some(source) = spec.svg.as_ref().or(spec.url.as_ref()) else { return Ok(None) };
    if !board.icons.contains_key(&source.path) {
        let icon = match spec.svg.is_some() {
            true => ImageData::from_bytes(source.as_bytes().to_vec(), board.stage.job),
            false => ImageData::load(source, board.stage.job),
        };
        board.icons.insert(source.path.clone(), Arc::new(icon.map_err(|error| error.at(&source.path))?));
    }
    Ok(board.icons.get(&source.path).cloned())
}

/// A number or a letter in a disc.
#[derive(Clone)]
pub struct Badge {
    pub slot: usize,
    /// The author's `dx` and `dy`.
    pub shift: Vec2,
    words: String,
    look: Look,
    pub size: Size,
}

impl Badge {
    fn font(look: &Look, height: f64) -> callout_scene::Font {
        callout_scene::Font { size: (height * 0.68).round(), ..look.font(0.0, 700) }
    }

    pub fn nodes(&self, board: &Board, center: Point) -> Vec<Node> {
        let color =
            self.look.style.fill.map(|ink| self.look.resolve(ink)).or(self.look.color()).unwrap_or(board.theme.ink);
        let disc = rounded_rect(Rect::from_center_size(center, self.size), [self.size.height / 2.0; 4]);
        let mut text =
            Text::new(vec![self.words.clone()], Self::font(&self.look, self.size.height), ink_on_mark(color));
        (text.position, text.align) = (center + Vec2::new(0.0, 0.355 * text.font.size), Align::Center);
        vec![filled(disc, color, self.look.opacity()), text.into()]
    }
}

/// Draws a glyph. A badge without a position is left with its instance, to be placed like a text.
pub fn draw(board: &mut Board, context: Context, instance: &mut Instance, slot: usize, spec: &Glyph) -> Result<()> {
    let icon = icon(board, spec)?;
    let icon = icon.as_ref();
    let mut look = context.look(board, EffectKind::Glyph, spec.style.as_ref(), instance);
    // Dots on many series, all in the accent color, would read as one more series.
    if instance.is_label && instance.has_own_color && spec.shape.is_some() {
        look.style.color.get_or_insert(crate::grammar::Ink::Mark);
    }
    let shift = offset(spec.dx, spec.dy);
    let badge = spec.text.as_ref().map(|words| {
        let height = spec.size.map_or(14.0, |size| size.0.max(4.0));
        let width = board.stage.fonts.width(words, &Badge::font(&look, height)) + 0.4 * height;
        Badge { slot, shift, words: words.clone(), look: look.clone(), size: Size::new(width.max(height), height) }
    });
    let is_auto = matches!(spec.position, None | Some(Position::Anchor(Anchor::Auto)));
    if let Some(badge) = badge.clone().filter(|_| is_auto) {
        instance.badges.push(badge);
        return Ok(());
    }

    let fixed = match &spec.position {
        Some(Position::Fixed(point)) => Some(fixed_point(board.stage, context.scope, instance.group.view, point)?),
        _ => instance.group.spots.is_empty().then(|| Err("it has neither a target nor a position".into())),
    };
    let places: Vec<_> = match fixed {
        Some(Ok(point)) => vec![(Subject::new(Figure::Point(point), Kind::Plain), point)],
        Some(Err(reason)) => {
            instance.flag(Status::NoTarget, format!("the glyph has no place: {reason}"));
            Vec::new()
        }
        None => instance.group.spots.iter().map(|spot| (Subject::of_spot(board.stage, spot), spot.anchor)).collect(),
    };
    board.stage.job.limit(callout_base::Limit::AnnotationInstances, places.len())?;
    let is_round = badge.is_none() && icon.is_none();
    let is_ring = is_round && matches!(spec.shape, None | Some(GlyphShape::Name(GlyphName::Ring)));
    for (subject, anchor) in places {
        let own = if let Figure::Disc(disc) = subject.figure { 2.0 * disc.radius } else { 0.0 };
        let width = spec.size.map_or(
            if is_ring {
                (own + 7.0).max(13.0)
            } else if icon.is_some() {
                18.0
            } else {
                12.0
            },
            |size| size.0,
        );
        let size = match (&badge, icon) {
            (Some(badge), _) => badge.size,
            (_, Some(icon)) => icon.size() * (width / icon.size().max_side().max(1e-9)),
            _ => Size::new(width, width),
        };
        let center = match (&spec.position, subject.kind) {
            (Some(Position::Anchor(at)), _) if !is_auto => subject.anchored(*at, size, 3.0),
            (_, Kind::Bar(_) | Kind::Piece(_)) if is_auto && !is_ring => subject.anchored(Anchor::End, size, 3.0),
            _ => anchor,
        };
        let rect = Rect::from_center_size(center + shift, size);
        let nodes = match (&badge, icon) {
            (Some(badge), _) => badge.nodes(board, rect.center()),
            (_, Some(icon)) => vec![Image { data: icon.clone(), rect, opacity: look.opacity(), smooth: true }.into()],
            // No one color shows on all the cells of a heatmap.
            _ if is_ring && board.stage.is_tiled(instance.group.view) => {
                let casing = Stroke::new(board.theme.paper, 3.5);
                vec![stroked(circle(rect.center(), rect.width() / 2.0), casing, 0.85), symbol(board, &look, None, rect)]
            }
            _ => vec![symbol(board, &look, spec.shape.as_ref().filter(|_| !is_ring), rect)],
        };
        let disc = Circle::new(rect.center(), width / 2.0 + 0.75);
        board.occupy(if is_round { disc.into() } else { callout_place::Shape::from(rect) }, Role::Mark);
        let figure = if is_round { Figure::Disc(disc) } else { Figure::Rect(rect) };
        instance.drawn.push(Drawn::new(EffectKind::Glyph, Some(slot), figure, nodes));
    }
    Ok(())
}

/// A filled symbol, or without a shape a ring.
fn symbol(board: &Board, look: &Look, shape: Option<&GlyphShape>, rect: Rect) -> Node {
    let Some(shape) = shape else {
        return stroked(
            circle(rect.center(), rect.width() / 2.0),
            look.stroke(board.theme.ink, 1.25, &[]),
            look.opacity(),
        );
    };
    let outline: BezPath = match shape {
        GlyphShape::Path(path) => path.0.clone(),
        GlyphShape::Name(GlyphName::Star) => {
            let points = figure::ring(Point::ZERO, 1.0, 10).enumerate();
            figure::polygon(
                &points
                    .map(|(i, point)| Point::ZERO.lerp(point, if i % 2 == 0 { 1.0 } else { 0.45 }))
                    .collect::<Vec<_>>(),
            )
        }
        GlyphShape::Name(name) => match name {
            GlyphName::Square => SymbolShape::Square,
            GlyphName::Diamond => SymbolShape::Diamond,
            GlyphName::Cross => SymbolShape::Cross,
            GlyphName::TriangleUp => SymbolShape::TriangleUp,
            GlyphName::TriangleDown => SymbolShape::TriangleDown,
            GlyphName::TriangleLeft => SymbolShape::TriangleLeft,
            GlyphName::TriangleRight => SymbolShape::TriangleRight,
            GlyphName::Ring | GlyphName::Circle | GlyphName::Star => SymbolShape::Circle,
        }
        .path(100.0),
    };
    let own = outline.bounding_box();
    let fitted = Affine::translate(rect.center().to_vec2())
        * Affine::scale(rect.width() / own.size().max_side().max(1e-9))
        * Affine::translate(-own.center().to_vec2());
    let color = look.style.fill.map(|ink| look.resolve(ink)).or(look.color()).unwrap_or(board.theme.accent());
    let stroke = match look.style.stroke {
        Some(_) => look.stroke(color, 1.0, &[]),
        None => Stroke::new(board.paper_at(rect.center()), 0.75),
    };
    let fill_opacity = look.style.fill_opacity.map_or(1.0, |opacity| opacity.0 as f32);
    Shape {
        path: fitted * outline,
        style: Style { stroke: Some(stroke), fill_opacity, opacity: look.opacity(), ..Style::filled(color) },
    }
    .into()
}
