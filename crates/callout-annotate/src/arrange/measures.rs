//! The lengths, in pixels, that several arrangements share.

use kurbo::Vec2;

/// With less air than this around a note, it and another text could read as one.
pub const LEAST_TEXT_AIR: Vec2 = Vec2::new(8.0, 5.0);
/// With this much, they are plainly two.
pub const AMPLE_TEXT_AIR: Vec2 = Vec2::new(14.0, 8.0);
/// A note that wraps into more than three lines is a tower, and a last resort.
pub const TALLEST_NOTE: f64 = 45.0;
/// The least length of a connector that may curve, to a text that is placed automatically.
pub const CONNECTOR_ROOM: f64 = 26.0;
