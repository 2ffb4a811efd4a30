//! What a scene takes of a render's budget.

use callout_base::{Budget, Result};
use kurbo::BezPath;

use crate::{Attr, Group, Node, Shape, Styles, Text};

/// Making a node, and finding its bounds.
const STEPS_PER_NODE: usize = 500;
/// Shortening and measuring a text.
pub const STEPS_PER_LETTER: usize = 20;

impl Group {
    /// Counts the work of having made this group, and its memory with `more_bytes` for as long as it lives.
    pub fn charge(&mut self, more_bytes: usize, budget: &Budget) -> Result<()> {
        let mut steps = 0;
        self.walk(|visit| steps += STEPS_PER_NODE + STEPS_PER_LETTER * visit.node.letters());
        budget.spend(steps)?;
        self.meta.held = budget.hold(self.memory() + more_bytes)?;
        Ok(())
    }

    /// About the bytes that it takes, with all that is in it.
    pub fn memory(&self) -> usize {
        let links = self.meta.item_hrefs.as_ref();
        let link_bytes =
            links.map_or(0, |links| links.memory() + links.values().iter().map(String::len).sum::<usize>());
        let own = size_of::<Self>() + self.clip.as_ref().map_or(0, path_memory) + link_bytes;
        own + self.children.iter().map(Node::memory).sum::<usize>()
    }
}

impl Node {
    /// The bytes of its text.
    pub fn letters(&self) -> usize {
        if let Self::Text(text) = self { text.lines.iter().map(String::len).sum() } else { 0 }
    }

    fn memory(&self) -> usize {
        /// What the allocator adds to a node's blocks.
        const OVERHEAD: usize = 64;
        OVERHEAD
            + match self {
                Self::Group(group) => group.memory(),
                Self::Shape(shape) => size_of::<Shape>() + path_memory(&shape.path),
                Self::Symbols(all) => {
                    let looks = all.size.memory() + all.shape.memory() + all.angle.memory();
                    2 * size_of_val(&all.x[..]) + looks + all.styles.memory()
                }
                Self::Rects(all) => 4 * size_of_val(&all.x0[..]) + all.radii.memory() + all.styles.memory(),
                Self::Text(text) => size_of::<Text>() + text.lines.len() * OVERHEAD + self.letters(),
                // Its file is shared, and counts itself.
                Self::Image(image) => size_of_val(&**image),
            }
    }
}

fn path_memory(path: &BezPath) -> usize {
    size_of_val(path.elements())
}

impl Styles {
    fn memory(&self) -> usize {
        let numbers = [&self.fill_opacity, &self.stroke_width, &self.stroke_opacity, &self.opacity];
        self.fill.memory() + self.stroke.memory() + self.dash.memory() + numbers.map(Attr::memory).iter().sum::<usize>()
    }
}

impl<T> Attr<T> {
    fn memory(&self) -> usize {
        size_of_val(self.values()) + if let Self::Indexed { index, .. } = self { size_of_val(&index[..]) } else { 0 }
    }
}
