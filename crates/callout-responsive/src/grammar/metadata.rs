//! Where a version of a chart is meant to be shown.

use callout_base::{Node, Result};
use schemars::JsonSchema;

use super::change::pixels;
use crate::Target;

#[derive(Clone, Debug, Default, JsonSchema)]
#[schemars(rename = "CiceroMetadata", rename_all = "camelCase", deny_unknown_fields)]
pub(crate) struct Metadata {
    /// A named range of image widths.
    condition: Option<Condition>,
    /// The narrowest image that this version is for, in pixels.
    min_width: Option<f64>,
    /// The widest image that this version is for, in pixels.
    max_width: Option<f64>,
    media_type: Option<Media>,
    /// Counts only where both the width and the height are given.
    aspect_ratio: Option<Aspect>,
}

#[derive(Clone, Copy, Debug, JsonSchema)]
#[schemars(inline, rename_all = "lowercase")]
enum Condition {
    XSmall,
    Small,
    Medium,
    Large,
    XLarge,
}

#[derive(Clone, Copy, Debug, PartialEq, JsonSchema)]
#[schemars(inline, rename_all = "lowercase")]
enum Media {
    Screen,
    Paper,
}

#[derive(Clone, Copy, Debug, JsonSchema)]
#[schemars(inline, untagged)]
enum Aspect {
    Named(Orientation),
    /// Width over height.
    Ratio(f64),
}

#[derive(Clone, Copy, Debug, JsonSchema)]
#[schemars(inline, rename_all = "lowercase")]
enum Orientation {
    Portrait,
    Landscape,
}

impl Metadata {
    pub fn parse(node: &Node) -> Result<Self> {
        use Condition::{Large, Medium, Small, XLarge, XSmall};
        let conditions =
            [("xsmall", XSmall), ("small", Small), ("medium", Medium), ("large", Large), ("xlarge", XLarge)];
        let media = [("screen", Media::Screen), ("paper", Media::Paper)];
        let orientations = [("portrait", Orientation::Portrait), ("landscape", Orientation::Landscape)];
        let aspect = |node: &Node| match node.value.as_f64() {
            Some(ratio) if ratio > 0.0 => Ok(Aspect::Ratio(ratio)),
            Some(_) => Err(node.expected("a ratio above 0")),
            None => node.choice("aspect ratio", &orientations).map(Aspect::Named),
        };
        node.object(|metadata| {
            Ok(Self {
                condition: metadata.optional("condition", |node| node.choice("condition", &conditions))?,
                min_width: metadata.optional("minWidth", pixels)?,
                max_width: metadata.optional("maxWidth", pixels)?,
                media_type: metadata.optional("mediaType", |node| node.choice("media type", &media))?,
                aspect_ratio: metadata.optional("aspectRatio", aspect)?,
            })
        })
    }

    /// The least and the greatest width. A stated bound replaces the condition's.
    fn widths(&self) -> (f64, f64) {
        let (least, most) = match self.condition {
            None => (0.0, f64::INFINITY),
            Some(Condition::XSmall) => (0.0, 320.0),
            Some(Condition::Small) => (0.0, 576f64.next_down()),
            Some(Condition::Medium) => (576.0, 768f64.next_down()),
            Some(Condition::Large) => (768.0, f64::INFINITY),
            Some(Condition::XLarge) => (1200.0, f64::INFINITY),
        };
        (self.min_width.unwrap_or(least), self.max_width.unwrap_or(most))
    }

    /// `None` if this version is not for `target`; else a key that is smaller the more closely it fits.
    pub fn fit(&self, target: &Target) -> Option<[f64; 3]> {
        let (least, most) = self.widths();
        let wide_enough = match target.width {
            Some(width) => (least..=most).contains(&width),
            None => self.media_type == Some(Media::Paper) && (least, most) == (0.0, f64::INFINITY),
        };
        let ratio = target.width.zip(target.height).map(|(width, height)| width / height);
        let shaped = self.aspect_ratio.zip(ratio).map(|(aspect, ratio)| match aspect {
            Aspect::Named(Orientation::Portrait) => ratio <= 1.0,
            Aspect::Named(Orientation::Landscape) => ratio > 1.0,
            Aspect::Ratio(wanted) => (0.8..=1.25).contains(&(ratio / wanted)),
        });
        let medium = self.media_type.is_none_or(|media| (media == Media::Paper) == target.paper);
        let other_matches = u8::from(shaped.is_some()) + u8::from(self.media_type == Some(Media::Paper));
        (wide_enough && medium && shaped != Some(false)).then_some([-f64::from(other_matches), most, -least])
    }
}
