//! Reads the tree of views. Repeats are unrolled, and layers' shared encodings handed down.

use std::{cell::Cell, sync::Arc};

use callout_base::{Cost, Document, Limit, Node, Object, Read, Result, VIEW_LISTS, json_memory};
use callout_data::{Env, Source, Transform};

use super::{
    Backdrop, Body, Channel, ChannelDef, Columns, Common, Encoding, GridAlign, GridProps, MarkSpec, ProjectionSpec,
    Repeated, Resolve, Selection, TitleProps, UnitSpec, ViewSpec, property,
};
use crate::CustomMark;

pub struct ViewReader<'a> {
    document: &'a Document,
    env: &'a Env,
    custom_marks: &'a [Arc<dyn CustomMark>],
    custom_channels: Vec<Channel>,
    views_read: Cell<usize>,
}

/// What a byte of a view's JSON becomes. A repeat reads its view once for each item.
const SPEC_BYTE: Cost = Cost { bytes: 1, steps: 8 };

/// What a view has from those around it.
#[derive(Clone, Default)]
pub struct Surroundings {
    repeated: Repeated,
    encoding: Encoding,
    projection: Option<Arc<ProjectionSpec>>,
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
        node.job.keep(own_bytes(node.value), SPEC_BYTE).map_err(|error| error.at(&node.path))?;
        let around = Surroundings { depth: around.depth + 1, ..around.clone() };
        node.object(|object| self.read(object, &around))
    }

    pub fn read(&self, object: &Object, around: &Surroundings) -> Result<ViewSpec<UnitSpec>> {
        let common = self.common(object)?;
        let grid = GridProps::read_from(object)?;
        let concats = [("concat", Columns::Wrapped), ("vconcat", Columns::One), ("hconcat", Columns::Unbounded)];
        let concat = concats.into_iter().find_map(|(key, columns)| Some((object.get(key)?, columns)));
        let around = &Surroundings { projection: self.projection(object, around)?, ..around.clone() };
        let body = if let Some(mark) = object.get("mark") {
            Body::Unit(self.unit(&mark, self.encoding(object, around)?, grid, around)?)
        } else if let Some(layers) = object.get("layer") {
            let inner = Surroundings { encoding: self.encoding(object, around)?, in_layer: true, ..around.clone() };
            Body::Layer(layers.list(|layer| self.child(layer, &inner))?)
        } else if let Some(repeat) = object.get("repeat") {
            self.repeat(&repeat, &object.required("spec", |spec| Ok(spec.clone()))?, grid, around)?
        } else if let Some(facet) = object.get("facet") {
            let child = Box::new(object.required("spec", |spec| self.child(spec, around))?);
            let facets = match facet.child("row").or_else(|| facet.child("column")) {
                Some(_) => facet.object(|sides| self.rows_and_columns(sides, around))?,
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

    fn rows_and_columns(&self, facet: &Object, around: &Surroundings) -> Result<Vec<(Channel, ChannelDef)>> {
        let mut facets = Vec::new();
        for channel in [Channel::Row, Channel::Column] {
            let def = facet.optional(channel.name(), |node| ChannelDef::read(node, &around.repeated, self.env))?;
            facets.extend(def.map(|def| (channel, def)));
        }
        Ok(facets)
    }

    /// A unit is large, so it is read outside the recursion and kept off the stack.
    fn unit(&self, mark: &Node, encoding: Encoding, grid: GridProps, around: &Surroundings) -> Result<Box<UnitSpec>> {
        Ok(Box::new(UnitSpec {
            mark: MarkSpec::read(mark, self.custom_marks)?,
            encoding,
            projection: around.projection.clone(),
            grid,
            repeat_name: around.repeated.name(),
        }))
    }

    fn projection(&self, object: &Object, around: &Surroundings) -> Result<Option<Arc<ProjectionSpec>>> {
        if let Some(node) = object.get("projection").filter(|_| !object.has("mark") && !object.has("layer")) {
            let warning =
                node.error("as in Vega-Lite, only a single or layered view has a projection, so this is passed over");
            node.job.warn(warning.with_help("move it into the inner views, or into \"config\""));
            return Ok(None);
        }
        Ok(object.optional("projection", Read::read)?.or_else(|| around.projection.clone()))
    }

    fn encoding(&self, object: &Object, around: &Surroundings) -> Result<Encoding> {
        let own = object
            .optional("encoding", |node| Encoding::read(node, &self.custom_channels, &around.repeated, self.env))?;
        Ok(own.unwrap_or_default().within(&around.encoding))
    }

    fn common(&self, object: &Object) -> Result<Common> {
        object.accept(&["annotations", "description", "usermeta", "$schema"]);
        let source =
            |node: Node| (!node.is_null()).then(|| Source::parse(&node, self.document).map(Arc::new)).transpose();
        let transforms =
            object.optional("transform", |node| node.list(|node| Transform::parse(node, self.document)))?;
        Ok(Common {
            path: object.node.path.clone(),
            name: super::cosmetic(object, "name")?,
            title: object.optional("title", TitleProps::read_short)?.map(Arc::new),
            data: object.get("data").map(source).transpose()?,
            transforms: Arc::new(transforms.unwrap_or_default()),
            selections: object.optional("params", Selection::read_all)?.unwrap_or_default(),
            resolve: object.optional("resolve", |node| Resolve::read(node, &self.custom_channels))?.unwrap_or_default(),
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

/// About the memory of a view's JSON, without the views within it.
fn own_bytes(view: &serde_json::Value) -> usize {
    let is_own = |(key, _): &(&String, _)| *key != "spec" && !VIEW_LISTS.contains(&key.as_str());
    view.as_object().into_iter().flatten().filter(is_own).map(|(_, member)| json_memory(member)).sum()
}
