//! `callout render`.

use std::{
    collections::HashMap,
    path::{Path, PathBuf, is_separator},
};

use callout::Format;
use clap::Args;

use super::{batch, task::Task, watch};
use crate::{
    args::{self, ChartArgs, ImageArgs},
    failure::{Failure, Result},
    files_read::FilesRead,
    progress::Stages,
    session::Session,
    streams::{self, is_same_place, is_standard},
};

pub const EXAMPLES: &str = "\
Examples:
  callout render chart.json -o chart.png --scale 2 --theme dark
  callout render chart.json -o chart.svg --report report.json --strict
  callout render chart.json -o june.pdf --data june.csv --param target=120
  callout render chart.json -o july.png --data july.csv --keep-places june.json
  callout render chart.json -o phone.png --width 360 --adapt
  callout render charts/*.json -o images/ --watch
  cat chart.json | callout render - -o - --format svg";

#[derive(Args)]
pub struct RenderArgs {
    /// Vega-Lite specs, or - for standard input
    #[arg(required = true, value_name = "SPEC")]
    specs: Vec<PathBuf>,
    /// The image, whose extension picks the format; a folder, for many specs; or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format [default: by OUT's extension; png for a folder]
    #[arg(long, value_parser = args::format())]
    format: Option<Format>,
    /// Write where each annotation went, as JSON; a folder, when OUT is one
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Keep labels where an earlier --report has them, unless they must move; a folder, when OUT is one
    #[arg(long, value_name = "REPORT")]
    keep_places: Option<PathBuf>,
    /// Fail on a warning, and write no image
    #[arg(long)]
    strict: bool,
    /// Add the N best suggested annotations
    #[arg(long, value_name = "N")]
    suggest: Option<usize>,
    /// Rearrange the chart to suit --width, as the best result of `callout adapt` does
    #[arg(long, requires = "width")]
    adapt: bool,
    /// Draw again whenever a spec or a file that it reads changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    chart: ChartArgs,
}

pub fn run(args: &RenderArgs) -> Result {
    let tasks = tasks(args)?;
    let draw_all = |files: FilesRead| {
        let mut session = Session::noting(&args.chart, &args.image, files)?;
        session.options.suggest = args.suggest.unwrap_or(0);
        session.options.adapt = args.adapt;
        session.options.paper = tasks.iter().all(|task| task.format == Format::Pdf);
        match &tasks[..] {
            [task] => task.run_alone(&session),
            _ => batch::run(
                &tasks,
                |task| streams::name(&task.spec),
                |task, log| task.run(&session, &Stages::default(), log),
            ),
        }
    };
    if args.watch { watch::forever(draw_all) } else { draw_all(FilesRead::default()) }
}

fn tasks(args: &RenderArgs) -> Result<Vec<Task>> {
    let RenderArgs { specs, output, report, strict, .. } = args;
    let reads_stdin = specs.iter().any(|spec| is_standard(spec));
    let is_folder = output.is_dir() || output.to_string_lossy().ends_with(is_separator);
    if reads_stdin && (args.watch || is_folder) {
        return Err(Failure::usage("a spec from standard input goes with neither --watch nor a folder as OUT"));
    }
    if is_folder {
        return tasks_into_folder(args);
    }
    let [spec] = &specs[..] else {
        return Err(Failure::usage(format!("for many specs, OUT must be a folder: -o {}/", output.display())));
    };
    if report.as_ref().is_some_and(|report| is_same_place(report, output)) {
        return Err(Failure::usage("the image and the report cannot go to the same place"));
    }
    if !reads_stdin && report.iter().chain([output]).any(|written| is_same_place(written, spec)) {
        return Err(Failure::usage(format!("{} is the spec, and would be overwritten", spec.display())));
    }
    let unknown = || Failure::usage("OUT does not end in .png, .svg, .pdf or .jpg, so --format is needed");
    let format = args.format.or_else(|| Format::of_path(output)).ok_or_else(unknown)?;
    let keep_places = args.keep_places.clone();
    Ok(vec![Task {
        spec: spec.clone(),
        output: output.clone(),
        format,
        report: report.clone(),
        keep_places,
        strict: *strict,
    }])
}

fn tasks_into_folder(args: &RenderArgs) -> Result<Vec<Task>> {
    if args.report.as_deref().is_some_and(is_standard) {
        return Err(Failure::usage("when OUT is a folder, --report must be one too"));
    }
    let format = args.format.unwrap_or(Format::Png);
    let mut writers: HashMap<PathBuf, &Path> = HashMap::new();
    let mut tasks = Vec::new();
    for spec in &args.specs {
        let named =
            |folder: &PathBuf, ending| folder.join(spec.file_stem().unwrap_or_default()).with_added_extension(ending);
        let output = named(&args.output, format.extension());
        if let Some(other) = writers.insert(output.clone(), spec) {
            let [other, spec, output] = [other, spec, &output].map(Path::display);
            return Err(Failure::usage(format!("{other} and {spec} would both be written to {output}")));
        }
        let report = args.report.as_ref().map(|folder| named(folder, "report.json"));
        let keep_places = args.keep_places.as_ref().map(|folder| named(folder, "report.json"));
        tasks.push(Task { spec: spec.clone(), output, format, report, keep_places, strict: args.strict });
    }
    args.report.iter().chain([&args.output]).try_for_each(|folder| streams::create_folder(folder))?;
    Ok(tasks)
}
