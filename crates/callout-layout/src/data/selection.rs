//! The initial state of selections.

use callout_base::{Diagnostic, Result};
use callout_data::{Env, Field, FieldTest, Operand, Predicate, Table, TimeUnit, Value};

use crate::{
    normalize::{Def, Unit},
    spec::{Body, Channel, Member, Selection, ViewSpec},
};

/// What a selection holds before anyone touches it.
pub struct Chosen {
    pub name: String,
    /// A row is chosen if it matches every part of one of these.
    pub tuples: Vec<Vec<Part>>,
}

pub struct Part {
    pub field: Field,
    pub channel: Option<Channel>,
    time_unit: Option<TimeUnit>,
    is_range: bool,
    pub values: Vec<Value>,
}

impl Chosen {
    /// The part for `field`, or the only part if no field is named.
    pub fn part(&self, field: Option<&str>) -> Option<&Part> {
        let parts = self.tuples.first()?;
        parts
            .iter()
            .find(|part| Some(part.field.name()) == field)
            .or(parts.first().filter(|_| parts.len() == 1 || field.is_none()))
    }

    pub fn interval(&self, field: Option<&str>) -> Option<[f64; 2]> {
        match &self.part(field)?.values[..] {
            [low, high] => Some([low, high].map(Value::number_or_nan)),
            _ => None,
        }
    }

    /// Whether it starts with a range of longitudes or latitudes.
    pub fn is_on_map(&self) -> bool {
        self.tuples.iter().flatten().any(|part| part.is_range && part.channel.is_some_and(Channel::is_geo))
    }

    fn predicate(&self) -> Option<Predicate> {
        let test = |part: &Part| {
            let operands: Vec<Operand> = part.values.iter().cloned().map(Into::into).collect();
            let test = match &operands[..] {
                [low, high] if part.is_range => FieldTest::Range(low.clone(), high.clone()),
                _ => FieldTest::OneOf(operands),
            };
            Predicate::field(part.field.clone(), part.time_unit, test)
        };
        let tuples = self.tuples.iter().map(|parts| Predicate::And(parts.iter().map(test).collect()));
        (!self.tuples.is_empty()).then(|| Predicate::Or(tuples.collect()))
    }

    /// What expressions see under the selection's name: each field's values.
    fn variable(&self) -> Value {
        let mut fields: Vec<(&str, Vec<Value>)> = Vec::new();
        for part in self.tuples.iter().flatten() {
            match fields.iter_mut().find(|(name, _)| *name == part.field.name()) {
                Some((_, values)) => values.extend(part.values.iter().cloned()),
                None => fields.push((part.field.name(), part.values.clone())),
            }
        }
        Value::object(fields.into_iter().map(|(name, values)| (name, Value::from(values))))
    }
}

/// Declares every selection of the spec in `env`.
pub fn declare(spec: &ViewSpec<Unit>, env: &mut Env) -> Result<Vec<Chosen>> {
    let mut found = Vec::new();
    collect(spec, &mut found);
    let mut all: Vec<Chosen> = Vec::new();
    for (selection, view) in found {
        if all.iter().any(|known| known.name == selection.name) {
            continue;
        }
        let mut units = Vec::new();
        units_under(view, &selection.views, selection.views.is_empty(), &mut units);
        let tuple = |members: &Vec<Member>| members.iter().map(|member| part(selection, member, &units, env)).collect();
        let tuples =
            selection.initial.iter().filter(|members| !members.is_empty()).map(tuple).collect::<Result<_>>()?;
        let chosen = Chosen { name: selection.name.clone(), tuples };
        env.set_selection(
            &chosen.name,
            chosen.predicate().or(selection.excludes_when_empty.then(|| Predicate::Or(Vec::new()))),
        );
        env.set_variable(&chosen.name, chosen.variable());
        if chosen.is_on_map() {
            // Which rows it holds is known only once the map is fitted.
            env.set_selected_rows(&chosen.name, Table::default());
        }
        all.push(chosen);
    }
    Ok(all)
}

fn collect<'s>(spec: &'s ViewSpec<Unit>, found: &mut Vec<(&'s Selection, &'s ViewSpec<Unit>)>) {
    found.extend(spec.common.selections.iter().map(|selection| (selection, spec)));
    spec.children().iter().for_each(|child| collect(child, found));
}

fn units_under<'s>(spec: &'s ViewSpec<Unit>, names: &[String], is_named: bool, units: &mut Vec<&'s Unit>) {
    let is_named = is_named || spec.common.name.as_ref().is_some_and(|name| names.contains(name));
    if let (Body::Unit(unit), true) = (&spec.body, is_named) {
        units.push(unit);
    }
    spec.children().iter().for_each(|child| units_under(child, names, is_named, units));
}

fn part(selection: &Selection, member: &Member, units: &[&Unit], env: &Env) -> Result<Part> {
    let only_key =
        || selection.channels.first().map(|channel| channel.name()).or(selection.fields.first().map(Field::name));
    let fault = |message: String| Diagnostic::spec(message).at(&selection.path.key("value"));
    let key = member.key.as_deref().or_else(only_key);
    let key = key.ok_or_else(|| fault("this selection's value names no field or channel".into()))?;
    let defs = || units.iter().flat_map(|unit| unit.fields());
    let by_channel =
        defs().find(|def| def.channel.name() == key && selection.fields.iter().all(|field| field.name() != key));
    let def: Option<&Def> = by_channel.or_else(|| defs().find(|def| def.field_name() == Some(key)));
    let field = def.and_then(|def| def.spec.field.as_ref()).map_or_else(|| Field::new(key), |name| name.field.clone());
    let value = |operand: &Operand| def.map_or_else(|| operand.value(env), |def| def.value_of(operand, env));
    let is_discrete = def.is_some_and(|def| def.field_type.is_discrete());
    Ok(Part {
        field,
        channel: def.map(|def| def.channel),
        time_unit: by_channel.and_then(Def::time_unit),
        is_range: (selection.is_interval && !is_discrete) || by_channel.is_some_and(|def| def.binning().is_some()),
        values: member.values.iter().map(value).collect::<Result<_>>()?,
    })
}
