//! `regression`: a fitted line or curve, or its coefficients.

use std::sync::Arc;

use callout_base::{Diagnostic, Node, Result};

use super::{Reader, Step, series};
use crate::{
    Column, ColumnKind, Env, Field, Parse, Table, Value,
    stats::{Polynomial, points, sample_curve},
};

/// Past this, rounding decides the coefficients.
const HIGHEST_ORDER: usize = 30;

/// What `regression` and `loess` both read.
#[derive(Debug)]
pub(super) struct Axes {
    x: Field,
    y: Field,
    pub groupby: Vec<Field>,
    pub names: [String; 2],
}

impl Axes {
    pub fn read(reader: &Reader, key: &'static str) -> Result<Self> {
        let (y, x) = (reader.field(key)?, reader.field("on")?);
        Ok(Self { names: reader.names([x.name(), y.name()])?, groupby: reader.fields("groupby")?, x, y })
    }

    /// Both columns as numbers, and whether the first holds dates.
    pub fn columns(&self, table: &Table, env: &Env) -> Result<(Arc<Column>, Arc<Column>, bool)> {
        let xs = table.require(&self.x)?;
        let first = xs.iter().find(|value| value.as_str().is_some_and(|text| !text.is_empty()));
        let dates = first.is_some_and(|text| text.to_number().is_nan() && !text.to_time(env.zone()).is_nan());
        let xs = table.parse(&self.x, if dates { &Parse::Date } else { &Parse::Number }, env)?.require(&self.x)?;
        let dates = xs.kind() == ColumnKind::Date;
        Ok((xs, table.require_numbers(&self.y, env)?, dates))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Polynomial(usize),
    /// y = a + b log x
    Log,
    /// y = a e^(b x)
    Exp,
    /// y = a x^b
    Pow,
}

#[derive(Debug)]
struct Regression {
    axes: Axes,
    method: Method,
    extent: Option<(f64, f64)>,
    params: bool,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let order = |node: &Node| {
        Some(node.count()?)
            .filter(|order| *order <= HIGHEST_ORDER)
            .ok_or_else(|| node.expected("an order of at most 30"))
    };
    let methods = [
        ("constant", Method::Polynomial(0)),
        ("linear", Method::Polynomial(1)),
        ("quad", Method::Polynomial(2)),
        ("poly", Method::Polynomial(reader.optional("order", order)?.unwrap_or(3))),
        ("log", Method::Log),
        ("exp", Method::Exp),
        ("pow", Method::Pow),
    ];
    Ok(Arc::new(Regression {
        axes: Axes::read(reader, "regression")?,
        method: reader
            .optional("method", |node| node.choice("regression method", &methods))?
            .unwrap_or(Method::Polynomial(1)),
        extent: reader.extent()?,
        params: reader.flag("params")?,
    }))
}

/// A polynomial between the method's logarithms.
struct Model(Method, Polynomial);

impl Method {
    fn order(self) -> usize {
        if let Self::Polynomial(order) = self { order } else { 1 }
    }

    fn logs_x(self) -> bool {
        matches!(self, Self::Log | Self::Pow)
    }

    fn logs_y(self) -> bool {
        matches!(self, Self::Exp | Self::Pow)
    }

    fn fit(self, points: &[(f64, f64)], env: &Env) -> Option<Model> {
        let log_if = |wanted: bool, number: f64| if wanted { libm::log(number) } else { number };
        // Weighting by y keeps the logarithm from giving small values too much say.
        let weighted = |&(x, y): &(f64, f64)| {
            [log_if(self.logs_x(), x), log_if(self.logs_y(), y), if self == Self::Exp { y } else { 1.0 }]
        };
        let usable: Vec<_> =
            points.iter().map(weighted).filter(|point| point.iter().all(|part| part.is_finite())).collect();
        let warn = |message: &str| env.job().warn(Diagnostic::data(message));
        if usable.len() < points.len() {
            warn("this regression takes logarithms, so it leaves out values of zero or less");
        }
        if usable.len() <= self.order() {
            warn("a group has too few points for this regression, and gets no line");
            return None;
        }
        Some(Model(self, Polynomial::fit(&usable, self.order())))
    }
}

impl Model {
    fn at(&self, x: f64) -> f64 {
        let y = self.1.at(if self.0.logs_x() { libm::log(x) } else { x });
        if self.0.logs_y() { libm::exp(y) } else { y }
    }

    fn coefficients(&self) -> Value {
        let plain =
            |(index, coefficient)| if index == 0 && self.0.logs_y() { libm::exp(coefficient) } else { coefficient };
        self.1.coefficients().into_iter().enumerate().map(plain).map(Value::from).collect()
    }

    fn r_squared(&self, points: &[(f64, f64)]) -> f64 {
        let mean = points.iter().map(|(_, y)| y).sum::<f64>() / points.len() as f64;
        let squares = |of: &dyn Fn(f64) -> f64| points.iter().map(|(x, y)| (y - of(*x)) * (y - of(*x))).sum::<f64>();
        1.0 - squares(&|x| self.at(x)) / squares(&|_| mean)
    }
}

impl Regression {
    fn parameters(&self, table: &Table, xs: &[f64], ys: &[f64], env: &Env) -> Result<Table> {
        let (mut sources, mut coefficients, mut r_squared) = (Vec::new(), Vec::new(), Vec::new());
        for rows in table.group_by(&self.axes.groupby)?.rows() {
            env.job().checkpoint()?;
            let points = points(xs, ys, &rows);
            if let Some(model) = self.method.fit(&points, env) {
                sources.push(rows[0]);
                coefficients.push(model.coefficients());
                r_squared.push(model.r_squared(&points));
            }
        }
        let groups = table.select(&self.axes.groupby, &sources)?;
        let columns = self.axes.groupby.iter().map(|field| groups.require(field)).collect::<Result<Vec<_>>>()?;
        let keys = (0..sources.len()).map(|row| columns.iter().map(|column| column.get(row)).collect::<Value>());
        let result =
            if columns.is_empty() { groups.clone() } else { groups.with_column("keys", keys.collect::<Column>()) };
        Ok(result
            .with_column("coef", Column::from_values(coefficients))
            .with_column("rSquared", Column::from_numbers(r_squared)))
    }
}

impl Step for Regression {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        super::admit_steps(table.len().saturating_mul(self.method.order() * 8), env)?;
        let (xs, ys, dates) = self.axes.columns(table, env)?;
        let (xs, ys) = (xs.numbers(), ys.numbers());
        if self.params {
            return self.parameters(table, &xs, &ys, env);
        }
        series::per_group(table, &self.axes.groupby, (&self.axes.names, dates), env, |rows| {
            let Some(model) = self.method.fit(&points(&xs, &ys, rows), env) else { return Ok(Vec::new()) };
            let drawable = |x: &f64| x.is_finite() && (*x > 0.0 || !self.method.logs_x());
            let own: Vec<f64> = rows.iter().map(|row| xs[*row as usize]).filter(drawable).collect();
            let given = self.extent.filter(|extent| extent.0 > 0.0 || self.method != Method::Log);
            let extent = given.or(Column::from_numbers(own).extent()).unwrap_or_default();
            let steps = if matches!(self.method, Method::Polynomial(0 | 1)) { (1, 1) } else { (25, 200) };
            sample_curve(|x| model.at(x), extent, steps, env.job())
        })
    }

    fn outputs(&self) -> Vec<String> {
        if self.params { ["keys", "coef", "rSquared"].map(Into::into).into() } else { self.axes.names.to_vec() }
    }
}
