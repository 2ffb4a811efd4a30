//! Vega-Lite's transforms, one to a file.

mod aggregate;
mod bin;
mod calculate;
mod cost;
mod density;
mod extent;
mod filter;
mod flatten;
mod fold;
mod impute;
mod join_aggregate;
mod loess;
mod lookup;
mod pivot;
mod quantile;
mod reader;
mod regression;
mod sample;
mod series;
mod stack;
mod tally;
mod time_unit;
mod window;

use std::{fmt::Debug, sync::Arc};

use callout_base::{Document, JsonPath, Node, Result};
pub use impute::Impute;
pub use stack::{Stack, StackOffset};
pub(crate) use tally::Tally;

use self::{
    cost::{admit_rows, admit_steps},
    reader::Reader,
};
use crate::{Env, Field, Parse, Table, Value};

/// What each kind of transform does.
trait Step: Debug + Send + Sync {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table>;

    /// The columns that it writes, as far as the spec alone tells.
    fn outputs(&self) -> Vec<String>;

    fn hints(&self) -> Vec<(Field, Parse)> {
        Vec::new()
    }

    /// The fields of its predicates, which are read without the [`Reader`].
    fn tested_fields(&self) -> Vec<(&Field, &JsonPath)> {
        Vec::new()
    }

    /// The variable that it sets.
    fn variable(&self, _table: &Table, _env: &Env) -> Result<Option<(&str, Value)>> {
        Ok(None)
    }
}

type ReadStep = fn(&Reader) -> Result<Arc<dyn Step>>;

/// Each transform's own key. `extent` is last, since others have a property of that name.
const KINDS: [(&str, ReadStep); 19] = [
    ("aggregate", aggregate::read),
    ("bin", bin::read),
    ("calculate", calculate::read),
    ("density", density::read),
    ("filter", filter::read),
    ("flatten", flatten::read),
    ("fold", fold::read),
    ("impute", impute::read),
    ("joinaggregate", join_aggregate::read),
    ("loess", loess::read),
    ("lookup", lookup::read),
    ("pivot", pivot::read),
    ("quantile", quantile::read),
    ("regression", regression::read),
    ("sample", sample::read),
    ("stack", stack::read),
    ("timeUnit", time_unit::read),
    ("window", window::read),
    ("extent", extent::read),
];

/// One entry of a spec's `transform`. Clones share it.
#[derive(Clone, Debug)]
pub struct Transform {
    kind: &'static str,
    step: Arc<dyn Step>,
    inputs: Arc<[(Field, JsonPath)]>,
    path: JsonPath,
}

impl Transform {
    /// Reads a transform. `document` holds the inline data of a `lookup`.
    pub fn parse(node: &Node, document: &Document) -> Result<Self> {
        node.object(|object| {
            let Some((kind, read)) = KINDS.into_iter().find(|(key, _)| object.has(key)) else {
                let names = KINDS.map(|(name, _)| name);
                let error = node.error("unknown transform").with_help(format!("use one of {}", names.join(", ")));
                return Err(node.entries()?.iter().rev().fold(error, |error, (key, _)| error.suggest(key, names)));
            };
            let reader = Reader::new(object, document);
            Ok(Self { kind, step: read(&reader)?, inputs: reader.into_inputs().into(), path: node.path.clone() })
        })
    }

    /// The table after this transform. `extent` sets its variable in `env`.
    pub fn apply(&self, table: &Table, env: &mut Env) -> Result<Table> {
        env.job().checkpoint()?;
        let table = &self.inputs.iter().fold(table.clone(), |table, (field, _)| table.adopting(field, env));
        if let Some((field, path)) = self.inputs.iter().find(|(field, _)| !table.has(field) && !table.is_empty()) {
            return Err(table.no_field(field.name()).at(path));
        }
        let mut run = || -> Result<Table> {
            env.job().budget().afford(table.len(), cost::of_row(self.kind))?;
            if !self.keeps_rows() {
                table.afford_taking(table.len(), 1)?;
            }
            if let Some((name, value)) = self.step.variable(table, env)? {
                env.set_variable(name, value);
            }
            let scratch = env.scratch();
            let result = self.step.apply(table, &scratch);
            scratch.warnings().into_iter().for_each(|warning| env.job().warn(warning.at(&self.path)));
            tally::count(table, result?, &self.outputs(), env.job())
        };
        let result = run().map_err(|error| error.at(&self.path))?;
        Ok(match result.has_label() {
            true => result,
            false => result.with_label(&format!("the result of the {} transform", self.kind)),
        })
    }

    /// The columns that this writes. Those of a `pivot` depend on the data, and are left out.
    pub fn outputs(&self) -> Vec<String> {
        self.step.outputs()
    }

    /// Whether this only adds columns, and leaves each row in its place.
    pub fn keeps_rows(&self) -> bool {
        matches!(
            self.kind,
            "bin" | "calculate" | "extent" | "joinaggregate" | "lookup" | "stack" | "timeUnit" | "window"
        )
    }

    /// The fields that its table must have, each with its place in the spec.
    pub fn inputs(&self) -> impl Iterator<Item = (&Field, &JsonPath)> {
        self.inputs.iter().map(|(field, path)| (field, path)).chain(self.step.tested_fields())
    }

    /// Whether it is best run over the rows of all facet cells at once: it treats each row alone, or makes bins.
    pub fn spans_cells(&self) -> bool {
        matches!(self.kind, "calculate" | "filter" | "flatten" | "fold" | "lookup" | "timeUnit" | "bin")
    }

    /// The types that this implies for the fields that it reads.
    pub fn hints(&self) -> Vec<(Field, Parse)> {
        self.step.hints()
    }
}
