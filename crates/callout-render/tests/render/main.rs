//! Tests of the output formats.

mod agreement;
mod compare;
mod scenes;
