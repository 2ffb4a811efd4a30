//! Maps between the scene's coordinates, a gradient's and the output's.

use callout_scene::{Affine, BezPath, Rect, kurbo::Shape as _};

/// How long a unit becomes. The transforms of a scene scale both ways alike.
pub(crate) fn scale_of(transform: Affine) -> f64 {
    transform.determinant().abs().sqrt()
}

/// Maps the unit square to `rect`.
pub(crate) fn onto(rect: Rect) -> Affine {
    Affine::new([rect.width(), 0.0, 0.0, rect.height(), rect.x0, rect.y0])
}

/// Maps the coordinates of a gradient to those of the `path` that it paints.
pub(crate) fn unit_box(path: &BezPath) -> Affine {
    onto(path.bounding_box())
}
