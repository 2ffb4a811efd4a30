//! Specifiers: which elements a rule is about.

use std::borrow::Cow;

use callout_base::{Node, Object, Read, Result};
use callout_encode::FieldType;
use callout_layout::Channel;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde_json::Value;

use super::{Query, Role, Test, vocabulary};

/// Selects elements by structure, data and attributes. All of its keys must hold.
#[derive(Clone, Debug, JsonSchema)]
#[schemars(rename = "CiceroSpecifier")]
pub(crate) struct Specifier {
    pub role: Role,
    #[schemars(flatten)]
    pub keys: Keys,
    #[schemars(default)]
    pub important: bool,
    /// Tests on the element's text, style or position.
    #[schemars(flatten, with = "std::collections::BTreeMap<String, Test>")]
    pub attributes: Vec<(&'static str, Test)>,
    /// How many keys it has. A rule with more wins over one with fewer.
    #[schemars(skip)]
    pub specificity: u32,
    /// As the author wrote it, for messages.
    #[schemars(skip)]
    pub written: String,
}

impl Specifier {
    pub fn parse(node: &Node) -> Result<Self> {
        node.object(|specifier| {
            let role = specifier.required("role", Role::parse)?;
            let keys = Keys::parse(specifier)?;
            let mut attributes = Vec::new();
            for name in vocabulary::attributes(role) {
                attributes.extend(specifier.optional(name, Test::parse)?.map(|test| (name, test)));
            }
            Ok(Self {
                role,
                specificity: 1 + keys.count() + attributes.len() as u32,
                keys,
                important: specifier.optional("important", Node::bool)?.unwrap_or(false),
                attributes,
                written: node.value.to_string(),
            })
        })
    }
}

/// The keywords that a specifier and an option share.
#[derive(Clone, Debug, Default, JsonSchema)]
pub(crate) struct Keys {
    /// A mark type, such as "bar".
    pub mark: Option<String>,
    pub index: Option<Index>,
    /// An annotation's `id`, or a view's or layer's `name`.
    pub id: Option<String>,
    pub data: Option<Query>,
    pub field: Option<String>,
    pub values: Option<Values>,
    #[schemars(with = "Option<String>", extend("enum" = ["nominal", "ordinal", "quantitative", "temporal"]))]
    pub datatype: Option<FieldType>,
    /// An encoding channel, or several.
    #[schemars(with = "Option<Names>")]
    pub channel: Vec<Channel>,
    /// A kind of transform, such as "filter", "aggregate" or "bin", or several.
    #[schemars(with = "Option<Names>")]
    pub operation: Vec<&'static str>,
    /// A kind of interaction, such as "zoom" or "tooltip", or several.
    #[schemars(with = "Option<Names>")]
    pub interaction: Vec<&'static str>,
}

struct Names;

impl JsonSchema for Names {
    fn schema_name() -> Cow<'static, str> {
        "CiceroNames".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": ["string", "array"], "items": {"type": "string"}})
    }
}

const DATA_TYPES: [FieldType; 4] =
    [FieldType::Nominal, FieldType::Ordinal, FieldType::Quantitative, FieldType::Temporal];
const OPERATIONS: &str = "aggregate bin calculate density extent filter flatten fold impute joinaggregate loess lookup \
    pivot quantile regression sample stack timeUnit window";
const INTERACTIONS: &str = "zoom context brush filter select tooltip";

fn one_of(node: &Node, what: &str, words: &'static str) -> Result<&'static str> {
    node.choice(what, &words.split_whitespace().map(|word| (word, word)).collect::<Vec<_>>())
}

pub(super) fn channel(node: &Node) -> Result<Channel> {
    // The paper calls a slice's angle its arc.
    if node.value == "arc" { Ok(Channel::Theta) } else { Channel::read(node) }
}

impl Keys {
    pub fn parse(object: &Object) -> Result<Self> {
        let several = |key, read: &dyn Fn(&Node) -> Result<&'static str>| {
            object.optional(key, |node| node.one_or_many(read)).map(Option::unwrap_or_default)
        };
        // In an option, an object under `mark` is the part of that name.
        let mark = |node: &Node| if node.value.is_object() { Ok(None) } else { node.string().map(Some) };
        Ok(Self {
            mark: object.optional("mark", mark)?.flatten(),
            index: object.optional("index", Index::parse)?,
            id: object.optional("id", Node::string)?,
            data: object.optional("data", Query::parse)?,
            field: object.optional("field", Node::string)?,
            values: object.optional("values", Values::parse)?,
            datatype: object
                .optional("datatype", |node| node.choice("data type", &DATA_TYPES.map(|kind| (kind.name(), kind))))?,
            channel: object.optional("channel", |node| node.one_or_many(channel))?.unwrap_or_default(),
            operation: several("operation", &|node| one_of(node, "operation", OPERATIONS))?,
            interaction: several("interaction", &|node| one_of(node, "interaction", INTERACTIONS))?,
        })
    }

    /// The names of the keys that are given.
    pub fn given(&self) -> Vec<&'static str> {
        let keys = [
            ("mark", self.mark.is_some()),
            ("index", self.index.is_some()),
            ("id", self.id.is_some()),
            ("data", self.data.is_some()),
            ("field", self.field.is_some()),
            ("values", self.values.is_some()),
            ("datatype", self.datatype.is_some()),
            ("channel", !self.channel.is_empty()),
            ("operation", !self.operation.is_empty()),
            ("interaction", !self.interaction.is_empty()),
        ];
        keys.into_iter().filter_map(|(name, given)| given.then_some(name)).collect()
    }

    pub fn count(&self) -> u32 {
        self.given().len() as u32
    }

    /// The rows that `data`, and `field` with `values`, ask for.
    pub fn rows(&self) -> Option<Query> {
        let listed = self.field.as_ref().zip(self.values.as_ref()).and_then(|(name, values)| match values {
            Values::Matching { test, path, .. } => {
                Some(Query::Field { name: name.clone(), test: test.clone(), path: path.clone() })
            }
            Values::Alternate(_) => None,
        });
        let queries: Vec<_> = self.data.clone().into_iter().chain(listed).collect();
        (!queries.is_empty()).then_some(Query::All(queries))
    }
}

/// Places in a series of like elements, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Index {
    At(Vec<usize>),
    Last,
    Even,
    Odd,
}

impl Index {
    pub fn parse(node: &Node) -> Result<Self> {
        if !node.value.is_string() {
            return node.one_or_many(Node::count).map(Self::At);
        }
        node.choice(
            "index",
            &[("first", Self::At(vec![0])), ("last", Self::Last), ("even", Self::Even), ("odd", Self::Odd)],
        )
    }

    pub fn holds(&self, index: usize, count: usize) -> bool {
        match self {
            Self::At(places) => places.contains(&index),
            Self::Last => index + 1 == count,
            Self::Even => index.is_multiple_of(2),
            Self::Odd => !index.is_multiple_of(2),
        }
    }

    /// The items at `index`, or all of them if there is none.
    pub fn pick<T>(index: Option<&Self>, items: Vec<T>) -> Vec<T> {
        let count = items.len();
        let picked = items.into_iter().enumerate().filter(|(i, _)| index.is_none_or(|index| index.holds(*i, count)));
        picked.map(|(_, item)| item).collect()
    }
}

impl JsonSchema for Index {
    fn schema_name() -> Cow<'static, str> {
        "CiceroIndex".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        let place = json_schema!({"type": "integer", "minimum": 0});
        json_schema!({"anyOf": [place, {"type": "array", "items": place}, {"enum": ["first", "last", "even", "odd"]}]})
    }
}

/// Some values of an axis, a legend or a field.
#[derive(Clone, Debug)]
pub(crate) enum Values {
    /// `listed` holds them where they are written out, and is empty where operators describe them.
    Matching {
        test: Test,
        listed: Vec<Value>,
        path: callout_base::JsonPath,
    },
    Alternate(Index),
}

impl Values {
    fn parse(node: &Node) -> Result<Self> {
        let (test, listed) = match node.value {
            Value::String(word) if word == "even" || word == "odd" => return Index::parse(node).map(Self::Alternate),
            Value::Array(items) if !items.iter().any(Value::is_object) => (Test::parse(node)?, items.clone()),
            Value::Array(_) | Value::Object(_) => (Test::parse(node)?, Vec::new()),
            value => (Test::parse(node)?, vec![value.clone()]),
        };
        Ok(Self::Matching { test, listed, path: node.path.clone() })
    }

    pub fn listed(&self) -> &[Value] {
        match self {
            Self::Matching { listed, .. } => listed,
            Self::Alternate(_) => &[],
        }
    }
}

impl JsonSchema for Values {
    fn schema_name() -> Cow<'static, str> {
        "CiceroValues".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let test = generator.subschema_for::<Test>();
        json_schema!({"description": "A list of values, operators, \"even\" or \"odd\".", "allOf": [test]})
    }
}
