//! The commands that read a spec and draw no picture: `check`, `suggest` and `transform`.

use std::{
    io,
    path::{Path, PathBuf},
    sync::OnceLock,
};

use callout::{Fault, Format, Renderer};
use clap::Args;

use super::batch;
use crate::{
    args::{ChartArgs, ImageArgs},
    failure::{Failure, Result, refuse_if_strict},
    messages::{self, counted},
    session::Session,
    streams,
};

#[derive(Args)]
pub struct CheckArgs {
    /// Vega-Lite specs, or - for standard input
    #[arg(required = true, value_name = "SPEC")]
    specs: Vec<PathBuf>,
    /// Fail on a warning
    #[arg(long)]
    strict: bool,
    /// Print the faults of the picture, such as text on text, and fail if there are any
    #[arg(long)]
    picture: bool,
    #[command(flatten)]
    chart: ChartArgs,
}

#[derive(Args)]
pub struct SuggestArgs {
    /// A Vega-Lite spec, or - for standard input
    spec: PathBuf,
    /// The most suggestions to give
    #[arg(short = 'n', long, value_name = "N", default_value_t = 5)]
    count: usize,
    /// Where the JSON goes
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    chart: ChartArgs,
}

#[derive(Args)]
pub struct TransformArgs {
    /// A Vega-Lite spec, or - for standard input
    spec: PathBuf,
    /// Where the resulting spec goes
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Fail on a warning
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    chart: ChartArgs,
}

pub fn check(args: &CheckArgs) -> Result {
    let session = Session::new(&args.chart, &ImageArgs::default())?;
    let checks: Vec<Check> = args.specs.iter().map(|path| Check { path, faults: OnceLock::new() }).collect();
    let check_one = |check: &Check, log: &mut String| {
        let chart = session.open(check.path)?;
        let drawing = chart.run(Renderer::draw_with)?;
        // A link that is left out, or a character that no font has, may show only in the encoding.
        drawing.write(Format::Svg, &mut io::sink())?;
        let warnings = drawing.warnings();
        *log += &chart.describe_warnings(&warnings);
        if args.picture {
            check.faults.get_or_init(|| drawing.report().faults);
        }
        refuse_if_strict(args.strict, warnings.len())
    };
    let drawn = batch::run(&checks, |check| streams::name(check.path), check_one);
    let faults: Vec<String> = checks.iter().flat_map(Check::fault_lines).collect();
    // The verdict stands even if nobody reads to the end of the list.
    let printed = streams::print(faults.concat());
    drawn?;
    if !faults.is_empty() {
        return Err(Failure::fault(format!("--picture found {}", counted(faults.len(), "fault"))));
    }
    printed?;
    let verdict = if args.picture { "can be drawn without a fault" } else { "can be drawn" };
    streams::print(format!("{} {verdict}\n", counted(args.specs.len(), "spec")))
}

/// One spec to check, and the faults of its picture once they are known.
struct Check<'a> {
    path: &'a Path,
    faults: OnceLock<Vec<Fault>>,
}

impl Check<'_> {
    fn fault_lines(&self) -> impl Iterator<Item = String> {
        let name = streams::name(self.path);
        self.faults.get().into_iter().flatten().map(move |fault| format!("{name}: {fault}\n"))
    }
}

pub fn suggest(args: &SuggestArgs) -> Result {
    let session = Session::new(&args.chart, &ImageArgs::default())?;
    let suggestions =
        session.open(&args.spec)?.run(|renderer, spec, options| renderer.suggest(spec, options, args.count))?;
    streams::write_json(&args.output, &suggestions)
}

pub fn transform(args: &TransformArgs) -> Result {
    let session = Session::new(&args.chart, &ImageArgs::default())?;
    let chart = session.open(&args.spec)?;
    let (spec, warnings) = chart.run(Renderer::transform)?;
    messages::print(&chart.describe_warnings(&warnings));
    refuse_if_strict(args.strict, warnings.len())?;
    streams::write_json(&args.output, &spec.to_json())
}
