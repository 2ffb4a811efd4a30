//! `bin`: the start and the end of each number's bin.

use std::sync::Arc;

use callout_base::{Read, Result};

use super::{Reader, Step};
use crate::{BinParams, Env, Field, Table};

#[derive(Debug)]
struct Bin {
    field: Field,
    params: BinParams,
    names: [String; 2],
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let params = reader.required("bin", BinParams::read)?;
    Ok(Arc::new(Bin { field: reader.field("field")?, params, names: reader.span_names()? }))
}

impl Step for Bin {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let column = table.require_numbers(&self.field, env)?;
        let (starts, ends) = self.params.bins(column.extent(), env.job())?.apply(&column);
        Ok(table.with_column(&self.names[0], starts).with_column(&self.names[1], ends))
    }

    fn outputs(&self) -> Vec<String> {
        self.names.to_vec()
    }
}
