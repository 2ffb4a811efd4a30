//! The greatest, least, first and last marks.

use std::{borrow::Cow, collections::HashMap, sync::Arc};

use callout_base::{Diagnostic, Result};
use callout_data::{Field, Value};
use callout_encode::FieldType;
use callout_layout::{Aggregation, Encoded, Mark, MarkKind, MarkPart, Statistic, ranks};
use kurbo::Point;

use super::{
    Found, Lookup, MarkItem, Pick, Place, Quantity, Scope, Spot, Stage, encoding, found, layers, marks,
    matcher::Matcher,
    reason::{as_reason, no_match},
};
use crate::{
    figure::Figure,
    grammar::{ChannelName, DataExtreme, ExtremeOp, FacetScope, Whole},
};

/// Among this many equals, a datum that two layers draw is told from two data.
const MOST_COMPARED_TIES: usize = 16;
/// Up to this many leaders are kept in one pass over the rows. For more, sorting the rows first is quicker.
const MOST_UNSORTED: usize = 64;

pub fn find(stage: &Stage, scope: &Scope, target: &DataExtreme) -> Result<Found> {
    if target.count == Some(0) {
        return Ok(Found::miss("the count is 0"));
    }
    let choice = target.choice();
    let quantity = Quantity::new(choice.whole, choice.statistic);
    let matcher = target.filter.as_ref().map(|filter| Matcher::new(filter, quantity));
    let filtered = matcher.as_ref().map(Matcher::fields).unwrap_or_default();
    let named: Vec<Field> = target.field.iter().map(|name| name.field.clone()).collect();
    let mut contest = Contest { stage, target, quantity, matcher, groups: HashMap::new(), leaders: Vec::new() };

    let mut reason = None;
    for cell in &scope.cells {
        let marks = marks::candidates(stage, scope, cell.view, choice);
        let marks = marks.map_err(|why| reason = reason.take().or(Some(why))).unwrap_or_default();
        let marks = layers::about(stage, &marks, &named, &filtered);
        let marks = layers::about(stage, &marks, &filtered, &filtered);
        let pool = if target.scope == Some(FacetScope::Chart) { 0 } else { cell.view };
        // Layers compete only when they show the same quantity as the first that has it.
        let mut first: Option<&Mark> = None;
        for index in contest.contenders(&marks) {
            stage.checkpoint()?;
            let mark = &stage.chart.marks[index];
            if first.is_some_and(|first| mark.is_accessory() || !contest.are_comparable(first, mark)) {
                continue;
            }
            match contest.add(index, pool)? {
                Ok(()) => first = first.or(Some(mark)),
                Err(why) => reason = reason.or(Some(why)),
            }
        }
    }

    let winners: Vec<Pick> = contest.leaders.iter().flatten().map(|leader| contest.pick(leader.item)).collect();
    let Some(first) = winners.first() else { return Ok(Found::nothing(reason)) };
    contest.warn_of_order_by_measure(stage.mark(first.item));
    let mut found = marks::locate(stage, winners, choice.whole)?;
    found.spots.iter_mut().for_each(|spot| contest.narrow_to_end(spot));
    Ok(found)
}

struct Contest<'a> {
    stage: &'a Stage<'a>,
    target: &'a DataExtreme,
    quantity: Quantity,
    matcher: Option<Matcher<'a>>,
    /// The index in `leaders` of each group, in the order in which they were met.
    groups: HashMap<GroupKey, usize>,
    leaders: Vec<Vec<Leader>>,
}

#[derive(PartialEq, Eq, Hash)]
struct GroupKey {
    /// The view, or 0 for all of them.
    pool: usize,
    values: Vec<Value>,
}

/// One of the best so far.
#[derive(Clone, Copy)]
struct Leader {
    /// The greater is the better.
    score: f64,
    item: MarkItem,
}

impl<'a> Contest<'a> {
    fn is_by_value(&self) -> bool {
        matches!(self.target.op, ExtremeOp::Max | ExtremeOp::Min)
    }

    /// 1 if the greatest wins, and -1 if the least does.
    fn sign(&self) -> f64 {
        if matches!(self.target.op, ExtremeOp::Max | ExtremeOp::Last) { 1.0 } else { -1.0 }
    }

    fn channel(&self) -> &'a ChannelName {
        let default = if self.is_by_value() { &ChannelName::Measure } else { &ChannelName::Dimension };
        self.target.channel.as_deref().unwrap_or(default)
    }

    /// The channel that shows what the target ranks by.
    fn ranked(&self, mark: &'a Mark) -> Option<&'a Encoded> {
        match &self.target.field {
            Some(name) => mark.encoding_of(&name.field),
            None => encoding(mark, self.channel()),
        }
    }

    fn ranks_by_measure(&self, mark: &'a Mark) -> bool {
        let by_measure = self.ranked(mark).zip(mark.measure()).is_some_and(|(a, b)| a.column == b.column);
        by_measure && self.is_by_value()
    }

    /// The statistic that stands for a mark. Unless the target names one, a box's extreme is the tip of a whisker.
    fn statistic(&self, mark: &'a Mark) -> Option<Statistic> {
        let tip = if self.target.op == ExtremeOp::Max { Statistic::Upper } else { Statistic::Lower };
        let has_whiskers = mark.part == Some(MarkPart::Box) && self.ranks_by_measure(mark);
        self.target.choice().statistic.or(has_whiskers.then_some(tip))
    }

    /// The source field that a mark ranks by, if it has no value of its own for it.
    fn ranked_source(&self, mark: &'a Mark) -> Option<&'a Field> {
        match &self.target.field {
            Some(name) => Some(&name.value.field).filter(|field| !mark.datums().has(field) && mark.source.has(field)),
            None => self.ranked(mark).filter(|it| it.chain.aggregation == Some(Aggregation::Summary))?.field.as_ref(),
        }
    }

    /// A view's marks, or the rule that shows the field in place of those that only hold it: a candlestick's wick.
    fn contenders(&self, marks: &[usize]) -> Vec<usize> {
        let of = |mark: &usize| &self.stage.chart.marks[*mark];
        let main = marks.first().map(of).filter(|main| self.is_by_value() && self.ranked(main).is_none());
        let Some(main) = main.filter(|_| self.target.field.is_some()) else { return marks.to_vec() };
        let is_wick = |mark: &&usize| {
            let shown = self.ranked(of(mark)).is_some_and(|shown| shown.is_on_axis() && !shown.is_aggregated());
            of(mark).kind == MarkKind::Rule && of(mark).source_id == main.source_id && shown
        };
        marks.iter().find(is_wick).map_or(marks.to_vec(), |wick| vec![*wick])
    }

    fn are_comparable(&self, first: &Mark, other: &Mark) -> bool {
        if first.path == other.path && other.part == Some(MarkPart::Outliers) {
            return self.ranked(other).zip(other.measure()).is_some_and(|(a, b)| a.column == b.column);
        }
        // A fitted line or a running mean over points is no rival to the points.
        let is_alike = first.kind == other.kind && !layers::differ_in_grain(first, other);
        let scale = |mark| encoding(mark, self.channel()).and_then(Encoded::scale);
        let shares_scale = scale(first).zip(scale(other)).is_some_and(|(a, b)| Arc::ptr_eq(a, b));
        is_alike && (self.target.field.is_some() || shares_scale)
    }

    /// Lets the rows of one mark compete.
    fn add(&mut self, index: usize, pool: usize) -> Result<Lookup<()>> {
        let stage = self.stage;
        let mark = &stage.chart.marks[index];
        if mark.data.is_empty() {
            return Ok(Err("the chart has no data".into()));
        }
        let keep = match &mut self.matcher {
            Some(matcher) => Some(found!(matcher.test(stage, index)?)),
            None => None,
        };
        let ranks = found!(self.ranks(index));
        let sign = self.sign();
        let score_of = |row: usize| sign * ranks[row];
        let groupby: Lookup<Vec<_>> = self.target.groupby.iter().map(|name| stage.group_column(index, name)).collect();
        let groupby = found!(groupby);

        let competes = |row: &usize| !ranks[*row].is_nan() && keep.as_ref().is_none_or(|keep| keep[*row]);
        let mut rows = (0..mark.data.len()).filter(competes).filter(|row| !mark.is_filler(*row)).peekable();
        if rows.peek().is_none() {
            let unmatched = self.target.filter.as_ref().map(|filter| no_match(stage, index, filter));
            return Ok(Err(unmatched.unwrap_or("no mark has a value".into())));
        }
        let count = self.target.count.unwrap_or(1);
        // Unless they have to be sorted, the rows are not listed: there may be millions.
        let mut sorted = Vec::new();
        if count > MOST_UNSORTED || self.target.whole.is_some() {
            // In this order each row that ranks goes at the end of its list, and each whole enters with its best.
            sorted.extend(rows.by_ref());
            sorted.sort_by(|a, b| {
                score_of(*b).total_cmp(&score_of(*a)).then_with(|| mark.reading_order().compare(*a, *b))
            });
            sorted = self.quantity.distinct_rows(mark, sorted.into_iter());
        }

        let mut group = None;
        for row in sorted.into_iter().chain(rows) {
            if group.is_none() || !groupby.is_empty() {
                let key = GroupKey { pool, values: groupby.iter().map(|column| column.get(row)).collect() };
                group = Some(*self.groups.entry(key).or_insert_with(|| {
                    self.leaders.push(Vec::new());
                    self.leaders.len() - 1
                }));
            }
            let leaders = &mut self.leaders[group.unwrap_or_default()];
            let score = score_of(row);
            if leaders.len() == count && leaders[count - 1].score > score {
                continue;
            }
            if let Some(item) = stage.item_of_row(index, row) {
                enter(stage, leaders, Leader { score, item });
                leaders.truncate(count);
            }
        }
        Ok(Ok(()))
    }

    /// For each row of a mark, what it competes with.
    fn ranks(&self, index: usize) -> Lookup<Cow<'a, [f64]>> {
        let mark = &self.stage.chart.marks[index];
        let rows = 0..mark.data.len();
        let quantity = Quantity::new(self.target.whole, self.statistic(mark));
        // Own measures that are not sums are read as a column, which is faster.
        if self.ranks_by_measure(mark) && (quantity != Quantity::Own || (mark.grain.is_some() && !mark.is_summary())) {
            return Ok(rows.map(|row| quantity.of(mark, row)).collect());
        }
        if let Some(source) = self.source_ranks(mark) {
            let best =
                |row: usize| self.best_source_row(mark, row, &source).map_or(f64::NAN, |row| source[row as usize]);
            return Ok(rows.map(best).collect());
        }
        if let Some(name) = &self.target.field {
            let column = mark.datums().column(&name.field);
            let column = column.ok_or_else(|| as_reason(&self.stage.no_field(index, &name.text)))?;
            let listed = self.ranked(mark).filter(|shown| !self.is_by_value() && shown.chain.cut.is_none());
            return Ok(listed.map_or_else(|| ranks(&column).into_owned(), Encoded::listed_ranks).into());
        }

        let is_default_order = !self.is_by_value() && self.target.channel.is_none();
        let name = self.channel();
        match self.ranked(mark) {
            _ if is_default_order && self.target.whole == Some(Whole::Series) => {
                Ok(rows.map(|row| mark.series_of(row) as f64).collect())
            }
            _ if is_default_order && mark.follows_order() => Ok(mark.reading_order().keys[0].ranks[..].into()),
            None if is_default_order => Ok(rows.map(|row| row as f64).collect()),
            None => Err(format!("the chart has no {name} channel")),
            // First and last follow the axis, so they heed its sort order.
            Some(encoded) if !self.is_by_value() => Ok(encoded.listed_ranks().into()),
            Some(encoded) if encoded.field_type == FieldType::Nominal => {
                Err(format!("{name} shows categories, which have no extreme; the channel \"measure\" finds the values"))
            }
            Some(encoded) => Ok(ranks(&encoded.values)),
        }
    }

    /// The ranks of the source rows, if a mark competes with the best of them. Those that fail the filter have none.
    fn source_ranks(&self, mark: &'a Mark) -> Option<Vec<f64>> {
        let column = mark.source.column(self.ranked_source(mark)?)?;
        let mut ranks = ranks(&column).into_owned();
        let matches = self.matcher.as_ref().and_then(|matcher| matcher.matching_rows(mark)).unwrap_or_default();
        ranks.iter_mut().zip(matches).filter(|(_, matches)| !**matches).for_each(|(rank, _)| *rank = f64::NAN);
        Some(ranks)
    }

    fn best_source_row(&self, mark: &Mark, row: usize, ranks: &[f64]) -> Option<u32> {
        let loss = |row: &u32| -self.sign() * ranks[*row as usize];
        mark.source_rows(row).into_iter().filter(|row| !loss(row).is_nan()).min_by(|a, b| loss(a).total_cmp(&loss(b)))
    }

    /// A winner, with the source row with which it won.
    fn pick(&self, item: MarkItem) -> Pick {
        let mark = self.stage.mark(item);
        let row = self.stage.row(item);
        let statistic = self.statistic(mark);
        let matches = self.matcher.as_ref().and_then(|matcher| matcher.matching_rows(mark));
        let mut matching = mark.source_rows(row).into_iter().filter(|row| matches.is_none_or(|it| it[*row as usize]));
        let source = self.ranked_source(mark).and_then(|field| mark.source.column(field));
        let source_row = match (source, statistic) {
            (Some(source), Some(statistic)) => {
                let shown = mark.statistic(row, statistic);
                matching.find(|row| Some(source.get(*row as usize).number_or_nan()) == shown)
            }
            (Some(source), None) => {
                let rows: Vec<u32> = matching.collect();
                let ranks = ranks(&source.take(&rows)).into_owned();
                let ranked = rows.into_iter().zip(ranks).filter(|(_, rank)| !rank.is_nan());
                ranked.min_by(|a, b| (self.sign() * b.1).total_cmp(&(self.sign() * a.1))).map(|(row, _)| row)
            }
            (None, _) => matches.and(matching.next()),
        };
        Pick { item, source_row, statistic }
    }

    /// On a rule or an area between two fields, the target is the end that won.
    fn narrow_to_end(&self, spot: &mut Spot) {
        let end = || {
            let of = spot.item().filter(|_| self.is_by_value() && self.quantity == Quantity::Own)?;
            let mark = self.stage.mark(of);
            let is_plain_range =
                matches!(mark.kind, MarkKind::Rule | MarkKind::Area) && mark.part.is_none() && mark.range().is_some();
            let encoded = self.ranked(mark).filter(|encoded| is_plain_range && encoded.is_on_axis())?;
            let value = self.stage.encoded_value(of, encoded).number_or_nan();
            let is_on_mark = |end: &Point| mark.kind == MarkKind::Area || spot.figure.distance(*end) < 1.0;
            self.stage.moved_to(spot.view, spot.anchor, encoded, value).filter(is_on_mark)
        };
        if let Some(end) = end() {
            spot.figure = Figure::Point(end);
            spot.anchor = end;
        }
    }

    /// The last by its own values is just the greatest, which is rarely what the author meant.
    fn warn_of_order_by_measure(&self, mark: &Mark) {
        let Some(name) = self.target.field.as_ref().filter(|_| !self.is_by_value()) else { return };
        if mark.measure().is_some_and(|measure| measure.shows(&name.field)) {
            let picked = if self.sign() > 0.0 { "greatest" } else { "least" };
            let message = format!("\"field\" orders the marks, so this picks the {picked} \"{}\"", name.text);
            let help = "leave \"field\" out to go along the axis; \"layer\" picks a layer";
            self.stage.job.warn(Diagnostic::spec(message).at(&name.path).with_help(help));
        }
    }
}

/// Puts a newcomer among the leaders. Of equals, the first in reading order is ahead.
fn enter(stage: &Stage, leaders: &mut Vec<Leader>, new: Leader) {
    let first_equal = leaders.partition_point(|leader| leader.score > new.score);
    let equals = &leaders[first_equal..leaders.partition_point(|leader| leader.score >= new.score)];
    let is_same_datum = |other: &Leader| {
        other.item.mark != new.item.mark
            && stage.mark(other.item).view == stage.mark(new.item).view
            && Place::of(stage, other.item) == Place::of(stage, new.item)
    };
    if !equals.iter().rev().take(MOST_COMPARED_TIES).any(is_same_datum) {
        let ahead = equals.partition_point(|leader| stage.compare(leader.item, new.item).is_lt());
        leaders.insert(first_equal + ahead, new);
    }
}
