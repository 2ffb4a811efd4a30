//! Styles, and `config.annotation`.

use callout_base::{Color, Node, Read, Result};
use schemars::json_schema;
use serde_json::Value;

use super::read::{Fraction, Length, Magnitude, Offset, inline_schema, keywords, record, union};

/// A color as a spec writes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Color(Color),
    /// The color of the target's mark.
    Mark,
    None,
}

impl Read for Ink {
    fn read(node: &Node) -> Result<Self> {
        match node.str()? {
            "mark" => Ok(Self::Mark),
            "none" => Ok(Self::None),
            _ => node.color().map(Self::Color),
        }
    }
}

inline_schema!(Ink, |_| json_schema!({"type": "string", "examples": ["#c0392b", "mark", "none"]}));

/// A CSS font weight.
#[derive(Clone, Copy, Debug)]
pub struct FontWeight(pub u16);

impl Read for FontWeight {
    fn read(node: &Node) -> Result<Self> {
        node.font_weight().map(Self)
    }
}

inline_schema!(
    FontWeight,
    |_| json_schema!({"anyOf": [{"type": "number"}, {"enum": ["normal", "bold", "lighter", "bolder"]}]})
);

keywords! {
    /// Upright or italic type.
    FontStyle, "font style" { Normal = "normal", Italic = "italic" | "oblique", }
}

keywords! {
    /// How lines are aligned, and which side of a text lies on a fixed position.
    Align, "alignment" { Left = "left", Center = "center", Right = "right", }
}

keywords! {
    /// Which height of a text lies on a fixed position.
    Baseline, "baseline" { Top = "top", Middle = "middle", Bottom = "bottom" | "alphabetic", }
}

keywords! {
    /// What happens to an annotation that reaches past the image: the image grows, or the annotation moves in.
    Overflow, "overflow" { Grow = "grow", Fit = "fit", }
}

record! {
    /// A stroke's properties, gathered in one object.
    StrokeStyle {
        "stroke" => color: Option<Ink>,
        "strokeWidth" => width: Option<Length>,
        "strokeOpacity" => opacity: Option<Fraction>,
        "strokeDash" => dash: Option<Vec<Length>>,
    }
}

union! {
    /// A stroke's color, or all of its properties.
    Stroke, "a color or an object" {
        Color(Ink) if Value::is_string,
        Full(StrokeStyle) if Value::is_object,
    }
}

union! {
    /// On in the color of the chart's background, off, or on in a given color.
    Underlay, "true, false or a color" {
        Switch(bool) if Value::is_boolean,
        Color(Ink) if Value::is_string,
    }
}

macro_rules! style {
    ($($(#[$doc:meta])* $key:literal => $field:ident: $type:ty,)*) => {
        record! {
            /// How an effect looks. What it leaves out comes from the annotation, its composite, then the config.
            #[derive(Default)]
            Style { $($(#[$doc])* $key => $field: Option<$type>,)* }
        }

        record! {
            /// The defaults of every annotation: a style for all effects, and one for each kind.
            #[derive(Default)]
            AnnotationConfig {
                $($(#[$doc])* $key => $field: Option<$type>,)*
                "text" => text: Option<Style>,
                "enclosure" => enclosure: Option<Style>,
                "connector" => connector: Option<Style>,
                "indicator" => indicator: Option<Style>,
                "glyph" => glyph: Option<Style>,
                "inset" => inset: Option<Style>,
                /// The width in pixels at which notes wrap.
                "textWidth" => text_width: Option<Length>,
                "overflow" => overflow: Option<Overflow>,
            }
        }

        impl Style {
            /// This style, with what it leaves out taken from `base`.
            pub fn over(&self, base: &Self) -> Self {
                let mut style = Self::default();
                style.overlay(base);
                style.overlay(self);
                style
            }

            /// Takes on all that `layer` says.
            pub fn overlay(&mut self, layer: &Self) {
                let earlier_stroke = self.stroke.take();
                $(if layer.$field.is_some() {
                    self.$field.clone_from(&layer.$field);
                })*
                if let Some(Stroke::Full(stroke)) = &layer.stroke {
                    self.spread(stroke);
                }
                self.stroke = self.stroke.take().or(earlier_stroke);
            }
        }

        impl AnnotationConfig {
            /// The style for all effects.
            pub fn shared(&self) -> Style {
                Style { $($field: self.$field.clone(),)* }
            }
        }
    };
}

style! {
    /// The color of text, lines and glyphs, and the tint of areas. "mark" takes the target's color.
    "color" => color: Ink,
    "opacity" => opacity: Fraction,
    "fill" => fill: Ink,
    "fillOpacity" => fill_opacity: Fraction,
    "stroke" => stroke: Stroke,
    "strokeWidth" => stroke_width: Length,
    "strokeOpacity" => stroke_opacity: Fraction,
    /// Lengths of dashes and gaps in turn; empty for a solid line.
    "strokeDash" => stroke_dash: Vec<Length>,
    "cornerRadius" => corner_radius: Length,
    "font" => font: String,
    "fontSize" => font_size: Magnitude,
    "fontWeight" => font_weight: FontWeight,
    "fontStyle" => font_style: FontStyle,
    "align" => align: Align,
    "baseline" => baseline: Baseline,
    /// The rotation of text, in degrees clockwise.
    "angle" => angle: Offset,
    "lineHeight" => line_height: Length,
    /// A string that breaks lines, as a newline always does.
    "lineBreak" => line_break: String,
    /// An outline that keeps text legible over grid lines and marks.
    "halo" => halo: Underlay,
    /// A plate behind text.
    "background" => background: Underlay,
}

impl Style {
    /// Spreads a nested stroke object over the flat keys.
    fn spread(&mut self, stroke: &StrokeStyle) {
        self.stroke = stroke.color.map(Stroke::Color);
        self.stroke_width = stroke.width.or(self.stroke_width);
        self.stroke_opacity = stroke.opacity.or(self.stroke_opacity);
        self.stroke_dash = stroke.dash.clone().or(self.stroke_dash.take());
    }

    pub fn stroke_ink(&self) -> Option<Ink> {
        match self.stroke.as_ref()? {
            Stroke::Color(ink) => Some(*ink),
            Stroke::Full(stroke) => stroke.color,
        }
    }
}
