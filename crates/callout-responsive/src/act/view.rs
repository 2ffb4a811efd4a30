//! The whole image, and the sizes and arrangement of its plots.

use callout_base::Result;
use callout_layout::Channel;
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Heading},
    select::{Slot, marks_of},
    spec::{cascade, child, each_mut, items, lineage, list_mut, merge, number, parent, remove, take},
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
            "padding" => self.spec.root.get(name).cloned().or_else(|| Some(number(self.model()?.outline.padding.x0))),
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
                step.cloned().or_else(|| Some(number(self.model()?.outline.usual_step())))
            }
            "spacing" => stated(name).or_else(|| Some(number(self.model()?.outline.usual_spacing()))),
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
                    for (side, channel) in [Channel::X, Channel::Y].into_iter().enumerate() {
                        if self.spec.units(&plot).iter().any(|unit| self.has_categories(unit, channel)) {
                            self.set_plot_size(&plot, side, step.clone());
                        }
                    }
                }
            }
            "resolve" => {
                let update = attribute.resolve(|| None)?;
                let mut owners: Vec<String> = self.facets(view).iter().map(|facet| facet.owner.to_string()).collect();
                owners.extend(owners.is_empty().then(|| view.to_owned()));
                owners.iter().for_each(|owner| merge(child(self.spec.at_mut(owner), "resolve"), &update));
            }
            _ => self.arrange_cells(view, attribute)?,
        }
        Ok(())
    }

    /// Gives a plot area a size of its own. The image then follows it, unless a higher rank has fixed the image.
    pub(super) fn set_plot_size(&mut self, plot: &str, side: usize, size: Value) {
        let key = SIDES[side];
        self.spec.remove_under(&self.spec.views(plot)[1..], key);
        self.rank.set(self.spec.at_mut(plot), key, size);
        if self.is_single() {
            self.set_image_size(side, None);
            let fitted = self.fitted();
            if fitted[side] {
                let kind = if fitted[1 - side] { ["fit-y", "fit-x"][side] } else { "pad" };
                *child(child(&mut self.spec.root, "autosize"), "type") = kind.into();
            }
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
        if siblings.iter().filter(|sibling| !cascade::is_discarded(self.spec.at(sibling))).count() < 2 {
            let error = change.error("removing the whole view would leave no chart");
            return Err(error.with_help("choose a part with \"index\" or \"id\", or say in \"option\" what to remove"));
        }
        cascade::discard(self.spec.at_mut(view));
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
                .for_each(cascade::discard);
        }
        for view in self.spec.views("") {
            let view = self.spec.at_mut(&view);
            let steps = each_mut(view, "transform").iter_mut();
            steps.filter(|step| names.contains(&step["filter"]["param"])).for_each(cascade::discard);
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
