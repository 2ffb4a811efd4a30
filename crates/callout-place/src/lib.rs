//! Collision-aware label placement: obstacles and requests in, positions and leader lines out.
//!
//! ```
//! use callout_place::kurbo::{Circle, Rect};
//! use callout_place::{Obstacles, Radii, Request, Role, Status, Target, place};
//!
//! let mut obstacles = Obstacles::new(Rect::new(0.0, 0.0, 400.0, 300.0));
//! obstacles.add_discs(&[100.0, 120.0], &[80.0, 80.0], Radii::Same(3.0), Role::Mark);
//!
//! let request = Request::new((40.0, 11.0), Target::Disc(Circle::new((100.0, 80.0), 3.0)));
//! let placements = place(&obstacles, &[request]);
//! assert_eq!(placements[0].status, Status::Placed);
//! ```
//!
//! Lengths are pixels and y grows downward. The crate measures no text and draws nothing.
//!
//! # Guarantees
//!
//! - A [`Status::Placed`] label is within its bounds and touches no hard obstacle, placed label or other leader.
//! - Its leader crosses no placed label, other leader or [`Role::Leader`], and no [`Role::Text`] but the one that
//!   it starts on.
//! - A label is not hidden while labels of lower priority hold one of the places that the search tries for it.
//! - The same input gives the same output on every machine: work is counted in steps, never in seconds.
//! - The order of the requests matters only among those whose targets have the same middle.

#![warn(missing_docs)]

mod candidates;
mod geometry;
mod obstacles;
mod placement;
mod request;
mod search;
mod shape;
mod tiling;

/// The geometry types in this crate's signatures.
pub use kurbo;

pub use obstacles::{ObstacleId, ObstacleIds, Obstacles, Radii, Role};
pub use placement::{Placement, Status};
pub use request::{Earlier, Inside, Leader, Request, Side, Target, Track};
pub use search::{Cancelled, Placer, Workload, place};
pub use shape::Shape;
#[doc(hidden)]
pub use shape::flatten_steps;
