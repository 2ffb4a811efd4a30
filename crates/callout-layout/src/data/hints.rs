//! Which fields of a data source to parse as numbers or dates, judging by how the spec uses them.

use callout_data::{Field, Op, Parse};
use callout_encode::FieldType;

use crate::{
    normalize::{Def, Unit},
    spec::{Aggregate, Body, ViewSpec},
};

pub fn of(spec: &ViewSpec<Unit>) -> Vec<(Field, Parse)> {
    let mut uses = Uses::default();
    uses.visit(spec, &[], false);
    let Uses { mut implied, harmless, as_text } = uses;
    implied.extend(harmless.into_iter().filter(|field| !as_text.contains(field)).map(|field| (field, Parse::Number)));
    implied.extend(as_text.into_iter().map(|field| (field, Parse::AsIs)));
    let mut hints: Vec<(Field, Parse)> = Vec::new();
    for (field, parse) in implied {
        if hints.iter().all(|(known, _)| *known != field) {
            hints.push((field, parse));
        }
    }
    hints
}

#[derive(Default)]
struct Uses {
    /// What Vega-Lite parses, which transforms then see.
    implied: Vec<(Field, Parse)>,
    /// Amounts that Vega-Lite leaves as text. Parsing them as they are read is faster, if nothing sees the text.
    harmless: Vec<Field>,
    as_text: Vec<Field>,
}

impl Uses {
    /// `derived` are the fields that transforms have made so far, which are not the source's.
    fn visit(&mut self, spec: &ViewSpec<Unit>, derived: &[String], transformed: bool) {
        let mut derived = derived.to_vec();
        for transform in spec.common.transforms.iter() {
            self.implied.extend(transform.hints().into_iter().filter(|(field, _)| is_source(field, &derived)));
            derived.extend(transform.outputs());
        }
        let transformed = transformed || !spec.common.transforms.is_empty();
        match &spec.body {
            Body::Unit(unit) => {
                let sorted_by = unit.orient.filter(|_| unit.kind.is_path()).map(|orient| orient.dimension());
                unit.defs().for_each(|def| self.note(def, Some(def.channel) == sorted_by, &derived, transformed));
            }
            Body::Layer(_) | Body::Concat { .. } => {}
            Body::Facet { facets, .. } => {
                for (channel, def) in facets {
                    self.note(&Def::new(*channel, def.clone(), None), false, &derived, transformed);
                }
            }
        }
        for child in spec.children().iter().filter(|child| child.common.data.is_none()) {
            self.visit(child, &derived, transformed);
        }
    }

    fn note(&mut self, def: &Def, is_sorted: bool, derived: &[String], transformed: bool) {
        let field = def.spec.statistic_of.as_ref().or(def.spec.field.as_ref().map(|name| &name.field));
        let Some(field) = field.filter(|field| is_source(field, derived)).cloned() else { return };
        let is_compared = is_sorted || matches!(def.spec.aggregate, Some(Aggregate::Op(Op::Min | Op::Max)));
        match def.parse() {
            Some(Parse::Date) => self.implied.push((field, Parse::Date)),
            Some(_) if is_compared && def.field_type == FieldType::Quantitative => {
                self.implied.push((field, Parse::Number))
            }
            Some(_) if !transformed => self.harmless.push(field),
            _ => self.as_text.push(field),
        }
    }
}

fn is_source(field: &Field, derived: &[String]) -> bool {
    derived.iter().all(|name| name != field.name() && field.steps().first().is_none_or(|outer| **name != **outer))
}
