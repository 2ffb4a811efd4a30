//! What a mark takes of a render's budget.

use callout_base::{Cost, Result};
use callout_scene::{Attr, Node, Point};

use super::{Canvas, Drawn};
use crate::{Item, MarkKind, chart::Geometry};

/// A row that has a node of its own.
pub const NODE: Cost = Cost { bytes: 700, steps: 300 };

impl Canvas<'_> {
    /// Refuses a mark that is too much to make.
    pub(super) fn afford(&self) -> Result<()> {
        let mut row = match self.unit.kind {
            MarkKind::Circle | MarkKind::Point | MarkKind::Square => Cost { bytes: 16, steps: 20 },
            MarkKind::Bar | MarkKind::Rect | MarkKind::Tick => Cost { bytes: 64, steps: 50 },
            MarkKind::Line => Cost { bytes: 110, steps: 120 },
            MarkKind::Area => Cost { bytes: 200, steps: 220 },
            MarkKind::Trail => Cost { bytes: 900, steps: 700 },
            _ => NODE,
        };
        let looks = self.unit.fields().filter(|def| !def.channel.is_xy() && !def.channel.is_invisible()).count();
        row.bytes += looks * 8;
        row.steps += looks * 15;
        self.env.job().budget().afford(self.table.len(), row)
    }

    /// Refuses a copy of a text for each row. Many rows may share a long one until then.
    pub(super) fn afford_copies<T>(&self, texts: &Attr<T>, bytes_of: impl Fn(&T) -> usize) -> Result<()> {
        let bytes = (0..self.table.len()).map(|row| bytes_of(texts.get(row))).sum();
        self.env.job().budget().afford(bytes, Cost { bytes: 2, steps: callout_scene::STEPS_PER_LETTER })
    }
}

impl Drawn {
    /// About the bytes of its geometry.
    pub(super) fn geometry_memory(&self) -> usize {
        let vertices = |node: &Node| if let Node::Shape(shape) = node { shape.path.elements().len() } else { 0 };
        match &self.geometry {
            Geometry::Symbols => 0,
            Geometry::Rects(ends) => size_of_val(&ends[..]),
            Geometry::Listed(items) | Geometry::Slices(items, _) => 2 * items.len() * size_of::<Item>(),
            Geometry::Paths(_) | Geometry::Regions(_) => {
                self.nodes.iter().map(vertices).sum::<usize>() * (size_of::<Point>() + size_of::<u32>())
            }
        }
    }
}
