//! The nodes of a scene.

use std::sync::Arc;

use kurbo::{BezPath, Rect, Vec2};

use crate::{Attr, Color, Meta, Role, Style, Styles, Text};

/// A whole picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub background: Color,
    /// The accessible description.
    pub description: Option<String>,
    pub root: Group,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Group(Box<Group>),
    Shape(Box<Shape>),
    Symbols(Box<Symbols>),
    Rects(Box<Rects>),
    Text(Box<Text>),
    Image(Box<Image>),
}

macro_rules! into_node {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Node {
            fn from(node: $kind) -> Self {
                Self::$kind(Box::new(node))
            }
        }
    )*};
}
into_node!(Group, Shape, Symbols, Rects, Text, Image);

/// Children drawn in order. A child's point `p` lands on `offset + scale * p`.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub offset: Vec2,
    pub scale: f64,
    /// In the children's coordinates.
    pub clip: Option<BezPath>,
    pub opacity: f32,
    pub role: Role,
    pub meta: Meta,
    pub children: Vec<Node>,
}

impl Group {
    pub fn new(role: Role, children: Vec<Node>) -> Self {
        Self { offset: Vec2::ZERO, scale: 1.0, clip: None, opacity: 1.0, role, meta: Meta::default(), children }
    }

    #[must_use]
    pub fn at(self, offset: Vec2) -> Self {
        Self { offset, ..self }
    }
}

/// One path, filled by the nonzero rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape {
    pub path: BezPath,
    pub style: Style,
}

/// Vega's symbol shapes.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum SymbolShape {
    #[default]
    Circle,
    Square,
    Cross,
    Diamond,
    Triangle,
    TriangleUp,
    TriangleDown,
    TriangleLeft,
    TriangleRight,
    Arrow,
    Wedge,
    Stroke,
    /// A path in which -1 to 1 spans the symbol's box.
    Custom(Arc<BezPath>),
}

/// Symbols centered on points, drawn in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Symbols {
    pub x: Vec<f32>,
    pub y: Vec<f32>,
    /// The area of the symbol's box, in square pixels.
    pub size: Attr<f32>,
    pub shape: Attr<SymbolShape>,
    /// Degrees clockwise.
    pub angle: Attr<f32>,
    pub styles: Styles,
}

/// Upright rectangles, drawn in order. `x0 <= x1` and `y0 <= y1`.
#[derive(Clone, Debug, PartialEq)]
pub struct Rects {
    pub x0: Vec<f32>,
    pub y0: Vec<f32>,
    pub x1: Vec<f32>,
    pub y1: Vec<f32>,
    /// Corner radii, clockwise from the top left.
    pub radii: Attr<[f32; 4]>,
    pub styles: Styles,
}

/// A picture stretched over `rect`.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub data: Arc<ImageData>,
    pub rect: Rect,
    pub opacity: f32,
    pub smooth: bool,
}

/// An image file that is known to be safe to embed and to decode.
#[derive(Clone, Debug, PartialEq)]
pub struct ImageData {
    bytes: Vec<u8>,
}
