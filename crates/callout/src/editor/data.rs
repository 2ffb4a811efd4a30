//! A chart's data as the editor shows it, and a dropped file as a chart's data.

use std::sync::Arc;

use callout_base::{Budget, Cancel, Diagnostic, Document, Job, Limits, MemoryWorld, Node, Result, decode};
use callout_data::{Column, Env, Field, Parse, Source, Table, Value, type_by_name};
use serde::Serialize;
use serde_json::{Value as Json, json};

use super::{
    shapes,
    starters::{self, Starter},
};

const MOST_ROWS_SHOWN: usize = 200;
const MOST_COLUMNS_SHOWN: usize = 100;
/// The share of a column that must be numbers, or dates, if the rest are faulty. The chart warns of those.
const LEAST_SHARE_READ: f64 = 0.7;

/// What a column's cells read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Number,
    /// Whole numbers that are years, and so are not amounts.
    Year,
    Date,
    Text,
}

#[derive(Serialize)]
pub struct Heading {
    pub name: String,
    pub kind: Kind,
    #[serde(skip)]
    pub values: Arc<Column>,
}

#[derive(Serialize)]
pub struct Overview {
    columns: Vec<Heading>,
    /// The first rows, as they are before any channel gives them a type.
    rows: Vec<Vec<String>>,
    count: usize,
    /// Charts of this table, the most fitting first.
    starters: Vec<Starter>,
}

/// The outermost data of a spec, if it has any. The rest of the spec need not be right.
pub fn of_spec(document: &Document, mut env: Env) -> Result<Option<Overview>> {
    let job = env.job().clone();
    let Some(data) = first_data(&document.node(&job)) else { return Ok(None) };
    env.add_named_data(document);
    overview(&Source::parse(&data, document)?.load(&env, &[])?, &env).map(Some)
}

fn first_data<'a>(view: &Node<'a>) -> Option<Node<'a>> {
    view.child("data").filter(|data| !data.is_null()).or_else(|| view.inner_views().find_map(|view| first_data(&view)))
}

/// Reads a file as `{"url": name}` would, but a map's as its features. The answer has its `text` and `format`, for a spec
/// to hold, and its `warnings`. It also has its `table`, or else an `error`, which is no fault if the text is a spec.
pub fn read_file(name: &str, bytes: Vec<u8>, limits: &Limits, cancel: Cancel) -> Json {
    // In a URL these would end the file's name.
    let name = &name.replace(['?', '#', ':'], "_");
    let job = Job::new(Arc::new(MemoryWorld::default().with_file(name, bytes.clone())), limits.clone(), cancel);
    let job = job.with_budget(Budget::new(limits));
    let (text, _) = decode(bytes, name);
    let (data, format) = match shapes::format_of(&text) {
        Some(format) => (json!({"url": name, "format": format}), format),
        None => (json!({"url": name}), json!({"type": file_type(name, &text)})),
    };
    let mut answer = match table_in(name, data, &job) {
        Ok(table) => json!({"table": table}),
        Err(error) => json!({"error": crate::Error::from(error)}),
    };
    answer["text"] = text.into();
    answer["format"] = format;
    answer["warnings"] = job.warnings().iter().map(Diagnostic::message).collect();
    answer
}

fn file_type(name: &str, text: &str) -> &'static str {
    let by_content = if text.trim_start().starts_with(['[', '{']) { "json" } else { "csv" };
    type_by_name(name).unwrap_or(by_content)
}

fn table_in(name: &str, data: Json, job: &Job) -> Result<Overview> {
    let env = Env::new(job.clone());
    let document = Document::from_value(data);
    let table = Source::parse(&document.node(job), &document)?.load(&env, &[])?;
    if table.is_empty() { Err(Diagnostic::data(format!("{name} has no rows"))) } else { overview(&table, &env) }
}

fn overview(table: &Table, env: &Env) -> Result<Overview> {
    let mut columns = Vec::new();
    let mut rows = vec![Vec::new(); table.len().min(MOST_ROWS_SHOWN)];
    for name in table.names().take(MOST_COLUMNS_SHOWN) {
        env.job().checkpoint()?;
        let cells = table.require(&Field::literal(name))?;
        rows.iter_mut().enumerate().for_each(|(index, row)| row.push(written(&cells.get(index))));
        columns.push(heading(table, name, cells, env)?);
    }
    Ok(Overview { starters: starters::of(&columns), columns, rows, count: table.len() })
}

fn written(cell: &Value) -> String {
    match cell {
        Value::Null => String::new(),
        // A shape's coordinates would fill megabytes, and tell a reader nothing.
        Value::List(_) | Value::Object(_) => shapes::geometry_type(cell).unwrap_or_else(|| cell.to_json().to_string()),
        other => other.to_string(),
    }
}

/// Tries the readers of numbers and of dates on a column.
fn heading(table: &Table, name: &str, cells: Arc<Column>, env: &Env) -> Result<Heading> {
    let field = Field::literal(name);
    let reading = |parse: Parse| -> Result<Option<Arc<Column>>> {
        let quiet = env.scratch();
        let values = table.parse(&field, &parse, &quiet)?.require(&field)?;
        let read = values.numbers().iter().filter(|number| number.is_finite()).count();
        // Without a warning, the other cells are only missing.
        let is_fit =
            read > 0 && (quiet.job().warnings().is_empty() || read as f64 >= LEAST_SHARE_READ * values.len() as f64);
        Ok(is_fit.then_some(values))
    };
    let heading = |kind, values| Heading { name: name.into(), kind, values };
    if let Some(values) = reading(Parse::Number)? {
        let is_year = |number: &f64| number.is_nan() || (number.fract() == 0.0 && (1000.0..=2200.0).contains(number));
        let is_called_year = name.to_lowercase().contains("year");
        let is_recent = values.extent().is_some_and(|(least, most)| least >= 1900.0 && most <= 2100.0);
        let are_years = (is_called_year || is_recent) && values.numbers().iter().all(is_year);
        return Ok(heading(if are_years { Kind::Year } else { Kind::Number }, values));
    }
    Ok(reading(Parse::Date)?.map_or_else(|| heading(Kind::Text, cells), |values| heading(Kind::Date, values)))
}
