//! Eight bytes of text at a time, in the lanes of one integer. The first byte is in the lowest lane.

use callout_base::value_of_digits;

#[inline(always)]
pub(super) const fn in_each_lane(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// Has its lowest bit in the first lane of `word` that is zero. Bits above that one mean nothing.
#[inline(always)]
pub(super) fn first_zero_lane(word: u64) -> u64 {
    word.wrapping_sub(in_each_lane(1)) & !word & in_each_lane(0x80)
}

/// A cell of one to eight bytes, as it stands in the file. Its last byte is in the top lane, and the lanes before its
/// first have 0xff, which is no byte of UTF-8. So only the same text gives the same word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ShortCell(pub u64);

impl ShortCell {
    /// Stands for any cell that is empty or too long.
    pub const NONE: Self = Self(u64::MAX);

    /// The cell that takes up the first `length` of `bytes`.
    #[inline(always)]
    pub fn new(bytes: &[u8], length: usize) -> Self {
        match bytes.first_chunk() {
            // The two inversions make the shift fill lanes with ones.
            Some(eight) if (1..=8).contains(&length) => Self(!(!u64::from_le_bytes(*eight) << (64 - 8 * length))),
            _ => Self::NONE,
        }
    }

    /// The value of digits with an optional minus and an optional decimal `mark` before the last of them, or else NaN.
    ///
    /// It has no branch and no table, so that a loop over cells becomes vector instructions.
    #[inline(always)]
    pub fn decimal(self, mark: u8) -> f64 {
        const TOP_LANE: u64 = 1 << 56;
        let unused_tops = self.0 & !self.0.wrapping_add(1) & in_each_lane(0x80);
        let unused = (unused_tops << 1).wrapping_sub(unused_tops >> 7);
        let through_first = unused << 8 | 0xff;
        let is_negative = (self.0 ^ in_each_lane(b'-')) & through_first & !unused == 0;
        let before_digits = if is_negative { through_first } else { unused };
        let digits = (self.0 ^ in_each_lane(b'0')) & !before_digits;

        // The digits before the mark move up a lane, over it. A 1 in that lane is then the power of ten to divide by.
        let marks = first_zero_lane(digits ^ in_each_lane(mark ^ b'0')) >> 7 | TOP_LANE;
        let unit = marks & marks.wrapping_neg();
        let moved = if unit == TOP_LANE { 0 } else { (unit << 8).wrapping_sub(1) };
        let digits = digits & !moved | (digits << 8) & moved;

        let are_digits = (digits | digits.wrapping_add(in_each_lane(6))) & in_each_lane(0xf0) == 0;
        // Both are exact, so their quotient is rightly rounded.
        let size = value_of_digits(digits) / value_of_digits(unit);
        let number = if is_negative { -size } else { size };
        if are_digits & (before_digits != u64::MAX) { number } else { f64::NAN }
    }
}
