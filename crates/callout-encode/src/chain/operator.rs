//! The two kinds of step in a mapping.

use std::ops::BitOr;

use callout_base::Result;
use callout_data::{Column, Env, Value};

/// Whether guides that were derived earlier still hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freshness {
    /// They do.
    Fresh,
    /// The operator now has other categories, or gives other results.
    Stale,
}

impl Freshness {
    /// [`Freshness::Stale`] if something `changed`.
    pub fn stale_if(changed: bool) -> Self {
        if changed { Self::Stale } else { Self::Fresh }
    }
}

/// Stale if either is.
impl BitOr for Freshness {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self::stale_if(self == Self::Stale || other == Self::Stale)
    }
}

/// A step that sorts values into categories. A chain's last one decides what its guide lists.
pub trait Categorize: Send + Sync {
    /// The category of `value`.
    fn categorize(&self, value: &Value) -> Value;

    /// The significant categories in order, with those that no row has if a reader should see them.
    fn categories(&self) -> Vec<Value>;

    /// Learns from more rows.
    fn observe(&mut self, _values: &Column, _env: &Env) -> Result<Freshness> {
        Ok(Freshness::Fresh)
    }

    /// How a guide names `category`. `format` writes a value as the guide would.
    fn label(&self, category: &Value, format: &dyn Fn(&Value) -> String) -> String {
        format(category)
    }

    /// If the categories are the starts of adjacent intervals, every boundary. A scale right after takes them as bins.
    fn boundaries(&self) -> Option<Vec<f64>> {
        None
    }
}

/// A step that moves values nearer to their visual form, one for one. Any `Fn(&Value) -> Value` is one.
pub trait Project: Send + Sync {
    /// The image of `value`.
    fn project(&self, value: &Value) -> Value;

    /// Learns from more rows.
    fn observe(&mut self, _values: &Column, _env: &Env) -> Result<Freshness> {
        Ok(Freshness::Fresh)
    }

    /// Hears of the values that the guide will show. They are no rows: one heard before must change nothing, and a new
    /// one is advice that such rows may come.
    fn advise(&mut self, _values: &Column) -> Freshness {
        Freshness::Fresh
    }
}

impl<F: Fn(&Value) -> Value + Send + Sync> Project for F {
    fn project(&self, value: &Value) -> Value {
        self(value)
    }
}

pub(crate) enum Operator {
    Categorize(Box<dyn Categorize>),
    Project(Box<dyn Project>),
}

impl Operator {
    pub fn apply(&self, value: &Value) -> Value {
        match self {
            Self::Categorize(operator) => operator.categorize(value),
            Self::Project(operator) => operator.project(value),
        }
    }

    pub fn observe(&mut self, values: &Column, env: &Env) -> Result<Freshness> {
        match self {
            Self::Categorize(operator) => operator.observe(values, env),
            Self::Project(operator) => operator.observe(values, env),
        }
    }

    pub fn as_categorizer(&self) -> Option<&dyn Categorize> {
        match self {
            Self::Categorize(operator) => Some(&**operator),
            Self::Project(_) => None,
        }
    }
}

/// `value` after each of `operators`.
pub(crate) fn through(operators: &[Operator], value: &Value) -> Value {
    operators.iter().fold(value.clone(), |value, operator| operator.apply(&value))
}
