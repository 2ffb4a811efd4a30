//! Strokes in the units of the output, within what can be drawn.

use callout_scene::{BezPath, LineCap, LineJoin, Stroke, Styles, kurbo::Shape as _};

/// Wider strokes, in pixels, cover any canvas alike and overflow the rasterizer's fixed-point numbers.
const WIDEST_STROKE: f64 = 8000.0;
/// Longer miters, in stroke widths, are beveled.
const LONGEST_MITER: f64 = 100.0;
/// More dashes than this, or finer ones in pixels, are drawn as the paler solid line that they look like.
const MOST_DASHES: f64 = 500_000.0;
const FINEST_DASH_PERIOD: f64 = 0.25;

/// `stroke` in pixels, with an even number of dash lengths, or none if they are not valid.
pub(crate) fn scaled(stroke: &Stroke, scale: f64) -> Stroke {
    let within = |value: f64, least, most| if value.is_nan() { least } else { value.clamp(least, most) };
    let mut scaled = Stroke {
        width: within(stroke.width * scale, 0.0, WIDEST_STROKE),
        miter_limit: within(stroke.miter_limit, 1.0, LONGEST_MITER),
        ..stroke.clone()
    };
    if !stroke.dash.is_empty() {
        let lengths = stroke.dash.iter().cycle().take(stroke.dash.len() << (stroke.dash.len() % 2));
        let lengths: Vec<f64> = lengths.map(|length| (length * scale).clamp(-1.0, 1e9)).collect();
        let period: f64 = lengths.iter().sum();
        let valid = period > 0.0 && lengths.iter().all(|&length| length >= 0.0);
        scaled.dash = if valid { lengths.into() } else { [].into() };
        scaled.dash_offset =
            Some((stroke.dash_offset * scale).rem_euclid(period)).filter(|at| at.is_finite()).unwrap_or(0.0);
    }
    scaled
}

/// How far a stroke can paint from its path.
pub(crate) fn reach(stroke: &Stroke) -> f64 {
    stroke.width / 2.0 * if stroke.join == LineJoin::Miter { stroke.miter_limit.max(1.5) } else { 1.5 }
}

/// The greatest stroke width among `styles`, whether or not they have a stroke.
pub(crate) fn greatest_width(styles: &Styles) -> f64 {
    styles.stroke_width.values().iter().copied().fold(0.0, f32::max).into()
}

/// About the number of dashes along `path`, unless they are too fine or too many to draw.
pub(crate) fn count_dashes(stroke: &Stroke, path: &BezPath) -> Option<usize> {
    if stroke.dash.is_empty() {
        return Some(0);
    }
    let period: f64 = stroke.dash.iter().sum::<f64>() / (stroke.dash.len() / 2) as f64;
    let dashes = path.perimeter(1.0) / period;
    (period >= FINEST_DASH_PERIOD && dashes <= MOST_DASHES).then_some(dashes as usize)
}

/// Gives about the number of dashes along `path`, after making the stroke solid if they cannot be drawn.
pub(crate) fn settle_dashes(stroke: &mut Stroke, path: &BezPath) -> usize {
    if let Some(dashes) = count_dashes(stroke, path) {
        return dashes;
    }
    let period: f64 = stroke.dash.iter().sum();
    let caps = if stroke.cap == LineCap::Butt { 0.0 } else { stroke.width };
    let painted: f64 = stroke.dash.iter().step_by(2).map(|length| length + caps).sum();
    stroke.opacity *= (painted / period).min(1.0) as f32;
    stroke.dash = [].into();
    0
}
