//! Turns a user's `encoding` into what a component needs to draw.

mod definition;
mod guides;
mod slot;

use callout_base::{Diagnostic, Node, Result};
use callout_data::{Env, Table};
pub use definition::{Definition, FieldDef, GuideDef};
pub use guides::ChannelGuide;
pub use slot::ChannelEncoder;

use self::{
    guides::Group,
    slot::{Slot, in_channel},
};
use crate::{Channel, Declaration, Mapping, Output};

/// A component's channels with a user's definitions of them.
///
/// ```
/// use callout_encode::{Channel, Encoder, Env, Table};
/// use serde_json::json;
///
/// const SIZE: Channel<f64> = Channel::numeric("size").scale(r#"{"range": [0, 36]}"#);
///
/// let pets = Table::from_rows([json!({"count": 9}).into(), json!({"count": 12}).into()]);
/// let encoding = json!({"size": {"field": "count", "type": "quantitative"}});
/// let mut encoder = Encoder::new(&[SIZE.declaration()], &encoding, &Env::default())?;
/// encoder.observe(&pets)?;
/// assert_eq!(encoder.channel(&SIZE)?.encode(&pets.row(0)), Some(27.0));
/// # Ok::<(), callout_encode::Diagnostic>(())
/// ```
pub struct Encoder {
    declarations: Vec<Declaration>,
    slots: Vec<Slot>,
    groups: Vec<Group>,
    env: Env,
}

impl Encoder {
    /// Checks `encoding` against `channels` and completes it. Warnings go to `env`.
    pub fn new(channels: &[Declaration], encoding: &serde_json::Value, env: &Env) -> Result<Self> {
        let encoding = &Node::root(encoding, env.job());
        for (name, node) in encoding.entries()? {
            Declaration::find(channels, name).map_err(|error| error.at(&node.path))?;
        }
        let mut slots = Vec::new();
        for declaration in channels {
            let read = read_channel(*declaration, encoding, env);
            slots.extend(read.map_err(|error| in_channel(declaration.name, &error))?);
        }
        Ok(Self { declarations: channels.to_vec(), groups: guides::group(&slots), slots, env: env.clone() })
    }

    /// Sets the size that X and Y channels span, and that `"width"` and `"height"` stand for. It is 1 by 1 at first.
    pub fn set_size(&mut self, width: f64, height: f64) -> Result<()> {
        self.slots.iter_mut().try_for_each(|slot| slot.resize([width, height], &self.env))
    }

    /// Lets `extend` add operators to the chain of `channel`, if it has one. Call this before [`Encoder::observe`].
    pub fn extend<T, const MULTIPLE: bool>(
        &mut self,
        channel: &Channel<T, MULTIPLE>,
        mut extend: impl FnMut(Mapping) -> Mapping,
    ) -> Result<()> {
        self.check(channel.declaration())?;
        for slot in self.slots.iter_mut().filter(|slot| slot.declaration.name == channel.name()) {
            slot.mapping = slot.mapping.take().map(&mut extend);
            slot.extended = true;
        }
        self.groups = guides::group(&self.slots);
        Ok(())
    }

    /// Takes every domain from `table`, together with the rows of earlier calls. A missing field changes nothing.
    pub fn observe(&mut self, table: &Table) -> Result<()> {
        let columns = self.slots.iter().map(|slot| slot.column(table, &self.env)).collect::<Result<Vec<_>>>()?;
        for (slot, column) in self.slots.iter_mut().zip(columns) {
            if let Some(mapping) = &mut slot.mapping {
                mapping.observe(&column, &self.env).map_err(|error| in_channel(slot.declaration.name, &error))?;
            }
        }
        Ok(())
    }

    /// The encoder of `channel`. One with no definition and no default encodes every row as `None`.
    pub fn channel<T: Output>(&self, channel: &Channel<T>) -> Result<ChannelEncoder<'_, T>> {
        self.encoders(channel.declaration())?.pop().ok_or_else(|| undeclared(channel.name()))
    }

    /// An encoder for each definition of `channel`.
    pub fn channels<T: Output>(&self, channel: &Channel<T, true>) -> Result<Vec<ChannelEncoder<'_, T>>> {
        self.encoders(channel.declaration())
    }

    fn encoders<T: Output>(&self, declaration: Declaration) -> Result<Vec<ChannelEncoder<'_, T>>> {
        self.check(declaration)?;
        let slots = self.slots.iter().filter(|slot| slot.declaration.name == declaration.name);
        Ok(slots.map(|slot| ChannelEncoder::new(slot, &self.env)).collect())
    }

    fn check(&self, declaration: Declaration) -> Result<()> {
        self.declarations.contains(&declaration).then_some(()).ok_or_else(|| undeclared(declaration.name))
    }

    /// The first channel of each guide that [`Encoder::guides`] would derive again.
    pub fn stale_guides(&self) -> Vec<&'static str> {
        self.groups.iter().filter(|group| group.is_stale(&self.slots)).map(|group| group.name(&self.slots)).collect()
    }

    /// Every axis and legend, with one legend for channels that share a field. Only the stale ones are derived.
    pub fn guides(&mut self) -> Result<Vec<&ChannelGuide>> {
        for group in self.groups.iter_mut().filter(|group| group.is_stale(&self.slots)) {
            group.derive(&self.slots, &self.env)?;
        }
        Ok(self.groups.iter().filter_map(|group| group.derived.as_ref()).collect())
    }
}

fn undeclared(name: &str) -> Diagnostic {
    Diagnostic::spec(format!("this encoder was not made with this declaration of channel \"{name}\""))
}

fn read_channel(declaration: Declaration, encoding: &Node, env: &Env) -> Result<Vec<Slot>> {
    let nothing = || if declaration.multiple { serde_json::json!([]) } else { serde_json::json!({"value": null}) };
    let default = declaration.default_definition()?.unwrap_or_else(nothing);
    let own = encoding.child(declaration.name).filter(|node| !node.is_null());
    let node = own.unwrap_or(Node { value: &default, path: encoding.path.key(declaration.name), job: encoding.job });
    if node.value.is_array() && !declaration.multiple {
        return Err(node.expected("one definition"));
    }
    node.one_or_many(|definition| Slot::read(declaration, definition, env))
}
