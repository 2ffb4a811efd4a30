//! One formula with its rotation, its cuts and its place on the page. Most projections are a single sheet.

use std::f64::consts::{FRAC_PI_2, PI};

use geo::{Coord, Rect};

use super::{Kind, Settings, formula::Formula, resample::Resampler, rotation::Rotation};
use crate::{
    Figure, Geometry,
    clip::{self, Antimeridian, Circle, Edge, Remains, Window},
    figure::{cross, dot, signed_area},
    geometry::Polygon,
    sphere::{Cap, Place, Vector, edges},
};

/// Finer than this, in pixels, shows in no picture.
const FINEST_PRECISION: f64 = 0.01;

#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    formula: Formula,
    rotation: Rotation,
    /// Without one, the globe is cut along the antimeridian.
    circle: Option<Circle>,
    pub window: Option<Window>,
    /// A cap outside which nothing shows, if one is known.
    pub reach: Option<Cap>,
    /// A pixel is `offset + factor * point`, for x and for y.
    factor: Coord,
    offset: Coord,
    pub precision: f64,
}

impl Sheet {
    pub fn new(settings: &Settings) -> Self {
        let mut rotate = settings.rotate;
        let mut center = settings.center;
        if settings.kind == Kind::TransverseMercator {
            rotate[2] += 90.0;
            center = Coord { x: -center.y, y: center.x };
        }
        let formula = Formula::new(settings.kind, settings.parallels.map(f64::to_radians));
        let rotation = Rotation::new(rotate);
        // North is up, and a page's y grows downward.
        let factor = Coord { x: settings.factor().x, y: -settings.factor().y };
        let center = formula.apply(Place::from_degrees(center));
        let offset = settings.translate - Coord { x: factor.x * center.x, y: factor.y * center.y };
        let radius = settings.clip_angle.filter(|angle| *angle > 0.0).map(|angle| angle.min(179.999).to_radians());
        let ahead = rotation.undo(Place::new(0.0, 0.0).vector());
        Self {
            formula,
            rotation,
            circle: radius.map(Circle::new),
            window: window(settings, offset).map(Window),
            reach: radius.map(|radius| Cap { center: ahead, radius }),
            factor,
            offset,
            precision: if settings.precision == 0.0 { 0.0 } else { settings.precision.abs().max(FINEST_PRECISION) },
        }
    }

    pub fn is_cut_open(&self) -> bool {
        self.circle.is_none()
    }

    /// Where a place of the turned globe lands.
    #[inline]
    pub fn pixel(&self, place: Place) -> Coord {
        let point = self.formula.apply(place);
        self.offset + Coord { x: self.factor.x * point.x, y: self.factor.y * point.y }
    }

    /// Where a longitude and latitude land, whether they show or not.
    #[inline]
    pub fn point(&self, degrees: Coord) -> Coord {
        self.pixel(self.rotation.place(degrees))
    }

    pub fn faces(&self, degrees: Coord) -> bool {
        self.circle.is_none_or(|circle| circle.shows(self.rotation.vector(degrees)))
    }

    /// The same, unless they are cut away.
    pub fn shown_point(&self, degrees: Coord) -> Option<Coord> {
        let pixel = self.faces(degrees).then(|| self.point(degrees))?;
        let is_finite = pixel.x.is_finite() && pixel.y.is_finite();
        (is_finite && self.window.is_none_or(|window| window.shows(pixel))).then_some(pixel)
    }

    /// The longitude and latitude at a pixel, by Newton's method from the nearest place of a coarse grid.
    pub fn invert(&self, pixel: Coord) -> Option<Coord> {
        const STEP: f64 = 1e-7;
        let miss = |place: Place| self.pixel(place) - pixel;
        let distance = |place: &Place| dot(miss(*place), miss(*place));
        let grid = (-17..=17).flat_map(|x| (-8..=8).map(move |y| Coord { x: f64::from(x), y: f64::from(y) } * 10.0));
        let faces = |place: &Place| self.circle.is_none_or(|circle| circle.shows(place.vector()));
        let mut place =
            grid.map(Place::from_degrees).filter(faces).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        for _ in 0..60 {
            let error = miss(place);
            let east = (miss(Place::new(place.lon + STEP, place.lat)) - error) / STEP;
            let north = (miss(Place::new(place.lon, place.lat + STEP)) - error) / STEP;
            let limited = |step: f64| (step / cross(east, north)).clamp(-0.1, 0.1);
            place.lon = (place.lon - limited(cross(error, north))).clamp(-PI, PI);
            place.lat = (place.lat - limited(cross(east, error))).clamp(-FRAC_PI_2, FRAC_PI_2 - 2.0 * STEP);
        }
        (distance(&place) < 1e-4).then(|| self.rotation.undo(place.vector()).place().degrees())
    }

    /// Adds what shows of a geometry to `figure`. Each point that it adds to an edge comes out of `allowance`.
    /// It gives the factor up to which a larger scale would give the same vertices.
    pub fn draw(&self, geometry: &Geometry, figure: &mut Figure, allowance: &mut usize) -> f64 {
        let mut resampler = Resampler { sheet: self, allowance, most_zoom: f64::INFINITY };
        let sphere = geometry.has_sphere.then(|| vec![self.outline()]);
        let near = geometry.polygons.iter().filter(|polygon| self.may_show(polygon));
        for rings in sphere.into_iter().chain(near.map(|polygon| self.cut_polygon(polygon))) {
            let rings = rings.iter().map(|ring| resampler.ring(ring)).filter(|ring| !ring.is_empty());
            figure.add_polygon(rings, self.window);
        }
        for piece in geometry.lines.iter().flat_map(|line| self.cut_line(line)) {
            figure.add_line(resampler.line(&piece), self.window);
        }
        figure.points.extend(geometry.points.iter().filter_map(|point| self.shown_point(*point)));
        resampler.most_zoom
    }

    /// The edge of all that it shows of the globe.
    fn outline(&self) -> Vec<Place> {
        self.circle.map_or_else(|| Antimeridian.ring(), |circle| places(circle.ring()))
    }

    fn turned_places(&self, run: &[Coord]) -> Vec<Place> {
        run.iter().map(|vertex| self.rotation.place(*vertex)).collect()
    }

    fn turned_vectors(&self, run: &[Coord]) -> Vec<Vector> {
        run.iter().map(|vertex| self.rotation.vector(*vertex)).collect()
    }

    fn cut_line(&self, line: &[Coord]) -> Vec<Vec<Place>> {
        let Some(circle) = &self.circle else {
            let mut pieces = Vec::new();
            clip::line(&Antimeridian, &self.turned_places(line), &mut pieces);
            return pieces;
        };
        let mut pieces = Vec::new();
        clip::line(circle, &self.turned_vectors(line), &mut pieces);
        pieces.into_iter().map(places).collect()
    }

    fn may_show(&self, polygon: &Polygon) -> bool {
        self.reach.zip(polygon.cap).is_none_or(|(reach, cap)| reach.may_touch(cap))
    }

    fn cut_polygon(&self, polygon: &Polygon) -> Vec<Vec<Place>> {
        let contains = |vector: Vector| polygon.contains(self.rotation.undo(vector));
        if let Some(circle) = &self.circle {
            let rings: Vec<_> = polygon.rings.iter().map(|ring| self.turned_vectors(ring)).collect();
            return Remains::of(circle, &rings).join(circle, contains).into_iter().map(places).collect();
        }
        let mut rings: Vec<_> = polygon.rings.iter().map(|ring| self.turned_places(ring)).collect();
        if rings.iter().any(|ring| edges(ring).any(|(from, to)| Antimeridian::parts(from, to))) {
            return Remains::of(&Antimeridian, &rings).join(&Antimeridian, |place| contains(place.vector()));
        }
        // Files often have edges along the antimeridian, so a point on it cannot tell whether the polygon is around it.
        let flat_area = |ring: &Vec<Place>| signed_area(&ring.iter().map(|place| place.degrees()).collect::<Vec<_>>());
        if polygon.cap.is_none() && rings.iter().map(flat_area).sum::<f64>() > 0.0 {
            rings.push(Antimeridian.ring());
        }
        rings
    }
}

fn places(vectors: Vec<Vector>) -> Vec<Place> {
    vectors.into_iter().map(Vector::place).collect()
}

/// Mercator's map has no end, so without a window it is cut to a square about `origin`.
fn window(settings: &Settings, origin: Coord) -> Option<Rect> {
    // The slack keeps rounding from cutting what lies along the antimeridian.
    let half = Coord { x: PI, y: PI } * settings.scale * (1.0 + 1e-12);
    let is_endless = matches!(settings.kind, Kind::Mercator | Kind::TransverseMercator);
    settings.clip_extent.or(is_endless.then(|| Rect::new(origin - half, origin + half)))
}
