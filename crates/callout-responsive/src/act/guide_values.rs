//! Which values a guide shows, and in what words.

use callout_base::Result;
use callout_encode::FieldType;
use callout_layout::{Axis, Tick};
use callout_scene::{Font, GuidePart, Node, Rect, Role as SceneRole};
use serde_json::{Value, json};

use super::inapplicable;
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Direction, Index, Part, Values, any_of},
    select::{Guide, GuideKind, Stop, Subset},
    spec::{cascade, child, items, list_mut, number},
    text::wrap,
};

impl Engine<'_> {
    fn set_values(&mut self, guide: &Guide, values: Vec<Value>, change: &Change) -> Result<()> {
        if guide.kind == GuideKind::Header {
            return Err(change.error("a facet has a label for each of its cells").with_help("add or remove the data"));
        }
        self.set_guide(&Guide { subset: None, ..guide.clone() }, "values", values.into());
        Ok(())
    }

    /// A value as `values` takes it. On a time axis a small number means a year.
    fn as_stop(guide: &Guide, value: &Value) -> Value {
        let is_year = guide.definition.field_type == Some(FieldType::Temporal)
            && value.as_u64().is_some_and(|year| year < 10_000);
        if is_year { json!({"year": value}) } else { value.clone() }
    }

    pub(super) fn show_only(&mut self, guide: &Guide, values: &Values, change: &Change) -> Result<()> {
        let mut listed: Vec<_> = values.listed().iter().map(|value| Self::as_stop(guide, value)).collect();
        if listed.is_empty() {
            let chosen = self.narrow(guide.clone(), &change.keys, &[])?.and_then(|guide| guide.subset);
            listed = chosen.iter().flat_map(|subset| &subset.stops).map(Stop::json).collect();
        }
        self.set_values(guide, listed, change)
    }

    pub(super) fn hide_values(&mut self, guide: &Guide, change: &Change) -> Result<()> {
        match (guide.kind, guide.part) {
            (GuideKind::Axis, Some(Part::Grid)) => self.set_guide(guide, "gridOpacity", 0.into()),
            (GuideKind::Axis, Some(Part::Tick)) => self.set_guide(guide, "tickOpacity", 0.into()),
            (GuideKind::Axis | GuideKind::Header, Some(Part::Label)) => self.set_label(guide, "''".into()),
            _ => {
                let mut stops = self.stops(guide)?;
                stops.retain(|stop| guide.subset.iter().all(|subset| !subset.stops.contains(stop)));
                self.set_values(guide, stops.iter().map(Stop::json).collect(), change)?;
            }
        }
        Ok(())
    }

    /// Adds the option's values to those shown, and gives them as a subset. "odd" and "even" add the midpoints.
    pub(super) fn add_values(&mut self, guide: &Guide, change: &Change) -> Result<Option<Subset>> {
        let listed = change.keys.values.as_ref().map_or(&[][..], Values::listed);
        if change.keys.values.is_none() && change.keys.index.is_none() {
            return Ok(None);
        }
        let stops = self.stops(guide)?;
        let chart = self.chart()?;
        let midpoint = |pair: &[Stop]| Some(number(pair[0].json().as_f64()?.midpoint(pair[1].json().as_f64()?)));
        let added: Vec<_> = match (listed, &change.keys.index, &change.keys.values) {
            ([], Some(Index::Even | Index::Odd), _) | ([], _, Some(Values::Alternate(_))) => {
                stops.windows(2).filter(|_| !guide.definition.is_discrete()).filter_map(midpoint).collect()
            }
            ([], ..) => return Err(change.error("list the new \"values\", or add every other one with \"odd\"")),
            (listed, ..) => listed.to_vec(),
        };
        let test = any_of(added.iter().map(|value| Self::stop_test(&stops, value)).collect());
        self.mimic_similar_label(guide, &stops, &test, change)?;
        let mut values: Vec<_> =
            stops.iter().map(Stop::json).chain(added.iter().map(|value| Self::as_stop(guide, value))).collect();
        self.set_values(guide, values.clone(), change)?;
        // Only the layout knows where a date that is written as text lies among the others.
        if !guide.definition.is_discrete() {
            values = self.stops(guide)?.iter().map(Stop::json).collect();
            values.sort_by(|a, b| a.as_f64().unwrap_or(0.0).total_cmp(&b.as_f64().unwrap_or(0.0)));
            values.dedup();
            self.set_values(guide, values, change)?;
            if let Some(before) = guide.axis(&chart).filter(|_| !listed.is_empty()) {
                self.clear_way_for_new_labels(guide, before)?;
            }
        }
        Ok(Some(Subset { test, stops: Vec::new() }))
    }

    /// Left to itself, an axis on which two labels touch drops every other one. Only those in the way should go.
    fn clear_way_for_new_labels(&mut self, guide: &Guide, before: &Axis) -> Result<()> {
        let old = |tick: &Tick| before.ticks.iter().find(|old| old.value == tick.value);
        let is_lost = |tick: &Tick| tick.label_box.is_none() && old(tick).is_none_or(|old| old.label_box.is_some());
        if guide.axis(&*self.chart()?).is_none_or(|axis| !axis.ticks.iter().any(is_lost)) {
            return Ok(());
        }
        self.set_each(guide, &json!({"labelOverlap": false}));
        let chart = self.chart()?;
        let ticks = guide.axis(&chart).map_or(&[][..], |axis| &axis.ticks);
        let new: Vec<Rect> =
            ticks.iter().filter(|tick| old(tick).is_none()).filter_map(|tick| tick.label_box).collect();
        let is_in_the_way = |tick: &Tick| tick.label_box.is_some_and(|own| new.iter().any(|new| new.overlaps(own)));
        for tick in
            ticks.iter().filter(|tick| old(tick).is_some_and(|old| old.label_box.is_none() || is_in_the_way(tick)))
        {
            self.set_label(&guide.only(Stop { value: tick.value.clone(), label: tick.label.clone() }), "''".into());
        }
        self.set_each(guide, &json!({"labelOverlap": "greedy"}));
        Ok(())
    }

    /// Where an axis's labels differ in style, gives new ones that of the label with as many lines as they have.
    fn mimic_similar_label(&mut self, guide: &Guide, stops: &[Stop], test: &str, change: &Change) -> Result<()> {
        let varies =
            |property: &str| self.guide_json(guide, property).is_some_and(|own| own.get("condition").is_some());
        let lines = change.value("text").map_or(1, |text| {
            items(text).iter().map(|line| line.as_str().map_or(1, |line| line.lines().count())).sum()
        });
        let mut model = None;
        self.chart()?.scene.root.walk(|visit| {
            let is_label = visit.ancestors.iter().any(|group| group.role == SceneRole::Part(GuidePart::Labels));
            if let Node::Text(text) = visit.node
                && is_label
                && stops.iter().any(|stop| stop.label.lines().eq(text.lines.iter().map(String::as_str)))
                && model.as_ref().is_none_or(|(best, _)| text.lines.len().abs_diff(lines) < *best)
            {
                model = Some((text.lines.len().abs_diff(lines), text.clone()));
            }
        });
        let Some((_, model)) = model else { return Ok(()) };
        let color = if let Some(callout_scene::Paint::Color(color)) = model.style.fill {
            color.to_css().into()
        } else {
            Value::Null
        };
        let style = [
            ("labelColor", color),
            ("labelFontSize", number(model.font.size)),
            ("labelFontWeight", model.font.weight.into()),
            ("labelFontStyle", if model.font.italic { "italic" } else { "normal" }.into()),
        ];
        let added = Guide { subset: Some(Subset { test: test.into(), stops: Vec::new() }), ..guide.clone() };
        let varying: Vec<_> = style.into_iter().filter(|(property, _)| varies(property)).collect();
        varying.into_iter().for_each(|(property, value)| self.set_guide(&added, property, value));
        Ok(())
    }

    pub(super) fn rewrite_labels(&mut self, guide: &Guide, attribute: &Attribute) -> Result<()> {
        let value = attribute.resolve(|| None)?;
        let expression = match (attribute.name, &value) {
            ("wrap", width) => {
                let width = width.as_f64().ok_or_else(|| attribute.error("labels wrap at a width in pixels"))?;
                return self.wrap_labels(guide, width);
            }
            ("expr", Value::String(expression)) => format!("({expression})"),
            ("format", format) if guide.definition.field_type == Some(FieldType::Temporal) => {
                format!("timeFormat(datum.value, {format})")
            }
            ("format", format) => format!("format(datum.value, {format})"),
            ("text", Value::String(text)) if text.contains('\n') => Value::from_iter(text.lines()).to_string(),
            ("text", text) if !text.is_object() => text.to_string(),
            _ => return Err(attribute.error(format!("\"{}\" must be a string", attribute.name))),
        };
        self.set_label(guide, expression);
        Ok(())
    }

    /// Breaks labels into lines. Beside a row they are raised to stay centered, since lines run down from the first.
    fn wrap_labels(&mut self, guide: &Guide, width: f64) -> Result<()> {
        let (font, fonts) = (self.guide_font(guide), self.drafts.drafter.fonts());
        let stops = self.chosen_stops(guide)?;
        self.map_labels(guide, |label| wrap(fonts, label, &font, width))?;
        let read = |name| self.guide_attribute(guide, name).unwrap_or_default();
        let (offset, share) =
            (read("offset").as_f64().unwrap_or(0.0), if read("baseline") == "bottom" { 1.0 } else { 0.5 });
        for stop in stops.into_iter().filter(|_| guide.kind == GuideKind::Axis && guide.direction() == Direction::Row) {
            let added = wrap(fonts, &stop.label, &font, width).len().saturating_sub(stop.label.lines().count().max(1));
            if added > 0 {
                self.set_guide(
                    &guide.only(stop),
                    "labelOffset",
                    number(offset - added as f64 * (font.size + 2.0) * share),
                );
            }
        }
        Ok(())
    }

    fn chosen_stops(&self, guide: &Guide) -> Result<Vec<Stop>> {
        guide.subset.as_ref().map_or_else(|| self.stops(guide), |subset| Ok(subset.stops.clone()))
    }

    pub(super) fn remove_label_lines(&mut self, guide: &Guide, lines: &Index) -> Result<()> {
        self.map_labels(guide, |label| {
            let count = label.lines().count();
            label.lines().enumerate().filter(|(i, _)| !lines.holds(*i, count)).map(|(_, line)| line.into()).collect()
        })
    }

    /// Gives each chosen label the lines that `new` makes of it.
    fn map_labels(&mut self, guide: &Guide, new: impl Fn(&str) -> Vec<String>) -> Result<()> {
        for stop in self.chosen_stops(guide)? {
            let lines = new(&stop.label);
            if lines.join("\n") != stop.label {
                self.set_label(&guide.only(stop), Value::from(lines).to_string());
            }
        }
        Ok(())
    }

    /// Labels the chosen values with an expression. The cases are kept apart, so that they can be ranked.
    fn set_label(&mut self, guide: &Guide, expression: String) {
        let written = self.guide_property(guide, "labelExpr");
        for site in &guide.sites {
            let holder = child(self.spec.at_mut(site), guide.key());
            let mut cases = cascade::noted(holder, "labels").clone();
            if cases.is_null() {
                cases = json!({"value": written.as_ref().and_then(Value::as_str).map_or("datum.label".into(), |own| format!("({own})"))});
            }
            match &guide.subset {
                Some(subset) if self.rank.may_refine(holder, "labelExpr") => {
                    self.rank.add_condition(&mut cases, &subset.test, expression.as_str().into())
                }
                None if self.rank.claim(holder, "labelExpr") => {
                    self.rank.clear_conditions(&mut cases);
                    cases["value"] = expression.as_str().into();
                }
                _ => continue,
            }
            let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
            let chosen = list_mut(child(&mut cases, "condition"))
                .iter()
                .map(|case| format!("{} ? {} : ", text(&case["test"]), text(&case["value"])));
            *child(holder, "labelExpr") = (chosen.collect::<String>() + &text(&cases["value"])).into();
            *cascade::note(holder, "labels") = cases;
        }
    }

    pub(super) fn wrap_guide_title(&mut self, guide: &Guide, attribute: &Attribute) -> Result<()> {
        let width = attribute
            .value()
            .and_then(Value::as_f64)
            .ok_or_else(|| inapplicable(attribute, "a guide's title, but as a width in pixels"))?;
        // A title that several layers make up together is known only once it is drawn.
        let chart = self.chart()?;
        let legend = || chart.legends.iter().find(|legend| guide.is_shown_by(legend)).map(|legend| &legend.title);
        let drawn = guide.axis(&chart).map(|axis| &axis.title).or_else(legend).map(|title| title.as_str().into());
        let title = drawn.or_else(|| self.guide_property(guide, "title")).unwrap_or_default();
        let words: Vec<_> = items(&title).iter().filter_map(Value::as_str).collect();
        let lines = wrap(self.drafts.drafter.fonts(), &words.join(" "), &self.guide_font(guide), width);
        if lines.len() > 1 {
            self.set_guide(guide, "title", lines.into());
        }
        Ok(())
    }

    fn guide_font(&self, guide: &Guide) -> Font {
        crate::text::font(|name| self.guide_attribute(guide, name))
    }
}
