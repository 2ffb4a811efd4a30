//! The sizes of the image, its margins, its plots and its text.

use callout_base::Result;
use callout_layout::{Channel, Chart, MarkKind};
use callout_scene::{GuidePart, Rect, Role};
use serde_json::{Value, json};

use super::{
    LEGIBLE, Strategy,
    compose::Composer,
    plan::Choice,
    survey::{categories, plot},
};
use crate::{
    grammar::Heading,
    select::{Slot, marks_of},
    spec::{cascade, number},
    text::{Words, widest_word},
};

/// A chart with at least this share of the image's width stands in the middle of it. A narrower one is widened.
const CENTERED: f64 = 0.6;
/// The height of a row of a transposed chart, and what each further bar of a group adds.
const ROW: f64 = 22.0;
const BAR_OF_A_GROUP: f64 = 12.0;
/// The gap between the labels of two rows.
const LABEL_GAP: f64 = 5.0;

impl Composer<'_> {
    pub fn set_size(&mut self) -> Result<()> {
        let mut size = json!({"width": number(self.preferences.width)});
        if let Some(height) = self.preferences.height {
            size["height"] = number(height);
        }
        self.modify(Strategy::Resize, json!({"role": "view"}), size)
    }

    /// Leaves the width that a chart does not need as margins, so that it stays as it is drawn.
    pub fn center(&mut self) -> Result<()> {
        let spare = self.preferences.width - self.survey.drawing.scene.width;
        if spare < 1.0 || spare > (1.0 - CENTERED) * self.preferences.width {
            return Ok(());
        }
        let old = self.survey.chart().padding;
        let left = (spare / 2.0).floor();
        self.set_padding(Strategy::Resize, [old.x0 + left, old.y0, old.x1 + spare - left, old.y1])
    }

    fn set_padding(&mut self, strategy: Strategy, sides: [f64; 4]) -> Result<()> {
        let [left, top, right, bottom] = sides.map(number);
        let is_even = sides.iter().all(|side| *side == sides[0]);
        let padding = if is_even { left } else { json!({"left": left, "top": top, "right": right, "bottom": bottom}) };
        self.modify(strategy, json!({"role": "view"}), json!({"padding": padding}))
    }

    pub fn fit_margins(&mut self) -> Result<()> {
        let Some(model) = self.engine.model() else { return Ok(()) };
        let most = (self.preferences.width / 30.0).round().max(5.0);
        let padding = model.outline.padding;
        let old = [padding.x0, padding.y0, padding.x1, padding.y1];
        if old.iter().any(|side| *side > most) {
            self.set_padding(Strategy::TrimMargins, old.map(|side| side.min(most)))?;
        }
        let specifier = json!({"role": "layout", "spacing": {">": number(2.0 * most)}});
        self.modify(Strategy::TrimMargins, specifier, json!({"spacing": number(2.0 * most)}))
    }

    /// Brings text up to a legible size, and down to one that suits the image.
    pub fn resize_text(&mut self) -> Result<()> {
        let survey = self.survey;
        if survey.texts.iter().any(|words| words.size < LEGIBLE) {
            let specifier = json!({"role": "text", "fontSize": {"<": number(LEGIBLE)}});
            self.modify(Strategy::ResizeText, specifier, json!({"fontSize": number(LEGIBLE)}))?;
        }
        let body = (7.0 + self.preferences.width / 72.0).round().max(10.0);
        let limits = |role: Role| match role {
            Role::Title => vec![("title", (body * 4.0 / 3.0).round())],
            Role::Subtitle => vec![("subtitle", body)],
            Role::Annotation => vec![("annotation", body)],
            Role::Axis(_) => vec![("axis.label", body), ("axis.title", body + 1.0)],
            Role::Legend(_) => vec![("legend.label", body), ("legend.title", body + 1.0)],
            _ => Vec::new(),
        };
        let mut too_large = Vec::new();
        for words in survey.texts.iter().filter(|_| self.preferences.width < survey.chart().scene.width) {
            let over =
                limits(words.role).into_iter().filter(|limit| words.size > limit.1 && !too_large.contains(limit));
            too_large.extend(over.collect::<Vec<_>>());
        }
        for (role, most) in too_large {
            let specifier = json!({"role": role, "fontSize": {">": number(most)}});
            self.modify(Strategy::ResizeText, specifier, json!({"fontSize": number(most)}))?;
        }
        Ok(())
    }

    /// Gives each part of a concat, or else the whole chart, a height that suits its new width.
    pub fn fit_heights(&mut self) -> Result<()> {
        if self.preferences.height.is_some() {
            return Ok(());
        }
        let chart = self.chart()?;
        let spec = &self.engine.spec;
        let is_part = |part: &String| part.contains("concat") && cascade::noted(spec.at(part), "repeated") != true;
        let parts = spec.children("").into_iter().filter(is_part).enumerate();
        let mut parts: Vec<(Value, String)> =
            parts.map(|(at, part)| (json!({"role": "layout", "index": at}), part)).collect();
        // Parts that line up with each other keep the heights that make them do so.
        if parts.is_empty() || (self.survey.has_borrowed_axis && chart.views.len() > 1) {
            parts = vec![(json!({"role": "layout"}), String::new())];
        }
        for (specifier, part) in parts {
            let views: Vec<usize> = marks_of(&chart, &part).map(|(_, mark)| mark.view).collect();
            let present = |view: &usize| chart.views[*view].plot.height();
            let Some(first) = views.first().filter(|first| views.iter().all(|view| present(view) == present(first)))
            else {
                continue;
            };
            let height = views.iter().map(|view| self.height_for(&chart, *view)).fold(0.0, f64::max);
            if (height - present(first)).abs() >= 5.0 {
                let height = ((height / 5.0).ceil() * 5.0).max(20.0);
                self.modify(Strategy::Resize, specifier, json!({"height": number(height)}))?;
            }
        }
        Ok(())
    }

    fn height_for(&self, chart: &Chart, view: usize) -> f64 {
        let new = chart.views[view].plot;
        let old = self.survey.chart().views.get(view).map_or(plot(self.survey.chart()), |view| view.plot);
        let room = if self.has(Choice::Tall) { 1.3 } else { 1.0 };
        let mut marks = chart.marks.iter().filter(|mark| mark.view == view);
        match categories(chart, view, Channel::Y) {
            Some(_) if self.uses(Strategy::SerializeLabels) => new.height() * room,
            Some(count) => self.height_of_rows(chart, view, count) * room,
            None if marks.clone().any(|mark| mark.is_on_map) => old.height() * new.width() / old.width().max(1.0),
            None if marks.clone().any(|mark| mark.kind == MarkKind::Arc) => old.height().min(new.width()),
            None if marks.all(|mark| mark.channel(Channel::Y).is_none()) => new.height(),
            None => (continuous_height(old, new, chart.views.len() == 1) * room).max(self.least_height(chart, view)),
        }
    }

    /// A title that runs up an axis can wrap, but needs the length of its longest word.
    fn least_height(&self, chart: &Chart, view: usize) -> f64 {
        let is_title = |words: &&Words| words.is_turned && words.part == Some(GuidePart::Title);
        let axes = chart.axes.iter().filter(|axis| axis.view == view);
        let titles =
            self.survey.texts.iter().filter(is_title).filter(|it| axes.clone().any(|axis| axis.title == it.text));
        titles.map(|title| widest_word(self.fonts(), &title.text, &title.font)).fold(0.0, f64::max)
    }

    fn height_of_rows(&self, chart: &Chart, view: usize, count: usize) -> f64 {
        let plot = chart.views[view].plot;
        let axes = chart.axes.iter().filter(|axis| axis.channel == Channel::Y && axis.view == view);
        let labels = axes.flat_map(|axis| &axis.ticks).filter_map(|tick| tick.label_box);
        let tallest = labels.map(|label| label.height()).fold(0.0, f64::max);
        // Rows of one line each may stand closer than rows of several.
        let labelled = count as f64 * if tallest > 16.0 { tallest + LABEL_GAP } else { tallest + 1.0 };
        if !self.uses(Strategy::Transpose) {
            return labelled.max(plot.height());
        }
        let group = categories(chart, view, Channel::YOffset).unwrap_or(1) as f64;
        let row = if count > 20 || chart.views.len() > 2 { 0.7 * ROW } else { ROW };
        let least = if chart.views.len() == 1 { plot.width() * 0.6 } else { 0.0 };
        labelled.max(count as f64 * (row + BAR_OF_A_GROUP * (group - 1.0))).max(least)
    }

    /// Wraps the titles of parts and the labels of cells to the plots that they stand over.
    pub fn fit_headings(&mut self) -> Result<()> {
        let chart = self.chart()?;
        let measure = chart.views.iter().map(|view| view.plot.width()).fold(f64::INFINITY, f64::min).max(60.0).floor();
        let too_wide: Vec<_> =
            self.texts(&chart).into_iter().filter(|it| !it.is_turned && it.bounds.width() > measure).collect();
        let views = self.engine.spec.views("");
        let title =
            |view: &String| self.engine.heading_attribute(&Slot { view: view.clone(), kind: Heading::Any }, "text");
        let is_too_wide = |text: &str| too_wide.iter().any(|words| words.text == text);
        let titles: Vec<Value> =
            views[1..].iter().filter_map(title).filter(|it| it.as_str().is_some_and(is_too_wide)).collect();
        if !titles.is_empty() && chart.views.len() > 1 {
            self.modify(
                Strategy::WrapLabels,
                json!({"role": "title", "text": titles}),
                json!({"wrap": number(measure)}),
            )?;
        }
        for facet in self.engine.facets("") {
            let mut cells = chart.views.iter().flat_map(|view| &view.facet).filter(|(field, _)| facet.shows(field));
            if cells.any(|(_, value)| is_too_wide(&value.to_string())) {
                let specifier =
                    json!({"role": "axis.label", "channel": facet.channel.name(), "field": facet.field_name()});
                self.modify(Strategy::WrapLabels, specifier, json!({"wrap": number(measure)}))?;
            }
        }
        Ok(())
    }
}

/// A height between the author's and the one that would keep the plot's shape.
fn continuous_height(old: Rect, new: Rect, is_alone: bool) -> f64 {
    let stretch = new.width() / old.width().max(1.0);
    let between = old.height() * stretch.sqrt();
    if stretch >= 1.0 {
        // A narrow plot that has been widened is high enough as it is.
        return if old.height() >= 0.6 * new.width() { old.height() } else { between };
    }
    let least = old.height().min(if is_alone { 0.75 * new.width() } else { (0.6 * new.width()).max(80.0) });
    between.min(new.width().max(100.0) * if is_alone { 1.1 } else { 1.0 }).max(least)
}
