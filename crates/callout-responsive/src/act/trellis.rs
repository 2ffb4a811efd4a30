//! Rows and columns: facets and position channels.

use callout_base::Result;
use callout_encode::FieldType;
use callout_layout::{Channel, MarkKind};
use serde_json::{Value, json};

use super::{channel::site, grid::INNER, transpose::turn_guide};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Direction},
    select::{Guide, GuideKind, marks_of},
    spec::{cascade, child, merge, object, remove, take},
};

impl Engine<'_> {
    pub(super) fn modify_trellis(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        for attribute in &change.attributes {
            match attribute.name {
                "columns" | "spacing" => self.modify_layout("", attribute)?,
                _ => self.modify_definitions(guide, attribute)?,
            }
        }
        for site in &guide.sites {
            self.set_field(site, &change.keys);
        }
        Ok(())
    }

    /// Sets `scale`, `sort` or the like on the channels behind a guide.
    pub(super) fn modify_definitions(&mut self, guide: &Guide, attribute: &Attribute) -> Result<()> {
        let (key, value) = match attribute.resolve(|| None)? {
            domain if attribute.name == "domain" => ("scale", json!({"domain": domain})),
            value => (attribute.name, value),
        };
        let defined = guide.units.iter().flat_map(|unit| self.sites(unit, guide.channel()));
        let mut sites: Vec<_> = defined.filter(|site| self.spec.at(site).get(key).is_some()).collect();
        sites.extend_from_slice(&guide.sites);
        sites.iter().for_each(|site| self.set_in_definition(site, key, &value));
        let narrows = ["domain", "domainMin", "domainMax"].iter().any(|key| value.get(key).is_some());
        if narrows && guide.kind == GuideKind::Axis { self.clip_overflow(guide) } else { Ok(()) }
    }

    /// Sets one property of a channel's definition. Those of a scale or guide are set one by one.
    pub(super) fn set_in_definition(&mut self, site: &str, key: &str, value: &Value) {
        let definition = self.spec.at_mut(site);
        match value.as_object().filter(|_| matches!(key, "scale" | "axis" | "legend" | "header")) {
            Some(members) => {
                members.iter().for_each(|(name, member)| self.rank.set(child(definition, key), name, member.clone()));
            }
            None => self.rank.set(definition, key, value.clone()),
        }
    }

    /// Clips the marks that a narrower domain leaves outside the plot.
    fn clip_overflow(&mut self, guide: &Guide) -> Result<()> {
        let chart = self.chart()?;
        for unit in &guide.units {
            let overflows = marks_of(&chart, unit).any(|(index, mark)| {
                let (plot, drawn) = (chart.views[mark.view].plot.inflate(1.0, 1.0), chart.items(index));
                let is_solid = matches!(mark.kind, MarkKind::Bar | MarkKind::Rect);
                drawn.iter().any(|item| !plot.contains(item.anchor) || is_solid && !plot.contains_rect(item.bounds))
            });
            if overflows {
                object(self.spec.mark_mut(unit)).entry("clip").or_insert(true.into());
            }
        }
        Ok(())
    }

    pub(super) fn remove_trellis(&mut self, guide: &Guide, change: &Change) {
        let mut sites: Vec<_> = guide.units.iter().flat_map(|unit| self.sites(unit, guide.channel())).collect();
        sites.extend_from_slice(&guide.sites);
        change.attributes.iter().for_each(|attribute| self.spec.remove_under(&sites, attribute.name));
        for site in sites.iter().filter(|_| change.attributes.is_empty()) {
            self.take_trellis(site);
        }
    }

    /// Takes a definition out. A facet that is left with no field gives way to its inner view.
    pub(super) fn take_trellis(&mut self, site: &str) -> Value {
        let definition = self.spec.take(site).unwrap_or_default();
        if let Some((view, _)) = site.rsplit_once("/facet").filter(|_| !site.contains("/encoding/")) {
            let view = self.spec.at_mut(view);
            if view.get("facet").is_none_or(cascade::is_blank) {
                remove(view, ["facet", "columns", "spacing", "align", "bounds", "center", "resolve"]);
                hoist(view);
            }
        }
        definition
    }

    pub(super) fn add_facet(&mut self, direction: Direction, change: &Change) -> Result<()> {
        let field = change.keys.field.as_ref().ok_or_else(|| change.error("a new row or column needs a \"field\""))?;
        let mut definition = json!({"field": field, "type": change.keys.datatype.unwrap_or(FieldType::Nominal).name()});
        for attribute in &change.attributes {
            merge(child(&mut definition, attribute.name), &attribute.resolve(|| None)?);
        }
        self.put_facet(direction, definition, change)
    }

    fn put_facet(&mut self, direction: Direction, definition: Value, change: &Change) -> Result<()> {
        if self.facets("").iter().any(|facet| [direction.facet(), Channel::Facet].contains(&facet.channel)) {
            return Err(change.error(format!("the chart has a {} facet already", direction.facet().name())));
        }
        let root = &mut self.spec.root;
        if root.get("layer").is_some() {
            let inner = INNER
                .iter()
                .chain(&["resolve", "annotations"])
                .filter_map(|key| Some((key.to_string(), take(root, key)?)));
            root["spec"] = Value::Object(inner.collect());
        }
        let holder = match (root.get("mark"), root.get("spec").filter(|_| root.get("repeat").is_none())) {
            (Some(_), _) => "encoding",
            (_, Some(_)) => "facet",
            _ => return Err(change.error("a row or column cannot be added to a concat or a repeat")),
        };
        *child(child(root, holder), direction.facet().name()) = definition;
        Ok(())
    }

    /// Moves a facet or an offset from the columns to the rows, or back: a partial transpose.
    /// `inside` puts it within the other direction's position channel, as groups of bars.
    pub(super) fn move_trellis(&mut self, guide: &Guide, to: Direction, inside: bool, change: &Change) -> Result<()> {
        let has_room = |to: Direction| guide.units.iter().all(|unit| self.has_categories(unit, to.position()));
        if inside && !has_room(to) {
            if guide.kind == GuideKind::Header && has_room(guide.direction()) {
                return self.nest_across(guide, to, change);
            }
            let position = to.position().name();
            return Err(change.error(format!("to go inside {position}, the field needs categories on x or y")));
        }
        let site = &guide.sites[0];
        let holder = site.rsplit_once('/').map_or("", |(holder, _)| holder);
        if guide.kind == GuideKind::Header
            && guide.channel() != Channel::Facet
            && !inside
            && self.spec.at(holder).get(to.facet().name()).is_none()
        {
            let mut definition = self.spec.take(site).unwrap_or_default();
            turn_guide(&mut definition, "header");
            *child(self.spec.at_mut(holder), to.facet().name()) = definition;
            return Ok(());
        }
        let definitions: Vec<_> = guide.sites.iter().map(|site| self.take_trellis(site)).collect();
        let mut definition = definitions.into_iter().next().unwrap_or_default();
        remove(&mut definition, ["axis", "scale", "header", "columns", "spacing"]);
        if !inside {
            return self.put_facet(to, definition, change);
        }
        for unit in self.spec.units("") {
            *self.spec.at_mut(&self::site(&unit, to.offset())) = definition.clone();
        }
        Ok(())
    }

    /// Makes a facet the inner level of categories that run the other way. The plots turn so that they can take it.
    fn nest_across(&mut self, guide: &Guide, to: Direction, change: &Change) -> Result<()> {
        let field = &guide.definition.field;
        let is_in_legend =
            |unit: &String| self.definitions(unit).iter().any(|own| own.channel.has_legend() && own.field == *field);
        let is_named = guide.units.iter().all(is_in_legend);
        let mut inner = self.take_trellis(&guide.sites[0]);
        remove(&mut inner, ["header", "columns", "spacing"]);
        self.transpose_view("");
        let mut outer = None;
        for unit in self.spec.units("") {
            // An offset has no labels, so unless a legend names the field, it takes the axis and the old one a facet.
            let site = self.own_channel(&unit, if is_named { to.offset() } else { to.position() });
            outer.get_or_insert(std::mem::replace(self.spec.at_mut(&site), inner.clone()));
        }
        let Some(mut outer) = outer.filter(|_| !is_named) else { return Ok(()) };
        remove(&mut outer, ["axis", "scale"]);
        self.put_facet(to, outer, change)
    }
}

/// Merges a view's `spec` into the view.
fn hoist(view: &mut Value) {
    for (key, member) in take(view, "spec").as_mut().map(object).map(std::mem::take).into_iter().flatten() {
        match (view.get_mut(&key), member) {
            (Some(Value::Array(outer)), Value::Array(inner)) => outer.extend(inner),
            (Some(_), _) if key != "data" => {}
            (_, member) => view[key] = member,
        }
    }
}
