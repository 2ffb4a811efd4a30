mod drawing;
mod effects;
mod ensembles;
mod grammar;
mod portability;
mod room;
mod suggestions;
mod targets;
