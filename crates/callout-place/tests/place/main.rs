//! The placer's guarantees and behavior, checked through its public interface.

mod brute;
mod earlier;
mod free_space;
mod guarantees;
mod rivals;
mod scene;
mod search;
mod stability;
mod targets;
