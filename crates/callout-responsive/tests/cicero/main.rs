//! Rules and recommendations, checked on the charts that they draw.

mod actions;
mod charts;
mod family;
mod golden;
mod model;
mod paper;
mod principles;
mod recommender;
mod references;
mod specifiers;
mod support;
