//! Says why a target matched nothing, and what the data does hold.

use callout_base::Diagnostic;
use callout_data::{ColumnKind, Field, Value};

use super::Stage;
use crate::{format, grammar::Formula};

/// A fault as the reason of a report entry.
pub fn as_reason(fault: &Diagnostic) -> String {
    fault.help().map_or(fault.message().to_owned(), |help| format!("{}; {help}", fault.message()))
}

/// Says that nothing matched, and what the data does hold.
pub fn no_match(stage: &Stage, mark: usize, formula: &Formula) -> String {
    let text = formula.0.text().trim();
    let fields = formula.0.fields();
    let holds = |name: &str| values_of(stage, mark, &Field::literal(name));
    let equality = text.split_once("==").filter(|(left, right)| {
        left.starts_with("datum") && !left.contains(['(', '!', '+', '*', '/']) && !right.contains(['&', '|', '('])
    });
    let is_date = |name: &&&str| {
        let field = Field::literal(name);
        let compared = text
            .split(['&', '|'])
            .any(|test| test.contains(**name) && test.contains(['\'', '"']) && !test.contains('('));
        compared
            && stage.chart.marks[mark].source.column(&field).is_some_and(|column| column.kind() == ColumnKind::Date)
    };
    if let Some(date) = fields.iter().find(is_date) {
        return format!("no row matches `{text}`; {date} is a date and not text, so put both sides in time()");
    }
    match (&fields[..], equality) {
        ([field], Some((_, value))) => {
            let held = holds(field).map_or(String::new(), |held| format!("; {held}"));
            format!("no row has {field} {}{held}", value.trim_start_matches('=').trim())
        }
        _ => fields.iter().take(3).fold(format!("no row matches `{text}`"), |reason, field| match holds(field) {
            Some(held) => format!("{reason}; for {field}, {held}"),
            None => reason,
        }),
    }
}

fn values_of(stage: &Stage, mark: usize, field: &Field) -> Option<String> {
    let mark = &stage.chart.marks[mark];
    let is_aggregated = mark.encoding_of(field).is_some_and(|encoded| encoded.is_aggregated());
    let column = mark.datums().column(field).filter(|_| is_aggregated).or_else(|| mark.source.column(field))?;
    let typed = if column.kind() == ColumnKind::Date { Value::Date } else { Value::Number };
    let show = |value: f64| format::plain(&typed(value), &stage.chart.env);
    match column.kind() {
        ColumnKind::Number | ColumnKind::Date => {
            column.extent().map(|(least, most)| format!("the range is {} to {}", show(least), show(most)))
        }
        _ => Some(format!("the values are {}", some_of(column.distinct().values.iter().map(Value::to_string)))),
    }
}

/// The first few of a list.
pub fn some_of(values: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let rest = values.len().saturating_sub(SHOWN);
    let shown = values.take(SHOWN).collect::<Vec<_>>().join(", ");
    if rest > 0 { format!("{shown} and {rest} more") } else { shown }
}
