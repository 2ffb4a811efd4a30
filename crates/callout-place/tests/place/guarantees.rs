//! Each guarantee, on random scenes, against brute-force geometry.

use callout_place::kurbo::{Line, Rect};
use callout_place::{Inside, Leader, Placement, Placer, Request, Role, Shape, Status, Target, place};
use proptest::prelude::*;

use crate::brute::{self, EPSILON, open_edges, outline};
use crate::scene::{BOUNDS, Scene, Wish, config, points, scene};

fn placed<'a>(scene: &'a Scene, placements: &'a [Placement]) -> Vec<(&'a Wish, &'a Placement)> {
    scene.labels.iter().zip(placements).filter(|label| label.1.status == Status::Placed).collect()
}

fn check_labels_are_clear(scene: &Scene, placements: &[Placement]) {
    let (shapes, placed) = (scene.hard_shapes(), placed(scene, placements));
    for (index, (wish, placement)) in placed.iter().enumerate() {
        let ring = outline(placement);
        assert!((placement.rect.unwrap().size() - wish.size).to_vec2().hypot() < EPSILON);
        assert!(ring.iter().all(|corner| BOUNDS.intersect(wish.cell).contains(*corner)), "{placement:?} is cut off");
        for shape in &shapes {
            assert!(brute::to_shape(&ring, shape) > wish.margin, "{placement:?} is on {shape:?}");
        }
        for (_, other) in &placed[..index] {
            assert!(brute::to_ring(&ring, &outline(other)) > 0.0, "{placement:?} is on {other:?}");
        }
    }
}

fn check_leaders_cross_nothing(scene: &Scene, placements: &[Placement]) {
    let placed = placed(scene, placements);
    for (index, (_, placement)) in placed.iter().enumerate() {
        let leader = open_edges(&placement.leader);
        let meets = |lines: &[Line]| leader.iter().any(|a| lines.iter().any(|b| brute::between_lines(*a, *b) == 0.0));
        for (other_index, (_, other)) in placed.iter().enumerate() {
            assert!(brute::to_edges(&outline(other), &leader) > 0.0, "{placement:?} runs into {other:?}");
            assert!(index == other_index || !meets(&open_edges(&other.leader)), "{placement:?} crosses {other:?}");
        }
        for barrier in &scene.shapes {
            let crossed = match barrier {
                (Shape::Stroke { lines, .. }, Role::Leader) => meets(&open_edges(&lines[0])),
                (Shape::Rotated { rect, angle }, Role::Text) => {
                    let text = brute::corners(*rect, *angle);
                    leader
                        .iter()
                        .any(|line| brute::to_point(&text, line.p0) > 0.1 && brute::to_edges(&text, &[*line]) == 0.0)
                }
                _ => false,
            };
            assert!(!crossed, "{placement:?} crosses {barrier:?}");
        }
    }
}

fn check_labels_are_tied_to_targets(scene: &Scene, placements: &[Placement]) {
    for (wish, placement) in placed(scene, placements) {
        let (center, radius) = match wish.target {
            Target::Point(point) => (point, 0.0),
            Target::Disc(disc) => (disc.center, disc.radius),
            _ => continue,
        };
        let ring = outline(placement);
        let gap = brute::to_point(&ring, center) - radius;
        assert!(gap >= wish.min_gap - EPSILON, "{placement:?} crowds its target");
        if let [start, .., end] = placement.leader[..] {
            assert_ne!(wish.leader, Leader::Never);
            assert!((start.distance(center) - radius).abs() <= 1.5 + EPSILON, "{placement:?} starts off its target");
            assert!(brute::to_point(&ring, end) < 3.0 * EPSILON, "{placement:?} ends off its label");
        } else {
            assert_ne!(wish.leader, Leader::Always);
            let most = if wish.leader == Leader::Auto { 6.0 } else { wish.min_gap.max(wish.margin) + 4.5 };
            assert!(gap <= most + 0.01, "{placement:?} is adrift");
        }
    }
}

/// A hidden label must have no place just above, below or beside its point, if lesser labels are taken away.
fn check_priority(scene: &Scene, placements: &[Placement]) {
    let shapes = scene.hard_shapes();
    for (wish, _) in scene.labels.iter().zip(placements).filter(|label| label.1.status == Status::Hidden) {
        assert!(!wish.required);
        let Target::Point(point) = wish.target else { continue };
        if wish.angle != 0.0 || wish.min_gap != 1.0 || wish.margin != 0.0 || wish.leader == Leader::Always {
            continue;
        }
        let peers = scene.labels.iter().zip(placements).filter(|(other, placement)| {
            placement.rect.is_some() && (other.required || other.priority >= wish.priority)
        });
        let (x, y) = (wish.size.width / 2.0 + 1.0, wish.size.height / 2.0 + 1.0);
        for offset in [(x, 0.0), (-x, 0.0), (0.0, y), (0.0, -y)] {
            let rect = Rect::from_center_size(point + offset, wish.size);
            let ring = brute::corners(rect, 0.0);
            // Labels keep a few pixels apart, which a peer within this distance may claim.
            let is_near = |other: &Placement| {
                brute::to_ring(&ring, &outline(other)).min(brute::to_edges(&ring, &open_edges(&other.leader))) < 9.0
            };
            let free = BOUNDS.intersect(wish.cell).contains_rect(rect)
                && shapes.iter().all(|shape| brute::to_shape(&ring, shape) > EPSILON)
                && !peers.clone().any(|peer| is_near(peer.1));
            assert!(!free, "{wish:?} is hidden but could be at {rect:?}");
        }
    }
}

proptest! {
    #![proptest_config(config(32))]

    #[test]
    fn nothing_is_spoiled_crossed_adrift_or_wrongly_hidden(scene in scene(1..30), effort in 0.0..0.6) {
        let placements = Placer::new(&scene.obstacles()).effort(effort).place(&scene.requests()).unwrap();
        check_labels_are_clear(&scene, &placements);
        check_leaders_cross_nothing(&scene, &placements);
        check_labels_are_tied_to_targets(&scene, &placements);
        check_priority(&scene, &placements);
    }

    #[test]
    fn a_label_inside_its_area_is_wholly_inside_and_off_all_else(scene in scene(0..1), area in points(), width in 3.0..20.0) {
        let mut obstacles = scene.obstacles();
        let own = obstacles.add(Shape::polygon(area.clone()), Role::Mark);
        let request = Request::new((width, 4.0), Target::Polygon(area.clone())).inside(own, Inside::Only);
        let placement = place(&obstacles, &[request]).remove(0);
        if placement.status == Status::Placed {
            let ring = outline(&placement);
            prop_assert!(placement.inside && brute::holds(&area, ring[0]));
            prop_assert!(brute::to_edges(&ring, &brute::closed_edges(&area)) > 0.0);
            prop_assert!(scene.hard_shapes().iter().all(|shape| brute::to_shape(&ring, shape) > 0.0));
        }
    }

    #[test]
    fn the_most_important_label_is_shown_whenever_it_would_be_alone(mut scene in scene(10..25)) {
        scene.labels.iter_mut().for_each(|wish| wish.required = false);
        scene.labels.last_mut().unwrap().priority = 9;
        let (obstacles, requests) = (scene.obstacles(), scene.requests());
        let search = Placer::new(&obstacles).effort(0.2);
        let alone = search.place(&requests[requests.len() - 1..]).unwrap()[0].status;
        prop_assert_eq!(search.place(&requests).unwrap().last().unwrap().status, alone);
    }
}
