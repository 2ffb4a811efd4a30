//! The Vega expression language.

mod compiler;
mod context;
mod function;
mod lexer;
mod operator;
mod parser;
mod program;
mod regex;
mod vector;

use std::sync::Arc;

use callout_base::{Cost, Job, JsonPath, Limit, Node, Read, Result};
pub(crate) use operator::{member, order, strictly_equal};

use self::{compiler::Compiler, context::Context, parser::Syntax, program::Program};
use crate::{Column, ColumnKind, Env, Field, Table, Value, column::ColumnBuilder, stats::Random};

/// A letter of an expression, as a part of its tree.
const PARSED_LETTER: Cost = Cost { bytes: 32, steps: 60 };
/// Binding an expression to a table.
const STEPS_PER_LETTER: usize = 30;
const STEPS_PER_CALL: usize = 30;

/// A parsed expression, such as `datum.price * 2 > limit`. Clones share it.
///
/// A field that the table lacks is `undefined`, with a warning. An unknown variable or function is an error.
#[derive(Clone, Debug)]
pub struct Expr {
    text: Arc<str>,
    syntax: Arc<Syntax>,
    path: JsonPath,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Expr {
    /// Parses `text`.
    pub fn new(text: &str, job: &Job) -> Result<Self> {
        job.limit(Limit::ExpressionBytes, text.len())?;
        job.keep(text.len(), PARSED_LETTER)?;
        Ok(Self { text: text.into(), syntax: Arc::new(parser::parse(text, job)?), path: JsonPath::root() })
    }

    /// The expression as it was written.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The columns that it reads as `datum.name` or `datum['name']`, each once.
    pub fn fields(&self) -> Vec<&str> {
        self.names(|syntax| if let Syntax::Field(name) = syntax { Some(name) } else { None })
    }

    /// The variables that it reads, each once.
    pub fn variables(&self) -> Vec<&str> {
        self.names(|syntax| if let Syntax::Variable(name) = syntax { Some(name) } else { None })
    }

    /// The functions that it calls, each once.
    pub fn functions(&self) -> Vec<&str> {
        self.names(|syntax| if let Syntax::Call(name, _) = syntax { Some(name) } else { None })
    }

    /// Whether it reads `datum` in any way.
    pub fn reads_datum(&self) -> bool {
        let mut reads = false;
        self.syntax.visit(&mut |syntax| reads |= matches!(syntax, Syntax::Datum | Syntax::Field(_)));
        reads
    }

    fn names(&self, name_of: fn(&Syntax) -> Option<&Arc<str>>) -> Vec<&str> {
        let (mut names, mut seen) = (Vec::new(), foldhash::HashSet::default());
        self.syntax
            .visit(&mut |syntax| names.extend(name_of(syntax).map(|name| &**name).filter(|name| seen.insert(*name))));
        names
    }

    /// The value in each row of `table`.
    pub fn evaluate(&self, table: &Table, env: &Env) -> Result<Column> {
        self.run(Some(table), env, |program, context| match program {
            Program::Constant(Some(value)) => Ok(Column::constant(finished(value), table.len())),
            Program::Column(column) if column.kind() == ColumnKind::Mixed => Ok(column.map(|v| finished(v.clone()))),
            Program::Column(column) => Ok(Arc::unwrap_or_clone(column)),
            _ => {
                env.job().budget().afford(table.len(), Cost { bytes: 12, steps: program.steps() })?;
                let mut builder = ColumnBuilder::default();
                for row in 0..table.len() {
                    env.job().checkpoint()?;
                    let value = program.run(row, context)?.map(finished);
                    value.iter().try_for_each(|value| context.keep(value))?;
                    builder.push_defined(value);
                    context.admit_stored(builder.stored_values())?;
                }
                Ok(builder.finish())
            }
        })
    }

    /// Whether the value is truthy in each row of `table`.
    pub fn test(&self, table: &Table, env: &Env) -> Result<Vec<bool>> {
        self.run(Some(table), env, |program, context| {
            let holds = |row| {
                env.job().checkpoint()?;
                Ok(program.run(row, context)?.is_some_and(|value| value.is_truthy()))
            };
            env.job().budget().spend(table.len().saturating_mul(program.steps()))?;
            match &program {
                Program::Column(column) => Ok(column.map_to_vec(Value::is_truthy)),
                _ => (0..table.len()).map(holds).collect(),
            }
        })
    }

    /// The value where there is no datum.
    pub fn constant(&self, env: &Env) -> Result<Value> {
        let value =
            self.run(None, env, |program, context| Ok(finished(program.run(0, context)?.unwrap_or_default())))?;
        // It becomes a part of the spec, such as a parameter.
        if !value.is_shared() {
            env.job().keep(value.memory(), Cost { bytes: 1, steps: 0 })?;
        }
        Ok(value)
    }

    /// The value for one datum, which is an object.
    pub fn evaluate_one(&self, datum: &Value, env: &Env) -> Result<Value> {
        Ok(self.evaluate(&Table::from_rows([datum.clone()]), env)?.get(0))
    }

    fn run<T>(&self, table: Option<&Table>, env: &Env, run: impl FnOnce(Program, &Context) -> Result<T>) -> Result<T> {
        // Two `random()`s in different places must differ, or jitter in x and y would lie on a line.
        let seed = Random::seed_from(&format!("{} {}", self.path, self.text));
        // Calls are paid for in part at once, so that too many are refused before any is made.
        let mut calls = 0_usize;
        self.syntax.visit(&mut |syntax| calls += usize::from(matches!(syntax, Syntax::Call(..))));
        let rows = table.map_or(0, Table::len);
        env.job().budget().spend(self.text.len() * STEPS_PER_LETTER + calls * rows * STEPS_PER_CALL)?;
        let context = Context::new(env);
        let adopt = |table: Table, name: &str| table.adopting(&Field::literal(name), env);
        let adopted = table
            .filter(|table| table.headers.is_some())
            .map(|table| self.fields().into_iter().fold(table.clone(), adopt));
        let table = adopted.as_ref().or(table);
        let program = Compiler::new(&context, table, &self.path, seed, self.syntax.has_tests()).compile(&self.syntax);
        program.and_then(|program| run(program, &context)).map_err(|error| match self.path.steps() {
            [] => error,
            _ => error.at(&self.path),
        })
    }
}

impl Read for Expr {
    /// Parses a string in a spec. Errors and warnings from its evaluation have its path.
    fn read(node: &Node) -> Result<Self> {
        let expr = Self::new(node.str()?, node.job).map_err(|error| error.at(&node.path))?;
        Ok(Self { path: node.path.clone(), ..expr })
    }
}

/// A color leaves an expression as its CSS text.
fn finished(value: Value) -> Value {
    value.own_text().cloned().unwrap_or(value)
}
