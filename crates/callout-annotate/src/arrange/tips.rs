//! The labels of bars, stacks, dots and boxes: centered at their tips. If they are too wide, all wrap, shrink or turn.

use std::f64::consts::FRAC_PI_2;

use callout_layout::Side;
use callout_scene::Align;
use kurbo::{Rect, Size};

use super::{
    Arranger, Body, Label, Placement, grouped,
    measures::TALLEST_NOTE,
    tip::{Tip, Tips},
};
use crate::shapes::{Board, Kind};

/// The space between a tip and its label.
const GAP: f64 = 3.0;
/// The least space between two labels that stand side by side.
const SPACING: f64 = 3.0;
/// What parts a note from a value on the same line.
const PHRASE_GAP: f64 = 8.0;
/// What a step needs for a box besides the label next to it.
const ROOM_FOR_BOX: f64 = 24.0;
/// If no more than this share of a set finds no room, something stands in their way, and they look for room elsewhere.
const FEW: f64 = 0.2;

/// One way to set all the labels of a set.
#[derive(Clone, Copy)]
struct Fit {
    /// By how many pixels the type is smaller.
    shrink: f64,
    is_wrapped: bool,
    is_turned: bool,
}

const LEVEL: Fit = Fit { shrink: 0.0, is_wrapped: false, is_turned: false };
/// The best first.
const FITS: [Fit; 9] = [
    LEVEL,
    Fit { shrink: 1.0, ..LEVEL },
    Fit { is_wrapped: true, ..LEVEL },
    Fit { shrink: 1.0, is_wrapped: true, ..LEVEL },
    Fit { shrink: 2.0, ..LEVEL },
    Fit { shrink: 2.0, is_wrapped: true, ..LEVEL },
    Fit { is_turned: true, ..LEVEL },
    Fit { shrink: 1.0, is_turned: true, ..LEVEL },
    Fit { shrink: 2.0, is_turned: true, ..LEVEL },
];

struct Entry {
    label: Label,
    tip: Tip,
}

/// A label as one fit sets it.
struct Trial {
    body: Body,
    angle: f64,
    /// The upright box around it.
    bounds: Rect,
    is_inside: bool,
}

/// Arranges the labels that have tips, and gives back the others.
pub fn arrange(arranger: &mut Arranger, board: &mut Board, labels: Vec<Label>) -> Vec<Label> {
    let mut tips = Tips::default();
    let mut rest = Vec::new();
    let mut sets = grouped(labels, |label| label.set);
    // The values of all bars stand closest, and a note on one of them goes beyond.
    sets.sort_by_key(|set| !set[0].preferences.is_one_of_many);
    for set in sets {
        let mut entries = Vec::new();
        for label in set {
            match tips.of(board, &label) {
                Some(tip) => entries.push(Entry { label, tip }),
                None => rest.push(label),
            }
        }
        entries.sort_by(|a, b| b.label.preferences.priority.total_cmp(&a.label.preferences.priority));
        rest.extend(set_at_tips(arranger, board, entries));
    }
    rest
}

/// Before a set shrinks or turns, it asks for the steps in which it could stand level.
fn widen_steps(board: &mut Board, entries: &[Entry]) {
    for along_x in [true, false] {
        let length = |size: Size| if along_x { size.width } else { size.height };
        let factor = |Entry { label, tip }: &Entry| {
            let mark =
                label.subject.item.map(|of| board.stage.mark(of)).filter(|mark| mark.runs_along_x() != along_x)?;
            let step = mark.offset().or(mark.dimension()).and_then(|it| it.scale()).map_or(0.0, |scale| scale.step());
            let step = step.max(length(label.subject.figure.bounds().size()));
            let beside = if tip.mark.is_none() { ROOM_FOR_BOX } else { 0.0 };
            Some((length(label.body.size()) + 2.0 * SPACING + beside) / step)
        };
        let most = entries.iter().filter_map(factor).fold(1.0, f64::max);
        board.widen_steps(along_x, most);
    }
}

/// Where there is no room beside boxes, the labels of their statistics stand in line with them, past their ends.
fn move_to_ends(board: &Board, entries: &mut [Entry]) {
    let ends: Option<Vec<Tip>> = entries.iter().map(|entry| Tips::of_whole(board, &entry.label)).collect();
    for (entry, end) in entries.iter_mut().zip(ends.into_iter().flatten()).filter(|(entry, _)| entry.tip.mark.is_none())
    {
        entry.tip = end;
    }
}

fn set_at_tips(arranger: &mut Arranger, board: &mut Board, mut entries: Vec<Entry>) -> Vec<Label> {
    let level = try_fit(board, &entries, LEVEL);
    if misses(&level) > 0 && entries.iter().any(|entry| entry.label.preferences.is_one_of_many) {
        widen_steps(board, &entries);
    }
    let mut trials = best_trials(board, &entries, level);
    if misses(&trials) > 0 && entries.iter().any(|entry| entry.tip.mark.is_none()) {
        move_to_ends(board, &mut entries);
        trials = best_trials(board, &entries, try_fit(board, &entries, LEVEL));
    }
    let are_few_left = misses(&trials) as f64 <= FEW * entries.len() as f64 || entries.len() < 6;
    let mut rest = Vec::new();
    for (Entry { mut label, tip }, trial) in entries.into_iter().zip(trials) {
        let Some(trial) = trial else {
            rest.extend(if are_few_left { Some(label) } else { arranger.give_up(board, label) });
            continue;
        };
        label.body = trial.body;
        if trial.is_inside {
            let placement = Placement::inside(board, &label, trial.bounds.center(), trial.angle);
            arranger.settle(board, label, placement);
            continue;
        }
        let align = match tip.side {
            Side::Left => Align::Right,
            Side::Right => Align::Left,
            Side::Top | Side::Bottom => Align::Center,
        };
        let placement = Placement::arranged(board, &label, trial.bounds.center(), trial.angle);
        let placement = Placement { align: Some(align), ..placement };
        if let Some(mark) = tip.mark {
            board.lengthen_axis(mark, tip.side, tip.point, trial.bounds);
        }
        arranger.settle_in_set(board, label, placement);
    }
    rest
}

fn misses(trials: &[Option<Trial>]) -> usize {
    trials.iter().filter(|trial| trial.is_none()).count()
}

/// The first fit that has room for all, or else the one that has room for most.
fn best_trials(board: &Board, entries: &[Entry], level: Vec<Option<Trial>>) -> Vec<Option<Trial>> {
    let is_set = entries.iter().any(|entry| entry.label.preferences.is_one_of_many);
    let mut best = level;
    // A single note keeps its size and stays level.
    for fit in FITS.into_iter().skip(1).filter(|fit| is_set || (fit.shrink == 0.0 && !fit.is_turned)) {
        if misses(&best) == 0 {
            break;
        }
        let trials = try_fit(board, entries, fit);
        if misses(&trials) < misses(&best) {
            best = trials;
        }
    }
    best
}

fn try_fit(board: &Board, entries: &[Entry], fit: Fit) -> Vec<Option<Trial>> {
    let mut taken = board.empty();
    let mut place = |entry: &Entry| {
        let trial = try_label(board, entry, fit)?;
        let spaced = if trial.angle == 0.0 { trial.bounds.inflate(SPACING, -0.5) } else { trial.bounds.inset(-0.5) };
        taken.is_free(spaced.intersect(taken.bounds())).then_some(())?;
        taken.add_rects(&[trial.bounds], callout_place::Role::Mark);
        Some(trial)
    };
    entries.iter().map(&mut place).collect()
}

fn try_label(board: &Board, Entry { label, tip }: &Entry, fit: Fit) -> Option<Trial> {
    let own = label.subject.figure.bounds();
    let is_upright = tip.side.is_horizontal();
    if (fit.is_turned || fit.is_wrapped) && (!is_upright || tip.mark.is_none() || label.body.angle() != 0.0) {
        return None;
    }
    let body = if fit.is_wrapped {
        label.narrowed(board, own.width().max(0.55 * label.body.size().width))
    } else {
        label.body.clone()
    };
    let body = body.shrunk(board, fit.shrink)?;
    let angle = if fit.is_turned { -FRAC_PI_2 } else { body.angle() };
    let size = body.turned_size(angle);

    let is_bar = matches!(label.subject.kind, Kind::Bar(_));
    let end = Tip { point: crate::figure::beyond(own, tip.side, 0.0), side: tip.side.opposite(), ..*tip };
    let within = end.box_past(size, GAP + 1.0);
    let fits_inside = || own.contains_rect(within.inflate(1.0, 0.0)) && board.is_clear_of_text(within, 0.0);
    if label.preferences.inside == Some(true) && is_bar && fits_inside() {
        return Some(Trial { body, angle, bounds: within, is_inside: true });
    }

    let bounds = tip.box_past(size, if is_upright && !fit.is_turned { GAP - 0.5 } else { GAP + 1.0 });
    let runs_on = !is_upright && !label.preferences.is_one_of_many && board.has_label_at(bounds.inflate(8.0, -2.0));
    let bounds = if runs_on { bounds + tip.side.direction() * PHRASE_GAP } else { bounds };
    let plot = board.stage.plot(label.view);
    // Only a short note is worth a longer axis or a margin. A long one finds room beside its bar.
    let is_short = label.preferences.is_one_of_many || (size.height < 30.0 && size.width < 0.5 * plot.width());
    // No axis makes way for a label that is merely wider than its bar.
    let room = plot.inflate(2.0, 2.0);
    let room = if label.preferences.is_one_of_many { room.union(board.wide_room(label.view)) } else { room };
    let is_across_axis = if is_upright {
        bounds.x0 < room.x0 || bounds.x1 > room.x1
    } else {
        bounds.y0 < room.y0 || bounds.y1 > room.y1
    };
    let is_note = !label.preferences.is_one_of_many;
    let pushes_axis = board.pushes_axis(label.view, tip.side, bounds)
        && tip.mark.and_then(|mark| board.reach_for(mark, tip.side, tip.point, bounds)).is_none();
    let is_ungainly = is_note && (pushes_axis || (fit.is_wrapped && size.height > TALLEST_NOTE));
    let may_stand = !is_ungainly && (plot.contains_rect(bounds) || (is_short && !is_across_axis));
    let gives_way = is_note && (label.is_in_way_of_note(board, bounds) || (is_bar && board.is_on_line(bounds, 0.0)));
    let is_open = may_stand && !gives_way && label.may_take(board, bounds.inset(-0.5));
    is_open.then_some(Trial { body, angle, bounds, is_inside: false })
}
