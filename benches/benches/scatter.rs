//! Each stage of a dense scatterplot, from 1,000 to 1,000,000 points.

use std::time::Duration;

use callout_annotate::Annotations;
use callout_base::{Document, Job};
use callout_benches::{POINT_COUNTS, clusters};
use callout_data::{Env, Field, Source, Table};
use callout_layout::Chart;
use callout_scene::Fonts;
use criterion::{
    BatchSize, Bencher, BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use serde_json::{Value, json};

const LABELS: usize = 100;

fn spec(data: Value) -> Value {
    json!({
        "width": 800, "height": 600,
        "data": data,
        "mark": {"type": "circle", "size": 16, "opacity": 0.5},
        "encoding": {
            "x": {"field": "x", "type": "quantitative"},
            "y": {"field": "y", "type": "quantitative"},
            "color": {"field": "g", "type": "nominal"}
        }
    })
}

fn spec_text(count: usize) -> String {
    let format = json!({"type": "csv", "parse": {"x": "number", "y": "number"}});
    spec(json!({"values": clusters(count), "format": format})).to_string()
}

/// From a spec's bytes to its typed columns.
fn read(text: Vec<u8>) -> Table {
    let job = Job::default();
    let document = Document::parse(text, &job).unwrap();
    let source = Source::parse(&document.node(&job).child("data").unwrap(), &document).unwrap();
    let table = source.load(&Env::new(job), &[]).unwrap();
    for name in ["x", "y", "g"] {
        table.require(&Field::new(name)).unwrap();
    }
    table
}

/// Lays the points out, from columns that are read already.
fn layout_of(count: usize) -> impl Fn() -> Chart {
    let document = Document::from_value(spec(json!({"name": "points"})));
    let mut env = Env::default();
    env.set_dataset("points", read(spec_text(count).into()));
    move || callout_layout::chart(&document, &env, &Fonts::default(), &Default::default()).unwrap()
}

fn at_each_size(criterion: &mut Criterion, name: &str, measure: impl Fn(&mut Bencher, usize)) {
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    for count in POINT_COUNTS {
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(BenchmarkId::from_parameter(count), |bencher| measure(bencher, count));
    }
}

fn stages(criterion: &mut Criterion) {
    let (job, fonts, encoding) = (Job::default(), Fonts::default(), callout_render::Options::default());
    at_each_size(criterion, "reading", |bencher, count| {
        let text = spec_text(count).into_bytes();
        bencher.iter_batched(|| text.clone(), read, BatchSize::PerIteration);
    });
    at_each_size(criterion, "layout", |bencher, count| bencher.iter(layout_of(count)));
    at_each_size(criterion, "placement", |bencher, count| {
        let target = json!({"type": "data-index", "indices": (0..LABELS).collect::<Vec<_>>()});
        let labels = Document::from_value(json!({"annotations": [{"target": target, "text": {"field": "x"}}]}));
        let labels = Annotations::parse(&labels, &job).unwrap();
        let place = |chart| callout_annotate::apply(chart, &labels, &fonts, &job).unwrap();
        bencher.iter_batched(layout_of(count), place, BatchSize::PerIteration);
    });
    at_each_size(criterion, "svg", |bencher, count| {
        let scene = layout_of(count)().scene;
        bencher.iter(|| callout_render::svg(&scene, &fonts, &encoding, &mut std::io::sink()).unwrap());
    });
    at_each_size(criterion, "png", |bencher, count| {
        let scene = layout_of(count)().scene;
        bencher.iter(|| callout_render::png(&scene, &fonts, &encoding, &mut std::io::sink()).unwrap());
    });
    at_each_size(criterion, "spec-to-png", |bencher, count| {
        let (text, renderer) = (spec_text(count), callout::Renderer::new());
        let draw = |text: String| renderer.draw(&callout::Spec::parse(text).unwrap()).unwrap().png().unwrap();
        bencher.iter_batched(|| text.clone(), draw, BatchSize::PerIteration);
    });
}

criterion_group!(benches, stages);
criterion_main!(benches);
