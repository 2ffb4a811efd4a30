//! Selects layers, and marks within them.

use callout_base::{Color, Result};
use callout_layout::{Channel, Chart, Definition, Mark, MarkKind};
use serde_json::Value;

use super::{
    Attributes,
    rows::{datum_operand, identify, is_aggregated, marks_of, source_operand},
};
use crate::{
    engine::Engine,
    grammar::{Index, Keys, Query, Role, Test, any_of, has_word},
    spec::{cascade, items, lineage, plot_of},
};

/// The marks of one unit: all of them, or some.
#[derive(Clone, Debug)]
pub(crate) struct Marks {
    pub unit: String,
    /// Holds for the datum of each chosen mark. `None` is all.
    pub test: Option<String>,
    /// Holds for the rows that feed the chosen marks, where that can be said.
    pub source_test: Option<String>,
    /// The data query that chose them.
    pub query: Option<Query>,
}

impl Marks {
    pub fn all(unit: &str) -> Self {
        Self { unit: unit.into(), test: None, source_test: None, query: None }
    }

    fn narrowed(self, test: String, source_test: Option<String>) -> Self {
        match self.test {
            None => Self { test: Some(test), source_test, ..self },
            Some(earlier) => {
                let source_test = self.source_test.zip(source_test).map(|(a, b)| format!("({a} && {b})"));
                Self { test: Some(format!("({earlier} && {test})")), source_test, ..self }
            }
        }
    }
}

/// Whether a channel's definition fits the keys about fields.
pub(super) fn definition_matches(definition: &Definition, keys: &Keys) -> bool {
    keys.field.as_ref().is_none_or(|field| definition.shows(field))
        && keys.datatype.is_none_or(|wanted| definition.field_type == Some(wanted))
}

impl Engine<'_> {
    /// Whether a unit fits all of `keys` that do not need its data.
    pub fn unit_matches(&self, unit: &str, keys: &Keys) -> bool {
        let channels = self.definitions(unit);
        let has =
            |wanted: &Channel| channels.iter().any(|found| found.channel == *wanted && definition_matches(found, keys));
        let on_any_channel = keys.field.is_none() && keys.datatype.is_none()
            || keys.field.is_some() && keys.values.is_some()
            || channels.iter().any(|definition| definition_matches(definition, keys));
        keys.mark.as_ref().is_none_or(|mark| self.has_mark(unit, mark))
            && keys.id.as_ref().is_none_or(|id| lineage(unit).any(|view| self.spec.at(view)["name"] == **id))
            && on_any_channel
            && keys.channel.iter().all(has)
            && keys.operation.iter().all(|operation| self.has_operation(unit, operation))
            && keys.interaction.iter().all(|interaction| self.has_interaction(unit, interaction))
    }

    pub(super) fn has_operation(&self, unit: &str, operation: &str) -> bool {
        let is_set = |value: &Value| !items(&value[operation]).is_empty();
        lineage(unit).flat_map(|view| items(&self.spec.at(view)["transform"])).any(is_set)
            || self.definitions(unit).iter().any(|definition| applies(definition, operation))
    }

    pub fn has_tooltip(&self, unit: &str) -> bool {
        self.definition(unit, Channel::Tooltip).is_some() || !items(&self.spec.at(unit)["mark"]["tooltip"]).is_empty()
    }

    pub(super) fn has_interaction(&self, unit: &str, interaction: &str) -> bool {
        let views = || lineage(unit).map(|view| self.spec.at(view));
        match interaction {
            "tooltip" => self.has_tooltip(unit),
            "filter" => {
                views().flat_map(|view| items(&view["transform"])).any(|step| step["filter"]["param"].is_string())
            }
            _ => views().flat_map(|view| items(&view["params"])).any(|param| Self::is_interaction(param, interaction)),
        }
    }

    /// Whether a parameter is a selection of the given kind.
    pub fn is_interaction(param: &Value, interaction: &str) -> bool {
        let select = &param["select"];
        match (select.as_str().or(select["type"].as_str()), param["bind"] == "scales") {
            (Some("interval"), true) => interaction == "zoom",
            (Some("interval"), false) => has_word("brush context", interaction),
            (Some(_), _) => interaction == "select",
            (None, _) => false,
        }
    }

    pub(super) fn select_marks(&self, keys: &Keys, attributes: Attributes, role: Role) -> Result<Vec<Marks>> {
        // A label's `mark` is the mark that it labels.
        let (own_keys, labelled) = match role {
            Role::MarkLabel => (Keys { mark: Some("text".into()), ..keys.clone() }, keys.mark.as_ref()),
            _ => (keys.clone(), None),
        };
        let is_beside =
            |unit: &str, mark: &String| self.spec.units(plot_of(unit)).iter().any(|other| self.has_mark(other, mark));
        // Text that is layered over other marks is their labels.
        let is_label = |unit: &str| self.mark_kind(unit) == Some(MarkKind::Text) && plot_of(unit) != unit;
        let mut found = Vec::new();
        for unit in
            self.spec.units("").into_iter().filter(|unit| role != Role::Mark || keys.mark.is_some() || !is_label(unit))
        {
            if self.unit_matches(&unit, &own_keys) && labelled.is_none_or(|mark| is_beside(&unit, mark)) {
                found.extend(self.narrow_marks(&unit, keys, attributes)?);
            }
        }
        match (&keys.index, &found[..]) {
            (Some(index), [only]) if role == Role::Mark => {
                Ok(self.marks_at(only.clone(), index)?.into_iter().collect())
            }
            (index, _) => {
                let mut layers: Vec<String> = Vec::new();
                let places: Vec<String> = found.iter().map(|marks| self.place_in_repeat(&marks.unit)).collect();
                for place in &places {
                    if !layers.contains(place) {
                        layers.push(place.clone());
                    }
                }
                let picked = Index::pick(index.as_ref(), layers);
                Ok(found
                    .into_iter()
                    .zip(places)
                    .filter(|(_, place)| picked.contains(place))
                    .map(|(marks, _)| marks)
                    .collect())
            }
        }
    }

    /// A unit's pointer without the cell that it is in, where a repeat has been written out. All cells count as one.
    pub fn place_in_repeat(&self, unit: &str) -> String {
        let cells = lineage(unit).filter(|view| cascade::noted(self.spec.at(view), "repeated") == true);
        cells.fold(unit.to_owned(), |place, cell| {
            cell.rsplit_once('/').map_or("", |(list, _)| list).to_owned() + &place[cell.len()..]
        })
    }

    fn narrow_marks(&self, unit: &str, keys: &Keys, attributes: Attributes) -> Result<Option<Marks>> {
        let mut marks = Some(Marks::all(unit));
        if let Some(query) = keys.rows() {
            marks = self.marks_with(Marks { query: Some(query.clone()), ..Marks::all(unit) }, &query)?;
        }
        for (name, test) in attributes {
            let Some(so_far) = marks.take() else { break };
            let channel = Channel::named(name);
            let definition = channel.and_then(|channel| self.definition(unit, channel));
            marks = match (channel, definition.as_ref().and_then(Definition::field_name)) {
                (Some(channel), _) if channel.is_color() => self.marks_colored(so_far, test)?,
                (Some(Channel::Text), Some(field)) => {
                    let path = callout_base::JsonPath::root();
                    self.marks_with(so_far, &Query::Field { name: field.into(), test: test.clone(), path })?
                }
                _ => test.holds(&self.mark_attribute(unit, name).unwrap_or_default()).then_some(so_far),
            };
        }
        Ok(marks)
    }

    /// Those of `marks` for which `query` holds.
    fn marks_with(&self, marks: Marks, query: &Query) -> Result<Option<Marks>> {
        let chart = self.chart()?;
        let unit = marks.unit.clone();
        for (_, mark) in marks_of(&chart, &unit) {
            let on_source = query.expression(&|name| source_operand(mark, name));
            let on_datum = query.expression(&|name| datum_operand(mark, name));
            let rows = match (&on_datum, &on_source) {
                (Some(test), _) => self.test(&chart, test, &mark.data)?,
                (None, Some(test)) => fed_by(mark, &self.test(&chart, test, &mark.source)?),
                (None, None) => continue,
            };
            let rows: Vec<_> = (0..rows.len()).filter(|row| rows[*row]).collect();
            if rows.is_empty() {
                continue;
            }
            let summarized = query.fields().iter().any(|(name, _)| is_aggregated(mark, name));
            return Ok(Some(match on_datum {
                Some(test) if !summarized => marks.narrowed(test, on_source),
                _ => {
                    let (by_key, on_source) = identify(mark, &rows, false);
                    marks.narrowed(on_datum.unwrap_or(by_key.clone()), on_source.then_some(by_key))
                }
            }));
        }
        Ok(None)
    }

    /// Those of `marks` that are drawn in a color that passes `test`.
    fn marks_colored(&self, marks: Marks, test: &Test) -> Result<Option<Marks>> {
        let chart = self.chart()?;
        let passes = |color: Color| test.holds(&Color { a: u8::MAX, ..color }.to_css().into());
        let (mut tests, mut on_source, mut all) = (Vec::new(), true, true);
        for (index, mark) in marks_of(&chart, &marks.unit) {
            let drawn = chart.items(index);
            let rows: Vec<_> = drawn.iter().filter(|item| passes(item.color)).collect();
            all &= rows.len() == drawn.len();
            if !rows.is_empty() {
                let by_color = mark.channels.iter().any(|encoded| encoded.channel.is_color());
                let (test, plain) = identify(mark, &rows.iter().map(|item| item.row).collect::<Vec<_>>(), by_color);
                on_source &= plain;
                tests.push(test);
            }
        }
        tests.dedup();
        let test = (!tests.is_empty()).then(|| any_of(tests));
        Ok(test.map(|test| if all { marks } else { marks.narrowed(test.clone(), on_source.then_some(test)) }))
    }

    /// The marks of one unit at `index`, in the order of the data. A whole line or area counts as one.
    fn marks_at(&self, marks: Marks, index: &Index) -> Result<Option<Marks>> {
        let chart = self.chart()?;
        let unit = marks.unit.clone();
        let Some((place, mark)) = marks_of(&chart, &unit).next() else { return Ok(None) };
        let chosen = self.test(&chart, marks.test.as_deref().unwrap_or("true"), &mark.data)?;
        let series = mark.kind.is_path();
        let rows = Index::pick(
            Some(index),
            first_rows(&chart, place, series).into_iter().filter(|row| chosen[*row]).collect(),
        );
        let (test, on_source) = identify(mark, &rows, series);
        Ok((!rows.is_empty()).then(|| marks.narrowed(test.clone(), on_source.then_some(test))))
    }
}

/// Whether a channel itself carries out what a rule calls `operation`.
pub(crate) fn applies(definition: &Definition, operation: &str) -> bool {
    match operation {
        "aggregate" => definition.is_aggregated(),
        "bin" => definition.is_binned(),
        "timeUnit" => definition.has_time_unit(),
        "stack" => definition.states_stack(),
        "impute" => definition.imputes(),
        _ => false,
    }
}

/// For each of a mark's data, whether one of the `chosen` source rows feeds it.
fn fed_by(mark: &Mark, chosen: &[bool]) -> Vec<bool> {
    let mut fed = vec![false; mark.data.len()];
    let data = mark.feeds().iter().zip(chosen).filter_map(|(datum, chosen)| datum.filter(|_| *chosen));
    data.for_each(|datum| fed[datum as usize] = true);
    fed
}

/// The row of each item of a mark, or with `series` the first row of each line.
fn first_rows(chart: &Chart, mark: usize, series: bool) -> Vec<usize> {
    let drawn = chart.items(mark);
    let mut rows: Vec<_> = drawn.iter().map(|item| (item.leaf, item.row)).collect();
    rows.dedup_by(|next, last| series && next.0 == last.0);
    let mut rows: Vec<_> = rows.into_iter().map(|(_, row)| row).collect();
    rows.sort_unstable();
    rows
}
