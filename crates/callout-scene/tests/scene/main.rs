//! Expected values here are those that Vega 6.2 and d3-shape 3 give.

mod bounds;
mod geometry;
mod image;
mod text;
