//! What a mapping gives a mark, and the Rust types that a channel can ask for.

use std::sync::Arc;

use callout_base::{Color, Node, Read, Result};
use callout_data::Value;

/// One visual value: a position, a size, a color, a shape's name.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Visual {
    /// The input has no place in the scale.
    #[default]
    None,
    /// A position, size, angle or opacity.
    Number(f64),
    /// A color.
    Color(Color),
    /// Text, or a name such as a shape's.
    Text(Arc<str>),
    /// The lengths of a dash pattern.
    Dash(Arc<[f64]>),
    /// A switch.
    Bool(bool),
}

impl Visual {
    /// The number, if this is one.
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            _ => None,
        }
    }

    /// The color, if this is one or is text that names one.
    pub fn color(&self) -> Option<Color> {
        match self {
            Self::Color(color) => Some(*color),
            Self::Text(text) => Color::parse(text),
            _ => None,
        }
    }

    /// The text, if this is some.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The dash pattern, if this is one.
    pub fn dash(&self) -> Option<&[f64]> {
        match self {
            Self::Dash(lengths) => Some(lengths),
            _ => None,
        }
    }
}

impl Read for Visual {
    /// Reads one value of a range. A string stays text; [`Visual::color`] reads it as a color.
    fn read(node: &Node) -> Result<Self> {
        match node.value {
            serde_json::Value::Array(_) => Ok(Self::Dash(node.list(Node::number)?.into())),
            serde_json::Value::Object(_) => Err(node.expected("a number, a string or a list of numbers")),
            scalar => Ok(Self::from(&Value::from(scalar))),
        }
    }
}

/// NaN is [`Visual::None`].
impl From<f64> for Visual {
    fn from(number: f64) -> Self {
        if number.is_nan() { Self::None } else { Self::Number(number) }
    }
}

impl From<Color> for Visual {
    fn from(color: Color) -> Self {
        Self::Color(color)
    }
}

impl From<&str> for Visual {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// A data value used as it is, as under `"scale": null`.
impl From<&Value> for Visual {
    fn from(value: &Value) -> Self {
        match value {
            Value::Bool(truth) => Self::Bool(*truth),
            Value::Number(number) | Value::Date(number) => Self::from(*number),
            Value::Text(text) => Self::Text(text.clone()),
            Value::List(items) => match items.iter().map(Value::as_number).collect() {
                Some(lengths) => Self::Dash(lengths),
                None => Self::Text(value.to_text()),
            },
            _ => Self::None,
        }
    }
}

/// A column of visual values: a table of them, and each row's index in it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Visuals {
    /// The values that rows refer to.
    pub values: Vec<Visual>,
    /// Each row's index in `values`.
    pub codes: Vec<u32>,
}

impl Visuals {
    /// The value in `row`, or [`Visual::None`] past the end.
    pub fn get(&self, row: usize) -> &Visual {
        self.codes.get(row).and_then(|code| self.values.get(*code as usize)).unwrap_or(&Visual::None)
    }

    /// Each row's value as a `T`, converted once for each entry of the table.
    pub fn to_vec<T: Output>(&self) -> Vec<Option<T>> {
        let table: Vec<_> = self.values.iter().map(T::from_visual).collect();
        self.codes.iter().map(|code| table.get(*code as usize).cloned().flatten()).collect()
    }
}

/// The type-erased form of an [`Output`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutputKind {
    /// A number.
    Number,
    /// A color.
    Color,
    /// Text, or a name.
    Text,
    /// A dash pattern.
    Dash,
    /// True or false.
    Bool,
}

#[doc(hidden)]
impl OutputKind {
    /// What errors call a value of this kind, such as "a number".
    pub fn description(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Color => "a CSS color",
            Self::Text => "text",
            Self::Dash => "a list of dash lengths",
            Self::Bool => "true or false",
        }
    }

    /// Whether a channel of this kind can use `visual`. Every kind takes [`Visual::None`].
    pub fn accepts(self, visual: &Visual) -> bool {
        *visual == Visual::None
            || match self {
                Self::Number => visual.number().is_some(),
                Self::Color => visual.color().is_some(),
                Self::Text => String::from_visual(visual).is_some(),
                Self::Dash => visual.dash().is_some(),
                Self::Bool => bool::from_visual(visual).is_some(),
            }
    }
}

/// A type that a channel can give its mark.
///
/// Implement it for an enum of your own, with [`OutputKind::Text`], to match on names and not on strings.
pub trait Output: Clone {
    /// What a spec must supply for this type.
    const KIND: OutputKind;

    /// `visual` as this type, or `None` if it is none or of another kind.
    fn from_visual(visual: &Visual) -> Option<Self>;
}

impl Output for f64 {
    const KIND: OutputKind = OutputKind::Number;

    fn from_visual(visual: &Visual) -> Option<Self> {
        visual.number()
    }
}

impl Output for Color {
    const KIND: OutputKind = OutputKind::Color;

    fn from_visual(visual: &Visual) -> Option<Self> {
        visual.color()
    }
}

impl Output for String {
    const KIND: OutputKind = OutputKind::Text;

    fn from_visual(visual: &Visual) -> Option<Self> {
        match visual {
            Visual::Text(text) => Some(text.to_string()),
            Visual::Number(number) => Some(Value::Number(*number).to_string()),
            Visual::Bool(truth) => Some(truth.to_string()),
            _ => None,
        }
    }
}

impl Output for Vec<f64> {
    const KIND: OutputKind = OutputKind::Dash;

    fn from_visual(visual: &Visual) -> Option<Self> {
        visual.dash().map(<[f64]>::to_vec)
    }
}

impl Output for bool {
    const KIND: OutputKind = OutputKind::Bool;

    fn from_visual(visual: &Visual) -> Option<Self> {
        match visual {
            Visual::Bool(truth) => Some(*truth),
            _ => None,
        }
    }
}
