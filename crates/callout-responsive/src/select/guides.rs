//! Selects axes, facet headers and legends, their parts, and the values that they show.

use callout_base::Result;
use callout_data::{Column, Table};
use callout_layout::{Axis, Channel, Chart, Definition, Encoded, Legend, Mark};
use callout_scene::{GuidePart, Node, Role};
use serde_json::Value;

use super::{Attributes, holds, marks::definition_matches, marks_of};
use crate::{
    engine::Engine,
    grammar::{Comparison, Direction, GuideRole, Index, Keys, Operand, Part, Test, Values, all_of},
    spec::number,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GuideKind {
    Axis,
    Header,
    Legend,
}

/// One axis, header or legend, which several layers or channels may share.
#[derive(Clone)]
pub(crate) struct Guide {
    pub kind: GuideKind,
    pub channels: Vec<Channel>,
    /// The channel definitions that hold its properties.
    pub sites: Vec<String>,
    pub units: Vec<String>,
    /// The first unit's definition.
    pub definition: Definition,
    pub hidden: bool,
    pub part: Option<Part>,
    /// The values that are meant. `None` is all.
    pub subset: Option<Subset>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subset {
    /// Holds where `datum.value` is one of them.
    pub test: String,
    pub stops: Vec<Stop>,
}

/// A tick, or an entry of a legend or header.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stop {
    pub value: callout_data::Value,
    pub label: String,
}

impl Stop {
    /// Its value as a spec writes it: a date is a number of milliseconds.
    pub fn json(&self) -> Value {
        match self.value {
            callout_data::Value::Number(value) | callout_data::Value::Date(value) => number(value),
            _ => self.value.to_json(),
        }
    }

    /// A test that `datum.value` is the value of one of `stops`.
    pub fn test(stops: &[Self]) -> String {
        let is_date = has_dates(stops);
        let values: Vec<_> = stops.iter().map(Self::json).collect();
        format!(
            "(indexof({}, {}) >= 0)",
            Value::from(values),
            if is_date { "time(datum.value)" } else { "datum.value" }
        )
    }
}

impl Guide {
    /// The key of a channel's definition under which its properties lie.
    pub fn key(&self) -> &'static str {
        match self.kind {
            GuideKind::Axis => "axis",
            GuideKind::Header => "header",
            GuideKind::Legend => "legend",
        }
    }

    pub fn channel(&self) -> Channel {
        self.channels[0]
    }

    /// What `mark` shows on this guide's channel.
    pub fn encoded<'m>(&self, mark: &'m Mark) -> Option<&'m Encoded> {
        mark.channel(self.channel())
    }

    /// Whether `legend` is this guide.
    pub fn is_shown_by(&self, legend: &Legend) -> bool {
        legend.sites.iter().any(|site| self.sites.contains(&site.to_string()))
    }

    /// The first axis of `chart` that is this guide.
    pub fn axis<'c>(&self, chart: &'c Chart) -> Option<&'c Axis> {
        let is_own = |axis: &&Axis| axis.sites.iter().any(|site| self.sites.contains(&site.to_string()));
        let own = || chart.axes.iter().filter(|axis| axis.channel == self.channel()).filter(is_own);
        // The cells of a facet keep a record for their grids, with no labels.
        own().find(|axis| axis.ticks.iter().any(|tick| tick.label_box.is_some())).or_else(|| own().next())
    }

    pub fn direction(&self) -> Direction {
        Direction::of(self.channel())
    }

    /// The same guide, with one of its values meant.
    pub fn only(&self, stop: Stop) -> Self {
        let stops = vec![stop];
        Self { subset: Some(Subset { test: Stop::test(&stops), stops }), ..self.clone() }
    }

    /// How far inside the trellis it lies.
    pub fn depth(&self) -> u8 {
        u8::from(self.kind == GuideKind::Axis) + u8::from(self.channel().is_offset())
    }

    pub fn is(&self, role: GuideRole) -> bool {
        role.takes(self.channel())
    }

    /// Whether a guide of its kind has the part that is meant.
    pub fn has_part(&self) -> bool {
        self.kind != GuideKind::Header || matches!(self.part, None | Some(Part::Label | Part::Title))
    }
}

impl Engine<'_> {
    pub fn guides(&self) -> Vec<Guide> {
        let mut guides = self.guides_and_offsets();
        guides.retain(|guide| !guide.channel().is_offset());
        guides
    }

    /// Every guide, and as if it were one each offset channel.
    pub fn guides_and_offsets(&self) -> Vec<Guide> {
        let mut found: Vec<Guide> = Vec::new();
        for unit in self.spec.units("") {
            for definition in self.definitions(&unit).into_iter().filter(Definition::maps_data) {
                let kind = match definition.channel {
                    channel if channel.is_xy() || channel.is_offset() => GuideKind::Axis,
                    channel if channel.has_legend() => GuideKind::Legend,
                    _ => continue,
                };
                let guide = Guide::new(kind, vec![unit.clone()], definition);
                match found.iter_mut().find(|known| known.is_shared_with(&guide)) {
                    Some(shared) => shared.join(guide),
                    None => found.push(guide),
                }
            }
        }
        let header =
            |facet: Definition| Guide::new(GuideKind::Header, self.spec.units(&facet.owner.to_string()), facet);
        found.into_iter().chain(self.facets("").into_iter().map(header)).collect()
    }

    pub(super) fn select_guides(
        &self,
        role: GuideRole,
        part: Option<Part>,
        keys: &Keys,
        attributes: Attributes,
        hidden: bool,
    ) -> Result<Vec<Guide>> {
        // A facet's header is an axis too, but only where the rule names its field, or its row or column.
        let wants_header = matches!(role, GuideRole::Of(_))
            || keys.field.is_some()
            || keys.channel.iter().any(|channel| channel.is_facet());
        let mut guides = self.guides();
        guides.retain(|guide| {
            guide.is(role) && (hidden || !guide.hidden) && (wants_header || guide.kind != GuideKind::Header)
        });
        if matches!(role, GuideRole::Of(_)) && keys.field.is_none() && guides.iter().any(|guide| guide.depth() == 0) {
            guides.retain(|guide| guide.depth() == 0);
        }
        let mut found = Vec::new();
        for guide in guides {
            found.extend(self.narrow(Guide { part, ..guide }, keys, attributes)?.filter(Guide::has_part));
        }
        Ok(Index::pick(keys.index.as_ref().filter(|_| !has_stops(part)), found))
    }

    pub fn guide_matches(&self, guide: &Guide, keys: &Keys) -> bool {
        let of_units = Keys { field: None, datatype: None, channel: Vec::new(), ..keys.clone() };
        let is_defined =
            |unit: &String| self.definition(unit, guide.channel()).is_some_and(|own| definition_matches(&own, keys));
        keys.channel.iter().all(|wanted| guide.channels.contains(wanted))
            && (definition_matches(&guide.definition, keys) || guide.units.iter().any(is_defined))
            && guide.units.iter().any(|unit| self.unit_matches(unit, &of_units))
    }

    /// `guide`, or the values of it that the keys and attributes choose. `None` if they choose nothing.
    pub fn narrow(&self, mut guide: Guide, keys: &Keys, attributes: Attributes) -> Result<Option<Guide>> {
        let (texts, styles): (Vec<_>, Vec<_>) =
            attributes.iter().cloned().partition(|(name, _)| *name == "text" && guide.part == Some(Part::Label));
        if !self.guide_matches(&guide, keys) || !holds(&styles, |name| self.guide_attribute(&guide, name)) {
            return Ok(None);
        }
        let index = keys.index.as_ref().filter(|_| has_stops(guide.part));
        if keys.values.is_none() && keys.data.is_none() && index.is_none() && texts.is_empty() {
            return Ok(Some(guide));
        }
        let all = self.stops(&guide)?;
        let mut stops = guide.subset.take().map_or(all.clone(), |subset| subset.stops);
        let operand = operand_of(&all);
        let mut tests = Vec::new();
        match &keys.values {
            Some(Values::Alternate(index)) => stops = Index::pick(Some(index), stops),
            Some(Values::Matching { test, .. }) => tests.push(test.expression(&operand)),
            None => {}
        }
        if let Some(query) = &keys.data {
            let on_field = query.expression(&|name| guide.definition.shows(name).then(|| operand.clone()));
            tests.push(on_field.unwrap_or("false".into()));
        }
        let passed = self.test(&*self.chart()?, &all_of(tests), &table_of(&stops))?;
        let worded = |stop: &Stop| texts.iter().all(|(_, test)| test.holds(&stop.label.as_str().into()));
        let stops = stops.into_iter().zip(passed).filter(|(stop, passed)| *passed && worded(stop));
        let stops = Index::pick(index, stops.map(|(stop, _)| stop).collect());
        guide.subset = Some(Subset { test: Stop::test(&stops), stops });
        Ok(guide.subset.as_ref().is_some_and(|subset| !subset.stops.is_empty()).then_some(guide))
    }

    /// A test that `datum.value` equals `value`, on an axis that shows `stops`.
    pub fn stop_test(stops: &[Stop], value: &Value) -> String {
        Test::Compare(Comparison::Equal, value.clone()).expression(&operand_of(stops))
    }

    /// The values that a guide shows now.
    pub fn stops(&self, guide: &Guide) -> Result<Vec<Stop>> {
        let chart = self.chart()?;
        let marks: Vec<_> = guide.units.iter().flat_map(|unit| marks_of(&chart, unit)).collect();
        let stop = |value: &callout_data::Value, label: &str| Stop { value: value.clone(), label: label.into() };
        Ok(match guide.kind {
            GuideKind::Axis => {
                let axis = guide.axis(&chart);
                let broken = broken_labels(&chart);
                let label = |words: &String| {
                    broken
                        .iter()
                        .find(|lines| lines.join(" ") == *words)
                        .map_or(words.clone(), |lines| lines.join("\n"))
                };
                axis.iter().flat_map(|axis| &axis.ticks).map(|tick| stop(&tick.value, &label(&tick.label))).collect()
            }
            GuideKind::Legend => {
                let legend = chart.legends.iter().find(|legend| guide.is_shown_by(legend));
                legend.iter().flat_map(|legend| &legend.entries).map(|entry| stop(&entry.value, &entry.label)).collect()
            }
            GuideKind::Header => {
                let cells = marks.iter().flat_map(|(_, mark)| &chart.views[mark.view].facet);
                let mut stops = Vec::new();
                for (_, value) in cells.filter(|(field, _)| guide.definition.shows(field)) {
                    let stop = stop(value, &value.to_string());
                    if !stops.contains(&stop) {
                        stops.push(stop);
                    }
                }
                stops
            }
        })
    }
}

/// Whether a part is drawn once for each value, so that an index counts values and not guides.
fn has_stops(part: Option<Part>) -> bool {
    matches!(part, Some(Part::Label | Part::Tick | Part::Grid | Part::Symbol))
}

/// The lines of each axis label that has several.
fn broken_labels(chart: &Chart) -> Vec<&[String]> {
    let mut found = Vec::new();
    chart.scene.root.walk(|visit| match visit.node {
        Node::Text(text)
            if text.lines.len() > 1
                && visit.ancestors.iter().any(|group| group.role == Role::Part(GuidePart::Labels)) =>
        {
            found.push(&text.lines[..])
        }
        _ => {}
    });
    found
}

fn has_dates(stops: &[Stop]) -> bool {
    stops.iter().any(|stop| matches!(stop.value, callout_data::Value::Date(_)))
}

/// How an expression reads the value of one of `stops`.
fn operand_of(stops: &[Stop]) -> Operand {
    Operand { expression: "datum.value".into(), temporal: has_dates(stops) }
}

fn table_of(stops: &[Stop]) -> Table {
    Table::from_columns([("value", stops.iter().map(|stop| stop.value.clone()).collect::<Column>())])
}

impl Guide {
    fn new(kind: GuideKind, units: Vec<String>, definition: Definition) -> Self {
        Self {
            kind,
            channels: vec![definition.channel],
            sites: vec![definition.guide_site.to_string()],
            units,
            hidden: definition.hides_guide(),
            definition,
            part: None,
            subset: None,
        }
    }

    /// Layers share an axis, and all the channels that show one field share a legend.
    fn is_shared_with(&self, other: &Self) -> bool {
        match (self.kind, other.kind) {
            (GuideKind::Legend, GuideKind::Legend) => self.definition.field == other.definition.field,
            _ => self.channel() == other.channel() && self.definition.owner == other.definition.owner,
        }
    }

    /// Adds another layer's or channel's share. One that is turned off counts only if all are.
    fn join(&mut self, other: Self) {
        fn add<T: PartialEq>(known: &mut Vec<T>, more: Vec<T>) {
            let new: Vec<_> = more.into_iter().filter(|item| !known.contains(item)).collect();
            known.extend(new);
        }
        if self.hidden && !other.hidden {
            *self = Self { units: std::mem::take(&mut self.units), ..other.clone() };
        }
        add(&mut self.units, other.units);
        if self.hidden == other.hidden {
            add(&mut self.sites, other.sites);
            add(&mut self.channels, other.channels);
        }
    }
}
