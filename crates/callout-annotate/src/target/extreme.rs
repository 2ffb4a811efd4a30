//! The greatest, least, first and last marks.

use std::{collections::HashMap, sync::Arc};

use callout_base::Result;
use callout_data::{Column, ColumnKind, Field, Value};
use callout_encode::FieldType;
use callout_layout::{Encoded, Mark, MarkKind};
use kurbo::Point;

use super::{
    Found, Lookup, Spot,
    data::{Matcher, as_reason, locate, no_match, pixel_of},
    found, layers,
};
use crate::{
    datum,
    figure::Figure,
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
    let named: Vec<Field> = target.field.iter().map(|name| Field::new(name)).collect();
    let filtered: Vec<Field> = target.filter.iter().flat_map(|filter| filter.0.fields()).map(Field::literal).collect();
    for cell in &scope.cells {
        // Layers compete only when they show the same quantity as the first that has it.
        let mut first: Option<usize> = None;
        let marks = layers::about(stage, &cell.marks, &named, &filtered);
        for mark in contenders(stage, target, &layers::about(stage, &marks, &filtered, &filtered)) {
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
        false => {
            let mut found = locate(stage, winners);
            let mut source_ranks = HashMap::new();
            for spot in &mut found.spots {
                narrow_to_end(stage, target, spot);
                spot.choose_row(|of| {
                    let mark = &stage.chart.marks[of.mark];
                    let ranks = source_ranks.entry((&mark.path, mark.part));
                    let ranks = ranks.or_insert_with(|| ranked_source(stage, target, of.mark)).as_deref();
                    let matches = matcher.as_ref().and_then(|matcher| matcher.matching_rows(stage, of.mark));
                    winning_row(stage, target, of, ranks, matches)
                });
            }
            found
        }
    })
}

fn is_by_value(target: &DataExtreme) -> bool {
    matches!(target.op, ExtremeOp::Max | ExtremeOp::Min)
}

/// The position channel on which a mark shows what the target ranks by.
fn ranked_position<'a>(target: &DataExtreme, mark: &'a Mark) -> Option<&'a Encoded> {
    let is_position = |encoded: &&Encoded| datum::is_position(encoded);
    match target.field.as_ref().map(|name| Field::new(name)) {
        Some(field) => mark.channels.iter().filter(is_position).find(|encoded| encoded.field.as_ref() == Some(&field)),
        None => datum::channel(mark, channel_name(target)).filter(is_position),
    }
}

/// The statistic at the tip of the whisker that holds the target's extreme, if `mark` is that whisker.
fn whisker<'a>(target: &DataExtreme, mark: &'a Mark) -> Option<&'a Encoded> {
    let tip = if target.op == ExtremeOp::Max { "upper_whisker_" } else { "lower_whisker_" };
    ranked_position(target, mark).filter(|encoded| mark.part == Some("rule") && encoded.column.name().starts_with(tip))
}

/// A view's marks, with those that show the extreme itself in place of those that only hold it: the whiskers of a box
/// plot, and the wicks of candlesticks.
fn contenders(stage: &Stage, target: &DataExtreme, marks: &[usize]) -> Vec<usize> {
    let of = |mark: &usize| &stage.chart.marks[*mark];
    let Some(main) = marks.first().map(of).filter(|_| is_by_value(target)) else { return marks.to_vec() };
    let own_parts = marks.iter().copied().filter(|mark| of(mark).path == main.path);
    if let Some(whisker) = own_parts.clone().find(|mark| whisker(target, of(mark)).is_some()) {
        return [whisker].into_iter().chain(own_parts.filter(|mark| of(mark).part == Some("outliers"))).collect();
    }
    let shows = |mark: &&usize| {
        let is_wick = of(mark).kind == MarkKind::Rule && of(mark).data.len() == main.data.len();
        is_wick && target.field.is_some() && ranked_position(target, of(mark)).is_some_and(|shown| !shown.aggregated)
    };
    let is_elsewhere =
        || target.field.as_ref().is_some_and(|name| stage.encoding_of(marks[0], &Field::new(name)).is_none());
    marks.iter().find(shows).filter(|_| is_elsewhere()).map_or(marks.to_vec(), |wick| vec![*wick])
}

/// The ranks of the source rows, if a mark's items compete with the best rows that feed them.
fn ranked_source(stage: &Stage, target: &DataExtreme, index: usize) -> Option<Vec<f64>> {
    let mark = &stage.chart.marks[index];
    let field = match &target.field {
        Some(name) => Some(Field::new(name)).filter(|field| !stage.data(index).table.has(field))?,
        None => datum::summarized_field(mark, datum::channel(mark, channel_name(target))?)?,
    };
    mark.source.column(&field).map(|column| ranks(&column))
}

/// The source row with which an item won.
fn winning_row(
    stage: &Stage,
    target: &DataExtreme,
    of: MarkItem,
    ranks: Option<&[f64]>,
    matches: Option<&[bool]>,
) -> Option<u32> {
    let rows = stage.source_rows(of).into_iter();
    let mut rows = rows.filter(|row| matches.is_none_or(|matches| matches[*row as usize]));
    let Some(ranks) = ranks else { return matches.and(rows.next()) };
    let rank = |row: &u32| ranks[*row as usize];
    if let Some(tip) = whisker(target, &stage.chart.marks[of.mark]).filter(|_| is_by_value(target)) {
        let tip = stage.encoded_value(of, tip).number_or_nan();
        return rows.find(|row| rank(row) == tip);
    }
    let loss = |row: &u32| -sign(target) * rank(row);
    rows.filter(|row| !rank(row).is_nan()).min_by(|a, b| loss(a).total_cmp(&loss(b)))
}

/// 1 if the greatest wins, and -1 if the least does.
fn sign(target: &DataExtreme) -> f64 {
    if matches!(target.op, ExtremeOp::Max | ExtremeOp::Last) { 1.0 } else { -1.0 }
}

/// On a rule between two values, the target is the end that won.
fn narrow_to_end(stage: &Stage, target: &DataExtreme, spot: &mut Spot) {
    let end = || {
        let of = spot.item().filter(|_| is_by_value(target))?;
        let mark = &stage.chart.marks[of.mark];
        let is_plain_rule = mark.kind == MarkKind::Rule && mark.part.is_none();
        let encoded = whisker(target, mark).or(ranked_position(target, mark).filter(|_| is_plain_rule))?;
        let axis = &encoded.channel[..1];
        mark.channel(&format!("{axis}2"))?;
        let pixel = mark.channel(axis)?.scale.as_ref()?.position(&stage.encoded_value(of, encoded));
        let (plot, middle) = (stage.plot(spot.view), spot.figure.center());
        let end =
            if axis == "x" { Point::new(plot.x0 + pixel, middle.y) } else { Point::new(middle.x, plot.y0 + pixel) };
        Some(end).filter(|end| spot.figure.distance(*end) < 1.0)
    };
    if let Some(end) = end() {
        (spot.figure, spot.anchor) = (Figure::Point(end), end);
    }
}

fn channel_name(target: &DataExtreme) -> &str {
    let default = if is_by_value(target) { "measure" } else { "dimension" };
    target.channel.as_ref().map_or(default, |channel| channel.as_str())
}

fn comparable(stage: &Stage, target: &DataExtreme, first: usize, other: usize) -> bool {
    let encoded = |mark: usize| datum::channel(&stage.chart.marks[mark], channel_name(target));
    let scale = |mark| encoded(mark).and_then(|encoded| encoded.scale.as_ref());
    // A fitted line or a running mean over points is no rival to the points.
    let alike =
        stage.chart.marks[first].kind == stage.chart.marks[other].kind && !layers::differ_in_grain(stage, first, other);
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
        let (keep, matches) = match matcher {
            Some(matcher) => (Some(found!(matcher.test(stage, mark)?)), matcher.matching_rows(stage, mark)),
            None => (None, None),
        };
        let (sign, keys, real) = (sign(target), found!(keys(stage, target, mark, matches)), stage.real_rows(mark));
        let groupby: Lookup<Vec<_>> = target.groupby.iter().map(|name| group_column(stage, mark, name)).collect();
        let groupby = found!(groupby);
        let mut rows: Vec<usize> =
            (0..table.len()).filter(|r| !keys[*r].is_nan() && keep.iter().chain(&real).all(|keep| keep[*r])).collect();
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

/// For each row of a mark's data, the number by which it ranks. Of source rows, only `matches` count.
fn keys(stage: &Stage, target: &DataExtreme, index: usize, matches: Option<&[bool]>) -> Lookup<Vec<f64>> {
    let (mark, table) = (&stage.chart.marks[index], &stage.data(index).table);
    let by_value = is_by_value(target);
    if let Some(tips) = whisker(target, mark).filter(|_| by_value).and_then(|tip| table.column(&tip.column)) {
        return Ok(ranks(&tips));
    }
    if let Some(mut source) = ranked_source(stage, target, index) {
        let left_out = source.iter_mut().zip(matches.unwrap_or_default()).filter(|(_, matches)| !**matches);
        left_out.for_each(|(rank, _)| *rank = f64::NAN);
        return Ok(best_source_values(stage, index, &source, sign(target)));
    }
    let (column, encoded) = match &target.field {
        Some(name) => {
            let field = Field::new(name);
            let column = table.column(&field).ok_or_else(|| as_reason(&stage.no_field(index, name)))?;
            (column, stage.encoding_of(index, &field))
        }
        None => {
            let name = channel_name(target);
            if !by_value && target.channel.is_none() && stage.follows_order(index) {
                let place = |row| stage.item_of_row(index, row).map_or(f64::NAN, |of| of.item as f64);
                return Ok((0..table.len()).map(place).collect());
            }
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
            // Without that channel a layer is a single series, which only its color tells from the next.
            let color = stage.items(mark).next().filter(|_| name == "color").map(|(_, item)| item.color);
            Ok(Arc::new(Column::constant(format!("{color:?}").as_str().into(), table.len())))
        } else {
            Err(as_reason(&stage.no_field(mark, name)))
        }
    })
}
