//! Marks, layers, and the text marks that label them.

use callout_base::Result;
use serde_json::{Value, json};

use super::{inapplicable, orphans::Loss};
use crate::{
    engine::Engine,
    grammar::{Attribute, CHANNELS, Change, Keys, Role, has_word},
    select::{Element, Marks, marks_of},
    spec::{FACETS, cascade, child, is_within, list_mut, maps_data, merge, number, object, parent, plot_of, take},
};

const DEFINITION_KEYS: &str = "scale sort aggregate bin timeUnit stack type title legend axis";

/// The gap between a mark and a label that is set against it.
const LABEL_GAP: f64 = 4.0;

impl Engine<'_> {
    pub fn mark_attribute(&self, unit: &str, name: &str) -> Option<Value> {
        let kind = self.spec.mark_type(unit);
        let is_point = has_word("point circle square", kind);
        let default = match name {
            "size" if is_point => Some(30.0),
            "size" | "fontSize" if kind == "text" => Some(11.0),
            "size" | "strokeWidth" if has_word("line trail point", kind) => Some(2.0),
            "size" if kind != "rule" => self.thickness(unit),
            "opacity" if is_point || kind == "tick" => {
                Some(if self.spec.channels(unit).iter().any(|(_, found)| found.get("aggregate").is_some()) {
                    1.0
                } else {
                    0.7
                })
            }
            "size" | "strokeWidth" | "opacity" | "fillOpacity" | "strokeOpacity" => Some(1.0),
            "dx" | "dy" | "xOffset" | "yOffset" | "angle" | "cornerRadius" | "cornerRadiusEnd" | "innerRadius"
            | "padAngle" => Some(0.0),
            _ => None,
        };
        let stated = self.spec.channel(unit, name).get("value").or(self.spec.at(unit)["mark"].get(name)).cloned();
        stated.or_else(|| self.spec.configured(&[kind, "mark"], name)).or(default.map(number))
    }

    /// How thick a unit's bars or ticks are drawn.
    fn thickness(&self, unit: &str) -> Option<f64> {
        let chart = self.chart().ok()?;
        let (index, mark) = marks_of(&chart, unit).next()?;
        let bounds = chart.items(index).iter().next()?.bounds;
        Some(if mark.horizontal { bounds.height() } else { bounds.width() })
    }

    pub(super) fn modify_marks(&mut self, marks: &Marks, change: &Change) -> Result<()> {
        let unit = &marks.unit;
        if let Some(kind) = &change.keys.mark {
            if marks.test.is_some() {
                return Err(change.error("the mark type can change only for a whole layer"));
            }
            self.rank.set(self.spec.mark_mut(unit), "type", kind.as_str().into());
        }
        for channel in &change.keys.channel {
            let site = self.own_channel(unit, channel);
            if change.keys.field.is_some() {
                self.spec.take(&format!("{site}/value"));
            } else if self.spec.at(&site).is_null() && change.attribute("aggregate").is_none() {
                continue;
            }
            self.set_field(&site, &change.keys);
            for attribute in change.attributes.iter().filter(|attribute| has_word(DEFINITION_KEYS, attribute.name)) {
                self.set_in_definition(&site, attribute.name, &attribute.resolve(|| None)?);
            }
        }
        for attribute in &change.attributes {
            match has_word(DEFINITION_KEYS, attribute.name) {
                true if change.keys.channel.is_empty() => {
                    return Err(attribute.error(format!("\"{}\" needs a \"channel\" beside it", attribute.name)));
                }
                true => {}
                false => self.modify_mark_attribute(marks, attribute)?,
            }
        }
        Ok(())
    }

    fn modify_mark_attribute(&mut self, marks: &Marks, attribute: &Attribute) -> Result<()> {
        let unit = &marks.unit;
        let is_text = self.spec.mark_type(unit) == "text";
        let name = match attribute.name {
            "dx" | "x" if !is_text && (attribute.name == "dx" || attribute.value().is_none()) => "xOffset",
            "dy" | "y" if !is_text && (attribute.name == "dy" || attribute.value().is_none()) => "yOffset",
            "fontSize" if marks.test.is_some() || !self.spec.channel(unit, "size").is_null() => "size",
            name => name,
        };
        let is_channel = has_word(CHANNELS, name) && !name.ends_with("Offset");
        let definition = self.spec.channel(unit, name);
        if let Some(update) = attribute.value().filter(|value| {
            is_channel && value.is_object() && value.get("expr").is_none() && value.get("gradient").is_none()
        }) {
            let site = self.own_channel(unit, name);
            if self.rank.claim(self.spec.mark_mut(unit), name) {
                self.spec.take(&format!("{site}/value"));
                merge(self.spec.at_mut(&site), update);
            }
            return Ok(());
        }
        if attribute.value().is_none() && maps_data(&definition) && is_channel && marks.test.is_none() {
            return self.rescale(unit, name, attribute);
        }
        let value = attribute.resolve(|| self.mark_attribute(unit, name))?;
        let value = value
            .as_f64()
            .filter(|_| has_word("size fontSize strokeWidth opacity", name))
            .map_or(value.clone(), |n| number(n.max(0.0)));
        match &marks.test {
            Some(test) if is_channel && !name.starts_with(['x', 'y']) => self.set_where(unit, name, test, value),
            Some(_) => {
                return Err(inapplicable(
                    attribute,
                    "some of a layer's marks; duplicate them into a layer of their own",
                ));
            }
            None => self.set_for_all(unit, name, value, is_channel),
        }
        Ok(())
    }

    fn set_for_all(&mut self, unit: &str, name: &str, value: Value, is_channel: bool) {
        if !self.rank.claim(self.spec.mark_mut(unit), name) {
            return;
        }
        if is_channel && !self.spec.channel(unit, name).is_null() {
            let mut old = self.take_channel(unit, name).unwrap_or_default();
            if self.rank.clear_conditions(&mut old) {
                *self.spec.at_mut(&format!("{unit}/encoding/{name}")) =
                    json!({"condition": old["condition"], "value": value});
            }
        }
        self.spec.mark_mut(unit)[name] = value;
    }

    fn set_where(&mut self, unit: &str, channel: &str, test: &str, value: Value) {
        if !self.rank.may_refine(self.spec.mark_mut(unit), channel) {
            return;
        }
        let otherwise = self.mark_attribute(unit, channel);
        let site = self.own_channel(unit, channel);
        let definition = self.spec.at_mut(&site);
        if let Some(otherwise) = otherwise.filter(|_| definition.is_null()) {
            *definition = json!({"value": otherwise});
        }
        self.rank.add_condition(definition, test, value);
    }

    /// Applies `by` or `prod` to both ends of a channel's range.
    fn rescale(&mut self, unit: &str, channel: &str, attribute: &Attribute) -> Result<()> {
        let chart = self.chart()?;
        let scale = marks_of(&chart, unit).find_map(|(_, mark)| mark.channel(channel)?.scale.clone());
        let ends: Vec<_> =
            scale.iter().flat_map(|scale| scale.range()).map(|end| end.number().map(Value::from)).collect();
        let ends = ends
            .into_iter()
            .map(|end| attribute.resolve(|| end).map(|end| number(end.as_f64().unwrap_or(0.0).max(0.0))));
        let (range, site) = (ends.collect::<Result<Vec<_>>>()?, self.own_channel(unit, channel));
        self.set_in_definition(&site, "scale", &json!({"range": range}));
        Ok(())
    }

    /// Modifies text marks, with the attributes that labels have.
    pub(super) fn modify_labels(&mut self, marks: &Marks, change: &Change) -> Result<()> {
        let unit = &marks.unit;
        if change.attribute("external").or(change.attribute("number")).is_some_and(Attribute::is_on) {
            let pointer = self.labels_as_annotation(marks, change)?;
            return self.modify_note(&pointer, change);
        }
        for attribute in &change.attributes {
            match attribute.name {
                "external" | "number" => {}
                "serial" => self.serialize_labels(unit, attribute.is_on()),
                "internal" => self.align_labels(unit, self.is_horizontal(unit)?, attribute.is_on()),
                "position" if attribute.value().is_some_and(|position| position == "auto") => {
                    self.rank.set(self.spec.mark_mut(unit), "placement", "auto".into());
                }
                "format" if change.role == Role::Text && self.spec.channel(unit, "text")["type"] != "quantitative" => {}
                "format" => {
                    let site = self.own_channel(unit, "text");
                    self.set_in_definition(&site, "format", &attribute.resolve(|| None)?);
                }
                name if has_word(
                    "color opacity font fontSize fontWeight fontStyle lineHeight text x y dx dy align baseline angle",
                    name,
                ) =>
                {
                    self.modify_mark_attribute(marks, attribute)?;
                }
                _ => return Err(inapplicable(attribute, "a text mark")),
            }
        }
        Ok(())
    }

    fn is_horizontal(&self, unit: &str) -> Result<bool> {
        Ok(marks_of(&*self.chart()?, plot_of(unit)).next().is_some_and(|(_, mark)| mark.horizontal))
    }

    /// Sets text marks above what they label, or with `serial` off beside it.
    pub(super) fn serialize_labels(&mut self, unit: &str, serial: bool) {
        self.align_labels(unit, !serial, false);
    }

    fn align_labels(&mut self, unit: &str, beside: bool, inside: bool) {
        let gap = if inside { -LABEL_GAP } else { LABEL_GAP };
        let settings = match beside {
            true => {
                json!({"align": if inside { "right" } else { "left" }, "baseline": "middle", "dx": number(gap), "dy": 0})
            }
            false => {
                json!({"align": "center", "baseline": if inside { "top" } else { "bottom" }, "dx": 0, "dy": number(-gap)})
            }
        };
        for (key, value) in settings.as_object().into_iter().flatten() {
            self.rank.set(self.spec.mark_mut(unit), key, value.clone());
        }
    }

    pub(super) fn remove_marks(&mut self, marks: &Marks, change: &Change) -> Result<Option<Loss>> {
        let unit = &marks.unit;
        if let Some(query) = change.keys.rows() {
            let keys = Keys { data: Some(query), ..Default::default() };
            let chosen = self.select(Role::Layer, &keys, &[], false)?;
            let own = chosen.iter().find_map(|element| {
                if let Element::Marks(own) = element { Some(own).filter(|own| own.unit == *unit) } else { None }
            });
            return own.map_or(Ok(None), |own| self.remove_marks(own, &Change::empty(change.role, &change.path)));
        }
        if !change.is_bare() {
            self.remove_from_unit(unit, &change.keys);
            for attribute in &change.attributes {
                self.take_channel(unit, attribute.name);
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
        let is_heir = |other: &String| other != unit && !cascade::is_condemned(self.spec.at(other));
        let Some(heir) = self.spec.units(plot_of(unit)).into_iter().find(is_heir) else {
            return self.filter_out(unit, "true");
        };
        for channel in ["x", "y"]
            .into_iter()
            .filter(|channel| self.spec.at(plot_of(unit))["resolve"]["scale"][channel] != "independent")
            .collect::<Vec<_>>()
        {
            let (old, new) = (self.spec.at(unit)["encoding"][channel].clone(), self.spec.channel(&heir, channel));
            let kept = ["axis", "scale", "title"].into_iter().filter(|key| maps_data(&new) && new.get(key).is_none());
            for (key, value) in kept.filter_map(|key| Some((key, old.get(key)?))) {
                let site = self.spec.definitions(&heir, channel).remove(0);
                *child(self.spec.at_mut(&site), key) = value.clone();
            }
        }
        cascade::condemn(self.spec.at_mut(unit));
    }

    /// Adds a layer with a new mark type over each selected one, or else what the option says to the marks.
    pub(super) fn add_to_marks(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let selected = elements
            .iter()
            .filter_map(|element| if let Element::Marks(marks) = element { Some(marks.clone()) } else { None });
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
        ["annotations", "name", "params", "title"].iter().for_each(|key| drop(take(&mut copy, key)));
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
        let facets: Vec<_> = self
            .spec
            .facets(unit)
            .into_iter()
            .filter(|(_, site)| is_within(site, &format!("{unit}/encoding")))
            .collect();
        let view = self.spec.at_mut(unit);
        let mut layer = json!({});
        for key in ["mark", "encoding"] {
            take(view, key).into_iter().for_each(|member| layer[key] = member);
        }
        if facets.is_empty() {
            view["layer"] = json!([layer]);
            return format!("{unit}/layer/0");
        }
        // Layers cannot have facet channels, so those become a facet around them.
        for channel in FACETS {
            let Some(mut definition) = take(&mut layer["encoding"], channel) else { continue };
            for key in ["columns", "spacing"] {
                take(&mut definition, key).into_iter().for_each(|member| view[key] = member);
            }
            *if channel == "facet" { child(view, "facet") } else { child(child(view, "facet"), channel) } = definition;
        }
        let mut inner = json!({"layer": [layer]});
        for key in ["width", "height", "view"] {
            take(view, key).into_iter().for_each(|member| inner[key] = member);
        }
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
