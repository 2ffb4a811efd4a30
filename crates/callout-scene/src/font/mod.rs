//! Choosing fonts, and measuring and shaping text with them.

mod choose;
mod face;
mod fit;
mod shape;

use std::{
    fmt,
    sync::{Arc, Mutex},
};

use callout_base::Job;

pub use face::Face;
pub use shape::{Glyph, GlyphRun, ShapedLine};

/// The fonts of one render: the bundled ones, and those that its world supplies when text needs them.
///
/// It is cheap to create, and clones share what has been loaded.
#[derive(Clone)]
pub struct Fonts {
    job: Job,
    loaded: Arc<Mutex<choose::Loaded>>,
}

impl Fonts {
    pub fn new(job: &Job) -> Self {
        Self { job: job.clone(), loaded: Arc::default() }
    }

    /// The same fonts for another job.
    #[must_use]
    pub fn with_job(&self, job: Job) -> Self {
        Self { job, loaded: self.loaded.clone() }
    }

    /// The job that these fonts were made for.
    pub fn job(&self) -> &Job {
        &self.job
    }
}

/// The bundled fonts alone.
impl Default for Fonts {
    fn default() -> Self {
        Self::new(&Job::default())
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}
