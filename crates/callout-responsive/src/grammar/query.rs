//! Tests on values and on rows of data.

use std::{borrow::Cow, cmp::Ordering};

use callout_base::{JsonPath, Limit, Node, Result};
use regex_lite::{Regex, RegexBuilder};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::Value;

/// A test on one value.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Compare(Comparison, Value),
    StartsWith(String),
    EndsWith(String),
    Includes(String),
    Pattern(Regex),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Copy)]
enum Operator {
    Compare(Comparison),
    Differs,
    StartsWith,
    EndsWith,
    Includes,
    Pattern,
    Not,
    All,
    Any,
}

const OPERATORS: &[(&[&str], Operator)] = &[
    (&["==", "=", "eq", "equal"], Operator::Compare(Comparison::Equal)),
    (&["!=", "≠", "neq"], Operator::Differs),
    (&["<", "lt"], Operator::Compare(Comparison::Less)),
    (&["<=", "≤", "leq", "lte"], Operator::Compare(Comparison::AtMost)),
    (&[">", "gt"], Operator::Compare(Comparison::Greater)),
    (&[">=", "≥", "geq", "gte"], Operator::Compare(Comparison::AtLeast)),
    (&["startsWith"], Operator::StartsWith),
    (&["endsWith"], Operator::EndsWith),
    (&["includes"], Operator::Includes),
    (&["regex", "pattern"], Operator::Pattern),
    (&["not", "NOT"], Operator::Not),
    (&["and", "AND"], Operator::All),
    (&["or", "OR", "oneOf"], Operator::Any),
];

fn operator_names() -> impl Iterator<Item = &'static str> {
    OPERATORS.iter().flat_map(|(names, _)| names.iter().copied())
}

fn operator(name: &str) -> Option<Operator> {
    OPERATORS.iter().find(|(names, _)| names.contains(&name)).map(|(_, operator)| *operator)
}

impl Test {
    /// A value is equality; a list of values is any of them; operators, in one object or a list, must all hold.
    pub fn parse(node: &Node) -> Result<Self> {
        match node.value {
            Value::Array(items) if !items.is_empty() && items.iter().all(Value::is_object) => {
                node.list(Self::parse).map(Self::All)
            }
            Value::Array(_) => node.list(Self::parse).map(Self::Any),
            Value::Object(_) => {
                let tests = node.entries()?.into_iter().map(|(name, operand)| Self::parse_operator(name, &operand));
                tests.collect::<Result<_>>().map(Self::All)
            }
            value => Ok(Self::Compare(Comparison::Equal, value.clone())),
        }
    }

    fn parse_operator(name: &str, node: &Node) -> Result<Self> {
        let scalar = || match node.value {
            Value::Array(_) | Value::Object(_) => Err(node.expected("a number, a string, true, false or null")),
            value => Ok(value.clone()),
        };
        let unknown = || {
            let all: Vec<_> = OPERATORS.iter().map(|(names, _)| names[0]).collect();
            node.error(format!("unknown operator \"{name}\""))
                .with_help(format!("use one of {}", all.join(", ")))
                .suggest(name, operator_names().filter(|known| known.len() > 2))
        };
        Ok(match operator(name).ok_or_else(unknown)? {
            Operator::Compare(comparison) => Self::Compare(comparison, scalar()?),
            Operator::Differs => Self::Not(Box::new(Self::Compare(Comparison::Equal, scalar()?))),
            Operator::StartsWith => Self::StartsWith(node.string()?),
            Operator::EndsWith => Self::EndsWith(node.string()?),
            Operator::Includes => Self::Includes(node.string()?),
            Operator::Pattern => {
                let most = node.job.limits().get(Limit::RegexBytes) as usize;
                let regex = RegexBuilder::new(node.str()?).size_limit(most).build();
                Self::Pattern(regex.map_err(|error| node.error(format!("bad regular expression: {error}")))?)
            }
            Operator::Not => Self::Not(Box::new(Self::parse(node)?)),
            Operator::All => Self::All(node.one_or_many(Self::parse)?),
            Operator::Any => Self::Any(node.one_or_many(Self::parse)?),
        })
    }

    /// Tests a value of the spec, such as a note's text or a font size.
    pub fn holds(&self, value: &Value) -> bool {
        let text = value.as_str();
        match self {
            Self::Compare(comparison, operand) => order(value, operand).is_some_and(|order| match comparison {
                Comparison::Equal => order.is_eq(),
                Comparison::Less => order.is_lt(),
                Comparison::AtMost => order.is_le(),
                Comparison::Greater => order.is_gt(),
                Comparison::AtLeast => order.is_ge(),
            }),
            Self::StartsWith(start) => text.is_some_and(|text| text.starts_with(start)),
            Self::EndsWith(end) => text.is_some_and(|text| text.ends_with(end)),
            Self::Includes(part) => text.is_some_and(|text| text.contains(part)),
            Self::Pattern(regex) => text.is_some_and(|text| regex.is_match(text)),
            Self::Not(test) => !test.holds(value),
            Self::All(tests) => tests.iter().all(|test| test.holds(value)),
            Self::Any(tests) => tests.iter().any(|test| test.holds(value)),
        }
    }

    /// This test as a Vega expression on `operand`.
    pub fn expression(&self, operand: &Operand) -> String {
        let value = &operand.expression;
        let quoted = |text: &str| Value::from(text).to_string();
        let on_text = |test: String| format!("(isValid({value}) && {test})");
        let each = |tests: &[Self]| tests.iter().map(|test| test.expression(operand)).collect();
        let length = |text: &str| text.encode_utf16().count();
        match self {
            Self::Compare(comparison, constant) => operand.compared(*comparison, constant),
            Self::StartsWith(start) => on_text(format!("indexof('' + {value}, {}) == 0", quoted(start))),
            Self::EndsWith(end) if end.is_empty() => on_text("true".into()),
            Self::EndsWith(end) => on_text(format!("slice('' + {value}, -{}) == {}", length(end), quoted(end))),
            Self::Includes(part) => on_text(format!("indexof('' + {value}, {}) >= 0", quoted(part))),
            Self::Pattern(regex) => on_text(format!("test(regexp({}), '' + {value})", quoted(regex.as_str()))),
            Self::Not(test) => format!("!{}", test.expression(operand)),
            Self::All(tests) => all_of(each(tests)),
            Self::Any(tests) => any_of(each(tests)),
        }
    }
}

fn order(value: &Value, operand: &Value) -> Option<Ordering> {
    let color = |text: &str| callout_base::Color::parse(text);
    match (value, operand) {
        (Value::Number(a), Value::Number(b)) => a.as_f64()?.partial_cmp(&b.as_f64()?),
        (Value::String(a), Value::String(b)) if color(a).is_some() && color(a) == color(b) => Some(Ordering::Equal),
        (Value::String(a), Value::String(b)) => Some(a.cmp(b)),
        _ => (value == operand).then_some(Ordering::Equal),
    }
}

/// Joins expressions that are each in parentheses, or as good as.
fn joined(mut terms: Vec<String>, operator: &str, empty: &str) -> String {
    match terms.len() {
        0 => empty.into(),
        1 => terms.remove(0),
        _ => format!("({})", terms.join(operator)),
    }
}

pub(crate) fn all_of(terms: Vec<String>) -> String {
    joined(terms, " && ", "true")
}

pub(crate) fn any_of(terms: Vec<String>) -> String {
    joined(terms, " || ", "false")
}

/// How an expression reads one value.
#[derive(Clone, Debug)]
pub(crate) struct Operand {
    pub expression: String,
    pub temporal: bool,
}

impl Operand {
    /// The column of a row called `name`.
    pub fn column(name: &str, temporal: bool) -> Self {
        let plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && name.starts_with(|c: char| !c.is_ascii_digit());
        let expression = if plain { format!("datum.{name}") } else { format!("datum[{}]", Value::from(name)) };
        Self { expression, temporal }
    }

    fn compared(&self, comparison: Comparison, constant: &Value) -> String {
        let value = &self.expression;
        let sign = match comparison {
            Comparison::Equal if constant.is_null() => return format!("(!isValid({value}))"),
            Comparison::Equal => "==",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        };
        let is_year = constant.as_u64().is_some_and(|year| (1..=9999).contains(&year));
        let test = match self.temporal {
            true if is_year => format!("year(toDate({value})) {sign} {constant}"),
            true => format!("time(toDate({value})) {sign} time(toDate({constant}))"),
            false if comparison == Comparison::Equal => return format!("({value} == {constant})"),
            false => format!("{value} !== '' && {value} {sign} {constant}"),
        };
        // An expression takes null and an empty cell for 0, which would make a missing year earlier than any other.
        format!("(isValid({value}) && {test})")
    }
}

/// A test on one row of data.
#[derive(Clone, Debug)]
pub(crate) enum Query {
    Field { name: String, test: Test, path: JsonPath },
    Not(Box<Query>),
    All(Vec<Query>),
    Any(Vec<Query>),
}

impl Query {
    /// All the fields of an object must hold, and any item of a list.
    pub fn parse(node: &Node) -> Result<Self> {
        if node.value.is_array() {
            return node.list(Self::parse).map(Self::Any);
        }
        let members = node.entries()?.into_iter().map(|(name, member)| {
            Ok(match operator(name) {
                Some(Operator::Not) => Self::Not(Box::new(Self::parse(&member)?)),
                Some(Operator::All) => Self::All(member.one_or_many(Self::parse)?),
                Some(Operator::Any) => Self::Any(member.one_or_many(Self::parse)?),
                _ => Self::Field { name: name.into(), test: Test::parse(&member)?, path: member.path },
            })
        });
        members.collect::<Result<_>>().map(Self::All)
    }

    /// The fields that it names, each with its place in the rules.
    pub fn fields(&self) -> Vec<(&str, &JsonPath)> {
        match self {
            Self::Field { name, path, .. } => vec![(name, path)],
            Self::Not(query) => query.fields(),
            Self::All(queries) | Self::Any(queries) => queries.iter().flat_map(Self::fields).collect(),
        }
    }

    /// This query as a Vega expression on a table whose fields `operand` finds. An alternative that needs a field
    /// which the table lacks is left out, and `None` means that no alternative remains.
    pub fn expression(&self, operand: &dyn Fn(&str) -> Option<Operand>) -> Option<String> {
        match self {
            Self::Field { name, test, .. } => Some(test.expression(&operand(name)?)),
            Self::Not(query) => Some(format!("!{}", query.expression(operand)?)),
            Self::All(queries) => {
                queries.iter().map(|query| query.expression(operand)).collect::<Option<_>>().map(all_of)
            }
            Self::Any(queries) => {
                let terms: Vec<_> = queries.iter().filter_map(|query| query.expression(operand)).collect();
                (!terms.is_empty()).then(|| any_of(terms))
            }
        }
    }
}

impl JsonSchema for Test {
    fn schema_name() -> Cow<'static, str> {
        "CiceroTest".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let names: Vec<_> = operator_names().collect();
        json_schema!({
            "description": "A value, a list of values, or operators such as {\">=\": 2012}.",
            "anyOf": [
                {"type": ["string", "number", "boolean", "null", "array"]},
                {"type": "object", "propertyNames": {"enum": names}},
            ],
        })
    }
}

impl JsonSchema for Query {
    fn schema_name() -> Cow<'static, str> {
        "CiceroData".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let logic = json_schema!({"type": ["object", "array"]});
        let datum = json_schema!({
            "type": "object",
            "properties": {"not": logic, "and": logic, "or": logic},
            "additionalProperties": generator.subschema_for::<Test>(),
        });
        json_schema!({
            "description": "Rows by their fields. Every field of an object must hold, and any object of a list.",
            "anyOf": [datum, {"type": "array", "items": datum}],
        })
    }
}
