//! The command line's grammar. Each command's own flags are beside its code.

mod access;
mod chart;

use callout::Format;
use clap::{
    Parser, Subcommand,
    builder::{PossibleValue, PossibleValuesParser, TypedValueParser},
};

pub use self::{
    access::AccessArgs,
    chart::{ChartArgs, ImageArgs},
};
use crate::commands::{adapt, convert, diff, inspect, render, test};

const EXAMPLES: &str = "\
Examples:
  callout render chart.json -o chart.png --scale 2
  callout render chart.json -o phone.png --width 360 --adapt
  callout render charts/*.json -o images/ --format svg
  callout suggest chart.json
  callout test charts --update
  callout serve

Exit status: 0 done, with any warnings on standard error; 1 the spec, the data or a check is at fault; 2 wrong usage.";

/// Draws annotated Vega-Lite charts as PNG, SVG, PDF or JPEG, with no browser and no JavaScript.
#[derive(Parser)]
#[command(name = "callout", version, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
// Only the command that runs has its flags built.
#[command(defer = true)]
pub enum Command {
    /// Draw one or many specs
    #[command(after_help = render::EXAMPLES)]
    Render(render::RenderArgs),
    /// Lay specs out and show their errors and warnings, without writing a picture
    #[command(after_help = "Example:\n  callout check charts/*.json --strict")]
    Check(inspect::CheckArgs),
    /// Propose annotations for what stands out in the data, as JSON
    #[command(after_help = "Example:\n  callout suggest chart.json --count 3")]
    Suggest(inspect::SuggestArgs),
    /// Print the spec that results from responsive rules
    #[command(after_help = "Example:\n  callout transform chart.json --rules phone.json --width 360")]
    Transform(inspect::TransformArgs),
    /// Search for rules that fit a chart to another size, and print the best as JSON
    #[command(after_help = adapt::EXAMPLES)]
    Adapt(adapt::AdaptArgs),
    /// Compare two PNG or JPEG images
    #[command(after_help = diff::EXAMPLES)]
    Diff(diff::DiffArgs),
    /// Check a folder of specs against their stored images
    #[command(after_help = test::EXAMPLES)]
    Test(test::TestArgs),
    /// Serve images over HTTP, with an editor
    #[cfg(feature = "server")]
    #[command(after_help = "Example:\n  callout serve --port 8080 --data-dir data/")]
    Serve(crate::commands::serve::ServeArgs),
    /// Print a JSON Schema of annotations and responsive rules, for editors
    Schema,
    /// Print a completion script for a shell
    Completions {
        /// The shell that is to read it
        shell: clap_complete::Shell,
    },
    /// List the themes
    LsThemes,
    /// Print a theme's config
    CatTheme {
        /// One of the names that ls-themes lists
        theme: callout::Theme,
    },
    /// Draw an SVG, with vl-convert's flags
    Vl2svg(convert::ConvertArgs),
    /// Draw a PNG, with vl-convert's flags
    Vl2png(convert::ConvertArgs),
    /// Draw a PDF, with vl-convert's flags
    Vl2pdf(convert::ConvertArgs),
    /// Draw a JPEG, with vl-convert's flags
    Vl2jpeg(convert::ConvertArgs),
}

pub fn format() -> impl TypedValueParser<Value = Format> {
    let names = ["png".into(), "svg".into(), "pdf".into(), PossibleValue::new("jpeg").alias("jpg")];
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Format>())
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0).ok_or("expected a number above 0")
}

#[cfg(feature = "http")]
pub fn seconds(text: &str) -> Result<std::time::Duration, &'static str> {
    const A_YEAR: f64 = 365.0 * 86_400.0;
    positive(text).map(|seconds| std::time::Duration::from_secs_f64(seconds.min(A_YEAR)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_flags_clash() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }

    /// Add to these lists; a flag that goes breaks somebody's script.
    #[test]
    fn every_promised_flag_is_there() {
        let access = "font-dir no-system-fonts limit";
        let chart = format!(
            "{access} base data width height rules param theme t config c background timezone now format-locale \
             time-format-locale"
        );
        let image = format!("{chart} output o scale ppi p quality q outline-text");
        let mut promised = vec![
            ("render", format!("{image} format report keep-places strict suggest adapt watch")),
            ("check", format!("{chart} strict picture")),
            ("suggest", format!("{chart} count n output o")),
            ("transform", format!("{chart} output o strict")),
            ("adapt", format!("{image} count n avoid omit pictures format")),
            ("diff", "output o threshold tolerance".into()),
            ("test", format!("{access} update filter out threshold tolerance")),
        ];
        let converters = ["vl2svg", "vl2png", "vl2pdf", "vl2jpeg"];
        promised.extend(converters.map(|name| (name, format!("{image} input i vl-version v show-warnings w"))));
        if cfg!(feature = "server") {
            let own = "host port data-dir token workers queue connections deadline client-timeout body-bytes";
            promised.push(("serve", format!("{access} allowed-base-url a fetch-timeout {own}")));
        }
        let mut cli = <super::Cli as clap::CommandFactory>::command();
        cli.build();
        for (name, flags) in promised {
            let args = || cli.find_subcommand(name).unwrap().get_arguments();
            for flag in flags.split(' ') {
                let is_it = |arg: &clap::Arg| {
                    arg.get_long() == Some(flag) || arg.get_short().is_some_and(|short| flag.parse() == Ok(short))
                };
                assert!(args().any(is_it), "callout {name} has lost {flag}");
            }
        }
    }
}
