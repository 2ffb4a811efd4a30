//! Where a shape's opacity is applied.

use callout_scene::Style;

/// A shape's opacity as two factors, of which one is 1.
pub(crate) struct Opacities {
    /// For each of its paints.
    pub each: f32,
    /// For its fill and its stroke once they are put together.
    pub whole: f32,
}

impl Opacities {
    /// With one paint alone, the opacity can go into that paint's, which is cheaper to draw.
    pub(crate) fn of(style: &Style, is_stroked: bool) -> Self {
        match style.fill.is_some() && is_stroked {
            true => Self { each: 1.0, whole: style.opacity },
            false => Self { each: style.opacity, whole: 1.0 },
        }
    }
}
