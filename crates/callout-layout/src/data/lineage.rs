//! Which source rows feed each of a mark's rows.

use std::sync::{Arc, OnceLock};

const DROPPED: u32 = u32::MAX;

#[derive(Debug, Default)]
pub struct Lineage {
    /// How many rows reached the unit.
    input_len: usize,
    /// The index of each of those in the whole source, if the unit is in a facet.
    source_of_input: Option<Arc<[u32]>>,
    /// The datum that each of them feeds; none while that is the row of the same index.
    datum_of_input: Option<Vec<u32>>,
    /// The inputs, sorted by their datum.
    by_datum: OnceLock<Vec<u32>>,
}

impl Lineage {
    pub fn new(input_len: usize, source_of_input: Option<Arc<[u32]>>) -> Self {
        Self { input_len, source_of_input, ..Self::default() }
    }

    /// Records that each row went into the row that `new_row` gives for it.
    pub fn merge(&mut self, new_row: &[u32]) {
        let old = self.datum_of_input.get_or_insert_with(|| (0..self.input_len as u32).collect());
        for datum in old {
            *datum = new_row.get(*datum as usize).copied().unwrap_or(DROPPED);
        }
    }

    /// Records that of `len` rows, only `rows` are left, in that order.
    pub fn take(&mut self, rows: &[u32], len: usize) {
        let mut new_row = vec![DROPPED; len];
        for (new, old) in rows.iter().enumerate() {
            new_row[*old as usize] = new as u32;
        }
        self.merge(&new_row);
    }

    /// The bytes that it has taken so far.
    pub fn memory(&self) -> usize {
        self.datum_of_input.as_deref().map_or(0, size_of_val)
    }

    fn source_of(&self, input: u32) -> u32 {
        self.source_of_input.as_ref().map_or(input, |indices| indices[input as usize])
    }

    pub fn source_rows(&self, datum: usize) -> Vec<u32> {
        let Some(datum_of) = &self.datum_of_input else {
            return (datum < self.input_len).then(|| self.source_of(datum as u32)).into_iter().collect();
        };
        let datum_of = |input: &u32| datum_of[*input as usize] as usize;
        let sorted = self.by_datum.get_or_init(|| {
            let mut inputs: Vec<u32> = (0..self.input_len as u32).collect();
            inputs.sort_by_key(datum_of);
            inputs
        });
        let first = sorted.partition_point(|input| datum_of(input) < datum);
        sorted[first..]
            .iter()
            .take_while(|input| datum_of(input) == datum)
            .map(|input| self.source_of(*input))
            .collect()
    }

    /// For each of a mark's `len` rows, whether any source row feeds it.
    pub fn fed_rows(&self, len: usize) -> Vec<bool> {
        let Some(datum_of) = &self.datum_of_input else { return (0..len).map(|row| row < self.input_len).collect() };
        let mut is_fed = vec![false; len];
        datum_of.iter().filter(|datum| **datum != DROPPED).for_each(|datum| is_fed[*datum as usize] = true);
        is_fed
    }

    pub fn datum_of_source_rows(&self, source_len: usize) -> Vec<Option<u32>> {
        let mut data = vec![None; source_len];
        for input in 0..self.input_len as u32 {
            let datum = self.datum_of_input.as_ref().map_or(input, |data| data[input as usize]);
            data[self.source_of(input) as usize] = (datum != DROPPED).then_some(datum);
        }
        data
    }
}
