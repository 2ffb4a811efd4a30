//! What became of each annotation, and what is wrong with the picture.

use std::fmt;

use kurbo::Rect;
use serde::{Deserialize, Serialize};

/// Where every annotation went. Coordinates are pixels of the whole image at scale 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The image's width.
    pub width: f64,
    /// The image's height.
    pub height: f64,
    /// The render's warnings.
    pub warnings: Vec<String>,
    /// One entry for each instance of each annotation.
    pub annotations: Vec<Entry>,
    /// The text that callout placed apart from annotations.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<Label>,
    /// What a reader would find wrong with the picture, by kind and then in drawing order.
    #[serde(default)]
    pub faults: Vec<Fault>,
}

/// Whether an instance was drawn in the clear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Drawn, and it covers nothing.
    #[default]
    Placed,
    /// Drawn over something: the author fixed it there, or it is required and nothing was free.
    Overlapping,
    /// There was no room for its text.
    Hidden,
    /// Its target matched nothing.
    NoTarget,
}

/// One instance of an annotation. A box is `[x, y, width, height]`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Entry {
    /// The annotation's index, counted through all of the spec's lists, outer views first.
    /// The members of a composite share its index.
    pub annotation: usize,
    /// The annotation's place in the spec, as a JSON Pointer.
    pub path: String,
    /// The annotation's `id`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Whether it was drawn in the clear.
    pub status: Status,
    /// Why the status is not `placed`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The rows that feed the target's marks, counted after the spec's transforms.
    pub rows: Vec<u32>,
    /// The box around the targets.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_box: Option<[f64; 4]>,
    /// The words, before wrapping.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The box around the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text_box: Option<[f64; 4]>,
    /// Whether the text stands in a corner of its plot as a key to the one trend there, and so need not be near it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub text_is_key: bool,
    /// The connector or leader line, as a polyline from its start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub connector: Option<Vec<[f64; 2]>>,
    /// The box around the enclosure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enclosure_box: Option<[f64; 4]>,
    /// The enclosure's outline, as a polyline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub enclosure: Option<Vec<[f64; 2]>>,
    /// An indicator line's ends, or an area's corners.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub indicator: Option<Vec<[f64; 2]>>,
    /// The box around the glyph.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub glyph_box: Option<[f64; 4]>,
    /// The inset's frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub inset_box: Option<[f64; 4]>,
    /// The second and later effects of each kind.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub more: Vec<Part>,
}

/// The kinds of effect that take up room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EffectKind {
    /// Words.
    Text,
    /// A shape around the targets.
    Enclosure,
    /// A connector or a leader line.
    Connector,
    /// A line, area, arrow or trend.
    Indicator,
    /// A symbol, an icon or a badge.
    Glyph,
    /// A magnified view.
    Inset,
}

/// A further effect of an instance that has several of one kind.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    /// Its kind.
    pub effect: EffectKind,
    /// The box around it.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// A text's words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Its line or outline.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<[f64; 2]>,
}

/// Text that callout placed and that belongs to no annotation. A box is `[x, y, width, height]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Label {
    /// What it comes from.
    pub kind: LabelKind,
    /// The view that has its mark, as a JSON Pointer. It is empty for the top level.
    pub path: String,
    /// Whether it was drawn in the clear.
    pub status: Status,
    /// Why the status is not `placed`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// For an item of a text mark, the rows that feed it, counted after the spec's transforms.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<u32>,
    /// The box around the mark or the series that it names.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target_box: Option<[f64; 4]>,
    /// The words, before wrapping.
    pub text: String,
    /// The box around the text, unless it is hidden.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text_box: Option<[f64; 4]>,
    /// The leader line, as a polyline from the mark.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub connector: Option<Vec<[f64; 2]>>,
}

/// What a [`Label`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LabelKind {
    /// A direct legend, in which it names a series.
    Legend,
    /// A text mark with `"placement": "auto"`, of which it is one item.
    Mark,
}

/// Something in the finished picture that is hard to read, or easy to misread. It prints as one line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    pub kind: FaultKind,
    /// Where to look, as `[x, y, width, height]`.
    #[serde(rename = "box")]
    pub bounds: [f64; 4],
    /// A sentence that says what is wrong, and with what.
    pub message: String,
    /// The index of the annotation that has a part in it, as in [`Entry::annotation`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub annotation: Option<usize>,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, ..] = self.bounds;
        write!(f, "{} at {x:.0},{y:.0}: {}", self.kind, self.message)
    }
}

/// The kinds of [`Fault`]. Each prints as its name in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FaultKind {
    /// Two texts run into each other.
    TextOnText,
    /// The image's edge or a clip cuts a text, or an annotation's shape.
    CutOff,
    /// A line or a point shows through a text.
    StruckThrough,
    /// A text's type is too small to read.
    TooSmall,
    /// A text has too little contrast with what is behind it, or is painted over.
    TooFaint,
    /// A note or a label is far from its target, and no line joins them.
    FarFromTarget,
    /// A note or a label is nearer another mark than its own, and no line says which it means.
    NearerAnotherMark,
    /// Bars or brackets run into each other.
    MergedMarks,
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A box of the report.
pub fn rect_of([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::new(x, y, x + width, y + height)
}

/// A number as the report gives it. Adding zero turns -0 into 0.
pub(crate) fn to_hundredths(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}
