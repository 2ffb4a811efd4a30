//! What layout says of the spec as the rules so far have left it.

use std::{collections::HashMap, rc::Rc};

use callout_layout::{Channel, Definition, MarkKind, Outline, UnitOutline};
use serde_json::Value;

use crate::{
    engine::Engine,
    spec::{is_within, number},
};

/// An outline whose units can be found by their pointers.
pub(crate) struct Model {
    pub outline: Outline,
    by_pointer: HashMap<String, Vec<usize>>,
}

impl Model {
    pub fn new(outline: Outline) -> Self {
        let mut by_pointer: HashMap<String, Vec<usize>> = HashMap::new();
        for (index, unit) in outline.units.iter().enumerate() {
            by_pointer.entry(unit.path.to_string()).or_default().push(index);
        }
        Self { outline, by_pointer }
    }

    /// The unit at `pointer`, once for each cell of the repeats around it.
    pub fn cells(&self, pointer: &str) -> impl Iterator<Item = &UnitOutline> + use<'_> {
        self.by_pointer.get(pointer).into_iter().flatten().map(|index| &self.outline.units[*index])
    }
}

/// A value of the model, with its number as an author would write it.
pub(crate) fn as_written(value: Value) -> Value {
    value.as_f64().map_or(value, number)
}

impl Engine<'_> {
    /// A spec may be unreadable between two edits, and then the last model stands. None means that there never was one.
    pub fn model(&self) -> Option<Rc<Model>> {
        if let Ok(model) = self.drafts.model(&self.spec) {
            self.last_model.replace(Some(model));
        }
        self.last_model.borrow().clone()
    }

    /// The unit at `pointer`; in a repeat, that of the first cell.
    pub fn unit(&self, pointer: &str) -> Option<UnitOutline> {
        self.model()?.cells(pointer).next().cloned()
    }

    pub fn mark_kind(&self, unit: &str) -> Option<MarkKind> {
        self.model()?.cells(unit).next()?.kind
    }

    /// Whether a unit's mark has the type that a rule calls `name`.
    pub fn has_mark(&self, unit: &str, name: &str) -> bool {
        self.model().is_some_and(|model| model.cells(unit).any(|unit| unit.mark_name == name))
    }

    /// Every channel that a unit has, with what it inherits.
    pub fn definitions(&self, unit: &str) -> Vec<Definition> {
        let mut definitions = self.unit(unit).map(|unit| unit.channels).unwrap_or_default();
        definitions.retain(|definition| !self.spec.at(&definition.sites[0].to_string()).is_null());
        definitions
    }

    pub fn definition(&self, unit: &str, channel: Channel) -> Option<Definition> {
        self.definitions(unit).into_iter().find(|definition| definition.channel == channel)
    }

    /// The objects that define a unit's channel, the innermost first.
    pub fn sites(&self, unit: &str, channel: Channel) -> Vec<String> {
        let definition = self.definition(unit, channel);
        definition.iter().flat_map(|definition| &definition.sites).map(ToString::to_string).collect()
    }

    pub fn has_categories(&self, unit: &str, channel: Channel) -> bool {
        self.definition(unit, channel).is_some_and(|definition| definition.is_discrete())
    }

    /// The fields that split the views in `view` into cells.
    pub fn facets(&self, view: &str) -> Vec<Definition> {
        let mut found: Vec<Definition> = Vec::new();
        for facet in self.model().iter().flat_map(|model| &model.outline.facets) {
            if is_within(&facet.owner.to_string(), view) && found.iter().all(|known| known.sites != facet.sites) {
                found.push(facet.clone());
            }
        }
        found
    }

    /// Whether the chart is one plot, with no facet, concat or repeated cells.
    pub fn is_single(&self) -> bool {
        self.model().is_some_and(|model| model.outline.is_single)
    }

    /// Which of the image's width and height the spec fixes by itself, with `autosize`.
    pub fn fitted(&self) -> [bool; 2] {
        self.model().map_or([false; 2], |model| model.outline.is_fitted)
    }
}
