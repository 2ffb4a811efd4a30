//! The `callout` binary, run as its users run it.

mod audit;
mod batch;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod confined;
mod flags;
mod golden;
mod keep_places;
#[cfg(feature = "http")]
mod origin;
mod output;
mod render;
mod responsive;
mod sandbox;
#[cfg(all(feature = "server", unix))]
mod serve;
mod tutorial;
#[cfg(feature = "http")]
mod urls;
#[cfg(feature = "http")]
mod vl_convert;
