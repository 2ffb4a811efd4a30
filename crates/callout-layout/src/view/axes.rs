//! The axes of one plot along one channel, drawn or taken from the last layout.

use std::sync::Arc;

use callout_base::{Budget, Result};
use callout_encode::Scale;
use callout_scene::{Group, Rect, STEPS_PER_LETTER, Size};

use super::Painter;
use crate::{Axis, Side, guide::AxisSpec, spec::Channel};

/// Which axes are wanted, and which parts of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Site {
    pub plot: usize,
    pub channel: Channel,
    pub parts: Parts,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Parts {
    All,
    /// Only the grids, in a cell that leaves its axes to the facet.
    Grids,
    /// Only the axes on one side, in the margin of a facet.
    Margin(Side),
}

/// All that they depend on which may differ between layouts.
#[derive(PartialEq)]
pub(super) struct Inputs {
    first_index: usize,
    size: Size,
    scales: Vec<Arc<Scale>>,
    /// The range of the other channel, which grid lines span.
    across: Option<(f64, f64)>,
    /// The clear space on the two sides on which they can stand.
    margins: [f64; 2],
    label_separation: Option<f64>,
}

#[derive(Clone)]
pub(super) struct SetAxis {
    record: Axis,
    parts: AxisParts,
}

impl SetAxis {
    fn charged(mut self, budget: &Budget) -> Result<Self> {
        let bytes: usize = self.record.ticks.iter().map(|tick| size_of_val(tick) + tick.label.len()).sum();
        budget.spend(bytes * STEPS_PER_LETTER)?;
        self.record.held = budget.hold(bytes)?;
        for group in self.parts.grid.iter_mut().chain(self.parts.body.iter_mut().map(|(group, _)| group)) {
            group.charge(0, budget)?;
        }
        Ok(self)
    }
}

/// What an axis adds to a frame.
#[derive(Clone)]
pub(super) struct AxisParts {
    pub side: Side,
    pub is_in_front: bool,
    pub grid: Option<Group>,
    /// Its line, ticks, labels and title, with the room that they take.
    pub body: Option<(Group, Rect)>,
}

impl Painter<'_> {
    /// Records the axes of a site, and gives their parts.
    pub(super) fn axes(&mut self, site: Site) -> Result<Vec<AxisParts>> {
        let kept = self.stage.kept;
        let make = || self.draw_axes(site);
        let set = if kept.is_wanted.get() {
            // An axis whose expressions ask about scales or projections depends on more than its inputs.
            let calls = self.scales.calls();
            let may_keep = || self.scales.calls() == calls && !self.scales.has_projections();
            kept.axes.get(site, self.inputs_of_axes(site), make, may_keep)?
        } else {
            make()?
        };
        let (records, parts): (Vec<_>, _) = set.into_iter().map(|axis| (axis.record, axis.parts)).unzip();
        self.axes.extend(records);
        Ok(parts)
    }

    fn inputs_of_axes(&self, site: Site) -> Inputs {
        let guides = self.stage.plan.axes[site.plot].iter().filter(|guide| guide.channel == site.channel);
        let sides = if site.channel == Channel::X { [Side::Top, Side::Bottom] } else { [Side::Left, Side::Right] };
        Inputs {
            first_index: self.axes.len(),
            size: self.scales.sizes[site.plot],
            scales: guides.filter_map(|guide| self.scales.scale(guide.units[0], guide.channel).cloned()).collect(),
            across: self.scale_across(site).and_then(Scale::range_extent),
            margins: sides.map(|side| side.of(self.stage.room.margin(site.plot))),
            label_separation: self.stage.room.label_separation,
        }
    }

    fn scale_across(&self, site: Site) -> Option<&Scale> {
        self.scales.scale_of_plot(&self.stage.model.plots[site.plot], site.channel.across()).map(|scale| &**scale)
    }

    fn draw_axes(&self, site: Site) -> Result<Vec<SetAxis>> {
        let mut specs = AxisSpec::of_plot(site.plot, site.channel, self.stage, self.scales)?;
        if let Parts::Margin(side) = site.parts {
            specs.retain(|spec| spec.side == side);
        }
        let draw = |(spec, index)| self.draw_axis(site, spec, index)?.charged(self.stage.env.job().budget());
        specs.into_iter().zip(self.axes.len()..).map(draw).collect()
    }

    fn draw_axis(&self, site: Site, mut spec: AxisSpec, index: usize) -> Result<SetAxis> {
        let mut size = self.scales.sizes[site.plot];
        let mut parts = AxisParts { side: spec.side, is_in_front: spec.is_in_front(), grid: None, body: None };
        if let Parts::Margin(side) = site.parts {
            size = strip(size, side);
        } else {
            let margin = spec.side.of(self.stage.room.margin(site.plot));
            if margin > 0.0 {
                spec.props.offset = Some(margin + spec.props.offset.unwrap_or(0.0));
            }
            parts.grid = spec.grid(index, size, self.scale_across(site))?;
        }
        if site.parts == Parts::Grids {
            // The cell keeps a record for its grid, with the ticks but not their labels.
            return Ok(SetAxis { record: spec.record(site.plot, spec.ticks()?.0), parts });
        }
        let drawn = spec.draw(index, size, self.stage.fonts)?;
        parts.body = Some((drawn.group, drawn.bounds));
        Ok(SetAxis { record: spec.record(site.plot, drawn.ticks), parts })
    }
}

/// The size of one side of a plot, which has no depth.
pub(super) fn strip(plot: Size, side: Side) -> Size {
    if side.is_horizontal() { Size::new(plot.width, 0.0) } else { Size::new(0.0, plot.height) }
}
