//! vl-convert's `vl2svg`, `vl2png`, `vl2pdf` and `vl2jpeg`.

use std::path::PathBuf;

use callout::Format;
use clap::Args;

use super::task::Task;
use crate::{
    args::{ChartArgs, ImageArgs},
    failure::Result,
    session::Session,
};

#[derive(Args)]
pub struct ConvertArgs {
    /// A Vega-Lite spec, or - for standard input
    #[arg(short, long, value_name = "SPEC", default_value = "-")]
    input: PathBuf,
    /// The image, or - for standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Has no effect: one reader takes Vega-Lite 4, 5 and 6
    #[arg(short, long, value_name = "VERSION")]
    vl_version: Option<String>,
    /// Has no effect: warnings are always shown
    #[arg(short = 'w', long)]
    show_warnings: bool,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    chart: ChartArgs,
}

pub fn run(args: &ConvertArgs, format: Format) -> Result {
    let task = Task { spec: args.input.clone(), output: args.output.clone(), format, report: None, strict: false };
    let mut session = Session::new(&args.chart, &args.image)?;
    session.options.paper = format == Format::Pdf;
    task.run_alone(&session)
}
