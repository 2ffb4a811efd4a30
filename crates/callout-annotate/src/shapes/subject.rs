//! What a text or a badge stands next to.

use callout_base::Color;
use callout_layout::{MarkKind, Side, Statistic};
use callout_scene::Node;
use kurbo::{Circle, Point, Size, Vec2};

use super::{Board, Instance};
use crate::{
    figure::{self, Figure},
    grammar::Anchor,
    report::EffectKind,
    select::{Grouping, MarkItem, Spot, SpotKind, Stage, by_stack},
};

#[derive(Clone, Debug)]
pub struct Subject {
    pub figure: Figure,
    pub kind: Kind,
    /// The mark that it is, or is drawn on. For a stack that is the outer piece, and for a series the last item.
    /// A cluster has one only if all its marks are at one place of the dimension.
    pub item: Option<MarkItem>,
    /// The value of a box or a range that it stands at.
    pub statistic: Option<Statistic>,
    /// Whether it is meant as a whole series, which the end of its line can stand for.
    pub is_series: bool,
    /// Whether it is every point of one line, however they were picked.
    pub is_whole_line: bool,
    /// Whether it is a trend line with no arrowhead, whose end can take its name.
    pub is_trend: bool,
    /// The length of the bracket whose tip it is.
    pub span: f64,
    /// Its true shape, if it is a round enclosure.
    pub circle: Option<Circle>,
    /// The marks of a cluster.
    pub members: Vec<Figure>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// The plot, for a free note.
    Free,
    /// A symbol, a point in space, a box.
    Plain,
    /// A vertex of a line or an area, which nothing marks.
    Vertex,
    /// A bar or a whole stack, with the side at which it ends.
    Bar(Side),
    /// One piece of a stack of bars, with the side towards which it grows.
    Piece(Side),
    /// A slice of a pie.
    Slice,
    /// A whole pie.
    Pie,
    /// A cell of a heatmap.
    Cell,
    /// A region of a map, by its largest part.
    Region,
    /// A whole area.
    Area,
    /// A bubble that holds its label if the author asks.
    Bubble,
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
    /// The shaded space between two lines.
    Gap,
    /// An enclosure or an inset.
    Frame,
    /// The tip of a brace or the tail of an arrow, and the side that it faces.
    Tip(Side),
    /// Something on or outside the plot's edge, which needs a line to it.
    Guide,
}

impl Subject {
    pub fn new(figure: Figure, kind: Kind) -> Self {
        Self {
            figure,
            kind,
            item: None,
            statistic: None,
            is_series: false,
            is_whole_line: false,
            is_trend: false,
            span: 0.0,
            circle: None,
            members: Vec::new(),
        }
    }

    /// What an instance's text belongs to: the shape that it drew, or else its targets.
    pub fn of(stage: &Stage, instance: &Instance) -> Self {
        if let Some(subject) = &instance.subject {
            return subject.clone();
        }
        let group = &instance.group;
        match (&group.spots[..], instance.first(EffectKind::Glyph)) {
            ([], Some(glyph)) => Self::new(glyph.figure.clone(), Kind::Plain),
            ([], None) => Self::new(Figure::Rect(stage.plot(group.view)), Kind::Free),
            ([spot], Some(glyph)) => {
                Self { figure: glyph.figure.clone(), kind: Kind::Plain, ..Self::of_spot(stage, spot) }
            }
            ([spot], None) => Self::of_spot(stage, spot),
            (spots, _) if group.grouping == Grouping::Series => Self::of_series(stage, spots),
            (spots, _) => Self::of_spots(stage, spots),
        }
    }

    pub fn of_spot(stage: &Stage, spot: &Spot) -> Self {
        let statistic = spot.datum.picks().next().and_then(|pick| pick.statistic);
        let kind = match (spot.kind, &spot.figure) {
            (SpotKind::Mark(_), Figure::Point(_)) if statistic.is_some() => Kind::Plain,
            (SpotKind::Mark(of), figure) => kind_of_mark(stage, of, figure, false),
            (SpotKind::Stack(of), figure) => kind_of_mark(stage, of, figure, true),
            (SpotKind::Guide, Figure::Line(ends)) if figure::length(ends[1] - ends[0]) > 30.0 => Kind::Rule,
            (SpotKind::Annotation | SpotKind::Series(_), Figure::Line(_)) => Kind::Series,
            (SpotKind::Span(_) | SpotKind::Guide | SpotKind::LegendEntry { .. }, _) => Kind::Guide,
            _ => Kind::Plain,
        };
        Self { item: spot.item(), statistic, ..Self::new(spot.figure.clone(), kind) }
    }

    /// The marks of one whole series, in reading order.
    pub fn of_series(stage: &Stage, spots: &[Spot]) -> Self {
        let subject = Self::of_spots(stage, spots);
        // The bar of a dumbbell is a series of its own, but has no end to name.
        let is_series = subject.kind != Kind::Cluster || subject.item.is_none() || spots.len() == 1;
        Self { item: spots.last().and_then(Spot::item), is_series, ..subject }
    }

    pub fn of_spots(stage: &Stage, spots: &[Spot]) -> Self {
        let is_one_stack = |first: MarkItem| {
            let stack = |of: MarkItem| (of.mark, stage.mark(of).stack_of(stage.row(of)).id);
            spots.iter().all(|spot| spot.item().is_some_and(|of| stack(of) == stack(first)))
        };
        if spots[0].item().is_some_and(is_one_stack) {
            return Self::of_spot(stage, &by_stack(stage, spots)[0]);
        }
        if let Some(vertices) = vertices_under(stage, spots) {
            return Self { item: spots.last().and_then(Spot::item), ..Self::of_spots(stage, &vertices) };
        }
        let cluster = || {
            let members: Vec<Figure> = spots.iter().map(|spot| spot.figure.clone()).collect();
            let hull = Figure::Outline(figure::hull_of(&members));
            Self { members, item: shared_position(stage, spots), ..Self::new(hull, Kind::Cluster) }
        };
        let path_of =
            |spot: &Spot| spot.item().filter(|of| stage.is_path(of.mark)).map(|of| (of.mark, stage.item(of).leaf));
        let shared = path_of(&spots[0]).filter(|first| spots.iter().all(|spot| path_of(spot) == Some(*first)));
        let Some((mark, leaf)) = shared else { return cluster() };

        let mut items: Vec<_> = spots.iter().filter_map(Spot::item).collect();
        items.sort_unstable();
        let own = &stage.chart.marks[mark];
        let vertices = stage.items(mark).filter(|(_, item)| item.leaf == leaf && !own.is_filler(item.row));
        let is_whole = vertices.count() == items.len();
        let area = stage.leaves[mark].get(leaf).filter(|_| is_whole && own.kind == MarkKind::Area);
        if let Some((Node::Shape(shape), transform)) = area.map(|leaf| (leaf.node, leaf.transform)) {
            let outline = Figure::Outline(figure::flatten(&(transform * &shape.path)));
            return Self { item: items.last().copied(), ..Self::new(outline, Kind::Area) };
        }
        if own.joins_ends() {
            return cluster();
        }
        if !is_whole && !items.windows(2).all(|pair| pair[1].item == pair[0].item + 1) {
            return cluster();
        }
        let line = Figure::Line(items.iter().map(|of| stage.item(*of).anchor).collect());
        Self { item: items.last().copied(), is_whole_line: is_whole, ..Self::new(line, Kind::Series) }
    }

    /// The mark that a label may lie inside.
    pub fn holder(&self) -> Option<MarkItem> {
        use Kind::{Area, Bar, Bubble, Cell, Piece, Region, Slice};
        self.item.filter(|_| matches!(self.kind, Bar(_) | Piece(_) | Slice | Cell | Region | Area | Bubble))
    }

    /// The color of that mark as it is seen.
    pub fn holder_color(&self, board: &Board) -> Option<Color> {
        let stage = board.stage;
        let of = self.holder()?;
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

    /// The center of a box of `size` at an anchor, `gap` away from the figure.
    pub fn anchored(&self, anchor: Anchor, size: Size, gap: f64) -> Point {
        let bounds = self.figure.bounds();
        let half = size.to_vec2() / 2.0;
        let inward = |x: f64, y: f64, inset: f64| {
            let reach = |extent: f64, half: f64| extent / 2.0 - half - inset;
            bounds.center() + Vec2::new(x * reach(bounds.width(), half.x), y * reach(bounds.height(), half.y))
        };
        let outward = |x: f64, y: f64| {
            bounds.center()
                + Vec2::new(x * (bounds.width() / 2.0 + half.x + gap), y * (bounds.height() / 2.0 + half.y + gap))
        };
        let Vec2 { x, y } = anchor.direction();
        match (anchor, self.kind, &self.figure) {
            (Anchor::Start, Kind::Bar(side) | Kind::Piece(side), _) => {
                inward(-side.direction().x, -side.direction().y, 4.0)
            }
            (Anchor::End, Kind::Bar(side) | Kind::Piece(side), _) => outward(side.direction().x, side.direction().y),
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

/// The vertices of a line that some symbols lie on, if they all do.
fn vertices_under(stage: &Stage, spots: &[Spot]) -> Option<Vec<Spot>> {
    let vertex = |spot: &Spot| stage.vertex_under(spot.item()?).map(|of| Spot::of_item(stage, of));
    spots.iter().map(vertex).collect()
}

/// The first of some marks, if all are at one place of the dimension, as a group of bars or a pair of dots is.
fn shared_position(stage: &Stage, spots: &[Spot]) -> Option<MarkItem> {
    let position = |of: MarkItem| Some(stage.mark(of).dimension()?.values.get(stage.row(of)));
    let first = spots[0].item()?;
    let own = position(first)?;
    spots.iter().all(|spot| spot.item().and_then(position).as_ref() == Some(&own)).then_some(first)
}

fn kind_of_mark(stage: &Stage, of: MarkItem, figure: &Figure, is_stack: bool) -> Kind {
    let mark = stage.mark(of);
    match (mark.kind, figure) {
        (kind, _) if kind.is_path() => Kind::Vertex,
        (MarkKind::Arc, Figure::Disc(_)) => Kind::Pie,
        (MarkKind::Arc, _) => Kind::Slice,
        (MarkKind::Rect, _) => Kind::Cell,
        (MarkKind::Geoshape, Figure::Outline(_)) => Kind::Region,
        (MarkKind::Geoshape, Figure::Line(_)) => Kind::Series,
        (kind, Figure::Rect(_)) if (mark.grows || kind == MarkKind::Bar) && !mark.is_summary() => {
            let usual = if mark.runs_along_x() { Side::Right } else { Side::Top };
            let side = mark.growth(stage.row(of)).unwrap_or(usual);
            // Past the end of a stack, a piece's value would be taken for the total.
            if mark.has_piles() && !is_stack { Kind::Piece(side) } else { Kind::Bar(side) }
        }
        (_, Figure::Disc(disc)) if disc.radius > 10.0 => Kind::Bubble,
        _ => Kind::Plain,
    }
}
