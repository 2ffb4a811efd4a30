//! Placing 10 to 1,000 labels among 1,000 to 1,000,000 invented points, from the columns to the answers.
//! Each case prints the share of its labels that it placed.

use std::hint::black_box;
use std::sync::Once;
use std::time::Duration;

use callout_place::kurbo::{Circle, Rect};
use callout_place::{Obstacles, Placement, Radii, Request, Role, Status, Target, place};
use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};

const CANVAS: Rect = Rect::new(0.0, 0.0, 1200.0, 900.0);
const RADIUS: f32 = 2.0;
const CLUSTERS: [(f32, f32); 5] = [(260.0, 240.0), (900.0, 220.0), (600.0, 460.0), (300.0, 680.0), (930.0, 660.0)];

/// Five bell-shaped clusters. A larger cloud begins with the points of a smaller one.
fn cloud(count: usize) -> (Vec<f32>, Vec<f32>) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut bell = || (random.f32() + random.f32() + random.f32() - 1.5) * 90.0;
    CLUSTERS.iter().cycle().take(count).map(|(x, y)| (x + bell(), y + bell())).unzip()
}

/// Labels for the first points, as large as words of 11 px text.
fn requests(x: &[f32], y: &[f32], count: usize) -> Vec<Request> {
    let mut random = fastrand::Rng::with_seed(2);
    let request = |(&x, &y): (&f32, &f32)| {
        let target = Target::Disc(Circle::new((f64::from(x), f64::from(y)), RADIUS.into()));
        Request::new((20.0 + 45.0 * random.f64(), 11.0), target)
    };
    x.iter().zip(y).take(count).map(request).collect()
}

fn run(x: &[f32], y: &[f32], requests: &[Request]) -> Vec<Placement> {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add_discs(x, y, Radii::Same(RADIUS), Role::Mark);
    place(&obstacles, requests)
}

fn placement(criterion: &mut Criterion) {
    for points in [1_000, 10_000, 100_000, 1_000_000] {
        let (x, y) = cloud(points);
        let mut group = criterion.benchmark_group(format!("place among {points} points"));
        group.sample_size(10).sampling_mode(SamplingMode::Flat).warm_up_time(Duration::from_millis(200));
        group.measurement_time(Duration::from_secs(1));
        for labels in [10, 50, 100, 1_000] {
            let (requests, report) = (requests(&x, &y, labels), Once::new());
            group.bench_function(BenchmarkId::new("labels", labels), |bencher| {
                report.call_once(|| {
                    let placed = run(&x, &y, &requests).iter().filter(|label| label.status == Status::Placed).count();
                    println!("\nplaced {placed} of {labels} labels among {points} points");
                });
                bencher.iter(|| run(black_box(&x), black_box(&y), black_box(&requests)));
            });
        }
        group.finish();
    }
}

criterion_group!(benches, placement);
criterion_main!(benches);
