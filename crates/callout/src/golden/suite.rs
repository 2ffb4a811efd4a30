//! Finds the cases in a folder.

use std::{collections::BTreeSet, fs, path::Path};

use callout_base::Diagnostic;

use super::Case;
use crate::Result;

/// The golden cases of one folder.
///
/// Each `NAME.json` is a spec whose picture is `NAME.png`. `NAME.options.json` may hold [`Options`](crate::Options) for
/// it. `*.rules.json`, `*.schema.json` and hidden files are no specs. Subfolders are not searched, so data can live in one.
#[derive(Clone, Debug)]
pub struct Suite {
    cases: Vec<Case>,
}

impl Suite {
    /// Lists the cases in `folder`.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let folder = folder.as_ref();
        let unreadable = |error| Diagnostic::data(format!("cannot read {}: {error}", folder.display()));
        let mut names = BTreeSet::new();
        for entry in fs::read_dir(folder).map_err(unreadable)? {
            let file = entry.map_err(unreadable)?.file_name();
            let file = file.to_string_lossy();
            let is_case =
                |stem: &&str| !(stem.starts_with('.') || stem.ends_with(".rules") || stem.ends_with(".schema"));
            let stem = file.strip_suffix(".json").filter(is_case);
            names.extend(stem.map(|stem| stem.strip_suffix(".options").unwrap_or(stem).to_owned()));
        }
        Ok(Self { cases: names.into_iter().map(|name| Case::new(folder, name)).collect() })
    }

    /// The cases, by name.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }
}
