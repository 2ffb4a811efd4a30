//! Finding empty space on the occupancy grid.

use kurbo::{Point, Rect, Size, Vec2};

use super::grid::Grid;

/// The free box of `size` within `region` for which `cost` is least; the top left one among equals.
pub fn best_free(grid: &Grid, size: Size, region: Rect, cost: impl Fn(Point) -> f64) -> Option<Rect> {
    let (columns, rows) = grid.inner(region);
    let [width, height] = [size.width, size.height].map(|side| ((side / grid.cell).ceil() as usize).max(1));
    if !size.is_finite() || width > columns.len() || height > rows.len() {
        return None;
    }
    let blocked = grid.bits.spread(width, height);
    let first_center = grid.origin + Vec2::new(width as f64, height as f64) * (grid.cell / 2.0);
    let mut best: Option<(f64, Point)> = None;
    for row in rows.start..=rows.end - height {
        for column in blocked.clear_in(columns.start..columns.end - width + 1, row) {
            let center = first_center + Vec2::new(column as f64, row as f64) * grid.cell;
            let cost = cost(center);
            if best.is_none_or(|best| cost < best.0) {
                best = Some((cost, center));
            }
        }
    }
    best.map(|best| Rect::from_center_size(best.1, size))
}

/// The free box with the largest `step`, up to `steps`, where sizes grow with the step.
pub fn largest(grid: &Grid, region: Rect, steps: f64, size: impl Fn(f64) -> Size) -> Option<Rect> {
    let find = |step: u32| best_free(grid, size(step.into()), region, |center| (center - region.center()).hypot2());
    let mut best = find(0)?;
    let (mut fits, mut fails) = (0, (steps as u32).saturating_add(1));
    while fails - fits > 1 {
        let step = fits.midpoint(fails);
        match find(step) {
            Some(rect) => (best, fits) = (rect, step),
            None => fails = step,
        }
    }
    Some(best)
}

/// The box of `size` with the widest clear border around it.
pub fn roomiest(grid: &Grid, size: Size, region: Rect) -> Option<Rect> {
    let room = largest(grid, region, region.size().min_side(), |border| size + Size::new(border, border))?;
    Some(Rect::from_center_size(room.center(), size))
}
