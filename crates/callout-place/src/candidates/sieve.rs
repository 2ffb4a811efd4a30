//! A quick first test of a label against the fixed obstacles: two bits say that it is surely blocked.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use kurbo::{Point, Rect, Vec2};

use crate::geometry::Frame;
use crate::obstacles::bitmap::Bitmap;
use crate::obstacles::grid::Grid;

/// The occupancy grid, spread over blocks of a few sizes that labels share. Each is made when first needed.
#[derive(Default)]
pub struct Blocks(BTreeMap<(usize, usize), Rc<OnceCell<Bitmap>>>);

pub struct Sieve<'a> {
    grid: &'a Grid,
    block: (usize, usize),
    spread: Rc<OnceCell<Bitmap>>,
    /// From the label's center to the block at its top left, and on to the one at its bottom right, in cells.
    first: Vec2,
    second: (usize, usize),
    /// Where its center may be.
    play: Rect,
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
        Self {
            grid,
            block,
            spread,
            first: Vec2::new(1.0, 1.0) - half,
            second: (columns - block.0, rows - block.1),
            play,
        }
    }

    /// A bit for each step of `march` from `center`: set wherever the label fits, and at few other steps.
    pub fn open(&self, march: &March<'_>, center: Point) -> u64 {
        let corner = |center: Point| self.grid.to_cells(center) + self.first;
        let [low, high] =
            [self.play.origin(), Point::new(self.play.x1, self.play.y1)].map(|limit| fixed(corner(limit)));
        let in_play = |x: i64, y: i64| {
            (low.0 - SLACK <= x) & (x <= high.0 + SLACK) & (low.1 - SLACK <= y) & (y <= high.1 + SLACK)
        };
        if self.block.0 == 0 || self.block.1 == 0 {
            return march.mask(fixed(corner(center)), in_play);
        }
        let spread = self.spread.get_or_init(|| self.grid.bits.spread(self.block.0, self.block.1));
        let (start, (right, down)) = (fixed(corner(center)), self.second);
        let is_on_grid = |(x, y): (i64, i64)| {
            in_play(x, y)
                && cell(x) < spread.width.saturating_sub(right)
                && cell(y) < spread.height.saturating_sub(down)
        };
        // The steps lie on a line, so with both ends on the grid and in play, none needs that test.
        if march.ends(start).into_iter().all(is_on_grid) {
            let second = spread.index(right, down);
            return !march.mask(start, |x, y| {
                let first = spread.index(cell(x), cell(y));
                spread.at(first) | spread.at(first + second)
            }) & march.all();
        }
        march.mask(start, |x, y| {
            let (column, row) = (cell(x), cell(y));
            in_play(x, y) & !(spread.get(column, row) | spread.get(column.wrapping_add(right), row.wrapping_add(down)))
        })
    }
}

/// Positions on the grid are whole numbers of this many bits of a cell, which makes a step a few instructions.
const FRACTION: u32 = 20;
/// More than rounding can move a position.
const SLACK: i64 = 4;

#[inline]
fn fixed(cells: Point) -> (i64, i64) {
    let scale = |cells: f64| (cells.clamp(-1e11, 1e11) * f64::from(1 << FRACTION)) as i64;
    (scale(cells.x), scale(cells.y))
}

/// A position before the first cell wraps to one far beyond the last.
#[inline]
fn cell(position: i64) -> usize {
    (position >> FRACTION) as usize
}

/// Up to 64 steps in one direction across the grid.
pub struct March<'a> {
    grid: &'a Grid,
    steps: [(i64, i64); 64],
    count: usize,
}

impl<'a> March<'a> {
    #[inline]
    pub fn new(grid: &'a Grid, direction: Vec2, distances: impl Iterator<Item = f64>) -> Self {
        let (mut march, step) =
            (Self { grid, steps: [(0, 0); 64], count: 0 }, direction * (f64::from(1 << FRACTION) / grid.cell));
        for (slot, distance) in march.steps.iter_mut().zip(distances) {
            *slot = ((step.x * distance) as i64, (step.y * distance) as i64);
            march.count += 1;
        }
        march
    }

    /// A bit for each step from `start` that lands on an obstacle.
    pub fn over_marks(&self, start: Point) -> u64 {
        self.mask(fixed(self.grid.to_cells(start)), |x, y| self.grid.bits.get(cell(x), cell(y)))
    }

    #[inline]
    fn ends(&self, (x, y): (i64, i64)) -> [(i64, i64); 2] {
        [self.steps[0], self.steps[self.count.saturating_sub(1)]].map(|step| (x + step.0, y + step.1))
    }

    #[inline]
    fn all(&self) -> u64 {
        !u64::MAX.unbounded_shl(self.count as u32)
    }

    #[inline]
    fn mask(&self, (x, y): (i64, i64), test: impl Fn(i64, i64) -> bool) -> u64 {
        let mut bits = 0;
        for step in self.steps[..self.count].iter().rev() {
            bits = bits << 1 | u64::from(test(x + step.0, y + step.1));
        }
        bits
    }
}
