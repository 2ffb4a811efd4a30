//! Omits, restores and replaces data, and edits transforms.

use callout_base::Result;
use serde_json::json;

use super::orphans::Loss;
use crate::{
    engine::Engine,
    grammar::{Change, Keys},
    select::{EarlyFilter, Element, Guide, marks_of, source_operand},
    spec::{child, each_mut, is_within, items, list_mut, take},
};

impl Engine<'_> {
    /// Drops the rows of `view` for which `test` holds, after its other transforms.
    pub(super) fn filter_out(&mut self, view: &str, test: &str) {
        let (filter, steps) =
            (json!({"filter": format!("!{test}")}), list_mut(child(self.spec.at_mut(view), "transform")));
        if !steps.contains(&filter) {
            steps.push(filter);
        }
    }

    pub(super) fn remove_data(&mut self, keys: &Keys, change: &Change) -> Result<Vec<Loss>> {
        let Some(query) = keys.rows().or(change.keys.rows()) else {
            let keys = if change.keys.count() > 0 { &change.keys } else { keys };
            if keys.field.is_none() && keys.channel.is_empty() && keys.operation.is_empty() {
                return Err(change.error("this would remove all the data").with_help("give \"data\" or \"field\""));
            }
            self.spec.units("").iter().for_each(|unit| self.remove_from_unit(unit, keys));
            return Ok(Vec::new());
        };
        let chart = self.chart()?;
        let (mut losses, early) = (Vec::new(), self.early_filters(&query)?);
        for mark in &chart.marks {
            let unit = mark.path.to_string();
            let test = query.expression(&|name| source_operand(mark, name));
            let Some(test) = test.filter(|_| losses.iter().all(|loss: &Loss| loss.unit != unit)) else { continue };
            // As late as can be, so that running totals and ranks stay true; as far out as can be, for all layers.
            let sources = self.sources(&unit);
            let shaping = sources.iter().find(|view| self.shapes_data(view));
            self.filter_out(shaping.or(sources.last()).unwrap_or(&""), &test);
            let faceted = |(name, _): &(&str, _)| chart.views[mark.view].facet.iter().any(|(field, _)| field == name);
            if query.fields().iter().all(faceted) {
                sources
                    .iter()
                    .filter(|view| self.spec.at(view).get("facet").is_some())
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|view| self.filter_out(view, &test));
            }
            losses.push(Loss { rows: Some(self.test(&chart, &test, &mark.source)?), unit });
        }
        for EarlyFilter { view, place, test } in early {
            list_mut(child(self.spec.at_mut(&view), "transform")).insert(place, json!({"filter": format!("!{test}")}));
        }
        self.keep_colors(&chart)?;
        Ok(losses)
    }

    fn shapes_data(&self, view: &str) -> bool {
        items(&self.spec.at(view)["transform"]).iter().any(|step| step.get("filter").is_none())
    }

    /// Pins the colors of the categories that remain, which would otherwise move up into the lost ones' places.
    pub(super) fn keep_colors(&mut self, before: &callout_layout::Chart) -> Result<()> {
        let is_categorical = |guide: &Guide| {
            guide.channel().is_color() && guide.definition.is_discrete() && !guide.definition.states_domain()
        };
        let guides: Vec<_> = self.guides().into_iter().filter(is_categorical).collect();
        let after = if guides.is_empty() { return Ok(()) } else { self.chart()? };
        for guide in guides {
            let scale = |chart: &callout_layout::Chart| {
                guide
                    .units
                    .iter()
                    .flat_map(|unit| marks_of(chart, unit))
                    .find_map(|(_, mark)| guide.encoded(mark)?.scale().cloned())
            };
            let Some((old, new)) = scale(before).zip(scale(&after)) else { continue };
            let colors: Option<Vec<_>> = new.domain().iter().map(|value| old.map(value).color()).collect();
            if let Some(colors) =
                colors.filter(|_| new.domain().iter().any(|value| old.map(value).color() != new.map(value).color()))
            {
                for site in guide.sites.iter().filter(|site| site.ends_with(guide.channel().name())) {
                    let scale = child(self.spec.at_mut(site), "scale");
                    take(scale, "scheme");
                    *child(scale, "range") = colors.iter().map(|color| color.to_css()).collect();
                }
            }
        }
        Ok(())
    }

    /// Brings back the rows that filters leave out, or appends rows to inline data.
    pub(super) fn add_data(&mut self, change: &Change) -> Result<()> {
        if let Some(rows) = change.attribute("rows") {
            let new =
                rows.value().filter(|rows| rows.is_array()).ok_or_else(|| rows.error("\"rows\" must be a list"))?;
            let holder =
                self.spec.views("").into_iter().find(|view| self.spec.at(view)["data"].get("values").is_some());
            let values = self.spec.at_mut(&format!(
                "{}/data/values",
                holder.ok_or_else(|| rows.error("rows can be added only to inline data"))?
            ));
            *values = serde_json::from_str(self.drafts.document.inline_data(values).as_str()).unwrap_or_default();
            values
                .as_array_mut()
                .ok_or_else(|| rows.error("rows can be added only to a list of rows"))?
                .extend_from_slice(items(new));
            return Ok(());
        }
        let query =
            change.keys.rows().ok_or_else(|| change.error("give \"data\" for rows to bring back, or new \"rows\""))?;
        let chart = self.chart()?;
        let mut restored = false;
        for view in self.spec.views("") {
            let test =
                marks_of(&chart, &view).find_map(|(_, mark)| query.expression(&|name| source_operand(mark, name)));
            let filters =
                each_mut(self.spec.at_mut(&view), "transform").iter_mut().filter_map(|step| step.get_mut("filter"));
            for (filter, test) in filters.zip(test.iter().cycle()) {
                *filter = json!({"or": [filter.take(), test]});
                restored = true;
            }
        }
        if restored { Ok(()) } else { Err(change.error("no filter leaves out rows with these fields")) }
    }

    /// Gives the chart another source.
    pub(super) fn replace_data(&mut self, to: &Change) -> Result<()> {
        let source = match (to.value("url"), to.value("rows")) {
            (Some(url), _) => json!({"url": url}),
            (_, Some(rows)) => json!({"values": rows}),
            _ => return Err(to.error("data is replaced by a \"url\", by \"rows\" or by another \"field\"")),
        };
        let holder = self.spec.views("").into_iter().find(|view| self.spec.at(view).get("data").is_some());
        *child(self.spec.at_mut(&holder.unwrap_or_default()), "data") = source;
        Ok(())
    }

    pub(super) fn modify_transform(&mut self, pointer: &str, change: &Change) -> Result<()> {
        let step = self.spec.at_mut(pointer);
        for attribute in &change.attributes {
            let value = attribute.resolve(|| step.get(attribute.name).cloned())?;
            self.rank.set(step, attribute.name, value);
        }
        if let Some(field) = &change.keys.field {
            *child(step, "field") = field.as_str().into();
        }
        Ok(())
    }

    pub(super) fn add_transform(&mut self, elements: &[Element], change: &Change) -> Result<()> {
        let mut views: Vec<String> = Vec::new();
        for view in elements.iter().flat_map(Element::views) {
            if !views.iter().any(|outer| is_within(view, outer)) {
                views.push(view.into());
            }
        }
        for view in views {
            let steps = list_mut(child(self.spec.at_mut(&view), "transform"));
            steps.push(json!({}));
            let place = steps.len() - 1;
            self.modify_transform(&format!("{view}/transform/{place}"), change)?;
        }
        Ok(())
    }
}
