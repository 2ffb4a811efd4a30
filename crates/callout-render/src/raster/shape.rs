//! Any path, with any style.

use callout_base::Result;
use callout_scene::{Affine, BezPath, BlendMode, Stroke, Style, kurbo::PathEl};
use tiny_skia::{FillRule, Pixmap, Transform};

use super::{Painter, dense::Samples, frame_of, layer::Layer, rects, skia};
use crate::{
    confine::{confine, is_near},
    space::{scale_of, unit_box},
    stroke,
};

/// A path with more steps than this is sampled by columns.
const MANY_STEPS: usize = 2_000;
/// Hairlines are cheaper for tiny-skia, and have a look of their own, so they stay with it for longer.
const MANY_HAIRLINE_STEPS: usize = 20_000;

impl Painter<'_> {
    pub(super) fn shape(&self, canvas: &mut Pixmap, path: &BezPath, style: &Style, transform: Affine) -> Result<()> {
        if style.opacity <= 0.0 {
            return Ok(());
        }
        let stroke = style.stroke.as_ref().map(|stroke| stroke::scaled(stroke, scale_of(transform)));
        let stroke = stroke.filter(|stroke| stroke.width > 0.0);
        let fades_as_one = style.opacity < 1.0 && style.fill.is_some() && stroke.is_some();
        if !fades_as_one && style.blend == BlendMode::Normal {
            return self.fill_and_stroke(canvas, path, style, stroke, transform);
        }
        let margin = stroke.as_ref().map_or(0.0, stroke::reach) + 1.0;
        if let Some(mut layer) =
            Layer::new(canvas, transform.transform_rect_bbox(path.control_box()).inflate(margin, margin))
        {
            let (opaque, transform) = (Style { opacity: 1.0, ..style.clone() }, layer.transform(transform));
            self.fill_and_stroke(&mut layer.canvas, path, &opaque, stroke, transform)?;
            layer.merge(canvas, style.opacity, style.blend);
        }
        Ok(())
    }

    /// `stroke` is the style's, in pixels.
    fn fill_and_stroke(
        &self,
        canvas: &mut Pixmap,
        path: &BezPath,
        style: &Style,
        stroke: Option<Stroke>,
        transform: Affine,
    ) -> Result<()> {
        let margin = stroke.as_ref().map_or(0.0, stroke::reach) + 2.0;
        let window = frame_of(canvas).inflate(margin, margin);
        let has_dashes = stroke.as_ref().is_some_and(|stroke| !stroke.dash.is_empty());
        // A long path is transformed as it is read, because a copy would cost more than drawing it.
        let is_tame = !has_dashes && is_near(path, transform.inverse().transform_rect_bbox(window));
        let copy = (!is_tame).then(|| confine(&(transform * path), window).into_owned());
        let (outline, place) = copy.as_ref().map_or((path, transform), |copy| (copy, Affine::IDENTITY));
        let steps = || outline.elements().iter().map(|&step| place * step);
        let unit_box = || transform * unit_box(path);

        let opacity = style.fill_opacity * style.opacity;
        if let Some(paint) = style.fill.as_ref().and_then(|fill| skia::paint(fill, opacity, unit_box)) {
            if outline.elements().len() > MANY_STEPS {
                let mut samples = Samples::new(canvas);
                samples.fill(steps(), self.job)?;
                samples.paint(canvas, &paint);
            } else if let Some(path) = skia::path(steps()) {
                canvas.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
            }
        }

        let Some(mut stroke) = stroke else { return Ok(()) };
        stroke.opacity *= style.opacity;
        let pieces = outline.elements().len() + stroke::settle_dashes(&mut stroke, outline);
        if let &[PathEl::MoveTo(from), PathEl::LineTo(to)] = outline.elements()
            && rects::draw_rule(canvas, place * from, place * to, &stroke)
        {
            return Ok(());
        }
        let Some(paint) = skia::paint(&stroke.paint, stroke.opacity, unit_box) else { return Ok(()) };
        if pieces > if stroke.width <= 1.0 { MANY_HAIRLINE_STEPS } else { MANY_STEPS } {
            let mut samples = Samples::new(canvas);
            samples.stroke(steps(), &stroke, self.job)?;
            samples.paint(canvas, &paint);
        } else if let Some(path) = skia::path(steps()) {
            canvas.stroke_path(&path, &paint, &skia::stroke(&stroke), Transform::identity(), None);
        }
        Ok(())
    }
}
