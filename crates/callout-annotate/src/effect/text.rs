//! Text: at a fixed point, at an anchor, or wherever there is room.

use callout_base::Result;
use callout_place::Leader;
use callout_scene::{Align, Stroke, Style};
use kurbo::{Point, Rect, Size, Vec2};

use super::{
    Context,
    block::{Block, Ground, Setting},
    circle, leader, offset,
    subject::{Kind, Subject},
    words::words,
};
use crate::{
    EffectKind, Status,
    board::Board,
    figure::{self, Figure},
    grammar::{self, Anchor, FixedPoint, Position, Text, Wrap},
    instance::{Drawn, Instance},
    label::{Content, Label, Landing},
    target::{self, Lookup},
};

/// The default font size of an annotation that has one instance in a plot.
pub const NOTE_FONT_SIZE: f64 = 12.0;
/// The default font size of an annotation that labels many marks.
pub const LABEL_FONT_SIZE: f64 = 11.0;
/// The radius of the dot that shows which vertex of a line a note is about.
pub const DOT_RADIUS: f64 = 3.0;
/// The least length of a connector to a text that is placed automatically.
const CONNECTOR_ROOM: f64 = 26.0;

/// How much say the author took in a text's place. Those with more are placed first.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Fixed,
    Anchored,
    Auto,
}

fn anchor(context: Context, text: &Text) -> Anchor {
    match &text.position {
        Some(Position::Anchor(anchor)) => *anchor,
        _ => context.plan.spec.indicator.on().find_map(|indicator| indicator.position).unwrap_or(Anchor::Auto),
    }
}

fn block(board: &Board, context: Context, text: &Text, instance: &Instance, words: &str) -> Block {
    let look = context.look(board, EffectKind::Text, text.style.as_ref(), instance);
    let font = look.font(if instance.is_label { LABEL_FONT_SIZE } else { NOTE_FONT_SIZE }, 400);
    let em = font.size;
    let mut block = Block::new(board, look, font, text.title.as_deref().unwrap_or(""), words, f64::INFINITY);
    let on_line = instance.subject.as_ref().is_some_and(|subject| {
        matches!(subject.kind, Kind::Rule | Kind::Slope) && subject.figure.bounds().width() > block.size.width
    });
    let measure = match instance.is_label || on_line {
        true => 24.0 * em,
        false => (0.45 * board.stage.plot(instance.view).width()).clamp(8.0 * em, 14.0 * em),
    };
    let width = match (&text.wrap, &board.theme.config.text_width) {
        (Some(Wrap::Switch(false)), _) => f64::INFINITY,
        (Some(Wrap::Width(width)), _) | (_, Some(width)) => width.0,
        _ if block.is_broken_by_hand() || block.angle() != 0.0 || block.size.width <= 1.15 * measure => f64::INFINITY,
        _ => measure,
    };
    let width = width.min(board.limits.width() - 12.0);
    if block.size.width > width {
        block.wrap(board, width);
    }
    block
}

/// The box of a text at a fixed point: a single line is centered there, and several hang from it.
fn fixed_box(
    board: &Board,
    context: Context,
    view: usize,
    text: &Text,
    point: &FixedPoint,
    block: &Block,
) -> Result<Lookup<Rect>> {
    let point = target::found!(target::fixed_point(board.stage, context.scope, view, point)?);
    let default = if block.line_count() > 1 { 0.5 } else { 0.0 };
    let x = block.look.style.align.map_or(default, |align| match align {
        grammar::Align::Left => 0.5,
        grammar::Align::Center => 0.0,
        grammar::Align::Right => -0.5,
    });
    let y = block.look.style.baseline.map_or(default, |baseline| match baseline {
        grammar::Baseline::Top => 0.5,
        grammar::Baseline::Middle => 0.0,
        grammar::Baseline::Bottom => -0.5,
    });
    let shift = figure::turn(Vec2::new(x * block.size.width, y * block.size.height), block.angle());
    Ok(Ok(within_limits(board, point + shift + offset(text.dx, text.dy), block)))
}

fn turned_size(block: &Block) -> Size {
    Figure::turned(block.size.to_rect(), block.angle()).bounds().size()
}

fn within_limits(board: &Board, center: Point, block: &Block) -> Rect {
    let shift = figure::shift_into(Rect::from_center_size(center, turned_size(block)), board.limits);
    Rect::from_center_size(center + shift, block.size)
}

/// Where a literal text at a fixed position stands in a view, whatever its annotation points at.
pub fn standing(board: &Board, context: Context, text: &Text, view: usize) -> Result<Option<Figure>> {
    let Some(Position::Fixed(point)) = &text.position else { return Ok(None) };
    let block = block(board, context, text, &Instance { view, ..Instance::default() }, &text.lines.join("\n"));
    Ok(fixed_box(board, context, view, text, point, &block)?.ok().map(|rect| Figure::turned(rect, block.angle())))
}

/// Draws a text if it is of this `mode` and its place is known. Otherwise gives the label that asks for one.
pub fn draw(
    board: &mut Board,
    context: Context,
    instance: &mut Instance,
    slot: usize,
    mode: Mode,
) -> Result<Option<Label>> {
    let (spec, text) = (context.plan.spec, &context.plan.spec.text[slot].0);
    let anchor = anchor(context, text);
    let fixed = if let Some(Position::Fixed(point)) = &text.position { Some(point) } else { None };
    if (mode == Mode::Fixed) != fixed.is_some() || (mode == Mode::Anchored && anchor == Anchor::Auto) {
        return Ok(None);
    }
    let mut subject = Subject::of(board.stage, instance);
    if let ([spot], Kind::Guide) = (&instance.spots[..], subject.kind)
        && let Some(span) = spot.span().filter(|span| !span.single)
        && spec.highlight.on().next().is_some()
        && spec.connector.on().next().is_none()
    {
        // The highlighted marks show the range, so the text belongs with them and not with the axis.
        subject = Subject { figure: spot.region(board.stage), kind: Kind::Band(span.on_x) };
    }
    let slides = anchor == Anchor::Auto || matches!(subject.kind, Kind::Rule | Kind::Slope | Kind::Series);
    if fixed.is_none() && slides != (mode == Mode::Auto) {
        return Ok(None);
    }
    let words = words(board.stage, text, instance)?;
    let mut block = block(board, context, text, instance, &words);
    let words =
        text.title.iter().chain([&words]).filter(|part| !part.is_empty()).cloned().collect::<Vec<_>>().join("\n");
    if slot == 0 || instance.words.is_none() {
        instance.words = Some(words.clone());
    }
    if block.line_count() == 0 {
        instance.flag(Status::Hidden, "its text is empty");
        return Ok(None);
    }
    let (shift, rewrap) = (offset(text.dx, text.dy), text.wrap.is_none());
    let connected =
        slot == 0 && spec.connector.on().any(|connector| connector.to.is_none() && connector.from.is_none());

    let (rect, align) = if let Some(point) = fixed {
        match fixed_box(board, context, instance.view, text, point, &block)? {
            Ok(rect) => (rect, Align::Left),
            Err(reason) => {
                instance.flag(Status::NoTarget, format!("its position is not on the chart: {reason}"));
                return Ok(None);
            }
        }
    } else if !slides {
        let gap = if connected && figure::length(shift) < 16.0 { 16.0 } else { 4.0 };
        let gap = gap + if subject.kind == Kind::Vertex { DOT_RADIUS } else { 0.0 };
        let rect = within_limits(board, subject.anchored(anchor, turned_size(&block), gap) + shift, &block);
        let hangs_outside = anchor.direction().1 == 0.0 || matches!(subject.figure, Figure::Point(_) | Figure::Disc(_));
        let side = anchor.direction().0 * if hangs_outside && subject.kind != Kind::Free { 1.0 } else { -1.0 };
        (rect, [Align::Right, Align::Center, Align::Left][(side + 1.0) as usize])
    } else if let Some(rect) =
        (!connected).then(|| on_band(board, instance.view, &subject, &mut block, rewrap)).flatten()
    {
        (
            within_limits(board, rect.center() + shift, &block),
            if subject.kind == Kind::Band(true) { Align::Center } else { Align::Left },
        )
    } else {
        let mut wish = subject.wish(board, instance, anchor, text.inside);
        if spec.connector.iter().any(|switch| switch.0.is_none()) {
            wish.leader = Leader::Never;
        }
        if connected && subject.kind != Kind::Free {
            (wish.gap, wish.leader, wish.inside, wish.bend) = (CONNECTOR_ROOM, Leader::Always, None, false);
            wish.margin = wish.margin.max(if instance.is_label { 2.0 } else { 6.0 });
        }
        if connected && subject.kind == Kind::Vertex {
            wish.home = Some(board.stage.plot(instance.view));
        }
        (wish.angle, wish.margin) = (block.angle(), text.margin.map_or(wish.margin, |margin| margin.0));
        if instance.is_label {
            subject.settle(board, &mut wish, block.size);
        }
        return Ok(Some(Label {
            wish,
            shift,
            content: Content::Text { block, slot, words, subject, connected, rewrap },
        }));
    };
    let mut landing = Landing::at(board, rect, block.angle(), &subject);
    landing.align = Some(align);
    set(board, context, instance, Piece { block: &block, slot, words, subject: &subject, connected }, landing);
    Ok(None)
}

/// A band's name goes inside it at its start if it fits there, and else just outside the plot.
fn on_band(board: &Board, view: usize, subject: &Subject, block: &mut Block, rewrap: bool) -> Option<Rect> {
    let Kind::Band(upright) = subject.kind else { return None };
    let (band, obstacles) = (subject.figure.bounds(), board.obstacles());
    let mut narrow = block.clone();
    if rewrap && block.size.width > band.width() - 8.0 && block.least_width(board) <= band.width() - 8.0 {
        narrow.wrap(board, band.width() - 8.0);
    }
    let padded = |block: &Block| turned_size(block) + Size::new(6.0, 6.0);
    let start = subject.anchored(Anchor::Start, turned_size(&narrow), 0.0);
    let inside =
        obstacles.nearest_free(padded(&narrow), start, band).filter(|_| narrow.line_count() <= block.line_count() + 2);
    let outside = || {
        let size = padded(block);
        let wanted = subject.anchored(if upright { Anchor::UpperMiddle } else { Anchor::MiddleRight }, size, 0.0);
        let region = Rect::from_center_size(wanted, size).inflate(if upright { size.width / 2.0 } else { 2.0 }, 2.0);
        obstacles.nearest_free(size, wanted, region.intersect(board.wide_room(view)))
    };
    let at_start = inside.filter(|rect| !upright || figure::length(rect.center() - start) < 12.0);
    let (rect, is_inside) =
        at_start.map(|r| (r, true)).or_else(|| Some((outside()?, false))).or(inside.map(|r| (r, true)))?;
    if is_inside {
        *block = narrow;
    }
    Some(Rect::from_center_size(rect.center(), block.size))
}

/// A text that is ready to be set.
pub struct Piece<'a> {
    pub block: &'a Block,
    pub slot: usize,
    pub words: String,
    pub subject: &'a Subject,
    /// Whether the annotation's own connector joins it to its target.
    pub connected: bool,
}

/// Draws a text where it landed, with its leader.
pub fn set(board: &mut Board, context: Context, instance: &mut Instance, piece: Piece, mut landing: Landing) {
    let Piece { block, slot, words, subject, connected } = piece;
    landing.flag(instance);
    let Some(rect) = landing.rect else { return };
    let target = subject.figure.bounds();
    let align = landing.align.unwrap_or(match subject.kind {
        Kind::Free => Align::Left,
        Kind::Slope => Align::Center,
        _ if landing.inside => Align::Center,
        _ if rect.x1 <= target.x0 + 1.0 && block.line_count() < 4 => Align::Right,
        _ if block.line_count() < 3 && (rect.center().x - target.center().x).abs() < 6.0 => Align::Center,
        _ => Align::Left,
    });
    let ground = subject.holder_color(board).filter(|_| landing.inside).map_or(landing.ground, Ground::Mark);
    let mut nodes = block.nodes(board, Setting { rect, angle: landing.angle, align, ground });
    board.occupy_box(rect, landing.angle);

    let arrowed = context.plan.spec.connector.on().next().is_some();
    if subject.kind == Kind::Vertex && !arrowed && slot == 0 {
        let (center, color) = (target.center(), instance.color().unwrap_or(board.theme.ink));
        let style = Style { stroke: Some(Stroke::new(board.paper_at(center), 1.0)), ..Style::filled(color) };
        nodes.insert(0, callout_scene::Shape { path: circle(center, DOT_RADIUS + 0.5), style }.into());
    }
    if !connected {
        if let (Kind::Cluster, [first, next, ..]) = (subject.kind, &mut landing.leader[..]) {
            // The hull's edge may be far from any mark.
            let edges = instance.spots.iter().map(|spot| spot.figure.nearest_edge(*next));
            *first = edges
                .min_by(|a, b| a.distance_squared(*first).total_cmp(&b.distance_squared(*first)))
                .unwrap_or(*first);
        }
        if let (Kind::Guide, [first, next, ..]) = (subject.kind, &mut landing.leader[..]) {
            *first += figure::unit(*next - *first) * 2.0;
        }
        lead(board, context, instance, &subject.figure, landing.leader);
    }
    let figure = Figure::turned(rect, landing.angle);
    instance.drawn.push(Drawn { words: Some(words), ..Drawn::new(EffectKind::Text, Some(slot), figure, nodes) });
}

/// Draws an instance's leader, if it has one.
pub fn lead(board: &mut Board, context: Context, instance: &mut Instance, target: &Figure, points: Vec<Point>) {
    if points.len() > 1 {
        let look = context.look(board, EffectKind::Connector, None, instance);
        let (tone, width) = if instance.is_label { leader::FINE } else { leader::FIRM };
        let stroke = look.stroke(board.theme.tone(tone), width, &[]);
        let nodes = leader::draw(board, &points, target, stroke, look.opacity());
        instance.drawn.push(Drawn::new(EffectKind::Connector, None, Figure::Line(points), nodes));
    }
}
