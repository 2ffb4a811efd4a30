//! Up to eight parts side by side, so that one pass of vector instructions finds those that are worth an exact test.

use fearless_simd::{Simd, f32x8, prelude::*};
use kurbo::Point;

use super::part::{Claim, Part, Ray};

const SIZE: usize = 8;

/// Positions are measured from the board's origin, and every half is a little too large, to make up for rounding.
#[derive(Clone, Default)]
#[repr(align(32))]
pub struct Bundle {
    x: [f32; SIZE],
    y: [f32; SIZE],
    axis_x: [f32; SIZE],
    axis_y: [f32; SIZE],
    /// Of its fence.
    half_length: [f32; SIZE],
    half_width: [f32; SIZE],
    /// The board's index of each part.
    pub parts: [u32; SIZE],
    /// A bit for each slot that has a part.
    pub filled: u8,
}

/// A part as a bundle stores it.
pub struct Rough {
    x: f32,
    y: f32,
    axis_x: f32,
    axis_y: f32,
    half_length: f32,
    half_width: f32,
}

impl Rough {
    pub fn of(part: &Part, origin: Point, slack: f64) -> Self {
        let fence = part.fence().grown(slack, slack);
        Self {
            x: (fence.center.x - origin.x) as f32,
            y: (fence.center.y - origin.y) as f32,
            axis_x: fence.axis.x as f32,
            axis_y: fence.axis.y as f32,
            half_length: fence.half.x as f32,
            half_width: fence.half.y as f32,
        }
    }
}

/// The box around a claim.
pub struct RoughBox {
    x: f32,
    y: f32,
    half_width: f32,
    half_height: f32,
}

impl RoughBox {
    #[inline]
    pub fn of(claim: &Claim, origin: Point) -> Self {
        let center = claim.bounds.center() - origin;
        let half = claim.bounds.size() / 2.0;
        Self { x: center.x as f32, y: center.y as f32, half_width: half.width as f32, half_height: half.height as f32 }
    }
}

pub struct RoughRay {
    x: f32,
    y: f32,
    across: f32,
    down: f32,
}

impl RoughRay {
    #[inline]
    pub fn of(ray: &Ray, origin: Point) -> Self {
        let start = ray.origin - origin;
        Self { x: start.x as f32, y: start.y as f32, across: ray.direction.x as f32, down: ray.direction.y as f32 }
    }
}

impl Bundle {
    pub fn is_full(&self) -> bool {
        self.filled == u8::MAX
    }

    /// Puts a part in a free slot, and says which.
    pub fn add(&mut self, index: u32, part: &Rough) -> u8 {
        let slot = self.filled.trailing_ones() as usize;
        self.x[slot] = part.x;
        self.y[slot] = part.y;
        self.axis_x[slot] = part.axis_x;
        self.axis_y[slot] = part.axis_y;
        self.half_length[slot] = part.half_length;
        self.half_width[slot] = part.half_width;
        self.parts[slot] = index;
        self.filled |= 1 << slot;
        slot as u8
    }

    /// A bit for each part that may meet `other`.
    #[inline(always)]
    pub fn near_box<S: Simd>(&self, simd: S, other: &RoughBox) -> u8 {
        let load = |values: &[f32; SIZE]| f32x8::from_slice(simd, values);
        let x = load(&self.x) - other.x;
        let y = load(&self.y) - other.y;
        let (axis_x, axis_y) = (load(&self.axis_x), load(&self.axis_y));
        let (cos, sin) = (axis_x.abs(), axis_y.abs());
        let (length, width) = (load(&self.half_length), load(&self.half_width));
        let across = x.abs().simd_le(length * cos + width * sin + other.half_width);
        let down = y.abs().simd_le(length * sin + width * cos + other.half_height);
        let aside = (axis_x * y - axis_y * x).abs().simd_le(width + sin * other.half_width + cos * other.half_height);
        (across & down & aside).to_bitmask() as u8 & self.filled
    }

    /// A bit for each part whose fence `ray` may be within, somewhere between the distances `from` and `to`.
    #[inline(always)]
    pub fn near_ray<S: Simd>(&self, simd: S, ray: &RoughRay, from: f32, to: f32) -> u8 {
        let load = |values: &[f32; SIZE]| f32x8::from_slice(simd, values);
        let (middle, half) = ((from + to) / 2.0, (to - from) / 2.0);
        let x = load(&self.x) - (ray.x + ray.across * middle);
        let y = load(&self.y) - (ray.y + ray.down * middle);
        let (axis_x, axis_y) = (load(&self.axis_x), load(&self.axis_y));
        let cos = (axis_x * ray.across + axis_y * ray.down).abs();
        let sin = (axis_x * ray.down - axis_y * ray.across).abs();
        let (length, width) = (load(&self.half_length), load(&self.half_width));
        let along = (axis_x * x + axis_y * y).abs().simd_le(length + cos * half);
        let aside = (axis_x * y - axis_y * x).abs().simd_le(width + sin * half);
        let off_ray = (y * ray.across - x * ray.down).abs().simd_le(length * sin + width * cos);
        (along & aside & off_ray).to_bitmask() as u8 & self.filled
    }
}

/// The slots whose bits are set.
#[inline(always)]
pub fn slots(mut bits: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        slot
    })
}
