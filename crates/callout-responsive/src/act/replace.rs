//! Replaces and swaps: one property for another within an element, or one role for another.

use callout_base::{Diagnostic, Result};
use callout_layout::{Channel, MarkKind};
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Action, Change, Direction, GuideRole, Heading, Index, Keys, Part, Role},
    select::{Element, Guide, GuideKind, Marks, marks_of},
    spec::{annotation, cascade, items, plot_of, take},
};

impl Engine<'_> {
    pub(super) fn exchange(&mut self, action: Action, elements: &[Element], change: &Change) -> Result<()> {
        let Some(to) = change.to.as_deref() else { return Ok(()) };
        let swap = action == Action::Swap;
        let from = change.from.as_deref();
        let narrowed =
            from.filter(|from| from.role != change.role).map(|from| self.select_under(elements, from.role, &from.keys));
        let elements = narrowed.transpose()?.unwrap_or_else(|| elements.to_vec());
        let (role, own) = (from.map_or(change.role, |from| from.role), Keys::default());
        let keys = from.map_or(&own, |from| &from.keys);
        let changed = match (role, to.role) {
            _ if elements.is_empty() => false,
            (Role::Trellis(a), Role::Trellis(b)) if a != b => self.exchange_trellis(&elements, b, swap, to)?,
            (a, b) if a == b => self.exchange_within(&elements, keys, to, swap)?,
            _ if swap => return Err(to.error(format!("\"{role}\" cannot be swapped with \"{}\"", to.role))),
            _ => {
                let mut changed = false;
                for element in &elements {
                    changed |= self.replace_role(element, role, to)?;
                }
                changed
            }
        };
        if !changed {
            self.job.warn(from.unwrap_or(to).error(format!("there is nothing here to {action}")));
        }
        Ok(())
    }

    fn exchange_trellis(
        &mut self,
        elements: &[Element],
        direction: Direction,
        swap: bool,
        to: &Change,
    ) -> Result<bool> {
        let Element::Trellis(guide) = &elements[0] else { return Ok(false) };
        match (guide.depth(), swap) {
            (0, true) => self.transpose_layout(""),
            (_, true) | (1, _) => self.transpose(elements, &Change::empty(to.role, &to.path))?,
            _ => {
                let inside = to.keys.index.as_ref().is_some_and(|index| *index != Index::At(vec![0]));
                self.move_trellis(guide, direction, inside, to)?;
            }
        }
        Ok(true)
    }

    /// Exchanges channels, fields, mark types or places among layers.
    fn exchange_within(&mut self, elements: &[Element], from: &Keys, to: &Change, swap: bool) -> Result<bool> {
        let mut units = self.units_of(elements);
        let own = match &elements[0] {
            Element::Data(keys) => (keys.field.clone(), None),
            Element::Guide(guide) | Element::Trellis(guide) => {
                (guide.definition.field_name().map(String::from), Some(guide.channel()))
            }
            _ => (None, None),
        };
        let mut changed = false;
        if let Some((a, b)) = from.channel.first().copied().or(own.1).zip(to.keys.channel.first().copied()) {
            match (a, b) {
                (Channel::X, Channel::Y) | (Channel::Y, Channel::X) if swap => {
                    let layers: Vec<_> = units.iter().map(|unit| Element::Marks(Marks::all(unit))).collect();
                    let whole = elements.iter().all(|element| matches!(element, Element::View(_)));
                    self.transpose(if whole { elements } else { &layers }, &Change::empty(Role::Layer, &to.path))?;
                    return Ok(true);
                }
                _ => units.iter().for_each(|unit| changed |= self.move_channel(unit, [a, b], swap)),
            }
        } else if let Some((a, b)) = from.field.as_ref().or(own.0.as_ref()).zip(to.keys.field.as_ref()) {
            for unit in &units {
                changed |= self.move_field(unit, [a, b], swap, to)?;
            }
        } else if let Some(new) = &to.keys.mark {
            units.retain(|unit| {
                from.mark.iter().all(|old| self.has_mark(unit, old) || swap && self.has_mark(unit, new))
            });
            for unit in &units {
                let back = from.mark.as_ref().filter(|_| swap && self.has_mark(unit, new));
                let change =
                    Change { keys: Keys { mark: Some(back.unwrap_or(new).clone()), ..Keys::default() }, ..to.clone() };
                self.modify_marks(&Marks::all(unit), &change)?;
            }
            changed = !units.is_empty();
        } else if let (Some(a), Some(b), true) = (&from.index, &to.keys.index, swap) {
            let all = if to.role == Role::View || to.role == Role::Layout {
                self.spec.children("")
            } else {
                self.spec.units("")
            };
            if let [Some(a), Some(b)] = [a, b].map(|index| Index::pick(Some(index), all.clone()).into_iter().next()) {
                let (first, second) = (self.spec.at(&a).clone(), self.spec.at(&b).clone());
                (*self.spec.at_mut(&a), *self.spec.at_mut(&b), changed) = (second, first, true);
            }
        } else if to.role == Role::Data {
            return self.replace_data(to).map(|()| true);
        } else if swap || to.attributes.is_empty() {
            return Err(to.error(
                "say which \"channel\", \"field\" or \"mark\" takes the place of which, or give another \"role\"",
            ));
        } else {
            return elements.iter().try_for_each(|element| self.modify(element, to)).map(|()| true);
        }
        Ok(changed)
    }

    /// Lets an element of another role do the work of `element`. Says whether there was one that could.
    fn replace_role(&mut self, element: &Element, role: Role, to: &Change) -> Result<bool> {
        let styling = Change { keys: Keys::default(), ..to.clone() };
        match (element, to.role) {
            (Element::Guide(guide) | Element::Trellis(guide), Role::Guide(new, _)) => {
                return self.replace_guide(guide, new, to);
            }
            (Element::Guide(guide), Role::MarkLabel) if guide.kind == GuideKind::Legend => {
                self.legend_to_labels(&Guide { subset: None, ..guide.clone() }, &styling)?;
            }
            (Element::Guide(guide), Role::MarkLabel) => {
                self.show_part(&Guide { subset: None, ..guide.with_part(Part::Label) }, false, to)?;
                let keys = Keys { field: guide.definition.field_name().map(String::from), ..Keys::default() };
                self.add_labels(&[Element::Marks(Marks::all(&guide.units[0]))], &Change { keys, ..styling })?;
            }
            (Element::Heading(slot), Role::Annotation | Role::MarkLabel) => {
                let pointer = self.heading_to_note(slot);
                self.modify_note(&pointer, to)?;
            }
            (Element::Heading(slot), Role::Title(kind)) => {
                let (words, _) = self.take_heading(slot);
                let slot = self.append_heading(&slot.view, kind, &words);
                self.modify_heading(&slot, &styling)?;
            }
            (Element::Note(pointer), Role::Title(kind)) => return self.note_to_heading(pointer, kind, &styling),
            (Element::Note(_) | Element::Marks(_), Role::Guide(GuideRole::Legend, _) | Role::Tooltip)
                if role != Role::Mark && role != Role::Layer =>
            {
                return self.replace_labels(element, to);
            }
            _ => return Err(cannot_replace(role, to)),
        }
        Ok(true)
    }

    /// Names each bar where bars stand apart, since a name on one would not seem to be that of the others.
    /// Anything else gets a direct legend, which names each series once.
    fn legend_to_labels(&mut self, guide: &Guide, styling: &Change) -> Result<()> {
        const MOST_LABELS: usize = 30;
        let chart = self.chart()?;
        let marks: Vec<_> = guide.units.iter().flat_map(|unit| marks_of(&chart, unit)).map(|(_, mark)| mark).collect();
        let stand_apart =
            marks.iter().all(|mark| mark.kind == MarkKind::Bar && mark.part.is_none() && !mark.has_stacks());
        let field = guide.definition.field_name().filter(|_| stand_apart && guide.definition.is_discrete());
        let Some(field) = field.filter(|_| marks.iter().all(|mark| mark.data.len() <= MOST_LABELS)) else {
            self.set_guide(guide, "type", "direct".into());
            return Ok(());
        };
        self.show_part(&Guide { part: None, ..guide.clone() }, false, styling)?;
        for unit in &guide.units {
            let text = json!({"field": field, "style": {"color": "mark", "fontWeight": "bold"}});
            let pointer = self.push_annotation(unit, json!({"target": {"type": "marks"}, "text": text}));
            self.modify_note(&pointer, styling)?;
        }
        Ok(())
    }

    /// Hands the job of naming a field's values from one guide to another.
    fn replace_guide(&mut self, old: &Guide, role: GuideRole, to: &Change) -> Result<bool> {
        let field = &old.definition.field;
        let is_heir = |guide: &Guide| {
            guide.is(role)
                && guide.kind != old.kind
                && guide.definition.field == *field
                && self.guide_matches(guide, &to.keys)
        };
        let Some(new) = self.guides().into_iter().find(is_heir) else {
            // A bare role selects every axis, and only one of them can have an heir.
            if self.guides().iter().any(|guide| {
                guide.is(role)
                    && self
                        .guides()
                        .iter()
                        .any(|other| other.kind == old.kind && other.definition.field == guide.definition.field)
            }) {
                return Ok(false);
            }
            let channel = to.keys.channel.first().map_or("no channel of that kind encodes".into(), |channel| {
                format!("the {} channel does not encode", channel.name())
            });
            return Err(to.error(format!(
                "{channel} the field \"{}\", so its {} cannot stand in",
                old.definition.field_name().unwrap_or_default(),
                if role == GuideRole::Legend { "legend" } else { "axis" }
            )));
        };
        let looks =
            ["labelColor", "labelFont", "labelFontSize", "labelFontWeight", "labelFontStyle", "labelExpr", "format"];
        let looks = looks.map(|property| (property, self.guide_property(old, property)));
        self.show_part(
            &Guide { subset: None, part: old.part.filter(|_| old.kind != GuideKind::Legend), ..old.clone() },
            false,
            to,
        )?;
        self.add_to_guide(&new, &Change { keys: Keys::default(), ..to.clone() })?;
        if new.kind != GuideKind::Legend {
            self.show_part(&new.with_part(Part::Label), true, to)?;
        }
        for (property, value) in looks {
            let is_open = self.guide_json(&new, property).is_none() && self.guide_property(&new, property) != value;
            if let Some(value) = value.filter(|_| is_open) {
                self.set_guide(&new, property, value);
            }
        }
        Ok(true)
    }

    /// Replaces labels with the legend or the tooltips that say the same.
    fn replace_labels(&mut self, element: &Element, to: &Change) -> Result<bool> {
        let view = plot_of(element.views()[0]).to_owned();
        self.add(&[Element::View(view)], to)?;
        self.remove(std::slice::from_ref(element), &Change::empty(Role::MarkLabel, &to.path)).map(|()| true)
    }

    fn note_to_heading(&mut self, pointer: &str, kind: Heading, styling: &Change) -> Result<bool> {
        let entry = self.spec.at(pointer);
        if items(&entry["text"]).is_empty() {
            return Ok(false);
        }
        let words = match annotation::is_computed(entry) {
            true => json!(
                self.drawing()?
                    .instances(pointer)
                    .filter_map(|instance| instance.text.clone())
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            false => Value::from(annotation::paragraph(entry)),
        };
        let entry = self.spec.at_mut(pointer);
        take(entry, "text");
        if annotation::is_empty(entry) {
            cascade::discard(entry);
        }
        let slot = self.append_heading("", kind, &words);
        self.modify_heading(&slot, styling).map(|()| true)
    }
}

fn cannot_replace(role: Role, to: &Change) -> Diagnostic {
    let error = to.error(format!("\"{role}\" cannot be replaced with \"{}\"", to.role));
    error.with_help(match role {
        Role::Guide(..) => "axes, legends and mark labels can stand in for one another",
        Role::Title(_) | Role::Annotation => "titles, captions and annotations can stand in for one another",
        Role::MarkLabel => "labels can become a legend, tooltips, a title or a caption",
        _ => "give \"from\" and \"to\", each with a channel, a field, a mark type, or the role row or column",
    })
}
