//! The room that nodes take, by Vega's reckoning, from which the size of a chart follows.

use kurbo::{PathEl, Rect, Shape as _};

use crate::{Attr, Fonts, Group, Node, Rects, Shape, Style, Styles, SymbolShape, Symbols};

/// The box around all the finite `rects`.
pub fn union(rects: impl IntoIterator<Item = Rect>) -> Option<Rect> {
    rects.into_iter().filter(Rect::is_finite).reduce(|all, rect| all.union(rect))
}

impl Node {
    /// The node's box in its parent's coordinates, or `None` if it has no items.
    pub fn bounds(&self, fonts: &Fonts) -> Option<Rect> {
        match self {
            Self::Group(group) => group.bounds(fonts),
            Self::Shape(shape) => shape.bounds(),
            Self::Symbols(symbols) => symbols.bounds(),
            Self::Rects(rects) => rects.bounds(),
            Self::Text(text) => union([text.bounds(fonts)]),
            Self::Image(image) => union([image.rect]),
        }
    }
}

impl Group {
    /// The box of the children within the clip, in the parent's coordinates.
    pub fn bounds(&self, fonts: &Fonts) -> Option<Rect> {
        let mut bounds = union(self.children.iter().filter_map(|child| child.bounds(fonts)))?;
        if let Some(clip) = self.clip.as_ref().map(|clip| clip.bounding_box()) {
            bounds = bounds.overlaps(clip).then(|| bounds.intersect(clip))?;
        }
        Some(self.transform().transform_rect_bbox(bounds))
    }
}

impl Style {
    /// How far the bounds reach past the geometry. Vega allows a whole stroke width, twice what is painted.
    pub fn stroke_margin(&self) -> f64 {
        self.stroke.as_ref().filter(|stroke| stroke.opacity != 0.0 && self.opacity != 0.0).map_or(0.0, |s| s.width)
    }
}

impl Styles {
    /// [`Style::stroke_margin`] of one item.
    pub fn stroke_margin(&self, item: usize) -> f64 {
        let shows =
            self.stroke.get(item).is_some() && *self.stroke_opacity.get(item) != 0.0 && *self.opacity.get(item) != 0.0;
        if shows { f64::from(*self.stroke_width.get(item)) } else { 0.0 }
    }

    fn with_margin(&self, outline: Rect, item: usize) -> Rect {
        let margin = self.stroke_margin(item);
        outline.inflate(margin, margin)
    }

    fn has_one_stroke_margin(&self) -> bool {
        let never_zero = |opacity: &Attr<f32>| !opacity.values().contains(&0.0);
        self.stroke.values().iter().all(Option::is_none)
            || (self.stroke.values().iter().all(Option::is_some)
                && self.stroke_width.values().len() == 1
                && never_zero(&self.stroke_opacity)
                && never_zero(&self.opacity))
    }
}

impl Shape {
    /// The path's box with the [`Style::stroke_margin`].
    pub fn bounds(&self) -> Option<Rect> {
        let mut ends = Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
        let mut has_curves = false;
        for step in self.path.elements() {
            has_curves |= matches!(step, PathEl::QuadTo(..) | PathEl::CurveTo(..));
            let Some(end) = step.end_point().filter(|end| end.is_finite()) else { continue };
            // Plain comparisons are quicker than `min` and `max`, which must look for NaN.
            ends.x0 = if end.x < ends.x0 { end.x } else { ends.x0 };
            ends.y0 = if end.y < ends.y0 { end.y } else { ends.y0 };
            ends.x1 = if end.x > ends.x1 { end.x } else { ends.x1 };
            ends.y1 = if end.y > ends.y1 { end.y } else { ends.y1 };
        }
        let margin = self.style.stroke_margin();
        Some(union([ends].into_iter().chain(has_curves.then(|| self.path.bounding_box())))?.inflate(margin, margin))
    }
}

impl Symbols {
    /// The box of one item's outline, without its stroke.
    pub fn rect(&self, item: usize) -> Rect {
        self.centered_rect(item) + self.center(item).to_vec2()
    }

    fn centered_rect(&self, item: usize) -> Rect {
        match self.shape.get(item) {
            shape if *self.angle.get(item) == 0.0 || *shape == SymbolShape::Circle => {
                shape.bounds(f64::from(*self.size.get(item)))
            }
            _ => self.centered_path(item).bounding_box(),
        }
    }

    /// One item's box with the [`Style::stroke_margin`].
    pub fn item_bounds(&self, item: usize) -> Rect {
        self.styles.with_margin(self.rect(item), item)
    }

    pub fn bounds(&self) -> Option<Rect> {
        let one_outline = self.shape.values().len() == 1 && self.size.values().len() == 1;
        if one_outline && self.angle.values().len() == 1 && self.styles.has_one_stroke_margin() && !self.is_empty() {
            let ((x0, x1), (y0, y1)) = (extent(&self.x), extent(&self.y));
            let reach = self.styles.with_margin(self.centered_rect(0), 0);
            let all = Rect::new(x0 + reach.x0, y0 + reach.y0, x1 + reach.x1, y1 + reach.y1);
            if all.is_finite() {
                return Some(all);
            }
        }
        union((0..self.len()).map(|item| self.item_bounds(item)))
    }
}

impl Rects {
    /// One item's box with the [`Style::stroke_margin`].
    pub fn item_bounds(&self, item: usize) -> Rect {
        self.styles.with_margin(self.rect(item), item)
    }

    pub fn bounds(&self) -> Option<Rect> {
        union((0..self.len()).map(|item| self.item_bounds(item)))
    }
}

/// The least and the greatest number. Independent lanes let the compiler use vector instructions.
fn extent(values: &[f32]) -> (f64, f64) {
    let (chunks, rest) = values.as_chunks::<8>();
    let mut last = [f32::NAN; 8];
    last[..rest.len()].copy_from_slice(rest);
    let mut least = [f32::INFINITY; 8];
    let mut most = [f32::NEG_INFINITY; 8];
    for chunk in chunks.iter().chain([&last]) {
        least = std::array::from_fn(|lane| if chunk[lane] < least[lane] { chunk[lane] } else { least[lane] });
        most = std::array::from_fn(|lane| if chunk[lane] > most[lane] { chunk[lane] } else { most[lane] });
    }
    let least = least.into_iter().fold(f32::INFINITY, f32::min);
    (least.into(), most.into_iter().fold(f32::NEG_INFINITY, f32::max).into())
}
