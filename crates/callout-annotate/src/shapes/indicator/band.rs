//! A shaded band.

use callout_layout::MarkKind;
use callout_place::{Role, Shape};
use kurbo::{Rect, Shape as _};

use super::{Drawing, Indicating};
use crate::{
    figure::Figure,
    grammar::AxisName,
    select::{Lookup, Span},
    shapes::{Board, Drawn, Look, filled, stroked},
};

/// How many pixels further a label goes to keep off the edge of a band.
const EDGE_COST: f64 = 14.0;
/// The same for a band that a note is not about, and would seem to be.
const OTHER_BAND_COST: f64 = 60.0;

impl Board<'_> {
    /// Whether a box lies on a band that does not hold `target`.
    pub fn is_on_other_band(&self, rect: Rect, target: Rect) -> bool {
        self.bands.iter().any(|band| band.overlaps(rect) && !band.overlaps(target))
    }

    /// Has later labels keep off the bands that hold none of `targets`.
    pub fn shun_other_bands(&mut self, targets: &[Rect]) {
        let is_other = |band: &Rect| targets.iter().all(|target| !band.overlaps(*target));
        for band in Vec::from_iter(self.bands.iter().copied().filter(is_other)) {
            self.occupy(band, Role::Soft(OTHER_BAND_COST));
        }
    }
}

impl Indicating<'_> {
    pub(super) fn band(&self, span: Span) -> Drawing {
        // A single value on a continuous axis would have no width.
        let spread = (2.0 - (span.to - span.from).abs()).max(0.0);
        let rect = span.across(self.plot());
        let rect = if span.on_x { rect.inflate(spread, 0.0) } else { rect.inflate(0.0, spread) };
        Drawing::Band { rect, is_upright: span.on_x }
    }

    /// A band over the extent of marks, or over a region.
    pub(super) fn band_over_spots(&self) -> Lookup<Drawing> {
        let bounds = callout_scene::union(self.spots.iter().map(|spot| spot.figure.bounds())).unwrap_or_default();
        if self.spots[0].item().is_none() && self.spec.axis.is_none() && bounds.area() > 0.0 {
            return Ok(Drawing::Band { rect: bounds, is_upright: true });
        }
        let on_x = self.is_on_x(AxisName::Dimension)?;
        let [from, to] = if on_x { [bounds.x0, bounds.x1] } else { [bounds.y0, bounds.y1] };
        Ok(self.band(Span { on_x, from, to, single: false }))
    }
}

/// `marks` are those of the band's view.
pub(super) fn paint(board: &mut Board, marks: &[usize], look: &Look, rect: Rect, drawn: &mut Drawn) {
    let fill = look.fill(board.theme.ink, 0.075);
    let outline = rect.to_path(0.1);
    // Behind marks that fill the plot, a band would not be seen.
    let covers =
        |mark: &usize| matches!(board.stage.chart.marks[*mark].kind, MarkKind::Area | MarkKind::Rect | MarkKind::Image);
    let is_in_front = fill.a < 128 && marks.iter().any(covers);
    let layer = if is_in_front { &mut drawn.nodes } else { &mut drawn.behind };
    layer.push(filled(outline.clone(), fill, look.opacity()));
    if look.style.stroke.is_some() {
        drawn.nodes.push(stroked(outline.clone(), look.stroke(board.theme.ink, 1.0, &[]), look.opacity()));
    }
    drawn.figure = Figure::Rect(rect);
    // Text that straddles the edge of a band is hard to read.
    board.occupy(Shape::stroked_path(&outline, 1.0), Role::Soft(EDGE_COST));
    board.bands.push(rect);
    board.shade(drawn.figure.clone(), fill.faded(f64::from(look.opacity())));
}
