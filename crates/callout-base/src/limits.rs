//! How much one render may ask for.

use crate::{Diagnostic, ErrorKind, Result};

macro_rules! limits {
    ($($variant:ident, $name:literal, $what:literal, $default:expr;)*) => {
        /// One thing that a render may have only so much of.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Limit {
            $(#[doc = concat!("The most ", $what, ".")] $variant,)*
        }

        impl Limit {
            /// Every limit.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name by which errors and the command line call this limit.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What is counted, in the plural.
            pub fn what(self) -> &'static str {
                match self { $(Self::$variant => $what,)* }
            }
        }

        impl Default for Limits {
            fn default() -> Self {
                Self([$($default,)*])
            }
        }
    };
}

limits! {
    InputBytes, "input-bytes", "bytes in one spec, table or image", 512 << 20;
    Rows, "rows", "rows in one table", 20_000_000;
    Columns, "columns", "columns in one table", 20_000;
    NestedValues, "nested-values", "values nested in the cells of one table", 10_000_000;
    GeneratedRows, "generated-rows", "rows made by one transform or sequence", 5_000_000;
    GeneratedCells, "generated-cells", "cells made by the transforms of one table", 60_000_000;
    TransformSteps, "transform-steps", "steps of work in one transform or expression", 2_000_000_000;
    SpecValues, "spec-values", "JSON values in a spec, apart from its data", 1_000_000;
    JsonDepth, "json-depth", "levels of JSON nesting", 100;
    ViewDepth, "view-depth", "levels of nested views", 24;
    Views, "views", "views and layers", 5_000;
    ExpressionDepth, "expression-depth", "levels of nesting in an expression", 200;
    ExpressionBytes, "expression-bytes", "bytes in one expression", 1 << 20;
    RegexBytes, "regex-bytes", "bytes in a compiled regular expression", 1 << 20;
    ValueBytes, "value-bytes", "bytes in one computed text or list", 16 << 20;
    ComputedBytes, "computed-bytes", "bytes of text and lists made by the transforms of one table", 256 << 20;
    ImagePixels, "image-pixels", "pixels in one image", 100_000_000;
    MarkRows, "mark-rows", "rows that reach marks, over all layers and views", 60_000_000;
    Shapes, "shapes", "texts, rules, arcs, images and series in one chart", 500_000;
    Categories, "categories", "categories in one scale", 250_000;
    FacetCells, "facet-cells", "facet cells", 5_000;
    Ticks, "ticks", "ticks or entries in one axis or legend", 10_000;
    Bins, "bins", "bins", 100_000;
    AnnotationInstances, "annotation-instances", "annotation instances", 100_000;
    Vertices, "vertices", "vertices in one topology or graticule, or drawn on the maps of one chart", 10_000_000;
    MemoryBytes, "memory-bytes", "bytes of memory that a whole render holds at once", 768 << 20;
    WorkSteps, "work-steps", "steps of work in a whole render, beyond those that its input earns", 1_500_000_000;
}

/// A value for each [`Limit`]. The defaults lie well above real use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([u64; Limit::ALL.len()]);

impl Limits {
    /// The most that `limit` allows.
    #[inline]
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// These limits, with `limit` set to `most`.
    #[must_use]
    pub fn with(mut self, limit: Limit, most: u64) -> Self {
        self.0[limit as usize] = most;
        self
    }

    /// Refuses `amount` by the limit's name if it is too much. Call it before allocating.
    #[inline]
    #[doc(hidden)]
    pub fn check(&self, limit: Limit, amount: u64) -> Result<()> {
        if amount <= self.get(limit) { Ok(()) } else { Err(self.refusal(limit, amount)) }
    }

    #[cold]
    fn refusal(&self, limit: Limit, amount: u64) -> Diagnostic {
        let most = self.get(limit);
        // A count that has saturated is not the true one.
        let amount = if amount >= usize::MAX as u64 { "the".to_owned() } else { amount.to_string() };
        let message = format!("{amount} {} are more than the {} limit of {most}", limit.what(), limit.name());
        Diagnostic::new(ErrorKind::Limit, message)
    }
}
