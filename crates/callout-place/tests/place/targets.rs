//! Where one label goes for each kind of target and each option.

use callout_place::kurbo::{Circle, Point, Rect, Vec2};
use callout_place::{Inside, Leader, Obstacles, Placement, Request, Role, Shape, Side, Status, Target, Track, place};

use crate::brute;
use crate::scene::dots;

const CANVAS: Rect = Rect::new(0.0, 0.0, 400.0, 300.0);
const MIDDLE: Point = Point::new(200.0, 150.0);

fn one(obstacles: &Obstacles, request: Request) -> Placement {
    place(obstacles, &[request]).remove(0)
}

fn on_middle() -> Request {
    Request::new((40.0, 10.0), Target::Disc(Circle::new(MIDDLE, 2.0)))
}

#[test]
fn a_lone_label_touches_its_point_on_the_preferred_side() {
    let obstacles = dots(CANVAS, &[MIDDLE]);
    for (side, center) in [(Side::Top, (200.0, 142.0)), (Side::Right, (223.0, 150.0)), (Side::Bottom, (200.0, 158.0))] {
        let placement = one(&obstacles, on_middle().prefer(&[side, Side::Left]));
        assert!(placement.rect.unwrap().center().distance(center.into()) < 1e-6, "{side:?}: {placement:?}");
        assert!(placement.leader.is_empty());
    }
}

#[test]
fn a_taken_side_is_left_unless_it_is_the_only_one() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Rect::new(0.0, 0.0, 400.0, 148.0), Role::Mark);
    assert!(one(&obstacles, on_middle().prefer(&[Side::Top])).rect.unwrap().y0 >= 148.0);
    assert_eq!(one(&obstacles, on_middle().only(&[Side::Top])).status, Status::Hidden);
}

#[test]
fn a_label_avoids_the_side_where_another_point_could_claim_it() {
    let rival = Point::new(200.0, 134.0);
    let placement = one(&dots(CANVAS, &[MIDDLE, rival]), on_middle());
    let ring = brute::outline(&placement);
    assert!(brute::to_point(&ring, rival) > brute::to_point(&ring, MIDDLE) + 3.0, "{placement:?}");
}

#[test]
fn a_buried_point_gets_a_leader_unless_that_is_forbidden_or_too_long() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Circle::new(MIDDLE, 40.0), Role::Mark);
    let led = one(&obstacles, on_middle());
    assert!((40.0..46.0).contains(&led.leader[1].distance(MIDDLE)), "{led:?}");
    assert_eq!(one(&obstacles, on_middle().leader(Leader::Never)).status, Status::Hidden);
    assert_eq!(one(&obstacles, on_middle().max_gap(30.0)).status, Status::Hidden);
    let loose = one(&obstacles, on_middle().leader(Leader::Never).max_gap(60.0));
    assert!(loose.status == Status::Placed && loose.leader.is_empty());
}

#[test]
fn a_leader_bends_when_no_straight_one_gets_out() {
    // A shaft of text leads up from the point, and the only room is to the right of its mouth.
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add_rects(&[Rect::new(0.0, 100.0, 198.0, 300.0), Rect::new(202.0, 100.0, 400.0, 300.0)], Role::Text);
    obstacles.add_rects(&[Rect::new(0.0, 0.0, 207.0, 100.0), Rect::new(0.0, 0.0, 400.0, 70.0)], Role::Mark);
    let request = Request::new((40.0, 10.0), Target::Point(MIDDLE));
    let bent = one(&obstacles, request.clone());
    assert!(bent.leader.len() == 3 && bent.leader[1].y == bent.leader[2].y, "{bent:?}");
    assert_eq!(one(&obstacles, request.bend(false)).status, Status::Hidden);
}

#[test]
fn a_note_keeps_its_distance_from_text_that_it_points_at() {
    let title = Rect::new(150.0, 140.0, 250.0, 160.0);
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(title, Role::Text);
    let note = one(&obstacles, Request::new((90.0, 30.0), Target::Rect(title)).min_gap(24.0).leader(Leader::Always));
    let title = brute::corners(title, 0.0);
    assert!((24.0..28.0).contains(&brute::to_ring(&brute::outline(&note), &title)), "{note:?}");
    assert!(brute::to_point(&title, note.leader[0]) < 1e-6);
}

#[test]
fn a_label_lies_inside_its_bar_only_where_it_fits_and_is_wanted() {
    let bar = Rect::new(100.0, 100.0, 160.0, 300.0);
    let mut obstacles = Obstacles::new(CANVAS);
    let own = obstacles.add_rects(&[Rect::new(0.0, 200.0, 60.0, 300.0), bar], Role::Mark).get(1).unwrap();
    let label = |width, wish| one(&obstacles, Request::new((width, 10.0), Target::Rect(bar)).inside(own, wish));
    let inside = label(40.0, Inside::Prefer);
    assert!(inside.inside && inside.leader.is_empty() && inside.rect.unwrap().center() == bar.center());
    assert!(!label(40.0, Inside::Allow).inside);
    assert!(!label(70.0, Inside::Prefer).inside);
    assert_eq!(label(70.0, Inside::Only).status, Status::Hidden);
}

#[test]
fn a_label_inside_an_area_keeps_off_its_edges_and_a_line_across_it() {
    let area = [(20.0, 280.0), (380.0, 280.0), (380.0, 40.0)].map(Point::from).to_vec();
    let line = Shape::segment((0.0, 200.0), (400.0, 200.0), 2.0);
    let mut obstacles = Obstacles::new(CANVAS);
    let own = obstacles.add(Shape::polygon(area.clone()), Role::Mark);
    obstacles.add(line.clone(), Role::Mark);
    let placement =
        one(&obstacles, Request::new((60.0, 12.0), Target::Polygon(area.clone())).inside(own, Inside::Prefer));
    let ring = brute::outline(&placement);
    assert!(placement.inside && brute::holds(&area, ring[0]));
    assert!(brute::to_edges(&ring, &brute::closed_edges(&area)) > 4.0 && brute::to_shape(&ring, &line) > 0.0);
}

#[test]
fn a_series_is_named_past_the_end_of_its_line() {
    let points = vec![Point::new(20.0, 250.0), Point::new(150.0, 100.0), Point::new(300.0, 120.0)];
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Shape::polyline(points.clone(), 2.0), Role::Mark);
    let rect =
        one(&obstacles, Request::new((50.0, 10.0), Target::Beside(Track::new(points, 2.0).at(1.0)))).rect.unwrap();
    assert!((301.0..306.0).contains(&rect.x0) && rect.center().y == 120.0, "{rect:?}");
}

#[test]
fn a_label_along_a_line_is_parallel_readable_and_slides_past_a_crossing() {
    let points = vec![Point::new(350.0, 75.0), Point::new(50.0, 225.0)];
    let (line, crossing) = (Shape::polyline(points.clone(), 2.0), Shape::segment((200.0, 0.0), (200.0, 300.0), 1.0));
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(line.clone(), Role::Mark);
    obstacles.add(crossing.clone(), Role::Mark);
    let placement = one(&obstacles, Request::new((80.0, 10.0), Target::Along(Track::new(points, 2.0).at(0.5))));
    assert!((placement.angle - Vec2::new(2.0, -1.0).angle()).abs() < 1e-9, "{placement:?}");
    let ring = brute::outline(&placement);
    assert!((0.9..4.0).contains(&brute::to_shape(&ring, &line)) && brute::to_shape(&ring, &crossing) > 0.0);
}

#[test]
fn free_notes_take_the_largest_spaces_in_turn() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add_rects(&[Rect::new(100.0, 0.0, 280.0, 300.0), Rect::new(0.0, 100.0, 400.0, 300.0)], Role::Mark);
    let note = Request::new((80.0, 40.0), Target::Free);
    let centers: Vec<_> =
        place(&obstacles, &[note.clone(), note]).iter().map(|note| note.rect.unwrap().center()).collect();
    assert_eq!(centers, [Point::new(340.0, 50.0), Point::new(50.0, 50.0)]);
}

#[test]
fn a_soft_obstacle_is_avoided_when_that_is_cheap_and_reported_when_not() {
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Shape::segment((0.0, 143.0), (400.0, 143.0), 1.0), Role::Soft(3.0));
    let clear = one(&obstacles, on_middle());
    assert!(!clear.on_soft && clear.rect.unwrap().y0 > 143.5);
    obstacles.add(Rect::new(100.0, 0.0, 300.0, 300.0), Role::Soft(3.0));
    let shaded = one(&obstacles, on_middle());
    assert!(shaded.on_soft && shaded.leader.is_empty());
}

#[test]
fn a_label_stays_home_while_it_can() {
    let (obstacles, home) = (Obstacles::new(CANVAS), Rect::new(0.0, 149.0, 205.0, 300.0));
    assert!(home.contains_rect(one(&obstacles, on_middle().prefer_within(home)).rect.unwrap()));
    assert_eq!(one(&obstacles, on_middle().prefer_within(Rect::ZERO)).status, Status::Placed);
}

#[test]
fn a_label_that_its_margin_holds_far_from_its_point_gets_a_leader() {
    for margin in [3.0, 5.0, 9.0] {
        // Marks on either side of the point keep the label from coming as near as its margin allows.
        let mut obstacles = dots(CANVAS, &[MIDDLE]);
        obstacles.add_rects(&[Rect::new(0.0, 144.0, 197.0, 300.0), Rect::new(203.0, 144.0, 400.0, 300.0)], Role::Mark);
        let placement = one(&obstacles, on_middle().margin(margin));
        assert!(placement.rect.unwrap().y1 <= 144.0 - margin && placement.leader.len() == 2, "{placement:?}");
    }
}

#[test]
fn a_leader_does_not_seem_to_lead_from_a_mark_that_it_crosses() {
    // To the right there is room just past a large disc; to the left only at the end of a long, narrow shaft.
    let mut obstacles = Obstacles::new(CANVAS);
    obstacles.add(Circle::new((216.0, 150.0), 9.0), Role::Mark);
    let walls = [Rect::new(152.0, 0.0, 225.0, 147.0), Rect::new(152.0, 153.0, 225.0, 300.0)];
    obstacles.add_rects(&walls, Role::Text);
    let rect = one(&obstacles, on_middle()).rect.unwrap();
    assert!(rect.x1 <= 152.0, "{rect:?}");
}
