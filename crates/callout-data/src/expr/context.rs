//! What one evaluation keeps besides its rows: compiled patterns, and its count against the limits.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use callout_base::{Limit, Result};

use super::regex::Regex;
use crate::{Env, Value, column::DISTINCT_VALUE};

/// Making a text copies and scans it several times.
const STEPS_PER_BYTE: usize = 8;

type Pattern = (Arc<str>, Arc<str>);

pub(super) struct Context<'a> {
    pub env: &'a Env,
    regexes: RefCell<Vec<(Pattern, Rc<Regex>)>>,
    kept_bytes: Cell<usize>,
    steps: Cell<usize>,
    /// Work that the budget has not been told of yet.
    unpaid_steps: Cell<usize>,
}

impl<'a> Context<'a> {
    pub fn new(env: &'a Env) -> Self {
        Self {
            env,
            regexes: RefCell::default(),
            kept_bytes: Cell::new(0),
            steps: Cell::new(0),
            unpaid_steps: Cell::new(0),
        }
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
            self.spend(bytes * STEPS_PER_BYTE)?;
            self.env.job().limit(Limit::TransformSteps, self.steps.get())?;
            self.env.job().limit(Limit::JsonDepth, depth)?;
        }
        Ok(value)
    }

    /// Counts work that depends on a row's values. The budget hears of it in batches, which keeps rows quick.
    pub fn spend(&self, steps: usize) -> Result<()> {
        const BATCH: usize = 1 << 16;
        self.unpaid_steps.set(self.unpaid_steps.get() + steps);
        if self.unpaid_steps.get() < BATCH { Ok(()) } else { self.env.job().budget().spend(self.unpaid_steps.take()) }
    }

    /// Refuses a column with this many different values, beside the text and lists that have been kept.
    pub fn admit_stored(&self, values: usize) -> Result<()> {
        self.env.job().budget().admit(self.kept_bytes.get() + values * (DISTINCT_VALUE.bytes + 32))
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
        self.env.job().limit(Limit::ComputedBytes, self.kept_bytes.get())?;
        self.spend(DISTINCT_VALUE.steps)?;
        self.admit_stored(0)
    }

    pub fn regex(&self, source: Arc<str>, flags: Arc<str>) -> Result<Rc<Regex>> {
        const MOST_KEPT: usize = 64;
        let pattern = (source, flags);
        let mut regexes = self.regexes.borrow_mut();
        if let Some((_, regex)) = regexes.iter().find(|(known, _)| *known == pattern) {
            return Ok(regex.clone());
        }
        self.spend(50_000 + 1_000 * pattern.0.len())?;
        let regex = Rc::new(Regex::new(pattern.0.clone(), &pattern.1, self.env.job())?);
        regexes.truncate(MOST_KEPT);
        regexes.push((pattern, regex.clone()));
        Ok(regex)
    }
}
