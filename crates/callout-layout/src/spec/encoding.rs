//! Channel definitions, as the spec gives them.

use std::sync::Arc;

use callout_base::{Diagnostic, JsonPath, Node, Object, Read, Result};
use callout_data::{BinParams, Env, Field, Impute, Op, Operand, Predicate, StackOffset, TimeUnit, Value};
use callout_encode::{FieldType, FormatType, ScaleDef};

use super::{
    AxisProps, Channel, Format, GridProps, HeaderProps, LegendProps, Lines, Varying, cosmetic, passed_over, property,
    refuse_expressions,
};

/// The fields that the enclosing `repeat`s stand at.
#[derive(Clone, Debug, Default)]
pub struct Repeated(pub Vec<(&'static str, serde_json::Value)>);

impl Repeated {
    /// The values that the repeats stand at, as one name.
    pub fn name(&self) -> Option<String> {
        let words = self.0.iter().map(|(_, value)| value.as_str().map_or_else(|| value.to_string(), str::to_owned));
        (!self.0.is_empty()).then(|| words.collect::<Vec<_>>().join(", "))
    }

    /// `node`, or for `{"repeat": "row"}` the value that the repeat stands at.
    fn resolve<'a>(&'a self, node: &Node<'a>) -> Result<Node<'a>> {
        let Some(key) = node.child("repeat") else { return Ok(node.clone()) };
        let name = key.str()?;
        let found = self.0.iter().rev().find(|(known, _)| *known == name);
        let (_, value) = found.ok_or_else(|| key.error(format!("no enclosing view repeats \"{name}\"")))?;
        Ok(Node { value, ..node.clone() })
    }

    fn field(&self, node: &Node) -> Result<FieldName> {
        let named = self.resolve(node)?;
        Ok(FieldName { field: Field::read(&named)?, written: named.string()?, path: node.path.clone() })
    }
}

/// A field, with the place where the spec names it.
#[derive(Clone, Debug)]
pub struct FieldName {
    pub field: Field,
    /// The name with its brackets and escapes, which is how default titles show it.
    pub written: String,
    pub path: JsonPath,
}

impl FieldName {
    /// The column that is called exactly `name`.
    pub fn literal(name: &str, path: JsonPath) -> Self {
        Self { field: Field::literal(name), written: name.to_owned(), path }
    }
}

/// A view's channels in the order written. A channel that takes several definitions appears once for each.
#[derive(Clone, Debug, Default)]
pub struct Encoding(pub Vec<(Channel, ChannelDef)>);

impl Encoding {
    pub fn read(node: &Node, custom: &[Channel], repeated: &Repeated, env: &Env) -> Result<Self> {
        node.object(|object| {
            let channels = || Channel::BUILT_IN.iter().chain(custom);
            channels().for_each(|channel| object.accept(&[channel.name()]));
            let mut encoding = Vec::new();
            for (name, node) in node.entries()? {
                let Some(&channel) = channels().find(|channel| channel.name() == name) else { continue };
                for node in node.one_or_many(|node| Ok(node.clone()))? {
                    let is_bare = !node.value.is_object() && !node.is_null();
                    let is_essential = channel.is_position() || channel.is_geo() || channel == Channel::Text;
                    if is_bare && !is_essential {
                        node.job.warn(passed_over(not_a_definition(&node)));
                    } else {
                        encoding.push((channel, ChannelDef::read(&node, repeated, env)?));
                    }
                }
            }
            Ok(Self(encoding))
        })
    }

    pub fn get(&self, channel: Channel) -> Option<&ChannelDef> {
        self.0.iter().find(|(known, _)| *known == channel).map(|(_, def)| def)
    }

    pub fn remove(&mut self, channel: Channel) -> Option<ChannelDef> {
        let removed = self.get(channel).cloned();
        self.0.retain(|(known, _)| *known != channel);
        removed
    }

    /// This encoding within a layer that has `shared`.
    pub fn within(self, shared: &Self) -> Self {
        let mut merged = Vec::new();
        for (channel, parent) in &shared.0 {
            match self.get(*channel) {
                None => merged.push((*channel, parent.clone())),
                Some(_) if merged.iter().any(|(known, _)| known == channel) => {}
                Some(_) => {
                    let own = self.0.iter().filter(|(known, _)| known == channel);
                    merged.extend(own.map(|(_, def)| (*channel, def.clone().within(parent))));
                }
            }
        }
        merged.extend(self.0.into_iter().filter(|(channel, _)| shared.get(*channel).is_none()));
        Self(merged)
    }
}

#[derive(Clone, Debug, Default)]
pub struct ChannelDef {
    pub path: JsonPath,
    /// The definitions of the layers around it from which it takes what it leaves out, the innermost first.
    pub inherits: Vec<JsonPath>,
    /// The one of all these that has its axis, legend or header.
    pub guide_path: Option<JsonPath>,
    pub field: Option<FieldName>,
    pub datum: Option<Operand>,
    pub value: Option<Varying<Value>>,
    pub conditions: Vec<(Predicate, ChannelDef)>,
    pub field_type: Option<FieldType>,
    pub aggregate: Option<Aggregate>,
    pub bin: Option<Option<BinParams>>,
    pub time_unit: Option<TimeUnit>,
    pub title: Option<Lines>,
    pub scale: Option<Option<Arc<ScaleDef>>>,
    pub axis: Option<Option<Arc<AxisProps>>>,
    pub legend: Option<Option<Arc<LegendProps>>>,
    pub header: Option<Option<Arc<HeaderProps>>>,
    pub sort: Option<Sort>,
    pub stack: Option<Option<StackOffset>>,
    pub impute: Option<Option<Impute>>,
    pub band_position: Option<f64>,
    pub format: Option<Format>,
    pub format_type: Option<FormatType>,
    pub grid: GridProps,
    /// Set on a composite mark's part: `field` is a statistic of this field, which the part's summary computes.
    pub statistic_of: Option<Field>,
}

impl ChannelDef {
    pub fn read(node: &Node, repeated: &Repeated, env: &Env) -> Result<Self> {
        if node.is_null() {
            return Ok(Self { path: node.path.clone(), ..Self::default() });
        }
        if !node.value.is_object() {
            return Err(not_a_definition(node));
        }
        node.object(|object| Self::read_from(object, repeated, env))
    }

    fn read_from(object: &Object, repeated: &Repeated, env: &Env) -> Result<Self> {
        object.accept(&["filter", "rescale"]);
        let scale = |node: Node| {
            (!node.is_null() && *node.value != false)
                .then(|| refuse_expressions(&node).and_then(|()| ScaleDef::read(&node, env)).map(Arc::new))
                .transpose()
        };
        let condition = |node: &Node| {
            node.object(|case| {
                case.accept(&["empty"]);
                let test = match case.get("test") {
                    Some(test) => Predicate::read(&test)?,
                    None if case.has("param") || case.has("selection") => Predicate::read_from(case)?,
                    None => return Err(node.error("a condition needs \"test\" or \"param\"")),
                };
                Ok((test, Self::read_from(case, repeated, env)?))
            })
        };
        // Only a geoshape's `shape` has this type, and that channel takes no other.
        let is_geojson = object.get("type").is_some_and(|node| node.value == "geojson");
        Ok(Self {
            path: object.node.path.clone(),
            inherits: Vec::new(),
            guide_path: ["axis", "legend", "header"]
                .iter()
                .any(|key| object.node.child(key).is_some())
                .then(|| object.node.path.clone()),
            field: object.optional("field", |node| repeated.field(node))?,
            datum: object.get("datum").map(|node| Operand::read(&repeated.resolve(&node)?)).transpose()?,
            value: property(object, "value")?,
            conditions: object.optional("condition", |node| node.one_or_many(condition))?.unwrap_or_default(),
            field_type: if is_geojson { None } else { property(object, "type")? },
            aggregate: property(object, "aggregate")?,
            bin: property(object, "bin")?,
            time_unit: object.optional("timeUnit", TimeUnit::read)?,
            title: property::<Option<Lines>>(object, "title")?.map(Option::unwrap_or_default),
            scale: object.get("scale").map(scale).transpose()?,
            axis: cosmetic(object, "axis")?,
            legend: cosmetic(object, "legend")?,
            header: cosmetic(object, "header")?,
            sort: object.get("sort").map(|node| Sort::read(&node, repeated)).transpose()?,
            stack: object.get("stack").map(|node| read_stack(&node)),
            impute: property(object, "impute")?,
            band_position: cosmetic(object, "bandPosition")?,
            format: cosmetic(object, "format")?,
            format_type: property(object, "formatType")?,
            grid: GridProps::read_from(object)?,
            statistic_of: None,
        })
    }

    pub fn has_field(&self) -> bool {
        self.field.is_some() || self.is_count()
    }

    /// Whether its aggregate is `count`, which reads no field.
    pub fn is_count(&self) -> bool {
        matches!(self.aggregate, Some(Aggregate::Op(Op::Count)))
    }

    /// Whether its `sort` is `"descending"`.
    pub fn is_descending(&self) -> bool {
        matches!(self.sort, Some(Sort::Natural { descending: true }))
    }

    /// Whether its aggregate is a number of rows, whatever the field holds.
    pub fn counts_rows(&self) -> bool {
        matches!(self.aggregate, Some(Aggregate::Op(Op::Count | Op::Valid | Op::Missing | Op::Distinct)))
    }

    pub fn has_data(&self) -> bool {
        self.has_field() || self.datum.is_some()
    }

    /// A field or datum takes what it leaves out from the layer's definition; anything else replaces it.
    fn within(mut self, parent: &Self) -> Self {
        if !self.has_data() {
            let conditions = std::mem::take(&mut self.conditions).into_iter();
            let inherit = |def: Self| if def.has_data() { def.within(parent) } else { def };
            self.conditions = conditions.map(|(test, def)| (test, inherit(def))).collect();
            return self;
        }
        let parent = parent.clone();
        let is_datum = self.datum.is_some();
        Self {
            path: self.path,
            inherits: [parent.path].into_iter().chain(parent.inherits).collect(),
            guide_path: self.guide_path.or(parent.guide_path),
            field: self.field.or(parent.field.filter(|_| !is_datum)),
            datum: self.datum,
            value: self.value,
            conditions: if self.conditions.is_empty() { parent.conditions } else { self.conditions },
            field_type: self.field_type.or(parent.field_type),
            aggregate: self.aggregate.or(parent.aggregate.filter(|_| !is_datum)),
            bin: self.bin.or(parent.bin),
            time_unit: self.time_unit.or(parent.time_unit),
            title: self.title.or(parent.title),
            scale: self.scale.or(parent.scale),
            axis: self.axis.or(parent.axis),
            legend: self.legend.or(parent.legend),
            header: self.header.or(parent.header),
            sort: self.sort.or(parent.sort),
            stack: self.stack.or(parent.stack),
            impute: self.impute.or(parent.impute),
            band_position: self.band_position.or(parent.band_position),
            format: self.format.or(parent.format),
            format_type: self.format_type.or(parent.format_type),
            grid: self.grid,
            statistic_of: None,
        }
    }
}

/// The fault of a bare value in a channel's place, as in `"color": "red"`.
fn not_a_definition(node: &Node) -> Diagnostic {
    let bare = node.value;
    let help = match bare.is_string() {
        true => format!("write {{\"field\": {bare}}} or {{\"value\": {bare}}}"),
        false => "write an object with \"field\" or \"value\"".to_owned(),
    };
    node.expected("a channel definition").with_help(help)
}

/// As in Vega, an offset that is not known, such as "none", stacks nothing.
fn read_stack(node: &Node) -> Option<StackOffset> {
    Read::read(node).unwrap_or_else(|error: Diagnostic| {
        let message = format!("{}, so nothing is stacked", error.message());
        node.job.warn(error.with_message(message));
        None
    })
}

#[derive(Clone, Debug)]
pub enum Aggregate {
    Op(Op),
    /// The value in the row where another field is largest or smallest.
    Arg {
        op: Op,
        by: Field,
    },
}

impl Read for Aggregate {
    fn read(node: &Node) -> Result<Self> {
        for (key, op) in [("argmax", Op::ArgMax), ("argmin", Op::ArgMin)] {
            if let Some(by) = node.child(key) {
                return Ok(Self::Arg { op, by: Field::read(&by)? });
            }
        }
        Op::read(node).map(Self::Op)
    }
}

#[derive(Clone, Debug)]
pub enum Sort {
    /// The order of the data.
    None,
    Natural {
        descending: bool,
    },
    Listed(Vec<Operand>),
    ByField {
        field: Option<FieldName>,
        op: Option<Op>,
        descending: bool,
    },
    ByChannel {
        channel: Channel,
        descending: bool,
    },
}

impl Sort {
    fn read(node: &Node, repeated: &Repeated) -> Result<Self> {
        match node.value {
            serde_json::Value::Null => Ok(Self::None),
            serde_json::Value::Bool(_) => {
                node.job.warn(node.error("a sort of true or false keeps the order of the data, as null does"));
                Ok(Self::None)
            }
            serde_json::Value::Array(listed) if listed.is_empty() => Ok(Self::Natural { descending: false }),
            serde_json::Value::Array(_) => Read::read(node).map(Self::Listed),
            serde_json::Value::String(name) => {
                let descending = name.starts_with('-');
                match Channel::named(name.trim_start_matches('-')) {
                    Some(channel) => Ok(Self::ByChannel { channel, descending }),
                    None => Ok(Self::Natural { descending: is_descending(node) }),
                }
            }
            _ => node.object(|object| {
                let descending = object.optional("order", |node| Ok(is_descending(node)))?.unwrap_or(false);
                let field = object.optional("field", |node| repeated.field(node))?;
                let op = object.optional("op", Op::read)?;
                Ok(match object.optional("encoding", Channel::read)? {
                    Some(channel) => Self::ByChannel { channel, descending },
                    None if field.is_none() && op.is_none() => Self::Natural { descending },
                    None => Self::ByField { field, op, descending },
                })
            }),
        }
    }
}

/// As in Vega, an order that is not known is ascending.
fn is_descending(order: &Node) -> bool {
    order.is_descending().map_err(|error| order.job.warn(passed_over(error))).unwrap_or(false)
}
