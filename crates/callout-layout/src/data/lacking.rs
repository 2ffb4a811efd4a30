//! Fields that a spec names and its rows lack.
//!
//! Vega takes them for `undefined` and goes on. So does callout, with a warning, unless that leaves a plot with
//! nothing to show. Then the first of them is an error.

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::{Column, Field, Value};
use rustc_hash::FxHashMap;

use super::{Feed, UnitData};
use crate::{
    normalize::{Choice, Unit},
    spec::Channel,
};

/// The category that Vega shows for the rows. It sorts before any other.
pub const UNDEFINED: &str = "undefined";

#[derive(Clone)]
pub struct Lack {
    field: Field,
    error: Diagnostic,
}

impl Feed<'_> {
    /// Makes sure that the rows have `field`: under a header that nearly names it, or else with `filler` in each.
    pub(super) fn supply(&mut self, field: &Field, path: &JsonPath, filler: Option<Value>) {
        self.table = self.table.adopting(field, &self.env);
        if self.table.has(field) || self.table.is_empty() {
            return;
        }
        let mut error = self.table.no_field(field.name()).at(path);
        if self.table.len() == 1 && self.table.has(&Field::literal("features")) {
            error = error.with_help("to have a row for each feature, write \"format\": {\"property\": \"features\"}");
        }
        self.lacks.push(Lack { field: field.clone(), error });
        let rows = self.table.len();
        let column = filler.map_or_else(|| Column::undefined(rows), |value| Column::constant(value, rows));
        self.table = self.table.with_column(field.name(), column);
    }

    /// Supplies each field that `unit` draws from.
    pub(super) fn supply_all(&mut self, unit: &Unit) {
        for def in unit.fields().filter(|def| !def.spec.is_count()) {
            let Some(name) = &def.spec.field else { continue };
            let field = def.spec.statistic_of.as_ref().unwrap_or(&name.field);
            if def.channel.is_invisible() {
                self.table = self.table.adopting(field, &self.env);
            } else {
                let is_category = def.parse().is_none() && !def.is_aggregated() && def.channel.has_scale();
                self.supply(field, &name.path, is_category.then(|| UNDEFINED.into()));
            }
        }
    }
}

/// Warns of each field that is lacking, or fails on the first one of a plot that shows nothing in any facet cell.
pub fn judge(units: &[UnitData]) -> Result<()> {
    let plots = || units.chunk_by(|a, b| a.plot == b.plot);
    let mut shows: FxHashMap<*const Unit, bool> = FxHashMap::default();
    for layers in plots() {
        *shows.entry(layers[0].unit).or_default() |= layers.iter().any(shows_something);
    }
    for layers in plots() {
        for (data, lack) in layers.iter().flat_map(|data| data.lacks.iter().map(move |lack| (data, lack))) {
            if !shows[&std::ptr::from_ref(layers[0].unit)] {
                return Err(lack.error.clone());
            }
            data.env.job().warn(lack.error.clone());
        }
    }
    Ok(())
}

/// Whether it has marks that mean something: marks that all stand at `undefined`, or all say it, do not.
fn shows_something(data: &UnitData) -> bool {
    let is_lacking = |field: &Field| data.lacks.iter().any(|lack| lack.field == *field);
    let is_spoiled = data.unit.channels.iter().any(|encoding| {
        let channel = encoding.channel;
        let is_vital = (channel.is_position() && !channel.is_offset())
            || channel.is_geo()
            || matches!(channel, Channel::Text | Channel::Url);
        let name = encoding.def.as_ref().and_then(|def| def.spec.field.as_ref());
        is_vital && matches!(encoding.otherwise, Choice::Data) && name.is_some_and(|name| is_lacking(&name.field))
    });
    data.has_valid_rows && !is_spoiled
}
