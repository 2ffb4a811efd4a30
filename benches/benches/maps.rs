//! A choropleth from its spec's text to a PNG, with 10,000 to 1,000,000 vertices.

use std::{fmt::Write, time::Duration};

use callout::{Options, Renderer, Spec};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

const VERTEX_COUNTS: [usize; 3] = [10_000, 100_000, 1_000_000];
const COLUMNS: usize = 25;
const ROWS: usize = 10;

/// GeoJSON features of invented islands all over the globe, with `vertices` between them.
fn islands(vertices: usize) -> String {
    let each = vertices / (COLUMNS * ROWS);
    let mut text = String::new();
    for index in 0..COLUMNS * ROWS {
        let longitude = 360.0 * (index % COLUMNS) as f64 / COLUMNS as f64 - 180.0;
        let latitude = 14.0 * (index / COLUMNS) as f64 - 63.0;
        let position = |step: usize| {
            let angle = std::f64::consts::TAU * (step % each) as f64 / each as f64;
            let radius = 5.0 + (7.0 * angle).sin() + 0.3 * (61.0 * angle).sin();
            format!("[{:.5},{:.5}]", longitude + radius * angle.cos(), latitude + radius * angle.sin())
        };
        let ring = (0..=each).map(position).collect::<Vec<_>>().join(",");
        let geometry = format!(r#"{{"type":"Polygon","coordinates":[[{ring}]]}}"#);
        write!(text, r#"{{"type":"Feature","properties":{{"rate":{index}}},"geometry":{geometry}}},"#).unwrap();
    }
    format!("[{}]", text.trim_end_matches(','))
}

fn maps(criterion: &mut Criterion) {
    let renderer = Renderer::new();
    let mut group = criterion.benchmark_group("maps");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    for vertices in VERTEX_COUNTS {
        let rows = islands(vertices);
        // One is cut along the antimeridian, and the other along a circle.
        for projection in ["equalEarth", "orthographic"] {
            let text = format!(
                r#"{{"width": 800, "height": 450, "data": {{"values": {rows}}},
                "projection": {{"type": "{projection}", "rotate": [20, -30]}},
                "mark": {{"type": "geoshape", "stroke": "white"}},
                "encoding": {{"color": {{"field": "properties.rate", "type": "quantitative"}}}}}}"#
            );
            let draw = || renderer.draw_with(&Spec::parse(text.as_str())?, &Options::default())?.png();
            group.throughput(Throughput::Elements(vertices as u64));
            group.bench_function(BenchmarkId::new(projection, vertices), |bencher| bencher.iter(|| draw().unwrap()));
        }
    }
}

criterion_group!(benches, maps);
criterion_main!(benches);
