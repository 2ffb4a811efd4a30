//! The named themes and locales, and the machine's zone, for vl-convert's functions.

use std::collections::BTreeMap;

use callout::{Locales, Theme};
use callout_data::Zone;
use pyo3::prelude::*;

use super::fault::{OrRaise, bad_option};

/// callout's name for each of vega-themes' themes, by its name there.
#[pyfunction]
pub fn vega_themes() -> BTreeMap<&'static str, &'static str> {
    Theme::of_vega().map(|(name, theme)| (name, theme.name())).collect()
}

#[pyfunction]
pub fn theme_config(name: &str) -> PyResult<String> {
    Ok(name.parse::<Theme>().or_raise()?.config().to_string())
}

#[pyfunction]
pub fn format_locale(name: &str) -> PyResult<String> {
    locale(Locales::Numbers, "format_locale", name)
}

#[pyfunction]
pub fn time_format_locale(name: &str) -> PyResult<String> {
    locale(Locales::Times, "time_format_locale", name)
}

/// The zone that `TZ` names, or else the system's, if callout knows it.
#[pyfunction]
pub fn local_zone() -> Option<String> {
    let setting = std::env::var("TZ").ok().or_else(|| iana_time_zone::get_timezone().ok())?;
    // POSIX allows a colon before the name, and the path of the zone's file in its place.
    let name = setting.trim_start_matches(':').rsplit("zoneinfo/").next()?;
    let name = if name == "Etc/UTC" { "UTC" } else { name };
    Zone::named(name).is_ok().then(|| name.to_owned())
}

fn locale(locales: Locales, option: &str, name: &str) -> PyResult<String> {
    let unknown = || {
        let help = format!("use one of {}", locales.names().join(", "));
        bad_option(option, format!("unknown locale \"{name}\""), Some(help))
    };
    Ok(locales.get(name).ok_or_else(unknown)?.to_string())
}
