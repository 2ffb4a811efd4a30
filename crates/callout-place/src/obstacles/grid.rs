//! The occupancy grid: a cell is set when some obstacle touches it. It answers most questions without the R-tree.

use std::ops::Range;

use kurbo::{Line, Point, Rect, Vec2};

use super::bitmap::Bitmap;
use crate::geometry::{crossing_at_height, edges, length};

/// Cells are one pixel, and grow on a canvas that would need more than this many.
const MAX_CELLS: f64 = 16e6;
const MAX_SIDE: f64 = 32_768.0;

#[derive(Clone, Debug)]
pub struct Grid {
    bounds: Rect,
    pub origin: Point,
    pub cell: f64,
    per_pixel: f64,
    pub bits: Bitmap,
}

/// What the grid alone can say about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Free,
    Blocked,
    Unsure,
}

// Casts saturate, which clamps at zero, and are far cheaper than `floor` and `ceil` on baseline x86-64.
#[inline]
fn floor(value: f64, limit: usize) -> usize {
    (value as u32 as usize).min(limit)
}

#[inline]
fn ceil(value: f64, limit: usize) -> usize {
    let whole = value as u32;
    (whole as usize + usize::from(f64::from(whole) < value)).min(limit)
}

impl Grid {
    pub fn new(bounds: Rect) -> Self {
        let bounds = bounds.expand();
        let cell = (bounds.area() / MAX_CELLS).sqrt().max(bounds.size().max_side() / MAX_SIDE).ceil().max(1.0);
        let bits = Bitmap::new((bounds.width() / cell).ceil() as usize, (bounds.height() / cell).ceil() as usize);
        Self { bounds, origin: bounds.origin(), cell, per_pixel: 1.0 / cell, bits }
    }

    #[inline]
    pub fn to_cells(&self, point: Point) -> Point {
        ((point - self.origin) * self.per_pixel).to_point()
    }

    /// The columns and rows that `rect` reaches into.
    pub fn outer(&self, rect: Rect) -> (Range<usize>, Range<usize>) {
        let (low, high) = (self.to_cells(rect.origin()), self.to_cells(Point::new(rect.x1, rect.y1)));
        let Bitmap { width, height, .. } = self.bits;
        (floor(low.x, width)..ceil(high.x, width), floor(low.y, height)..ceil(high.y, height))
    }

    /// The columns and rows that `rect` covers wholly.
    pub fn inner(&self, rect: Rect) -> (Range<usize>, Range<usize>) {
        let (low, high) = (self.to_cells(rect.origin()), self.to_cells(Point::new(rect.x1, rect.y1)));
        let Bitmap { width, height, .. } = self.bits;
        (ceil(low.x, width)..floor(high.x, width), ceil(low.y, height)..floor(high.y, height))
    }

    pub fn touches(&self, rect: Rect) -> bool {
        let (columns, rows) = self.outer(rect);
        self.bits.any(columns, rows)
    }

    pub fn judge(&self, rect: Rect) -> Verdict {
        let (columns, rows) = self.inner(rect);
        if self.bits.any(columns, rows) {
            Verdict::Blocked
        } else if self.touches(rect) || !self.bounds.contains_rect(rect) {
            Verdict::Unsure
        } else {
            Verdict::Free
        }
    }

    /// The area of the set cells that `rect` reaches into.
    pub fn ink(&self, rect: Rect) -> f64 {
        let (columns, rows) = self.outer(rect);
        f64::from(self.bits.count(columns, rows)) * self.cell * self.cell
    }

    fn span(&mut self, from: f64, to: f64, row: usize) {
        let width = self.bits.width;
        self.bits.set(floor(from, width)..ceil(to, width), row);
    }

    pub fn draw_rect(&mut self, rect: Rect) {
        let (columns, rows) = self.outer(rect);
        rows.for_each(|row| self.bits.set(columns.clone(), row));
    }

    pub fn draw_disc(&mut self, center: Point, radius: f64) {
        let (columns, rows) = self.outer(Rect::from_points(center, center).inflate(radius, radius));
        if self.bits.all(columns, rows.clone()) {
            return;
        }
        let (center, radius) = (self.to_cells(center), radius * self.per_pixel);
        for row in rows {
            let rise = (row as f64 - center.y).max(center.y - (row + 1) as f64).max(0.0);
            let run = (radius * radius - rise * rise).max(0.0).sqrt();
            self.span(center.x - run, center.x + run, row);
        }
    }

    pub fn draw_stroke(&mut self, line: Line, radius: f64) {
        self.draw_disc(line.p0, radius);
        self.draw_disc(line.p1, radius);
        let step = line.p1 - line.p0;
        if step == Vec2::ZERO {
            return;
        }
        let side = step.turn_90() * (radius / length(step));
        if step.x == 0.0 || step.y == 0.0 {
            return self.draw_rect(Rect::from_points(line.p0 + side, line.p1 - side));
        }
        self.draw_convex([line.p0 + side, line.p1 + side, line.p1 - side, line.p0 - side]);
    }

    pub fn draw_convex(&mut self, corners: [Point; 4]) {
        let (columns, rows) = self.outer(crate::geometry::bounds_of(&corners));
        if self.bits.all(columns, rows.clone()) {
            return;
        }
        let corners = corners.map(|corner| self.to_cells(corner));
        for row in rows {
            let (top, bottom) = (row as f64, (row + 1) as f64);
            let crossings = edges(&corners).flat_map(|edge| [top, bottom].map(|y| crossing_at_height(edge, y)));
            let held = corners.iter().filter(|corner| (top..=bottom).contains(&corner.y)).map(|corner| corner.x);
            let xs = crossings.flatten().map(|hit| hit.0).chain(held);
            let (from, to) = xs.fold((f64::INFINITY, f64::NEG_INFINITY), |(from, to), x| (from.min(x), to.max(x)));
            self.span(from, to, row);
        }
    }

    /// Sets the cells whose middle line is inside `rings`. Drawing their edges sets the rest.
    pub fn draw_interior(&mut self, rings: &[Vec<Point>]) {
        let mut hits = Vec::new();
        for edge in rings.iter().flat_map(|ring| edges(ring)) {
            let rows = self.outer(Rect::from_points(edge.p0, edge.p1)).1;
            let edge = Line::new(self.to_cells(edge.p0), self.to_cells(edge.p1));
            hits.extend(rows.filter_map(|row| Some((row, crossing_at_height(edge, row as f64 + 0.5)?))));
        }
        hits.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.0.total_cmp(&b.1.0)));
        let mut winding = 0;
        for pair in hits.windows(2) {
            let ((row, (from, turn)), (_, (to, _))) = (pair[0], pair[1]);
            winding += turn;
            if winding != 0 {
                self.span(from, to, row);
            }
        }
    }
}
