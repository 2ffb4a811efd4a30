//! The library, through its public interface.

mod data;
mod renderer;
