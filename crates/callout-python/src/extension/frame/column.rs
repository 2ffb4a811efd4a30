//! One column of a frame, which becomes callout's own when a chart first uses it.

use arrow_array::{Array, ArrayRef, cast::AsArray, types::Float64Type};
use callout_base::{Diagnostic, Job};
use callout_data::{Column, SuppliedColumn, SuppliedTable, Value, Zone};
use foldhash::HashMap;

use super::{numbers, times, values};

/// A column that was converted when it came in.
pub struct ReadyColumn(pub Column);

impl SuppliedColumn for ReadyColumn {
    fn values(&self, _job: &Job) -> Column {
        self.0.clone()
    }

    fn times(&self, _local: &Zone) -> Option<Vec<f64>> {
        None
    }
}

/// A column in pieces, all of one type.
pub struct ArrowColumn {
    pub name: String,
    pub chunks: Vec<ArrayRef>,
}

/// Among the values of a coded column, null comes first.
const NULL_CODE: u32 = 0;

impl ArrowColumn {
    pub fn len(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.len()).sum()
    }

    /// Floats in one piece, none of them missing, need no copy.
    fn lend_numbers(&self) -> Option<Column> {
        let [chunk] = &self.chunks[..] else { return None };
        let numbers = chunk.as_primitive_opt::<Float64Type>().filter(|array| array.null_count() == 0)?.values();
        callout_data::are_finite(numbers).then(|| Column::from_lent_numbers(numbers.clone()))
    }

    fn read_numbers(&self, job: &Job) -> Option<Column> {
        let mut all = Vec::with_capacity(self.len());
        self.chunks.iter().try_for_each(|chunk| numbers::append(chunk, &mut all))?;
        let mut infinite = 0;
        for number in all.iter_mut().filter(|number| !number.is_finite()) {
            infinite += usize::from(number.is_infinite());
            *number = SuppliedTable::MISSING;
        }
        if infinite > 0 {
            let message = format!("\"{}\" is infinite in {infinite} of the data frame's rows", self.name);
            job.warn(Diagnostic::data(message).with_help("such values count as missing"));
        }
        Some(Column::from_numbers(all))
    }

    /// Each different text is copied once.
    fn read_texts(&self) -> Option<Column> {
        let mut distinct = vec![Value::Null];
        let mut known: HashMap<&str, u32> = HashMap::default();
        let mut codes = Vec::with_capacity(self.len());
        for chunk in &self.chunks {
            codes.extend(values::texts(chunk)?.map(|text| {
                let Some(text) = text else { return NULL_CODE };
                *known.entry(text).or_insert_with(|| {
                    distinct.push(text.into());
                    distinct.len() as u32 - 1
                })
            }));
        }
        Some(Column::from_codes(distinct, codes))
    }

    fn read_categories(&self) -> Option<Column> {
        let mut categories = vec![Value::Null];
        let mut codes = Vec::with_capacity(self.len());
        for chunk in &self.chunks {
            // Each piece has a dictionary of its own.
            let dictionary = chunk.as_any_dictionary_opt()?;
            let first_code = categories.len();
            categories.extend(values::of(dictionary.values())?);
            codes.extend(values::keys(dictionary).map(|key| key.map_or(NULL_CODE, |key| (first_code + key) as u32)));
        }
        Some(Column::from_codes(categories, codes))
    }

    fn read_one_by_one(&self) -> Option<Column> {
        let chunks: Vec<_> = self.chunks.iter().map(|chunk| values::of(chunk)).collect::<Option<_>>()?;
        Some(Column::from_values(chunks.into_iter().flatten()))
    }

    /// Only a warning, because a transform may read every column of a row without needing this one.
    fn leave_out(&self, job: &Job) -> Column {
        let kind = self.chunks.first().map(|chunk| chunk.data_type().to_string()).unwrap_or_default();
        let message = format!("\"{}\" in the data frame has the type {kind}, and counts as missing", self.name);
        job.warn(Diagnostic::data(message).with_help("cast it to numbers, text or dates"));
        Column::constant(Value::Null, self.len())
    }
}

impl SuppliedColumn for ArrowColumn {
    fn values(&self, job: &Job) -> Column {
        self.lend_numbers()
            .or_else(|| self.read_numbers(job))
            .or_else(|| self.read_texts())
            .or_else(|| self.read_categories())
            .or_else(|| self.read_one_by_one())
            .unwrap_or_else(|| self.leave_out(job))
    }

    fn times(&self, local: &Zone) -> Option<Vec<f64>> {
        let mut all = Vec::with_capacity(self.len());
        self.chunks.iter().try_for_each(|chunk| times::append(chunk, local, &mut all))?;
        Some(all)
    }
}
