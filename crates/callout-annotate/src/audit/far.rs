//! Notes and labels that stand far from what they are about, with no line to it.

use kurbo::Rect;

use super::{
    fault,
    geometry::{gap, is_sound, segment_gap, sides_of},
    text::note_name,
};
use crate::{
    format::quoted,
    report::{EffectKind, Entry, Fault, FaultKind, Label, LabelKind, Report, rect_of},
};

/// The widest gap across which a text still belongs to its target: about three lines of type.
pub const WIDEST_GAP: f64 = 40.0;

/// A note or a label that only its place ties to its target.
pub struct LooseText<'a> {
    /// The index of its annotation, if it has one.
    annotation: Option<usize>,
    words: &'a str,
    pub bounds: Rect,
    pub target: Rect,
    /// The gap to the target, or to the nearest shape that the annotation drew for it.
    pub gap: f64,
    /// Whether its target is several marks.
    pub is_of_many: bool,
}

impl<'a> LooseText<'a> {
    /// The entry's first text, unless it has no target or has a leader or connector.
    pub fn of(entry: &'a Entry) -> Option<Self> {
        let bounds = rect_of(entry.text_box?);
        let target = rect_of(entry.target_box?);
        if entry.connector.is_some() || !is_sound(bounds) || !is_sound(target) {
            return None;
        }
        let shapes = [entry.enclosure_box, entry.glyph_box, entry.inset_box].into_iter().flatten();
        let more = entry.more.iter().filter(|part| part.effect != EffectKind::Text).map(|part| part.bounds);
        let to_boxes = shapes.chain(more).map(|shape| gap(bounds, rect_of(shape)));
        let to_lines = entry.indicator.iter().flat_map(|points| sides_of(points)).map(|side| segment_gap(bounds, side));
        let least = to_boxes.chain(to_lines).fold(gap(bounds, target), f64::min);
        let words = entry.text.as_deref().unwrap_or_default();
        let is_of_many = entry.rows.len() > 1;
        Some(Self { annotation: Some(entry.annotation), words, bounds, target, gap: least, is_of_many })
    }

    /// The same for a name of a direct legend or an item of a text mark.
    pub fn of_label(label: &'a Label) -> Option<Self> {
        let bounds = rect_of(label.text_box?);
        let target = rect_of(label.target_box?);
        let is_of_many = label.kind == LabelKind::Legend;
        let is_loose = label.connector.is_none() && is_sound(bounds) && is_sound(target);
        is_loose.then(|| Self {
            annotation: None,
            words: &label.text,
            bounds,
            target,
            gap: gap(bounds, target),
            is_of_many,
        })
    }

    /// The sentence is the text's name and then `predicate`.
    pub fn fault(&self, kind: FaultKind, predicate: &str) -> Fault {
        let name = match self.annotation {
            Some(annotation) => note_name(annotation, self.words),
            None => format!("the label {}", quoted(self.words)),
        };
        fault(kind, self.bounds, self.annotation, format!("{name} {predicate}"))
    }
}

pub fn faults(report: &Report) -> Vec<Fault> {
    let describe = |text: LooseText| {
        text.fault(FaultKind::FarFromTarget, &format!("is {:.0} px from its target, with no line to it", text.gap))
    };
    let notes = report.annotations.iter().filter(|entry| !entry.text_is_key).filter_map(LooseText::of);
    let labels = report.labels.iter().filter_map(LooseText::of_label);
    notes.chain(labels).filter(|text| text.gap > WIDEST_GAP).map(describe).collect()
}
