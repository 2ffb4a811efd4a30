//! Adds, copies and removes marks and their layers.

use callout_base::Result;
use callout_layout::Channel;
use serde_json::json;

use super::{channel::site, orphans::Loss};
use crate::{
    engine::Engine,
    grammar::{Change, Keys, Role, has_word},
    select::{Element, Marks, marks_of},
    spec::{cascade, child, list_mut, object, parent, plot_of, remove, take, transfer},
};

impl Engine<'_> {
    pub(super) fn remove_marks(&mut self, marks: &Marks, change: &Change) -> Result<Option<Loss>> {
        let unit = &marks.unit;
        if let Some(query) = change.keys.rows() {
            let keys = Keys { data: Some(query), ..Default::default() };
            let chosen = self.select(Role::Layer, &keys, &[], false)?;
            let own = chosen.iter().filter_map(Element::marks).find(|own| own.unit == *unit);
            return own.map_or(Ok(None), |own| self.remove_marks(own, &Change::empty(change.role, &change.path)));
        }
        if !change.is_bare() {
            self.remove_from_unit(unit, &change.keys);
            for attribute in &change.attributes {
                if let Some(channel) = Channel::named(attribute.name) {
                    self.take_channel(unit, channel);
                }
                self.spec.take(&format!("{unit}/mark/{}", attribute.name));
            }
            return Ok(None);
        }
        if marks.test.is_some() {
            let (test, chart) = (source_test(marks, change)?, self.chart()?);
            let rows =
                marks_of(&chart, unit).next().map(|(_, mark)| self.test(&chart, test, &mark.source)).transpose()?;
            self.filter_out(unit, test);
            self.keep_colors(&chart)?;
            return Ok(Some(Loss { unit: unit.clone(), rows }));
        }
        self.remove_unit(unit);
        Ok(Some(Loss { unit: unit.clone(), rows: None }))
    }

    /// Removes a layer, and leaves its say about shared axes and scales to the next. A plot's last layer is emptied.
    pub(super) fn remove_unit(&mut self, unit: &str) {
        let is_heir = |other: &String| other != unit && !cascade::is_discarded(self.spec.at(other));
        let Some(heir) = self.spec.units(plot_of(unit)).into_iter().find(is_heir) else {
            return self.filter_out(unit, "true");
        };
        for channel in [Channel::X, Channel::Y] {
            let Some((old, new)) = self.definition(unit, channel).zip(self.definition(&heir, channel)) else {
                continue;
            };
            if old.owner != new.owner || !new.maps_data() {
                continue;
            }
            for key in ["axis", "scale", "title"] {
                let own = self.spec.at(&site(unit, channel)).get(key).cloned();
                if let Some(value) = own.filter(|_| self.written(&new, key).is_none()) {
                    *child(self.spec.at_mut(&new.sites[0].to_string()), key) = value;
                }
            }
        }
        cascade::discard(self.spec.at_mut(unit));
    }

    /// Adds a layer with a new mark type over each selected one, or else what the option says to the marks.
    pub(super) fn add_to_marks(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let selected = elements.iter().filter_map(Element::marks).cloned();
        let mut selected: Vec<_> = selected.collect();
        if selected.is_empty() {
            selected = self.units_of(elements).iter().take(1).map(|unit| Marks::all(unit)).collect();
        }
        for marks in selected.iter().rev() {
            let marks = if change.keys.mark.is_some() { self.duplicate_marks(marks, change)? } else { marks.clone() };
            if let Some(kind) = &change.keys.mark {
                let mark = object(self.spec.mark_mut(&marks.unit));
                mark.retain(|key, _| has_word("color interpolate tension clip", key));
                mark.insert("type".into(), kind.as_str().into());
            }
            self.modify_marks(&marks, change)?;
        }
        Ok(())
    }

    /// Copies marks into a layer of their own, just over the original.
    pub(super) fn duplicate_marks(&mut self, marks: &Marks, change: &Change) -> Result<Marks> {
        let unit = self.as_layer(&marks.unit);
        let mut copy = self.spec.at(&unit).clone();
        remove(&mut copy, ["annotations", "name", "params", "title"]);
        let (list, place) =
            unit.rsplit_once('/').and_then(|(list, i)| Some((list, i.parse::<usize>().ok()? + 1))).unwrap_or_default();
        list_mut(self.spec.at_mut(list)).insert(place, copy);
        let copy = format!("{list}/{place}");
        if marks.test.is_some() {
            self.filter_out(&copy, &format!("!{}", source_test(marks, change)?));
        }
        Ok(Marks::all(&copy))
    }

    /// Makes `unit` a layer if it is not one, and says where it is then.
    pub(super) fn as_layer(&mut self, unit: &str) -> String {
        if parent(unit).is_some_and(|(_, key)| key == "layer") {
            return unit.into();
        }
        let facets = self.facets(unit);
        let view = self.spec.at_mut(unit);
        let mut layer = json!({});
        transfer(view, &mut layer, ["mark", "encoding"]);
        if facets.is_empty() {
            view["layer"] = json!([layer]);
            return format!("{unit}/layer/0");
        }
        // Layers cannot have facet channels, so those become a facet around them.
        for channel in facets.iter().map(|facet| facet.channel) {
            let Some(mut definition) = take(&mut layer["encoding"], channel.name()) else { continue };
            transfer(&mut definition, view, ["columns", "spacing"]);
            match channel {
                Channel::Facet => view["facet"] = definition,
                _ => *child(child(view, "facet"), channel.name()) = definition,
            }
        }
        let mut inner = json!({"layer": [layer]});
        transfer(view, &mut inner, ["width", "height", "view"]);
        view["spec"] = inner;
        format!("{unit}/spec/layer/0")
    }
}

fn source_test<'a>(marks: &'a Marks, change: &Change) -> Result<&'a str> {
    marks.source_test.as_deref().ok_or_else(|| {
        change
            .error("these marks are bins or time units, which cannot be taken out one by one")
            .with_help("choose their rows by a field of the data")
    })
}
