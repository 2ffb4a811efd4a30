//! Evaluates an expression on an instance, in which each slot is a variable.

use callout_base::Result;
use callout_data::{Field, Value};

use super::{Reader, Request};
use crate::{
    grammar::{At, Formula, Name, Over, Slot},
    select::{Datum, NamedValue, Pick},
};

impl Reader<'_> {
    pub(super) fn evaluate(&self, formula: &At<Formula>) -> Result<Value> {
        let request = Request::at(&formula.path);
        let mut env = self.env().clone();
        // A parameter wins over a slot of its name.
        for name in formula.0.variables().into_iter().filter(|name| self.env().variable(name).is_none()) {
            let field = Name::literal(name);
            let value = match (Over::named(name), Slot::named(name)) {
                (Some(over), _) => self.object_over(over, formula)?,
                (_, Some(Slot::Count)) if self.group.spots.is_empty() => 0.0.into(),
                (_, Some(slot)) if matches!(slot, Slot::Count) || !self.has_field(&field) => {
                    self.slot(&slot, name, request)?.value
                }
                (_, Some(_)) => self.own_value(&field, &formula.path)?,
                (None, None) => continue,
            };
            env.set_variable(name, value);
        }
        formula.0.evaluate_one(&self.datum(formula)?, &env).map_err(|error| error.at(&formula.path))
    }

    /// `datum`: the first target's fields, with those that the expression names read as a template reads them.
    fn datum(&self, formula: &At<Formula>) -> Result<Value> {
        if let Some(values) = self.own_values() {
            return Ok(object_of(values));
        }
        let Some(first) = self.marks().first() else { return Ok(Value::object::<&str>([])) };
        let named = formula.0.fields();
        let others = self.mark(*first).datums().names().filter(|name| !named.contains(name));
        let mut members: Vec<(&str, Value)> = others.filter_map(|name| self.member(*first, name)).collect();
        for name in &named {
            let field = Name::literal(name);
            let value = match Slot::named(name).filter(|_| !self.has_field(&field)) {
                Some(slot) => self.slot(&slot, name, Request::at(&formula.path))?.value,
                None => self.own_value(&field, &formula.path)?,
            };
            members.push((name, value));
        }
        Ok(Value::object(members))
    }

    fn member<'n>(&self, pick: Pick, name: &'n str) -> Option<(&'n str, Value)> {
        Some((name, self.stage.field_value(pick, &Field::literal(name))?))
    }

    /// `first`, `sum` and the like, as an object with a member for each field and channel that the expression may use.
    fn object_over(&self, over: Over, formula: &At<Formula>) -> Result<Value> {
        let is_end = matches!(over, Over::First | Over::Last);
        let place = self.end_place(over == Over::Last).filter(|_| is_end);
        if let Some(Datum::Values(values)) = place.map(|spot| &spot.datum) {
            return Ok(object_of(&values.named));
        }
        let mut members: Vec<(&str, Value)> = Vec::new();
        if is_end {
            members.extend(self.own_values().into_iter().flatten().map(|own| (own.name.as_str(), own.value.clone())));
        }
        let Some(end) = self.end_marks(over == Over::Last).first().copied() else { return Ok(Value::object(members)) };
        let mark = self.mark(end);
        let fields = || mark.datums().names().chain(mark.source.names());
        let channels = mark.channels.iter().map(|encoded| encoded.channel.name()).chain(["measure", "dimension"]);
        for name in fields().chain(channels) {
            let is_used = formula.0.text().contains(name);
            let is_measure = mark.measure().is_some_and(|measure| measure.shows(&Field::literal(name)));
            if members.iter().any(|(known, _)| *known == name) {
                continue;
            }
            if let Some(own) = self.member(end, name).filter(|_| is_end && !is_measure) {
                members.push(own);
            } else if is_used {
                // The name may only be part of another word, so one that has no such value is no fault.
                let value = self.slot(&Slot::Over(over, Name::literal(name)), name, Request::at(&formula.path));
                members.extend(value.ok().map(|worded| (name, worded.value)));
            }
        }
        Ok(Value::object(members))
    }
}

fn object_of(values: &[NamedValue]) -> Value {
    Value::object(values.iter().map(|own| (own.name.as_str(), own.value.clone())))
}
