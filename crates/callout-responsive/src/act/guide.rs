//! The properties of axes, facet headers and legends.

use callout_base::Result;
use callout_encode::FieldType;
use serde_json::{Value, json};

use super::{inapplicable, prefixed};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Direction, Part, Role, has_word},
    model::as_written,
    select::{Guide, GuideKind},
    spec::{child, number},
};

const CONDITIONAL: &str = "labelAlign labelBaseline labelColor labelFont labelFontSize labelFontStyle labelFontWeight \
    labelOffset labelOpacity labelPadding gridColor gridDash gridOpacity gridWidth tickColor tickDash tickOpacity tickSize \
    tickWidth";

impl Part {
    pub(super) fn prefix(self) -> &'static str {
        match self {
            Self::Label => "label",
            Self::Title => "title",
            Self::Tick => "tick",
            Self::Grid => "grid",
            Self::Domain => "domain",
            Self::Symbol => "symbol",
        }
    }
}

impl Guide {
    /// The Vega-Lite property that an attribute of the part means.
    pub(super) fn property(&self, name: &str) -> String {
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
        self.guide_property(guide, &guide.property(name))
    }

    /// The value that a property has, apart from conditions.
    pub(super) fn guide_property(&self, guide: &Guide, property: &str) -> Option<Value> {
        match self.guide_json(guide, property) {
            Some(value) if value.get("condition").is_some() => Some(value["value"].clone()),
            Some(value) => Some(value.clone()),
            None => guide.definition.guide_setting(property).map(as_written),
        }
    }

    /// What the spec itself writes for a property.
    pub(super) fn guide_json(&self, guide: &Guide, property: &str) -> Option<&Value> {
        guide.sites.iter().find_map(|site| self.spec.at(site)[guide.key()].get(property))
    }

    /// Whether an attribute differs from one of a guide's values to the next.
    pub fn is_conditional(&self, guide: &Guide, name: &str) -> bool {
        self.guide_json(guide, &guide.property(name)).is_some_and(Value::is_object)
    }

    /// Sets a property for the guide's chosen values, or for all.
    pub(super) fn set_guide(&mut self, guide: &Guide, property: &str, value: Value) {
        let otherwise = self.guide_property(guide, property).unwrap_or_default();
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

    pub(super) fn set_each(&mut self, guide: &Guide, settings: &Value) {
        let whole = Guide { subset: None, ..guide.clone() };
        settings.as_object().into_iter().flatten().for_each(|(key, value)| self.set_guide(&whole, key, value.clone()));
    }

    pub(super) fn modify_guide(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        if let Some(values) = &change.keys.values {
            self.show_only(guide, values, change)?;
        }
        for attribute in &change.attributes {
            let is_numeric =
                guide.definition.field_type == Some(FieldType::Quantitative) && guide.part == Some(Part::Label);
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
            (None, name) if has_word("color font fontSize fontWeight fontStyle", name) => {
                let lines =
                    [Part::Tick, Part::Domain].into_iter().filter(|_| name == "color" && guide.kind == GuideKind::Axis);
                let parts = [Part::Label, Part::Title].into_iter().chain(lines);
                for part in parts.filter(|part| guide.subset.is_none() || matches!(part, Part::Label | Part::Tick)) {
                    self.modify_guide_attribute(&guide.with_part(part), attribute, change)?;
                }
            }
            (None, name @ ("x" | "y")) => {
                let property = prefixed("legend", name);
                let value = attribute.resolve(|| self.guide_property(guide, &property))?;
                self.set_each(guide, &json!({"orient": "none", property: value}));
            }
            (Some(Part::Title), name @ ("internal" | "external")) => {
                self.move_title_inside(guide, attribute.is_on() == (name == "internal"), attribute)?;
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
                    self.spec.remove_under(&guide.sites, &format!("{}/values", guide.key()));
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
}
