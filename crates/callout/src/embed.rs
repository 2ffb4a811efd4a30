//! What a spec asks of vega-embed in `usermeta.embedOptions`, where Altair writes its theme and locales.

use callout_base::{Diagnostic, Document, Job, Node};
use serde_json::Value;

use crate::{Error, Locales, Theme};

/// These change the picture in a browser. vl-convert passes over them too.
const NOT_HONORED: [&str; 5] = ["config", "width", "height", "padding", "patch"];

/// A fault in these options is only a warning, since the chart can be drawn without them.
pub(crate) struct EmbedOptions<'a>(Option<Node<'a>>);

impl<'a> EmbedOptions<'a> {
    pub fn of(spec: &'a Document, job: &'a Job) -> Self {
        let options = Self(spec.node(job).child("usermeta").and_then(|usermeta| usermeta.child("embedOptions")));
        for key in NOT_HONORED {
            if let Some(node) = options.get(key) {
                job.warn(Diagnostic::unsupported(format!("the embed option \"{key}\"")).at(&node.path));
            }
        }
        options
    }

    pub fn theme(&self) -> Option<Theme> {
        let node = self.get("theme")?;
        let warn = |error: Error| node.job.warn(error.into_diagnostic().at(&node.path));
        node.value.as_str()?.parse().map_err(warn).ok()
    }

    pub fn locale(&self, key: &str, locales: Locales) -> Option<Value> {
        let node = self.get(key)?;
        locales.definition(&node).map_err(|error| node.job.warn(error)).ok()
    }

    fn get(&self, key: &str) -> Option<Node<'a>> {
        self.0.as_ref()?.child(key).filter(|node| !node.is_null())
    }
}
