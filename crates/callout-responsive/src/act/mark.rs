//! The attributes of marks.

use callout_base::Result;
use callout_layout::Channel;
use serde_json::{Value, json};

use super::inapplicable;
use crate::{
    engine::Engine,
    grammar::{Attribute, CHANNELS, Change, has_word},
    select::{Marks, marks_of},
    spec::{maps_data, merge, number},
};

const DEFINITION_KEYS: &str = "scale sort aggregate bin timeUnit stack type title legend axis";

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

    pub(super) fn modify_mark_attribute(&mut self, marks: &Marks, attribute: &Attribute) -> Result<()> {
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
        let scale =
            marks_of(&chart, unit).find_map(|(_, mark)| mark.channel(Channel::named(channel)?)?.scale().cloned());
        let ends: Vec<_> =
            scale.iter().flat_map(|scale| scale.range()).map(|end| end.number().map(Value::from)).collect();
        let ends = ends
            .into_iter()
            .map(|end| attribute.resolve(|| end).map(|end| number(end.as_f64().unwrap_or(0.0).max(0.0))));
        let (range, site) = (ends.collect::<Result<Vec<_>>>()?, self.own_channel(unit, channel));
        self.set_in_definition(&site, "scale", &json!({"range": range}));
        Ok(())
    }
}
