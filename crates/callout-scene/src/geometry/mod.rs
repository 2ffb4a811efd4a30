//! The outlines of marks.

mod arc;
mod curve;
mod rect;
mod sector;
mod svg_path;
pub(crate) mod symbol;
mod trail;

pub use arc::rotation;
pub use curve::Curve;
pub use rect::rounded_rect;
pub use sector::Sector;
pub use svg_path::parse_path;
pub use trail::trail;
