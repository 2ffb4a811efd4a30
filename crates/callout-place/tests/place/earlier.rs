//! Labels keep the places that they had in an earlier picture.

use callout_place::kurbo::{Circle, Point, Rect, Vec2};
use callout_place::{Earlier, Placement, Request, Target, place};

use crate::scene::{cloud, dots, label_for};

const CANVAS: Rect = Rect::new(0.0, 0.0, 700.0, 260.0);

/// One crowd right across the canvas, with more labels than fit.
fn crowd() -> Vec<Point> {
    (1..=6).flat_map(|index| cloud(index, 40, (100.0 * index as f64, 130.0), 130.0)).collect()
}

/// As a report keeps it, to hundredths.
fn remembered(placement: &Placement, moved: Vec2) -> Earlier {
    let rounded = |point: Point| Point::new((point.x * 100.0).round() / 100.0, (point.y * 100.0).round() / 100.0);
    placement.rect.map_or(Earlier::Hidden, |rect| Earlier::At(rounded(rect.center() + moved)))
}

/// Labels `points`, of which the first were there `before`.
fn again(points: &[Point], before: &[Placement]) -> Vec<Placement> {
    let request = |(index, point)| match before.get(index) {
        Some(placement) => label_for(point).earlier(remembered(placement, Vec2::ZERO)),
        None => label_for(point),
    };
    place(&dots(CANVAS, points), &points.iter().enumerate().map(request).collect::<Vec<_>>())
}

#[test]
fn nothing_moves_when_nothing_has_changed() {
    let points = crowd();
    let before = again(&points, &[]);
    assert!(before.iter().filter(|label| label.rect.is_none()).count() > 20, "it is not saturated");
    assert_eq!(again(&points, &before), before);
}

#[test]
fn a_new_point_moves_only_labels_near_it() {
    let points = crowd();
    let before = again(&points, &[]);
    for covered in before.iter().filter_map(|label| label.rect).step_by(25) {
        let new = covered.center();
        let after = again(&[&points[..], &[new]].concat(), &before);
        let changed: Vec<_> = (0..points.len()).filter(|&index| before[index] != after[index]).collect();
        assert!(after.iter().filter_map(|label| label.rect).all(|rect| !rect.contains(new)));
        assert!((1..=10).contains(&changed.len()), "{} labels changed", changed.len());
        assert!(changed.iter().all(|&index| points[index].distance(new) < 300.0));
    }
}

#[test]
fn a_label_stays_in_a_poor_place_and_follows_its_point() {
    let point = Point::new(200.0, 100.0);
    let walled_in = [point, point + (14.0, 0.0), point - (14.0, 0.0), point + (0.0, 9.0), point - (0.0, 9.0)];
    let before = place(&dots(CANVAS, &walled_in), &[label_for(&point)]).remove(0);
    assert!(!before.leader.is_empty());

    let moved = Vec2::new(30.0, 20.0);
    let request = label_for(&(point + moved)).earlier(remembered(&before, moved));
    let after = place(&dots(CANVAS, &[point + moved]), &[request]).remove(0);
    assert!(after.rect.unwrap().center().distance(before.rect.unwrap().center() + moved) < 1e-6);
    assert_eq!(after.leader.len(), before.leader.len());
}

#[test]
fn a_label_whose_words_grow_stays_on_its_side() {
    let point = Point::new(200.0, 100.0);
    let left = Earlier::At(point - (3.0 + 20.0, 0.0));
    let request = Request::new((48.0, 11.0), Target::Disc(Circle::new(point, 2.0))).earlier(left);
    let rect = place(&dots(CANVAS, &[point]), &[request])[0].rect.unwrap();
    assert!((rect.x1 - 197.0).abs() < 0.01 && (rect.center().y - 100.0).abs() < 0.01, "{rect:?}");
}

#[test]
fn a_hidden_label_appears_once_there_is_room() {
    let point = Point::new(200.0, 100.0);
    assert!(place(&dots(CANVAS, &[point]), &[label_for(&point).earlier(Earlier::Hidden)])[0].rect.is_some());
}

#[test]
fn a_kept_label_gives_way_to_one_of_higher_priority() {
    let (point, only_room) = (Point::new(25.0, 16.0), Rect::new(0.0, 0.0, 50.0, 16.0));
    let obstacles = dots(CANVAS, &[point]);
    let lesser = label_for(&point).within(only_room);
    let before = place(&obstacles, std::slice::from_ref(&lesser)).remove(0);
    assert!(before.rect.is_some());
    let after = place(&obstacles, &[lesser.clone().earlier(remembered(&before, Vec2::ZERO)), lesser.priority(1.0)]);
    assert!(after[0].rect.is_none() && after[1].rect.is_some());
}
