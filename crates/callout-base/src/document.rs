//! A spec's JSON, with the text that it came from.

use std::{
    collections::HashMap,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use serde_json::{Map, Value};

use crate::{Diagnostic, ErrorKind, Job, JsonPath, Limit, Limits, Node, Result, Scalar, Scanner, Step, decode};

/// How a string in the tree that stands for inline data begins.
const PLACEHOLDER: &str = "\u{0}inline data ";

/// A line and a column in a text, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    /// The line.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

impl Location {
    /// The place of byte `offset` in `text`.
    #[doc(hidden)]
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = memchr::memchr_iter(b'\n', before.as_bytes()).count() + 1;
        Self { line, column: before[line_start..].chars().count() + 1 }
    }
}

/// A stretch of shared text that is one JSON value, as [`Scanner`] reads it.
#[derive(Clone, Debug)]
pub struct RawJson {
    text: Arc<String>,
    range: Range<usize>,
}

impl RawJson {
    /// All of `text`.
    pub fn new(text: String) -> Self {
        Self { range: 0..text.len(), text: Arc::new(text) }
    }

    /// `value`, written out.
    pub fn from_value(value: &Value) -> Self {
        Self::new(value.to_string())
    }

    /// The value's text.
    pub fn as_str(&self) -> &str {
        &self.text[self.range.clone()]
    }

    /// The whole text, and where in it the value lies.
    pub fn in_context(&self) -> (&Arc<String>, Range<usize>) {
        (&self.text, self.range.clone())
    }
}

/// About how much memory a value takes.
pub fn json_memory(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::String(text) => text.len(),
            Value::Array(items) => items.iter().map(json_memory).sum(),
            Value::Object(members) => members.iter().map(|(key, member)| key.len() + json_memory(member)).sum(),
            _ => 0,
        }
}

/// A parsed spec. Clones share the text.
///
/// Inline data stays text: in `root`, each `values` of a `data` and each entry of `datasets` is a placeholder,
/// which may be moved or copied within the tree.
#[derive(Clone, Debug)]
pub struct Document {
    /// The JSON tree. Read inline data through [`Document::inline_data`], never from here.
    pub root: Value,
    text: Arc<String>,
    inline: Arc<HashMap<String, RawJson>>,
}

impl Document {
    /// Reads JSON in any Unicode encoding, with comments and trailing commas. Outside inline data, Python's `NaN`
    /// and `Infinity` are null.
    pub fn parse(bytes: Vec<u8>, job: &Job) -> Result<Self> {
        job.limit(Limit::InputBytes, bytes.len())?;
        let (text, guess) = decode(bytes, "the spec");
        guess.into_iter().for_each(|warning| job.warn(warning));
        let text = Arc::new(text);
        let mut builder = TreeBuilder { lift_from: Some(&text), inline: HashMap::new(), values: 0, job };
        let mut scanner = Scanner::new(&text, 0, job.limits());
        if scanner.peek().is_none() {
            return Err(Diagnostic::new(ErrorKind::Syntax, "the spec is empty"));
        }
        let root = builder.value(&mut scanner, "")?;
        if scanner.peek().is_some() {
            return Err(scanner.expected("the end of the spec"));
        }
        Ok(Self { root, inline: Arc::new(builder.inline), text })
    }

    /// A document with no text, and so with no locations.
    pub fn from_value(root: Value) -> Self {
        Self { root, text: Arc::default(), inline: Arc::default() }
    }

    /// This document with another tree, in which inline data may have been moved or copied.
    #[must_use]
    pub fn with_root(&self, root: Value) -> Self {
        Self { root, text: self.text.clone(), inline: self.inline.clone() }
    }

    /// The root, ready to be read.
    pub fn node<'a>(&'a self, job: &'a Job) -> Node<'a> {
        Node::root(&self.root, job)
    }

    /// The text that was parsed, decoded.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of its text, and of the data that it has from elsewhere.
    pub fn input_bytes(&self) -> usize {
        let added = self.inline.values().filter(|raw| !Arc::ptr_eq(&raw.text, &self.text));
        let own = if self.text.is_empty() { json_memory(&self.root) } else { self.text.len() };
        own + added.map(|raw| raw.text.len()).sum::<usize>()
    }

    /// The text of a data source's `values`, or of an entry of `datasets`.
    pub fn inline_data(&self, values: &Value) -> RawJson {
        self.lifted(values).cloned().unwrap_or_else(|| RawJson::from_value(&self.restore(values)))
    }

    fn lifted(&self, value: &Value) -> Option<&RawJson> {
        self.inline.get(value.as_str().filter(|text| text.starts_with(PLACEHOLDER))?)
    }

    /// Keeps `json` as inline data, and gives the placeholder to put in the tree as a `values`.
    pub fn add_inline(&mut self, json: String) -> Value {
        remember(Arc::make_mut(&mut self.inline), RawJson::new(json))
    }

    /// The whole tree, with its inline data in place.
    pub fn to_value(&self) -> Value {
        self.restore(&self.root)
    }

    /// A part of the tree, with its inline data in place.
    fn restore(&self, value: &Value) -> Value {
        match (value, self.lifted(value)) {
            (Value::Array(items), _) => items.iter().map(|item| self.restore(item)).collect(),
            (Value::Object(members), _) => members.iter().map(|(key, member)| (key, self.restore(member))).collect(),
            (_, Some(raw)) => {
                let (job, limits) = (Job::default(), unlimited_depth());
                let mut builder = TreeBuilder { lift_from: None, inline: HashMap::new(), values: 0, job: &job };
                builder.value(&mut Scanner::new(raw.as_str(), 0, &limits), "").unwrap_or_else(|_| raw.as_str().into())
            }
            (scalar, None) => scalar.clone(),
        }
    }

    /// Where in the text the value at `path` starts; if it is not there, its nearest ancestor that is.
    pub fn locate(&self, path: &JsonPath) -> Option<Location> {
        let limits = unlimited_depth();
        let mut scanner = Scanner::new(&self.text, 0, &limits);
        scanner.peek()?;
        for step in path.steps() {
            let Some(child) = find_child(scanner.clone(), step) else { break };
            scanner = child;
        }
        Some(Location::of(&self.text, scanner.offset()))
    }
}

/// For text that has passed the caller's own limit already. The stack still has to hold it.
fn unlimited_depth() -> Limits {
    Limits::default().with(Limit::JsonDepth, 1000)
}

fn find_child<'a>(mut parent: Scanner<'a>, step: &Step) -> Option<Scanner<'a>> {
    let mut found = None;
    let mut visit = |scanner: &mut Scanner<'a>, wanted: bool| {
        if wanted && scanner.peek().is_some() {
            found = Some(scanner.clone());
        }
        scanner.skim()
    };
    let mut indices = 0..;
    match step {
        Step::Key(wanted) => parent.members(|scanner, key| visit(scanner, *key == **wanted)),
        Step::Index(wanted) => parent.items(|scanner| visit(scanner, indices.next() == Some(*wanted))),
    }
    .ok()
    .and(found)
}

/// No two placeholders in a process are alike, so one that strays into another document cannot name the wrong data.
fn remember(inline: &mut HashMap<String, RawJson>, raw: RawJson) -> Value {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    let placeholder = format!("{PLACEHOLDER}{}", COUNT.fetch_add(1, Ordering::Relaxed));
    inline.insert(placeholder.clone(), raw);
    placeholder.into()
}

struct TreeBuilder<'a> {
    /// The text in which inline data is left, or `None` to build all of it.
    lift_from: Option<&'a Arc<String>>,
    inline: HashMap<String, RawJson>,
    values: usize,
    job: &'a Job,
}

impl TreeBuilder<'_> {
    /// Reads the value that stands under `key`.
    fn value(&mut self, scanner: &mut Scanner, key: &str) -> Result<Value> {
        self.values += usize::from(self.lift_from.is_some());
        self.job.limit(Limit::SpecValues, self.values)?;
        match scanner.peek() {
            Some(b'{') => self.object(scanner, key),
            Some(b'[') => {
                let mut items = Vec::new();
                scanner.items(|scanner| self.value(scanner, "").map(|item| items.push(item)))?;
                Ok(Value::Array(items))
            }
            _ => Ok(match scanner.scalar()? {
                Scalar::Null => Value::Null,
                Scalar::Bool(truth) => truth.into(),
                Scalar::Text(text) => text.into(),
                Scalar::Number(text) => {
                    text.parse::<i64>().map_or_else(|_| text.parse::<f64>().unwrap_or(f64::NAN).into(), Value::from)
                }
            }),
        }
    }

    fn object(&mut self, scanner: &mut Scanner, own_key: &str) -> Result<Value> {
        let (mut members, mut repeated) = (Map::new(), None);
        scanner.members(|scanner, key| {
            let holds_data = own_key == "datasets" || own_key == "data" && key == "values";
            let (first, start) = (scanner.peek(), scanner.offset());
            let value = match self.lift_from {
                Some(text) if holds_data && matches!(first, Some(b'[' | b'{' | b'"')) => {
                    scanner.skim()?;
                    self.values += 1;
                    self.job.limit(Limit::SpecValues, self.values)?;
                    remember(&mut self.inline, RawJson { text: text.clone(), range: start..scanner.offset() })
                }
                _ => self.value(scanner, &key)?,
            };
            if members.get(&*key).is_some_and(|earlier| *earlier != value) {
                repeated.get_or_insert((key.to_string(), start));
            }
            members.insert(key.into_owned(), value);
            Ok(())
        })?;
        if let Some(((key, offset), text)) = repeated.zip(self.lift_from).filter(|_| self.job.takes_warnings()) {
            let warning = Diagnostic::spec(format!("\"{key}\" is given twice in one object, and only the last counts"));
            self.job.warn(warning.with_location(Location::of(text, offset)));
        }
        Ok(Value::Object(members))
    }
}
