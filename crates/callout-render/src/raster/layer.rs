//! Drawing apart, for what is clipped, faded or blended as a whole.

use callout_base::Result;
use callout_scene::{Affine, BezPath, BlendMode, Group, Node, Rect, kurbo::Shape as _};
use tiny_skia::{FillRule, Mask, Pixmap, PixmapPaint, Transform};

use super::{Painter, blend, frame_of, skia};
use crate::confine::confine;
use crate::{space::scale_of, stroke};

/// A transparent canvas over part of another.
pub(super) struct Layer {
    pub canvas: Pixmap,
    area: Rect,
}

impl Layer {
    /// `None` if `bounds` misses the canvas.
    pub(super) fn new(below: &Pixmap, bounds: Rect) -> Option<Self> {
        let area = bounds.intersect(frame_of(below)).expand();
        Some(Self { canvas: Pixmap::new(area.width() as u32, area.height() as u32)?, area })
    }

    /// The transform to the layer's pixels, from the one to the pixels below.
    pub(super) fn transform(&self, below: Affine) -> Affine {
        below.then_translate(-self.area.origin().to_vec2())
    }

    /// Clears what lies outside `path`, which is in the layer's pixels.
    fn clip(&mut self, path: &BezPath) {
        let frame = frame_of(&self.canvas);
        let path = confine(path, frame);
        let is_frame = (path.area().abs() - frame.area()).abs() < 1e-3 && path.bounding_box().round() == frame;
        if let (false, Some(mut mask)) = (is_frame, Mask::new(self.canvas.width(), self.canvas.height())) {
            skia::path(&*path).inspect(|path| mask.fill_path(path, FillRule::Winding, true, Transform::identity()));
            for (pixel, &coverage) in blend::pixels(&mut self.canvas).iter_mut().zip(mask.data()) {
                if coverage < u8::MAX {
                    *pixel = pixel.map(|channel| ((u16::from(channel) * u16::from(coverage) + 127) / 255) as u8);
                }
            }
        }
    }

    pub(super) fn merge(mut self, below: &mut Pixmap, opacity: f32, mode: BlendMode) {
        let (left, top) = (self.area.x0 as usize, self.area.y0 as usize);
        if mode != BlendMode::Normal {
            let paint = PixmapPaint { opacity, blend_mode: skia::blend_mode(mode), ..PixmapPaint::default() };
            return below.draw_pixmap(
                left as i32,
                top as i32,
                self.canvas.as_ref(),
                &paint,
                Transform::identity(),
                None,
            );
        }
        let (width, own_width) = (below.width() as usize, self.canvas.width() as usize);
        let rows = blend::pixels(below).chunks_exact_mut(width).skip(top);
        for (row, own) in rows.zip(blend::pixels(&mut self.canvas).chunks_exact(own_width)) {
            blend::lay_over(&mut row[left..], own, blend::weight(opacity));
        }
    }
}

impl Painter<'_> {
    pub(super) fn group(&mut self, canvas: &mut Pixmap, group: &Group, outer: Affine) -> Result<()> {
        let transform = outer * group.transform();
        if group.opacity <= 0.0 || !transform.is_finite() || !transform.inverse().is_finite() {
            return Ok(());
        }
        let bounds = match &group.clip {
            Some(clip) => transform.transform_rect_bbox(clip.bounding_box()),
            None if group.opacity < 1.0 => self.ink_bounds(group, outer).unwrap_or_else(|| frame_of(canvas)),
            None => return self.children(canvas, group, transform),
        };
        if let Some(mut layer) = Layer::new(canvas, bounds) {
            let transform = layer.transform(transform);
            self.children(&mut layer.canvas, group, transform)?;
            group.clip.iter().for_each(|clip| layer.clip(&(transform * clip)));
            layer.merge(canvas, group.opacity, BlendMode::Normal);
        }
        Ok(())
    }

    /// A box in pixels around all that `group` paints. Miters, halos and tall glyphs reach past Vega's bounds.
    fn ink_bounds(&self, group: &Group, outer: Affine) -> Option<Rect> {
        let mut margin: f64 = 0.0;
        group.walk(|visit| {
            let columns = |styles: &callout_scene::Styles| stroke::greatest_width(styles) * styles.miter_limit;
            let reach = match visit.node {
                Node::Shape(shape) => shape.style.stroke.as_ref().map_or(0.0, stroke::reach),
                Node::Symbols(symbols) => columns(&symbols.styles),
                Node::Rects(rects) => columns(&rects.styles),
                Node::Text(text) => {
                    let stroke = text.style.stroke.as_ref().map_or(0.0, stroke::reach);
                    text.font.size + text.halo.map_or(0.0, |halo| halo.radius) + stroke
                }
                Node::Group(_) | Node::Image(_) => 0.0,
            };
            margin = margin.max(reach * scale_of(outer * visit.transform));
        });
        Some(outer.transform_rect_bbox(group.bounds(self.fonts)?).inflate(margin + 1.0, margin + 1.0))
    }
}
