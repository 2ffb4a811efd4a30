//! How shapes are filled and stroked.

use std::sync::Arc;

use kurbo::Point;

use crate::{Attr, Color};

#[derive(Clone, Debug, PartialEq)]
pub enum Paint {
    Color(Color),
    Gradient(Arc<Gradient>),
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self::Color(color)
    }
}

/// A gradient, in coordinates that run from 0 to 1 over the bounding box of what it paints.
#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    pub shape: GradientShape,
    /// Offsets from 0 to 1, in order.
    pub stops: Vec<(f64, Color)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GradientShape {
    Linear { from: Point, to: Point },
    Radial { from: Point, from_radius: f64, to: Point, to_radius: f64 },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LineCap {
    #[default]
    Butt,
    Round,
    Square,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LineJoin {
    #[default]
    Miter,
    Round,
    Bevel,
}

/// CSS's `mix-blend-mode`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BlendMode {
    #[default]
    Normal,
    Multiply,
    Screen,
    Overlay,
    Darken,
    Lighten,
    ColorDodge,
    ColorBurn,
    HardLight,
    SoftLight,
    Difference,
    Exclusion,
    Hue,
    Saturation,
    Color,
    Luminosity,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub paint: Paint,
    pub width: f64,
    pub opacity: f32,
    /// Lengths of dashes and gaps in turn; empty for a solid line.
    pub dash: Arc<[f64]>,
    pub dash_offset: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    pub miter_limit: f64,
}

impl Stroke {
    /// A solid, opaque stroke.
    pub fn new(paint: impl Into<Paint>, width: f64) -> Self {
        Self {
            paint: paint.into(),
            width,
            opacity: 1.0,
            dash: Arc::default(),
            dash_offset: 0.0,
            cap: LineCap::Butt,
            join: LineJoin::Miter,
            miter_limit: 4.0,
        }
    }
}

/// How one item is painted: the fill, then the stroke.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub fill: Option<Paint>,
    pub fill_opacity: f32,
    pub stroke: Option<Stroke>,
    /// Applies to fill and stroke together, as in SVG: the fill does not show through the stroke.
    pub opacity: f32,
    pub blend: BlendMode,
}

impl Default for Style {
    fn default() -> Self {
        Self { fill: None, fill_opacity: 1.0, stroke: None, opacity: 1.0, blend: BlendMode::Normal }
    }
}

impl Style {
    pub fn filled(paint: impl Into<Paint>) -> Self {
        Self { fill: Some(paint.into()), ..Self::default() }
    }

    pub fn stroked(stroke: Stroke) -> Self {
        Self { stroke: Some(stroke), ..Self::default() }
    }
}

/// The styles of many items: each property of [`Style`] and [`Stroke`] that data can drive is a column.
#[derive(Clone, Debug, PartialEq)]
pub struct Styles {
    pub fill: Attr<Option<Paint>>,
    pub fill_opacity: Attr<f32>,
    pub stroke: Attr<Option<Paint>>,
    pub stroke_width: Attr<f32>,
    pub stroke_opacity: Attr<f32>,
    pub dash: Attr<Arc<[f64]>>,
    pub opacity: Attr<f32>,
    pub dash_offset: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    pub miter_limit: f64,
    pub blend: BlendMode,
}

impl Styles {
    pub fn get(&self, item: usize) -> Style {
        let stroke = self.stroke.get(item).clone().map(|paint| Stroke {
            paint,
            width: f64::from(*self.stroke_width.get(item)),
            opacity: *self.stroke_opacity.get(item),
            dash: self.dash.get(item).clone(),
            dash_offset: self.dash_offset,
            cap: self.cap,
            join: self.join,
            miter_limit: self.miter_limit,
        });
        let (fill, fill_opacity) = (self.fill.get(item).clone(), *self.fill_opacity.get(item));
        Style { fill, fill_opacity, stroke, opacity: *self.opacity.get(item), blend: self.blend }
    }
}

impl From<Style> for Styles {
    fn from(style: Style) -> Self {
        let paint = style.stroke.as_ref().map(|stroke| stroke.paint.clone());
        let stroke = style.stroke.unwrap_or_else(|| Stroke::new(Color::TRANSPARENT, 1.0));
        Self {
            fill: Attr::Uniform(style.fill),
            fill_opacity: Attr::Uniform(style.fill_opacity),
            stroke: Attr::Uniform(paint),
            stroke_width: Attr::Uniform(stroke.width as f32),
            stroke_opacity: Attr::Uniform(stroke.opacity),
            dash: Attr::Uniform(stroke.dash),
            opacity: Attr::Uniform(style.opacity),
            dash_offset: stroke.dash_offset,
            cap: stroke.cap,
            join: stroke.join,
            miter_limit: stroke.miter_limit,
            blend: style.blend,
        }
    }
}
