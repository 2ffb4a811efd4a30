//! Responsive rules that come beside a spec.

use std::str::FromStr;

use callout_base::{Diagnostic, Job};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::{Error, Origin, Result, Spec};

/// A Cicero spec: `{"name", "metadata", "transformations": [{"specifier", "action", "option"}]}`.
///
/// Its grammar is checked when it is applied, through [`Options::rules`](crate::Options::rules). It serializes as its JSON.
#[derive(Clone, Debug)]
pub struct Rules(Spec);

impl Rules {
    /// Reads JSON in any form that [`Spec::parse`] takes.
    pub fn parse(text: impl Into<Vec<u8>>) -> Result<Self> {
        Spec::parse(text).map(Self).map_err(|error| Error::within(Origin::Rules, error.into_diagnostic()))
    }

    /// The text that the rules were read from, to which errors' locations refer.
    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub(crate) fn of(rules: &callout_responsive::Rules) -> Self {
        rules.json().clone().into()
    }

    pub(crate) fn read(&self, job: &Job) -> callout_base::Result<callout_responsive::Rules> {
        callout_responsive::Rules::from_document(&self.0.document, job)
    }

    /// What reading their text gave cause for.
    pub(crate) fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.0.document.root.get(key).is_some()
    }

    pub(crate) fn locate(&self, diagnostic: Diagnostic) -> Error {
        self.0.locate(diagnostic, Origin::Rules)
    }
}

impl From<Value> for Rules {
    fn from(json: Value) -> Self {
        Self(json.into())
    }
}

impl FromStr for Rules {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text)
    }
}

impl Serialize for Rules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.to_json().serialize(serializer)
    }
}
