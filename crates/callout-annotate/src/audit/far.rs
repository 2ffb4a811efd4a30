//! Annotations' texts that stand far from what they are about, with no line to it.

use kurbo::Rect;

use super::{
    fault,
    geometry::{gap, is_sound, rect_of, segment_gap, sides_of},
    text::note_name,
};
use crate::report::{EffectKind, Entry, Fault, FaultKind, Report};

/// The widest gap across which a text still belongs to its target: about three lines of type.
pub const WIDEST_GAP: f64 = 40.0;

/// An annotation's text that only its place ties to its target.
pub struct LooseText<'a> {
    pub entry: &'a Entry,
    pub bounds: Rect,
    pub target: Rect,
    /// The gap to the target, or to the nearest shape that the annotation drew for it.
    pub gap: f64,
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
        Some(Self { entry, bounds, target, gap: least })
    }

    /// The sentence is the text's name and then `predicate`.
    pub fn fault(&self, kind: FaultKind, predicate: &str) -> Fault {
        let name = note_name(self.entry.annotation, self.entry.text.as_deref().unwrap_or_default());
        fault(kind, self.bounds, Some(self.entry.annotation), format!("{name} {predicate}"))
    }
}

pub fn faults(report: &Report) -> Vec<Fault> {
    let describe = |text: LooseText| {
        text.fault(FaultKind::FarFromTarget, &format!("is {:.0} px from its target, with no line to it", text.gap))
    };
    report.annotations.iter().filter_map(LooseText::of).filter(|text| text.gap > WIDEST_GAP).map(describe).collect()
}
