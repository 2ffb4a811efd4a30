//! What axes and legends do alike with a derived guide's entries.

use callout_base::Result;
use callout_data::{Column, Env, Expr, Operand, Table, Value};
use callout_encode::GuideEntry;

use crate::{
    normalize::Def,
    scale::Member,
    spec::{Config, Lines},
};

/// A guide's entries as `datum`s, and their labels after `labelExpr`.
pub fn labelled(entries: &[GuideEntry], expr: Option<&Expr>, env: &Env) -> Result<(Table, Vec<Lines>)> {
    let table = datums(entries);
    let labels = labels(&table, expr, env)?;
    Ok((table, labels))
}

/// A row for each entry, with the `value`, `label` and `index` that expressions see.
pub fn datums(entries: &[GuideEntry]) -> Table {
    let last = entries.len().saturating_sub(1).max(1) as f64;
    let label = |entry: &GuideEntry| match entry.value.as_list() {
        Some(_) => entry.value.clone(),
        None => entry.label.as_str().into(),
    };
    Table::from_columns([
        ("value", entries.iter().map(|entry| entry.value.clone()).collect()),
        ("label", entries.iter().map(label).collect()),
        ("index", Column::from_numbers((0..entries.len()).map(|index| index as f64 / last).collect())),
    ])
}

/// The label of each of `datums`, after `labelExpr`.
pub fn labels(datums: &Table, expr: Option<&Expr>, env: &Env) -> Result<Vec<Lines>> {
    let lines = |labels: &Column| labels.iter().map(|label| Lines::of(&label)).collect();
    match expr {
        Some(expr) => Ok(lines(&expr.evaluate(datums, env)?)),
        None => Ok(datums.column("label").map(|labels| lines(&labels)).unwrap_or_default()),
    }
}

/// A guide's `values`, as values of `def`'s field.
pub fn listed(values: &Option<Vec<Operand>>, def: &Def, env: &Env) -> Result<Option<Vec<Value>>> {
    values.as_ref().map(|values| values.iter().map(|value| def.value_of(value, env)).collect()).transpose()
}

/// The title of a guide for several fields. Titles that the spec gives win over default ones; several are joined.
pub fn title<'a>(
    members: &[Member<'a>],
    own: impl Fn(&'a Def) -> Option<&'a Lines>,
    configured: Option<&Lines>,
    config: &Config,
) -> Lines {
    let mut given: Vec<&Lines> = Vec::new();
    let mut defaults: Vec<String> = Vec::new();
    for member in members {
        match own(member.def) {
            Some(title) => given.push(title),
            None => given.extend(member.ends().filter_map(|def| def.spec.title.as_ref())),
        }
        defaults.extend(member.ends().filter(|def| def.is_field()).map(|def| def.default_title(config)));
    }
    let joined = |parts: Vec<String>| {
        let mut unique: Vec<String> = Vec::new();
        for part in parts {
            if !part.is_empty() && !unique.contains(&part) {
                unique.push(part);
            }
        }
        Lines::from(unique.join(", "))
    };
    match (given.first(), configured) {
        // A title of null hides the others too.
        _ if given.iter().any(|title| title.0.is_empty()) => Lines::default(),
        (Some(first), _) if given.iter().all(|title| title == first) => (*first).clone(),
        (Some(_), _) => joined(given.iter().map(|title| title.0.join(", ")).collect()),
        (None, Some(configured)) => configured.clone(),
        (None, None) => joined(defaults),
    }
}
