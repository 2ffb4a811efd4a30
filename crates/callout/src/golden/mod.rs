//! Golden-image testing: draw a folder of specs, and compare each with the PNG stored beside it.
//!
//! ```no_run
//! use callout::{HostWorld, Renderer, golden::Suite};
//!
//! let renderer = Renderer::new().with_world(HostWorld::new().with_files("charts"));
//! for case in Suite::open("charts")?.cases() {
//!     let verdict = case.check(&renderer, Default::default(), "target/golden");
//!     assert!(verdict.passed(), "{}: {verdict}", case.name());
//! }
//! # Ok::<(), callout::Error>(())
//! ```

mod case;
mod picture;
mod suite;

pub use case::{Case, Verdict};
pub use picture::{Comparison, Picture, Tolerance};
pub use suite::Suite;
