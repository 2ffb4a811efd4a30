//! vl-convert's `ls-themes` and `cat-theme`.

use std::path::Path;

use callout::Theme;

use crate::{failure::Result, streams};

pub fn list() -> Result {
    streams::print(Theme::ALL.iter().map(|theme| format!("{}\n", theme.name())).collect::<String>())
}

pub fn show(theme: Theme) -> Result {
    streams::write_json(Path::new("-"), &theme.config())
}
