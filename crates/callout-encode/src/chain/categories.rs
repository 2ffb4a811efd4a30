//! Lists the values that occur, in a chosen order.

use callout_base::Result;
use callout_data::{Column, Env, Value};
use rustc_hash::FxHashSet;

use super::{Categorize, Freshness};

/// The identity categorizer with an order: each value is its own category.
///
/// The default lists them as they first occur.
#[derive(Clone, Debug, Default)]
pub struct Categories {
    values: Vec<Value>,
    known: FxHashSet<Value>,
    /// How many at the head of `values` were declared, and keep their place.
    declared: usize,
    descending: Option<bool>,
}

impl Categories {
    /// Lists values in ascending order.
    pub fn ascending() -> Self {
        Self { descending: Some(false), ..Self::default() }
    }

    /// Lists values in descending order.
    pub fn descending() -> Self {
        Self { descending: Some(true), ..Self::default() }
    }

    /// Lists `values` first, whether or not a row has them, and then any others in ascending order.
    pub fn declared(values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        let mut categories = Self::ascending();
        categories.add(values.into_iter().map(Into::into));
        Self { declared: categories.values.len(), ..categories }
    }

    fn add(&mut self, values: impl Iterator<Item = Value>) {
        self.values.extend(values.filter(|value| self.known.insert(value.clone())));
    }
}

impl Categorize for Categories {
    fn categorize(&self, value: &Value) -> Value {
        value.clone()
    }

    fn categories(&self) -> Vec<Value> {
        self.values.clone()
    }

    fn observe(&mut self, values: &Column, _env: &Env) -> Result<Freshness> {
        let before = self.values.len();
        self.add(values.distinct().values.into_iter());
        if let Some(descending) = self.descending {
            self.values[self.declared..].sort_by(|a, b| if descending { b.compare(a) } else { a.compare(b) });
        }
        Ok(Freshness::stale_if(self.values.len() > before))
    }
}
