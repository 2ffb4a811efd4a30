//! The places of a label that lie where it stood in an earlier picture.
//!
//! They are picked from its usual places, so an earlier box that was rounded, or that had other words, is no matter.

use kurbo::Point;

use super::compass::{HEADINGS, Joints};
use super::spoke::Spoke;
use super::stations::{STATIONS, Stations};
use super::{Label, Spot, cost};

/// A label whose middle moves no further than this has, to the eye, stayed.
const REACH: f64 = 6.0;

/// The places within reach of `center`, the nearest first. Those on spokes are not yet checked against obstacles.
pub fn spots_near(label: &Label<'_>, listed: &[Spot], center: Point) -> Vec<Spot> {
    let offset = |spot: &Spot| spot.frame.center.distance_squared(center);
    let mut spots: Vec<Spot> = listed.iter().copied().filter(|spot| offset(spot) <= REACH * REACH).collect();
    if let Some(range) = label.range {
        let stations = Stations::new(range);
        for spoke in (0..HEADINGS).filter_map(|heading| Spoke::new(label, heading)) {
            add_on_spoke(label, &spoke, &stations, center, &mut spots);
        }
    }
    spots.sort_by(|a, b| offset(a).total_cmp(&offset(b)));
    spots
}

fn add_on_spoke(label: &Label<'_>, spoke: &Spoke, stations: &Stations, center: Point, spots: &mut Vec<Spot>) {
    for mount in (0..spoke.joints(Joints::All)).filter_map(|joint| spoke.mount(label, joint)) {
        let to_tip = center - mount.offset - spoke.origin;
        if to_tip.cross(spoke.direction).abs() > REACH {
            continue;
        }
        let along = to_tip.dot(spoke.direction);
        for station in stations.within(along - REACH)..stations.within(along + REACH).min(STATIONS) {
            let distance = stations.distance(station);
            let cost = spoke.cost + mount.cost + cost::of_distance(distance + mount.run_length);
            let spot = spoke.spot(label, &mount, distance, cost);
            if spot.frame.center.distance_squared(center) <= REACH * REACH {
                spots.push(spot);
            }
        }
    }
}
