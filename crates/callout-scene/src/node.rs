//! The nodes of a scene.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Point, Rect, Vec2};

use crate::{
    Attr, Color, ImageData, LineCap, Meta, Role, Style, Styles, Text, geometry::symbol::open_circle, rotation,
    rounded_rect,
};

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

impl Node {
    /// How many items it draws. A group counts as one.
    pub fn item_count(&self) -> usize {
        match self {
            Self::Symbols(symbols) => symbols.len(),
            Self::Rects(rects) => rects.len(),
            _ => 1,
        }
    }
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

    /// Maps the children's coordinates to the parent's.
    pub fn transform(&self) -> Affine {
        Affine::translate(self.offset) * Affine::scale(self.scale)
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

impl Symbols {
    pub fn len(&self) -> usize {
        self.x.len()
    }

    pub fn is_empty(&self) -> bool {
        self.x.is_empty()
    }

    pub fn center(&self, item: usize) -> Point {
        Point::new(self.x[item].into(), self.y[item].into())
    }

    /// One item's outline about the origin, sized and turned.
    pub fn centered_path(&self, item: usize) -> BezPath {
        rotation((*self.angle.get(item)).into()) * self.outline(item, (*self.size.get(item)).into())
    }

    /// One item's outline about the origin, upright, in a box with an area of `size`.
    pub fn outline(&self, item: usize, size: f64) -> BezPath {
        match self.shape.get(item) {
            SymbolShape::Circle if self.shows_start(item) => open_circle(size),
            shape => shape.path(size),
        }
    }

    /// Whether dashes or a cap show where an item's outline starts.
    pub fn shows_start(&self, item: usize) -> bool {
        self.styles.cap == LineCap::Square || !self.styles.dash.get(item).is_empty()
    }

    /// One item's outline, in its place.
    pub fn path(&self, item: usize) -> BezPath {
        Affine::translate(self.center(item).to_vec2()) * self.centered_path(item)
    }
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

impl Rects {
    pub fn len(&self) -> usize {
        self.x0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.x0.is_empty()
    }

    /// One item, without its stroke.
    pub fn rect(&self, item: usize) -> Rect {
        Rect::new(self.x0[item].into(), self.y0[item].into(), self.x1[item].into(), self.y1[item].into())
    }

    /// One item's outline, with its rounded corners.
    pub fn path(&self, item: usize) -> BezPath {
        rounded_rect(self.rect(item), self.radii.get(item).map(f64::from))
    }
}

/// A picture stretched over `rect`.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub data: Arc<ImageData>,
    pub rect: Rect,
    pub opacity: f32,
    pub smooth: bool,
}
