//! `callout._native`, the half of the Python package that draws. What users call is in `python/callout`.

#![cfg(any(test, feature = "extension"))]

#[cfg(feature = "extension")]
mod extension;
mod worker;
