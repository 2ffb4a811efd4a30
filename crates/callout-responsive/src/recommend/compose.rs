//! Writes a plan as Cicero rules, and applies each as it is written.
//!
//! The choices come first. The chart is then measured and fitted to them, one kind of part after another. Those steps
//! include MobileVisFixer's repairs: the ranges of the axes, the size of text, the number of ticks, line breaks, margins.

use std::rc::Rc;

use callout_base::{ErrorKind, Node, Result};
use callout_layout::{Channel, Chart};
use callout_scene::Fonts;
use serde_json::{Value, json};

use super::{
    Preferences, Strategy,
    plan::Choice,
    survey::{Grid, Survey, categories},
};
use crate::{
    Rules,
    engine::{Engine, Outcome},
    spec::number,
    text::{Words, texts},
};

/// The most rows of cells that can share one axis.
const MOST_ROWS: usize = 4;

#[derive(Clone)]
pub(super) struct Composer<'a> {
    pub engine: Engine<'a>,
    pub survey: &'a Survey,
    pub preferences: &'a Preferences,
    pub plan: &'a [Choice],
    pub rules: Vec<(Strategy, Value)>,
}

/// A plan's rules, and the spec that they give.
pub(super) struct Composition {
    pub rules: Rules,
    pub strategies: Vec<Strategy>,
    pub root: Value,
}

impl<'a> Composer<'a> {
    pub fn compose(mut self) -> Result<Composition> {
        self.set_size()?;
        if self.has(Choice::AsItIs) {
            self.center()?;
            return self.finish();
        }
        self.fit_margins()?;
        self.plan.iter().try_for_each(|choice| self.carry_out(*choice))?;
        self.resize_text()?;
        // What takes width from the plots comes before their height, and what runs along them after it.
        self.shorten_numbers()?;
        self.wrap_row_labels()?;
        self.fit_legends()?;
        self.fit_heights()?;
        self.fit_axes()?;
        self.fit_headings()?;
        self.fit_marks()?;
        self.fit_notes()?;
        self.finish()
    }

    /// The chart as the rules so far have left it.
    pub fn chart(&self) -> Result<Rc<Chart>> {
        self.engine.chart()
    }

    pub fn fonts(&self) -> &'a Fonts {
        self.engine.drafts.drafter.fonts()
    }

    pub fn texts(&self, chart: &Chart) -> Vec<Words> {
        texts(&chart.scene, self.fonts())
    }

    pub fn has(&self, choice: Choice) -> bool {
        self.plan.contains(&choice)
    }

    pub fn uses(&self, strategy: Strategy) -> bool {
        self.rules.iter().any(|(used, _)| *used == strategy)
    }

    /// Applies a rule and keeps it, unless its strategy is to be avoided, or it does not change this chart.
    pub fn add(&mut self, strategy: Strategy, specifier: Value, action: &str, option: Value) -> Result<()> {
        if self.preferences.avoid.contains(&strategy) {
            return Ok(());
        }
        let mut rule = json!({"specifier": specifier, "action": action});
        if !option.is_null() {
            rule["option"] = option;
        }
        let parsed = Rules::parse(&Node::root(&json!({"transformations": [rule]}), self.engine.job))?;
        let mut trial = self.engine.clone();
        match trial.apply(&parsed.transformations[0]) {
            Ok(Outcome::Changed) => {
                self.engine = trial;
                self.rules.push((strategy, rule));
            }
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            Ok(_) | Err(_) => {}
        }
        Ok(())
    }

    pub fn modify(&mut self, strategy: Strategy, specifier: Value, option: Value) -> Result<()> {
        self.add(strategy, specifier, "modify", option)
    }

    fn finish(self) -> Result<Composition> {
        let width = self.preferences.width;
        let bound = if width <= self.survey.chart().scene.width.max(575.0) { "maxWidth" } else { "minWidth" };
        let (mut strategies, rules): (Vec<_>, Vec<_>) = self.rules.into_iter().unzip();
        strategies.push(Strategy::Resize);
        strategies.sort();
        strategies.dedup();
        let spec = json!({"name": format!("{width} px"), "metadata": {bound: number(width)}, "transformations": rules});
        let rules = Rules::parse(&Node::root(&spec, self.engine.job))?;
        Ok(Composition { rules, strategies, root: self.engine.finish()? })
    }

    fn carry_out(&mut self, choice: Choice) -> Result<()> {
        let strategy = choice.strategy();
        let role = |role: &str| json!({"role": role});
        match choice {
            Choice::Omit => {
                self.add(strategy, json!({"role": "data", "data": self.preferences.omit}), "remove", Value::Null)
            }
            Choice::Transpose => self.transpose(),
            Choice::TransposeFacets => self.add(strategy, role("layout"), "transpose", Value::Null),
            Choice::Columns(count) => self.rewrap(count),
            Choice::SerialLabels => self.serialize_labels(),
            Choice::InsideLabels => {
                let specifier = json!({"role": "vAxis.label", "datatype": "quantitative"});
                self.add(strategy, specifier, "reposition", json!({"internal": true}))
            }
            Choice::LegendAbove | Choice::LegendBelow | Choice::ListedLegend => self.move_legends(),
            Choice::NamedSeries => self.add(strategy, role("legend"), "replace", json!({"to": role("mark.label")})),
            Choice::FreeLabels => {
                self.add(strategy, json!({"role": "mark", "mark": "text"}), "reposition", json!({"placement": "auto"}))
            }
            Choice::DropTitles => {
                let titles = ["subtitle", "caption", "axis.title"];
                titles.into_iter().try_for_each(|title| self.add(strategy, role(title), "remove", Value::Null))
            }
            _ => Ok(()),
        }
    }

    /// Turns a lone chart as a whole, and of several only those that have columns to turn.
    fn transpose(&mut self) -> Result<()> {
        if self.engine.is_single() {
            return self.add(Strategy::Transpose, json!({"role": "view"}), "transpose", Value::Null);
        }
        for field in self.survey.turnable_fields() {
            let specifier = json!({"role": "layer", "channel": Channel::X.name(), "field": field});
            self.add(Strategy::Transpose, specifier, "transpose", Value::Null)?;
        }
        Ok(())
    }

    fn rewrap(&mut self, count: usize) -> Result<()> {
        let mut option = json!({"columns": count});
        // Parts that stood side by side at different widths would be ragged one under another.
        let widths = || self.survey.chart().views.iter().map(|view| view.plot.width());
        if self.survey.is_concat && widths().any(|width| Some(width) != widths().next()) {
            option["width"] = number((self.preferences.width / count as f64).round());
        }
        self.modify(Strategy::RewrapFacets, json!({"role": "layout"}), option)?;
        // A shared axis stands under the last row, which is no use to a cell with a gap under it, or far above it.
        let chart = self.chart()?;
        let grid = Grid::of(&chart);
        if !self.engine.facets("").is_empty() && (grid.gaps > 0 || grid.rows > MOST_ROWS) {
            let resolve = json!({"axis": {Channel::X.name(): "independent"}});
            self.modify(Strategy::RewrapFacets, json!({"role": "layout"}), json!({"resolve": resolve}))?;
        }
        Ok(())
    }

    fn serialize_labels(&mut self) -> Result<()> {
        let chart = self.chart()?;
        if categories(&chart, 0, Channel::Y).is_none() {
            return Ok(());
        }
        let title = chart.axes.iter().find(|axis| axis.channel == Channel::Y).map(|axis| axis.title.clone());
        self.add(Strategy::SerializeLabels, json!({"role": "vAxis.label"}), "transpose", json!({"serial": true}))?;
        // That rule takes the axis's title away, which no design may do unasked.
        match title.filter(|title| !title.is_empty()) {
            Some(title) => {
                self.modify(Strategy::SerializeLabels, json!({"role": "vAxis.title"}), json!({"text": title}))
            }
            None => Ok(()),
        }
    }
}
