//! The commands that read a spec and draw no picture: `check`, `suggest` and `transform`.

use std::{io, path::PathBuf};

use callout::{Format, Renderer};
use clap::Args;

use super::batch;
use crate::{
    args::{ChartArgs, ImageArgs},
    failure::{Result, refuse_if_strict},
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
    let check_one = |path: &PathBuf, log: &mut String| {
        let chart = session.open(path)?;
        let drawing = chart.run(Renderer::draw_with)?;
        // A link that is left out, or a character that no font has, may show only in the encoding.
        drawing.write(Format::Svg, &mut io::sink())?;
        let warnings = drawing.warnings();
        *log += &chart.describe_warnings(&warnings);
        refuse_if_strict(args.strict, warnings.len())
    };
    batch::run(&args.specs, |path| streams::name(path), check_one)?;
    streams::print(format!("{} can be drawn\n", counted(args.specs.len(), "spec")))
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
