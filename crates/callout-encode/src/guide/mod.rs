//! The content of axes and legends, apart from how they are drawn.

mod derive;
mod format;
mod request;
mod significant;

use callout_base::Result;
use callout_data::{Env, Value};
pub use format::{Format, FormatType};
pub use request::{GuideKind, GuideRequest, Labeller, TickCount};

use self::derive::Derivation;
use crate::{Mapping, Visual};

/// What an axis or a legend shows: pairs of an input and the visual value that marks get for it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Guide {
    /// The guide's form.
    pub kind: GuideKind,
    /// The ticks, symbols, labels or blocks, in order.
    pub entries: Vec<GuideEntry>,
    /// The continuous range of a [`GuideKind::Gradient`], sampled from end to end.
    pub stops: Vec<GuideStop>,
    /// How many values the request's limit left out. If any, the last entry stands for them: "…12 entries".
    pub omitted: usize,
    pub(crate) revision: u64,
}

/// One tick, symbol, label or block.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuideEntry {
    /// The input: a tick, a category, or the start of a class, which may be minus infinity.
    pub value: Value,
    /// Where the class ends, if the entry stands for one. It may be infinity.
    pub end: Option<Value>,
    /// The text. It is empty where only the tick is drawn, and has a line for each item of a list.
    pub label: String,
    /// What marks get for this input. On a band scale, that is the band's start.
    pub visual: Visual,
    /// The same for each of the other mappings of [`Mapping::combined_guide`].
    pub shared: Vec<Visual>,
    /// How far along a ramp the label stands and the block begins, from 0 to 1.
    pub fraction: f64,
    /// How far along the block ends.
    pub fraction_end: f64,
}

impl GuideEntry {
    /// Whether this entry stands for `category`, as [`Mapping::category`] gives it.
    pub fn holds(&self, category: &Value) -> bool {
        match &self.end {
            Some(end) => (self.value.number_or_nan()..end.number_or_nan()).contains(&category.number_or_nan()),
            None => self.value == *category,
        }
    }
}

/// One sample of a continuous range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuideStop {
    /// The input.
    pub value: Value,
    /// How far along the ramp it lies, from 0 to 1.
    pub fraction: f64,
    /// What marks get for it.
    pub visual: Visual,
}

impl Mapping {
    /// Derives an axis or a legend, with the values and labels that Vega would show.
    pub fn guide(&self, request: &GuideRequest, env: &Env) -> Result<Guide> {
        self.combined_guide(&[], request, env)
    }

    /// One legend for channels that share a field. This mapping decides the entries, and each of `others` adds its
    /// visual value to their [`GuideEntry::shared`].
    pub fn combined_guide(&self, others: &[&Mapping], request: &GuideRequest, env: &Env) -> Result<Guide> {
        let derivation = Derivation::new(self.tail(env)?, request, env)?;
        let (mut entries, omitted) = derivation.entries()?;
        for entry in &mut entries {
            entry.shared = others.iter().map(|other| other.category_visual(&entry.value)).collect();
        }
        Ok(Guide { kind: request.kind, entries, stops: derivation.stops()?, omitted, revision: self.revision() })
    }
}
