//! Counts the brackets of JSON text, 64 bytes at a time.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x64};

pub const VECTOR_BYTES: usize = 64;

/// Passes text that cannot close the last of `depth` open brackets, and gives its length.
///
/// It starts and stops outside of strings. It stops short of an escape, a comment or a long string.
pub fn pass(bytes: &[u8], depth: &mut usize) -> usize {
    dispatch!(Level::new(), simd => pass_vectors(simd, bytes, depth))
}

#[inline(always)]
fn pass_vectors<S: Simd>(simd: S, bytes: &[u8], depth: &mut usize) -> usize {
    let mut passed = 0;
    while let Some(vector) = bytes[passed..].first_chunk::<VECTOR_BYTES>() {
        let vector = u8x64::from_slice(simd, vector);
        let quotes = places_of(vector, b'"');
        let in_strings = running_parity(quotes);
        // A string that goes on past this vector is left for the next.
        let length = if in_strings >> 63 == 1 { quotes.ilog2() } else { u64::BITS };
        let taken = !u64::MAX.unbounded_shl(length);
        let outside = taken & !in_strings;
        if length == 0 || places_of(vector, b'\\') & taken | places_of(vector, b'/') & outside != 0 {
            break;
        }
        // One bit tells a square bracket from a curly one.
        let opens = places_of(vector | 0x20, b'{') & outside;
        let closes = places_of(vector | 0x20, b'}') & outside;
        // The sum's carry runs from each opening bracket to the next bracket. A close there leads no further out.
        let after_opens = (!(opens | closes)).wrapping_add(opens << 1);
        if (closes & !after_opens).count_ones() as usize >= *depth {
            break;
        }
        *depth = *depth + opens.count_ones() as usize - closes.count_ones() as usize;
        passed += length as usize;
    }
    passed
}

/// A bit for each byte that is this one.
#[inline(always)]
fn places_of<S: Simd>(vector: u8x64<S>, byte: u8) -> u64 {
    vector.simd_eq(byte).to_bitmask()
}

/// Each bit tells whether an odd number of `bits` are set at it and below.
#[inline(always)]
fn running_parity(mut bits: u64) -> u64 {
    for shift in [1, 2, 4, 8, 16, 32] {
        bits ^= bits << shift;
    }
    bits
}
