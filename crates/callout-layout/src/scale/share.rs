//! Merges the units' scales, axes and legends upwards, for as far as `resolve` lets them be shared.

use callout_base::{Diagnostic, Job};
use callout_encode::ScaleKind;
use rustc_hash::FxHashMap;

use super::defaults;
use crate::{
    data::{Branch, Model, Tree},
    spec::{Channel, Config},
};

/// One scale and the units that use it.
pub struct Shared {
    pub channel: Channel,
    pub kind: ScaleKind,
    pub units: Vec<usize>,
}

/// One axis or legend and the units that it stands for.
#[derive(Clone)]
pub struct Guide {
    pub channel: Channel,
    pub units: Vec<usize>,
    /// It was kept apart from its siblings, and merges no further.
    pub independent: bool,
}

#[derive(Default)]
pub struct Resolved {
    pub scales: Vec<Shared>,
    pub axes: Vec<Vec<Guide>>,
    pub legends: FxHashMap<usize, Vec<Guide>>,
    pub header_axes: FxHashMap<usize, Vec<Channel>>,
}

/// What a view offers to share with its siblings.
#[derive(Default)]
struct Open {
    scales: Vec<Shared>,
    axes: Vec<Guide>,
    legends: Vec<Guide>,
}

pub fn resolve(model: &Model, config: &Config, job: &Job) -> Resolved {
    let resolved = Resolved { axes: vec![Vec::new(); model.plots.len()], ..Resolved::default() };
    let mut resolver = Resolver { model, config, job, resolved };
    let open = resolver.visit(&model.tree);
    resolver.resolved.scales.extend(open.scales);
    resolver.resolved.legends.entry(model.tree.id).or_default().extend(open.legends);
    resolver.resolved
}

struct Resolver<'a> {
    model: &'a Model<'a>,
    config: &'a Config,
    job: &'a Job,
    resolved: Resolved,
}

impl Resolver<'_> {
    fn visit(&mut self, tree: &Tree) -> Open {
        let mut open = match tree.branch {
            Branch::Unit(index) => self.unit(index),
            _ => self.merge(tree),
        };
        if let Some(plot) = tree.plot {
            self.resolved.axes[plot] = std::mem::take(&mut open.axes);
            if open.legends.iter().any(|legend| legend.independent) {
                // Legends that layers keep apart stay with their plot.
                let (own, rest) = open.legends.into_iter().partition(|legend| legend.independent);
                self.resolved.legends.insert(tree.id, own);
                open.legends = rest;
            }
        }
        open
    }

    fn unit(&self, index: usize) -> Open {
        let unit = self.model.units[index].unit;
        let mut open = Open::default();
        for def in unit.defs().filter(|def| def.has_scale()) {
            let (channel, kind) = (def.channel, defaults::kind(unit, def, self.config));
            if let Some(asked) = def.scale().and_then(|scale| scale.kind).filter(|asked| *asked != kind) {
                let (asked, field_type) = (asked.name(), def.field_type.name());
                let message = format!(
                    "a {asked} scale does not suit a {field_type} {}, so it is {}",
                    channel.name(),
                    kind.name()
                );
                self.job.warn(Diagnostic::spec(message).at(&def.spec.path.key("scale")));
            }
            open.scales.push(Shared { channel, kind, units: vec![index] });
            let guide = Guide { channel, units: vec![index], independent: false };
            if channel.is_xy() {
                open.axes.push(guide);
            } else if channel.has_legend() {
                open.legends.push(guide);
            }
        }
        open
    }

    fn merge(&mut self, tree: &Tree) -> Open {
        let resolve = &tree.common.resolve;
        let children: Vec<_> = tree.children().iter().map(|child| (child.id, self.visit(child))).collect();
        let by_default = |channel: Channel| match tree.branch {
            Branch::Concat { .. } => !channel.is_xy() && !channel.is_polar(),
            Branch::Facet(_) => channel != Channel::Theta,
            _ => true,
        };
        let mut kinds: Vec<(Channel, Option<ScaleKind>)> = Vec::new();
        for scale in children.iter().flat_map(|(_, open)| &open.scales) {
            let is_shared = resolve.scale.is_shared(scale.channel).unwrap_or(by_default(scale.channel));
            match kinds.iter_mut().find(|(channel, _)| *channel == scale.channel) {
                Some((_, kind)) => *kind = kind.and_then(|kind| merged_kind(kind, scale.kind)),
                None => kinds.push((scale.channel, is_shared.then_some(scale.kind))),
            }
        }
        let shared_kind = |channel| kinds.iter().find(|(known, _)| *known == channel).and_then(|(_, kind)| *kind);
        let shares_axis = |channel| shared_kind(channel).is_some() && resolve.axis.is_shared(channel) != Some(false);

        let mut merged = Open::default();
        for (id, open) in children {
            for scale in open.scales {
                match (
                    shared_kind(scale.channel),
                    merged.scales.iter_mut().find(|known| known.channel == scale.channel),
                ) {
                    (None, _) => self.resolved.scales.push(scale),
                    (Some(_), Some(known)) => known.units.extend(scale.units),
                    (Some(kind), None) => merged.scales.push(Shared { kind, ..scale }),
                }
            }
            for axis in open.axes {
                add(&mut merged.axes, shares_axis(axis.channel), axis);
            }
            for legend in open.legends {
                let is_shared =
                    shared_kind(legend.channel).is_some() && resolve.legend.is_shared(legend.channel) != Some(false);
                match tree.branch {
                    Branch::Facet(_) | Branch::Concat { .. } if !is_shared => {
                        self.resolved.legends.entry(id).or_default().push(legend)
                    }
                    _ => add(&mut merged.legends, is_shared, legend),
                }
            }
        }
        if matches!(tree.branch, Branch::Facet(_)) {
            self.resolved
                .header_axes
                .insert(tree.id, [Channel::X, Channel::Y].into_iter().filter(|c| shares_axis(*c)).collect());
        }
        merged
    }
}

fn add(guides: &mut Vec<Guide>, is_shared: bool, guide: Guide) {
    let independent = guide.independent || !is_shared;
    match guides.iter_mut().find(|known| !independent && !known.independent && known.channel == guide.channel) {
        Some(known) => known.units.extend(guide.units),
        None => guides.push(Guide { independent, ..guide }),
    }
}

/// The kind of scale that serves both, if there is one.
fn merged_kind(first: ScaleKind, second: ScaleKind) -> Option<ScaleKind> {
    let is_numeric = |kind: ScaleKind| kind.is_continuous() && !kind.is_temporal();
    match (first, second) {
        _ if first == second => Some(first),
        _ if first.is_banded() && second.is_banded() => Some(ScaleKind::Band),
        (ScaleKind::Ordinal, other) | (other, ScaleKind::Ordinal) if other.is_banded() => Some(other),
        (ScaleKind::Linear, other) if is_numeric(other) => Some(other),
        _ => ((is_numeric(first) && is_numeric(second)) || (first.is_temporal() && second.is_temporal()))
            .then_some(first),
    }
}
