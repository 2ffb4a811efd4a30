//! Everyday charts from spec to PNG, with their annotations and without.

use std::{fs, path::Path};

use callout::{HostWorld, Options, Renderer, Spec};
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use serde_json::Value;

/// Golden specs, one for each arrangement and one with a free search.
const CHARTS: [&str; 8] =
    ["set-bars", "target-wholes", "set-dumbbell", "set-slope", "set-ring", "set-events", "set-tiers", "trio-line"];

fn everyday(criterion: &mut Criterion) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../golden");
    let renderer = Renderer::new().with_world(HostWorld::new().with_files_within(&folder));
    let mut group = criterion.benchmark_group("everyday");
    for name in CHARTS {
        let annotated = fs::read_to_string(folder.join(format!("{name}.json"))).unwrap();
        let mut bare: Value = serde_json::from_str(&annotated).unwrap();
        bare.as_object_mut().unwrap().remove("annotations");
        for (form, text) in [("bare", bare.to_string()), ("annotated", annotated)] {
            let draw = || renderer.draw_with(&Spec::parse(text.as_str())?, &Options::default())?.png();
            group.bench_function(BenchmarkId::new(name, form), |bencher| bencher.iter(|| draw().unwrap()));
        }
    }
}

criterion_group!(benches, everyday);
criterion_main!(benches);
