//! `timeUnit`: the start and the end of each date's unit.

use std::sync::Arc;

use callout_base::{Read, Result};

use super::{Reader, Step};
use crate::{Env, Field, Parse, Table, TimeUnit};

#[derive(Debug)]
struct CutToUnit {
    field: Field,
    unit: TimeUnit,
    names: [String; 2],
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let unit = reader.required("timeUnit", TimeUnit::read)?;
    Ok(Arc::new(CutToUnit { field: reader.field("field")?, unit, names: reader.span_names()? }))
}

impl Step for CutToUnit {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let table = table.parse(&self.field, &Parse::Date, env)?;
        let (starts, ends) = self.unit.apply(&*table.require(&self.field)?, env.zone());
        Ok(table.with_column(&self.names[0], starts).with_column(&self.names[1], ends))
    }

    fn outputs(&self) -> Vec<String> {
        self.names.to_vec()
    }

    fn hints(&self) -> Vec<(Field, Parse)> {
        vec![(self.field.clone(), Parse::Date)]
    }
}
