//! A run on tables that the caller holds in memory.

use callout_data::SuppliedTable;

use super::Run;
use crate::{Drawing, Options, Renderer, Result, Spec};

impl Renderer {
    /// Like [`draw_with`](Self::draw_with), with a table for each `{"data": {"name": ...}}`.
    // For the Python package.
    #[doc(hidden)]
    pub fn draw_with_tables(
        &self,
        spec: &Spec,
        options: &Options,
        tables: &[(String, SuppliedTable)],
    ) -> Result<Drawing> {
        let mut run = Run::new(self, spec, options)?;
        for (name, table) in tables {
            let table = table.open(run.job())?;
            run.env.set_dataset(name, table);
        }
        run.attempt(|run| run.draw(&run.plan()?))
    }
}
