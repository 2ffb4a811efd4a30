//! Tests of callout-data through its public interface. Where Vega has an answer, it is the expected value.

mod expressions;
mod files;
mod formats;
mod limits;
mod maps;
mod pipeline;
mod statistics;
mod tables;
mod times;
mod transforms;
