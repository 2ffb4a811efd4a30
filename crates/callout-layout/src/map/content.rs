//! What each unit puts on its map: shapes or places.

use std::sync::Arc;

use callout_base::{Cost, Diagnostic, Result};
use callout_data::{GeoJsonFault, ShapeId, Table};
use callout_geo::{Coord, Geometry, Surface};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    MarkKind,
    data::{SHAPE_COLUMN, UnitData, column},
    normalize::Unit,
    spec::Channel,
};

/// A vertex or a point, in degrees.
const PLACE: Cost = Cost { bytes: size_of::<Coord>(), steps: 100 };

pub enum Content {
    Shapes {
        /// The geometry of each of the mark's rows.
        drawn: Vec<Arc<Geometry>>,
        /// Those that the map is fitted to.
        fitted: Vec<Arc<Geometry>>,
    },
    /// The longitudes and latitudes that the map is fitted to.
    Places(Vec<Coord>),
}

impl Content {
    pub fn places(&self) -> &[Coord] {
        if let Self::Places(places) = self { places } else { &[] }
    }

    pub fn shapes(&self) -> &[Arc<Geometry>] {
        if let Self::Shapes { fitted, .. } = self { fitted } else { &[] }
    }
}

/// Each geometry once, however many rows, layers and cells have it.
pub fn distinct_shapes<'a>(contents: impl IntoIterator<Item = &'a Content>) -> Vec<Arc<Geometry>> {
    let mut seen = FxHashSet::default();
    let mut distinct = Vec::new();
    for shapes in contents.into_iter().map(Content::shapes) {
        seen.reserve(shapes.len());
        distinct.extend(shapes.iter().filter(|shape| seen.insert(Arc::as_ptr(shape))).cloned());
    }
    distinct
}

/// Each row's longitude and latitude, at its first end or its second. A second end that the unit does not give is
/// that of the first. A value that is no number is NaN.
pub fn places(unit: &Unit, table: &Table, is_second: bool) -> Result<Vec<Coord>> {
    let values = |channel: Channel| {
        let def = channel.secondary().filter(|_| is_second).and_then(|end| unit.def(end)).or(unit.def(channel));
        def.map(|def| column(table, &def.column)).transpose()
    };
    let (Some(lons), Some(lats)) = (values(Channel::Longitude)?, values(Channel::Latitude)?) else {
        return Ok(Vec::new());
    };
    Ok(lons.numbers().iter().zip(lats.numbers().iter()).map(|(x, y)| Coord { x: *x, y: *y }).collect())
}

#[derive(Clone)]
struct Parsed {
    geometry: Arc<Geometry>,
    fault: Option<GeoJsonFault>,
}

/// Reads each shape once, however many units draw it.
#[derive(Default)]
pub struct Reader {
    known: FxHashMap<(ShapeId, Surface), Parsed>,
}

impl Reader {
    pub fn read(&mut self, data: &UnitData, surface: Surface) -> Result<Content> {
        if data.unit.kind == MarkKind::Geoshape { self.shapes(data, surface) } else { read_places(data) }
    }

    fn shapes(&mut self, data: &UnitData, surface: Surface) -> Result<Content> {
        let mut parsed = Vec::with_capacity(data.shapes.len());
        self.known.reserve(data.shapes.len());
        for shape in &data.shapes {
            data.env.job().checkpoint()?;
            let mut vertices = 0;
            let mut parse = || {
                let (geometry, fault) = shape.read(surface);
                vertices = geometry.vertex_count();
                Parsed { geometry: Arc::new(geometry), fault }
            };
            parsed.push(match shape.id() {
                Some(id) => self.known.entry((id, surface)).or_insert_with(parse).clone(),
                None => parse(),
            });
            data.env.job().keep(vertices, PLACE)?;
        }
        let of_rows = |table: &Table| -> Result<Vec<&Parsed>> {
            Ok(column(table, SHAPE_COLUMN)?.numbers().iter().map(|code| &parsed[*code as usize]).collect())
        };
        let geometries = |rows: &[&Parsed]| rows.iter().map(|parsed| parsed.geometry.clone()).collect::<Vec<_>>();
        let all = of_rows(&data.raw)?;
        warn_of_faults(data, &all);
        let drawn = geometries(&of_rows(&data.marks)?);
        // As in Vega-Lite, a row that is left out for want of a color counts only if its shape is in a field.
        let fitted = if data.unit.shape.is_some() { geometries(&all) } else { drawn.clone() };
        Ok(Content::Shapes { drawn, fitted })
    }
}

fn read_places(data: &UnitData) -> Result<Content> {
    let unit = data.unit;
    // Rows that are left out for want of a color or a size still count, as in Vega-Lite.
    let is_raw = unit.defs().filter(|def| def.channel.is_geo()).all(|def| def.is_field() && !def.is_aggregated());
    let table = if is_raw { &data.raw } else { &data.marks };
    data.env.job().keep(table.len() * (1 + usize::from(unit.has_second_place())), PLACE)?;
    let mut all = places(unit, table, false)?;
    if unit.has_second_place() {
        all.extend(places(unit, table, true)?);
    }
    all.retain(|place| place.x.is_finite() && place.y.is_finite());
    Ok(Content::Places(all))
}

fn warn_of_faults(data: &UnitData, rows: &[&Parsed]) {
    let path = data.unit.shape.as_ref().map_or_else(|| data.unit.path.key("mark"), |name| name.path.clone());
    let warn = |warning: Diagnostic| data.env.job().warn(warning.at(&path));
    let share = |count: usize| format!("{count} of {} rows of {}", rows.len(), data.raw.label());
    if let Some((row, fault)) = rows.iter().enumerate().find_map(|(row, parsed)| Some((row, parsed.fault.as_ref()?))) {
        let count = rows.iter().filter(|parsed| parsed.fault.is_some()).count();
        let (cause, help) = explain(fault);
        warn(
            Diagnostic::data(format!("the shape in {} cannot be drawn: row {} {cause}", share(count), row + 1))
                .with_help(help),
        );
    }
    // A few features without a geometry are usual, and GeoJSON allows them.
    let empty = rows.iter().filter(|parsed| parsed.fault.is_none() && parsed.geometry.is_empty()).count();
    match &data.unit.shape {
        _ if empty == 0 => {}
        Some(name) => warn(
            Diagnostic::data(format!("{} have no shape in \"{}\", and are left out", share(empty), name.field))
                .with_help("if the shapes come from a lookup, the keys of those rows matched none"),
        ),
        None if empty == rows.len() => warn(
            Diagnostic::data(format!("no row of {} has a geometry, so no shape is drawn", data.raw.label()))
                .with_help("rows must be GeoJSON features, or have one in the field of a \"shape\" channel"),
        ),
        None => {}
    }
}

fn explain(fault: &GeoJsonFault) -> (String, &'static str) {
    match fault {
        GeoJsonFault::NotGeoJson => ("has no \"type\"".into(), "a shape is a GeoJSON feature, geometry or collection"),
        GeoJsonFault::Text => ("has text in its place".into(), "convert WKT or quoted JSON to GeoJSON objects"),
        GeoJsonFault::Topology => {
            ("is a whole topology".into(), "write \"format\": {\"type\": \"topojson\", \"feature\": NAME}")
        }
        GeoJsonFault::UnknownType(kind) => (
            format!("has the type \"{kind:.40}\""),
            "GeoJSON has Point, LineString and Polygon, each of them with Multi before it, and collections",
        ),
        GeoJsonFault::Coordinates(kind) => (
            format!("has coordinates that are not those of a {kind}"),
            "a position is two numbers, a line is a list of positions, and a polygon is a list of closed lines",
        ),
    }
}
