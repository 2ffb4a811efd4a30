//! Builds a column value by value.

use std::sync::Arc;

use foldhash::HashMap;

use super::{Cells, Column, ColumnKind, Floats, NULL, UNDEFINED};
use crate::Value;

/// Gives each different value a code, in the order in which they come.
#[derive(Default)]
pub(crate) struct Dictionary {
    pub values: Vec<Value>,
    texts: HashMap<Arc<str>, u32>,
    others: HashMap<Value, u32>,
}

impl Dictionary {
    pub fn code(&mut self, value: Value) -> u32 {
        let next = self.values.len() as u32;
        let code = match &value {
            Value::Text(text) => *self.texts.entry(text.clone()).or_insert(next),
            other => *self.others.entry(other.clone()).or_insert(next),
        };
        if code == next { self.append(value) } else { code }
    }

    /// The code of `text`, which is copied only when it is new.
    pub fn text_code(&mut self, text: &str) -> u32 {
        self.texts.get(text).copied().unwrap_or_else(|| self.code(text.into()))
    }

    pub(super) fn append(&mut self, value: Value) -> u32 {
        self.values.push(value);
        self.values.len() as u32 - 1
    }
}

/// Builds a column row by row, as numbers or dates for as long as the values allow.
#[derive(Default)]
pub(crate) struct ColumnBuilder {
    numbers: Vec<f64>,
    /// `None` while every value has been null.
    kind: Option<ColumnKind>,
    dictionary: Dictionary,
    codes: Vec<u32>,
}

impl ColumnBuilder {
    pub fn push(&mut self, value: Value) {
        let (number, kind) = match (value, self.kind) {
            (Value::Null, kind) if kind != Some(ColumnKind::Mixed) => (NULL, kind),
            (Value::Number(number), None | Some(ColumnKind::Number)) => (number, Some(ColumnKind::Number)),
            (Value::Date(time), None | Some(ColumnKind::Date)) => (time, Some(ColumnKind::Date)),
            (value, _) => {
                self.switch_to_codes();
                // Hashing a nested value costs more than storing it again.
                let nested = matches!(value, Value::List(_) | Value::Object(_));
                self.codes.push(if nested { self.dictionary.append(value) } else { self.dictionary.code(value) });
                return;
            }
        };
        self.kind = kind;
        self.numbers.push(number);
    }

    pub fn len(&self) -> usize {
        self.numbers.len() + self.codes.len()
    }

    /// How many different values it has had to store.
    pub fn stored_values(&self) -> usize {
        self.dictionary.values.len()
    }

    /// Fills up to `len` rows with `undefined`.
    #[inline]
    pub fn skip_to(&mut self, len: usize) {
        match self.kind {
            _ if len <= self.len() => {}
            Some(ColumnKind::Mixed) => self.codes.resize(len, Column::UNDEFINED_CODE),
            _ => self.numbers.resize(len, UNDEFINED),
        }
    }

    /// Adds `value`, or `undefined` for `None`.
    pub fn push_defined(&mut self, value: Option<Value>) {
        match value {
            Some(value) => self.push(value),
            None => self.skip_to(self.len() + 1),
        }
    }

    #[inline]
    pub fn push_number(&mut self, number: f64) {
        match self.kind {
            Some(ColumnKind::Number) => self.numbers.push(number),
            _ => self.push(number.into()),
        }
    }

    pub fn push_text(&mut self, text: &str) {
        self.switch_to_codes();
        self.codes.push(self.dictionary.text_code(text));
    }

    fn switch_to_codes(&mut self) {
        if self.kind != Some(ColumnKind::Mixed) {
            let so_far = std::mem::take(self).finish();
            self.codes = (0..so_far.len())
                .map(|row| so_far.defined(row).map_or(Column::UNDEFINED_CODE, |value| self.dictionary.code(value)))
                .collect();
            self.kind = Some(ColumnKind::Mixed);
        }
    }

    pub fn finish(self) -> Column {
        Column::of(match self.kind {
            None | Some(ColumnKind::Number) => Cells::Numbers(Floats::Own(self.numbers)),
            Some(ColumnKind::Date) => Cells::Dates(Floats::Own(self.numbers)),
            Some(_) => Cells::Coded { values: Arc::new(self.dictionary.values.into()), codes: self.codes },
        })
    }
}
