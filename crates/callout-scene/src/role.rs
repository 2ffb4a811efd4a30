//! What the parts of a scene mean.

use std::{fmt, sync::Arc};

use crate::Attr;

/// What a group is, for annotations, scoring and screen readers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// A group that only moves or clips its children.
    #[default]
    None,
    /// One plot. The group's origin is the plot area's top left; the number indexes the chart's views.
    View(usize),
    /// The fill and outline of a plot area.
    Backdrop,
    /// One mark's items; the number indexes the chart's marks.
    Mark(usize),
    /// The number indexes the chart's axes. An axis's grid is a group of its own, behind the marks.
    Axis(usize),
    /// The number indexes the chart's legends.
    Legend(usize),
    /// A part of the axis or legend that holds this group.
    Part(GuidePart),
    /// A facet's cell label or title.
    Header,
    Title,
    Subtitle,
    Caption,
    Annotation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GuidePart {
    /// An axis's line.
    Domain,
    Ticks,
    Grid,
    Labels,
    Title,
    /// A legend's symbol and label for the guide entry with this index.
    Entry(usize),
    /// A legend's color ramp.
    Gradient,
}

/// What SVG says about a group beside its looks. Raster output ignores all of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Meta {
    pub id: Option<String>,
    /// The accessible label.
    pub label: Option<String>,
    /// Whether screen readers pass over the group.
    pub is_hidden_from_readers: bool,
    /// What screen readers say of a mark's items.
    pub items: Option<ItemLabels>,
    pub tooltip: Option<String>,
    /// A link for the whole group.
    pub href: Option<String>,
    /// A link for each item of the group's children, counted in order; an empty string is no link.
    pub item_hrefs: Option<Attr<String>>,
    /// If not empty, the group shows only while the pointer or the focus is on one of these areas.
    pub reveal_on: Vec<kurbo::Rect>,
    /// The group's share of the render's memory.
    pub held: callout_base::Held,
}

/// The accessible labels of the items of a group's children, counted in order.
#[derive(Clone)]
pub struct ItemLabels {
    /// What one item is, such as `bar`.
    pub kind: Arc<str>,
    /// The labels hold only while the group has this many items.
    pub count: usize,
    /// It writes them on demand, since only SVG needs them.
    pub write: Arc<dyn Fn() -> Vec<String> + Send + Sync>,
}

impl fmt::Debug for ItemLabels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ItemLabels").field("kind", &self.kind).field("count", &self.count).finish_non_exhaustive()
    }
}

impl PartialEq for ItemLabels {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && (self.write)() == (other.write)()
    }
}
