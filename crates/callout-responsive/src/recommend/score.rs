//! Scores a drawn candidate against the chart that it comes from.

use callout_annotate::{Entry, Fault, FaultKind, Report, Status, quoted};
use callout_layout::{Channel, Chart, Legend, Mark, MarkKind};
use callout_scene::{GuidePart, Role};
use serde::Serialize;

use super::{
    Preferences, Strategy,
    losses::losses,
    survey::{Grid, Survey, is_sequence, plot},
};
use crate::{draft::Drawing, text::Words};

/// What one fault costs: more than any difference in taste.
const FAULT: f64 = 3.0;

/// What speaks against a design. Lower is better, and 0 is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Costs {
    /// The sum of the others.
    pub total: f64,
    /// Text on other text, lines or marks, notes that seem to be another mark's, and bars that merge.
    pub overlap: f64,
    /// Crowding: a plot that notes fill or guides squeeze, thin bars, small cells, a very long image.
    pub density: f64,
    /// Text that is cut off, tiny, faint or turned.
    pub legibility: f64,
    /// What the chart no longer says, or says less directly: lost titles, names, notes and rows, and changed slopes.
    pub message: f64,
    /// How far its strategies depart from the author's design.
    pub departure: f64,
    /// How seldom designers use its strategies.
    pub popularity: f64,
}

pub(super) struct Scorer<'a> {
    pub survey: &'a Survey,
    pub preferences: &'a Preferences,
    pub strategies: &'a [Strategy],
    pub drawing: &'a Drawing,
    pub texts: &'a [Words],
    /// What the audit finds in the drawing.
    pub audit: &'a [Fault],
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

impl Scorer<'_> {
    /// The costs, and the faults in words.
    pub fn score(mut self) -> (Costs, Vec<String>) {
        let departure = self.strategies.iter().map(|strategy| strategy.departure()).sum();
        let popularity = self.strategies.iter().map(|strategy| strategy.unpopularity()).sum();
        let parts = [self.overlap(), self.density(), self.legibility(), self.message(), departure, popularity];
        let round = |cost: f64| if cost.is_finite() { (cost * 1000.0).round() / 1000.0 } else { 1000.0 };
        let [overlap, density, legibility, message, departure, popularity] = parts.map(round);
        let total = round(overlap + density + legibility + message + departure + popularity);
        (Costs { total, overlap, density, legibility, message, departure, popularity }, self.faults)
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

    /// The audit's faults of some kinds, each kind with a cost of its own.
    fn audited(&mut self, is_wanted: impl Fn(FaultKind) -> bool) -> f64 {
        let kinds = self.audit.chunk_by(|a, b| a.kind == b.kind).filter(|faults| is_wanted(faults[0].kind));
        let cost = |faults: &[Fault]| {
            let cost = self.fault(faults.iter().map(|fault| fault.message.clone()).collect());
            // Colors that are too pale in the source are no reason to choose one layout over another.
            let inherited = self.survey.faults.iter().filter(|old| old.kind == faults[0].kind).count();
            if faults[0].kind == FaultKind::TooFaint && faults.len() <= inherited { FAULT } else { cost }
        };
        kinds.map(cost).sum()
    }

    fn overlap(&mut self) -> f64 {
        let [before, now] = [&self.survey.drawing.report, &self.drawing.report].map(overlapping);
        let added = now.iter().skip(before.len()).map(|entry| format!("the note {} covers marks or text", name(entry)));
        self.audited(|kind| !is_illegible(kind))
            + self.fault(added.collect())
            + self.fault(self.run_ons())
            + self.fault(self.swapped_labels().into_iter().collect())
            + 0.8 * (now.len() as f64).sqrt()
    }

    /// Where names stand in the plot, a note on the same line as one reads as the rest of it.
    fn run_ons(&self) -> Vec<String> {
        const CLEAR: f64 = 24.0;
        let is_name = |words: &&Words| matches!(words.role, Role::Axis(_)) && words.part == Some(GuidePart::Labels);
        let names = self.texts.iter().filter(is_name).filter(|_| self.strategies.contains(&Strategy::SerializeLabels));
        let run_on = |name: &Words| {
            let line = name.bounds.inflate(CLEAR, -2.0);
            let note =
                self.texts.iter().find(|note| note.is_note() && note.text.len() > 2 && note.bounds.overlaps(line))?;
            Some(format!("the note {} runs on from {}", quoted(&note.text), quoted(&name.text)))
        };
        names.filter_map(run_on).collect()
    }

    /// Labels that stood in a column, as at the ends of lines, must stay in its order.
    fn swapped_labels(&self) -> Option<String> {
        const MOST_IN_A_COLUMN: usize = 12;
        let is_label = |words: &&Words| matches!(words.role, Role::Mark(_));
        let old: Vec<&Words> = self.survey.texts.iter().filter(is_label).collect();
        if old.len() > MOST_IN_A_COLUMN || !self.strategies.contains(&Strategy::MoveNotes) {
            return None;
        }
        let height =
            |words: &Words| Some(self.texts.iter().filter(is_label).find(|new| new.text == words.text)?.bounds.y0);
        let mut pairs = old.iter().flat_map(|upper| old.iter().map(move |lower| (upper, lower)));
        let (upper, lower) = pairs.find(|(upper, lower)| {
            let were_in_order = (upper.bounds.x0 - lower.bounds.x0).abs() < 1.0 && upper.bounds.y0 < lower.bounds.y0;
            were_in_order && height(upper).zip(height(lower)).is_some_and(|(upper, lower)| upper > lower)
        })?;
        Some(format!("the labels {} and {} have changed places", quoted(&upper.text), quoted(&lower.text)))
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
        let is_low = self.preferences.height.is_some_and(|height| span.height() < 0.25 * height);
        let is_narrow = narrowest < (0.4 * wanted).min(45.0) || span.width() < (0.3 * scene.width).min(wanted);
        let low = is_low.then(|| format!("the plot is left only {} px high", span.height().round()));
        let narrow = is_narrow.then(|| format!("a plot is left only {} px wide", narrowest.round()));
        self.fault(low.into_iter().chain(narrow).collect())
            + 8.0 * excess(notes / plots.max(1.0), 0.07)
            + 2.5 * excess(0.8, span.width() / scene.width)
            + 2.0 * excess(1.0, narrowest / wanted.max(1.0))
            + 0.1 * excess(thinnest_bar(self.survey.chart()).min(10.0), thinnest_bar(chart))
            + 0.3 * excess(libm::log2(ink(chart).max(0.01) / ink(self.survey.chart()).max(0.1)), 0.0)
            + excess(upright(chart), upright(self.survey.chart()).max(1.3))
            + (0.25 * Grid::of(chart).gaps as f64).min(1.0)
            + squeezed
    }

    fn legibility(&mut self) -> f64 {
        let (scene, wanted) = (&self.drawing.scene, self.preferences);
        let is_too_large =
            scene.width > wanted.width.ceil() || wanted.height.is_some_and(|it| scene.height > it.ceil());
        let too_large = is_too_large.then(|| format!("the image needs {} by {} px", scene.width, scene.height));
        let room = callout_scene::Rect::new(-1.0, -1.0, scene.width + 1.0, scene.height + 1.0) - self.drawing.growth();
        let is_cut = self.chart().views.iter().any(|view| view.plot.x0 < room.x0 || view.plot.x1 > room.x1);
        let cut = is_cut.then(|| "a plot is cut off by the image's edge".to_owned());

        let turned = self.texts.iter().filter(|words| words.is_turned && words.part == Some(GuidePart::Labels));
        let longest = turned.map(|words| words.text.chars().count()).max();
        self.audited(is_illegible)
            + self.fault(too_large.into_iter().chain(cut).collect())
            + longest.map_or(0.0, |length| (0.45 + 0.05 * length as f64).min(1.5))
            + 0.4 * bare_axes(self.chart())
    }

    fn message(&mut self) -> f64 {
        let (old, report) = (&self.survey.drawing, &self.drawing.report);
        let lost =
            self.fault(losses(self.survey, self.drawing, self.texts, self.strategies.contains(&Strategy::OmitData)));
        // Leaving notes out is a fault, but a lesser one than a plot that their words have crushed.
        let faults = if self.strategies.contains(&Strategy::DropNotes) { 0.0 } else { lost };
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
            + if self.strategies.contains(&Strategy::Transpose) && has_sequence_across(&old.chart) { 0.6 } else { 0.0 }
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
    let names_lines =
        |legend: &&Legend| legend.direct && legend.marks.iter().any(|mark| chart.marks[*mark].kind == MarkKind::Line);
    let names = || chart.legends.iter().filter(names_lines).flat_map(|legend| &legend.entries);
    texts
        .iter()
        .filter(|words| names().any(|entry| entry.label == words.text))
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

fn is_illegible(kind: FaultKind) -> bool {
    matches!(kind, FaultKind::CutOff | FaultKind::TooSmall | FaultKind::TooFaint)
}

/// How many rows the chart's marks show.
fn rows(chart: &Chart) -> usize {
    chart.marks.iter().map(|mark| mark.data.len()).sum()
}

/// Whether it has columns in an order that is read from left to right, such as years.
fn has_sequence_across(chart: &Chart) -> bool {
    chart.axes.iter().any(|axis| axis.channel == Channel::X && axis.scale.kind().is_discrete() && is_sequence(axis))
}

/// 1 if thinning has left some axis only its two ends, and else 0.
fn bare_axes(chart: &Chart) -> f64 {
    let shown = |axis: &callout_layout::Axis| axis.ticks.iter().filter(|tick| tick.label_box.is_some()).count();
    f64::from(u8::from(chart.axes.iter().any(|axis| axis.ticks.len() > 3 && (1..3).contains(&shown(axis)))))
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
