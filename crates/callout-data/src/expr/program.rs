//! An expression bound to a table, and how it runs row by row.

use std::sync::Arc;

use callout_base::Result;

use super::{
    context::Context,
    function::Function,
    operator::{Binary, Unary},
};
use crate::{Column, Table, Value};

pub(super) enum Program {
    /// `None` is `undefined`.
    Constant(Option<Value>),
    Column(Arc<Column>),
    Datum(Table),
    Unary(Unary, Box<Program>),
    Chain(Box<Program>, Vec<(Binary, Program)>),
    Conditional(Box<[Program; 3]>),
    Call(Function, Vec<Program>),
    List(Vec<Program>),
    Object(Vec<Arc<str>>, Vec<Program>),
}

impl Program {
    /// The result in `row`, or `None` for `undefined`.
    pub fn run(&self, row: usize, context: &Context) -> Result<Option<Value>> {
        Ok(Some(match self {
            Self::Constant(value) => return Ok(value.clone()),
            Self::Column(column) => return Ok(column.defined(row)),
            Self::Datum(table) => context.admit(table.row(row))?,
            Self::Unary(operator, operand) => operator.apply(&operand.run(row, context)?.unwrap_or(f64::NAN.into())),
            Self::Chain(first, rest) => return run_chain(first, rest, row, context),
            Self::Conditional(parts) => {
                let holds = parts[0].run(row, context)?.is_some_and(|test| test.is_truthy());
                return parts[if holds { 1 } else { 2 }].run(row, context);
            }
            Self::Call(function, arguments) => return function.run(arguments, row, context).map(Some),
            Self::List(items) => context.admit(run_all(items, row, context, drop)?.into())?,
            Self::Object(keys, values) => {
                context.admit(Value::object(keys.iter().cloned().zip(run_all(values, row, context, drop)?)))?
            }
        }))
    }

    /// About the work of one row, apart from that which depends on the sizes of its values.
    pub fn steps(&self) -> usize {
        let own = match self {
            Self::Constant(_) | Self::Column(_) => 5,
            Self::Datum(table) => 40 * table.names().len(),
            Self::Call(Function::Builtin { .. } | Function::Host(_) | Function::Random(..), _) => 80,
            Self::List(_) | Self::Object(..) => 60,
            Self::Chain(_, steps) => 10 * steps.len(),
            Self::Call(..) => 30,
            _ => 10,
        };
        own + self.operands().into_iter().map(Self::steps).sum::<usize>()
    }

    /// The programs directly under this one.
    pub fn operands(&self) -> Vec<&Self> {
        match self {
            Self::Constant(_) | Self::Column(_) | Self::Datum(_) => Vec::new(),
            Self::Unary(_, operand) => vec![operand],
            Self::Chain(first, rest) => [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect(),
            Self::Conditional(parts) => parts.iter().collect(),
            Self::Call(_, items) | Self::List(items) | Self::Object(_, items) => items.iter().collect(),
        }
    }
}

fn run_chain(first: &Program, rest: &[(Binary, Program)], row: usize, context: &Context) -> Result<Option<Value>> {
    let mut left = first.run(row, context)?;
    for (operator, operand) in rest {
        if !operator.stops_at(left.as_ref().unwrap_or(&Value::Null)) {
            left = operator.apply(left, operand.run(row, context)?);
            if let Binary::Arithmetic(_) = operator {
                left = left.map(|result| context.admit(result)).transpose()?;
            }
        }
    }
    Ok(left)
}

/// `undefined` becomes null, and `note_undefined` hears its place.
pub(super) fn run_all(
    programs: &[Program],
    row: usize,
    context: &Context,
    mut note_undefined: impl FnMut(usize),
) -> Result<Vec<Value>> {
    let mut bytes = 0;
    let run = |(index, program): (usize, &Program)| {
        let value = program.run(row, context)?.unwrap_or_else(|| {
            note_undefined(index);
            Value::Null
        });
        if !matches!(program, Program::Constant(_) | Program::Column(_)) {
            bytes += value.weight().0;
            context.admit_bytes(bytes)?;
        }
        Ok(value)
    };
    programs.iter().enumerate().map(run).collect()
}
