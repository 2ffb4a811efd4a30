//! The queries about empty space.

use callout_place::kurbo::{BezPath, Circle, Point, Rect, Shape as _};
use callout_place::{Obstacles, Request, Role, Shape, Side, Target, place};
use proptest::prelude::*;

use crate::brute::{self, EPSILON};
use crate::scene::{BOUNDS, config, point, rect, scene};

const CANVAS: Rect = Rect::new(0.0, 0.0, 300.0, 100.0);

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn is_free_agrees_with_brute_force(scene in scene(0..1), rects in prop::collection::vec(rect(), 30)) {
        let (obstacles, shapes) = (scene.obstacles(), scene.hard_shapes());
        for rect in rects.into_iter().filter(|rect| BOUNDS.contains_rect(*rect)) {
            let clear = |by: f64| shapes.iter().all(|shape| brute::to_shape(&brute::corners(rect.inflate(by, by), 0.0), shape) > 0.0);
            prop_assert!(if obstacles.is_free(rect) { clear(-EPSILON) } else { !clear(EPSILON) }, "{rect:?}");
        }
    }

    #[test]
    fn the_nearest_free_box_is_free_and_nearest(scene in scene(0..1), wanted in rect(), at in point()) {
        let obstacles = scene.obstacles();
        let nearest = obstacles.nearest_free(wanted.size(), at, BOUNDS);
        let best = obstacles.best_free(wanted.size(), BOUNDS, |center| center.distance(at));
        prop_assert_eq!(nearest.is_some(), best.is_some());
        if let (Some(nearest), Some(best)) = (nearest, best) {
            prop_assert!((nearest.center().distance(at) - best.center().distance(at)).abs() < EPSILON);
            let ring = brute::corners(nearest.inflate(-EPSILON, -EPSILON), 0.0);
            prop_assert!(scene.hard_shapes().iter().all(|shape| brute::to_shape(&ring, shape) > 0.0));
        }
        if obstacles.is_free(wanted.inflate(2.0, 2.0)) {
            prop_assert!(nearest.unwrap().center().distance(at) <= wanted.center().distance(at) + 1.0);
        }
    }
}

#[test]
fn boxes_added_between_queries_are_avoided() {
    let mut obstacles = Obstacles::new(CANVAS);
    let mut words: Vec<Rect> = Vec::new();
    while let Some(word) = obstacles.nearest_free((60.0, 20.0), CANVAS.center(), CANVAS) {
        assert!(obstacles.is_free(word) && words.iter().all(|other| other.intersect(word).is_zero_area()));
        obstacles.add(word, Role::Text);
        assert!(!obstacles.is_free(Rect::from_center_size(word.center(), (0.5, 0.5))));
        words.push(word);
    }
    assert_eq!(words.len(), 25);
}

#[test]
fn the_hole_of_a_filled_path_is_free() {
    let ring = |radius| Circle::new((150.0, 50.0), radius).to_path(0.01);
    let donut: BezPath = ring(45.0).into_iter().chain(ring(20.0).reverse_subpaths()).collect();
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Shape::filled_path(&donut), Role::Mark);
    assert!(obstacles.is_free(Rect::from_center_size((150.0, 50.0), (20.0, 20.0))));
    assert!(!obstacles.is_free(Rect::from_center_size((182.0, 50.0), (4.0, 4.0))));
}

#[test]
fn a_missing_vertex_breaks_a_line() {
    let mut obstacles = Obstacles::new(CANVAS);
    let xs = [0.0, 100.0, f64::NAN, 200.0, 300.0];
    obstacles.add(Shape::polyline(xs.map(|x| Point::new(x, 50.0)).to_vec(), 2.0), Role::Mark);
    let free_at = |x: f64| obstacles.is_free(Rect::from_center_size((x, 50.0), (10.0, 10.0)));
    assert_eq!([50.0, 150.0, 250.0].map(free_at), [false, true, false]);
}

#[test]
fn a_margin_is_kept_from_a_mark_just_off_the_canvas() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Rect::new(0.0, -10.0, 300.0, -1.0), Role::Mark);
    let request = Request::new((40.0, 10.0), Target::Point(Point::new(150.0, 6.0))).margin(4.0).prefer(&[Side::Right]);
    assert!(place(&obstacles, &[request])[0].rect.unwrap().y0 >= 3.0);
}
