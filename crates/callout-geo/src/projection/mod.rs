//! From the globe to the page.

mod draft;
mod formula;
mod kind;
mod resample;
mod rotation;
mod sheet;
mod usa;

use geo::{Coord, Rect};

pub use draft::{Draft, Zoomed};
pub use kind::{Kind, Settings};
use sheet::Sheet;

use crate::{
    Figure, Geometry,
    clip::{Edge, Window},
    figure::bounds,
};

/// The scale at which geometries are measured for a fit. It decides how finely their edges are followed.
const TRIAL_SCALE: f64 = 150.0;

/// A projection, ready for use.
#[derive(Clone, Debug, PartialEq)]
pub struct Projection {
    settings: Settings,
    /// `identity` has none, and `albersUsa` three.
    sheets: Vec<Sheet>,
}

/// Following a geometry's edges would take more points than were allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyVertices;

impl Projection {
    /// The projection that `settings` describe.
    pub fn new(settings: Settings) -> Self {
        let sheets = match settings.kind {
            Kind::Identity => Vec::new(),
            Kind::AlbersUsa => usa::sheets(&settings),
            _ => vec![Sheet::new(&settings)],
        };
        Self { settings, sheets }
    }

    /// What it was made from.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Where a longitude and latitude land, even if they are cut away. `albersUsa` has no place for most of the globe.
    #[inline]
    pub fn point(&self, degrees: Coord) -> Option<Coord> {
        let pixel = match &self.sheets[..] {
            [] => self.flat(degrees),
            [only] => only.point(degrees),
            _ => return self.shown_point(degrees),
        };
        (pixel.x.is_finite() && pixel.y.is_finite()).then_some(pixel)
    }

    /// The same, but none if they are cut away.
    pub fn shown_point(&self, degrees: Coord) -> Option<Coord> {
        if self.sheets.is_empty() {
            return Some(self.flat(degrees)).filter(|pixel| self.window().is_none_or(|window| window.shows(*pixel)));
        }
        self.sheets.iter().find_map(|sheet| sheet.shown_point(degrees))
    }

    /// Whether a place is within the clip circle, if there is one.
    pub fn faces(&self, degrees: Coord) -> bool {
        self.sheets.iter().all(|sheet| sheet.faces(degrees))
    }

    /// The longitude and latitude at a pixel, if it is on the map.
    pub fn invert(&self, pixel: Coord) -> Option<Coord> {
        let Some(main) = self.sheets.first() else {
            let factor = self.settings.factor();
            let moved = pixel - self.settings.translate;
            return Some(Coord { x: moved.x / factor.x, y: moved.y / factor.y });
        };
        let inset = self.sheets[1..].iter().find(|sheet| sheet.window.is_some_and(|window| window.shows(pixel)));
        inset.unwrap_or(main).invert(pixel)
    }

    /// What shows of a geometry. At most `allowance` points are added along its edges.
    pub fn figure(&self, geometry: &Geometry, allowance: usize) -> Result<Figure, TooManyVertices> {
        self.draft(geometry, allowance).map(Draft::into_figure)
    }

    /// The same, in a form that spares the work of projecting it again at another scale.
    pub fn draft(&self, geometry: &Geometry, mut allowance: usize) -> Result<Draft, TooManyVertices> {
        if self.sheets.is_empty() {
            return Ok(Draft::new(self.flat_figure(geometry), f64::INFINITY));
        }
        let mut figure = Figure::default();
        let mut most_zoom = f64::INFINITY;
        for sheet in &self.sheets {
            most_zoom = most_zoom.min(sheet.draw(geometry, &mut figure, &mut allowance));
        }
        if allowance == 0 { Err(TooManyVertices) } else { Ok(Draft::new(figure, most_zoom)) }
    }

    /// Its figure of a geometry, from the draft through its [`Projection::trial`]. None if that will not do.
    pub fn reuse(&self, draft: &Draft) -> Option<Zoomed> {
        let Settings { scale, translate, clip_extent, .. } = self.settings;
        clip_extent.is_none().then(|| draft.zoomed(scale / TRIAL_SCALE, translate))?
    }

    /// The projection through which geometries are measured for [`Projection::fitted`].
    pub fn trial(settings: Settings) -> Self {
        Self::new(Settings { scale: TRIAL_SCALE, translate: Coord::zero(), clip_extent: None, ..settings })
    }

    /// The projection with the largest scale that centers `measured` in `room`. That is the box around what shows
    /// through [`Projection::trial`]. If the box is a point, the scale stays as it is.
    pub fn fitted(settings: Settings, measured: Rect, room: Rect) -> Self {
        let ratios = [(room.width(), measured.width()), (room.height(), measured.height())];
        let ratios = ratios.into_iter().filter(|(_, length)| *length > 1e-9).map(|(room, length)| room / length);
        let zoom = ratios.reduce(f64::min).unwrap_or(settings.scale / TRIAL_SCALE);
        let translate = room.center() - measured.center() * zoom;
        Self::new(Settings { scale: TRIAL_SCALE * zoom, translate, ..settings })
    }

    /// The box around those of some places that show.
    pub fn bounds_of_points(&self, places: impl IntoIterator<Item = Coord>) -> Option<Rect> {
        bounds(places.into_iter().filter_map(|place| self.shown_point(place)))
    }

    fn window(&self) -> Option<Window> {
        self.settings.clip_extent.map(Window)
    }

    fn flat(&self, point: Coord) -> Coord {
        let factor = self.settings.factor();
        self.settings.translate + Coord { x: factor.x * point.x, y: factor.y * point.y }
    }

    fn flat_figure(&self, geometry: &Geometry) -> Figure {
        let moved = |run: &Vec<Coord>| -> Vec<Coord> { run.iter().map(|point| self.flat(*point)).collect() };
        let mut figure = Figure::default();
        for polygon in &geometry.polygons {
            figure.add_polygon(polygon.rings.iter().map(moved), self.window());
        }
        for line in geometry.lines.iter().map(moved) {
            figure.add_line(line, self.window());
        }
        figure.points.extend(geometry.points.iter().filter_map(|point| self.shown_point(*point)));
        figure
    }
}
