//! Warns of coordinates that are not longitudes and latitudes in degrees.

use callout_base::{Diagnostic, JsonPath};
use callout_data::Value;
use callout_geo::{Coord, Geometry};

use super::content::{Content, distinct_shapes};
use crate::{data::UnitData, normalize::Unit, spec::Channel};

/// Files overshoot the poles by a rounding error.
const MOST_LATITUDE: f64 = 90.01;

/// Longitudes may run from 0 to 360, and a route may go on round the globe.
const MOST_LONGITUDE: f64 = 720.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Degrees,
    /// Nothing on the map is in degrees, so it is best drawn flat.
    Planar,
}

/// What the coordinates of one unit, in all its facet cells, are like.
struct Survey<'a> {
    data: &'a UnitData<'a>,
    count: usize,
    /// How many are not on the globe, and how many would not be if they were swapped.
    off: usize,
    off_if_swapped: usize,
    first_off: Option<Coord>,
    low: Coord,
    high: Coord,
}

fn is_on_globe(place: Coord) -> bool {
    place.x.abs() <= MOST_LONGITUDE && place.y.abs() <= MOST_LATITUDE
}

/// A place as a warning quotes it. A [`Value`] writes a huge or a tiny number with an exponent.
pub fn quoted(place: Coord) -> String {
    format!("{}, {}", Value::Number(place.x), Value::Number(place.y))
}

fn swapped(place: Coord) -> Coord {
    Coord { x: place.y, y: place.x }
}

impl<'a> Survey<'a> {
    fn of(data: &'a UnitData<'a>, contents: &[&Content]) -> Self {
        let low = Coord { x: f64::INFINITY, y: f64::INFINITY };
        let mut survey = Self { data, count: 0, off: 0, off_if_swapped: 0, first_off: None, low, high: -low };
        for shape in distinct_shapes(contents.iter().copied()) {
            survey.add_shape(&shape);
        }
        contents.iter().flat_map(|content| content.places()).for_each(|place| survey.add(*place));
        survey
    }

    fn add_shape(&mut self, shape: &Geometry) {
        let Some(bounds) = shape.bounds() else { return };
        let [low, high] = [bounds.min(), bounds.max()];
        let is_within = |turn: fn(Coord) -> Coord| is_on_globe(turn(low)) && is_on_globe(turn(high));
        let is_beyond_if_swapped = low.x > MOST_LATITUDE || high.x < -MOST_LATITUDE;
        // The box of most shapes tells what each of their vertices would.
        if !is_within(|place| place) || !(is_within(swapped) || is_beyond_if_swapped) {
            return shape.vertices().for_each(|vertex| self.add(vertex));
        }
        let count = shape.vertex_count();
        self.count += count;
        self.off_if_swapped += if is_beyond_if_swapped { count } else { 0 };
        self.reach(low);
        self.reach(high);
    }

    fn add(&mut self, place: Coord) {
        self.count += 1;
        self.off_if_swapped += usize::from(!is_on_globe(swapped(place)));
        if !is_on_globe(place) {
            self.off += 1;
            self.first_off.get_or_insert(place);
        }
        self.reach(place);
    }

    fn reach(&mut self, place: Coord) {
        self.low = Coord { x: self.low.x.min(place.x), y: self.low.y.min(place.y) };
        self.high = Coord { x: self.high.x.max(place.x), y: self.high.y.max(place.y) };
    }

    fn is_planar(&self) -> bool {
        2 * self.off.min(self.off_if_swapped) > self.count
    }

    fn overlaps(&self, low: Coord, high: Coord) -> bool {
        self.low.x <= high.x && low.x <= self.high.x && self.low.y <= high.y && low.y <= self.high.y
    }

    /// Whether it lies away from the rest of the map, and would lie on it with its coordinates swapped.
    fn belongs_swapped(&self, all: &[Self]) -> bool {
        let larger = || all.iter().filter(|other| other.count > self.count && other.off == 0);
        larger().all(|other| !other.overlaps(self.low, self.high))
            && larger().any(|other| other.overlaps(swapped(self.low), swapped(self.high)))
    }

    fn path(&self) -> JsonPath {
        let unit = self.data.unit;
        unit.def(Channel::Latitude).map_or_else(|| unit.path.key("mark"), |def| def.spec.path.clone())
    }

    fn warning(&self, all: &[Self], verdict: Verdict) -> Option<Diagnostic> {
        let label = self.data.raw.label();
        let seem_swapped = |reason: &str| {
            let help = match self.data.unit.def(Channel::Latitude) {
                Some(_) => "swap the fields of the longitude and latitude channels",
                None => "GeoJSON has the longitude first",
            };
            Diagnostic::data(format!("longitude and latitude seem to be swapped in {label}: {reason}")).with_help(help)
        };
        let Some(first_off) = self.first_off else {
            return match has_swapped_names(self.data.unit) {
                true => Some(seem_swapped("each has the other's name")),
                false => self.belongs_swapped(all).then(|| seem_swapped("only then would it lie on the other layers")),
            };
        };
        let example = quoted(first_off);
        // A stray row, such as one of totals, says nothing about the others.
        let is_usual = self.off == self.count || (self.off > 1 && 10 * self.off > self.count);
        Some(if self.off_if_swapped == 0 && is_usual {
            seem_swapped(&format!("no latitude is {}", Value::Number(first_off.y)))
        } else if self.is_planar() {
            let outcome =
                if verdict == Verdict::Planar { "so the map is drawn flat" } else { "unlike the rest of the map" };
            Diagnostic::data(format!("coordinates such as {example} in {label} are not degrees, {outcome}")).with_help(
                "convert them to longitude and latitude (EPSG:4326), or write \
                 \"projection\": {\"type\": \"identity\", \"reflectY\": true}",
            )
        } else {
            Diagnostic::data(format!("{} positions in {label} are not on the globe, such as {example}", self.off))
                .with_help("a latitude is between -90 and 90")
        })
    }
}

fn has_swapped_names(unit: &Unit) -> bool {
    let is_named = |channel, names: &[&str]| {
        let name = unit.def(channel).and_then(|def| def.field_name());
        name.is_some_and(|name| names.iter().any(|known| known.eq_ignore_ascii_case(name)))
    };
    is_named(Channel::Longitude, &["lat", "latitude"])
        && is_named(Channel::Latitude, &["lon", "lng", "long", "longitude"])
}

/// Checks the units of one map, each of which has one of `contents`.
pub fn degrees(units: &[&UnitData], contents: &[Content]) -> Verdict {
    let mut layers: Vec<(&UnitData, Vec<&Content>)> = Vec::new();
    for (data, content) in units.iter().zip(contents) {
        match layers.iter_mut().find(|(known, _)| std::ptr::eq(known.unit, data.unit)) {
            Some((_, cells)) => cells.push(content),
            None => layers.push((data, vec![content])),
        }
    }
    let surveys = layers.iter().map(|(data, cells)| Survey::of(data, cells));
    let surveys: Vec<_> = surveys.filter(|survey| survey.count > 0).collect();
    let is_planar = !surveys.is_empty() && surveys.iter().all(Survey::is_planar);
    let verdict = if is_planar { Verdict::Planar } else { Verdict::Degrees };
    for survey in &surveys {
        if let Some(warning) = survey.warning(&surveys, verdict) {
            survey.data.env.job().warn(warning.at(&survey.path()));
        }
    }
    verdict
}
