//! Tests of the output formats.

mod absurd;
mod agreement;
mod compare;
mod files;
mod fonts;
mod scenes;
mod svg;
