//! Named color schemes, and the blending of colors.

mod blend;
mod scheme;
mod space;

pub use blend::{ColorSpace, Interpolation, Ramp};
pub use scheme::Scheme;
