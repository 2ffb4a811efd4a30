//! A column's numbers, which are its own or lent by a data frame.

use std::{fmt, ops::Deref, sync::Arc};

/// Whatever holds numbers for as long as it lives.
pub(crate) type Lender = dyn AsRef<[f64]> + Send + Sync;

#[derive(Clone)]
pub(crate) enum Floats {
    Own(Vec<f64>),
    Lent(Arc<Lender>),
}

impl Floats {
    /// The bytes that they add to a render.
    pub(super) fn memory(&self) -> usize {
        match self {
            Self::Own(numbers) => numbers.capacity() * size_of::<f64>(),
            Self::Lent(_) => 0,
        }
    }
}

impl Deref for Floats {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        match self {
            Self::Own(numbers) => numbers,
            Self::Lent(lender) => (**lender).as_ref(),
        }
    }
}

impl fmt::Debug for Floats {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

/// Whether none of `numbers` is missing, NaN or infinite.
pub fn are_finite(numbers: &[f64]) -> bool {
    // Only a finite number times zero is zero. Sums in independent lanes let the compiler use vector instructions.
    let (chunks, rest) = numbers.as_chunks::<8>();
    let add = |sums: [f64; 8], chunk: &[f64; 8]| std::array::from_fn(|lane| sums[lane] + chunk[lane] * 0.0);
    chunks.iter().fold([0.0; 8], add).iter().chain(rest).all(|number| number.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_number_that_is_not_finite_is_found_wherever_it_stands() {
        assert!(are_finite(&[f64::MAX; 19]) && are_finite(&[]));
        for (index, odd) in (0..19).zip([f64::NAN, f64::INFINITY, f64::NEG_INFINITY].into_iter().cycle()) {
            let mut numbers = [-1.5; 19];
            numbers[index] = odd;
            assert!(!are_finite(&numbers), "{index}");
        }
    }
}
