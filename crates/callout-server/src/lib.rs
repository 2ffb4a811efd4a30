//! callout's HTTP server.
