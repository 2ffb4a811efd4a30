mod drawing;
mod effects;
mod ensembles;
mod grammar;
mod portability;
mod suggestions;
mod targets;
