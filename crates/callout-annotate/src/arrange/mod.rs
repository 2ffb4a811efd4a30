//! Finds a place for each text: as one of a set where the chart's model suggests an arrangement, and else by search.

mod areas;
mod band;
mod boxes;
mod column;
mod constraints;
mod corners;
mod crests;
mod draw;
mod label;
pub mod legends;
mod measures;
pub mod notes;
mod on_shapes;
mod open;
mod pieces;
mod placement;
mod regions;
mod ring;
pub mod room;
mod rows;
mod rules;
mod search;
mod spread;
mod steering;
pub mod text_marks;
mod tip;
mod tips;

use callout_base::Result;
use callout_place::{Role, Shape};

pub use draw::{Inked, ink};
pub use label::{Body, Label, Owner, Preferences, SetId};
pub use notes::NOTE_FONT_SIZE;
pub use placement::{Placement, Trouble};
pub use steering::Steering;

use crate::shapes::Board;

/// Sets the labels that it suits, and gives back the others.
type Arrangement = fn(&mut Arranger, &mut Board, Vec<Label>) -> Vec<Label>;

/// Those for labels whose place the author has left to callout. Each gets the labels and the room that those above it
/// left.
const ARRANGEMENTS: [Arrangement; 10] = [
    pieces::arrange,
    ring::arrange,
    tips::arrange,
    rules::arrange,
    column::arrange,
    band::arrange,
    rows::arrange,
    crests::arrange,
    corners::arrange,
    on_shapes::arrange,
];

/// A label with its place.
pub struct Settled {
    pub label: Label,
    pub placement: Placement,
}

/// Labels on their way to their places.
#[derive(Default)]
pub struct Arranger {
    /// Those that have one, and are on the board.
    pub settled: Vec<Settled>,
    /// Those that wait for the free search.
    pub waiting: Vec<Label>,
}

impl Arranger {
    /// Gives a label its place, and keeps later ones off it.
    pub fn settle(&mut self, board: &mut Board, label: Label, placement: Placement) {
        if let Some(rect) = placement.rect {
            board.occupy_label(rect, placement.angle, label.subject.figure.bounds());
        }
        if !label.preferences.is_one_of_many {
            board.stop_expecting(label.subject.figure.bounds());
        }
        if placement.leader.len() > 1 {
            board.occupy(Shape::polyline(placement.leader.clone(), label.leader.stroke.width), Role::Leader);
        }
        self.settled.push(Settled { label, placement });
    }

    /// The same for a place that an arrangement chose, for which the layout may have to make room.
    fn settle_in_set(&mut self, board: &mut Board, label: Label, placement: Placement) {
        if let Some(figure) = placement.figure() {
            let is_in_column = label.preferences.is_one_of_many || label.subject.is_series;
            board.claim(label.view, figure.bounds(), is_in_column);
        }
        self.settle(board, label, placement);
    }

    /// Leaves out a label for which its set has no room, or gives it back if it must be drawn.
    fn give_up(&mut self, board: &mut Board, label: Label) -> Option<Label> {
        if !label.is_dispensable() {
            return Some(label);
        }
        self.settle(board, label, Placement::hidden());
        None
    }

    /// Sets the labels for which an arrangement suits, and leaves the others waiting.
    pub fn arrange(&mut self, board: &mut Board, labels: Vec<Label>) {
        let labels = regions::arrange(self, board, labels);
        room::announce(board, &labels);
        let labels = areas::arrange(self, board, labels);
        let (steered, mut rest) = split(labels, |label| !label.may_be_arranged());
        for arrangement in ARRANGEMENTS {
            if !rest.is_empty() {
                rest = arrangement(self, board, rest);
            }
        }
        rest.extend(steered);
        let rest = boxes::arrange(self, board, rest);
        room::make(board, &rest);
        self.waiting.extend(rest);
    }

    /// Finds places for all waiting labels, which negotiate with each other.
    pub fn search(&mut self, board: &mut Board) -> Result<()> {
        // Those that the author then moves go first, so that the others avoid them.
        let mut waiting = std::mem::take(&mut self.waiting);
        waiting.sort_by_key(|label| label.owner);
        if waiting.iter().all(|label| label.preferences.is_one_of_few) {
            board.shun_other_bands(&Vec::from_iter(waiting.iter().map(|label| label.subject.figure.bounds())));
        }
        let (moved, rest): (Vec<_>, Vec<_>) = waiting.into_iter().partition(Label::is_moved);
        for mut batch in [moved, rest].into_iter().filter(|batch| !batch.is_empty()) {
            let placements = match open::places(board, &batch) {
                Some(placements) => placements,
                None => search::place(board, &mut batch)?,
            };
            for (label, placement) in batch.into_iter().zip(placements) {
                self.settle(board, label, placement);
            }
        }
        Ok(())
    }
}

/// The labels that are picked, and the others. Mostly all are of one sort, and then none is moved.
fn split(mut labels: Vec<Label>, is_picked: impl Fn(&Label) -> bool) -> (Vec<Label>, Vec<Label>) {
    if labels.iter().all(&is_picked) {
        return (labels, Vec::new());
    }
    (labels.extract_if(.., |label| is_picked(label)).collect(), labels)
}

/// Splits labels into lists of those that have the same key, in the order of the keys.
fn grouped<K: Ord>(labels: Vec<Label>, key: impl Fn(&Label) -> K) -> Vec<Vec<Label>> {
    if labels.first().is_some_and(|first| labels.iter().all(|label| key(label) == key(first))) {
        return vec![labels];
    }
    let mut groups = std::collections::BTreeMap::<K, Vec<Label>>::new();
    for label in labels {
        groups.entry(key(&label)).or_default().push(label);
    }
    groups.into_values().collect()
}
