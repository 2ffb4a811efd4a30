//! Projects the edges between vertices. An edge is halved for as long as its middle lands off its chord.

use std::f64::consts::{FRAC_PI_2, PI};

use geo::Coord;

use super::sheet::Sheet;
use crate::{
    figure::{cross, dot},
    sphere::Place,
};

const MOST_HALVINGS: u32 = 16;

/// A longer arc is always halved, since its middle may land on the chord by chance. This is the cosine of 30°.
const COSINE_OF_LONGEST_ARC: f64 = 0.866_025_403_784_438_7;

/// In radians.
const SLACK: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Vertex {
    place: Place,
    pixel: Coord,
}

pub struct Resampler<'a> {
    pub sheet: &'a Sheet,
    /// How many more points it may add.
    pub allowance: &'a mut usize,
    /// Up to this factor, a larger scale would give the same vertices. It is 0 once an edge had to be followed.
    pub most_zoom: f64,
}

impl Resampler<'_> {
    pub fn line(&mut self, places: &[Place]) -> Vec<Coord> {
        self.run(places, false)
    }

    pub fn ring(&mut self, places: &[Place]) -> Vec<Coord> {
        self.run(places, true)
    }

    fn run(&mut self, places: &[Place], is_closed: bool) -> Vec<Coord> {
        let pixels: Vec<Coord> = places.iter().map(|place| self.sheet.pixel(*place)).collect();
        let most_zoom = self.most_zoom_of(places, &pixels, is_closed);
        if most_zoom > 1.0 {
            self.most_zoom = self.most_zoom.min(most_zoom);
            return pixels;
        }
        self.most_zoom = 0.0;
        let vertices = vertices(places, &pixels);
        let closing = vertices.clone().next().filter(|_| is_closed);
        let mut followed = self.through(vertices.chain(closing), places.len() + 1);
        if is_closed {
            followed.pop();
        }
        followed
    }

    /// The factor by which a run could grow before one of its edges needs a closer look.
    fn most_zoom_of(&self, places: &[Place], pixels: &[Coord], is_closed: bool) -> f64 {
        let mut vertices = vertices(places, pixels);
        let before_first = if is_closed { vertices.clone().next_back() } else { vertices.clone().next() };
        let Some(mut last) = before_first else { return f64::INFINITY };
        let mut worst = 0.0;
        let is_plain = vertices.all(|next| {
            let doubt = doubt(last, next);
            let is_short = (next.place.lon - last.place.lon).abs() < PI - SLACK;
            worst = if doubt > worst { doubt } else { worst };
            last = next;
            is_short && doubt.is_finite()
        });
        match self.sheet.precision {
            _ if !is_plain => 0.0,
            0.0 => f64::INFINITY,
            precision => precision / worst,
        }
    }

    fn through(&mut self, vertices: impl Iterator<Item = Vertex>, count: usize) -> Vec<Coord> {
        let mut pixels = Vec::with_capacity(count);
        let mut last: Option<Vertex> = None;
        for next in vertices {
            if let Some(last) = last {
                self.edge(last, next, &mut pixels);
            }
            // A gnomonic map that is told to show its horizon has no place for it.
            pixels.extend(Some(next.pixel).filter(|pixel| pixel.x.is_finite() && pixel.y.is_finite()));
            last = Some(next);
        }
        pixels
    }

    #[inline]
    fn vertex(&self, place: Place) -> Vertex {
        Vertex { place, pixel: self.sheet.pixel(place) }
    }

    #[inline]
    fn edge(&mut self, from: Vertex, to: Vertex, pixels: &mut Vec<Coord>) {
        let across = (to.place.lon - from.place.lon).abs();
        if (across - PI).abs() < SLACK && !is_at_pole(from.place) && self.sheet.is_cut_open() {
            return self.over_pole(from, to, pixels);
        }
        // Most edges of a real map are too short to bend, and this spares them the trigonometry.
        let precision = self.sheet.precision;
        if precision > 0.0 && doubt(from, to) > precision {
            self.halve(from, to, MOST_HALVINGS, pixels);
        }
    }

    /// A map may draw a pole as a line, along which such an edge then runs.
    fn over_pole(&mut self, from: Vertex, to: Vertex, pixels: &mut Vec<Coord>) {
        let pole = if from.place.lat + to.place.lat > 0.0 { FRAC_PI_2 } else { -FRAC_PI_2 };
        let [up, down] = [from, to].map(|end| self.vertex(Place::new(end.place.lon, pole)));
        self.edge(from, up, pixels);
        pixels.push(up.pixel);
        self.edge(up, down, pixels);
        pixels.push(down.pixel);
        self.edge(down, to, pixels);
    }

    /// Adds the points between two vertices.
    fn halve(&mut self, from: Vertex, to: Vertex, halvings: u32, pixels: &mut Vec<Coord>) {
        let chord = to.pixel - from.pixel;
        let squared_length = dot(chord, chord);
        let tolerance = self.sheet.precision * self.sheet.precision;
        if halvings == 0 || *self.allowance == 0 || !squared_length.is_finite() || squared_length <= 4.0 * tolerance {
            return;
        }
        let a = from.place.vector();
        let b = to.place.vector();
        let Some(direction) = (a + b).unit() else { return };
        let mut place = direction.place();
        // At a pole, and along the antimeridian, a vector does not tell the longitude.
        if direction.z.abs() > 1.0 - SLACK || (from.place.lon - to.place.lon).abs() < SLACK {
            place.lon = (from.place.lon + to.place.lon) / 2.0;
        }
        let middle = self.vertex(place);
        let offset = middle.pixel - from.pixel;
        let strays = cross(chord, offset).powi(2) > tolerance * squared_length;
        let is_lopsided = (dot(chord, offset) / squared_length - 0.5).abs() > 0.3;
        if strays || is_lopsided || a.dot(b) < COSINE_OF_LONGEST_ARC {
            *self.allowance -= 1;
            self.halve(from, middle, halvings - 1, pixels);
            pixels.push(middle.pixel);
            self.halve(middle, to, halvings - 1, pixels);
        }
    }
}

fn vertices(places: &[Place], pixels: &[Coord]) -> impl DoubleEndedIterator<Item = Vertex> + Clone {
    places.iter().zip(pixels).map(|(place, pixel)| Vertex { place: *place, pixel: *pixel })
}

/// How far an edge might stray from its chord, in pixels. It grows in step with the scale.
#[inline]
fn doubt(from: Vertex, to: Vertex) -> f64 {
    let chord = to.pixel - from.pixel;
    let length = chord.x.abs() + chord.y.abs();
    let angle = (to.place.lon - from.place.lon).abs() + (to.place.lat - from.place.lat).abs();
    length * (4.0 * angle).max(1.0 / 16.0)
}

fn is_at_pole(place: Place) -> bool {
    place.lat.abs() > FRAC_PI_2 - SLACK
}
