//! How labels share scarce room, and what happens to bad input.

use std::sync::atomic::{AtomicU32, Ordering};

use callout_place::kurbo::{Circle, Point, Rect};
use callout_place::{
    Cancelled, Leader, Obstacles, Placement, Placer, Radii, Request, Role, Shape, Status, Target, Track, place,
};

use crate::scene::{cloud, dots, label_for};

const CANVAS: Rect = Rect::new(0.0, 0.0, 400.0, 300.0);

fn statuses(placements: &[Placement]) -> Vec<Status> {
    placements.iter().map(|placement| placement.status).collect()
}

/// A canvas that is all mark but for `hole`.
fn full_but(hole: Rect) -> Obstacles {
    let mut obstacles = Obstacles::new(CANVAS);
    let Rect { x0, y0, x1, y1 } = hole;
    let around =
        [Rect { x1: x0, ..CANVAS }, Rect { x0: x1, ..CANVAS }, Rect { y1: y0, ..CANVAS }, Rect { y0: y1, ..CANVAS }];
    obstacles.add_rects(&around, Role::Mark);
    obstacles
}

#[test]
fn the_only_room_goes_to_the_highest_priority_though_two_lesser_labels_would_fit() {
    let obstacles = full_but(Rect::new(170.0, 110.0, 230.0, 140.0));
    let at = |x, size: (f64, f64)| Request::new(size, Target::Point(Point::new(x, 140.5)));
    let (left, right, large) = (at(182.0, (20.0, 10.0)), at(218.0, (20.0, 10.0)), at(200.0, (56.0, 26.0)));
    let run = |large| statuses(&place(&obstacles, &[left.clone(), right.clone(), large]));
    assert_eq!(run(large.clone().priority(1.0)), [Status::Hidden, Status::Hidden, Status::Placed]);
    assert_eq!(run(large.clone().priority(-1.0)), [Status::Placed, Status::Placed, Status::Hidden]);
    assert_eq!(run(large.priority(-1.0).required(true)), [Status::Hidden, Status::Hidden, Status::Placed]);
}

#[test]
fn a_required_label_finds_a_small_distant_pocket() {
    let hole = Rect::new(13.0, 17.0, 55.0, 29.0);
    let request = Request::new((40.0, 10.0), Target::Point(Point::new(380.0, 280.0))).required(true);
    let placement = place(&full_but(hole), &[request]).remove(0);
    assert!(placement.status == Status::Placed && hole.contains_rect(placement.rect.unwrap()), "{placement:?}");
}

#[test]
fn required_labels_without_room_cover_marks_but_not_text_or_each_other() {
    let (mut obstacles, text) = (full_but(Rect::ZERO), Rect::new(100.0, 100.0, 300.0, 148.0));
    obstacles.add(text, Role::Text);
    let note = Request::new((80.0, 20.0), Target::Point(Point::new(200.0, 150.0))).required(true);
    let placements = place(&obstacles, &[note.clone(), note]);
    assert_eq!(statuses(&placements), [Status::Overlapping; 2]);
    let [first, second] = [0, 1].map(|index| placements[index].rect.unwrap());
    assert!([(first, second), (first, text), (second, text)].iter().all(|(a, b)| a.intersect(*b).is_zero_area()));
}

#[test]
fn searching_shows_more_of_a_cluster_than_greed_does() {
    let points = cloud(7, 400, (200.0, 150.0), 130.0);
    let (obstacles, requests) = (dots(CANVAS, &points), points[..60].iter().map(label_for).collect::<Vec<_>>());
    let shown = |effort| {
        let placements = Placer::new(&obstacles).effort(effort).place(&requests).unwrap();
        placements.iter().filter(|placement| placement.status == Status::Placed).count()
    };
    let (greedy, searched) = (shown(0.0), shown(1.0));
    assert!(searched >= 52 && searched > greedy + 5, "{greedy} and {searched} of 60");
}

#[test]
fn of_a_throng_those_that_matter_most_are_shown() {
    let points = cloud(3, 6000, (200.0, 150.0), 130.0);
    let obstacles = dots(CANVAS, &points);
    let request = |(index, point)| label_for(point).priority(-(index as f64));
    let placements = place(&obstacles, &points.iter().enumerate().map(request).collect::<Vec<_>>());
    let shown: Vec<Rect> = placements.iter().filter_map(|placement| placement.rect).collect();
    assert!(shown.len() > 50, "only {} are shown", shown.len());
    assert!(placements[..10].iter().all(|placement| placement.status == Status::Placed));
    for (index, rect) in shown.iter().enumerate() {
        assert!(obstacles.is_free(*rect) && shown[..index].iter().all(|other| !other.overlaps(*rect)));
    }
}

#[test]
fn labels_of_one_point_fan_out() {
    let requests = vec![label_for(&Point::new(200.0, 150.0)); 8];
    assert_eq!(statuses(&place(&Obstacles::new(CANVAS), &requests)), [Status::Placed; 8]);
}

#[test]
fn a_later_search_keeps_off_an_earlier_one() {
    let (mut obstacles, request) = (Obstacles::new(CANVAS), [label_for(&Point::new(200.0, 150.0))]);
    let first = place(&obstacles, &request).remove(0);
    obstacles.add_placement(&first);
    assert!(place(&obstacles, &request)[0].rect.unwrap().intersect(first.rect.unwrap()).is_zero_area());
}

#[test]
fn the_search_stops_as_soon_as_it_is_cancelled() {
    let points = cloud(1, 20, (200.0, 150.0), 50.0);
    let (obstacles, requests) = (dots(CANVAS, &points), points.iter().map(label_for).collect::<Vec<_>>());
    let calls = AtomicU32::new(0);
    let cancelled = || calls.fetch_add(1, Ordering::Relaxed) == 100;
    assert_eq!(Placer::new(&obstacles).cancel_when(&cancelled).place(&requests), Err(Cancelled));
    assert_eq!(calls.into_inner(), 101);
}

#[test]
fn a_label_that_is_not_finite_is_hidden_and_spares_the_rest() {
    let good = Target::Point(Point::new(200.0, 150.0));
    let requests = [
        Request::new((f64::NAN, 10.0), good.clone()),
        Request::new((-5.0, 10.0), good.clone()),
        Request::new((40.0, 10.0), Target::Point(Point::new(f64::INFINITY, 0.0))),
        Request::new((40.0, 10.0), Target::Polygon(Vec::new())),
        Request::new((40.0, 10.0), Target::Along(Track::new(Vec::new(), 1.0))),
        Request::new((40.0, 10.0), good),
    ];
    let placements = place(&Obstacles::new(CANVAS), &requests);
    assert_eq!(statuses(&placements[..5]), [Status::Hidden; 5]);
    assert_eq!(placements[5].status, Status::Placed);
}

#[test]
fn extreme_numbers_give_finite_answers() {
    for odd in [0.0, -1.0, 1e-300, 1e8, 1e300, -1e300, f64::INFINITY, f64::NAN] {
        for bounds in [CANVAS, Rect::new(0.0, 0.0, odd, 300.0), Rect::ZERO] {
            let (point, rect) = (Point::new(odd, 20.0), Rect::new(odd, 5.0, 30.0, odd));
            let points = vec![point, Point::new(50.0, odd), Point::new(60.0, 70.0)];
            let mut obstacles = Obstacles::new(bounds);
            obstacles.add_discs(&[odd as f32, 5.0], &[1.0, 5.0], Radii::Each(&[2.0, odd as f32]), Role::Mark);
            obstacles.add(Shape::Rotated { rect, angle: odd }, Role::Text);
            obstacles.add(Shape::polyline(points.clone(), odd), Role::Soft(odd));
            let own = obstacles.add(Shape::polygon(points.clone()), Role::Mark);
            let plain = Request::new((40.0, 10.0), Target::Point(Point::new(90.0, 90.0)));
            let requests = [
                Request::new((odd, odd), Target::Free),
                Request::new((odd, 10.0), Target::Disc(Circle::new(point, odd))),
                Request::new((40.0, 10.0), Target::Rect(rect)).inside(own, callout_place::Inside::Allow),
                Request::new((40.0, 10.0), Target::Polygon(points.clone())),
                Request::new((40.0, 10.0), Target::Beside(Track::new(points, odd).at(odd))),
                plain.clone().angle(odd).priority(odd).min_gap(odd).leader(Leader::Always),
                plain.clone().margin(odd).max_gap(odd),
                plain.within(rect).prefer_within(rect),
            ];
            let requests = requests.map(|request| request.required(true));
            for placement in Placer::new(&obstacles).effort(0.1).place(&requests).unwrap() {
                let finite = placement.rect.is_none_or(|rect| rect.is_finite()) && placement.angle.is_finite();
                assert!(finite && placement.leader.iter().all(|point| point.is_finite()), "{odd}: {placement:?}");
            }
        }
    }
}

#[test]
fn neighbors_on_one_line_do_not_read_as_one_phrase() {
    let points = [Point::new(180.0, 150.0), Point::new(228.0, 150.0)];
    let placements = place(&dots(CANVAS, &points), &points.each_ref().map(label_for));
    let [left, right] = [0, 1].map(|index| placements[index].rect.unwrap());
    assert!(right.x0 - left.x1 > 7.0 || (left.y0 - right.y0).abs() > 6.0, "{left:?} {right:?}");
}
