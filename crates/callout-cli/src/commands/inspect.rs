//! The commands that read a spec and draw no picture: `check`, `suggest` and `transform`.

use std::path::PathBuf;

use callout::Renderer;
use clap::Args;

use super::{batch, render::refuse_if_strict};
use crate::{
    args::{ChartArgs, ImageArgs},
    failure::Result,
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
        let warnings = chart.run(Renderer::draw_with)?.warnings();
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
