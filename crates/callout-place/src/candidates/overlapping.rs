//! Places for a required label when none is free, costed by what they cover.

use kurbo::Vec2;

use super::free::{led_to, pulled_within};
use super::{ADJACENT, Label, Path, Spot};
use crate::geometry::{Frame, direction};
use crate::{Leader, Target};

/// The cost of lying wholly on marks.
const ON_MARKS: f64 = 400.0;
/// The cost of touching text, and again of covering it wholly.
const ON_TEXT: f64 = 600.0;
const ON_TARGET: f64 = 300.0;
const CROSSING: f64 = 100.0;

/// Never empty.
pub fn spots(label: &Label<'_>) -> Vec<Spot> {
    let (request, center) = (label.request, label.outline.center());
    let within = |frame| pulled_within(frame, label.region);
    let mut spots = vec![Spot::unled(within(label.at(center)), 0.0)];
    if request.target == Target::Free {
        let tiles = (0..=16).flat_map(|row| (0..=16).map(move |column| (f64::from(column), f64::from(row))));
        spots.extend(tiles.map(|(column, row)| {
            let offset = Vec2::new(column * label.region.width(), row * label.region.height()) / 16.0;
            Spot::unled(within(label.at(label.region.origin() + offset)), 0.0)
        }));
    } else if !label.is_only_inside() {
        let least = request.min_gap.max(request.margin);
        let most = label.range.map_or(least, |range| range.1.max(least));
        let gaps = (0..16).map(|step| least + f64::from(step * step) * 1.5).filter(|&gap| gap <= most);
        for (gap, step) in gaps.flat_map(|gap| (0..24).map(move |step| (gap, step))) {
            let outward = direction(f64::from(step) * std::f64::consts::TAU / 24.0);
            let Some(port) = label.outline.port(outward, 0.0) else { continue };
            let frame = within(label.at(port.point + outward * (gap + label.shape.reach(outward))));
            if let Some((mut spot, gap)) = led_to(label, frame) {
                if request.leader == Leader::Auto && gap <= ADJACENT {
                    spot.leader = Path::default();
                }
                spots.push(spot);
            }
        }
    }
    for spot in &mut spots {
        spot.cost += harm(label, spot);
    }
    spots
}

/// The harm that a label at `frame`, or its leader, does to another at `other` that is in its way.
pub fn harm_to(other: &Frame, frame: &Frame) -> f64 {
    if !other.overlaps(frame) {
        return CROSSING;
    }
    let (own, other) = (frame.bounds(), other.bounds());
    ON_TEXT * (1.0 + own.intersect(other).area() / own.area().min(other.area()).max(1.0))
}

fn harm(label: &Label<'_>, Spot { frame, leader, .. }: &Spot) -> f64 {
    let obstacles = label.obstacles;
    let share = |layer: &crate::obstacles::layer::Layer, frame: &Frame| {
        (layer.grid().ink(frame.bounds()) / frame.bounds().area().max(1.0)).min(1.0)
    };
    let mut harm = ON_MARKS * share(&obstacles.hard, frame).sqrt() + label.ground_cost(frame);
    if let Some(text) = obstacles.barriers.as_ref().filter(|text| text.blocks(frame)) {
        harm += ON_TEXT * (1.0 + share(text, frame));
    }
    if label.request.target != Target::Free {
        let crowded =
            [0.0, label.request.min_gap / 2.0].into_iter().filter(|&gap| label.outline.crowds(frame, gap + 0.01));
        harm += ON_TARGET * crowded.count() as f64;
    }
    harm + CROSSING * leader.segments().filter(|&line| obstacles.bars(line)).count() as f64
}
