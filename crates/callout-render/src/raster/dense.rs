//! Paths with very many vertices, such as a long time series.
//!
//! A scanline rasterizer keeps every edge that a row crosses in order, which is hopeless for a million steep ones.
//! Here each pixel has 4 by 4 samples, as in tiny-skia, but they are bits stored by column, so that a steep segment
//! sets a few words, and the pieces of a stroke are joined by setting the same bits again.

use callout_base::{Job, Result};
use callout_scene::{LineCap, LineJoin, Point, Stroke, Vec2, kurbo::PathEl};
use tiny_skia::{IntSize, Mask, Pixmap, Transform};

use super::polyline::{SAMPLES, each_polyline};

/// A longer stroke is thinned. That changes the turns, and so the miters, which show until turns are very sharp.
const MOST_EXACT_STEPS: usize = 30_000;
const STEPS_PER_CHECKPOINT: usize = 1024;
/// A fill takes as many columns at a time as have about this many crossings.
const MOST_CROSSINGS: usize = 4 << 20;

/// The samples of a whole canvas. Points here are in samples, and sample `i` lies at `i + 0.5`.
pub(super) struct Samples {
    columns: usize,
    rows: usize,
    words_per_column: usize,
    bits: Vec<u64>,
}

impl Samples {
    pub(super) fn new(canvas: &Pixmap) -> Self {
        let (columns, rows) = (canvas.width() as usize * SAMPLES, canvas.height() as usize * SAMPLES);
        let words_per_column = rows.div_ceil(64);
        Self { columns, rows, words_per_column, bits: vec![0; columns * words_per_column] }
    }

    /// Sets the samples inside `path`, by the nonzero rule.
    pub(super) fn fill(&mut self, path: impl Iterator<Item = PathEl>, job: &Job) -> Result<()> {
        let mut edges = Vec::new();
        each_polyline(path, true, |points, _| {
            points.push(points[0]);
            edges.extend(points.array_windows().filter(|[from, to]| !self.columns_between(from.x, to.x).is_empty()));
            job.checkpoint()
        })?;
        let total: usize = edges.iter().map(|[from, to]: &[Point; 2]| self.columns_between(from.x, to.x).len()).sum();
        let strip = self.columns.div_ceil(total / MOST_CROSSINGS + 1);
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

    /// Sets the samples under the stroke of `path`. Both are in pixels.
    pub(super) fn stroke(&mut self, path: impl Iterator<Item = PathEl>, stroke: &Stroke, job: &Job) -> Result<()> {
        let thin = path.size_hint().0 > MOST_EXACT_STEPS;
        let draw = |points: &mut Vec<Point>, closed| self.stroke_polyline(points, closed, stroke, job);
        match stroke.dash.is_empty() {
            true => each_polyline(path, thin, draw),
            false => each_polyline(kurbo::dash(path, stroke.dash_offset, &stroke.dash), thin, draw),
        }
    }

    fn stroke_polyline(&mut self, points: &mut Vec<Point>, closed: bool, stroke: &Stroke, job: &Job) -> Result<()> {
        // No line is thinner than one sample, which could slip between them.
        let half = (stroke.width * SAMPLES as f64).max(1.0) / 2.0;
        points.extend(closed.then(|| points[0]));
        points.dedup();
        let side = |from: Point, to: Point| (to - from).turn_90() * (half / (to - from).length());
        let (first, last) = match points[..] {
            [a, b, ..] => (side(a, b), side(points[points.len() - 2], points[points.len() - 1])),
            _ => (Vec2::new(0.0, half), Vec2::new(0.0, half)),
        };
        let mut before = closed.then_some(last);
        for (index, &[from, to]) in points.array_windows().enumerate() {
            if index.is_multiple_of(STEPS_PER_CHECKPOINT) {
                job.checkpoint()?;
            }
            let side = side(from, to);
            self.parallelogram(from, to - from, side);
            if let Some(before) = before.replace(side) {
                self.join(from, before, side, stroke);
            }
        }
        for (end, side) in [(points[0], -first), (points[points.len() - 1], last)] {
            match stroke.cap {
                _ if closed && points.len() > 1 => {}
                LineCap::Butt => {}
                LineCap::Round => self.disc(end, half),
                LineCap::Square => self.parallelogram(end, -side.turn_90(), side),
            }
        }
        Ok(())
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

    fn parallelogram(&mut self, from: Point, along: Vec2, side: Vec2) {
        self.convex([from + side, from + along + side, from + along - side, from - side]);
    }

    fn convex(&mut self, corners: [Point; 4]) {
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
    fn columns_between(&self, a: f64, b: f64) -> std::ops::Range<usize> {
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

    /// Paints each pixel by its share of set samples.
    pub(super) fn paint(&self, canvas: &mut Pixmap, paint: &tiny_skia::Paint<'_>) {
        let (width, height) = (canvas.width() as usize, canvas.height() as usize);
        let mut coverage = vec![0; width * height];
        let (mut left, mut top, mut right, mut bottom) = (width, height, 0, 0);
        for (x, columns) in self.bits.chunks_exact(SAMPLES * self.words_per_column).enumerate() {
            for word in 0..self.words_per_column {
                let words: [u64; SAMPLES] =
                    std::array::from_fn(|column| columns[column * self.words_per_column + word]);
                let rows = word * 64 / SAMPLES..height.min((word + 1) * 64 / SAMPLES);
                if words == [0; SAMPLES] {
                    continue;
                }
                (left, top, right, bottom) = (left.min(x), top.min(rows.start), x + 1, bottom.max(rows.end));
                for (nibble, y) in rows.enumerate() {
                    let samples = words.iter().fold(0, |all, word| all << SAMPLES | word >> (nibble * SAMPLES) & 0xf);
                    coverage[y * width + x] = (samples.count_ones() * 16).min(255) as u8;
                }
            }
        }
        let mask = IntSize::from_wh(canvas.width(), canvas.height()).and_then(|size| Mask::from_vec(coverage, size));
        if let Some(area) = tiny_skia::Rect::from_ltrb(left as f32, top as f32, right as f32, bottom as f32) {
            canvas.fill_rect(area, paint, Transform::identity(), mask.as_ref());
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
