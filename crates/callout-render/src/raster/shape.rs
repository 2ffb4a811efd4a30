//! Any path, with any style.

use callout_base::Result;
use callout_scene::{Affine, BezPath, BlendMode, Paint, Shape, Stroke, Style};
use tiny_skia::{FillRule, Pixmap, Transform};

use super::{Painter, frame_of, layer::Layer, rects, samples::Samples, skia, speck::Specks};
use crate::{
    confine::{confine, is_near},
    space::{scale_of, unit_box},
    stroke,
};

/// A path with more steps than this is sampled by columns.
const MANY_STEPS: usize = 2_000;
/// Hairlines are cheaper for tiny-skia, and have a look of their own, so they stay with it for longer.
const MANY_HAIRLINE_STEPS: usize = 20_000;
/// Sampling costs by the area, and tiny-skia by the step. So a wider stroke of one color is also sampled if it has this
/// many steps, and a box of at most so many pixels for each.
const SOME_STEPS: usize = 16;
const MOST_PIXELS_PER_STEP: f64 = 8_000.0;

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

    /// The same for one of a crowd, whose fill may take a quicker way.
    pub(super) fn speck(
        &self,
        canvas: &mut Pixmap,
        shape: &Shape,
        specks: &mut Specks,
        transform: Affine,
    ) -> Result<()> {
        let Shape { path, style } = shape;
        let is_plain = style.blend == BlendMode::Normal && (style.opacity >= 1.0 || style.stroke.is_none());
        match is_plain && specks.try_fill(canvas, shape, transform, self.level) {
            true if style.stroke.is_none() => Ok(()),
            true => self.shape(canvas, path, &Style { fill: None, ..style.clone() }, transform),
            false => self.shape(canvas, path, style, transform),
        }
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

        let bounds = place.transform_rect_bbox(outline.control_box()).inflate(margin, margin);
        let visible = bounds.intersect(frame_of(canvas));
        if visible.is_zero_area() {
            return Ok(());
        }
        let area = visible.expand();

        let opacity = style.fill_opacity * style.opacity;
        match &style.fill {
            None => {}
            Some(fill) if rects::try_fill(canvas, outline, place, fill, opacity) => {}
            Some(fill) if outline.elements().len() > MANY_STEPS => {
                let mut samples = Samples::new(area);
                samples.fill(steps(), self.job)?;
                samples.paint(canvas, fill, opacity, unit_box);
            }
            Some(fill) => {
                if let Some((paint, path)) = skia::paint(fill, opacity, unit_box).zip(skia::path(steps())) {
                    canvas.fill_path(&path, &paint, FillRule::Winding, Transform::identity(), None);
                }
            }
        }

        let Some(mut stroke) = stroke else { return Ok(()) };
        stroke.opacity *= style.opacity;
        let pieces = outline.elements().len() + stroke::settle_dashes(&mut stroke, outline);
        if rects::try_stroke(canvas, outline, place, &stroke) {
            return Ok(());
        }
        if is_better_sampled(&stroke, pieces, area.area()) {
            let mut samples = Samples::new(area);
            samples.stroke(steps(), &stroke, self.job)?;
            samples.paint(canvas, &stroke.paint, stroke.opacity, unit_box);
        } else if let Some((paint, path)) =
            skia::paint(&stroke.paint, stroke.opacity, unit_box).zip(skia::path(steps()))
        {
            canvas.stroke_path(&path, &paint, &skia::stroke(&stroke), Transform::identity(), None);
        }
        Ok(())
    }
}

fn is_better_sampled(stroke: &Stroke, pieces: usize, pixels: f64) -> bool {
    if stroke.width <= 1.0 {
        return pieces > MANY_HAIRLINE_STEPS;
    }
    let is_compact = pieces >= SOME_STEPS && pixels <= MOST_PIXELS_PER_STEP * pieces as f64;
    pieces > MANY_STEPS || is_compact && matches!(stroke.paint, Paint::Color(_))
}
