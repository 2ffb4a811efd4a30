//! Writes a repeat out as a concat, so that its cells can change one by one.

use callout_layout::{Channel, Definition};
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    grammar::{Action, Change, Role, Rule},
    spec::{annotation, cascade, child, items, list_mut, object, take},
};

/// The name by which a repeat that is a plain list is referred to.
pub(super) const LISTED: &str = "repeat";
const LAYER: &str = "layer";

/// The values that one cell stands at, under the names that refer to them.
type Bindings = Vec<(&'static str, Value)>;

impl Engine<'_> {
    /// Whether a rule would do different things in the cells of a repeat.
    pub fn tells_cells_apart(&self, rule: &Rule) -> bool {
        let Some(model) = self.model() else { return false };
        let repeated = || model.outline.units.iter().filter(|unit| unit.repeat_name.is_some());
        let varies = |unit: &str, own: &Definition| {
            model.cells(unit).filter_map(|other| other.channel(own.channel)).any(|other| other.field != own.field)
        };
        let mut varying: Vec<&Definition> = Vec::new();
        for unit in repeated() {
            varying.extend(unit.channels.iter().filter(|own| varies(&unit.path.to_string(), own)));
        }
        let specifier = &rule.specifier;
        let from = rule.option.from.iter().map(|from| &from.keys);
        let mut fields = [&specifier.keys, &rule.option.keys].into_iter().chain(from).flat_map(|keys| &keys.field);
        let names_field = fields.any(|field| varying.iter().any(|own| own.shows(field)));
        let names_cell = specifier.keys.id.is_some() && repeated().any(|unit| unit.repeat_name == specifier.keys.id);

        let picks_values = specifier.keys.values.is_some()
            || specifier.keys.data.is_some()
            || specifier.keys.index.is_some()
            || specifier.attributes.iter().any(|(name, _)| *name == "text");
        let has_varying_guide = |change: &Change| match change.role {
            Role::Guide(role, _) => varying.iter().any(|own| role.takes(own.channel)),
            Role::Text => !varying.is_empty(),
            _ => false,
        };
        let depends_on_cell = |change: &Change| {
            let reads_guide = matches!(rule.action, Action::Add | Action::Replace | Action::Duplicate)
                || change.attribute("wrap").is_some()
                || change.attribute("tickCount").is_some_and(|count| count.value().is_none())
                || change.items.is_some()
                || change.keys.count() > 0;
            has_varying_guide(change) && (picks_values || reads_guide)
        };
        names_field || names_cell || [&rule.option].into_iter().chain(&rule.option.parts).any(depends_on_cell)
    }

    pub fn unroll_repeats(&mut self) {
        for view in self.spec.views("").iter().rev() {
            unroll(self.spec.at_mut(view));
        }
    }
}

/// Replaces a view's `repeat` and `spec` by the views that they stand for.
pub(super) fn unroll(view: &mut Value) {
    let repeat = &view["repeat"];
    let lists = [repeat, &repeat[Channel::Row.name()], &repeat[Channel::Column.name()], &repeat[LAYER]];
    // An empty list stands for no views, and is left for layout to judge.
    if lists.iter().any(|list| list.as_array().is_some_and(Vec::is_empty)) {
        return;
    }
    let Some(repeat) = take(view, "repeat") else { return };
    let mut template = take(view, "spec").unwrap_or_default();
    // An annotation applies to all the cells under its view, so one copy serves.
    if let Some(mut own) = take(&mut template, "annotations") {
        list_mut(child(view, "annotations")).append(list_mut(&mut own));
    }
    let expand = |cells: Vec<Bindings>, name: &'static str, values: &Value| -> Vec<Bindings> {
        let with = |cell: &Bindings, value: &Value| [&cell[..], &[(name, value.clone())]].concat();
        let each = cells.iter().flat_map(|cell| items(values).iter().map(|value| with(cell, value)));
        if values.is_array() { each.collect() } else { cells }
    };
    let [row, column] = [Channel::Row, Channel::Column].map(Channel::name);
    let cells = expand(expand(expand(vec![Vec::new()], LISTED, &repeat), row, &repeat[row]), column, &repeat[column]);
    let mut made = 0;
    let mut copy = |bindings: &Bindings| {
        made += 1;
        cell(&template, bindings, made == 1)
    };
    let mut views = Vec::new();
    for bindings in &cells {
        views.push(match repeat[LAYER].is_array() {
            true => json!({"layer": expand(vec![bindings.clone()], LAYER, &repeat[LAYER]).iter().map(&mut copy).collect::<Vec<_>>()}),
            false => copy(bindings),
        });
    }
    if cells.iter().all(Vec::is_empty) {
        return object(view).extend(std::mem::take(object(&mut views[0])));
    }
    views.iter_mut().for_each(|cell| *cascade::note(cell, "repeated") = true.into());
    view["concat"] = views.into();
    object(view).entry("align").or_insert("all".into());
    if repeat.is_object() {
        view["columns"] = items(&repeat[column]).len().max(1).into();
    }
}

fn cell(template: &Value, bindings: &Bindings, is_first: bool) -> Value {
    let mut cell = template.clone();
    for_each_reference(&mut cell, &|reference, name| {
        if let Some((_, value)) = bindings.iter().find(|(known, _)| *known == name) {
            *reference = value.clone();
        }
    });
    if !is_first {
        remove_ids(&mut cell);
    }
    // This is the name by which annotations and rules know the cell.
    let words = bindings.iter().map(|(_, value)| value.as_str().map_or_else(|| value.to_string(), str::to_owned));
    object(&mut cell).entry("name").or_insert(words.collect::<Vec<_>>().join(", ").into());
    *cascade::note(&mut cell, "repeated") = true.into();
    cell
}

fn remove_ids(view: &mut Value) {
    crate::spec::each_mut(view, "annotations").iter_mut().for_each(annotation::remove_ids);
    for key in callout_base::VIEW_LISTS.into_iter().chain(["spec"]) {
        crate::spec::each_mut(view, key).iter_mut().for_each(remove_ids);
    }
}

/// Visits each `{"repeat": NAME}` in `value`, with its name.
pub(super) fn for_each_reference(value: &mut Value, visit: &dyn Fn(&mut Value, &str)) {
    if let Some(name) = value["repeat"].as_str().map(str::to_owned) {
        return visit(value, &name);
    }
    match value {
        Value::Object(members) => {
            let members = members.iter_mut().filter(|(key, _)| *key != "data");
            members.for_each(|(_, member)| for_each_reference(member, visit));
        }
        Value::Array(items) => items.iter_mut().for_each(|item| for_each_reference(item, visit)),
        _ => {}
    }
}
