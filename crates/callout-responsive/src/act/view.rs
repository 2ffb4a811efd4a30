//! The whole image, and the sizes and arrangement of its plots.

use callout_base::Result;
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Heading},
    select::{Slot, marks_of},
    spec::{cascade, child, each_mut, is_discrete, items, lineage, list_mut, number, parent, remove, rename, take},
};

const SIDES: [&str; 2] = ["width", "height"];

impl Engine<'_> {
    pub fn view_attribute(&self, view: &str, name: &str) -> Result<Option<Value>> {
        Ok(match name {
            "width" | "height" if view.is_empty() => {
                let side = usize::from(name == "height");
                let measured = || self.chart().map(|chart| [chart.scene.width, chart.scene.height][side]);
                Some(number(self.spec.image[side].map_or_else(measured, Ok)?))
            }
            "padding" => self.spec.root.get(name).or(self.spec.root["config"].get(name)).cloned().or(Some(5.into())),
            "background" | "font" => self.spec.root.get(name).or(self.spec.root["config"].get(name)).cloned(),
            _ => self.layout_attribute(view, name)?,
        })
    }

    pub fn layout_attribute(&self, view: &str, name: &str) -> Result<Option<Value>> {
        let stated = |key: &str| self.grids(view).iter().find_map(|grid| self.spec.at(grid).get(key)).cloned();
        Ok(match name {
            "width" | "height" => {
                let chart = self.chart()?;
                let plot = marks_of(&chart, view).next().map(|(_, mark)| chart.views[mark.view].plot);
                plot.map(|plot| number(if name == "width" { plot.width() } else { plot.height() }))
            }
            "step" => {
                let plots = self.spec.plots(view);
                let step = plots
                    .iter()
                    .flat_map(|plot| SIDES.map(|side| &self.spec.at(plot)[side]))
                    .find_map(|size| size.get("step"));
                step.cloned().or(Some(20.into()))
            }
            "spacing" => stated(name).or(Some(20.into())),
            _ => stated(name),
        })
    }

    /// Fixes the image's width (side 0) or height (side 1), or frees it.
    pub fn set_image_size(&mut self, side: usize, size: Option<f64>) {
        if self.rank.claim(cascade::note(&mut self.spec.root, "image"), SIDES[side]) {
            self.spec.image[side] = size;
        }
    }

    pub(super) fn modify_view(&mut self, view: &str, change: &Change) -> Result<()> {
        for attribute in &change.attributes {
            let slot = |kind| Slot { view: view.into(), kind };
            match attribute.name {
                "width" | "height" | "size" if view.is_empty() => {
                    for (side, size) in sizes(attribute, |name| self.view_attribute(view, name))? {
                        self.set_image_size(side, Some(size));
                    }
                }
                "padding" | "background" | "font" => {
                    let present = self.view_attribute(view, attribute.name)?;
                    let holder = self.spec.at_mut(if attribute.name == "font" { "/config" } else { "" });
                    self.rank.set(holder, attribute.name, attribute.resolve(|| present)?);
                }
                "title" => self.set_heading_text(&slot(Heading::Any), attribute.resolve(|| None)?),
                "subtitle" => self.set_heading_text(&slot(Heading::Subtitle), attribute.resolve(|| None)?),
                "caption" => self.set_heading_text(&slot(Heading::Caption), attribute.resolve(|| None)?),
                _ => self.modify_layout(view, attribute)?,
            }
        }
        Ok(())
    }

    pub(super) fn modify_layout(&mut self, view: &str, attribute: &Attribute) -> Result<()> {
        match attribute.name {
            "width" | "height" | "size" => {
                for (side, size) in sizes(attribute, |name| self.layout_attribute(view, name))? {
                    self.spec.plots(view).iter().for_each(|plot| self.set_plot_size(plot, side, number(size)));
                }
            }
            "step" => {
                let present = self.layout_attribute(view, "step")?;
                let step = json!({"step": attribute.resolve(|| present)?});
                for plot in self.spec.plots(view) {
                    for (side, channel) in ["x", "y"].into_iter().enumerate() {
                        let definitions: Vec<_> =
                            self.spec.units(&plot).iter().map(|unit| self.spec.channel(unit, channel)).collect();
                        if definitions.iter().any(|found| found.get("field").is_some() && is_discrete(found)) {
                            self.set_plot_size(&plot, side, step.clone());
                        }
                    }
                }
            }
            name => {
                let present = self.layout_attribute(view, name)?;
                let value = attribute.resolve(|| present)?;
                let value =
                    value.as_f64().filter(|_| name == "columns").map_or(value.clone(), |n| number(n.round().max(1.0)));
                if name == "columns" {
                    self.spec.views(view).iter().rev().for_each(|view| self.make_wrappable(view));
                }
                let mut grids = self.grids(view);
                grids.retain(|grid| name != "columns" || self.is_wrappable(grid));
                if grids.is_empty() {
                    return Err(
                        attribute.error(format!("\"{name}\" needs a facet, repeat or concat that runs one way"))
                    );
                }
                grids.iter().for_each(|grid| self.rank.set(self.spec.at_mut(grid), name, value.clone()));
            }
        }
        Ok(())
    }

    /// Gives a plot area a size of its own. The image then follows it, unless a higher rank has fixed the image.
    pub(super) fn set_plot_size(&mut self, plot: &str, side: usize, size: Value) {
        let key = SIDES[side];
        self.spec.remove_under(&self.spec.views(plot)[1..], key);
        self.rank.set(self.spec.at_mut(plot), key, size);
        if self.spec.is_single() {
            self.set_image_size(side, None);
            let fitted = self.spec.fitted();
            if fitted[side] {
                let kind = if fitted[1 - side] { ["fit-y", "fit-x"][side] } else { "pad" };
                *child(child(&mut self.spec.root, "autosize"), "type") = kind.into();
            }
        }
    }

    /// The objects in `view` that take `spacing` and `columns`.
    fn grids(&self, view: &str) -> Vec<String> {
        let is_grid = |view: &String| {
            ["facet", "repeat", "concat", "hconcat", "vconcat"].iter().any(|key| self.spec.at(view).get(key).is_some())
        };
        let channels =
            self.spec.facets(view).into_iter().map(|(_, site)| site).filter(|site| site.contains("/encoding/"));
        self.spec.views(view).into_iter().filter(is_grid).chain(channels).collect()
    }

    fn is_wrappable(&self, grid: &str) -> bool {
        let value = self.spec.at(grid);
        grid.ends_with("/encoding/facet")
            || value["facet"].get("field").is_some()
            || value["repeat"].is_array()
            || value["concat"].is_array()
    }

    /// Rewrites a lone row or column of views in the form that wraps.
    fn make_wrappable(&mut self, view: &str) {
        let value = self.spec.at_mut(view);
        let lone = |holder: &Value| match (holder.get("row"), holder.get("column")) {
            (Some(_), None) => Some("row"),
            (None, Some(_)) => Some("column"),
            _ => None,
        };
        let unwrap = |holder: &mut Value, key: &str| {
            let mut definition = take(holder, key).unwrap_or_default();
            // Turned labels at the side suit rows, and not a grid.
            if let Some(header) = definition.get_mut("header") {
                remove(header, ["labelAngle", "labelAlign", "orient", "labelOrient"]);
            }
            definition
        };
        if let Some(key) = lone(&value["encoding"]) {
            value["encoding"]["facet"] = unwrap(&mut value["encoding"], key);
        } else if let Some(key) = lone(&value["facet"]) {
            value["facet"] = unwrap(&mut value["facet"], key);
        } else if let Some(key) = lone(&value["repeat"]).filter(|_| value["repeat"].get("layer").is_none()) {
            value["repeat"] = unwrap(&mut value["repeat"], key);
            super::transpose::rename_repeats(child(value, "spec"), &|name| {
                if name == key { "repeat" } else { name }.into()
            });
        } else if value.get("hconcat").is_some() || value.get("vconcat").is_some() && view.is_empty() && is_flat(value)
        {
            rename(value, |key| key.ends_with("concat").then(|| "concat".into()));
        }
    }

    /// Removes a part of a concatenation, or what the option names from any view.
    pub(super) fn remove_view(&mut self, view: &str, change: &Change) -> Result<()> {
        for attribute in &change.attributes {
            let slot = |kind| Slot { view: view.into(), kind };
            match attribute.name {
                "title" => self.set_heading_text(&slot(Heading::Any), Value::Null),
                "subtitle" => self.set_heading_text(&slot(Heading::Subtitle), Value::Null),
                "caption" => self.set_heading_text(&slot(Heading::Caption), Value::Null),
                "width" | "height" if view.is_empty() => {
                    self.set_image_size(usize::from(attribute.name == "height"), None)
                }
                name => remove(self.spec.at_mut(view), [name]),
            }
        }
        for unit in self.spec.units(view) {
            self.remove_from_unit(&unit, &change.keys);
        }
        if !change.is_bare() {
            return Ok(());
        }
        let siblings = parent(view).map_or(Vec::new(), |(outer, _)| self.spec.children(outer));
        if siblings.iter().filter(|sibling| !cascade::is_condemned(self.spec.at(sibling))).count() < 2 {
            let error = change.error("removing the whole view would leave no chart");
            return Err(error.with_help("choose a part with \"index\" or \"id\", or say in \"option\" what to remove"));
        }
        cascade::condemn(self.spec.at_mut(view));
        Ok(())
    }

    /// Drops the selections of a kind, with the filters and conditions that rest on them.
    pub(super) fn remove_interaction(&mut self, unit: &str, interaction: &str) {
        if interaction == "tooltip" {
            return self.remove_tooltip(unit);
        }
        let mut names = Vec::new();
        for view in lineage(unit) {
            let view = self.spec.at_mut(view);
            if let Some(params) = view.get_mut("params").map(list_mut) {
                names.extend(
                    params
                        .extract_if(.., |param| Self::is_interaction(param, interaction))
                        .map(|param| param["name"].clone()),
                );
            }
            let steps = each_mut(view, "transform").iter_mut();
            steps
                .filter(|step| interaction == "filter" && step["filter"]["param"].is_string())
                .for_each(cascade::condemn);
        }
        for view in self.spec.views("") {
            let view = self.spec.at_mut(&view);
            let steps = each_mut(view, "transform").iter_mut();
            steps.filter(|step| names.contains(&step["filter"]["param"])).for_each(cascade::condemn);
            for definition in
                view.get_mut("encoding").and_then(Value::as_object_mut).into_iter().flat_map(|map| map.values_mut())
            {
                release(definition, &names);
            }
        }
    }
}

/// Leaves a channel as it looks while the selections called `names` are empty.
fn release(definition: &mut Value, names: &[Value]) {
    if let Some(scale) = definition.get_mut("scale").filter(|scale| names.contains(&scale["domain"]["param"])) {
        take(scale, "domain");
    }
    let Some(mut condition) =
        items(&definition["condition"]).iter().find(|found| names.contains(&found["param"])).cloned()
    else {
        return;
    };
    take(&mut condition, "param");
    match take(&mut condition, "empty") {
        Some(Value::Bool(false)) => remove(definition, ["condition"]),
        _ => *definition = condition,
    }
}

fn is_flat(view: &Value) -> bool {
    items(&view["vconcat"]).iter().all(|part| part.get("hconcat").or(part.get("concat")).is_none())
}

/// The sides that `width`, `height` or `size` sets, each with its new length.
fn sizes(attribute: &Attribute, present: impl Fn(&str) -> Result<Option<Value>>) -> Result<Vec<(usize, f64)>> {
    let mut sizes = Vec::new();
    for (side, name) in SIDES.into_iter().enumerate().filter(|(_, name)| [*name, "size"].contains(&attribute.name)) {
        let size = match attribute.value() {
            Some(Value::Array(pair)) if pair.len() == 2 && attribute.name == "size" => pair[side].clone(),
            Some(value) => value.clone(),
            None => present(name).and_then(|present| attribute.resolve(|| present))?,
        };
        let size = size.as_f64().filter(|size| *size >= 1.0);
        sizes.push((side, size.ok_or_else(|| attribute.error(format!("the {name} must be a number, 1 px or more")))?));
    }
    Ok(sizes)
}
