//! The memory and the work of one whole render.
//!
//! Both are reckoned from sizes and never measured, so the same input gets the same answer on any machine. A step is
//! meant to be about a nanosecond. Charge outside parallel loops, where the order of charges is fixed.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use crate::{Diagnostic, ErrorKind, Limit, Limits, Result};

/// The steps that a byte of input earns. Large data may take long, and a short spec may not.
const STEPS_PER_INPUT_BYTE: u64 = 200;
/// Once a [`Pass`] has ended, one in this many of its steps still counts.
const PASS_DISCOUNT: u64 = 16;

/// What a render has taken so far. Clones share it. The default one refuses nothing.
#[derive(Clone, Default)]
pub struct Budget(Option<Arc<Ledger>>);

struct Ledger {
    most_bytes: u64,
    most_steps: u64,
    bytes: Counter,
    earned_steps: Counter,
    steps: Counter,
    /// What still counts of the passes that have ended.
    past_steps: Counter,
}

impl Budget {
    /// An untouched budget.
    pub fn new(limits: &Limits) -> Self {
        Self(Some(Arc::new(Ledger::new(limits.get(Limit::MemoryBytes), limits.get(Limit::WorkSteps)))))
    }

    /// A budget for one of many uses of a finished result. It starts with the memory that is held, and with no work.
    #[must_use]
    pub fn fork(&self) -> Self {
        Self(self.0.as_ref().map(|ledger| {
            let fork = Ledger::new(ledger.most_bytes, ledger.most_steps);
            fork.bytes.add(ledger.bytes.get());
            fork.earned_steps.add(ledger.earned_steps.get());
            Arc::new(fork)
        }))
    }

    /// Whether it counts anything.
    pub fn is_kept(&self) -> bool {
        self.0.is_some()
    }

    /// The bytes that are left.
    pub fn room(&self) -> usize {
        let room = self.0.as_ref().map(|ledger| ledger.most_bytes.saturating_sub(ledger.bytes.get()));
        room.and_then(|room| room.try_into().ok()).unwrap_or(usize::MAX)
    }

    /// Refuses `bytes` unless there is room for them. It holds nothing, which suits memory that is soon freed again.
    #[inline]
    pub fn admit(&self, bytes: usize) -> Result<()> {
        match &self.0 {
            Some(ledger) if ledger.bytes.get().saturating_add(bytes as u64) > ledger.most_bytes => {
                Err(ledger.lack_of_memory())
            }
            _ => Ok(()),
        }
    }

    /// Admits `bytes`, and counts them until the result is dropped.
    pub fn hold(&self, bytes: usize) -> Result<Held> {
        self.admit(bytes).map(|()| self.hold_anyway(bytes))
    }

    /// Counts memory that is taken already. If it is too much, the next request is refused.
    pub fn hold_anyway(&self, bytes: usize) -> Held {
        let held = Held { budget: self.clone(), bytes: Counter::default() };
        held.grow(bytes as u64);
        held
    }

    /// Counts `steps`, and refuses them if they are more than were left.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<()> {
        let Some(ledger) = &self.0 else { return Ok(()) };
        let total = ledger.steps.get().saturating_add(ledger.past_steps.get()).saturating_add(steps as u64);
        ledger.steps.add(steps as u64);
        if total > ledger.most_steps.saturating_add(ledger.earned_steps.get()) {
            return Err(ledger.lack_of_steps());
        }
        Ok(())
    }

    /// Counts work that is done already. If it is too much, the next request is refused.
    pub fn spend_anyway(&self, steps: usize) {
        self.0.iter().for_each(|ledger| ledger.steps.add(steps as u64));
    }

    /// Admits the memory and spends the steps of a job on `count` things.
    pub fn afford(&self, count: usize, each: Cost) -> Result<()> {
        self.admit(count.saturating_mul(each.bytes))?;
        self.spend(count.saturating_mul(each.steps))
    }

    /// Allows more work for so many bytes of spec or data.
    pub fn earn(&self, input_bytes: usize) {
        let steps = (input_bytes as u64).saturating_mul(STEPS_PER_INPUT_BYTE);
        self.0.iter().for_each(|ledger| ledger.earned_steps.add(steps));
    }

    /// Begins work that may be repeated.
    pub fn pass(&self) -> Pass {
        Pass { budget: self.clone(), steps_before: self.0.as_ref().map_or(0, |ledger| ledger.steps.get()) }
    }
}

impl Ledger {
    fn new(most_bytes: u64, most_steps: u64) -> Self {
        let [bytes, earned_steps, steps, past_steps] = Default::default();
        Self { most_bytes, most_steps, bytes, earned_steps, steps, past_steps }
    }

    #[cold]
    fn lack_of_memory(&self) -> Diagnostic {
        let name = Limit::MemoryBytes.name();
        let message = format!("the chart needs more memory than the {name} limit of {}", self.most_bytes);
        Diagnostic::new(ErrorKind::Limit, message)
    }

    #[cold]
    fn lack_of_steps(&self) -> Diagnostic {
        let name = Limit::WorkSteps.name();
        let message = format!("the chart needs more work than the {name} limit of {} allows", self.most_steps);
        Diagnostic::new(ErrorKind::Limit, message)
    }
}

/// What one thing takes, such as a row in a transform.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// Its memory.
    pub bytes: usize,
    /// Its work.
    pub steps: usize,
}

/// Memory that counts until this is dropped. It lives in what it stands for, so a clone counts again.
#[derive(Default)]
pub struct Held {
    budget: Budget,
    bytes: Counter,
}

impl Held {
    /// Admits `bytes` more, and counts them too.
    pub fn add(&self, bytes: usize) -> Result<()> {
        self.budget.admit(bytes).map(|()| self.grow(bytes as u64))
    }

    fn grow(&self, bytes: u64) {
        self.bytes.add(bytes);
        self.budget.0.iter().for_each(|ledger| ledger.bytes.add(bytes));
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        self.budget.0.iter().for_each(|ledger| ledger.bytes.take(self.bytes.get()));
    }
}

impl Clone for Held {
    fn clone(&self) -> Self {
        self.budget.hold_anyway(self.bytes.get() as usize)
    }
}

/// It is no part of the value that it lives in.
impl PartialEq for Held {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Held {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Held")
    }
}

/// One of many tries at a layout. Its work counts in full while it lasts, and little after.
///
/// So a chart that can be laid out once can be fitted and given room, but cannot be laid out without end.
#[must_use]
pub struct Pass {
    budget: Budget,
    steps_before: u64,
}

impl Drop for Pass {
    fn drop(&mut self) {
        let Some(ledger) = &self.budget.0 else { return };
        let own = ledger.steps.get().saturating_sub(self.steps_before);
        ledger.steps.take(own);
        ledger.past_steps.add(own / PASS_DISCOUNT);
    }
}

/// A number that never wraps around.
#[derive(Default)]
struct Counter(AtomicU64);

impl Counter {
    #[inline]
    fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    #[inline]
    fn add(&self, amount: u64) {
        self.0.update(Relaxed, Relaxed, |count| count.saturating_add(amount));
    }

    fn take(&self, amount: u64) {
        self.0.update(Relaxed, Relaxed, |count| count.saturating_sub(amount));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budget() -> Budget {
        Budget::new(&Limits::default().with(Limit::MemoryBytes, 100).with(Limit::WorkSteps, 1600))
    }

    #[test]
    fn memory_counts_while_it_is_held() {
        let budget = budget();
        let held = budget.hold(40).unwrap();
        let copy = held.clone();
        assert!(budget.admit(20).is_ok() && budget.admit(21).is_err());
        drop((held, copy));
        assert_eq!(budget.room(), 100);
    }

    #[test]
    fn a_pass_that_has_ended_counts_a_little_however_deep_it_lay() {
        let budget = budget();
        let nested_pass = || {
            let _passes = (budget.pass(), budget.pass());
            budget.spend(800)
        };
        assert_eq!((0..100).take_while(|_| nested_pass().is_ok()).count(), 17);
    }

    #[test]
    fn input_earns_work_and_a_fork_starts_with_none_done() {
        let budget = budget();
        budget.earn(2);
        let _held = budget.hold(30).unwrap();
        assert!(budget.spend(2000).is_ok() && budget.spend(1).is_err());
        assert!(budget.fork().spend(2000).is_ok());
        assert_eq!(budget.fork().room(), 70);
    }
}
