//! The library, through its public interface.

mod budget;
mod custom_marks;
mod data;
mod editor;
mod promises;
mod readers;
mod renderer;
mod stored_notes;
