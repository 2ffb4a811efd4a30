//! The rows as they are before a transform summarizes them, for queries on the fields that it drops.

use std::rc::Rc;

use callout_base::Result;
use callout_data::Field;
use callout_layout::{Chart, Mark};
use serde_json::json;

use super::source_operand;
use crate::{
    engine::Engine,
    grammar::{Operand, Query},
    spec::{Spec, items, lineage},
};

/// Transforms whose output lacks most of their input's fields.
const SUMMARIES: [&str; 6] = ["aggregate", "pivot", "density", "regression", "loess", "quantile"];

/// A test, and the place among a view's transforms at which it has to be made.
pub(crate) struct EarlyFilter {
    pub view: String,
    pub place: usize,
    pub test: String,
}

/// The first summary on the way to a mark.
pub(super) struct Summary {
    view: String,
    place: usize,
    /// A chart of the rows that go into it.
    pub input: Rc<Chart>,
}

impl Engine<'_> {
    /// The views whose data and transforms feed `unit`, the innermost first.
    pub fn sources<'u>(&self, unit: &'u str) -> Vec<&'u str> {
        let mut views: Vec<_> = lineage(unit).collect();
        let owner = views.iter().position(|view| self.spec.at(view).get("data").is_some());
        views.truncate(owner.map_or(views.len(), |owner| owner + 1));
        views
    }

    /// Where a query on fields that a summary drops has to be tested instead.
    pub fn early_filters(&self, query: &Query) -> Result<Vec<EarlyFilter>> {
        let chart = self.chart()?;
        let mut found: Vec<EarlyFilter> = Vec::new();
        for mark in chart.marks.iter().filter(|mark| query.expression(&|name| source_operand(mark, name)).is_none()) {
            let Some(Summary { view, place, input }) = self.summary_for(mark)? else { continue };
            let Some(table) = input.marks.first().map(|mark| &mark.source) else { continue };
            let test = query.expression(&|name| table.has(&Field::literal(name)).then(|| Operand::column(name, false)));
            if let Some(test) = test
                && found.iter().all(|known| known.view != view)
                && self.test(&input, &test, table)?.contains(&true)
            {
                found.push(EarlyFilter { view, place, test });
            }
        }
        Ok(found)
    }

    pub(super) fn summary_for(&self, mark: &Mark) -> Result<Option<Summary>> {
        let (unit, mut earlier) = (mark.path.to_string(), Vec::new());
        let sources = self.sources(&unit);
        for view in sources.iter().rev() {
            for (place, step) in items(&self.spec.at(view)["transform"]).iter().enumerate() {
                if SUMMARIES.iter().all(|key| step.get(key).is_none()) {
                    earlier.push(step);
                    continue;
                }
                let data = &self.spec.at(sources[sources.len() - 1])["data"];
                let mut probe = json!({"data": data, "transform": earlier, "mark": "point"});
                for key in ["datasets", "params"] {
                    if let Some(shared) = self.spec.root.get(key) {
                        probe[key] = shared.clone();
                    }
                }
                let input = self.drafts.chart(&Spec::new(probe).provisional())?;
                return Ok(Some(Summary { view: view.to_string(), place, input }));
            }
        }
        Ok(None)
    }
}
