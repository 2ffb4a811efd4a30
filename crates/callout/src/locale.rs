//! The locales that have names: d3's, which are the ones that vl-convert knows.

use callout_base::{Node, Result};
use serde_json::{Map, Value};

pub(crate) const NUMBERS: &str = include_str!("../locales/numbers.json");
pub(crate) const TIMES: &str = include_str!("../locales/times.json");

/// Reads a locale that is either defined in place or the name of one in `catalog`.
pub(crate) fn read<T>(node: &Node, catalog: &str, parse: impl FnOnce(&Node) -> Result<T>) -> Result<T> {
    let Some(name) = node.value.as_str() else { return parse(node) };
    let locales: Map<String, Value> = serde_json::from_str(catalog).expect("the built-in locales are JSON");
    let names = || locales.keys().map(String::as_str);
    let Some(known) = names().find(|known| known.eq_ignore_ascii_case(&name.replace('_', "-"))) else {
        let help = format!("use one of {}", names().collect::<Vec<_>>().join(", "));
        return Err(node.error(format!("unknown locale \"{name}\"")).with_help(help));
    };
    parse(&Node { value: &locales[known], path: node.path.clone(), job: &node.job.scratch() })
}

#[cfg(test)]
mod tests {
    use callout_base::{Job, Read};
    use callout_data::{NumberLocale, TimeLocale};

    use super::*;

    #[test]
    fn every_named_locale_can_be_read() {
        fn read_all<T>(catalog: &str, parse: fn(&Node) -> Result<T>) {
            for name in serde_json::from_str::<Map<String, Value>>(catalog).unwrap().keys() {
                let error = read(&Node::root(&name.as_str().into(), &Job::default()), catalog, parse).err();
                assert_eq!(error, None, "{name}");
            }
        }
        read_all(NUMBERS, NumberLocale::read);
        read_all(TIMES, TimeLocale::read);
    }
}
