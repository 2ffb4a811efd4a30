//! Targets on a map: the figures of its shapes, and points and ranges in degrees.

use callout_base::Result;
use callout_layout::{Channel, Item, Region};
use kurbo::{Circle, Point, Rect};

use super::{Datum, Lookup, MarkItem, NamedValue, Spot, SpotKind, Stage, axis::literal, found};
use crate::{
    figure::{self, Figure},
    format,
    grammar::{Coordinate, DataRange, DataSpace},
};

impl<'a> Stage<'a> {
    /// What shows of an item of a geoshape mark.
    pub fn region(&self, of: MarkItem) -> Option<Region<'a>> {
        self.all_items(of.mark).region(of.item)
    }

    /// The figure of a geoshape: its largest part, or else its longest line, or else its first point.
    pub(super) fn figure_on_map(&self, mark: usize, item: &Item) -> Figure {
        // A geoshape has a leaf for each item.
        let Some(region) = self.region(MarkItem { mark, item: item.leaf }) else { return Figure::Rect(item.bounds) };
        let area = region.parts().next().map(|mut rings| Figure::Outline(rings.swap_remove(0)));
        let line = || region.longest_line().map(Figure::Line);
        area.or_else(line).unwrap_or(Figure::Disc(Circle::new(item.anchor, region.point_radius())))
    }

    /// The hull of a region's largest part with the islands near it, if there are any. Overseas parts stay out.
    pub(super) fn with_islands(&self, of: MarkItem) -> Option<Figure> {
        let mut parts = self.region(of)?.parts().map(|mut rings| rings.swap_remove(0));
        let mut points = parts.next()?;
        let main = points.len();
        let mut bounds = figure::bounds(&points);
        let reach = bounds.size().max_side();
        let mut islands: Vec<Vec<Point>> = parts.collect();
        let gap = |bounds: Rect, island: &[Point]| {
            let own = figure::bounds(island);
            let both = bounds.union(own);
            (both.width() - bounds.width() - own.width()).max(both.height() - bounds.height() - own.height())
        };
        islands.sort_by(|a, b| gap(bounds, a).total_cmp(&gap(bounds, b)));
        for island in islands {
            // A large island belongs from further off than a rock does.
            let own = figure::bounds(&island);
            if gap(bounds, &island) <= (3.0 * own.size().max_side()).min(reach) {
                bounds = bounds.union(own);
                points.extend(island);
            }
        }
        (points.len() > main).then(|| Figure::Outline(figure::convex_hull(points)))
    }
}

fn degrees(stage: &Stage, coordinate: &Coordinate) -> Result<Lookup<f64>> {
    let number = match coordinate {
        Coordinate::Aggregate(_) => None,
        _ => Some(literal(stage, coordinate)?.number_or_nan()).filter(|number| number.is_finite()),
    };
    Ok(number.ok_or("on a map, a longitude or a latitude must be a number".into()))
}

/// The point at a longitude and a latitude, or the box around a range of them. If `strict`, it must be in the plot.
pub fn in_degrees(stage: &Stage, view: usize, space: &DataSpace, strict: bool) -> Result<Lookup<Vec<Spot>>> {
    if !stage.chart.is_map(view) {
        return Ok(Err("the chart is no map, so it has no longitude or latitude".into()));
    }
    let xs = space.xs();
    let ys = space.ys();
    let longitude = found!(degrees(stage, xs[0])?);
    let latitude = found!(degrees(stage, ys[0])?);
    let figure = if xs.len() > 1 || ys.len() > 1 {
        let east = found!(degrees(stage, xs[xs.len() - 1])?);
        let north = found!(degrees(stage, ys[ys.len() - 1])?);
        Figure::Rect(found!(box_around(stage, view, [longitude, east], [latitude, north])))
    } else {
        let plot = stage.plot(view).inflate(1.0, 1.0);
        let pixel = stage.chart.pixel_of(view, longitude, latitude).filter(|pixel| !strict || plot.contains(*pixel));
        Figure::Point(found!(
            pixel.ok_or_else(|| format!("longitude {longitude}, latitude {latitude} is not on the map"))
        ))
    };
    let named = [(Channel::Longitude, longitude), (Channel::Latitude, latitude)].map(|(channel, degrees)| NamedValue {
        name: channel.name().into(),
        channel: Some(channel),
        value: degrees.into(),
        words: format::plain(&degrees.into(), &stage.chart.env),
    });
    Ok(Ok(vec![Spot { datum: Datum::of_values(named.into()), ..Spot::new(figure, view, SpotKind::Data) }]))
}

/// The box around a range in degrees. An end that is left out is that of the globe.
pub fn range_in_degrees(stage: &Stage, view: usize, range: &DataRange) -> Result<Lookup<Rect>> {
    let end =
        |given: &Option<Coordinate>, usual: f64| given.as_ref().map_or(Ok(Ok(usual)), |given| degrees(stage, given));
    let longitudes = [found!(end(&range.x, -180.0)?), found!(end(&range.x2, 180.0)?)];
    let latitudes = [found!(end(&range.y, -90.0)?), found!(end(&range.y2, 90.0)?)];
    Ok(box_around(stage, view, longitudes, latitudes))
}

/// Meridians and parallels curve, and some of the range may be cut away, so it is sampled all over.
fn box_around(stage: &Stage, view: usize, longitudes: [f64; 2], latitudes: [f64; 2]) -> Lookup<Rect> {
    const STEPS: u32 = 32;
    let across =
        |[from, to]: [f64; 2]| (0..=STEPS).map(move |step| from + (to - from) * f64::from(step) / f64::from(STEPS));
    let places = across(longitudes).flat_map(|x| across(latitudes).map(move |y| (x, y)));
    let pixels: Vec<Point> = places.filter_map(|(x, y)| stage.chart.pixel_of(view, x, y)).collect();
    let bounds = figure::bounds(&pixels);
    let plot = stage.plot(view);
    match !pixels.is_empty() && bounds.overlaps(plot) {
        true => Ok(bounds.intersect(plot)),
        false => Err("that range of longitudes and latitudes is not on the map".into()),
    }
}
