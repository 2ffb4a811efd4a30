//! The annotations as one flat list, with composites opened and ids looked up.

use std::collections::HashMap;

use callout_base::{Diagnostic, JsonPath, Result};

use crate::{
    EffectKind,
    grammar::{Annotation, Annotations, At, Phrase, Position, Priority, Reveal, Style, Target, TargetKind, Text},
};

/// One annotation, with what it inherits from the composites around it.
pub struct Plan<'a> {
    /// The index of its entry in the spec's lists.
    pub index: usize,
    pub spec: &'a At<Annotation>,
    pub view: &'a JsonPath,
    pub targets: &'a [Target],
    pub style: Style,
    pub priority: Option<&'a Priority>,
    pub href: Option<&'a Phrase>,
    pub hover: bool,
    /// The composite that holds it.
    pub parent: Option<usize>,
    pub members: Vec<usize>,
}

/// What an id names: an annotation, or one of its effects.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Referent {
    pub plan: usize,
    pub effect: Option<(EffectKind, usize)>,
}

pub struct Plans<'a> {
    pub list: Vec<Plan<'a>>,
    ids: HashMap<&'a str, Referent>,
}

impl<'a> Plans<'a> {
    pub fn new(annotations: &'a Annotations) -> Result<Self> {
        let mut plans = Self { list: Vec::new(), ids: HashMap::new() };
        for (index, listed) in annotations.listed.iter().enumerate() {
            plans.add(index, &listed.annotation, &listed.view, None)?;
        }
        for plan in &plans.list {
            let ends = plan.spec.connector.on().flat_map(|connector| connector.from.iter().chain(&connector.to));
            for id in references(plan.targets).chain(ends.flat_map(|end| references(&end.target))) {
                if !plans.ids.contains_key(id.as_str()) {
                    let mut known: Vec<_> = plans.ids.keys().copied().collect();
                    known.sort_unstable();
                    let message = format!("no annotation has the id \"{0}\": {1} -> \"{0}\"", id.value, plan.name());
                    return Err(Diagnostic::spec(message).at(&id.path).suggest(id, known));
                }
            }
        }
        Ok(plans)
    }

    fn add(
        &mut self,
        index: usize,
        spec: &'a At<Annotation>,
        view: &'a JsonPath,
        parent: Option<usize>,
    ) -> Result<usize> {
        let (own, outer) = (self.list.len(), parent.map(|parent| &self.list[parent]));
        let style = spec.style.clone().unwrap_or_default();
        self.list.push(Plan {
            index,
            spec,
            view,
            targets: outer.filter(|_| spec.target.is_empty()).map_or(&spec.target, |outer| outer.targets),
            style: outer.map_or(style.clone(), |outer| style.over(&outer.style)),
            priority: spec.priority.as_ref().or(outer.and_then(|outer| outer.priority)),
            href: spec.href.as_ref().or(outer.and_then(|outer| outer.href)),
            hover: spec.reveal.map_or(outer.is_some_and(|outer| outer.hover), |reveal| reveal == Reveal::Hover),
            parent,
            members: Vec::new(),
        });
        let of_kind = |kind, ids: Vec<&'a Option<At<String>>>| {
            ids.into_iter().enumerate().map(move |(slot, id)| (id, Some((kind, slot))))
        };
        let ids = std::iter::once((&spec.id, None))
            .chain(of_kind(EffectKind::Text, spec.text.iter().map(|text| &text.0.id).collect()))
            .chain(of_kind(EffectKind::Enclosure, spec.enclosure.on().map(|effect| &effect.id).collect()))
            .chain(of_kind(EffectKind::Connector, spec.connector.on().map(|effect| &effect.id).collect()))
            .chain(of_kind(EffectKind::Indicator, spec.indicator.on().map(|effect| &effect.id).collect()))
            .chain(of_kind(EffectKind::Glyph, spec.glyph.on().map(|effect| &effect.id).collect()))
            .chain(of_kind(EffectKind::Inset, spec.inset.on().map(|effect| &effect.id).collect()));
        for (id, effect) in ids.filter_map(|(id, effect)| Some((id.as_ref()?, effect))) {
            if let Some(other) = self.ids.insert(id, Referent { plan: own, effect }) {
                let help = format!("the first use is in {}", self.list[other.plan].spec.path);
                return Err(Diagnostic::spec(format!("the id \"{}\" is used twice", id.value))
                    .at(&id.path)
                    .with_help(help));
            }
        }
        for member in spec.members.iter().flatten() {
            let member = self.add(index, member, view, Some(own))?;
            self.list[own].members.push(member);
        }
        Ok(own)
    }

    /// What an id names. `new` has checked that each one names something.
    pub fn referent(&self, id: &str) -> Referent {
        self.ids[id]
    }

    /// The text that a reference means, if it stands where it does whatever its annotation points at.
    pub fn standing_text(&self, referent: Referent) -> Option<&'a Text> {
        let slot = match referent.effect {
            None => 0,
            Some((EffectKind::Text, slot)) => slot,
            Some(_) => return None,
        };
        let text = &self.list[referent.plan].spec.value.text.0.get(slot)?.0;
        (!text.is_computed() && matches!(text.position, Some(Position::Fixed(_)))).then_some(text)
    }
}

pub fn references(targets: &[Target]) -> impl Iterator<Item = &At<String>> {
    targets.iter().filter_map(|target| match &target.0 {
        TargetKind::AnnotationMarker(reference) => Some(&reference.id),
        _ => None,
    })
}

impl<'a> Plan<'a> {
    /// How messages name it.
    pub fn name(&self) -> String {
        self.spec.id.as_ref().map_or(self.spec.path.to_string(), |id| format!("\"{}\"", id.value))
    }

    /// The ids among its targets.
    pub fn references(&self) -> impl Iterator<Item = &'a At<String>> {
        references(self.targets)
    }

    pub fn has_effects(&self) -> bool {
        let spec = self.spec;
        let shapes = spec.enclosure.on().count() + spec.indicator.on().count() + spec.glyph.on().count();
        spec.text.len() + shapes + spec.connector.on().count() + spec.highlight.on().count() + spec.inset.on().count()
            > 0
    }

    /// Whether it is a composite whose own effects apply to its members.
    pub fn wraps_members(&self) -> bool {
        !self.members.is_empty() && self.targets.is_empty()
    }
}
