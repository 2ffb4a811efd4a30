//! The kinds of mark.

macro_rules! mark_kinds {
    ($($variant:ident $name:literal),*) => {
        /// A kind of mark, after composite marks are taken apart.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum MarkKind {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// A [`CustomMark`](crate::CustomMark).
            Custom,
        }

        impl MarkKind {
            pub(crate) const BUILT_IN: &[Self] = &[$(Self::$variant),*];

            /// The name in a spec.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Custom => "custom",
                }
            }
        }
    };
}
mark_kinds!(Arc "arc", Area "area", Bar "bar", Circle "circle", Geoshape "geoshape", Image "image", Line "line",
    Point "point", Rect "rect", Rule "rule", Square "square", Text "text", Tick "tick", Trail "trail");

impl MarkKind {
    /// Whether one shape joins many rows: a line, an area or a trail.
    pub fn is_path(self) -> bool {
        matches!(self, Self::Area | Self::Line | Self::Trail)
    }

    /// Whether each row is a symbol: a point, a circle or a square.
    pub fn is_symbol(self) -> bool {
        matches!(self, Self::Point | Self::Circle | Self::Square)
    }

    /// Whether items fill a band, where others stand on a point.
    pub(crate) fn fills_band(self) -> bool {
        matches!(self, Self::Arc | Self::Bar | Self::Image | Self::Rect | Self::Tick)
    }
}
