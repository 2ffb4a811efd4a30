use callout_scene::{
    kurbo::{ParamCurve, ParamCurveNearest, Shape as _},
    *,
};

const POINTS: [Point; 4] =
    [Point::new(0.0, 0.0), Point::new(10.0, 30.0), Point::new(40.0, 20.0), Point::new(50.0, 70.0)];

/// Each path lies on the other.
#[track_caller]
fn assert_traces(path: &BezPath, expected: &str) {
    let other = parse_path(expected).unwrap();
    for (one, another) in [(path, &other), (&other, path)] {
        for point in one.segments().flat_map(|segment| [0.0, 0.3, 0.7, 1.0].map(|t| segment.eval(t))) {
            let gap =
                another.segments().map(|segment| segment.nearest(point, 1e-4).distance_sq).fold(f64::MAX, f64::min);
            assert!(gap.sqrt() < 0.11, "{} is not {expected}", path.to_svg());
        }
    }
}

#[test]
fn curves() {
    let cases = [
        ("linear-closed", "M0 0L10 30L40 20L50 70Z"),
        ("step", "M0 0L5 0L5 30L25 30L25 20L45 20L45 70L50 70"),
        ("step-before", "M0 0L0 30L10 30L10 20L40 20L40 70L50 70"),
        ("step-after", "M0 0L10 0L10 30L40 30L40 20L50 20L50 70"),
        (
            "basis",
            "M0 0L1.67 5C3.33 10 6.67 20 13.33 23.33C20 26.67 30 23.33 36.67 30C43.33 36.67 46.67 53.33 48.33 61.67L50 70",
        ),
        ("basis-open", "M13.33 23.33C20 26.67 30 23.33 36.67 30"),
        (
            "basis-closed",
            "M13.33 23.33C20 26.67 30 23.33 36.67 30C43.33 36.67 46.67 53.33 40 50C33.33 46.67 16.67 23.33 10 16.67C3.33 10 6.67 20 13.33 23.33",
        ),
        (
            "bundle",
            "M0 0L1.83 4.83C3.67 9.67 7.33 19.33 13.83 23.33C20.33 27.33 29.67 25.67 36.17 32.5C42.67 39.33 46.33 54.67 48.17 62.33L50 70",
        ),
        ("cardinal", "M0 0C0 0 3.33 26.67 10 30C16.67 33.33 33.33 13.33 40 20C46.67 26.67 50 70 50 70"),
        ("cardinal-open", "M10 30C16.67 33.33 33.33 13.33 40 20"),
        (
            "cardinal-closed",
            "M10 30C16.67 33.33 33.33 13.33 40 20C46.67 26.67 56.67 73.33 50 70C43.33 66.67 6.67 6.67 0 0C-6.67 -6.67 3.33 26.67 10 30",
        ),
        ("catmull-rom", "M0 0C0 0 3.33 26.67 10 30C16.67 33.33 33.25 16.08 40 20C48.57 24.98 50 70 50 70"),
        ("monotone", "M0 0C3.33 15 6.67 30 10 30C20 30 30 20 40 20C43.33 20 46.67 45 50 70"),
        ("natural", "M0 0C1.11 14.89 2.22 29.78 10 30C17.78 30.22 32.22 15.78 40 20C47.78 24.22 48.89 47.11 50 70"),
    ];
    for (name, expected) in cases {
        assert_traces(&Curve::parse(name, None, false).unwrap().line(&POINTS), expected);
    }
    let upright = Curve::parse("monotone", None, true).unwrap().line(&POINTS[..3]);
    assert_eq!(upright.elements()[1], kurbo::PathEl::CurveTo((5.0, 10.0).into(), (10.0, 20.0).into(), POINTS[1]));
    assert_traces(&Curve::parse("cardinal", Some(1.0), false).unwrap().line(&POINTS), "M0 0L10 30L40 20L50 70");
    assert_eq!(Curve::parse("monotonic", None, false).unwrap_err().help(), Some("did you mean \"monotone\"?"));
}

#[test]
fn a_gap_splits_lines_and_areas() {
    let top = [POINTS[0], Point::new(f64::NAN, 0.0), POINTS[2], POINTS[3]];
    assert_eq!(Curve::Linear.line(&top).to_svg(), "M0,0 Z M40,20 L50,70");
    let base = [(0.0, 100.0), (10.0, 100.0), (40.0, 100.0), (50.0, 90.0)].map(Point::from);
    let area = "M0,0 L0,100 Z M40,20 L40,70 L50,70 L50,90 L40,90 L40,100 Z";
    assert_eq!(Curve::StepBefore.area(&top, &base).to_svg(), area);
}

#[test]
fn sectors() {
    let cases = [
        (50.0, 0.0, "M5.59 -99.84A100 100 0 0 1 81 -58.65L38.79 -31.55A50 50 0 0 0 5.59 -49.69Z"),
        (
            50.0,
            10.0,
            "M5.59 -88.64A10 10 0 0 1 17.32 -98.49A100 100 0 0 1 73.52 -67.79A10 10 0 0 1 71.57 -52.59L45.74 -36.01\
             A10 10 0 0 1 33.61 -37.02A50 50 0 0 0 12.99 -48.28A10 10 0 0 1 5.59 -57.94Z",
        ),
        (0.0, 0.0, "M5 -99.88A100 100 0 0 1 81.34 -58.17L0 0Z"),
        (0.0, 60.0, "M3.136 -62.672A30.312 30.312 0 1 1 51.042 -36.501L0 0Z"),
    ];
    for (inner_radius, corner_radius, expected) in cases {
        let slice = Sector { inner_radius, outer_radius: 100.0, corner_radius, pad_angle: 0.1, ..Sector::default() };
        assert_traces(&Sector { end_angle: 1.0, ..slice }.path(), expected);
        assert_traces(&Sector { start_angle: 1.0, ..slice }.path(), expected);
    }
    let ring = Sector { inner_radius: 5.0, outer_radius: 10.0, end_angle: 7.0, ..Sector::default() }.path();
    assert!(ring.contains((7.0, 0.0).into()) && !ring.contains((1.0, 1.0).into()));
}

#[test]
fn symbols_rects_and_trails() {
    let cases = [
        ("circle", "M50 0A50 50 0 1 1 -50 0A50 50 0 1 1 50 0"),
        ("triangle", "M0 -57.74L-50 28.87L50 28.87Z"),
        ("triangle-left", "M-43.3 0L43.3 -50L43.3 50Z"),
        ("arrow", "M-7.14 50L7.14 50L7.14 -6.25L20 -6.25L0 -50L-20 -6.25L-7.14 -6.25Z"),
        ("M-1,-1L1,0L0,2Z", "M-50 -50L50 0L0 100Z"),
    ];
    for (name, expected) in cases {
        let shape = SymbolShape::parse(name).unwrap();
        assert_traces(&shape.path(10_000.0), expected);
        assert_eq!(shape.bounds(10_000.0), shape.path(10_000.0).bounding_box());
    }
    let rounded = rounded_rect(Rect::new(0.0, 0.0, 100.0, 20.0), [30.0, 5.0, 0.0, 15.0]);
    assert_traces(&rounded, "M10 0H95A5 5 0 0 1 100 5V20H10A10 10 0 0 1 10 0Z");
    let widening = trail(&[(Point::ZERO, 10.0), (Point::new(100.0, 0.0), 30.0)]);
    assert_traces(&widening, "M0 -5L100 -15A15 15 0 1 1 100 15L0 5A5 5 0 1 1 0 -5Z");
}

#[test]
fn bad_shapes_are_errors() {
    assert_eq!(SymbolShape::parse("dimond").unwrap_err().help(), Some("did you mean \"diamond\"?"));
    for path in ["", "M0 0L1", "L1 1", "M0 0A1e30 1e30 0 1 1 5 5", "M0 0A1 1e-300 0 1 1 5 5"] {
        assert!(parse_path(path).is_err(), "{path}");
    }
}
