//! References to a column, or to something nested in one.

use std::{fmt, sync::Arc};

use callout_base::{Node, Read, Result};

use crate::Value;

/// A Vega-Lite field: `price`, `a.b`, `a[0]`, `a['b c']`, or `a\.b` for a name with a dot in it.
///
/// Two fields are equal when they lead to the same place. `Display` writes [`Field::name`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Field {
    steps: Arc<[Arc<str>]>,
    name: Arc<str>,
}

impl Field {
    /// Reads a field string. One with an unclosed bracket is taken as a flat name.
    pub fn new(text: &str) -> Self {
        match split_steps(text) {
            Some(steps) if !steps.is_empty() => {
                Self { name: steps.join(".").into(), steps: steps.into_iter().map(Into::into).collect() }
            }
            _ => Self::literal(text),
        }
    }

    /// The column with exactly this name, dots and brackets included.
    pub fn literal(name: &str) -> Self {
        let name: Arc<str> = name.into();
        Self { steps: [name.clone()].into(), name }
    }

    /// The steps joined by dots, without escapes: the name of the column that holds this field once it is flat.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The column's name, then the keys and indices under it. Never empty.
    #[doc(hidden)]
    pub fn steps(&self) -> &[Arc<str>] {
        &self.steps
    }

    /// This field of a row that is an object.
    pub fn of(&self, row: &Value) -> Value {
        row.member(&self.name).cloned().unwrap_or_else(|| descend(row, &self.steps))
    }
}

impl Read for Field {
    /// Reads a field string from a spec.
    fn read(node: &Node) -> Result<Self> {
        node.str().map(Self::new)
    }
}

pub(crate) fn descend(value: &Value, steps: &[Arc<str>]) -> Value {
    let step = |value: Value, step: &Arc<str>| crate::expr::member(&value, &step.clone().into());
    steps.iter().try_fold(value.clone(), step).unwrap_or_default()
}

fn split_steps(text: &str) -> Option<Vec<String>> {
    let mut steps = Vec::new();
    let mut step = String::new();
    let mut chars = text.chars().peekable();
    while let Some(char) = chars.next() {
        match char {
            '\\' => step.push(chars.next()?),
            '.' | '[' => {
                steps.extend((!step.is_empty()).then(|| std::mem::take(&mut step)));
                if char == '[' {
                    let quote = chars.next_if(|next| matches!(next, '"' | '\''));
                    loop {
                        match chars.next()? {
                            '\\' => step.push(chars.next()?),
                            end if end == quote.unwrap_or(']') => break,
                            other => step.push(other),
                        }
                    }
                    if quote.is_some() {
                        chars.next_if_eq(&']')?;
                    }
                    steps.push(std::mem::take(&mut step));
                }
            }
            other => step.push(other),
        }
    }
    steps.extend((!step.is_empty()).then_some(step));
    // A name such as "No." is one step, and keeps its dot.
    (steps.len() > 1 || text.contains(['\\', '['])).then_some(steps)
}

impl From<&str> for Field {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<&Field> for Field {
    fn from(field: &Field) -> Self {
        field.clone()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}
