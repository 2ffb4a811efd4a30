//! Tests of callout-base through its public interface.

mod color;
mod document;
mod job;
mod read;
