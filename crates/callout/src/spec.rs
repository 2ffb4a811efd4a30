//! A chart's description, and the ways to give it other data.

mod stored_notes;

use std::{str::FromStr, sync::Arc};

use callout_base::{Cancel, Diagnostic, Document, Job, JsonPath, Limits, MemoryWorld, Step};
use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use crate::{Error, Origin, Result};

/// The keys under which a view holds other views.
pub(crate) fn child_view_keys() -> impl Iterator<Item = &'static str> {
    callout_base::VIEW_LISTS.into_iter().chain(["spec"])
}

/// A Vega-Lite spec, with its annotations. Its inline data stays text until a chart needs it, and clones share it.
#[derive(Clone, Debug)]
pub struct Spec {
    pub(crate) document: Document,
    /// The member of the text's root that holds the spec, if the root is not the spec itself.
    within: Option<&'static str>,
    /// What reading the text gave cause for. They are reported with each drawing.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Spec {
    /// Reads JSON as people save it: UTF-8 or UTF-16, with comments, trailing commas and `NaN`.
    pub fn parse(text: impl Into<Vec<u8>>) -> Result<Self> {
        Self::parse_within(text, &Limits::default())
    }

    /// Like [`Spec::parse`], with other limits on the text's size and nesting.
    pub fn parse_within(text: impl Into<Vec<u8>>, limits: &Limits) -> Result<Self> {
        let job = Job::new(Arc::new(MemoryWorld::default()), limits.clone(), Cancel::default());
        let mut document = Document::parse(text.into(), &job)?;
        stored_notes::unpack(&mut document.root, &job)?;
        Ok(Self { warnings: job.warnings(), ..Self::of(document) })
    }

    /// Replaces the chart's data with rows of Rust values: structs, maps, or anything else that serializes as an object.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct Sale { month: &'static str, units: u32 }
    ///
    /// let spec: callout::Spec = r#"{"mark": "bar", "encoding": {
    ///     "x": {"field": "month", "type": "nominal"}, "y": {"field": "units", "type": "quantitative"}}}"#.parse()?;
    /// let spec = spec.with_rows([Sale { month: "May", units: 31 }, Sale { month: "June", units: 48 }])?;
    /// assert!(callout::Renderer::new().draw(&spec)?.svg()?.contains(">June<"));
    /// # Ok::<(), callout::Error>(())
    /// ```
    pub fn with_rows(self, rows: impl IntoIterator<Item: Serialize>) -> Result<Self> {
        self.with_json_rows(rows_as_json(rows)?)
    }

    /// Supplies the rows of `{"data": {"name": name}}`, for a chart that draws on several tables.
    pub fn with_dataset(mut self, name: &str, rows: impl IntoIterator<Item: Serialize>) -> Result<Self> {
        let values = self.document.add_inline(rows_as_json(rows)?);
        let datasets = members(&mut self.document.root)?.entry("datasets").or_insert_with(|| json!({}));
        members(datasets)?.insert(name.into(), values);
        Ok(self)
    }

    /// Replaces the chart's data with a file or URL, which the renderer's world reads.
    pub fn with_data_url(self, url: &str) -> Result<Self> {
        self.with_source(json!({ "url": url }))
    }

    /// Replaces the chart's data with the table of this name.
    // For the Python package, as are the next two.
    #[doc(hidden)]
    pub fn with_data_name(self, name: &str) -> Result<Self> {
        self.with_source(json!({ "name": name }))
    }

    /// Replaces the chart's data with the text of a JSON list of rows.
    #[doc(hidden)]
    pub fn with_json_rows(mut self, rows: String) -> Result<Self> {
        let values = self.document.add_inline(rows);
        self.with_source(json!({ "values": values }))
    }

    /// Adds annotations to the top level, after its own.
    #[doc(hidden)]
    pub fn with_annotations(mut self, annotations: Vec<Value>) -> Result<Self> {
        append_annotations(members(&mut self.document.root)?, annotations);
        Ok(self)
    }

    /// The spec as JSON, with its inline data.
    pub fn to_json(&self) -> Value {
        self.document.to_value()
    }

    /// The text that the spec was read from, to which errors' locations refer.
    pub fn text(&self) -> &str {
        self.document.text()
    }

    /// Splits a request such as `{"spec": {...}, "scale": 2}` into the spec and the other members, so that a service
    /// reads its inline data only once. `spec` may also be a string that holds the spec's text.
    ///
    /// A bare spec, a facet or a repeat among them, comes back whole, with no other members.
    // For the server.
    #[doc(hidden)]
    pub fn unwrap_request(mut self, limits: &Limits) -> Result<(Self, Map<String, Value>)> {
        let root = &mut self.document.root;
        if root.get("spec").is_none() || ["facet", "repeat"].iter().any(|key| root.get(key).is_some()) {
            return Ok((self, Map::new()));
        }
        let inner = members(root)?.shift_remove("spec").unwrap_or_default();
        let others = std::mem::take(members(&mut self.to_json())?);
        match inner {
            Value::String(text) => Ok((Self::parse_within(text, limits)?, others)),
            inner => Ok((Self { document: self.document.with_root(inner), within: Some("spec"), ..self }, others)),
        }
    }

    pub(crate) fn of(document: Document) -> Self {
        Self { document, within: None, warnings: Vec::new() }
    }

    /// Gives `diagnostic` the line and column that its path has in the text.
    pub(crate) fn locate(&self, diagnostic: Diagnostic, origin: Origin) -> Error {
        let step = |path: JsonPath, step: &Step| match step {
            Step::Key(key) => path.key(key),
            Step::Index(index) => path.index(*index),
        };
        let start = self.within.map_or_else(JsonPath::root, |key| JsonPath::root().key(key));
        let in_text = || self.document.locate(&diagnostic.path()?.steps().iter().fold(start, step));
        let location = diagnostic.location().or_else(in_text);
        Error::within(origin, location.into_iter().fold(diagnostic, Diagnostic::with_location))
    }

    /// The chart's data is the outermost view's or, where only the inner views have data, the source that they share.
    fn with_source(mut self, mut source: Value) -> Result<Self> {
        let root = &mut self.document.root;
        let has_own = members(root)?.contains_key("data");
        let mut sources = Vec::new();
        collect_sources(root, &mut sources);
        let Some(old) = sources.first().map(|first| (**first).clone()) else {
            root["data"] = source;
            return Ok(self);
        };
        if !has_own && sources.iter().any(|other| **other != old) {
            let error = Diagnostic::spec("the views have different data, so there is no one source to replace");
            return Err(error.with_help("move the main table to the top level's \"data\"").into());
        }
        if let Some(parse) = old.pointer("/format/parse") {
            source["format"] = json!({ "parse": parse });
        }
        sources.into_iter().filter(|other| **other == old).for_each(|other| *other = source.clone());
        Ok(self)
    }
}

fn rows_as_json(rows: impl IntoIterator<Item: Serialize>) -> Result<String> {
    let unfit = |cause: &dyn std::fmt::Display| Diagnostic::data(format!("the rows do not serialize: {cause}"));
    let mut text = Vec::new();
    serde_json::Serializer::new(&mut text).collect_seq(rows).map_err(|error| unfit(&error))?;
    Ok(String::from_utf8(text).map_err(|error| unfit(&error))?)
}

fn members(value: &mut Value) -> Result<&mut Map<String, Value>> {
    value.as_object_mut().ok_or_else(|| Diagnostic::spec("expected an object").into())
}

/// Puts `added` after the annotations that `view` has.
pub(crate) fn append_annotations(view: &mut Map<String, Value>, added: Vec<Value>) {
    if added.is_empty() {
        return;
    }
    match view.entry("annotations").or_insert(Value::Null) {
        Value::Array(own) => own.extend(added),
        empty @ Value::Null => *empty = added.into(),
        // The grammar refuses anything else, and says where.
        _ => {}
    }
}

/// Every view's `data`, outer views first.
fn collect_sources<'a>(view: &'a mut Value, sources: &mut Vec<&'a mut Value>) {
    match view {
        Value::Array(views) => views.iter_mut().for_each(|view| collect_sources(view, sources)),
        Value::Object(members) => {
            let (data, rest): (Vec<_>, Vec<_>) = members.iter_mut().partition(|(key, _)| *key == "data");
            sources.extend(data.into_iter().map(|(_, source)| source));
            for (_, child) in rest.into_iter().filter(|(key, _)| child_view_keys().any(|known| known == *key)) {
                collect_sources(child, sources);
            }
        }
        _ => {}
    }
}

/// The names in every view's `params`.
pub(crate) fn param_names(view: &Value) -> Vec<&str> {
    match view {
        Value::Array(views) => views.iter().flat_map(param_names).collect(),
        _ => {
            let own = view["params"].as_array().into_iter().flatten().filter_map(|param| param["name"].as_str());
            own.chain(child_view_keys().filter_map(|key| view.get(key)).flat_map(param_names)).collect()
        }
    }
}

impl From<Value> for Spec {
    fn from(mut json: Value) -> Self {
        let job = Job::default();
        if let Err(error) = stored_notes::unpack(&mut json, &job) {
            job.warn(error);
        }
        Self { warnings: job.warnings(), ..Self::of(Document::from_value(json)) }
    }
}

impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}
