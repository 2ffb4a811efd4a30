//! The scenes that the benchmarks draw. Run them with `cargo bench -p callout-benches`.

use std::fmt::Write;

/// The sizes of the dense scatterplots.
pub const POINT_COUNTS: [usize; 4] = [1_000, 10_000, 100_000, 1_000_000];

/// CSV of `count` invented points in five clusters, with the columns x, y and g. The same count gives the same text.
pub fn clusters(count: usize) -> String {
    const CENTERS: [(f64, f64); 5] = [(-2.4, -1.1), (-0.6, 2.2), (0.3, -0.4), (2.1, 1.5), (2.7, -2.3)];
    let mut random = fastrand::Rng::with_seed(count as u64);
    let mut text = String::from("x,y,g\n");
    for _ in 0..count {
        let group = random.usize(..CENTERS.len());
        // Twelve uniform numbers sum to nearly a standard normal one.
        let mut near = |center: f64| center + (0..12).map(|_| random.f64()).sum::<f64>() - 6.0;
        let (x, y) = (near(CENTERS[group].0), near(CENTERS[group].1));
        writeln!(text, "{x:.4},{y:.4},{group}").expect("a string takes any text");
    }
    text
}
