//! A facet's cells, with the labels and shared axes around them.

use callout_base::Result;
use callout_scene::{Rect, Role, Size, Vec2, union};

use super::{
    Frame, Grid, Painter,
    axes::{Parts, Site, strip},
    header::Header,
};
use crate::{
    Side,
    data::{Branch, Facet, Tree},
    spec::{Channel, GridAlign, GridBounds},
};

/// The gap between the labels and the title of a facet.
const TITLE_GAP: f64 = 10.0;

impl Painter<'_> {
    pub(super) fn facet(&mut self, tree: &Tree, facet: &Facet) -> Result<Frame> {
        let stage = self.stage;
        let props = facet.grid.clone().or(&stage.config.facet);
        let shared = stage.plan.header_axes.get(&tree.id).map_or(&[][..], Vec::as_slice);
        let count = facet.cells.len();
        let (row, column) = (facet.split(Channel::Row), facet.split(Channel::Column));
        let columns = match (column, facet.split(Channel::Facet)) {
            (Some(column), _) => column.values.len(),
            (None, Some(_)) => props.columns.filter(|columns| *columns > 0).unwrap_or(count).min(count),
            (None, None) => 1,
        };
        let columns = columns.max(1);
        let mut headers = Vec::new();
        for split in &facet.splits {
            let channel = split.def.channel;
            let Some(mut header) = Header::of(split, stage)? else { continue };
            header.join_inner_titles(channel, facet, stage)?;
            if self.titled.contains(&channel) {
                header.title = None;
            }
            headers.push((channel, header));
        }

        let has_title = |(_, header): &&(Channel, Header)| header.title.is_some();
        let outer = self.titled.clone();
        self.titled.extend(headers.iter().filter(has_title).map(|(channel, _)| *channel));
        self.titled.retain(|channel| {
            facet.split(*channel).is_some()
                && matches!(facet.cells.first(), Some(Tree { branch: Branch::Facet(_), .. }))
        });
        let mut cells = Vec::new();
        for (index, child) in facet.cells.iter().enumerate() {
            let mut cell = self.view(child, shared)?;
            for (channel, header) in &headers {
                // A label that does not run along its row or column stands on each cell instead.
                let value = match channel {
                    Channel::Row if header.label_side.is_horizontal() => index / columns,
                    Channel::Column if !header.label_side.is_horizontal() => index % columns,
                    Channel::Facet => index,
                    _ => continue,
                };
                cell.add_title(header.labels.get(value), stage)?;
            }
            cells.push(cell);
        }
        self.titled = outer;
        let is_apart = |channel, across: bool| !across && tree.common.resolve.scale.is_shared(channel) == Some(false);
        let align = if is_apart(Channel::X, row.is_some()) || is_apart(Channel::Y, column.is_some()) {
            GridAlign::None
        } else {
            GridAlign::All
        };
        let cells = Grid::of(&props, columns, align).place(cells, props.bounds);
        let layout = Cells { frames: &cells, columns, bounds: props.bounds };

        let mut around = Vec::new();
        for side in [Side::Left, Side::Top, Side::Right, Side::Bottom] {
            let channel = if side.is_horizontal() { Channel::Column } else { Channel::Row };
            let labels = headers
                .iter()
                .find(|(of, header)| *of == channel && header.label_side == side)
                .map(|(_, header)| &header.labels);
            let mut edge = layout.edge(side);
            let start = edge;
            for (line, index) in layout.outermost(side).into_iter().enumerate() {
                let index = layout.longest_in_line(index, side);
                let mut frame = self.margin(side, facet.cells[index].plot, shared)?;
                frame.add_title(labels.and_then(|labels| labels.get(line)), stage)?;
                if frame.nodes.is_empty() {
                    continue;
                }
                let cell = &cells[index];
                // A view of views has no size to center on, so its label goes to the middle of what it draws.
                let along = if cell.size == Size::ZERO {
                    (cell.footprint(None).center().to_vec2() + cell.offset).round()
                } else {
                    cell.offset
                };
                frame.offset = if side.is_horizontal() { Vec2::new(along.x, start) } else { Vec2::new(start, along.y) };
                edge = further(side, edge, frame.bounds + frame.offset);
                around.push(frame);
            }
            for (channel, header) in
                headers.iter().filter(|(_, header)| header.title_side == side && header.title.is_some())
            {
                let mut frame = Frame::new(Role::None, Size::ZERO);
                frame.add_title(header.title.as_ref(), stage)?;
                frame.bounds.x0 = frame.bounds.x0.floor();
                let (all, share) = (layout.whole(), header.title_anchor.share());
                let is_on_own_side = *channel == if side.is_horizontal() { Channel::Column } else { Channel::Row };
                let across = edge + side.outward() * if is_on_own_side { TITLE_GAP } else { 0.0 };
                frame.offset = match side {
                    Side::Top | Side::Bottom => Vec2::new((all.x0 + share * all.width()).round(), across),
                    Side::Left | Side::Right => Vec2::new(across, (all.y1 - share * all.height()).round()),
                };
                around.push(frame);
            }
        }
        Ok(Frame::around(around.into_iter().chain(cells)))
    }

    /// A strip along one side of a plot, with the shared axes that belong there.
    fn margin(&mut self, side: Side, plot: Option<usize>, shared: &[Channel]) -> Result<Frame> {
        let Some(plot) = plot else { return Ok(Frame::new(Role::None, Size::ZERO)) };
        let mut frame = Frame::new(Role::None, strip(self.scales.sizes[plot], side));
        let channel = if side.is_horizontal() { Channel::X } else { Channel::Y };
        if !shared.contains(&channel) {
            return Ok(frame);
        }
        let axes = self.axes(Site { plot, channel, parts: Parts::Margin(side) })?;
        for (group, bounds) in axes.into_iter().filter_map(|axis| axis.body) {
            frame.add_axis(side, bounds);
            frame.nodes.push(group.into());
        }
        Ok(frame)
    }
}

/// Cells that are in their places.
struct Cells<'a> {
    frames: &'a [Frame],
    columns: usize,
    bounds: Option<GridBounds>,
}

impl Cells<'_> {
    fn room(&self, index: usize) -> Rect {
        self.frames[index].footprint(self.bounds) + self.frames[index].offset
    }

    fn whole(&self) -> Rect {
        union(self.frames.iter().map(|frame| frame.footprint(None) + frame.offset)).unwrap_or_default()
    }

    /// The longest cell in the row or column of the cell at `index`, which a label on `side` is centered on.
    fn longest_in_line(&self, index: usize, side: Side) -> usize {
        let is_in_line = |other: &usize| {
            if side.is_horizontal() {
                other % self.columns == index % self.columns
            } else {
                other / self.columns == index / self.columns
            }
        };
        let length = |cell: usize| {
            if side.is_horizontal() { self.frames[cell].size.width } else { self.frames[cell].size.height }
        };
        (0..self.frames.len())
            .filter(is_in_line)
            .fold(index, |best, other| if length(other) > length(best) { other } else { best })
    }

    /// For each row or column, its cell nearest to `side`.
    fn outermost(&self, side: Side) -> Vec<usize> {
        let (count, columns) = (self.frames.len(), self.columns);
        match side {
            Side::Left => (0..count).step_by(columns).collect(),
            Side::Right => (0..count).step_by(columns).map(|first| (first + columns).min(count) - 1).collect(),
            Side::Top => (0..columns.min(count)).collect(),
            Side::Bottom => {
                (0..columns.min(count)).map(|first| first + (count - 1 - first) / columns * columns).collect()
            }
        }
    }

    /// The coordinate at which the cells end on `side`.
    fn edge(&self, side: Side) -> f64 {
        self.outermost(side).into_iter().fold(0.0, |edge, index| further(side, edge, self.room(index)))
    }
}

/// `edge`, or the whole pixel past `rect` on `side` if that lies further out.
fn further(side: Side, edge: f64, rect: Rect) -> f64 {
    match side {
        Side::Left => edge.min(rect.x0).floor(),
        Side::Top => edge.min(rect.y0).floor(),
        Side::Right => edge.max(rect.x1).ceil(),
        Side::Bottom => edge.max(rect.y1).ceil(),
    }
}
