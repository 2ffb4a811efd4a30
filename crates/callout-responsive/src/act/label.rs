//! The text marks that label other marks.

use callout_base::Result;
use callout_encode::FieldType;
use callout_layout::{Channel, MarkKind};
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
        let text = self.definition(unit, Channel::Text);
        let shows_numbers = text.is_some_and(|text| text.field_type == Some(FieldType::Quantitative));
        for attribute in &change.attributes {
            match attribute.name {
                "external" | "number" => {}
                "serial" => self.serialize_labels(unit, attribute.is_on())?,
                "internal" => self.align_labels(unit, self.is_horizontal(unit)?, attribute.is_on()),
                "position" if attribute.value().is_some_and(|position| position == "auto") => {
                    self.rank.set(self.spec.mark_mut(unit), "placement", "auto".into());
                }
                "format" if change.role == Role::Text && !shows_numbers => {}
                "format" => {
                    let site = self.own_channel(unit, Channel::Text);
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
    pub(super) fn serialize_labels(&mut self, unit: &str, serial: bool) -> Result<()> {
        self.align_labels(unit, !serial, false);
        if serial { self.lift_over_rows(unit) } else { Ok(()) }
    }

    /// A bar that lies on its side has its label above its whole thickness, and gives up what room that takes.
    fn lift_over_rows(&mut self, unit: &str) -> Result<()> {
        const THINNEST_BAR: f64 = 10.0;
        let chart = self.chart()?;
        let plot = plot_of(unit);
        let bars = marks_of(&chart, plot).find(|(_, mark)| mark.kind == MarkKind::Bar && mark.horizontal);
        let Some((index, bars)) = bars else { return Ok(()) };
        let rows = bars.offset().or(bars.dimension()).and_then(|rows| rows.scale());
        let Some(step) = rows.filter(|rows| rows.kind().is_discrete()).map(|rows| rows.step()) else { return Ok(()) };

        let size = self.mark_attribute(unit, "fontSize").and_then(|size| size.as_f64()).unwrap_or_default();
        let room = size + 2.0 * LABEL_GAP;
        let items = chart.items(index);
        let thickness = items.iter().map(|bar| bar.bounds.height()).fold(0.0, f64::max);
        let thickness = thickness.min((step - room).max(THINNEST_BAR)).floor();
        if step < thickness + room {
            self.set_plot_size(plot, 1, json!({"step": number(thickness + room)}));
        }
        self.rank.set(self.spec.mark_mut(&bars.path.to_string()), "height", number(thickness));
        // A label ends where its bar does, unless some bar is too short to have one over it.
        let align = if items.iter().all(|bar| bar.bounds.width() > 2.5 * size) { "right" } else { "left" };
        self.rank.set(self.spec.mark_mut(unit), "align", align.into());
        self.rank.set(self.spec.mark_mut(unit), "dy", number(-thickness / 2.0 - LABEL_GAP / 2.0));
        Ok(())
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
