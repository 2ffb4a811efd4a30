//! How each kind of property is read from JSON, and the macros that declare groups of properties.

use std::sync::Arc;

use callout_base::{Color, Diagnostic, Node, Result};
use callout_data::Value;
use callout_scene::{
    Align, Baseline, BlendMode, Gradient, GradientShape, LineCap, LineJoin, Paint, Point, SymbolShape,
};

/// A type that one JSON value of a spec can stand for.
pub trait Read: Sized {
    /// Whether `null` means something, rather than the same as leaving the property out.
    const TAKES_NULL: bool = false;

    fn read(node: &Node) -> Result<Self>;

    /// Reads a property that may be absent.
    fn read_property(node: Option<Node>) -> Result<Option<Self>> {
        let Some(node) = node.filter(|node| Self::TAKES_NULL || !node.is_null()) else { return Ok(None) };
        Self::read(&node).map(Some).map_err(|error| match node.child("expr") {
            // Constant expressions are gone by now, so this one needs something that only exists later.
            Some(expr) if error.path() == Some(&node.path) => late_expression(&expr),
            _ => error,
        })
    }
}

fn late_expression(expr: &Node) -> Diagnostic {
    Diagnostic::unsupported("an expression that is not constant, in this property,").at(&expr.path)
}

/// Refuses any `{"expr": ...}` within `node`.
pub fn refuse_expressions(node: &Node) -> Result<()> {
    if let Some(expr) = node.child("expr") {
        return Err(late_expression(&expr));
    }
    let members = node.entries().unwrap_or_default().into_iter().map(|(_, member)| member);
    members.chain(node.items().unwrap_or_default()).try_for_each(|inner| refuse_expressions(&inner))
}

/// Declares a group of optional properties, with `read` from an object and `or` to fall back on another group.
macro_rules! properties {
    ($(#[$doc:meta])* pub struct $name:ident {
        $($key:literal => $field:ident: $type:ty,)*
    } $(and { $($group:ident: $group_type:ty = $keys:expr,)* })? $(accept $accepted:expr;)?) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name {
            $(pub $field: Option<$type>,)*
            $($(pub $group: $group_type,)*)?
        }

        impl $name {
            pub fn read_from(object: &callout_base::Object) -> callout_base::Result<Self> {
                $(object.accept($accepted);)?
                Ok(Self {
                    $($field: $crate::spec::Read::read_property(object.get($key))?,)*
                    $($($group: <$group_type>::read_keys(object, $keys)?,)*)?
                })
            }

            #[allow(dead_code, reason = "not every group has a fallback")]
            pub fn or(self, fallback: &Self) -> Self {
                Self {
                    $($field: self.$field.or_else(|| fallback.$field.clone()),)*
                    $($($group: self.$group.or(&fallback.$group),)*)?
                }
            }
        }

        impl $crate::spec::Read for $name {
            fn read(node: &callout_base::Node) -> callout_base::Result<Self> {
                node.object(Self::read_from)
            }
        }
    };
}
pub(crate) use properties;

/// Makes an enum readable from its names in a spec.
macro_rules! names {
    ($type:ty, $what:literal: $($name:literal => $variant:ident),* $(,)?) => {
        impl $crate::spec::Read for $type {
            fn read(node: &callout_base::Node) -> callout_base::Result<Self> {
                node.choice($what, &[$(($name, Self::$variant)),*])
            }
        }
    };
}
pub(crate) use names;

names!(Align, "alignment": "left" => Left, "center" => Center, "right" => Right);
names!(Baseline, "baseline": "alphabetic" => Alphabetic, "top" => Top, "middle" => Middle, "bottom" => Bottom,
    "line-top" => LineTop, "line-bottom" => LineBottom);
names!(LineCap, "line cap": "butt" => Butt, "round" => Round, "square" => Square);
names!(LineJoin, "line join": "miter" => Miter, "round" => Round, "bevel" => Bevel);
names!(BlendMode, "blend mode": "normal" => Normal, "multiply" => Multiply, "screen" => Screen, "overlay" => Overlay,
    "darken" => Darken, "lighten" => Lighten, "color-dodge" => ColorDodge, "color-burn" => ColorBurn,
    "hard-light" => HardLight, "soft-light" => SoftLight, "difference" => Difference, "exclusion" => Exclusion,
    "hue" => Hue, "saturation" => Saturation, "color" => Color, "luminosity" => Luminosity);

impl Read for f64 {
    fn read(node: &Node) -> Result<Self> {
        // Vega takes "12" for 12, and people rely on it.
        let quoted = node.value.as_str().and_then(|text| text.trim().parse().ok());
        quoted.filter(|number: &f64| number.is_finite()).map_or_else(|| node.number(), Ok)
    }
}

impl Read for usize {
    fn read(node: &Node) -> Result<Self> {
        node.count()
    }
}

impl Read for bool {
    fn read(node: &Node) -> Result<Self> {
        node.bool()
    }
}

impl Read for String {
    fn read(node: &Node) -> Result<Self> {
        node.string()
    }
}

impl Read for Arc<str> {
    fn read(node: &Node) -> Result<Self> {
        node.str().map(Self::from)
    }
}

impl Read for Value {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        Ok(node.value.into())
    }
}

/// `null`, `false` and an empty string turn the thing off.
impl<T: Read> Read for Option<T> {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        if node.is_null() || *node.value == false || node.value == "" { Ok(None) } else { T::read(node).map(Some) }
    }
}

impl<T: Read> Read for Box<T> {
    fn read(node: &Node) -> Result<Self> {
        T::read(node).map(Self::new)
    }
}

/// A list, or one value that stands for a list of one.
impl<T: Read> Read for Vec<T> {
    fn read(node: &Node) -> Result<Self> {
        node.one_or_many(T::read)
    }
}

/// Lengths of dashes and gaps.
pub type Dash = Arc<[f64]>;

impl Read for Dash {
    fn read(node: &Node) -> Result<Self> {
        match node.value.as_str() {
            Some(text) => text
                .split([',', ' '])
                .filter(|part| !part.is_empty())
                .map(|part| part.parse().map_err(|_| node.expected("a list of numbers")))
                .collect(),
            None => Vec::<f64>::read(node).map(Self::from),
        }
    }
}

impl Read for Color {
    fn read(node: &Node) -> Result<Self> {
        match node.str()? {
            "" | "none" => Ok(Self::TRANSPARENT),
            _ => node.color(),
        }
    }
}

/// `color` as a spec would write it.
pub fn css(Color { r, g, b, a }: Color) -> String {
    format!("#{r:02x}{g:02x}{b:02x}{a:02x}")
}

impl Read for Paint {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return Color::read(node).map(Self::Color);
        }
        node.object(|object| {
            object.accept(&["id"]);
            let number = |key, default| Ok::<_, Diagnostic>(object.optional(key, f64::read)?.unwrap_or(default));
            let radial =
                object.required("gradient", |n| n.choice("gradient", &[("linear", false), ("radial", true)]))?;
            let shape = match radial {
                true => GradientShape::Radial {
                    from: Point::new(number("x1", 0.5)?, number("y1", 0.5)?),
                    from_radius: number("r1", 0.0)?,
                    to: Point::new(number("x2", 0.5)?, number("y2", 0.5)?),
                    to_radius: number("r2", 0.5)?,
                },
                false => GradientShape::Linear {
                    from: Point::new(number("x1", 0.0)?, number("y1", 0.0)?),
                    to: Point::new(number("x2", 1.0)?, number("y2", 0.0)?),
                },
            };
            let stop = |node: &Node| {
                node.object(|stop| Ok((stop.required("offset", f64::read)?, stop.required("color", Color::read)?)))
            };
            let stops = object.required("stops", |stops| stops.list(stop))?;
            Ok(Self::Gradient(Arc::new(Gradient { shape, stops })))
        })
    }
}

impl Read for SymbolShape {
    fn read(node: &Node) -> Result<Self> {
        Self::parse(node.str()?).map_err(|error| error.at(&node.path))
    }
}

/// Text of one or more lines.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lines(pub Vec<String>);

impl Lines {
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Null => Self::default(),
            Value::List(lines) => Self(lines.iter().map(Value::to_string).collect()),
            line => Self(vec![line.to_string()]),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.0.iter().all(String::is_empty)
    }
}

impl From<String> for Lines {
    fn from(line: String) -> Self {
        Self(vec![line])
    }
}

impl Read for Lines {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        if node.value.is_object() {
            return Err(node.expected("a string or a list of strings"));
        }
        Ok(Self::of(&node.value.into()))
    }
}

/// A CSS font weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight(pub u16);

impl Read for Weight {
    fn read(node: &Node) -> Result<Self> {
        match f64::read(node) {
            Ok(number) => Ok(Self(number.clamp(1.0, 1000.0) as u16)),
            Err(_) => node
                .choice("font weight", &[("normal", 400), ("bold", 700), ("lighter", 100), ("bolder", 700)])
                .map(Self),
        }
    }
}

/// Whether a CSS font style slants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Italic(pub bool);

impl Read for Italic {
    fn read(node: &Node) -> Result<Self> {
        Ok(Self(matches!(node.str()?, "italic" | "oblique")))
    }
}

/// A setting that is `true`, `false`, or on with details.
#[derive(Clone, Debug)]
pub enum Switch<T> {
    Off,
    On(Option<T>),
}

impl<T: Read> Read for Switch<T> {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        match node.value.as_bool() {
            Some(true) => Ok(Self::On(None)),
            Some(false) => Ok(Self::Off),
            None if node.is_null() => Ok(Self::Off),
            None => Ok(Self::On(Some(T::read(node)?))),
        }
    }
}

impl<T: Clone> Switch<T> {
    /// The details, with `default` for a bare `true`.
    pub fn value(&self, default: T) -> Option<T> {
        match self {
            Self::Off => None,
            Self::On(details) => Some(details.clone().unwrap_or(default)),
        }
    }
}
