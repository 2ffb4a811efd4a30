//! The flags that only the `vl2` commands have.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, ValueEnum, builder::BoolishValueParser};
use serde::Deserialize;

#[derive(Args)]
#[command(next_help_heading = "vl-convert's settings")]
pub struct ConverterFlags {
    /// A JSONC file of these settings, or "disabled"
    #[arg(long, env = "VLC_CONFIG", value_name = "FILE")]
    pub vlc_config: Option<String>,
    /// Where relative URLs lead: a URL, a folder, "default" for vega-datasets on the web, or "disabled"
    #[arg(long, env = "VLC_BASE_URL", value_name = "BASE")]
    pub base_url: Option<String>,
    /// Read only under these URLs and folders, with ";" between them; or "none", "net" or "all"
    #[arg(long, env = "VLC_ALLOWED_BASE_URLS", value_name = "LIST")]
    pub allowed_base_urls: Option<String>,
    /// Whether a font family that is not found fails the run
    #[arg(long, env = "VLC_MISSING_FONTS", value_name = "POLICY")]
    pub missing_fonts: Option<MissingFonts>,
    /// In SVG, draw text as outlines, so that the file needs no font
    #[arg(long, env = "VLC_EMBED_LOCAL_FONTS", value_name = "BOOL", value_parser = BoolishValueParser::new())]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub embed_local_fonts: Option<bool>,
    /// Themes of your own by name, as JSON or in a file
    #[arg(long, env = "VLC_THEMES", value_name = "JSON|FILE")]
    pub themes: Option<String>,
    /// The theme when --theme is not given
    #[arg(long, env = "VLC_DEFAULT_THEME", value_name = "NAME")]
    pub default_theme: Option<String>,
    /// The locale when --format-locale is not given
    #[arg(long, env = "VLC_DEFAULT_FORMAT_LOCALE", value_name = "LOCALE")]
    pub default_format_locale: Option<String>,
    /// The locale when --time-format-locale is not given
    #[arg(long, env = "VLC_DEFAULT_TIME_FORMAT_LOCALE", value_name = "LOCALE")]
    pub default_time_format_locale: Option<String>,
    /// "error" hides the warnings
    #[arg(long, env = "VLC_LOG_LEVEL", value_name = "LEVEL", ignore_case = true)]
    pub log_level: Option<LogLevel>,
    #[command(flatten)]
    passed_over: PassedOver,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum MissingFonts {
    Fallback,
    Warn,
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum LogLevel {
    Error,
    Warn,
    Info,
    Debug,
    Trace,
}

/// The flags for parts that callout does not have: versions of Vega-Lite, a JavaScript engine and its plugins, and
/// downloads of fonts. A chart that needs a plugin's function or a font from the web is told what it lacks.
struct PassedOver;

const WITH_VALUE: [&str; 9] = [
    "google-font",
    "google-font-variant-threshold",
    "google-fonts-cache-size-mb",
    "log-filter",
    "log-format",
    "max-v8-execution-time-secs",
    "max-v8-heap-size-mb",
    "plugin-import-domains",
    "vega-plugin",
];
const SWITCHES: [&str; 5] = ["auto-google-fonts", "bundle", "gc-after-conversion", "show-warnings", "subset-fonts"];

impl Args for PassedOver {
    fn augment_args(command: Command) -> Command {
        let flag = |name| Arg::new(name).long(name).action(ArgAction::Append).help_heading("Accepted, with no effect");
        let switch = |name| flag(name).value_name("BOOL").num_args(0..=1).require_equals(true);
        command
            .arg(flag("vl-version").short('v').value_name("VERSION"))
            .args(WITH_VALUE.map(|name| flag(name).value_name("VALUE")))
            .args(SWITCHES.map(switch))
            .mut_arg("show-warnings", |flag| flag.short('w').short_alias('s'))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for PassedOver {
    fn from_arg_matches(_: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self)
    }

    fn update_from_arg_matches(&mut self, _: &ArgMatches) -> Result<(), clap::Error> {
        Ok(())
    }
}
