//! Small polygons of one color, of which a map has thousands. tiny-skia spends longer on setting each up than on its pixels.
//!
//! Each edge adds the area that it sweeps to the cells that it crosses. A running sum down a column is then the
//! coverage, which is taken for eight columns at once.

use callout_scene::{Affine, Paint, Point, Rect, Shape, kurbo::PathEl};
use fearless_simd::{Level, Simd, dispatch, f32x8, prelude::*, u32x8};
use tiny_skia::Pixmap;

use super::{
    blend::Tint,
    frame_of,
    glaze::{BLOCK, BLOCK_BYTES, Glaze},
};

/// A group with fewer shapes is left to tiny-skia, whose pixels SVG through resvg shares.
pub(super) const FEWEST: usize = 400;
/// The longest side of a polygon's box, in pixels.
const LARGEST: f64 = 96.0;
/// An edge at the bottom of the box reaches this many rows past it.
const SPARE_ROWS: usize = 2;

/// One polygon's edges and the cells of its box. The lists are kept from one to the next.
#[derive(Default)]
pub(super) struct Specks {
    edges: Vec<[Point; 2]>,
    cells: Vec<f32>,
    /// In whole blocks.
    width: usize,
    height: usize,
}

impl Specks {
    /// Paints the fill of a shape if it is such a polygon, and says whether it did.
    pub(super) fn try_fill(&mut self, canvas: &mut Pixmap, shape: &Shape, transform: Affine, level: Level) -> bool {
        let Some(Paint::Color(color)) = shape.style.fill else { return false };
        let Some(bounds) = self.trace(shape.path.elements(), transform) else { return false };
        if bounds.size().max_side() > LARGEST || !frame_of(canvas).contains_rect(bounds) {
            return false;
        }
        let canvas_width = canvas.width() as usize;
        self.width = (bounds.x1 as usize + 1 - bounds.x0 as usize).next_multiple_of(BLOCK);
        let Some(last_left) = canvas_width.checked_sub(self.width) else { return false };
        let left = last_left.min(bounds.x0 as usize);
        let top = bounds.y0 as usize;
        self.height = bounds.y1 as usize + 1 - top;
        self.cells.clear();
        self.cells.resize(self.width * (self.height + SPARE_ROWS), 0.0);

        let tint = Tint::new(color, shape.style.fill_opacity * shape.style.opacity);
        let rows = &mut canvas.data_mut()[4 * top * canvas_width..];
        dispatch!(level, simd => {
            self.sweep_edges(Point::new(left as f64, top as f64));
            self.paint(simd, rows, canvas_width, left, tint);
        });
        true
    }

    /// Lists the edges of a path in pixels, and gives the box around them. None if it has a curve, or is not finite.
    fn trace(&mut self, path: &[PathEl], transform: Affine) -> Option<Rect> {
        let [PathEl::MoveTo(first), rest @ ..] = path else { return None };
        let mut start = transform * *first;
        let mut at = start;
        let mut bounds = Rect::new(start.x, start.y, start.x, start.y);
        let mut is_finite = start.is_finite();
        self.edges.clear();
        for step in rest {
            match *step {
                PathEl::LineTo(to) => {
                    let to = transform * to;
                    self.edges.push([at, to]);
                    at = to;
                }
                PathEl::ClosePath => {
                    self.edges.push([at, start]);
                    at = start;
                }
                PathEl::MoveTo(to) => {
                    self.edges.push([at, start]);
                    start = transform * to;
                    at = start;
                }
                PathEl::QuadTo(..) | PathEl::CurveTo(..) => return None,
            }
            is_finite &= at.is_finite();
            bounds = Rect::new(
                lesser(at.x, bounds.x0),
                lesser(at.y, bounds.y0),
                greater(at.x, bounds.x1),
                greater(at.y, bounds.y1),
            );
        }
        if at != start {
            self.edges.push([at, start]);
        }
        is_finite.then_some(bounds)
    }

    /// `origin` is the pixel of the first cell.
    #[inline(always)]
    fn sweep_edges(&mut self, origin: Point) {
        // Rounding must not lead an edge out of the cells.
        let last_column = self.width as i32 - 1;
        let lowest = (self.height as f32).next_down();
        for edge in &self.edges {
            let runs_left = edge[0].x > edge[1].x;
            let left = edge[usize::from(runs_left)] - origin;
            let right = edge[usize::from(!runs_left)] - origin;
            let [left_x, right_x] = [left.x as f32, right.x as f32];
            let [left_y, right_y] = [left.y as f32, right.y as f32];
            // A hair's turn gives level and upright edges slopes that are numbers.
            let slope = (right_y - left_y) / (right_x - left_x + 1e-12);
            let run = (right_x - left_x) / ((right_y - left_y).abs() + 1e-12);
            let sign = if runs_left { -1.0 } else { 1.0 };
            let mut from_x = left_x;
            let mut from_y = lesser(left_y, lowest);
            for column in left_x as i32..(right_x as i32).min(last_column) + 1 {
                let x = lesser(right_x, (column + 1) as f32);
                let y = lesser(greater(left_y + (x - left_x) * slope, 0.0), lowest);
                let stretch =
                    Stretch { top: lesser(from_y, y), bottom: greater(from_y, y), width: x - from_x, run, sign };
                stretch.sweep(&mut self.cells[column as usize..], self.width);
                from_x = x;
                from_y = y;
            }
        }
    }

    /// `rows` are the canvas's, from the first of the box on.
    #[inline(always)]
    fn paint<S: Simd>(&self, simd: S, rows: &mut [u8], canvas_width: usize, left: usize, tint: Tint) {
        let height = self.height.min(rows.len() / (4 * canvas_width));
        for column in (0..self.width).step_by(BLOCK) {
            let mut sums = f32x8::splat(simd, 0.0);
            for row in 0..height {
                sums += f32x8::from_slice(simd, &self.cells[row * self.width + column..][..BLOCK]);
                let weights: u32x8<S> = (sums.abs().min(1.0) * f32::from(tint.weight) + 0.5).to_int();
                let pixels = &mut rows[4 * (row * canvas_width + left + column)..][..BLOCK_BYTES];
                Glaze::clear(simd).with(tint.color, (weights << 16 | weights).bitcast()).apply(pixels);
            }
        }
    }
}

/// The part of an edge that lies within one column.
struct Stretch {
    top: f32,
    bottom: f32,
    width: f32,
    /// Its width for each pixel of its height.
    run: f32,
    /// 1 if it runs to the right, and -1 if to the left.
    sign: f32,
}

impl Stretch {
    /// The column's cells lie `stride` apart.
    #[inline(always)]
    fn sweep(mut self, cells: &mut [f32], stride: usize) {
        let mut row = self.top as i32;
        // Most end in their first cell or the next. It is quicker always to sweep both than to ask which.
        loop {
            let side = (row + 1) as f32;
            let end = lesser(self.bottom, side);
            let later = lesser((self.bottom - end) * self.run, self.width);
            self.add(cells, stride, row, end, self.width - later);
            self.top = side;
            self.width = later;
            row += 1;
            if self.bottom <= side + 1.0 {
                return self.add(cells, stride, row, self.bottom, later);
            }
        }
    }

    /// Adds the piece from its top to `end`, which is `width` wide and lies in one cell.
    #[inline(always)]
    fn add(&self, cells: &mut [f32], stride: usize, row: i32, end: f32, width: f32) {
        let whole = width * self.sign;
        let past = whole * ((self.top + end) / 2.0 - row as f32);
        cells[row as usize * stride] += whole - past;
        cells[row as usize * stride + stride] += past;
    }
}

/// Quicker than `min`, which must look for NaN.
#[inline(always)]
fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
