//! Splits what an annotation's targets found into the groups that get an instance each.

use std::collections::HashMap;

use callout_base::{Limit, Result};
use callout_data::Value;
use kurbo::Rect;

use super::{Datum, Found, Lookup, MarkItem, Miss, Pick, Scope, Spot, SpotKind, Stage, marks_within};
use crate::{
    figure::Figure,
    grammar::{At, IndicatorKind, Name, Note, Position},
};

/// More marks than this that are only highlighted are one instance, and not one each.
const MOST_HIGHLIGHTS_APART: usize = 5_000;

/// What one instance of an annotation points at.
#[derive(Clone, Debug, Default)]
pub struct Group {
    pub view: usize,
    /// In reading order within each target, and in the author's order across a list of targets.
    pub spots: Vec<Spot>,
    pub grouping: Grouping,
}

/// Why a group's spots are together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Grouping {
    /// It is one spot.
    #[default]
    Each,
    /// They are all that was found in a view.
    Together,
    /// They agree in the annotation's `groupby`.
    By,
    /// They are one whole series.
    Series,
}

/// The groups of an annotation, from what each of its targets found.
pub fn groups(stage: &Stage, scope: &Scope, note: &Note, by_target: Vec<Found>) -> Result<(Vec<Group>, Vec<Miss>)> {
    let grouping = grouping(stage, note, &by_target);
    // Sorting a million marks only to outline or recolor them would be wasted.
    let spec = note.spec;
    let needs_order = !spec.text.is_empty() || !spec.connector.is_empty() || !spec.indicator.is_empty();
    let mut all = Found::default();
    for mut found in by_target {
        if grouping == Grouping::By && found.spots.iter().any(Spot::is_region) {
            let within = marks_within(stage, scope, &found.spots);
            found.spots = within.into_iter().map(|of| Spot::of_item(stage, of)).collect();
        }
        if grouping != Grouping::Each && needs_order && found.spots.iter().all(Spot::is_of_marks) {
            let item = |spot: &Spot| spot.datum.picks().next().map(|pick| pick.item);
            found.spots.sort_by(|a, b| item(a).zip(item(b)).map_or(0.cmp(&0), |(a, b)| stage.compare(a, b)));
        }
        all.append(found);
    }
    let Found { spots, mut misses } = all;
    if grouping == Grouping::Each {
        stage.job.limit(Limit::AnnotationInstances, spots.len()).map_err(|error| error.at(&spec.path))?;
        let alone = |spot: Spot| match spot.kind {
            SpotKind::Series(_) => {
                Group { view: spot.view, spots: opened(stage, vec![spot]), grouping: Grouping::Series }
            }
            _ => Group { view: spot.view, spots: vec![spot], grouping },
        };
        return Ok((spots.into_iter().map(alone).collect(), misses));
    }

    misses.dedup_by(|later, first| {
        let both_have_rows = !later.rows.is_empty() && !first.rows.is_empty();
        first.rows.extend(later.rows.iter().filter(|_| both_have_rows));
        both_have_rows
    });
    let groups = split(stage, opened(stage, spots), note.groupby, grouping).unwrap_or_else(|reason| {
        misses.push(Miss { reason, rows: Vec::new() });
        Vec::new()
    });
    Ok((groups, misses))
}

fn grouping(stage: &Stage, note: &Note, by_target: &[Found]) -> Grouping {
    let spec = note.spec;
    let spots = || by_target.iter().flat_map(|found| &found.spots);
    if !note.groupby.is_empty() {
        return Grouping::By;
    }
    let is_fixed = spec.text.iter().any(|text| matches!(text.0.position, Some(Position::Fixed(_))));
    // These effects describe their targets together.
    let is_spanning = spots().any(|spot| spot.span().is_none())
        && spec.indicator.on().any(|indicator| indicator.kind.is_some_and(|kind| kind != IndicatorKind::Line));
    let surrounds = spec.enclosure.on().next().is_some() || spec.inset.on().next().is_some() || note.wraps_members();
    // A series and an aggregate's group are already several marks, and each gets a shape of its own.
    let is_whole = |spot: &Spot| matches!(spot.kind, SpotKind::Series(_)) || spot.datum.group().is_some();
    let compares = note.has_indicator(IndicatorKind::Gap) || note.has_indicator(IndicatorKind::Difference);
    let are_wholes = spots().next().is_some_and(is_whole) && !note.wraps_members() && !compares;
    let only_highlights =
        spec.text.is_empty() && spec.glyph.is_empty() && spec.connector.is_empty() && spec.indicator.is_empty();
    let is_too_many = only_highlights && {
        let count = spots().count();
        count > MOST_HIGHLIGHTS_APART || stage.job.limit(Limit::AnnotationInstances, 4 * count).is_err()
    };
    let is_together = is_fixed || is_too_many || ((is_spanning || surrounds) && !are_wholes);
    if spec.each.unwrap_or(!is_together) { Grouping::Each } else { Grouping::Together }
}

/// The same spots with each whole series as its marks.
fn opened(stage: &Stage, spots: Vec<Spot>) -> Vec<Spot> {
    if !spots.iter().any(|spot| matches!(spot.kind, SpotKind::Series(_))) {
        return spots;
    }
    let open = |spot: Spot| match spot.kind {
        SpotKind::Series(_) => spot.datum.picks().map(|pick| Spot::of_pick(stage, pick)).collect(),
        _ => vec![spot],
    };
    spots.into_iter().flat_map(open).collect()
}

/// One group for each view, and within it for each combination of the values of `groupby`.
fn split(stage: &Stage, spots: Vec<Spot>, groupby: &[At<Name>], grouping: Grouping) -> Lookup<Vec<Group>> {
    let Some(view) = spots.first().map(|spot| spot.view) else { return Ok(Vec::new()) };
    if groupby.is_empty() && spots.iter().all(|spot| spot.view == view) {
        return Ok(vec![Group { view, spots, grouping }]);
    }
    let mut columns = HashMap::new();
    let mut indices = HashMap::new();
    let mut groups: Vec<Group> = Vec::new();
    for spot in spots {
        let mut key: Vec<Value> = Vec::new();
        for (number, name) in groupby.iter().enumerate() {
            let of =
                spot.datum.picks().next().ok_or("\"groupby\" groups marks, and the target is not made of any")?.item;
            let column = columns.entry((of.mark, number)).or_insert_with(|| stage.group_column(of.mark, name));
            key.push(column.clone()?.get(stage.row(of)));
        }
        let index = *indices.entry((spot.view, key)).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Group { view: spot.view, spots: Vec::new(), grouping });
        }
        groups[index].spots.push(spot);
    }
    groups.sort_by_key(|group| group.view);
    Ok(groups)
}

/// The same spots with the pieces of each stack as one spot, which ends where the outermost of them does.
pub fn by_stack(stage: &Stage, spots: &[Spot]) -> Vec<Spot> {
    let mut indices = HashMap::new();
    let mut stacks: Vec<Vec<&Spot>> = Vec::new();
    for spot in spots {
        let piece = spot.item().filter(|of| matches!(spot.kind, SpotKind::Mark(_)) && stage.mark(*of).has_stacks());
        let index = match piece {
            Some(of) => *indices.entry((of.mark, stage.mark(of).stack_of(stage.row(of)).id)).or_insert(stacks.len()),
            None => stacks.len(),
        };
        if index == stacks.len() {
            stacks.push(Vec::new());
        }
        stacks[index].push(spot);
    }
    stacks.into_iter().map(|pieces| joined(stage, &pieces)).collect()
}

fn joined(stage: &Stage, pieces: &[&Spot]) -> Spot {
    let items: Vec<MarkItem> = pieces.iter().filter_map(|spot| spot.item()).collect();
    let [first, _, ..] = items[..] else { return pieces[0].clone() };
    let mark = stage.mark(first);
    let row = stage.row(first);
    if items.len() == mark.stack_of(row).pieces.len() {
        return Spot::of_stack(stage, Pick::of(first));
    }
    let outward = mark.growth(row).map_or_else(Default::default, |side| side.direction());
    let reach = |spot: &&&Spot| spot.anchor.to_vec2().dot(outward);
    let outer = pieces.iter().max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(&pieces[0]);
    let bounds: Option<Rect> = callout_scene::union(pieces.iter().map(|spot| spot.figure.bounds()));
    Spot { figure: Figure::Rect(bounds.unwrap_or_default()), datum: Datum::Items(items.into()), ..(*outer).clone() }
}
