//! The trait by which every stage reads its types from a spec, and its implementations for the plainest types.

use std::sync::Arc;

use crate::{Color, Node, Object, Result};

/// A type that one JSON value of a spec can stand for.
pub trait Read: Sized {
    /// Whether `null` means something, rather than the same as leaving the property out.
    const TAKES_NULL: bool = false;

    /// Reads the value.
    fn read(node: &Node) -> Result<Self>;

    /// Reads the value under `key`. It must be there, unless the type has a meaning for its absence.
    fn member(object: &Object, key: &'static str) -> Result<Self> {
        object.required(key, Self::read)
    }
}

/// Declares an enum that a spec writes as one of some words: `Variant = "word" | "alias"`. The literal after the name
/// is what errors call it. With `impl` before the name, the enum is declared elsewhere.
#[macro_export]
#[doc(hidden)]
macro_rules! keywords {
    (impl $name:ident, $what:literal { $($variant:ident = $($word:literal)|+),* $(,)? }) => {
        impl $crate::Read for $name {
            fn read(node: &$crate::Node) -> $crate::Result<Self> {
                node.choice($what, &[$($(($word, Self::$variant),)+)*])
            }
        }
    };
    ($(#[$meta:meta])* $name:ident, $what:literal { $($variant:ident = $($word:literal)|+),* $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $($variant,)*
        }

        $crate::keywords!(impl $name, $what { $($variant = $($word)|+),* });
    };
}

impl Read for f64 {
    fn read(node: &Node) -> Result<Self> {
        // Vega takes "12" for 12, and people rely on it.
        node.value.as_str().and_then(finite_number).map_or_else(|| node.number(), Ok)
    }
}

/// Rust also reads `inf` and `NaN`, which JSON cannot write.
fn finite_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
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

/// Lengths of dashes and gaps, as a list or as SVG writes them.
impl Read for Arc<[f64]> {
    fn read(node: &Node) -> Result<Self> {
        match node.value.as_str() {
            Some(text) => text
                .split([',', ' '])
                .filter(|part| !part.is_empty())
                .map(|part| finite_number(part).ok_or_else(|| node.expected("a list of numbers")))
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

/// `null`, `false` and an empty string turn the thing off.
impl<T: Read> Read for Option<T> {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        if node.is_null() || *node.value == false || node.value == "" { Ok(None) } else { T::read(node).map(Some) }
    }

    /// As a member, `None` is one that is left out.
    fn member(object: &Object, key: &'static str) -> Result<Self> {
        object.get(key).filter(|node| T::TAKES_NULL || !node.is_null()).as_ref().map(T::read).transpose()
    }
}

/// A list, or one value that stands for a list of one.
impl<T: Read> Read for Vec<T> {
    fn read(node: &Node) -> Result<Self> {
        node.one_or_many(T::read)
    }
}

impl<T: Read> Read for Box<T> {
    fn read(node: &Node) -> Result<Self> {
        T::read(node).map(Self::new)
    }
}

impl<T: Read> Read for Arc<T> {
    fn read(node: &Node) -> Result<Self> {
        T::read(node).map(Self::new)
    }
}
