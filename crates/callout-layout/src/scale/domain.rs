//! What the data gives a scale's domain.

use std::sync::Arc;

use callout_base::{Diagnostic, Limit, Result};
use callout_data::{Column, Op, Operand, StackOffset, Value};
use callout_encode::{Domain, DomainDef, RangeDef, ScaleDef, ScaleKind, Visual};

use super::Member;
use crate::{
    data::{Model, Ordering, Sample, column, sort_column},
    normalize::Def,
};

/// The data's domain, and the range if a field gives it. Settles in `def` a domain that the spec lists or selects.
pub fn of(
    members: &[Member],
    kind: ScaleKind,
    def: &mut ScaleDef,
    model: &Model,
) -> Result<(Domain, Option<Vec<Visual>>)> {
    settle_listed(members, kind, def, model)?;
    if !kind.is_discrete() {
        let mut domain = Domain::Empty;
        for member in members {
            domain = domain.union(extent(member, kind, def)?);
        }
        return Ok((domain, None));
    }
    let listed = match def.domain.take_if(|domain| matches!(domain, DomainDef::UnionWith(_))) {
        Some(DomainDef::UnionWith(listed)) => listed,
        _ => Vec::new(),
    };
    let categories = categories(members, listed)?;
    let Some(RangeDef::Field(field)) = &def.range else { return Ok((Domain::Categories(categories), None)) };
    let path = def.path.clone().unwrap_or_default().key("range");
    let mut outputs = rustc_hash::FxHashMap::default();
    for Member { data, def } in members {
        let table = if data.domain.has(field) { &data.domain } else { &data.raw };
        let values = table.require(field).map_err(|error| error.at(&path))?;
        for (key, output) in column(table, &def.category_column())?.iter().zip(values.iter()) {
            outputs.entry(key).or_insert(output);
        }
    }
    let range = categories.iter().map(|key| outputs.get(key).map_or(Visual::None, Visual::from)).collect();
    Ok((Domain::Categories(categories), Some(range)))
}

fn settle_listed(members: &[Member], kind: ScaleKind, def: &mut ScaleDef, model: &Model) -> Result<()> {
    let mut lists: Vec<Vec<Value>> = Vec::new();
    for Member { data, def: field } in members {
        let Some(DomainDef::Values(values)) = field.scale().and_then(|scale| scale.domain.as_ref()) else { continue };
        let value = |value: &Value| field.value_of(&Operand::from(value.clone()), &data.env);
        let values = values.iter().map(value).collect::<Result<_>>()?;
        if !lists.contains(&values) {
            lists.push(values);
        }
    }
    if lists.len() > 1 && !kind.is_discrete() {
        let extent = Column::from_values(lists.concat()).extent();
        lists = extent.map(|(low, high)| vec![low.into(), high.into()]).into_iter().collect();
    }
    if !lists.is_empty() {
        def.domain = Some(DomainDef::Values(lists.concat()));
    }
    if let Some(DomainDef::Param { name, field, encoding }) = &def.domain {
        let chosen = model.selections.iter().find(|chosen| chosen.name == *name);
        let variable = members.first().and_then(|member| member.data.env.variable(name));
        let path = def.path.clone().unwrap_or_default().key("domain");
        let variable =
            variable.ok_or_else(|| Diagnostic::spec(format!("no parameter is called \"{name}\"")).at(&path))?;
        let by_channel = |part: &&crate::data::Part| part.channel.map(|channel| channel.name()) == encoding.as_deref();
        let part =
            chosen.and_then(|chosen| chosen.tuples.first()?.iter().find(by_channel).or(chosen.part(field.as_deref())));
        def.domain_raw = part.map(|part| part.values.clone());
        if let Some(listed) = variable.as_list() {
            def.domain = Some(DomainDef::Values(listed.to_vec()));
        }
    }
    // An interval that is bound to the scales is their domain.
    for Member { data, def: field } in members.iter().filter(|_| kind.is_continuous()) {
        let bound = data.selections.iter().filter(|selection| selection.binds_scales);
        let mut chosen =
            bound.filter_map(|selection| model.selections.iter().find(|chosen| chosen.name == selection.name));
        let is_own = |part: &&crate::data::Part| Some(part.field.name()) == field.field_name() && field.channel.is_xy();
        if let Some(part) = chosen.find_map(|chosen| chosen.tuples.first()?.iter().find(is_own)) {
            def.domain_raw = Some(part.values.clone());
        }
    }
    Ok(())
}

/// The values of a datum, which count even when there are no rows.
fn datum(member: &Member, def: &Def) -> Result<Option<Arc<Column>>> {
    let constant = def.spec.datum.as_ref().filter(|datum| !def.is_field() && !matches!(datum, Operand::Expr(_)));
    constant.map(|datum| Ok(Arc::new(Column::constant(def.value_of(datum, &member.data.env)?, 1)))).transpose()
}

fn extent(member: &Member, kind: ScaleKind, scale: &ScaleDef) -> Result<Domain> {
    let (data, unit) = (member.data, member.data.unit);
    let mut domain = Domain::Empty;
    for def in member.ends() {
        let stays_within = |op| matches!(op, Op::Mean | Op::Average | Op::Median | Op::Q1 | Op::Q3 | Op::Min | Op::Max);
        let unaggregated = match (&def.spec.aggregate, &scale.domain, &def.spec.field) {
            (Some(crate::spec::Aggregate::Op(op)), Some(DomainDef::Unaggregated), Some(name)) if stays_within(*op) => {
                data.raw.column(&name.field)
            }
            _ => None,
        };
        let names = match (unit.stack_on(def.channel), data.bins(def.channel)) {
            (Some(stack), _) if stack.offset == StackOffset::Normalize => return Ok(Domain::Extent(0.0, 1.0)),
            (_, Some(bins)) => return Ok(Domain::Extent(bins.start, bins.stop)),
            (Some(_), _) => vec![def.beside("start"), def.beside("end")],
            _ if unit.shifted_band(def).is_some() && def.channel.is_position() => {
                vec![def.beside("rect_start"), def.beside("rect_end")]
            }
            _ if unit.spans_time_unit(def) => vec![def.column.clone(), def.beside("end")],
            _ => vec![def.column.clone()],
        };
        let columns = match datum(member, def)?.or(unaggregated) {
            Some(values) => vec![values],
            None => names.iter().filter_map(|name| data.domain.named(name)).collect(),
        };
        domain = columns.iter().fold(domain, |domain, values| domain.union(Domain::of(kind, values)));
    }
    Ok(domain)
}

/// `listed` are those that the spec adds to the data's.
fn categories(members: &[Member], listed: Vec<Value>) -> Result<Vec<Value>> {
    let ordering = merged_ordering(members)?;
    let mut samples = vec![Sample { keys: Arc::new(Column::from_values(listed)), by: None }];
    let mut seen: Vec<&Member> = Vec::new();
    for member in members {
        let data = member.data;
        let is_by_rows = matches!(ordering, Ordering::By { .. } | Ordering::Listed(_));
        // Layers over the same rows would count each of them twice.
        if is_by_rows && seen.iter().any(|other| other.data.plot == data.plot && same_rows(other, member)) {
            continue;
        }
        seen.push(member);
        for def in member.ends() {
            let name = def.category_column();
            let is_raw = is_by_rows && data.raw.named(&name).is_some();
            let lacks_key = |table: &callout_data::Table| ordering.field().is_some_and(|by| !table.has(&by.field));
            let table =
                if is_raw && (!lacks_key(&data.raw) || lacks_key(&data.domain)) { &data.raw } else { &data.domain };
            samples.push(match datum(member, def)? {
                Some(keys) => Sample { keys, by: None },
                None => {
                    // Only a layer that asks for the order must have its field.
                    let is_asked = member.def.spec.sort.is_some() || !lacks_key(table);
                    let by = ordering.field().filter(|_| is_asked).and_then(|by| sort_column(by, table, &data.env));
                    Sample { keys: column(table, &name)?, by }
                }
            });
        }
    }
    let Member { data, def } = members[0];
    ordering.apply(&samples, Limit::Categories, data.env.job()).map_err(|error| error.at(&def.spec.path))
}

fn same_rows(first: &Member, second: &Member) -> bool {
    first.data.origin.map(std::ptr::from_ref) == second.data.origin.map(std::ptr::from_ref)
        && first.def.column == second.def.column
}

/// The one order for all members. Where they disagree, Vega-Lite falls back on ascending values.
fn merged_ordering(members: &[Member]) -> Result<Ordering> {
    let mut orderings: Vec<Ordering> = Vec::new();
    for Member { data, def } in members.iter().filter(|member| member.def.is_field()) {
        let ordering = Ordering::of(def, Some(data.unit), &data.env)?;
        if !matches!(ordering, Ordering::AsFound) && orderings.iter().all(|known| !known.same_as(&ordering)) {
            orderings.push(ordering);
        }
    }
    let is_one_source = members.iter().all(|member| same_rows(member, &members[0]) && member.ends().count() == 1);
    let op = |ordering: &Ordering| match ordering {
        Ordering::By { op, .. } => Some(*op),
        _ => None,
    };
    if orderings.len() > 1 && is_one_source && orderings.iter().all(|ordering| op(ordering).is_some()) {
        orderings.retain(|ordering| op(ordering) != Some(Op::Min));
        orderings.resize(orderings.len().max(1), Ordering::ASCENDING);
    }
    Ok(match &orderings[..] {
        [] => Ordering::AsFound,
        [only] if is_one_source || matches!(op(only), None | Some(Op::Count | Op::Min | Op::Max)) => only.clone(),
        _ => Ordering::ASCENDING,
    })
}
