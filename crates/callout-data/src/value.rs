//! One cell of a table, with JavaScript's coercions.

use std::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    sync::Arc,
};

use callout_base::{Node, Numeral, Read, Result};

use crate::{Civil, Zone, parse_date};

/// The member that holds an object's own text, as a color's or a regular expression's.
pub(crate) const OWN_TEXT: &str = "toString()";

/// A value as Vega sees it. JavaScript's `undefined` is [`Value::Null`] too.
///
/// Equality is the one for grouping: NaN equals NaN, and a date equals the number of its milliseconds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Value {
    /// A missing value.
    #[default]
    Null,
    /// True or false.
    Bool(bool),
    /// A number.
    Number(f64),
    /// Milliseconds since 1970 began in UTC.
    Date(f64),
    /// A string.
    Text(Arc<str>),
    /// An array.
    List(Arc<[Value]>),
    /// An object's members, in order.
    Object(Arc<[(Arc<str>, Value)]>),
}

impl Value {
    /// Whether this is [`Value::Null`].
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Vega's `isValid`: neither null nor NaN.
    pub fn is_valid(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Number(number) | Self::Date(number) => !number.is_nan(),
            _ => true,
        }
    }

    /// The number, or a date's milliseconds, without coercion.
    pub fn as_number(&self) -> Option<f64> {
        match self {
            Self::Number(number) | Self::Date(number) => Some(*number),
            _ => None,
        }
    }

    /// The text, without coercion.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The items of a list.
    pub fn as_list(&self) -> Option<&[Value]> {
        match self {
            Self::List(items) => Some(items),
            _ => None,
        }
    }

    /// JavaScript's `+value`: null and the empty string are 0.
    pub fn to_number(&self) -> f64 {
        match self {
            Self::Null => 0.0,
            Self::Bool(truth) => f64::from(*truth),
            Self::Number(number) | Self::Date(number) => *number,
            Self::Text(text) => text_to_number(text),
            Self::List(items) => match &**items {
                [] => 0.0,
                [only] => text_to_number(&only.to_text()),
                _ => f64::NAN,
            },
            Self::Object(_) => f64::NAN,
        }
    }

    /// The number that a scale or a statistic takes: as [`Value::to_number`], but NaN for null and the empty string.
    pub fn number_or_nan(&self) -> f64 {
        match self {
            Self::Null => f64::NAN,
            Self::Text(text) if text.is_empty() => f64::NAN,
            other => other.to_number(),
        }
    }

    /// An object's member, or a list's item if `key` is an index.
    pub fn member(&self, key: &str) -> Option<&Value> {
        match self {
            Self::Object(members) => members.iter().rev().find(|(name, _)| **name == *key).map(|(_, value)| value),
            Self::List(items) => items.get(key.parse::<usize>().ok()?),
            _ => None,
        }
    }

    pub(crate) fn own_text(&self) -> Option<&Value> {
        let Self::Object(members) = self else { return None };
        members.last().filter(|(name, _)| **name == *OWN_TEXT).map(|(_, text)| text)
    }

    /// The items in a list, or the UTF-16 units in text.
    pub(crate) fn length(&self) -> Option<usize> {
        self.as_list().map(<[_]>::len).or_else(|| self.as_str().map(|text| text.encode_utf16().count()))
    }

    /// The bytes that this holds, and how deeply it nests.
    pub(crate) fn weight(&self) -> (usize, usize) {
        let add = |(bytes, depth): (usize, usize), part: &Self| {
            let (part_bytes, part_depth) = part.weight();
            (bytes + size_of::<Self>() + part_bytes, depth.max(part_depth + 1))
        };
        match self {
            Self::Text(text) => (text.len(), 0),
            Self::List(items) => items.iter().fold((0, 1), add),
            Self::Object(members) => members.iter().map(|(_, value)| value).fold((0, 1), add),
            _ => (0, 0),
        }
    }

    /// Whether something else holds this value's memory too.
    pub(crate) fn is_shared(&self) -> bool {
        match self {
            Self::Text(text) => Arc::strong_count(text) > 1,
            Self::List(items) => Arc::strong_count(items) > 1,
            Self::Object(members) => Arc::strong_count(members) > 1,
            _ => true,
        }
    }

    /// An object of `members`.
    pub fn object<K: Into<Arc<str>>>(members: impl IntoIterator<Item = (K, Value)>) -> Self {
        Self::Object(members.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    /// Vega's ascending order, made total: null, NaN, numbers (with dates and booleans), text, lists, objects.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Text(a), Self::Text(b)) => compare_text(a, b),
            (Self::List(a), Self::List(b)) => {
                let first_difference = a.iter().zip(b.iter()).map(|(a, b)| a.compare(b)).find(|order| order.is_ne());
                first_difference.unwrap_or_else(|| a.len().cmp(&b.len()))
            }
            _ => self.sort_key().partial_cmp(&other.sort_key()).unwrap_or(Ordering::Equal),
        }
    }

    fn sort_key(&self) -> (u8, f64) {
        match self {
            Self::Null => (0, 0.0),
            Self::Number(number) | Self::Date(number) if number.is_nan() => (1, 0.0),
            Self::Bool(_) | Self::Number(_) | Self::Date(_) => (2, self.to_number()),
            Self::Text(_) => (3, 0.0),
            Self::List(_) => (4, 0.0),
            Self::Object(_) => (5, 0.0),
        }
    }

    /// This value as JSON. A date becomes its milliseconds; NaN and the infinities become null.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Null => serde_json::Value::Null,
            Self::Bool(truth) => (*truth).into(),
            Self::Number(n) | Self::Date(n) if n.fract() == 0.0 && n.abs() < 9e15 => (*n as i64).into(),
            Self::Number(number) | Self::Date(number) => (*number).into(),
            Self::Text(text) => (**text).into(),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            Self::Object(members) => members.iter().map(|(key, value)| (&**key, value.to_json())).collect(),
        }
    }
}

#[doc(hidden)]
impl Value {
    /// The time that JavaScript's `new Date(value)` stands for; NaN if there is none. Local times are in `zone`.
    pub fn to_time(&self, zone: &Zone) -> f64 {
        match self {
            Self::Text(text) => parse_date(text, zone).unwrap_or(f64::NAN),
            other => other.to_number(),
        }
    }

    /// JavaScript's `String(value)`, which `Display` also writes.
    pub fn to_text(&self) -> Arc<str> {
        match self {
            Self::Text(text) => text.clone(),
            other => other.to_string().into(),
        }
    }

    /// JavaScript's `!!value`.
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(truth) => *truth,
            Self::Number(number) => *number != 0.0 && !number.is_nan(),
            Self::Text(text) => !text.is_empty(),
            Self::Date(_) | Self::List(_) | Self::Object(_) => true,
        }
    }
}

/// JavaScript compares strings by UTF-16 code unit.
fn compare_text(a: &str, b: &str) -> Ordering {
    if a.is_ascii() || b.is_ascii() { a.cmp(b) } else { a.encode_utf16().cmp(b.encode_utf16()) }
}

/// JavaScript's `Number(text)`.
pub(crate) fn text_to_number(text: &str) -> f64 {
    let text = text.trim();
    let radix = |digits, radix| u64::from_str_radix(digits, radix).map_or(f64::NAN, |number| number as f64);
    match text.as_bytes() {
        [] => 0.0,
        [b'0', b'x' | b'X', ..] => radix(&text[2..], 16),
        [b'0', b'o' | b'O', ..] => radix(&text[2..], 8),
        [b'0', b'b' | b'B', ..] => radix(&text[2..], 2),
        [.., b'0'..=b'9' | b'.'] => text.parse().unwrap_or(f64::NAN),
        b"Infinity" | b"+Infinity" => f64::INFINITY,
        b"-Infinity" => f64::NEG_INFINITY,
        _ => f64::NAN,
    }
}

/// The bits by which numbers are grouped: one NaN and one zero.
pub(crate) fn number_key(number: f64) -> u64 {
    if number.is_nan() { f64::NAN.to_bits() } else { (number + 0.0).to_bits() }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Number(number) => fmt::Display::fmt(&Numeral(*number), f),
            Self::Date(time) => match Civil::from_utc(*time) {
                Some(civil) => write!(f, "{civil} GMT+0000 (Coordinated Universal Time)"),
                None => f.write_str("Invalid Date"),
            },
            Self::Text(text) => f.write_str(text),
            Self::List(items) => items.iter().enumerate().try_for_each(|(index, item)| {
                f.write_str(if index > 0 { "," } else { "" })?;
                if item.is_null() { Ok(()) } else { write!(f, "{item}") }
            }),
            Self::Object(_) => f.write_str(self.own_text().and_then(Self::as_str).unwrap_or("[object Object]")),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Number(a) | Self::Date(a), Self::Number(b) | Self::Date(b)) => number_key(*a) == number_key(*b),
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Object(a), Self::Object(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Null => state.write_u8(2),
            Self::Bool(truth) => truth.hash(state),
            Self::Number(number) | Self::Date(number) => number_key(*number).hash(state),
            Self::Text(text) => text.hash(state),
            Self::List(items) => items.hash(state),
            Self::Object(members) => members.hash(state),
        }
    }
}

impl From<&serde_json::Value> for Value {
    fn from(json: &serde_json::Value) -> Self {
        match json {
            serde_json::Value::Null => Self::Null,
            serde_json::Value::Bool(truth) => Self::Bool(*truth),
            serde_json::Value::Number(number) => Self::Number(number.as_f64().unwrap_or(f64::NAN)),
            serde_json::Value::String(text) => text.as_str().into(),
            serde_json::Value::Array(items) => items.iter().map(Self::from).collect(),
            serde_json::Value::Object(map) => Self::object(map.iter().map(|(key, value)| (&**key, value.into()))),
        }
    }
}

macro_rules! value_from {
    ($($source:ty: $name:ident => $value:expr;)*) => {
        $(impl From<$source> for Value {
            fn from($name: $source) -> Self {
                $value
            }
        })*
    };
}

value_from! {
    serde_json::Value: json => Self::from(&json);
    bool: truth => Self::Bool(truth);
    f64: number => Self::Number(number);
    i32: number => Self::Number(number.into());
    usize: number => Self::Number(number as f64);
    &str: text => Self::Text(text.into());
    String: text => Self::Text(text.into());
    Arc<str>: text => Self::Text(text);
    Vec<Value>: items => Self::List(items.into());
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        Self::List(items.into_iter().collect())
    }
}

impl Read for Value {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        Ok(node.value.into())
    }
}
