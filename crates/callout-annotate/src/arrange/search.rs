//! The free search, for the labels that no arrangement suits.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::OnceLock,
};

use callout_base::{Cost, Result};
use callout_place::{Leader, Obstacles, Placer, Request, Side, Status, Target, Workload};

use super::{
    Body, Label, Owner, Placement, SetId, Trouble,
    constraints::{Constraints, compass},
    measures::LEAST_TEXT_AIR,
};
use crate::{
    figure,
    shapes::{Board, Ground, Kind, overhang},
};

/// Bounds the cost of second attempts on a chart that is plainly full.
const MOST_RETRIES: usize = 12;

/// A note that is this much further from its target than it must be is tried in other shapes.
const LONG_DETOUR: f64 = 25.0;

/// What the search keeps of a label that takes part in all of it. Its work is bounded by the picture's area.
const CONTENDER: Cost = Cost { bytes: 12_000, steps: 0 };
/// A required label that finds no room looks through the whole picture.
const REQUIRED: Cost = Cost { bytes: 0, steps: 250_000 };

type Found = callout_place::Placement;

/// Finds places for labels. One that finds none may be wrapped anew.
pub fn place(board: &Board, labels: &mut [Label]) -> Result<Vec<Placement>> {
    let mut constraints: Vec<Constraints> = labels.iter().map(|label| Constraints::of(board, label)).collect();
    align_composites(board, labels, &mut constraints)?;
    let search_all = |constraints: &[Constraints]| {
        let requests = labels.iter().zip(constraints).map(|(label, own)| own.request(label.body.size()));
        search(board, board.obstacles(), &requests.collect::<Vec<_>>())
    };
    let mut found = search_all(&constraints)?;
    if level_mixed_sets(labels, &found, &mut constraints) {
        found = search_all(&constraints)?;
    }

    // One label of many keeps the shape of its siblings, and along a slope several lines are hard to read.
    let is_far = |index: usize, label: &Label, found: &Found| {
        let may_rewrap = label.preferences.may_rewrap && label.preferences.is_one_of_few;
        let is_level = !matches!(constraints[index].target, Target::Along(_));
        may_rewrap && is_level && detour(found, &constraints[index]) > LONG_DETOUR
    };
    let is_unhappy = |index: &usize| {
        let is_note = matches!((labels[*index].owner, &labels[*index].body), (Owner::Note { .. }, Body::Words(_)));
        let preferences = &labels[*index].preferences;
        let is_far = is_far(*index, &labels[*index], &found[*index]);
        let has_no_room = match found[*index].status {
            Status::Hidden => preferences.is_one_of_few,
            status => status == Status::Overlapping,
        };
        is_note && (has_no_room || is_far || (preferences.is_one_of_few && is_by_other(&found, *index)))
    };
    for index in (0..labels.len()).filter(is_unhappy).take(MOST_RETRIES).collect::<Vec<_>>() {
        let mut obstacles = board.obstacles().clone();
        let others = found.iter().enumerate().filter(|(other, _)| *other != index);
        others.for_each(|(_, other)| obstacles.add_placement(other));
        let better = match found[index].status {
            Status::Overlapping | Status::Hidden => retry(board, &obstacles, &mut labels[index], &constraints[index])?,
            // Fixed as the others now are, they are text that it pays for standing near.
            _ if is_by_other(&found, index) => {
                let again = search(board, &obstacles, &[constraints[index].request(labels[index].body.size())])?;
                again.into_iter().find(|again| again.status == Status::Placed)
            }
            _ if is_far(index, &labels[index], &found[index]) => {
                nearer(board, &obstacles, &mut labels[index], &constraints[index], &found[index])?
            }
            _ => None,
        };
        if let Some(better) = better {
            found[index] = better;
        }
    }

    let mut placements: Vec<_> =
        labels.iter().zip(found).map(|(label, found)| placement(board, label, found)).collect();
    // An offset that pushes a label onto something was likely meant from the side towards which it points.
    let is_pushed = |index: &usize| placements[*index].trouble == Some(Trouble::Covers);
    for index in (0..labels.len()).filter(is_pushed).take(MOST_RETRIES).collect::<Vec<_>>() {
        let label = &labels[index];
        let sides = vec![compass(figure::side_towards(label.preferences.shift))];
        let from_side = Constraints { sides, only_sides: true, ..constraints[index].clone() };
        let again = search(board, board.obstacles(), &[from_side.request(label.body.size())])?.pop();
        if let Some(better) = again.map(|found| placement(board, label, found)).filter(|it| it.trouble.is_none()) {
            placements[index] = better;
        }
    }
    Ok(placements)
}

/// Whether a label stands so near another that the two could read as one.
fn is_by_other(found: &[Found], index: usize) -> bool {
    let level_box = |found: &Found| found.rect.filter(|_| found.angle == 0.0);
    let Some(own) = level_box(&found[index]) else { return false };
    let airy = own.inflate(LEAST_TEXT_AIR.x, LEAST_TEXT_AIR.y);
    let mut others = found.iter().enumerate().filter(|(other, _)| *other != index);
    others.any(|(_, other)| level_box(other).is_some_and(|other| other.overlaps(airy)))
}

fn search(board: &Board, obstacles: &Obstacles, requests: &[Request]) -> Result<Vec<Found>> {
    let job = board.stage.job;
    let refusal = OnceLock::new();
    let admits = |workload: Workload| {
        let budget = job.budget();
        let afforded =
            budget.afford(workload.contenders, CONTENDER).and_then(|()| budget.afford(workload.required, REQUIRED));
        afforded.map_err(|error| refusal.set(error)).is_ok()
    };
    let found = Placer::new(obstacles).admit_when(&admits).cancel_when(&|| job.checkpoint().is_err()).place(requests);
    job.checkpoint()?;
    refusal.into_inner().map_or(Ok(found.unwrap_or_default()), Err)
}

fn placement(board: &Board, label: &Label, found: Found) -> Placement {
    let Some(rect) = found.rect else { return Placement::hidden() };
    let mut placement = if label.is_moved() {
        Placement::moved(board, label, rect, found.angle)
    } else {
        let is_forced = found.status == Status::Overlapping;
        let on_soft = if found.on_soft { Ground::Busy } else { Ground::Clear };
        Placement {
            rect: Some(rect),
            angle: found.angle,
            leader: found.leader,
            is_stem: false,
            is_key: false,
            inside: found.inside,
            ground: if is_forced { Ground::Crowded } else { on_soft },
            align: None,
            trouble: is_forced.then_some(Trouble::Forced),
        }
    };
    let subject = &label.subject;
    match (subject.kind, &mut placement.leader[..]) {
        // The annotation's connector takes the leader's place.
        _ if label.preferences.is_connected => placement.leader.clear(),
        _ if label.preferences.is_keyed_by_color => placement.leader.clear(),
        // Beside a cloud, the color alone says whose name it is.
        (Kind::Cluster, _) if subject.is_series && subject.item.is_some_and(|of| !board.stage.mark(of).grows) => {
            placement.leader.clear();
        }
        (Kind::Cluster, [first, next, ..]) if !subject.is_series => {
            // The hull's edge may be far from any mark.
            let edges = subject.members.iter().map(|member| member.nearest_edge(*next));
            *first = edges
                .min_by(|a, b| a.distance_squared(*first).total_cmp(&b.distance_squared(*first)))
                .unwrap_or(*first);
        }
        (Kind::Guide, [first, next, ..]) => *first += figure::unit(*next - *first) * 2.0,
        _ => {}
    }
    placement
}

/// How much longer a label's leader is than it has to be, or how far it hangs out of its home if that is more.
fn detour(found: &Found, constraints: &Constraints) -> f64 {
    let leader: f64 = found.leader.windows(2).map(|ends| figure::length(ends[1] - ends[0])).sum();
    let past = found.rect.zip(constraints.home).map(|(rect, home)| overhang(rect, home));
    (leader - constraints.gap).max(past.map_or(f64::MIN, |past| past.x0.max(past.x1)))
}

/// Tries a far note in narrower shapes, for one that stands at most half as far off.
fn nearer(
    board: &Board,
    obstacles: &Obstacles,
    label: &mut Label,
    constraints: &Constraints,
    first: &Found,
) -> Result<Option<Found>> {
    for share in [0.7, 0.5] {
        let body = label.narrowed(board, (label.body.size().width * share).max(60.0));
        if body.size().height > body.size().width.min(60.0) {
            break;
        }
        let is_nearer = |found: &Found| {
            found.status == Status::Placed && detour(found, constraints) <= detour(first, constraints) / 2.0
        };
        if let Some(found) = search(board, obstacles, &[constraints.request(body.size())])?.pop().filter(is_nearer) {
            label.body = body;
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Has a set on sloping lines stand level in all cells, if it cannot run along its line in each.
fn level_mixed_sets(labels: &[Label], found: &[Found], constraints: &mut [Constraints]) -> bool {
    let is_on_slope = |index: &usize| matches!(constraints[*index].target, Target::Along(_));
    let on_slopes: Vec<usize> = (0..labels.len()).filter(is_on_slope).collect();
    let sets = |is_level: bool| -> BTreeSet<SetId> {
        on_slopes
            .iter()
            .filter(|index| (found[**index].angle == 0.0) == is_level)
            .map(|index| labels[*index].set)
            .collect()
    };
    let mixed = &sets(true) & &sets(false);
    for index in on_slopes.into_iter().filter(|index| mixed.contains(&labels[*index].set)) {
        if let (Target::Along(track), None) = (&constraints[index].target, labels[index].preferences.along) {
            constraints[index].target = Target::Beside(track.clone());
        }
    }
    !mixed.is_empty()
}

/// Tries a note that found no room in other shapes and with less space around it.
fn retry(board: &Board, obstacles: &Obstacles, label: &mut Label, first: &Constraints) -> Result<Option<Found>> {
    let Body::Words(block) = &mut label.body else { return Ok(None) };
    let tight = Constraints { margin: 1.0, gap: first.gap.min(14.0), required: false, ..first.clone() };
    let mut attempts = vec![tight.clone()];
    attempts.extend(first.last_resort.map(|room| Constraints { room, ..tight }));
    if first.target == Target::Free && label.preferences.steering.is_free() {
        let beside_plot = Constraints::new(Target::Rect(label.subject.figure.bounds()));
        let sides = vec![Side::Right, Side::Top, Side::Bottom];
        attempts.push(Constraints { sides, gap: 8.0, margin: 4.0, room: obstacles.bounds(), ..beside_plot });
    }
    let may_rewrap = label.preferences.may_rewrap && !block.is_broken_by_hand();
    let factors: &[f64] = if may_rewrap { &[1.0, 0.7, 1.7, 0.5] } else { &[1.0] };
    for attempt in &attempts {
        for factor in factors {
            let mut other = block.clone();
            if *factor != 1.0 {
                other.wrap(board, (block.size.width * factor).max(6.0 * block.font.size));
            }
            let found = search(board, obstacles, &[attempt.request(other.size)])?.pop();
            if let Some(mut found) = found.filter(|found| found.status == Status::Placed) {
                found.leader.retain(|_| first.target != Target::Free);
                *block = other;
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Has the labels of each composite stand on one side of their targets, if some side has room for them all.
fn align_composites(board: &Board, labels: &[Label], constraints: &mut [Constraints]) -> Result<()> {
    let mut composites: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (index, label) in labels.iter().enumerate() {
        label
            .preferences
            .composite
            .into_iter()
            .for_each(|composite| composites.entry(composite).or_default().push(index));
    }
    for members in composites.into_values().filter(|members| members.len() > 1) {
        for side in [Side::Top, Side::Right, Side::Left, Side::Bottom] {
            let on_side = |index: &usize| {
                let own = constraints[*index].clone();
                let leader = if own.leader == Leader::Auto { Leader::Never } else { own.leader };
                let held = Constraints { sides: vec![side], only_sides: true, required: false, leader, ..own };
                held.request(labels[*index].body.size())
            };
            let found = search(board, board.obstacles(), &members.iter().map(on_side).collect::<Vec<_>>())?;
            if found.iter().all(|found| found.status == Status::Placed) {
                members.iter().for_each(|index| constraints[*index].sides = vec![side]);
                break;
            }
        }
    }
    Ok(())
}
