//! Laying color over pixels, in integers, so that every instruction set gives the same bytes.
//!
//! Pixels are premultiplied, so painting with a translucent color is moving some way towards the opaque one.
//! A weight is that way, from 0 to 256.

use callout_scene::Color;

pub(super) type Pixel = [u8; 4];

pub(super) const FULL_WEIGHT: u16 = 256;
const ROUNDING: u32 = 0x0080_0080;

/// An opaque color, and the weight with which it paints a pixel that it covers wholly.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Tint {
    pub color: Pixel,
    pub weight: u16,
}

impl Tint {
    #[inline]
    pub(super) fn new(color: Color, opacity: f32) -> Self {
        Self { color: [color.r, color.g, color.b, 255], weight: weight(opacity * f32::from(color.a) * (1.0 / 255.0)) }
    }
}

#[inline]
pub(super) fn weight(opacity: f32) -> u16 {
    ((opacity * 256.0 + 0.5) as u16).min(FULL_WEIGHT)
}

pub(super) fn premultiplied(color: Color) -> Pixel {
    [color.r, color.g, color.b, 255].map(|channel| ((u16::from(channel) * u16::from(color.a) + 127) / 255) as u8)
}

#[inline(always)]
pub(super) fn paint_span(span: &mut [Pixel], tint: Tint) {
    paint_span_twice(span, tint, Tint::default());
}

/// Paints with two tints at once, whose weights add up to at most the full one.
#[inline(always)]
pub(super) fn paint_span_twice(span: &mut [Pixel], first: Tint, second: Tint) {
    if first.weight == FULL_WEIGHT {
        return span.fill(first.color);
    }
    let (first_weight, second_weight) = (u32::from(first.weight), u32::from(second.weight));
    let ((first_even, first_odd), (second_even, second_odd)) = (halves(first.color), halves(second.color));
    let even = first_even * first_weight + second_even * second_weight + ROUNDING;
    let odd = first_odd * first_weight + second_odd * second_weight + ROUNDING;
    let kept = u32::from(FULL_WEIGHT) - first_weight - second_weight;
    for pixel in span {
        let (own_even, own_odd) = halves(*pixel);
        *pixel = joined(own_even * kept + even, own_odd * kept + odd);
    }
}

/// Lays premultiplied pixels over a span, faded by `weight`.
pub(super) fn lay_over(span: &mut [Pixel], above: &[Pixel], weight: u16) {
    let over_255 = |product: u32| product + (product >> 8 & 0x00ff_00ff);
    for (pixel, &above) in span.iter_mut().zip(above) {
        let (even, odd) = halves(above);
        let faded = u32::from_le_bytes(joined(even * u32::from(weight) + ROUNDING, odd * u32::from(weight) + ROUNDING));
        let ((even, odd), kept) = (halves(*pixel), 255 - (faded >> 24));
        let rest = joined(over_255(even * kept + ROUNDING), over_255(odd * kept + ROUNDING));
        *pixel = faded.wrapping_add(u32::from_le_bytes(rest)).to_le_bytes();
    }
}

/// Red and blue, and green and alpha, with room to multiply two channels at once.
#[inline(always)]
fn halves(pixel: Pixel) -> (u32, u32) {
    let bits = u32::from_le_bytes(pixel);
    (bits & 0x00ff_00ff, bits >> 8 & 0x00ff_00ff)
}

/// The pixel from the high bytes of two halves.
#[inline(always)]
fn joined(even: u32, odd: u32) -> Pixel {
    (even >> 8 & 0x00ff_00ff | odd & 0xff00_ff00).to_le_bytes()
}

pub(super) fn pixels(canvas: &mut tiny_skia::Pixmap) -> &mut [Pixel] {
    canvas.data_mut().as_chunks_mut().0
}
