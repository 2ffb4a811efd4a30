//! The tree of views.

use std::sync::Arc;

use callout_base::{JsonPath, Node, Read, Result};
use callout_data::{Source, Transform};
use callout_scene::{LineCap, LineJoin, Paint};

use super::{
    Channel, ChannelDef, Dash, Encoding, GridProps, MarkProps, MarkSpec, ProjectionSpec, Resolve, Selection,
    TitleProps, Varying, fixed, properties,
};

/// A view whose leaves are `U`: unit specs as written, and later normalized units.
#[derive(Clone)]
pub struct ViewSpec<U> {
    pub common: Common,
    pub body: Body<U>,
}

impl<U> ViewSpec<U> {
    pub fn children(&self) -> &[Self] {
        match &self.body {
            Body::Unit(_) => &[],
            Body::Layer(children) | Body::Concat { children, .. } => children,
            Body::Facet { child, .. } => std::slice::from_ref(child),
        }
    }
}

#[derive(Clone)]
pub enum Body<U> {
    Unit(Box<U>),
    Layer(Vec<ViewSpec<U>>),
    Facet { facets: Vec<(Channel, ChannelDef)>, grid: GridProps, child: Box<ViewSpec<U>> },
    Concat { grid: GridProps, columns: Columns, children: Vec<ViewSpec<U>> },
}

#[derive(Clone, Copy, Debug)]
pub enum Columns {
    One,
    Unbounded,
    /// As the view's or the config's `columns` says.
    Wrapped,
}

/// What every kind of view may have.
#[derive(Clone, Default)]
pub struct Common {
    pub path: JsonPath,
    pub name: Option<String>,
    pub title: Option<Arc<TitleProps>>,
    /// `Some(None)` is `"data": null`: one empty row, whatever the parent has.
    pub data: Option<Option<Arc<Source>>>,
    pub transforms: Arc<Vec<Transform>>,
    pub selections: Vec<Selection>,
    pub resolve: Resolve,
    pub width: Option<Size>,
    pub height: Option<Size>,
    pub backdrop: Option<Arc<Backdrop>>,
}

#[derive(Clone)]
pub struct UnitSpec {
    pub mark: MarkSpec,
    pub encoding: Encoding,
    /// Its own, or that of the nearest layer around it.
    pub projection: Option<Arc<ProjectionSpec>>,
    /// For the facet that `row`, `column` and `facet` channels stand for.
    pub grid: GridProps,
    pub repeat_name: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Pixels(f64),
    /// The distance between categories: of the offset scale if there is one, unless `for_position`.
    Step {
        step: f64,
        for_position: bool,
    },
    Container,
}

impl Read for Size {
    fn read(node: &Node) -> Result<Self> {
        let length = |node: &Node| match f64::read(node)? {
            length if length >= 0.0 => Ok(length),
            _ => Err(node.expected("a size that is not negative")),
        };
        match node.value {
            serde_json::Value::Object(_) => node.object(|object| {
                let scale = |node: &Node| node.choice("scale", &[("position", true), ("offset", false)]);
                let for_position = object.optional("for", scale)?.unwrap_or(false);
                Ok(Self::Step { step: object.required("step", length)?, for_position })
            }),
            name if name == "container" => Ok(Self::Container),
            _ => length(node).map(Self::Pixels),
        }
    }
}

properties! {
    /// The fill and outline of a plot area.
    pub struct Backdrop {
        "style" => style: Vec<String>,
        "cornerRadius" => corner_radius: f64,
        "fill" => fill: Option<Paint>,
        "fillOpacity" => fill_opacity: f64,
        "opacity" => opacity: f64,
        "stroke" => stroke: Option<Paint>,
        "strokeCap" => stroke_cap: LineCap,
        "strokeDash" => stroke_dash: Dash,
        "strokeDashOffset" => stroke_dash_offset: f64,
        "strokeJoin" => stroke_join: LineJoin,
        "strokeMiterLimit" => stroke_miter_limit: f64,
        "strokeOpacity" => stroke_opacity: f64,
        "strokeWidth" => stroke_width: f64,
    }
    accept &["cursor"];
}

impl From<&MarkProps> for Backdrop {
    fn from(style: &MarkProps) -> Self {
        let paint = |paint: &Option<Varying<Paint>>| paint.as_ref().map(|paint| paint.fixed().cloned());
        Self {
            style: None,
            corner_radius: fixed(&style.corner_radius),
            fill: paint(&style.fill),
            fill_opacity: fixed(&style.fill_opacity),
            opacity: fixed(&style.opacity),
            stroke: paint(&style.stroke),
            stroke_cap: style.stroke_cap,
            stroke_dash: fixed(&style.stroke_dash),
            stroke_dash_offset: style.stroke_dash_offset,
            stroke_join: style.stroke_join,
            stroke_miter_limit: style.stroke_miter_limit,
            stroke_opacity: fixed(&style.stroke_opacity),
            stroke_width: fixed(&style.stroke_width),
        }
    }
}
