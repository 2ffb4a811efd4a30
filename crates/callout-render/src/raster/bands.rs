//! Where on a canvas a symbol is stamped, and in which of its bands of rows.

use std::ops::Range;

use callout_scene::Affine;
use rayon::prelude::*;
use tiny_skia::Pixmap;

use super::{
    coverage::PHASES,
    stamp::{Band, split_position},
};

pub(super) const BAND_ROWS: usize = 64;
/// A symbol that reaches farther from its center, in pixels, is drawn as a path.
pub(super) const FARTHEST_REACH: f64 = 64.0;

/// A pixel, and which of the positions within it.
pub(super) struct Spot {
    pub x: i32,
    pub y: i32,
    pub phase: usize,
}

/// A canvas's size, and the way to its pixels.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub width: i32,
    pub height: i32,
    scale: f32,
    shift_x: f32,
    shift_y: f32,
}

impl Frame {
    pub(super) fn new(canvas: &Pixmap, transform: Affine) -> Self {
        let [scale, _, _, _, shift_x, shift_y] = transform.as_coeffs().map(|coefficient| coefficient as f32);
        Self { width: canvas.width() as i32, height: canvas.height() as i32, scale, shift_x, shift_y }
    }

    #[inline(always)]
    pub(super) fn pixel(&self, x: f32, y: f32) -> [f32; 2] {
        [x * self.scale + self.shift_x, y * self.scale + self.shift_y]
    }

    /// Where a symbol's center lands, unless it is too far out for a stamp to show.
    #[inline(always)]
    pub(super) fn spot(&self, x: f32, y: f32) -> Option<Spot> {
        const REACH: i32 = FARTHEST_REACH as i32 + 1;
        let [x, y] = self.pixel(x, y);
        let (x, phase_x) = split_position(x)?;
        let (y, phase_y) = split_position(y)?;
        let is_near = |position: i32, side: i32| (position + REACH) as u32 <= (side + 2 * REACH) as u32;
        let phase = (phase_y * PHASES + phase_x) as usize;
        (is_near(x, self.width) && is_near(y, self.height)).then_some(Spot { x, y, phase })
    }

    /// The bands that some rows touch, which are counted from a spot.
    #[inline(always)]
    pub(super) fn bands(&self, spot: &Spot, rows: Range<i32>) -> Range<usize> {
        let top = (spot.y + rows.start).max(0);
        let bottom = (spot.y + rows.end).min(self.height);
        if top < bottom { top as usize / BAND_ROWS..(bottom as usize).div_ceil(BAND_ROWS) } else { 0..0 }
    }

    /// An empty list for each band.
    pub(super) fn lists<T: Clone>(&self) -> Vec<Vec<T>> {
        vec![Vec::new(); (self.height as usize).div_ceil(BAND_ROWS)]
    }
}

/// Has `draw` paint each band from its list, and empties the lists.
pub(super) fn draw_each<T: Send>(
    canvas: &mut Pixmap,
    lists: &mut [Vec<T>],
    is_parallel: bool,
    draw: impl Fn(&mut Band<'_>, &[T]) + Sync,
) {
    let width = canvas.width() as usize;
    let draw_band = |(index, (pixels, list)): (usize, (&mut [u8], &mut Vec<T>))| {
        if !list.is_empty() {
            draw(&mut Band::new(pixels, width, (index * BAND_ROWS) as i32), list);
            list.clear();
        }
    };
    let band_bytes = 4 * width * BAND_ROWS;
    if is_parallel {
        callout_threads::prepare();
        canvas.data_mut().par_chunks_mut(band_bytes).zip(lists).enumerate().with_max_len(1).for_each(draw_band);
    } else {
        canvas.data_mut().chunks_mut(band_bytes).zip(lists).enumerate().for_each(draw_band);
    }
}
