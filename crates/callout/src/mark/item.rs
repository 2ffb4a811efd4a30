//! What a custom mark draws.

use callout_layout::MarkContext;
use callout_scene::{self as scene, Align, Font, LineJoin, Stroke, Style, SymbolShape};
use kurbo::{Affine, BezPath, PathEl, Point, Rect};

use super::Color;
use crate::Result;

/// The shapes and texts of one row, drawn in the order in which they were added.
#[derive(Clone, Debug)]
pub struct CustomItem {
    row: usize,
    pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
enum Piece {
    Shape(Shape),
    Text(Text),
}

impl CustomItem {
    /// An item, empty so far, for the row with this index.
    pub fn new(row: usize) -> Self {
        Self { row, pieces: Vec::new() }
    }

    /// Adds a shape.
    #[must_use]
    pub fn with_shape(mut self, shape: Shape) -> Self {
        self.pieces.push(Piece::Shape(shape));
        self
    }

    /// Adds a text.
    #[must_use]
    pub fn with_text(mut self, text: Text) -> Self {
        self.pieces.push(Piece::Text(text));
        self
    }

    pub(super) fn into_scene(self, context: &MarkContext) -> callout_layout::CustomItem {
        let node = |piece| match piece {
            Piece::Shape(shape) => shape.0.into(),
            Piece::Text(text) => text.into_scene(context).into(),
        };
        callout_layout::CustomItem::new(self.row, self.pieces.into_iter().map(node).collect())
    }
}

/// An outline. It shows once it has a [fill](Self::fill) or a [stroke](Self::stroke).
#[derive(Clone, Debug)]
#[must_use]
pub struct Shape(scene::Shape);

impl Shape {
    /// The outline that SVG path data describes, such as `M0 0h10v10z`.
    pub fn path(data: &str) -> Result<Self> {
        Ok(Self::of(scene::parse_path(data)?))
    }

    /// An open line through `points`.
    pub fn line(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let step = |(index, [x, y]): (usize, [f64; 2])| match index {
            0 => PathEl::MoveTo(Point::new(x, y)),
            _ => PathEl::LineTo(Point::new(x, y)),
        };
        Self::of(points.into_iter().enumerate().map(step).collect())
    }

    /// A closed line through `corners`.
    pub fn polygon(corners: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut shape = Self::line(corners);
        if !shape.0.path.elements().is_empty() {
            shape.0.path.close_path();
        }
        shape
    }

    /// The rectangle `[x, y, width, height]`.
    pub fn rect([x, y, width, height]: [f64; 4], corner_radius: f64) -> Self {
        Self::of(scene::rounded_rect(Rect::new(x, y, x + width, y + height).abs(), [corner_radius; 4]))
    }

    /// A circle.
    pub fn circle(center: [f64; 2], radius: f64) -> Self {
        Self::of(SymbolShape::Circle.path(4.0 * radius * radius)).translate(center)
    }

    /// Moves it.
    pub fn translate(self, [x, y]: [f64; 2]) -> Self {
        self.mapped(Affine::translate((x, y)))
    }

    /// Scales it about the origin. Its stroke keeps its width.
    pub fn scale(self, [x, y]: [f64; 2]) -> Self {
        self.mapped(Affine::scale_non_uniform(x, y))
    }

    /// Turns it clockwise about the origin.
    pub fn rotate(self, degrees: f64) -> Self {
        self.mapped(scene::rotation(degrees))
    }

    /// Paints its inside, by the nonzero rule.
    pub fn fill(mut self, color: Color) -> Self {
        self.0.style.fill = Some(color.into());
        self
    }

    /// Paints its edge, with round joins.
    pub fn stroke(self, color: Color, width: f64) -> Self {
        self.dashed_stroke(color, width, &[])
    }

    /// Paints its edge in dashes and gaps of these `lengths` in turn.
    pub fn dashed_stroke(mut self, color: Color, width: f64, lengths: &[f64]) -> Self {
        self.0.style.stroke = Some(Stroke { join: LineJoin::Round, dash: lengths.into(), ..Stroke::new(color, width) });
        self
    }

    /// Fades its fill and stroke together, from 1 down to 0.
    pub fn opacity(mut self, opacity: f64) -> Self {
        self.0.style.opacity = opacity.clamp(0.0, 1.0) as f32;
        self
    }

    fn of(path: BezPath) -> Self {
        Self(scene::Shape { path, style: Style::default() })
    }

    fn mapped(mut self, map: Affine) -> Self {
        self.0.path.apply_affine(map);
        self
    }
}

/// Words in the chart's font.
#[derive(Clone, Debug)]
#[must_use]
pub struct Text(scene::Text);

impl Text {
    /// Words whose first baseline starts at the origin. A newline breaks the line.
    pub fn new(words: &str, font_size: f64, color: Color) -> Self {
        Self(scene::Text::new(words.split('\n').map(String::from).collect(), Font::sans(font_size), color))
    }

    /// Moves it.
    pub fn translate(mut self, [x, y]: [f64; 2]) -> Self {
        self.0.position += (x, y);
        self
    }

    /// Turns it clockwise about its own position.
    pub fn angle(mut self, degrees: f64) -> Self {
        self.0.angle = degrees;
        self
    }

    /// Centers each line on its position.
    pub fn centered(mut self) -> Self {
        self.0.align = Align::Center;
        self
    }

    /// Ends each line at its position.
    pub fn right_aligned(mut self) -> Self {
        self.0.align = Align::Right;
        self
    }

    /// Sets it in bold.
    pub fn bold(mut self) -> Self {
        self.0.font.weight = 700;
        self
    }

    /// Sets it in italics.
    pub fn italic(mut self) -> Self {
        self.0.font.italic = true;
        self
    }

    pub(super) fn into_scene(mut self, context: &MarkContext) -> scene::Text {
        self.0.font.family = context.font(self.0.font.size).family;
        self.0
    }
}
