//! Paths with many vertices, such as a time series.
//!
//! A scanline rasterizer keeps every edge that a row crosses in order, which is slow for steep ones and hopeless for a
//! million. Here each pixel has 4 by 4 samples, as in tiny-skia, but they are bits stored by column, so that a steep
//! segment sets a few words, and the pieces of a stroke are joined by setting the same bits again.

use std::ops::Range;

use callout_base::{Job, Result};
use callout_scene::{Affine, LineCap, LineJoin, Paint, Point, Rect, Stroke, Vec2, kurbo::PathEl};
use tiny_skia::{Mask, Pixmap, Transform};

use super::{
    blend::{self, Tint},
    flatten::{Step, flatten},
    skia,
};

/// Samples to a pixel, each way.
const SAMPLES: usize = 4;
/// A fill takes as many columns at a time as have about this many crossings.
const MOST_CROSSINGS: usize = 4 << 20;
/// A shorter one, in samples, has no direction to speak of.
const SHORTEST_SEGMENT: f64 = 1e-9;

/// The samples of part of a canvas. The public methods take the canvas's pixels. The others take samples from the
/// part's corner, where sample `i` lies at `i + 0.5`.
pub(super) struct Samples {
    area: Rect,
    columns: usize,
    rows: usize,
    words_per_column: usize,
    bits: Vec<u64>,
}

impl Samples {
    /// `area` is whole pixels within the canvas.
    pub(super) fn new(area: Rect) -> Self {
        let (columns, rows) = (area.width() as usize * SAMPLES, area.height() as usize * SAMPLES);
        let words_per_column = rows.div_ceil(64);
        Self { area, columns, rows, words_per_column, bits: vec![0; columns * words_per_column] }
    }

    fn pixels_to_samples(&self) -> Affine {
        Affine::translate(-self.area.origin().to_vec2()).then_scale(SAMPLES as f64)
    }

    /// Sets the samples inside `path`, by the nonzero rule.
    pub(super) fn fill(&mut self, path: impl Iterator<Item = PathEl>, job: &Job) -> Result<()> {
        let (mut edges, place) = (Vec::new(), self.pixels_to_samples());
        flatten(path.map(|step| place * step), job, |step| {
            let (Step::Line { from, to } | Step::End { at: from, start: to, .. }) = step;
            if !self.columns_between(from.x, to.x).is_empty() {
                edges.push([from, to]);
            }
        })?;
        let total: usize = edges.iter().map(|[from, to]: &[Point; 2]| self.columns_between(from.x, to.x).len()).sum();
        let strip = self.columns.div_ceil(total / MOST_CROSSINGS + 1).max(1);
        for first in (0..self.columns).step_by(strip) {
            // The row of each crossing, with its direction in the lowest bit.
            let mut crossings: Vec<Vec<u32>> = vec![Vec::new(); strip];
            job.checkpoint()?;
            for &[from, to] in &edges {
                let columns = self.columns_between(from.x, to.x);
                for column in columns.start.max(first)..columns.end.min(first + strip) {
                    let y = from.y + (column as f64 + 0.5 - from.x) * (to.y - from.y) / (to.x - from.x);
                    crossings[column - first].push((nearest(y, self.rows) as u32) << 1 | u32::from(from.x < to.x));
                }
            }
            for (column, mut crossings) in (first..).zip(crossings) {
                crossings.sort_unstable();
                let mut winding = 0;
                for &[from, to] in crossings.array_windows() {
                    winding += if from & 1 == 1 { 1 } else { -1 };
                    if winding != 0 {
                        self.set(column, from as usize >> 1, to as usize >> 1);
                    }
                }
            }
        }
        Ok(())
    }

    /// Sets the samples under the stroke of `path`.
    pub(super) fn stroke(&mut self, path: impl Iterator<Item = PathEl>, stroke: &Stroke, job: &Job) -> Result<()> {
        match stroke.dash.is_empty() {
            true => self.stroke_solidly(path, stroke, job),
            false => self.stroke_solidly(kurbo::dash(path, stroke.dash_offset, &stroke.dash), stroke, job),
        }
    }

    fn stroke_solidly(&mut self, path: impl Iterator<Item = PathEl>, stroke: &Stroke, job: &Job) -> Result<()> {
        // No line is thinner than one sample, which could slip between them.
        let (half, place) = ((stroke.width * SAMPLES as f64).max(1.0) / 2.0, self.pixels_to_samples());
        // The vectors to the sides of the subpath's first segment, and of its last so far.
        let mut sides: Option<(Vec2, Vec2)> = None;
        flatten(path.map(|step| place * step), job, |step| match step {
            Step::Line { from, to } if from.distance_squared(to) < SHORTEST_SEGMENT * SHORTEST_SEGMENT => {}
            Step::Line { from, to } => {
                let side = self.segment(from, to - from, half);
                sides.inspect(|&(_, before)| self.join(from, before, side, stroke));
                sides = Some((sides.map_or(side, |(first, _)| first), side));
            }
            Step::End { start, at, closed } => match sides.take() {
                Some((first, last)) if closed => self.join(start, last, first, stroke),
                open => {
                    let (first, last) = open.unwrap_or((Vec2::new(0.0, half), Vec2::new(0.0, half)));
                    self.cap(start, first.turn_90(), stroke.cap);
                    self.cap(at, -last.turn_90(), stroke.cap);
                }
            },
        })
    }

    /// Sets the rectangle that reaches `half` to each side of a segment, and gives the vector to one side.
    #[inline]
    fn segment(&mut self, from: Point, along: Vec2, half: f64) -> Vec2 {
        let length = along.length_squared().sqrt();
        let unit = along / length;
        // A hair's turn gives level and upright segments slopes that are numbers.
        let [cos, sin] = [unit.x, unit.y].map(|part| part.abs().max(1e-9).copysign(part));
        let (slope, thickness, end_slope, rise) = (sin / cos, half / cos.abs(), -cos / sin, length / sin);
        let (ends, reach) = ((rise.min(0.0), rise.max(0.0)), half * unit.y.abs());
        let (left, right) = (from.x + along.x.min(0.0) - reach, from.x + along.x.max(0.0) + reach);
        for column in self.columns_between(left, right) {
            // In each column, it is what lies both between its sides and between its ends.
            let x = f64::from(column as u32) + 0.5 - from.x;
            let (top, bottom) = (slope * x - thickness, slope * x + thickness);
            let (first, last) = (end_slope * x + ends.0, end_slope * x + ends.1);
            let (top, bottom) = (if top > first { top } else { first }, if bottom < last { bottom } else { last });
            self.set(column, nearest(from.y + top, self.rows), nearest(from.y + bottom, self.rows));
        }
        unit.turn_90() * half
    }

    /// `outward` is half a stroke's width long.
    fn cap(&mut self, end: Point, outward: Vec2, cap: LineCap) {
        match cap {
            LineCap::Butt => {}
            LineCap::Round => self.disc(end, outward.length()),
            LineCap::Square => _ = self.segment(end, outward, outward.length()),
        }
    }

    /// Fills the gap on the outside of the turn between two segments, given the vectors to their sides.
    fn join(&mut self, at: Point, before: Vec2, after: Vec2, stroke: &Stroke) {
        if stroke.join == LineJoin::Round {
            return self.disc(at, after.length());
        }
        let (before, after) = if before.cross(after) > 0.0 { (-before, -after) } else { (before, after) };
        let middle = (before + after) / 2.0;
        let stretch = after.length_squared() / middle.length_squared();
        let is_mitered = stroke.join == LineJoin::Miter && stretch <= stroke.miter_limit * stroke.miter_limit;
        self.convex([at, at + before, at + if is_mitered { middle * stretch } else { middle }, at + after]);
    }

    fn convex(&mut self, corners: [Point; 4]) {
        // Most joins in a long line are slivers that lie between two rows.
        if corners.iter().all(|corner| nearest(corner.y, self.rows) == nearest(corners[0].y, self.rows)) {
            return;
        }
        let (mut leftmost, mut right) = (0, corners[0].x);
        for (at, corner) in corners.iter().enumerate() {
            leftmost = if corner.x < corners[leftmost].x { at } else { leftmost };
            right = if corner.x > right { corner.x } else { right };
        }
        let start = Chain { corner: leftmost, end: corners[leftmost], slope: 0.0 };
        let (mut forward, mut backward) = (start, start);
        for column in self.columns_between(start.end.x, right) {
            let x = column as f64 + 0.5;
            let a = nearest(forward.y_at(x, &corners, 1), self.rows);
            let b = nearest(backward.y_at(x, &corners, 3), self.rows);
            self.set(column, a.min(b), a.max(b));
        }
    }

    fn disc(&mut self, center: Point, radius: f64) {
        for column in self.columns_between(center.x - radius, center.x + radius) {
            let across = column as f64 + 0.5 - center.x;
            let half = (radius * radius - across * across).abs().sqrt();
            self.set(column, nearest(center.y - half, self.rows), nearest(center.y + half, self.rows));
        }
    }

    #[inline]
    fn columns_between(&self, a: f64, b: f64) -> Range<usize> {
        let (a, b) = (nearest(a, self.columns), nearest(b, self.columns));
        a.min(b)..a.max(b)
    }

    #[inline]
    fn set(&mut self, column: usize, from: usize, to: usize) {
        if from < to {
            let (head, tail) = (u64::MAX << (from % 64), u64::MAX >> (63 - (to - 1) % 64));
            match &mut self.bits[column * self.words_per_column..][from / 64..=(to - 1) / 64] {
                [first, middle @ .., last] => {
                    *first |= head;
                    middle.fill(u64::MAX);
                    *last |= tail;
                }
                words => words[0] |= head & tail,
            }
        }
    }

    /// Paints each pixel by its share of set samples. `unit_box` is as for [`skia::paint`].
    pub(super) fn paint(&self, canvas: &mut Pixmap, paint: &Paint, opacity: f32, unit_box: impl FnOnce() -> Affine) {
        const ALL: u16 = (SAMPLES * SAMPLES) as u16;
        let width = canvas.width() as usize;
        if let &Paint::Color(color) = paint {
            let (tint, pixels) = (Tint::new(color, opacity), blend::pixels(canvas));
            return self.each_pixel(|x, y, set| {
                let tint = Tint { weight: (tint.weight * set + ALL / 2) / ALL, ..tint };
                blend::paint_span(&mut pixels[y * width + x..][..1], tint);
            });
        }
        let Rect { x0, y0, x1, y1 } = self.area;
        if let Some(paint) = skia::paint(paint, opacity, unit_box)
            && let Some(mut mask) = Mask::new(canvas.width(), canvas.height())
            && let Some(area) = tiny_skia::Rect::from_ltrb(x0 as f32, y0 as f32, x1 as f32, y1 as f32)
        {
            self.each_pixel(|x, y, set| mask.data_mut()[y * width + x] = (set * 255 / ALL) as u8);
            canvas.fill_rect(area, &paint, Transform::identity(), Some(&mask));
        }
    }

    /// Visits the canvas's pixels that have samples set, with their number.
    fn each_pixel(&self, mut visit: impl FnMut(usize, usize, u16)) {
        const ONES: [u16; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];
        let (left, top, height) = (self.area.x0 as usize, self.area.y0 as usize, self.words_per_column);
        for (x, columns) in (left..).zip(self.bits.chunks_exact(SAMPLES * height.max(1))) {
            let columns: [&[u64]; SAMPLES] = std::array::from_fn(|column| &columns[column * height..][..height]);
            for word in 0..height {
                let words = columns.map(|column| column[word]);
                let mut rest = words.iter().fold(0, |any, word| any | word);
                while rest != 0 {
                    let row = rest.trailing_zeros() as usize / SAMPLES;
                    let set = words.iter().map(|word| ONES[(word >> (row * SAMPLES)) as usize & 0xf]).sum();
                    visit(x, top + word * 64 / SAMPLES + row, set);
                    rest &= !(0xf << (row * SAMPLES));
                }
            }
        }
    }
}

/// The edges that lead from a convex shape's leftmost corner to the right, one way around.
#[derive(Clone, Copy)]
struct Chain {
    corner: usize,
    end: Point,
    slope: f64,
}

impl Chain {
    #[inline]
    fn y_at(&mut self, x: f64, corners: &[Point; 4], step: usize) -> f64 {
        let mut edges_left = 3;
        while self.end.x < x && edges_left > 0 {
            (self.corner, edges_left) = ((self.corner + step) % 4, edges_left - 1);
            let edge = corners[self.corner] - self.end;
            (self.end, self.slope) = (corners[self.corner], edge.y / edge.x);
        }
        self.end.y + (x - self.end.x) * self.slope
    }
}

/// The number of samples before `position`, at most `count`.
#[inline]
fn nearest(position: f64, count: usize) -> usize {
    ((position + 0.5) as u32 as usize).min(count)
}
