//! The one door to the outside.

use std::{collections::HashMap, fmt, sync::Arc};

use crate::Cancel;

/// Supplies the files, URLs and fonts that a spec asks for. No other library code touches the outside.
pub trait World: Send + Sync {
    /// The bytes of a table or an image.
    fn load(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError>;

    /// A font other than the bundled ones. Asked only when a spec names another family or needs a character
    /// that the bundled fonts lack.
    fn font(&self, _request: &FontRequest<'_>) -> Option<FontData> {
        None
    }
}

/// The file or URL that a spec names.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LoadRequest<'a> {
    /// As the spec writes it.
    pub url: &'a str,
    /// Anything longer is [`LoadError::TooLarge`].
    pub most_bytes: u64,
    /// The render's flag. A load that may take long should give up once it is set.
    pub cancel: &'a Cancel,
}

impl<'a> LoadRequest<'a> {
    /// A request, for a world that passes another URL on to the world that it wraps.
    pub fn new(url: &'a str, most_bytes: u64, cancel: &'a Cancel) -> Self {
        Self { url, most_bytes, cancel }
    }
}

/// Why a [`World`] gave no bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadError {
    /// There is nothing at this URL.
    NotFound,
    /// The world does not allow this URL, for the reason given.
    Denied(String),
    /// It has at least this many bytes.
    TooLarge(u64),
    /// Anything else, with the reason.
    Failed(String),
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFound => f.write_str("no such file"),
            Self::TooLarge(bytes) => write!(f, "it has {bytes} bytes or more"),
            Self::Denied(reason) | Self::Failed(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for LoadError {}

/// The face that some text needs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FontRequest<'a> {
    /// The family by name, or `None` when any family with `character` will do.
    pub family: Option<&'a str>,
    /// A character that the face must have.
    pub character: Option<char>,
    /// 100 to 900, as in CSS.
    pub weight: u16,
    /// Whether the face should slant.
    pub italic: bool,
}

impl<'a> FontRequest<'a> {
    /// A request with these fields, as for testing a [`World`].
    pub fn new(family: Option<&'a str>, character: Option<char>, weight: u16, italic: bool) -> Self {
        Self { family, character, weight, italic }
    }
}

/// One face in a font file.
#[derive(Clone)]
#[non_exhaustive]
pub struct FontData {
    /// The whole file.
    pub bytes: Arc<dyn AsRef<[u8]> + Send + Sync>,
    /// The face's index in a collection, or 0.
    pub index: u32,
}

impl FontData {
    /// The face with this `index` in the file that `bytes` hold.
    pub fn new(bytes: Arc<dyn AsRef<[u8]> + Send + Sync>, index: u32) -> Self {
        Self { bytes, index }
    }
}

/// A world that holds its files in a map. The default one has none.
#[derive(Clone, Debug, Default)]
pub struct MemoryWorld(HashMap<String, Vec<u8>>);

impl MemoryWorld {
    /// This world with `bytes` at `url`.
    #[must_use]
    pub fn with_file(mut self, url: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        self.0.insert(url.into(), bytes.into());
        self
    }
}

impl World for MemoryWorld {
    fn load(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        let bytes = self.0.get(request.url).ok_or(LoadError::NotFound)?;
        match bytes.len() as u64 {
            size if size > request.most_bytes => Err(LoadError::TooLarge(size)),
            _ => Ok(bytes.clone()),
        }
    }
}
