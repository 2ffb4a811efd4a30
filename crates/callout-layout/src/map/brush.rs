//! What rows can learn only from a finished map: its pixels, and which places a brush on it holds.
//!
//! A fitted projection depends on the rows. So a spec whose rows depend on it in turn has them prepared twice.

use std::sync::Arc;

use callout_base::Result;
use callout_data::{Env, Expr, Field, Predicate, Table, Value};
use callout_geo::{Coord, Projection};
use callout_scene::{Point, Rect, Size};

use super::places;
use crate::{
    Room,
    data::{Chosen, Model},
    scale::{Plan, Scales, Sizing},
    spec::{Channel, Config},
};

/// What the first preparation of the rows has shown.
#[derive(Default)]
pub struct Hindsight {
    /// The projection of each unit's plot. Empty before the first preparation.
    projections: Vec<Option<Arc<Projection>>>,
    brushes: Vec<Held>,
}

/// An interval selection on a map. It is a rectangle of pixels, whose corners the spec gives in degrees.
pub struct Brush {
    pub rect: Rect,
    projection: Arc<Projection>,
}

/// What a brush holds.
struct Held {
    name: String,
    brush: Arc<Brush>,
    /// The longitude and the latitude.
    fields: [Field; 2],
    rows: Table,
}

impl Brush {
    /// None if the selection does not start with a range of longitudes or latitudes.
    pub fn of(chosen: &Chosen, projection: &Arc<Projection>, size: Size) -> Option<Self> {
        let ends = |channel| {
            let part = chosen.tuples.first()?.iter().find(|part| part.channel == Some(channel))?;
            Some([part.values.first()?, part.values.last()?].map(Value::number_or_nan))
        };
        let lons = ends(Channel::Longitude);
        let lats = ends(Channel::Latitude);
        lons.or(lats)?;
        // A range of one coordinate is measured through the middle of the plot, and spans it.
        let middle = projection.invert(Coord { x: size.width / 2.0, y: size.height / 2.0 }).unwrap_or_default();
        let corner = |end: usize| {
            let place =
                Coord { x: lons.map_or(middle.x, |lons| lons[end]), y: lats.map_or(middle.y, |lats| lats[end]) };
            let pixel = projection.point(place)?;
            let edge = size * end as f64;
            Some(Point::new(lons.map_or(edge.width, |_| pixel.x), lats.map_or(edge.height, |_| pixel.y)))
        };
        Some(Self { rect: Rect::from_points(corner(0)?, corner(1)?), projection: projection.clone() })
    }

    fn holds(&self, place: Coord) -> bool {
        self.projection.point(place).is_some_and(|pixel| self.rect.contains(Point::new(pixel.x, pixel.y)))
    }
}

impl Hindsight {
    /// None if the rows would come out the same again.
    pub fn of(model: &Model, plan: &Plan, config: &Config, env: &Env) -> Result<Option<Self>> {
        let has_brush = model.selections.iter().any(Chosen::is_on_map);
        if !has_brush && !env.has_missed_projection() {
            return Ok(None);
        }
        let scales = Scales::new(model, plan, Sizing::default(), &Room::default(), config)?;
        let mut hindsight = Self::default();
        for (index, data) in model.units.iter().enumerate() {
            hindsight.projections.push(scales.projection_of_plot(&model.plots[data.plot]).cloned());
            let field = |channel| data.unit.field(channel)?.spec.field.as_ref().map(|name| name.field.clone());
            let (Some(projection), Some(lon), Some(lat)) =
                (scales.projection(index), field(Channel::Longitude), field(Channel::Latitude))
            else {
                continue;
            };
            for selection in data.selections.iter().filter(|selection| selection.is_interval) {
                let is_new = hindsight.brushes.iter().all(|held| held.name != selection.name);
                let chosen = model.selections.iter().find(|chosen| is_new && chosen.name == selection.name);
                let Some(brush) = chosen.and_then(|chosen| Brush::of(chosen, projection, scales.sizes[data.plot]))
                else {
                    continue;
                };
                let is_held = places(data.unit, &data.marks, false)?.into_iter().map(|place| brush.holds(place));
                let rows = data.marks.filter(&is_held.collect::<Vec<_>>());
                let fields = [lon.clone(), lat.clone()];
                hindsight.brushes.push(Held { name: selection.name.clone(), brush: Arc::new(brush), fields, rows });
            }
        }
        Ok(Some(hindsight))
    }

    /// Gives the transforms of a view its map, or else the nearest. `first_unit` is the index of its first unit.
    pub fn declare_projection(&self, first_unit: usize, env: &mut Env) {
        if self.projections.is_empty() {
            return env.await_projection();
        }
        let (before, after) = self.projections.split_at(first_unit.min(self.projections.len()));
        env.set_projection(after.iter().chain(before.iter().rev()).flatten().next().cloned());
    }

    /// Has each brush choose the places in its rectangle.
    pub fn declare_brushes(&self, env: &mut Env) -> Result<()> {
        for (index, held) in self.brushes.iter().enumerate() {
            let function = format!("inBrush{index}");
            let brush = held.brush.clone();
            env.set_function(&function, move |place| {
                Ok(callout_data::position(&place.to_vec().into()).is_some_and(|place| brush.holds(place)).into())
            });
            let [lon, lat] = held.fields.each_ref().map(|field| {
                let steps = field.steps().iter().map(|step| format!("[{}]", serde_json::Value::from(&**step)));
                format!("datum{}", steps.collect::<String>())
            });
            let test = Expr::new(&format!("{function}({lon}, {lat})"), env.job())?;
            env.set_selection(&held.name, Some(Predicate::Expr(test)));
            env.set_selected_rows(&held.name, held.rows.clone());
        }
        Ok(())
    }
}
