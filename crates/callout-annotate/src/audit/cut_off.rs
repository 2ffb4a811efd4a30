//! Text and shapes that the image's edge or a clip cuts.

use kurbo::Rect;

use super::{fault, geometry::boxes_of, text::SeenText};
use crate::report::{EffectKind, Fault, FaultKind, Report};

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
            for bounds in boxes_of(entry, effect).filter(|bounds| cuts(image, *bounds)) {
                let message = format!("the {noun} of annotation {} is cut off by the image's edge", entry.annotation);
                faults.push(fault(FaultKind::CutOff, bounds, Some(entry.annotation), message));
            }
        }
    }
    faults
}
