//! Eight decimal digits at once.

/// The number whose digits are the bytes of `digits`, each from 0 to 9. The lowest byte is the first digit.
#[inline(always)]
pub fn value_of_digits(digits: u64) -> f64 {
    let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_ffff_0000_ffff;
    f64::from(((fours & 0xffff) * 10_000 + (fours >> 32)) as i32)
}
