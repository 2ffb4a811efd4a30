//! The values that callout works out from an instance's marks: totals, shares, ranks, counts and aggregates.

use std::collections::HashSet;

use callout_base::{Diagnostic, Result};
use callout_data::{ColumnKind, Value};
use callout_layout::{Aggregation, MarkRow, Stack};

use super::{Reader, Request, Worded, fields::Asked};
use crate::{
    format,
    grammar::{AggregateOp, Name, Over, Slot, Whole},
    select::{Lookup, Pick, Quantity, SpotKind, found},
    statistics::summarize,
};

/// A slot's value, or why it has no meaning here.
pub(super) type Meaning = Result<Lookup<Worded>>;

impl Reader<'_> {
    /// `name` is the slot as the spec writes it.
    pub(super) fn slot(&self, slot: &Slot, name: &str, request: Request) -> Result<Worded> {
        self.meaning(slot, Some(request))?.map_err(|why| {
            let message = format!("{{{name}}} has no meaning here: {why}");
            Diagnostic::spec(message).at(request.path).with_help(self.slots_that_work())
        })
    }

    /// Without a request, the slot is only tried, and gives no warning.
    fn meaning(&self, slot: &Slot, request: Option<Request>) -> Meaning {
        let root = Default::default();
        let asked = request.unwrap_or(Request::at(&root));
        match slot {
            Slot::Count => self.count(),
            Slot::Total => self.total(),
            Slot::Share => self.share(request),
            Slot::Series => self.series(request),
            Slot::Rank => self.rank(request),
            Slot::Change => self.change(asked, request.is_some()),
            Slot::PercentChange => self.percent_change(asked, request.is_some()),
            Slot::GrowthRate => self.growth_rate(request),
            Slot::Slope | Slot::Intercept | Slot::R2 => self.trend(slot),
            Slot::Over(Over::First, name) => self.end(name, false, asked),
            Slot::Over(Over::Last, name) => self.end(name, true, asked),
            Slot::Over(Over::Aggregate(op), name) => self.aggregate(*op, name, asked),
        }
    }

    /// The help that lists the slots which have a meaning for this instance.
    pub(super) fn slots_that_work(&self) -> String {
        let works = |slot: &Slot| matches!(self.meaning(slot, None), Ok(Ok(_)));
        let own = self.own_values().into_iter().flatten().map(|own| format!("{{{}}}", own.name));
        let plain = Slot::PLAIN.iter().filter(|(_, slot)| works(slot)).map(|(name, _)| format!("{{{name}}}"));
        let over = Over::ALL.iter().filter(|_| !self.marks().is_empty()).map(|(name, _)| format!("{{{name}.NAME}}"));
        let all: Vec<String> = own.chain(plain).chain(over).collect();
        match all.is_empty() {
            true => "no slot works without a target in the data".into(),
            false => format!("the slots that work here are {}", all.join(", ")),
        }
    }

    /// The marks, which must have a measure.
    pub(super) fn measured_marks(&self) -> Lookup<&[Pick]> {
        match self.marks() {
            [] => Err("the target has no marks".into()),
            marks if marks.iter().any(|pick| self.mark(*pick).measure.is_none()) => {
                Err("the marks show no quantitative field".into())
            }
            marks => Ok(marks),
        }
    }

    /// Whether the target is a region that happens to hold no mark, which is a fact of the data and no fault.
    pub(super) fn is_empty_region(&self) -> bool {
        self.marks().is_empty() && self.group.spots.iter().any(|spot| spot.is_region())
    }

    /// The sum of the counts that the marks show, or else their number.
    fn count(&self) -> Meaning {
        let spots = &self.group.spots;
        if spots.is_empty() {
            return Ok(Err("the annotation has no target".into()));
        }
        let count_of = |pick: &Pick| {
            let shown = self.mark(*pick).channels.iter().find(|encoded| encoded.is_count());
            shown.map_or(1.0, |encoded| self.stage.encoded_value(pick.item, encoded).number_or_nan())
        };
        let count = match self.marks() {
            [] if !self.is_empty_region() => spots.len() as f64,
            marks => marks.iter().map(count_of).fold(0.0, |sum, count| sum + count),
        };
        Ok(Ok(Worded { value: count.into(), words: format::short_number(count, true, self.env()) }))
    }

    /// The stacks that some marks are pieces of, each once.
    fn stacks(&self, marks: &[Pick]) -> Vec<Stack<'_>> {
        let mut seen = HashSet::new();
        let stacks = marks.iter().map(|pick| (pick.item.mark, self.mark(*pick).stack_of(self.row(*pick))));
        stacks.filter(|(mark, stack)| seen.insert((*mark, stack.id))).map(|(_, stack)| stack).collect()
    }

    /// The marks, which must be amounts that add up.
    fn pieces(&self) -> Lookup<&[Pick]> {
        let marks = self.measured_marks()?;
        match marks.iter().any(|pick| self.mark(*pick).is_summary()) {
            true => Err("boxes and error bars do not add up".into()),
            false => Ok(marks),
        }
    }

    fn total(&self) -> Meaning {
        if self.is_empty_region() {
            return Ok(Ok(self.plain(0.0.into())));
        }
        let marks = found!(self.pieces());
        let totals = self.stacks(marks).into_iter().map(|stack| stack.total).filter(|total| total.is_finite());
        Ok(Ok(self.amount(self.mark(marks[0]), totals.sum())))
    }

    fn share(&self, request: Option<Request>) -> Meaning {
        let marks = found!(self.pieces());
        let mark = self.mark(marks[0]);
        if let Some(request) =
            request.filter(|_| mark.measure().is_some_and(|it| it.chain.stack.is_none() || !mark.has_stacks()))
            && mark.data.len() > 1
        {
            let message = "no marks are stacked on others, so each {share} is 100%".to_owned();
            self.warn(request, message, "for a share of all marks, add their sum with a joinaggregate transform");
        }
        let part: f64 = marks.iter().map(|pick| self.mark(*pick).part_of_whole(self.row(*pick))).sum();
        let whole: f64 = self.stacks(marks).iter().map(Stack::whole).sum();
        self.in_format(part / whole, ".0%").map(Ok)
    }

    fn series(&self, request: Option<Request>) -> Meaning {
        let spot = self.group.spots.first();
        if let Some(group) = spot.and_then(|spot| spot.datum.group()) {
            return Ok(Ok(self.plain(group.name.as_str().into())));
        }
        if let Some([entry]) =
            self.own_values().filter(|_| spot.is_some_and(|it| matches!(it.kind, SpotKind::LegendEntry { .. })))
        {
            return Ok(Ok(self.plain(entry.words.as_str().into())));
        }
        let first = *found!(self.marks().first().ok_or("the target has no marks".to_owned()));
        let name = found!(self.series_name(first).ok_or("no field tells one series from another".to_owned()));
        let is_same_series = |pick: &Pick| {
            let series = |pick: Pick| self.mark(pick).series_of(self.row(pick));
            (pick.item.mark == first.item.mark && series(*pick) == series(first))
                || self.series_name(*pick).as_ref() == Some(&name)
        };
        if let Some(request) = request.filter(|_| !self.marks()[1..].iter().all(is_same_series)) {
            let message = "{series} differs among the marks of one text, which gives the first mark's".to_owned();
            self.warn(request, message, "use \"groupby\" for a text on each series, or first.NAME and sum.NAME");
        }
        Ok(Ok(self.plain(name.into())))
    }

    /// Where each layer is one series, a layer is named after its measure.
    fn series_name(&self, pick: Pick) -> Option<String> {
        let mark = self.mark(pick);
        let title = || mark.measure().filter(|_| !mark.places.is_empty()).map(|measure| measure.title.clone());
        mark.series_name(self.row(pick)).or_else(title)
    }

    fn rank(&self, request: Option<Request>) -> Meaning {
        let marks = found!(self.measured_marks());
        let first = marks[0];
        let mark = self.mark(first);
        let row = self.row(first);
        let is_stack = matches!(self.group.spots[..], [ref spot] if matches!(spot.kind, SpotKind::Stack(_)));
        let is_series = || {
            let series = mark.series_of(row);
            let is_member =
                |pick: &Pick| pick.item.mark == first.item.mark && mark.series_of(self.row(*pick)) == series;
            marks.len() == mark.series()[series].rows.len() && marks.iter().all(is_member)
        };
        let quantity = match marks {
            [_] if !is_stack => Quantity::new(None, first.statistic),
            _ if self.are_one_stack(marks) => Quantity::new(Some(Whole::Stack), first.statistic),
            _ if is_series() => Quantity::Total(Whole::Series),
            _ => {
                if let Some(request) = request {
                    let message = "{rank} differs among the marks of one text, which gives the first mark's".to_owned();
                    self.warn(request, message, "rank one mark, stack or series, or use first.NAME and sum.NAME");
                }
                Quantity::new(None, first.statistic)
            }
        };
        let rank = self.stage.rank(MarkRow { mark: first.item.mark, row }, quantity);
        Ok(Ok(self.plain(rank.map_or(Value::Null, Value::from))))
    }

    /// The sum, mean or the like of a field or channel: over the marks, or over their rows if aggregation dropped it.
    fn aggregate(&self, op: AggregateOp, name: &Name, request: Request) -> Meaning {
        if self.is_empty_region() {
            return Ok(Ok(self.plain(if op == AggregateOp::Sum { 0.0.into() } else { "n/a".into() })));
        }
        let first = *found!(self.marks().first().ok_or("the target has no marks".to_owned()));
        let asked = Asked::of(name, self.mark(first));
        let mut values = Vec::new();
        for pick in self.marks() {
            self.add_values(*pick, asked, request, &mut values)?;
        }
        let is_date = values.iter().any(|value| matches!(value, Value::Date(_)));
        let mut numbers: Vec<f64> = values.iter().map(Value::number_or_nan).filter(|it| it.is_finite()).collect();
        let value = match summarize(op, &mut numbers) {
            Some(_) if is_date && op == AggregateOp::Sum => return Ok(Err("dates do not add up".into())),
            Some(time) if is_date => Value::Date(time),
            Some(number) => Value::Number(number),
            None if values.iter().any(Value::is_valid) => return Ok(Err(format!("\"{}\" is not a number", name.text))),
            None => Value::Null,
        };
        let mark = self.mark(first);
        let shown = match op {
            AggregateOp::Mean => format::rounded_mean(asked.encoding(mark), &value),
            _ => value.clone(),
        };
        Ok(Ok(Worded { words: self.words_of(mark, asked, &shown), value }))
    }

    fn add_values(&self, pick: Pick, asked: Asked, request: Request, values: &mut Vec<Value>) -> Result<()> {
        let mark = self.mark(pick);
        let encoded = asked.encoding(mark);
        let field = match asked {
            _ if pick.statistic.is_some() && asked.is_measure(mark) => None,
            Asked::Field(name) => Some(&name.field).filter(|field| !mark.datums().has(field)),
            // A bin or a box stands for the rows in it.
            Asked::Channel(_) => encoded
                .filter(|it| it.chain.bins().is_some() || it.chain.aggregation == Some(Aggregation::Summary))
                .and_then(|encoded| encoded.field.as_ref()),
        };
        let Some(column) = field.and_then(|field| mark.source.column(field)) else {
            values.push(self.value_of(pick, asked, request)?);
            return Ok(());
        };
        // The source may still hold dates as the file's text.
        let is_dated_text =
            encoded.is_some_and(|it| it.chain.time_unit().is_some()) && column.kind() != ColumnKind::Date;
        let typed = |value: Value| if is_dated_text { Value::Date(value.to_time(self.env().zone())) } else { value };
        values.extend(self.stage.source_rows(pick.item).into_iter().map(|row| typed(column.get(row as usize))));
        Ok(())
    }
}
