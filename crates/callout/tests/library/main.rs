//! The library, through its public interface.

mod custom_marks;
mod data;
mod editor;
mod promises;
mod readers;
mod renderer;
mod stored_notes;
