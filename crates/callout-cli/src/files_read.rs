//! Remembers which files a command reads.

use std::{
    collections::BTreeSet,
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use callout::{FontData, FontRequest, HostWorld, LoadError, LoadRequest, World};

/// The files that a command has tried to read, which `--watch` watches.
#[derive(Clone, Default)]
pub struct FilesRead(Arc<Mutex<BTreeSet<PathBuf>>>);

impl FilesRead {
    pub fn note(&self, path: PathBuf) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(path);
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).iter().cloned().collect()
    }
}

/// A world that notes each file that a spec asks for.
pub struct NotingWorld {
    pub host: HostWorld,
    pub base: PathBuf,
    pub files: FilesRead,
}

impl World for NotingWorld {
    fn load(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        self.files.note(self.base.join(request.url));
        self.host.load(request)
    }

    fn font(&self, request: &FontRequest<'_>) -> Option<FontData> {
        self.host.font(request)
    }
}
