use callout_geo::{Figure, Geometry, Graticule};

use super::{assert_near, polygon, run};

fn measures(geometry: &Geometry) -> Vec<f64> {
    let center = geometry.centroid().unwrap();
    let span = geometry.span().unwrap();
    vec![geometry.area(), center.x, center.y, span.west, span.south, span.east, span.north]
}

/// The wanted values are those that Vega's `geoArea`, `geoCentroid` and `geoBounds` give.
#[test]
fn area_centroid_and_bounds_are_spherical() {
    let pacific = polygon(&[&[(150.0, -30.0), (160.0, 35.0), (-150.0, 25.0), (-140.0, -20.0)]]);
    assert_near(&measures(&pacific), &[1.05462, -176.42286, -0.08977, 150.0, -31.12898, -140.0, 35.01231], 1e-5);
    let polar = polygon(&[&[(0.0, -60.0), (90.0, -70.0), (179.0, -62.0), (-90.0, -72.0)]]);
    assert_near(&measures(&polar), &[0.34602, 47.91478, -88.95235, -180.0, -90.0, 180.0, -60.0], 1e-5);
    let mut route = Geometry::default();
    route.add_line(run(&[(-74.0, 41.0), (104.0, 1.0), (-157.0, 21.0), (2.0, 49.0)]));
    assert_near(&measures(&route)[..3], &[0.0, 157.27874, 59.68552], 1e-5);
    assert_near(&measures(&route)[6..], &[87.74615], 1e-5);
}

#[test]
fn the_middle_is_inside_the_largest_part_and_off_its_holes() {
    let square = |x: f64, y: f64, side: f64| run(&[(x, y), (x + side, y), (x + side, y + side), (x, y + side)]);
    let lake: Vec<_> = square(10.0, 30.0, 50.0).into_iter().rev().collect();
    let figure =
        Figure { rings: vec![square(200.0, 0.0, 20.0), lake, square(0.0, 0.0, 100.0)].into(), ..Figure::default() };
    let parts = figure.parts();
    assert_eq!(parts.iter().map(|part| part.area()).collect::<Vec<_>>(), [7500.0, 400.0]);
    let middle = parts[0].middle();
    assert!(parts[0].contains(middle) && (middle.x - 80.0).abs() < 3.0, "{middle:?}");

    let bar =
        Figure { rings: vec![run(&[(0.0, 0.0), (90.0, 0.0), (90.0, 10.0), (0.0, 10.0)])].into(), ..Figure::default() };
    let middle = bar.parts()[0].middle();
    assert_near(&[middle.x, middle.y], &[45.0, 5.0], 0.1);
}

#[test]
fn a_graticule_has_the_lines_that_vega_draws() {
    let usual = Graticule::default();
    assert_eq!(usual.lines().len(), 53);
    assert!(usual.lines().iter().map(Vec::len).sum::<usize>() as f64 <= usual.most_vertices());

    let extent = [(-25.0, 12.0).into(), (31.0, 44.0).into()];
    let minor_step = (20.0, 15.0).into();
    let lines = Graticule { major_extent: extent, minor_extent: extent, minor_step, precision: 25.0, ..usual }.lines();
    assert_eq!(lines.len(), 5);
    assert!(lines.contains(&run(&[(-20.0, 12.0), (-20.0, 44.0)])));
    assert!(lines.contains(&run(&[(-25.0, 30.0), (0.0, 30.0), (25.0, 30.0), (31.0, 30.0)])));
}

#[test]
fn a_graticule_of_no_width_has_few_lines_however_small_its_step() {
    let extent = [(-10.1, 0.0).into(), (-10.1, 10.0).into()];
    for step in [1e-320, 1e-300, 3e-17] {
        let minor_step = (step, 10.0).into();
        let grid = Graticule { major_extent: extent, minor_extent: extent, minor_step, ..Graticule::default() };
        assert!(grid.lines().iter().map(Vec::len).sum::<usize>() as f64 <= grid.most_vertices(), "{step}");
    }
}
