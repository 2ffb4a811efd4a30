//! Writes a plan as Cicero rules.
//!
//! The choices come first. Their layout is then measured, and the rules that fit the rest to it follow. Those are
//! MobileVisFixer's repairs: the ranges of the axes, the size of text, the number of ticks, line breaks, margins.

use std::rc::Rc;

use callout_base::{Job, Node, Result};
use callout_layout::{Channel, Chart, Item, MarkKind};
use callout_scene::Role;
use serde_json::{Value, json};

use super::{
    LEGIBLE, Preferences, Strategy,
    plan::Choice,
    survey::{Note, Survey, categories, plot},
};
use crate::{Rules, Target, draft::Studio, engine::Engine, spec::number};

/// Notes longer than this many characters are sentences, and shorter ones labels.
const SENTENCE: usize = 30;
/// The size of an axis label, with a little to spare.
const LABEL_SIZE: f64 = 11.0;
/// The gap beside a label.
const LABEL_GAP: f64 = 6.0;
/// The height of a row of a transposed chart.
const ROW: f64 = 22.0;

pub(super) struct Composer<'a> {
    pub studio: &'a Studio<'a>,
    pub survey: &'a Survey,
    pub preferences: &'a Preferences,
    pub plan: &'a [Choice],
    pub job: &'a Job,
    pub rules: Vec<(Strategy, Value)>,
}

/// A plan's rules, and the spec that they give.
pub(super) struct Composition {
    pub rules: Rules,
    pub strategies: Vec<Strategy>,
    pub root: Value,
}

impl Composer<'_> {
    pub fn compose(mut self) -> Result<Composition> {
        self.choose();
        self.resize_text();
        let chart = self.measure()?;
        self.fit_height(&chart);
        let chart = self.measure()?;
        self.fit_axes(&chart);
        self.fit_legends(&chart);
        self.fit_marks(&chart);
        self.fit_notes(&chart);
        self.apply()
    }

    fn measure(&mut self) -> Result<Rc<Chart>> {
        self.studio.chart(&self.apply()?.root)
    }

    pub fn has(&self, choice: Choice) -> bool {
        self.plan.contains(&choice)
    }

    /// Adds a rule, unless its strategy is to be avoided.
    pub fn add(&mut self, strategy: Strategy, specifier: Value, action: &str, option: Value) {
        let mut rule = json!({"specifier": specifier, "action": action});
        if !option.is_null() {
            rule["option"] = option;
        }
        if !self.preferences.avoid.contains(&strategy) && self.rules.iter().all(|(_, known)| *known != rule) {
            self.rules.push((strategy, rule));
        }
    }

    pub fn modify(&mut self, strategy: Strategy, specifier: Value, option: Value) {
        self.add(strategy, specifier, "modify", option);
    }

    /// Applies the rules so far, and drops those that match nothing.
    fn apply(&mut self) -> Result<Composition> {
        let job = self.job.scratch();
        let root = Engine::new(self.studio, &Target::default(), &job)?.run(&self.parse()?.transformations)?;
        let warnings = job.warnings();
        let mut places = 0..;
        self.rules.retain(|_| {
            let path = callout_base::JsonPath::root()
                .key("transformations")
                .index(places.next().unwrap_or(0))
                .key("specifier");
            warnings.iter().all(|warning| warning.path() != Some(&path))
        });
        let mut strategies: Vec<_> = self.rules.iter().map(|(strategy, _)| *strategy).collect();
        strategies.sort();
        strategies.dedup();
        Ok(Composition { rules: self.parse()?, strategies, root })
    }

    fn parse(&self) -> Result<Rules> {
        let width = self.preferences.width;
        let bound = if width <= self.survey.chart().scene.width.max(575.0) { "maxWidth" } else { "minWidth" };
        let rules: Vec<_> = self.rules.iter().map(|(_, rule)| rule).collect();
        let spec = json!({"name": format!("{width} px"), "metadata": {bound: number(width)}, "transformations": rules});
        Rules::parse(&Node::root(&spec, &self.job.scratch()))
    }

    fn choose(&mut self) {
        let mut size = json!({"width": number(self.preferences.width)});
        if let Some(height) = self.preferences.height {
            size["height"] = number(height);
        }
        self.modify(Strategy::Resize, json!({"role": "view"}), size);
        self.fit_margins();
        for choice in self.plan {
            match choice {
                Choice::Omit => self.add(
                    Strategy::OmitData,
                    json!({"role": "data", "data": self.preferences.omit}),
                    "remove",
                    Value::Null,
                ),
                Choice::Transpose => self.add(Strategy::Transpose, json!({"role": "view"}), "transpose", Value::Null),
                Choice::SerialLabels
                    if self.has(Choice::Transpose) || categories(self.survey.chart(), Channel::Y).is_some() =>
                {
                    self.add(
                        Strategy::SerializeLabels,
                        json!({"role": "vAxis.label"}),
                        "transpose",
                        json!({"serial": true}),
                    );
                }
                Choice::Columns(count) => {
                    self.modify(Strategy::RewrapFacets, json!({"role": "layout"}), json!({"columns": count}))
                }
                Choice::LegendAbove | Choice::LegendBelow | Choice::ListedLegend => self.move_legends(),
                Choice::FreeLabels => {
                    self.add(
                        Strategy::MoveNotes,
                        json!({"role": "mark", "mark": "text"}),
                        "reposition",
                        json!({"placement": "auto"}),
                    );
                }
                Choice::DropTitles => {
                    ["subtitle", "caption", "axis.title"]
                        .iter()
                        .for_each(|role| self.add(Strategy::DropTitles, json!({"role": role}), "remove", Value::Null));
                }
                _ => {}
            }
        }
    }

    fn fit_margins(&mut self) {
        let (padding, most) = (self.survey.chart().padding, (self.preferences.width / 30.0).round().max(5.0));
        let old = [padding.x0, padding.y0, padding.x1, padding.y1];
        let new = old.map(|side| side.min(most));
        if new != old {
            let [left, top, right, bottom] = new.map(number);
            let even = left == top && top == right && right == bottom;
            let padding = if even { left } else { json!({"left": left, "top": top, "right": right, "bottom": bottom}) };
            self.modify(Strategy::TrimMargins, json!({"role": "view"}), json!({"padding": padding}));
        }
        if self.survey.spec.root["spacing"].as_f64().is_some_and(|spacing| spacing > 2.0 * most) {
            self.modify(Strategy::TrimMargins, json!({"role": "layout"}), json!({"spacing": number(2.0 * most)}));
        }
    }

    /// Brings text up to a legible size, and down to one that suits the image.
    fn resize_text(&mut self) {
        let (survey, width) = (self.survey, self.preferences.width);
        if survey.texts.iter().any(|words| words.size < LEGIBLE) {
            self.modify(
                Strategy::ResizeText,
                json!({"role": "text", "fontSize": {"<": number(LEGIBLE)}}),
                json!({"fontSize": number(LEGIBLE)}),
            );
        }
        let body = (7.0 + width / 72.0).round().max(10.0);
        type IsRole = fn(Role) -> bool;
        let limits: [(&str, IsRole, f64); 5] = [
            ("title", |role| role == Role::Title, (body * 4.0 / 3.0).round()),
            ("subtitle", |role| role == Role::Subtitle, body),
            ("annotation", |role| role == Role::Annotation, body),
            ("axis.label", |role| matches!(role, Role::Axis(_)), body),
            ("legend.label", |role| matches!(role, Role::Legend(_)), body),
        ];
        for (role, is_role, most) in limits.into_iter().filter(|_| width < survey.chart().scene.width) {
            if survey.texts.iter().any(|words| is_role(words.role) && words.size > most) {
                self.modify(
                    Strategy::ResizeText,
                    json!({"role": role, "fontSize": {">": number(most)}}),
                    json!({"fontSize": number(most)}),
                );
            }
        }
    }

    /// Gives the plot a height between the author's and the one that would keep its shape.
    fn fit_height(&mut self, chart: &Chart) {
        let is_concat = self.survey.spec.views("").iter().any(|view| view.contains("concat"));
        if self.preferences.height.is_some() || is_concat {
            return;
        }
        let (old, new) = (plot(self.survey.chart()), plot(chart));
        let room = if self.has(Choice::Tall) { 1.3 } else { 1.0 };
        let height = match categories(chart, Channel::Y) {
            Some(_) if self.rules.iter().any(|(strategy, _)| *strategy == Strategy::SerializeLabels) => {
                new.height() * room
            }
            Some(count) => {
                let groups = categories(chart, Channel::YOffset).unwrap_or(1) as f64;
                let turned = (count as f64 * ROW * (groups + 1.0) / 2.0).max(new.width() / 2.0);
                let axis = chart.axes.iter().find(|axis| axis.channel == Channel::Y);
                let label = axis.map(|axis| self.row_height(axis, LABEL_SIZE)).filter(|height| *height > ROW);
                let labelled = label.map_or(0.0, |height| count as f64 * (height + LABEL_GAP));
                labelled.max(if self.has(Choice::Transpose) { turned } else { new.height() }) * room
            }
            None if chart.marks.iter().all(|mark| mark.channel(Channel::Y).is_none())
                && !self.survey.has_mark(|kind| kind == MarkKind::Arc) =>
            {
                new.height()
            }
            None => {
                let between = old.height() * (new.width() / old.width().max(1.0)).sqrt();
                let least = old.height().min(new.width() * if chart.views.len() == 1 { 0.75 } else { 0.4 });
                between.max(least).min(new.width()) * room
            }
        };
        if (height - new.height()).abs() >= 5.0 {
            self.modify(
                Strategy::Resize,
                json!({"role": "layout"}),
                json!({"height": number(((height / 5.0).round() * 5.0).max(20.0))}),
            );
        }
    }

    /// Keeps symbols and radii in proportion to a plot that has become much smaller.
    fn fit_marks(&mut self, chart: &Chart) {
        let (old, new) = (plot(self.survey.chart()), plot(chart));
        let shrink = (new.width() / old.width().max(1.0) * 20.0).round() / 20.0;
        for (index, mark) in chart.marks.iter().enumerate().filter(|(_, mark)| mark.view == 0 && mark.part.is_none()) {
            let specifier = json!({"role": "mark", "mark": mark.kind.name()});
            let drawn = chart.items(index);
            let ink: f64 = drawn.iter().take(1000).map(|item| item.bounds.area()).sum();
            let is_crowded = ink > 0.05 * new.area() && ink / drawn.len().clamp(1, 1000) as f64 > 25.0;
            if mark.kind.is_symbol() && shrink < 0.8 && is_crowded {
                self.modify(Strategy::ResizeMarks, specifier, json!({"size": {"prod": number(shrink.max(0.4))}}));
            }
        }
        self.fit_bars(chart);
        let units = self.survey.spec.units("");
        let stated = |unit: &String, key: &str| self.survey.spec.at(unit)["mark"][key].as_f64();
        let widest =
            units.iter().filter_map(|unit| stated(unit, "outerRadius").or(stated(unit, "radius"))).fold(0.0, f64::max);
        let factor = (new.width() / 2.0 / widest * 0.85 * 20.0).floor() / 20.0;
        for (index, unit) in units.iter().enumerate().filter(|_| widest > new.width() / 2.0) {
            let radii = ["innerRadius", "outerRadius", "radius"].into_iter().filter(|key| stated(unit, key).is_some());
            let option: serde_json::Map<_, _> = radii.map(|key| (key.into(), json!({"prod": factor}))).collect();
            if !option.is_empty() {
                self.modify(Strategy::ResizeMarks, json!({"role": "layer", "index": index}), option.into());
            }
        }
    }

    /// Thins bars of a fixed size that no longer fit their bands.
    fn fit_bars(&mut self, chart: &Chart) {
        let units = self.survey.spec.units("");
        for (index, mark) in
            chart.marks.iter().enumerate().filter(|(_, mark)| mark.kind == MarkKind::Bar && mark.part.is_none())
        {
            let scale = mark.offset().or(mark.dimension()).and_then(|encoded| encoded.scale());
            let Some(step) = scale.filter(|scale| scale.kind().is_discrete()).map(|scale| scale.step()) else {
                continue;
            };
            let thickness = |item: Item| if mark.horizontal { item.bounds.height() } else { item.bounds.width() };
            let layer = units.iter().position(|unit| *unit == mark.path.to_string());
            if let Some(layer) =
                layer.filter(|_| chart.items(index).iter().next().is_some_and(|item| thickness(item) > step + 1.0))
            {
                self.modify(
                    Strategy::ResizeMarks,
                    json!({"role": "layer", "index": layer}),
                    json!({"size": number((step * 0.85).floor().max(1.0))}),
                );
            }
        }
    }

    fn fit_notes(&mut self, chart: &Chart) {
        if self.has(Choice::DropNotes) {
            let option = json!({"text": true, "connector": true});
            return self.add(Strategy::DropNotes, json!({"role": "annotation"}), "remove", option);
        }
        let measure = (plot(chart).width() * 0.45 / 5.0).round().max(18.0) * 5.0;
        let least = if self.has(Choice::ExternalizeAll) {
            0
        } else if self.has(Choice::ExternalizeLong) {
            SENTENCE
        } else {
            usize::MAX
        };
        let leaves = |note: &Note| note.can_leave && note.length > least;
        let (frees, wraps) = (self.has(Choice::FreeNotes), self.has(Choice::WrapNotes) || least < usize::MAX);
        self.change_notes(Strategy::ExternalizeNotes, &leaves, "reposition", json!({"external": true, "number": true}));
        self.change_notes(
            Strategy::MoveNotes,
            &|note| frees && note.is_placed && !leaves(note),
            "reposition",
            json!({"position": "auto"}),
        );
        self.change_notes(
            Strategy::WrapNotes,
            &|note| wraps && note.width > measure && !leaves(note),
            "modify",
            json!({"wrap": number(measure)}),
        );
        // Externalizing may split annotations and omitting may remove them, which would shift later indices.
        self.rules.sort_by_key(|(strategy, _)| matches!(strategy, Strategy::ExternalizeNotes));
        self.rules.sort_by_key(|(strategy, _)| matches!(strategy, Strategy::OmitData));
    }

    fn change_notes(&mut self, strategy: Strategy, applies: &dyn Fn(&Note) -> bool, action: &str, option: Value) {
        let indices: Vec<_> = self.survey.notes.iter().filter(|note| applies(note)).map(|note| note.index).collect();
        let specifier = match indices[..] {
            [] => return,
            _ if indices.len() == self.survey.notes.len() => json!({"role": "annotation"}),
            [index] => json!({"role": "annotation", "index": index}),
            _ => json!({"role": "annotation", "index": indices}),
        };
        self.add(strategy, specifier, action, option);
    }
}
