//! `callout adapt`.

use std::path::PathBuf;

use callout::{Adaptation, Format, Preferences, Strategy};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use serde_json::Value;

use crate::{
    args::{self, ChartArgs, ImageArgs},
    failure::{Failure, Result},
    messages,
    session::Session,
    streams,
};

pub const EXAMPLES: &str = "\
Examples:
  callout adapt chart.json --width 360 --pictures choices/
  callout adapt chart.json --width 360 --avoid transpose --omit '{\"region\": \"Other\"}'";

#[derive(Args)]
#[command(mut_arg("width", |width| width.required(true)))]
pub struct AdaptArgs {
    /// A Vega-Lite spec, or - for standard input
    spec: PathBuf,
    /// The most results to give
    #[arg(short = 'n', long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    count: u8,
    /// Strategies to do without, with commas between
    #[arg(long, value_name = "STRATEGY", value_delimiter = ',', value_parser = strategy())]
    avoid: Vec<Strategy>,
    /// A Cicero data query for the rows that may be left out; without it, none is
    #[arg(long, value_name = "JSON", value_parser = |text: &str| serde_json::from_str::<Value>(text))]
    omit: Option<Value>,
    /// Write each result to this folder, as 1.png and 1.rules.json and so on
    #[arg(long, value_name = "DIR")]
    pictures: Option<PathBuf>,
    /// The pictures' format
    #[arg(long, default_value = "png", value_parser = args::format())]
    format: Format,
    /// Where the JSON goes
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    image: ImageArgs,
    #[command(flatten)]
    chart: ChartArgs,
}

fn strategy() -> impl TypedValueParser<Value = Strategy> {
    PossibleValuesParser::new(Strategy::ALL.iter().map(|strategy| strategy.name()))
        .try_map(|name| serde_json::from_value::<Strategy>(name.into()))
}

pub fn run(args: &AdaptArgs) -> Result {
    let mut preferences = Preferences::default();
    preferences.count = args.count.into();
    preferences.avoid = args.avoid.clone();
    preferences.omit = args.omit.clone();
    let session = Session::new(&args.chart, &args.image)?;
    let chart = session.open(&args.spec)?;
    let adaptations = chart.run(|renderer, spec, options| renderer.adapt(spec, options, &preferences))?;
    messages::print(&chart.describe_warnings(&adaptations.first().map(Adaptation::warnings).unwrap_or_default()));
    let mut results = Vec::new();
    for (adaptation, rank) in adaptations.iter().zip(1..) {
        let mut result = serde_json::to_value(adaptation).map_err(Failure::fault)?;
        if let Some(folder) = &args.pictures {
            streams::create_folder(folder)?;
            let picture = folder.join(format!("{rank}.{}", args.format.extension()));
            adaptation.draw()?.save(&picture)?;
            streams::write_json(&folder.join(format!("{rank}.rules.json")), &adaptation.rules())?;
            result["picture"] = picture.to_string_lossy().into();
        }
        results.push(result);
    }
    streams::write_json(&args.output, &results)
}
