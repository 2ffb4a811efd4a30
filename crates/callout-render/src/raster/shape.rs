//! Any path, with any style.

use callout_base::Result;
use callout_scene::{Affine, BezPath, BlendMode, LineCap, Rect, Stroke, Style, kurbo::Shape as _};
use tiny_skia::{FillRule, Pixmap, Transform};

use super::{Painter, dense::Samples, frame_of, layer::Layer, rects, scale_of, skia};
use crate::confine::confine;

/// A path with more steps than this is sampled by columns.
const MANY_STEPS: usize = 2_000;
/// Hairlines are cheaper for tiny-skia, and have a look of their own, so they stay with it for longer.
const MANY_HAIRLINE_STEPS: usize = 20_000;
/// More dashes than this, or finer ones in pixels, are drawn as the paler solid line that they look like.
const MOST_DASHES: f64 = 500_000.0;
const FINEST_DASH_PERIOD: f64 = 0.25;

impl Painter<'_> {
    pub(super) fn shape(&self, canvas: &mut Pixmap, path: &BezPath, style: &Style, transform: Affine) -> Result<()> {
        if style.opacity <= 0.0 {
            return Ok(());
        }
        let stroke = style.stroke.as_ref().map(|stroke| skia::scaled(stroke, scale_of(transform)));
        let stroke = stroke.filter(|stroke| stroke.width > 0.0);
        let fades_as_one = style.opacity < 1.0 && style.fill.is_some() && stroke.is_some();
        if !fades_as_one && style.blend == BlendMode::Normal {
            return self.fill_and_stroke(canvas, path, style, stroke, transform);
        }
        let margin = stroke.as_ref().map_or(0.0, skia::reach) + 1.0;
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
        let margin = stroke.as_ref().map_or(0.0, skia::reach) + 2.0;
        let in_pixels = transform * path;
        let outline = confine(&in_pixels, frame_of(canvas).inflate(margin, margin));
        let unit_box = || {
            let Rect { x0, y0, x1, y1 } = path.bounding_box();
            transform * Affine::new([x1 - x0, 0.0, 0.0, y1 - y0, x0, y0])
        };
        if let Some(paint) =
            style.fill.as_ref().and_then(|fill| skia::paint(fill, style.fill_opacity * style.opacity, unit_box))
        {
            self.fill(canvas, &outline, &paint)?;
        }
        let Some(mut stroke) = stroke else { return Ok(()) };
        stroke.opacity *= style.opacity;
        let steps = outline.elements().len() + settle_dashes(&mut stroke, &outline);
        if rects::draw_rule(canvas, &outline, &stroke) {
            return Ok(());
        }
        let Some(paint) = skia::paint(&stroke.paint, stroke.opacity, unit_box) else { return Ok(()) };
        if steps > if stroke.width <= 1.0 { MANY_HAIRLINE_STEPS } else { MANY_STEPS } {
            let mut samples = Samples::new(canvas);
            samples.stroke(&outline, &stroke, self.job)?;
            samples.paint(canvas, &paint);
        } else if let Some(path) = skia::path(&outline) {
            canvas.stroke_path(&path, &paint, &skia::stroke(&stroke), Transform::identity(), None);
        }
        Ok(())
    }

    fn fill(&self, canvas: &mut Pixmap, outline: &BezPath, paint: &tiny_skia::Paint<'_>) -> Result<()> {
        if outline.elements().len() > MANY_STEPS {
            let mut samples = Samples::new(canvas);
            samples.fill(outline, self.job)?;
            samples.paint(canvas, paint);
        } else if let Some(path) = skia::path(outline) {
            canvas.fill_path(&path, paint, FillRule::Winding, Transform::identity(), None);
        }
        Ok(())
    }
}

/// Gives about the number of dashes along `path`, after making the stroke solid if they are too fine or too many.
pub(super) fn settle_dashes(stroke: &mut Stroke, path: &BezPath) -> usize {
    if stroke.dash.is_empty() {
        return 0;
    }
    let period: f64 = stroke.dash.iter().sum();
    let dashes = path.perimeter(1.0) / period * (stroke.dash.len() / 2) as f64;
    if period >= FINEST_DASH_PERIOD && dashes <= MOST_DASHES {
        return dashes as usize;
    }
    let caps = if stroke.cap == LineCap::Butt { 0.0 } else { stroke.width };
    let painted: f64 = stroke.dash.iter().step_by(2).map(|length| length + caps).sum();
    stroke.opacity *= (painted / period).min(1.0) as f32;
    stroke.dash = [].into();
    0
}
