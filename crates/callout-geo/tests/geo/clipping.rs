use callout_geo::{Coord, Geometry, Kind, Projection, Rect, TooManyVertices};

use super::{assert_near, draw, in_degrees, polygon, run};

const COMB: &[(f64, f64)] = &[
    (-60.0, -40.0),
    (-60.0, 50.0),
    (-30.0, 50.0),
    (-20.0, -10.0),
    (10.0, 85.0),
    (30.0, -5.0),
    (70.0, 40.0),
    (60.0, -40.0),
];

#[test]
fn an_equal_area_map_keeps_the_area_however_the_globe_is_turned() {
    let comb = polygon(&[COMB, &[(-50.0, -30.0), (-40.0, -30.0), (-45.0, 0.0)]]);
    for kind in [Kind::EqualEarth, Kind::Mollweide, Kind::ConicEqualArea, Kind::AzimuthalEqualArea] {
        for step in 0..60 {
            let mut settings = in_degrees(kind);
            settings.rotate = [30.0, 45.0, 70.0].map(|angle| angle * f64::from(step));
            let area = draw(settings, &comb).area() / settings.scale.powi(2);
            assert!(
                (area / comb.area() - 1.0).abs() < 0.005,
                "{kind:?} {:?} gives {area}, and not {}",
                settings.rotate,
                comb.area()
            );
        }
    }
}

#[test]
fn the_two_sides_of_the_globe_add_up_to_the_whole() {
    let comb = polygon(&[COMB]);
    for step in 0..40 {
        let side = |turn: f64, tilt: f64| {
            let mut settings = in_degrees(Kind::AzimuthalEqualArea);
            settings.clip_angle = Some(90.0);
            settings.rotate = [f64::from(step) * 30.0 + turn, f64::from(step) * 5.0 * tilt, 0.0];
            draw(settings, &comb).area() / settings.scale.powi(2)
        };
        assert_near(&[side(0.0, 1.0) + side(180.0, -1.0)], &[comb.area()], 0.005);
    }
}

#[test]
fn a_window_inside_a_polygon_is_filled_around_the_holes_even_in_a_mirror() {
    let with_hole = polygon(&[COMB, &[(-50.0, -2.0), (-48.0, -2.0), (-48.0, 0.0), (-50.0, 0.0)]]);
    for is_reflected in [false, true] {
        let mut settings = in_degrees(Kind::Equirectangular);
        settings.reflect_y = is_reflected;
        settings.clip_extent = Some(Rect::new((-55.0, -5.0), (-45.0, 5.0)));
        assert_near(&[draw(settings, &with_hole).area()], &[96.0], 0.01);
    }
}

#[test]
fn a_line_over_a_pole_runs_along_it() {
    let mut line = Geometry::default();
    line.add_line(run(&[(-100.0, 80.0), (80.0, 70.0)]));
    let bounds = draw(in_degrees(Kind::Equirectangular), &line).bounds().unwrap();
    assert_near(&[bounds.min().x, bounds.min().y, bounds.max().x, bounds.max().y], &[-100.0, -90.0, 80.0, -70.0], 1e-9);
}

#[test]
fn a_fit_centers_what_shows_and_a_lone_point_keeps_the_scale() {
    let settings = in_degrees(Kind::Equirectangular);
    let room = Rect::new((0.0, 0.0), (400.0, 100.0));
    let fit = |places: &[(f64, f64)]| {
        let measured = Projection::trial(settings).bounds_of_points(run(places)).unwrap();
        let Coord { x, y } = Projection::fitted(settings, measured, room).point(places[0].into()).unwrap();
        [x, y]
    };
    assert_near(&fit(&[(10.0, 10.0), (30.0, 20.0)]), &[100.0, 100.0], 1e-9);
    assert_near(&fit(&[(10.0, 10.0)]), &[200.0, 50.0], 1e-9);
}

#[test]
fn an_absurd_scale_runs_out_of_its_allowance() {
    let mut settings = in_degrees(Kind::EqualEarth);
    settings.scale = 1e12;
    assert_eq!(Projection::new(settings).figure(&polygon(&[COMB]), 10_000), Err(TooManyVertices));
}
