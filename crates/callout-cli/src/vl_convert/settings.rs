//! vl-convert's settings, from its flags and variables and else from its config file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::{ConverterFlags, MissingFonts};
use crate::{
    failure::{Failure, Result},
    session::Session,
};

/// The names are those of the config file. Its other keys are for parts that callout does not have.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Settings {
    #[serde(deserialize_with = "base_url")]
    pub base_url: Option<String>,
    pub allowed_base_urls: Option<Vec<String>>,
    pub missing_fonts: Option<MissingFonts>,
    pub embed_local_fonts: bool,
    pub themes: Option<Map<String, Value>>,
    pub default_theme: Option<String>,
    pub default_format_locale: Option<Value>,
    pub default_time_format_locale: Option<Value>,
}

impl Settings {
    pub fn read(flags: &ConverterFlags, session: &Session) -> Result<Self> {
        let mut settings = match flags.vlc_config.as_deref() {
            None | Some("disabled") => Self::default(),
            Some(path) => Self::of_file(Path::new(path), session)?,
        };
        settings.base_url = flags.base_url.clone().or(settings.base_url);
        settings.allowed_base_urls = flags.allowed_base_urls.as_deref().map(patterns).or(settings.allowed_base_urls);
        settings.missing_fonts = flags.missing_fonts.or(settings.missing_fonts);
        settings.embed_local_fonts = flags.embed_local_fonts.unwrap_or(settings.embed_local_fonts);
        if let Some(themes) = &flags.themes {
            settings.themes = unless_null(themes).map(|themes| read_themes(themes, session)).transpose()?;
        }
        if let Some(name) = &flags.default_theme {
            settings.default_theme = unless_null(name).map(String::from);
        }
        if let Some(locale) = &flags.default_format_locale {
            settings.default_format_locale = session.locale(unless_null(locale))?;
        }
        if let Some(locale) = &flags.default_time_format_locale {
            settings.default_time_format_locale = session.locale(unless_null(locale))?;
        }
        Ok(settings)
    }

    fn of_file(path: &Path, session: &Session) -> Result<Self> {
        let invalid = |error| Failure::fault(format!("{}: {error}", path.display()));
        let mut settings: Self = serde_json::from_value(session.json(path)?).map_err(invalid)?;
        // A folder in the file is relative to the file.
        if let Some(base) = settings.base_url.as_mut().filter(|base| is_folder(base)) {
            *base = path.with_file_name(&base).to_string_lossy().into_owned();
        }
        Ok(settings)
    }

    /// The folder that `base_url` names, if it names one.
    pub fn base_folder(&self) -> Option<PathBuf> {
        let base = self.base_url.as_deref().filter(|base| is_folder(base))?;
        Some(base.trim_start_matches("file://").into())
    }
}

fn is_folder(base: &str) -> bool {
    base.starts_with("file://") || !(base.contains("://") || base == "default" || base == "disabled")
}

/// A flag's `null` clears what the file sets.
fn unless_null(argument: &str) -> Option<&str> {
    Some(argument.trim_start_matches('@')).filter(|argument| *argument != "null")
}

fn patterns(list: &str) -> Vec<String> {
    let list = match list.trim() {
        "none" => "",
        "net" => "http:;https:",
        "all" => "*",
        list => list,
    };
    list.split(';').map(str::trim).filter(|pattern| !pattern.is_empty()).map(String::from).collect()
}

fn read_themes(argument: &str, session: &Session) -> Result<Map<String, Value>> {
    let themes = match argument.starts_with('{') {
        true => callout::Spec::parse(argument)?.to_json(),
        false => session.json(Path::new(argument))?,
    };
    serde_json::from_value(themes).map_err(|error| Failure::usage(format!("--themes: {error}")))
}

/// The file writes `default` and `disabled` as true and false.
fn base_url<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    match Value::deserialize(deserializer)? {
        Value::Null => Ok(None),
        Value::Bool(true) => Ok(Some("default".into())),
        Value::Bool(false) => Ok(Some("disabled".into())),
        Value::String(base) => Ok(Some(base)),
        _ => Err(serde::de::Error::custom("base_url must be a string, true or false")),
    }
}
