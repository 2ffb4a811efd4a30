//! The state of one render that every stage shares.

use std::sync::{
    Arc, Mutex, PoisonError,
    atomic::{AtomicBool, Ordering},
};

use crate::{
    Budget, Cost, Diagnostic, ErrorKind, Held, Limit, Limits, LoadError, LoadRequest, MemoryWorld, Result, World,
};

/// Stops a render from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// Makes every render that has this flag fail soon, with [`ErrorKind::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Past this many warnings, one more says so and the rest are dropped.
const MOST_WARNINGS: usize = 1000;

/// How far a long stage of a render has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// What is going on, such as `reading cars.csv`.
    pub stage: &'a str,
    /// How much of `total` is done.
    pub done: u64,
    /// The stage's size, in a unit of its own.
    pub total: u64,
}

type ProgressHook = Arc<dyn Fn(Progress<'_>) + Send + Sync>;

/// One render's world, limits, budget, cancel flag and warnings. Clones share them all.
#[derive(Clone)]
pub struct Job {
    world: Arc<dyn World>,
    limits: Arc<Limits>,
    budget: Budget,
    /// The memory of the current [scope](Self::scoped).
    kept: Arc<Held>,
    cancel: Cancel,
    progress: Option<ProgressHook>,
    warnings: Arc<Mutex<Vec<Diagnostic>>>,
}

impl Default for Job {
    fn default() -> Self {
        Self::new(Arc::new(MemoryWorld::default()), Limits::default(), Cancel::default())
    }
}

impl Job {
    /// A job with no warnings yet, and with no budget: it may serve any number of scales or tables.
    pub fn new(world: Arc<dyn World>, limits: Limits, cancel: Cancel) -> Self {
        let limits = Arc::new(limits);
        Self {
            world,
            limits,
            budget: Budget::default(),
            kept: Arc::default(),
            cancel,
            progress: None,
            warnings: Arc::default(),
        }
    }

    /// Has `hook` called, on any thread, as long stages go on. Short ones do not call it.
    #[must_use]
    pub fn with_progress(self, hook: impl Fn(Progress<'_>) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(hook)), ..self }
    }

    /// The same job under other limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits: Arc::new(limits), ..self }
    }

    /// The same job with a budget for all that it does.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> Self {
        Self { budget, ..self }.scoped()
    }

    /// The memory and the work that the render has left.
    #[inline]
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The same job for a stage that [keeps](Self::keep) memory until the result and its clones are dropped.
    #[must_use]
    pub fn scoped(&self) -> Self {
        Self { kept: Arc::new(self.budget.hold_anyway(0)), ..self.clone() }
    }

    /// Spends the steps of `count` things, and holds their memory until the current scope ends.
    pub fn keep(&self, count: usize, each: Cost) -> Result<()> {
        self.kept.add(count.saturating_mul(each.bytes))?;
        self.budget.spend(count.saturating_mul(each.steps))
    }

    /// Tells the progress hook, if there is one, how far `stage` has come.
    pub fn progress(&self, stage: &str, done: usize, total: usize) {
        if let Some(hook) = &self.progress {
            hook(Progress { stage, done: done as u64, total: total as u64 });
        }
    }

    /// The same job with a list of warnings of its own, for work whose result may be thrown away.
    pub fn scratch(&self) -> Self {
        Self { warnings: Arc::default(), ..self.clone() }
    }

    /// Where files and fonts come from.
    pub fn world(&self) -> &dyn World {
        &*self.world
    }

    /// How much the job may ask for.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Refuses `amount` if it is past `limit`.
    #[inline]
    pub fn limit(&self, limit: Limit, amount: usize) -> Result<()> {
        self.limits.check(limit, amount as u64)
    }

    /// Fails if the render was cancelled. Every long loop calls this now and then.
    #[inline]
    pub fn checkpoint(&self) -> Result<()> {
        match self.cancel.is_cancelled() {
            true => Err(Diagnostic::new(ErrorKind::Cancelled, "the render was cancelled")),
            false => Ok(()),
        }
    }

    /// Loads a file or URL from the world, within the limit on input bytes. A `data:` URL needs no world.
    pub fn load(&self, url: &str) -> Result<Vec<u8>> {
        if let Ok(inline) = data_url::DataUrl::process(url) {
            let (bytes, _) = inline.decode_to_vec().map_err(|_| Diagnostic::data("a data: URL has invalid base64"))?;
            return self.limit(Limit::InputBytes, bytes.len()).map(|()| bytes);
        }
        let most_bytes = self.limits.get(Limit::InputBytes).min(self.budget.room() as u64);
        self.world.load(&LoadRequest::new(url, most_bytes, &self.cancel)).or_else(|error| {
            self.checkpoint()?;
            if let LoadError::TooLarge(bytes) = error {
                self.limits.check(Limit::InputBytes, bytes)?;
                self.budget.admit(bytes.try_into().unwrap_or(usize::MAX))?;
            }
            Err(Diagnostic::data(format!("cannot read \"{url}\": {error}")))
        })
    }

    /// Records a warning, unless the same one is there already.
    pub fn warn(&self, warning: Diagnostic) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        match warnings.len() {
            count if count > MOST_WARNINGS || warnings.contains(&warning) => {}
            MOST_WARNINGS => {
                let message = format!("there are more than {MOST_WARNINGS} warnings, and the rest are left out");
                warnings.push(Diagnostic::new(ErrorKind::Limit, message));
            }
            _ => warnings.push(warning),
        }
    }

    /// Whether another warning would be kept. Ask before working out a costly one.
    pub(crate) fn takes_warnings(&self) -> bool {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).len() <= MOST_WARNINGS
    }

    /// The warnings so far, in the order in which they came.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
