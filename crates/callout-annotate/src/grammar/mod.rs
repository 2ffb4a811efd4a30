//! The annotation grammar as types, with their parser and JSON Schema.

mod effect;
mod markup;
mod name;
mod notes;
mod read;
mod steering;
mod style;
mod target;
mod template;

use callout_base::{Document, Job, JsonPath, Node, Read, Result};
pub use effect::*;
pub use markup::{Level, Markup, Run, RunStyle};
pub use name::*;
pub use notes::*;
pub use read::{At, Formula, Offset};
use read::{Many, Switch, at_most_one, keywords, record, union, warn_of_idle};
use serde_json::{Value, json};
pub use steering::{Compass, DataRange, Region, RegionName};
pub use style::*;
pub use target::*;
pub use template::*;

keywords! {
    /// Which values come first.
    Order, "order" { Descending = "descending", Ascending = "ascending", }
}

keywords! {
    /// When an annotation shows in SVG.
    Reveal, "reveal" { Always = "always", Hover = "hover", }
}

record! {
    /// A priority for each instance, from its datum.
    DataPriority {
        "field" => field: Option<At<Name>>,
        "expr" => expr: Option<At<Formula>>,
        /// "ascending" places the least value first.
        "order" => order: Option<Order>,
    }
    check field_or_expr
}

/// Refuses a record that has both of `field` and `expr`, or neither.
fn field_or_expr<T>(_record: &T, node: &Node) -> Result<()> {
    at_most_one(node, &["field", "expr"])?;
    match ["field", "expr"].iter().all(|key| node.child(key).is_none_or(|child| child.is_null())) {
        true => Err(node.error("\"field\" or \"expr\" is missing")),
        false => Ok(()),
    }
}

union! {
    /// Higher priorities are placed first.
    Priority, "a number or a field" {
        Number(f64) if Value::is_number,
        Field(At<Name>) if Value::is_string,
        Data(DataPriority) if Value::is_object,
    }
}

record! {
    /// A string from the target's datum.
    DataString {
        "field" => field: Option<At<Name>>,
        "expr" => expr: Option<At<Formula>>,
    }
    check field_or_expr
}

union! {
    /// A string, or one from the target's datum.
    Phrase, "a string or an object" {
        Literal(String) if Value::is_string,
        Data(DataString) if Value::is_object,
    }
}

record! {
    /// A target, and what to draw there.
    #[derive(Default)]
    Annotation {
        /// The name by which other annotations refer to this one.
        "id" => id: Option<At<String>>,
        #[serde(default)]
        "target" => target: Many<Target>,
        /// One instance for each matched mark, or one for them all.
        "each" => each: Option<bool>,
        /// Fields or channels. There is one instance for each group of the matched marks.
        #[serde(default)]
        "groupby" => groupby: Many<At<Name>>,
        "priority" => priority: Option<Priority>,
        /// Whether it is drawn even where nothing is free. By default, only an annotation with one instance is.
        "required" => required: Option<bool>,
        /// Shared by all its effects, and by the members of a composite.
        "style" => style: Option<Style>,
        #[serde(default)]
        "text" => text: Many<TextOrString>,
        #[serde(default)]
        "enclosure" => enclosure: Many<Switch<Enclosure>>,
        /// False turns off the leader line of a text that was moved.
        #[serde(default)]
        "connector" => connector: Many<Switch<Connector>>,
        #[serde(default)]
        "indicator" => indicator: Many<Switch<Indicator>>,
        #[serde(default)]
        "glyph" => glyph: Many<Switch<Glyph>>,
        #[serde(default)]
        "highlight" => highlight: Many<Switch<Highlight>>,
        #[serde(default)]
        "inset" => inset: Many<Switch<Inset>>,
        /// The members of a composite.
        "annotations" => members: Option<Vec<At<Annotation>>>,
        /// A link, in SVG.
        "href" => href: Option<Phrase>,
        /// Shown under the pointer, in SVG.
        "tooltip" => tooltip: Option<Phrase>,
        /// The accessible label; by default the text.
        "description" => description: Option<String>,
        "reveal" => reveal: Option<Reveal>,
    }
    check Annotation::check
}

impl Annotation {
    fn check(&self, node: &Node) -> Result<()> {
        if !self.groupby.is_empty() {
            warn_of_idle(node, &["each"], "with \"groupby\"");
        }
        Ok(())
    }

    /// Its effects that are on, each with its place among those of its kind. Shapes come in the order of drawing.
    pub fn effects(&self) -> impl Iterator<Item = (usize, Effect<'_>)> {
        let texts = self.text.iter().map(|text| Effect::Text(&text.0)).enumerate();
        texts
            .chain(self.highlight.on().map(|_| Effect::Highlight).enumerate())
            .chain(self.indicator.on().map(Effect::Indicator).enumerate())
            .chain(self.enclosure.on().map(Effect::Enclosure).enumerate())
            .chain(self.glyph.on().map(Effect::Glyph).enumerate())
            .chain(self.inset.on().map(Effect::Inset).enumerate())
            .chain(self.connector.on().map(Effect::Connector).enumerate())
    }
}

/// An entry of an `annotations` list.
#[derive(Clone, Debug)]
pub struct Listed {
    /// The view that holds the list.
    pub view: JsonPath,
    pub annotation: At<Annotation>,
}

/// All the annotations of a spec, with `config.annotation`.
#[derive(Clone, Debug, Default)]
pub struct Annotations {
    pub(crate) listed: Vec<Listed>,
    pub(crate) config: AnnotationConfig,
}

impl Annotations {
    /// Reads the `annotations` of every view, outer views first.
    pub fn parse(document: &Document, job: &Job) -> Result<Self> {
        let root = document.node(job);
        let mut annotations = Self::default();
        if let Some(config) =
            root.child("config").and_then(|config| config.child("annotation")).filter(|n| !n.is_null())
        {
            annotations.config = AnnotationConfig::read(&config)?;
        }
        annotations.read_view(&root)?;
        Ok(annotations)
    }

    fn read_view(&mut self, view: &Node) -> Result<()> {
        if let Some(list) = view.child("annotations").filter(|list| !list.is_null()) {
            for item in list.items()? {
                self.push(&view.path, &item)?;
            }
        }
        view.inner_views().try_for_each(|child| self.read_view(&child))
    }

    pub(crate) fn push(&mut self, view: &JsonPath, node: &Node) -> Result<()> {
        self.listed.push(Listed { view: view.clone(), annotation: At::read(node)? });
        Ok(())
    }

    /// How many annotations there are. A composite counts as one.
    pub fn len(&self) -> usize {
        self.listed.len()
    }

    /// Whether the spec has no annotations.
    pub fn is_empty(&self) -> bool {
        self.listed.is_empty()
    }
}

/// The JSON Schema of a spec's `annotations` and `config.annotation`, generated from the parser's own types.
pub fn schema() -> Value {
    let mut generator = schemars::SchemaGenerator::default();
    let annotations = generator.subschema_for::<Vec<Annotation>>();
    let config = generator.subschema_for::<AnnotationConfig>();
    json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "callout annotations",
        "type": "object",
        "properties": {"annotations": annotations, "config": {"type": "object", "properties": {"annotation": config}}},
        "$defs": generator.take_definitions(true),
    })
}
