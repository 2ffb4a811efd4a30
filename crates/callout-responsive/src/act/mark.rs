//! The attributes of marks.

use callout_base::Result;
use callout_layout::{Channel, MarkKind};
use serde_json::{Value, json};

use super::{channel::site, inapplicable};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, has_word},
    model::as_written,
    select::{Marks, marks_of},
    spec::{merge, number},
};

const DEFINITION_KEYS: &str = "scale sort aggregate bin timeUnit stack type title legend axis";

impl Engine<'_> {
    pub fn mark_attribute(&self, unit: &str, name: &str) -> Option<Value> {
        let usual = || self.unit(unit)?.mark_setting(name).map(as_written);
        let drawn = || self.thickness(unit).filter(|_| name == "size").map(number);
        self.stated_attribute(unit, name).or_else(usual).or_else(drawn)
    }

    /// The constant that the spec itself gives a unit's channel or its mark.
    fn stated_attribute(&self, unit: &str, name: &str) -> Option<Value> {
        let definition = Channel::named(name).and_then(|channel| self.definition(unit, channel));
        let constant = definition.and_then(|definition| self.written(&definition, "value"));
        constant.or(self.spec.at(unit)["mark"].get(name)).cloned()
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
            let site = self.own_channel(unit, *channel);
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
        let is_text = self.mark_kind(unit) == Some(MarkKind::Text);
        let is_relative = attribute.value().is_none();
        let name = match (attribute.name, Channel::named(attribute.name)) {
            ("dx", _) if !is_text => Channel::XOffset.name(),
            ("dy", _) if !is_text => Channel::YOffset.name(),
            (name, Some(position)) if !is_text && is_relative => position.offset().map_or(name, Channel::name),
            ("fontSize", _) if marks.test.is_some() || self.definition(unit, Channel::Size).is_some() => {
                Channel::Size.name()
            }
            (name, _) => name,
        };
        let channel = Channel::named(name).filter(|channel| !channel.is_offset());
        let is_definition = |value: &&Value| value.is_object() && value.get("expr").or(value.get("gradient")).is_none();
        if let Some((channel, update)) = channel.zip(attribute.value().filter(is_definition)) {
            let site = self.own_channel(unit, channel);
            if self.rank.claim(self.spec.mark_mut(unit), name) {
                self.spec.take(&format!("{site}/value"));
                merge(self.spec.at_mut(&site), update);
            }
            return Ok(());
        }
        let is_scaled = |channel: &Channel| self.definition(unit, *channel).is_some_and(|own| own.maps_data());
        if let Some(channel) = channel.filter(is_scaled).filter(|_| is_relative && marks.test.is_none()) {
            return self.rescale(unit, channel, attribute);
        }
        let value = attribute.resolve(|| self.mark_attribute(unit, name))?;
        let value = value
            .as_f64()
            .filter(|_| has_word("size fontSize strokeWidth opacity", name))
            .map_or(value.clone(), |n| number(n.max(0.0)));
        match (&marks.test, channel) {
            (Some(test), Some(channel)) if !channel.primary().is_xy() => self.set_where(unit, channel, test, value),
            (Some(_), _) => {
                let element = "some of a layer's marks; duplicate them into a layer of their own";
                return Err(inapplicable(attribute, element));
            }
            (None, _) => self.set_for_all(unit, name, value, channel),
        }
        Ok(())
    }

    fn set_for_all(&mut self, unit: &str, name: &str, value: Value, channel: Option<Channel>) {
        if !self.rank.claim(self.spec.mark_mut(unit), name) {
            return;
        }
        if let Some(channel) = channel.filter(|channel| self.definition(unit, *channel).is_some()) {
            let mut old = self.take_channel(unit, channel).unwrap_or_default();
            if self.rank.clear_conditions(&mut old) {
                *self.spec.at_mut(&site(unit, channel)) = json!({"condition": old["condition"], "value": value});
            }
        }
        self.spec.mark_mut(unit)[name] = value;
    }

    fn set_where(&mut self, unit: &str, channel: Channel, test: &str, value: Value) {
        if !self.rank.may_refine(self.spec.mark_mut(unit), channel.name()) {
            return;
        }
        // The parts of a composite mark each have a color of their own, which stays unless the spec gives one.
        let read = if channel.is_color() { Self::stated_attribute } else { Self::mark_attribute };
        let otherwise = read(self, unit, channel.name());
        let site = self.own_channel(unit, channel);
        let definition = self.spec.at_mut(&site);
        if let Some(otherwise) = otherwise.filter(|_| definition.is_null()) {
            *definition = json!({"value": otherwise});
        }
        self.rank.add_condition(definition, test, value);
    }

    /// Applies `by` or `prod` to both ends of a channel's range.
    fn rescale(&mut self, unit: &str, channel: Channel, attribute: &Attribute) -> Result<()> {
        let chart = self.chart()?;
        let scale = marks_of(&chart, unit).find_map(|(_, mark)| mark.channel(channel)?.scale().cloned());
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
