//! Declares a piece of the grammar once, and derives both its parser and its JSON Schema from that.

use std::ops::Deref;

use callout_base::{JsonPath, Node, Object, Read, Result};
use callout_data::Expr;
use schemars::{JsonSchema, json_schema};

/// The largest length, offset or size that a spec may give, in pixels.
const LONGEST: f64 = 100_000.0;

/// Declares a JSON object: `"key" => field: Type`. An optional `check` refuses combinations of keys.
macro_rules! record {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $key:literal => $field:ident: $type:ty,)* } $(check $check:path)?) => {
        $(#[$meta])*
        #[derive(Clone, Debug, schemars::JsonSchema)]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            $($(#[$doc])* #[serde(rename = $key)] pub $field: $type,)*
        }

        impl $name {
            pub fn members(object: &callout_base::Object) -> callout_base::Result<Self> {
                let record = Self { $($field: object.member($key)?,)* };
                $($check(&record, &object.node)?;)?
                Ok(record)
            }
        }

        impl callout_base::Read for $name {
            fn read(node: &callout_base::Node) -> callout_base::Result<Self> {
                node.object(Self::members)
            }
        }
    };
}

/// [`callout_base::keywords`] with a schema.
macro_rules! keywords {
    ($(#[doc = $doc:literal])* $name:ident, $what:literal { $($variant:ident = $($word:literal)|+,)* }) => {
        callout_base::keywords!($(#[doc = $doc])* $name, $what { $($variant = $($word)|+),* });

        impl schemars::JsonSchema for $name {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
                let description = concat!($($doc),*).trim();
                schemars::json_schema!({"description": description, "type": "string", "enum": [$($($word,)+)*]})
            }
        }
    };
}

/// Declares a value that may be written in several ways. The first whose JSON kind matches is read.
macro_rules! union {
    ($(#[$meta:meta])* $name:ident, $expected:literal { $($(#[$doc:meta])* $variant:ident($type:ty) if $test:expr,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, schemars::JsonSchema)]
        #[serde(untagged)]
        pub enum $name {
            $($(#[$doc])* $variant($type),)*
        }

        impl callout_base::Read for $name {
            fn read(node: &callout_base::Node) -> callout_base::Result<Self> {
                $(
                    let matches: fn(&serde_json::Value) -> bool = $test;
                    if matches(node.value) {
                        return callout_base::Read::read(node).map(Self::$variant);
                    }
                )*
                Err(node.expected($expected))
            }
        }
    };
}

/// Gives a wrapper an inline schema.
macro_rules! inline_schema {
    ($name:ty $(where $generic:ident: $bound:path)?, |$generator:pat_param| $schema:expr) => {
        impl$(<$generic: $bound>)? schemars::JsonSchema for $name {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> std::borrow::Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn json_schema($generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                $schema
            }
        }
    };
}
pub(super) use {inline_schema, keywords, record, union};

/// Declares a number with bounds.
macro_rules! bounded {
    ($($(#[$doc:meta])* $name:ident, $least:expr, $most:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub struct $name(pub f64);

        impl Read for $name {
            fn read(node: &Node) -> Result<Self> {
                let number = node.value.as_f64().filter(|number| ($least..=$most).contains(number));
                number.map(Self).ok_or_else(|| node.expected(&format!("a number from {} to {}", $least, $most)))
            }
        }

        inline_schema!($name, |_| json_schema!({"type": "number", "minimum": $least, "maximum": $most}));
    )*};
}
bounded! {
    /// Pixels, of either sign.
    Offset, -LONGEST, LONGEST;
    /// Pixels, never negative.
    Length, 0.0, LONGEST;
    /// A share, such as an opacity.
    Fraction, 0.0, 1.0;
    /// A font size or a magnification.
    Magnitude, 1.0, 1000.0;
    /// How far a connector bends.
    Tension, -10.0, 10.0;
}

/// A Vega expression.
#[derive(Clone, Debug)]
pub struct Formula(pub Expr);

impl Read for Formula {
    fn read(node: &Node) -> Result<Self> {
        Expr::read(node).map(Self)
    }
}

inline_schema!(Formula, |_| json_schema!({"type": "string", "examples": ["datum.price > 100"]}));

/// A value with its place in the spec, for faults that show only once the chart is known.
#[derive(Clone, Debug)]
pub struct At<T> {
    pub value: T,
    pub path: JsonPath,
}

impl<T: Read> Read for At<T> {
    fn read(node: &Node) -> Result<Self> {
        Ok(Self { value: T::read(node)?, path: node.path.clone() })
    }
}

impl<T> Deref for At<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

inline_schema!(At<T> where T: JsonSchema, |generator| generator.subschema_for::<T>());

/// One value, a list of them, or none.
#[derive(Clone, Debug)]
pub struct Many<T>(pub Vec<T>);

impl<T> Default for Many<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Read> Read for Many<T> {
    fn read(node: &Node) -> Result<Self> {
        Vec::read(node).map(Self)
    }

    fn member(object: &Object, key: &'static str) -> Result<Self> {
        Ok(object.optional(key, Self::read)?.unwrap_or_default())
    }
}

impl<T> Deref for Many<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

inline_schema!(Many<T> where T: JsonSchema, |generator| {
    let one = generator.subschema_for::<T>();
    json_schema!({"anyOf": [one, {"type": "array", "items": one}]})
});

/// An effect that `true` turns on with its defaults, and `false` turns off.
#[derive(Clone, Debug)]
pub struct Switch<T>(pub Option<T>);

impl<T: Read + Default> Read for Switch<T> {
    fn read(node: &Node) -> Result<Self> {
        match node.value.as_bool() {
            Some(on) => Ok(Self(on.then(T::default))),
            None => T::read(node).map(|value| Self(Some(value))),
        }
    }
}

inline_schema!(Switch<T> where T: JsonSchema, |generator| {
    json_schema!({"anyOf": [{"type": "boolean"}, generator.subschema_for::<T>()]})
});

impl<T> Many<Switch<T>> {
    /// The effects that are turned on.
    pub fn on(&self) -> impl Iterator<Item = &T> {
        self.iter().filter_map(|switch| switch.0.as_ref())
    }
}

/// Refuses a record in which more than one of `keys` is given.
pub fn at_most_one(node: &Node, keys: &[&str]) -> Result<()> {
    let mut given = keys.iter().filter(|key| node.child(key).is_some_and(|child| !child.is_null()));
    match (given.next(), given.next()) {
        (Some(first), Some(second)) => {
            Err(node.error(format!("\"{first}\" and \"{second}\" cannot both be given")).with_help("keep one of them"))
        }
        _ => Ok(()),
    }
}

/// Warns of those of `keys` that are given although they have no effect `here`.
pub fn warn_of_idle(node: &Node, keys: &[&str], here: &str) {
    for (key, given) in keys.iter().filter_map(|key| Some((key, node.child(key).filter(|child| !child.is_null())?))) {
        node.job.warn(given.error(format!("\"{key}\" has no effect {here}")));
    }
}
