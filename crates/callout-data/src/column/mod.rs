//! The values of one field, stored by type.

mod builder;
mod floats;
mod memory;

use std::{borrow::Cow, sync::Arc};

use fearless_simd::{Level, Simd, dispatch, f64x8, prelude::*};
use foldhash::HashMap;

use self::floats::Floats;
pub use self::floats::are_finite;
pub(crate) use self::{
    builder::{ColumnBuilder, Dictionary},
    memory::{DISTINCT_VALUE, steps_to_find},
};
use crate::{
    Value,
    counted::{Charge, Counted},
    value::number_key,
};

/// Null among numbers: a NaN that no arithmetic makes, so that numbers can be lent as they are stored.
pub(crate) const NULL: f64 = f64::from_bits(0x7ff8_0000_6e75_6c6c);

/// A member that a row's object lacks. It is null to everything but an expression, which sees `undefined`.
pub(crate) const UNDEFINED: f64 = f64::from_bits(NULL.to_bits() | 1);

pub(crate) fn is_null(number: f64) -> bool {
    number.to_bits() | 1 == UNDEFINED.to_bits()
}

/// What a column holds, apart from nulls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnKind {
    /// Numbers, or nothing but nulls.
    Number,
    /// Dates.
    Date,
    /// Text.
    Text,
    /// Booleans, lists, objects, or values of several kinds.
    Mixed,
}

/// One field's value in each row of a table.
#[derive(Clone, Debug)]
pub struct Column(pub(crate) Cells, Charge);

#[derive(Clone, Debug)]
pub(crate) enum Cells {
    Numbers(Floats),
    Dates(Floats),
    /// Each row's index in `values`, which may hold repeats and values that no row uses.
    Coded {
        values: Arc<Counted<Value>>,
        codes: Vec<u32>,
    },
}

/// A column's different values, and which of them each row has.
#[derive(Clone, Debug, Default)]
pub struct Distinct {
    /// In the order in which they first occur, null included.
    pub values: Vec<Value>,
    /// Each row's index in `values`.
    pub codes: Vec<u32>,
}

impl Column {
    /// As [`UNDEFINED`], among codes.
    pub(crate) const UNDEFINED_CODE: u32 = u32::MAX - 1;

    fn of(cells: Cells) -> Self {
        Self(cells, Charge::default())
    }

    /// A column of numbers.
    pub fn from_numbers(numbers: Vec<f64>) -> Self {
        Self::of(Cells::Numbers(Floats::Own(numbers)))
    }

    /// A column of dates, from milliseconds.
    pub fn from_dates(times: Vec<f64>) -> Self {
        Self::of(Cells::Dates(Floats::Own(times)))
    }

    /// A column of any values, stored in the tightest way that fits them.
    pub fn from_values(values: impl IntoIterator<Item = Value>) -> Self {
        let mut builder = ColumnBuilder::default();
        values.into_iter().for_each(|value| builder.push(value));
        builder.finish()
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        match &self.0 {
            Cells::Numbers(numbers) | Cells::Dates(numbers) => numbers.len(),
            Cells::Coded { codes, .. } => codes.len(),
        }
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value in `row`, or null past the end.
    pub fn get(&self, row: usize) -> Value {
        let present = |numbers: &[f64]| numbers.get(row).copied().filter(|number| !is_null(*number));
        match &self.0 {
            Cells::Numbers(numbers) => present(numbers).map(Value::Number),
            Cells::Dates(times) => present(times).map(Value::Date),
            Cells::Coded { values, codes } => codes.get(row).and_then(|code| values.get(*code as usize)).cloned(),
        }
        .unwrap_or_default()
    }

    /// The value in `row`, unless that row's object lacked this member.
    pub(crate) fn defined(&self, row: usize) -> Option<Value> {
        let undefined = match &self.0 {
            Cells::Numbers(numbers) | Cells::Dates(numbers) => {
                numbers.get(row).is_some_and(|number| number.to_bits() == UNDEFINED.to_bits())
            }
            Cells::Coded { codes, .. } => codes.get(row) == Some(&Self::UNDEFINED_CODE),
        };
        (!undefined).then(|| self.get(row))
    }

    /// Each row's value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Value> + DoubleEndedIterator + '_ {
        (0..self.len()).map(|row| self.get(row))
    }

    /// Each row's [`Value::number_or_nan`]. Numbers and dates are lent, not copied.
    pub fn numbers(&self) -> Cow<'_, [f64]> {
        match &self.0 {
            Cells::Numbers(numbers) | Cells::Dates(numbers) => Cow::Borrowed(numbers),
            Cells::Coded { .. } => Cow::Owned(self.map_to_vec(Value::number_or_nan)),
        }
    }

    /// The least and the greatest finite number, if there is one.
    pub fn extent(&self) -> Option<(f64, f64)> {
        let numbers = self.numbers();
        let [least, greatest] = dispatch!(Level::new(), simd => finite_extent(simd, &numbers));
        (least <= greatest).then_some((least, greatest))
    }
}

/// With no finite number, the least is above the greatest.
#[inline(always)]
fn finite_extent<S: Simd>(simd: S, numbers: &[f64]) -> [f64; 2] {
    let (vectors, rest) = numbers.as_chunks::<8>();
    let mut last = [f64::NAN; 8];
    last[..rest.len()].copy_from_slice(rest);
    let mut least = f64x8::splat(simd, f64::INFINITY);
    let mut greatest = -least;
    for vector in vectors.iter().chain([&last]) {
        let vector = f64x8::from_slice(simd, vector);
        let is_finite = vector.is_finite();
        least = (is_finite & vector.simd_lt(least)).select(vector, least);
        greatest = (is_finite & vector.simd_gt(greatest)).select(vector, greatest);
    }
    // Comparisons pick the same one of 0 and -0 on every processor, which `min` and `max` do not.
    let least = least.as_slice().iter().fold(f64::INFINITY, |a, &b| if b < a { b } else { a });
    [least, greatest.as_slice().iter().fold(f64::NEG_INFINITY, |a, &b| if b > a { b } else { a })]
}

#[doc(hidden)]
impl Column {
    /// A column of numbers that stay where they are.
    pub fn from_lent_numbers(numbers: impl AsRef<[f64]> + Send + Sync + 'static) -> Self {
        Self::of(Cells::Numbers(Floats::Lent(Arc::new(numbers))))
    }

    /// A column in which row `i` holds `values[codes[i]]`, or null if there is no such value.
    pub fn from_codes(values: Vec<Value>, codes: Vec<u32>) -> Self {
        let number = |code: &u32| match *code {
            Self::UNDEFINED_CODE => UNDEFINED,
            code => values.get(code as usize).and_then(Value::as_number).unwrap_or(NULL),
        };
        match kind_of(&values) {
            ColumnKind::Number => Self::from_numbers(codes.iter().map(number).collect()),
            ColumnKind::Date => Self::from_dates(codes.iter().map(number).collect()),
            _ => Self::of(Cells::Coded { values: Arc::new(values.into()), codes }),
        }
    }

    /// `len` rows of one value.
    pub fn constant(value: Value, len: usize) -> Self {
        Self::from_codes(vec![value], vec![0; len])
    }

    /// A column for a field that no row has.
    pub fn undefined(len: usize) -> Self {
        Self::from_codes(Vec::new(), vec![Self::UNDEFINED_CODE; len])
    }

    /// What the column holds.
    pub fn kind(&self) -> ColumnKind {
        match &self.0 {
            Cells::Numbers(_) => ColumnKind::Number,
            Cells::Dates(_) => ColumnKind::Date,
            Cells::Coded { values, .. } => kind_of(values),
        }
    }

    /// The different values in the order in which they first occur, with a code for each row.
    pub fn distinct(&self) -> Distinct {
        let mut found = Dictionary::default();
        let codes = match &self.0 {
            Cells::Coded { .. } => self.map_to_vec(|value| found.code(value.clone())),
            Cells::Numbers(numbers) | Cells::Dates(numbers) => {
                let mut seen = HashMap::default();
                let code = |(row, &number): (usize, &f64)| {
                    let key = if is_null(number) { NULL.to_bits() } else { number_key(number) };
                    *seen.entry(key).or_insert_with(|| found.append(self.get(row)))
                };
                numbers.iter().enumerate().map(code).collect()
            }
        };
        Distinct { values: found.values, codes }
    }

    /// `f` of each row's value. Rows of text that share a value mostly share one call.
    pub fn map_to_vec<T: Clone>(&self, mut f: impl FnMut(&Value) -> T) -> Vec<T> {
        match &self.0 {
            Cells::Coded { values, codes } if values.len() <= codes.len().saturating_mul(4) => {
                let mut results: Vec<Option<T>> = vec![None; values.len() + 1];
                let result = |code: &u32| {
                    let code = values.len().min(*code as usize);
                    results[code].get_or_insert_with(|| f(values.get(code).unwrap_or(&Value::Null))).clone()
                };
                codes.iter().map(result).collect()
            }
            _ => self.iter().map(|value| f(&value)).collect(),
        }
    }

    /// A column of `f` of each row's value.
    pub fn map(&self, mut f: impl FnMut(&Value) -> Value) -> Self {
        match &self.0 {
            Cells::Coded { .. } => {
                let mut results = Dictionary::default();
                let codes = self.map_to_vec(|value| results.code(f(value)));
                Self::from_codes(results.values, codes)
            }
            _ => Self::from_values(self.iter().map(|value| f(&value))),
        }
    }

    /// The values in `rows`, in that order. A row past the end gives null.
    pub fn take(&self, rows: &[u32]) -> Self {
        fn gather<T: Copy>(cells: &[T], rows: &[u32], null: T) -> Vec<T> {
            rows.iter().map(|row| cells.get(*row as usize).copied().unwrap_or(null)).collect()
        }
        Self::of(match &self.0 {
            Cells::Numbers(numbers) => Cells::Numbers(Floats::Own(gather(numbers, rows, NULL))),
            Cells::Dates(times) => Cells::Dates(Floats::Own(gather(times, rows, NULL))),
            Cells::Coded { values, codes } => {
                Cells::Coded { values: values.clone(), codes: gather(codes, rows, u32::MAX) }
            }
        })
    }
}

impl<T: Into<Value>> FromIterator<T> for Column {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self::from_values(values.into_iter().map(Into::into))
    }
}

fn kind_of(values: &[Value]) -> ColumnKind {
    let mut kinds = values.iter().filter_map(|value| match value {
        Value::Null => None,
        Value::Number(_) => Some(ColumnKind::Number),
        Value::Date(_) => Some(ColumnKind::Date),
        Value::Text(_) => Some(ColumnKind::Text),
        _ => Some(ColumnKind::Mixed),
    });
    let first = kinds.next().unwrap_or(ColumnKind::Number);
    if kinds.all(|kind| kind == first) { first } else { ColumnKind::Mixed }
}
