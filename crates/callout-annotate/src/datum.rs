//! The values behind marks, as annotations name them.

use std::{cell::OnceCell, sync::Arc};

use callout_base::{Diagnostic, Result};
use callout_data::{Column, Env, Field, Table, Value};
use callout_encode::FieldType;
use callout_layout::{Chart, Encoded, Mark, MarkKind};

use crate::{
    grammar::{At, Formula},
    stage::{MarkItem, Stage},
};

/// A mark's rows.
pub struct MarkData {
    /// A row for each datum, in which an aggregated field keeps its source name.
    pub table: Table,
    item_of_row: OnceCell<Vec<u32>>,
    row_of_source: OnceCell<Vec<Option<u32>>>,
}

impl MarkData {
    pub fn new(chart: &Chart, mark: usize) -> Self {
        let mark = &chart.marks[mark];
        let mut table = mark.data.clone();
        for encoded in
            mark.channels.iter().filter(|encoded| encoded.aggregated && summarized_field(mark, encoded).is_none())
        {
            let name = encoded.field.as_ref().map_or("count", Field::name);
            if let Some(column) = table.column(&encoded.column).filter(|_| !table.has(&Field::literal(name))) {
                table = table.with_column(name, column);
            }
        }
        for (name, value) in &chart.views[mark.view].facet {
            if !table.has(&Field::literal(name)) {
                table = table.with_column(name, Column::constant(value.clone(), table.len()));
            }
        }
        Self { table, item_of_row: OnceCell::new(), row_of_source: OnceCell::new() }
    }
}

/// Whether an encoding places its mark along an axis.
pub fn is_position(encoded: &Encoded) -> bool {
    matches!(&*encoded.channel, "x" | "y" | "x2" | "y2")
}

/// The encoding of a channel, where "measure" and "dimension" name whichever channel has that part in this mark.
pub fn channel<'a>(mark: &'a Mark, name: &str) -> Option<&'a Encoded> {
    let quantitative = |name: &&str| mark.channel(name).is_some_and(|e| e.field_type == FieldType::Quantitative);
    let (across, along) = if mark.horizontal { ("x", "y") } else { ("y", "x") };
    let measure = match mark.kind {
        MarkKind::Arc => ["theta", "radius", "color", "size"],
        MarkKind::Rect if quantitative(&"color") => ["color", "fill", across, along],
        _ => [across, along, "size", "color"],
    };
    // Bins divide a chart up; what is counted in them is the measure.
    let unbinned = |name: &&str| mark.channel(name).is_some_and(|encoded| encoded.column_end.is_none());
    let measure = measure.into_iter().filter(quantitative).min_by_key(|name| !unbinned(name));
    match name {
        "measure" => mark.channel(measure?),
        "dimension" => {
            let others = ["x", "y", "color", "fill"].into_iter().filter(|name| Some(*name) != measure);
            others.into_iter().find_map(|name| mark.channel(name))
        }
        _ => mark.channel(name),
    }
}

/// The source field that a channel of a box plot or an error bar summarizes: `mass` for `lower_box_mass`.
pub fn summarized_field(mark: &Mark, encoded: &Encoded) -> Option<Field> {
    let is_summary =
        mark.part.is_some_and(|part| !matches!(part, "overlay" | "outliers")) && !mark.source.has(&encoded.column);
    let ends_with = |name: &&str| encoded.column.name().strip_suffix(name).is_some_and(|prefix| prefix.ends_with('_'));
    mark.source.names().filter(|_| is_summary).filter(ends_with).max_by_key(|name| name.len()).map(Field::literal)
}

/// What a text, a priority or a link reads its values from.
#[derive(Clone, Debug, Default)]
pub enum Datum {
    #[default]
    None,
    /// An item, and the source row for whose sake it was picked, if aggregation hid what the target asked for.
    Item(MarkItem, Option<u32>),
    /// The values of an axis or legend target, each with its words in the chart's own format.
    Values(Arc<[(&'static str, Value, String)]>),
}

impl Stage<'_> {
    /// The item that draws a row of a mark's data.
    pub fn item_of_row(&self, mark: usize, row: usize) -> Option<MarkItem> {
        let items = self.all_items(mark);
        let item = if row < items.len() && items.get(row).row == row {
            row
        } else {
            *self
                .data(mark)
                .item_of_row
                .get_or_init(|| {
                    let mut inverse = vec![u32::MAX; self.chart.marks[mark].data.len()];
                    (0..items.len()).rev().for_each(|item| inverse[items.get(item).row] = item as u32);
                    inverse
                })
                .get(row)? as usize
        };
        (item < items.len() && items.get(item).anchor.is_finite()).then_some(MarkItem { mark, item })
    }

    /// For each source row, the row of the mark's data that it feeds.
    pub fn rows_of_source(&self, mark: usize) -> &[Option<u32>] {
        self.data(mark).row_of_source.get_or_init(|| self.chart.marks[mark].datum_of_source_rows())
    }

    pub fn source_rows(&self, of: MarkItem) -> Vec<u32> {
        self.chart.marks[of.mark].source_rows(self.item(of).row)
    }

    /// For each row of an area's data, whether a source row feeds it. A stack fills its gaps with zeros that none does.
    pub fn real_rows(&self, mark: usize) -> Option<Vec<bool>> {
        (self.chart.marks[mark].kind == MarkKind::Area).then(|| {
            let mut real = vec![false; self.chart.marks[mark].data.len()];
            self.rows_of_source(mark).iter().flatten().for_each(|row| real[*row as usize] = true);
            real
        })
    }

    /// The encoding that shows `field` in a mark.
    pub fn encoding_of(&self, mark: usize, field: &Field) -> Option<&Encoded> {
        let shows = |encoded: &&Encoded| encoded.field.as_ref() == Some(field) || encoded.column == *field;
        self.chart.marks[mark].channels.iter().find(shows)
    }

    pub fn encoded_value(&self, of: MarkItem, encoded: &Encoded) -> Value {
        let column = self.chart.marks[of.mark].data.column(&encoded.column);
        column.map_or(Value::Null, |column| column.get(self.item(of).row))
    }

    /// An item's value of `field`. One that aggregation dropped is read from `row`, or else from the row that
    /// the item shows or the first that feeds it.
    pub fn field_value(&self, of: MarkItem, row: Option<u32>, field: &Field) -> Option<Value> {
        if let Some(column) = self.data(of.mark).table.column(field) {
            return Some(column.get(self.item(of).row));
        }
        let column = self.chart.marks[of.mark].source.column(field)?;
        let row = row.or_else(|| self.shown_row(of)).or_else(|| self.source_rows(of).first().copied());
        Some(row.map_or(Value::Null, |row| column.get(row as usize)))
    }

    /// The source row whose value an item shows, if its measure is a minimum or a maximum.
    pub fn shown_row(&self, of: MarkItem) -> Option<u32> {
        let mark = &self.chart.marks[of.mark];
        let is_extreme = |measure: &&Encoded| ["min_", "max_"].iter().any(|op| measure.column.name().starts_with(op));
        let measure = channel(mark, "measure").filter(|measure| measure.aggregated).filter(is_extreme)?;
        let (column, value) = (mark.source.column(measure.field.as_ref()?)?, self.encoded_value(of, measure));
        self.source_rows(of).into_iter().find(|row| column.get(*row as usize).number_or_nan() == value.number_or_nan())
    }

    /// Refuses a field that aggregation dropped if the item's rows disagree on it, and none of them was singled out.
    fn check_single_valued(&self, datum: &Datum, field: &Field) -> Result<()> {
        let Datum::Item(of, None) = *datum else { return Ok(()) };
        let is_dropped = |_: &_| !self.data(of.mark).table.has(field) && self.shown_row(of).is_none();
        let Some(column) = self.chart.marks[of.mark].source.column(field).filter(is_dropped) else { return Ok(()) };
        let rows = self.source_rows(of);
        if rows.iter().all(|row| column.get(*row as usize) == column.get(rows[0] as usize)) {
            return Ok(());
        }
        let message = format!("\"{}\" differs among the {} rows that the mark aggregates", field.name(), rows.len());
        Err(Diagnostic::spec(message).with_help("name a field that the mark shows, or let the target pick a row"))
    }

    /// The shortest format that tells a channel's dates apart: yearly data has no use for "Jan 1".
    pub fn date_format(&self, mark: usize, encoded: &Encoded) -> &'static str {
        /// Enough dates to show their rhythm.
        const SAMPLED: usize = 40;
        let (column, zone) = (self.chart.marks[mark].data.column(&encoded.column), self.chart.env.zone());
        let times = column.iter().flat_map(|column| {
            (0..column.len())
                .step_by(column.len() / SAMPLED + 1)
                .chain(0..column.len().min(SAMPLED))
                .map(|row| column.get(row))
        });
        let dates: Vec<_> = times.filter_map(|time| zone.civil(time.as_number()?)).collect();
        match () {
            _ if dates.iter().any(|date| date.hour != dates[0].hour || date.minute != dates[0].minute) => {
                "%b %-d, %H:%M"
            }
            _ if dates.iter().any(|date| date.day != 1) => "%b %-d, %Y",
            _ if dates.iter().any(|date| date.month != 0) => "%b %Y",
            _ => "%Y",
        }
    }

    /// The fault of naming a field that a mark's data lacks.
    pub fn no_field(&self, mark: usize, name: &str) -> Diagnostic {
        let (source, table) = (&self.chart.marks[mark].source, &self.data(mark).table);
        Diagnostic::spec(format!("no field \"{name}\" in the data")).suggest(name, source.names().chain(table.names()))
    }

    pub fn read(&self, datum: &Datum, name: &At<String>) -> Result<Value> {
        let missing = || Diagnostic::spec(format!("the target has no field \"{}\"", name.value)).at(&name.path);
        self.check_single_valued(datum, &Field::new(name)).map_err(|error| error.at(&name.path))?;
        match datum {
            Datum::None => Err(missing().with_help("only data, axis and legend targets have fields")),
            Datum::Item(of, row) => self
                .field_value(*of, *row, &Field::new(name))
                .ok_or_else(|| self.no_field(of.mark, name).at(&name.path)),
            Datum::Values(values) => {
                let names = || values.iter().map(|(key, ..)| *key).collect::<Vec<_>>().join(", ");
                let found = values.iter().find(|(key, ..)| *key == name.value).map(|(_, value, _)| value.clone());
                found.ok_or_else(|| missing().with_help(format!("it has {}", names())))
            }
        }
    }

    /// A datum as an object with all of its own fields, and those of `wanted` that aggregation dropped.
    pub fn object(&self, datum: &Datum, wanted: &[&str]) -> Value {
        match datum {
            Datum::None => Value::object::<&str>([]),
            Datum::Values(values) => Value::object(values.iter().map(|(key, value, _)| (*key, value.clone()))),
            Datum::Item(of, row) => {
                let table = &self.data(of.mark).table;
                let dropped = wanted.iter().copied().filter(|name| !table.has(&Field::literal(name)));
                let names = table.names().chain(dropped);
                Value::object(
                    names.filter_map(|name| Some((name, self.field_value(*of, *row, &Field::literal(name))?))),
                )
            }
        }
    }

    pub fn evaluate(&self, datum: &Datum, formula: &At<Formula>, env: &Env) -> Result<Value> {
        let fields = formula.0.fields();
        let object = self.object(datum, &fields);
        if let (Datum::Item(of, _), Some(name)) = (datum, fields.iter().find(|name| object.member(name).is_none())) {
            return Err(self.no_field(of.mark, name).at(&formula.path));
        }
        for name in &fields {
            self.check_single_valued(datum, &Field::literal(name)).map_err(|error| error.at(&formula.path))?;
        }
        formula.0.evaluate_one(&object, env).map_err(|error| error.at(&formula.path))
    }
}
