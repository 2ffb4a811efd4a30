//! What a spec may reach, and how much it may ask for.

use std::{collections::BTreeMap, path::PathBuf, time::Duration};

use callout::{BaseUrl, HostWorld, Limit, Limits, Renderer};
use pyo3::prelude::*;

use super::fault::bad_option;

/// Where fonts are looked for. It keeps those that it has found, so it is worth keeping.
#[pyclass(frozen, module = "callout._native")]
pub struct Fonts(HostWorld);

#[pymethods]
impl Fonts {
    #[new]
    fn new(folders: Vec<PathBuf>, system: bool) -> Self {
        let world = folders.into_iter().fold(HostWorld::new(), HostWorld::with_font_dir);
        Self(if system { world.with_system_fonts() } else { world })
    }
}

/// The fonts, files, URLs and limits of one render.
#[pyclass(frozen, module = "callout._native")]
pub struct World(pub Renderer);

#[pymethods]
impl World {
    /// Without a `base` no file is read, and without `allowed_base_urls` any URL is.
    #[new]
    fn new(
        fonts: &Fonts,
        base: Option<PathBuf>,
        allowed_base_urls: Option<Vec<String>>,
        fetch_timeout: f64,
        limits: BTreeMap<String, u64>,
    ) -> PyResult<Self> {
        let mut world = fonts.0.clone().with_fetch_timeout(timeout(fetch_timeout)?);
        if let Some(base) = base {
            world = world.with_files(base);
        }
        world = match allowed_base_urls {
            Some(urls) => world.with_allowed_urls(urls.iter().map(|url| base_url(url)).collect::<PyResult<Vec<_>>>()?),
            None => world.with_any_url(),
        };
        let mut changed = Limits::default();
        for (name, most) in limits {
            changed = changed.with(limit(&name)?, most);
        }
        Ok(Self(Renderer::new().with_world(world).with_limits(changed)))
    }
}

fn timeout(seconds: f64) -> PyResult<Duration> {
    const A_YEAR: f64 = 365.0 * 86_400.0;
    match seconds > 0.0 {
        true => Ok(Duration::from_secs_f64(seconds.min(A_YEAR))),
        false => Err(bad_option("fetch_timeout", "\"fetch_timeout\" must be a number above 0".into(), None)),
    }
}

fn base_url(text: &str) -> PyResult<BaseUrl> {
    text.parse().map_err(|error| bad_option("allowed_base_urls", format!("\"{text}\": {error}"), None))
}

fn limit(name: &str) -> PyResult<Limit> {
    Limit::ALL.iter().copied().find(|limit| limit.name() == name.replace('_', "-")).ok_or_else(|| {
        let names: Vec<_> = Limit::ALL.iter().map(|limit| limit.name()).collect();
        bad_option("limits", format!("unknown limit \"{name}\""), Some(format!("use one of {}", names.join(", "))))
    })
}
