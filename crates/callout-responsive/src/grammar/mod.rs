//! The Cicero grammar as types.

mod change;
mod metadata;
mod query;
mod role;
mod specifier;
mod vocabulary;

use std::fmt;

use callout_base::{Document, Job, JsonPath, Node, Result};
use schemars::JsonSchema;
use serde_json::Value;

pub(crate) use self::{
    change::{Attribute, Change, Setting},
    metadata::Metadata,
    query::{Comparison, Operand, Query, Test, all_of, any_of},
    role::{Direction, GuideRole, Heading, Part, Role},
    specifier::{Index, Keys, Specifier, Values},
    vocabulary::has_word,
};

/// A Cicero spec: the rules that turn a chart into its version for another size.
#[derive(Clone, Debug, JsonSchema)]
#[schemars(rename = "Cicero", deny_unknown_fields, extend("patternProperties" = {"^(\\$schema|description)$": {}}))]
pub struct Rules {
    /// A name for this version of the chart.
    #[expect(dead_code, reason = "it is checked and is in the schema, but only people read it")]
    name: Option<String>,
    /// Where this version is meant to be shown.
    pub(crate) metadata: Option<Metadata>,
    /// The rules, applied in order.
    pub(crate) transformations: Vec<Rule>,
    #[schemars(skip)]
    json: Value,
}

impl Rules {
    /// Reads a Cicero spec. Errors and warnings have their paths under `node`'s.
    pub fn parse(node: &Node) -> Result<Self> {
        node.object(|spec| {
            spec.accept(&["$schema", "description"]);
            Ok(Self {
                name: spec.optional("name", Node::string)?,
                metadata: spec.optional("metadata", Metadata::parse)?,
                transformations: spec.required("transformations", |rules| rules.list(Rule::parse))?,
                json: node.value.clone(),
            })
        })
    }

    /// Reads a rule file. Errors and warnings have their paths in that file.
    pub fn from_document(document: &Document, job: &Job) -> Result<Self> {
        Self::parse(&Node::root(&document.to_value(), job))
    }

    /// The JSON that these rules were read from.
    pub fn json(&self) -> &Value {
        &self.json
    }
}

impl serde::Serialize for Rules {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json.serialize(serializer)
    }
}

/// One change to a chart.
#[derive(Clone, Debug, JsonSchema)]
#[schemars(rename = "CiceroRule", deny_unknown_fields, extend("patternProperties" = {"^(description|comment)$": {}}))]
pub(crate) struct Rule {
    pub specifier: Specifier,
    pub action: Action,
    #[schemars(with = "Option<change::Written>")]
    pub option: Change,
    /// Applies this rule after the others, and over more specific ones.
    #[schemars(default)]
    pub important: bool,
    #[schemars(skip)]
    pub path: JsonPath,
}

impl Rule {
    /// How messages name it.
    pub fn name(&self) -> String {
        format!("rule {}", self.path.to_string().rsplit('/').next().unwrap_or_default())
    }

    fn parse(node: &Node) -> Result<Self> {
        node.object(|rule| {
            rule.accept(&["description", "comment"]);
            let specifier = rule.required("specifier", Specifier::parse)?;
            let action = rule.required("action", |node| {
                let action = node.choice("action", &Action::ALL.map(|action| (action.name(), action)))?;
                action.check(specifier.role, node).map(|()| action)
            })?;
            let option = match rule.optional("option", |node| Change::parse(node, specifier.role, action))? {
                Some(option) => option,
                None if action.needs_option(specifier.role) => {
                    return Err(node.error(format!("{action} needs an \"option\" that says what to {action}")));
                }
                None => Change::empty(specifier.role, &node.path),
            };
            let important = rule.optional("important", Node::bool)?.unwrap_or(false) || specifier.important;
            Ok(Self { specifier, action, option, important, path: node.path.clone() })
        })
    }
}

/// How a rule changes the elements that it selects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, JsonSchema)]
#[schemars(rename = "CiceroAction", rename_all = "lowercase")]
pub(crate) enum Action {
    Modify,
    Reposition,
    Transpose,
    Add,
    Duplicate,
    Remove,
    Replace,
    Swap,
}

impl Action {
    pub const ALL: [Self; 8] = [
        Self::Modify,
        Self::Reposition,
        Self::Transpose,
        Self::Add,
        Self::Duplicate,
        Self::Remove,
        Self::Replace,
        Self::Swap,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Modify => "modify",
            Self::Reposition => "reposition",
            Self::Transpose => "transpose",
            Self::Add => "add",
            Self::Duplicate => "duplicate",
            Self::Remove => "remove",
            Self::Replace => "replace",
            Self::Swap => "swap",
        }
    }

    fn check(self, role: Role, node: &Node) -> Result<()> {
        if role.actions().contains(&self) {
            return Ok(());
        }
        let names: Vec<_> = role.actions().iter().map(|action| action.name()).collect();
        let error = node.error(format!("the action \"{self}\" makes no sense for the role \"{role}\""));
        Err(error.with_help(format!("\"{role}\" takes {}", names.join(", "))))
    }

    fn needs_option(self, role: Role) -> bool {
        match self {
            Self::Modify | Self::Reposition | Self::Replace | Self::Swap => true,
            Self::Add => !matches!(role, Role::Guide(..) | Role::Tooltip | Role::MarkLabel),
            Self::Transpose | Self::Duplicate | Self::Remove => false,
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
