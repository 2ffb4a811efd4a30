//! Turns a unit's rows into scene nodes. Each kind of mark has a file, and declares its channels there.

mod arc;
mod band;
mod brush;
mod channels;
mod cost;
mod custom;
mod encode;
mod geoshape;
mod image;
mod path;
mod places;
mod position;
mod record;
mod rect;
mod rule;
mod scope;
mod spoken;
mod symbol;
mod text;

use callout_base::{Color, Result};
use callout_data::{Env, Table};
use callout_encode::{Declaration, DomainDef, Scale};
use callout_geo::Projection;
use callout_scene::{Fonts, Group, Node, Point, Rect, Role, Size, kurbo::Shape as _};

pub use brush::brushes;
pub use encode::{Encodable, zero_or_end};
pub use scope::with_scales;
pub use text::FONT_SIZE;

use crate::{
    Item, Mark, MarkKind,
    chart::Geometry,
    data::{Plot, UnitData},
    normalize::Unit,
    scale::Scales,
    spec::{Channel, Config},
    view::Stage,
};

/// The channels of a built-in mark.
pub fn declarations(kind: MarkKind) -> Vec<Declaration> {
    let own: &[Declaration] = match kind {
        MarkKind::Arc => arc::CHANNELS,
        MarkKind::Area => path::AREA_CHANNELS,
        MarkKind::Line | MarkKind::Trail => path::LINE_CHANNELS,
        MarkKind::Bar | MarkKind::Rect => rect::CHANNELS,
        MarkKind::Tick => rect::TICK_CHANNELS,
        MarkKind::Circle | MarkKind::Square => symbol::CHANNELS,
        MarkKind::Point => symbol::POINT_CHANNELS,
        MarkKind::Geoshape => return [channels::COMMON, geoshape::CHANNELS].concat(),
        MarkKind::Image => image::CHANNELS,
        MarkKind::Rule => rule::CHANNELS,
        MarkKind::Text => text::CHANNELS,
        MarkKind::Custom => &[],
    };
    [channels::POSITIONS, channels::COMMON, own].concat()
}

/// One unit, with all that drawing it takes.
pub struct Canvas<'a> {
    index: usize,
    pub unit: &'a Unit,
    data: &'a UnitData<'a>,
    plot: &'a Plot<'a>,
    pub table: &'a Table,
    scales: &'a Scales<'a>,
    pub size: Size,
    config: &'a Config,
    pub fonts: &'a Fonts,
    env: Env,
    pixels: places::Pixels,
}

/// A mark's nodes, and where its items are among them.
struct Drawn {
    nodes: Vec<Node>,
    geometry: Geometry,
}

pub struct DrawnMark {
    pub group: Group,
    pub mark: Mark,
    /// The room that it takes, if that is more than what it draws.
    pub room: Option<Rect>,
}

pub fn draw(index: usize, stage: &Stage, scales: &Scales) -> Result<DrawnMark> {
    let data = &stage.model.units[index];
    let (unit, size) = (data.unit, scales.sizes[data.plot]);
    let env = scope::with_scales(index, stage.model, scales);
    env.job().checkpoint()?;
    let table = &scope::with_late_datums(data, &env)?;
    let plot = &stage.model.plots[data.plot];
    let canvas = Canvas {
        index,
        unit,
        data,
        plot,
        table,
        scales,
        size,
        config: stage.config,
        fonts: stage.fonts,
        env,
        pixels: Default::default(),
    };
    canvas.afford().map_err(|error| error.at(&unit.path.key("mark")))?;
    let mut room = None;
    let drawn = match unit.kind {
        MarkKind::Arc => arc::draw(&canvas),
        MarkKind::Area | MarkKind::Line | MarkKind::Trail => path::draw(&canvas),
        MarkKind::Bar | MarkKind::Rect | MarkKind::Tick => rect::draw(&canvas),
        MarkKind::Circle | MarkKind::Point | MarkKind::Square => symbol::draw(&canvas),
        MarkKind::Geoshape => geoshape::draw(&canvas),
        MarkKind::Image => image::draw(&canvas, &mut room),
        MarkKind::Rule => rule::draw(&canvas),
        MarkKind::Text => text::draw(&canvas),
        MarkKind::Custom => custom::draw(&canvas),
    };
    let drawn = drawn.map_err(|error| error.at(&unit.path.key("mark")))?;
    let geometry_memory = drawn.geometry_memory();
    let Drawn { nodes, geometry } = drawn;
    let room = room.or_else(|| canvas.room_with_lost_symbols(&nodes));
    let mut group = Group::new(Role::Mark(index), nodes);
    group.clip = canvas.is_clipped().then(|| Rect::from_origin_size((0.0, 0.0), size).to_path(0.1));
    canvas.link(&mut group, &geometry)?;
    group.charge(geometry_memory, canvas.env.job().budget()).map_err(|error| error.at(&unit.path.key("mark")))?;
    let mark = record::of(&canvas, &group, geometry, &plot.facet)?;
    spoken::label(&canvas, &mark, &mut group)?;
    let room = room.filter(|_| group.clip.is_none());
    Ok(DrawnMark { group, mark, room })
}

impl Canvas<'_> {
    pub fn scale(&self, channel: Channel) -> Option<&Scale> {
        self.scales.scale(self.index, channel).map(|scale| &**scale)
    }

    fn projection(&self) -> Option<&Projection> {
        self.scales.projection(self.index).map(|projection| &**projection)
    }

    /// Marks on a scale that a selection can pan or zoom stay inside the plot, as do those on a map that is not fitted.
    fn is_clipped(&self) -> bool {
        let follows_selection = |channel| {
            let planned = self.scales.planned(self.index, channel);
            planned
                .is_some_and(|planned| matches!(planned.def.domain, Some(DomainDef::Param { .. })) || planned.is_bound)
        };
        let is_zoomable = follows_selection(Channel::X) || follows_selection(Channel::Y);
        let is_cropped = self.unit.projection.as_ref().is_some_and(|spec| spec.props.is_placed_by_hand());
        self.unit.props.clip.unwrap_or(is_zoomable || is_cropped) || self.config.view.sizes.clip == Some(true)
    }
}

/// Collects a mark that has a node for each item.
#[derive(Default)]
struct Listing {
    nodes: Vec<Node>,
    items: Vec<Item>,
}

impl Listing {
    fn push(&mut self, row: usize, anchor: Point, bounds: Rect, color: Color, node: impl Into<Node>) {
        self.items.push(Item { row, anchor, bounds, color, leaf: self.nodes.len(), index: 0 });
        self.nodes.push(node.into());
    }
}

impl From<Listing> for Drawn {
    fn from(listing: Listing) -> Self {
        Self { nodes: listing.nodes, geometry: Geometry::Listed(listing.items) }
    }
}
