//! Looks over what was drawn.

mod warnings;

pub use warnings::warn_of_instances;
