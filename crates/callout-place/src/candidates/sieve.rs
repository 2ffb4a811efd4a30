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

    /// A test that is true of every center at which the label fits, and of few others.
    #[inline]
    pub fn test(&self) -> impl Fn(Point) -> bool + '_ {
        let usable = self.block.0 > 0 && self.block.1 > 0;
        let spread = usable.then(|| self.spread.get_or_init(|| self.grid.bits.spread(self.block.0, self.block.1)));
        move |center| {
            crate::geometry::touch(self.play, Rect::new(center.x, center.y, center.x, center.y))
                && spread.is_none_or(|spread| {
                    let corner = self.grid.to_cells(center) + self.first;
                    let (column, row) = (corner.x as u32 as usize, corner.y as u32 as usize);
                    let blocked = spread.get(column, row) | spread.get(column + self.second.0, row + self.second.1);
                    !blocked || corner.x < 0.0 || corner.y < 0.0
                })
        }
    }
}
