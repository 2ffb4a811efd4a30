//! Upright rectangles and rules, filled row by row.

use callout_base::Result;
use callout_scene::{Affine, BezPath, BlendMode, LineCap, LineJoin, Paint, Rect, Rects, Stroke, kurbo::PathEl};
use tiny_skia::Pixmap;

use super::{
    Painter,
    blend::{self, Tint},
};
use crate::space::scale_of;

const ITEMS_PER_CHECKPOINT: usize = 256;

impl Painter<'_> {
    pub(super) fn rects(&self, canvas: &mut Pixmap, rects: &Rects, transform: Affine) -> Result<()> {
        let styles = &rects.styles;
        let scale = scale_of(transform);
        let square_joins = styles.join == LineJoin::Miter && styles.miter_limit >= std::f64::consts::SQRT_2;
        for item in 0..rects.len() {
            if item.is_multiple_of(ITEMS_PER_CHECKPOINT) {
                self.job.checkpoint()?;
            }
            let (rect, opacity) = (rects.rect(item), *styles.opacity.get(item));
            if rect.is_nan() {
                continue;
            }
            let width = f64::from(*styles.stroke_width.get(item)) * scale;
            let (fill, stroke) =
                (styles.fill.get(item).as_ref(), styles.stroke.get(item).as_ref().filter(|_| width > 0.0));
            let is_plain = styles.blend == BlendMode::Normal
                && *rects.radii.get(item) == [0.0; 4]
                && rect.is_finite()
                && ![fill, stroke].iter().any(|paint| matches!(paint, Some(Paint::Gradient(_))))
                && (stroke.is_none()
                    || (square_joins && styles.dash.get(item).is_empty() && !rect.is_zero_area() && width.is_finite()));
            if !is_plain {
                self.shape(canvas, &rects.path(item), &styles.get(item), transform)?;
                continue;
            }
            let rect = Rect::from_points(transform * rect.origin(), transform * kurbo::Point::new(rect.x1, rect.y1));
            let tint = |paint: Option<&Paint>, opacity: f32| match paint {
                Some(Paint::Color(color)) => Tint::new(*color, opacity),
                _ => Tint::default(),
            };
            let (fill_opacity, stroke_opacity) = (*styles.fill_opacity.get(item), *styles.stroke_opacity.get(item));
            if stroke.is_none() {
                fill_rect(canvas, snapped(rect), tint(fill, fill_opacity * opacity));
                continue;
            }
            let (outer, inner, faintness) = ring(rect, width);
            let stroke = tint(stroke, stroke_opacity * faintness);
            fill_framed(
                canvas,
                [snapped(rect), outer, inner],
                tint(fill, fill_opacity),
                stroke,
                opacity.clamp(0.0, 1.0),
            );
        }
        Ok(())
    }
}

/// Draws `path` if it is one level or upright line in a plain color, as grid lines and ticks are. All is in pixels.
pub(super) fn draw_rule(canvas: &mut Pixmap, path: &BezPath, stroke: &Stroke) -> bool {
    let (&[PathEl::MoveTo(from), PathEl::LineTo(to)], Paint::Color(color)) = (path.elements(), &stroke.paint) else {
        return false;
    };
    if (from.x == to.x) == (from.y == to.y) || stroke.cap != LineCap::Butt || !stroke.dash.is_empty() {
        return false;
    }
    let half = stroke.width.max(1.0) / 2.0;
    let line = Rect::from_points(from, to);
    let rect = if from.x == to.x { line.inflate(half, 0.0) } else { line.inflate(0.0, half) };
    let rect = if stroke.width > 1.0 { snapped(rect) } else { rect };
    fill_rect(canvas, rect, Tint::new(*color, stroke.opacity * stroke.width.min(1.0) as f32));
    true
}

/// The outer and inner edges of a rectangle's stroke, and its opacity: a hairline is one pixel wide, but paler.
fn ring(rect: Rect, width: f64) -> (Rect, Rect, f32) {
    let half = width.max(1.0) / 2.0;
    let inner = if rect.size().min_side() > 2.0 * half { rect.inflate(-half, -half) } else { Rect::ZERO };
    let outer = rect.inflate(half, half);
    if width > 1.0 { (snapped(outer), snapped(inner), 1.0) } else { (outer, inner, width as f32) }
}

/// Edges on quarter pixels, where tiny-skia puts them, unless that would leave nothing.
fn snapped(rect: Rect) -> Rect {
    let snap = |from: f64, to: f64| {
        let [near_from, near_to] = [from, to].map(|edge| f64::from((edge.max(0.0) * 4.0 + 0.5) as u32) / 4.0);
        if near_from < near_to { (near_from, near_to) } else { (from, to) }
    };
    let ((x0, x1), (y0, y1)) = (snap(rect.x0, rect.x1), snap(rect.y0, rect.y1));
    Rect { x0, y0, x1, y1 }
}

/// How much of the pixel at `index` lies between two edges.
fn overlap(index: usize, from: f64, to: f64) -> f32 {
    let (start, end) = (index as f32, index as f32 + 1.0);
    (end.min(to as f32) - start.max(from as f32)).max(0.0)
}

/// The pixels that the stretch between two edges touches, within `length`.
fn touched(from: f64, to: f64, length: u32) -> std::ops::Range<usize> {
    let end = to as u32;
    (from as u32).min(length) as usize..end.saturating_add(u32::from(f64::from(end) < to)).min(length) as usize
}

fn fill_rect(canvas: &mut Pixmap, rect: Rect, tint: Tint) {
    let width = canvas.width() as usize;
    let (columns, rows) = (touched(rect.x0, rect.x1, canvas.width()), touched(rect.y0, rect.y1, canvas.height()));
    if columns.is_empty() || tint.weight == 0 {
        return;
    }
    let [left, right] = [columns.start, columns.end - 1].map(|column| overlap(column, rect.x0, rect.x1));
    let pixels = blend::pixels(canvas);
    for row in rows {
        let weight = f32::from(tint.weight) * overlap(row, rect.y0, rect.y1);
        let part = |share: f32| Tint { weight: (weight * share + 0.5) as u16, ..tint };
        let (first, rest) = pixels[row * width..][columns.clone()].split_at_mut(1);
        blend::paint_span(first, part(left));
        if let [middle @ .., last] = rest {
            blend::paint_span(middle, part(1.0));
            blend::paint_span(std::slice::from_mut(last), part(right));
        }
    }
}

/// Paints a fill and a stroke under one opacity. The rectangles are the fill's and the stroke's outer and inner edge.
fn fill_framed(canvas: &mut Pixmap, rects: [Rect; 3], fill: Tint, stroke: Tint, opacity: f32) {
    let (width, all) = (canvas.width() as usize, rects[0].union(rects[1]));
    let (columns, rows) = (touched(all.x0, all.x1, canvas.width()), touched(all.y0, all.y1, canvas.height()));
    if columns.is_empty() {
        return;
    }
    // Between these columns, nothing changes along a row.
    let mut cuts = rects.map(|rect| {
        [rect.x0, rect.x0 + 1.0, rect.x1, rect.x1 + 1.0].map(|x| (x as usize).clamp(columns.start, columns.end))
    });
    let cuts = cuts.as_flattened_mut();
    cuts.sort_unstable();
    let pixels = blend::pixels(canvas);
    for &[start, end] in cuts.array_windows().filter(|[start, end]| start < end) {
        let across = rects.map(|rect| overlap(start, rect.x0, rect.x1));
        for row in rows.clone() {
            let [inside, outer, inner] = [0, 1, 2].map(|at| across[at] * overlap(row, rects[at].y0, rects[at].y1));
            let upper = (outer - inner).max(0.0) * f32::from(stroke.weight) / 256.0;
            let lower = inside * f32::from(fill.weight) / 256.0 * (1.0 - upper) * opacity;
            // The stroke will hide its share of what is below, so the fill goes on that much more strongly.
            let weights = [lower / (1.0 - upper * opacity).max(1e-6), upper * opacity].map(blend::weight);
            let span = &mut pixels[row * width..][start..end];
            blend::paint_span(span, Tint { weight: weights[0], ..fill });
            blend::paint_span(span, Tint { weight: weights[1], ..stroke });
        }
    }
}
