//! What a unit's encoding does to its rows: aggregate, impute, stack, sort, and find the invalid.

use std::sync::Arc;

use callout_base::{Cost, Diagnostic, Result};
use callout_data::{Column, Env, Field, Groups, Impute, Operand, Stack, Table, Value};
use callout_encode::ScaleKind;

use super::{Lineage, SHAPE_COLUMN, column, derive, summary};
use crate::{
    normalize::{Def, Stacking, Statistic, Unit},
    scale,
    spec::{Aggregate, Config, Orient},
};

/// A unit's rows on their way to being drawn.
pub struct Rows<'a> {
    pub unit: &'a Unit,
    pub env: &'a Env,
    pub table: Table,
    pub lineage: Lineage,
}

fn fields<'a>(names: impl IntoIterator<Item = &'a String>) -> Vec<Field> {
    names.into_iter().map(|name| Field::literal(name)).collect()
}

impl Rows<'_> {
    fn take(&mut self, rows: &[u32]) -> Result<()> {
        self.table.afford_taking(rows.len(), 1)?;
        self.lineage.take(rows, self.table.len());
        self.table = self.table.take(rows);
        Ok(())
    }

    /// Gives the columns that the rows are grouped by, if they are.
    pub fn aggregate(
        &mut self,
        keys: &[&Def],
        measures: &[(&Def, Option<Arc<Column>>)],
        facet: &[(String, Value)],
    ) -> Result<Option<Vec<Field>>> {
        let summary = self.unit.summary.as_ref();
        if summary.is_none() && !self.unit.is_aggregated() {
            return Ok(None);
        }
        let measured = summary.and_then(|_| {
            self.unit.fields().find(|def| {
                def.spec.field.as_ref().map(|name| &name.path) == summary.map(|summary| &summary.field.path)
            })
        });
        let keys: Vec<_> =
            keys.iter().filter(|def| measured.is_none_or(|measured| measured.channel != def.channel)).collect();
        let shape = self.unit.terrain.map(|_| SHAPE_COLUMN.to_owned());
        let grain = fields(keys.iter().map(|def| &def.column).chain(&shape));
        let groups = self.table.group_by(&grain)?;
        let mut columns = Vec::new();
        if let Some(summary) = summary {
            let values = derive::read(&self.table, &summary.field, measured.and_then(Def::parse), self.env)?;
            self.env.job().budget().afford(values.len(), Cost { bytes: 48, steps: 150 })?;
            columns = summary::columns(summary, &values, &groups, &self.table, self.env)?;
            if !summary.groups_rows() {
                self.table = columns
                    .into_iter()
                    .fold(self.table.clone(), |table, (name, column)| table.with_column(&name, column));
                for (def, values) in measures {
                    self.table =
                        self.table.with_column(&def.column, self.measure(def, values, &groups)?.take(&groups.of_row));
                }
                if let Statistic::Outliers { reach } = summary.statistic {
                    self.take(&rows_where(&summary::outliers(&values, &groups, reach)))?;
                }
                return Ok(None);
            }
        }
        for (def, values) in measures {
            columns.push((def.column.clone(), self.measure(def, values, &groups)?));
        }
        let mut kept: Vec<_> =
            facet.iter().map(|(name, value)| (name.clone(), Column::constant(value.clone(), groups.len()))).collect();
        for name in keys.iter().flat_map(|def| derive::names(def)).chain(shape) {
            kept.push((name.clone(), column(&self.table, &name)?.take(&groups.first_rows)));
        }
        self.lineage.merge(&groups.of_row);
        self.table = Table::from_columns(kept.into_iter().chain(columns)).with_label("the aggregated data");
        self.table = self.table.clone().charged(self.env.job().budget());
        Ok(Some(grain))
    }

    fn measure(&self, def: &Def, values: &Option<Arc<Column>>, groups: &Groups) -> Result<Column> {
        let rows = || Arc::new(Column::constant(Value::Null, self.table.len()));
        let values = values.clone().unwrap_or_else(rows);
        Ok(match &def.spec.aggregate {
            Some(Aggregate::Op(op)) => {
                op.afford(groups, self.env)?;
                op.by_group(&values, groups)
            }
            Some(Aggregate::Arg { op, by }) => {
                let by = self.table.require(by).map_err(|error| error.at(&def.spec.path.key("aggregate")))?;
                values.take(&op.rows_by_group(&by, groups))
            }
            None => values.take(&groups.first_rows),
        })
    }

    /// Adds where each row's bin or time unit is drawn from and to, where that is not the bin itself.
    pub fn add_spans(&mut self) -> Result<()> {
        let unit = self.unit;
        for def in unit.fields().filter(|def| def.channel.is_position()) {
            let Some(starts) = self.table.named(&def.column) else { continue };
            if let Some(step) =
                def.prebinned().and_then(|bin| bin.step).filter(|_| unit.secondary(def.channel).is_none())
            {
                self.table = self
                    .table
                    .with_column(&def.beside("end"), starts.map(|start| (start.number_or_nan() + step).into()));
            }
            if let Some((time_unit, position)) = def.time_unit().zip(unit.shifted_band(def)) {
                let zone = self.env.zone();
                for (name, count) in [("rect_start", -1), ("rect_end", 0)] {
                    let edge = |start: &Value| {
                        let [from, to] =
                            [count, count + 1].map(|count| time_unit.offset(start.number_or_nan(), count, zone));
                        Value::from(from + (to - from) * (position + 0.5))
                    };
                    self.table = self.table.with_column(&def.beside(name), starts.map(edge));
                }
            }
        }
        Ok(())
    }

    pub fn impute(&mut self) -> Result<()> {
        let unit = self.unit;
        for def in unit.fields().filter(|def| def.channel.is_xy()) {
            let (Some(Some(params)), Some(key)) = (&def.spec.impute, unit.field(def.channel.across())) else {
                continue;
            };
            let mut impute = params.clone();
            (impute.field, impute.key) = (Field::literal(&def.column), Field::literal(&key.column));
            impute.groupby = fields(unit.series_fields().map(|def| &def.column));
            self.table = impute.apply(&self.table, self.env).map_err(|error| error.at(&def.spec.path.key("impute")))?;
        }
        Ok(())
    }

    pub fn stack(&mut self, stack: &Stacking) -> Result<()> {
        let unit = self.unit;
        let Some(def) = unit.field(stack.channel) else { return Ok(()) };
        let field = Field::literal(&def.column);
        let mut pieces: Vec<_> = stack.pieces.iter().filter(|name| self.table.named(name).is_some()).collect();
        pieces.dedup();
        if stack.imputes {
            for key in stack.groups.iter().filter_map(|channel| unit.field(*channel)) {
                let before = self.table.len();
                self.table = Impute::with_value(
                    field.clone(),
                    Field::literal(&key.column),
                    fields(pieces.iter().copied()),
                    0.0.into(),
                )
                .apply(&self.table, self.env)?;
                self.complete_spans(key, before)?;
            }
        }
        self.env.job().budget().afford(self.table.len(), Cost { bytes: 32, steps: 20 })?;
        let mut table = self.table.clone();

        let mut sort = self.unit.order_keys();
        if let Some((name, listed)) = stack.listed_order.as_ref().filter(|_| sort.is_empty()) {
            const RANK: &str = "__rank";
            let rank =
                |value: &Value| listed.iter().position(|known| known == value).map_or(-1.0, |rank| rank as f64).into();
            table = table.with_column(RANK, column(&table, name)?.map(rank));
            sort.push((Field::literal(RANK), unit.orient != Some(Orient::Horizontal)));
        }
        if sort.is_empty() {
            sort = fields(pieces).into_iter().map(|piece| (piece, stack.descending)).collect();
        }
        let output = ["start", "end"].map(|end| def.beside(end));
        let groupby = stack.keys(unit);
        let stacked =
            Stack { field, groupby, sort, offset: stack.offset, output: output.clone() }.apply(&table, self.env)?;
        for name in output {
            self.table = self.table.with_column(&name, column(&stacked, &name)?);
        }
        Ok(())
    }

    /// Gives imputed rows, which have only the start of their bin, the rest from the first `known` rows.
    fn complete_spans(&mut self, key: &Def, known: usize) -> Result<()> {
        if self.table.len() == known {
            return Ok(());
        }
        let groups = self.table.group_by(&[Field::literal(&key.column)])?;
        let models: Vec<u32> = groups.of_row.iter().map(|group| groups.first_rows[*group as usize]).collect();
        for name in derive::names(key).iter().skip(1) {
            self.table = self.table.with_column(name, column(&self.table, name)?.take(&models));
        }
        Ok(())
    }

    /// Without a stack, `order` is the order of drawing, and along a path.
    pub fn sort(&mut self) -> Result<()> {
        let keys = self.unit.order_keys();
        if !keys.is_empty() && self.unit.stack.is_none() && !self.unit.kind.is_path() {
            self.take(&self.table.sorted_rows(&keys)?)?;
        }
        Ok(())
    }

    pub fn add_constants(&mut self) -> Result<()> {
        for def in self.unit.defs().filter(|def| !def.is_field()) {
            let values = match &def.spec.datum {
                _ if def.late_datum().is_some() => Column::constant(Value::Null, self.table.len()),
                Some(Operand::Expr(expr)) => expr.evaluate(&self.table, self.env)?,
                Some(datum) => Column::constant(def.value_of(datum, self.env)?, self.table.len()),
                None => continue,
            };
            self.table = self.table.with_column(&def.column, values);
        }
        Ok(())
    }

    /// The rows with a number for every continuous scale, or none if that is all of them.
    pub fn validity(&self, config: &Config) -> Result<Option<Vec<u32>>> {
        let mut valid: Option<Vec<bool>> = None;
        for def in self.unit.fields().filter(|def| scale::needs_number(self.unit, def, config)) {
            let values = column(&self.table, &def.column)?;
            let numbers = values.numbers();
            let is_log = def.scale().is_some_and(|scale| scale.kind == Some(ScaleKind::Log));
            let drops_zero = is_log && self.unit.stack_on(def.channel).is_none() && numbers.contains(&0.0);
            if drops_zero {
                let count = numbers.iter().filter(|number| **number == 0.0).count();
                let warning = Diagnostic::data(format!(
                    "{count} rows have 0 in \"{}\", which a log scale cannot show",
                    def.column
                ));
                self.env.job().warn(warning.at(&def.spec.path).with_help("filter them out, or use a symlog scale"));
            }
            let is_valid = |number: &f64| number.is_finite() && !(drops_zero && *number == 0.0);
            if drops_zero || !callout_data::are_finite(&numbers) {
                let valid = valid.get_or_insert_with(|| vec![true; numbers.len()]);
                valid.iter_mut().zip(numbers.iter()).for_each(|(valid, number)| *valid &= is_valid(number));
            }
        }
        Ok(valid.as_deref().map(rows_where))
    }
}

fn rows_where(passes: &[bool]) -> Vec<u32> {
    (0..passes.len() as u32).filter(|row| passes[*row as usize]).collect()
}
