//! Brackets and braces that run into each other.

use callout_scene::Node;
use kurbo::{Line, PathEl, Rect};
use rstar::RTree;

use super::{
    fault,
    geometry::{Use, box_of, boxes_of, distance_to, segments},
    leaf::SeenLeaf,
};
use crate::{
    boxed::{Boxed, boxed, envelope},
    figure::length,
    report::{EffectKind, Fault, FaultKind, Report},
};

/// Strokes that are nearer than this read as one.
const TOUCH: f64 = 2.0;
/// Brackets may stand end to end, and share this much of their length.
const SHARED_END: f64 = 3.0;

struct Bracket {
    annotation: usize,
    sides: Vec<Line>,
    bounds: Rect,
}

/// Each bracket is compared with the earlier ones that lie apart.
pub fn faults(leaves: &[SeenLeaf], report: &Report) -> Vec<Fault> {
    let brackets = brackets(leaves, report);
    let mut apart: RTree<Boxed<usize>> = RTree::new();
    let mut faults = Vec::new();
    for (index, bracket) in brackets.iter().enumerate() {
        let near = apart.locate_in_envelope_intersecting(envelope(bracket.bounds.inflate(TOUCH, TOUCH)));
        match near.map(|near| near.data).filter(|other| merge(bracket, &brackets[*other])).min() {
            Some(other) => faults.push(describe(bracket, &brackets[other])),
            None => apart.insert(boxed(bracket.bounds, index)),
        }
    }
    faults
}

/// The report says which strokes are enclosures, and the scene which of those are open.
fn brackets(leaves: &[SeenLeaf], report: &Report) -> Vec<Bracket> {
    let boxes = report.annotations.iter().flat_map(|entry| boxes_of(entry, EffectKind::Enclosure));
    let enclosures = RTree::bulk_load(boxes.map(|rect| boxed(rect, rect)).collect());
    let mut brackets = Vec::new();
    for leaf in leaves {
        let Some(annotation) = leaf.owner.annotation() else { continue };
        let Node::Shape(shape) = leaf.node else { continue };
        if shape.style.stroke.is_none() || shape.path.iter().any(|step| step == PathEl::ClosePath) {
            continue;
        }
        let sides = segments(&shape.path, leaf.transform, Use::Stroke);
        let Some(bounds) = callout_scene::union(sides.iter().copied().map(box_of)) else { continue };
        let is_open = length(sides[0].p0 - sides[sides.len() - 1].p1) > TOUCH;
        let mut within = enclosures.locate_in_envelope(envelope(bounds.inflate(0.5, 0.5)));
        if is_open && within.any(|enclosure| enclosure.data.inflate(0.5, 0.5).contains_rect(bounds)) {
            brackets.push(Bracket { annotation, sides, bounds });
        }
    }
    brackets
}

fn merge(a: &Bracket, b: &Bracket) -> bool {
    let shared = a.bounds.inflate(TOUCH / 2.0, TOUCH / 2.0).intersect(b.bounds.inflate(TOUCH / 2.0, TOUCH / 2.0));
    let shared_length = if a.bounds.width() > a.bounds.height() { shared.width() } else { shared.height() };
    shared_length > SHARED_END + TOUCH && a.sides.iter().any(|own| b.sides.iter().any(|other| touch(*own, *other)))
}

fn touch(a: Line, b: Line) -> bool {
    let straddles = |line: Line, other: Line| {
        let step = line.p1 - line.p0;
        step.cross(other.p0 - line.p0) * step.cross(other.p1 - line.p0) < 0.0
    };
    let ends_near = |line: Line, other: Line| distance_to(line, other.p0).min(distance_to(line, other.p1)) < TOUCH;
    (straddles(a, b) && straddles(b, a)) || ends_near(a, b) || ends_near(b, a)
}

fn describe(top: &Bracket, under: &Bracket) -> Fault {
    let message = match top.annotation == under.annotation {
        true => format!("two brackets of annotation {} run into each other", top.annotation),
        false => format!("the brackets of annotations {} and {} run into each other", under.annotation, top.annotation),
    };
    fault(FaultKind::MergedMarks, top.bounds.union(under.bounds), Some(top.annotation), message)
}
