//! A map is projected to be measured, and then at the scale that fits. Most shapes have only edges that are too short to
//! bend at either scale, and for those the second figure is the first one, enlarged and moved.

use std::sync::Arc;

use geo::Coord;

use crate::Figure;

/// A figure that may serve at other scales too.
#[derive(Clone, Debug)]
pub struct Draft {
    figure: Arc<Figure>,
    /// Up to this factor, a larger scale would give the same vertices.
    most_zoom: f64,
}

/// A figure that others may share, with a scale and a place of its own.
#[derive(Clone, Debug)]
pub struct Zoomed {
    source: Arc<Figure>,
    factor: f64,
    shift: Coord,
}

impl Draft {
    pub(super) fn new(figure: Figure, most_zoom: f64) -> Self {
        Self { figure: Arc::new(figure), most_zoom }
    }

    /// The figure at the scale at which it was made.
    pub fn figure(&self) -> &Figure {
        &self.figure
    }

    pub(super) fn into_figure(self) -> Figure {
        Arc::unwrap_or_clone(self.figure)
    }

    /// Whether it serves at any other scale.
    pub fn is_reusable(&self) -> bool {
        self.most_zoom > 0.0
    }

    pub(super) fn zoomed(&self, factor: f64, shift: Coord) -> Option<Zoomed> {
        (0.0 < factor && factor < self.most_zoom).then(|| Zoomed { source: self.figure.clone(), factor, shift })
    }
}

impl From<Draft> for Zoomed {
    fn from(draft: Draft) -> Self {
        Self { source: draft.figure, factor: 1.0, shift: Coord::zero() }
    }
}

impl Zoomed {
    /// The figure before it is zoomed.
    pub fn source(&self) -> &Figure {
        &self.source
    }

    /// Where a vertex of that lands.
    #[inline]
    pub fn place(&self, vertex: Coord) -> Coord {
        self.shift + vertex * self.factor
    }

    /// The figure with each vertex in its place.
    pub fn to_figure(&self) -> Figure {
        let placed = |run: &Vec<Coord>| run.iter().map(|vertex| self.place(*vertex)).collect();
        let Figure { rings, lines, points } = self.source();
        Figure {
            rings: rings.iter().map(placed).collect(),
            lines: lines.iter().map(placed).collect(),
            points: placed(points),
        }
    }
}
