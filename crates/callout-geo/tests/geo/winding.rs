use std::f64::consts::PI;

use callout_geo::Kind;

use super::{assert_near, draw, in_degrees, polygon};

const SQUARE: &[(f64, f64)] = &[(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0), (0.0, 0.0)];
const HOLE: &[(f64, f64)] = &[(4.0, 4.0), (6.0, 4.0), (6.0, 6.0), (4.0, 6.0), (4.0, 4.0)];
const WORLD: &[(f64, f64)] = &[(-180.0, -90.0), (180.0, -90.0), (180.0, 90.0), (-180.0, 90.0)];

fn reversed(ring: &[(f64, f64)]) -> Vec<(f64, f64)> {
    ring.iter().rev().copied().collect()
}

#[test]
fn rings_mean_the_same_whichever_way_they_run_and_closed_or_not() {
    let meant = polygon(&[SQUARE, HOLE]);
    for outer in [SQUARE, &reversed(SQUARE), &SQUARE[..4]] {
        for hole in [HOLE, &reversed(HOLE)] {
            assert_eq!(polygon(&[outer, hole]), meant);
        }
    }
    assert_near(&[draw(in_degrees(Kind::Equirectangular), &meant).area()], &[96.0], 0.3);
}

#[test]
fn a_ring_across_the_antimeridian_means_its_smaller_side() {
    let ring = [(175.0, 0.0), (175.0, 10.0), (-175.0, 10.0), (-175.0, 0.0)];
    for ring in [&ring[..], &reversed(&ring)] {
        let figure = draw(in_degrees(Kind::Equirectangular), &polygon(&[ring]));
        assert_eq!(figure.parts().len(), 2);
        assert_near(&[figure.area()], &[100.0], 0.3);
    }
}

#[test]
fn a_continent_cut_open_at_the_pole_is_whole_under_any_rotation() {
    let coast = (-18..=18).map(|step| (f64::from(step) * 10.0, -70.0));
    let ring: Vec<_> = coast.chain([(180.0, -90.0), (-180.0, -90.0)]).collect();
    let continent = polygon(&[&reversed(&ring)]);
    for rotate in [[0.0; 3], [40.0, 0.0, 0.0], [10.0, 60.0, 20.0]] {
        let mut settings = in_degrees(Kind::EqualEarth);
        settings.rotate = rotate;
        assert_near(&[draw(settings, &continent).area() / settings.scale.powi(2)], &[continent.area()], 0.001);
    }
    assert_near(&[continent.area()], &[2.0 * PI * (1.0 - 70.0_f64.to_radians().sin())], 0.003);
}

#[test]
fn an_ocean_is_the_rest_of_the_globe() {
    let island: Vec<_> = reversed(SQUARE).iter().map(|(x, y)| (x + 50.0, *y)).collect();
    let land = 2.0 * polygon(&[SQUARE]).area();
    for ocean in [polygon(&[WORLD, SQUARE, &island]), polygon(&[&reversed(SQUARE), &island])] {
        assert_near(&[ocean.area()], &[4.0 * PI - land], 1e-9);
        assert_near(&[draw(in_degrees(Kind::Equirectangular), &ocean).area()], &[360.0 * 180.0 - 200.0], 1.0);
    }
    assert_near(&[polygon(&[WORLD]).area()], &[4.0 * PI], 0.0);
}

#[test]
fn a_band_of_more_than_a_hemisphere_is_not_turned_inside_out() {
    let south = (-18..=18).map(|step| (f64::from(step) * 10.0, -60.0));
    let ring: Vec<_> = south.clone().chain(south.rev().map(|(x, _)| (x, 60.0))).collect();
    assert_near(&[draw(in_degrees(Kind::Equirectangular), &polygon(&[&ring])).area()], &[360.0 * 120.0], 60.0);
}
