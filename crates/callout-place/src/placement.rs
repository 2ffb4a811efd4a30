//! What the search answers.

use kurbo::{Point, Rect};

/// Whether a label found room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It covers nothing.
    Placed,
    /// It is required and nothing was free, so it has the least harmful place. Draw it on a backing.
    Overlapping,
    /// There was no room, or its size or target is not finite.
    Hidden,
}

/// Where one label goes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// Whether it found room.
    pub status: Status,
    /// The label's box before it is turned by `angle` about its center; `None` when hidden.
    pub rect: Option<Rect>,
    /// Radians, clockwise on screen.
    pub angle: f64,
    /// A polyline from the edge of the target to the edge of the label; empty when it needs none.
    pub leader: Vec<Point>,
    /// It lies inside the obstacle named in [`Request::inside`](crate::Request::inside), so its color must contrast.
    pub inside: bool,
    /// It lies on a [`Role::Soft`](crate::Role::Soft) obstacle, so it may want a halo.
    pub on_soft: bool,
}

impl Placement {
    pub(crate) const HIDDEN: Self =
        Self { status: Status::Hidden, rect: None, angle: 0.0, leader: Vec::new(), inside: false, on_soft: false };
}
