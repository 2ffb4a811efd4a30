//! `stack`: where each value starts and ends when those of a group are laid end to end.

use std::sync::Arc;

use callout_base::{Node, Read, Result};

use super::{Reader, Step};
use crate::{Column, Env, Field, Table};

/// Where stacks begin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum StackOffset {
    /// At zero, with negative values going the other way.
    #[default]
    Zero,
    /// So that their middles line up with that of the tallest.
    Center,
    /// At zero, and scaled to end at one.
    Normalize,
}

impl Read for StackOffset {
    /// Reads `zero`, `center` or `normalize`. `true` is `zero`.
    fn read(node: &Node) -> Result<Self> {
        if *node.value == true {
            return Ok(Self::Zero);
        }
        node.choice("stack offset", &[("zero", Self::Zero), ("center", Self::Center), ("normalize", Self::Normalize)])
    }
}

/// Stacks a field. The rows keep their order.
#[derive(Clone, Debug, PartialEq)]
pub struct Stack {
    /// The sizes; an invalid one takes no room.
    pub field: Field,
    /// The fields that tell one stack from another.
    pub groupby: Vec<Field>,
    /// The order within a stack: each field, and whether it is descending.
    pub sort: Vec<(Field, bool)>,
    /// Where stacks begin.
    pub offset: StackOffset,
    /// The names of the starts and the ends.
    pub output: [String; 2],
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Stack {
        field: reader.field("stack")?,
        groupby: reader.fields("groupby")?,
        sort: reader.sort()?,
        offset: reader.optional("offset", StackOffset::read)?.unwrap_or_default(),
        output: reader.span_names()?,
    }))
}

impl Stack {
    /// `table` with the starts and the ends added.
    pub fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let column = table.require_numbers(&self.field, env)?;
        let sizes: Vec<f64> = column.numbers().iter().map(|size| if size.is_finite() { *size } else { 0.0 }).collect();
        let groups = table.group_by(&self.groupby)?;
        let mut totals = vec![0.0; groups.len()];
        groups.of_row.iter().zip(&sizes).for_each(|(group, size)| totals[*group as usize] += size.abs());
        let tallest = totals.iter().copied().fold(0.0, f64::max);
        let base = |total: &f64| if self.offset == StackOffset::Center { (tallest - total) / 2.0 } else { 0.0 };
        // How far each stack reaches upward and downward so far.
        let mut reaches: Vec<[f64; 2]> = totals.iter().map(|total| [base(total); 2]).collect();
        let (mut starts, mut ends) = (vec![0.0; table.len()], vec![0.0; table.len()]);
        for row in table.sorted_rows(&self.sort)?.into_iter().map(|row| row as usize) {
            let group = groups.of_row[row] as usize;
            let size = if self.offset == StackOffset::Zero { sizes[row] } else { sizes[row].abs() };
            let scale =
                if self.offset == StackOffset::Normalize && totals[group] > 0.0 { 1.0 / totals[group] } else { 1.0 };
            let reach = &mut reaches[group][usize::from(size < 0.0)];
            (starts[row], ends[row]) = (scale * *reach, scale * (*reach + size));
            *reach += size;
        }
        let [start, end] = &self.output;
        Ok(table.with_column(start, Column::from_numbers(starts)).with_column(end, Column::from_numbers(ends)))
    }
}

impl Step for Stack {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        self.apply(table, env)
    }

    fn outputs(&self) -> Vec<String> {
        self.output.to_vec()
    }
}
