//! A small shape that is rasterized once and then pressed on the canvas many times, in any color.

use std::ops::Range;

use fearless_simd::{Simd, prelude::*, u16x16};

use super::{
    blend::{FULL_WEIGHT, Tint},
    coverage::{Coverage, PHASES},
    glaze::{BLOCK, BLOCK_BYTES, Glaze, StoredGlaze},
};

/// The coverage of eight pixels from 0 to 128, each twice, because a pixel takes two lanes.
type Block = [u16; 16];

#[derive(Default)]
pub(super) struct Stamp {
    left: i32,
    top: i32,
    rows: usize,
    blocks_per_row: usize,
    under: Vec<Block>,
    /// A second shape over the first, such as a stroke over its fill; or empty.
    over: Vec<Block>,
}

/// The colors with which a stamp is pressed.
#[derive(Clone, Copy, Default)]
pub(super) struct Ink {
    pub under: Tint,
    pub over: Tint,
    /// The weight of both together. It counts only for a stamp of two shapes.
    pub opacity: u16,
}

impl From<Tint> for Ink {
    fn from(under: Tint) -> Self {
        Self { under, over: Tint::default(), opacity: FULL_WEIGHT }
    }
}

/// Some whole rows of a canvas.
pub(super) struct Band<'a> {
    pub bytes: &'a mut [u8],
    width: usize,
    top: i32,
    rows: usize,
}

impl<'a> Band<'a> {
    pub(super) fn new(bytes: &'a mut [u8], width: usize, top: i32) -> Self {
        Self { rows: bytes.len() / 4 / width, bytes, width, top }
    }
}

/// A canvas with a longer side is too large for [`nearest_step`].
pub(super) const LONGEST_STEPPED_SIDE: u32 = 1 << 20;

/// `position` in phases. If it is farther from 0 than [`LONGEST_STEPPED_SIDE`], or NaN, it gives any number that is too.
#[inline(always)]
pub(super) fn nearest_step(position: f32) -> i32 {
    // Adding this leaves the nearest integer in the low bits, which is faster than rounding and converting.
    const ROUNDER: f32 = (3 << 22) as f32;
    (position * PHASES as f32 + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32
}

/// The pixel in which `position` lies and the nearest phase within it, or `None` if it is far from any canvas.
#[inline]
pub(super) fn split_position(position: f32) -> Option<(i32, i32)> {
    if position.abs() < LONGEST_STEPPED_SIDE as f32 {
        let steps = nearest_step(position);
        return Some((steps >> PHASES.ilog2(), steps & (PHASES - 1)));
    }
    (position.abs() < 1e9).then_some((position as i32, 0))
}

impl Stamp {
    /// `over` has the same box as `under`.
    pub(super) fn new(under: &Coverage, over: Option<&Coverage>) -> Self {
        let (mut x0, mut y0, mut x1, mut y1) = (usize::MAX, usize::MAX, 0, 0);
        for coverage in over.into_iter().chain([under]).filter(|coverage| coverage.width > 0) {
            for (y, row) in coverage.values.chunks_exact(coverage.width).enumerate() {
                if let (Some(first), Some(last)) = (row.iter().position(|&c| c > 0), row.iter().rposition(|&c| c > 0)) {
                    (x0, y0, x1, y1) = (x0.min(first), y0.min(y), x1.max(last + 1), y1.max(y + 1));
                }
            }
        }
        if x0 >= x1 {
            return Self::default();
        }
        let (rows, blocks_per_row) = (y1 - y0, (x1 - x0).div_ceil(BLOCK));
        let pack = |coverage: &Coverage| {
            let mut blocks = vec![[0; 16]; rows * blocks_per_row];
            let source = coverage.values.chunks_exact(coverage.width).skip(y0);
            for (row, values) in blocks.chunks_exact_mut(blocks_per_row).zip(source) {
                for (lanes, &value) in row.as_flattened_mut().as_chunks_mut().0.iter_mut().zip(&values[x0..x1]) {
                    *lanes = [(u16::from(value) * 129 + 64) >> 8; 2];
                }
            }
            blocks
        };
        let (left, top) = (under.left + x0 as i32, under.top + y0 as i32);
        Self { left, top, rows, blocks_per_row, under: pack(under), over: over.map(pack).unwrap_or_default() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + (self.under.len() + self.over.len()) * size_of::<Block>()
    }

    /// Its rows, counted from its origin.
    #[inline]
    pub(super) fn row_span(&self) -> Range<i32> {
        self.top..self.top + self.rows as i32
    }

    /// Its first column, counted from its origin.
    pub(super) fn left(&self) -> i32 {
        self.left
    }

    pub(super) fn blocks_per_row(&self) -> usize {
        self.blocks_per_row
    }

    /// What it does in an ink, block by block. Blank rows follow its own, up to this many.
    pub(super) fn glazes<S: Simd>(&self, simd: S, ink: &Ink, rows: usize) -> impl Iterator<Item = StoredGlaze> {
        let glaze =
            move |block| if block < self.under.len() { self.glaze(simd, block, ink) } else { Glaze::clear(simd) };
        (0..rows * self.blocks_per_row).map(move |block| glaze(block).stored())
    }

    /// Presses the stamp with its origin on the canvas's pixel `x`, `y`.
    #[inline(always)]
    pub(super) fn press<S: Simd>(&self, simd: S, band: &mut Band<'_>, x: i32, y: i32, ink: &Ink) {
        let left = x + self.left;
        let top = y + self.top - band.top;
        let rows = (-top).max(0) as usize..(band.rows as i32 - top).min(self.rows as i32).max(0) as usize;
        if rows.is_empty() {
            return;
        }
        let line = top.max(0) as usize * 4 * band.width;
        if left < 0 || left as usize + self.blocks_per_row * BLOCK > band.width {
            return self.press_at_side(simd, band, left, line, rows, ink);
        }
        self.paint_rows(simd, &mut band.bytes[line + 4 * left as usize..], 4 * band.width, rows, ink);
    }

    /// Where a stamp reaches past a side of the canvas, each row is painted on a copy.
    #[cold]
    #[inline(never)]
    fn press_at_side<S: Simd>(
        &self,
        simd: S,
        band: &mut Band<'_>,
        left: i32,
        line: usize,
        rows: Range<usize>,
        ink: &Ink,
    ) {
        let from = left.max(0);
        let to = (left + (self.blocks_per_row * BLOCK) as i32).min(band.width as i32);
        if from >= to {
            return;
        }
        let lanes = 4 * (from - left) as usize..4 * (to - left) as usize;
        let mut copy = vec![0; self.blocks_per_row * BLOCK_BYTES];
        for (row, pixels) in rows.zip(band.bytes[line..].chunks_exact_mut(4 * band.width)) {
            let visible = &mut pixels[4 * from as usize..4 * to as usize];
            copy[lanes.clone()].copy_from_slice(visible);
            simd.vectorize(
                #[inline(always)]
                || self.paint_rows(simd, &mut copy, 0, row..row + 1, ink),
            );
            visible.copy_from_slice(&copy[lanes.clone()]);
        }
    }

    /// `pixels` start with those under the first of the `rows`, and have `stride` bytes to a row.
    #[inline(always)]
    fn paint_rows<S: Simd>(&self, simd: S, pixels: &mut [u8], stride: usize, rows: Range<usize>, ink: &Ink) {
        // A copy stays in registers.
        let ink = *ink;
        let mut block = rows.start * self.blocks_per_row;
        let mut line = 0;
        for _ in rows {
            for eight in pixels[line..][..self.blocks_per_row * BLOCK_BYTES].as_chunks_mut::<BLOCK_BYTES>().0 {
                self.glaze(simd, block, &ink).apply(eight);
                block += 1;
            }
            line += stride;
        }
    }

    #[inline(always)]
    fn glaze<S: Simd>(&self, simd: S, block: usize, ink: &Ink) -> Glaze<S> {
        // From 0 to 128 times 256.
        let under = u16x16::from_slice(simd, &self.under[block]) * ink.under.weight;
        let Some(over) = self.over.get(block) else {
            return Glaze::clear(simd).with(ink.under.color, (under + 64) >> 7);
        };
        let upper = (u16x16::from_slice(simd, over) * ink.over.weight + 128) >> 8;
        let lower = (under + 128) >> 8;
        let both = upper + ((lower * (u16x16::splat(simd, 128) - upper) + 64) >> 7);
        let upper = (upper * ink.opacity + 64) >> 7;
        let both = (both * ink.opacity + 64) >> 7;
        Glaze::clear(simd).with(ink.over.color, upper).with(ink.under.color, both - upper)
    }
}
