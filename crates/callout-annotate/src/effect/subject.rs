//! What a text or a badge stands next to, and how it likes to.

use callout_base::Color;
use callout_layout::MarkKind;
use callout_place::{Inside, Leader, Side, Target, Track};
use callout_scene::Node;
use kurbo::{Insets, Point, Rect, Size, Vec2};

use crate::{
    EffectKind,
    board::Board,
    figure::{self, Figure},
    grammar::Anchor,
    instance::Instance,
    label::Wish,
    stage::{MarkItem, Stage},
    target::{Spot, SpotKind},
};

#[derive(Clone, Debug)]
pub struct Subject {
    pub figure: Figure,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The plot, for a free note.
    Free,
    /// A symbol, a point in space, a box.
    Plain,
    /// A vertex of a line or an area, which nothing marks.
    Vertex,
    /// A bar, with the side at which it ends.
    Bar(MarkItem, Side),
    /// A slice, a cell or a whole area, which reads best from inside.
    Patch(MarkItem),
    /// A bubble that holds its label if the author asks.
    Bubble(MarkItem),
    /// Many vertices of one line, or another annotation's line.
    Series,
    /// Several separate marks.
    Cluster,
    /// A level or upright indicator line.
    Rule,
    /// A sloping indicator line.
    Slope,
    /// A shaded band, and whether it stands upright.
    Band(bool),
    /// An enclosure or an inset.
    Frame,
    /// The tip of a brace or the tail of an arrow, and the side that it faces.
    Tip(Side),
    /// Something on or outside the plot's edge, which needs a line to it.
    Guide,
}

impl Subject {
    /// What an instance's text belongs to: the shape that it drew, or else its targets.
    pub fn of(stage: &Stage, instance: &Instance) -> Self {
        if let Some(subject) = &instance.subject {
            return subject.clone();
        }
        match (&instance.spots[..], instance.first(EffectKind::Glyph)) {
            ([] | [_], Some(glyph)) => Self { figure: glyph.figure.clone(), kind: Kind::Plain },
            ([], None) => Self { figure: Figure::Rect(stage.plot(instance.view)), kind: Kind::Free },
            ([spot], None) => Self::of_spot(stage, spot),
            (spots, _) => Self::of_spots(stage, spots),
        }
    }

    pub fn of_spot(stage: &Stage, spot: &Spot) -> Self {
        let kind = match (spot.kind, &spot.figure) {
            (SpotKind::Mark(of), figure) => match (stage.chart.marks[of.mark].kind, figure) {
                (kind, _) if kind.is_path() => Kind::Vertex,
                (MarkKind::Bar, Figure::Rect(rect)) if stage.chart.marks[of.mark].part.is_none() => {
                    Kind::Bar(of, end_side(*rect, spot.anchor, stage.chart.marks[of.mark].horizontal))
                }
                (MarkKind::Arc | MarkKind::Rect, _) => Kind::Patch(of),
                (_, Figure::Disc(disc)) if disc.radius > 10.0 => Kind::Bubble(of),
                _ => Kind::Plain,
            },
            (SpotKind::Guide, Figure::Line(ends)) if figure::length(ends[1] - ends[0]) > 30.0 => Kind::Rule,
            (SpotKind::Annotation, Figure::Line(_)) => Kind::Series,
            (SpotKind::Span(_) | SpotKind::Guide | SpotKind::LegendEntry { .. }, _) => Kind::Guide,
            _ => Kind::Plain,
        };
        Self { figure: spot.figure.clone(), kind }
    }

    pub fn of_spots(stage: &Stage, spots: &[Spot]) -> Self {
        let cluster = || Self {
            figure: Figure::Outline(figure::hull_of(spots.iter().map(|spot| &spot.figure))),
            kind: Kind::Cluster,
        };
        let series =
            |spot: &Spot| spot.item().filter(|of| stage.is_path(of.mark)).map(|of| (of.mark, stage.item(of).leaf));
        let Some((mark, leaf)) =
            series(&spots[0]).filter(|first| spots.iter().all(|spot| series(spot) == Some(*first)))
        else {
            return cluster();
        };
        let mut items: Vec<_> = spots.iter().filter_map(Spot::item).collect();
        items.sort_unstable();
        let whole = stage.items(mark).filter(|(_, item)| item.leaf == leaf).count() == items.len();
        let area = stage.leaves[mark].get(leaf).filter(|_| whole && stage.chart.marks[mark].kind == MarkKind::Area);
        if let Some((Node::Shape(shape), transform)) = area.map(|leaf| (leaf.node, leaf.transform)) {
            return Self {
                figure: Figure::Outline(figure::flatten(&(transform * &shape.path))),
                kind: Kind::Patch(items[0]),
            };
        }
        match whole || items.windows(2).all(|pair| pair[1].item == pair[0].item + 1) {
            true => Self {
                figure: Figure::Line(items.iter().map(|of| stage.item(*of).anchor).collect()),
                kind: Kind::Series,
            },
            false => cluster(),
        }
    }

    /// The mark that a label may lie inside.
    pub fn holder(&self) -> Option<MarkItem> {
        if let Kind::Bar(of, _) | Kind::Patch(of) | Kind::Bubble(of) = self.kind { Some(of) } else { None }
    }

    /// The color of that mark as it is seen.
    pub fn holder_color(&self, board: &Board) -> Option<Color> {
        let (stage, of) = (board.stage, self.holder()?);
        let item = stage.item(of);
        let style = match stage.leaf(of.mark, &item)?.node {
            Node::Symbols(symbols) => symbols.styles.get(item.index),
            Node::Rects(rects) => rects.styles.get(item.index),
            Node::Shape(shape) => shape.style.clone(),
            _ => return None,
        };
        let is_filled = style.fill.is_some_and(|fill| fill != Color::TRANSPARENT.into());
        let opacity = if is_filled { style.opacity * style.fill_opacity } else { 0.0 };
        let color = board.emphasis.color_of(stage, of).unwrap_or(item.color);
        Some(color.faded(f64::from(opacity * board.emphasis.opacity_of(stage, of))))
    }

    fn target(&self, along: Anchor) -> Target {
        let bounds = self.figure.bounds();
        let track = |points: &[Point], width, default| {
            Track::new(points.to_vec(), width).at(if along == Anchor::Auto {
                default
            } else {
                (along.direction().0 + 1.0) / 2.0
            })
        };
        match (&self.figure, self.kind) {
            (_, Kind::Free) => Target::Free,
            (Figure::Line(points), Kind::Slope) => Target::Along(track(points, 1.5, 0.5)),
            (Figure::Line(points), Kind::Rule) => {
                Target::Beside(track(points, 1.0, if bounds.width() > 0.0 { 1.0 } else { 0.0 }))
            }
            (Figure::Line(points), Kind::Series) => Target::Beside(track(points, 2.0, 0.85)),
            (Figure::Line(_), _) => Target::Rect(bounds),
            (Figure::Point(point), Kind::Vertex) => Target::Disc(kurbo::Circle::new(*point, super::text::DOT_RADIUS)),
            (Figure::Point(point), _) => Target::Point(*point),
            (Figure::Disc(disc), _) => Target::Disc(*disc),
            (Figure::Rect(rect), _) => Target::Rect(*rect),
            (Figure::Outline(points), _) if points.len() < 3 => Target::Rect(bounds),
            (Figure::Outline(points), _) => Target::Polygon(points.clone()),
        }
    }

    /// How a label asks for a place here. `along` is its anchor on a line.
    pub fn wish(&self, board: &Board, instance: &Instance, along: Anchor, inside: Option<bool>) -> Wish {
        use Side::{Bottom, BottomLeft, BottomRight, Left, Right, Top, TopLeft, TopRight};
        let (plot, bounds) = (board.stage.plot(instance.view), self.figure.bounds());
        let mut wish = Wish::new(self.target(along));
        (wish.priority, wish.required, wish.home) = (instance.priority, instance.required, Some(plot));
        (wish.gap, wish.margin, wish.room) = match (instance.is_label, self.kind) {
            (true, Kind::Plain | Kind::Bubble(_)) => {
                (1.0, 0.0, board.room(instance.view, Insets::new(0.0, 12.0, 12.0, 0.0)))
            }
            (true, Kind::Patch(_)) => (4.0, 1.5, board.room(instance.view, Insets::uniform(70.0))),
            (true, _) => (3.0, 1.0, board.room(instance.view, Insets::new(0.0, 30.0, 90.0, 0.0))),
            (false, _) => (4.0, 2.5, board.wide_room(instance.view)),
        };
        if !plot.inflate(8.0, 8.0).contains(bounds.center()) || matches!(self.kind, Kind::Tip(_) | Kind::Guide) {
            wish.room = board.widest_room(instance.view).union(bounds.inflate(150.0, 60.0)).intersect(board.limits);
            wish.home = Some(board.stage.image());
        } else if self.kind != Kind::Free {
            wish.last_resort = Some(board.widest_room(instance.view));
        }
        let holder = |of, wanted| board.obstacle_of(of).map(|id| (id, wanted));
        match self.kind {
            Kind::Free => (wish.room, wish.margin) = (plot, 6.0),
            Kind::Bar(of, side) => {
                // Past the end of a stack, a segment's value would be taken for the total.
                let stacked = instance.is_label && is_stacked(board, bounds, side, plot);
                wish.inside = holder(of, if stacked { Inside::Prefer } else { Inside::Allow });
                wish.sides = if stacked { Vec::new() } else { vec![side] };
                // Just past the plot's edge is the natural place for the longest bar's label.
                wish.home =
                    Some(if matches!(side, Left | Right) { plot.inflate(50.0, 0.0) } else { plot.inflate(0.0, 20.0) });
            }
            Kind::Patch(of) => wish.inside = holder(of, Inside::Prefer),
            Kind::Bubble(of) => wish.inside = holder(of, Inside::Prefer).filter(|_| inside == Some(true)),
            Kind::Rule if bounds.width() > 0.0 => wish.sides = vec![Top, Bottom],
            Kind::Rule => wish.sides = vec![Right, Left],
            Kind::Slope | Kind::Frame | Kind::Band(_) => wish.sides = vec![Top, TopLeft, TopRight],
            Kind::Tip(side) => (wish.sides, wish.home, wish.margin) = (vec![side], None, 1.0),
            Kind::Guide => (wish.gap, wish.leader) = (18.0, Leader::Always),
            Kind::Vertex if bounds.x1 > plot.x1 - 8.0 => {
                (wish.sides, wish.home) = (vec![Right, Top], Some(plot + Insets::new(0.0, 20.0, 70.0, 0.0)));
            }
            Kind::Vertex if !instance.is_label => wish.sides = vec![Top, Right, Left, Bottom],
            Kind::Vertex | Kind::Plain | Kind::Series | Kind::Cluster => {}
        }
        match along.direction().1 {
            _ if !matches!(self.kind, Kind::Rule | Kind::Slope | Kind::Series) => {}
            ..0.0 => wish.sides = vec![Top, TopLeft, TopRight],
            0.5.. => wish.sides = vec![Bottom, BottomLeft, BottomRight],
            _ => {}
        }
        match inside {
            Some(true) => wish.inside = wish.inside.map(|(id, _)| (id, Inside::Prefer)),
            Some(false) => wish.inside = None,
            None => {}
        }
        wish
    }

    /// Holds a label to the end of its bar if it fits there, so that a row of labels is even.
    pub fn settle(&self, board: &Board, wish: &mut Wish, size: Size) {
        let (Kind::Bar(_, side), Some((_, Inside::Allow))) = (self.kind, wish.inside) else { return };
        let (rect, bar) =
            (Rect::from_center_size(self.anchored(Anchor::End, size, wish.gap), size), self.figure.bounds());
        let is_slim = if direction(side).x == 0.0 { size.width <= bar.width() } else { size.height <= bar.height() };
        if is_slim
            && wish.angle == 0.0
            && wish.room.contains_rect(rect)
            && board.is_clear(rect.inflate(wish.margin, wish.margin), 0.0)
        {
            (wish.inside, wish.only_sides, wish.leader) = (None, true, Leader::Never);
        }
    }

    /// The center of a box of `size` at an anchor, `gap` away from the figure.
    pub fn anchored(&self, anchor: Anchor, size: Size, gap: f64) -> Point {
        let (bounds, half) = (self.figure.bounds(), size.to_vec2() / 2.0);
        let inward = |x: f64, y: f64, inset: f64| {
            let reach = |extent: f64, half: f64| extent / 2.0 - half - inset;
            bounds.center() + Vec2::new(x * reach(bounds.width(), half.x), y * reach(bounds.height(), half.y))
        };
        let outward = |x: f64, y: f64| {
            bounds.center()
                + Vec2::new(x * (bounds.width() / 2.0 + half.x + gap), y * (bounds.height() / 2.0 + half.y + gap))
        };
        let (x, y) = anchor.direction();
        match (anchor, self.kind, &self.figure) {
            (Anchor::Start, Kind::Bar(_, side), _) => inward(-direction(side).x, -direction(side).y, 4.0),
            (Anchor::End, Kind::Bar(_, side), _) => outward(direction(side).x, direction(side).y),
            (Anchor::Start | Anchor::End, Kind::Band(true), _) => inward(0.0, x, 6.0),
            (Anchor::Start | Anchor::End, Kind::Band(false), _) => inward(x, 0.0, 6.0),
            (_, Kind::Free, _) => inward(x, y, 8.0),
            (.., Figure::Point(_) | Figure::Disc(_)) => outward(x, y),
            // Above or below a box, a corner anchor aligns the text with that side of it.
            _ if y != 0.0 => Point::new(inward(x, 0.0, 0.0).x, outward(0.0, y).y),
            _ => outward(x, 0.0),
        }
    }
}

impl Anchor {
    /// Where it lies on a box, from -1 to 1 in x and y.
    pub fn direction(self) -> (f64, f64) {
        match self {
            Self::UpperLeft => (-1.0, -1.0),
            Self::UpperMiddle => (0.0, -1.0),
            Self::UpperRight => (1.0, -1.0),
            Self::Start | Self::MiddleLeft => (-1.0, 0.0),
            Self::Auto | Self::Middle | Self::Center => (0.0, 0.0),
            Self::End | Self::MiddleRight => (1.0, 0.0),
            Self::LowerLeft => (-1.0, 1.0),
            Self::LowerMiddle => (0.0, 1.0),
            Self::LowerRight => (1.0, 1.0),
        }
    }

    /// Its point on the edge of a box.
    pub fn on(self, rect: Rect) -> Point {
        let (x, y) = self.direction();
        rect.center() + Vec2::new(x * rect.width(), y * rect.height()) / 2.0
    }
}

/// The direction of one of the four straight sides.
pub fn direction(side: Side) -> Vec2 {
    match side {
        Side::Left => Vec2::new(-1.0, 0.0),
        Side::Right => Vec2::new(1.0, 0.0),
        Side::Bottom => Vec2::new(0.0, 1.0),
        _ => Vec2::new(0.0, -1.0),
    }
}

/// The point `distance` past the middle of a box's side.
pub fn beyond(rect: Rect, side: Side, distance: f64) -> Point {
    let toward = direction(side);
    rect.center() + Vec2::new(toward.x * (rect.width() / 2.0 + distance), toward.y * (rect.height() / 2.0 + distance))
}

/// Whether another bar goes on from either end of this one.
fn is_stacked(board: &Board, bar: Rect, end: Side, plot: Rect) -> bool {
    let past_end = |distance| beyond(bar, end, distance);
    let is_taken =
        |point: Point| plot.contains(point) && !board.is_clear(Rect::from_center_size(point, (0.5, 0.5)), 0.0);
    let mirrored = |point: Point| bar.center() - (point - bar.center());
    [1.5, 4.0].map(past_end).into_iter().all(is_taken)
        || [1.5, 4.0].map(past_end).map(mirrored).into_iter().all(is_taken)
}

fn end_side(bar: Rect, end: Point, horizontal: bool) -> Side {
    match horizontal {
        true if end.x < bar.center().x - 0.01 => Side::Left,
        true => Side::Right,
        false if end.y > bar.center().y + 0.01 => Side::Bottom,
        false => Side::Top,
    }
}
