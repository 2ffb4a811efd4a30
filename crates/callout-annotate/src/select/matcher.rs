//! Tests the rows of marks against an expression.

use std::collections::HashMap;

use callout_base::{JsonPath, Result};
use callout_data::{Column, Field, Table, Value};
use callout_layout::{Mark, MarkRow};

use super::{Lookup, Quantity, Stage, reason::as_reason, share_of};
use crate::grammar::{At, Formula, Slot};

pub struct Matcher<'a> {
    formula: &'a At<Formula>,
    /// What `rank` compares.
    quantity: Quantity,
    /// Results on source rows, which all cells of a facet share.
    on_source: HashMap<SourceKey, Vec<bool>>,
}

#[derive(PartialEq, Eq, Hash)]
struct SourceKey {
    unit: JsonPath,
    source_id: usize,
}

impl SourceKey {
    fn of(mark: &Mark) -> Self {
        Self { unit: mark.path.clone(), source_id: mark.source_id }
    }
}

impl<'a> Matcher<'a> {
    pub fn new(formula: &'a At<Formula>, quantity: Quantity) -> Self {
        Self { formula, quantity, on_source: HashMap::new() }
    }

    pub fn fields(&self) -> Vec<Field> {
        self.formula.0.fields().into_iter().map(Field::literal).collect()
    }

    /// Whether the expression names a field that the mark's aggregation dropped, and so is tested on the source rows.
    pub fn needs_source(&self, mark: &Mark) -> bool {
        self.fields().iter().any(|field| !mark.datums().has(field))
    }

    /// For each row of the mark's data, whether it matches.
    pub fn test(&mut self, stage: &Stage, index: usize) -> Result<Lookup<Vec<bool>>> {
        let mark = &stage.chart.marks[index];
        let table = mark.datums();
        if table.is_empty() {
            return Ok(Ok(Vec::new()));
        }
        if !self.needs_source(mark) {
            return self.run(stage, index, table, Some).map(Ok);
        }
        let fields = self.fields();
        if let Some(unknown) = fields.iter().find(|field| !table.has(field) && !mark.source.has(field)) {
            return Ok(Err(as_reason(&stage.no_field(index, unknown.name()))));
        }

        // Each source row gets the derived values of the mark that it feeds.
        let feeds = mark.feeds();
        let mut source = mark.source.clone();
        let derived: Vec<_> = fields.iter().filter(|field| !mark.source.has(field)).collect();
        for (field, column) in derived.iter().filter_map(|field| Some((field, table.column(*field)?))) {
            let values = feeds.iter().map(|row| row.map_or(Value::Null, |row| column.get(row as usize)));
            source = source.with_column(field.name(), Column::from_values(values));
        }
        let is_shared = derived.is_empty() && self.slots(stage).is_empty();
        if !is_shared || !self.on_source.contains_key(&SourceKey::of(mark)) {
            let matches = self.run(stage, index, &source, |row| feeds[row].map(|row| row as usize))?;
            self.on_source.insert(SourceKey::of(mark), matches);
        }
        let mut keep = vec![false; table.len()];
        let matching = feeds.iter().zip(&self.on_source[&SourceKey::of(mark)]).filter(|(_, matches)| **matches);
        matching.filter_map(|(row, _)| *row).for_each(|row| keep[row as usize] = true);
        Ok(Ok(keep))
    }

    /// Which source rows matched, if the mark was tested on them.
    pub fn matching_rows(&self, mark: &Mark) -> Option<&[bool]> {
        self.on_source.get(&SourceKey::of(mark)).filter(|_| self.needs_source(mark)).map(Vec::as_slice)
    }

    /// The slots of a single mark that the expression uses. A parameter of the same name wins.
    fn slots(&self, stage: &Stage) -> Vec<(&'a str, Slot)> {
        let names = self.formula.value.0.variables().into_iter();
        let unknown = names.filter(|name| stage.chart.env.variable(name).is_none());
        let slots = unknown.filter_map(|name| Some((name, Slot::named(name)?)));
        slots.filter(|(_, slot)| matches!(slot, Slot::Total | Slot::Share | Slot::Series | Slot::Rank)).collect()
    }

    /// Tests each row of `table`. `mark_row` gives the row of the mark that it is, or feeds.
    fn run(
        &self,
        stage: &Stage,
        index: usize,
        table: &Table,
        mark_row: impl Fn(usize) -> Option<usize>,
    ) -> Result<Vec<bool>> {
        let expr = &self.formula.0;
        let located = |error: callout_base::Diagnostic| error.at(&self.formula.path);
        let slots = self.slots(stage);
        if slots.is_empty() {
            return expr.test(table, &stage.chart.env).map_err(located);
        }
        let mut env = stage.chart.env.clone();
        let mut test = |table_row: usize| {
            stage.checkpoint()?;
            let Some(row) = mark_row(table_row) else { return Ok(false) };
            for (name, slot) in &slots {
                let field = table.named(name).map(|column| column.get(table_row));
                env.set_variable(name, field.unwrap_or_else(|| self.slot(stage, MarkRow { mark: index, row }, slot)));
            }
            Ok(expr.evaluate_one(&table.row(table_row), &env).map_err(located)?.is_truthy())
        };
        (0..table.len()).map(&mut test).collect()
    }

    fn slot(&self, stage: &Stage, of: MarkRow, slot: &Slot) -> Value {
        let mark = &stage.chart.marks[of.mark];
        match slot {
            Slot::Total => mark.stack_of(of.row).total.into(),
            Slot::Share => share_of(mark, of.row).into(),
            Slot::Series => mark.series_name(of.row).map_or(Value::Null, Value::from),
            _ => stage.rank(of, self.quantity).map_or(Value::Null, Value::from),
        }
    }
}
