//! Scenes that several tests draw.

use std::sync::Arc;

use callout_base::Job;
use callout_scene::*;

pub const PALETTE: [Color; 5] =
    [Color::hex(0x4c78a8), Color::hex(0xf58518), Color::hex(0xe45756), Color::hex(0x72b7b2), Color::hex(0x54a24b)];
pub const SHAPES: [&str; 13] = [
    "circle",
    "square",
    "cross",
    "diamond",
    "triangle",
    "triangle-up",
    "triangle-down",
    "triangle-left",
    "triangle-right",
    "arrow",
    "wedge",
    "stroke",
    "M0,.5L.6,.8L.5,.1L1,-.3L.3,-.4L0,-1L-.3,-.4L-1,-.3L-.5,.1L-.6,.8Z",
];

/// Seeded numbers from 0 to 1.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> f32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 40) as f32 / (1 << 24) as f32
    }

    pub fn between(&mut self, count: usize, from: f32, to: f32) -> Vec<f32> {
        (0..count).map(|_| from + self.next() * (to - from)).collect()
    }

    pub fn pick<T>(&mut self, count: usize, values: Vec<T>) -> Attr<T> {
        let index = (0..count).map(|_| (self.next() * values.len() as f32) as u32).collect();
        Attr::Indexed { values, index }
    }

    pub fn colors(&mut self, count: usize) -> Attr<Option<Paint>> {
        self.pick(count, PALETTE.map(|color| Some(color.into())).to_vec())
    }
}

pub fn scene(width: f64, height: f64, children: Vec<Node>) -> Scene {
    Scene { width, height, background: Color::WHITE, description: None, root: Group::new(Role::None, children) }
}

pub fn shape(path: &str, style: Style) -> Node {
    Shape { path: parse_path(path).unwrap(), style }.into()
}

pub fn label(text: &str, x: f64, y: f64, size: f64) -> Text {
    let lines = text.lines().map(str::to_owned).collect();
    Text { position: Point::new(x, y), ..Text::new(lines, Font::sans(size), Color::BLACK) }
}

/// Half-transparent circles in five colors, some of them past the edges of a square with this `side`.
pub fn scatter(count: usize, side: f32) -> Symbols {
    let mut random = Random(1);
    let style = Style { opacity: 0.5, ..Style::default() };
    Symbols {
        x: random.between(count, -5.0, side + 5.0),
        y: random.between(count, -5.0, side + 5.0),
        size: Attr::Uniform(16.0),
        shape: Attr::default(),
        angle: Attr::default(),
        styles: Styles { fill: random.colors(count), ..style.into() },
    }
}

/// A grid of `cells` by `cells` that fills most of a square with this `side`.
pub fn heatmap(cells: usize, side: f32) -> Rects {
    let edge = |at: usize| 3.3 + at as f32 * (side - 7.0) / cells as f32;
    let edges = |place: &dyn Fn(usize) -> usize| (0..cells * cells).map(|item| edge(place(item))).collect();
    Rects {
        x0: edges(&|item| item % cells),
        y0: edges(&|item| item / cells),
        x1: edges(&|item| item % cells + 1),
        y1: edges(&|item| item / cells + 1),
        radii: Attr::default(),
        styles: Styles { fill: Random(2).colors(cells * cells), ..Style::default().into() },
    }
}

/// A noisy wave across a square with this `side`.
pub fn series(count: usize, side: f64) -> Vec<Point> {
    let mut random = Random(3);
    let point = |at: usize| {
        let share = at as f64 / count as f64;
        Point::new(share * side, side * (0.45 + 0.3 * (share * 9.0).sin() + 0.1 * f64::from(random.next())))
    };
    (0..count).map(point).collect()
}

pub fn icon() -> Arc<ImageData> {
    let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20"><circle cx="10" cy="10" r="9" fill="teal"/></svg>"#;
    Arc::new(ImageData::from_bytes(svg.into(), &Job::default()).unwrap())
}

/// A PNG file of 2 by 2 pixels, one of them translucent.
pub fn tiny_png() -> Arc<ImageData> {
    let pixels = vec![255, 0, 0, 255, 0, 160, 0, 255, 0, 0, 255, 255, 0, 0, 0, 100];
    let pixmap = tiny_skia::Pixmap::from_vec(pixels, tiny_skia::IntSize::from_wh(2, 2).unwrap()).unwrap();
    Arc::new(ImageData::from_bytes(pixmap.encode_png().unwrap(), &Job::default()).unwrap())
}

pub fn gradient(shape: GradientShape) -> Paint {
    let stops = vec![(0.0, PALETTE[1].faded(0.3)), (0.5, PALETTE[2]), (1.0, PALETTE[0])];
    Paint::Gradient(Arc::new(Gradient { shape, stops }))
}

/// Something of every kind of node and style.
pub fn sampler() -> Scene {
    let outlined =
        Style { fill: Some(PALETTE[1].into()), opacity: 0.6, ..Style::stroked(Stroke::new(PALETTE[0], 3.0)) };
    let across = gradient(GradientShape::Linear { from: Point::ZERO, to: Point::new(1.0, 0.0) });
    let middle = Point::new(0.5, 0.5);
    let radial = gradient(GradientShape::Radial { from: middle, from_radius: 0.0, to: middle, to_radius: 0.5 });
    let dashed = Stroke { dash: [6.0, 3.0, 1.0].into(), cap: LineCap::Round, ..Stroke::new(PALETTE[2], 2.0) };
    let symbols = Symbols {
        x: (0..13).map(|at| 20.3 + 28.1 * at as f32).collect(),
        y: vec![20.6; 13],
        size: Attr::Uniform(300.0),
        shape: Attr::Each(SHAPES.map(|name| SymbolShape::parse(name).unwrap()).to_vec()),
        angle: Attr::Uniform(10.0),
        styles: outlined.clone().into(),
    };
    let rects = Rects {
        x0: vec![10.0, 50.3, 90.0, 130.0],
        y0: vec![45.0, 45.3, 45.0, 45.0],
        x1: vec![40.0, 80.6, 120.0, 130.0],
        y1: vec![85.0; 4],
        radii: Attr::Each(vec![[0.0; 4], [0.0; 4], [12.0, 0.0, 6.0, 0.0], [0.0; 4]]),
        styles: outlined.into(),
    };
    let slice = Sector { center: Point::new(170.0, 90.0), inner_radius: 15.0, outer_radius: 45.0, ..Sector::default() };
    let slice = Sector { start_angle: -0.5, end_angle: 1.4, pad_angle: 0.1, corner_radius: 6.0, ..slice };
    let widths = [(230.0, 80.0, 2.0), (255.0, 52.0, 14.0), (290.0, 80.0, 6.0)].map(|(x, y, w)| (Point::new(x, y), w));
    let clipped = Group {
        clip: Some(rounded_rect(Rect::new(0.0, 0.0, 40.0, 30.0), [10.0; 4])),
        scale: 1.5,
        opacity: 0.8,
        ..Group::new(Role::None, vec![scatter(150, 40.0).into()]).at(Vec2::new(315.0, 45.0))
    };
    let halo = Some(Halo { color: Color::WHITE, radius: 1.5 });
    let bold = Font { weight: 700, italic: true, ..Font::sans(12.0) };
    let stroked = Style { fill: Some(across.clone()), ..Style::stroked(Stroke::new(Color::BLACK, 1.5)) };
    let image = |data, x, smooth| Image { data, rect: Rect::new(x, 100.0, x + 40.0, 150.0), opacity: 0.9, smooth };
    let children = vec![
        symbols.into(),
        rects.into(),
        Shape { path: slice.path(), style: Style::filled(PALETTE[4]) }.into(),
        Shape { path: trail(&widths), style: Style::filled(PALETTE[3]) }.into(),
        clipped.into(),
        shape("M10 100h90v50h-90z", Style::filled(across)),
        shape("M110 100h70v50h-70z", Style::filled(radial)),
        shape("M60 120h80v40h-80z", Style { blend: BlendMode::Multiply, ..Style::filled(PALETTE[3]) }),
        shape("M190 150C210 80 240 170 270 100", Style::stroked(dashed)),
        shape("M10.5 170.5h380", Style::stroked(Stroke::new(Color::hex(0x888888), 1.0))),
        image(icon(), 290.0, true).into(),
        image(tiny_png(), 340.0, false).into(),
        label("AVATAR, Côte d’Ivoire −1,110.5", 10.3, 190.5, 11.0).into(),
        Text { halo, ..label("With a halo", 20.0, 115.0, 13.0) }.into(),
        Text { align: Align::Center, font: bold, ..label("Two lines\nin the middle", 240.0, 190.0, 12.0) }.into(),
        Text { angle: -90.0, baseline: Baseline::Middle, ..label("Upright", 310.0, 240.0, 10.0) }.into(),
        Text { angle: -40.0, align: Align::Right, ..label("At a slant", 385.0, 190.0, 11.0) }.into(),
        Text { style: stroked, ..label("Large", 10.0, 260.0, 70.0) }.into(),
    ];
    scene(400.0, 280.0, children)
}
