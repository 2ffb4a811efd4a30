//! Steps along a ray across the occupancy grid, eight at a time.

use std::ops::Range;

use fearless_simd::{Simd, f32x8, i32x8, prelude::*, u32x8};
use kurbo::{Point, Rect, Vec2};

use super::stations::Stations;
use crate::obstacles::bitmap::Bitmap;
use crate::obstacles::grid::Grid;

/// The steps that are taken at once.
pub const BATCH: usize = 8;

/// Up to 64 stations in one direction. Lengths are in cells.
pub struct March<S: Simd> {
    simd: S,
    stations: Stations,
    steps: Range<u32>,
    across: f32,
    down: f32,
}

/// Where one batch of steps lands.
pub struct Positions<S: Simd> {
    x: f32x8<S>,
    y: f32x8<S>,
}

/// A rectangle of cells, which is empty if its sides are the wrong way round.
pub struct Area {
    left: f32,
    top: f32,
    right: f32,
    bottom: f32,
}

impl Area {
    #[inline]
    pub fn new(rect: Rect) -> Self {
        Self { left: rect.x0 as f32, top: rect.y0 as f32, right: rect.x1 as f32, bottom: rect.y1 as f32 }
    }
}

impl<S: Simd> March<S> {
    #[inline(always)]
    pub fn new(simd: S, grid: &Grid, direction: Vec2, stations: &Stations, steps: Range<u32>) -> Self {
        let step = direction / grid.cell;
        Self { simd, stations: *stations, steps, across: step.x as f32, down: step.y as f32 }
    }

    /// The first station of each batch.
    #[inline(always)]
    pub fn batches(&self) -> impl Iterator<Item = u32> + use<S> {
        self.steps.clone().step_by(BATCH)
    }

    /// A bit for each of its stations.
    #[inline(always)]
    pub fn all(&self) -> u64 {
        u64::MAX.unbounded_shl(self.steps.start) & !u64::MAX.unbounded_shl(self.steps.end)
    }

    #[inline(always)]
    pub fn positions(&self, start: Point, first: u32) -> Positions<S> {
        let stations = f32x8::from_fn(self.simd, |lane| lane as f32) + first as f32;
        let distances = self.stations.distances(stations);
        Positions { x: distances * self.across + start.x as f32, y: distances * self.down + start.y as f32 }
    }

    /// A bit for each station at which the ray from the pixel `start` is over an obstacle.
    #[inline(always)]
    pub fn over_marks(&self, grid: &Grid, start: Point) -> u64 {
        let start = grid.to_cells(start);
        let whole = Area::new(Rect::new(0.0, 0.0, grid.bits.width as f64, grid.bits.height as f64));
        let mut bits = 0;
        for first in self.batches() {
            let positions = self.positions(start, first);
            bits |= (positions.within(&whole) & look_up(&grid.bits, positions.cells(&grid.bits))) << first;
        }
        bits & self.all()
    }
}

impl<S: Simd> Positions<S> {
    /// A bit for each that is in `area`.
    #[inline(always)]
    pub fn within(&self, area: &Area) -> u64 {
        let across = self.x.simd_ge(area.left) & self.x.simd_le(area.right);
        let down = self.y.simd_ge(area.top) & self.y.simd_le(area.bottom);
        (across & down).to_bitmask()
    }

    /// The number of the cell of `bitmap` that is nearest to each.
    #[inline(always)]
    pub fn cells(&self, bitmap: &Bitmap) -> i32x8<S> {
        let column: i32x8<S> = self.x.max(0.0).min((bitmap.width as i32 - 1) as f32).to_int();
        let row: i32x8<S> = self.y.max(0.0).min((bitmap.height as i32 - 1) as f32).to_int();
        row * bitmap.index(0, 1) as i32 + column
    }
}

/// A bit for each of `cells` that is set in `bitmap`.
#[inline(always)]
pub fn look_up<S: Simd>(bitmap: &Bitmap, cells: i32x8<S>) -> u64 {
    let cells: u32x8<S> = cells.cast_unsigned();
    let indexes = (cells >> 5).to_array();
    let words = u32x8::from_fn(cells.simd, |lane| bitmap.half_word(indexes[lane] as usize));
    ((words >> (cells & 31)) & 1).simd_eq(1).to_bitmask()
}
