//! Type that is too small to read.

use std::collections::HashMap;

use super::{fault, geometry::gap, leaf::Owner, text::SeenText};
use crate::report::{Fault, FaultKind};

/// The least font size, in pixels at scale 1.
const LEAST_SIZE: f64 = 8.0;

/// One setting makes all the labels of an axis or a mark small, so they are one fault.
pub fn faults(texts: &[SeenText]) -> Vec<Fault> {
    let mut sets: Vec<Vec<&SeenText>> = Vec::new();
    let mut set_of: HashMap<Owner, usize> = HashMap::new();
    for (index, text) in texts.iter().enumerate() {
        if text.size >= LEAST_SIZE || is_raised_or_lowered(texts, index) {
            continue;
        }
        let set = *set_of.entry(text.leaf.owner).or_insert(sets.len());
        if set == sets.len() {
            sets.push(Vec::new());
        }
        sets[set].push(text);
    }
    sets.iter().filter_map(|set| describe(set)).collect()
}

/// Whether it is a span such as the 2 of CO₂, which is read along with the larger one that it stands against.
fn is_raised_or_lowered(texts: &[SeenText], index: usize) -> bool {
    let text = &texts[index];
    let carries = |other: &SeenText| {
        other.leaf.owner == text.leaf.owner
            && other.size >= LEAST_SIZE
            && text.size >= 0.6 * other.size
            && gap(other.bounds, text.bounds) < 0.5 * other.size
    };
    let mut neighbors = texts.iter().skip(index.saturating_sub(2)).take(5);
    matches!(text.leaf.owner, Owner::Annotation(_)) && neighbors.any(carries)
}

fn describe(set: &[&SeenText]) -> Option<Fault> {
    let smallest = set.iter().min_by(|a, b| a.size.total_cmp(&b.size))?;
    let size = (smallest.size * 10.0).floor() / 10.0;
    let mut message = format!("{} is set in {size} px type, below {LEAST_SIZE} px", smallest.name());
    if set.len() > 1 {
        message += &format!(", and is one of {} such texts", set.len());
    }
    let bounds = callout_scene::union(set.iter().map(|text| text.bounds))?;
    Some(fault(FaultKind::TooSmall, bounds, smallest.leaf.owner.annotation(), message))
}
