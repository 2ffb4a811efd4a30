//! Lays color over eight pixels at once, in integers, so that every instruction set gives the same bytes.

use fearless_simd::{Simd, prelude::*, u8x32, u16x16, u32x8};

use super::blend::{FULL_WEIGHT, Pixel};

/// Pixels in one vector.
pub(super) const BLOCK: usize = 8;
pub(super) const BLOCK_BYTES: usize = 4 * BLOCK;

/// What painting does to eight pixels, in 256ths. Each has two lanes, for red and blue or for green and alpha.
#[derive(Clone, Copy)]
pub(super) struct Glaze<S: Simd> {
    kept: u16x16<S>,
    red_blue: u16x16<S>,
    green_alpha: u16x16<S>,
}

/// The same, for any instruction set.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct StoredGlaze([[u16; 16]; 3]);

impl<S: Simd> Glaze<S> {
    /// It changes nothing. The halves make [`Glaze::apply`] round.
    #[inline(always)]
    pub(super) fn clear(simd: S) -> Self {
        let half = u16x16::splat(simd, FULL_WEIGHT / 2);
        Self { kept: u16x16::splat(simd, FULL_WEIGHT), red_blue: half, green_alpha: half }
    }

    /// Adds a color. The weights of all colors add up to at most the full one.
    #[inline(always)]
    pub(super) fn with(self, color: Pixel, weights: u16x16<S>) -> Self {
        let color: u16x16<S> = u32x8::splat(weights.simd, u32::from_ne_bytes(color)).bitcast();
        Self {
            kept: self.kept - weights,
            red_blue: self.red_blue + (color & 0xff) * weights,
            green_alpha: self.green_alpha + (color >> 8) * weights,
        }
    }

    #[inline(always)]
    pub(super) fn apply(self, pixels: &mut [u8]) {
        let below: u16x16<S> = u8x32::from_slice(self.kept.simd, pixels).bitcast();
        let red_blue: u32x8<S> = ((below & 0xff) * self.kept + self.red_blue).bitcast();
        let green_alpha: u32x8<S> = ((below >> 8) * self.kept + self.green_alpha).bitcast();
        // In lanes of 16 bits, the compiler would join them with a slow shuffle.
        (red_blue >> 8 & 0x00ff_00ff | green_alpha & 0xff00_ff00).to_bytes().store_slice(pixels);
    }

    pub(super) fn stored(self) -> StoredGlaze {
        StoredGlaze([self.kept.into(), self.red_blue.into(), self.green_alpha.into()])
    }
}

impl StoredGlaze {
    #[inline(always)]
    pub(super) fn apply<S: Simd>(&self, simd: S, pixels: &mut [u8]) {
        let [kept, red_blue, green_alpha] = &self.0;
        let kept = u16x16::from_slice(simd, kept);
        let red_blue = u16x16::from_slice(simd, red_blue);
        Glaze { kept, red_blue, green_alpha: u16x16::from_slice(simd, green_alpha) }.apply(pixels);
    }
}
