//! Text marks.

use callout_base::Result;
use callout_encode::Declaration;
use callout_scene::{Align, Baseline, Font, Point, Text, Vec2};

use super::{
    Canvas, Drawn, Listing,
    arc::polar,
    channels::{ANGLE, RADIUS, SIZE, TEXT, THETA},
    position::Rest,
};
use crate::{
    chart::main_color,
    spec::{Channel, Direction, Italic, Weight},
};

pub const CHANNELS: &[Declaration] = &[TEXT, SIZE, ANGLE, THETA, RADIUS];
pub const FONT_SIZE: f64 = 11.0;

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let (unit, props, fonts) = (canvas.unit, &canvas.unit.props, canvas.fonts);
    let (x, y) = (canvas.position(Channel::X, Rest::Middle)?, canvas.position(Channel::Y, Rest::Middle)?);
    let around = |channel| match unit.channel(channel).is_some() || canvas.fixed_position(channel).is_some() {
        true => canvas.position(channel, Rest::Low),
        false => Ok(vec![0.0; canvas.table.len()]),
    };
    let (theta, radius) = (around(Channel::Theta)?, around(Channel::Radius)?);
    let texts = canvas.lines(unit.channel(Channel::Text), &props.text)?;
    canvas.afford_copies(&texts, |lines| lines.iter().flat_map(|lines| &lines.0).map(|line| line.len() + 1).sum())?;
    let sizes = canvas.encode(Channel::Size, &props.font_size)?;
    let angles = canvas.encode(Channel::Angle, &props.angle)?;
    let (dx, dy) = (canvas.property_or(&props.dx, 0.0)?, canvas.property_or(&props.dy, 0.0)?);
    let aligns = canvas.property_or(&props.align, Align::Center)?;
    let baselines = canvas.property_or(&props.baseline, Baseline::Middle)?;
    let families = canvas.property_or(&props.font, Font::sans(FONT_SIZE).family)?;
    let (weights, italics) =
        (canvas.property_or(&props.font_weight, Weight(400))?, canvas.property_or(&props.font_style, Italic(false))?);
    let (limits, line_heights) = (canvas.property_or(&props.limit, 0.0)?, canvas.property(&props.line_height)?);
    let styles = canvas.styles()?;
    let ellipsis = props.ellipsis.as_deref().unwrap_or("\u{2026}");

    let mut listing = Listing::default();
    for row in 0..canvas.table.len() {
        fonts.job().checkpoint()?;
        let position = Point::new(x[row], y[row]) + polar(radius[row], theta[row]);
        let Some(lines) = texts.get(row).as_ref().filter(|lines| position.is_finite() && !lines.is_blank()) else {
            continue;
        };
        let size = sizes.get(row).unwrap_or(FONT_SIZE);
        let font =
            Font { family: families.get(row).clone(), size, weight: weights.get(row).0, italic: italics.get(row).0 };
        let shorten = |line: &str| match props.direction {
            Some(Direction::RightToLeft) => {
                reversed(&fonts.truncate(&reversed(line), &font, *limits.get(row), &reversed(ellipsis)))
            }
            _ => fonts.truncate(line, &font, *limits.get(row), ellipsis).into_owned(),
        };
        let lines = lines.broken_at(props.line_break.as_deref()).into_iter().map(shorten).collect();
        let text = Text {
            lines,
            position,
            offset: Vec2::new(*dx.get(row), *dy.get(row)),
            angle: angles.get(row).unwrap_or(0.0),
            align: *aligns.get(row),
            baseline: *baselines.get(row),
            line_height: line_heights.get(row).unwrap_or(size + 2.0),
            font,
            style: styles.get(row),
            halo: None,
        };
        listing.push(row, position, text.bounds(fonts), main_color(&text.style), text);
    }
    Ok(listing.into())
}

fn reversed(text: &str) -> String {
    text.chars().rev().collect()
}
