//! Text and shapes that the image's edge or a clip cuts.

use kurbo::Rect;

use super::{
    fault,
    geometry::{is_sound, rect_of},
    text::SeenText,
};
use crate::report::{EffectKind, Entry, Fault, FaultKind, Report};

/// How many pixels may be lost unnoticed.
const SLACK: f64 = 1.0;

fn cuts(frame: Rect, rect: Rect) -> bool {
    !frame.inflate(SLACK, SLACK).contains_rect(rect)
}

pub fn texts(texts: &[SeenText], image: Rect) -> Vec<Fault> {
    let judge = |text: &SeenText| {
        let predicate = if text.leaf.clip.is_some_and(|clip| cuts(clip, text.bounds)) {
            "is cut off by a clip"
        } else if !image.overlaps(text.bounds) {
            "lies outside the image"
        } else if cuts(image, text.bounds) {
            "is cut off by the image's edge"
        } else {
            return None;
        };
        Some(text.fault(FaultKind::CutOff, predicate))
    };
    texts.iter().filter_map(judge).collect()
}

pub fn shapes(report: &Report, image: Rect) -> Vec<Fault> {
    let mut faults = Vec::new();
    for entry in &report.annotations {
        for (effect, noun) in
            [(EffectKind::Enclosure, "enclosure"), (EffectKind::Glyph, "glyph"), (EffectKind::Inset, "inset")]
        {
            for bounds in boxes(entry, effect).filter(|bounds| is_sound(*bounds) && cuts(image, *bounds)) {
                let message = format!("the {noun} of annotation {} is cut off by the image's edge", entry.annotation);
                faults.push(fault(FaultKind::CutOff, bounds, Some(entry.annotation), message));
            }
        }
    }
    faults
}

/// The boxes of an entry's shapes of one kind.
fn boxes(entry: &Entry, effect: EffectKind) -> impl Iterator<Item = Rect> {
    let first = match effect {
        EffectKind::Enclosure => entry.enclosure_box,
        EffectKind::Glyph => entry.glyph_box,
        EffectKind::Inset => entry.inset_box,
        _ => None,
    };
    let more = entry.more.iter().filter(move |part| part.effect == effect).map(|part| part.bounds);
    first.into_iter().chain(more).map(rect_of)
}
