//! vl-convert's `vl2svg`, `vl2png`, `vl2pdf` and `vl2jpeg`.

use std::{env, path::PathBuf};

use callout::Format;
use clap::Args;

use super::task::Task;
use crate::{
    args::{ChartArgs, ImageArgs},
    failure::{Failure, Result},
    messages::{self, Severity},
    session::Session,
    vl_convert::{Access, ConverterFlags, LogLevel, MissingFonts, Settings, zone_of_environment},
};

#[derive(Args)]
// The name may be that of a theme in `--themes`.
#[command(mut_arg("theme", |theme| theme.value_parser(clap::value_parser!(String))))]
pub struct ConvertArgs {
    /// A Vega-Lite spec, or - for standard input
    #[arg(short, long, value_name = "SPEC", default_value = "-")]
    input: PathBuf,
    /// The image, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    chart: ChartArgs,
    #[command(flatten)]
    converter: ConverterFlags,
}

pub fn run(args: &ConvertArgs, format: Format) -> Result {
    let mut session = Session::new(&args.chart, &args.image)?;
    let settings = Settings::read(&args.converter, &session)?;
    session.access = Access::new(&settings, &args.chart)?;
    session.refuses_missing_fonts = settings.missing_fonts == Some(MissingFonts::Error);
    session.hides_warnings = args.converter.log_level == Some(LogLevel::Error);
    if let Some(folders) = env::var_os("VLC_FONT_DIR").filter(|_| args.chart.access.font_dir.is_empty()) {
        session.world = env::split_paths(&folders).fold(session.world, callout::HostWorld::with_font_dir);
    }
    if args.chart.timezone.is_none() {
        session.options.timezone = zone_of_environment().filter(|zone| is_known(zone));
    }
    set_theme(&mut session, args.chart.theme.as_ref().or(settings.default_theme.as_ref()), &settings)?;
    let options = &mut session.options;
    options.paper = format == Format::Pdf;
    options.outline_text |= settings.embed_local_fonts;
    options.format_locale = options.format_locale.take().or(settings.default_format_locale);
    options.time_format_locale = options.time_format_locale.take().or(settings.default_time_format_locale);
    let task = Task {
        spec: args.input.clone(),
        output: args.output.clone(),
        format,
        report: None,
        keep_places: None,
        strict: false,
    };
    task.run_alone(&session)
}

/// A theme of the user's own wins over a built-in one of the same name.
fn set_theme(session: &mut Session, name: Option<&String>, settings: &Settings) -> Result {
    let Some(name) = name else { return Ok(()) };
    session.options.theme = None;
    match settings.themes.as_ref().and_then(|themes| themes.get(name)) {
        Some(config) => session.options.underlay_config(config.clone()),
        None => session.options.theme = Some(name.parse().map_err(Failure::usage)?),
    }
    Ok(())
}

/// A zone that is not known is only a warning, since the variable was not set for this command alone.
fn is_known(zone: &str) -> bool {
    let mut options = callout::Options::default();
    options.timezone = Some(zone.into());
    let is_known = options.validate().is_ok();
    if !is_known {
        let warning = format!("TZ names no known time zone (\"{zone}\"), so UTC stands in");
        messages::print(&messages::headline(Severity::Warning, warning));
    }
    is_known
}
