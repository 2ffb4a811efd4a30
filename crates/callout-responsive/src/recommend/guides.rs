//! Fits axes and legends to the room that a layout leaves them.

use callout_layout::{Axis, Channel, Chart, Legend, Tick};
use callout_scene::{Font, GuidePart, Role};
use serde_json::{Value, json};

use super::{Strategy, compose::Composer, plan::Choice, survey::plot};
use crate::{
    select::Guide,
    spec::number,
    text::{Words, texts},
};

/// The clear space wanted between the labels of a continuous axis, and between those of categories.
const TICK_GAP: f64 = 22.0;
const CATEGORY_GAP: f64 = 4.0;
/// What a legend's entry takes beside its label: the symbol, and the gaps.
const ENTRY: f64 = 26.0;

/// A specifier for an axis or a part of it, by its field where it has one.
fn axis_specifier(chart: &Chart, axis: &Axis, part: &str) -> Value {
    let role = format!("{}{part}", if axis.channel == Channel::X { "hAxis" } else { "vAxis" });
    let marks = chart.marks.iter().filter(|mark| mark.view == axis.view);
    let field = marks.filter_map(|mark| mark.channel(axis.channel)).find_map(|encoded| encoded.field.as_ref());
    match field.filter(|_| chart.views.iter().any(|view| view.facet.is_empty()) && chart.views.len() > 1) {
        Some(field) if !chart.marks.iter().all(|mark| mark.path == chart.marks[0].path) => {
            json!({"role": role, "field": field.name()})
        }
        _ => json!({"role": role}),
    }
}

fn legend_specifier(guide: &Guide, count: usize) -> Value {
    if count == 1 { json!({"role": "legend"}) } else { json!({"role": "legend", "channel": guide.channel()}) }
}

impl Composer<'_> {
    fn width(&self, text: &str, size: f64) -> f64 {
        text.lines().map(|line| self.studio.drafter.fonts().width(line, &Font::sans(size))).fold(0.0, f64::max)
    }

    pub fn fit_axes(&mut self, chart: &Chart) {
        let all = texts(&chart.scene, self.studio.drafter.fonts());
        for (index, axis) in chart.axes.iter().enumerate() {
            let part = |part| all.iter().find(|words| words.role == Role::Axis(index) && words.part == Some(part));
            let area = chart.views[axis.view].plot;
            if let Some(title) =
                part(GuidePart::Title).filter(|title| !title.is_turned && title.bounds.width() > area.width())
            {
                let is_across = axis.channel == Channel::X && title.text.contains(' ');
                if is_across {
                    self.modify(
                        Strategy::WrapLabels,
                        axis_specifier(chart, axis, ".title"),
                        json!({"wrap": number(area.width().floor())}),
                    );
                }
            }
            let Some(label) = part(GuidePart::Labels) else { continue };
            match (axis.channel, axis.scale.kind().is_discrete()) {
                (Channel::X, true) => self.fit_columns(chart, axis, label),
                (_, true) => self.fit_rows(chart, axis, label),
                (_, false) => self.thin(chart, axis, label),
            }
        }
    }

    fn widest(&self, axis: &Axis, size: f64) -> f64 {
        axis.ticks.iter().map(|tick| self.width(&tick.label, size)).fold(0.0, f64::max)
    }

    fn thin(&mut self, chart: &Chart, axis: &Axis, label: &Words) {
        let area = chart.views[axis.view].plot;
        let (length, each) = match axis.channel {
            Channel::X => (area.width(), self.widest(axis, label.size) + TICK_GAP),
            _ => (area.height(), label.size + TICK_GAP / 2.0),
        };
        let fitting = (length / each).floor().max(2.0);
        // A count is a hint: round steps can give half as many ticks again.
        if axis.ticks.len() as f64 > fitting + 1.0 && axis.scale.bins().is_none() {
            self.modify(
                Strategy::FewerTicks,
                axis_specifier(chart, axis, ""),
                json!({"tickCount": number((fitting / 1.3).floor().clamp(2.0, 5.0))}),
            );
        }
    }

    /// Sets the labels under columns upright if they fit so, in several lines if need be; else thins or turns them.
    fn fit_columns(&mut self, chart: &Chart, axis: &Axis, label: &Words) {
        let room = axis.scale.step() - CATEGORY_GAP;
        let words = axis.ticks.iter().flat_map(|tick| tick.label.split_whitespace());
        let longest_word = words.map(|word| self.width(word, label.size)).fold(0.0, f64::max);
        let is_sequence =
            axis.ticks.iter().all(|tick| tick.value.as_number().is_some() || tick.label.parse::<f64>().is_ok());
        let (specifier, widest) = (axis_specifier(chart, axis, ".label"), self.widest(axis, label.size));
        if label.is_turned && (longest_word <= room || is_sequence) {
            self.modify(Strategy::RotateLabels, specifier.clone(), json!({"angle": 0}));
        }
        if widest <= room {
            return;
        }
        if is_sequence {
            // A reader can fill in the numbers that are left out.
            self.modify(Strategy::FewerTicks, specifier, json!({"overlap": true, "separation": 6}));
        } else if longest_word <= room {
            self.modify(Strategy::WrapLabels, specifier, json!({"wrap": number(room.floor())}));
        } else {
            let angle = if axis.scale.step() > 1.6 * label.size { -45 } else { -90 };
            self.modify(Strategy::RotateLabels, specifier, json!({"angle": angle}));
        }
    }

    /// The width at which the labels beside rows wrap.
    fn label_measure(&self) -> f64 {
        (self.preferences.width * 0.3).round()
    }

    /// The height that a row needs for its label's lines.
    pub fn row_height(&self, axis: &Axis, size: f64) -> f64 {
        let lines =
            |tick: &Tick| self.studio.drafter.fonts().wrap(&tick.label, &Font::sans(size), self.label_measure()).len();
        let wraps = !self.preferences.avoid.contains(&Strategy::WrapLabels);
        axis.ticks.iter().map(lines).max().filter(|_| wraps).unwrap_or(1) as f64 * (size + 2.0)
    }

    /// Wraps the labels beside rows, where they take much of the width and the rows are high enough.
    fn fit_rows(&mut self, chart: &Chart, axis: &Axis, label: &Words) {
        let is_beside = label.bounds.x0 < chart.views[axis.view].plot.x0 - 1.0;
        if is_beside
            && self.widest(axis, label.size) > self.label_measure()
            && axis.scale.step() >= self.row_height(axis, label.size)
        {
            self.modify(
                Strategy::WrapLabels,
                axis_specifier(chart, axis, ".label"),
                json!({"wrap": number(self.label_measure())}),
            );
        }
    }

    /// Puts legends above and below the plot by turns, since those on one side would stand in a row.
    pub fn move_legends(&mut self) {
        let legends = &self.survey.legends;
        for (place, guide) in legends.iter().enumerate() {
            let side = if place.is_multiple_of(2) == self.has(Choice::LegendBelow) { "bottom" } else { "top" };
            let mut option = json!({"orient": side, "direction": "horizontal", "offset": 8});
            if guide.definition["legend"]["type"] == "direct" {
                (option["type"], option["title"]) = ("symbol".into(), Value::Null);
            }
            self.modify(Strategy::MoveLegend, legend_specifier(guide, legends.len()), option);
        }
    }

    /// Gives a legend that was moved as many columns as fit.
    pub fn fit_legends(&mut self, chart: &Chart) {
        let (legends, moved) = (&self.survey.legends, [Choice::LegendAbove, Choice::LegendBelow, Choice::ListedLegend]);
        if !moved.iter().any(|choice| self.has(*choice)) {
            return;
        }
        let all = texts(&chart.scene, self.studio.drafter.fonts());
        let room = (self.preferences.width - plot(chart).x0 - chart.padding.x1) / legends.len().div_ceil(2) as f64;
        for (index, legend) in chart.legends.iter().enumerate() {
            let Some(guide) = legends.iter().find(|guide| guide.is_shown_by(legend)) else {
                continue;
            };
            let own = || all.iter().filter(|words| words.role == Role::Legend(index));
            let option = match own().find(|words| matches!(words.part, Some(GuidePart::Entry(_)))) {
                Some(label) => self.columns(legend, label.size, room).map(|columns| json!({"columns": columns})),
                None => (room < 200.0).then(|| json!({"gradientLength": number(room.floor().max(40.0))})),
            };
            if let Some(option) = option {
                self.modify(Strategy::MoveLegend, legend_specifier(guide, legends.len()), option);
            }
        }
    }

    /// The columns of the fewest rows that fit `room`, unless one row does.
    fn columns(&self, legend: &Legend, size: f64, room: f64) -> Option<usize> {
        let symbol = if legend.channels.contains(&Channel::Size) { ENTRY + 8.0 } else { ENTRY };
        let widths: Vec<_> =
            legend.entries.iter().map(|entry| self.width(&entry.label, size).min(160.0) + symbol).collect();
        let column =
            |columns: usize, first: usize| widths.iter().skip(first).step_by(columns).copied().fold(0.0, f64::max);
        let fits = |columns: &usize| (0..*columns).map(|first| column(*columns, first)).sum::<f64>() - 10.0 <= room;
        let columns = (1..=widths.len()).map(|rows| widths.len().div_ceil(rows)).find(fits).unwrap_or(1);
        (columns < widths.len()).then_some(columns)
    }
}
