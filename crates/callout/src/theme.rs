//! Named configs that style a chart and its annotations.

use std::{fmt, str::FromStr};

use callout_base::Diagnostic;
use serde_json::Value;

use crate::{Error, Origin};

/// How many of [`Theme::ALL`] are callout's own.
const OWN_THEMES: usize = 4;

/// A built-in `config`. The spec's own `config` wins over it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Theme {
    name: &'static str,
    json: &'static str,
}

impl Theme {
    /// Every theme: callout's own, and then those of vega-themes. Get one by name with [`str::parse`].
    pub const ALL: &[Self] = &[
        Self { name: "dark", json: include_str!("../themes/dark.json") },
        Self { name: "editorial", json: include_str!("../themes/editorial.json") },
        Self { name: "minimal", json: include_str!("../themes/minimal.json") },
        Self { name: "print", json: include_str!("../themes/print.json") },
        Self { name: "carbong10", json: include_str!("../themes/vega/carbong10.json") },
        Self { name: "carbong100", json: include_str!("../themes/vega/carbong100.json") },
        Self { name: "carbong90", json: include_str!("../themes/vega/carbong90.json") },
        Self { name: "carbonwhite", json: include_str!("../themes/vega/carbonwhite.json") },
        Self { name: "vega-dark", json: include_str!("../themes/vega/dark.json") },
        Self { name: "excel", json: include_str!("../themes/vega/excel.json") },
        Self { name: "fivethirtyeight", json: include_str!("../themes/vega/fivethirtyeight.json") },
        Self { name: "ggplot2", json: include_str!("../themes/vega/ggplot2.json") },
        Self { name: "googlecharts", json: include_str!("../themes/vega/googlecharts.json") },
        Self { name: "latimes", json: include_str!("../themes/vega/latimes.json") },
        Self { name: "powerbi", json: include_str!("../themes/vega/powerbi.json") },
        Self { name: "quartz", json: include_str!("../themes/vega/quartz.json") },
        Self { name: "urbaninstitute", json: include_str!("../themes/vega/urbaninstitute.json") },
        Self { name: "vox", json: include_str!("../themes/vega/vox.json") },
    ];

    /// The themes of vega-themes, each with the name that it has there. That is callout's name too, except that their
    /// `dark` is `vega-dark` here.
    pub fn of_vega() -> impl Iterator<Item = (&'static str, Self)> {
        Self::ALL[OWN_THEMES..].iter().map(|theme| (theme.name.trim_start_matches("vega-"), *theme))
    }

    /// The name that `--theme` takes.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The theme as a Vega-Lite config.
    pub fn config(self) -> Value {
        serde_json::from_str(self.json).expect("the built-in themes are JSON")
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
