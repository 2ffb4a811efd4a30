//! Where each row's longitude and latitude land.

use std::sync::OnceLock;

use callout_base::{Diagnostic, Result};
use callout_geo::{Coord, Kind, Projection};
use callout_scene::{Node, Rect, union};

use super::Canvas;
use crate::{map, spec::Channel};

const NOWHERE: Coord = Coord { x: f64::NAN, y: f64::NAN };

/// The pixels of the rows' first and second ends, once they have been asked for.
#[derive(Default)]
pub struct Pixels([OnceLock<Vec<Coord>>; 2]);

impl Canvas<'_> {
    /// Each row's position along `x`, `y` or one of their second ends, if a map decides it.
    pub fn position_on_map(&self, channel: Channel) -> Result<Option<Vec<f64>>> {
        let is_decided = channel.primary().is_xy() && self.unit.channel(channel).is_none() && self.unit.has_places();
        let Some(projection) = self.projection().filter(|_| is_decided) else { return Ok(None) };
        let is_second = channel.primary() != channel && self.unit.has_second_place();
        let cell = &self.pixels.0[usize::from(is_second)];
        if cell.get().is_none() {
            let places = map::places(self.unit, self.table, is_second)?;
            let pixels: Vec<_> = places.iter().map(|place| pixel(projection, *place).unwrap_or(NOWHERE)).collect();
            self.warn_of_lost(projection, &places, &pixels);
            cell.get_or_init(|| pixels);
        }
        let along = |pixel: &Coord| if channel.primary() == Channel::X { pixel.x } else { pixel.y };
        Ok(cell.get().map(|pixels| pixels.iter().map(along).collect()))
    }

    fn warn_of_lost(&self, projection: &Projection, places: &[Coord], pixels: &[Coord]) {
        let Some(def) = self.unit.def(Channel::Longitude) else { return };
        let warn = |warning: Diagnostic| self.env.job().warn(warning.at(&def.spec.path));
        let label = self.data.raw.label();
        let lost = || places.iter().zip(pixels).filter(|(_, pixel)| pixel.x.is_nan()).map(|(place, _)| *place);
        let blank = lost().filter(|place| !is_place(*place)).count();
        if blank > 0 && !self.unit.kind.is_path() {
            warn(Diagnostic::data(format!("{blank} rows of {label} have no longitude or latitude, and are left out")));
        }
        if let Some(example) = lost().find(|place| is_place(*place)).map(map::quoted) {
            let count = lost().count() - blank;
            let name = projection.settings().kind.name();
            warn(Diagnostic::data(format!(
                "{name} has no place for {count} rows of {label}, such as {example}, so they are left out"
            )));
        }
        let behind = places.iter().filter(|place| is_place(**place) && !projection.faces(**place)).count();
        if behind > 0 {
            let message =
                format!("{behind} rows of {label} lie beyond the horizon, and are drawn through it as in Vega");
            warn(Diagnostic::data(message).with_help("filter them out, or draw them as GeoJSON with a geoshape mark"));
        }
    }

    /// Vega draws the symbols for which `albersUsa` has no place at the plot's corner. They are left out, but the
    /// picture keeps its size.
    pub fn room_with_lost_symbols(&self, nodes: &[Node]) -> Option<Rect> {
        let ([Node::Symbols(symbols)], Some(pixels)) = (nodes, self.pixels.0[0].get()) else { return None };
        self.projection().filter(|projection| projection.settings().kind == Kind::AlbersUsa)?;
        let at_corner = |row: usize| {
            let margin = symbols.styles.stroke_margin(row);
            symbols.shape.get(row).bounds(f64::from(*symbols.size.get(row))).inflate(margin, margin)
        };
        let lost = union((0..pixels.len()).filter(|row| pixels[*row].x.is_nan()).map(at_corner))?;
        union([lost].into_iter().chain(symbols.bounds()))
    }
}

fn is_place(place: Coord) -> bool {
    place.x.is_finite() && place.y.is_finite()
}

fn pixel(projection: &Projection, place: Coord) -> Option<Coord> {
    is_place(place).then(|| projection.point(place))?
}
