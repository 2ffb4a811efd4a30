//! callout over HTTP: a stateless rendering service with a playground.
//!
//! ```no_run
//! use callout_server::{Config, Server};
//!
//! Server::bind("127.0.0.1:3000", Config::default())?.run()?;
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! The default [`Config`] is safe for specs from strangers: it reads no file and fetches no URL.

#![warn(missing_docs)]

mod body;
mod config;
mod failure;
mod listener;
mod logging;
mod metrics;
mod playground;
mod pool;
mod request;
mod routes;
mod service;

pub use config::{Config, default_limits};
pub use listener::{Server, Stop};
pub use logging::log_to_stderr;
