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
