//! What a display asks of a guide.

use callout_base::{Node, Read, Result};
use callout_data::{TimeStep, Value};

use super::Format;
use crate::ScaleKind;

/// The form of a guide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GuideKind {
    /// Ticks along a position.
    Axis,
    /// A legend with a symbol for each entry. Direct labels use these entries too.
    Symbols,
    /// A legend with a color ramp and labels along it.
    Gradient,
    /// A legend with a block of color for each class, and labels at the boundaries.
    Blocks,
}

impl GuideKind {
    /// The ramp for the colors of a scale of this `kind`, or symbols if it is discrete.
    pub fn for_colors(kind: ScaleKind) -> Self {
        match kind {
            kind if kind.is_discrete() => Self::Symbols,
            kind if kind.is_discretizing() => Self::Blocks,
            _ => Self::Gradient,
        }
    }
}

/// How many ticks to show.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum TickCount {
    /// About this many.
    About(f64),
    /// One at each boundary of a calendar interval. Only time scales take this.
    Every(TimeStep),
}

#[doc(hidden)]
impl TickCount {
    /// Vega's default for a gradient legend that is `length` pixels long.
    pub fn for_gradient(length: f64) -> Self {
        Self::About((2.0 * (length / 100.0).floor()).max(2.0))
    }
}

impl Read for TickCount {
    /// Reads a number, an interval's name, or `{"interval", "step"}`.
    fn read(node: &Node) -> Result<Self> {
        match node.value.as_f64() {
            Some(count) => Ok(Self::About(count)),
            None => TimeStep::read(node).map(Self::Every),
        }
    }
}

/// A caller's function from a value to its label.
pub type Labeller<'a> = &'a dyn Fn(&Value) -> String;

/// The options of one axis or legend that decide its values and labels.
#[derive(Clone)]
#[non_exhaustive]
pub struct GuideRequest<'a> {
    /// The guide's form.
    pub kind: GuideKind,
    /// `tickCount`; if unset, about 10 for an axis, 4 for a gradient and 5 for symbols.
    pub count: Option<TickCount>,
    /// `tickMinStep`.
    pub min_step: Option<f64>,
    /// The values to show in place of the derived ones. An axis drops those outside its range.
    pub values: Option<Vec<Value>>,
    /// `format` and `formatType`.
    pub format: Format,
    /// Writes each value in place of `format`.
    pub label: Option<Labeller<'a>>,
    /// The most entries of a symbol legend. The last one then says how many are left out.
    pub limit: Option<usize>,
    /// The symbols show sizes, so a first one of size 0 is left out.
    pub sized: bool,
}

impl GuideRequest<'_> {
    /// A request with every option at its default.
    pub fn new(kind: GuideKind) -> Self {
        let format = Format::default();
        Self { kind, count: None, min_step: None, values: None, format, label: None, limit: None, sized: false }
    }
}
