//! Targets that pick marks by their rows.

use std::collections::HashSet;

use callout_base::{Cost, Result};
use callout_layout::{Channel, Mark, MarkPart, Statistic};

use super::{
    Found, Lookup, MarkItem, Miss, Pick, Place, Quantity, Scope, Spot, Stage, domain, layers, matcher::Matcher, reason,
};
use crate::grammar::{At, Choice, DataIndex, Formula, Whole};

/// A spot is found, put in order and copied into its group.
const SPOT: Cost = Cost { bytes: 3 * size_of::<Spot>(), steps: 500 };

/// The marks that pass a filter, or all of them.
pub fn by_filter(stage: &Stage, scope: &Scope, filter: Option<&At<Formula>>, choice: Choice) -> Result<Found> {
    let matcher = filter.map(|filter| Matcher::new(filter, Quantity::new(choice.whole, choice.statistic)));
    let fields = matcher.as_ref().map(Matcher::fields).unwrap_or_default();
    let mut search = Search { stage, choice, matcher, tested: None, reason: None, undrawn: 0 };
    let mut found = Found::default();
    for cell in &scope.cells {
        let marks = match candidates(stage, scope, cell.view, choice) {
            Ok(marks) => layers::about(stage, &marks, &fields, &fields),
            Err(reason) => {
                search.reason.get_or_insert(reason);
                continue;
            }
        };
        let picks = distinct_picks(stage, &marks, |mark| search.picks(mark))?;
        found.append(locate(stage, picks, choice.whole)?);
    }
    if !found.is_empty() {
        return Ok(found);
    }
    Ok(match (search.tested, filter) {
        _ if search.undrawn > 0 => {
            Found::miss("the rows that match are not drawn: they have no position on the chart's scales")
        }
        (Some(mark), Some(filter)) if !stage.chart.marks[mark].source.is_empty() => {
            Found::miss(reason::no_match(stage, mark, filter))
        }
        (Some(_), _) => Found::miss("the chart has no data"),
        (None, _) => Found::nothing(search.reason),
    })
}

/// The marks of a view that are in the chosen layer, and have the chosen statistic.
pub fn candidates(stage: &Stage, scope: &Scope, view: usize, choice: Choice) -> Lookup<Vec<usize>> {
    let mut marks = layers::chosen(stage, scope, view, choice.layer)?;
    let Some(statistic) = choice.statistic else { return Ok(marks) };
    marks.retain(|mark| stage.chart.marks[*mark].has_statistic(statistic));
    match (marks.is_empty(), statistic) {
        (false, _) => Ok(marks),
        (true, Statistic::Lower | Statistic::Upper) => Err("only boxes, error bars and ranges have ends".into()),
        (true, _) => Err("only boxes, and error bars of a group's rows, have that statistic".into()),
    }
}

/// A search by a filter, with what it learns for the reason of a miss.
struct Search<'a> {
    stage: &'a Stage<'a>,
    choice: Choice<'a>,
    matcher: Option<Matcher<'a>>,
    tested: Option<usize>,
    reason: Option<String>,
    undrawn: usize,
}

impl Search<'_> {
    fn picks(&mut self, index: usize) -> Result<Vec<Pick>> {
        let stage = self.stage;
        let mark = &stage.chart.marks[index];
        if self.goes_with_its_box(index) {
            return Ok(Vec::new());
        }
        let keep = match self.matcher.as_mut().map(|matcher| matcher.test(stage, index)).transpose()? {
            Some(Err(reason)) => {
                self.reason.get_or_insert(reason);
                return Ok(Vec::new());
            }
            Some(Ok(keep)) => Some(keep),
            None => None,
        };
        self.tested.get_or_insert(index);

        let matching = self.matcher.as_ref().and_then(|matcher| matcher.matching_rows(mark));
        // A row that is drawn as an outlier picks that point, and not the box.
        let outliers = layers::outliers_of(stage, index).filter(|_| self.choice.statistic.is_none());
        let is_outlier =
            |row: u32| outliers.is_some_and(|mark| stage.chart.marks[mark].feeds()[row as usize].is_some());
        let mut picks = Vec::new();
        for row in (0..mark.data.len()).filter(|row| keep.as_ref().is_none_or(|keep| keep[*row])) {
            if mark.is_filler(row) {
                continue;
            }
            let Some(item) = stage.item_of_row(index, row) else {
                self.undrawn += 1;
                continue;
            };
            let source_row = matching.map(|matches| {
                mark.source_rows(row).into_iter().find(|row| matches[*row as usize] && !is_outlier(*row))
            });
            if source_row != Some(None) {
                picks.push(Pick { item, source_row: source_row.flatten(), statistic: self.choice.statistic });
            }
        }
        Ok(picks)
    }

    /// A box is one mark, so its outliers count on their own only for a filter that asks about single rows.
    fn goes_with_its_box(&self, index: usize) -> bool {
        let chart = self.stage.chart;
        let is_box = |mark: &&Mark| mark.part == Some(MarkPart::Box);
        let own_box = chart.other_parts(index).map(|other| &chart.marks[other]).find(is_box);
        own_box.is_some_and(|own_box| self.matcher.as_ref().is_none_or(|matcher| !matcher.needs_source(own_box)))
    }
}

/// The matches of one view's marks, with each datum once although several layers draw it.
fn distinct_picks(
    stage: &Stage,
    marks: &[usize],
    mut matches: impl FnMut(usize) -> Result<Vec<Pick>>,
) -> Result<Vec<Pick>> {
    let mut picks: Vec<Pick> = Vec::new();
    for &index in marks {
        stage.checkpoint()?;
        let mark = &stage.chart.marks[index];
        let Some(first) = picks.first().map(|pick| stage.mark(pick.item)) else {
            picks = matches(index)?;
            continue;
        };
        if mark.is_accessory() {
            break;
        }
        if layers::differ_in_grain(first, mark) {
            continue;
        }
        let mut own = matches(index)?;
        if !own.is_empty() {
            let taken: HashSet<Place> = picks.iter().map(|pick| Place::of(stage, pick.item)).collect();
            own.retain(|pick| !taken.contains(&Place::of(stage, pick.item)));
        }
        picks.append(&mut own);
    }
    Ok(picks)
}

/// Turns picks into spots, with one for each stack or series if wholes are asked for. Those outside a scale's domain
/// become misses.
pub fn locate(stage: &Stage, picks: impl IntoIterator<Item = Pick>, whole: Option<Whole>) -> Result<Found> {
    let mut found = Found::default();
    let mut seen = HashSet::new();
    for pick in picks {
        let mark = stage.mark(pick.item);
        let row = || stage.row(pick.item);
        let spot = match whole {
            None => Spot::of_pick(stage, pick),
            Some(Whole::Stack) if seen.insert((pick.item.mark, mark.stack_of(row()).id)) => Spot::of_stack(stage, pick),
            Some(Whole::Series) if seen.insert((pick.item.mark, mark.series_of(row()))) => {
                Spot::of_series(stage, pick.item)
            }
            Some(_) => continue,
        };
        stage.job.keep(1, SPOT)?;
        match beyond_domain(stage, &spot) {
            Some(reason) => found.misses.push(Miss { reason, rows: stage.source_rows(pick.item) }),
            None => found.spots.push(spot),
        }
    }
    Ok(found)
}

fn beyond_domain(stage: &Stage, spot: &Spot) -> Option<String> {
    let item = spot.item()?;
    let plot = stage.plot(spot.view).inflate(1.0, 1.0);
    let beyond_x = (!(plot.x0..=plot.x1).contains(&spot.anchor.x)).then_some(Channel::X);
    let beyond_y = (!(plot.y0..=plot.y1).contains(&spot.anchor.y)).then_some(Channel::Y);
    beyond_x.into_iter().chain(beyond_y).find_map(|channel| {
        let encoded = stage.mark(item).channel(channel)?;
        let scale = encoded.scale()?;
        let (from, to) = scale.extent()?;
        let value = stage.encoded_value(item, encoded);
        let number = value.as_number()?;
        let bounds = spot.figure.bounds();
        let is_hidden = bounds.intersect(plot).area() == 0.0 && bounds.area() > 0.0;
        (is_hidden || number < from.min(to) || number > from.max(to)).then(|| domain::outside(encoded, scale, &value))
    })
}

pub fn by_index(stage: &Stage, scope: &Scope, target: &DataIndex) -> Result<Found> {
    let choice = target.choice();
    let indices: Vec<usize> = target.index.iter().chain(target.indices.iter()).copied().collect();
    if indices.is_empty() {
        return Ok(Found::miss("the list of indices is empty"));
    }
    let mut drawn = HashSet::new();
    let mut found = Found::default();
    let mut searched: Lookup<()> = Err("the chart has no marks".into());
    for cell in &scope.cells {
        let marks = candidates(stage, scope, cell.view, choice);
        searched = searched.or(marks.clone().map(drop));
        let picks = distinct_picks(stage, &marks.unwrap_or_default(), |mark| {
            let outliers = layers::outliers_of(stage, mark).filter(|_| choice.statistic.is_none());
            let fed = |mark: usize, index: usize| *stage.chart.marks[mark].feeds().get(index)?;
            let mut seen = HashSet::new();
            let pick = |index: &usize| {
                // An outlier is a mark of its own.
                let row = fed(mark, *index).filter(|_| outliers.is_none_or(|other| fed(other, *index).is_none()))?;
                let item = stage.item_of_row(mark, row as usize)?;
                drawn.insert(*index);
                seen.insert(item.item).then_some(Pick {
                    item,
                    source_row: Some(*index as u32),
                    statistic: choice.statistic,
                })
            };
            Ok(indices.iter().filter_map(pick).collect())
        })?;
        found.append(locate(stage, picks, choice.whole)?);
    }
    if let Err(reason) = searched {
        return Ok(Found::miss(reason));
    }

    let marks = scope.cells.iter().flat_map(|cell| &cell.marks);
    let rows = marks.map(|mark| stage.chart.marks[*mark].source.len()).max().unwrap_or(0);
    for index in indices.iter().filter(|index| !drawn.contains(index)) {
        found.misses.push(match *index < rows {
            true => Miss { reason: format!("row {index} is not drawn: it lacks a value"), rows: vec![*index as u32] },
            false => Miss {
                reason: format!("there is no row {index}; the data has {rows} rows, counted from 0"),
                rows: Vec::new(),
            },
        });
    }
    Ok(found)
}

/// The items of a view's main mark that are data.
fn main_items(stage: &Stage, mark: usize) -> impl Iterator<Item = (MarkItem, callout_layout::Item)> {
    stage.items(mark).filter(move |(_, item)| !stage.chart.marks[mark].is_filler(item.row))
}

/// Every item of each view's main mark.
pub fn find_all(stage: &Stage, scope: &Scope) -> Result<Found> {
    let items = scope.cells.iter().flat_map(|cell| main_items(stage, cell.marks[0]));
    let found = locate(stage, items.map(|(of, _)| Pick::of(of)), None)?;
    Ok(if found.spots.is_empty() { Found::nothing(None) } else { Found::of(found.spots) })
}

/// The items of the main marks that some regions take in, in reading order.
pub fn marks_within(stage: &Stage, scope: &Scope, regions: &[Spot]) -> Vec<MarkItem> {
    let reaches =
        |view| regions.iter().any(|spot| spot.view == view || matches!(spot.kind, super::SpotKind::LegendEntry { .. }));
    let cells = scope.cells.iter().filter(|cell| reaches(cell.view));
    let items = cells.flat_map(|cell| main_items(stage, cell.marks[0]));
    let within = items.filter(|(of, item)| regions.iter().any(|spot| spot.covers(stage, *of, item.anchor)));
    let mut within: Vec<MarkItem> = within.map(|(of, _)| of).collect();
    within.sort_by(|a, b| stage.compare(*a, *b));
    within
}
