//! Gives a column the type that a spec needs, reading numbers and dates as people write them.

mod date;
pub(crate) mod number;

use std::{cell::Cell, sync::Arc};

use callout_base::{Cost, Diagnostic, Node, Result};

use self::number::DecimalMark;
use crate::{
    Column, ColumnKind, Env, Field, Table, TimeFormat, Value, Zone,
    column::{Cells, NULL, UNDEFINED, is_null},
    slot::Slot,
};

/// The type to which a field is parsed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parse {
    /// No change. As a hint, it has the column read in the same pass as the others.
    AsIs,
    /// Numbers.
    Number,
    /// Dates, in any usual spelling.
    Date,
    /// Dates in one format.
    DateAs {
        /// How they are written.
        format: TimeFormat,
        /// Whether they are in UTC, and not in the local zone.
        utc: bool,
    },
    /// True or false.
    Boolean,
    /// Text.
    Text,
}

impl Parse {
    /// Reads an entry of `format.parse`, such as `"number"` or `"date:'%d/%m/%Y'"`.
    pub fn read(node: &Node) -> Result<Self> {
        match node.value.as_str().and_then(|text| text.split_once(':')) {
            Some((kind @ ("date" | "utc"), pattern)) => {
                let unquoted = |quote| pattern.trim().strip_prefix(quote)?.strip_suffix(quote);
                let format = TimeFormat::new(unquoted('\'').or(unquoted('"')).unwrap_or(pattern));
                Ok(Self::DateAs { format, utc: kind == "utc" })
            }
            _ if node.is_null() => Ok(Self::AsIs),
            _ => node.choice(
                "type",
                &[
                    ("number", Self::Number),
                    ("integer", Self::Number),
                    ("date", Self::Date),
                    ("boolean", Self::Boolean),
                    ("string", Self::Text),
                ],
            ),
        }
    }

    /// Whether a cell's text can be read without a look at the rest of its column.
    pub(crate) fn has_quick_reading(&self) -> bool {
        matches!(self, Self::Number | Self::Date | Self::DateAs { .. })
    }

    /// The number or time in `text`, unless it is faulty or the rest of its column may change its meaning.
    #[inline]
    pub(crate) fn read_quickly(&self, text: &str, mark: DecimalMark, env: &Env) -> Option<f64> {
        match self {
            Self::Number => number::plain_with(text, mark),
            Self::Date => date::unambiguous(text, env.zone()),
            Self::DateAs { format, utc } => format.parse(text, env.zone().or_utc(*utc), env.time_locale()),
            _ => None,
        }
        .or_else(|| missing(text))
    }

    /// The column of what [`Parse::read_quickly`] gave.
    pub(crate) fn column_of(&self, numbers: Vec<f64>) -> Column {
        if *self == Self::Number { Column::from_numbers(numbers) } else { Column::from_dates(numbers) }
    }
}

/// What stands for `text` if that is a way to write "no value". Vega makes NaN of the words, and so does
/// arithmetic of `undefined`.
pub(crate) fn missing(text: &str) -> Option<f64> {
    const WORDS: [&str; 17] = [
        "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "none", "nil", "missing", "\\n", "-", "–", "—", "?",
        ".",
    ];
    match text.trim() {
        "" => Some(NULL),
        ".." | "..." | "--" => Some(UNDEFINED),
        text => WORDS.iter().any(|word| text.eq_ignore_ascii_case(word)).then_some(UNDEFINED),
    }
}

/// Vega's `toBoolean`, which also knows the capitals that Python and spreadsheets write.
pub(crate) fn to_boolean(value: &Value) -> bool {
    value.is_truthy() && !value.as_str().is_some_and(|text| text == "0" || text.eq_ignore_ascii_case("false"))
}

/// A column that is being parsed, as its warnings speak of it.
pub(crate) struct Subject<'a> {
    pub field: &'a str,
    pub table: &'a str,
    /// The decimal mark that the rest of the file shows.
    pub decimal_mark: Option<DecimalMark>,
    /// The mark that the file's delimiter makes likely.
    pub likely_mark: DecimalMark,
    /// The line of a row, where the table has lines.
    pub line_of: &'a dyn Fn(usize) -> Option<usize>,
    pub env: &'a Env,
    /// The warning about values that could not be read, which matters only while their rows are in use.
    pub fault: Cell<Option<Diagnostic>>,
}

impl Subject<'_> {
    fn warn(&self, message: String, help: String) {
        self.env.job().warn(Diagnostic::data(message).with_help(help));
    }

    fn place(&self, row: usize) -> String {
        (self.line_of)(row).map_or_else(|| format!("in row {}", row + 1), |line| format!("on line {line}"))
    }

    /// Parses `column`, and warns of what is ambiguous.
    pub fn convert(&self, column: &Arc<Column>, parse: &Parse) -> Arc<Column> {
        let filled = |value: &Value| !value.is_null() && value.as_str() != Some("");
        Arc::new(match (parse, &column.0) {
            (Parse::Boolean, _) => column.map(|value| filled(value).then(|| to_boolean(value)).into()),
            (Parse::Text, _) => column.map(|value| filled(value).then(|| value.to_text()).into()),
            (Parse::AsIs, _) | (_, Cells::Dates(_)) | (Parse::Number, Cells::Numbers(_)) => return column.clone(),
            (Parse::Date, Cells::Numbers(times)) => Column::from_dates(times.to_vec()),
            (Parse::Number, _) => {
                let mark = number::choose_mark(column, self);
                Column::from_numbers(self.read_all(column, "a number", |value| match value {
                    Value::Text(text) => number::lenient(text, mark),
                    other => Some(other.to_number()).filter(|number| !number.is_nan() || !other.is_valid()),
                }))
            }
            (Parse::Date, _) => {
                let day_first = date::choose_order(column, self);
                Column::from_dates(self.read_all(column, "a date", |value| match value {
                    Value::Text(text) => date::lenient(text, day_first, self.env.zone()),
                    other => other.as_number(),
                }))
            }
            (Parse::DateAs { .. }, _) => {
                Column::from_dates(self.read_all(column, "a date in the given format", |value| {
                    parse.read_quickly(value.to_text().trim(), DecimalMark::Point, self.env)
                }))
            }
        })
    }

    fn read_all(&self, column: &Column, what: &str, read: impl Fn(&Value) -> Option<f64>) -> Vec<f64> {
        let results = column.map_to_vec(|value| match value {
            Value::Null => Some(NULL),
            _ => read(value).or_else(|| missing(value.as_str()?)),
        });
        if let Some(row) = results.iter().position(Option::is_none) {
            let (field, table, first, place) = (self.field, self.table, column.get(row).to_text(), self.place(row));
            let message = match results.iter().filter(|result| result.is_none()).count() {
                1 => format!("1 value of \"{field}\" in {table} is not {what}: \"{first:.40}\" {place}"),
                count => format!(
                    "{count} values of \"{field}\" in {table} are not {what}; the first is \"{first:.40}\" {place}"
                ),
            };
            let faulty = results.iter().enumerate().filter(|(_, result)| result.is_none());
            let advice = match what {
                "a date" if faulty.take(1000).all(|(row, _)| date::is_serial(&column.get(row))) => {
                    date::serial_advice(field)
                }
                "a date" => date::advice(field),
                _ => "correct them, or the field's type".into(),
            };
            self.fault.set(Some(Diagnostic::data(message).with_help(format!("they count as missing; {advice}"))));
        }
        let cell = |(row, result): (usize, Option<f64>)| match result {
            Some(number) if !number.is_nan() || column.defined(row).is_some() => number,
            Some(_) => UNDEFINED,
            None => f64::NAN,
        };
        results.into_iter().enumerate().map(cell).collect()
    }
}

/// What a parsed column depends on, besides its text.
#[derive(Clone, PartialEq)]
pub(crate) struct Reading(Parse, Zone, Option<DecimalMark>, Arc<crate::TimeLocale>);

impl Reading {
    pub fn new(parse: &Parse, env: &Env) -> Self {
        Self(parse.clone(), env.zone().clone(), DecimalMark::of_locale(env), env.shared_time_locale())
    }
}

#[doc(hidden)]
impl Table {
    /// This table with `field` parsed, as a flat column. Values that cannot be parsed are counted in a warning.
    /// A field that is not here is left for [`Table::require`] to refuse.
    pub fn parse(&self, field: &Field, parse: &Parse, env: &Env) -> Result<Table> {
        let table = self.adopting(field, env);
        if *parse == Parse::AsIs { Ok(table) } else { table.parse_own(field, parse, env) }
    }

    fn parse_own(&self, field: &Field, parse: &Parse, env: &Env) -> Result<Table> {
        let slot = self.slot(field.name());
        self.budget.admit(0)?;
        let (parsed, fault) = match (slot, slot.and_then(|slot| slot.file_column())) {
            (Some(slot), Some(file_column)) => {
                let (whole, fault) = file_column.parsed(field.name(), self.label(), parse, env)?;
                (slot.over(whole), fault)
            }
            _ => {
                let Some(column) = self.column(field) else { return Ok(self.clone()) };
                let subject = Subject {
                    field: field.name(),
                    table: self.label(),
                    decimal_mark: None,
                    likely_mark: DecimalMark::Point,
                    line_of: &|_| None,
                    env,
                    fault: Cell::default(),
                };
                match (&column.0, parse) {
                    (Cells::Dates(_), _) | (Cells::Numbers(_), Parse::Number) => {}
                    (Cells::Numbers(_), Parse::Date) => {
                        self.budget.afford(column.len(), Cost { bytes: 8, steps: 2 })?
                    }
                    _ => {
                        column.afford_distinct(&self.budget)?;
                        self.budget.afford(column.len(), Cost { bytes: 24, steps: 10 })?;
                    }
                }
                (Slot::ready(subject.convert(&column, parse)), subject.fault.take())
            }
        };
        let in_use = |_: &Diagnostic| {
            parsed.column(&self.budget).numbers().iter().any(|number| number.is_nan() && !is_null(*number))
        };
        fault.filter(in_use).into_iter().for_each(|warning| env.job().warn(warning));
        Ok(self.with_slot(field.name(), parsed))
    }

    /// [`Table::parse`] for each of `hints`. Of two for one field, the first holds.
    pub(crate) fn parse_all(&self, hints: &[(Field, Parse)], env: &Env) -> Result<Table> {
        let mut seen = foldhash::HashSet::default();
        let mut hints = hints.iter().filter(|(field, parse)| *parse == Parse::AsIs || seen.insert(field.name()));
        hints.try_fold(self.clone(), |table, (field, parse)| table.parse(field, parse, env))
    }

    /// `field` as numbers or dates, parsed from text if need be.
    pub fn require_numbers(&self, field: &Field, env: &Env) -> Result<Arc<Column>> {
        self.parse(field, &Parse::Number, env)?.require(field)
    }
}

/// The text of each different value in `column`, with the first row that has it.
fn texts(column: &Column) -> impl Iterator<Item = (usize, &str)> {
    let (values, codes) = match &column.0 {
        Cells::Coded { values, codes } if column.kind() != ColumnKind::Number => (&values[..], &codes[..]),
        _ => (&[][..], &[][..]),
    };
    let mut seen = vec![false; values.len()];
    codes.iter().enumerate().filter_map(move |(row, code)| {
        let new = !std::mem::replace(seen.get_mut(*code as usize)?, true);
        Some((row, values[*code as usize].as_str().filter(|_| new)?))
    })
}
