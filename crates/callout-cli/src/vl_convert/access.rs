//! What a spec may read under vl-convert's lists of allowed places.

use std::path::{Path, PathBuf};

use callout::{HostWorld, LoadError};

use super::Settings;
use crate::{
    args::ChartArgs,
    failure::{Failure, Result},
};

/// Where vl-convert looks for `data/cars.json`.
const VEGA_DATASETS: &str = "https://cdn.jsdelivr.net/npm/vega-datasets@v3.2.1/";

/// The default is that of callout's other commands: any file, and relative URLs name files.
#[derive(Clone, Default)]
pub struct Access {
    /// The only files and folders that may be read. `None` allows all.
    places: Option<Vec<PathBuf>>,
    /// `None` leaves the choice of URLs to `--allowed-base-url`.
    #[cfg(feature = "http")]
    urls: Option<Vec<callout::BaseUrl>>,
    relative: Relative,
    pub base_folder: Option<PathBuf>,
}

/// What a relative URL means.
#[derive(Clone, Default)]
enum Relative {
    #[default]
    File,
    Under(String),
    Refused,
}

impl Access {
    /// Any list of allowed places makes a sandbox, in which no other file is read.
    pub fn new(settings: &Settings, chart: &ChartArgs) -> Result<Self> {
        let base_folder = settings.base_folder();
        let relative = match settings.base_url.as_deref().filter(|_| base_folder.is_none()) {
            None => Relative::File,
            Some("disabled") => Relative::Refused,
            Some("default") => Relative::Under(VEGA_DATASETS.into()),
            Some(url) => Relative::Under(url.into()),
        };
        let mut access = Self { relative, base_folder, ..Self::default() };
        if settings.allowed_base_urls.is_none() && !chart.access.names_urls() {
            return Ok(access);
        }
        // What callout's own flags name comes from the user, and not from the spec.
        access.places = Some(chart.base.iter().cloned().chain(chart.data.iter().map(PathBuf::from)).collect());
        #[cfg(feature = "http")]
        access.urls.replace(chart.access.allowed_base_url.clone());
        settings.allowed_base_urls.iter().flatten().try_for_each(|pattern| access.allow(pattern))?;
        Ok(access)
    }

    fn allow(&mut self, pattern: &str) -> Result {
        let is_web = ["http:", "https:"].iter().any(|scheme| pattern.to_ascii_lowercase().starts_with(scheme));
        match pattern {
            "*" => ["file:", "http:", "https:"].into_iter().try_for_each(|scheme| self.allow(scheme))?,
            "file:" => self.places = None,
            // These hold their own content, and are always read.
            "data:" => {}
            _ if is_web => self.allow_url(pattern)?,
            _ => {
                let folder = Path::new(pattern.trim_start_matches("file://"));
                if !folder.is_dir() {
                    return Err(Failure::usage(format!(
                        "--allowed-base-urls: {pattern} is neither a URL nor a folder"
                    )));
                }
                self.places.iter_mut().for_each(|places| places.push(folder.into()));
            }
        }
        Ok(())
    }

    #[cfg(feature = "http")]
    fn allow_url(&mut self, pattern: &str) -> Result {
        let base = pattern.parse().map_err(|error| Failure::usage(format!("--allowed-base-urls: {error}")))?;
        self.urls.get_or_insert_default().push(base);
        Ok(())
    }

    /// This build fetches nothing.
    #[cfg(not(feature = "http"))]
    fn allow_url(&mut self, _: &str) -> Result {
        Ok(())
    }

    /// Opens `world` to the allowed places, with relative paths leading to `base`.
    pub fn open(&self, world: HostWorld, base: &Path) -> HostWorld {
        #[cfg(feature = "http")]
        let world = self.urls.iter().cloned().fold(world, HostWorld::with_allowed_urls);
        match &self.places {
            Some(places) => world.with_files_among(base, places),
            None => world.with_files(base),
        }
    }

    /// The URL to load for one that a spec writes.
    pub fn rebase(&self, url: &str) -> Result<String, LoadError> {
        let is_relative = !url.contains("://") && !url.starts_with("//") && Path::new(url).is_relative();
        match &self.relative {
            Relative::Under(base) if is_relative => Ok(format!("{}/{url}", base.trim_end_matches('/'))),
            Relative::Refused if is_relative => Err(LoadError::Denied("relative URLs are disabled".into())),
            _ => Ok(url.into()),
        }
    }
}
