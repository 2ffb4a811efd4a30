//! The text marks that label other marks.

use callout_base::Result;
use serde_json::json;

use super::inapplicable;
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Role, has_word},
    select::{Marks, marks_of},
    spec::{number, plot_of},
};

/// The gap between a mark and a label that is set against it.
const LABEL_GAP: f64 = 4.0;

impl Engine<'_> {
    /// Modifies text marks, with the attributes that labels have.
    pub(super) fn modify_labels(&mut self, marks: &Marks, change: &Change) -> Result<()> {
        let unit = &marks.unit;
        if change.attribute("external").or(change.attribute("number")).is_some_and(Attribute::is_on) {
            let pointer = self.labels_as_annotation(marks, change)?;
            return self.modify_note(&pointer, change);
        }
        for attribute in &change.attributes {
            match attribute.name {
                "external" | "number" => {}
                "serial" => self.serialize_labels(unit, attribute.is_on()),
                "internal" => self.align_labels(unit, self.is_horizontal(unit)?, attribute.is_on()),
                "position" if attribute.value().is_some_and(|position| position == "auto") => {
                    self.rank.set(self.spec.mark_mut(unit), "placement", "auto".into());
                }
                "format" if change.role == Role::Text && self.spec.channel(unit, "text")["type"] != "quantitative" => {}
                "format" => {
                    let site = self.own_channel(unit, "text");
                    self.set_in_definition(&site, "format", &attribute.resolve(|| None)?);
                }
                name if has_word(
                    "color opacity font fontSize fontWeight fontStyle lineHeight text x y dx dy align baseline angle",
                    name,
                ) =>
                {
                    self.modify_mark_attribute(marks, attribute)?;
                }
                _ => return Err(inapplicable(attribute, "a text mark")),
            }
        }
        Ok(())
    }

    fn is_horizontal(&self, unit: &str) -> Result<bool> {
        Ok(marks_of(&*self.chart()?, plot_of(unit)).next().is_some_and(|(_, mark)| mark.horizontal))
    }

    /// Sets text marks above what they label, or with `serial` off beside it.
    pub(super) fn serialize_labels(&mut self, unit: &str, serial: bool) {
        self.align_labels(unit, !serial, false);
    }

    fn align_labels(&mut self, unit: &str, beside: bool, inside: bool) {
        let gap = if inside { -LABEL_GAP } else { LABEL_GAP };
        let settings = match beside {
            true => {
                json!({"align": if inside { "right" } else { "left" }, "baseline": "middle", "dx": number(gap), "dy": 0})
            }
            false => {
                json!({"align": "center", "baseline": if inside { "top" } else { "bottom" }, "dx": 0, "dy": number(-gap)})
            }
        };
        for (key, value) in settings.as_object().into_iter().flatten() {
            self.rank.set(self.spec.mark_mut(unit), key, value.clone());
        }
    }
}
