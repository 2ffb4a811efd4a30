//! Selection parameters, as far as they decide the picture before anyone touches it.

use callout_base::{JsonPath, Node, Result};
use callout_data::{Field, Operand};

use super::{Channel, MarkProps, Read};

#[derive(Clone, Debug)]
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
        let kind = select.child("type").unwrap_or_else(|| select.clone());
        let bind = param.child("bind");
        let members = |tuple: &Node| match tuple.entries() {
            Ok(entries) => (entries.iter())
                .map(|(key, values)| Ok(Member { key: Some((*key).to_owned()), values: Read::read(values)? }))
                .collect(),
            Err(_) => Ok(vec![Member { key: None, values: Read::read(tuple)? }]),
        };
        let initial = param.child("value").filter(|value| !value.is_null());
        Ok(Self {
            name: param.child("name").map(|name| name.string()).transpose()?.unwrap_or_default(),
            path: param.path.clone(),
            is_interval: kind.choice("selection type", &[("point", false), ("interval", true)])?,
            views: Read::read_property(param.child("views"))?.unwrap_or_default(),
            channels: Read::read_property(select.child("encodings"))?.unwrap_or_default(),
            fields: select.child("fields").map(|fields| fields.list(Field::parse)).transpose()?.unwrap_or_default(),
            initial: initial.map(|value| value.one_or_many(members)).transpose()?.unwrap_or_default(),
            excludes_when_empty: select.child("empty").is_some_and(|empty| empty.value == "none"),
            binds_scales: bind.as_ref().is_some_and(|bind| bind.value == "scales"),
            binds_legend: bind.is_some_and(|bind| bind.value == "legend" || bind.child("legend").is_some()),
            brush: Read::read_property(select.child("mark"))?.unwrap_or_default(),
        })
    }
}
