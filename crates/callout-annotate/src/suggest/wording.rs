//! The pieces that a suggestion's words are made of: what is measured, how much, of whom and when.
//!
//! A piece is a part of a template. It has a slot where one gives the right words, and else the words themselves.

use callout_data::{ColumnKind, Field, TimePart, Value};
use callout_encode::FieldType;
use callout_layout::{Encoded, Mark};
use serde_json::{Value as Json, json};

use super::{Amount, End, Form, Observation, Reading, reading::are_one_quantity, subject::Subject};
use crate::{
    format::{self, YEARS},
    select::cycle,
};

pub fn capitalized(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Words that are safe in a template.
pub fn escaped(words: &str) -> String {
    words.replace('{', "{{").replace('}', "}}")
}

/// A bold line over a template.
pub fn note(title: &str, template: &str) -> Json {
    json!({"title": capitalized(title), "template": template})
}

/// Whether a channel's values are dates, or numbers that can only be years.
pub fn is_time(encoded: &Encoded) -> bool {
    let are_years = || {
        let is_whole = encoded.values.numbers().iter().all(|number| number.is_nan() || number.fract() == 0.0);
        let is_named = encoded.field_type.is_discrete() || !encoded.is_aggregated();
        is_whole
            && is_named
            && encoded.values.extent().is_some_and(|(low, high)| YEARS.contains(&low) && YEARS.contains(&high))
    };
    encoded.field_type == FieldType::Temporal || encoded.values.kind() == ColumnKind::Date || are_years()
}

/// Whether its dates are of no particular year, such as months or hours, and so have no first and no latest.
pub fn comes_round(encoded: &Encoded) -> bool {
    cycle(encoded).is_some()
}

/// The word before a date: "in" a month, "on" a day, "at" an hour.
fn preposition(encoded: &Encoded, mark: &Mark, zone: &callout_data::Zone) -> &'static str {
    use TimePart::{Date, Day, DayOfYear, Hours, Minutes, Month, Seconds};
    if let Some(unit) = encoded.chain.time_unit() {
        return match () {
            () if unit.has(Date) && !unit.has(Month) => "on day",
            () if [Date, Day, DayOfYear].into_iter().any(|part| unit.has(part)) => "on",
            () if [Hours, Minutes, Seconds].into_iter().any(|part| unit.has(part)) => "at",
            () => "in",
        };
    }
    let is_within_a_month = |row: usize| match encoded.values.get(row) {
        Value::Date(time) => zone.civil(time).is_some_and(|date| date.day != 1 || encoded.words(row).contains(':')),
        _ => false,
    };
    if (0..mark.data.len().min(64)).any(is_within_a_month) { "on" } else { "in" }
}

/// One of the things that tell a mark from the others.
struct Name {
    words: String,
    /// Whether it ends in a number that a value after it would run into.
    is_number: bool,
}

impl Reading<'_> {
    pub fn subject(&self) -> Subject {
        let mut subject = Subject::of(self.measure);
        match self.amount {
            Amount::Total if !subject.is_counted && !subject.noun.starts_with("total") => {
                subject.noun = format!("total {}", subject.noun);
            }
            Amount::Median => subject.noun = format!("median {}", subject.noun),
            _ => {}
        }
        subject
    }

    /// "Highest price", or "Most cars".
    pub fn superlative(&self, end: End) -> String {
        let subject = self.subject();
        let are_whole = || self.observations().all(|it| it.value >= 0.0 && it.value.fract() == 0.0);
        let word = if subject.is_counted || (subject.is_bare_plural() && are_whole()) {
            end.pick("Most", "Fewest")
        } else {
            end.pick("Highest", "Lowest")
        };
        format!("{word} {}", subject.noun)
    }

    /// A slot, unless a field of its name would fill it.
    fn slot_or(&self, slot: &str, words: &str) -> String {
        let field = Field::literal(slot);
        let is_taken = self.mark().datums().has(&field) || self.mark().source.has(&field);
        if is_taken { escaped(words) } else { format!("{{{slot}}}") }
    }

    fn number(&self, value: f64) -> String {
        match self.amount {
            Amount::Share => format!("{:.0}%", 100.0 * value),
            _ if self.is_shortened(value) => {
                let (size, letter) =
                    [(1e12, 'T'), (1e9, 'B')].into_iter().find(|(size, _)| value.abs() >= *size).unwrap_or((1e6, 'M'));
                let short = format::formatted(&(value / size).into(), ".3~r", &self.stage.chart.env);
                format!("{}{letter}", short.unwrap_or_default())
            }
            _ => {
                let env = &self.stage.chart.env;
                let rounded =
                    self.rounding(value).and_then(|format| format::formatted(&value.into(), format, env).ok());
                rounded.unwrap_or_else(|| format::in_channel(self.measure, &value.into(), env))
            }
        }
    }

    /// The format for a number whose decimals are more than a sentence needs.
    fn rounding(&self, value: f64) -> Option<&'static str> {
        let has_three_decimals = crate::statistics::tidy(value * 100.0).fract() != 0.0;
        match value.abs() {
            _ if self.measure.has_number_format() => None,
            size if size >= 10_000.0 || (size >= 100.0 && has_three_decimals) => Some(",.0f"),
            size if size >= 10.0 && has_three_decimals => Some(".1f"),
            _ => None,
        }
        .filter(|_| value.fract() != 0.0)
    }

    /// Nobody reads all the digits of millions, unless the chart's own format has them.
    fn is_shortened(&self, value: f64) -> bool {
        (1e6..1e15).contains(&value.abs()) && !self.measure.has_number_format()
    }

    /// The value of the mark that the annotation targets, with its unit.
    pub fn own_value(&self, observation: &Observation) -> String {
        let words = self.number(observation.value);
        match self.amount {
            Amount::Share => self.slot_or("share", &words),
            _ if self.is_shortened(observation.value) => self.amount_of(observation.value),
            // No slot puts a sign before a currency.
            _ if observation.value < 0.0 && !self.subject().before.is_empty() => self.amount_of(observation.value),
            _ => {
                let slot = self.slot_or("measure", &words);
                let rounded = self
                    .rounding(observation.value)
                    .map(|format| slot.replace("{measure}", &format!("{{measure:{format}}}")));
                self.subject().with_unit(&rounded.unwrap_or(slot))
            }
        }
    }

    /// Any other value, with its unit.
    pub fn amount_of(&self, value: f64) -> String {
        let size = escaped(&self.number(crate::statistics::tidy(value.abs())));
        let size = if self.amount == Amount::Share { size } else { self.subject().with_unit(&size) };
        if value < 0.0 { format!("−{size}") } else { size }
    }

    /// Where the targeted mark lies along the dimension: " in Oct 2007", " at age 30".
    pub fn own_when(&self, observation: &Observation) -> String {
        self.whereabouts(observation, |words| self.slot_or("dimension", words))
    }

    /// The same for any other mark.
    pub fn when(&self, observation: &Observation) -> String {
        self.whereabouts(observation, escaped)
    }

    fn whereabouts(&self, observation: &Observation, write: impl Fn(&str) -> String) -> String {
        let mark = self.stage.mark(observation.of);
        let Some(dimension) = mark.dimension() else { return String::new() };
        let env = &self.stage.chart.env;
        let value = dimension.values.get(observation.row);
        let words = write(&format::shown(dimension, &value, env));
        match value {
            _ if is_time(dimension) => format!(" {} {words}", preposition(dimension, mark, env.zone())),
            Value::Number(_) if self.form == Form::Cloud => {
                format!(" with {}", self.name(dimension, observation, Some(words)).words)
            }
            Value::Number(_) => format!(" at {}", self.name(dimension, observation, Some(words)).words),
            _ if mark.kind.is_path() => format!(" in {words}"),
            _ => format!(" for {words}"),
        }
    }

    /// A row's value on a channel as a name. A bare number gets its field's name, unless a guide has words for it.
    fn name(&self, encoded: &Encoded, observation: &Observation, written: Option<String>) -> Name {
        let mark = self.stage.mark(observation.of);
        let row = observation.row;
        let chart = self.stage.chart;
        let value = encoded.values.get(row);
        let words = written.unwrap_or_else(|| escaped(&format::shown(encoded, &value, &chart.env)));
        if matches!(value, Value::Text(_)) && value.number_or_nan().is_nan() || is_time(encoded) {
            return Name { words, is_number: false };
        }
        let axes = chart.axes.iter().filter(|axis| axis.channel == encoded.channel);
        let ticks = axes.flat_map(|axis| &axis.ticks).map(|tick| (&tick.value, &tick.label));
        let legends = chart.legends.iter().filter(|legend| legend.channels.contains(&encoded.channel));
        let entries = legends.flat_map(|legend| &legend.entries).map(|entry| (&entry.value, &entry.label));
        let is_word = |label: &str| label.starts_with(char::is_alphabetic) && label != value.to_string();
        let mut labels = ticks.chain(entries).filter(|_| encoded.field_type.is_discrete());
        if let Some((_, label)) = labels.find(|(own, label)| **own == value && is_word(label)) {
            return Name { words: escaped(label), is_number: false };
        }
        // Bins that the data comes in have their other end on a channel of its own.
        let end =
            encoded.channel.secondary().and_then(|end| mark.channel(end)).filter(|_| encoded.chain.bins().is_none());
        let end = end.map(|end| format!(" – {}", format::in_channel(encoded, &end.values.get(row), &chart.env)));
        let words = words + &escaped(&end.unwrap_or_default());
        Name { words: Subject::of(encoded).named(&words, encoded.field_type.is_discrete()), is_number: true }
    }

    fn cell_names(&self, observation: &Observation) -> Vec<Name> {
        let chart = self.stage.chart;
        let name = |(field, value): &(String, Value)| {
            let is_year = value.as_number().is_some_and(|number| YEARS.contains(&number));
            let words = match value {
                // A cell's header has the words for a date or a bin, which its column's name does not tell.
                _ if !self.mark().source.has(&Field::literal(field)) => return None,
                Value::Text(_) => return Some(Name { words: escaped(&value.to_string()), is_number: false }),
                Value::Number(_) if is_year => return Some(Name { words: value.to_string(), is_number: false }),
                Value::Number(_) => Subject::of_field(field).named(&value.to_string(), true),
                _ => return None,
            };
            Some(Name { words, is_number: true })
        };
        let is_cut = |(field, _): &&(String, Value)| self.mark().channels.iter().any(|it| it.column.name() == field);
        let facet = chart.views[self.view_of(observation)].facet.iter();
        facet.filter(|own| !is_cut(own) || self.amount == Amount::Total).filter_map(name).collect()
    }

    fn series_names(&self, observation: &Observation) -> Vec<Name> {
        let mark = self.stage.mark(observation.of);
        let repeats = |key: &Encoded, other: &Encoded| {
            other.column == key.column && (other.channel.is_xy() || Some(other.channel) == mark.dimension)
        };
        let is_apart = |key: &&Encoded| !mark.channels.iter().any(|other| repeats(key, other));
        let keys = self.keys(observation).filter(is_apart).filter(|key| key.values.get(observation.row).is_valid());
        let layer = self.layer_name(observation).map(|words| Name { words, is_number: false });
        keys.map(|key| self.name(key, observation, None)).chain(layer).chain(self.cell_names(observation)).collect()
    }

    /// Where layers show different fields under one title, the name of this one.
    fn layer_name(&self, observation: &Observation) -> Option<String> {
        let own = self.stage.mark(observation.of);
        let mut measures = self.other_measures(own).filter(|other| other.column != self.measure.column);
        let shares_title = self.measure.has_own_title && measures.any(|other| are_one_quantity(other, self.measure));
        let field = self.measure.field.as_ref().filter(|_| shares_title)?;
        let in_legend = own.series_name(observation.row).filter(|_| own.series_keys().next().is_none());
        Some(escaped(&in_legend.unwrap_or_else(|| Subject::of_field(field.name()).noun)))
    }

    /// The name of an observation's series and cell, if there are others.
    pub fn series_name(&self, observation: &Observation) -> Option<String> {
        joined(&self.series_names(observation))
    }

    /// The slots that name any of its series, if their names are words.
    pub fn series_slot(&self) -> Option<String> {
        let slot = |key: &Encoded| {
            let slot = self.slot_or(key.channel.name(), "");
            (key.values.kind() == ColumnKind::Text || is_time(key)).then_some(slot).filter(|slot| !slot.is_empty())
        };
        let slots: Option<Vec<String>> = self.keys(&self.series[0][0]).map(slot).collect();
        slots.filter(|slots| !slots.is_empty()).map(|slots| slots.join(", "))
    }

    /// The name of its series alone, or of its layer where each layer is a series.
    pub fn line_name(&self, observation: &Observation) -> String {
        let keys: Vec<_> = self.keys(observation).map(|key| self.name(key, observation, None)).collect();
        let own = || self.stage.mark(observation.of).series_name(observation.row).map(|name| escaped(&name));
        joined(&keys)
            .or_else(own)
            .or_else(|| self.layer_name(observation))
            .unwrap_or_else(|| escaped(&self.subject().noun))
    }

    /// The name of its cell, if the chart is a facet.
    pub fn cell_name(&self, observation: &Observation) -> Option<String> {
        joined(&self.cell_names(observation))
    }

    /// `words` after the name of an observation's series: "GOOG: 707 in Oct 2007".
    pub fn of_series(&self, observation: &Observation, words: &str) -> String {
        match self.series_name(observation) {
            Some(name) => format!("{}: {words}", capitalized_name(&name, &self.series_names(observation))),
            None => capitalized(words),
        }
    }

    /// `value` with all that tells one mark from the others: "USA: 254", or "158 hp for USA, 8 cylinders".
    /// None if nothing does.
    pub fn of_mark(&self, observation: &Observation, value: &str) -> Option<String> {
        let mark = self.stage.mark(observation.of);
        let is_place = |encoded: &&Encoded| {
            Some(encoded.channel) != mark.measure
                && (encoded.channel.is_xy() || Some(encoded.channel) == mark.dimension)
        };
        let places = mark.channels.iter().filter(is_place);
        let (times, places): (Vec<_>, Vec<_>) = places.partition(|encoded| is_time(encoded));
        let place = |encoded: &Encoded| {
            let slot = format::shown(encoded, &encoded.values.get(observation.row), &self.stage.chart.env);
            self.name(encoded, observation, Some(self.slot_or(encoded.channel.name(), &slot)))
        };
        let own = self.own_name(observation).map(|words| Name { words, is_number: false });
        let mut names: Vec<Name> = own.into_iter().chain(places.into_iter().map(place)).collect();
        names.extend(self.series_names(observation));
        names.sort_by_key(|name| name.is_number);

        let zone = self.stage.chart.env.zone();
        let when = |encoded: &Encoded| format!(" {} {}", preposition(encoded, mark, zone), place(encoded).words);
        let when: String = times.into_iter().map(when).collect();
        let link = if self.measure.is_count() && names.iter().all(|name| name.is_number) { "with" } else { "for" };
        match joined(&names) {
            Some(all) if names.iter().any(|name| name.is_number) => Some(format!("{value} {link} {all}{when}")),
            Some(all) => Some(format!("{all}: {value}{when}")),
            None => (!when.is_empty()).then(|| format!("{value}{when}")),
        }
    }

    /// Where each mark is one row, a field of names that no channel shows, such as a country or a film's title.
    pub fn name_field(&self) -> Option<Field> {
        const SAMPLED: usize = 200;
        let mark = Some(self.mark()).filter(|mark| mark.grain.is_none() && self.amount == Amount::Own)?;
        let is_name = |value: &Value| {
            let Value::Text(text) = value else { return false };
            text.starts_with(char::is_alphabetic) && text.len() <= 50 && !text.contains("://")
        };
        let has_names = |field: &Field| {
            let is_shown =
                mark.encoding_of(field).is_some_and(|it| it.channel.is_position() || it.channel.has_legend());
            let Some(column) = mark.data.column(field).filter(|_| !is_shown) else { return false };
            let rows: Vec<u32> = (0..column.len() as u32).step_by(column.len() / SAMPLED + 1).collect();
            let distinct = column.take(&rows).distinct().values;
            let is_date = |value: &Value| {
                value.to_string().contains(|letter: char| letter.is_ascii_digit())
                    && callout_data::parse_date(&value.to_string(), self.stage.chart.env.zone()).is_some()
            };
            let names = distinct.iter().filter(|value| is_name(value) && !is_date(value));
            10 * names.count() >= 7 * rows.len()
        };
        let fields: Vec<Field> =
            mark.data.names().map(Field::literal).chain(super::map::properties(mark)).filter(has_names).collect();
        // The one that the author put in a tooltip or a label, or else the one with the fullest words.
        let length = |field: &Field| {
            let column = mark.data.column(field);
            column
                .iter()
                .flat_map(|column| column.iter().take(SAMPLED))
                .map(|value| value.to_string().len())
                .sum::<usize>()
        };
        let is_code = |field: &Field| length(field) <= 4 * mark.data.len().min(SAMPLED);
        let best = fields.into_iter().min_by_key(|field| (mark.encoding_of(field).is_none(), is_code(field)));
        best.filter(|_| self.form != Form::Sequence)
    }

    /// What an observation's own row is called.
    pub fn own_name(&self, observation: &Observation) -> Option<String> {
        let value = self.stage.mark(observation.of).data.column(&self.name_field()?)?.get(observation.row);
        value.is_valid().then(|| escaped(&value.to_string()))
    }
}

fn joined(names: &[Name]) -> Option<String> {
    let mut words: Vec<&str> = names.iter().map(|name| name.words.as_str()).collect();
    words.dedup();
    (!words.is_empty()).then(|| words.join(", "))
}

/// A name from the data keeps its spelling, and one that starts with a field's name gets a capital.
fn capitalized_name(joined: &str, names: &[Name]) -> String {
    if names[0].is_number { capitalized(joined) } else { joined.to_owned() }
}
