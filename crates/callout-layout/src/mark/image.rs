//! Image marks.

use std::sync::Arc;

use callout_base::{Color, ErrorKind, Result};
use callout_encode::Declaration;
use callout_scene::{Image, ImageData, Rect, Size};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Canvas, Drawn, Listing,
    band::Span,
    channels::{LATITUDE2, LONGITUDE2, URL, X2, Y2},
    position::Rest,
};
use crate::spec::Channel;

pub const CHANNELS: &[Declaration] = &[URL, X2, Y2, LONGITUDE2, LATITUDE2];

/// `taken` gets the room that the images are given, which one that keeps its aspect may not fill.
pub fn draw(canvas: &Canvas, taken: &mut Option<Rect>) -> Result<Drawn> {
    let (unit, props) = (canvas.unit, &canvas.unit.props);
    // With no size and no second end, an image has its own size about its position.
    let span = |channel, has_size: bool| match has_size
        || unit.secondary(channel).is_some()
        || unit.has_second_place()
        || canvas.scale(channel).is_some_and(|scale| scale.kind().is_discrete())
    {
        true => canvas.span(channel),
        false => canvas.position(channel, Rest::Middle).map(|at| Span { from: at.clone(), to: at }),
    };
    let (x, y) = (span(Channel::X, props.width.is_some())?, span(Channel::Y, props.height.is_some())?);
    let (urls, opacities) =
        (canvas.strings(Channel::Url, &props.url)?, canvas.number(Channel::Opacity, &props.opacity, 1.0)?);
    let url_of = |row: usize| {
        let is_placed = (x.from[row] + x.to[row] + y.from[row] + y.to[row]).is_finite();
        urls.get(row).as_deref().filter(|url| !url.is_empty() && is_placed)
    };
    let loaded = load((0..canvas.table.len()).filter_map(url_of), canvas)?;
    let mut listing = Listing::default();
    for row in 0..canvas.table.len() {
        let room = Rect::from_points((x.from[row], y.from[row]), (x.to[row], y.to[row]));
        let Some(data) = url_of(row).and_then(|url| loaded.get(url)).cloned() else { continue };
        let rect = Rect::from_center_size(room.center(), fitted(data.size(), room.size(), props.aspect != Some(false)));
        *taken = Some(taken.unwrap_or(room).union(room).union(rect));
        let image = Image { data, rect, opacity: *opacities.get(row), smooth: props.smooth != Some(false) };
        listing.push(row, rect.center(), rect, Color::TRANSPARENT, image);
    }
    Ok(listing.into())
}

/// The images that can be read. Each of the others is a warning.
fn load<'a>(urls: impl Iterator<Item = &'a str>, canvas: &Canvas) -> Result<FxHashMap<&'a str, Arc<ImageData>>> {
    let job = canvas.env.job();
    let mut seen = FxHashSet::default();
    let urls: Vec<&str> = urls.filter(|url| seen.insert(*url)).collect();
    let mut loaded = FxHashMap::default();
    for (url, result) in urls.iter().zip(ImageData::load_all(&urls, job)) {
        match result {
            Ok(data) => _ = loaded.insert(*url, Arc::new(data)),
            Err(error) if error.kind() == ErrorKind::Data => {
                let message = format!("{}, so that image is left out", error.message());
                job.warn(error.with_message(message).at(&canvas.unit.path.key("mark")));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(loaded)
}

/// The size of an image in `room`, where a side of 0 is no limit.
fn fitted(own: Size, room: Size, keeps_aspect: bool) -> Size {
    let ratios = [room.width / own.width, room.height / own.height].map(|ratio| (ratio > 0.0).then_some(ratio));
    match ratios {
        [Some(_), Some(_)] if !keeps_aspect => room,
        _ => own * ratios.into_iter().flatten().reduce(f64::min).unwrap_or(1.0),
    }
}
