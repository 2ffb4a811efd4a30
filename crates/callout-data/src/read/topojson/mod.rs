//! TopoJSON: shapes that name the arcs of their outlines, so that neighbors share a border.
//!
//! A map draws its shapes straight from the arcs. They become GeoJSON only if an expression or a lookup asks for that.

mod mesh;
mod parse;

use std::{ops::Range, sync::Arc};

use callout_base::{Result, Scanner};
use callout_geo::{Coord, Geometry, Surface};

use super::{File, FileColumn, Request};
use crate::{Column, GeoJsonFault, Table, Value, column::ColumnBuilder, geojson};

/// What to take from a topology.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Extract {
    /// A row for each feature of the object with this name, or of the only object.
    Features(Option<String>),
    /// One row with the borders of an object, each drawn once.
    Mesh(String, Borders),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Borders {
    All,
    /// Those between two features.
    Shared,
    Outer,
}

/// One object of a topology. Each list holds ranges of the one before it.
#[derive(Default)]
pub struct Topology {
    positions: Vec<Coord>,
    arcs: Vec<Range<usize>>,
    links: Vec<Link>,
    /// Lines and rings.
    runs: Vec<Range<usize>>,
    /// Polygons, and sets of lines.
    groups: Vec<Range<usize>>,
    features: Vec<Feature>,
}

/// One use of an arc.
#[derive(Clone, Copy)]
struct Link {
    arc: usize,
    is_reversed: bool,
}

#[derive(Default)]
struct Feature {
    id: Value,
    bbox: Value,
    properties: Value,
    shape: Shape,
}

enum Shape {
    /// Its range of groups.
    Arcs(Kind, Range<usize>),
    Collection(Vec<Feature>),
    /// Points, null, or a type that is not known, as GeoJSON.
    Plain(Value),
}

impl Default for Shape {
    fn default() -> Self {
        Self::Plain(Value::Null)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    LineString,
    MultiLineString,
    Polygon,
    MultiPolygon,
}

pub(super) fn read(scanner: Scanner, extract: &Extract, request: &Request) -> Result<Table> {
    let name = match extract {
        Extract::Features(name) => name.as_deref(),
        Extract::Mesh(name, _) => Some(name.as_str()),
    };
    let topology = parse::topology(scanner, name, request.env.job(), request.label)?;
    if let Extract::Mesh(_, borders) = extract {
        return Ok(Table::from_rows([geojson::lines(&mesh::lines(&topology, *borders))]));
    }
    let topology = Arc::new(topology);
    let has = |member: fn(&Feature) -> &Value| topology.features.iter().any(|feature| !member(feature).is_null());
    let is_there = |name: &str| match name {
        "id" => has(|feature| &feature.id),
        "bbox" => has(|feature| &feature.bbox),
        _ => true,
    };
    let columns = COLUMNS.into_iter().enumerate().filter(|(_, name)| is_there(name));
    let slots = columns.map(|(index, name)| (name.into(), FileColumn::new(topology.clone(), index).into_slot()));
    Ok(Table::from_slots(topology.features.len(), slots))
}

const COLUMNS: [&str; 5] = ["type", "id", "bbox", "properties", "geometry"];

impl File for Topology {
    fn read(&self, index: usize) -> Column {
        let given = |value: &Value| (!value.is_null()).then(|| value.clone());
        let mut builder = ColumnBuilder::default();
        for feature in &self.features {
            match COLUMNS[index] {
                "type" => builder.push_text("Feature"),
                "id" => builder.push_defined(given(&feature.id)),
                "bbox" => builder.push_defined(given(&feature.bbox)),
                "properties" => builder.push(given(&feature.properties).unwrap_or(Value::Object(Arc::default()))),
                _ => builder.push(self.geojson(&feature.shape)),
            }
        }
        builder.finish()
    }

    fn line_of(&self, _index: usize, _row: usize) -> Option<usize> {
        None
    }

    fn topology(self: Arc<Self>, index: usize) -> Option<Arc<Topology>> {
        (COLUMNS[index] == "geometry").then_some(self)
    }
}

impl Topology {
    pub(crate) fn len(&self) -> usize {
        self.features.len()
    }

    /// The geometry of the feature with this index.
    pub(crate) fn geometry(&self, feature: usize, surface: Surface) -> (Geometry, Option<GeoJsonFault>) {
        let shape = &self.features[feature].shape;
        let Shape::Arcs(kind, groups) = shape else { return geojson::read_geojson(&self.geojson(shape), surface) };
        let mut geometry = Geometry::default();
        for group in &self.groups[groups.clone()] {
            match kind {
                Kind::LineString | Kind::MultiLineString => self.lines(group).for_each(|line| geometry.add_line(line)),
                Kind::Polygon | Kind::MultiPolygon => geometry.add_polygon(self.lines(group).collect(), surface),
            }
        }
        (geometry, None)
    }

    fn geojson(&self, shape: &Shape) -> Value {
        let (kind, groups) = match shape {
            Shape::Plain(value) => return value.clone(),
            Shape::Arcs(kind, groups) => (kind, &self.groups[groups.clone()]),
            Shape::Collection(members) => {
                let geometries = members.iter().map(|member| self.geojson(&member.shape)).collect();
                return Value::object([("type", "GeometryCollection".into()), ("geometries", geometries)]);
            }
        };
        let line = |line: Vec<Coord>| line.into_iter().map(Value::from).collect::<Value>();
        let mut groups = groups.iter().map(|group| self.lines(group).map(line).collect::<Value>());
        let coordinates = match kind {
            Kind::MultiPolygon => Some(groups.collect()),
            Kind::LineString => groups.next().and_then(|lines| lines.member("0").cloned()),
            Kind::MultiLineString | Kind::Polygon => groups.next(),
        };
        Value::object([("type", format!("{kind:?}").into()), ("coordinates", coordinates.into())])
    }

    fn arc(&self, index: usize) -> &[Coord] {
        &self.positions[self.arcs[index].clone()]
    }

    /// The positions of each run of a group.
    fn lines(&self, group: &Range<usize>) -> impl Iterator<Item = Vec<Coord>> {
        self.runs[group.clone()].iter().map(|run| {
            let links = &self.links[run.clone()];
            let mut line = Vec::with_capacity(links.iter().map(|link| self.arcs[link.arc].len()).sum());
            for link in links {
                // Each arc starts where the one before it ends.
                line.pop();
                let arc = self.arc(link.arc);
                if link.is_reversed { line.extend(arc.iter().rev()) } else { line.extend_from_slice(arc) }
            }
            line
        })
    }
}
