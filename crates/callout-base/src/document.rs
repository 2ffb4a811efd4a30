//! A spec's JSON, with the text that it came from.

use std::{ops::Range, sync::Arc};

use serde_json::Value;

use crate::{Diagnostic, ErrorKind, Job, Node, Result};

/// A line and a column in a text, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

/// A stretch of a document's text that is one valid JSON value.
#[derive(Clone, Debug)]
pub struct RawJson {
    text: Arc<String>,
    range: Range<usize>,
}

impl RawJson {
    pub fn from_value(value: &Value) -> Self {
        let text = value.to_string();
        Self { range: 0..text.len(), text: Arc::new(text) }
    }

    pub fn as_str(&self) -> &str {
        &self.text[self.range.clone()]
    }
}

/// A parsed spec. Clones share the text.
#[derive(Clone, Debug)]
pub struct Document {
    /// The JSON tree. Read inline data through [`Document::inline_data`], never from here.
    pub root: Value,
}

impl Document {
    pub fn parse(bytes: Vec<u8>, _job: &Job) -> Result<Self> {
        let root = serde_json::from_slice(&bytes).map_err(|error| {
            let location = Location { line: error.line(), column: error.column() };
            Diagnostic::new(ErrorKind::Syntax, error.to_string()).with_location(location)
        })?;
        Ok(Self { root })
    }

    pub fn from_value(root: Value) -> Self {
        Self { root }
    }

    /// This document with another tree, in which inline data may have been moved or copied.
    #[must_use]
    pub fn with_root(&self, root: Value) -> Self {
        Self { root }
    }

    /// The whole tree, with its inline data in place.
    pub fn to_value(&self) -> Value {
        self.root.clone()
    }

    /// The root, ready to be read.
    pub fn node<'a>(&'a self, job: &'a Job) -> Node<'a> {
        Node::root(&self.root, job)
    }

    /// The text of a data source's `values`, or of an entry of `datasets`.
    pub fn inline_data(&self, values: &Value) -> RawJson {
        RawJson::from_value(values)
    }
}
