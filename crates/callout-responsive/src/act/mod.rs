//! Carries out actions on selected elements.

mod channel;
mod data;
mod emphasis;
mod grid;
mod guide;
mod guide_parts;
mod guide_place;
mod guide_values;
mod heading;
mod label;
mod layer;
mod mark;
mod note;
mod note_add;
mod note_external;
mod note_order;
mod orphans;
mod pixels;
mod repeat;
mod replace;
mod transpose;
mod trellis;
mod view;

use callout_base::{Diagnostic, Result};

use crate::{
    engine::Engine,
    grammar::{Action, Attribute, Change, Role},
    select::Element,
    spec::{cascade, is_within, plot_of},
};

impl Engine<'_> {
    pub fn act(&mut self, action: Action, elements: &[Element], change: &Change) -> Result<()> {
        if elements.is_empty() {
            return Ok(());
        }
        match action {
            Action::Modify | Action::Reposition => elements.iter().try_for_each(|element| self.modify(element, change)),
            Action::Transpose => self.transpose(elements, change),
            Action::Add => self.add(elements, change),
            // A copy goes after its original, so the later ones come first and no pointer changes.
            Action::Duplicate => elements.iter().rev().try_for_each(|element| self.duplicate(element, change)),
            Action::Remove => self.remove(elements, change),
            Action::Replace | Action::Swap => self.exchange(action, elements, change),
        }
    }

    fn modify(&mut self, element: &Element, change: &Change) -> Result<()> {
        self.job.checkpoint()?;
        match element {
            Element::View(view) => self.modify_view(view, change),
            Element::Layout(view) => {
                change.attributes.iter().try_for_each(|attribute| self.modify_layout(view, attribute))
            }
            Element::Transform(pointer) => self.modify_transform(pointer, change),
            Element::Trellis(guide) => self.modify_trellis(guide, change),
            Element::Marks(marks) if matches!(change.role, Role::MarkLabel | Role::Text) => {
                self.modify_labels(marks, change)
            }
            Element::Marks(marks) => self.modify_marks(marks, change),
            Element::Guide(guide) => self.modify_guide(guide, change),
            Element::Heading(slot) => self.modify_heading(slot, change),
            Element::Note(pointer) => self.modify_note(pointer, change),
            Element::Emphasis(pointer) => self.modify_emphasis(pointer, change),
            // Where a tooltip shows makes no difference to a picture, and data takes no such action.
            Element::Tooltip(_) | Element::Data(_) => Ok(()),
        }
    }

    fn transpose(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let serial = change.attribute("serial").map(Attribute::is_on);
        let mut turned: Vec<String> = Vec::new();
        for element in elements {
            let view = match element {
                Element::View(view) => view,
                Element::Marks(marks) if change.role != Role::MarkLabel => plot_of(&marks.unit),
                Element::Guide(guide) | Element::Trellis(guide) if guide.turns_plot(serial) => plot_of(&guide.units[0]),
                _ => {
                    self.transpose_part(element, serial, change)?;
                    continue;
                }
            };
            // The layers of a plot share their axes, and so turn together, once.
            if !turned.iter().any(|done| done == view) {
                self.transpose_view(view);
                turned.push(view.to_owned());
            }
        }
        Ok(())
    }

    fn transpose_part(&mut self, element: &Element, serial: Option<bool>, change: &Change) -> Result<()> {
        match element {
            Element::Layout(view) => self.transpose_layout(view),
            Element::Guide(guide) | Element::Trellis(guide) => self.transpose_guide(guide, serial, change)?,
            Element::Marks(marks) => self.serialize_labels(&marks.unit, serial.unwrap_or(true))?,
            Element::Note(pointer) => self.serialize_note(pointer, serial.unwrap_or(true)),
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        match change.role {
            Role::Guide(role, part) => {
                for guide in self.guides_to_add_to(elements, role, part, change)? {
                    self.add_to_guide(&guide, change)?;
                }
                Ok(())
            }
            Role::MarkLabel
                if change.keys.data.is_none() && change.attribute("target").is_none() || is_marks(elements) =>
            {
                self.add_labels(elements, change)
            }
            Role::Annotation | Role::MarkLabel | Role::Emphasis => self.add_annotation(elements, change),
            Role::Title(kind) => self.add_heading(elements[0].views()[0], kind, change),
            Role::Data => self.add_data(change),
            Role::Transform => self.add_transform(elements, change),
            Role::Trellis(direction) => self.add_facet(direction, change),
            Role::Layer | Role::Mark => self.add_to_marks(elements, change),
            Role::Tooltip => {
                self.units_of(elements).iter().for_each(|unit| self.spec.mark_mut(unit)["tooltip"] = true.into());
                Ok(())
            }
            Role::View => elements.iter().try_for_each(|element| self.modify(element, change)),
            Role::Layout | Role::Text => Err(change.error(format!("a \"{}\" cannot be added", change.role))),
        }
    }

    fn duplicate(&mut self, element: &Element, change: &Change) -> Result<()> {
        let copy = match element {
            Element::Marks(marks) => Element::Marks(self.duplicate_marks(marks, change)?),
            Element::Guide(guide) => return self.duplicate_axis(guide, change),
            Element::Heading(slot) => return self.duplicate_heading(slot, change),
            Element::Note(pointer) => Element::Note(self.duplicate_annotation(pointer, change, true)),
            Element::Emphasis(pointer) => Element::Emphasis(self.duplicate_annotation(pointer, change, false)),
            _ => return Ok(()),
        };
        self.modify(&copy, change)
    }

    fn remove(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let takes_marks =
            |element: &Element| matches!(element, Element::Data(_) | Element::Marks(_) | Element::View(_));
        let before = elements.iter().any(takes_marks).then(|| self.drawing_for_orphans()).transpose()?.flatten();
        let (ids, mut lost) = (self.spec.ids(), Vec::new());
        for element in elements {
            match element {
                Element::Data(keys) => lost.extend(self.remove_data(keys, change)?),
                Element::Marks(marks) => lost.extend(self.remove_marks(marks, change)?),
                Element::View(view) => self.remove_view(view, change)?,
                Element::Transform(pointer) => cascade::discard(self.spec.at_mut(pointer)),
                Element::Trellis(guide) => self.remove_trellis(guide, change),
                Element::Tooltip(unit) => self.remove_tooltip(unit),
                Element::Guide(guide) => self.remove_guide(guide, change)?,
                Element::Heading(slot) => self.remove_heading(slot, change),
                Element::Note(pointer) => self.remove_note(pointer, change)?,
                Element::Emphasis(pointer) => self.remove_emphasis(pointer, change),
                Element::Layout(_) => {}
            }
        }
        before.map_or(Ok(()), |before| self.remove_orphans(&before, &ids, &lost))
    }

    /// The units in the views of `elements`.
    fn units_of(&self, elements: &[Element]) -> Vec<String> {
        let views: Vec<_> = elements.iter().flat_map(Element::views).collect();
        let mut units = self.spec.units("");
        units.retain(|unit| views.iter().any(|view| is_within(unit, view)));
        units
    }
}

fn is_marks(elements: &[Element]) -> bool {
    elements.iter().all(|element| matches!(element, Element::Marks(_)))
}

/// The error for an attribute that its role has, but not this one element.
fn inapplicable(attribute: &Attribute, element: &str) -> Diagnostic {
    attribute.error(format!("\"{}\" does not apply to {element}", attribute.name))
}

/// `name` as the later word of a camel-case name: `prefixed("label", "fontSize")` is `labelFontSize`.
fn prefixed(prefix: &str, name: &str) -> String {
    let (first, rest) = name.split_at_checked(1).unwrap_or_default();
    if prefix.is_empty() { name.into() } else { format!("{prefix}{}{rest}", first.to_uppercase()) }
}
