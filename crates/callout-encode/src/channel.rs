//! The channels that a mark or a component declares.

use std::marker::PhantomData;

use callout_base::{Color, Diagnostic, Job, Node, Result};
use callout_data::Env;

use crate::{Output, OutputKind, ScaleDef};

/// What a channel does with data, which decides the definitions that it takes and its default scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChannelKind {
    /// A horizontal position: a scale and an axis.
    X,
    /// A vertical position: a scale and an axis.
    Y,
    /// An amount such as a size or an opacity: a scale and a legend.
    Numeric,
    /// One of a few choices, such as a shape: a discrete scale and a legend.
    Category,
    /// A color: a scale and a legend.
    Color,
    /// A field's formatted value: no scale and no guide.
    Text,
}

impl ChannelKind {
    /// Whether this is [`ChannelKind::X`] or [`ChannelKind::Y`].
    pub fn is_position(self) -> bool {
        matches!(self, Self::X | Self::Y)
    }

    /// Whether fields go through a scale.
    pub fn has_scale(self) -> bool {
        self != Self::Text
    }

    /// Whether the guide is a legend.
    pub fn has_legend(self) -> bool {
        self.has_scale() && !self.is_position()
    }
}

/// A [`Channel`] without its Rust type, so that channels of several types fit in one list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// The key under `encoding`.
    pub name: &'static str,
    /// What the channel does with data.
    pub kind: ChannelKind,
    /// What it gives the mark.
    pub output: OutputKind,
    /// Whether it takes a list of definitions.
    pub multiple: bool,
    /// The JSON of the definition that holds when a spec gives none.
    pub default: Option<&'static str>,
    /// The JSON of the scale properties that hold where a spec gives none.
    pub scale: Option<&'static str>,
}

#[doc(hidden)]
impl Declaration {
    /// The declaration called `name`, or an error that names the nearest one.
    pub(crate) fn find<'a>(declarations: &'a [Self], name: &str) -> Result<&'a Self> {
        declarations.iter().find(|declaration| declaration.name == name).ok_or_else(|| {
            let names = || declarations.iter().map(|declaration| declaration.name);
            Diagnostic::spec(format!("there is no channel \"{name}\""))
                .with_help(format!("the channels are {}", names().collect::<Vec<_>>().join(", ")))
                .suggest(name, names())
        })
    }

    /// The default definition as JSON.
    pub fn default_definition(&self) -> Result<Option<serde_json::Value>> {
        self.default.map(|text| self.json(text)).transpose()
    }

    /// The default scale properties. Merge them under a spec's with [`ScaleDef::or`].
    pub fn default_scale(&self, env: &Env) -> Result<ScaleDef> {
        let Some(text) = self.scale else { return Ok(ScaleDef::default()) };
        ScaleDef::read(&Node::root(&self.json(text)?, &Job::default()), env).map_err(|error| self.bad_default(&error))
    }

    fn json(&self, text: &str) -> Result<serde_json::Value> {
        serde_json::from_str(text).map_err(|error| self.bad_default(&error))
    }

    fn bad_default(&self, cause: &dyn std::fmt::Display) -> Diagnostic {
        Diagnostic::spec(format!("channel \"{}\" is declared with a bad default: {cause}", self.name))
    }
}

/// A channel that gives its mark values of type `T`. `MULTIPLE` says whether it takes a list of definitions.
///
/// ```
/// use callout_encode::{Channel, Color};
///
/// const SIZE: Channel<f64> = Channel::numeric("fontSize").default(r#"{"value": 14}"#).scale(r#"{"range": [10, 48]}"#);
/// const COLOR: Channel<Color> = Channel::color("color");
/// const TOOLTIP: Channel<String, true> = Channel::text("tooltip").multiple();
/// ```
///
/// The kind and the type must agree:
///
/// ```compile_fail
/// const COLOR: callout_encode::Channel<f64> = callout_encode::Channel::color("color");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Channel<T, const MULTIPLE: bool = false> {
    declaration: Declaration,
    output: PhantomData<fn() -> T>,
}

impl Channel<f64> {
    /// A horizontal position.
    pub const fn x(name: &'static str) -> Self {
        Self::new(name, ChannelKind::X)
    }

    /// A vertical position.
    pub const fn y(name: &'static str) -> Self {
        Self::new(name, ChannelKind::Y)
    }

    /// An amount. Its range is 0 to 1 unless [`Channel::scale`] or the spec gives another.
    pub const fn numeric(name: &'static str) -> Self {
        Self::new(name, ChannelKind::Numeric)
    }
}

impl Channel<Color> {
    /// A color.
    pub const fn color(name: &'static str) -> Self {
        Self::new(name, ChannelKind::Color)
    }
}

impl Channel<String> {
    /// Formatted text.
    pub const fn text(name: &'static str) -> Self {
        Self::new(name, ChannelKind::Text)
    }
}

impl<T: Output> Channel<T> {
    /// One of a few choices, of any output type.
    pub const fn category(name: &'static str) -> Self {
        Self::new(name, ChannelKind::Category)
    }

    const fn new(name: &'static str, kind: ChannelKind) -> Self {
        let declaration = Declaration { name, kind, output: T::KIND, multiple: false, default: None, scale: None };
        Self { declaration, output: PhantomData }
    }

    /// Lets the channel take a list of definitions.
    pub const fn multiple(self) -> Channel<T, true> {
        Channel { declaration: Declaration { multiple: true, ..self.declaration }, output: PhantomData }
    }
}

impl<T, const MULTIPLE: bool> Channel<T, MULTIPLE> {
    /// Sets the definition, as JSON, that holds when a spec gives none.
    #[must_use]
    pub const fn default(mut self, definition: &'static str) -> Self {
        self.declaration.default = Some(definition);
        self
    }

    /// Sets scale properties, as JSON, that hold where a spec gives none.
    #[must_use]
    pub const fn scale(mut self, properties: &'static str) -> Self {
        self.declaration.scale = Some(properties);
        self
    }

    /// The key under `encoding`.
    pub const fn name(&self) -> &'static str {
        self.declaration.name
    }

    /// This channel without its Rust type.
    pub const fn declaration(&self) -> Declaration {
        self.declaration
    }
}
