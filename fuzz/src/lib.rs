//! What the fuzz targets share.

mod mutate;

use std::sync::Arc;

use callout::{Format, Options, Renderer, Spec};
use callout_base::{Cancel, Job, Limit, Limits, MemoryWorld};
use callout_data::{Env, Table, Zone};

pub use mutate::{cross_over, mutate};

/// Low limits, so that a slow input or a large allocation means that one of them is not checked.
fn limits() -> Limits {
    Limits::default()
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
        .with(Limit::Shapes, 2_000)
        .with(Limit::AnnotationInstances, 200)
        .with(Limit::Vertices, 50_000)
        .with(Limit::ImagePixels, 1_000_000)
}

fn world(file: &[u8]) -> MemoryWorld {
    MemoryWorld::default().with_file("file", file)
}

/// An environment in a zone that changes its clocks, whose world has `file` under the name `file`.
pub fn env(file: &[u8]) -> Env {
    let job = Job::new(Arc::new(world(file)), limits(), Cancel::default());
    Env::new(job).with_zone(Zone::named("America/Sao_Paulo").expect("the zone is bundled"))
}

/// Reads every column, since a table puts that off.
pub fn read_all(table: &Table) {
    for name in table.names() {
        assert_eq!(table.named(name).expect("the table lists this name").len(), table.len());
    }
}

/// Draws a spec with the options in its `usermeta`, audits the picture, and writes it as SVG, PNG and PDF.
pub fn render(spec: impl Into<Vec<u8>>, file: &[u8]) {
    let Ok(spec) = Spec::parse(spec) else { return };
    let options = Options::from_json(&spec.to_json()["usermeta"]).unwrap_or_default();
    let renderer = Renderer::new().with_world(world(file)).with_limits(limits());
    let Ok(drawing) = renderer.draw_with(&spec, &options) else { return };
    serde_json::to_string(&drawing.report()).expect("a report is JSON");
    if let Ok(svg) = drawing.svg() {
        roxmltree::Document::parse(&svg).expect("an SVG is XML");
    }
    for format in [Format::Png, Format::Pdf] {
        drawing.encode(format).ok();
    }
    // This looks up the place of each in the spec.
    drawing.warnings();
}
