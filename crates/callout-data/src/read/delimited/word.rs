//! Eight bytes of text at a time, in the lanes of one integer. The first byte is in the lowest lane.

use crate::parse::number::POWERS_OF_TEN;

#[inline(always)]
pub(super) const fn in_each_lane(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Has its lowest bit in the first lane of `word` that is zero. Bits above that one mean nothing.
#[inline(always)]
pub(super) fn first_zero_lane(word: u64) -> u64 {
    word.wrapping_sub(in_each_lane(1)) & !word & in_each_lane(0x80)
}

/// A cell of one to eight bytes, as it stands in the file.
#[derive(Clone, Copy)]
pub(super) struct ShortCell {
    /// The cell, and then whatever follows it.
    word: u64,
    length: u32,
}

impl ShortCell {
    /// The cell that takes up the first `length` of `bytes`.
    #[inline(always)]
    pub fn new(bytes: &[u8], length: usize) -> Option<Self> {
        let word = u64::from_le_bytes(*bytes.first_chunk()?);
        (1..=8).contains(&length).then_some(Self { word, length: length as u32 })
    }

    /// A number that only the same text has, and that is never `u64::MAX`: 0xff is no byte of UTF-8.
    #[inline(always)]
    pub fn key(self) -> u64 {
        self.word | !(u64::MAX >> (64 - 8 * self.length))
    }

    /// The value of digits with an optional minus and an optional decimal `mark` before the last of them.
    #[inline(always)]
    pub fn decimal(self, mark: u8) -> Option<f64> {
        let negative = self.word as u8 == b'-';
        let length = Some(self.length - u32::from(negative)).filter(|length| *length > 0)?;
        // Each lane becomes a digit's value, with the last one on top and zeros before the first.
        let mut digits = (self.word >> (8 * u32::from(negative)) ^ in_each_lane(b'0')) << (64 - 8 * length);
        let mut decimals = 0;
        let point = first_zero_lane(digits ^ in_each_lane(mark ^ b'0')).trailing_zeros() / 8;
        if point < 7 {
            let before_point = (1 << (8 * point)) - 1;
            digits = digits & (!before_point << 8) | (digits & before_point) << 8;
            decimals = 7 - point as usize;
        }
        if (digits | digits.wrapping_add(in_each_lane(6))) & in_each_lane(0xf0) != 0 {
            return None;
        }
        let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        let whole = (fours as u32) * 10_000 + (fours >> 32) as u32;
        Some(f64::from_bits((f64::from(whole) / POWERS_OF_TEN[decimals]).to_bits() | u64::from(negative) << 63))
    }
}
