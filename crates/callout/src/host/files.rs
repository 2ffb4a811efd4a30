//! Which files a spec may read.

use std::{
    fs::File,
    io,
    path::{Component, Path, PathBuf},
};

use callout_base::LoadError;

#[derive(Clone, Debug, Default)]
pub(super) enum Files {
    #[default]
    None,
    Any {
        base: PathBuf,
    },
    Within {
        root: PathBuf,
    },
}

impl Files {
    pub fn read(&self, name: &str, most_bytes: u64) -> Result<Vec<u8>, LoadError> {
        let path = match self {
            Self::None => return Err(LoadError::Denied("reading files is not allowed".into())),
            Self::Any { base } => base.join(name),
            Self::Within { root } => confined(root, Path::new(name))?,
        };
        let file = File::open(path).map_err(load_error)?;
        let size = file.metadata().map_err(load_error)?.len();
        super::read_bounded(file, size, most_bytes)
    }
}

/// The real path of `name`, if it is a plain file under `root`.
fn confined(root: &Path, name: &Path) -> Result<PathBuf, LoadError> {
    let outside = || LoadError::Denied("it lies outside the data folder".into());
    let root = root.canonicalize().map_err(load_error)?;
    let mut path = root.clone();
    // Each step is checked, so that no answer tells whether a file outside the root exists.
    for step in name.components() {
        if matches!(step, Component::Prefix(_) | Component::RootDir) {
            return Err(outside());
        }
        path = path.join(step).canonicalize().map_err(load_error)?;
        if !path.starts_with(&root) {
            return Err(outside());
        }
    }
    // Opening a pipe or a device could block for ever.
    if path.is_file() { Ok(path) } else { Err(LoadError::NotFound) }
}

fn load_error(error: io::Error) -> LoadError {
    match error.kind() {
        io::ErrorKind::NotFound => LoadError::NotFound,
        _ => LoadError::Failed(error.to_string()),
    }
}
