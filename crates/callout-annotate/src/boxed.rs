//! Boxes as an R-tree takes them.

use kurbo::Rect;
use rstar::{
    AABB,
    primitives::{GeomWithData, Rectangle},
};

/// Nothing this far out is in a picture, and the sums within an R-tree could overflow on it.
pub const FURTHEST: f64 = 1e9;

/// A box in an R-tree, with what it stands for.
pub type Boxed<T> = GeomWithData<Rectangle<[f64; 2]>, T>;

pub fn boxed<T>(rect: Rect, data: T) -> Boxed<T> {
    GeomWithData::new(Rectangle::from_aabb(envelope(rect)), data)
}

/// A box cut to [`FURTHEST`].
pub fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|at| at.clamp(-FURTHEST, FURTHEST));
    AABB::from_corners([x0, y0], [x1, y1])
}
