//! Properties whose value may differ from one row to the next.

use std::sync::Arc;

use callout_base::{Cost, JsonPath, Node, Read, Result};
use callout_data::{Column, Env, Expr, Predicate, Table, Value};
use callout_scene::Attr;

use super::passed_over;

/// A property's value: fixed, computed for each row, or chosen by conditions. `None` is JSON's `null`.
#[derive(Clone, Debug)]
pub enum Varying<T> {
    Fixed(Option<T>),
    Computed(Arc<(Expr, JsonPath)>),
    Cases(Arc<[(Predicate, Self)]>, Box<Self>),
}

impl<T> From<T> for Varying<T> {
    fn from(value: T) -> Self {
        Self::Fixed(Some(value))
    }
}

impl<T: Read> Read for Varying<T> {
    const TAKES_NULL: bool = true;

    fn read(node: &Node) -> Result<Self> {
        if node.is_null() {
            return Ok(Self::Fixed(None));
        }
        let expr = node.child("expr").or_else(|| node.child("signal"));
        let plain = match (expr, node.child("value")) {
            (Some(expr), _) => Self::Computed(Arc::new((Expr::read(&expr)?, expr.path))),
            (None, Some(value)) => Self::read(&value)?,
            (None, None) if node.child("condition").is_some() => Self::Fixed(None),
            (None, None) => T::read(node)?.into(),
        };
        let Some(conditions) = node.child("condition") else { return Ok(plain) };
        let cases = conditions.one_or_many(|case| {
            let test = case.child("test").ok_or_else(|| case.error("\"test\" is missing"))?;
            Ok((Predicate::read(&test)?, Self::read(case)?))
        })?;
        Ok(Self::Cases(cases.into(), Box::new(plain)))
    }
}

impl<T: Read + Clone> Varying<T> {
    /// The value, if it is the same for every row and not null.
    pub fn fixed(&self) -> Option<&T> {
        match self {
            Self::Fixed(value) => value.as_ref(),
            _ => None,
        }
    }

    /// The value for each row of `table`.
    pub fn evaluate(&self, table: &Table, env: &Env) -> Result<Attr<Option<T>>> {
        match self {
            Self::Fixed(value) => Ok(Attr::Uniform(value.clone())),
            Self::Computed(computed) => {
                let (expr, path) = &**computed;
                convert(&expr.evaluate(table, env).map_err(|error| error.at(path))?, path, env)
            }
            Self::Cases(cases, otherwise) => {
                let mut values = otherwise.evaluate(table, env)?;
                for (test, value) in cases.iter().rev() {
                    values = choose(&test.test_leniently(table, env)?, value.evaluate(table, env)?, values);
                }
                Ok(values)
            }
        }
    }
}

/// `property`, unless it is a plain `null`.
pub fn unless_null<T>(property: Option<Varying<T>>) -> Option<Varying<T>> {
    property.filter(|property| !matches!(property, Varying::Fixed(None)))
}

/// The value of an optional property, if it is fixed.
pub fn fixed<T: Read + Clone>(property: &Option<Varying<T>>) -> Option<T> {
    property.as_ref()?.fixed().cloned()
}

/// The value of an optional property for each row; none where it is absent or null.
pub fn evaluate<T: Read + Clone>(property: &Option<Varying<T>>, table: &Table, env: &Env) -> Result<Attr<Option<T>>> {
    property.as_ref().map_or(Ok(Attr::Uniform(None)), |property| property.evaluate(table, env))
}

/// The value of an optional property for each row, with `default` where it is absent or null.
pub fn evaluate_or<T: Read + Clone>(
    property: &Option<Varying<T>>,
    default: T,
    table: &Table,
    env: &Env,
) -> Result<Attr<T>> {
    Ok(evaluate(property, table, env)?.map(|value| value.unwrap_or_else(|| default.clone())))
}

/// Reads `value` as if the spec had it at `path`.
pub fn read_value<T: Read>(value: &Value, path: &JsonPath, env: &Env) -> Result<T> {
    T::read(&Node { value: &value.to_json(), path: path.clone(), job: env.job() })
}

/// As [`read_value`], but a value that means nothing there is a warning.
pub fn read_or_warn<T: Read>(value: &Value, path: &JsonPath, env: &Env) -> Option<T> {
    read_value(value, path, env).map_err(|error| env.job().warn(passed_over(error))).ok()
}

/// Reads each of a column's values as if the spec had it at `path`.
pub fn convert<T: Read>(column: &Column, path: &JsonPath, env: &Env) -> Result<Attr<Option<T>>> {
    column.afford_distinct(env.job().budget())?;
    let distinct = column.distinct();
    env.job().budget().afford(distinct.values.len(), Cost { bytes: 64, steps: 200 })?;
    let read = |value: &Value| value.is_valid().then(|| read_or_warn(value, path, env)).flatten();
    let mut values: Vec<_> = distinct.values.iter().map(read).collect();
    Ok(match values.len() {
        0 | 1 => Attr::Uniform(values.pop().flatten()),
        _ => Attr::Indexed { values, index: distinct.codes },
    })
}

/// `yes` for the rows that pass, and `no` for the rest.
pub fn choose<T: Clone>(passes: &[bool], yes: Attr<T>, no: Attr<T>) -> Attr<T> {
    if passes.iter().all(|pass| *pass) {
        return yes;
    }
    if !passes.contains(&true) {
        return no;
    }
    let slot = |attr: &Attr<T>, row: usize| match attr {
        Attr::Uniform(_) => 0,
        Attr::Each(_) => row as u32,
        Attr::Indexed { index, .. } => index[row],
    };
    let first_no = yes.values().len() as u32;
    let index = (passes.iter().enumerate())
        .map(|(row, pass)| if *pass { slot(&yes, row) } else { first_no + slot(&no, row) })
        .collect();
    Attr::Indexed { values: [yes.values(), no.values()].concat(), index }
}
