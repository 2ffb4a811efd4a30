//! A real server on loopback.

mod client;
mod endpoints;
mod guards;
