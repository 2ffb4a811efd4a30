//! Arithmetic, comparisons and logic over whole columns at once.

use super::{
    function::Function,
    operator::{Binary, Comparison, Unary, plain},
    program::Program,
};
use crate::{
    Column, Value,
    column::{Cells, NULL, is_null},
};

/// The result of `program` in each row, if its operands are all numbers or all booleans.
pub(super) fn run(program: &Program, rows: usize) -> Option<Column> {
    let numbers = |operand: &Program, f: &dyn Fn(f64) -> f64| {
        let operand = Numbers::of(operand)?;
        Some(Column::from_numbers((0..rows).map(|row| plain(f(operand.at(row)))).collect()))
    };
    match program {
        Program::Unary(Unary::Minus, operand) => numbers(operand, &|number| -number),
        Program::Unary(Unary::Plus, operand) => numbers(operand, &|number| number),
        Program::Call(Function::Math(f), arguments) => numbers(arguments.first()?, f),
        Program::Chain(left, steps) => match &steps[..] {
            [(operator, right)] => binary(left, *operator, right, rows),
            _ => None,
        },
        _ => None,
    }
}

fn binary(left: &Program, operator: Binary, right: &Program, rows: usize) -> Option<Column> {
    if let Binary::And | Binary::Or = operator {
        let pairs = booleans(left)?.into_iter().zip(booleans(right)?);
        return Some(from_booleans(pairs.map(|(a, b)| if operator == Binary::And { a & b } else { a | b })));
    }
    let (left, right) = (Numbers::of(left)?, Numbers::of(right)?);
    let rows = 0..rows;
    match operator {
        Binary::Arithmetic(operator) => {
            Some(Column::from_numbers(rows.map(|row| operator.apply(left.at(row), right.at(row))).collect()))
        }
        Binary::Compare(comparison @ (Comparison::Equal { strict } | Comparison::Unequal { strict })) => {
            let equal = |a: f64, b: f64| a == b || is_null(a) && is_null(b) && (!strict || a.to_bits() == b.to_bits());
            let wanted = matches!(comparison, Comparison::Equal { .. });
            Some(from_booleans(rows.map(|row| equal(left.stored(row), right.stored(row)) == wanted)))
        }
        Binary::Compare(comparison) => {
            Some(from_booleans(rows.map(|row| comparison.of_order(left.at(row).partial_cmp(&right.at(row))))))
        }
        _ => None,
    }
}

/// A column of numbers, or one number for every row.
struct Numbers<'a>(&'a [f64]);

impl<'a> Numbers<'a> {
    fn of(program: &'a Program) -> Option<Self> {
        match program {
            Program::Constant(Some(Value::Number(number) | Value::Date(number))) => {
                Some(Self(std::slice::from_ref(number)))
            }
            Program::Constant(Some(Value::Null)) => Some(Self(&[NULL])),
            Program::Column(column) => match &column.0 {
                Cells::Numbers(numbers) | Cells::Dates(numbers) => Some(Self(numbers)),
                Cells::Coded { .. } => None,
            },
            _ => None,
        }
    }

    fn stored(&self, row: usize) -> f64 {
        self.0[row.min(self.0.len() - 1)]
    }

    /// As JavaScript has it: null is 0.
    fn at(&self, row: usize) -> f64 {
        Some(self.stored(row)).filter(|number| number.to_bits() != NULL.to_bits()).unwrap_or(0.0)
    }
}

fn booleans(program: &Program) -> Option<Vec<bool>> {
    let Program::Column(column) = program else { return None };
    let Cells::Coded { values, codes } = &column.0 else { return None };
    let boolean = |code: &u32| match values.get(*code as usize) {
        Some(Value::Bool(truth)) => Some(*truth),
        _ => None,
    };
    codes.iter().map(boolean).collect()
}

fn from_booleans(booleans: impl Iterator<Item = bool>) -> Column {
    Column::from_codes(vec![false.into(), true.into()], booleans.map(u32::from).collect())
}
