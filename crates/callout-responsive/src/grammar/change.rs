//! Options: the details of a rule's action.

use std::borrow::Cow;

use callout_base::{Diagnostic, JsonPath, Node, Object, Result};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::Value;

use super::{
    Action, Index, Keys, Role, specifier,
    vocabulary::{self, Kind},
};
use crate::spec::number;

/// A rule's option, or one side of a replacement.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    /// The role that the rest describes: the specifier's, unless the option names another.
    pub role: Role,
    pub keys: Keys,
    pub attributes: Vec<Attribute>,
    /// Lines of a text.
    pub items: Option<Index>,
    /// Changes to subordinate elements, written under their roles' names.
    pub parts: Vec<Change>,
    pub from: Option<Box<Change>>,
    pub to: Option<Box<Change>>,
    pub path: JsonPath,
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    pub name: &'static str,
    pub setting: Setting,
    pub path: JsonPath,
}

#[derive(Clone, Debug)]
pub(crate) enum Setting {
    To(Value),
    /// The present value times `prod`, plus `by`.
    Relative {
        prod: f64,
        by: f64,
    },
}

/// A number, or a string such as "350px".
pub(super) fn pixels(node: &Node) -> Result<f64> {
    let written = node.value.as_str().and_then(|text| text.trim_end_matches("px").trim().parse::<f64>().ok());
    written.filter(|number| number.is_finite()).map_or_else(|| node.number(), Ok)
}

fn is_relative(value: &Value) -> bool {
    value.get("by").is_some() || value.get("prod").is_some()
}

impl Setting {
    fn parse(node: &Node, kind: Kind) -> Result<Self> {
        if is_relative(node.value) {
            return node.object(|relative| {
                let prod = relative.optional("prod", Node::number)?.unwrap_or(1.0);
                Ok(Self::Relative { prod, by: relative.optional("by", pixels)?.unwrap_or(0.0) })
            });
        }
        Ok(Self::To(match (kind, node.value) {
            (Kind::Flag, _) => node.bool()?.into(),
            (_, Value::Null | Value::Object(_) | Value::Array(_)) => node.value.clone(),
            (Kind::Number, _) => number(pixels(node)?),
            (Kind::Color, value) if value != "none" => node.color().map(|_| value.clone())?,
            (_, Value::String(text)) if text.ends_with("px") && kind == Kind::Measure => number(pixels(node)?),
            (_, value) => value.clone(),
        }))
    }
}

impl Attribute {
    /// The new value, given a way to find the present one.
    pub fn resolve(&self, present: impl FnOnce() -> Option<Value>) -> Result<Value> {
        match &self.setting {
            Setting::To(value) => Ok(value.clone()),
            Setting::Relative { prod, by } => match present().as_ref().and_then(Value::as_f64) {
                Some(present) if (present * prod + by).is_finite() => Ok(number(present * prod + by)),
                Some(_) => Err(self.error(format!("\"{}\" would be too large a number", self.name))),
                _ => {
                    Err(self.error(format!("\"by\" and \"prod\" need a number, and \"{}\" is not one here", self.name)))
                }
            },
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match &self.setting {
            Setting::To(value) => Some(value),
            Setting::Relative { .. } => None,
        }
    }

    pub fn is_on(&self) -> bool {
        !matches!(self.value(), Some(Value::Bool(false) | Value::Null))
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::spec(message).at(&self.path)
    }
}

impl Change {
    pub fn empty(role: Role, path: &JsonPath) -> Self {
        let (keys, path) = (Keys::default(), path.clone());
        Self { role, keys, attributes: Vec::new(), items: None, parts: Vec::new(), from: None, to: None, path }
    }

    pub(super) fn parse(node: &Node, owner: Role, action: Action) -> Result<Self> {
        let change = match action {
            Action::Replace | Action::Swap => Self::parse_exchange(node, owner, action)?,
            _ => Self::parse_details(node, owner, action)?,
        };
        change.check(action, owner, node)?;
        Ok(change)
    }

    fn check(&self, action: Action, owner: Role, node: &Node) -> Result<()> {
        if self.role != owner && action != Action::Add {
            action.check(self.role, node)?;
        }
        let styled = self.attributes.iter().find(|attribute| !vocabulary::is_position(attribute.name));
        if let Some(attribute) = styled.filter(|_| action == Action::Reposition) {
            let error = attribute.error(format!("reposition changes positions, and \"{}\" is not one", attribute.name));
            return Err(error.with_help("use modify, which changes style and position"));
        }
        self.parts.iter().try_for_each(|part| part.check(action, owner, node))
    }

    /// Reads `from` and `to`, or for a swap a pair.
    fn parse_exchange(node: &Node, owner: Role, action: Action) -> Result<Self> {
        let side = |node: &Node| {
            let mut side = Self::empty(owner, &node.path);
            match node.value {
                Value::String(name) if name == "row" || name == "column" => side.role = Role::parse(node)?,
                Value::String(_) => side.keys.channel = vec![specifier::channel(node)?],
                _ => side = Self::parse_details(node, owner, action)?,
            }
            Ok(Box::new(side))
        };
        let mut exchange = Self::empty(owner, &node.path);
        let pair = Some(node.clone()).filter(|node| node.value.is_array()).or_else(|| node.child("channel"));
        (exchange.from, exchange.to) = match pair.filter(|_| action == Action::Swap) {
            Some(pair) => match &pair.items()?[..] {
                [from, to] => (Some(side(from)?), Some(side(to)?)),
                _ => return Err(pair.error("a swap needs exactly two things")),
            },
            None => node.object(|option| Ok((option.optional("from", side)?, Some(option.required("to", side)?))))?,
        };
        Ok(exchange)
    }

    fn parse_details(node: &Node, owner: Role, action: Action) -> Result<Self> {
        node.object(|option| {
            let role = option.optional("role", |node| Self::parse_role(node, owner, action))?.unwrap_or(owner);
            let mut change = Self::empty(role, &node.path);
            change.keys = Keys::parse(option)?;
            let lines = |node: &Node| node.object(|items| items.required("index", Index::parse));
            if vocabulary::attributes(role).any(|name| name == "text") {
                change.items = option.optional("items", lines)?;
            }
            let parts = change.parse_parts(option, action)?;
            for name in vocabulary::attributes(role).filter(|name| !parts.contains(name)) {
                if let Some(node) = option.get(name) {
                    // What is to be removed is only named.
                    let kind = if action == Action::Remove { Kind::Any } else { vocabulary::kind(name) };
                    change.attributes.push(Attribute { name, setting: Setting::parse(&node, kind)?, path: node.path });
                }
            }
            Ok(change)
        })
    }

    fn parse_parts(&mut self, option: &Object, action: Action) -> Result<Vec<&'static str>> {
        let mut names = Vec::new();
        for (name, role) in self.role.children().into_iter().filter(|(_, role)| *role != Role::Data) {
            let is_part = |node: &Node| node.value.is_object() && !is_relative(node.value);
            if let Some(node) = option.node.child(name).filter(is_part) {
                option.accept(&[name]);
                self.parts.push(Self::parse_details(&node, role, action)?);
                names.push(name);
            }
        }
        Ok(names)
    }

    /// An option's role is a part of the specifier's. Only a replacement, or something new, may lie elsewhere.
    fn parse_role(node: &Node, owner: Role, action: Action) -> Result<Role> {
        if let Some(role) = owner.descend(node.str()?) {
            return Ok(role);
        }
        let role = Role::parse(node)?;
        let is_under = |parent: Role| parent.children().iter().any(|(_, child)| *child == role);
        let nested = is_under(owner) || owner.children().iter().any(|(_, child)| is_under(*child));
        let related = matches!(action, Action::Replace | Action::Swap | Action::Add);
        if role == owner || nested || related {
            return Ok(role);
        }
        Err(node.error(format!("\"{role}\" is no part of \"{owner}\"")))
    }

    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    /// The value that the option gives `name` outright.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.attribute(name).and_then(Attribute::value)
    }

    /// Whether it says nothing about the element itself, apart from its parts.
    pub fn is_bare(&self) -> bool {
        self.attributes.is_empty() && self.items.is_none() && self.keys.count() == 0
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::spec(message).at(&self.path)
    }
}

/// An option as it is written.
pub(super) struct Written;

impl JsonSchema for Written {
    fn schema_name() -> Cow<'static, str> {
        "CiceroOption".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let side = json_schema!({"type": ["object", "string"]});
        let mut details = Keys::json_schema(generator);
        if let Some(Value::Object(properties)) = details.get_mut("properties") {
            properties.insert("mark".into(), side.clone().into());
            properties.insert("role".into(), json_schema!({"type": "string"}).into());
            properties.insert("from".into(), side.clone().into());
            properties.insert("to".into(), side.clone().into());
            let items = json_schema!({"properties": {"index": generator.subschema_for::<Index>()}});
            properties.insert("items".into(), items.into());
        }
        json_schema!({
            "description": "Attributes and parts to change. A number may be relative: {\"by\": -2} or {\"prod\": 0.8}.",
            "anyOf": [details, {"type": "array", "items": side, "minItems": 2, "maxItems": 2}],
        })
    }
}
