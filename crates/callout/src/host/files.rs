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
    Among {
        base: PathBuf,
        places: Vec<PathBuf>,
    },
}

impl Files {
    pub fn read(&self, name: &str, most_bytes: u64) -> Result<Vec<u8>, LoadError> {
        let path = match self {
            Self::None => return Err(LoadError::Denied("reading files is not allowed".into())),
            Self::Any { base } => base.join(name),
            Self::Within { root } => confined(root, Path::new(name))?,
            Self::Among { base, places } => among(places, &base.join(name))?,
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

/// The real path of `path`, if it is a plain file that is one of `places` or lies under one.
fn among(places: &[PathBuf], path: &Path) -> Result<PathBuf, LoadError> {
    let path = tidy(path);
    for place in places {
        let Ok(real) = place.canonicalize() else { continue };
        if let Ok(rest) = path.strip_prefix(tidy(place)).or_else(|_| path.strip_prefix(&real)) {
            return confined(&real, rest);
        }
    }
    Err(LoadError::Denied("it is a file, and lies in no allowed folder".into()))
}

/// The absolute path without `..`. It asks nothing of the disk, so it tells nothing of what is there.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for step in std::path::absolute(path).unwrap_or_default().components() {
        match step {
            Component::ParentDir => _ = tidy.pop(),
            step => tidy.push(step),
        }
    }
    tidy
}

fn load_error(error: io::Error) -> LoadError {
    match error.kind() {
        io::ErrorKind::NotFound => LoadError::NotFound,
        _ => LoadError::Failed(error.to_string()),
    }
}
