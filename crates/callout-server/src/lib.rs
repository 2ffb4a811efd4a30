//! callout over HTTP: a stateless rendering service with an editor.
//!
//! ```no_run
//! use callout::HostWorld;
//! use callout_server::{Config, Server};
//!
//! let mut config = Config::default();
//! config.renderer = config.renderer.with_world(HostWorld::new().with_files_within("data"));
//! Server::bind("127.0.0.1:3000", config)?.run()?;
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! The default [`Config`] is safe for specs from strangers: it reads no file and fetches no URL.

#![warn(missing_docs)]

mod body;
mod config;
mod cors;
mod editor;
mod failure;
mod listener;
mod logging;
mod metrics;
mod pool;
mod request;
mod routes;
mod service;
mod workers;

pub use config::Config;
pub use listener::{Server, StopHandle};
pub use logging::log_to_stderr;
