//! Binds an expression's names, and works out ahead of the rows whatever can be done for whole columns.

use std::sync::Arc;

use callout_base::{Cost, Diagnostic, JsonPath, Limit, Result};

use super::{
    context::Context,
    function::Function,
    operator::{Arithmetic, Binary, Comparison, Unary},
    parser::Syntax,
    program::Program,
    vector,
};
use crate::{Column, Field, Table, Value, column::Cells};

/// Whole columns of partial results are made only until they hold this many cells in all.
const MOST_CELLS: usize = 1 << 26;

pub(super) struct Compiler<'a> {
    context: &'a Context<'a>,
    table: Option<&'a Table>,
    path: &'a JsonPath,
    seed: u64,
    cells: usize,
    /// Whether the expression has tests of its own, which may well be there for text that is no number.
    guarded: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(
        context: &'a Context<'a>,
        table: Option<&'a Table>,
        path: &'a JsonPath,
        seed: u64,
        guarded: bool,
    ) -> Self {
        Self { context, table, path, seed, cells: 0, guarded }
    }

    pub fn compile(&mut self, syntax: &Syntax) -> Result<Program> {
        let program = match syntax {
            Syntax::Literal(value) => return Ok(Program::Constant(Some(value.clone()))),
            Syntax::Undefined => return Ok(Program::Constant(None)),
            Syntax::Variable(name) => return self.variable(name),
            Syntax::Datum => return self.whole_row(),
            Syntax::Field(name) => return self.field(name, true),
            Syntax::Chain(first, rest) => return self.chain(first, rest),
            Syntax::Unary(operator, operand) => {
                Program::Unary(*operator, Box::new(self.operand(operand, *operator != Unary::Not)?))
            }
            Syntax::Conditional(parts) => {
                let [test, if_true, if_false] = &**parts;
                Program::Conditional(Box::new([self.compile(test)?, self.compile(if_true)?, self.compile(if_false)?]))
            }
            Syntax::Call(name, arguments) => self.call(name, arguments)?,
            Syntax::List(items) => Program::List(self.compile_all(items)?),
            Syntax::Object(keys, values) => Program::Object(keys.clone(), self.compile_all(values)?),
        };
        Ok(self.work_ahead(program))
    }

    /// A field that is about to become a number is parsed as an axis would parse it, so that `1,200` is not NaN.
    fn operand(&mut self, syntax: &Syntax, as_number: bool) -> Result<Program> {
        let (env, table) = (self.context.env, self.table);
        let (Syntax::Field(name), Some(table), true) = (syntax, table, as_number) else { return self.compile(syntax) };
        if table.slot(name).is_none() {
            return self.compile(syntax);
        }
        let quiet = env.scratch();
        let column = table.require_numbers(&Field::literal(name), &quiet)?;
        quiet
            .job()
            .warnings()
            .into_iter()
            .filter(|_| !self.guarded)
            .for_each(|warning| env.job().warn(warning.at(self.path)));
        Ok(Program::Column(column))
    }

    /// Whether `operator` makes a number of what stands across it from `other`.
    fn wants_number(&self, operator: Binary, other: Option<&Syntax>) -> bool {
        match (operator, other) {
            (Binary::Arithmetic(operator), _) => operator != Arithmetic::Add,
            (Binary::Compare(Comparison::Equal { .. } | Comparison::Unequal { .. }), _) => false,
            (Binary::Compare(_), Some(Syntax::Literal(Value::Number(_)) | Syntax::Unary(Unary::Minus, _))) => true,
            (Binary::Compare(_), Some(Syntax::Variable(name))) => {
                matches!(self.context.env.variable(name), Some(Value::Number(_)))
            }
            _ => false,
        }
    }

    fn compile_all(&mut self, items: &[Syntax]) -> Result<Vec<Program>> {
        items.iter().map(|item| self.compile(item)).collect()
    }

    fn table(&self) -> Result<&'a Table> {
        self.table.ok_or_else(|| Diagnostic::spec("this expression is not evaluated for each row, so it has no datum"))
    }

    fn whole_row(&self) -> Result<Program> {
        let table = self.table()?;
        self.context.env.job().limit(Limit::GeneratedCells, table.len().saturating_mul(table.names().len()))?;
        Ok(Program::Datum(table.clone()))
    }

    fn variable(&self, name: &str) -> Result<Program> {
        let env = self.context.env;
        env.variable(name).map(|value| Program::Constant((!env.is_undefined(name)).then(|| value.clone()))).ok_or_else(
            || {
                let error = Diagnostic::spec(format!("unknown variable \"{name}\""));
                match self.table.is_some_and(|table| table.slot(name).is_some()) {
                    true => error.with_help(format!("the field is datum.{name}")),
                    false => error.suggest(name, env.variable_names().chain(["datum"])),
                }
            },
        )
    }

    fn field(&self, name: &str, expected: bool) -> Result<Program> {
        let table = self.table()?;
        table.admit_column(name)?;
        let column = table.named(name);
        if column.is_none() && expected && !table.is_empty() {
            self.context.env.job().warn(table.no_field(name).at(self.path));
        }
        Ok(column.map_or(Program::Constant(None), Program::Column))
    }

    fn call(&mut self, name: &str, arguments: &[Syntax]) -> Result<Program> {
        self.seed = self.seed.wrapping_add(1);
        let function = Function::named(name, self.seed, self.context.env)?;
        let of_numbers =
            matches!(function, Function::Math(_)) || ["toNumber", "pow", "min", "max", "clamp"].contains(&name);
        let arguments = match (name, arguments) {
            ("isValid" | "isDefined", [Syntax::Field(field)]) => vec![self.field(field, false)?],
            _ => arguments.iter().map(|argument| self.operand(argument, of_numbers)).collect::<Result<_>>()?,
        };
        Ok(Program::Call(function, arguments))
    }

    fn chain(&mut self, first: &Syntax, rest: &[(Binary, Syntax)]) -> Result<Program> {
        let as_number = rest.first().is_some_and(|(operator, second)| self.wants_number(*operator, Some(second)));
        let (mut left, mut across) = (self.operand(first, as_number)?, Some(first));
        for (operator, operand) in rest {
            let as_number = self.wants_number(*operator, across.take());
            let step = (*operator, self.operand(operand, as_number)?);
            match (&mut left, &step) {
                (Program::Datum(_), (Binary::Member, Program::Constant(Some(name)))) => {
                    left = self.field(&name.to_text(), true)?;
                }
                (Program::Chain(_, steps), _) => steps.push(step),
                _ => left = self.work_ahead(Program::Chain(Box::new(left), vec![step])),
            }
        }
        Ok(left)
    }

    /// The result of `program` as a constant or a column, if that is quicker than to run it for each row.
    /// One that fails is left to run, since it may lie in a branch that no row takes.
    fn work_ahead(&mut self, program: Program) -> Program {
        let mut columns = Vec::new();
        for operand in program.operands() {
            match operand {
                Program::Constant(_) => {}
                Program::Column(column) => columns.push(column),
                _ => return program,
            }
        }
        let budget = self.context.env.job().budget();
        let steps = if matches!(program, Program::Call(Function::Math(_), _)) { 30 } else { 6 };
        let result = match columns[..] {
            _ if matches!(program, Program::Call(Function::Random(..), _)) || self.context.is_full() => None,
            [] => self.run_and_keep(&program, 0).map(Program::Constant),
            _ if self.cells > MOST_CELLS => None,
            [first, ..] if budget.afford(first.len(), Cost { bytes: size_of::<f64>(), steps }).is_err() => None,
            [first, ..] => {
                self.cells += first.len();
                let column = vector::run(&program, first.len());
                let alone = columns.iter().all(|other| Arc::ptr_eq(first, other));
                let column = column.or_else(|| alone.then(|| self.run_for_each_code(&program, first))?);
                column.inspect(|column| column.charge(budget)).map(|column| Program::Column(Arc::new(column)))
            }
        };
        result.unwrap_or(program)
    }

    fn run_and_keep(&self, program: &Program, row: usize) -> Option<Option<Value>> {
        let result = program.run(row, self.context).ok()?;
        result.iter().try_for_each(|value| self.context.keep(value)).ok().map(|()| result)
    }

    /// Runs `program`, which reads only `column`, once for each of the column's values.
    fn run_for_each_code(&self, program: &Program, column: &Column) -> Option<Column> {
        let Cells::Coded { values, codes } = &column.0 else { return None };
        self.context.spend(values.len().min(codes.len()) * program.steps()).ok()?;
        let mut result_codes = vec![u32::MAX; values.len()];
        let mut results = Vec::new();
        let mut code_of = |row: usize, code: u32| {
            let known = result_codes.get_mut(code as usize);
            if let Some(known) = known.as_deref().filter(|known| **known != u32::MAX) {
                return Some(*known);
            }
            let new = self.run_and_keep(program, row)?.map_or(Column::UNDEFINED_CODE, |result| {
                results.push(result);
                results.len() as u32 - 1
            });
            known.into_iter().for_each(|known| *known = new);
            Some(new)
        };
        let codes = codes.iter().enumerate().map(|(row, code)| code_of(row, *code)).collect::<Option<_>>()?;
        Some(Column::from_codes(results, codes))
    }
}
