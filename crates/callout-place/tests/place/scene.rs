//! Invented scenes: random ones for the property tests, and seeded scatterplots.

use callout_place::kurbo::{Circle, Point, Rect, Size, Vec2};
use callout_place::{Leader, Obstacles, Radii, Request, Role, Shape, Target, Track};
use proptest::prelude::*;

/// Neither on whole pixels nor at the origin, to catch slips in the grid.
pub const BOUNDS: Rect = Rect::new(-20.3, 10.6, 219.5, 170.2);

/// The same few cases on every run, or as many fresh ones as `PROPTEST_CASES` asks for.
pub fn config(cases: u32) -> ProptestConfig {
    let usual = ProptestConfig { failure_persistence: None, max_shrink_iters: 200, ..ProptestConfig::default() };
    match std::env::var_os("PROPTEST_CASES") {
        Some(_) => usual,
        None => ProptestConfig { cases, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..usual },
    }
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub dots: Vec<(f32, f32, f32)>,
    pub shapes: Vec<(Shape, Role)>,
    pub labels: Vec<Wish>,
}

/// A request whose parts the tests can still read.
#[derive(Clone, Debug)]
pub struct Wish {
    pub size: Size,
    pub target: Target,
    pub angle: f64,
    pub priority: u8,
    pub required: bool,
    pub min_gap: f64,
    pub margin: f64,
    pub leader: Leader,
    pub cell: Rect,
}

impl Wish {
    pub fn request(&self) -> Request {
        Request::new(self.size, self.target.clone())
            .angle(self.angle)
            .priority(self.priority.into())
            .required(self.required)
            .min_gap(self.min_gap)
            .margin(self.margin)
            .leader(self.leader)
            .within(self.cell)
    }
}

impl Scene {
    pub fn obstacles(&self) -> Obstacles {
        let mut obstacles = Obstacles::new(BOUNDS);
        let (x, y, radii): (Vec<_>, Vec<_>, Vec<_>) = self.dots.iter().copied().collect();
        obstacles.add_discs(&x, &y, Radii::Each(&radii), Role::Mark);
        for (shape, role) in &self.shapes {
            obstacles.add(shape.clone(), *role);
        }
        obstacles
    }

    pub fn requests(&self) -> Vec<Request> {
        self.labels.iter().map(Wish::request).collect()
    }

    /// Everything that labels must keep off.
    pub fn hard_shapes(&self) -> Vec<Shape> {
        let dots =
            self.dots.iter().map(|&(x, y, radius)| Circle::new((f64::from(x), f64::from(y)), radius.into()).into());
        let shapes = self.shapes.iter().filter(|shape| !matches!(shape.1, Role::Soft(_))).map(|shape| shape.0.clone());
        dots.chain(shapes).collect()
    }
}

pub fn point() -> impl Strategy<Value = Point> {
    (-30.0..230.0, 0.0..180.0).prop_map(|(x, y)| Point::new(x, y))
}

pub fn rect() -> impl Strategy<Value = Rect> {
    (point(), 0.5..50.0, 0.5..25.0).prop_map(|(center, width, height)| Rect::from_center_size(center, (width, height)))
}

pub fn points() -> impl Strategy<Value = Vec<Point>> {
    let offsets = prop::collection::vec((-30.0..30.0, -30.0..30.0), 3..12);
    (point(), offsets)
        .prop_map(|(center, offsets)| offsets.into_iter().map(|offset| center + Vec2::from(offset)).collect())
}

fn disc() -> impl Strategy<Value = Circle> {
    (point(), 0.5..15.0).prop_map(|(center, radius)| Circle::new(center, radius))
}

fn obstacle() -> impl Strategy<Value = (Shape, Role)> {
    prop_oneof![
        disc().prop_map(|disc| (disc.into(), Role::Mark)),
        rect().prop_map(|rect| (rect.into(), Role::Mark)),
        rect().prop_map(|rect| (rect.into(), Role::Soft(3.0))),
        (rect(), -3.2..3.2).prop_map(|(rect, angle)| (Shape::Rotated { rect, angle }, Role::Text)),
        (point(), point()).prop_map(|(from, to)| (Shape::segment(from, to, 1.0), Role::Leader)),
        (points(), 0.0..4.0).prop_map(|(points, width)| (Shape::polyline(points, width), Role::Mark)),
        points().prop_map(|points| (Shape::polygon(points), Role::Mark)),
    ]
}

fn target() -> impl Strategy<Value = Target> {
    prop_oneof![
        4 => point().prop_map(Target::Point),
        4 => disc().prop_map(Target::Disc),
        2 => rect().prop_map(Target::Rect),
        1 => points().prop_map(Target::Polygon),
        1 => (points(), 0.0..1.0).prop_map(|(points, at)| Target::Beside(Track::new(points, 1.0).at(at))),
        1 => (point(), point()).prop_map(|(from, to)| Target::Along(Track::new(vec![from, to], 2.0))),
        1 => Just(Target::Free),
    ]
}

fn wish() -> impl Strategy<Value = Wish> {
    let angle = prop_oneof![4 => Just(0.0), 1 => -3.2..3.2];
    let spacing =
        (prop_oneof![4 => Just(1.0), 1 => 0.0..25.0], prop_oneof![4 => Just(0.0), 3 => 0.0..4.0, 1 => 4.0..10.0]);
    let leader = prop_oneof![4 => Just(Leader::Auto), 1 => Just(Leader::Always), 1 => Just(Leader::Never)];
    let cell = prop_oneof![5 => Just(BOUNDS), 1 => Just(Rect::new(0.0, 20.0, 130.0, 150.0))];
    ((4.0..70.0, 4.0..24.0), target(), angle, 0..4_u8, prop::bool::weighted(0.08), spacing, leader, cell).prop_map(
        |(size, target, angle, priority, required, (min_gap, margin), leader, cell)| Wish {
            size: size.into(),
            target,
            angle,
            priority,
            required,
            min_gap,
            margin,
            leader,
            cell,
        },
    )
}

pub fn scene(labels: std::ops::Range<usize>) -> impl Strategy<Value = Scene> {
    let dot = (point(), prop_oneof![20 => 0.2..4.0_f32, 1 => 10.0..16.0_f32]);
    let dots = prop::collection::vec(dot.prop_map(|(at, radius)| (at.x as f32, at.y as f32, radius)), 0..50);
    (dots, prop::collection::vec(obstacle(), 0..8), prop::collection::vec(wish(), labels))
        .prop_map(|(dots, shapes, labels)| Scene { dots, shapes, labels })
}

/// `count` points in a bell-shaped cloud that reaches at most `radius` from `center` on each axis.
pub fn cloud(seed: u64, count: usize, center: (f64, f64), radius: f64) -> Vec<Point> {
    let mut state = seed;
    let mut uniform = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    let mut bell = move || (uniform() + uniform() + uniform()) / 3.0 * radius;
    (0..count).map(|_| Point::new(center.0 + bell(), center.1 + bell())).collect()
}

pub fn dots(bounds: Rect, points: &[Point]) -> Obstacles {
    let (x, y): (Vec<_>, Vec<_>) = points.iter().map(|point| (point.x as f32, point.y as f32)).unzip();
    let mut obstacles = Obstacles::new(bounds);
    obstacles.add_discs(&x, &y, Radii::Same(2.0), Role::Mark);
    obstacles
}

pub fn label_for(point: &Point) -> Request {
    Request::new((44.0, 11.0), Target::Disc(Circle::new(*point, 2.0)))
}
