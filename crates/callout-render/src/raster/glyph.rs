//! Rasterizing one glyph with fontdue.
//!
//! fontdue reads only whole fonts, outlines all their glyphs at once, and draws them only upright. So each glyph goes
//! to it alone, already scaled and turned, as a font of its own.

use callout_scene::{BezPath, Point, kurbo::PathEl};

use super::coverage::{Coverage, PHASES, Silhouette};

const UNITS_PER_PIXEL: f64 = 64.0;
const UNITS_PER_EM: u16 = 2048;
const PIXELS_PER_EM: f32 = UNITS_PER_EM as f32 / UNITS_PER_PIXEL as f32;
/// fontdue flattens curves finely enough for this many pixels to the em.
const FLATTENING_SCALE: f32 = 4.0 * PIXELS_PER_EM;
/// How far a quadratic curve may stray from the cubic that it stands for, in pixels.
const QUADRATIC_TOLERANCE: f64 = 0.02;
/// TrueType's coordinates reach no farther, in pixels, with room for the steps between them.
const FARTHEST: f64 = 250.0;

/// What an outline in pixels covers.
pub(super) fn silhouette(outline: &BezPath) -> Silhouette {
    Silhouette::Sampled(samples(outline).unwrap_or_default())
}

fn samples(outline: &BezPath) -> Option<Coverage> {
    let settings = fontdue::FontSettings { scale: FLATTENING_SCALE, load_substitutions: false, collection_index: 0 };
    let font = fontdue::Font::from_bytes(font_of(&glyph_record(outline)?), settings).ok()?;
    let (metrics, values) = font.rasterize_indexed(0, PIXELS_PER_EM * PHASES as f32);
    Some(Coverage { left: metrics.xmin, top: -metrics.ymin - metrics.height as i32, width: metrics.width, values })
}

/// The entry of a simple glyph in TrueType's `glyf` table.
fn glyph_record(outline: &BezPath) -> Option<Vec<u8>> {
    let mut points: Vec<(Point, bool)> = Vec::with_capacity(2 * outline.elements().len());
    let mut contour_ends = Vec::new();
    for step in outline {
        match step {
            PathEl::MoveTo(to) => {
                contour_ends.extend(points.len().checked_sub(1));
                points.push((to, true));
            }
            PathEl::LineTo(to) => points.push((to, true)),
            PathEl::QuadTo(control, to) => points.extend([(control, false), (to, true)]),
            PathEl::CurveTo(a, b, to) => {
                for (_, _, quad) in kurbo::CubicBez::new(points.last()?.0, a, b, to).to_quads(QUADRATIC_TOLERANCE) {
                    points.extend([(quad.p1, false), (quad.p2, true)]);
                }
            }
            PathEl::ClosePath => {}
        }
    }
    contour_ends.push(points.len().checked_sub(1)?);
    if points.len() > i16::MAX as usize || !points.iter().all(|(at, _)| at.x.abs() < FARTHEST && at.y.abs() < FARTHEST)
    {
        return None;
    }
    let mut record = Vec::with_capacity(16 + 2 * contour_ends.len() + 5 * points.len());
    // The number of contours, a box that nothing reads, the contours' ends, and no instructions.
    let header = [contour_ends.len(), 0, 0, 0, 0].into_iter().chain(contour_ends).chain([0]);
    record.extend(header.flat_map(|number| (number as u16).to_be_bytes()));
    record.extend(points.iter().map(|&(_, on_curve)| u8::from(on_curve)));
    for coordinate in [|point: Point| point.x, |point: Point| -point.y] {
        let mut previous = 0;
        for &(point, _) in &points {
            let units =
                ((coordinate(point) + FARTHEST) * UNITS_PER_PIXEL + 0.5) as i16 - (FARTHEST * UNITS_PER_PIXEL) as i16;
            record.extend((units - previous).to_be_bytes());
            previous = units;
        }
    }
    Some(record)
}

/// The smallest TrueType file that holds one glyph.
fn font_of(glyph: &[u8]) -> Vec<u8> {
    let mut head = [0; 54];
    head[18..20].copy_from_slice(&UNITS_PER_EM.to_be_bytes());
    head[51] = 1; // Offsets in `loca` have four bytes.
    let loca = u64::from(glyph.len() as u32).to_be_bytes();
    let maxp = [0, 0, 0x50, 0, 0, 1];
    let tables: [(&[u8; 4], &[u8]); 5] =
        [(b"glyf", glyph), (b"head", &head), (b"hhea", &[0; 36]), (b"loca", &loca), (b"maxp", &maxp)];
    let mut font = Vec::with_capacity(200 + glyph.len());
    font.extend([0, 1, 0, 0, 0, tables.len() as u8, 0, 0, 0, 0, 0, 0]);
    let mut offset = font.len() + 16 * tables.len();
    for (tag, table) in tables {
        font.extend([*tag, [0; 4], (offset as u32).to_be_bytes(), (table.len() as u32).to_be_bytes()].as_flattened());
        offset += table.len();
    }
    tables.iter().for_each(|(_, table)| font.extend_from_slice(table));
    font
}
