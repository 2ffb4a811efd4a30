//! Selection parameters, as far as they decide the picture before anyone touches it.

use callout_base::{JsonPath, Node, Read, Result};
use callout_data::{Field, Operand};

use super::{Channel, MarkProps, property};

#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub name: String,
    pub path: JsonPath,
    pub is_interval: bool,
    /// The names of the views that it is for; empty for all under the view that declares it.
    pub views: Vec<String>,
    pub channels: Vec<Channel>,
    pub fields: Vec<Field>,
    /// The initial state: a row matches if it matches every member of one of these.
    pub initial: Vec<Vec<Member>>,
    /// Whether no row matches while it is empty, whatever a test says: Vega-Lite 4's `"empty": "none"`.
    pub excludes_when_empty: bool,
    pub binds_scales: bool,
    pub binds_legend: bool,
    pub brush: MarkProps,
}

/// A field's or a channel's part in a selection's initial state.
#[derive(Clone, Debug)]
pub struct Member {
    pub key: Option<String>,
    /// One value, or the two ends of an interval.
    pub values: Vec<Operand>,
}

impl Selection {
    /// The selections among a view's `params`.
    pub fn read_all(params: &Node) -> Result<Vec<Self>> {
        params.items()?.iter().filter_map(|param| Some(Self::read(param, &param.child("select")?))).collect()
    }

    /// Whether an interval reaches along `channel`.
    pub fn covers(&self, channel: Channel) -> bool {
        if self.channels.is_empty() { channel.is_xy() } else { self.channels.contains(&channel) }
    }

    fn read(param: &Node, select: &Node) -> Result<Self> {
        let members = |tuple: &Node| match tuple.entries() {
            Ok(entries) => (entries.iter())
                .map(|(key, values)| Ok(Member { key: Some((*key).to_owned()), values: Read::read(values)? }))
                .collect(),
            Err(_) => Ok(vec![Member { key: None, values: Read::read(tuple)? }]),
        };
        let given = |key| param.child(key).filter(|node| !node.is_null());
        let selection = Self {
            name: given("name").map(|name| name.string()).transpose()?.unwrap_or_default(),
            path: param.path.clone(),
            views: given("views").map(|views| Read::read(&views)).transpose()?.unwrap_or_default(),
            initial: given("value").map(|value| value.one_or_many(members)).transpose()?.unwrap_or_default(),
            binds_scales: given("bind").is_some_and(|bind| bind.value == "scales"),
            binds_legend: given("bind").is_some_and(|bind| bind.value == "legend" || bind.child("legend").is_some()),
            ..Self::default()
        };
        let is_interval = |kind: &Node| kind.choice("selection type", &[("point", false), ("interval", true)]);
        if !select.value.is_object() {
            return Ok(Self { is_interval: is_interval(select)?, ..selection });
        }
        select.object(|object| {
            object.accept(&["on", "clear", "resolve", "toggle", "nearest", "translate", "zoom"]);
            Ok(Self {
                is_interval: object.required("type", is_interval)?,
                channels: property(object, "encodings")?.unwrap_or_default(),
                fields: property(object, "fields")?.unwrap_or_default(),
                excludes_when_empty: object.get("empty").is_some_and(|empty| empty.value == "none"),
                brush: property(object, "mark")?.unwrap_or_default(),
                ..selection
            })
        })
    }
}
