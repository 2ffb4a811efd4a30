//! A label keeps away from marks that it could be taken to name, and its leader from what it would cross.

use callout_place::kurbo::{Circle, Point, Rect};
use callout_place::{Leader, Obstacles, Placement, Request, Role, Shape, Side, Status, Target, Track, place};

use crate::scene::{cloud, dots, label_for};

const CANVAS: Rect = Rect::new(0.0, 0.0, 400.0, 300.0);

fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
    pairs.iter().map(|&pair| pair.into()).collect()
}

fn note(at: (f64, f64)) -> Request {
    Request::new((110.0, 12.0), Target::Disc(Circle::new(at, 3.0))).required(true).min_gap(4.0).margin(2.5)
}

fn place_one(obstacles: &Obstacles, request: Request) -> Placement {
    let placement = place(obstacles, &[request]).remove(0);
    assert_eq!(placement.status, Status::Placed);
    placement
}

#[test]
fn a_note_on_the_lower_of_two_peaks_stays_under_its_own_line() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Shape::polyline(points(&[(40.0, 250.0), (200.0, 60.0), (360.0, 250.0)]), 2.0), Role::Mark);
    obstacles.add(Shape::polyline(points(&[(50.0, 280.0), (200.0, 90.0), (350.0, 280.0)]), 2.0), Role::Mark);
    let rect = place_one(&obstacles, note((200.0, 90.0))).rect.unwrap();
    assert!(rect.y0 > 90.0 && rect.x0 > 100.0 && rect.x1 < 300.0, "{rect:?}");
}

#[test]
fn a_leader_leaves_its_preferred_side_rather_than_cross_a_thin_line_or_a_bar() {
    for barrier in [Shape::segment((0.0, 130.3), (400.0, 130.3), 0.2), Rect::new(0.0, 129.0, 400.0, 132.0).into()] {
        let mut obstacles = Obstacles::new(CANVAS);
        obstacles.add(barrier, Role::Mark);
        let request = note((200.0, 140.0)).min_gap(40.0).leader(Leader::Always).prefer(&[Side::Top]);
        let placement = place_one(&obstacles, request);
        assert!(placement.leader.iter().all(|point| point.y > 132.0), "{placement:?}");
    }
}

#[test]
fn a_led_note_does_not_stand_by_another_line() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Shape::segment((0.0, 100.0), (400.0, 100.0), 2.0), Role::Mark);
    let request = note((200.0, 150.0)).min_gap(26.0).leader(Leader::Always).prefer(&[Side::Top, Side::Bottom]);
    let rect = place_one(&obstacles, request).rect.unwrap();
    assert!(rect.y0 > 120.0, "{rect:?}");
}

#[test]
fn the_label_of_a_stepped_line_runs_along_that_line() {
    let own = points(&[(0.0, 100.0), (120.0, 100.0), (160.0, 134.0), (290.0, 134.0), (400.0, 230.0)]);
    let other = points(&[(0.0, 134.0), (120.0, 134.0), (160.0, 100.0), (400.0, 100.0)]);
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Shape::polyline(own.clone(), 2.0), Role::Mark);
    obstacles.add(Shape::polyline(other, 2.0), Role::Mark);
    let request = Request::new((150.0, 12.0), Target::Beside(Track::new(own, 2.0).at(0.4))).min_gap(4.0);
    let middle = place_one(&obstacles, request).rect.unwrap().center();
    assert!(if middle.x < 140.0 { middle.y < 117.0 } else { middle.y > 117.0 }, "{middle:?}");
}

#[test]
fn a_point_on_a_larger_mark_gets_a_leader() {
    let point = Point::new(200.0, 141.5);
    for larger in [Shape::from(Circle::new((200.0, 150.0), 10.0)), Rect::new(150.0, 140.0, 250.0, 200.0).into()] {
        let mut obstacles = dots(CANVAS, &[point]);
        obstacles.add(larger, Role::Mark);
        assert!(!place_one(&obstacles, label_for(&point)).leader.is_empty());
    }
}

#[test]
fn a_label_without_a_leader_is_plainly_nearest_to_its_own_point() {
    let points = cloud(3, 60, (200.0, 150.0), 150.0);
    let placements = place(&dots(CANVAS, &points), &points.iter().map(label_for).collect::<Vec<_>>());
    for (own, placement) in points.iter().zip(&placements).filter(|(_, placement)| placement.leader.is_empty()) {
        let Some(Rect { x0, y0, x1, y1 }) = placement.rect else { continue };
        let gap = |point: &Point| point.distance(Point::new(point.x.clamp(x0, x1), point.y.clamp(y0, y1)));
        let mut others = points.iter().filter(|other| other.distance(*own) > 4.0);
        assert!(others.all(|other| gap(other) > gap(own) + 2.0), "{own:?}");
    }
}

#[test]
fn a_halo_is_not_a_larger_mark() {
    let point = Point::new(200.0, 150.0);
    let mut obstacles = dots(CANVAS, &[point]);
    obstacles.add(Circle::new(point, 5.4), Role::Mark);
    assert!(place_one(&obstacles, label_for(&point)).leader.is_empty());
}

#[test]
fn nine_labels_fan_out_from_a_point_in_a_corner() {
    let point = Point::new(388.0, 12.0);
    let placements = place(&dots(CANVAS, &[point]), &vec![label_for(&point); 9]);
    assert!(placements.iter().all(|placement| placement.status == Status::Placed));
}

#[test]
fn a_leader_goes_round_a_thicket_of_lines() {
    let mut obstacles = Obstacles::new(CANVAS);
    let zigzag = (0..4000).map(|step| Point::new(160.0 + f64::from(step) / 200.0, f64::from(100 + step % 2 * 100)));
    obstacles.add(Shape::polyline(zigzag.collect(), 1.0), Role::Mark);
    let placement = place_one(&obstacles, note((185.0, 150.0)).min_gap(40.0).prefer(&[Side::Left]));
    assert!(placement.leader.iter().all(|point| point.x > 170.0), "{placement:?}");
}
