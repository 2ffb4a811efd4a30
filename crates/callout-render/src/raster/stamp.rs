//! A small shape that is rasterized once and then pressed on the canvas many times, in any color.

use fearless_simd::{Simd, prelude::*, u8x32, u16x16, u32x8};

use super::{
    blend::{FULL_WEIGHT, Pixel, Tint},
    coverage::{Coverage, PHASES},
};

/// Pixels in one vector.
const BLOCK: usize = 8;
const BLOCK_BYTES: usize = 4 * BLOCK;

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
    bytes: &'a mut [u8],
    width: usize,
    top: i32,
    rows: usize,
}

impl<'a> Band<'a> {
    pub(super) fn new(bytes: &'a mut [u8], width: usize, top: i32) -> Self {
        Self { rows: bytes.len() / 4 / width, bytes, width, top }
    }
}

/// The pixel in which `position` lies and the nearest phase within it, or `None` if it is far from any canvas.
#[inline]
pub(super) fn split_position(position: f32) -> Option<(i32, i32)> {
    // Adding this leaves the nearest integer in the low bits, which is faster than rounding and converting.
    const ROUNDER: f32 = (3 << 22) as f32;
    const FARTHEST: f32 = (1 << 20) as f32;
    if position.abs() < FARTHEST {
        let steps = (position * PHASES as f32 + ROUNDER).to_bits() as i32 - ROUNDER.to_bits() as i32;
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

    /// The first row, and the one past the last, relative to the stamp's origin.
    #[inline]
    pub(super) fn row_span(&self) -> (i32, i32) {
        (self.top, self.top + self.rows as i32)
    }

    /// Presses the stamp with its origin on the canvas's pixel `x`, `y`.
    #[inline(always)]
    pub(super) fn press<S: Simd>(&self, simd: S, band: &mut Band<'_>, x: i32, y: i32, ink: Ink) {
        let (color, weight) = (Lanes::splat(simd, ink.under.color), u16x16::splat(simd, ink.under.weight));
        let plain = PlainBrush { simd, blocks: &self.under, color, weight };
        if self.over.is_empty() {
            self.apply(band, x, y, &plain);
        } else {
            let (color, weight) = (Lanes::splat(simd, ink.over.color), u16x16::splat(simd, ink.over.weight));
            let over = PlainBrush { simd, blocks: &self.over, color, weight };
            self.apply(band, x, y, &DoubleBrush { under: plain, over, opacity: u16x16::splat(simd, ink.opacity) });
        }
    }

    /// Paints the pixels under each block that meets the band.
    #[inline(always)]
    fn apply(&self, band: &mut Band<'_>, x: i32, y: i32, brush: &impl Brush) {
        let (left, top, stride) = (x + self.left, y + self.top - band.top, 4 * band.width);
        let (first_row, end_row) =
            ((-top).max(0) as usize, (band.rows as i32 - top).min(self.rows as i32).max(0) as usize);
        let mut line = top.max(0) as usize * stride;
        let inside = left >= 0 && left as usize + self.blocks_per_row * BLOCK <= band.width;
        if inside && self.blocks_per_row == 1 {
            for block in first_row..end_row {
                brush.paint(&mut band.bytes[line + 4 * left as usize..line + 4 * left as usize + BLOCK_BYTES], block);
                line += stride;
            }
            return;
        }
        for row in first_row..end_row {
            for column in 0..self.blocks_per_row {
                let (start, block) = (left + (column * BLOCK) as i32, row * self.blocks_per_row + column);
                if inside {
                    let at = line + 4 * start as usize;
                    brush.paint(&mut band.bytes[at..at + BLOCK_BYTES], block);
                    continue;
                }
                let (from, to) = (start.max(0), (start + BLOCK as i32).min(band.width as i32));
                if from < to {
                    let visible = &mut band.bytes[line + 4 * from as usize..line + 4 * to as usize];
                    let (lanes, mut pixels) =
                        (4 * (from - start) as usize..4 * (to - start) as usize, [0; BLOCK_BYTES]);
                    pixels[lanes.clone()].copy_from_slice(visible);
                    brush.paint(&mut pixels, block);
                    visible.copy_from_slice(&pixels[lanes]);
                }
            }
            line += stride;
        }
    }
}

/// A stamp with its ink.
trait Brush {
    /// Paints the bytes of eight pixels with the stamp's `block`.
    fn paint(&self, pixels: &mut [u8], block: usize);
}

struct PlainBrush<'a, S: Simd> {
    simd: S,
    blocks: &'a [Block],
    color: Lanes<S>,
    weight: u16x16<S>,
}

impl<S: Simd> PlainBrush<'_, S> {
    /// From 0 to 128 times 256.
    #[inline(always)]
    fn weights(&self, block: usize) -> u16x16<S> {
        u16x16::from_slice(self.simd, &self.blocks[block]) * self.weight
    }
}

impl<S: Simd> Brush for PlainBrush<'_, S> {
    #[inline(always)]
    fn paint(&self, pixels: &mut [u8], block: usize) {
        let below = Lanes::load(self.simd, pixels);
        below.widened().toward(below, self.color, (self.weights(block) + 64) >> 7).store(pixels);
    }
}

struct DoubleBrush<'a, S: Simd> {
    under: PlainBrush<'a, S>,
    over: PlainBrush<'a, S>,
    opacity: u16x16<S>,
}

impl<S: Simd> Brush for DoubleBrush<'_, S> {
    #[inline(always)]
    fn paint(&self, pixels: &mut [u8], block: usize) {
        let simd = self.under.simd;
        let (upper, lower) = ((self.over.weights(block) + 128) >> 8, (self.under.weights(block) + 128) >> 8);
        let both = upper + ((lower * (u16x16::splat(simd, 128) - upper) + 64) >> 7);
        let (upper, both) = ((upper * self.opacity + 64) >> 7, (both * self.opacity + 64) >> 7);
        let below = Lanes::load(simd, pixels);
        below
            .widened()
            .toward(below, self.over.color, upper)
            .toward(below, self.under.color, both - upper)
            .store(pixels);
    }
}

/// Eight pixels with 16 bits for each channel: red and blue in one vector, green and alpha in the other.
#[derive(Clone, Copy)]
struct Lanes<S: Simd>(u16x16<S>, u16x16<S>);

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn split(pairs: u16x16<S>) -> Self {
        Self(pairs & 0xff, pairs >> 8)
    }

    #[inline(always)]
    fn splat(simd: S, color: Pixel) -> Self {
        Self::split(u32x8::splat(simd, u32::from_ne_bytes(color)).bitcast())
    }

    #[inline(always)]
    fn load(simd: S, pixels: &[u8]) -> Self {
        Self::split(u8x32::from_slice(simd, pixels).bitcast())
    }

    /// The channels in the high bytes, with a half in the low ones so that `store` rounds.
    #[inline(always)]
    fn widened(self) -> Self {
        Self((self.0 << 8) | 128, (self.1 << 8) | 128)
    }

    /// Adds `weight` 256ths of the way from `from` to `to`. The steps wrap around, but the sum does not.
    #[inline(always)]
    fn toward(self, from: Self, to: Self, weight: u16x16<S>) -> Self {
        Self(self.0 + (to.0 - from.0) * weight, self.1 + (to.1 - from.1) * weight)
    }

    #[inline(always)]
    fn store(self, pixels: &mut [u8]) {
        ((self.0 >> 8) | (self.1 & 0xff00)).to_bytes().store_slice(pixels);
    }
}
