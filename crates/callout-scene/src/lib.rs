//! The scene graph: what layout and annotation produce, and all that the renderers see.
//!
//! Coordinates are pixels at scale 1, with y pointing down. Many like marks are one node with columns.
//!
//! It is a part of `callout`, and its interface may change with any release.

mod attr;
mod bounds;
mod font;
mod geometry;
mod image;
mod memory;
mod node;
mod paint;
mod read;
mod role;
mod text;
mod walk;

pub use attr::Attr;
pub use bounds::union;
pub use callout_base::Color;
pub use font::{Face, Fonts, Glyph, GlyphRun, ShapedLine};
pub use geometry::{Curve, Sector, parse_path, rotation, rounded_rect, trail};
pub use image::{DECODED_PIXEL, ImageData, ImageFormat};
pub use kurbo::{self, Affine, BezPath, Point, Rect, Size, Vec2};
pub use memory::STEPS_PER_LETTER;
pub use node::{Group, Image, Node, Rects, Scene, Shape, SymbolShape, Symbols};
pub use paint::{BlendMode, Gradient, GradientShape, LineCap, LineJoin, Paint, Stroke, Style, Styles};
pub use role::{GuidePart, ItemLabels, Meta, Role};
pub use text::{Align, Baseline, Font, Halo, Text};
pub use walk::Visit;
