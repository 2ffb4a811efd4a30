//! Adds, copies and removes guides and their parts.

use callout_base::Result;
use callout_layout::Channel;
use serde_json::{Value, json};

use super::prefixed;
use crate::{
    engine::Engine,
    grammar::{Change, GuideRole, Keys, Part},
    select::{Element, Guide, GuideKind, Marks},
    spec::{cascade, child, is_within, items, object, plot_of, remove},
};

const STYLES: [&str; 9] = ["color", "font", "fontSize", "fontWeight", "fontStyle", "opacity", "width", "dash", "size"];

impl Engine<'_> {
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
                let lines = guide.definition.title().unwrap_or_default();
                self.set_guide(guide, "title", if let [line] = &lines[..] { json!(line) } else { json!(lines) });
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
                None => {
                    self.spec.remove_under(&guide.sites, &format!("{}/{}", guide.key(), guide.property(attribute.name)))
                }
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
                Some(Part::Title) => !is_off("title"),
                Some(Part::Grid) => !is_off("grid"),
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
            let Some(model) = models.min_by_key(|other| other.definition.field_type != guide.definition.field_type)
            else {
                continue;
            };
            for property in STYLES.map(|style| prefixed(part.prefix(), style)) {
                let own = self.guide_property(guide, &property);
                let Some(value) = self.guide_property(&model, &property).filter(|value| Some(value) != own.as_ref())
                else {
                    continue;
                };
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
        let far = match side.as_str() {
            Some("right") => "left",
            Some("top") => "bottom",
            Some("bottom") => "top",
            _ => "right",
        };
        let written = self.spec.at(&guide.sites[0])["axis"].clone();
        let copy = self.duplicate_marks(&Marks::all(&guide.units[0]), change)?.unit;
        for channel in [Channel::Opacity, Channel::FillOpacity, Channel::StrokeOpacity] {
            self.take_channel(&copy, channel);
        }
        self.spec.mark_mut(&copy)["opacity"] = 0.into();
        let site = self.own_channel(&copy, guide.channel());
        let axis = child(self.spec.at_mut(&site), "axis");
        *axis = written;
        cascade::forget(axis);
        remove(axis, ["titleX", "titleY", "labelAlign"]);
        (*child(axis, "orient"), axis["grid"]) = (far.into(), false.into());
        *self.spec.at_mut(&format!("{}/resolve/axis/{}", plot_of(&copy), guide.channel().name())) =
            "independent".into();
        // With the axes apart, each other layer would draw one of its own.
        let units = self.spec.units(plot_of(&copy));
        for unit in units
            .iter()
            .skip(1)
            .filter(|unit| **unit != copy && self.definition(unit, guide.channel()).is_some())
            .collect::<Vec<_>>()
        {
            let other = self.own_channel(unit, guide.channel());
            *child(self.spec.at_mut(&other), "axis") = Value::Null;
        }
        self.modify_guide(&Guide { sites: vec![site], units: vec![copy], ..guide.clone() }, change)
    }
}
