//! A region cut into square cells, on which the coarse indexes are built.

use kurbo::{Point, Rect, Vec2};

/// The cells at the rim reach out without end, so every point is in one.
#[derive(Clone, Copy, Debug)]
pub struct Tiling {
    pub origin: Point,
    pub cell: f64,
    per_pixel: f64,
    pub columns: usize,
    pub rows: usize,
}

impl Tiling {
    /// Cells of side `cell`, or larger ones where a side of `bounds` would have more than `most` of them.
    pub fn new(bounds: Rect, cell: f64, most: f64) -> Self {
        let cell = cell.max(bounds.size().max_side() / most);
        let [columns, rows] = [bounds.width(), bounds.height()].map(|side| (side / cell) as usize + 1);
        Self { origin: bounds.origin(), cell, per_pixel: 1.0 / cell, columns, rows }
    }

    pub fn count(&self) -> usize {
        self.columns * self.rows
    }

    /// The column and row of `point`.
    #[inline]
    pub fn locate(&self, point: Point) -> (usize, usize) {
        let at = (point - self.origin) * self.per_pixel;
        ((at.x as u32 as usize).min(self.columns - 1), (at.y as u32 as usize).min(self.rows - 1))
    }

    /// The column and row of the top left corner of `rect`, and of the bottom right one.
    #[inline]
    pub fn corners(&self, rect: Rect) -> [(usize, usize); 2] {
        [self.locate(rect.origin()), self.locate(Point::new(rect.x1, rect.y1))]
    }

    /// The number of a cell, in reading order.
    #[inline]
    pub fn index(&self, (column, row): (usize, usize)) -> usize {
        row * self.columns + column
    }

    pub fn center(&self, (column, row): (usize, usize)) -> Point {
        self.origin + Vec2::new(column as f64 + 0.5, row as f64 + 0.5) * self.cell
    }

    pub fn is_at_rim(&self, (column, row): (usize, usize)) -> bool {
        column == 0 || row == 0 || column == self.columns - 1 || row == self.rows - 1
    }
}
