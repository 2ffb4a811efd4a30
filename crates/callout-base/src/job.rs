//! The state of one render that every stage shares.

use std::sync::{
    Arc, Mutex, PoisonError,
    atomic::{AtomicBool, Ordering},
};

use crate::{Diagnostic, ErrorKind, Limit, Limits, LoadError, MemoryWorld, Result, World};

/// Stops a render from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// One render's world, limits, cancel flag and warnings. Clones share them all.
#[derive(Clone)]
pub struct Job {
    world: Arc<dyn World>,
    limits: Arc<Limits>,
    cancel: Cancel,
    warnings: Arc<Mutex<Vec<Diagnostic>>>,
}

impl Default for Job {
    fn default() -> Self {
        Self::new(Arc::new(MemoryWorld::default()), Limits::default(), Cancel::default())
    }
}

impl Job {
    pub fn new(world: Arc<dyn World>, limits: Limits, cancel: Cancel) -> Self {
        Self { world, limits: Arc::new(limits), cancel, warnings: Arc::default() }
    }

    /// The same job with a list of warnings of its own, for work whose result may be thrown away.
    pub fn scratch(&self) -> Self {
        Self { warnings: Arc::default(), ..self.clone() }
    }

    pub fn world(&self) -> &dyn World {
        &*self.world
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Refuses `amount` if it is past `limit`.
    pub fn limit(&self, limit: Limit, amount: usize) -> Result<()> {
        self.limits.check(limit, amount as u64)
    }

    /// Fails if the render was cancelled. Every long loop calls this now and then.
    pub fn checkpoint(&self) -> Result<()> {
        match self.cancel.is_cancelled() {
            true => Err(Diagnostic::new(ErrorKind::Cancelled, "the render was cancelled")),
            false => Ok(()),
        }
    }

    /// Loads a file or URL from the world, within the limit on input bytes.
    pub fn load(&self, url: &str) -> Result<Vec<u8>> {
        self.world.load(url, self.limits.get(Limit::InputBytes)).or_else(|error| {
            if let LoadError::TooLarge(bytes) = error {
                self.limits.check(Limit::InputBytes, bytes)?;
            }
            Err(Diagnostic::data(format!("cannot read \"{url}\": {error}")))
        })
    }

    /// Records a warning, unless the same one is there already.
    pub fn warn(&self, warning: Diagnostic) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    /// The warnings so far, in the order in which they came.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
