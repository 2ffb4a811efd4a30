//! Finding empty space on the occupancy grid.

use std::ops::Range;

use kurbo::{Point, Rect, Size, Vec2};

use super::bitmap::Bitmap;
use super::grid::Grid;

/// Every place within a region at which a box of one size is free.
pub struct Room {
    blocked: Bitmap,
    columns: Range<usize>,
    rows: Range<usize>,
    first_center: Point,
    cell: f64,
    size: Size,
}

impl Room {
    /// `None` when the box is larger than the region.
    pub fn new(grid: &Grid, size: Size, region: Rect) -> Option<Self> {
        let (columns, rows) = grid.inner(region);
        let [width, height] = [size.width, size.height].map(|side| ((side / grid.cell).ceil() as usize).max(1));
        (size.is_finite() && width <= columns.len() && height <= rows.len()).then(|| Self {
            blocked: grid.bits.spread(width, height),
            columns: columns.start..columns.end - width + 1,
            rows: rows.start..rows.end - height + 1,
            first_center: grid.origin + Vec2::new(width as f64, height as f64) * (grid.cell / 2.0),
            cell: grid.cell,
            size,
        })
    }

    /// The centers of the free boxes, in reading order.
    fn centers(&self) -> impl Iterator<Item = Point> + '_ {
        self.rows.clone().flat_map(move |row| {
            let columns = self.blocked.clear_in(self.columns.clone(), row);
            columns.map(move |column| self.first_center + Vec2::new(column as f64, row as f64) * self.cell)
        })
    }

    /// The free box whose center is nearest to `point`.
    pub fn nearest(&self, point: Point) -> Option<Rect> {
        let center = self.nearest_among(self.columns.clone(), self.rows.clone(), point)?;
        Some(Rect::from_center_size(center, self.size))
    }

    /// The free box nearest to `point`, slid to the middle of its play on each axis.
    fn middle(&self, point: Point) -> Option<Rect> {
        let at = (self.nearest(point)?.center() - self.first_center) / self.cell;
        let (column, row) = (at.x.round() as usize, at.y.round() as usize);
        let halfway = |from: usize, all: &Range<usize>, free: &dyn Fn(usize) -> bool| {
            let before = (all.start..from).rev().take_while(|&at| free(at)).count();
            let after = (from + 1..all.end).take_while(|&at| free(at)).count();
            (from - before).midpoint(from + after)
        };
        let column = halfway(column, &self.columns, &|column| !self.blocked.at(self.blocked.index(column, row)));
        let row = halfway(row, &self.rows, &|row| !self.blocked.at(self.blocked.index(column, row)));
        Some(Rect::from_center_size(self.first_center + Vec2::new(column as f64, row as f64) * self.cell, self.size))
    }

    /// In each of about `count` tiles a side, the free center that is nearest to `point`.
    pub fn nearest_by_tile(&self, count: usize, point: Point) -> Vec<Point> {
        let side = self.columns.len().max(self.rows.len()).div_ceil(count);
        let cut = |all: &Range<usize>| {
            let end = all.end;
            all.clone().step_by(side).map(move |start| start..end.min(start + side))
        };
        let tiles = cut(&self.rows).flat_map(|rows| cut(&self.columns).map(move |columns| (columns, rows.clone())));
        tiles.filter_map(|(columns, rows)| self.nearest_among(columns, rows, point)).collect()
    }

    fn nearest_among(&self, columns: Range<usize>, rows: Range<usize>, point: Point) -> Option<Point> {
        let wanted = (point - self.first_center) / self.cell;
        let split = ((wanted.x + 0.5) as usize).clamp(columns.start, columns.end - 1);
        let mut best: Option<(f64, Vec2)> = None;
        for row in rows {
            let right = self.blocked.clear_in(split..columns.end, row).next();
            for column in self.blocked.last_clear(columns.start..split, row).into_iter().chain(right) {
                let at = Vec2::new(column as f64, row as f64);
                let distance = (at - wanted).hypot2();
                best = best.filter(|best| best.0 <= distance).or(Some((distance, at)));
            }
        }
        best.map(|best| self.first_center + best.1 * self.cell)
    }

    /// The free box whose center has the least `cost`; the first among equals.
    pub fn best(&self, cost: impl Fn(Point) -> f64) -> Option<Rect> {
        let costed = self.centers().map(|center| (cost(center), center));
        let best = costed.reduce(|best, next| if next.0 < best.0 || best.0.is_nan() { next } else { best })?;
        Some(Rect::from_center_size(best.1, self.size))
    }
}

/// The box of `size` with the widest clear border around it.
pub fn roomiest(grid: &Grid, size: Size, region: Rect) -> Option<Rect> {
    let room = |border: u32| {
        let room = Room::new(grid, size + Size::new(border.into(), border.into()), region)?;
        let is_open = room.centers().next().is_some();
        is_open.then_some(room)
    };
    let mut best = room(0)?;
    let (mut fits, mut fails) = (0, (region.size().min_side() as u32).saturating_add(1));
    while fails - fits > 1 {
        let border = fits.midpoint(fails);
        match room(border) {
            Some(room) => (best, fits) = (room, border),
            None => fails = border,
        }
    }
    Some(Rect::from_center_size(best.middle(region.center())?.center(), size))
}
