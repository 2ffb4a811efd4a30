//! The columns that a field's `bin` and `timeUnit` add to a table.

use std::sync::Arc;

use callout_base::{Cost, Result};
use callout_data::{Column, Env, Field, Parse, Table, Value};

use super::Cut;
use crate::{
    format::{Formatter, Given},
    normalize::Def,
    spec::{Config, FieldName},
};

/// A field's values, parsed as `parse` says.
pub fn read(table: &Table, name: &FieldName, parse: Option<Parse>, env: &Env) -> Result<Arc<Column>> {
    let column = table.require(&name.field).and_then(|column| match parse.filter(|_| !table.is_empty()) {
        Some(parse) => table.parse(&name.field, &parse, env)?.require(&name.field),
        None => Ok(column),
    });
    column.map_err(|error| error.at(&name.path))
}

/// A column that an earlier step has added.
pub fn column(table: &Table, name: &str) -> Result<Arc<Column>> {
    table.require(&Field::literal(name))
}

/// `table` with `def`'s column and those beside it, made from the field's `values`.
pub fn add(
    table: &Table,
    def: &Def,
    values: Arc<Column>,
    cut: Option<Cut>,
    config: &Config,
    env: &Env,
) -> Result<Table> {
    let Some(cut) = cut else { return Ok(table.with_column(&def.column, values)) };
    let steps = if matches!(cut, Cut::Bins(_)) { 15 } else { 80 };
    env.job().budget().afford(values.len(), Cost { bytes: 2 * size_of::<f64>(), steps })?;
    let (starts, ends) = cut.apply(&values, env.zone());
    let mut table = table.clone();
    if let (Cut::Bins(bins), true) = (cut, def.has_bin_labels()) {
        let formatter = Formatter::new(def, Given::by_guide(def), config, env)?;
        let end = |start: &Value| Value::from(bins.end(start.number_or_nan()));
        let distinct = starts.distinct();
        let labels = distinct.values.iter().map(|start| formatter.label(start, Some(&end(start)))).collect();
        table = table.with_column(&def.beside("range"), Column::from_codes(labels, distinct.codes));
    }
    Ok(table.with_column(&def.column, starts).with_column(&def.beside("end"), ends))
}

/// The names of the columns that [`add`] gives `def`.
pub fn names(def: &Def) -> Vec<String> {
    let end = (def.binning().is_some() || def.time_unit().is_some()).then(|| def.beside("end"));
    [Some(def.column.clone()), end, def.has_bin_labels().then(|| def.beside("range"))].into_iter().flatten().collect()
}
