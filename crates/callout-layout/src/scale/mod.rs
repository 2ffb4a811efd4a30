//! Which units share each scale, axis and legend, and the scales themselves.

mod defaults;
mod domain;
mod mapping;
mod range;
mod share;
mod size;

use std::{
    borrow::Cow,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use callout_base::Result;
use callout_data::Env;
use callout_encode::{Domain, DomainDef, Mapping, Scale, ScaleDef, ScaleKind, Visual};
use callout_geo::Projection;
use rustc_hash::FxHashMap;

pub use defaults::{band_padding, kind, needs_number};
pub use range::unit_duration;
pub use share::Guide;
pub use size::{Sizing, is_unsized, uses_step};

use crate::{
    Room,
    data::{Model, UnitData},
    map::Maps,
    normalize::Def,
    spec::{Channel, Config, Selection},
};

/// All about scales and guides that does not depend on the size of the picture.
pub struct Plan {
    pub scales: Vec<Planned>,
    pub maps: Maps,
    /// For each unit, the scale of each of its channels.
    of_unit: Vec<Vec<(Channel, usize)>>,
    /// The axes of each plot.
    pub axes: Vec<Vec<Guide>>,
    /// The legends of each view that has some, by its id.
    pub legends: FxHashMap<usize, Vec<Guide>>,
    /// The channels whose axes stand in a facet's headers rather than in its cells, by the facet's id.
    pub header_axes: FxHashMap<usize, Vec<Channel>>,
}

pub struct Planned {
    pub channel: Channel,
    pub kind: ScaleKind,
    pub units: Vec<usize>,
    pub def: ScaleDef,
    pub domain: Domain,
    /// Whether an interval selection pans and zooms it.
    pub is_bound: bool,
    /// The range that `"range": {"field": ...}` takes from the data.
    field_range: Option<Vec<Visual>>,
}

impl Planned {
    /// Whether the data, and not the spec, decides the low and the high end of the domain.
    pub fn free_ends(&self) -> [bool; 2] {
        let def = &self.def;
        let is_given =
            matches!(def.domain, Some(DomainDef::Values(_))) || def.domain_raw.is_some() || def.bins.is_some();
        let is_free = self.kind.is_continuous() && !is_given;
        [&def.domain_min, &def.domain_max].map(|end| is_free && end.is_none())
    }
}

impl Plan {
    pub fn new(model: &Model, config: &Config, env: &Env) -> Result<Self> {
        let shared = share::resolve(model, config, env.job());
        let mut of_unit = vec![Vec::new(); model.units.len()];
        let mut scales = Vec::new();
        for (index, share::Shared { channel, kind, units }) in shared.scales.into_iter().enumerate() {
            env.job().checkpoint()?;
            units.iter().for_each(|unit| of_unit[*unit].push((channel, index)));
            let members: Vec<_> = members(model, &units, channel).collect();
            let mut def = defaults::complete(&members, kind, config);
            let (domain, field_range) = domain::of(&members, kind, &mut def, model)?;
            let binds = |selection: &&Selection| selection.binds_scales && selection.covers(channel);
            let is_bound =
                kind.is_continuous() && members.iter().any(|member| member.data.selections.iter().any(binds));
            scales.push(Planned { channel, kind, units, def, domain, is_bound, field_range });
        }
        let maps = Maps::new(model, env.job())?;
        Ok(Self { scales, maps, of_unit, axes: shared.axes, legends: shared.legends, header_axes: shared.header_axes })
    }

    pub fn index(&self, unit: usize, channel: Channel) -> Option<usize> {
        self.of_unit[unit].iter().find(|(known, _)| *known == channel.primary()).map(|(_, index)| *index)
    }

    /// A scale's domain, widened to the values that `room` asks it to reach.
    fn domain_with(&self, index: usize, room: &Room) -> Cow<'_, Domain> {
        let mut domain = Cow::Borrowed(&self.scales[index].domain);
        for reach in room.reaches.iter().filter(|reach| self.index(reach.mark, reach.channel) == Some(index)) {
            if let Domain::Extent(low, high) = *domain {
                domain = Cow::Owned(Domain::Extent(low.min(reach.value), high.max(reach.value)));
            }
        }
        domain
    }

    /// The scale that the first of a plot's units to have one has on `channel`.
    fn of_plot(&self, plot: &crate::data::Plot, channel: Channel) -> Option<usize> {
        plot.units.clone().find_map(|unit| self.index(unit, channel))
    }
}

/// Each of `units` with its definition on `channel`.
pub fn members<'a>(model: &'a Model, units: &'a [usize], channel: Channel) -> impl Iterator<Item = Member<'a>> {
    units
        .iter()
        .filter_map(move |unit| Some(Member { data: &model.units[*unit], def: model.units[*unit].unit.def(channel)? }))
}

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub data: &'a UnitData<'a>,
    pub def: &'a Def,
}

impl<'a> Member<'a> {
    /// Its definition, and that of the other end of its range.
    pub fn ends(self) -> impl Iterator<Item = &'a Def> {
        [Some(self.def), self.data.unit.second_def(self.def.channel)].into_iter().flatten()
    }
}

/// The plots' sizes and the scales that fill them. Marks and guides both go through these mappings.
pub struct Scales<'a> {
    /// Whether labels have asked for larger plots than their steps give.
    has_grown: bool,
    plan: &'a Plan,
    pub sizes: Vec<callout_scene::Size>,
    mappings: Vec<Option<Mapping>>,
    projections: Vec<Arc<Projection>>,
    /// Each unit's environment with these scales, once it is asked for.
    pub scopes: Vec<OnceLock<Env>>,
    /// How often expressions have called a function that takes a scale's name.
    pub call_count: Arc<AtomicUsize>,
}

impl<'a> Scales<'a> {
    pub fn new(model: &Model, plan: &'a Plan, sizing: Sizing, room: &Room, config: &Config) -> Result<Self> {
        let size = |(index, plot)| size::of_plot(plot, room.sizes.get(&index), model, plan, sizing, config);
        let sizes: Vec<_> = model.plots.iter().enumerate().map(size).collect();
        let mut scales = Self {
            has_grown: !room.sizes.is_empty(),
            plan,
            projections: plan.maps.projections(&sizes),
            sizes,
            mappings: plan.scales.iter().map(|_| None).collect(),
            scopes: model.units.iter().map(|_| OnceLock::new()).collect(),
            call_count: Arc::default(),
        };
        // An offset's range and the largest symbol depend on the x and y scales.
        let mut order: Vec<_> = (0..plan.scales.len()).collect();
        order.sort_by_key(|index| !plan.scales[*index].channel.is_xy());
        for index in order {
            let planned = &plan.scales[index];
            let scale = range::build(planned, &plan.domain_with(index, room), model, &scales, sizing, config)?;
            let first = members(model, &planned.units, planned.channel).next();
            scales.mappings[index] = Some(mapping::of(first, scale, config)?);
        }
        Ok(scales)
    }

    pub fn mapping(&self, unit: usize, channel: Channel) -> Option<&Mapping> {
        self.mappings[self.plan.index(unit, channel)?].as_ref()
    }

    pub fn scale(&self, unit: usize, channel: Channel) -> Option<&Arc<Scale>> {
        self.mapping(unit, channel).map(Mapping::scale)
    }

    /// The scale on `channel` of any unit in a plot, for a layer that has no field there itself.
    pub fn scale_of_plot(&self, plot: &crate::data::Plot, channel: Channel) -> Option<&Arc<Scale>> {
        self.mappings[self.plan.of_plot(plot, channel)?].as_ref().map(Mapping::scale)
    }

    pub fn calls(&self) -> usize {
        self.call_count.load(Ordering::Relaxed)
    }

    pub fn has_projections(&self) -> bool {
        !self.projections.is_empty()
    }

    pub fn maps(&self) -> &'a Maps {
        &self.plan.maps
    }

    pub fn projection(&self, unit: usize) -> Option<&Arc<Projection>> {
        self.plan.maps.index(unit).map(|index| &self.projections[index])
    }

    /// The projection of the first of a plot's units to have one.
    pub fn projection_of_plot(&self, plot: &crate::data::Plot) -> Option<&Arc<Projection>> {
        plot.units.clone().find_map(|unit| self.projection(unit))
    }

    pub fn planned(&self, unit: usize, channel: Channel) -> Option<&'a Planned> {
        self.plan.index(unit, channel).map(|index| &self.plan.scales[index])
    }
}
