//! A grid of bits, packed by row, so that a box is tested a word at a time.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Bitmap {
    pub width: usize,
    pub height: usize,
    stride: usize,
    words: Vec<u64>,
}

/// The words that a non-empty range of columns covers, each with the mask of its bits.
#[inline]
fn masks(columns: &Range<usize>) -> impl DoubleEndedIterator<Item = (usize, u64)> + use<> {
    let (first, last) = (columns.start / 64, (columns.end - 1) / 64);
    let (head, tail) = (!0_u64 << (columns.start % 64), !0_u64 >> (63 - (columns.end - 1) % 64));
    (first..last + 1)
        .map(move |word| (word, if word == first { head } else { !0 } & if word == last { tail } else { !0 }))
}

impl Bitmap {
    pub fn new(width: usize, height: usize) -> Self {
        let stride = width.div_ceil(64);
        Self { width, height, stride, words: vec![0; stride * height] }
    }

    /// The number of a cell. The numbers of a cell and of an offset add up to that of the cell so reached.
    #[inline]
    pub fn index(&self, column: usize, row: usize) -> usize {
        row * self.stride * 64 + column
    }

    /// Cells beyond the last are clear.
    #[inline]
    pub fn at(&self, index: usize) -> bool {
        self.half_word(index / 32) >> (index % 32) & 1 == 1
    }

    /// The bits of 32 cells, counted in such runs from the first.
    #[inline]
    pub fn half_word(&self, index: usize) -> u32 {
        let halves: &[u32] = bytemuck::cast_slice(&self.words);
        halves.get(index ^ usize::from(cfg!(target_endian = "big"))).copied().unwrap_or(0)
    }

    pub fn set(&mut self, columns: Range<usize>, row: usize) {
        if !columns.is_empty() {
            masks(&columns).for_each(|(word, mask)| self.words[row * self.stride + word] |= mask);
        }
    }

    pub fn any(&self, columns: Range<usize>, rows: Range<usize>) -> bool {
        !columns.is_empty()
            && masks(&columns)
                .any(|(word, mask)| rows.clone().any(|row| self.words[row * self.stride + word] & mask != 0))
    }

    #[inline]
    pub fn all(&self, columns: Range<usize>, rows: Range<usize>) -> bool {
        // A symbol has few rows, and reading them all is faster than a test after each.
        let shared = |word: usize| rows.clone().fold(!0, |bits, row| bits & self.words[row * self.stride + word]);
        columns.is_empty() || masks(&columns).all(|(word, mask)| !shared(word) & mask == 0)
    }

    pub fn count(&self, columns: Range<usize>, rows: Range<usize>) -> u32 {
        if columns.is_empty() {
            return 0;
        }
        let in_word = |(word, mask): (usize, u64)| -> u32 {
            rows.clone().map(|row| (self.words[row * self.stride + word] & mask).count_ones()).sum()
        };
        masks(&columns).map(in_word).sum()
    }

    /// Sets each bit at which a block of `width` by `height` cells, reaching right and down, would hold a set bit.
    pub fn spread(&self, width: usize, height: usize) -> Self {
        let mut result = self.clone();
        let inked_rows =
            result.words.chunks_exact_mut(self.stride.max(1)).filter(|row| row.iter().any(|word| *word != 0));
        for row in inked_rows {
            doubling(width.min(self.width)).for_each(|shift| smear(row, shift));
        }
        for shift in doubling(height.min(self.height)) {
            let offset = shift * self.stride;
            // Each stretch takes in the next before that is changed itself.
            let mut rest = &mut result.words[..];
            while let Some((own, below)) = rest.split_at_mut_checked(offset.max(1)) {
                own.iter_mut().zip(&*below).for_each(|(word, lower)| *word |= lower);
                rest = below;
            }
        }
        result
    }

    /// The rightmost clear bit among `columns` of one row.
    pub fn last_clear(&self, columns: Range<usize>, row: usize) -> Option<usize> {
        (!columns.is_empty()).then(|| masks(&columns))?.rev().find_map(|(word, mask)| {
            Some(word * 64 + (!self.words[row * self.stride + word] & mask).checked_ilog2()? as usize)
        })
    }

    /// The clear bits among `columns` of one row, from the left.
    pub fn clear_in(&self, columns: Range<usize>, row: usize) -> impl Iterator<Item = usize> + '_ {
        (!columns.is_empty()).then(|| masks(&columns)).into_iter().flatten().flat_map(move |(word, mask)| {
            let nonzero = |bits: u64| (bits != 0).then_some(bits);
            std::iter::successors(nonzero(!self.words[row * self.stride + word] & mask), move |bits| {
                nonzero(bits & (bits - 1))
            })
            .map(move |bits| word * 64 + bits.trailing_zeros() as usize)
        })
    }
}

/// Sets each bit of a row whose neighbor `shift` places to the right is set.
fn smear(row: &mut [u64], shift: usize) {
    let (skip, bits) = (shift / 64, shift as u32 % 64);
    for word in 0..row.len().saturating_sub(skip) {
        let next = row.get(word + skip + 1).copied().unwrap_or(0);
        row[word] |= row[word + skip] >> bits | next.unbounded_shl(64 - bits);
    }
}

/// Shifts that, each ORed onto the last result, smear a bit over `span` places.
fn doubling(span: usize) -> impl Iterator<Item = usize> {
    let mut covered = 1;
    std::iter::from_fn(move || {
        let shift = covered.min(span.saturating_sub(covered));
        covered += shift;
        (shift > 0).then_some(shift)
    })
}
