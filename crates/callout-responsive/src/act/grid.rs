//! How the cells of facets, repeats and concats are arranged.

use callout_base::Result;
use callout_layout::{Channel, Definition};
use serde_json::{Value, json};

use super::repeat::{self, LISTED};
use crate::{
    engine::Engine,
    grammar::Attribute,
    spec::{cascade, child, items, merge, number, remove, rename, take, transfer},
};

/// What a unit or a layer keeps for itself when a facet is put around it.
pub(super) const INNER: [&str; 7] = ["mark", "encoding", "layer", "width", "height", "view", "projection"];

impl Engine<'_> {
    /// Sets `columns` or `spacing`.
    pub(super) fn arrange_cells(&mut self, view: &str, attribute: &Attribute) -> Result<()> {
        let name = attribute.name;
        let present = self.layout_attribute(view, name)?;
        let mut value = attribute.resolve(|| present)?;
        let wraps = name == "columns";
        if wraps {
            // A repeat may be written out here, so layout must first have held it to the limits.
            if self.model().is_none() {
                self.drafts.model(&self.spec)?;
            }
            value = value.as_f64().map_or(value, |count| number(count.round().max(1.0)));
            self.spec.views(view).iter().rev().for_each(|view| self.make_wrappable(view));
        }
        let mut grids = self.grids(view);
        grids.retain(|grid| !wraps || self.is_wrappable(grid));
        if grids.is_empty() {
            return Err(attribute.error(format!("\"{name}\" needs a facet, a repeat or a concat")));
        }
        grids.iter().for_each(|grid| self.rank.set(self.spec.at_mut(grid), name, value.clone()));
        Ok(())
    }

    /// The objects in `view` that take `spacing` and `columns`.
    pub(super) fn grids(&self, view: &str) -> Vec<String> {
        let is_grid = |view: &String| {
            ["facet", "repeat", "concat", "hconcat", "vconcat"].iter().any(|key| self.spec.at(view).get(key).is_some())
        };
        let channels = self.facets(view).into_iter().filter(|facet| self.is_channel(facet));
        let views = self.spec.views(view).into_iter().filter(is_grid);
        views.chain(channels.map(|facet| facet.sites[0].to_string())).collect()
    }

    /// Whether a facet is a channel of a unit, and not a view around one.
    pub(super) fn is_channel(&self, facet: &Definition) -> bool {
        self.unit(&facet.owner.to_string()).is_some()
    }

    fn is_wrappable(&self, grid: &str) -> bool {
        let is_here = |facet: &Definition| {
            if self.is_channel(facet) { facet.sites[0].to_string() == grid } else { facet.owner.to_string() == grid }
        };
        let value = self.spec.at(grid);
        let is_list = value["repeat"].is_array() || value["concat"].is_array();
        is_list || self.facets("").iter().any(|facet| facet.channel == Channel::Facet && is_here(facet))
    }

    /// Rewrites rows and columns of views in a form that wraps.
    fn make_wrappable(&mut self, view: &str) {
        let facets: Vec<_> = self.facets(view).into_iter().filter(|facet| facet.owner.to_string() == view).collect();
        let [row, column] = [Channel::Row, Channel::Column].map(Channel::name);
        match &facets[..] {
            _ if cascade::noted(self.spec.at(view), "sections") == true => {}
            [lone] if lone.channel != Channel::Facet => {
                let site = if self.is_channel(lone) { "encoding/facet" } else { "facet" };
                let definition = self.take_for_grid(lone);
                *self.spec.at_mut(&format!("{view}/{site}")) = definition;
            }
            [rows, columns] if rows.channel == Channel::Row && columns.channel == Channel::Column => {
                self.make_sections(view, rows, columns);
            }
            _ => {}
        }
        let value = self.spec.at_mut(view);
        let ways: Vec<_> = [row, column].into_iter().filter(|way| value["repeat"].get(way).is_some()).collect();
        match ways[..] {
            [] => {}
            [lone] if value["repeat"].get("layer").is_none() => {
                value["repeat"] = value["repeat"][lone].take();
                repeat::for_each_reference(child(value, "spec"), &|reference, name| {
                    if name == lone {
                        reference["repeat"] = LISTED.into();
                    }
                });
            }
            _ => repeat::unroll(value),
        }
        let is_flat = items(&value["vconcat"]).iter().all(|part| part.get("hconcat").or(part.get("concat")).is_none());
        if value.get("hconcat").is_some() || (value.get("vconcat").is_some() && view.is_empty() && is_flat) {
            rename(value, |key| key.ends_with("concat").then(|| "concat".into()));
        }
    }

    fn take_for_grid(&mut self, facet: &Definition) -> Value {
        let mut definition = self.spec.take(&facet.sites[0].to_string()).unwrap_or_default();
        // Turned labels at the side suit rows, and not a grid.
        if let Some(header) = definition.get_mut("header") {
            remove(header, ["labelAngle", "labelAlign", "orient", "labelOrient"]);
        }
        definition
    }

    /// Makes each row of a two-way facet a section under its label, in which the cells wrap.
    fn make_sections(&mut self, view: &str, rows: &Definition, columns: &Definition) {
        let is_unit = self.is_channel(rows);
        let [mut rows, mut columns] = [rows, columns].map(|facet| self.take_for_grid(facet));
        let heading = json!({"labelOrient": "top", "labelAnchor": "start", "labelFontWeight": "bold", "labelFontSize": 12, "labelPadding": 4});
        if rows.get("header").is_none_or(Value::is_object) {
            merge(child(&mut rows, "header"), &heading);
        }
        let value = self.spec.at_mut(view);
        let mut cell = take(value, "spec").unwrap_or(json!({}));
        if is_unit {
            transfer(value, &mut cell, INNER);
        }
        let mut section = json!({});
        transfer(&mut columns, &mut section, ["spacing"]);
        transfer(&mut rows, value, ["spacing"]);
        if let Some(resolve) = value.get("resolve") {
            section["resolve"] = resolve.clone();
        }
        section["facet"] = columns;
        section["spec"] = cell;
        value["facet"] = json!({Channel::Row.name(): rows});
        value["spec"] = section;
        // Sections have different numbers of cells, and so of rows.
        value["align"] = "each".into();
        *cascade::note(value, "sections") = true.into();
    }
}

/// Turns the rows of a concat that fills its grid into columns.
pub(super) fn transpose_concat(view: &mut Value) {
    let parts = items(&view["concat"]).to_vec();
    let columns = view["columns"].as_u64().map_or(parts.len(), |columns| (columns as usize).min(parts.len()));
    if columns == 0 || !parts.len().is_multiple_of(columns) || cascade::noted(&parts[0], "repeated") != true {
        return;
    }
    view["concat"] = (0..columns).flat_map(|column| parts.iter().skip(column).step_by(columns)).cloned().collect();
    view["columns"] = (parts.len() / columns).into();
}
