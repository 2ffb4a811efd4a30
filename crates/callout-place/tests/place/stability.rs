//! The same input gives the same output, and a small change to it stays small.

use callout_place::kurbo::{Point, Rect};
use callout_place::{Placer, Request, place};
use proptest::prelude::*;

use crate::scene::{cloud, config, dots, label_for, scene};

fn labels_for(points: &[Point]) -> Vec<Request> {
    points.iter().map(label_for).collect()
}

/// A band of overlapping clusters, so full that many labels are hidden and each competes with the next.
fn band() -> (Rect, Vec<Point>) {
    let clusters = (1..=20).flat_map(|index| cloud(index, 16, (60.0 * index as f64, 60.0), 75.0));
    (Rect::new(0.0, 0.0, 1600.0, 120.0), clusters.collect())
}

/// How far from a new point, first without a label and then with one, the furthest label that changes is.
fn furthest_change(bounds: Rect, points: &[Point], new: Point, effort: f64) -> f64 {
    let run = |all: &[Point], labelled: &[Point]| {
        Placer::new(&dots(bounds, all)).effort(effort).place(&labels_for(labelled)).unwrap()
    };
    let (before, more) = (run(points, points), [points, &[new]].concat());
    assert!(before.iter().filter(|label| label.rect.is_none()).count() > points.len() / 10, "it is not saturated");
    let (unlabelled, labelled) = (run(&more, points), run(&more, &more));
    let changed =
        (0..points.len()).filter(|&index| before[index] != unlabelled[index] || before[index] != labelled[index]);
    changed.map(|index| points[index].distance(new)).fold(0.0, f64::max)
}

#[test]
fn a_new_point_in_one_saturated_crowd_leaves_another_alone() {
    let points = [cloud(1, 60, (150.0, 60.0), 70.0), cloud(2, 60, (850.0, 60.0), 70.0)].concat();
    for new in [Point::new(160.0, 55.0), Point::new(820.0, 70.0)] {
        assert!((1.0..150.0).contains(&furthest_change(Rect::new(0.0, 0.0, 1000.0, 120.0), &points, new, 1.0)));
    }
}

#[test]
fn a_greedy_search_keeps_a_change_near_even_within_a_saturated_crowd() {
    let (bounds, points) = band();
    for new in [Point::new(70.0, 55.0), Point::new(600.0, 70.0), Point::new(1180.0, 45.0)] {
        assert!(furthest_change(bounds, &points, new, 0.0) < 350.0, "{new:?}");
    }
}

#[test]
fn a_new_labelled_point_in_the_open_leaves_a_crowd_alone() {
    let ((bounds, points), new) = (band(), Point::new(1560.0, 60.0));
    let more = [&[new], &points[..]].concat();
    let [before, after] = [&points, &more].map(|points| place(&dots(bounds, points), &labels_for(points)));
    assert_eq!(before, after[1..]);
}

#[test]
fn the_number_of_threads_makes_no_difference() {
    let (bounds, points) = band();
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Placer::new(&dots(bounds, &points)).effort(0.1).place(&labels_for(&points)).unwrap())
    };
    assert_eq!(with(1), with(5));
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn the_same_input_gives_the_same_output(scene in scene(1..20)) {
        let (obstacles, requests) = (scene.obstacles(), scene.requests());
        let first = place(&obstacles, &requests);
        prop_assert_eq!(&first, &place(&obstacles, &requests));
        prop_assert_eq!(&first, &place(&scene.obstacles(), &requests));
    }

    #[test]
    fn the_order_of_the_requests_does_not_matter(seed: u64) {
        let points = cloud(seed, 50, (150.0, 100.0), 90.0);
        let obstacles = dots(Rect::new(0.0, 0.0, 300.0, 200.0), &points);
        let (search, mut requests) = (Placer::new(&obstacles).effort(0.2), labels_for(&points));
        let forward = search.place(&requests).unwrap();
        requests.reverse();
        prop_assert!(forward.iter().eq(search.place(&requests).unwrap().iter().rev()));
    }

    #[test]
    fn a_new_labelled_point_leaves_a_distant_cluster_alone(seed: u64, at in 0..40_usize, offset in (-50.0..50.0, -50.0..50.0)) {
        let bounds = Rect::new(0.0, 0.0, 1200.0, 300.0);
        let mut points = [cloud(seed, 20, (150.0, 150.0), 60.0), cloud(!seed, 20, (1050.0, 150.0), 60.0)].concat();
        let distant = |points: &[Point]| {
                        let placements = points.iter().zip(place(&dots(bounds, points), &labels_for(points)));
            placements.filter(|label| label.0.x > 600.0).map(|label| label.1).collect::<Vec<_>>()
        };
        let before = distant(&points);
        points.insert(at, Point::new(150.0, 150.0) + offset);
        prop_assert_eq!(before, distant(&points));
    }

    #[test]
    fn a_new_labelled_point_in_an_uncrowded_plot_moves_only_its_neighbors(seed: u64, new in (50.0..750.0, 50.0..550.0)) {
        let (bounds, new) = (Rect::new(0.0, 0.0, 800.0, 600.0), Point::from(new));
        let rows = (0..8).flat_map(|row| (0..8).map(move |column| (50.0 + 100.0 * f64::from(column), 40.0 + 74.0 * f64::from(row))));
        let mut points: Vec<_> = rows.zip(cloud(seed, 64, (0.0, 0.0), 40.0)).map(|(at, jitter)| jitter + at).collect();
        let run = |points: &[Point]| place(&dots(bounds, points), &labels_for(points));
        let before = run(&points);
        points.push(new);
        for ((point, before), after) in points.iter().zip(before).zip(run(&points)) {
            prop_assert!(point.distance(new) < 150.0 || before == after, "the label of {point:?} moved");
        }
    }
}
