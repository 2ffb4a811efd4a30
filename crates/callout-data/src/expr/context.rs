//! What one evaluation keeps besides its rows: compiled patterns, and its count against the limits.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use callout_base::{Limit, Result};

use super::regex::Regex;
use crate::{Env, Value};

/// Making a text copies and scans it several times.
const STEPS_PER_BYTE: usize = 8;

type Pattern = (Arc<str>, Arc<str>);

pub(super) struct Context<'a> {
    pub env: &'a Env,
    regexes: RefCell<Vec<(Pattern, Rc<Regex>)>>,
    kept_bytes: Cell<usize>,
    steps: Cell<usize>,
}

impl<'a> Context<'a> {
    pub fn new(env: &'a Env) -> Self {
        Self { env, regexes: RefCell::default(), kept_bytes: Cell::new(0), steps: Cell::new(0) }
    }

    /// Refuses a text or a list of this size, before it is made.
    pub fn admit_bytes(&self, bytes: usize) -> Result<()> {
        self.env.job().checkpoint()?;
        self.env.job().limit(Limit::ValueBytes, bytes)
    }

    /// Refuses a value that is too large or too deep, and counts the work of making it.
    pub fn admit(&self, value: Value) -> Result<Value> {
        if matches!(value, Value::Text(_) | Value::List(_) | Value::Object(_)) {
            let (bytes, depth) = value.weight();
            self.admit_bytes(bytes)?;
            self.steps.set(self.steps.get() + bytes * STEPS_PER_BYTE);
            self.env.job().limit(Limit::TransformSteps, self.steps.get())?;
            self.env.job().limit(Limit::JsonDepth, depth)?;
        }
        Ok(value)
    }

    /// Whether more has been kept than the limit allows.
    pub fn is_full(&self) -> bool {
        self.env.job().limit(Limit::ComputedBytes, self.kept_bytes.get()).is_err()
    }

    /// Counts a new value that outlives its row.
    pub fn keep(&self, value: &Value) -> Result<()> {
        if value.is_shared() {
            return Ok(());
        }
        self.kept_bytes.set(self.kept_bytes.get() + value.weight().0);
        self.env.job().limit(Limit::ComputedBytes, self.kept_bytes.get())
    }

    pub fn regex(&self, source: Arc<str>, flags: Arc<str>) -> Result<Rc<Regex>> {
        const MOST_KEPT: usize = 64;
        let pattern = (source, flags);
        let mut regexes = self.regexes.borrow_mut();
        if let Some((_, regex)) = regexes.iter().find(|(known, _)| *known == pattern) {
            return Ok(regex.clone());
        }
        let regex = Rc::new(Regex::new(pattern.0.clone(), &pattern.1, self.env.job())?);
        regexes.truncate(MOST_KEPT);
        regexes.push((pattern, regex.clone()));
        Ok(regex)
    }
}
