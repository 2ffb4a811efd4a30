//! What a text says: its string, field, channel, expression or template, formatted.

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::{Field, NumberFormat, TimeFormat, Value};
use callout_layout::Encoded;

use crate::{
    datum::{self, Datum},
    grammar::{At, Text},
    instance::Instance,
    stage::{MarkItem, Stage},
    target,
};

/// A value, and its words in the chart's own format.
type Worded = (Value, String);

pub fn words(stage: &Stage, text: &Text, instance: &Instance) -> Result<String> {
    let worded = if let Some(formula) = &text.expr {
        let value = instance.evaluate(stage, formula)?;
        (value.clone(), plain(stage, &value))
    } else if let Some(field) = &text.field {
        of_field(stage, instance.datum(), field)?
    } else if let Some(name) = &text.channel {
        of_channel(stage, instance.datum(), name)?
    } else if let Some(template) = &text.template {
        return fill(stage, instance, template);
    } else {
        return Ok(text.lines.join("\n"));
    };
    written(stage, worded, text.format.as_ref().map(|format| (format.as_str(), &format.path)))
}

fn written(stage: &Stage, (value, own): Worded, format: Option<(&str, &JsonPath)>) -> Result<String> {
    match format {
        _ if !value.is_valid() => Ok(String::new()),
        Some((format, path)) => formatted(stage, &value, format).map_err(|error| error.at(path)),
        None => Ok(own),
    }
}

/// Fills in each `{name}` and `{name:format}`. Doubled braces stand for themselves.
fn fill(stage: &Stage, instance: &Instance, template: &At<String>) -> Result<String> {
    let (mut filled, mut rest) = (String::new(), template.as_str());
    while let Some(start) = rest.find(['{', '}']) {
        filled.push_str(&rest[..start]);
        let (brace, after) = rest[start..].split_at(1);
        if brace == "}" || after.starts_with('{') {
            filled.push_str(brace);
            rest = after.strip_prefix(brace).unwrap_or(after);
            continue;
        }
        let unclosed =
            || Diagnostic::spec("a \"{\" is not closed").at(&template.path).with_help("write \"{{\" for a brace");
        let (slot, after) = after.split_once('}').ok_or_else(unclosed)?;
        let (name, format) =
            slot.split_once(':').map_or((slot, None), |(name, format)| (name, Some((format, &template.path))));
        filled += &written(stage, of_slot(stage, instance, name, &template.path)?, format)?;
        rest = after;
    }
    Ok(filled + rest)
}

fn of_slot(stage: &Stage, instance: &Instance, name: &str, path: &JsonPath) -> Result<Worded> {
    let named = |datum: &Datum, name: &str| {
        let name = At { value: name.to_owned(), path: path.clone() };
        of_field(stage, datum, &name).or_else(|no_field| of_channel(stage, datum, &name).map_err(|_| no_field))
    };
    let own = named(instance.datum(), name);
    let Some((first, last)) = target::ends(stage, &instance.spots).filter(|_| own.is_err()) else {
        return own;
    };
    let measures = || {
        Ok::<_, Diagnostic>([
            named(&first.datum, "measure")?.0.to_number(),
            named(&last.datum, "measure")?.0.to_number(),
        ])
    };
    match name.split_once('.') {
        Some(("first", name)) => named(&first.datum, name),
        Some(("last", name)) => named(&last.datum, name),
        None if name == "count" => Ok((instance.count().into(), instance.count().to_string())),
        None if name == "change" => measures().map(|[from, to]| {
            let measure = first.item().and_then(|of| datum::channel(&stage.chart.marks[of.mark], "measure"));
            let size = Value::Number(shortened((to - from).abs()));
            let words = measure.map_or_else(|| plain(stage, &size), |measure| rounded(stage, measure, &size));
            ((to - from).into(), format!("{}{words}", if to < from { '−' } else { '+' }))
        }),
        None if name == "percentChange" => {
            let [from, to] = measures()?;
            if from == 0.0 {
                return Ok(("n/a".into(), "n/a".into()));
            }
            let share = Value::Number((to - from) / from.abs());
            Ok((share.clone(), formatted(stage, &share, "+,.0%")?))
        }
        _ => own,
    }
}

fn of_field(stage: &Stage, datum: &Datum, field: &At<String>) -> Result<Worded> {
    if let Datum::Item(of, row) = datum
        && let name = Field::new(field)
        && let Some(encoded) = stage.encoding_of(of.mark, &name).filter(|_| !stage.data(of.mark).table.has(&name))
    {
        // Marks that are grouped by a field's bin or time unit are named after it, but a format may ask for more of a
        // row that was singled out than the unit has kept.
        let own = row.or_else(|| stage.shown_row(*of)).and_then(|row| stage.field_value(*of, Some(row), &name));
        return Ok((own.unwrap_or_else(|| stage.encoded_value(*of, encoded)), shown(stage, *of, encoded)));
    }
    let value = stage.read(datum, field)?;
    let own = match datum {
        Datum::Item(of, _) => {
            // A binned or floored channel would misstate the field's own value.
            let exact = |encoded: &&Encoded| {
                value.as_number().is_some()
                    && encoded.column_end.is_none()
                    && stage.encoded_value(*of, encoded) == value
            };
            stage.encoding_of(of.mark, &Field::new(field)).filter(exact).map(|encoded| shown(stage, *of, encoded))
        }
        Datum::Values(values) => values.iter().find(|(key, ..)| *key == field.value).map(|(.., words)| words.clone()),
        Datum::None => None,
    };
    let words = own.unwrap_or_else(|| plain(stage, &value));
    Ok((value, words))
}

fn of_channel(stage: &Stage, datum: &Datum, name: &At<String>) -> Result<Worded> {
    let missing = || Diagnostic::spec(format!("the target has no {} channel", name.value)).at(&name.path);
    match datum {
        Datum::Item(of, _) => {
            let mark = &stage.chart.marks[of.mark];
            let known = || mark.channels.iter().map(|encoded| encoded.channel.as_str()).collect::<Vec<_>>().join(", ");
            let encoded =
                datum::channel(mark, name).ok_or_else(|| missing().with_help(format!("it has {}", known())))?;
            Ok((stage.encoded_value(*of, encoded), shown(stage, *of, encoded)))
        }
        Datum::Values(values) => {
            let on_axis = values.first().filter(|_| matches!(name.as_str(), "x" | "y" | "measure" | "dimension"));
            let found = values.iter().find(|(key, ..)| *key == name.value).or(on_axis);
            found.map(|(_, value, words)| (value.clone(), words.clone())).ok_or_else(missing)
        }
        Datum::None => Err(missing()),
    }
}

/// An item's value on a channel as the chart would write it; for a bin, both of its ends.
fn shown(stage: &Stage, of: MarkItem, encoded: &Encoded) -> String {
    let (value, data) = (stage.encoded_value(of, encoded), &stage.chart.marks[of.mark].data);
    let end = encoded.column_end.as_ref().and_then(|end| data.column(end)).map(|column| column.get(stage.item(of).row));
    match (&value, end) {
        (_, Some(end @ Value::Number(_))) => format!("{} – {}", encoded.format(&value), encoded.format(&end)),
        (Value::Date(time), _) if encoded.format(&value) == dated(stage, *time, "%b %d, %Y") => {
            dated(stage, *time, stage.date_format(of.mark, encoded))
        }
        _ => rounded(stage, encoded, &value),
    }
}

fn dated(stage: &Stage, time: f64, format: &str) -> String {
    TimeFormat::new(format).format(time, stage.chart.env.zone(), stage.chart.env.time_locale())
}

fn formatted(stage: &Stage, value: &Value, format: &str) -> Result<String> {
    let env = &stage.chart.env;
    let of_time = format.split('%').skip(1).any(|rest| !rest.is_empty());
    Ok(match value {
        Value::Date(time) => dated(stage, *time, format),
        Value::Number(time) if of_time => dated(stage, *time, format),
        Value::Text(text) if of_time => {
            callout_data::parse_date(text, env.zone()).map_or(text.to_string(), |time| dated(stage, time, format))
        }
        _ if value.number_or_nan().is_nan() => plain(stage, value),
        _ => NumberFormat::parse(format)?.format(value.to_number(), env.number_locale()),
    })
}

/// A number cut to the digits that a reader wants: a mean has no use for twelve.
fn shortened(number: f64) -> f64 {
    let decimals = (2.0 - libm::log10(number.abs()).floor()).clamp(0.0, 12.0) as usize;
    let is_short = format!("{number}").split_once('.').is_none_or(|(_, fraction)| fraction.len() <= 3);
    if is_short { number } else { format!("{number:.decimals$}").parse().unwrap_or(number) }
}

/// A value in its channel's format. Without one, a number is shortened, and grouped unless it could be a year.
pub fn rounded(stage: &Stage, encoded: &Encoded, value: &Value) -> String {
    shorten(stage, encoded, value, encoded.format(value))
}

/// The same for a value on the channel's axis.
pub fn on_axis(stage: &Stage, encoded: &Encoded, value: &Value) -> String {
    shorten(stage, encoded, value, encoded.format_on_axis(value))
}

fn shorten(stage: &Stage, encoded: &Encoded, value: &Value, words: String) -> String {
    match value {
        Value::Number(number) if formatted(stage, value, "").is_ok_and(|unformatted| unformatted == words) => {
            let could_be_year = (1500.0..=2200.0).contains(number)
                && encoded.scale.as_ref().and_then(|scale| scale.extent()).is_none_or(|(from, _)| from >= 1000.0);
            formatted(stage, &shortened(*number).into(), if could_be_year { "" } else { "," }).unwrap_or(words)
        }
        _ => words,
    }
}

/// A value that has no format of its own.
pub fn plain(stage: &Stage, value: &Value) -> String {
    match value {
        Value::Date(time) => dated(stage, *time, "%b %-d, %Y"),
        Value::Number(number) if number.abs() < 1e12 => {
            formatted(stage, &shortened(*number).into(), "").unwrap_or_else(|_| value.to_string())
        }
        Value::Number(number) => Value::Number(shortened(*number)).to_string(),
        Value::List(lines) => lines.iter().map(|line| plain(stage, line)).collect::<Vec<_>>().join("\n"),
        _ => value.to_string(),
    }
}
