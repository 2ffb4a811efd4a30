//! The fast ways of drawing, held to plain tiny-skia by way of resvg and our own SVG.

use callout_scene::*;

use crate::{compare::*, scenes::*};

const SIDE: f32 = 120.0;

/// The tolerance, in levels of 255 over 3 by 3 pixels. Stamps lie up to an eighth of a pixel off, which shows on edges alone.
const MEAN: f64 = 6.0;
const BIAS: f64 = 2.0;
const WORST: f64 = 48.0;

#[track_caller]
fn assert_agrees(scene: &Scene) {
    for scale in [1.0, 2.0] {
        let plain = through_resvg(&svg_with(scene, &Fonts::default(), &at_scale(scale)));
        let found = difference(&pixels(scene, scale), &plain, (scene.width * scale) as usize);
        assert!(found.mean <= MEAN && found.bias.abs() <= BIAS && found.worst <= WORST, "at scale {scale}: {found:?}");
    }
}

fn alone(node: impl Into<Node>) -> Scene {
    scene(SIDE.into(), SIDE.into(), vec![node.into()])
}

#[test]
fn every_kind_of_node() {
    assert_agrees(&sampler());
}

#[test]
fn translucent_circles() {
    assert_agrees(&alone(scatter(1500, SIDE)));
}

#[test]
fn stroked_points_of_every_shape() {
    for width in [0.5, 1.0, 2.0] {
        let mut random = Random(4);
        let style = Style { opacity: 0.7, ..Style::stroked(Stroke::new(Color::BLACK, width)) };
        assert_agrees(&alone(Symbols {
            size: Attr::Uniform(60.0),
            shape: random.pick(200, SHAPES.map(|name| SymbolShape::parse(name).unwrap()).to_vec()),
            styles: Styles { stroke: random.colors(200), ..style.into() },
            ..scatter(200, SIDE)
        }));
    }
}

#[test]
fn a_size_an_angle_a_color_and_an_opacity_for_each_item() {
    let mut random = Random(5);
    let mut sizes = random.between(200, 1.0, 400.0);
    sizes[100] = 20_000.0;
    let colors = random.between(200, 0.0, 16e6).into_iter().map(|rgb| Some(Color::hex(rgb as u32).into())).collect();
    let styles = Styles {
        fill: Attr::Each(colors),
        fill_opacity: Attr::Uniform(0.8),
        opacity: Attr::Each(random.between(200, 0.1, 0.9)),
        ..Style::stroked(Stroke { opacity: 0.7, ..Stroke::new(Color::BLACK, 2.0) }).into()
    };
    let (size, angle) = (Attr::Each(sizes), Attr::Each(random.between(200, -400.0, 400.0)));
    assert_agrees(&alone(Symbols {
        size,
        angle,
        shape: Attr::Uniform(SymbolShape::Cross),
        styles,
        ..scatter(200, SIDE)
    }));
}

#[test]
fn heatmaps_with_and_without_strokes() {
    assert_agrees(&alone(heatmap(41, SIDE)));
    for (width, opacity) in [(0.5, 1.0), (1.0, 0.6), (2.5, 0.6)] {
        let mut cells = heatmap(9, SIDE);
        cells.styles.stroke = Attr::Uniform(Some(Color::hex(0x444444).into()));
        (cells.styles.stroke_width, cells.styles.opacity) = (Attr::Uniform(width), Attr::Uniform(opacity));
        assert_agrees(&alone(cells));
    }
}

#[test]
fn long_lines_and_areas() {
    let joins = [LineJoin::Miter, LineJoin::Round, LineJoin::Bevel];
    for (count, join) in
        [40, 5000].into_iter().flat_map(|count| joins.map(|join| (count, join))).chain([(31_000, joins[0])])
    {
        // SVG keeps two decimals, and a miter between such short steps depends on the rest.
        let on_grid = |point: Point| ((point.to_vec2() * 100.0).round() / 100.0).to_point();
        let points: Vec<_> = series(count, SIDE.into()).into_iter().map(on_grid).collect();
        let style = Style::stroked(Stroke { join, ..Stroke::new(PALETTE[0], 2.0) });
        assert_agrees(&alone(Shape { path: Curve::Linear.line(&points), style }));
    }
    let turn = |at: i32| Point::new(60.0, 60.0) + f64::from(at) / 50.0 * Vec2::from_angle(f64::from(at) / 90.0);
    let spiral = Curve::Linear.line(&(0..2500).map(turn).collect::<Vec<_>>());
    for dash in [&[][..], &[9.0, 7.0]] {
        let style = Style::stroked(Stroke { dash: dash.into(), cap: LineCap::Square, ..Stroke::new(PALETTE[2], 3.0) });
        assert_agrees(&alone(Shape { path: spiral.clone(), style }));
    }
    assert_agrees(&alone(Shape { path: spiral, style: Style::filled(PALETTE[3]) }));
}

#[test]
fn curves_closed_lines_and_caps() {
    let points = series(24, SIDE.into());
    for (curve, cap) in
        [(Curve::Natural, LineCap::Round), (Curve::BasisClosed, LineCap::Butt), (Curve::Step, LineCap::Square)]
    {
        let style = Style::stroked(Stroke { cap, opacity: 0.6, ..Stroke::new(PALETTE[1], 3.0) });
        assert_agrees(&alone(Shape { path: curve.line(&points), style }));
    }
}

#[test]
fn one_vertex_in_a_million_shows() {
    let mut points: Vec<_> = (0..1_000_000).map(|at| Point::new(f64::from(at) * 1e-4, 100.0)).collect();
    points[505_000].y = 10.0;
    let scene =
        alone(Shape { path: Curve::Linear.line(&points), style: Style::stroked(Stroke::new(Color::BLACK, 2.0)) });
    let pixels = pixels(&scene, 1.0);
    let red_at = |x: usize, y: usize| pixels[4 * (y * SIDE as usize + x)];
    assert_eq!([red_at(50, 5), red_at(50, 15), red_at(50, 60), red_at(47, 60)], [255, 0, 0, 255]);
}

#[test]
fn grids() {
    for (width, opacity) in [(0.5, 1.0), (1.0, 0.5), (3.0, 1.0), (6.0, 0.5)] {
        let style = Style::stroked(Stroke { opacity, ..Stroke::new(Color::BLACK, width) });
        assert_agrees(&alone(shape("M9.5 5V99M40.3 99V5M5 20.5H99M99 70H5", style)));
    }
}

#[test]
fn upright_boxes() {
    for (width, path) in [(0.5, "M9.5 9.5H99.5V80.5H9.5z"), (1.0, "M9.2 9V80H99V9z"), (5.0, "M99 80H9V9.4H99z")] {
        let style = Style { fill: Some(PALETTE[0].into()), ..Style::stroked(Stroke::new(Color::BLACK, width)) };
        assert_agrees(&alone(shape(path, style)));
    }
}

#[test]
fn text_has_the_same_weight() {
    let line =
        |at: u8| label("Miles per gallon, 1970–82", 2.0 + f64::from(at) * 0.3, 12.0 + f64::from(at) * 13.25, 10.0);
    assert_agrees(&alone(Group::new(Role::None, (0..8).map(|at| line(at).into()).collect())));
}

#[test]
fn a_crowd_of_small_polygons_with_holes() {
    for (opacity, stroke) in [(1.0, None), (0.5, None), (1.0, Some(Stroke::new(Color::WHITE, 0.5)))] {
        let cell = |index: u32| {
            let [x, y] = [index % 21, index / 21].map(|step| f64::from(step) * 5.9 - 2.0);
            let style =
                Style { opacity, stroke: stroke.clone(), ..Style::filled(Color::hex(0x204080 + 0x400 * (index % 30))) };
            shape(&format!("M{x} {y}l6.3 .7l-1.1 5.2h-4.6zm2 2v2h2z"), style)
        };
        assert_agrees(&scene(SIDE.into(), SIDE.into(), (0..441).map(cell).collect()));
    }
}

#[test]
fn dashed_rules_in_each_direction() {
    for (width, dash_offset) in [(0.6, 0.0), (1.0, 2.5), (3.0, -4.0)] {
        let stroke = Stroke { dash: [6.0, 3.0, 2.0].into(), dash_offset, ..Stroke::new(Color::BLACK, width) };
        let rules = ["M5 10.5H110", "M110 30H5.3", "M20.5 40V115", "M60.2 115V40"];
        let rules = rules.map(|rule| shape(rule, Style::stroked(stroke.clone())));
        assert_agrees(&scene(SIDE.into(), SIDE.into(), rules.into()));
    }
}
