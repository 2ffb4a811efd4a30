//! The [`World`] of the machine that callout runs on.

mod files;
mod fonts;
#[cfg(feature = "http")]
mod http;

use std::{fmt, io::Read, path::PathBuf, sync::Arc};

use callout_base::{FontData, FontRequest, LoadError, LoadRequest, World};

#[cfg(feature = "http")]
pub use self::http::{BaseUrl, InvalidBaseUrl};
use self::{files::Files, fonts::FontSearch};

/// Reads this machine's files, URLs and fonts. A new one reads nothing; each `with_` method opens one door.
///
/// ```
/// use callout::{HostWorld, Renderer};
///
/// // For your own specs: any file, and the installed fonts.
/// let trusting = Renderer::new().with_world(HostWorld::new().with_files("charts").with_system_fonts());
/// // For specs from strangers: one folder, and nothing that it links to outside.
/// let wary = Renderer::new().with_world(HostWorld::new().with_files_within("public"));
/// ```
///
/// Clones share the fonts that have been found.
#[derive(Clone, Default)]
pub struct HostWorld {
    files: Files,
    fonts: Arc<FontSearch>,
    #[cfg(feature = "http")]
    http: http::Client,
}

impl HostWorld {
    /// A world that reads no file, no URL and no font.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads any file. Relative URLs resolve against `base`.
    #[must_use]
    pub fn with_files(mut self, base: impl Into<PathBuf>) -> Self {
        self.files = Files::Any { base: base.into() };
        self
    }

    /// Reads the files under `root` and no others, whether by `..`, an absolute path or a symbolic link.
    #[must_use]
    pub fn with_files_within(mut self, root: impl Into<PathBuf>) -> Self {
        self.files = Files::Within { root: root.into() };
        self
    }

    /// Reads only the files that are among `places` or under one of them. Relative URLs resolve against `base`.
    #[must_use]
    pub fn with_files_among(
        mut self,
        base: impl Into<PathBuf>,
        places: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Self {
        self.files = Files::Among { base: base.into(), places: places.into_iter().map(Into::into).collect() };
        self
    }

    /// Searches `folder` for fonts, after the folders given before it and ahead of the system's.
    #[must_use]
    pub fn with_font_dir(mut self, folder: impl Into<PathBuf>) -> Self {
        self.fonts = Arc::new(self.fonts.and_folder(folder.into()));
        self
    }

    /// Searches the installed fonts, once a chart names another family or needs a character that the bundled fonts
    /// lack. Such a chart then depends on the machine.
    #[must_use]
    pub fn with_system_fonts(mut self) -> Self {
        self.fonts = Arc::new(self.fonts.and_system());
        self
    }
}

#[cfg(feature = "http")]
impl HostWorld {
    /// Fetches any http or https URL.
    #[must_use]
    pub fn with_any_url(mut self) -> Self {
        self.http.allowed = None;
        self
    }

    /// Fetches the URLs under `bases` and no others, redirects included.
    #[must_use]
    pub fn with_allowed_urls(mut self, bases: impl IntoIterator<Item = BaseUrl>) -> Self {
        self.http.allowed = Some(bases.into_iter().collect());
        self
    }

    /// Sets how long one fetch may take, with all its redirects. The default is 30 seconds.
    #[must_use]
    pub fn with_fetch_timeout(mut self, timeout: std::time::Duration) -> Self {
        self.http.timeout = timeout;
        self
    }
}

impl World for HostWorld {
    fn load(&self, request: &LoadRequest<'_>) -> Result<Vec<u8>, LoadError> {
        let LoadRequest { url, most_bytes, .. } = *request;
        // A page would lend such a URL its own scheme. Outside a browser, Vega takes http.
        if url.starts_with("//") && names_host(&url[2..]) {
            return self.load(&LoadRequest::new(&format!("http:{url}"), most_bytes, request.cancel));
        }
        let Some((scheme, rest)) = url.split_once("://").filter(|(scheme, _)| is_scheme(scheme)) else {
            return self.files.read(url, most_bytes);
        };
        match scheme.to_ascii_lowercase().as_str() {
            "file" => self.files.read(&percent_encoding::percent_decode_str(rest).decode_utf8_lossy(), most_bytes),
            #[cfg(feature = "http")]
            "http" | "https" => self.http.fetch(request),
            #[cfg(not(feature = "http"))]
            "http" | "https" => Err(LoadError::Denied("this build of callout lacks the \"http\" feature".into())),
            other => Err(LoadError::Denied(format!("callout does not read \"{other}\" URLs"))),
        }
    }

    fn font(&self, request: &FontRequest<'_>) -> Option<FontData> {
        self.fonts.find(request)
    }
}

impl fmt::Debug for HostWorld {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HostWorld").field("files", &self.files).finish_non_exhaustive()
    }
}

/// Whether `text` starts with a host's name, and not with a folder's: `//tmp/a.csv` is a file.
fn names_host(text: &str) -> bool {
    text.split('/').next().is_some_and(|first| first.contains(['.', ':']))
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
}

/// Reads a stream that claims to hold `stated_bytes`, and stops as soon as it is known to be too long.
fn read_bounded(source: impl Read, stated_bytes: u64, most_bytes: u64) -> Result<Vec<u8>, LoadError> {
    if stated_bytes > most_bytes {
        return Err(LoadError::TooLarge(stated_bytes));
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(stated_bytes as usize).map_err(|error| LoadError::Failed(error.to_string()))?;
    let mut source = source.take(most_bytes);
    let failed = |error: std::io::Error| LoadError::Failed(error.to_string());
    source.read_to_end(&mut bytes).map_err(failed)?;
    match bytes.len() as u64 == most_bytes && source.into_inner().read(&mut [0]).map_err(failed)? > 0 {
        true => Err(LoadError::TooLarge(most_bytes + 1)),
        false => Ok(bytes),
    }
}
