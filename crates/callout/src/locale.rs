//! The locales that have names: d3's, which are the ones that vl-convert knows.

use callout_base::{Node, Result};
use serde_json::{Map, Value};

/// One of the two lists of named locales.
///
/// ```
/// let german = callout::Locales::Numbers.get("de-DE").unwrap();
/// assert_eq!(german["decimal"], ",");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Locales {
    /// d3-format's, for [`Options::format_locale`](crate::Options::format_locale).
    Numbers,
    /// d3-time-format's, for [`Options::time_format_locale`](crate::Options::time_format_locale).
    Times,
}

impl Locales {
    /// The names, such as `de-DE`.
    pub fn names(self) -> Vec<String> {
        self.catalog().into_iter().map(|(name, _)| name).collect()
    }

    /// The definition that has this name, in any case and with `-` or `_`.
    pub fn get(self, name: &str) -> Option<Value> {
        let name = name.replace('_', "-");
        self.catalog().into_iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|(_, locale)| locale)
    }

    /// The definition that `node` holds or names.
    pub(crate) fn definition(self, node: &Node) -> Result<Value> {
        let Some(name) = node.value.as_str() else { return Ok(node.value.clone()) };
        self.get(name).ok_or_else(|| {
            let help = format!("use one of {}", self.names().join(", "));
            node.error(format!("unknown locale \"{name}\"")).with_help(help)
        })
    }

    /// Reads a locale that `node` holds or names.
    pub(crate) fn read<T>(self, node: &Node, parse: impl FnOnce(&Node) -> Result<T>) -> Result<T> {
        if !node.value.is_string() {
            return parse(node);
        }
        // The user cannot mend a built-in definition, so its warnings are dropped.
        parse(&Node { value: &self.definition(node)?, path: node.path.clone(), job: &node.job.scratch() })
    }

    fn catalog(self) -> Map<String, Value> {
        let json = match self {
            Self::Numbers => include_str!("../locales/numbers.json"),
            Self::Times => include_str!("../locales/times.json"),
        };
        serde_json::from_str(json).expect("the built-in locales are JSON")
    }
}

#[cfg(test)]
mod tests {
    use callout_base::{Job, Read};
    use callout_data::{NumberLocale, TimeLocale};

    use super::*;

    #[test]
    fn every_named_locale_can_be_read() {
        fn read_all<T>(locales: Locales, parse: fn(&Node) -> Result<T>) {
            for name in locales.names() {
                let error = locales.read(&Node::root(&name.as_str().into(), &Job::default()), parse).err();
                assert_eq!(error, None, "{name}");
            }
        }
        read_all(Locales::Numbers, NumberLocale::read);
        read_all(Locales::Times, TimeLocale::read);
    }
}
