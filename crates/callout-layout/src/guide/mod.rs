//! Shows the guides that callout-encode derives: axes and legends. Titles are set here too.

mod axis;
mod axis_spec;
mod describe;
mod entries;
mod legend;
mod legend_spec;
mod overlap;
mod ramp;
mod swatches;
mod text;
mod title;
pub mod usual;

pub use axis_spec::{AxisSpec, axis_props, label_alignment};
pub use legend::DrawnLegend;
pub use legend_spec::LegendSpec;
pub use text::TextStyle;
pub use title::Title;
