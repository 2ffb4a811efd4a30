//! The encoding channels of a unit.

use callout_base::Result;
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Change, Keys, has_word},
    spec::{cascade, child, each_mut, is_discrete, lineage, list_mut, maps_data, object, take},
};

impl Engine<'_> {
    /// The definition of `channel` that `unit` alone uses.
    pub(super) fn own_channel(&mut self, unit: &str, channel: &str) -> String {
        self.spec.unshare(unit, channel);
        format!("{unit}/encoding/{channel}")
    }

    pub(super) fn set_field(&mut self, site: &str, keys: &Keys) {
        for (key, value) in [("field", keys.field.as_deref()), ("type", keys.datatype)] {
            if let Some(value) = value {
                self.rank.set(self.spec.at_mut(site), key, value.into());
            }
        }
    }

    /// Takes a channel from a unit. Lines stay apart and stacks stay stacked if it was their only grouping.
    pub(super) fn take_channel(&mut self, unit: &str, channel: &str) -> Option<Value> {
        let site = self.own_channel(unit, channel);
        let definition = self.spec.take(&site)?;
        let groups = has_word("color fill stroke strokeDash opacity size", channel) && is_discrete(&definition);
        let connects = has_word("line area trail bar arc", self.spec.mark_type(unit));
        let kept = self.spec.channels(unit).iter().any(|(_, other)| other["field"] == definition["field"]);
        if groups && connects && maps_data(&definition) && !kept {
            let keys = ["field", "type", "timeUnit", "bin"].iter();
            let detail = keys.filter_map(|key| Some((key.to_string(), definition.get(key)?.clone())));
            let site = self.own_channel(unit, "detail");
            match self.spec.at_mut(&site) {
                none @ Value::Null => *none = Value::Object(detail.collect()),
                others => list_mut(others).push(Value::Object(detail.collect())),
            }
        }
        Some(definition)
    }

    /// Removes the channels, field, operations and interactions that `keys` name.
    pub(super) fn remove_from_unit(&mut self, unit: &str, keys: &Keys) {
        let is_named = |channel: &str, definition: &Value| match (&keys.field, &keys.channel[..]) {
            (Some(field), channels) => {
                definition["field"] == **field && (channels.is_empty() || channels.contains(&channel))
            }
            (None, channels) => channels.contains(&channel),
        };
        for (channel, _) in self.spec.channels(unit).iter().filter(|(channel, found)| is_named(channel, found)) {
            let site = self.own_channel(unit, channel);
            if keys.field.is_some() {
                self.spec.take(&site)
            } else {
                self.take_channel(unit, channel)
            };
        }
        for operation in &keys.operation {
            for view in lineage(unit) {
                let steps = each_mut(self.spec.at_mut(view), "transform").iter_mut();
                steps.filter(|step| step.get(operation).is_some()).for_each(cascade::condemn);
            }
            for (channel, _) in self.spec.channels(unit).iter().filter(|(_, found)| found.get(operation).is_some()) {
                let site = self.own_channel(unit, channel);
                self.spec.take(&format!("{site}/{operation}"));
            }
        }
        keys.interaction.iter().for_each(|interaction| self.remove_interaction(unit, interaction));
    }

    pub(super) fn remove_tooltip(&mut self, unit: &str) {
        self.take_channel(unit, "tooltip");
        self.spec.take(&format!("{unit}/mark/tooltip"));
    }

    /// Moves what the channel `from` shows to the channel `to`, or with `swap` exchanges the two.
    /// Says whether the unit had anything to move.
    pub(super) fn move_channel(&mut self, unit: &str, [from, to]: [&str; 2], swap: bool) -> bool {
        let sites = [from, to].map(|channel| self.own_channel(unit, channel));
        if self.spec.at(&sites[0]).is_null() && (!swap || self.spec.at(&sites[1]).is_null()) {
            return false;
        }
        let [first, second] = sites.each_ref().map(|site| self.spec.take(site));
        for (definition, old, new, site) in
            [(first, from, to, &sites[1]), (second.filter(|_| swap), to, from, &sites[0])]
        {
            if let Some(definition) = definition.and_then(|definition| refit(definition, old, new)) {
                *self.spec.at_mut(site) = definition;
            }
        }
        true
    }

    /// Shows the field `to` wherever the unit shows `from`, and with `swap` the other way round too.
    pub(super) fn move_field(
        &mut self,
        unit: &str,
        [from, to]: [&str; 2],
        swap: bool,
        change: &Change,
    ) -> Result<bool> {
        let channels = self.spec.channels(unit);
        let showing = |field: &str| {
            channels.iter().find(|(_, found)| found["field"] == field).map(|(channel, _)| channel.as_str())
        };
        if swap {
            let Some(pair) = showing(from).zip(showing(to)) else { return Ok(false) };
            return Ok(self.move_channel(unit, pair.into(), true));
        }
        for (channel, _) in channels.iter().filter(|(_, found)| found["field"] == from) {
            let site = self.own_channel(unit, channel);
            // What the author wrote about the old field is not true of the new one.
            for key in ["title", "axis/title", "legend/title", "scale/domain"] {
                self.spec.take(&format!("{site}/{key}"));
            }
            self.set_field(&site, &Keys { field: Some(to.into()), ..change.keys.clone() });
            for attribute in &change.attributes {
                self.set_in_definition(&site, attribute.name, &attribute.resolve(|| None)?);
            }
        }
        Ok(showing(from).is_some())
    }
}

/// Makes a definition fit another channel: it keeps its field, and loses the outputs that suit only the old one.
fn refit(mut definition: Value, old: &str, new: &str) -> Option<Value> {
    let family = |channel: &str| {
        ["color fill stroke", "opacity fillOpacity strokeOpacity", "x y", "row column facet"]
            .iter()
            .position(|family| has_word(family, channel))
    };
    if family(old).is_some() && family(old) == family(new) {
        return Some(definition);
    }
    if !maps_data(&definition) {
        return None;
    }
    take(&mut definition, "condition");
    if let Some(scale) = definition.get_mut("scale").and_then(Value::as_object_mut) {
        scale.retain(|key, _| has_word("domain domainMin domainMax type zero nice", key));
    }
    let guide = |channel: &str| match channel {
        "x" | "y" => "axis",
        "row" | "column" | "facet" => "header",
        _ => "legend",
    };
    if let Some(old_guide) =
        take(&mut definition, guide(old)).filter(|_| !has_word("text detail order tooltip href", new))
    {
        let shared = |key: &&str| Some((key.to_string(), old_guide.get(key)?.clone()));
        let kept = if guide(old) == guide(new) || old_guide.is_null() {
            old_guide.clone()
        } else {
            json!(["title", "format"].iter().filter_map(shared).collect::<serde_json::Map<_, _>>())
        };
        *child(&mut definition, guide(new)) = kept;
    }
    if has_word("text detail order tooltip href row column facet", new) || cascade::is_blank(&definition["scale"]) {
        object(&mut definition).shift_remove("scale");
    }
    Some(definition)
}
