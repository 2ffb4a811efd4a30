//! The macro that declares groups of properties, and the kinds of value that several groups have.

use std::sync::Arc;

use callout_base::{Color, Diagnostic, ErrorKind, Node, Object, Read, Result, Step};
use callout_data::Value;

const EXPRESSION_KEYS: [&str; 4] = ["expr", "signal", "labelExpr", "test"];

/// Reads a property that may be absent.
pub fn property<T: Read>(object: &Object, key: &'static str) -> Result<Option<T>> {
    object.member(key).map_err(|error| match object.node.child(key).and_then(|node| node.child("expr")) {
        // Constant expressions are gone by now, so this one needs something that only exists later.
        Some(expr) if error.path() == expr.path.parent().as_ref() => late_expression(&expr),
        _ => error,
    })
}

/// Reads a property without which the chart can still be drawn. As in Vega, a value that means nothing is passed over.
pub fn cosmetic<T: Read>(object: &Object, key: &'static str) -> Result<Option<T>> {
    property(object, key).or_else(|error| {
        // Vega stops at an expression that it cannot read.
        let is_expression = |step: &Step| matches!(step, Step::Key(key) if EXPRESSION_KEYS.contains(&&**key));
        if error.kind() != ErrorKind::Spec || error.path().is_some_and(|path| path.steps().iter().any(is_expression)) {
            return Err(error);
        }
        object.node.job.warn(passed_over(error));
        Ok(None)
    })
}

/// The warning for a faulty value that gives way to the default.
pub fn passed_over(error: Diagnostic) -> Diagnostic {
    let message = format!("{}, so it is passed over", error.message());
    error.with_message(message)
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
                    $($field: $crate::spec::cosmetic(object, $key)?,)*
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

        impl callout_base::Read for $name {
            fn read(node: &callout_base::Node) -> callout_base::Result<Self> {
                node.object(Self::read_from)
            }
        }
    };
}
pub(crate) use properties;

/// Lengths of dashes and gaps.
pub type Dash = Arc<[f64]>;

/// `color` as a spec would write it.
pub fn css(Color { r, g, b, a }: Color) -> String {
    format!("#{r:02x}{g:02x}{b:02x}{a:02x}")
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

    /// The lines, with a lone one cut at each `separator`.
    pub fn broken_at(&self, separator: Option<&str>) -> Vec<&str> {
        match (&self.0[..], separator.filter(|separator| !separator.is_empty())) {
            ([line], Some(separator)) => line.split(separator).collect(),
            (lines, _) => lines.iter().map(String::as_str).collect(),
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
        node.font_weight().map(Self)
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
