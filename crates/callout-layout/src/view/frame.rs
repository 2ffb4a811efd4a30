//! A view's nodes with the room that they take, to which legends and titles are added from the inside out.

use callout_base::Result;
use callout_scene::{Group, Node, Rect, Role, Size, Vec2, union};

use super::{Grid, Stage};
use crate::{
    Side,
    guide::{DrawnLegend, Title, usual},
    spec::{Anchor, Config, GridAlign, GridBounds, LegendLayout, LegendOrient, Orient},
};

pub struct Frame {
    pub role: Role,
    pub nodes: Vec<Node>,
    /// The plot area's size; zero for a view of views.
    pub size: Size,
    /// All that is drawn, relative to the plot's top left.
    pub bounds: Rect,
    /// What legends at the sides, and legends above or below, must clear. Marks that stick out do not count.
    pub beside: Rect,
    pub above: Rect,
    /// The width of the plot's outline, which counts as a margin when it is a cell.
    pub outline: f64,
    pub offset: Vec2,
}

impl Frame {
    pub fn new(role: Role, size: Size) -> Self {
        let plot = size.to_rect();
        Self {
            role,
            nodes: Vec::new(),
            size,
            bounds: plot,
            beside: plot,
            above: plot,
            outline: 0.0,
            offset: Vec2::ZERO,
        }
    }

    /// A view of these views.
    pub fn around(children: impl IntoIterator<Item = Self>) -> Self {
        let mut frame = Self::new(Role::None, Size::ZERO);
        for child in children {
            frame.bounds = frame.bounds.union(child.footprint(None) + child.offset);
            frame.nodes.push(child.into_group().into());
        }
        Self { beside: frame.bounds, above: frame.bounds, ..frame }
    }

    pub fn into_group(self) -> Group {
        Group::new(self.role, self.nodes).at(self.offset)
    }

    /// The room that it takes as a cell, about its own origin.
    pub fn footprint(&self, bounds: Option<GridBounds>) -> Rect {
        match bounds {
            Some(GridBounds::Flush) => self.size.to_rect(),
            _ => self.bounds.inflate(self.outline, self.outline),
        }
    }

    /// Makes legends, titles and other views stand outside `area`.
    pub fn keep_clear(&mut self, area: Rect) {
        for taken in [&mut self.bounds, &mut self.beside, &mut self.above] {
            *taken = taken.union(area);
        }
    }

    pub fn add_axis(&mut self, side: Side, bounds: Rect) {
        let clear = if side.is_horizontal() { &mut self.above } else { &mut self.beside };
        *clear = clear.union(bounds);
        self.bounds = self.bounds.union(bounds);
    }

    pub fn add_title(&mut self, title: Option<&Title>, stage: &Stage) -> Result<()> {
        let drawn =
            title.map(|title| title.draw(self.size, self.bounds, stage.config, stage.env, stage.fonts)).transpose()?;
        if let Some(mut group) = drawn.flatten() {
            group.charge(0, stage.env.job().budget())?;
            self.bounds = group.bounds(stage.fonts).map_or(self.bounds, |title| self.bounds.union(title));
            self.nodes.push(group.into());
        }
        Ok(())
    }

    pub fn add_legends(&mut self, mut legends: Vec<DrawnLegend>, config: &Config) {
        for (_, orient) in LegendOrient::NAMES {
            let together: Vec<_> = legends.extract_if(.., |legend| legend.orient == orient).collect();
            if together.is_empty() {
                continue;
            }
            let offsets = match orient {
                LegendOrient::None => together.iter().map(|legend| legend.position).collect(),
                _ => self.arrange_legends(&together, orient, config),
            };
            for (legend, offset) in together.into_iter().zip(offsets) {
                let outline = legend.outline;
                self.bounds = self.bounds.union((legend.size.to_rect() + offset).inflate(outline, outline));
                self.nodes.push(legend.group.at(offset).into());
            }
        }
    }

    fn arrange_legends(&self, legends: &[DrawnLegend], orient: LegendOrient, config: &Config) -> Vec<Vec2> {
        let layouts = config.legend.layout.clone().unwrap_or_default();
        let own = layouts
            .sides
            .iter()
            .filter(|(side, _)| *side == orient)
            .fold(LegendLayout::default(), |all, (_, own)| all.or(own));
        let is_beside = matches!(orient, LegendOrient::Side(side) if !side.is_horizontal());
        let stacks = own
            .direction
            .or(layouts.all.direction.filter(|_| !is_beside))
            .map_or(is_beside, |way| way == Orient::Vertical);
        let layout = own.or(&layouts.all);
        let grid = Grid {
            columns: usize::from(stacks),
            align: [GridAlign::Each; 2],
            padding: [layout.margin.unwrap_or(8.0); 2],
            center: [layout.center == Some(true); 2],
        };
        let boxes: Vec<Rect> = legends.iter().map(|legend| legend.size.to_rect()).collect();
        let offsets = grid.arrange(&boxes);
        let block = union(boxes.iter().zip(&offsets).map(|(own, offset)| *own + *offset)).unwrap_or_default().size();
        let gap = legends
            .iter()
            .filter_map(|legend| legend.gap)
            .reduce(f64::max)
            .or(layout.offset)
            .unwrap_or(usual::LEGEND_OFFSET);
        let share = layout.anchor.map_or(0.0, Anchor::share);
        let width = if self.size.width > 0.0 { self.size.width } else { self.above.width() + 2.0 * self.above.x0 };
        let height =
            if self.size.height > 0.0 { self.size.height } else { self.beside.height() + 2.0 * self.beside.y0 };
        let (x, y) = (share * (width - block.width), share * (height - block.height));
        let corner = match orient {
            LegendOrient::Side(Side::Left) => (self.beside.x0.floor() - gap - block.width, y),
            LegendOrient::Side(Side::Right) => (self.beside.x1.ceil() + gap, y),
            LegendOrient::Side(Side::Top) => (x, self.above.y0.floor() - gap - block.height),
            LegendOrient::Side(Side::Bottom) => (x, self.above.y1.ceil() + gap),
            LegendOrient::Corner { right, bottom } => (
                if right { width - gap - block.width } else { gap },
                if bottom { height - gap - block.height } else { gap },
            ),
            LegendOrient::None => (0.0, 0.0),
        };
        offsets.into_iter().map(|offset| offset + Vec2::from(corner).round()).collect()
    }
}
