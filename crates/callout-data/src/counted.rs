//! Memory that tables share, and that a render's budget counts once.

use std::{ops::Deref, sync::OnceLock};

use callout_base::{Budget, Held};

/// A value's share of the budget, from when it is first charged until it is dropped. A copy starts without one.
#[derive(Debug, Default)]
pub(crate) struct Charge(OnceLock<Held>);

impl Charge {
    /// Counts `bytes`, unless the value is counted already.
    pub fn once(&self, budget: &Budget, bytes: impl FnOnce() -> usize) {
        if budget.is_kept() {
            self.0.get_or_init(|| budget.hold_anyway(bytes()));
        }
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// A list with its charge.
#[derive(Clone, Debug)]
pub(crate) struct Counted<T> {
    items: Vec<T>,
    pub charge: Charge,
}

impl<T> Counted<T> {
    /// The list, to be changed and so to be counted anew.
    pub fn edit(&mut self) -> &mut Vec<T> {
        self.charge = Charge::default();
        &mut self.items
    }
}

impl<T> Default for Counted<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Counted<T> {
    fn from(items: Vec<T>) -> Self {
        Self { items, charge: Charge::default() }
    }
}

impl<T> Deref for Counted<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}
