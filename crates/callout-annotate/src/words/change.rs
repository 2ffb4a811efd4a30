//! What happens from an instance's first mark to its last.

use callout_base::Result;
use callout_data::Value;
use callout_encode::FieldType;
use callout_layout::{Encoded, Mark};

use super::{Reader, Request, Worded, fields::Asked, fit::years, slots::Meaning};
use crate::{
    format,
    grammar::{ChannelName, Name},
    select::{Datum, Grouping, Lookup, Pick, Spot, found},
};

/// The measure at the two ends of an instance.
struct Ends {
    from: f64,
    to: f64,
}

impl Reader<'_> {
    /// The marks at one end. Across several stacks that is the end's pieces, and within one stack a single piece.
    pub(super) fn end_marks(&self, is_last: bool) -> Vec<Pick> {
        let marks = self.marks();
        let Some(end) = (if is_last { marks.last() } else { marks.first() }) else { return Vec::new() };
        let is_whole_stack = self.group.spots.iter().all(|spot| matches!(spot.kind, crate::select::SpotKind::Stack(_)));
        if self.are_one_stack(marks) && !is_whole_stack {
            return vec![*end];
        }
        let mut pieces: Vec<Pick> = marks.iter().copied().filter(|pick| self.are_stacked(*end, *pick)).collect();
        // Two targets may have picked the same piece.
        pieces.sort_by_key(|pick| pick.item);
        pieces.dedup_by_key(|pick| pick.item);
        pieces.sort_by_key(|pick| pick.item != end.item);
        pieces
    }

    /// The spot at one end, if that is a place with values of its own that is not read for the marks in it.
    pub(super) fn end_place(&self, is_last: bool) -> Option<&Spot> {
        let spots = &self.group.spots;
        let spot = if is_last { spots.last() } else { spots.first() }?;
        let stands_for_marks = spots.len() == 1 && (spot.is_region() || spot.datum.group().is_some());
        (matches!(spot.datum, Datum::Values(_)) && !stands_for_marks).then_some(spot)
    }

    /// A field or channel of the first or the last target.
    pub(super) fn end(&self, name: &Name, is_last: bool, request: Request) -> Meaning {
        let own = self.own_values().filter(|_| self.has_field(name)).and(self.group.spots.first());
        if let Some(Spot { datum: Datum::Values(values), .. }) = self.end_place(is_last).or(own) {
            let by_field = values.named.iter().find(|own| own.name == name.text);
            let named = by_field.or_else(|| self.own_channel(&values.named, &name.channel));
            return Ok(named.map(Worded::from).ok_or(format!("the target has no field \"{}\"", name.text)));
        }
        let marks = self.end_marks(is_last);
        let Some(end) = marks.first() else {
            return Ok(if self.is_empty_region() {
                Ok(self.plain("n/a".into()))
            } else {
                Err("the target has no marks".into())
            });
        };
        let asked = Asked::of(name, self.mark(*end));
        let read = if asked.is_measure(self.mark(*end)) { &marks[..] } else { &marks[..1] };
        self.of_marks(read, asked, request).map(Ok)
    }

    fn ends(&self, request: Request, may_warn: bool) -> Lookup<Ends> {
        let measure = |is_last: bool| match self.end_place(is_last) {
            Some(Spot { datum: Datum::Values(values), .. }) => {
                let own = self.own_channel(&values.named, &ChannelName::Measure);
                own.map(|own| own.value.number_or_nan()).ok_or("the target has no measure".to_owned())
            }
            _ if self.is_empty_region() => Ok(f64::NAN),
            _ => self.measured_marks().map(|_| self.measure(&self.end_marks(is_last), request)),
        };
        let ends = Ends { from: measure(false)?, to: measure(true)? };
        if may_warn && self.is_one_mark_by_design() {
            let message = "a change needs two marks, and each instance has one".to_owned();
            self.warn(request, message, "set \"each\": false, or give the annotation a \"groupby\"");
        }
        if may_warn && self.ends_in_another_series() {
            let message = "this change runs from a mark of one series to a mark of another".to_owned();
            self.warn(request, message, "give the annotation a \"groupby\", or its target \"whole\": \"series\"");
        }
        Ok(ends)
    }

    /// Whether its marks are stretches of several series that are not stacked, so that its two ends are not comparable.
    fn ends_in_another_series(&self) -> bool {
        let [first, .., last] = *self.marks() else { return false };
        let series = |pick: Pick| (pick.item.mark, self.mark(pick).series_of(self.row(pick)));
        let is_of_first = |pick: &Pick| series(*pick) == series(first) && pick.item != first.item;
        !self.mark(first).has_stacks() && series(first) != series(last) && self.marks().iter().any(is_of_first)
    }

    /// Whether the instance is a single mark because each mark gets one, and not by chance of the data.
    pub(super) fn is_one_mark_by_design(&self) -> bool {
        self.group.grouping == Grouping::Each && self.group.spots.iter().all(|spot| spot.item().is_some())
    }

    pub(super) fn change(&self, request: Request, may_warn: bool) -> Meaning {
        let Ends { from, to } = found!(self.ends(request, may_warn));
        if !(to - from).is_finite() {
            return Ok(Ok(self.plain("n/a".into())));
        }
        // Two means may differ by a rounding error alone.
        let change = if (to - from).abs() <= 1e-11 * from.abs() { 0.0 } else { to - from };
        let size = match self.marks().first() {
            Some(first) => self.amount(self.mark(*first), change.abs()).words,
            None => format::short_number(change.abs(), true, self.env()),
        };
        let sign = if change < 0.0 { '−' } else { '+' };
        Ok(Ok(Worded { value: change.into(), words: format!("{sign}{size}") }))
    }

    pub(super) fn percent_change(&self, request: Request, may_warn: bool) -> Meaning {
        // Its own percent format is no request for shares.
        let Ends { from, to } = found!(self.ends(Request { format: Some(""), ..request }, may_warn));
        let change = (to - from) / from.abs();
        // "−0%" would tell a reader nothing.
        self.in_format(change, if (0.0005..0.005).contains(&change.abs()) { "+.1%" } else { "+,.0%" }).map(Ok)
    }

    /// The compound change for each year, or for each step.
    pub(super) fn growth_rate(&self, request: Option<Request>) -> Meaning {
        found!(self.measured_marks());
        if self.is_one_mark_by_design() {
            return Ok(Err("growth needs two marks, and each instance has one".into()));
        }
        let root = Default::default();
        let Ends { from, to } = found!(self.ends(Request { path: &root, format: Some("") }, false));
        let periods = self.periods(self.end_marks(false)[0], self.end_marks(true)[0], request)?;
        // No rate leads from a gain to a loss.
        let ratio = if to / from < 0.0 || periods == 0.0 { f64::NAN } else { to / from };
        self.in_format(libm::pow(ratio, 1.0 / periods) - 1.0, "+.1%").map(Ok)
    }

    /// The years or steps between two marks, along the first thing in which they differ.
    fn periods(&self, first: Pick, last: Pick, request: Option<Request>) -> Result<f64> {
        let mark = self.mark(first);
        for key in &mark.reading_order().keys {
            let encoded = key.channel.and_then(|channel| mark.channel(channel));
            let other = key.channel.and_then(|channel| self.mark(last).channel(channel));
            let Some((encoded, other)) = encoded.zip(other) else {
                return Ok(steps_between(&key.ranks, self.row(first), self.row(last).min(key.ranks.len() - 1)));
            };
            let [from, to] =
                [self.stage.encoded_value(first.item, encoded), self.stage.encoded_value(last.item, other)];
            if from == to || key.channel == mark.measure {
                continue;
            }
            if let (Value::Date(from), Value::Date(to), true) = (&from, &to, is_time(encoded)) {
                return Ok(years(*to, self.env()) - years(*from, self.env()));
            }
            let last_row = (0..mark.data.len()).find(|row| encoded.values.get(*row) == to);
            let steps = last_row.map_or(0.0, |row| steps_between(&key.ranks, self.row(first), row));
            if let Some(request) = request {
                self.warn_of_years_as_steps(mark, encoded, [&from, &to], steps, request);
            }
            return Ok(steps);
        }
        Ok(0.0)
    }

    fn warn_of_years_as_steps(&self, mark: &Mark, encoded: &Encoded, ends: [&Value; 2], steps: f64, request: Request) {
        let [from, to] = ends.map(Value::number_or_nan);
        let could_be_years = [from, to].iter().all(|end| format::YEARS.contains(end) && end.fract() == 0.0);
        if could_be_years && (to - from).abs() != steps && Some(encoded.channel) != mark.measure {
            let message =
                format!("{{growthRate}} is for each of the {steps} steps from {from} to {to}, and not for each year");
            self.warn(request, message, "give the field the type \"temporal\" for a yearly rate");
        }
    }
}

/// Months of no particular year come round again, and so are steps and not time.
pub(super) fn is_time(encoded: &Encoded) -> bool {
    match encoded.chain.time_unit() {
        Some(unit) => unit.has(callout_data::TimePart::Year),
        None => encoded.field_type == FieldType::Temporal || encoded.values.kind() == callout_data::ColumnKind::Date,
    }
}

/// How many different places there are after that of row `a`, up to that of row `b`.
fn steps_between(ranks: &[f64], a: usize, b: usize) -> f64 {
    let [low, high] = [ranks[a].min(ranks[b]), ranks[a].max(ranks[b])];
    let mut between: Vec<f64> = ranks.iter().copied().filter(|rank| low < *rank && *rank <= high).collect();
    between.sort_by(f64::total_cmp);
    between.dedup();
    between.len() as f64
}
