//! Vega's named color schemes.
//!
//! The color values are those that Vega 6.2 draws. They come from ColorBrewer (Cynthia Brewer), Tableau, matplotlib,
//! Google's Turbo, Observable and d3. Each line of the two tables is a name and its colors.

use callout_base::{Color, Diagnostic, Result};

use super::{Interpolation, Ramp};

const PALETTES: &str = include_str!("palettes.txt");
const RAMPS: &str = include_str!("ramps.txt");

/// A named set of colors.
#[derive(Clone, Debug, PartialEq)]
pub enum Scheme {
    /// Distinct colors for categories, such as `tableau10`.
    Palette(Vec<Color>),
    /// A sequential, diverging or cyclical run of colors, such as `viridis`.
    Ramp(Ramp),
}

impl Scheme {
    /// The scheme called `name`, in any letter case.
    pub fn named(name: &str) -> Result<Self> {
        let find = |table| rows(table).find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, hex)| colors(hex));
        find(PALETTES)
            .map(Self::Palette)
            .or_else(|| find(RAMPS).map(|stops| Self::Ramp(Ramp::new(&stops, Interpolation::default()))))
            .ok_or_else(|| Diagnostic::spec(format!("unknown color scheme \"{name}\"")).suggest(name, Self::names()))
    }

    /// The name of every scheme.
    pub fn names<'a>() -> impl Iterator<Item = &'a str> {
        rows(PALETTES).chain(rows(RAMPS)).map(|(name, _)| name)
    }
}

fn rows(table: &str) -> impl Iterator<Item = (&str, &str)> {
    table.lines().filter_map(|line| line.split_once(' '))
}

fn colors(hex: &str) -> Vec<Color> {
    hex.split(' ').filter_map(|rgb| u32::from_str_radix(rgb, 16).ok()).map(Color::hex).collect()
}
