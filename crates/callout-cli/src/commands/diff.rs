//! `callout diff`.

use std::path::{Path, PathBuf};

use callout::{
    Limits,
    golden::{Picture, Tolerance},
};
use clap::Args;

use crate::{
    failure::{Failure, Result},
    streams,
};

pub const EXAMPLES: &str = "\
Examples:
  callout diff before.png after.png -o difference.png
  callout diff chart.png chart.jpg --threshold 32 --tolerance 0.5";

const JPEG_SIGNATURE: &[u8] = &[0xff, 0xd8];

#[derive(Args)]
pub struct DiffArgs {
    /// The expected image, a PNG or JPEG
    a: PathBuf,
    /// The actual image
    b: PathBuf,
    /// Write a picture of the difference: A in pale gray, and the pixels that differ in magenta
    #[arg(short, long, value_name = "PNG")]
    output: Option<PathBuf>,
    #[command(flatten)]
    tolerance: ToleranceArgs,
}

#[derive(Args)]
pub struct ToleranceArgs {
    /// A pixel differs when a channel is off by more than this, of 255
    #[arg(long, value_name = "N", default_value_t = 0)]
    threshold: u8,
    /// The images match while at most this percentage of their pixels differ
    #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = percentage)]
    tolerance: f64,
}

impl ToleranceArgs {
    pub fn get(&self) -> Tolerance {
        Tolerance::new(self.threshold, self.tolerance)
    }
}

fn percentage(text: &str) -> Result<f64, &'static str> {
    let number = text.trim_end_matches('%').parse().ok();
    number.filter(|percent| (0.0..=100.0).contains(percent)).ok_or("expected a number from 0 to 100")
}

pub fn run(args: &DiffArgs) -> Result {
    let (a, b, tolerance) = (read(&args.a)?, read(&args.b)?, args.tolerance.get());
    if let Some(path) = &args.output {
        let png = a.difference(&b, tolerance)?.to_png()?;
        streams::write(path, &png)?;
    }
    match a.compare(&b, tolerance) {
        comparison if !comparison.matches() => Err(Failure::fault(comparison)),
        _ if args.output.as_deref().is_some_and(streams::is_standard) => Ok(()),
        comparison => streams::print(format!("the images match: {comparison}\n")),
    }
}

fn read(path: &Path) -> Result<Picture> {
    let bytes = streams::read(path, &Limits::default())?;
    let decode = if bytes.starts_with(JPEG_SIGNATURE) { Picture::from_jpeg } else { Picture::from_png };
    decode(&bytes).map_err(|error| Failure::fault(format!("{}: {error}", streams::name(path))))
}
