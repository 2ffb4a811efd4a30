//! The value of a field or a channel, for one mark and for several.

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::{Field, Value};
use callout_layout::{Channel, Encoded, Mark};

use super::{Reader, Request, Worded};
use crate::{
    format,
    grammar::{ChannelName, Name},
    select::{Datum, NamedValue, Pick, Quantity, encoding, share_of},
};

/// What a text asks each mark for.
#[derive(Clone, Copy)]
pub(super) enum Asked<'a> {
    Field(&'a Name),
    Channel(&'a ChannelName),
}

impl<'a> Asked<'a> {
    /// A field wins over a channel of its name.
    pub fn of(name: &'a Name, mark: &Mark) -> Self {
        let is_field = mark.datums().has(&name.field) || mark.source.has(&name.field);
        if is_field || encoding(mark, &name.channel).is_none() {
            Self::Field(name)
        } else {
            Self::Channel(&name.channel)
        }
    }

    /// The channel that shows it.
    pub fn encoding(self, mark: &Mark) -> Option<&Encoded> {
        match self {
            Self::Field(name) if self.is_count_of(mark, name) => mark.channels.iter().find(|it| it.is_count()),
            // The measure may show a field that a binned or floored channel shows too.
            Self::Field(name) => mark.measure().filter(|it| it.shows(&name.field)).or(mark.encoding_of(&name.field)),
            Self::Channel(name) => encoding(mark, name),
        }
    }

    fn is_count_of(self, mark: &Mark, name: &Name) -> bool {
        let is_added = mark.datums().has(&name.field) && !mark.data.has(&name.field);
        is_added && mark.encoding_of(&name.field).is_none() && name.field == Field::literal("count")
    }

    pub fn is_measure(self, mark: &Mark) -> bool {
        self.encoding(mark).zip(mark.measure()).is_some_and(|(own, measure)| own.column == measure.column)
    }

    fn name(self) -> String {
        match self {
            Self::Field(name) => name.text.clone(),
            Self::Channel(name) => name.to_string(),
        }
    }
}

impl<'a> Reader<'a> {
    /// The values that the first target has of its own, as an axis value or a legend entry has.
    pub(super) fn own_values(&self) -> Option<&'a [NamedValue]> {
        if let Datum::Values(values) = &self.group.spots.first()?.datum { Some(&values.named) } else { None }
    }

    /// Whether the data has a field of this name. A mark's count is callout's own name, and no such field.
    pub(super) fn has_field(&self, name: &Name) -> bool {
        if let Some(values) = self.own_values() {
            return values.iter().any(|own| own.name == name.text);
        }
        let first = self.marks().first().map(|pick| self.mark(*pick));
        first.is_some_and(|mark| {
            let is_there = mark.datums().has(&name.field) || mark.source.has(&name.field);
            is_there && !Asked::Field(name).is_count_of(mark, name)
        })
    }

    /// The value of a field, or else of the channel of that name.
    pub(super) fn named(&self, name: &Name, request: Request) -> Result<Worded> {
        let is_channel = match (self.own_values(), self.own_first()) {
            (Some(values), _) => !self.has_field(name) && self.own_channel(values, &name.channel).is_some(),
            (None, Some(first)) => matches!(Asked::of(name, self.mark(first)), Asked::Channel(_)),
            (None, None) => false,
        };
        let found = if is_channel { self.channel(&name.channel, request) } else { self.field(name, request) };
        found.map_err(|error| if error.help().is_some() { error } else { error.with_help(self.slots_that_work()) })
    }

    fn own_first(&self) -> Option<Pick> {
        self.group.spots.first()?.datum.picks().next()
    }

    pub(super) fn field(&self, name: &Name, request: Request) -> Result<Worded> {
        let missing = || Diagnostic::spec(format!("the target has no field \"{}\"", name.text)).at(request.path);
        match (self.own_values(), self.own_first()) {
            (Some(values), _) => {
                let names = || values.iter().map(|own| own.name.as_str()).collect::<Vec<_>>().join(", ");
                let found = values.iter().find(|own| own.name == name.text);
                found.map(Worded::from).ok_or_else(|| missing().with_help(format!("it has {}", names())))
            }
            (None, Some(_)) => self.of_marks(self.marks(), Asked::Field(name), request),
            (None, None) => Err(missing().with_help("only data, axis and legend targets have fields")),
        }
    }

    pub(super) fn channel(&self, name: &ChannelName, request: Request) -> Result<Worded> {
        let missing = || no_channel(name).at(request.path);
        match (self.own_values(), self.own_first()) {
            (Some(values), _) => self.own_channel(values, name).map(Worded::from).ok_or_else(missing),
            (None, Some(_)) => self.of_marks(self.marks(), Asked::Channel(name), request),
            (None, None) => Err(missing()),
        }
    }

    /// The one of a target's own values that a channel shows. An axis's value answers to the name of either axis.
    pub(super) fn own_channel<'v>(&self, values: &'v [NamedValue], name: &ChannelName) -> Option<&'v NamedValue> {
        let main = self.scope.marks_in(self.group.view).first().map(|mark| &self.stage.chart.marks[*mark]);
        let channel = main.and_then(|mark| encoding(mark, name)).map(|encoded| encoded.channel);
        let is_named = |own: &&NamedValue| own.channel.is_some_and(|own| name.is(own) || Some(own) == channel);
        let is_axis = !matches!(name, ChannelName::Other(_) | ChannelName::BuiltIn(_))
            || name.is(Channel::X)
            || name.is(Channel::Y);
        values.iter().find(is_named).or(values.first().filter(|_| is_axis))
    }

    /// A field's value as the data has it, which for a binned field is more than its bin.
    pub(super) fn own_value(&self, name: &Name, path: &JsonPath) -> Result<Value> {
        let worded = self.field(name, Request::at(path))?;
        let cut = self.own_first().filter(|pick| {
            let mark = self.mark(*pick);
            Asked::Field(name).encoding(mark).is_some_and(|encoded| encoded.chain.cut.is_some())
        });
        let Some(pick) = cut else { return Ok(worded.value) };
        self.check_single_valued(pick, &name.field).map_err(|error| error.at(path))?;
        Ok(self.stage.field_value(pick, &name.field).unwrap_or(worded.value))
    }

    /// One value for several marks: the total of the pieces of one stack, and otherwise the first mark's.
    pub(super) fn of_marks(&self, marks: &[Pick], asked: Asked, request: Request) -> Result<Worded> {
        let mark = self.mark(marks[0]);
        if asked.is_measure(mark) && self.are_one_stack(marks) {
            return if marks.len() > 1 {
                Ok(self.amount(mark, self.measure(marks, request)))
            } else {
                self.of_mark(marks[0], asked, request)
            };
        }
        let first = self.of_mark(marks[0], asked, request)?;
        let is_same = |pick: &Pick| self.value_of(*pick, asked, request).is_ok_and(|value| value == first.value);
        if !marks[1..].iter().all(is_same) {
            let name = asked.name();
            let message = format!("\"{name}\" differs among the marks of one text, which gives the first mark's");
            self.warn(request, message, format!("say which is meant, as in {{first.{name}}} or {{sum.{name}}}"));
        }
        Ok(first)
    }

    pub(super) fn are_one_stack(&self, marks: &[Pick]) -> bool {
        marks.iter().all(|pick| self.are_stacked(marks[0], *pick))
    }

    /// Whether two marks are pieces of one stack, or the same mark.
    pub(super) fn are_stacked(&self, a: Pick, b: Pick) -> bool {
        let stack = |pick: Pick| self.mark(pick).stack_of(self.row(pick)).id;
        a.item.mark == b.item.mark && a.statistic == b.statistic && stack(a) == stack(b)
    }

    /// Whether a request for the measure is for the share: a percent format on a chart that shows shares.
    pub(super) fn wants_share(&self, pick: Pick, request: Request) -> bool {
        let mark = self.mark(pick);
        let Some(measure) = mark.measure() else { return false };
        // Slices are shares, unless the data has made them fractions already.
        let is_pie = measure.channel == Channel::Theta && mark.stack_of(self.row(pick)).total > 1.0 + 1e-9;
        let is_percent = request.format.map_or(measure.has_percent_format(), format::is_percent);
        is_percent && (measure.chain.is_normalized() || (is_pie && measure.chain.stack.is_some()))
    }

    /// The sum of the measures of some marks; NaN if none has one.
    pub(super) fn measure(&self, marks: &[Pick], request: Request) -> f64 {
        let of = |pick: &Pick| match self.wants_share(*pick, request) {
            true => share_of(self.mark(*pick), self.row(*pick)),
            false => Quantity::new(None, pick.statistic).of(self.mark(*pick), self.row(*pick)),
        };
        marks.iter().map(of).filter(|value| value.is_finite()).reduce(|a, b| a + b).unwrap_or(f64::NAN)
    }

    /// A number in the format of a mark's measure.
    pub(super) fn amount(&self, mark: &Mark, number: f64) -> Worded {
        let value = Value::Number(number);
        let words = mark.measure().map(|measure| format::in_channel(measure, &value, self.env()));
        Worded { words: words.unwrap_or_else(|| format::plain(&value, self.env())), value }
    }

    /// One mark's value.
    pub(super) fn value_of(&self, pick: Pick, asked: Asked, request: Request) -> Result<Value> {
        let mark = self.mark(pick);
        let encoded = asked.encoding(mark);
        // A box has no value of its own for the field that it sums up, unless a statistic is named.
        let is_whole_box = mark.is_summary() && pick.statistic.is_none() && matches!(asked, Asked::Field(_));
        if asked.is_measure(mark) && !is_whole_box {
            return Ok(self.measure(&[pick], request).into());
        }
        let name = match (asked, encoded) {
            (Asked::Field(name), _) => name,
            (Asked::Channel(_), Some(encoded)) => return self.value_for_format(pick, encoded, request),
            (Asked::Channel(name), None) => {
                let known: Vec<_> = mark.channels.iter().map(|encoded| encoded.channel.name()).collect();
                return Err(no_channel(name).at(request.path).with_help(format!("it has {}", known.join(", "))));
            }
        };
        // Marks that are grouped by a field's bin or time unit have that value, unless a row was singled out.
        if let Some(encoded) = encoded.filter(|_| !mark.datums().has(&name.field))
            && self.stage.singled_row(pick).is_none()
        {
            return self.value_for_format(pick, encoded, request);
        }
        self.check_single_valued(pick, &name.field).map_err(|error| error.at(request.path))?;
        let value = self.stage.field_value(pick, &name.field);
        value.ok_or_else(|| self.stage.no_field(pick.item.mark, &name.text).at(request.path))
    }

    pub(super) fn of_mark(&self, pick: Pick, asked: Asked, request: Request) -> Result<Worded> {
        let mark = self.mark(pick);
        let value = self.value_of(pick, asked, request)?;
        let is_own_field = matches!(asked, Asked::Field(name) if mark.datums().has(&name.field));
        let words = match asked.encoding(mark) {
            // Marks that are grouped by a bin or a time unit are named after it.
            Some(encoded) if encoded.chain.cut.is_some() && !is_own_field => {
                format::shown(encoded, &self.stage.encoded_value(pick.item, encoded), self.env())
            }
            _ => self.words_of(mark, asked, &value),
        };
        Ok(Worded { value, words })
    }

    /// The words of a value that is exact, and so is no bin and no period.
    pub(super) fn words_of(&self, mark: &Mark, asked: Asked, value: &Value) -> String {
        let encoded = asked.encoding(mark);
        if let Some(encoded) = encoded.filter(|encoded| encoded.chain.time_unit().is_none()) {
            return format::in_channel(encoded, value, self.env());
        }
        let column = match asked {
            Asked::Field(name) => mark.datums().column(&name.field).or_else(|| mark.source.column(&name.field)),
            Asked::Channel(_) => None,
        };
        match (column, encoded) {
            (Some(column), _) => format::in_column(&column, value, self.env()),
            (None, Some(encoded)) => encoded.format(value),
            (None, None) => format::plain(value, self.env()),
        }
    }

    /// Refuses a field that aggregation dropped if the mark's rows disagree on it, and none of them was singled out.
    fn check_single_valued(&self, pick: Pick, field: &Field) -> Result<()> {
        let mark = self.mark(pick);
        let is_dropped = !mark.datums().has(field) && self.stage.singled_row(pick).is_none();
        let Some(column) = mark.source.column(field).filter(|_| is_dropped) else { return Ok(()) };
        let rows = self.stage.source_rows(pick.item);
        if rows.iter().all(|row| column.get(*row as usize) == column.get(rows[0] as usize)) {
            return Ok(());
        }
        let message = format!("\"{}\" differs among the {} rows that the mark aggregates", field.name(), rows.len());
        Err(Diagnostic::spec(message).with_help("name a field that the mark shows, or let the target pick a row"))
    }
}

impl From<&NamedValue> for Worded {
    fn from(named: &NamedValue) -> Self {
        Self { value: named.value.clone(), words: named.words.clone() }
    }
}

fn no_channel(name: &ChannelName) -> Diagnostic {
    Diagnostic::spec(format!("the target has no {name} channel"))
}
