//! The legends of one view, drawn or taken from the last layout.

use std::sync::Arc;

use callout_base::Result;
use callout_encode::Scale;
use callout_scene::{STEPS_PER_LETTER, Size};

use super::Painter;
use crate::{
    Legend,
    guide::{DrawnLegend, LegendSpec},
};

/// All that they depend on which may differ between layouts.
#[derive(PartialEq)]
pub(super) struct Inputs {
    first_index: usize,
    scales: Vec<Arc<Scale>>,
    /// Of the plots that they explain, which a ramp is as long as.
    sizes: Vec<Size>,
}

#[derive(Clone)]
pub(super) struct SetLegend {
    record: Legend,
    /// A direct legend has nothing to draw here.
    drawn: Option<DrawnLegend>,
}

impl Painter<'_> {
    /// Records the legends of the view with this id, and gives those that take room.
    pub(super) fn legends(&mut self, id: usize) -> Result<Vec<DrawnLegend>> {
        let stage = self.stage;
        let Some(guides) = stage.plan.legends.get(&id) else { return Ok(Vec::new()) };
        let make = || self.draw_legends(id);
        let set = if stage.kept.is_wanted.get() {
            let inputs = Inputs {
                first_index: self.legends.len(),
                scales: guides.iter().filter_map(|it| self.scales.scale(it.units[0], it.channel).cloned()).collect(),
                sizes: guides.iter().map(|it| self.scales.sizes[stage.model.units[it.units[0]].plot]).collect(),
            };
            stage.kept.legends.get(id, inputs, make, || true)?
        } else {
            make()?
        };
        let mut drawn = Vec::new();
        for legend in set {
            self.legends.push(legend.record);
            drawn.extend(legend.drawn);
        }
        Ok(drawn)
    }

    fn draw_legends(&self, id: usize) -> Result<Vec<SetLegend>> {
        let budget = self.stage.env.job().budget();
        let set = |(spec, index): (LegendSpec, usize)| {
            let record = spec.record()?;
            let bytes: usize = record.entries.iter().map(|entry| size_of_val(entry) + entry.label.len()).sum();
            budget.spend(bytes * STEPS_PER_LETTER)?;
            let mut drawn = (!spec.is_direct()).then(|| spec.draw(index, self.stage.fonts)).transpose()?;
            drawn.iter_mut().try_for_each(|drawn| drawn.group.charge(bytes, budget))?;
            Ok(SetLegend { record, drawn })
        };
        LegendSpec::of_view(id, self.stage, self.scales)?.into_iter().zip(self.legends.len()..).map(set).collect()
    }
}
