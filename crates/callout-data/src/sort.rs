//! Orders rows by the values in them.

use std::borrow::Cow;

use callout_base::{Cost, Result};

use crate::{Column, Field, Table, Value, column::Cells, column::is_null};

impl Column {
    /// A key for each row that orders as [`Value::compare`] orders the values.
    pub(crate) fn sort_keys(&self) -> Vec<u64> {
        if let Cells::Numbers(numbers) | Cells::Dates(numbers) = &self.0 {
            let key = |number: &f64| match (number + 0.0).to_bits() {
                _ if number.is_nan() => u64::from(!is_null(*number)),
                bits if bits >> 63 == 1 => !bits,
                bits => bits | 1 << 63,
            };
            return numbers.iter().map(key).collect();
        }
        let distinct = self.distinct();
        let mut order: Vec<(usize, &Value)> = distinct.values.iter().enumerate().collect();
        order.sort_by(|a, b| a.1.compare(b.1));
        let mut ranks = vec![0; order.len()];
        for (rank, equals) in (0..).zip(order.chunk_by(|a, b| a.1.compare(b.1).is_eq())) {
            equals.iter().for_each(|(code, _)| ranks[*code] = rank);
        }
        distinct.codes.iter().map(|code| ranks[*code as usize]).collect()
    }

    /// This column, or its numbers if it is text that is all numbers, as a table file has them.
    pub(crate) fn natural(&self) -> Cow<'_, Self> {
        let numeric = |value: &Value| {
            value.as_str().is_none_or(|text| !value.to_number().is_nan() || crate::parse::missing(text).is_some())
        };
        match self.kind() == crate::ColumnKind::Text && !self.map_to_vec(numeric).contains(&false) {
            true => Cow::Owned(Self::from_numbers(self.numbers().into_owned())),
            false => Cow::Borrowed(self),
        }
    }
}

/// The rows in the order of each list of keys in turn; `true` turns one around. Ties keep their order.
pub(crate) fn order_by(rows: usize, keys: &[(Vec<u64>, bool)]) -> Vec<u32> {
    let mut order: Vec<(u64, u32)> = (0..rows as u32).map(|row| (0, row)).collect();
    for (keys, descending) in keys.iter().rev() {
        let flip = if *descending { u64::MAX } else { 0 };
        order.iter_mut().for_each(|(key, row)| *key = keys[*row as usize] ^ flip);
        order.sort_by_key(|(key, _)| *key);
    }
    order.into_iter().map(|(_, row)| row).collect()
}

#[doc(hidden)]
impl Table {
    /// Refuses the memory and the work of sorting by `fields`.
    pub(crate) fn afford_sorting(&self, fields: &[(Field, bool)]) -> Result<()> {
        self.budget.afford(self.len(), Cost { bytes: 28 + 8 * fields.len(), steps: 4 + 60 * fields.len() })
    }

    /// The rows in Vega's order by each field in turn; `true` makes one descending. Ties keep their order.
    pub fn sorted_rows(&self, fields: &[(Field, bool)]) -> Result<Vec<u32>> {
        self.afford_sorting(fields)?;
        let keys = |(field, descending): &(Field, bool)| Ok((self.require(field)?.sort_keys(), *descending));
        Ok(order_by(self.len(), &fields.iter().map(keys).collect::<Result<Vec<_>>>()?))
    }
}
