//! Text in a scene.

use std::sync::Arc;

use kurbo::{Point, Vec2};

use crate::{Color, Style};

#[derive(Clone, Debug, PartialEq)]
pub struct Font {
    /// A CSS family list, such as `Helvetica Neue, sans-serif`.
    pub family: Arc<str>,
    pub size: f64,
    /// 100 to 900, as in CSS.
    pub weight: u16,
    pub italic: bool,
}

impl Font {
    /// The default family at `size`, upright and of normal weight.
    pub fn sans(size: f64) -> Self {
        Self { family: "sans-serif".into(), size, weight: 400, italic: false }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Align {
    #[default]
    Left,
    Center,
    Right,
}

/// Which height of the first line lies at the text's position.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Baseline {
    #[default]
    Alphabetic,
    Top,
    Middle,
    Bottom,
    LineTop,
    LineBottom,
}

/// An outline behind text that keeps it legible over marks and grid lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Halo {
    pub color: Color,
    /// How far it reaches past the glyphs.
    pub radius: f64,
}

/// Lines of text, already wrapped and truncated.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub lines: Vec<String>,
    pub position: Point,
    /// A shift along the rotated axes: Vega's `dx` and `dy`.
    pub offset: Vec2,
    /// Degrees clockwise about `position`.
    pub angle: f64,
    pub align: Align,
    pub baseline: Baseline,
    pub font: Font,
    pub line_height: f64,
    pub style: Style,
    pub halo: Option<Halo>,
}

impl Text {
    /// Left-aligned text that starts on the baseline at the origin.
    pub fn new(lines: Vec<String>, font: Font, color: Color) -> Self {
        Self {
            lines,
            position: Point::ZERO,
            offset: Vec2::ZERO,
            angle: 0.0,
            align: Align::Left,
            baseline: Baseline::Alphabetic,
            line_height: font.size + 2.0,
            font,
            style: Style::filled(color),
            halo: None,
        }
    }
}
