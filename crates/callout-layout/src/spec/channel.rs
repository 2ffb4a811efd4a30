//! The encoding channels.

use callout_base::{Node, Read, Result};
use callout_encode::ChannelKind;

use super::Orient;

macro_rules! channels {
    ($($variant:ident $name:literal),* $(,)?) => {
        /// An encoding channel.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Channel {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// A channel that only a custom mark declares.
            Custom(&'static str, ChannelKind),
        }

        impl Channel {
            /// Vega-Lite's channels, in the order in which their guides and sort keys come.
            pub const BUILT_IN: &[Self] = &[$(Self::$variant),*];

            /// The name in a spec.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Custom(name, _) => name,
                }
            }
        }
    };
}

channels! {
    X "x", Y "y", X2 "x2", Y2 "y2", XOffset "xOffset", YOffset "yOffset",
    Theta "theta", Theta2 "theta2", Radius "radius", Radius2 "radius2",
    Longitude "longitude", Latitude "latitude", Longitude2 "longitude2", Latitude2 "latitude2",
    Color "color", Fill "fill", Stroke "stroke",
    Opacity "opacity", FillOpacity "fillOpacity", StrokeOpacity "strokeOpacity",
    StrokeWidth "strokeWidth", StrokeDash "strokeDash", Size "size", Angle "angle", Shape "shape",
    Order "order", Text "text", Detail "detail", Key "key", Tooltip "tooltip", Href "href", Url "url",
    Description "description", Time "time",
    XError "xError", XError2 "xError2", YError "yError", YError2 "yError2",
    Row "row", Column "column", Facet "facet",
}

impl Channel {
    /// The built-in channel with this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::BUILT_IN.iter().copied().find(|channel| channel.name() == name)
    }

    /// How callout-encode classes this channel.
    pub fn kind(self) -> ChannelKind {
        match self.primary() {
            Self::X | Self::XOffset => ChannelKind::X,
            Self::Y | Self::YOffset => ChannelKind::Y,
            Self::Color | Self::Fill | Self::Stroke => ChannelKind::Color,
            Self::Shape | Self::StrokeDash => ChannelKind::Category,
            Self::Theta | Self::Radius | Self::Size | Self::Angle | Self::StrokeWidth => ChannelKind::Numeric,
            Self::Opacity | Self::FillOpacity | Self::StrokeOpacity => ChannelKind::Numeric,
            Self::Custom(_, kind) => kind,
            _ => ChannelKind::Text,
        }
    }

    /// The channel whose scale this one uses: `x` for `x2`, and otherwise itself.
    pub fn primary(self) -> Self {
        match self {
            Self::X2 => Self::X,
            Self::Y2 => Self::Y,
            Self::Theta2 => Self::Theta,
            Self::Radius2 => Self::Radius,
            Self::Longitude2 => Self::Longitude,
            Self::Latitude2 => Self::Latitude,
            other => other,
        }
    }

    /// The channel for the other end of a range.
    pub fn secondary(self) -> Option<Self> {
        match self {
            Self::X => Some(Self::X2),
            Self::Y => Some(Self::Y2),
            Self::Theta => Some(Self::Theta2),
            Self::Radius => Some(Self::Radius2),
            Self::Longitude => Some(Self::Longitude2),
            Self::Latitude => Some(Self::Latitude2),
            _ => None,
        }
    }

    /// The channel that sets marks side by side within a band of this one.
    pub fn offset(self) -> Option<Self> {
        match self {
            Self::X => Some(Self::XOffset),
            Self::Y => Some(Self::YOffset),
            _ => None,
        }
    }

    /// The other position channel of the same coordinate system.
    pub fn across(self) -> Self {
        match self {
            Self::X => Self::Y,
            Self::Y => Self::X,
            Self::Theta => Self::Radius,
            Self::Radius => Self::Theta,
            other => other,
        }
    }

    /// Whether it has a scale of its own.
    pub fn has_scale(self) -> bool {
        self.primary() == self && self.kind() != ChannelKind::Text
    }

    /// Whether a legend can explain it.
    pub fn has_legend(self) -> bool {
        self.has_scale() && !self.is_position() && self != Self::Angle
    }

    /// Whether it is `x` or `y`.
    pub fn is_xy(self) -> bool {
        matches!(self, Self::X | Self::Y)
    }

    /// Whether it is `xOffset` or `yOffset`.
    pub fn is_offset(self) -> bool {
        matches!(self, Self::XOffset | Self::YOffset)
    }

    /// Whether it is `theta` or `radius`.
    pub fn is_polar(self) -> bool {
        matches!(self, Self::Theta | Self::Radius)
    }

    /// Whether it is a longitude or a latitude. Those go through a projection, and have no scale.
    pub fn is_geo(self) -> bool {
        matches!(self.primary(), Self::Longitude | Self::Latitude)
    }

    /// Whether it places a mark by a scale.
    pub fn is_position(self) -> bool {
        matches!(self.kind(), ChannelKind::X | ChannelKind::Y) || self.primary().is_polar()
    }

    /// Whether it gives a color.
    pub fn is_color(self) -> bool {
        self.kind() == ChannelKind::Color
    }

    /// Whether it splits a view into cells.
    pub fn is_facet(self) -> bool {
        matches!(self, Self::Row | Self::Column | Self::Facet)
    }

    /// Whether the channel leaves no trace in a picture, beyond the rows that it splits.
    pub fn is_invisible(self) -> bool {
        matches!(self, Self::Tooltip | Self::Description | Self::Key | Self::Time)
    }
}

impl Read for Channel {
    fn read(node: &Node) -> Result<Self> {
        node.choice("channel", &Self::BUILT_IN.iter().map(|channel| (channel.name(), *channel)).collect::<Vec<_>>())
    }
}

impl Orient {
    /// The channel along which a mark of this orientation shows its values.
    pub fn measure(self) -> Channel {
        match self {
            Self::Horizontal => Channel::X,
            Self::Vertical => Channel::Y,
        }
    }

    pub fn dimension(self) -> Channel {
        self.measure().across()
    }

    pub fn turned(self) -> Self {
        match self {
            Self::Horizontal => Self::Vertical,
            Self::Vertical => Self::Horizontal,
        }
    }
}
