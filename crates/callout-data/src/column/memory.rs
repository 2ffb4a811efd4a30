//! What a column takes of a render's budget.

use callout_base::{Budget, Cost, Result};
use foldhash::HashSet;

use super::{Cells, Column};
use crate::Value;

/// A different value while a column's values are told apart: its place in a hash table and in a list, which both grow.
pub(crate) const DISTINCT_VALUE: Cost = Cost { bytes: 110, steps: 300 };
/// So many values stay in the processor's cache, and take far fewer steps.
const FEW_VALUES: usize = 50_000;

impl Column {
    /// Counts its memory for as long as it lives.
    pub(crate) fn charge(&self, budget: &Budget) {
        match &self.0 {
            Cells::Numbers(numbers) | Cells::Dates(numbers) => {
                self.1.once(budget, || numbers.memory());
            }
            Cells::Coded { values, codes } => {
                self.1.once(budget, || codes.capacity() * size_of::<u32>());
                values.charge.once(budget, || values.iter().map(Value::memory).sum());
            }
        }
    }

    /// Refuses the memory and the work of [`Column::distinct`].
    #[doc(hidden)]
    pub fn afford_distinct(&self, budget: &Budget) -> Result<()> {
        budget.afford(self.len(), Cost { bytes: size_of::<u32>(), steps: 4 })?;
        let count = match &self.0 {
            Cells::Coded { values, .. } => values.len().min(self.len()),
            _ if self.len() < FEW_VALUES => self.len(),
            Cells::Numbers(numbers) | Cells::Dates(numbers) => estimate_distinct(numbers),
        };
        budget.afford(count, Cost { steps: steps_to_find(count), ..DISTINCT_VALUE })
    }
}

/// The steps of finding a value among so many.
pub(crate) fn steps_to_find(values: usize) -> usize {
    if values < FEW_VALUES { 40 } else { DISTINCT_VALUE.steps }
}

/// About how many different numbers there are. It counts those whose hash is one in a hundred or so.
fn estimate_distinct(numbers: &[f64]) -> usize {
    const SAMPLE_BITS: u32 = 7;
    let is_sampled =
        |bits: &u64| (bits ^ bits >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15).leading_zeros() >= SAMPLE_BITS;
    let sampled: HashSet<u64> = numbers.iter().map(|number| number.to_bits()).filter(is_sampled).collect();
    numbers.len().min(sampled.len() << SAMPLE_BITS)
}

impl Value {
    /// About the bytes that it takes in a list, with all that it points to.
    pub(crate) fn memory(&self) -> usize {
        /// The counts of an `Arc`, and what the allocator adds.
        const BLOCK: usize = 32;
        size_of::<Self>()
            + match self {
                Self::Text(text) => BLOCK + text.len(),
                Self::List(items) => BLOCK + items.iter().map(Self::memory).sum::<usize>(),
                Self::Object(members) => BLOCK + members.iter().map(|(_, value)| BLOCK + value.memory()).sum::<usize>(),
                _ => 0,
            }
    }
}
