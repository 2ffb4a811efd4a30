//! Annotating by pointing: what an editor's user can point at in a chart, and what can be said of each.
//!
//! Nothing here judges what a target finds or what a text says. Each candidate goes through `select` and `words`, as it
//! will when it is drawn, and one that finds something else, fails or warns is dropped.
//!
//! Coordinates are those of the laid-out chart, before annotations make the image grow.

mod axis;
mod identity;
mod keys;
mod offers;
mod slots;
mod split;
mod things;
mod trial;

use serde::{Deserialize, Serialize};

pub use offers::{Choice, Topic, topics};
pub use slots::{Slot, slots};
pub use split::{Split, split};
pub use things::{Shape, Thing, things};

/// What the user points at. Its numbers index the chart's model, so it holds only for the chart that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the fields are named after the lists that they index")]
pub enum Pointer {
    /// A bar, a point, a slice or a vertex.
    Mark { mark: usize, item: usize },
    /// The stack that an item is a piece of.
    Stack { mark: usize, item: usize },
    /// The line or area that an item belongs to.
    Series { mark: usize, item: usize },
    /// An entry of a legend.
    LegendEntry { legend: usize, entry: usize },
    /// A label of an axis.
    Tick { axis: usize, tick: usize },
    /// A place where there is nothing else.
    Place { at: [f64; 2] },
    /// A brushed box, by two of its corners.
    Range { from: [f64; 2], to: [f64; 2] },
}
