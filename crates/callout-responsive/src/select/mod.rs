//! Finds the elements that a specifier means.

mod guides;
mod marks;
mod notes;
mod rows;
mod summaries;

use callout_base::{Diagnostic, Result};
use callout_layout::{Channel, Definition};
use serde_json::Value;

pub(crate) use self::{
    guides::{Guide, GuideKind, Stop, Subset},
    marks::{Marks, applies},
    rows::{marks_of, source_operand},
    summaries::EarlyFilter,
};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Comparison, Direction, GuideRole, Heading, Index, Keys, Part, Role, Specifier, Test},
    spec::{annotation, cascade, is_within, items, plot_of},
};

pub(crate) type Attributes<'a> = &'a [(&'static str, Test)];

/// Something in the spec that an action can change. Each string is a JSON Pointer.
#[derive(Clone)]
pub(crate) enum Element {
    View(String),
    Layout(String),
    /// The rows or the field that the keys describe.
    Data(Box<Keys>),
    Transform(String),
    Trellis(Guide),
    Marks(Marks),
    /// The tooltips of a unit's marks.
    Tooltip(String),
    Guide(Guide),
    Heading(Slot),
    Note(String),
    Emphasis(String),
}

/// A title, subtitle or caption.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub view: String,
    pub kind: Heading,
}

impl Element {
    pub fn marks(&self) -> Option<&Marks> {
        if let Self::Marks(marks) = self { Some(marks) } else { None }
    }

    /// The views that it belongs to.
    pub fn views(&self) -> Vec<&str> {
        match self {
            Self::View(view) | Self::Layout(view) | Self::Tooltip(view) | Self::Heading(Slot { view, .. }) => {
                vec![view]
            }
            Self::Data(_) => vec![""],
            Self::Transform(pointer) => vec![pointer.rsplit_once("/transform/").map_or("", |(view, _)| view)],
            Self::Trellis(guide) | Self::Guide(guide) => guide.units.iter().map(String::as_str).collect(),
            Self::Marks(marks) => vec![&marks.unit],
            Self::Note(pointer) | Self::Emphasis(pointer) => vec![annotation::view_of(pointer)],
        }
    }
}

impl Engine<'_> {
    /// The elements of `role` that match. `hidden` lets in guides that are turned off.
    ///
    /// An annotation of which only some instances match is split in two first.
    pub fn select(&mut self, role: Role, keys: &Keys, attributes: Attributes, hidden: bool) -> Result<Vec<Element>> {
        let unindexed = Keys { index: None, ..keys.clone() };
        let found: Vec<Element> = match role {
            Role::View => return self.select_views(keys, attributes, Element::View),
            Role::Layout => return self.select_views(keys, attributes, Element::Layout),
            Role::Data => {
                return Ok(self.has_data(keys)?.then(|| Element::Data(keys.clone().into())).into_iter().collect());
            }
            Role::Layer | Role::Mark => {
                return Ok(self.select_marks(keys, attributes, role)?.into_iter().map(Element::Marks).collect());
            }
            Role::Guide(guide, part) => {
                let guides = self.select_guides(guide, part, keys, attributes, hidden)?;
                return Ok(guides.into_iter().map(Element::Guide).collect());
            }
            Role::Trellis(direction) => return self.select_trellis(direction, keys, attributes),
            Role::Transform => self.select_transforms(keys),
            Role::Tooltip => {
                let units = self.spec.units("").into_iter().filter(|unit| self.unit_matches(unit, keys));
                units.filter(|unit| hidden || self.has_tooltip(unit)).map(Element::Tooltip).collect()
            }
            Role::MarkLabel => {
                let notes = self.select_notes(role, &unindexed, attributes)?.into_iter().map(Element::Note);
                self.select_marks(&unindexed, attributes, role)?.into_iter().map(Element::Marks).chain(notes).collect()
            }
            Role::Annotation => self.select_notes(role, keys, attributes)?.into_iter().map(Element::Note).collect(),
            Role::Emphasis => self.select_notes(role, keys, attributes)?.into_iter().map(Element::Emphasis).collect(),
            Role::Title(kind) => self.select_headings(kind, keys, attributes),
            Role::Text => self.select_texts(&unindexed, attributes)?,
        };
        Ok(Index::pick(keys.index.as_ref(), found))
    }

    /// The elements of `role` that match `keys` and are subordinate to one of `owners`.
    pub fn select_under(&mut self, owners: &[Element], role: Role, keys: &Keys) -> Result<Vec<Element>> {
        let mut found = Vec::new();
        let mut others = Vec::new();
        for owner in owners {
            match (owner, role) {
                (Element::Guide(guide) | Element::Trellis(guide), Role::Guide(_, part)) => {
                    let guide = Guide { part: part.or(guide.part), ..guide.clone() };
                    found.extend(self.narrow(guide, keys, &[])?.filter(Guide::has_part).map(Element::Guide));
                }
                _ => others.push(owner),
            }
        }
        if others.is_empty() {
            return Ok(found);
        }
        // The labels of some marks are those on the same rows.
        let rows = others.iter().find_map(|owner| owner.marks()?.query.clone());
        let keys = Keys { data: keys.data.clone().or(rows), ..keys.clone() };
        let owns = |owner: &str, element: &Element| {
            element.views().iter().any(|view| match element {
                Element::Marks(_) if role == Role::MarkLabel => is_within(view, plot_of(owner)),
                Element::Note(_) | Element::Transform(_) => is_within(view, owner) || is_within(owner, view),
                _ => is_within(view, owner),
            })
        };
        let candidates = self.select(role, &keys, &[], false)?.into_iter();
        Ok(candidates
            .filter(|element| others.iter().flat_map(|owner| owner.views()).any(|owner| owns(owner, element)))
            .collect())
    }

    /// The whole chart, or with `id` or `index` a part of a concatenation.
    fn select_views(
        &self,
        keys: &Keys,
        attributes: Attributes,
        element: fn(String) -> Element,
    ) -> Result<Vec<Element>> {
        let parts = self.spec.children("").into_iter().filter(|child| child.contains("concat"));
        // To a rule that counts parts, a repeat is one chart even when it has been written out.
        let parts = parts.filter(|part| keys.index.is_none() || cascade::noted(self.spec.at(part), "repeated") != true);
        let views = match (&keys.id, Some(parts.collect::<Vec<_>>()).filter(|parts| !parts.is_empty())) {
            (Some(id), _) => {
                self.spec.views("").into_iter().filter(|view| self.spec.at(view)["name"] == **id).collect()
            }
            (None, Some(parts)) if keys.count() > 0 => parts,
            (None, _) => vec![String::new()],
        };
        let of_units = Keys { id: None, ..keys.clone() };
        let mut found = Vec::new();
        for view in views {
            let has_unit = || self.spec.units(&view).iter().any(|unit| self.unit_matches(unit, &of_units));
            if (keys.count() == 0 || has_unit()) && self.has_attributes(&element(view.clone()), attributes)? {
                found.push(element(view));
            }
        }
        Ok(Index::pick(keys.index.as_ref(), found))
    }

    fn select_transforms(&self, keys: &Keys) -> Vec<Element> {
        let listed = |view: String| {
            let count = self.spec.at(&view)["transform"].as_array().map_or(0, Vec::len);
            (0..count).map(move |i| format!("{view}/transform/{i}"))
        };
        let matches = |pointer: &String| {
            let transform = self.spec.at(pointer);
            keys.operation.iter().all(|operation| transform.get(operation).is_some())
                && keys.field.as_ref().is_none_or(|field| mentions(transform, field))
        };
        self.spec.views("").into_iter().flat_map(listed).filter(matches).map(Element::Transform).collect()
    }

    fn select_headings(&self, kind: Heading, keys: &Keys, attributes: Attributes) -> Vec<Element> {
        let kinds: &[Heading] = if kind == Heading::Any { &[Heading::Any, Heading::Subtitle] } else { &[kind] };
        let named = |view: &String| keys.id.as_ref().is_none_or(|id| self.spec.at(view)["name"] == **id);
        let about_data = keys.given().iter().any(|key| !matches!(*key, "id" | "index"));
        let views = self.spec.views("").into_iter().filter(|view| named(view) && !about_data);
        let slots = views.flat_map(|view| kinds.iter().map(move |kind| Slot { view: view.clone(), kind: *kind }));
        let slots = slots.filter(|slot| !items(self.heading_text(slot)).is_empty());
        slots
            .filter(|slot| holds(attributes, |name| self.heading_attribute(slot, name)))
            .map(Element::Heading)
            .collect()
    }

    /// Every element that has words.
    fn select_texts(&mut self, keys: &Keys, attributes: Attributes) -> Result<Vec<Element>> {
        let mut found = self.select(Role::Title(Heading::Any), keys, attributes, false)?;
        found.extend(self.select(Role::Title(Heading::Caption), keys, attributes, false)?);
        for part in [Part::Label, Part::Title] {
            for guide in self.guides() {
                let guide = self.narrow(Guide { part: Some(part), ..guide }, keys, attributes)?;
                found.extend(guide.filter(|guide| !guide.hidden).map(Element::Guide));
            }
        }
        found.extend(self.select_marks(keys, attributes, Role::MarkLabel)?.into_iter().map(Element::Marks));
        found.extend(self.select_notes(Role::Text, keys, attributes)?.into_iter().map(Element::Note));
        Ok(found)
    }

    /// A chart's rows or columns, from the outside in: facets, the position channel, its offset.
    /// With nothing to choose among them, it is the outermost.
    fn select_trellis(&self, direction: Direction, keys: &Keys, attributes: Attributes) -> Result<Vec<Element>> {
        let mut found = Vec::new();
        for guide in self.guides_and_offsets().into_iter().filter(|guide| guide.is(GuideRole::Of(direction))) {
            let element = Element::Trellis(guide.clone());
            if self.guide_matches(&guide, keys) && self.has_attributes(&element, attributes)? {
                found.push((guide.depth(), element));
            }
        }
        found.sort_by_key(|(depth, _)| *depth);
        let outermost = found.first().map(|(depth, _)| *depth).filter(|_| keys.count() == 0);
        let found = found.into_iter().filter(|(depth, _)| outermost.is_none_or(|outermost| *depth == outermost));
        Ok(Index::pick(keys.index.as_ref(), found.map(|(_, element)| element).collect()))
    }

    /// Whether an element has each value that `change` gives, for all of its marks or labels.
    pub fn has_already(&self, element: &Element, change: &Change) -> bool {
        let present = |name: &str| match element {
            Element::Guide(guide) if !self.is_conditional(guide, name) => self.guide_attribute(guide, name),
            Element::Marks(marks) => {
                let is_encoded =
                    Channel::named(name).is_some_and(|channel| self.definition(&marks.unit, channel).is_some());
                self.mark_attribute(&marks.unit, name).filter(|_| !is_encoded)
            }
            Element::Heading(slot) if name != "text" => self.heading_attribute(slot, name),
            _ => None,
        };
        let holds = |attribute: &Attribute| match (attribute.value(), present(attribute.name)) {
            (Some(wanted), Some(present)) => Test::Compare(Comparison::Equal, wanted.clone()).holds(&present),
            _ => false,
        };
        change.items.is_none() && change.attributes.iter().all(holds)
    }

    /// What the spec itself writes under `key` of a channel's definition.
    pub fn written(&self, definition: &Definition, key: &str) -> Option<&Value> {
        definition.sites.iter().find_map(|site| self.spec.at(&site.to_string()).get(key))
    }

    fn has_attributes(&self, element: &Element, attributes: Attributes) -> Result<bool> {
        for (name, test) in attributes {
            let value = match element {
                Element::View(view) => self.view_attribute(view, name)?,
                Element::Layout(view) => self.layout_attribute(view, name)?,
                Element::Trellis(guide) => self.written(&guide.definition, name).cloned(),
                _ => None,
            };
            if !test.holds(&value.unwrap_or_default()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds to the warning for a specifier that matches nothing, if a misspelt field or id is the cause.
    pub fn explain_mismatch(&self, warning: Diagnostic, specifier: &Specifier) -> Diagnostic {
        if let Some(id) = &specifier.keys.id {
            let entries = self.spec.annotations();
            let ids: Vec<_> = entries.iter().filter_map(|entry| self.spec.at(entry)["id"].as_str()).collect();
            return if ids.contains(&id.as_str()) { warning } else { warning.suggest(id, ids) };
        }
        let queried = specifier.keys.data.iter().flat_map(|query| query.fields()).map(|(name, _)| name);
        let mut fields = queried.chain(specifier.keys.field.as_deref()).peekable();
        let Some(chart) = fields.peek().and_then(|_| self.chart().ok()) else { return warning };
        let known = || chart.marks.iter().flat_map(|mark| mark.source.names());
        match fields.find(|field| known().all(|name| name != *field)) {
            Some(field) => warning.with_help(format!("the data has no field \"{field}\"")).suggest(field, known()),
            None => warning,
        }
    }
}

/// Whether each attribute, as `read` finds it, passes its test.
fn holds(attributes: Attributes, read: impl Fn(&str) -> Option<Value>) -> bool {
    attributes.iter().all(|(name, test)| test.holds(&read(name).unwrap_or_default()))
}

/// Whether `value` names `field`, outright or in an expression.
pub(crate) fn mentions(value: &Value, field: &str) -> bool {
    match value {
        Value::String(text) => {
            let dotted = format!("datum.{field}");
            let ends =
                |start: usize| !text[start + dotted.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '_');
            text == field
                || text.match_indices(&dotted).any(|(start, _)| ends(start))
                || ["'", "\""].iter().any(|quote| text.contains(&format!("datum[{quote}{field}{quote}]")))
        }
        Value::Array(items) => items.iter().any(|item| mentions(item, field)),
        Value::Object(members) => members.values().any(|member| mentions(member, field)),
        _ => false,
    }
}
