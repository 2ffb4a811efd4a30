//! Scores a drawn candidate against the chart that it comes from.

use callout_annotate::{Entry, Report, Status};
use callout_layout::{Channel, Chart, Mark, MarkKind};
use callout_scene::{GuidePart, Rect, Role};
use serde::Serialize;

use super::{
    LEGIBLE, Preferences, Strategy,
    survey::{Survey, plot, rows, series_labels},
};
use crate::{
    draft::Drawing,
    text::{Words, collisions},
};

/// What one fault costs: more than any difference in taste.
const FAULT: f64 = 3.0;

/// What speaks against a design. Lower is better, and 0 is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Costs {
    /// The sum of the others.
    pub total: f64,
    /// Text on other text, and notes on marks.
    pub overlap: f64,
    /// Crowding: a plot that notes fill or guides squeeze, thin bars, small cells, a very long image.
    pub density: f64,
    /// Text that is cut off, shortened, tiny or turned.
    pub legibility: f64,
    /// What the chart no longer says, or says less directly: lost notes, labels and rows, and changed slopes.
    pub message: f64,
    /// How far its strategies depart from the author's design.
    pub departure: f64,
}

pub(super) struct Scorer<'a> {
    pub survey: &'a Survey,
    pub preferences: &'a Preferences,
    pub strategies: &'a [Strategy],
    pub drawing: &'a Drawing,
    pub texts: &'a [Words],
    pub faults: Vec<String>,
}

/// How far `value` lies past `limit`.
fn excess(value: f64, limit: f64) -> f64 {
    (value - limit).max(0.0)
}

fn overlapping(report: &Report) -> Vec<&Entry> {
    report.annotations.iter().filter(|entry| entry.status == Status::Overlapping).collect()
}

fn name(entry: &Entry) -> String {
    entry.text.as_deref().map_or(format!("at {}", entry.path), quoted)
}

fn quoted(words: &str) -> String {
    let start: String = words.chars().take(40).collect();
    format!("\"{start}{}\"", if start.len() < words.len() { "…" } else { "" })
}

impl Scorer<'_> {
    /// The costs, and the faults in words.
    pub fn score(mut self) -> (Costs, Vec<String>) {
        let departure = self.strategies.iter().map(|strategy| strategy.departure()).sum();
        let parts = [self.overlap(), self.density(), self.legibility(), self.message(), departure];
        let round = |cost: f64| if cost.is_finite() { (cost * 1000.0).round() / 1000.0 } else { 1000.0 };
        let [overlap, density, legibility, message, departure] = parts.map(round);
        let total = round(overlap + density + legibility + message + departure);
        (Costs { total, overlap, density, legibility, message, departure }, self.faults)
    }

    fn chart(&self) -> &Chart {
        &self.drawing.chart
    }

    /// Records faults of one kind. Each further one costs less, so that many of one kind do not outweigh all else.
    fn fault(&mut self, faults: Vec<String>) -> f64 {
        const LISTED: usize = 3;
        let total = faults.len();
        self.faults.extend(faults.into_iter().take(LISTED));
        if let Some(last) = self.faults.last_mut().filter(|_| total > LISTED) {
            last.push_str(&format!(", and {} more like it", total - LISTED));
        }
        FAULT * libm::log2(1.0 + total as f64)
    }

    fn overlap(&mut self) -> f64 {
        let pairs = collisions(self.texts)
            .into_iter()
            .map(|(a, b)| format!("{} overlaps {}", quoted(&a.text), quoted(&b.text)));
        let [before, now] = [&self.survey.drawing.report, &self.drawing.report].map(overlapping);
        let added = now.iter().skip(before.len()).map(|entry| format!("the note {} covers marks or text", name(entry)));
        self.fault(pairs.collect()) + self.fault(added.collect()) + 0.8 * (now.len() as f64).sqrt()
    }

    fn density(&mut self) -> f64 {
        let (chart, scene) = (&*self.drawing.chart, &self.drawing.scene);
        let plots: f64 = chart.views.iter().map(|view| view.plot.area()).sum();
        let notes: f64 = self.texts.iter().filter(|words| words.is_note()).map(|words| words.bounds.area()).sum();
        let span = chart.views.iter().map(|view| view.plot).reduce(|a, b| a.union(b)).unwrap_or_default();
        let narrowest = chart.views.iter().map(|view| view.plot.width()).fold(f64::INFINITY, f64::min);
        let wanted = self.survey.chart().views.iter().map(|view| view.plot.width()).fold(130.0, f64::min);
        let squeezed = match self.preferences.height {
            Some(height) => 4.0 * excess(0.5, span.height() / height),
            None => 0.25 * excess(scene.height / scene.width, 1.4) + 0.05 * scene.height / scene.width,
        };
        let is_crushed = self.preferences.height.is_some_and(|height| span.height() < 0.25 * height);
        self.fault(Vec::from_iter(
            is_crushed.then(|| format!("the plot is left only {} px high", span.height().round())),
        )) + 8.0 * excess(notes / plots.max(1.0), 0.07)
            + 2.5 * excess(0.8, span.width() / scene.width)
            + 2.0 * excess(1.0, narrowest / wanted.max(1.0))
            + 0.1 * excess(thinnest_bar(self.survey.chart()).min(10.0), thinnest_bar(chart))
            + 0.3 * excess(libm::log2(ink(chart).max(0.01) / ink(self.survey.chart()).max(0.1)), 0.0)
            + excess(upright(chart), upright(self.survey.chart()).max(1.3))
            + squeezed
    }

    fn legibility(&mut self) -> f64 {
        let (scene, wanted) = (&self.drawing.scene, self.preferences);
        let image = Rect::new(0.0, 0.0, scene.width, scene.height).inflate(0.5, 0.5);
        let is_shortened =
            |words: &Words| words.text.ends_with('…') && self.survey.texts.iter().all(|old| old.text != words.text);
        let cut = self.texts.iter().filter(|words| !image.contains_rect(words.bounds) || is_shortened(words));
        let mut cut: Vec<_> = cut.map(|words| format!("{} is cut off", quoted(&words.text))).collect();
        if scene.width > wanted.width.ceil() || wanted.height.is_some_and(|height| scene.height > height.ceil()) {
            cut.push(format!("the image needs {} by {} px", scene.width, scene.height));
        }
        let tiny = self.texts.iter().filter(|words| words.size < LEGIBLE - 0.01);
        let tiny = tiny.map(|words| format!("{} is under {LEGIBLE} px", quoted(&words.text))).collect();
        let turned = self.texts.iter().filter(|words| words.is_turned && words.part == Some(GuidePart::Labels));
        let longest = turned.map(|words| words.text.chars().count()).max();
        self.fault(cut) + self.fault(tiny) + longest.map_or(0.0, |length| (0.25 + 0.04 * length as f64).min(1.0))
    }

    fn message(&mut self) -> f64 {
        let (old, report) = (&self.survey.drawing, &self.drawing.report);
        let is_lost = |status| matches!(status, Status::Hidden | Status::NoTarget);
        let was_shown = |entry: &&Entry| {
            let same = |before: &&Entry| before.text == entry.text && before.status == entry.status;
            !old.report.annotations.iter().any(|before| same(&before))
        };
        let lost = report.annotations.iter().filter(|entry| is_lost(entry.status)).filter(was_shown);
        let lost = lost.map(|entry| format!("the note {} is not shown", name(entry)));
        let faults = self.fault(lost.collect());
        if self.strategies.contains(&Strategy::DropNotes) {
            // A fault, but a lesser one than a plot that the words have crushed.
            let dropped = old.report.annotations.iter().filter_map(|entry| entry.text.as_deref());
            self.fault(dropped.map(|words| format!("the note {} is left out", quoted(words))).collect());
        }
        let words = |report: &Report| {
            let lengths = report
                .annotations
                .iter()
                .filter(|entry| entry.text_box.is_some())
                .filter_map(|entry| entry.text.as_ref());
            lengths.map(|text| 1.0 / (1.0 + text.chars().count() as f64 / 20.0)).sum::<f64>()
        };
        // A short label loses more by leaving the chart than a sentence does.
        let moved_out = if self.strategies.contains(&Strategy::ExternalizeNotes) {
            excess(words(&old.report), words(report))
        } else {
            0.0
        };
        let shape = |chart: &Chart| plot(chart).width().max(1.0) / plot(chart).height().max(1.0);
        let has_slopes = self.survey.has_mark(|kind| kind.is_path() || kind.is_symbol())
            && !self.strategies.contains(&Strategy::Transpose);
        let distortion = if has_slopes { libm::log2(shape(self.chart()) / shape(&old.chart)).abs() } else { 0.0 };
        let direct = |chart: &Chart| chart.legends.iter().filter(|legend| legend.direct).count() as f64;
        faults
            + 0.3 * moved_out
            + 0.15 * distortion
            + 0.25 * excess(direct(&old.chart), direct(self.chart()))
            + 0.12 * excess(strays(self.chart(), self.texts), strays(&old.chart, &self.survey.texts))
            + excess(1.0, rows(self.chart()) as f64 / rows(&old.chart).max(1) as f64)
            + 2.0 * excess(unnamed_categories(self.chart()), unnamed_categories(&old.chart))
            + 0.004 * excess(detours(report), detours(&old.report))
            + self.legend_distance()
    }

    /// A legend is best read before the plot.
    fn legend_distance(&self) -> f64 {
        let bottom = self.chart().views.iter().map(|view| view.plot.y1).fold(0.0, f64::max);
        let legends: Vec<_> = self.texts.iter().filter(|words| matches!(words.role, Role::Legend(_))).collect();
        if !legends.is_empty() && legends.iter().all(|words| words.bounds.y0 > bottom) { 0.05 } else { 0.0 }
    }
}

/// How many times as high as wide the most upright plot with numbers on y is.
fn upright(chart: &Chart) -> f64 {
    let is_continuous =
        |mark: &&Mark| mark.channel(Channel::Y).is_some_and(|encoded| encoded.field_type.is_continuous());
    let plots = chart.marks.iter().filter(is_continuous).map(|mark| chart.views[mark.view].plot);
    plots.map(|plot| plot.height() / plot.width().max(1.0)).fold(0.0, f64::max)
}

/// How many lines are named inside the plot, and not past their ends.
fn strays(chart: &Chart, texts: &[Words]) -> f64 {
    series_labels(chart, texts)
        .filter(|words| chart.views.iter().any(|view| view.plot.contains(words.bounds.center())))
        .count() as f64
}

/// The thickness of the thinnest layer of bars.
fn thinnest_bar(chart: &Chart) -> f64 {
    let bars = chart.marks.iter().enumerate().filter(|(_, mark)| mark.kind == MarkKind::Bar);
    let first = bars.filter_map(|(index, mark)| Some((chart.items(index).iter().next()?.bounds, mark.horizontal)));
    first.map(|(bar, horizontal)| if horizontal { bar.height() } else { bar.width() }).fold(100.0, f64::min)
}

/// How many times over the symbols would cover the plots.
fn ink(chart: &Chart) -> f64 {
    const SAMPLE: usize = 500;
    let covered = chart.marks.iter().enumerate().filter(|(_, mark)| mark.kind.is_symbol()).map(|(index, _)| {
        let drawn = chart.items(index);
        let areas = drawn.iter().take(SAMPLE).map(|item| item.bounds.area()).filter(|area| area.is_finite());
        areas.sum::<f64>() * (drawn.len() as f64 / SAMPLE as f64).max(1.0)
    });
    covered.sum::<f64>() / chart.views.iter().map(|view| view.plot.area()).sum::<f64>().max(1.0)
}

/// The greatest share of an axis's names that is hidden. Numbers do not count: a reader can fill them in.
fn unnamed_categories(chart: &Chart) -> f64 {
    let axes = chart.axes.iter().filter(|axis| axis.scale.kind().is_discrete());
    let share = |axis: &callout_layout::Axis| {
        let is_name =
            |tick: &&callout_layout::Tick| tick.value.as_number().is_none() && tick.label.parse::<f64>().is_err();
        axis.ticks.iter().filter(is_name).filter(|tick| tick.label_box.is_none()).count() as f64
            / axis.ticks.len().max(1) as f64
    };
    axes.map(share).fold(0.0, f64::max)
}

/// The length of leader lines beyond what the eye follows at a glance, in pixels.
fn detours(report: &Report) -> f64 {
    let length = |line: &Vec<[f64; 2]>| {
        line.windows(2).map(|ends| libm::hypot(ends[1][0] - ends[0][0], ends[1][1] - ends[0][1])).sum()
    };
    let leaders =
        report.annotations.iter().filter(|entry| entry.text_box.is_some()).filter_map(|entry| entry.connector.as_ref());
    leaders.map(|line| excess(length(line), 50.0)).sum()
}
