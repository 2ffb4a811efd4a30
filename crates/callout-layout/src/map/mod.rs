//! Which units share each projection, what they draw with it, and how it is fitted to a plot.

mod brush;
mod check;
mod content;
mod share;

use std::sync::Arc;

use callout_base::{Diagnostic, Job, Limit, Result};
use callout_data::read_geojson;
use callout_geo::{Coord, Figure, Geometry, Kind, Projection, Rect, Settings};
use callout_scene::Size;
use rayon::prelude::*;

pub use brush::{Brush, Hindsight};
pub use content::{Content, places};

use crate::{data::Model, spec::ProjectionSpec};

/// With fewer vertices than this, starting threads costs more than it saves.
const FEW_VERTICES: usize = 20_000;

/// All about a chart's maps that does not depend on the size of the picture.
#[derive(Default)]
pub struct Maps {
    maps: Vec<Map>,
    /// For each unit that is on a map, the map's index and what it has there. Empty if none is.
    of_unit: Vec<Option<(usize, Content)>>,
}

/// One projection.
pub struct Map {
    pub spec: ProjectionSpec,
    settings: Settings,
    /// The plot whose size it takes.
    plot: usize,
    /// The box that is fitted to the plot, through the trial projection.
    measured: Option<Rect>,
}

impl Maps {
    pub fn new(model: &Model, job: &Job) -> Result<Self> {
        let mut maps = Self::default();
        let mut reader = content::Reader::default();
        for share::Shared { spec, kind, units } in share::resolve(model) {
            let read = |reader: &mut content::Reader, kind: Kind| -> Result<Vec<Content>> {
                units.iter().map(|unit| reader.read(&model.units[*unit], kind.surface())).collect()
            };
            let mut settings = spec.props.settings(kind);
            let mut contents = read(&mut reader, kind)?;
            for key in spec.props.unheeded(kind) {
                let message = format!("the {} projection has no {key}, so that is passed over", kind.name());
                job.warn(Diagnostic::spec(message).at(&spec.path.key(key)));
            }
            let members: Vec<_> = units.iter().map(|unit| &model.units[*unit]).collect();
            if kind != Kind::Identity && check::degrees(&members, &contents) == check::Verdict::Planar {
                settings = Settings::new(Kind::Identity);
                settings.reflect_y = true;
                contents = read(&mut reader, Kind::Identity)?;
            }
            let measured = measure(&spec, settings, &contents, job)?;
            maps.of_unit.resize_with(model.units.len(), || None);
            for (unit, content) in units.iter().zip(contents) {
                maps.of_unit[*unit] = Some((maps.maps.len(), content));
            }
            maps.maps.push(Map { spec, settings, plot: members[0].plot, measured });
        }
        maps.limit_vertices(model, job)?;
        Ok(maps)
    }

    /// A facet may draw the same shapes many times over.
    fn limit_vertices(&self, model: &Model, job: &Job) -> Result<()> {
        let mut vertices = 0;
        for (data, entry) in model.units.iter().zip(&self.of_unit) {
            if let Some((_, Content::Shapes { drawn, .. })) = entry {
                vertices += drawn.iter().map(|geometry| geometry.vertex_count()).sum::<usize>();
                job.limit(Limit::Vertices, vertices).map_err(|error| error.at(&data.unit.path))?;
            }
        }
        Ok(())
    }

    /// The index of a unit's map.
    pub fn index(&self, unit: usize) -> Option<usize> {
        self.of_unit.get(unit)?.as_ref().map(|(index, _)| *index)
    }

    pub fn map(&self, unit: usize) -> Option<&Map> {
        self.index(unit).map(|index| &self.maps[index])
    }

    pub fn content(&self, unit: usize) -> Option<&Content> {
        self.of_unit.get(unit)?.as_ref().map(|(_, content)| content)
    }

    /// Each map's projection, for plots of these sizes.
    pub fn projections(&self, sizes: &[Size]) -> Vec<Arc<Projection>> {
        self.maps.iter().map(|map| Arc::new(map.projection(sizes[map.plot]))).collect()
    }
}

impl Map {
    fn projection(&self, size: Size) -> Projection {
        let props = &self.spec.props;
        let plot = Rect::new(Coord::zero(), Coord { x: size.width, y: size.height });
        let mut settings = self.settings;
        settings.translate = props.translate.unwrap_or(plot.center());
        match self.measured {
            Some(measured) => Projection::fitted(settings, measured, props.room.unwrap_or(plot)),
            None => Projection::new(settings),
        }
    }
}

/// The box around what a map is fitted to; none if it is not fitted, or nothing shows.
fn measure(spec: &ProjectionSpec, settings: Settings, contents: &[Content], job: &Job) -> Result<Option<Rect>> {
    let props = &spec.props;
    let trial = Projection::trial(settings);
    if let Some(fit) = props.fit.as_ref().filter(|_| !props.is_placed_by_hand() || props.room.is_some()) {
        let (geometry, _) = read_geojson(fit, settings.kind.surface());
        let bounds = project(&trial, &[Arc::new(geometry)], job, |figure| figure.bounds())?.pop().flatten();
        if bounds.is_some() {
            return Ok(bounds);
        }
        let warning = Diagnostic::spec("nothing in \"fit\" is on the map, so it is passed over");
        job.warn(warning.at(&spec.path.key("fit")).with_help("it takes GeoJSON: features, geometries or collections"));
    }
    // Planar coordinates that were taken for degrees have no use for a scale that was meant for a globe.
    if props.is_placed_by_hand() && (settings.kind != Kind::Identity || props.kind == Some(Kind::Identity)) {
        return Ok(None);
    }
    let mut boxes = project(&trial, &content::distinct_shapes(contents), job, |figure| figure.bounds())?;
    boxes.extend(contents.iter().map(|content| trial.bounds_of_points(content.places().iter().copied())));
    Ok(boxes.into_iter().flatten().reduce(union))
}

fn union(a: Rect, b: Rect) -> Rect {
    let low = Coord { x: a.min().x.min(b.min().x), y: a.min().y.min(b.min().y) };
    let high = Coord { x: a.max().x.max(b.max().x), y: a.max().y.max(b.max().y) };
    Rect::new(low, high)
}

/// What `finish` makes of each geometry's figure. The points that are added along edges count towards the limit.
pub fn project<T: Send>(
    projection: &Projection,
    geometries: &[Arc<Geometry>],
    job: &Job,
    finish: impl Fn(Figure) -> T + Sync,
) -> Result<Vec<T>> {
    let most = job.limits().get(Limit::Vertices) as usize;
    let drawn = std::sync::atomic::AtomicUsize::new(0);
    let one = |geometry: &Arc<Geometry>| {
        job.checkpoint()?;
        let figure = projection.figure(geometry, most).ok();
        let count = figure.as_ref().map_or(most.saturating_add(1), Figure::vertex_count);
        let total = drawn.fetch_add(count, std::sync::atomic::Ordering::Relaxed).saturating_add(count);
        // The total depends on which thread came first, and the message must not.
        job.limit(Limit::Vertices, total.min(most.saturating_add(1)))?;
        Ok(finish(figure.unwrap_or_default()))
    };
    match geometries.iter().map(|geometry| geometry.vertex_count()).sum() {
        0..FEW_VERTICES => geometries.iter().map(one).collect(),
        _ => geometries.par_iter().map(one).collect(),
    }
}
