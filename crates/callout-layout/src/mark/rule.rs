//! Rules: a straight line for each row.

use callout_base::Result;
use callout_encode::Declaration;
use callout_scene::{BezPath, Point, Rect, Shape, Style};

use super::{
    Canvas, Drawn, Listing,
    channels::{LATITUDE2, LONGITUDE2, SIZE, STROKE_DASH, X2, Y2},
    position::Rest,
};
use crate::{chart::main_color, spec::Channel};

pub const CHANNELS: &[Declaration] = &[X2, Y2, LONGITUDE2, LATITUDE2, SIZE, STROKE_DASH];

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let unit = canvas.unit;
    let mut listing = Listing::default();
    if !unit.has_places()
        && [Channel::X, Channel::Y]
            .into_iter()
            .all(|channel| unit.channel(channel).is_none() && canvas.fixed_position(channel).is_none())
    {
        return Ok(listing.into());
    }
    let ends = |channel| -> Result<_> {
        let runs_along = unit.orient.map(|orient| orient.measure() == channel);
        let to = canvas.position(channel, if runs_along == Some(true) { Rest::High } else { Rest::Middle })?;
        let has_end = channel.secondary().is_some_and(|end| canvas.fixed_position(end).is_some());
        let from = if runs_along == Some(false) && !has_end {
            to.clone()
        } else {
            canvas.second_position(channel, Rest::Low)?
        };
        Ok((to, from))
    };
    let ((x, x2), (y, y2), styles) = (ends(Channel::X)?, ends(Channel::Y)?, canvas.styles()?);
    for row in 0..canvas.table.len() {
        let (to, from) = (Point::new(x[row], y[row]), Point::new(x2[row], y2[row]));
        if to.is_finite() && from.is_finite() {
            let mut path = BezPath::new();
            path.move_to(to);
            path.line_to(from);
            let style = Style { fill: None, ..styles.get(row) };
            listing.push(
                row,
                to.midpoint(from),
                Rect::from_points(to, from),
                main_color(&style),
                Shape { path, style },
            );
        }
    }
    Ok(listing.into())
}
