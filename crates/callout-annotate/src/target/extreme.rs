//! The greatest, least, first and last marks.

use std::{collections::HashMap, sync::Arc};

use callout_base::Result;
use callout_data::{Column, ColumnKind, Field, Value};
use callout_encode::FieldType;

use super::{
    Found, Lookup,
    data::{Matcher, as_reason, locate, no_match, pixel_of},
    found,
};
use crate::{
    datum,
    grammar::{DataExtreme, ExtremeOp, Scope as Reach},
    stage::{MarkItem, Scope, Stage},
};

/// The best marks so far of each group, in the order in which the groups were met.
#[derive(Default)]
struct Ranking {
    groups: HashMap<(usize, Vec<Value>), usize>,
    best: Vec<Vec<(f64, MarkItem)>>,
}

pub fn find(stage: &Stage, scope: &Scope, target: &DataExtreme) -> Result<Found> {
    let count = target.count.unwrap_or(1);
    if count == 0 {
        return Ok(Found::miss("the count is 0"));
    }
    let mut matcher = target.filter.as_ref().map(Matcher::new);
    let (mut ranking, mut reason) = (Ranking::default(), None);
    for cell in &scope.cells {
        // Layers compete only when they show the same quantity as the first that has it.
        let mut first: Option<usize> = None;
        for &mark in &cell.marks {
            stage.checkpoint()?;
            if first.is_some_and(|first| stage.is_accessory(mark) || !comparable(stage, target, first, mark)) {
                continue;
            }
            let pool = if target.scope == Some(Reach::Chart) { 0 } else { cell.view };
            match ranking.add(stage, target, mark, pool, count, matcher.as_mut())? {
                Ok(()) => first = first.or(Some(mark)),
                Err(why) => reason = reason.or(Some(why)),
            }
        }
    }
    let winners: Vec<_> = ranking.best.into_iter().flatten().map(|(_, item)| item).collect();
    Ok(match winners.is_empty() {
        true => Found::miss(reason.unwrap_or("the chart has no marks".into())),
        false => locate(stage, winners),
    })
}

fn channel_name(target: &DataExtreme) -> &str {
    let default = if matches!(target.op, ExtremeOp::Max | ExtremeOp::Min) { "measure" } else { "dimension" };
    target.channel.as_ref().map_or(default, |channel| channel.as_str())
}

fn comparable(stage: &Stage, target: &DataExtreme, first: usize, other: usize) -> bool {
    let encoded = |mark: usize| datum::channel(&stage.chart.marks[mark], channel_name(target));
    let scale = |mark| encoded(mark).and_then(|encoded| encoded.scale.as_ref());
    // A fitted line or a running mean over points is no rival to the points.
    let alike = stage.chart.marks[first].kind == stage.chart.marks[other].kind;
    let (a, b) = (&stage.chart.marks[first], &stage.chart.marks[other]);
    if a.path == b.path && [a.part, b.part].contains(&Some("outliers")) {
        return true;
    }
    alike && (target.field.is_some() || scale(first).zip(scale(other)).is_some_and(|(a, b)| Arc::ptr_eq(a, b)))
}

impl Ranking {
    fn add(
        &mut self,
        stage: &Stage,
        target: &DataExtreme,
        mark: usize,
        pool: usize,
        count: usize,
        matcher: Option<&mut Matcher>,
    ) -> Result<Lookup<()>> {
        let table = &stage.data(mark).table;
        if table.is_empty() {
            return Ok(Err("the chart has no data".into()));
        }
        let sign = if matches!(target.op, ExtremeOp::Max | ExtremeOp::Last) { 1.0 } else { -1.0 };
        let keys = found!(keys(stage, target, mark, sign));
        let keep = match matcher {
            Some(matcher) => Some(found!(matcher.test(stage, mark)?)),
            None => None,
        };
        let groupby: Lookup<Vec<_>> = target.groupby.iter().map(|name| group_column(stage, mark, name)).collect();
        let groupby = found!(groupby);
        let mut rows: Vec<usize> =
            (0..table.len()).filter(|r| !keys[*r].is_nan() && keep.as_ref().is_none_or(|keep| keep[*r])).collect();
        if rows.is_empty() {
            return Ok(Err(target.filter.as_ref().map_or("no mark has a value".into(), |f| no_match(stage, mark, f))));
        }
        if count > 16 {
            // In this order each row that ranks goes at the end of its list.
            rows.sort_by(|a, b| (sign * keys[*b]).total_cmp(&(sign * keys[*a])));
        }
        let mut group = None;
        for row in rows {
            if group.is_none() || !groupby.is_empty() {
                let key = (pool, groupby.iter().map(|column| column.get(row)).collect());
                group = Some(*self.groups.entry(key).or_insert_with(|| {
                    self.best.push(Vec::new());
                    self.best.len() - 1
                }));
            }
            let (best, key) = (&mut self.best[group.unwrap_or_default()], sign * keys[row]);
            let place = best.partition_point(|(other, _)| *other >= key);
            let Some(item) = (place < count).then(|| stage.item_of_row(mark, row)).flatten() else { continue };
            let spot = |item: MarkItem| (stage.chart.marks[item.mark].view, pixel_of(stage.item(item).anchor));
            let mut ties = best[..place].iter().rev().take_while(|(other, _)| *other == key).take(16);
            if !ties.any(|(_, other)| other.mark != mark && spot(*other) == spot(item)) {
                best.insert(place, (key, item));
                best.truncate(count);
            }
        }
        Ok(Ok(()))
    }
}

/// For each row of a mark's data, the number by which it ranks.
fn keys(stage: &Stage, target: &DataExtreme, index: usize, sign: f64) -> Lookup<Vec<f64>> {
    let (mark, table) = (&stage.chart.marks[index], &stage.data(index).table);
    let by_value = matches!(target.op, ExtremeOp::Max | ExtremeOp::Min);
    let (column, encoded) = match &target.field {
        Some(name) => {
            let field = Field::new(name);
            match table.column(&field) {
                Some(column) => (column, stage.encoding_of(index, &field)),
                None => {
                    let source = mark.source.column(&field).ok_or_else(|| as_reason(&stage.no_field(index, name)))?;
                    return Ok(best_source_values(stage, index, &ranks(&source), sign));
                }
            }
        }
        None => {
            let name = channel_name(target);
            let encoded = match datum::channel(mark, name) {
                Some(encoded) => encoded,
                None if !by_value && target.channel.is_none() => {
                    return Ok((0..table.len()).map(|row| row as f64).collect());
                }
                None => return Err(format!("the chart has no {name} channel")),
            };
            if by_value && encoded.field_type == FieldType::Nominal {
                return Err(format!(
                    "{name} shows categories, which have no extreme; the channel \"measure\" finds the values"
                ));
            }
            if let Some(source) = datum::summarized_field(mark, encoded).and_then(|field| mark.source.column(&field)) {
                return Ok(best_source_values(stage, index, &ranks(&source), sign));
            }
            (table.column(&encoded.column).ok_or_else(|| format!("{name} shows no field"))?, Some(encoded))
        }
    };
    // First and last follow the axis, so they heed its sort order.
    Ok(
        match encoded.and_then(|encoded| encoded.scale.as_ref()).filter(|scale| !by_value && scale.kind().is_discrete())
        {
            Some(scale) => column.map_to_vec(|value| scale.index_of(value).map_or(f64::NAN, |index| index as f64)),
            None => ranks(&column),
        },
    )
}

/// Numbers that order a column's values.
fn ranks(column: &Column) -> Vec<f64> {
    let numbers = column.numbers();
    if matches!(column.kind(), ColumnKind::Number | ColumnKind::Date) || numbers.iter().any(|number| !number.is_nan()) {
        return numbers.into_owned();
    }
    let mut sorted = column.distinct().values;
    sorted.sort_by(Value::compare);
    let rank = |value: &Value| sorted.partition_point(|other| other.compare(value).is_lt()) as f64;
    column.map_to_vec(|value| if value.is_valid() { rank(value) } else { f64::NAN })
}

/// For each row of a mark's data, the best of the source rows that feed it.
fn best_source_values(stage: &Stage, mark: usize, source: &[f64], sign: f64) -> Vec<f64> {
    let mut best = vec![f64::NAN; stage.data(mark).table.len()];
    for (row, value) in stage.rows_of_source(mark).iter().zip(source).filter_map(|(row, value)| Some(((*row)?, value)))
    {
        best[row as usize] = sign * (sign * best[row as usize]).max(sign * value);
    }
    best
}

/// A field to group by, or else the field that a channel of that name shows.
fn group_column(stage: &Stage, mark: usize, name: &str) -> Lookup<Arc<Column>> {
    let (table, field) = (&stage.data(mark).table, Field::new(name));
    let encoded = || stage.encoding_of(mark, &field).or_else(|| datum::channel(&stage.chart.marks[mark], name));
    table.column(&field).or_else(|| table.column(&encoded()?.column)).map(Ok).unwrap_or_else(|| {
        if stage.chart.marks[mark].source.has(&field) {
            Err(format!("the marks cannot be grouped by \"{name}\", which the aggregation dropped"))
        } else if ["color", "shape", "detail", "strokeDash", "dimension"].contains(&name) {
            // Without that channel, the chart has a single series.
            Ok(Arc::new(Column::constant(Value::Null, table.len())))
        } else {
            Err(as_reason(&stage.no_field(mark, name)))
        }
    })
}
