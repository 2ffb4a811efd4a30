//! Geometry that no sensible chart has.

use callout_render::Options;
use callout_scene::*;

use crate::{compare::*, scenes::*};

const ABSURD: [f64; 9] = [f64::NAN, f64::INFINITY, -1e300, 1e30, 3e9, 40_000.0, -3.0, 0.0, 1e-30];
const RED: [u8; 4] = [255, 0, 0, 255];

fn red_line(width: f64) -> Stroke {
    Stroke::new(Color::hex(0xff0000), width)
}

/// Each node has `value` in one place.
fn nodes_with(value: f64) -> Vec<Node> {
    let stroked = |stroke| Style { opacity: 0.9, fill: Some(PALETTE[0].into()), ..Style::stroked(stroke) };
    let strokes = [
        red_line(value),
        Stroke { miter_limit: value, ..red_line(2.0) },
        Stroke { dash: [value, value].into(), cap: LineCap::Round, ..red_line(2.0) },
        Stroke { dash: [3.0].into(), dash_offset: value, ..red_line(1.0) },
        Stroke { opacity: value as f32, ..red_line(2.0) },
    ];
    let mut styles = strokes.map(stroked).to_vec();
    let ray =
        GradientShape::Radial { from: Point::new(value, 0.0), from_radius: 0.0, to: Point::ZERO, to_radius: value };
    styles.extend([Style::filled(gradient(ray)), Style { opacity: value as f32, ..stroked(red_line(2.0)) }]);
    let far = [(1.0, 1.0), (value, 5.0), (9.0, value), (value, -value), (20.0, 3.0)].map(Point::from);
    let (text, narrow) = (|| label("Ag\nW", 5.0, 15.0, 10.0), value as f32);
    let mut nodes: Vec<Node> = Vec::new();
    for style in styles {
        nodes.push(shape("M2 2L20 5Q9 9 3 20", style.clone()));
        nodes.push(Shape { path: Curve::Linear.line(&series(2100, 24.0)), style: style.clone() }.into());
        nodes.push(Symbols { styles: style.clone().into(), ..scatter(2, 20.0) }.into());
        nodes.push(Rects { styles: style.clone().into(), ..heatmap(1, 20.0) }.into());
        nodes.push(Text { style, ..text() }.into());
    }
    let sector =
        Sector { outer_radius: value, end_angle: 1.0, corner_radius: value, pad_angle: 0.1, ..Sector::default() };
    let paths = [
        Curve::Linear.line(&far),
        Curve::Natural.area(&far, &series(5, 20.0)),
        Curve::Cardinal(value).line(&series(5, 20.0)),
        Curve::MonotoneX.line(&far.repeat(450)),
        trail(&far.map(|point| (point, value))),
        sector.path(),
        Sector { outer_radius: 10.0, end_angle: value, ..sector }.path(),
    ];
    for (path, width) in paths.into_iter().zip([1.0, 3.0].into_iter().cycle()) {
        nodes.push(Group { clip: Some(path.clone()), ..Group::new(Role::None, vec![text().into()]) }.into());
        nodes.push(Shape { path, style: stroked(red_line(width)) }.into());
    }
    let all_kinds = || {
        vec![text().into(), scatter(2, 20.0).into(), heatmap(1, 20.0).into(), shape("M1 1L9 9", stroked(red_line(1.0)))]
    };
    nodes.extend([
        Symbols { x: vec![narrow, 3.0], y: vec![3.0, narrow], ..scatter(2, 20.0) }.into(),
        Symbols { size: Attr::Uniform(narrow), ..scatter(2, 20.0) }.into(),
        Symbols { size: Attr::Each(vec![narrow; 33]), angle: Attr::Each(vec![narrow; 33]), ..scatter(33, 20.0) }.into(),
        Rects { x1: vec![narrow], ..heatmap(1, 20.0) }.into(),
        Rects { y0: vec![-narrow], styles: stroked(red_line(2.0)).into(), ..heatmap(1, 20.0) }.into(),
        Rects { radii: Attr::Uniform([narrow; 4]), ..heatmap(1, 20.0) }.into(),
        label("Ag", value, 15.0, 10.0).into(),
        label("Ag", 0.0, 15.0, value).into(),
        Text { angle: value, ..text() }.into(),
        Text { line_height: value, ..text() }.into(),
        Text { halo: Some(Halo { color: Color::WHITE, radius: value }), ..text() }.into(),
        Image { data: tiny_png(), rect: Rect::new(1.0, 1.0, value, value), opacity: narrow, smooth: true }.into(),
        Group { scale: value, ..Group::new(Role::None, all_kinds()) }.into(),
        Group { opacity: 0.5, ..Group::new(Role::None, all_kinds()).at(Vec2::new(value, 0.0)) }.into(),
    ]);
    nodes
}

#[test]
fn no_number_breaks_a_format_or_the_nodes_after_it() {
    for value in ABSURD {
        let mut nodes = nodes_with(value);
        nodes.push(shape("M0 22h24", Style::stroked(red_line(2.0))));
        let (scene, fonts) = (scene(24.0, 24.0, nodes), Fonts::default());
        scene.root.bounds(&fonts);
        assert_eq!(color_at(&scene, &fonts, 12, 22), RED, "{value}");
        let pdf = crate::files::pdf_text(&file(callout_render::pdf, &scene, &fonts, &Options::default()).unwrap());
        let svg = svg(&scene);
        roxmltree::Document::parse(&svg).unwrap();
        assert!([svg, pdf].iter().all(|text| !text.contains("NaN") && !text.contains("inf")), "{value}");
    }
}

#[test]
fn what_reaches_far_away_still_shows_where_it_should() {
    let at = |node: Node, x, y| color_at(&scene(40.0, 40.0, vec![node]), &Fonts::default(), x, y);
    let diagonal = || shape("M0 0L1e30 1e30", Style::stroked(red_line(4.0)));
    assert_eq!((at(diagonal(), 30, 30), at(diagonal(), 30, 10)), (RED, [255; 4]));
    let styles = Style::filled(Color::hex(0xff0000)).into();
    assert_eq!(at(Symbols { size: Attr::Uniform(1e30), styles, ..scatter(1, 40.0) }.into(), 39, 0), RED);
    let fine = Stroke { dash: [1e-6, 1e-6].into(), ..red_line(4.0) };
    assert_eq!(at(shape("M-1e12 20H1e12", Style::stroked(fine)), 20, 20), [255, 128, 128, 255]);
}

#[test]
fn a_label_of_ten_thousand_characters_is_drawn() {
    let text = Text { style: Style::filled(Color::hex(0xff0000)), ..label(&"█שx".repeat(3400), 0.0, 30.0, 30.0) };
    assert_eq!(color_at(&scene(40.0, 40.0, vec![text.into()]), &Fonts::default(), 10, 20), RED);
}
