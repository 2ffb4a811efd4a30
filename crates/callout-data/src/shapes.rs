//! The shape of each row of a table.

use std::sync::Arc;

use callout_geo::{Geometry, Surface};
use foldhash::HashMap;

use crate::{Column, GeoJsonFault, Table, Value, read::Topology, read_geojson};

/// A shape that has not been read yet.
#[derive(Clone)]
pub struct Shape(Origin);

#[derive(Clone)]
enum Origin {
    GeoJson(Value),
    /// With the index of a feature.
    Topology(Arc<Topology>, usize),
}

/// What two shapes have in common exactly if they come from one place. It holds for as long as one of them lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ShapeId {
    address: usize,
    index: usize,
}

impl Shape {
    /// Its geometry, with the first fault in it.
    pub fn read(&self, surface: Surface) -> (Geometry, Option<GeoJsonFault>) {
        match &self.0 {
            Origin::GeoJson(value) => read_geojson(value, surface),
            Origin::Topology(topology, feature) => topology.geometry(*feature, surface),
        }
    }

    /// None if it is no object or list.
    pub fn id(&self) -> Option<ShapeId> {
        match &self.0 {
            Origin::GeoJson(Value::Object(members)) => Some(ShapeId { address: Arc::as_ptr(members).addr(), index: 0 }),
            Origin::GeoJson(Value::List(items)) => Some(ShapeId { address: Arc::as_ptr(items).addr(), index: 0 }),
            Origin::GeoJson(_) => None,
            Origin::Topology(topology, index) => Some(ShapeId { address: Arc::as_ptr(topology).addr(), index: *index }),
        }
    }
}

/// A feature stands for its geometry, which other features may share.
impl From<Value> for Shape {
    fn from(value: Value) -> Self {
        Self(Origin::GeoJson(value.member("geometry").cloned().unwrap_or(value)))
    }
}

/// The shape of each row. Rows that got theirs from one place, as by a lookup, share it.
#[derive(Clone, Default)]
pub struct Shapes {
    /// The different shapes.
    pub values: Vec<Shape>,
    /// Each row's index in `values`.
    pub codes: Vec<u32>,
}

impl Shapes {
    /// The shapes in a column of GeoJSON.
    pub fn of_column(column: &Column) -> Self {
        Self::of(column.iter().map(Shape::from))
    }

    /// The shapes of rows that are themselves features, geometries or collections.
    pub fn of_rows(table: &Table) -> Self {
        if let Some(shapes) = Self::of_topology(table) {
            return shapes;
        }
        let nested = ["geometry", "features", "geometries"].map(|name| table.named(name));
        let kinds = table.named("type");
        let coordinates = table.named("coordinates");
        let cell = |column: &Option<Arc<Column>>, row| column.as_ref().map_or(Value::Null, |column| column.get(row));
        let shape = |row: usize| match nested.iter().map(|column| cell(column, row)).find(|value| !value.is_null()) {
            Some(inner) => inner,
            // The `type` of a feature without a geometry may be a property of its own.
            None if nested[0].is_some()
                && cell(&coordinates, row).is_null()
                && cell(&kinds, row) != "Sphere".into() =>
            {
                Value::Null
            }
            None if cell(&kinds, row).is_null() => Value::Null,
            None => Value::object([("type", cell(&kinds, row)), ("coordinates", cell(&coordinates, row))]),
        };
        Self::of((0..table.len()).map(shape).map(Shape::from))
    }

    /// Those of rows whose geometry is still as a topology has it.
    fn of_topology(table: &Table) -> Option<Self> {
        let slot = table.slot("geometry")?;
        let topology = slot.file_column()?.topology()?;
        let shape = |feature: usize| match feature < topology.len() {
            true => Shape(Origin::Topology(topology.clone(), feature)),
            false => Value::Null.into(),
        };
        Some(match slot.rows() {
            Some(rows) => Self::of(rows.iter().map(|feature| shape(*feature as usize))),
            // Each row is a feature of its own.
            None => Self { values: (0..table.len()).map(shape).collect(), codes: (0..table.len() as u32).collect() },
        })
    }

    fn of(rows: impl Iterator<Item = Shape>) -> Self {
        let mut shapes = Self::default();
        let mut known: HashMap<ShapeId, u32> = HashMap::default();
        // Most maps have a shape for each row, but millions of rows may share a few.
        known.reserve(rows.size_hint().0.min(1 << 14));
        for shape in rows {
            let next = shapes.values.len() as u32;
            let code = shape.id().map_or(next, |id| *known.entry(id).or_insert(next));
            shapes.codes.push(code);
            shapes.values.extend((code == next).then_some(shape));
        }
        shapes
    }
}
