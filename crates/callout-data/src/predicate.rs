//! Vega-Lite's predicates: the tests in filters and conditions.

use std::cmp::Ordering;

use callout_base::{Diagnostic, JsonPath, Node, Object, Read, Result};

use crate::{
    Column, Env, Expr, Field, Operand, Parse, Table, TimeUnit, Value,
    expr::{order, strictly_equal},
};

/// A test on rows.
#[derive(Clone, Debug, PartialEq)]
pub enum Predicate {
    /// An expression that must be truthy.
    Expr(Expr),
    /// A test of one field.
    Field(FieldPredicate),
    /// The row is in this selection, or this variable is truthy.
    Param {
        /// The parameter's name.
        name: String,
        /// The result while the selection is empty.
        empty: bool,
        /// Where the spec names it.
        path: JsonPath,
    },
    /// All of these hold.
    And(Vec<Predicate>),
    /// One of these holds.
    Or(Vec<Predicate>),
    /// This does not hold.
    Not(Box<Predicate>),
}

/// A test of one field, or of a time unit of it.
#[derive(Clone, Debug, PartialEq)]
pub struct FieldPredicate {
    /// What is tested.
    pub field: Field,
    /// The unit to which the field and the operands are cut.
    pub time_unit: Option<TimeUnit>,
    /// What must hold.
    pub test: FieldTest,
    /// Where the spec names the field.
    pub path: JsonPath,
}

/// What a [`FieldPredicate`] asks of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum FieldTest {
    /// `equal`
    Equal(Operand),
    /// `lt`
    Less(Operand),
    /// `lte`
    LessOrEqual(Operand),
    /// `gt`
    Greater(Operand),
    /// `gte`
    GreaterOrEqual(Operand),
    /// `range`: between the two, in either order, ends included. A null end is open.
    Range(Operand, Operand),
    /// `range`, from an expression that gives both ends.
    RangeOf(Expr),
    /// `oneOf`
    OneOf(Vec<Operand>),
    /// `valid`: whether the value must, or must not, be a finite number or a date.
    Valid(bool),
}

impl Predicate {
    /// A test of `field`.
    pub fn field(field: Field, time_unit: Option<TimeUnit>, test: FieldTest) -> Self {
        Self::Field(FieldPredicate { field, time_unit, test, path: JsonPath::root() })
    }

    /// Reads a predicate from an object that may hold more, such as a condition with `param` and `value`.
    pub fn read_from(object: &Object) -> Result<Self> {
        if let Some(all) = object.optional("and", |node| node.list(Self::read))? {
            Ok(Self::And(all))
        } else if let Some(any) = object.optional("or", |node| node.list(Self::read))? {
            Ok(Self::Or(any))
        } else if let Some(opposite) = object.optional("not", Self::read)? {
            Ok(Self::Not(Box::new(opposite)))
        } else if let Some(node) = object.get("param").or_else(|| object.get("selection")) {
            Self::read_param(&node, object.optional("empty", Node::bool)?.unwrap_or(true))
        } else {
            FieldPredicate::read(object).map(Self::Field)
        }
    }

    /// Vega-Lite 4 allowed `and`, `or` and `not` over the names of selections.
    fn read_param(node: &Node, empty: bool) -> Result<Self> {
        let each = |node: Node| node.list(|item| Self::read_param(item, empty));
        match (node.child("and"), node.child("or"), node.child("not")) {
            (Some(all), ..) => each(all).map(Self::And),
            (_, Some(any), _) => each(any).map(Self::Or),
            (.., Some(opposite)) => Ok(Self::Not(Box::new(Self::read_param(&opposite, empty)?))),
            _ => Ok(Self::Param { name: node.string()?, empty, path: node.path.clone() }),
        }
    }

    /// Whether each row of `table` passes.
    pub fn test(&self, table: &Table, env: &Env) -> Result<Vec<bool>> {
        let combine = |parts: &[Self], start: bool| {
            parts.iter().try_fold(vec![start; table.len()], |mut so_far, part| {
                for (so_far, holds) in so_far.iter_mut().zip(part.test(table, env)?) {
                    *so_far = if start { *so_far & holds } else { *so_far | holds };
                }
                Ok(so_far)
            })
        };
        env.job().checkpoint()?;
        env.job().budget().spend(table.len() * self.steps_per_row())?;
        match self {
            Self::Expr(expr) => expr.test(table, env),
            Self::Field(predicate) => predicate.test(table, env),
            Self::And(all) => combine(all, true),
            Self::Or(any) => combine(any, false),
            Self::Not(opposite) => Ok(opposite.test(table, env)?.into_iter().map(|holds| !holds).collect()),
            Self::Param { name, empty, path } => match (env.selection(name), env.variable(name)) {
                // A selection made in another view may name fields that this one lacks; then no row is in it.
                (Some(Some(state)), _) if state.fields().iter().any(|field| !table.has(field)) => {
                    Ok(vec![false; table.len()])
                }
                (Some(Some(state)), _) => state.test(table, &env.without_selections()),
                (Some(None), _) => Ok(vec![*empty; table.len()]),
                (None, Some(value)) => Ok(vec![value.is_truthy(); table.len()]),
                (None, None) => {
                    let error = Diagnostic::spec(format!("unknown parameter \"{name}\"")).at(path);
                    Err(error.suggest(name, env.variable_names().chain(env.selection_names())))
                }
            },
        }
    }

    /// Its own work, without that of the predicates and expressions within it.
    fn steps_per_row(&self) -> usize {
        match self {
            Self::Field(FieldPredicate { time_unit: Some(_), .. }) => 100,
            Self::Field(FieldPredicate { test: FieldTest::OneOf(options), .. }) => 20 + options.len().min(30),
            Self::Field(_) => 10,
            _ => 2,
        }
    }

    /// As [`Predicate::test`], but a field that the table lacks is `undefined`, with a warning.
    pub fn test_leniently(&self, table: &Table, env: &Env) -> Result<Vec<bool>> {
        let mut table = table.clone();
        for FieldPredicate { field, path, .. } in self.field_tests() {
            table = table.adopting(field, env);
            if !table.has(field) && !table.is_empty() {
                env.job().warn(table.no_field(field.name()).at(path));
                table = table.with_column(field.name(), Column::undefined(table.len()));
            }
        }
        self.test(&table, env)
    }

    pub(crate) fn field_tests(&self) -> Vec<&FieldPredicate> {
        match self {
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::field_tests).collect(),
            Self::Not(opposite) => opposite.field_tests(),
            Self::Field(predicate) => vec![predicate],
            Self::Expr(_) | Self::Param { .. } => Vec::new(),
        }
    }

    /// The fields that this reads by name.
    pub fn fields(&self) -> Vec<Field> {
        self.gather(&|leaf| match leaf {
            Self::Expr(expr) => expr.fields().into_iter().map(Field::literal).collect(),
            Self::Field(predicate) => vec![predicate.field.clone()],
            _ => Vec::new(),
        })
    }

    /// The types that the operands imply for the fields that they are compared with.
    pub fn hints(&self) -> Vec<(Field, Parse)> {
        self.gather(&|leaf| match leaf {
            Self::Field(predicate) => {
                predicate.hint().map(|parse| (predicate.field.clone(), parse)).into_iter().collect()
            }
            _ => Vec::new(),
        })
    }

    fn gather<T>(&self, of_leaf: &dyn Fn(&Self) -> Vec<T>) -> Vec<T> {
        match self {
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(|part| part.gather(of_leaf)).collect(),
            Self::Not(opposite) => opposite.gather(of_leaf),
            leaf => of_leaf(leaf),
        }
    }
}

impl Read for Predicate {
    /// Reads a `filter` or a condition's `test`.
    fn read(node: &Node) -> Result<Self> {
        match node.value {
            serde_json::Value::String(_) => Expr::read(node).map(Self::Expr),
            serde_json::Value::Object(_) => node.object(Self::read_from),
            _ => Err(node.expected("an expression or a predicate")),
        }
    }
}

impl FieldPredicate {
    fn read(object: &Object) -> Result<Self> {
        let field = object.required("field", Field::read)?;
        let range = |node: &Node| match node.child("expr") {
            Some(expr) => Expr::read(&expr).map(FieldTest::RangeOf),
            None => match <[Operand; 2]>::try_from(node.list(Operand::read)?) {
                Ok([first, last]) => Ok(FieldTest::Range(first, last)),
                Err(_) => Err(node.error("a range has two ends")),
            },
        };
        let compare = |key, test: fn(Operand) -> FieldTest| object.get(key).map(|node| Operand::read(&node).map(test));
        let test = compare("equal", FieldTest::Equal)
            .or_else(|| compare("lt", FieldTest::Less))
            .or_else(|| compare("gt", FieldTest::Greater))
            .or_else(|| compare("lte", FieldTest::LessOrEqual))
            .or_else(|| compare("gte", FieldTest::GreaterOrEqual))
            .or_else(|| {
                Some(object.get("oneOf").or_else(|| object.get("in"))?.list(Operand::read).map(FieldTest::OneOf))
            })
            .or_else(|| object.get("valid").map(|node| node.bool().map(FieldTest::Valid)))
            .or_else(|| object.get("range").map(|node| range(&node)))
            .ok_or_else(|| {
                object.node.error("a field predicate needs equal, lt, lte, gt, gte, range, oneOf or valid")
            })??;
        if let Some(second) =
            ["equal", "lt", "gt", "lte", "gte", "oneOf", "valid", "range"].iter().filter(|key| object.has(key)).nth(1)
        {
            let error = Diagnostic::spec(format!("a field predicate makes one test, so \"{second}\" is ignored"));
            object.node.job.warn(error.at(&object.node.path).with_help("join several predicates with \"and\""));
            object.accept(&[second]);
        }
        Ok(Self {
            field,
            time_unit: object.optional("timeUnit", TimeUnit::read)?,
            test,
            path: object.node.path.key("field"),
        })
    }

    fn hint(&self) -> Option<Parse> {
        use FieldTest::*;
        let operand = match &self.test {
            _ if self.time_unit.is_some() => return Some(Parse::Date),
            Equal(one) | Less(one) | LessOrEqual(one) | Greater(one) | GreaterOrEqual(one) => one,
            Range(Operand::Value(Value::Null), one) | Range(one, _) => one,
            OneOf(all) => all.first()?,
            RangeOf(_) | Valid(_) => return None,
        };
        match operand {
            Operand::DateTime(_) | Operand::Value(Value::Date(_)) => Some(Parse::Date),
            Operand::Value(Value::Number(_)) => Some(Parse::Number),
            _ => None,
        }
    }

    fn column(&self, table: &Table, env: &Env) -> Result<std::sync::Arc<Column>> {
        let column = match self.hint() {
            Some(parse) => table.parse(&self.field, &parse, env)?.require(&self.field)?,
            None => table.adopting(&self.field, env).require(&self.field)?,
        };
        Ok(self.time_unit.map_or(column.clone(), |unit| unit.apply(&column, env.zone()).0.into()))
    }

    fn test(&self, table: &Table, env: &Env) -> Result<Vec<bool>> {
        let column = self.column(table, env).map_err(|error| error.at(&self.path))?;
        let dates = self.time_unit.is_some() || column.kind() == crate::ColumnKind::Date;
        let value = |operand: &Operand| if dates { operand.date(self.time_unit, env) } else { operand.value(env) };
        let compare = |operand: &Operand, holds: fn(Ordering) -> bool| {
            let bound = value(operand)?;
            let results = column.map_to_vec(|value| order(value, &bound).is_some_and(holds));
            Ok(unless_undefined(results, &column))
        };
        let between = |first: Value, last: Value| {
            let swap = !first.is_null() && !last.is_null() && order(&first, &last) == Some(Ordering::Greater);
            let (least, most) = if swap { (last, first) } else { (first, last) };
            let within = |value: &Value, end: &Value, holds: fn(Ordering) -> bool| {
                end.is_null() || order(value, end).is_some_and(holds)
            };
            let is_between =
                |value: &Value| within(value, &least, Ordering::is_ge) && within(value, &most, Ordering::is_le);
            unless_undefined(column.map_to_vec(is_between), &column)
        };
        let one_of = |operands: &[Operand]| {
            let wanted = operands.iter().map(value).collect::<Result<Vec<_>>>()?;
            Ok(column.map_to_vec(|value| wanted.iter().any(|wanted| same(value, wanted))))
        };
        match &self.test {
            FieldTest::Equal(operand) => one_of(std::slice::from_ref(operand)),
            FieldTest::OneOf(operands) => one_of(operands),
            FieldTest::Less(operand) => compare(operand, Ordering::is_lt),
            FieldTest::LessOrEqual(operand) => compare(operand, Ordering::is_le),
            FieldTest::Greater(operand) => compare(operand, Ordering::is_gt),
            FieldTest::GreaterOrEqual(operand) => compare(operand, Ordering::is_ge),
            FieldTest::Range(first, last) => Ok(between(value(first)?, value(last)?)),
            FieldTest::RangeOf(expr) => {
                let ends = expr.constant(env)?;
                let end = |key| value(&ends.member(key).cloned().unwrap_or_default().into());
                Ok(between(end("0")?, end("1")?))
            }
            FieldTest::Valid(wanted) => {
                Ok(column.map_to_vec(|value| (!value.is_null() && value.to_number().is_finite()) == *wanted))
            }
        }
    }
}

/// A table file has only text, so `"3"` and `"true"` are the same as `3` and `true`.
fn same(value: &Value, wanted: &Value) -> bool {
    match (value, wanted) {
        (Value::Text(text), other @ (Value::Number(_) | Value::Bool(_)))
        | (other @ (Value::Number(_) | Value::Bool(_)), Value::Text(text)) => *text == other.to_text(),
        _ => strictly_equal(value, wanted),
    }
}

/// Null compares as 0, but `undefined` has no order.
fn unless_undefined(mut results: Vec<bool>, column: &Column) -> Vec<bool> {
    results.iter_mut().enumerate().for_each(|(row, holds)| *holds = *holds && column.defined(row).is_some());
    results
}
