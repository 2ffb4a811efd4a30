//! Evaluates data queries on the tables of a laid-out chart.

use callout_base::{Diagnostic, JsonPath, Result};
use callout_data::{Expr, Field, Table};
use callout_encode::FieldType;
use callout_layout::{Chart, Encoded, Mark};
use serde_json::Value;

use crate::{
    engine::Engine,
    grammar::{Comparison, Keys, Operand, Query, Test, all_of, any_of},
    spec::is_within,
};

/// The chart's marks that come from the specs in `view`.
pub(crate) fn marks_of<'a>(chart: &'a Chart, view: &'a str) -> impl Iterator<Item = (usize, &'a Mark)> {
    chart.marks.iter().enumerate().filter(move |(_, mark)| is_within(&mark.path.to_string(), view))
}

fn operand(table: &Table, field: &Field, temporal: bool) -> Option<Operand> {
    let column = table.column(field)?;
    let first = column.iter().find(callout_data::Value::is_valid);
    let temporal = temporal || matches!(first, Some(callout_data::Value::Date(_)));
    if table.named(field.name()).is_some() {
        return Some(Operand::column(field.name(), temporal));
    }
    let steps: String = field.steps().iter().map(|step| format!("[{}]", Value::from(&**step))).collect();
    Some(Operand { expression: format!("datum{steps}"), temporal })
}

fn field_in(table: &Table, name: &str) -> Field {
    if table.named(name).is_some() { Field::literal(name) } else { Field::new(name) }
}

fn encodes<'a>(mark: &'a Mark, name: &'a str) -> impl Iterator<Item = &'a Encoded> {
    mark.channels.iter().filter(move |encoded| encoded.field.as_ref().is_some_and(|field| field.name() == name))
}

/// How to read the field `name` in the rows that feed `mark`.
pub(crate) fn source_operand(mark: &Mark, name: &str) -> Option<Operand> {
    let temporal = encodes(mark, name).any(|encoded| encoded.field_type == FieldType::Temporal);
    operand(&mark.source, &field_in(&mark.source, name), temporal)
}

/// How to read the field `name` in a mark's own datum, where it may have been aggregated.
pub(super) fn datum_operand(mark: &Mark, name: &str) -> Option<Operand> {
    let temporal = encodes(mark, name).any(|encoded| encoded.field_type == FieldType::Temporal);
    operand(&mark.data, &field_in(&mark.data, name), temporal)
        .or_else(|| encodes(mark, name).find_map(|encoded| operand(&mark.data, &encoded.column, temporal)))
}

pub(super) fn is_aggregated(mark: &Mark, name: &str) -> bool {
    encodes(mark, name).any(Encoded::is_aggregated)
}

/// A test that holds for `rows` of a mark's data, by the values that its channels group on, and whether the same
/// test can be made on its source. `series` leaves out the position, so as to take whole lines.
pub(super) fn identify(mark: &Mark, rows: &[usize], series: bool) -> (String, bool) {
    let is_key = |encoded: &&Encoded| {
        !(encoded.is_aggregated() || series && (encoded.is_on_axis() || encoded.channel.is_offset()))
    };
    let mut keys: Vec<&Encoded> = Vec::new();
    for encoded in mark.channels.iter().filter(is_key) {
        if keys.iter().all(|key| key.column.name() != encoded.column.name()) {
            keys.push(encoded);
        }
    }
    let read = |key: &&Encoded| Some((mark.data.column(&key.column)?, operand(&mark.data, &key.column, false)?));
    let columns: Vec<_> = keys.iter().filter_map(read).collect();
    let equals = |value: callout_data::Value, operand: &Operand| {
        Test::Compare(
            Comparison::Equal,
            value.as_number().filter(|_| operand.temporal).map_or(value.to_json(), Value::from),
        )
        .expression(operand)
    };
    let mut tests: Vec<_> = rows
        .iter()
        .map(|row| all_of(columns.iter().map(|(column, operand)| equals(column.get(*row), operand)).collect()))
        .collect();
    tests.sort();
    tests.dedup();
    (any_of(tests), keys.iter().all(|key| mark.source.has(&key.column)))
}

impl Engine<'_> {
    /// Whether `expression` holds for each row of `table`.
    pub fn test(&self, chart: &Chart, expression: &str, table: &Table) -> Result<Vec<bool>> {
        Expr::new(expression, self.job)?.test(table, &chart.env)
    }

    /// Whether the chart shows any of the rows, or the field, that `keys` describe.
    pub fn has_data(&self, keys: &Keys) -> Result<bool> {
        let Some(query) = keys.rows() else {
            return Ok(self.spec.units("").iter().any(|unit| self.unit_matches(unit, keys)));
        };
        let chart = self.chart()?;
        for mark in &chart.marks {
            // A field that a transform dropped is still there before it; the action looks for it there.
            let Some(test) = query.expression(&|name| source_operand(mark, name)) else { continue };
            if self.test(&chart, &test, &mark.source)?.contains(&true) {
                return Ok(true);
            }
        }
        Ok(!self.early_filters(&query)?.is_empty())
    }

    /// A warning, with its place, for each field of `query` that no table of the chart has.
    pub fn unknown_fields<'q>(&self, query: &'q Query) -> Result<Vec<(Diagnostic, &'q JsonPath)>> {
        let (chart, mut unknown) = (self.chart()?, query.fields());
        let lacks = |chart: &Chart, name| {
            chart.marks.iter().all(|mark| source_operand(mark, name).or_else(|| datum_operand(mark, name)).is_none())
        };
        unknown.retain(|(name, _)| lacks(&chart, name));
        for mark in &chart.marks {
            if !unknown.is_empty()
                && let Some(summary) = self.summary_for(mark)?
            {
                unknown.retain(|(name, _)| lacks(&summary.input, name));
            }
        }
        let known = || chart.marks.iter().flat_map(|mark| mark.source.names());
        let warning = |name| Diagnostic::spec(format!("the data has no field \"{name}\"")).suggest(name, known());
        Ok(unknown.into_iter().map(|(name, path)| (warning(name), path)).collect())
    }
}
