//! The texts and badges of annotations as labels, and the places of those that the author has set.

use callout_base::Result;
use callout_scene::Align;
use kurbo::{Point, Rect, Size, Vec2};

use super::{Body, Label, Owner, Placement, Preferences, SetId, label::LeaderLook};
use crate::{
    figure::{self, Figure},
    grammar::{self, Anchor, FixedPoint, Markup, Position, Text, Wrap},
    report::EffectKind,
    select::{Group, Lookup, MarkItem, Spot, fixed_point, found, marks_within},
    shapes::{Badge, Block, Board, Context, Instance, Kind, Subject, Wording, leader, offset},
};

/// The default font size of an annotation that has one instance in a plot.
pub const NOTE_FONT_SIZE: f64 = 12.0;
/// The default font size of an annotation that labels many marks.
pub const LABEL_FONT_SIZE: f64 = 11.0;
/// The radius of the dot that shows which vertex of a line a note is about.
pub const DOT_RADIUS: f64 = 3.0;

/// How much say the author took in a text's place. Those with more are placed first.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Fixed,
    Anchored,
    Auto,
}

/// One instance of one annotation, by their indices.
#[derive(Clone, Copy)]
pub struct InstanceId {
    pub note: usize,
    pub instance: usize,
}

fn anchor(context: Context, text: &Text) -> Anchor {
    match &text.position {
        Some(Position::Anchor(anchor)) => *anchor,
        _ => context.note.spec.indicator.on().find_map(|indicator| indicator.position).unwrap_or(Anchor::Auto),
    }
}

/// Whether the author has set a text's place, as far as the spec alone tells. On a line, an anchored text still slides.
pub fn mode(context: Context, text: &Text) -> Mode {
    match (&text.position, anchor(context, text)) {
        (Some(Position::Fixed(_)), _) => Mode::Fixed,
        (_, Anchor::Auto) => Mode::Auto,
        _ => Mode::Anchored,
    }
}

/// The label of one of an instance's texts; none if it has no words.
pub fn text_label(board: &Board, context: Context, instance: &Instance, id: InstanceId, slot: usize) -> Option<Label> {
    let spec = context.note.spec;
    let text = &spec.text[slot].0;
    let mut block = block(board, context, text, instance, &instance.texts[slot]);
    if block.line_count() == 0 {
        return None;
    }
    let subject = subject(board, context, instance);
    let has_connector = spec.connector.on().next().is_some();
    let is_recolored = spec.highlight.on().any(|highlight| highlight.color.is_some());
    let is_scattered = subject.kind == Kind::Cluster && subject.item.is_none();
    let is_keyed_by_color = is_recolored && is_scattered && !has_connector && block.look.style.color.is_none();
    if is_keyed_by_color {
        // A range of an axis has no color of its own, and takes that of the marks in it.
        let given = spec.highlight.on().find_map(|highlight| highlight.color).filter(|_| instance.color.is_none());
        let legible = |ink| grammar::Ink::Color(board.theme.legible(block.look.resolve(ink)));
        block.look.style.color = Some(given.map_or(grammar::Ink::Mark, legible));
    }
    let needs_dot = subject.kind == Kind::Vertex && !has_connector && slot == 0;
    let preferences = Preferences {
        anchor: anchor(context, text),
        inside: text.inside,
        margin: text.margin.map(|margin| margin.0),
        shift: offset(text.dx, text.dy),
        is_connected: slot == 0 && spec.connector.on().any(|it| it.to.is_none() && it.from.is_none()),
        may_have_leader: spec.connector.iter().all(|switch| switch.0.is_some()),
        may_rewrap: text.wrap.is_none(),
        along: text.along,
        is_keyed_by_color,
        ..preferences(context, instance)
    };
    Some(Label {
        owner: Owner::Note { note: id.note, instance: id.instance, slot },
        set: SetId::Text { note: id.note, slot },
        view: instance.group.view,
        body: Body::Words(block.into()),
        subject,
        preferences,
        leader: leader_look(board, context, instance),
        dot: needs_dot.then(|| instance.color.unwrap_or(board.theme.ink)),
    })
}

/// The size of an instance's first text, before anything is drawn.
pub fn text_size(board: &Board, context: Context, instance: &Instance) -> Size {
    let first = context.note.spec.text.iter().zip(&instance.texts).next();
    first.map_or(Size::ZERO, |(text, wording)| block(board, context, &text.0, instance, wording).size)
}

pub fn badge_label(board: &Board, context: Context, instance: &Instance, id: InstanceId, badge: Badge) -> Label {
    Label {
        owner: Owner::Note { note: id.note, instance: id.instance, slot: badge.slot },
        set: SetId::Badge { note: id.note, slot: badge.slot },
        view: instance.group.view,
        subject: Subject::of(board.stage, instance),
        preferences: Preferences { shift: badge.shift, ..preferences(context, instance) },
        body: Body::Badge(badge.into()),
        leader: leader_look(board, context, instance),
        dot: None,
    }
}

fn preferences(context: Context, instance: &Instance) -> Preferences {
    Preferences {
        priority: instance.priority,
        required: instance.required,
        is_one_of_many: instance.is_label,
        is_one_of_few: instance.is_one_of_few,
        has_own_color: instance.has_own_color,
        composite: context.note.parent,
        ..Preferences::default()
    }
}

fn leader_look(board: &Board, context: Context, instance: &Instance) -> LeaderLook {
    let look = context.look(board, EffectKind::Connector, None, instance);
    let weight = if instance.is_label && !instance.is_one_of_few { leader::FINE } else { leader::FIRM };
    LeaderLook { stroke: look.stroke(board.theme.tone(weight.tone), weight.width, &[]), opacity: look.opacity() }
}

fn subject(board: &Board, context: Context, instance: &Instance) -> Subject {
    let spec = context.note.spec;
    let subject = Subject::of(board.stage, instance);
    if let ([spot], Kind::Guide) = (&instance.group.spots[..], subject.kind)
        && let Some(span) = spot.span().filter(|span| !span.single)
        && spec.highlight.on().next().is_some()
        && spec.connector.on().next().is_none()
    {
        // The highlighted marks show the range, so the text belongs with them and not with the axis.
        let band = || Subject::new(spot.region(board.stage), Kind::Band(span.on_x));
        return bars_within(board, context, spot).unwrap_or_else(band);
    }
    subject
}

/// The bars in a range, which may end far short of where a band's name would stand.
fn bars_within(board: &Board, context: Context, range: &Spot) -> Option<Subject> {
    let stage = board.stage;
    let marks = marks_within(stage, context.scope, std::slice::from_ref(range));
    let is_bar = |of: &MarkItem| stage.mark(*of).grows && !stage.is_path(of.mark);
    let bars: Option<Vec<Spot>> = marks.iter().map(|of| is_bar(of).then(|| Spot::of_item(stage, *of))).collect();
    bars.filter(|bars| !bars.is_empty()).map(|bars| Subject::of_spots(stage, &bars))
}

fn block(board: &Board, context: Context, text: &Text, instance: &Instance, wording: &Wording) -> Block {
    let mut look = context.look(board, EffectKind::Text, text.style.as_ref(), instance);
    let is_on_line = |subject: &Subject| matches!(subject.kind, Kind::Rule | Kind::Slope);
    if instance.is_one_of_groups() && instance.subject.as_ref().is_none_or(is_on_line) {
        look.style.color.get_or_insert(grammar::Ink::Mark);
    }
    // Among the labels of muted marks, that of a highlighted one stands out as its mark does.
    let mark = instance.group.spots.first().and_then(Spot::item).filter(|_| instance.is_label);
    let is_highlighted = mark.is_some_and(|of| board.emphasis.singles_out(board.stage, of));
    let weight = if is_highlighted && context.note.spec.highlight.is_empty() { 700 } else { 400 };
    let font = look.font(if instance.is_label { LABEL_FONT_SIZE } else { NOTE_FONT_SIZE }, weight);
    let em = font.size;
    let mut block = Block::new(board, look, font, wording, f64::INFINITY);
    let line = instance.subject.as_ref().filter(|subject| is_on_line(subject));
    let is_one_of_many = instance.is_label && !instance.is_one_of_few;
    let measure = match is_one_of_many || line.is_some_and(|line| line.figure.bounds().width() > block.size.width) {
        true => 24.0 * em,
        false => (0.45 * board.stage.plot(instance.group.view).width()).clamp(8.0 * em, 14.0 * em),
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

/// The place of a text at a fixed point.
pub fn fixed_place(board: &Board, context: Context, label: &Label, text: &Text) -> Result<Lookup<Placement>> {
    let (Some(Position::Fixed(point)), Body::Words(block)) = (&text.position, &label.body) else {
        return Ok(Err("it has no fixed position".into()));
    };
    let rect = found!(fixed_box(board, context, label.view, text, point, block)?);
    Ok(Ok(Placement { align: Some(Align::Left), ..Placement::given(board, rect, block.angle(), &label.subject) }))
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
    let point = found!(fixed_point(board.stage, context.scope, view, point)?);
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
    Ok(Ok(within_limits(board, point + shift + offset(text.dx, text.dy), block.size, block.angle())))
}

/// A box about `center`, moved into an image that cannot grow.
pub(super) fn within_limits(board: &Board, center: Point, size: Size, angle: f64) -> Rect {
    let rect = Rect::from_center_size(center, size);
    rect + figure::shift_into(Figure::turned(rect, angle).bounds(), board.limits)
}

/// Where a literal text at a fixed position stands in a view, whatever its annotation points at.
pub fn standing(board: &Board, context: Context, text: &Text, view: usize) -> Result<Option<Figure>> {
    let Some(Position::Fixed(point)) = &text.position else { return Ok(None) };
    let instance = Instance { group: Group { view, ..Group::default() }, ..Instance::default() };
    let [title, body] = [text.title.clone().unwrap_or_default(), text.lines.join("\n")];
    let wording = Wording::new(Markup::new(&title, text.has_markup()), Markup::new(&body, text.has_markup()));
    let block = block(board, context, text, &instance, &wording);
    Ok(fixed_box(board, context, view, text, point, &block)?.ok().map(|rect| Figure::turned(rect, block.angle())))
}

/// An anchored text that would lie on another moves up or down by as little as parts them, within two lines' height.
fn off_other_text(board: &Board, label: &Label, rect: Rect) -> Rect {
    let is_clear = |rect: &Rect| board.is_clear_of_text(rect.inset(-0.5), label.body.angle());
    if is_clear(&rect) {
        return rect;
    }
    let away = if label.preferences.anchor.direction().y > 0.0 { 1.0 } else { -1.0 };
    let steps =
        (1..=(rect.height() + 3.0) as i32).flat_map(|step| [away, -away].map(|way| 2.0 * way * f64::from(step)));
    let mut moved = steps.map(|dy| rect + Vec2::new(0.0, dy)).filter(|moved| board.limits.contains_rect(*moved));
    let is_free = |moved: &Rect| board.is_clear(moved.inflate(0.0, 1.0), label.body.angle());
    moved.find(is_free).unwrap_or(rect)
}

/// The place of a text at an anchor; none if it is on a line, along which it may slide.
pub fn anchored_place(board: &Board, label: &Label) -> Option<Placement> {
    let Label { subject, preferences, body, .. } = label;
    if matches!(subject.kind, Kind::Rule | Kind::Slope | Kind::Series) {
        return None;
    }
    let gap = if preferences.is_connected && figure::length(preferences.shift) < 16.0 { 16.0 } else { 4.0 };
    let gap = gap + if subject.kind == Kind::Vertex { DOT_RADIUS } else { 0.0 };
    let size = body.turned_size(body.angle());
    let mut center = subject.anchored(preferences.anchor, size, gap) + preferences.shift;
    let direction = preferences.anchor.direction();
    // Past the end of a band stand the labels of an axis, so its name steps inside.
    let side = figure::side_towards(Vec2::new(0.5 * direction.x, direction.y));
    let is_at_end = subject.kind == Kind::Band(side.is_horizontal()) && direction != Vec2::ZERO;
    if is_at_end
        && !matches!(preferences.anchor, Anchor::Start | Anchor::End)
        && !label.is_moved()
        && board.has_axis(label.view, side)
    {
        center -= side.direction() * (2.0 * gap + figure::depth(size, side));
    }
    let rect = within_limits(board, center, body.size(), body.angle());
    let rect = if label.is_moved() { rect } else { off_other_text(board, label, rect) };

    let hangs_outside = direction.y == 0.0 || matches!(subject.figure, Figure::Point(_) | Figure::Disc(_));
    let side = direction.x * if hangs_outside && subject.kind != Kind::Free { 1.0 } else { -1.0 };
    let align = [Align::Right, Align::Center, Align::Left][(side + 1.0) as usize];
    Some(Placement { align: Some(align), ..Placement::given(board, rect, body.angle(), subject) })
}
