//! Named configs that style a chart and its annotations.

use std::{fmt, str::FromStr};

use callout_base::{Diagnostic, Document, Job};
use serde_json::Value;

use crate::{Error, Origin};

/// A built-in `config`. The spec's own `config` wins over it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Theme {
    name: &'static str,
    json: &'static str,
}

impl Theme {
    /// Every theme. Get one by name with [`str::parse`].
    pub const ALL: &[Self] = &[
        Self { name: "dark", json: include_str!("../themes/dark.json") },
        Self { name: "editorial", json: include_str!("../themes/editorial.json") },
        Self { name: "minimal", json: include_str!("../themes/minimal.json") },
        Self { name: "print", json: include_str!("../themes/print.json") },
    ];

    /// The name that `--theme` takes.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The theme as a Vega-Lite config.
    pub fn config(self) -> Value {
        serde_json::from_str(self.json).expect("the built-in themes are JSON")
    }

    /// The theme that a spec asks vega-embed for. One that callout lacks is a warning.
    pub(crate) fn named_in(spec: &Document, job: &Job) -> Option<Self> {
        let node = spec.node(job).child("usermeta")?.child("embedOptions")?.child("theme")?;
        let warn = |error: Error| job.warn(error.into_diagnostic().at(&node.path));
        node.value.as_str()?.parse().map_err(warn).ok()
    }
}

impl FromStr for Theme {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|theme| theme.name == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|theme| theme.name).collect();
            let error = Diagnostic::spec(format!("unknown theme \"{name}\""));
            Error::within(Origin::Options, error.with_help(format!("use one of {}", names.join(", "))))
        })
    }
}

impl fmt::Debug for Theme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Theme").field(&self.name).finish()
    }
}
