//! The encoding channels of a unit.

use callout_base::Result;
use callout_encode::ChannelKind;
use callout_layout::{Channel, Definition, MarkKind};
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Change, Keys, has_word},
    select::applies,
    spec::{cascade, child, each_mut, is_within, lineage, list_mut, object, plot_of, take},
};

/// Where a view writes its own definition of a channel.
pub(super) fn site(view: &str, channel: Channel) -> String {
    format!("{view}/encoding/{}", channel.name())
}

impl Engine<'_> {
    /// The definition of `channel` that `unit` alone uses. Each layer of its plot gets a copy of a shared one.
    pub(super) fn own_channel(&mut self, unit: &str, channel: Channel) -> String {
        if self.sites(unit, channel).iter().all(|site| is_within(site, unit)) {
            return site(unit, channel);
        }
        let plot = plot_of(unit);
        let copy = |unit: String| Some((self.merged(&self.definition(&unit, channel)?), unit));
        let copies: Vec<_> = self.spec.units(plot).into_iter().filter_map(copy).collect();
        for view in self.spec.views(plot) {
            self.spec.take(&site(&view, channel));
        }
        for (definition, unit) in copies {
            *self.spec.at_mut(&site(&unit, channel)) = definition;
        }
        site(unit, channel)
    }

    /// The objects that a definition is made of, as one.
    fn merged(&self, definition: &Definition) -> Value {
        let mut parts = definition.sites.iter().map(|site| self.spec.at(&site.to_string()));
        let mut merged = parts.next().cloned().unwrap_or_default();
        for (key, value) in parts.filter_map(Value::as_object).flatten().filter(|(key, _)| *key != "value") {
            object(&mut merged).entry(key).or_insert_with(|| value.clone());
        }
        merged
    }

    pub(super) fn set_field(&mut self, site: &str, keys: &Keys) {
        for (key, value) in [("field", keys.field.as_deref()), ("type", keys.datatype.map(|kind| kind.name()))] {
            if let Some(value) = value {
                self.rank.set(self.spec.at_mut(site), key, value.into());
            }
        }
    }

    /// Takes a channel from a unit. Lines stay apart and stacks stay stacked if it was their only grouping.
    pub(super) fn take_channel(&mut self, unit: &str, channel: Channel) -> Option<Value> {
        let all = self.definitions(unit);
        let groups = |own: &Definition| {
            let is_kept = all.iter().any(|other| other.channel != channel && other.field == own.field);
            own.channel == channel
                && channel.has_legend()
                && channel != Channel::Shape
                && own.is_discrete()
                && !own.is_conditional
                && !is_kept
        };
        let connects =
            self.mark_kind(unit).is_some_and(|kind| kind.is_path() || matches!(kind, MarkKind::Bar | MarkKind::Arc));
        let site = self.own_channel(unit, channel);
        let definition = self.spec.take(&site)?;
        if connects && all.iter().any(groups) {
            let keys = ["field", "type", "timeUnit", "bin"].iter();
            let detail = keys.filter_map(|key| Some((key.to_string(), definition.get(key)?.clone())));
            let site = self.own_channel(unit, Channel::Detail);
            match self.spec.at_mut(&site) {
                none @ Value::Null => *none = Value::Object(detail.collect()),
                others => list_mut(others).push(Value::Object(detail.collect())),
            }
        }
        Some(definition)
    }

    /// Removes the channels, field, operations and interactions that `keys` name.
    pub(super) fn remove_from_unit(&mut self, unit: &str, keys: &Keys) {
        let is_named = |own: &Definition| match (&keys.field, &keys.channel[..]) {
            (Some(field), channels) => own.shows(field) && (channels.is_empty() || channels.contains(&own.channel)),
            (None, channels) => channels.contains(&own.channel),
        };
        for channel in self.definitions(unit).into_iter().filter(is_named).map(|own| own.channel) {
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
                steps.filter(|step| step.get(operation).is_some()).for_each(cascade::discard);
            }
            for definition in self.definitions(unit).iter().filter(|own| applies(own, operation)) {
                let site = self.own_channel(unit, definition.channel);
                self.spec.take(&format!("{site}/{operation}"));
            }
        }
        keys.interaction.iter().for_each(|interaction| self.remove_interaction(unit, interaction));
    }

    pub(super) fn remove_tooltip(&mut self, unit: &str) {
        self.take_channel(unit, Channel::Tooltip);
        self.spec.take(&format!("{unit}/mark/tooltip"));
    }

    /// Moves what the channel `from` shows to the channel `to`, or with `swap` exchanges the two.
    /// Says whether the unit had anything to move.
    pub(super) fn move_channel(&mut self, unit: &str, [from, to]: [Channel; 2], swap: bool) -> bool {
        let before = self.definitions(unit);
        let maps_data =
            |channel| before.iter().any(|own| own.channel == channel && own.maps_data() && !own.is_conditional);
        let sites = [from, to].map(|channel| self.own_channel(unit, channel));
        if self.spec.at(&sites[0]).is_null() && (!swap || self.spec.at(&sites[1]).is_null()) {
            return false;
        }
        let [first, second] = sites.each_ref().map(|site| self.spec.take(site));
        for (definition, old, new, site) in
            [(first, from, to, &sites[1]), (second.filter(|_| swap), to, from, &sites[0])]
        {
            if let Some(definition) = definition.and_then(|definition| refit(definition, maps_data(old), old, new)) {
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
        let channels = self.definitions(unit);
        let showing = |field: &str| channels.iter().find(|own| own.shows(field)).map(|own| own.channel);
        if swap {
            let Some(pair) = showing(from).zip(showing(to)) else { return Ok(false) };
            return Ok(self.move_channel(unit, pair.into(), true));
        }
        for definition in channels.iter().filter(|own| own.shows(from) && !own.is_conditional) {
            let site = self.own_channel(unit, definition.channel);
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
fn refit(mut definition: Value, maps_data: bool, old: Channel, new: Channel) -> Option<Value> {
    let is_opacity = |channel| matches!(channel, Channel::Opacity | Channel::FillOpacity | Channel::StrokeOpacity);
    let families = [Channel::is_color, Channel::is_xy, Channel::is_facet, is_opacity];
    if families.iter().any(|is_member| is_member(old) && is_member(new)) {
        return Some(definition);
    }
    if !maps_data {
        return None;
    }
    take(&mut definition, "condition");
    if let Some(scale) = definition.get_mut("scale").and_then(Value::as_object_mut) {
        scale.retain(|key, _| has_word("domain domainMin domainMax type zero nice", key));
    }
    let guide = |channel: Channel| match channel {
        _ if channel.is_xy() => "axis",
        _ if channel.is_facet() => "header",
        _ => "legend",
    };
    let has_scale = new.kind() != ChannelKind::Text;
    if let Some(old_guide) = take(&mut definition, guide(old)).filter(|_| has_scale || new.is_facet()) {
        let shared = |key: &&str| Some((key.to_string(), old_guide.get(key)?.clone()));
        let kept = if guide(old) == guide(new) || old_guide.is_null() {
            old_guide.clone()
        } else {
            json!(["title", "format"].iter().filter_map(shared).collect::<serde_json::Map<_, _>>())
        };
        *child(&mut definition, guide(new)) = kept;
    }
    if !has_scale || cascade::is_blank(&definition["scale"]) {
        object(&mut definition).shift_remove("scale");
    }
    Some(definition)
}
