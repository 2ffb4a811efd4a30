//! A real server on loopback.

mod client;
mod editor;
mod endpoints;
mod guards;
