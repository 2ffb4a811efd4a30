//! The values by which a mark is known, written as expressions and as a template's slots.

use callout_data::{Column, ColumnKind, Field, TimeFormat, TimePart, TimeUnit, Value};
use callout_encode::FieldType;
use callout_layout::{Encoded, Mark, MarkKind};

use crate::{
    conditions::{datum, equals},
    select::{MarkItem, Stage},
    statistics::tidy,
};

/// The tests for an item's series.
pub fn of_series(stage: &Stage, of: MarkItem) -> Vec<String> {
    stage.mark(of).series_keys().filter_map(|key| of_channel(stage, of, key)).collect()
}

/// The tests for an item's place along the dimension, and within that place.
pub fn of_place(stage: &Stage, of: MarkItem) -> Vec<String> {
    let mark = stage.mark(of);
    mark.dimension().into_iter().chain(mark.offset()).filter_map(|key| of_channel(stage, of, key)).collect()
}

/// A test for each field of text in an item's row.
pub fn of_texts(stage: &Stage, of: MarkItem) -> Vec<String> {
    let data = &stage.mark(of).data;
    let test = |field: Field| {
        let column = data.column(&field).filter(|column| column.kind() == ColumnKind::Text)?;
        Some(equals(&field, &column.get(stage.row(of))))
    };
    data.names().map(Field::literal).filter_map(test).collect()
}

/// The test for an item's value on a channel: its category, number, date, bin or period. An aggregate has none.
pub fn of_channel(stage: &Stage, of: MarkItem, encoded: &Encoded) -> Option<String> {
    let field = encoded.field.as_ref().filter(|_| !encoded.is_aggregated())?;
    let value = stage.encoded_value(of, encoded);
    let (Some(_), Some(start)) = (encoded.chain.cut, value.as_number()) else { return Some(equals(field, &value)) };
    let datum = datum(field);
    Some(match (encoded.chain.bins(), encoded.chain.time_unit()) {
        (Some(bins), _) => {
            // The last bin holds its upper end too.
            let below = if bins.end(start) >= bins.stop { "<=" } else { "<" };
            format!("{datum} >= {} && {datum} {below} {}", tidy(start), tidy(bins.end(start)))
        }
        (_, Some(unit)) => {
            let env = &stage.chart.env;
            let pattern = pattern(unit);
            let period = TimeFormat::new(&pattern).format(start, env.zone().or_utc(unit.utc), env.time_locale());
            let function = if unit.utc { "utcFormat" } else { "timeFormat" };
            format!("{function}({datum}, '{pattern}') == '{period}'")
        }
        _ => equals(field, &value),
    })
}

/// A time format that tells the periods of a unit apart, in any locale.
fn pattern(unit: TimeUnit) -> String {
    let directive = |part| match part {
        TimePart::Year => "%Y",
        TimePart::Quarter => "Q%q",
        TimePart::Month => "%m",
        TimePart::Week => "W%U",
        TimePart::Day => "%w",
        TimePart::DayOfYear => "%j",
        TimePart::Date => "%d",
        TimePart::Hours => "%H",
        TimePart::Minutes => "%M",
        TimePart::Seconds => "%S",
        TimePart::Milliseconds => "%L",
    };
    unit.parts().map(directive).collect::<Vec<_>>().join("-")
}

/// Whether a mark is a cloud of points, whose two axes both show amounts.
pub fn is_cloud(stage: &Stage, of: MarkItem) -> bool {
    let mark = stage.mark(of);
    let is_amount = |encoded: &Encoded| encoded.field_type == FieldType::Quantitative && !encoded.is_stepped();
    mark.kind.is_symbol() && mark.dimension().is_none_or(is_amount) && stage.vertex_under(of).is_none()
}

/// Whether a mark's items are known by their names, and not by their places: a cloud's points, a map's regions.
pub fn goes_by_name(stage: &Stage, of: MarkItem) -> bool {
    is_cloud(stage, of) || stage.mark(of).kind == MarkKind::Geoshape
}

/// The first field of text in which all of a mark's rows differ, such as the countries of a scatterplot.
pub fn name_field(mark: &Mark) -> Option<Field> {
    // A file's numbers stay text until a channel shows them.
    let is_words = |value: Value| value.to_number().is_nan();
    let is_name = |column: &Column| column.kind() == ColumnKind::Text && column.iter().any(is_words);
    fields(mark).into_iter().find(|field| mark.data.column(field).is_some_and(|it| is_name(&it) && is_unique(&it)))
}

/// The test for an item's name, or else for its `id`.
pub fn of_name(stage: &Stage, of: MarkItem) -> Option<String> {
    let mark = stage.mark(of);
    let field = name_field(mark).unwrap_or_else(|| Field::literal("id"));
    Some(equals(&field, &mark.data.column(&field)?.get(stage.row(of))))
}

fn is_unique(column: &Column) -> bool {
    column.distinct().values.len() == column.len()
}

/// The fields of a mark's rows. The properties of a map's features come first, since their `id` is only a code.
pub fn fields(mark: &Mark) -> Vec<Field> {
    let first = mark.data.named("properties").filter(|column| !column.is_empty()).map(|column| column.get(0));
    let properties = match &first {
        Some(Value::Object(members)) => &members[..],
        _ => &[],
    };
    let nested =
        properties.iter().filter(|(key, _)| is_plain(key)).map(|(key, _)| Field::new(&format!("properties.{key}")));
    // A feature's outline is nothing to read.
    let own = mark
        .source
        .names()
        .filter(|name| mark.kind != MarkKind::Geoshape || !["geometry", "properties", "type"].contains(name));
    nested.chain(own.map(Field::literal)).collect()
}

/// What a template calls a channel's values: their field where that is unambiguous, and else the channel.
pub fn slot_name(mark: &Mark, encoded: &Encoded) -> String {
    let is_own = |field: &&Field| {
        let mut showing = mark.channels.iter().filter(|other| other.field.as_ref() == Some(*field));
        encoded.chain.cut.is_none() && showing.all(|other| other.column == encoded.column)
    };
    let by_field = encoded.field.as_ref().filter(is_own).and_then(field_slot);
    by_field.unwrap_or_else(|| if encoded.is_count() { "count" } else { encoded.channel.name() }.into())
}

/// A field's name, if it can stand between the braces of a template as it is.
pub fn field_slot(field: &Field) -> Option<String> {
    field.steps().iter().all(|step| is_plain(step)).then(|| field.name().into())
}

fn is_plain(step: &str) -> bool {
    !step.is_empty() && !step.contains(['{', '}', ':', '.', '[', ']', '\\', '\'', '"'])
}
