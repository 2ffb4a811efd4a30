//! What the fuzz targets share.

use std::sync::Arc;

use callout_base::{Cancel, Job, Limit, Limits, MemoryWorld};
use callout_data::{Env, Table, Zone};

/// An environment in a zone that changes its clocks, whose world has `file` under the name `file`.
///
/// The limits are low, so that a slow input or a large allocation means that one of them is not checked.
pub fn env(file: &[u8]) -> Env {
    let limits = Limits::default()
        .with(Limit::GeneratedRows, 2_000)
        .with(Limit::GeneratedCells, 20_000)
        .with(Limit::NestedValues, 20_000)
        .with(Limit::TransformSteps, 1_000_000)
        .with(Limit::RegexBytes, 20_000)
        .with(Limit::ValueBytes, 20_000)
        .with(Limit::ComputedBytes, 1_000_000)
        .with(Limit::Views, 50)
        .with(Limit::FacetCells, 50)
        .with(Limit::Categories, 500)
        .with(Limit::Ticks, 500)
        .with(Limit::Bins, 500)
        .with(Limit::Shapes, 2_000);
    let job = Job::new(Arc::new(MemoryWorld::default().with_file("file", file)), limits, Cancel::default());
    Env::new(job).with_zone(Zone::named("America/Sao_Paulo").expect("the zone is bundled"))
}

/// Reads every column, since a table puts that off.
pub fn read_all(table: &Table) {
    for name in table.names() {
        assert_eq!(table.named(name).expect("the table lists this name").len(), table.len());
    }
}
