//! The files, URLs and fonts of one chart.

use std::{
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use callout::{FontData, FontRequest, HostWorld, LoadError, LoadRequest, World};

use crate::{files_read::FilesRead, vl_convert::Access};

/// A world that notes each file that a spec asks for, and the first font family that it lacks.
pub struct NotingWorld {
    pub host: HostWorld,
    pub access: Access,
    pub base: PathBuf,
    pub files: FilesRead,
    pub missing_family: Arc<OnceLock<String>>,
}

impl World for NotingWorld {
    fn load(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        let url = self.access.rebase(request.url)?;
        self.files.note(self.base.join(&url));
        self.host.load(&LoadRequest::new(&url, request.most_bytes, request.cancel))
    }

    fn font(&self, request: &FontRequest<'_>) -> Option<FontData> {
        let font = self.host.font(request);
        if let (None, Some(family)) = (&font, request.family) {
            self.missing_family.get_or_init(|| family.into());
        }
        font
    }
}
