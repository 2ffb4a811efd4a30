//! callout's golden-image suite: each `NAME.json` in this folder must draw as its `NAME.png`.
//!
//! A failure leaves `NAME.actual.png` and `NAME.diff.png` in `target/golden`. Look at them, and if the change is right:
//!
//! ```sh
//! cargo run --release -- test golden --no-system-fonts --update
//! ```

use std::path::Path;

use callout::{HostWorld, Renderer, golden::Suite};

/// The folder of the specs and their pictures.
pub fn folder() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The workspace's root.
pub fn root() -> &'static Path {
    folder().parent().expect("the suite lies within the workspace")
}

/// Every case.
pub fn suite() -> Suite {
    Suite::open(folder()).expect("the suite's folder can be read")
}

/// Reads the suite's data and only the bundled fonts, so that every machine draws the same.
pub fn renderer() -> Renderer {
    Renderer::new().with_world(HostWorld::new().with_files_within(folder()))
}

/// The manual's Rust examples, which run as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryManual;
