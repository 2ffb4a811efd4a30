//! Finds the best 360 px design of each annotated chart in the golden suite, apart from dense fields of labels.

use callout::{HostWorld, Options, Preferences, Renderer, golden::Suite};
use criterion::{Criterion, criterion_group, criterion_main};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../golden");
const MOST_INSTANCES: usize = 30;

fn phones(criterion: &mut Criterion) {
    let renderer = Renderer::new().with_world(HostWorld::new().with_files_within(FOLDER));
    let mut phone = Options::default();
    phone.width = Some(360.0);
    let mut group = criterion.benchmark_group("adapt");
    group.sample_size(10);
    for case in Suite::open(FOLDER).unwrap().cases() {
        let (spec, options) = case.load().unwrap();
        let is_variant = options.width.is_some() || options.rules.is_some();
        let instances = renderer.draw(&spec).unwrap().report().annotations.len();
        if !is_variant && (1..=MOST_INSTANCES).contains(&instances) {
            group.bench_function(case.name(), |b| {
                b.iter(|| renderer.adapt(&spec, &phone, &Preferences::default()).unwrap())
            });
        }
    }
}

criterion_group!(benches, phones);
criterion_main!(benches);
