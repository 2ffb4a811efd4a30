//! `calculate`: a new field from an expression.

use std::sync::Arc;

use callout_base::{Node, Read, Result};

use super::{Reader, Step};
use crate::{Env, Expr, Table};

#[derive(Debug)]
struct Calculate {
    expr: Expr,
    name: String,
}

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    Ok(Arc::new(Calculate {
        expr: reader.required("calculate", Expr::read)?,
        name: reader.required("as", Node::string)?,
    }))
}

impl Step for Calculate {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        Ok(table.with_column(&self.name, self.expr.evaluate(table, env)?))
    }

    fn outputs(&self) -> Vec<String> {
        vec![self.name.clone()]
    }
}
