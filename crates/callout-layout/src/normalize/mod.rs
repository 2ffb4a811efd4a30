//! Rewrites shorthand to a small core, and fills in what Vega-Lite infers.

mod boxplot;
mod composite;
mod def;
mod error_mark;
mod map;
mod orient;
mod overlay;
mod props;
mod stack;
mod unheeded;
mod unit;

use std::sync::Arc;

use callout_base::{Diagnostic, Job, Result};

pub use composite::{Statistic, Summary};
pub use def::{ChannelEncoding, Choice, Def};
pub use stack::Stacking;
pub use unit::Unit;

use crate::{
    MarkPart, Terrain,
    spec::{Body, Channel, ChannelDef, Common, Config, GridBounds, GridProps, MarkType, PerAxis, UnitSpec, ViewSpec},
};
use unit::Part;

pub fn view(spec: ViewSpec<UnitSpec>, config: &Config, job: &Job) -> Result<ViewSpec<Unit>> {
    Normalizer { config, job }.view(spec, false)
}

struct Normalizer<'a> {
    config: &'a Config,
    job: &'a Job,
}

impl Normalizer<'_> {
    fn view(&self, spec: ViewSpec<UnitSpec>, in_layer: bool) -> Result<ViewSpec<Unit>> {
        let all =
            |views: Vec<_>, in_layer| views.into_iter().map(|view| self.view(view, in_layer)).collect::<Result<_>>();
        let mut common = spec.common;
        let body = match spec.body {
            Body::Unit(unit) => return self.unit(common, unit, in_layer),
            Body::Layer(layers) => Body::Layer(all(layers, true)?),
            Body::Facet { facets, grid, mut child } => {
                hoist_transforms(&mut child.common, &mut common, &facets);
                Body::Facet { facets, grid, child: Box::new(self.view(*child, false)?) }
            }
            Body::Concat { grid, columns, children } => Body::Concat { grid, columns, children: all(children, false)? },
        };
        Ok(ViewSpec { common, body })
    }

    /// A unit with `row`, `column` or `facet` channels becomes a facet around the rest.
    fn unit(&self, common: Common, mut unit: Box<UnitSpec>, in_layer: bool) -> Result<ViewSpec<Unit>> {
        let mut take = |channel| Some((channel, unit.encoding.remove(channel).filter(|def| def.has_field())?));
        let mut facets: Vec<_> =
            [Channel::Row, Channel::Column, Channel::Facet].into_iter().filter_map(&mut take).collect();
        if facets.len() > 1 {
            facets.retain(|(channel, _)| *channel != Channel::Facet);
        }
        if let Some((channel, def)) = facets.first().filter(|_| in_layer) {
            let warning = Diagnostic::spec(format!("a layer cannot be split by \"{}\"", channel.name())).at(&def.path);
            self.job.warn(warning.with_help("put the layers in the \"spec\" of a \"facet\""));
            facets.clear();
        }
        if facets.is_empty() {
            return self.parts(common, *unit);
        }
        if let Some((_, def)) = facets.iter().find(|(_, def)| def.grid.bounds == Some(GridBounds::Flush)) {
            let warning = Diagnostic::spec("as in Vega-Lite, a channel's \"bounds\" is passed over").at(&def.path);
            self.job.warn(warning.with_help("set it on a view that has \"facet\" and \"spec\""));
        }
        let grid = facets.iter().fold(unit.grid.clone(), |grid, (channel, def)| match channel {
            Channel::Facet => GridProps { bounds: None, ..def.grid.clone() }.or(&grid),
            _ => GridProps {
                align: along(*channel, def.grid.align, grid.align),
                center: along(*channel, def.grid.center, grid.center),
                spacing: along(*channel, def.grid.spacing, grid.spacing),
                ..grid
            },
        });
        let Common { width, height, backdrop, selections, .. } = common.clone();
        let inner = Common { path: common.path.clone(), width, height, backdrop, selections, ..Common::default() };
        let child = Box::new(self.parts(inner, *unit)?);
        Ok(ViewSpec { common: Common { selections: Vec::new(), ..common }, body: Body::Facet { facets, grid, child } })
    }

    /// A composite mark, or a path with an overlay, becomes a layer for each part.
    fn parts(&self, common: Common, unit: UnitSpec) -> Result<ViewSpec<Unit>> {
        let repeat_name = unit.repeat_name.clone();
        let projection = unit.projection.clone();
        let terrain = match common.data.clone().flatten() {
            Some(source) if source.is_sphere() => Terrain::Sphere,
            Some(source) if source.is_graticule() => Terrain::Graticule,
            _ => Terrain::Features,
        };
        let parts = match unit.mark.mark_type {
            MarkType::Boxplot => boxplot::parts(unit, self.config, self.job)?,
            MarkType::Errorbar | MarkType::Errorband => error_mark::parts(unit, self.config, self.job)?,
            MarkType::Plain(kind) => overlay::parts(Part::new(kind, unit.mark.props, unit.encoding), self.config),
            MarkType::Custom(mark) => vec![Part::custom(mark, unit.mark.props, unit.encoding)],
        };
        let mut units = (parts.into_iter())
            .map(|part| Part { projection: projection.clone(), terrain, ..part })
            .map(|part| Unit::new(part, &common.path, self.config, self.job).map(Box::new))
            .collect::<Result<Vec<_>>>()?;
        mark_details(&mut units);
        units.iter_mut().for_each(|unit| unit.repeat_name.clone_from(&repeat_name));
        let layer = |unit| ViewSpec {
            common: Common { path: common.path.clone(), ..Common::default() },
            body: Body::Unit(unit),
        };
        let body = match units.len() {
            1 => Body::Unit(units.remove(0)),
            _ => Body::Layer(units.into_iter().map(layer).collect()),
        };
        Ok(ViewSpec { common, body })
    }
}

/// As in Vega-Lite, the first transforms of a facet's view run before the rows are split. A filter then leaves no empty
/// cells, and the facet can use a field that they make. Those that relate rows to each other stay within each cell.
fn hoist_transforms(inner: &mut Common, outer: &mut Common, facets: &[(Channel, ChannelDef)]) {
    if inner.data.is_some() {
        return;
    }
    let is_split_by =
        |name: &String| facets.iter().filter_map(|(_, def)| def.field.as_ref()).any(|by| by.field.name() == name);
    let needed = inner.transforms.iter().rposition(|transform| transform.outputs().iter().any(is_split_by));
    let mut count = needed.map_or(0, |last| last + 1);
    count += inner.transforms[count..].iter().take_while(|transform| transform.spans_cells()).count();
    Arc::make_mut(&mut outer.transforms).extend(Arc::make_mut(&mut inner.transforms).drain(..count));
}

/// One part stands for a whole box or error bar: the one that spans it, or else the first that is drawn.
fn mark_details(parts: &mut [Box<Unit>]) {
    let is_summary = |unit: &Unit| unit.part.is_some_and(MarkPart::is_summary);
    let find = |wanted: MarkPart| parts.iter().position(|unit| unit.part == Some(wanted));
    let spanning = [MarkPart::Box, MarkPart::Band, MarkPart::Rule].into_iter().find_map(find);
    let principal = spanning.or(parts.iter().position(|unit| is_summary(unit)));
    for (index, unit) in parts.iter_mut().enumerate() {
        unit.is_detail = is_summary(unit) && Some(index) != principal;
    }
}

/// `settings`, with what a `row` or `column` channel says for its own direction.
fn along<T: Copy>(channel: Channel, own: Option<PerAxis<T>>, settings: Option<PerAxis<T>>) -> Option<PerAxis<T>> {
    let Some(own) = own else { return settings };
    let settings = settings.unwrap_or(PerAxis { row: None, column: None });
    Some(match channel {
        Channel::Row => PerAxis { row: own.row, ..settings },
        _ => PerAxis { column: own.column, ..settings },
    })
}
