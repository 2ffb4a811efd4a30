//! A quick first test of a label against the fixed obstacles: two bits say that it is surely blocked.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use fearless_simd::Simd;
use kurbo::{Point, Rect, Vec2};

use super::march::{Area, March, look_up};
use crate::geometry::Frame;
use crate::obstacles::bitmap::Bitmap;
use crate::obstacles::grid::Grid;

/// More than rounding can move a position, in cells.
const SLACK: f64 = 0.01;

/// The occupancy grid, spread over blocks of a few sizes that labels share. Each is made when first needed.
#[derive(Default)]
pub struct Blocks(BTreeMap<(usize, usize), Arc<OnceLock<Bitmap>>>);

pub struct Sieve<'a> {
    grid: &'a Grid,
    block: (usize, usize),
    spread: Arc<OnceLock<Bitmap>>,
    /// From the label's center to the block at its top left, and on to the one at its bottom right, in cells.
    first: Vec2,
    second: (usize, usize),
    /// Where that first block may be, in cells.
    play: Area,
}

impl<'a> Sieve<'a> {
    /// For `padded`, a label with its margin, whose center must be within `play`.
    pub fn new(grid: &'a Grid, blocks: &mut Blocks, padded: &Frame, play: Rect) -> Self {
        // A turned label is stood in for by the upright square that it surely holds.
        let square = padded.half.x.min(padded.half.y) * std::f64::consts::FRAC_1_SQRT_2;
        let half = if padded.is_upright() { padded.half } else { Vec2::new(square, square) } / grid.cell;
        // It covers this many whole cells wherever it is.
        let [columns, rows] = [half.x, half.y].map(|half| ((2.0 * half) as usize).saturating_sub(1));
        let side = |cells: usize, exact: usize| if cells <= exact { cells } else { 1 << cells.ilog2().min(8) };
        let block = (side(columns, 0), side(rows, 12));
        let spread = blocks.0.entry(block).or_default().clone();
        let first = Vec2::new(1.0, 1.0) - half;
        let low = grid.to_cells(play.origin()) + first;
        let high = grid.to_cells(Point::new(play.x1, play.y1)) + first;
        let play = Area::new(Rect::new(low.x, low.y, high.x, high.y).inflate(SLACK, SLACK));
        Self { grid, block, spread, first, second: (columns - block.0, rows - block.1), play }
    }

    /// A bit for each step of `march` from `center`: set wherever the label fits, and at few other steps.
    #[inline(always)]
    pub fn open<S: Simd>(&self, march: &March<S>, center: Point) -> u64 {
        let start = self.grid.to_cells(center) + self.first;
        let has_block = self.block.0 > 0 && self.block.1 > 0;
        let spread = has_block.then(|| self.spread.get_or_init(|| self.grid.bits.spread(self.block.0, self.block.1)));
        let mut open = 0;
        for first in march.batches() {
            let positions = march.positions(start, first);
            let mut bits = positions.within(&self.play);
            if let Some(spread) = spread {
                let cells = positions.cells(spread);
                bits &= !look_up(spread, cells);
                // In a cloud the first block settles nearly every step.
                if bits != 0 {
                    bits &= !look_up(spread, cells + spread.index(self.second.0, self.second.1) as i32);
                }
            }
            open |= bits << first;
        }
        open & march.all()
    }
}
