//! Text on text.

use rstar::RTree;

use super::{fault, geometry::TurnedBox, leaf::Owner, text::SeenText};
use crate::{
    boxed::{Boxed, boxed, envelope},
    report::{Fault, FaultKind},
};

/// How deep the boxes of two lines may run into each other. At that depth their letters rarely touch.
const SLACK: f64 = 1.0;
/// Labels of one axis read as one word if they stand end to end with less space than this, in ems.
const LEAST_SPACE: f64 = 0.18;

/// One line of one text.
#[derive(Clone, Copy)]
pub struct LineOf {
    /// The text's index.
    pub text: usize,
    pub ink: TurnedBox,
}

pub struct Overlaps {
    pub faults: Vec<Fault>,
    /// The lines of the texts that have no such fault, in drawing order. No two of these texts overlap.
    pub apart: Vec<LineOf>,
}

/// Each text is compared with the earlier ones that lie apart, so a pile gives a fault for each text, not each pair.
pub fn find(texts: &[SeenText]) -> Overlaps {
    let mut overlaps = Overlaps { faults: Vec::new(), apart: Vec::new() };
    let mut tree: RTree<Boxed<LineOf>> = RTree::new();
    for (index, text) in texts.iter().enumerate() {
        let space = LEAST_SPACE * text.size;
        let first_hit = |ink: &TurnedBox| {
            let near = tree.locate_in_envelope_intersecting(envelope(ink.bounds().inflate(space, space)));
            let hits = near.filter(|other| collide(text, *ink, &texts[other.data.text], other.data.ink));
            hits.map(|other| other.data.text).min()
        };
        if let Some(under) = text.lines.iter().find_map(first_hit) {
            overlaps.faults.push(describe(text, &texts[under]));
            continue;
        }
        for &ink in &text.lines {
            let line = LineOf { text: index, ink };
            tree.insert(boxed(ink.bounds(), line));
            overlaps.apart.push(line);
        }
    }
    overlaps
}

fn collide(text: &SeenText, ink: TurnedBox, other: &SeenText, other_ink: TurnedBox) -> bool {
    let share_an_axis = matches!(text.leaf.owner, Owner::Axis(_)) && text.leaf.owner == other.leaf.owner;
    let ink = if share_an_axis { ink.grown(SLACK + LEAST_SPACE * text.size, 0.0) } else { ink };
    ink.depth_in(other_ink) > SLACK
}

fn describe(top: &SeenText, under: &SeenText) -> Fault {
    let annotation = top.leaf.owner.annotation().or(under.leaf.owner.annotation());
    let message = format!("{} runs into {}", top.name(), under.name());
    fault(FaultKind::TextOnText, top.bounds.union(under.bounds), annotation, message)
}
