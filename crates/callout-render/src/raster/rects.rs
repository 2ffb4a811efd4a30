//! Upright rectangles and rules, filled row by row.

use std::ops::Range;

use callout_base::Result;
use callout_scene::{
    Affine, BezPath, BlendMode, LineCap, LineJoin, Paint, Point, Rect, Rects, Stroke,
    kurbo::PathEl::{self, ClosePath, LineTo, MoveTo},
};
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
        let square_joins = has_square_corners(styles.join, styles.miter_limit);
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
                && !matches!((fill, stroke), (Some(Paint::Gradient(_)), _) | (_, Some(Paint::Gradient(_))))
                && (stroke.is_none()
                    || (square_joins && styles.dash.get(item).is_empty() && !rect.is_zero_area() && width.is_finite()));
            if !is_plain {
                self.shape(canvas, &rects.path(item), &styles.get(item), transform)?;
                continue;
            }
            let rect = Rect::from_points(transform * rect.origin(), transform * Point::new(rect.x1, rect.y1));
            let tint = |paint: Option<&Paint>, opacity: f32| match paint {
                Some(Paint::Color(color)) => Tint::new(*color, opacity),
                _ => Tint::default(),
            };
            let (fill_opacity, stroke_opacity) = (*styles.fill_opacity.get(item), *styles.stroke_opacity.get(item));
            if stroke.is_none() {
                fill_rect(canvas, Edges::snapped(rect), tint(fill, fill_opacity * opacity));
                continue;
            }
            let stroke = tint(stroke, stroke_opacity * width.min(1.0) as f32);
            Frame::new(rect, width).paint(canvas, tint(fill, fill_opacity), stroke, blend::weight(opacity));
        }
        Ok(())
    }
}

fn has_square_corners(join: LineJoin, miter_limit: f64) -> bool {
    join == LineJoin::Miter && miter_limit >= std::f64::consts::SQRT_2
}

/// Fills a path if it is an upright rectangle of one color. `place` maps it to pixels.
pub(super) fn try_fill(canvas: &mut Pixmap, path: &BezPath, place: Affine, paint: &Paint, opacity: f32) -> bool {
    let (&Paint::Color(color), Some(rect)) = (paint, as_rect(path, place)) else { return false };
    fill_rect(canvas, Edges::snapped(rect), Tint::new(color, opacity));
    true
}

/// Strokes a path if it is as plain as grid lines, ticks and a plot's border are. `stroke` is in pixels.
pub(super) fn try_stroke(canvas: &mut Pixmap, path: &BezPath, place: Affine, stroke: &Stroke) -> bool {
    let Paint::Color(color) = stroke.paint else { return false };
    let tint = Tint::new(color, stroke.opacity * stroke.width.min(1.0) as f32);
    let half = stroke.width.max(1.0) / 2.0;
    if !stroke.dash.is_empty() {
        return try_dashes(canvas, path, place, stroke, tint);
    }
    if let Some(rect) = as_rect(path, place).filter(|_| has_square_corners(stroke.join, stroke.miter_limit)) {
        Frame::new(rect, stroke.width).paint(canvas, Tint::default(), tint, blend::FULL_WEIGHT);
        return true;
    }
    let rules = || path.elements().chunks(2).map(|pair| as_rule(pair, place, half));
    // Where translucent rules meet, they must not darken each other, unless they are hairlines, which always do.
    let are_apart = path.elements().len() == 2 || stroke.width <= 1.0 || tint.weight == blend::FULL_WEIGHT;
    let are_plain = stroke.cap == LineCap::Butt && are_apart && rules().all(|rule| rule.is_some());
    if are_plain {
        rules().flatten().for_each(|rule| fill_rect(canvas, Edges::of_stroke(rule, stroke.width), tint));
    }
    are_plain
}

/// The same for a dashed rule, as a reference line is.
fn try_dashes(canvas: &mut Pixmap, path: &BezPath, place: Affine, stroke: &Stroke, tint: Tint) -> bool {
    let half = stroke.width.max(1.0) / 2.0;
    // Two dashes that share a pixel would darken it.
    let are_apart = stroke.cap == LineCap::Butt && stroke.dash.iter().all(|length| *length >= 1.0);
    let (&[MoveTo(from), LineTo(to)], true) = (path.elements(), are_apart) else { return false };
    if as_rule(path.elements(), place, half).is_none() {
        return false;
    }
    let origin = place * from;
    let way = place * to - origin;
    let length = way.x.abs() + way.y.abs();
    let at = |distance: f64| origin + way / length * distance.clamp(0.0, length);
    let mut start = -stroke.dash_offset;
    let mut pattern = stroke.dash.as_chunks().0.iter().cycle();
    while let Some([dash, gap]) = pattern.next().filter(|_| start < length) {
        let ends = [MoveTo(at(start)), LineTo(at(start + dash))];
        if let Some(rule) = as_rule(&ends, Affine::IDENTITY, half) {
            fill_rect(canvas, Edges::of_stroke(rule, stroke.width), tint);
        }
        start += dash + gap;
    }
    true
}

/// What a level or upright line covers, to `half` on each side.
fn as_rule(steps: &[PathEl], place: Affine, half: f64) -> Option<Rect> {
    let &[MoveTo(from), LineTo(to)] = steps else { return None };
    let line = Rect::from_points(place * from, place * to);
    match (line.width() == 0.0, line.height() == 0.0) {
        (true, false) => Some(line.inflate(half, 0.0)),
        (false, true) => Some(line.inflate(0.0, half)),
        _ => None,
    }
}

fn as_rect(path: &BezPath, place: Affine) -> Option<Rect> {
    let &[MoveTo(a), LineTo(b), LineTo(c), LineTo(d), ClosePath] = path.elements() else { return None };
    let [a, b, c, d] = [a, b, c, d].map(|corner| place * corner);
    let others = [Point::new(c.x, a.y), Point::new(a.x, c.y)];
    (a.x != c.x && a.y != c.y && ([b, d] == others || [d, b] == others)).then(|| Rect::from_points(a, c))
}

/// The stretch between two edges, in 256ths of a pixel.
#[derive(Clone, Copy)]
struct Stretch(i64, i64);

impl Stretch {
    #[inline]
    fn exact(from: f64, to: f64) -> Self {
        let fixed = |edge: f64| i64::from((edge * 256.0 + 0.5) as u32);
        Self(fixed(from), fixed(to))
    }

    /// Edges on quarter pixels, where tiny-skia puts them, unless that would leave nothing.
    #[inline]
    fn snapped(self) -> Self {
        let (from, to) = ((self.0 + 32) & !63, (self.1 + 32) & !63);
        if from < to { Self(from, to) } else { self }
    }

    /// How much of the pixel at `index` it covers, from 0 to 256.
    #[inline]
    fn cover(self, index: usize) -> u32 {
        let start = index as i64 * 256;
        (self.1.min(start + 256) - self.0.max(start)).max(0) as u32
    }

    /// The first pixel after `index` that it may cover otherwise.
    #[inline]
    fn next_change(self, index: usize) -> usize {
        let after = |edge: i64| match edge as usize / 256 {
            pixel if pixel < index => usize::MAX,
            pixel => pixel.max(index + 1),
        };
        after(self.0).min(after(self.1))
    }

    /// The pixels that it touches, of so many.
    #[inline]
    fn touched(self, count: u32) -> Range<usize> {
        (self.0 as usize / 256).min(count as usize)..(self.1 as usize).div_ceil(256).min(count as usize)
    }
}

#[derive(Clone, Copy)]
struct Edges {
    x: Stretch,
    y: Stretch,
}

impl Edges {
    #[inline]
    fn exact(rect: Rect) -> Self {
        Self { x: Stretch::exact(rect.x0, rect.x1), y: Stretch::exact(rect.y0, rect.y1) }
    }

    #[inline]
    fn snapped(rect: Rect) -> Self {
        let Self { x, y } = Self::exact(rect);
        Self { x: x.snapped(), y: y.snapped() }
    }

    /// A hairline is one pixel wide, however pale, and lies exactly where it is put.
    #[inline]
    fn of_stroke(rect: Rect, width: f64) -> Self {
        if width > 1.0 { Self::snapped(rect) } else { Self::exact(rect) }
    }
}

/// The product of two shares from 0 to 256.
#[inline]
fn times(a: u32, b: u32) -> u32 {
    (a * b + 128) >> 8
}

fn fill_rect(canvas: &mut Pixmap, edges: Edges, tint: Tint) {
    let width = canvas.width() as usize;
    let (columns, rows) = (edges.x.touched(canvas.width()), edges.y.touched(canvas.height()));
    if columns.is_empty() || tint.weight == 0 {
        return;
    }
    let (left, right) = (edges.x.cover(columns.start), edges.x.cover(columns.end - 1));
    let pixels = blend::pixels(canvas);
    for row in rows {
        let weight = times(tint.weight.into(), edges.y.cover(row));
        let part = |share: u32| Tint { weight: times(weight, share) as u16, ..tint };
        let (first, rest) = pixels[row * width..][columns.clone()].split_at_mut(1);
        blend::paint_span(first, part(left));
        if let [middle @ .., last] = rest {
            blend::paint_span(middle, part(256));
            blend::paint_span(std::slice::from_mut(last), part(right));
        }
    }
}

/// A rectangle, and the outer and inner edges of its stroke.
struct Frame {
    inside: Edges,
    outer: Edges,
    inner: Edges,
}

impl Frame {
    fn new(rect: Rect, stroke_width: f64) -> Self {
        let half = stroke_width.max(1.0) / 2.0;
        let inner = if rect.size().min_side() > 2.0 * half { rect.inflate(-half, -half) } else { Rect::ZERO };
        Self {
            inside: Edges::snapped(rect),
            outer: Edges::of_stroke(rect.inflate(half, half), stroke_width),
            inner: Edges::of_stroke(inner, stroke_width),
        }
    }

    /// Paints the fill and the stroke under one opacity.
    fn paint(&self, canvas: &mut Pixmap, fill: Tint, stroke: Tint, opacity: u16) {
        let Self { inside, outer, inner } = self;
        let (width, opacity) = (canvas.width() as usize, u32::from(opacity));
        let (columns, rows) = (outer.x.touched(canvas.width()), outer.y.touched(canvas.height()));
        let pixels = blend::pixels(canvas);
        let mut start = columns.start;
        while start < columns.end {
            let end = inside.x.next_change(start).min(outer.x.next_change(start)).min(inner.x.next_change(start));
            let end = end.min(columns.end);
            let (filled, outer_share, inner_share) =
                (times(inside.x.cover(start), fill.weight.into()), outer.x.cover(start), inner.x.cover(start));
            for row in rows.clone() {
                let ring =
                    times(outer_share, outer.y.cover(row)).saturating_sub(times(inner_share, inner.y.cover(row)));
                let upper = times(ring, stroke.weight.into());
                let both = times(upper + times(times(filled, inside.y.cover(row)), 256 - upper), opacity);
                let upper = times(upper, opacity);
                if both > 0 {
                    let (fill, stroke) =
                        (Tint { weight: (both - upper) as u16, ..fill }, Tint { weight: upper as u16, ..stroke });
                    blend::paint_span_twice(&mut pixels[row * width + start..row * width + end], fill, stroke);
                }
            }
            start = end;
        }
    }
}
