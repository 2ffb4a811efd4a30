//! Named color schemes, and the blending of colors.

mod blend;
mod scheme;

pub use blend::{ColorSpace, Interpolation, Ramp};
pub use scheme::Scheme;
