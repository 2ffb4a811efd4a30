//! Flags for how a chart is laid out and encoded.

use std::path::PathBuf;

use callout::{Options, Theme};
use clap::{Args, builder::PossibleValuesParser};
use serde_json::Value;

use super::{AccessArgs, positive};

#[derive(Args)]
#[command(next_help_heading = "Chart")]
pub struct ChartArgs {
    /// Resolve relative data URLs against this folder [default: the spec's folder]
    #[arg(long, value_name = "DIR")]
    pub base: Option<PathBuf>,
    /// Replace the spec's data with this file or URL
    #[arg(long, value_name = "FILE")]
    pub data: Option<String>,
    /// The width of the whole image at scale 1; it also picks among the spec's responsive rules
    #[arg(long, value_name = "W", value_parser = positive)]
    width: Option<f64>,
    /// The height of the whole image at scale 1
    #[arg(long, value_name = "H", value_parser = positive)]
    height: Option<f64>,
    /// Apply the Cicero rules in this file first
    #[arg(long, value_name = "FILE")]
    pub rules: Option<PathBuf>,
    /// Set a variable; VALUE is JSON, or else a string; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = param)]
    param: Vec<(String, Value)>,
    /// Style the chart and its annotations; --config and the spec's own config win over it
    #[arg(short, long, value_name = "NAME", value_parser = theme())]
    pub theme: Option<String>,
    /// A Vega-Lite config; the spec's own config wins over it
    #[arg(short, long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// A CSS color, or "transparent", in place of the spec's background
    #[arg(long, value_name = "COLOR")]
    background: Option<String>,
    /// The zone of local time, such as Europe/Oslo [default: UTC]
    #[arg(long, value_name = "ZONE")]
    pub timezone: Option<String>,
    /// The date and time that now() gives in expressions
    #[arg(long, value_name = "DATE")]
    now: Option<String>,
    /// How numbers are written: a name such as de-DE, or a d3-format locale in a .json file
    #[arg(long, value_name = "LOCALE")]
    pub format_locale: Option<String>,
    /// How dates are written: a name such as de-DE, or a d3-time-format locale in a .json file
    #[arg(long, value_name = "LOCALE")]
    pub time_format_locale: Option<String>,
    #[command(flatten)]
    pub access: AccessArgs,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Image")]
pub struct ImageArgs {
    /// Image pixels for each of the chart's pixels [default: 1]
    #[arg(long, value_name = "N", value_parser = positive)]
    scale: Option<f64>,
    /// Pixels per inch, which a PNG or JPEG records; the image grows by N/72
    #[arg(short, long, value_name = "N", value_parser = positive)]
    ppi: Option<f64>,
    /// JPEG quality, from 0 to 100 [default: 90]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=100))]
    quality: Option<u8>,
    /// In SVG, draw text as outlines, for viewers that lack the font
    #[arg(long)]
    outline_text: bool,
}

impl ChartArgs {
    /// Sets the options that need no file.
    pub fn apply(&self, options: &mut Options) {
        options.width = self.width;
        options.height = self.height;
        options.params = self.param.iter().cloned().collect();
        options.background = self.background.clone();
        options.now = self.now.clone();
        options.timezone = self.timezone.clone();
    }
}

impl ImageArgs {
    pub fn apply(&self, options: &mut Options) {
        options.scale = self.scale.unwrap_or(options.scale);
        options.ppi = self.ppi;
        options.quality = self.quality.unwrap_or(options.quality);
        options.outline_text = self.outline_text;
    }
}

fn theme() -> PossibleValuesParser {
    PossibleValuesParser::new(Theme::ALL.iter().map(|theme| theme.name()))
}

fn param(text: &str) -> Result<(String, Value), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.into(), serde_json::from_str(value).unwrap_or_else(|_| value.into())))
}
