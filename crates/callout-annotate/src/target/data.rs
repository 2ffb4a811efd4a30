//! Targets that pick marks by their rows.

use std::collections::{BTreeMap, HashMap, HashSet};

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::{Column, ColumnKind, Field, Value};

use super::{Found, Lookup, Miss, Spot, layers};
use crate::{
    grammar::{At, DataIndex, Formula},
    stage::{MarkItem, Scope, Stage},
};

/// Tests marks against one expression.
pub struct Matcher<'a> {
    formula: &'a At<Formula>,
    /// Results on source rows, which all cells of a facet share.
    on_source: HashMap<JsonPath, Vec<bool>>,
}

impl<'a> Matcher<'a> {
    pub fn new(formula: &'a At<Formula>) -> Self {
        Self { formula, on_source: HashMap::new() }
    }

    /// For each row of the mark's data, whether it matches.
    pub fn test(&mut self, stage: &Stage, index: usize) -> Result<Lookup<Vec<bool>>> {
        let (mark, table) = (&stage.chart.marks[index], &stage.data(index).table);
        let expr = &self.formula.0;
        let test = |table| expr.test(table, &stage.chart.env).map_err(|error| error.at(&self.formula.path));
        let fields: Vec<Field> = expr.fields().into_iter().map(Field::literal).collect();
        if table.is_empty() {
            return Ok(Ok(Vec::new()));
        }
        if fields.iter().all(|field| table.has(field)) {
            return test(table).map(Ok);
        }
        if let Some(unknown) = fields.iter().find(|field| !table.has(field) && !mark.source.has(field)) {
            return Ok(Err(as_reason(&stage.no_field(index, unknown.name()))));
        }
        let feeds = stage.rows_of_source(index);
        let derived: Vec<_> = fields.iter().filter(|field| !mark.source.has(field)).collect();
        let mut source = mark.source.clone();
        for (field, column) in derived.iter().filter_map(|field| Some((field, table.column(*field)?))) {
            let values = feeds.iter().map(|row| row.map_or(Value::Null, |row| column.get(row as usize)));
            source = source.with_column(field.name(), Column::from_values(values));
        }
        if !derived.is_empty() || !self.on_source.contains_key(&mark.path) {
            self.on_source.insert(mark.path.clone(), test(&source)?);
        }
        let mut keep = vec![false; table.len()];
        let matching = feeds.iter().zip(&self.on_source[&mark.path]).filter(|(_, matches)| **matches);
        matching.filter_map(|(row, _)| *row).for_each(|row| keep[row as usize] = true);
        Ok(Ok(keep))
    }

    /// Which source rows matched, if the mark was tested on them.
    pub fn matching_rows(&self, stage: &Stage, mark: usize) -> Option<&[bool]> {
        self.on_source.get(&stage.chart.marks[mark].path).map(Vec::as_slice)
    }
}

/// A fault as the reason of a report entry.
pub fn as_reason(fault: &Diagnostic) -> String {
    fault.help().map_or(fault.message().to_owned(), |help| format!("{}; {help}", fault.message()))
}

/// The matches of one view's marks, with each datum once although several layers draw it.
fn distinct_items(
    stage: &Stage,
    marks: &[usize],
    mut matches: impl FnMut(usize) -> Result<Vec<MarkItem>>,
) -> Result<Vec<MarkItem>> {
    let mut items: Vec<MarkItem> = Vec::new();
    for &mark in marks {
        stage.checkpoint()?;
        if stage.is_accessory(mark) && !items.is_empty() {
            break;
        }
        if items.first().is_some_and(|first| layers::differ_in_grain(stage, first.mark, mark)) {
            continue;
        }
        let mut own = matches(mark)?;
        if !items.is_empty() && !own.is_empty() {
            let taken: HashSet<_> = items.iter().map(|item| pixel_of(stage.item(*item).anchor)).collect();
            own.retain(|item| !taken.contains(&pixel_of(stage.item(*item).anchor)));
        }
        items.append(&mut own);
    }
    Ok(items)
}

/// A key that points share when they coincide.
pub fn pixel_of(point: kurbo::Point) -> (i32, i32) {
    // The offset keeps whole and half pixels, on which marks often lie, away from the rounding boundary.
    ((point.x * 2.0 + 0.37).floor() as i32, (point.y * 2.0 + 0.37).floor() as i32)
}

/// Turns items into spots, and those outside a scale's domain into misses.
pub fn locate(stage: &Stage, items: impl IntoIterator<Item = MarkItem>) -> Found {
    let mut found = Found::default();
    for item in items {
        let spot = Spot::of_item(stage, item);
        match beyond_domain(stage, item, &spot) {
            Some(reason) => found.misses.push(Miss { reason, rows: stage.source_rows(item) }),
            None => found.spots.push(spot),
        }
    }
    found
}

fn beyond_domain(stage: &Stage, item: MarkItem, spot: &Spot) -> Option<String> {
    let plot = stage.plot(spot.view).inflate(1.0, 1.0);
    let outside =
        [("x", !(plot.x0..=plot.x1).contains(&spot.anchor.x)), ("y", !(plot.y0..=plot.y1).contains(&spot.anchor.y))];
    outside.into_iter().filter(|(_, outside)| *outside).find_map(|(name, _)| {
        let encoded = stage.chart.marks[item.mark].channel(name)?;
        let (scale, value) = (encoded.scale.as_ref()?, stage.encoded_value(item, encoded));
        let ((from, to), number) = (scale.extent()?, value.as_number()?);
        let hidden = spot.figure.bounds().intersect(plot).area() == 0.0 && spot.figure.bounds().area() > 0.0;
        (hidden || number < from.min(to) || number > from.max(to))
            .then(|| super::domain::outside(encoded, scale, &value))
    })
}

pub fn by_expression(stage: &Stage, scope: &Scope, formula: &At<Formula>) -> Result<Found> {
    let mut matcher = Matcher::new(formula);
    let (mut found, mut unknown, mut tested, mut undrawn) = (Found::default(), None, None, 0);
    let fields: Vec<Field> = formula.0.fields().into_iter().map(Field::literal).collect();
    for cell in &scope.cells {
        let items = distinct_items(stage, &layers::about(stage, &cell.marks, &fields, &fields), |mark| {
            let keep =
                matcher.test(stage, mark)?.inspect(|_| tested = tested.or(Some(mark))).unwrap_or_else(|reason| {
                    unknown.get_or_insert(reason);
                    Vec::new()
                });
            let real = stage.real_rows(mark);
            let rows = || keep.iter().enumerate().filter(|(row, keep)| **keep && real.iter().all(|real| real[*row]));
            let items: Vec<_> = rows().filter_map(|(row, _)| stage.item_of_row(mark, row)).collect();
            undrawn += rows().count() - items.len();
            Ok(items)
        })?;
        let mut here = locate(stage, items);
        for spot in &mut here.spots {
            spot.choose_row(|of| {
                let matches = matcher.matching_rows(stage, of.mark)?;
                stage.source_rows(of).into_iter().find(|row| matches[*row as usize])
            });
        }
        found.append(here);
    }
    if !found.spots.is_empty() || !found.misses.is_empty() {
        return Ok(found);
    }
    Ok(Found::miss(match (tested, unknown) {
        _ if undrawn > 0 => "the rows that match are not drawn: they have no position on the chart's scales".into(),
        (Some(mark), _) if stage.chart.marks[mark].source.is_empty() => "the chart has no data".into(),
        (Some(mark), _) => no_match(stage, mark, formula),
        (None, reason) => reason.unwrap_or("the chart has no marks".into()),
    }))
}

/// Says that nothing matched, and what the data does hold.
pub fn no_match(stage: &Stage, mark: usize, formula: &Formula) -> String {
    let (text, fields) = (formula.0.text().trim(), formula.0.fields());
    let holds = |name: &str| values_of(stage, mark, &Field::literal(name));
    let equality = text.split_once("==").filter(|(left, right)| {
        left.starts_with("datum") && !left.contains(['(', '!', '+', '*', '/']) && !right.contains(['&', '|', '('])
    });
    let is_date = |name: &&&str| {
        let field = Field::literal(name);
        let compared = text
            .split(['&', '|'])
            .any(|test| test.contains(**name) && test.contains(['\'', '"']) && !test.contains('('));
        compared
            && stage.chart.marks[mark].source.column(&field).is_some_and(|column| column.kind() == ColumnKind::Date)
    };
    if let Some(date) = fields.iter().find(is_date) {
        return format!("no row matches `{text}`; {date} is a date and not text, so put both sides in time()");
    }
    match (&fields[..], equality) {
        ([field], Some((_, value))) => {
            let held = holds(field).map_or(String::new(), |held| format!("; {held}"));
            format!("no row has {field} {}{held}", value.trim_start_matches('=').trim())
        }
        _ => fields.iter().take(3).fold(format!("no row matches `{text}`"), |reason, field| match holds(field) {
            Some(held) => format!("{reason}; for {field}, {held}"),
            None => reason,
        }),
    }
}

fn values_of(stage: &Stage, mark: usize, field: &Field) -> Option<String> {
    let encoded = stage.encoding_of(mark, field);
    let own = stage.data(mark).table.column(field).filter(|_| encoded.is_some_and(|encoded| encoded.aggregated));
    let column = own.or_else(|| stage.chart.marks[mark].source.column(field))?;
    let show = |value: f64| match column.kind() {
        ColumnKind::Date => crate::effect::words::plain(stage, &Value::Date(value)),
        _ => crate::effect::words::plain(stage, &Value::Number(value)),
    };
    match column.kind() {
        ColumnKind::Number | ColumnKind::Date => {
            column.extent().map(|(least, most)| format!("the range is {} to {}", show(least), show(most)))
        }
        _ => Some(format!("the values are {}", some_of(column.distinct().values.iter().map(Value::to_string)))),
    }
}

/// The first few of a list.
pub fn some_of(values: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let rest = values.len().saturating_sub(SHOWN);
    let shown = values.take(SHOWN).collect::<Vec<_>>().join(", ");
    if rest > 0 { format!("{shown} and {rest} more") } else { shown }
}

pub fn by_index(stage: &Stage, scope: &Scope, target: &DataIndex) -> Found {
    let indices: Vec<usize> = target.index.iter().chain(target.indices.iter()).copied().collect();
    let (mut drawn, mut asked_for) = (HashSet::new(), BTreeMap::new());
    let mut found = Found::default();
    for cell in &scope.cells {
        let items = distinct_items(stage, &cell.marks, |mark| {
            let (feeds, mut seen) = (stage.rows_of_source(mark), HashSet::new());
            let item_of = |index: &usize| {
                let item = stage.item_of_row(mark, (*feeds.get(*index)?)? as usize)?;
                drawn.insert(*index);
                asked_for.entry(item).or_insert(*index as u32);
                seen.insert(item.item).then_some(item)
            };
            Ok(indices.iter().filter_map(item_of).collect())
        });
        // Only a cancelled render fails here, and the next checkpoint says so.
        found.append(locate(stage, items.unwrap_or_default()));
    }
    for spot in &mut found.spots {
        spot.choose_row(|of| asked_for.get(&of).copied());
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
    if indices.is_empty() { Found::miss("the list of indices is empty") } else { found }
}
