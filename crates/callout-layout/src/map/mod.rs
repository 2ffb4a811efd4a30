//! Which units share each projection, what they draw with it, and how it is fitted to a plot.

mod brush;
mod check;
mod content;
mod project;
mod share;

use std::sync::Arc;

use callout_base::{Diagnostic, Job, Limit, Result};
use callout_data::read_geojson;
use callout_geo::{Coord, Kind, Projection, Rect, Settings};
use callout_scene::Size;

pub use brush::{Brush, Hindsight};
pub use check::quoted;
pub use content::{Content, places};
pub use project::Drafts;

use crate::{data::Model, spec::ProjectionSpec};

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
    /// The shapes as they were measured.
    pub drafts: Drafts,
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
            let mut drafts = Drafts::default();
            let measured = measure(&spec, settings, &contents, &mut drafts, job)?;
            maps.of_unit.resize_with(model.units.len(), || None);
            for (unit, content) in units.iter().zip(contents) {
                maps.of_unit[*unit] = Some((maps.maps.len(), content));
            }
            maps.maps.push(Map { spec, settings, plot: members[0].plot, measured, drafts });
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
fn measure(
    spec: &ProjectionSpec,
    settings: Settings,
    contents: &[Content],
    drafts: &mut Drafts,
    job: &Job,
) -> Result<Option<Rect>> {
    let props = &spec.props;
    let trial = Projection::trial(settings);
    if let Some(fit) = props.fit.as_ref().filter(|_| !props.is_placed_by_hand() || props.room.is_some()) {
        let (geometry, _) = read_geojson(fit, settings.kind.surface());
        let bounds = Drafts::default().measure(&trial, &[Arc::new(geometry)], job)?.pop().flatten();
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
    let mut boxes = drafts.measure(&trial, &content::distinct_shapes(contents), job)?;
    boxes.extend(contents.iter().map(|content| trial.bounds_of_points(content.places().iter().copied())));
    Ok(boxes.into_iter().flatten().reduce(union))
}

fn union(a: Rect, b: Rect) -> Rect {
    let low = Coord { x: a.min().x.min(b.min().x), y: a.min().y.min(b.min().y) };
    let high = Coord { x: a.max().x.max(b.max().x), y: a.max().y.max(b.max().y) };
    Rect::new(low, high)
}
