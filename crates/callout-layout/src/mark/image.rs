//! Image marks.

use std::sync::Arc;

use callout_base::{Color, Result};
use callout_encode::Declaration;
use callout_scene::{Image, ImageData, Rect, Size};
use rustc_hash::FxHashMap;

use super::{
    Canvas, Drawn, Listing,
    band::Span,
    channels::{URL, X2, Y2},
    position::Rest,
};
use crate::spec::Channel;

pub const CHANNELS: &[Declaration] = &[URL, X2, Y2];

pub fn draw(canvas: &Canvas) -> Result<Drawn> {
    let (unit, props) = (canvas.unit, &canvas.unit.props);
    // With no size and no second end, an image has its own size about its position.
    let span = |channel, has_size: bool| match has_size
        || unit.secondary(channel).is_some()
        || canvas.scale(channel).is_some_and(|scale| scale.kind().is_discrete())
    {
        true => canvas.span(channel),
        false => canvas.position(channel, Rest::Middle).map(|at| Span { from: at.clone(), to: at }),
    };
    let (x, y) = (span(Channel::X, props.width.is_some())?, span(Channel::Y, props.height.is_some())?);
    let (urls, opacities) =
        (canvas.strings(Channel::Url, &props.url)?, canvas.number(Channel::Opacity, &props.opacity, 1.0)?);
    let mut loaded: FxHashMap<&str, Arc<ImageData>> = FxHashMap::default();
    let mut listing = Listing::default();
    for row in 0..canvas.table.len() {
        let room = Rect::from_points((x.from[row], y.from[row]), (x.to[row], y.to[row]));
        let is_placed = (x.from[row] + x.to[row] + y.from[row] + y.to[row]).is_finite();
        let Some(url) = urls.get(row).as_deref().filter(|url| !url.is_empty() && is_placed) else { continue };
        let data = match loaded.get(url) {
            Some(data) => data.clone(),
            None => Arc::new(ImageData::load(url, canvas.env.job())?),
        };
        loaded.insert(url, data.clone());
        let rect = Rect::from_center_size(room.center(), fitted(data.size(), room.size(), props.aspect != Some(false)));
        let image = Image { data, rect, opacity: *opacities.get(row), smooth: props.smooth != Some(false) };
        listing.push(row, rect.center(), rect, Color::TRANSPARENT, image);
    }
    Ok(listing.into())
}

/// The size of an image in `room`, where a side of 0 is no limit.
fn fitted(own: Size, room: Size, keeps_aspect: bool) -> Size {
    let ratios = [room.width / own.width, room.height / own.height].map(|ratio| (ratio > 0.0).then_some(ratio));
    match ratios {
        [Some(_), Some(_)] if !keeps_aspect => room,
        _ => own * ratios.into_iter().flatten().reduce(f64::min).unwrap_or(1.0),
    }
}
