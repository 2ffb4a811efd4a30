//! Stand-ins for the stages whose crates are not in the workspace yet. Each refuses the work that it cannot do.
#![allow(dead_code, missing_docs, unused_imports)]

pub mod callout_responsive;
