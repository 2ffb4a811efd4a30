//! Writes a file whole or not at all.

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    path::Path,
};

use callout_base::{Diagnostic, ErrorKind};

use crate::{Error, Result};

/// A file that has been written beside its destination. Dropping it leaves the destination as it was.
///
/// Stage every output first and commit them after, and a failure in one leaves them all untouched.
#[derive(Debug)]
#[must_use = "nothing reaches the destination before `commit`"]
pub struct StagedFile {
    /// `None` for a pipe or a device, which is written in place.
    temporary: Option<tempfile::TempPath>,
    destination: std::path::PathBuf,
}

impl StagedFile {
    /// Lets `write` fill a new file in the folder of `path`.
    pub fn new(path: impl AsRef<Path>, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Self> {
        let path = path.as_ref();
        let failed = |error| cannot_write(path, error);
        let existing = fs::metadata(path).ok();
        // Through a symbolic link, it is the file that is replaced and not the link.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let (file, temporary) = match &existing {
            Some(metadata) if !metadata.is_file() => (File::create(path).map_err(failed)?, None),
            _ => {
                let folder = destination.parent().unwrap_or(Path::new(""));
                let file = tempfile::Builder::new().prefix(".callout-").make_in(folder, |name| File::create_new(name));
                let (file, temporary) = file.map_err(failed)?.into_parts();
                existing.map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions())).map_err(failed)?;
                (file, Some(temporary))
            }
        };
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(&mut out).map_err(|error| match error.kind() {
            ErrorKind::Output => cannot_write(path, error.message()),
            _ => error,
        })?;
        out.flush().map_err(failed)?;
        Ok(Self { temporary, destination })
    }

    /// Stages a file that holds `bytes`.
    pub fn with_bytes(path: impl AsRef<Path>, bytes: &[u8]) -> Result<Self> {
        Self::new(path, |out| Ok(out.write_all(bytes)?))
    }

    /// Puts the file in its destination's place, in one step.
    pub fn commit(self) -> Result<()> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        temporary.persist(&self.destination).map_err(|error| cannot_write(&self.destination, error.error))
    }
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Diagnostic::new(ErrorKind::Output, format!("cannot write {}: {cause}", path.display())).into()
}
