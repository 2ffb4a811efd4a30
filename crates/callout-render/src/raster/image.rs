//! Images.

use callout_scene::{Affine, Image, kurbo::Shape as _};
use tiny_skia::{FillRule, FilterQuality, Pattern, Pixmap, SpreadMode, Transform};

use super::{Painter, frame_of, skia};
use crate::confine::confine;
use crate::space::scale_of;

impl Painter<'_> {
    pub(super) fn image(&mut self, canvas: &mut Pixmap, image: &Image, transform: Affine) {
        let (rect, frame) = (image.rect, frame_of(canvas));
        if !rect.is_finite() || rect.is_zero_area() || !transform.transform_rect_bbox(rect).overlaps(frame) {
            return;
        }
        let Some(pixmap) = self.pictures.get(&image.data, rect.abs().size() * scale_of(transform), self.job) else {
            return;
        };
        let (across, down) = (rect.width() / f64::from(pixmap.width()), rect.height() / f64::from(pixmap.height()));
        let place = skia::transform(transform * Affine::new([across, 0.0, 0.0, down, rect.x0, rect.y0]));
        let quality = if image.smooth { FilterQuality::Bicubic } else { FilterQuality::Nearest };
        let shader = Pattern::new(Pixmap::as_ref(&pixmap), SpreadMode::Pad, quality, image.opacity, place);
        if let Some(path) = skia::path(&*confine(&(transform * rect.to_path(0.0)), frame)) {
            let paint = tiny_skia::Paint { shader, ..tiny_skia::Paint::default() };
            canvas.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
        }
    }
}
