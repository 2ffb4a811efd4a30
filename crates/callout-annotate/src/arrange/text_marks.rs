//! Text marks with `"placement": "auto"`: a label for each item.

use std::collections::HashMap;

use callout_base::{Limit, Result};
use callout_scene::{Node, Stroke};

use super::{Body, Label, Owner, Preferences, SetId, Steering, label::LeaderLook};
use crate::{
    figure::Figure,
    select::{MarkItem, Place, Spot, Stage, same_datum},
    shapes::{Board, Kind, Subject, leader},
};

/// The labels of all such marks. Items whose marks a clip hides get none, and are added to `cut_off`.
pub fn labels(board: &Board, cut_off: &mut Vec<MarkItem>) -> Result<Vec<Label>> {
    let stage = board.stage;
    let marks = &stage.chart.marks;
    let mut labels = Vec::new();
    for (index, mark) in marks.iter().enumerate().filter(|(_, mark)| mark.auto_placement) {
        let count = labels.len() + stage.all_items(index).len();
        stage.job.limit(Limit::AnnotationInstances, count).map_err(|error| error.at(&mark.path))?;
        stage.job.keep(stage.all_items(index).len(), Label::COST).map_err(|error| error.at(&mark.path))?;
        let set = SetId::Mark(
            marks.iter().position(|other| other.auto_placement && other.path == mark.path).unwrap_or(index),
        );
        let owners = owners(stage, index);
        for (of, item) in stage.items(index) {
            let Some(Node::Text(text)) = stage.leaf(index, &item).map(|leaf| leaf.node) else { continue };
            let size = text.local_box(stage.fonts).size();
            if size.width == 0.0 || text.style.opacity <= 0.0 {
                continue;
            }
            let is_clipped = mark.is_clipped || owners.get(&of).is_some_and(|owner| stage.mark(*owner).is_clipped);
            let plot = stage.plot(mark.view);
            let is_cut_off = is_clipped && !plot.inflate(0.5, 0.5).contains(item.anchor);
            if is_cut_off {
                cut_off.push(of);
                continue;
            }
            let subject = match owners.get(&of) {
                Some(owner) => Subject::of_spot(stage, &Spot::of_item(stage, *owner)),
                None => Subject::new(Figure::Point(item.anchor), Kind::Plain),
            };
            let stroke = Stroke::new(board.theme.tone(leader::FINE.tone), leader::FINE.width);
            // A radius past the rim says that the author wants the labels around the pie.
            let is_outside = subject.kind == Kind::Slice && !subject.figure.contains(item.anchor);
            let steering = if mark.is_clipped { Steering::within(plot) } else { Steering::default() };
            labels.push(Label {
                owner: Owner::Mark(of),
                set,
                view: mark.view,
                body: Body::Mark(text.clone(), size),
                subject,
                preferences: Preferences { inside: is_outside.then_some(false), steering, ..Preferences::default() },
                leader: LeaderLook { stroke, opacity: 1.0 },
                dot: None,
            });
        }
    }
    Ok(labels)
}

/// For each item of a text mark, the item of another layer that it labels: the same datum, or one in the same place.
fn owners(stage: &Stage, index: usize) -> HashMap<MarkItem, MarkItem> {
    let marks = &stage.chart.marks;
    let mark = &marks[index];
    let is_labelled = |other: &usize| {
        let other = &marks[*other];
        let is_own_region = other.terrain.is_some() && mark.is_on_map && other.source_id == mark.source_id;
        other.view == mark.view && (is_own_region || !other.is_accessory() && Place::is_shared(mark, other))
    };
    let mut others: Vec<usize> = (0..marks.len()).filter(is_labelled).collect();
    others.sort_by_key(|other| (marks[*other].terrain.is_some(), marks[*other].prominence));

    let mut owners = HashMap::new();
    for other in others {
        let mut unowned: HashMap<Place, Vec<MarkItem>> = HashMap::new();
        for (of, _) in stage.items(index).filter(|(of, _)| !owners.contains_key(of)).collect::<Vec<_>>() {
            match same_datum(stage, of, other) {
                Some(owner) => drop(owners.insert(of, owner)),
                None => unowned.entry(Place::of(stage, of)).or_default().push(of),
            }
        }
        // Of a million points, only those at a label's position need their place worked out.
        let labelled_x: std::collections::HashSet<i64> =
            unowned.values().flatten().map(|of| stage.item(*of).anchor.x.round() as i64).collect();
        let is_point = marks[other].kind.is_symbol();
        for (owner, item) in stage.items(other).take_while(|_| !labelled_x.is_empty()) {
            let x = item.anchor.x.round() as i64;
            if !is_point || (x - 1..=x + 1).any(|x| labelled_x.contains(&x)) {
                owners.extend(unowned.remove(&Place::of(stage, owner)).into_iter().flatten().map(|of| (of, owner)));
            }
        }
    }
    owners
}
