//! One shape or line of text, in a form in which two renderers can be compared.

use callout_base::Color;
use callout_scene::{Align, BezPath, Font, Point, kurbo::Shape as _};

/// How many pixels two places may lie apart.
const SLACK: f64 = 0.3;

#[derive(Debug)]
pub struct Item {
    /// What must be the same.
    pub what: String,
    /// Coordinates and lengths, which must be near.
    pub places: Vec<f64>,
    pub looks: Looks,
}

#[derive(Clone, Debug, Default)]
pub struct Looks {
    pub fill: Option<Ink>,
    pub stroke: Option<Ink>,
    pub stroke_width: f64,
    pub dash: Vec<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Ink {
    /// `None` is a gradient or an image.
    color: Option<Color>,
    opacity: f64,
}

impl Ink {
    /// `None` if it does not show.
    pub fn new(color: Option<Color>, opacity: f64) -> Option<Self> {
        let opacity = opacity * color.map_or(1.0, |color| f64::from(color.a) / 255.0);
        (opacity > 0.0).then_some(Self { color, opacity })
    }

    fn numbers(ink: Option<Self>) -> [f64; 4] {
        let Some(Self { color, opacity }) = ink else { return [-9.0; 4] };
        let [r, g, b] = color.map_or([-5.0; 3], |color| [color.r, color.g, color.b].map(f64::from));
        [r, g, b, opacity * 255.0]
    }
}

impl Item {
    /// `None` if it does not show.
    pub fn shape(path: &BezPath, mut looks: Looks) -> Option<Self> {
        let bounds = path.bounding_box();
        let length = path.perimeter(0.01);
        looks.fill = looks.fill.filter(|_| bounds.area() > 1e-3 && path.segments().count() > 1);
        looks.stroke = looks.stroke.filter(|_| looks.stroke_width > 0.0);
        let shows = bounds.is_finite() && length > 0.0 && (looks.fill.is_some() || looks.stroke.is_some());
        // The length tells apart shapes of one box, such as two curves through the same points.
        let places = vec![bounds.x0, bounds.y0, bounds.x1, bounds.y1, length / 2.0];
        shows.then(|| Self { what: "shape".into(), places, looks })
    }

    pub fn text(line: &str, anchor: Point, angle: f64, align: Align, font: &Font, looks: Looks) -> Self {
        let what = format!("{line:?} {align:?} weight {} italic {}", font.weight, font.italic);
        Self { what, places: vec![anchor.x, anchor.y, angle.rem_euclid(360.0), font.size], looks }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        let near =
            |a: &[f64], b: &[f64], slack| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= slack);
        let own = &self.looks;
        let theirs = &other.looks;
        let strokes_alike =
            near(&[own.stroke_width], &[theirs.stroke_width], 0.01) && near(&own.dash, &theirs.dash, 0.01);
        self.what == other.what
            && near(&self.places, &other.places, SLACK)
            && near(&Ink::numbers(own.fill), &Ink::numbers(theirs.fill), 1.0)
            && near(&Ink::numbers(own.stroke), &Ink::numbers(theirs.stroke), 1.0)
            && (own.stroke.is_none() || strokes_alike)
    }
}
