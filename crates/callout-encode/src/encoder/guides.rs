//! Which axes and legends an encoder has, and when each is derived again.

use callout_base::Result;
use callout_data::Env;

use super::{
    GuideDef,
    slot::{Slot, in_channel},
};
use crate::{ChannelKind, Guide, GuideKind, GuideRequest, Mapping};

/// One axis or legend of an [`Encoder`](crate::Encoder).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChannelGuide {
    /// The channels that it explains. The first gives each entry's `visual`, and the others its `shared` ones.
    pub channels: Vec<&'static str>,
    /// The first channel's `axis` or `legend`, with the title.
    pub def: GuideDef,
    /// The content.
    pub guide: Guide,
    revisions: Vec<u64>,
}

/// The slots that share a guide, and the guide as it was last derived.
#[derive(Debug)]
pub(super) struct Group {
    members: Vec<usize>,
    pub derived: Option<ChannelGuide>,
}

/// One group for each axis, and one for each set of legends that can show the same entries.
pub(super) fn group(slots: &[Slot]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    for (index, slot) in slots.iter().enumerate().filter(|(_, slot)| guide_def(slot).is_some()) {
        match groups.iter_mut().find(|group| share_legend(&slots[group.members[0]], slot)) {
            Some(group) => group.members.push(index),
            None => groups.push(Group { members: vec![index], derived: None }),
        }
    }
    groups
}

fn guide_def(slot: &Slot) -> Option<&GuideDef> {
    slot.field()?.guide.as_ref()
}

fn share_legend(first: &Slot, second: &Slot) -> bool {
    let key = |slot: &Slot| {
        let (def, kind) = (slot.field()?, slot.mapping.as_ref()?.scale().kind());
        let has_own_classes = slot.extended || (kind.is_discretizing() && def.bin.is_none());
        let has_own_form = guide_def(slot)?.direct || guide_def(slot)?.kind == Some(GuideKind::Gradient);
        (slot.declaration.kind.has_legend() && !has_own_classes && !has_own_form)
            .then(|| (def.field.clone(), def.bin.clone(), def.time_unit, kind.is_discrete()))
    };
    key(first).is_some_and(|first| Some(first) == key(second))
}

impl Group {
    fn mappings<'a>(&self, slots: &'a [Slot]) -> Vec<&'a Mapping> {
        self.members.iter().filter_map(|member| slots[*member].mapping.as_ref()).collect()
    }

    fn revisions(&self, slots: &[Slot]) -> Vec<u64> {
        self.mappings(slots).into_iter().map(Mapping::revision).collect()
    }

    pub fn name(&self, slots: &[Slot]) -> &'static str {
        slots[self.members[0]].declaration.name
    }

    pub fn is_stale(&self, slots: &[Slot]) -> bool {
        self.derived.as_ref().is_none_or(|derived| derived.revisions != self.revisions(slots))
    }

    pub fn derive(&mut self, slots: &[Slot], env: &Env) -> Result<()> {
        let first = &slots[self.members[0]];
        let mappings = self.mappings(slots);
        let (Some(def), Some((mapping, others))) = (guide_def(first), mappings.split_first()) else { return Ok(()) };
        let kind = match first.declaration.kind {
            ChannelKind::X | ChannelKind::Y => GuideKind::Axis,
            ChannelKind::Color if others.is_empty() && def.kind != Some(GuideKind::Symbols) => {
                GuideKind::for_colors(mapping.scale().kind())
            }
            _ => GuideKind::Symbols,
        };
        let request = GuideRequest {
            count: def.count,
            min_step: def.min_step,
            values: def.values.clone(),
            format: def.format.clone(),
            limit: def.limit,
            sized: first.declaration.kind == ChannelKind::Numeric && mapping.scale().kind().is_continuous(),
            ..GuideRequest::new(kind)
        };
        let guide = mapping.combined_guide(others, &request, env);
        let guide = guide.map_err(|error| in_channel(first.declaration.name, &error))?;
        let channels = self.members.iter().map(|member| slots[*member].declaration.name).collect();
        self.derived = Some(ChannelGuide { channels, def: def.clone(), guide, revisions: self.revisions(slots) });
        Ok(())
    }
}
