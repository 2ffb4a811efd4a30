//! Text in a scene.

use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};

use crate::{Color, Fonts, Style, rotation};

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

    /// Maps the text's own, unrotated coordinates to those of its group.
    pub fn transform(&self) -> Affine {
        Affine::translate(self.position.to_vec2()) * rotation(self.angle)
    }

    /// The point on a line's baseline to which the line is aligned, in the text's own coordinates.
    pub fn line_anchor(&self, line: usize) -> Point {
        let size = self.font.size;
        let drop = match self.baseline {
            Baseline::Alphabetic => 0.0,
            Baseline::Top => 0.79 * size,
            Baseline::Middle => 0.3 * size,
            Baseline::Bottom => -0.21 * size,
            Baseline::LineTop => 0.29 * size + 0.5 * self.line_height,
            Baseline::LineBottom => 0.29 * size - 0.5 * self.line_height,
        };
        Point::new(self.offset.x, self.offset.y + round_half_up(drop) + line as f64 * self.line_height)
    }

    /// Where a line of this `width` starts on its baseline, in the text's own coordinates.
    pub fn line_start(&self, line: usize, width: f64) -> Point {
        let share = match self.align {
            Align::Left => 0.0,
            Align::Center => 0.5,
            Align::Right => 1.0,
        };
        self.line_anchor(line) - Vec2::new(share * width, 0.0)
    }

    /// The box of all lines in the text's own coordinates: Vega's, which is one font size high for one line.
    pub fn local_box(&self, fonts: &Fonts) -> Rect {
        let width = self.lines.iter().map(|line| fonts.width(line, &self.font)).fold(0.0, f64::max);
        let height = self.font.size + self.lines.len().saturating_sub(1) as f64 * self.line_height;
        let start = self.line_start(0, width);
        let top = start.y - round_half_up(0.8 * self.font.size);
        Rect::new(start.x, top, start.x + width, top + height)
    }

    /// The rotated box's corners, clockwise from the start of the first line's top.
    pub fn corners(&self, fonts: &Fonts) -> [Point; 4] {
        let (Rect { x0, y0, x1, y1 }, transform) = (self.local_box(fonts), self.transform());
        [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|corner| transform * Point::from(corner))
    }

    /// The upright box around the rotated one. As in Vega, neither stroke nor halo counts.
    pub fn bounds(&self, fonts: &Fonts) -> Rect {
        self.transform().transform_rect_bbox(self.local_box(fonts))
    }
}

fn round_half_up(value: f64) -> f64 {
    (value + 0.5).floor()
}
