//! Small polygons of one color, of which a map has thousands. tiny-skia spends longer on setting each up than on its pixels.
//!
//! Each edge adds the area that it sweeps to the cells that it crosses. A running sum along a row is then the coverage.

use callout_scene::{Affine, Paint, Point, Rect, Shape, kurbo::PathEl};
use tiny_skia::Pixmap;

use super::{
    blend::{self, Tint},
    frame_of,
};

/// A group with fewer shapes is left to tiny-skia, whose pixels SVG through resvg shares.
pub(super) const FEWEST: usize = 400;
/// The longest side of a polygon's box, in pixels.
const LARGEST: f64 = 96.0;

/// The cells of one polygon's box, kept from one to the next.
#[derive(Default)]
pub(super) struct Specks {
    cells: Vec<f32>,
    width: usize,
}

impl Specks {
    /// Paints the fill of a shape if it is such a polygon, and says whether it did.
    pub(super) fn try_fill(&mut self, canvas: &mut Pixmap, shape: &Shape, transform: Affine) -> bool {
        let Some(Paint::Color(color)) = shape.style.fill else { return false };
        let Some(area) = box_of(shape, transform).filter(|area| frame_of(canvas).contains_rect(*area)) else {
            return false;
        };
        // An edge at the box's right side reaches two cells past it.
        self.width = area.width() as usize + 2;
        self.cells.clear();
        self.cells.resize(self.width * area.height() as usize, 0.0);

        let place = transform.then_translate(-area.origin().to_vec2());
        let mut start = Point::ZERO;
        let mut at = Point::ZERO;
        for step in shape.path.elements() {
            let to = if let PathEl::LineTo(to) = step { place * *to } else { start };
            self.edge(at, to);
            at = to;
            if let PathEl::MoveTo(to) = step {
                start = place * *to;
                at = start;
            }
        }
        self.edge(at, start);

        let tint = Tint::new(color, shape.style.fill_opacity * shape.style.opacity);
        let stride = canvas.width() as usize;
        let pixels = &mut blend::pixels(canvas)[area.y0 as usize * stride + area.x0 as usize..];
        for (row, cells) in pixels.chunks_mut(stride).zip(self.cells.chunks(self.width)) {
            let mut sum = 0.0_f32;
            for (pixel, cell) in row.iter_mut().zip(&cells[..self.width - 2]) {
                sum += cell;
                let weight = (sum.abs().min(1.0) * f32::from(tint.weight) + 0.5) as u16;
                if weight > 0 {
                    blend::paint_span(std::slice::from_mut(pixel), Tint { weight, ..tint });
                }
            }
        }
        true
    }

    fn edge(&mut self, from: Point, to: Point) {
        let (top, bottom, sign) = if from.y < to.y { (from, to, 1.0) } else { (to, from, -1.0) };
        if top.y == bottom.y {
            return;
        }
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        let most = (self.width - 2) as f64;
        let mut at = top;
        for (row, cells) in self.cells.chunks_exact_mut(self.width).enumerate().skip(top.y as usize) {
            let y = bottom.y.min(row as f64 + 1.0);
            let x = top.x + (y - top.y) * slope;
            sweep(cells, at.x.min(x).clamp(0.0, most), at.x.max(x).clamp(0.0, most), sign * (y - at.y));
            if y == bottom.y {
                break;
            }
            at = Point::new(x, y);
        }
    }
}

/// Adds the stretch of an edge that runs from `left` to `right` within one row, and is `height` high.
fn sweep(cells: &mut [f32], left: f64, right: f64, height: f64) {
    let mut from = left;
    for column in left as usize..=right as usize {
        let to = right.min(column as f64 + 1.0);
        let share = if right > left { height * (to - from) / (right - left) } else { height };
        let past = share * ((from + to) / 2.0 - column as f64);
        cells[column] += (share - past) as f32;
        cells[column + 1] += past as f32;
        from = to;
    }
}

/// The whole pixels around a shape, if it is small and has no curves.
fn box_of(shape: &Shape, transform: Affine) -> Option<Rect> {
    let is_straight = shape.path.iter().all(|step| !matches!(step, PathEl::QuadTo(..) | PathEl::CurveTo(..)));
    let area = transform.transform_rect_bbox(shape.path.control_box()).expand();
    (is_straight && shape.path.is_finite() && area.size().max_side() <= LARGEST && !area.is_zero_area()).then_some(area)
}
