//! Files and the standard streams, where `-` stands for the latter.

use std::{
    fs::File,
    io::{self, Read, Write},
    path::Path,
};

use callout::{Limit, Limits, StagedFile};
use serde::Serialize;

use crate::failure::{Failure, Result};

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether two paths lead to one file, however they are spelled. The file need not exist yet.
pub fn is_same_place(a: &Path, b: &Path) -> bool {
    let place = |path: &Path| if path.is_file() { path.canonicalize() } else { std::path::absolute(path) };
    matches!((place(a), place(b)), (Ok(a), Ok(b)) if a == b)
}

pub fn name(path: &Path) -> String {
    if is_standard(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    let unreadable = |error| Failure::fault(format!("cannot read {}: {error}", name(path)));
    let within_limit = |bytes| limits.check(Limit::InputBytes, bytes).map_err(callout::Error::from);
    let (source, size): (Box<dyn Read>, u64) = match is_standard(path) {
        true => (Box::new(io::stdin().lock()), 0),
        false => {
            let file = File::open(path).map_err(unreadable)?;
            let size = file.metadata().map_err(unreadable)?.len();
            (Box::new(file), size)
        }
    };
    within_limit(size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    source.take(limits.get(Limit::InputBytes).saturating_add(1)).read_to_end(&mut bytes).map_err(unreadable)?;
    within_limit(bytes.len() as u64)?;
    Ok(bytes)
}

/// Writes to standard output at once, or to a file that the caller has yet to commit.
pub fn stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> callout::Result<()>) -> Result<Option<StagedFile>> {
    if !is_standard(path) {
        return Ok(Some(StagedFile::new(path, write)?));
    }
    let mut out = Stdout { lock: io::stdout().lock(), failure: None };
    let written = write(&mut out).and_then(|()| Ok(out.flush()?));
    match out.failure {
        Some(failure) => Err(failure),
        None => Ok(written.map(|()| None)?),
    }
}

pub fn commit(file: Option<StagedFile>) -> Result {
    Ok(file.map_or(Ok(()), StagedFile::commit)?)
}

pub fn write(path: &Path, bytes: &[u8]) -> Result {
    commit(stage(path, |out| Ok(out.write_all(bytes)?))?)
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result {
    let text = serde_json::to_string_pretty(value).map_err(Failure::fault)? + "\n";
    write(path, text.as_bytes())
}

pub fn print(bytes: impl AsRef<[u8]>) -> Result {
    write(Path::new("-"), bytes.as_ref())
}

pub fn create_folder(path: &Path) -> Result {
    std::fs::create_dir_all(path).map_err(|error| Failure::fault(format!("cannot create {}: {error}", path.display())))
}

/// Keeps the cause of a failed write, which the encoders above it report only as text.
struct Stdout {
    lock: io::StdoutLock<'static>,
    failure: Option<Failure>,
}

impl Stdout {
    fn note(&mut self, error: &io::Error) {
        self.failure = match error.kind() {
            io::ErrorKind::Interrupted => return,
            io::ErrorKind::BrokenPipe => Some(Failure::ClosedPipe),
            _ => Some(Failure::fault(format!("cannot write to standard output: {error}"))),
        };
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.lock.write(bytes).inspect_err(|error| self.note(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.lock.flush().inspect_err(|error| self.note(error))
    }
}
