//! The constants that a spec compares fields with, or puts on a scale.

use callout_base::{Node, Read, Result};

use crate::{Civil, DateTime, Env, Expr, TimePart, TimeUnit, Value};

/// What a field is compared with.
#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    /// A value as it stands.
    Value(Value),
    /// A DateTime object.
    DateTime(DateTime),
    /// `{"expr": ...}`
    Expr(Expr),
}

impl Operand {
    /// The value that this stands for.
    pub fn value(&self, env: &Env) -> Result<Value> {
        match self {
            Self::Value(value) => Ok(value.clone()),
            Self::DateTime(date) => Ok(Value::Date(date.time(env.zone()))),
            Self::Expr(expr) => expr.constant(env),
        }
    }

    /// The date that this stands for on a temporal field. Under a unit of one part, such as `year` or `month`,
    /// a small number or a name is that part: `2006`, `3`, `"Mar"`.
    pub fn date(&self, unit: Option<TimeUnit>, env: &Env) -> Result<Value> {
        let value = self.value(env)?;
        let zone = env.zone().or_utc(unit.is_some_and(|unit| unit.utc));
        let only_part = unit.filter(|unit| unit.parts().count() == 1).and_then(|unit| unit.parts().next());
        let time = match only_part.and_then(|part| date_with_part(part, &value)) {
            Some(civil) => zone.time(civil),
            None if value.is_null() => return Ok(value),
            None => value.to_time(env.zone()),
        };
        Ok(Value::Date(time))
    }
}

impl Read for Operand {
    const TAKES_NULL: bool = true;

    /// Reads a value, a DateTime object or `{"expr": ...}`.
    fn read(node: &Node) -> Result<Self> {
        match node.child("expr") {
            Some(expr) => Expr::read(&expr).map(Self::Expr),
            None if node.value.is_object() => DateTime::read(node).map(Self::DateTime),
            None => Ok(Self::Value(node.value.into())),
        }
    }
}

fn date_with_part(part: TimePart, value: &Value) -> Option<Civil> {
    let small = matches!(value, Value::Number(..10_000.0) | Value::Text(_));
    let json = serde_json::json!({part.name(): small.then(|| value.to_json())?});
    let known = !matches!(part, TimePart::Week | TimePart::DayOfYear);
    let date = DateTime::read(&Node::root(&json, &callout_base::Job::default())).ok();
    date.filter(|_| known).map(|date| date.civil)
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}
