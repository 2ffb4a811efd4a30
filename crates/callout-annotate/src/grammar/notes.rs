//! The annotations as one flat list, with composites opened and ids looked up.

use std::collections::HashMap;

use callout_base::{Diagnostic, JsonPath, Result};

use super::{
    Annotation, Annotations, At, Endpoint, IndicatorKind, Name, Phrase, Position, Priority, Reveal, Style, Target,
    TargetKind, Text,
};
use crate::report::EffectKind;

/// One annotation, with what it inherits from the composites around it.
pub struct Note<'a> {
    /// The index of its entry in the spec's lists.
    pub index: usize,
    pub spec: &'a At<Annotation>,
    pub view: &'a JsonPath,
    pub targets: &'a [Target],
    pub groupby: &'a [At<Name>],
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
    pub note: usize,
    pub effect: Option<EffectRef>,
}

/// One effect of an annotation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EffectRef {
    pub kind: EffectKind,
    /// Its place in the annotation's list of that kind.
    pub slot: usize,
}

pub struct Notes<'a> {
    pub list: Vec<Note<'a>>,
    ids: HashMap<&'a str, Referent>,
}

impl<'a> Notes<'a> {
    pub fn new(annotations: &'a Annotations) -> Result<Self> {
        let mut notes = Self { list: Vec::new(), ids: HashMap::new() };
        for (index, listed) in annotations.listed.iter().enumerate() {
            notes.add(index, &listed.annotation, &listed.view, None)?;
        }
        for note in &notes.list {
            for id in note.references().chain(note.connected_ids()) {
                if !notes.ids.contains_key(id.as_str()) {
                    let mut known: Vec<_> = notes.ids.keys().copied().collect();
                    known.sort_unstable();
                    let message = format!("no annotation has the id \"{0}\": {1} -> \"{0}\"", id.value, note.name());
                    return Err(Diagnostic::spec(message).at(&id.path).suggest(id, known));
                }
            }
        }
        Ok(notes)
    }

    fn add(
        &mut self,
        index: usize,
        spec: &'a At<Annotation>,
        view: &'a JsonPath,
        parent: Option<usize>,
    ) -> Result<usize> {
        let own = self.list.len();
        let outer = parent.map(|parent| &self.list[parent]);
        let style = spec.style.clone().unwrap_or_default();
        self.list.push(Note {
            index,
            spec,
            view,
            targets: outer.filter(|_| spec.target.is_empty()).map_or(&spec.target, |outer| outer.targets),
            groupby: outer
                .filter(|_| spec.target.is_empty() && spec.groupby.is_empty())
                .map_or(&spec.groupby, |outer| outer.groupby),
            style: outer.map_or(style.clone(), |outer| style.over(&outer.style)),
            priority: spec.priority.as_ref().or(outer.and_then(|outer| outer.priority)),
            href: spec.href.as_ref().or(outer.and_then(|outer| outer.href)),
            hover: spec.reveal.map_or(outer.is_some_and(|outer| outer.hover), |reveal| reveal == Reveal::Hover),
            parent,
            members: Vec::new(),
        });
        let of_effects = spec.value.effects().filter_map(|(slot, effect)| {
            let (kind, id) = effect.identity()?;
            Some((id?, Some(EffectRef { kind, slot })))
        });
        for (id, effect) in spec.value.id.iter().map(|id| (id, None)).chain(of_effects) {
            if let Some(other) = self.ids.insert(id, Referent { note: own, effect }) {
                let help = format!("the first use is in {}", self.list[other.note].spec.path);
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
            Some(EffectRef { kind: EffectKind::Text, slot }) => slot,
            Some(_) => return None,
        };
        let text = &self.list[referent.note].spec.value.text.0.get(slot)?.0;
        (!text.is_computed() && matches!(text.position, Some(Position::Fixed(_)))).then_some(text)
    }
}

fn references(targets: &[Target]) -> impl Iterator<Item = &At<String>> {
    targets.iter().filter_map(|target| match &target.0 {
        TargetKind::AnnotationMarker(reference) => Some(&reference.id),
        _ => None,
    })
}

impl<'a> Note<'a> {
    /// How messages name it.
    pub fn name(&self) -> String {
        self.spec.id.as_ref().map_or(self.spec.path.to_string(), |id| format!("\"{}\"", id.value))
    }

    /// The ids among its targets.
    pub fn references(&self) -> impl Iterator<Item = &'a At<String>> {
        references(self.targets)
    }

    /// The far ends of its connectors.
    pub fn connector_ends(&self) -> impl Iterator<Item = &'a Endpoint> {
        self.spec.value.connector.on().flat_map(|connector| connector.from.iter().chain(&connector.to))
    }

    /// The ids among them.
    pub fn connected_ids(&self) -> impl Iterator<Item = &'a At<String>> {
        self.connector_ends().flat_map(|end| references(&end.target))
    }

    pub fn has_effects(&self) -> bool {
        self.spec.effects().next().is_some()
    }

    pub fn has_indicator(&self, kind: IndicatorKind) -> bool {
        self.spec.indicator.on().any(|indicator| indicator.kind == Some(kind))
    }

    /// Whether it names no target.
    pub fn is_untargeted(&self) -> bool {
        self.targets.iter().all(|target| matches!(target.0, TargetKind::None))
    }

    /// Whether it is a composite whose own effects apply to its members.
    pub fn wraps_members(&self) -> bool {
        !self.members.is_empty() && self.targets.is_empty()
    }
}
