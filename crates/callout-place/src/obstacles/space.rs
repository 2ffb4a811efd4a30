//! Finding empty space on the occupancy grid.

use kurbo::{Point, Rect, Size, Vec2};

use super::bitmap::Bitmap;
use super::grid::Grid;

/// Every place within a region at which a box of one size is free.
pub struct Room {
    blocked: Bitmap,
    columns: std::ops::Range<usize>,
    rows: std::ops::Range<usize>,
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
    pub fn centers(&self) -> impl Iterator<Item = Point> + '_ {
        self.rows.clone().flat_map(move |row| {
            let columns = self.blocked.clear_in(self.columns.clone(), row);
            columns.map(move |column| self.first_center + Vec2::new(column as f64, row as f64) * self.cell)
        })
    }

    /// The free box whose center has the least `cost`; the first among equals.
    pub fn best(&self, cost: impl Fn(Point) -> f64) -> Option<Rect> {
        let costed = self.centers().map(|center| (cost(center), center));
        let best = costed.reduce(|best, next| if next.0 < best.0 || best.0.is_nan() { next } else { best })?;
        Some(Rect::from_center_size(best.1, self.size))
    }
}

/// The free box with the largest step, up to `steps`, where `size` grows with the step.
pub fn largest(grid: &Grid, region: Rect, steps: f64, size: impl Fn(f64) -> Size) -> Option<Rect> {
    let room = |step: u32| Room::new(grid, size(step.into()), region).filter(|room| room.centers().next().is_some());
    let mut best = room(0)?;
    let (mut fits, mut fails) = (0, (steps as u32).saturating_add(1));
    while fails - fits > 1 {
        let step = fits.midpoint(fails);
        match room(step) {
            Some(room) => (best, fits) = (room, step),
            None => fails = step,
        }
    }
    best.best(|center| (center - region.center()).hypot2())
}

/// The box of `size` with the widest clear border around it.
pub fn roomiest(grid: &Grid, size: Size, region: Rect) -> Option<Rect> {
    let room = largest(grid, region, region.size().min_side(), |border| size + Size::new(border, border))?;
    Some(Rect::from_center_size(room.center(), size))
}
