//! Custom marks: declare channels, and draw the values that callout encodes for them.

pub use callout_layout::CustomMark;
