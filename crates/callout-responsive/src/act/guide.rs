//! The looks and places of axes, facet headers and legends.

use callout_base::Result;
use serde_json::{Value, json};

use super::{inapplicable, prefixed};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Direction, GuideRole, Keys, Part, Role, has_word},
    select::{Element, Guide, GuideKind, Marks},
    spec::{cascade, child, datatype, is_discrete, is_within, items, number, object, plot_of, take},
};

const CONDITIONAL: &str = "labelAlign labelBaseline labelColor labelFont labelFontSize labelFontStyle labelFontWeight \
    labelOffset labelOpacity labelPadding gridColor gridDash gridOpacity gridWidth tickColor tickDash tickOpacity tickSize \
    tickWidth";
const STYLES: [&str; 9] = ["color", "font", "fontSize", "fontWeight", "fontStyle", "opacity", "width", "dash", "size"];

/// How thick a bar is with its label above it, and the room that the two take.
const SERIAL_BAR: f64 = 14.0;
const SERIAL_STEP: f64 = 36.0;

impl Part {
    fn prefix(self) -> &'static str {
        ["label", "title", "tick", "grid", "domain", "symbol"][self as usize]
    }
}

impl Guide {
    /// The Vega-Lite property that an attribute of the part means.
    fn property(&self, name: &str) -> String {
        let Some(part) = self.part else { return if name == "position" { "orient" } else { name }.into() };
        let across = (name == "dx") == (self.direction() == Direction::Row);
        let name = match (part, name) {
            (_, "format" | "formatType") => return name.into(),
            (Part::Title, "text") => return "title".into(),
            (Part::Label, "dx" | "dy") if self.kind == GuideKind::Axis && across => "padding",
            (Part::Label, "dx" | "dy") => "offset",
            (Part::Symbol, "color" | "fill") => "fillColor",
            (Part::Symbol, "stroke") => "strokeColor",
            (Part::Symbol, "shape") => "type",
            (Part::Symbol, name) => name,
            (_, "strokeWidth") => "width",
            (_, "strokeDash") => "dash",
            (_, name) => name,
        };
        prefixed(part.prefix(), name)
    }

    /// Whether transposing it means transposing its plot.
    pub fn turns_plot(&self, serial: Option<bool>) -> bool {
        self.kind == GuideKind::Axis && self.part.is_none() && serial.is_none() && self.depth() == 1
    }

    pub(super) fn with_part(&self, part: Part) -> Self {
        Self { part: Some(part), ..self.clone() }
    }
}

impl Engine<'_> {
    pub fn guide_attribute(&self, guide: &Guide, name: &str) -> Option<Value> {
        let property = guide.property(name);
        let titled =
            || guide.definition.get("title").or(guide.definition.get("field")).cloned().filter(|_| property == "title");
        self.guide_property(guide, &property).or_else(titled).or_else(|| default(guide, &property))
    }

    /// What the spec or its config gives a property, apart from conditions.
    pub(super) fn guide_property(&self, guide: &Guide, property: &str) -> Option<Value> {
        let stated = guide.sites.iter().find_map(|site| self.spec.at(site)[guide.key()].get(property)).cloned();
        let value = stated
            .or_else(|| self.spec.configured(&[&prefixed(guide.key(), guide.channel()), guide.key()], property))?;
        Some(if value.get("condition").is_some() { value["value"].clone() } else { value })
    }

    /// Sets a property for the guide's chosen values, or for all.
    pub(super) fn set_guide(&mut self, guide: &Guide, property: &str, value: Value) {
        let otherwise = self.guide_property(guide, property).or_else(|| default(guide, property)).unwrap_or_default();
        for site in &guide.sites {
            let holder = child(self.spec.at_mut(site), guide.key());
            let present = holder.get(property).filter(|present| present.get("condition").is_some());
            let mut conditional = present.cloned().unwrap_or_else(|| json!({"value": otherwise}));
            match &guide.subset {
                Some(subset) if self.rank.may_refine(holder, property) => {
                    self.rank.add_condition(&mut conditional, &subset.test, value.clone());
                    *child(holder, property) = conditional;
                }
                Some(_) => {}
                None if self.rank.clear_conditions(&mut conditional) => {
                    conditional["value"] = value.clone();
                    self.rank.set(holder, property, conditional);
                }
                None => self.rank.set(holder, property, value.clone()),
            }
        }
    }

    fn set_each(&mut self, guide: &Guide, settings: &Value) {
        let whole = Guide { subset: None, ..guide.clone() };
        settings.as_object().into_iter().flatten().for_each(|(key, value)| self.set_guide(&whole, key, value.clone()));
    }

    pub(super) fn modify_guide(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        if let Some(values) = &change.keys.values {
            self.show_only(guide, values, change)?;
        }
        for attribute in &change.attributes {
            let is_numeric = datatype(&guide.definition) == "quantitative" && guide.part == Some(Part::Label);
            if change.role != Role::Text || attribute.name != "format" || is_numeric {
                self.modify_guide_attribute(guide, attribute, change)?;
            }
        }
        Ok(())
    }

    fn modify_guide_attribute(&mut self, guide: &Guide, attribute: &Attribute, change: &Change) -> Result<()> {
        let is_list = attribute.value().is_some_and(Value::is_array);
        match (guide.part, attribute.name) {
            (None, "scale" | "sort") => self.modify_definitions(guide, attribute)?,
            (None, "domain") if is_list => self.modify_definitions(guide, attribute)?,
            (None, "label") => self.show_part(&guide.with_part(Part::Label), attribute.is_on(), change)?,
            (None, "tick") => self.show_part(&guide.with_part(Part::Tick), attribute.is_on(), change)?,
            (None, name) if STYLES[..5].contains(&name) => {
                let lines = if name == "color" && guide.kind == GuideKind::Axis { 4 } else { 2 };
                let parts = [Part::Label, Part::Title, Part::Tick, Part::Domain].into_iter().take(lines);
                for part in parts.filter(|part| guide.subset.is_none() || matches!(part, Part::Label | Part::Tick)) {
                    self.modify_guide_attribute(&guide.with_part(part), attribute, change)?;
                }
            }
            (None, name @ ("x" | "y")) => {
                let property = prefixed("legend", name);
                let value = attribute.resolve(|| self.guide_property(guide, &property))?;
                self.set_each(guide, &json!({"orient": "none", property: value}));
            }
            (_, "internal") => self.move_inside(guide, attribute.is_on()),
            (_, "external") => self.move_inside(guide, !attribute.is_on()),
            (_, "serial") => self.transpose_guide(guide, Some(attribute.is_on()), change)?,
            (Some(Part::Label), "text" | "expr" | "wrap") => self.rewrite_labels(guide, attribute)?,
            (Some(Part::Label), "format") if guide.subset.is_some() => self.rewrite_labels(guide, attribute)?,
            (Some(Part::Title), "wrap") => self.wrap_guide_title(guide, attribute)?,
            (_, name) => {
                let property = guide.property(name);
                if guide.subset.is_some() && !(guide.kind == GuideKind::Axis && has_word(CONDITIONAL, &property)) {
                    return Err(inapplicable(attribute, &format!("only some of the values of this {}", guide.key())));
                }
                let mut value = attribute
                    .resolve(|| self.guide_attribute(guide, name).or_else(|| self.tick_count(guide, &property)))?;
                if matches!(name, "dx" | "dy") && property == "labelPadding" {
                    value = self.padding_for(guide, attribute, &value);
                }
                if property == "tickCount" {
                    guide.sites.iter().for_each(|site| drop(self.spec.take(&format!("{site}/{}/values", guide.key()))));
                }
                self.set_guide(guide, &property, value);
            }
        }
        Ok(())
    }

    /// The label padding that moves labels by a `dx` or `dy` across their axis. `resolved` is the padding plus `by`.
    fn padding_for(&self, guide: &Guide, attribute: &Attribute, resolved: &Value) -> Value {
        let read = |name| self.guide_attribute(&Guide { part: None, ..guide.clone() }, name).unwrap_or_default();
        let (present, resolved) = (read("labelPadding").as_f64().unwrap_or(0.0), resolved.as_f64().unwrap_or(0.0));
        let shift = if attribute.value().is_some() { resolved } else { resolved - present };
        number(if read("orient") == "left" || read("orient") == "top" { present - shift } else { present + shift })
    }

    fn tick_count(&self, guide: &Guide, property: &str) -> Option<Value> {
        (property == "tickCount").then(|| self.stops(guide).ok()).flatten().map(|stops| stops.len().into())
    }

    /// Puts a legend, or an axis's labels, inside the plot or outside it.
    fn move_inside(&mut self, guide: &Guide, inside: bool) {
        let settings = match (guide.kind, guide.direction(), inside) {
            (GuideKind::Legend, _, true) => json!({"orient": "top-right"}),
            (GuideKind::Legend, _, false) => json!({"orient": "bottom"}),
            (GuideKind::Header, _, _) => {
                json!({"labelOrient": if inside || guide.channel() != "row" { "top" } else { "left" }})
            }
            (GuideKind::Axis, Direction::Row, true) => {
                json!({"labelAlign": "left", "labelBaseline": "bottom", "labelPadding": 0, "labelOffset": -2, "ticks": false, "domain": false})
            }
            (GuideKind::Axis, Direction::Row, false) => {
                json!({"labelAlign": "right", "labelBaseline": "middle", "labelPadding": 4, "labelOffset": 0})
            }
            (GuideKind::Axis, Direction::Column, true) => {
                json!({"labelBaseline": "bottom", "labelPadding": -3, "ticks": false})
            }
            (GuideKind::Axis, Direction::Column, false) => json!({"labelBaseline": "top", "labelPadding": 4}),
        };
        self.set_each(guide, &settings);
    }

    pub(super) fn transpose_guide(&mut self, guide: &Guide, serial: Option<bool>, change: &Change) -> Result<()> {
        let other = if guide.direction() == Direction::Row { Direction::Column } else { Direction::Row };
        let has_rows = guide.direction() == Direction::Row && is_discrete(&guide.definition);
        match (guide.kind, serial) {
            (GuideKind::Legend, _) => {
                let read = |name| self.guide_attribute(guide, name).unwrap_or_default();
                let at_side = read("orient") != "top" && read("orient") != "bottom";
                let is_vertical = read("direction").as_str().map_or(at_side, |direction| direction == "vertical");
                self.set_each(guide, &json!({"direction": if is_vertical { "horizontal" } else { "vertical" }}));
            }
            (_, None) if guide.part.is_none() => self.move_trellis(guide, other, false, change)?,
            (GuideKind::Header, serial) if has_rows => {
                let (side, anchor) = if serial == Some(false) { ("left", "middle") } else { ("top", "start") };
                self.set_each(
                    guide,
                    &json!({"labelOrient": side, "labelAnchor": anchor, "labelAngle": 0, "labelAlign": "left"}),
                );
            }
            (GuideKind::Axis, Some(false)) if has_rows => self.move_inside(guide, false),
            (GuideKind::Axis, _) if has_rows => self.serialize_axis(guide),
            (_, None) => {
                let turned = self.guide_property(guide, "labelAngle").map_or(
                    guide.kind == GuideKind::Axis
                        && guide.direction() == Direction::Column
                        && is_discrete(&guide.definition),
                    |angle| angle != 0,
                );
                self.set_each(guide, &json!({"labelAngle": if turned { 0 } else { -90 }}));
            }
            // Only the labels of rows of marks can go between those marks.
            (_, Some(_)) => {}
        }
        Ok(())
    }

    /// Sets each label of a category axis above its bar, which frees the width that the labels took.
    fn serialize_axis(&mut self, guide: &Guide) {
        let grouped = guide.units.iter().any(|unit| !self.spec.channel(unit, "yOffset").is_null());
        let (step, half) =
            if grouped { (2.0 * SERIAL_STEP, SERIAL_STEP * 0.7) } else { (SERIAL_STEP, SERIAL_BAR / 2.0) };
        self.move_inside(guide, true);
        self.set_each(guide, &json!({"labelOffset": number(-half - 2.0), "labelLimit": 0, "title": null}));
        self.set_plot_size(plot_of(&guide.units[0]), 1, json!({"step": step, "for": "position"}));
        for unit in guide.units.iter().filter(|unit| !grouped && self.spec.mark_type(unit) == "bar").collect::<Vec<_>>()
        {
            self.rank.set(self.spec.mark_mut(unit), "height", number(SERIAL_BAR));
        }
        let padding = json!({"paddingInner": 0.3, "paddingOuter": if grouped { 0.3 } else { 0.25 }, "align": 1});
        guide.sites.iter().for_each(|site| self.set_in_definition(site, "scale", &padding));
    }

    /// Turns a guide or a part of it on or off.
    pub(super) fn show_part(&mut self, guide: &Guide, on: bool, change: &Change) -> Result<()> {
        if guide.subset.is_some() && !on {
            return self.hide_values(guide, change);
        }
        let guide = &Guide { subset: None, ..guide.clone() };
        match (guide.kind, guide.part) {
            (_, None) | (GuideKind::Legend, Some(Part::Label)) if !on => {
                guide.sites.iter().for_each(|site| self.rank.set(self.spec.at_mut(site), guide.key(), Value::Null));
            }
            (_, None) | (GuideKind::Legend, Some(Part::Label)) => {
                for site in &guide.sites {
                    object(child(self.spec.at_mut(site), guide.key()));
                }
            }
            (_, Some(Part::Title)) if on => {
                let title = guide
                    .definition
                    .get("title")
                    .filter(|title| !title.is_null())
                    .unwrap_or(&guide.definition["field"]);
                self.set_guide(guide, "title", title.clone());
            }
            (_, Some(Part::Title)) => self.set_guide(guide, "title", Value::Null),
            (_, Some(Part::Symbol)) => self.set_guide(guide, "symbolOpacity", u8::from(on).into()),
            (_, Some(part @ (Part::Label | Part::Tick))) => {
                self.set_guide(guide, &format!("{}s", part.prefix()), on.into())
            }
            (_, Some(part)) => self.set_guide(guide, part.prefix(), on.into()),
        }
        Ok(())
    }

    pub(super) fn remove_guide(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        let Some(guide) = self.narrow(guide.clone(), &change.keys, &[])? else {
            self.job.warn(change.error("the option matches nothing to remove"));
            return Ok(());
        };
        for attribute in &change.attributes {
            let named = [Part::Label, Part::Title, Part::Tick, Part::Grid, Part::Domain]
                .into_iter()
                .find(|part| attribute.name.trim_end_matches('s') == part.prefix());
            match named.filter(|_| guide.part.is_none()) {
                Some(part) => self.show_part(&guide.with_part(part), false, change)?,
                None => guide.sites.iter().for_each(|site| {
                    drop(self.spec.take(&format!("{site}/{}/{}", guide.key(), guide.property(attribute.name))))
                }),
            }
        }
        if let Some(lines) = &change.items {
            return self.remove_label_lines(&guide, lines);
        }
        if change.attributes.is_empty() { self.show_part(&guide, false, change) } else { Ok(()) }
    }

    /// The guides that an `add` is about: those selected, or those of the selected views.
    pub(super) fn guides_to_add_to(
        &self,
        elements: &[Element],
        role: GuideRole,
        part: Option<Part>,
        change: &Change,
    ) -> Result<Vec<Guide>> {
        let keys = Keys { values: None, index: None, ..change.keys.clone() };
        let mut found = Vec::new();
        for element in elements {
            match element {
                Element::Guide(guide) | Element::Trellis(guide) => {
                    found.push(Guide { part: part.or(guide.part), ..guide.clone() })
                }
                _ => {
                    let is_inside = |guide: &Guide| {
                        guide.units.iter().any(|unit| element.views().iter().any(|view| is_within(unit, view)))
                    };
                    let guides = self
                        .guides()
                        .into_iter()
                        .filter(|guide| guide.is(role) && is_inside(guide) && self.guide_matches(guide, &keys));
                    found.extend(guides.map(|guide| Guide { part, ..guide }).filter(Guide::has_part));
                }
            }
        }
        if found.is_empty() {
            Err(change.error(format!("no channel here has a \"{}\" to show", change.role)))
        } else {
            Ok(found)
        }
    }

    pub(super) fn add_to_guide(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        let was_shown = self.is_shown(guide);
        if guide.hidden && guide.part.is_some() && guide.kind == GuideKind::Axis {
            self.set_each(
                guide,
                &json!({"labels": false, "ticks": false, "grid": false, "domain": false, "title": null}),
            );
        }
        if !was_shown {
            self.show_part(guide, true, change)?;
            self.copy_sibling_style(guide);
        }
        let added = self.add_values(guide, change)?;
        let styling = Change { keys: Default::default(), ..change.clone() };
        self.modify_guide(&Guide { subset: added, ..guide.clone() }, &styling)
    }

    fn is_shown(&self, guide: &Guide) -> bool {
        let is_off =
            |property: &str| self.guide_property(guide, property).is_some_and(|value| items(&value).is_empty());
        !guide.hidden
            && match guide.part {
                None | Some(Part::Symbol) => true,
                Some(Part::Title) => !is_off("title") && guide.definition.get("title") != Some(&Value::Null),
                Some(Part::Grid) => {
                    self.guide_property(guide, "grid").map_or(!is_discrete(&guide.definition), |on| on == true)
                }
                Some(Part::Domain) => !is_off("domain"),
                Some(part) => !is_off(&format!("{}s", part.prefix())),
            }
    }

    /// Makes a part that is new to one guide look like the same part of another.
    fn copy_sibling_style(&mut self, guide: &Guide) {
        let parts =
            guide.part.map_or(vec![Part::Label, Part::Title, Part::Tick, Part::Grid, Part::Domain], |part| vec![part]);
        for part in parts {
            let others =
                self.guides().into_iter().filter(|other| other.sites != guide.sites).map(|other| other.with_part(part));
            let models = others.filter(|other| other.kind == guide.kind && self.is_shown(other));
            let Some(model) = models.min_by_key(|other| datatype(&other.definition) != datatype(&guide.definition))
            else {
                continue;
            };
            for property in STYLES.map(|style| prefixed(part.prefix(), style)) {
                let Some(value) = self.guide_property(&model, &property) else { continue };
                for site in &guide.sites {
                    object(child(self.spec.at_mut(site), guide.key()))
                        .entry(&property)
                        .or_insert_with(|| value.clone());
                }
            }
        }
    }

    /// Repeats an axis on the far side of its plot, by means of a layer that draws nothing.
    pub(super) fn duplicate_axis(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        if guide.kind != GuideKind::Axis {
            return Err(change.error("a facet's header cannot be duplicated"));
        }
        let side = self.guide_attribute(guide, "orient").unwrap_or_default();
        let sides = ["left", "right", "top", "bottom"];
        let far = sides.iter().position(|known| side == *known).map_or("right", |place| sides[place ^ 1]);
        let copy = self.duplicate_marks(&Marks::all(&guide.units[0]), change)?.unit;
        ["opacity", "fillOpacity", "strokeOpacity"].iter().for_each(|channel| drop(self.take_channel(&copy, channel)));
        self.spec.mark_mut(&copy)["opacity"] = 0.into();
        let site = self.own_channel(&copy, guide.channel());
        let axis = child(self.spec.at_mut(&site), "axis");
        *axis = guide.definition["axis"].clone();
        cascade::forget(axis);
        ["titleX", "titleY", "labelAlign"].iter().for_each(|key| drop(take(axis, key)));
        (*child(axis, "orient"), axis["grid"]) = (far.into(), false.into());
        *self.spec.at_mut(&format!("{}/resolve/axis/{}", plot_of(&copy), guide.channel())) = "independent".into();
        // With the axes apart, each other layer would draw one of its own.
        let units = self.spec.units(plot_of(&copy));
        for unit in units
            .iter()
            .skip(1)
            .filter(|unit| **unit != copy && !self.spec.channel(unit, guide.channel()).is_null())
            .collect::<Vec<_>>()
        {
            let other = self.own_channel(unit, guide.channel());
            *child(self.spec.at_mut(&other), "axis") = Value::Null;
        }
        self.modify_guide(&Guide { sites: vec![site], units: vec![copy], ..guide.clone() }, change)
    }
}

/// What Vega-Lite gives a property that nobody sets.
fn default(guide: &Guide, property: &str) -> Option<Value> {
    let is_legend = guide.kind == GuideKind::Legend;
    Some(match property {
        "labelFontSize" => 10.into(),
        "titleFontSize" => 11.into(),
        "labelColor" | "titleColor" => "#000".into(),
        "gridColor" => "#ddd".into(),
        "tickColor" | "domainColor" => "#888".into(),
        "labelFont" | "titleFont" => "sans-serif".into(),
        "labelFontWeight" | "labelFontStyle" | "titleFontStyle" => "normal".into(),
        "titleFontWeight" => "bold".into(),
        "labelOpacity" | "titleOpacity" | "gridOpacity" | "tickOpacity" | "domainOpacity" | "symbolOpacity" => 1.into(),
        "gridWidth" | "tickWidth" | "domainWidth" => 1.into(),
        "gridDash" | "tickDash" => json!([]),
        "tickSize" => 5.into(),
        "symbolSize" => 100.into(),
        "gradientLength" => 200.into(),
        "labelLimit" => if is_legend { 160 } else { 180 }.into(),
        "labelPadding" => if guide.kind == GuideKind::Header { 10 } else { 2 }.into(),
        "titlePadding" => [4, 10, 5][guide.kind as usize].into(),
        "labelOffset" => if is_legend { 4 } else { 0 }.into(),
        "offset" => if is_legend { 18 } else { 0 }.into(),
        "labelAngle" | "padding" => 0.into(),
        "orient" if is_legend => "right".into(),
        "orient" if guide.direction() == Direction::Row => "left".into(),
        "orient" => if guide.kind == GuideKind::Axis { "bottom" } else { "top" }.into(),
        _ => return None,
    })
}
