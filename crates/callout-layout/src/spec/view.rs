//! The tree of views. Repeats are unrolled and layers' shared encodings handed down as it is read.

use std::{cell::Cell, sync::Arc};

use callout_base::{Diagnostic, Document, JsonPath, Limit, Node, Object, Read, Result, keywords};
use callout_data::{Env, Source, Transform};
use callout_scene::{LineCap, LineJoin, Paint};

use super::{Channel, ChannelDef, Dash, Encoding, MarkSpec, Repeated, Selection, TitleProps, properties, property};
use crate::CustomMark;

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
    /// For the facet that `row`, `column` and `facet` channels stand for.
    pub grid: GridProps,
}

pub struct ViewReader<'a> {
    document: &'a Document,
    env: &'a Env,
    custom_marks: &'a [Arc<dyn CustomMark>],
    custom_channels: Vec<Channel>,
    views_read: Cell<usize>,
}

/// What a view has from those around it.
#[derive(Clone, Default)]
pub struct Surroundings {
    repeated: Repeated,
    encoding: Encoding,
    depth: usize,
    in_layer: bool,
}

impl<'a> ViewReader<'a> {
    pub fn new(document: &'a Document, env: &'a Env, custom_marks: &'a [Arc<dyn CustomMark>]) -> Self {
        let declared = custom_marks.iter().flat_map(|mark| mark.channels());
        let custom_channels = declared
            .filter(|channel| Channel::named(channel.name).is_none())
            .map(|channel| Channel::Custom(channel.name, channel.kind))
            .collect();
        Self { document, env, custom_marks, custom_channels, views_read: Cell::new(0) }
    }

    fn child(&self, node: &Node, around: &Surroundings) -> Result<ViewSpec<UnitSpec>> {
        self.views_read.set(self.views_read.get() + 1);
        node.job.limit(Limit::Views, self.views_read.get()).map_err(|error| error.at(&node.path))?;
        node.job.limit(Limit::ViewDepth, around.depth + 1).map_err(|error| error.at(&node.path))?;
        node.job.checkpoint()?;
        let around = Surroundings { depth: around.depth + 1, ..around.clone() };
        node.object(|object| self.read(object, &around))
    }

    pub fn read(&self, object: &Object, around: &Surroundings) -> Result<ViewSpec<UnitSpec>> {
        let common = self.common(object)?;
        let grid = GridProps::read_from(object)?;
        let concats = [("concat", Columns::Wrapped), ("vconcat", Columns::One), ("hconcat", Columns::Unbounded)];
        let concat = concats.into_iter().find_map(|(key, columns)| Some((object.get(key)?, columns)));
        let body = if let Some(mark) = object.get("mark") {
            Body::Unit(self.unit(&mark, self.encoding(object, around)?, grid)?)
        } else if let Some(layers) = object.get("layer") {
            let inner = Surroundings { encoding: self.encoding(object, around)?, in_layer: true, ..around.clone() };
            Body::Layer(layers.list(|layer| self.child(layer, &inner))?)
        } else if let Some(repeat) = object.get("repeat") {
            self.repeat(&repeat, &object.required("spec", |spec| Ok(spec.clone()))?, grid, around)?
        } else if let Some(facet) = object.get("facet") {
            let child = Box::new(object.required("spec", |spec| self.child(spec, around))?);
            let facets = match facet.child("row").or_else(|| facet.child("column")) {
                Some(_) => Encoding::read(&facet, &[], &around.repeated, self.env)?.0,
                None => vec![(Channel::Facet, ChannelDef::read(&facet, &around.repeated, self.env)?)],
            };
            Body::Facet { facets, grid, child }
        } else if let Some((children, columns)) = concat {
            Body::Concat { grid, columns, children: children.list(|child| self.child(child, around))? }
        } else {
            let help = "a view needs one of mark, layer, facet, repeat, concat, hconcat and vconcat";
            return Err(object.node.error("this view has nothing to draw").with_help(help));
        };
        if around.in_layer && matches!(body, Body::Facet { .. } | Body::Concat { .. }) {
            return Err(object.node.error("a layer can hold only single views and other layers"));
        }
        Ok(ViewSpec { common, body })
    }

    /// A unit is large, so it is read outside the recursion and kept off the stack.
    fn unit(&self, mark: &Node, encoding: Encoding, grid: GridProps) -> Result<Box<UnitSpec>> {
        Ok(Box::new(UnitSpec { mark: MarkSpec::read(mark, self.custom_marks)?, encoding, grid }))
    }

    fn encoding(&self, object: &Object, around: &Surroundings) -> Result<Encoding> {
        let own = object
            .optional("encoding", |node| Encoding::read(node, &self.custom_channels, &around.repeated, self.env))?;
        Ok(own.unwrap_or_default().within(&around.encoding))
    }

    fn common(&self, object: &Object) -> Result<Common> {
        object.accept(&["annotations", "description", "usermeta", "$schema"]);
        object.refuse(&["projection"])?;
        let source =
            |node: Node| (!node.is_null()).then(|| Source::parse(&node, self.document).map(Arc::new)).transpose();
        let transforms =
            object.optional("transform", |node| node.list(|node| Transform::parse(node, self.document)))?;
        Ok(Common {
            path: object.node.path.clone(),
            name: object.optional("name", Node::string)?,
            title: object.optional("title", TitleProps::read_short)?.map(Arc::new),
            data: object.get("data").map(source).transpose()?,
            transforms: Arc::new(transforms.unwrap_or_default()),
            selections: object.optional("params", Selection::read_all)?.unwrap_or_default(),
            resolve: object.optional("resolve", Resolve::read)?.unwrap_or_default(),
            width: property(object, "width")?,
            height: property(object, "height")?,
            backdrop: object.optional("view", Backdrop::read)?.map(Arc::new),
        })
    }

    fn repeat(&self, repeat: &Node, spec: &Node, grid: GridProps, around: &Surroundings) -> Result<Body<UnitSpec>> {
        // Each of `contexts` once for each value that the repeat lists under `key`.
        let expand =
            |contexts: Vec<Surroundings>, key: &'static str, values: Option<Node>| -> Result<Vec<Surroundings>> {
                let Some(values) = values else { return Ok(contexts) };
                let items = values.items()?;
                repeat.job.limit(Limit::Views, contexts.len() * items.len()).map_err(|error| error.at(&values.path))?;
                let at = |context: &Surroundings, item: &Node| {
                    let mut context = context.clone();
                    context.repeated.0.push((key, item.value.clone()));
                    context
                };
                Ok(contexts.iter().flat_map(|context| items.iter().map(|item| at(context, item))).collect())
            };
        let cell = |context: &Surroundings| match repeat.child("layer") {
            None => self.child(spec, context),
            layers => {
                let layers = expand(vec![Surroundings { in_layer: true, ..context.clone() }], "layer", layers)?;
                let layers = layers.iter().map(|layer| self.child(spec, layer)).collect::<Result<_>>()?;
                Ok(ViewSpec {
                    common: Common { path: spec.path.clone(), ..Common::default() },
                    body: Body::Layer(layers),
                })
            }
        };
        let mut grid = GridProps { align: grid.align.or(Some(GridAlign::All.into())), ..grid };
        let cells = if repeat.value.is_array() {
            expand(vec![around.clone()], "repeat", Some(repeat.clone()))?
        } else {
            let (rows, columns) = repeat.object(|keys| {
                keys.accept(&["layer"]);
                Ok((keys.get("row"), keys.get("column")))
            })?;
            if rows.is_none() && columns.is_none() {
                return Ok(cell(around)?.body);
            }
            grid.columns = Some(columns.as_ref().and_then(|node| node.value.as_array()).map_or(1, Vec::len));
            expand(expand(vec![around.clone()], "row", rows)?, "column", columns)?
        };
        Ok(Body::Concat { grid, columns: Columns::Wrapped, children: cells.iter().map(cell).collect::<Result<_>>()? })
    }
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

properties! {
    /// How a facet or a concat arranges its cells.
    pub struct GridProps {
        "align" => align: PerAxis<GridAlign>,
        "bounds" => bounds: GridBounds,
        "center" => center: PerAxis<bool>,
        "columns" => columns: usize,
        "spacing" => spacing: PerAxis<f64>,
    }
}

/// A setting for both rows and columns, or one for each.
#[derive(Clone, Copy, Debug)]
pub struct PerAxis<T> {
    pub row: Option<T>,
    pub column: Option<T>,
}

impl<T: Copy> From<T> for PerAxis<T> {
    fn from(both: T) -> Self {
        Self { row: Some(both), column: Some(both) }
    }
}

impl<T: Read + Copy> Read for PerAxis<T> {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return T::read(node).map(Self::from);
        }
        node.object(|object| {
            Ok(Self { row: object.optional("row", T::read)?, column: object.optional("column", T::read)? })
        })
    }
}

keywords!(GridAlign, "alignment" { All = "all", Each = "each", None = "none" });

keywords!(GridBounds, "bounds" { Full = "full", Flush = "flush" });

/// For the channels that the spec names, whether the children share a scale, an axis or a legend.
#[derive(Clone, Debug, Default)]
pub struct Resolve {
    pub scale: Sharing,
    pub axis: Sharing,
    pub legend: Sharing,
}

#[derive(Clone, Debug, Default)]
pub struct Sharing(Vec<(String, bool)>);

impl Sharing {
    pub fn is_shared(&self, channel: Channel) -> Option<bool> {
        self.0.iter().find(|(name, _)| name == channel.name()).map(|(_, shared)| *shared)
    }
}

impl Read for Resolve {
    fn read(node: &Node) -> Result<Self> {
        let sharing = |node: &Node| {
            let entry = |(channel, mode): &(&str, Node)| {
                Ok(((*channel).to_owned(), mode.choice("resolution", &[("shared", true), ("independent", false)])?))
            };
            node.entries()?.iter().map(entry).collect::<Result<_>>().map(Sharing)
        };
        node.object(|object| {
            let part = |key| Ok::<_, Diagnostic>(object.optional(key, sharing)?.unwrap_or_default());
            Ok(Self { scale: part("scale")?, axis: part("axis")?, legend: part("legend")? })
        })
    }
}
