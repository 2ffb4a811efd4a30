//! `flatten`: one row for each item of the lists in a row.

use std::sync::Arc;

use callout_base::Result;

use super::{Reader, Step, admit_rows};
use crate::{Column, Env, Field, Table, Value};

#[derive(Debug)]
struct Flatten(Vec<(Field, String)>);

pub(super) fn read(reader: &Reader) -> Result<Arc<dyn Step>> {
    let mut names = reader.given_names()?.into_iter();
    let named = |field: Field| {
        let name = names.next().unwrap_or_else(|| field.to_string());
        (field, name)
    };
    Ok(Arc::new(Flatten(reader.fields("flatten")?.into_iter().map(named).collect())))
}

/// A value that is no list counts as a list of itself, and null as an empty one.
fn items(value: &Value) -> &[Value] {
    value.as_list().unwrap_or(if value.is_null() { &[] } else { std::slice::from_ref(value) })
}

impl Step for Flatten {
    fn apply(&self, table: &Table, env: &Env) -> Result<Table> {
        let mut lengths = vec![0; table.len()];
        for (field, _) in &self.0 {
            let own = table.require(field)?.map_to_vec(|value| items(value).len());
            lengths.iter_mut().zip(own).for_each(|(longest, own)| *longest = own.max(*longest));
        }
        admit_rows(lengths.iter().sum(), self.0.len(), env)?;
        table.afford_taking(lengths.iter().sum(), 1)?;
        let sources: Vec<u32> =
            (0..).zip(&lengths).flat_map(|(row, length)| std::iter::repeat_n(row, *length)).collect();
        self.0.iter().try_fold(table.take(&sources), |result, (field, name)| {
            let padded =
                |(list, length): (Value, &usize)| (0..*length).map(move |index| items(&list).get(index).cloned());
            Ok(result
                .with_column(name, table.require(field)?.iter().zip(&lengths).flat_map(padded).collect::<Column>()))
        })
    }

    fn outputs(&self) -> Vec<String> {
        self.0.iter().map(|(_, name)| name.clone()).collect()
    }
}
