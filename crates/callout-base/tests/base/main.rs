//! Tests of callout-base through its public interface.

mod document;
mod job;
