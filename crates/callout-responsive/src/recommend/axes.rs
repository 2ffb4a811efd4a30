//! Fits the labels, ticks and titles of axes to the room that a layout leaves them.

use std::sync::Arc;

use callout_base::Result;
use callout_data::TimePart;
use callout_encode::ScaleKind;
use callout_layout::{Axis, Channel, Chart, Encoded, Tick};
use callout_scene::{Font, GuidePart, Rect, Role};
use serde_json::{Value, json};

use super::{LEGIBLE, Strategy, compose::Composer, survey::is_sequence};
use crate::{
    spec::{merge, number},
    text::{Words, widest_word, wrap},
};

/// The least gap between two labels of a continuous axis, and the gap that looks best.
const TICK_GAP: f64 = 9.0;
const EASY_TICK_GAP: f64 = 22.0;
const CATEGORY_GAP: f64 = 4.0;
const NUMBER_GAP: f64 = 7.0;
/// The share of the image's width that the labels beside rows may take.
const ROW_LABELS: f64 = 0.36;
const MOST_LINES: usize = 3;

/// An axis as it is drawn now. It stands for all that the same specifier selects, and is the shortest of them.
struct Measured<'a> {
    chart: &'a Chart,
    axis: &'a Axis,
    encoded: Option<&'a Encoded>,
    /// Its specifier, but for the role.
    keys: Value,
    length: f64,
    label: &'a Words,
    title: Option<&'a Words>,
}

impl<'a> Measured<'a> {
    fn all(chart: &'a Chart, texts: &'a [Words]) -> Vec<Self> {
        let shown = |axis: &Axis| {
            let on_axis =
                chart.marks.iter().filter(|mark| mark.view == axis.view).filter_map(|mark| mark.channel(axis.channel));
            on_axis.into_iter().find(|encoded| encoded.scale().is_some_and(|scale| Arc::ptr_eq(scale, &axis.scale)))
        };
        let field = |axis: &Axis| shown(axis).and_then(|encoded| encoded.field.as_ref()).map(|field| field.name());
        let mut all: Vec<Self> = Vec::new();
        for (index, axis) in chart.axes.iter().enumerate() {
            let part = |part| texts.iter().find(|words| words.role == Role::Axis(index) && words.part == Some(part));
            let Some(label) = part(GuidePart::Labels) else { continue };
            let has_others =
                chart.axes.iter().any(|other| other.channel == axis.channel && field(other) != field(axis));
            let keys = match (field(axis), shown(axis)) {
                (Some(field), _) if has_others => json!({"field": field}),
                (None, Some(count)) if has_others => json!({"datatype": count.field_type.name()}),
                _ => json!({}),
            };
            let plot = chart.views[axis.view].plot;
            let length = if axis.channel == Channel::X { plot.width() } else { plot.height() };
            all.push(Self { chart, axis, encoded: shown(axis), keys, length, label, title: part(GuidePart::Title) });
        }
        all.sort_by(|a, b| a.length.total_cmp(&b.length));
        let mut seen = Vec::new();
        all.retain(|own| {
            let specifier = own.specifier("");
            !seen.contains(&specifier) && {
                seen.push(specifier);
                true
            }
        });
        all
    }

    /// `part` is empty, or such as ".label".
    fn specifier(&self, part: &str) -> Value {
        let mut specifier = json!({"role": format!("{}{part}", if self.is_across() { "hAxis" } else { "vAxis" })});
        merge(&mut specifier, &self.keys);
        specifier
    }

    fn is_across(&self) -> bool {
        self.axis.channel == Channel::X
    }

    fn labels(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.axis.ticks.iter().map(|tick| tick.label.as_str())
    }

    /// The least gap between two labels that are shown.
    fn gap(&self) -> f64 {
        let ticks = self.axis.ticks.iter().filter(|tick| !tick.label.is_empty());
        let boxes: Vec<Rect> = ticks.filter_map(|tick| tick.label_box).collect();
        let apart = |a: Rect, b: Rect| (b.x0 - a.x1).max(a.x0 - b.x1).max(b.y0 - a.y1).max(a.y0 - b.y1);
        boxes.windows(2).map(|pair| apart(pair[0], pair[1])).fold(f64::INFINITY, f64::min)
    }

    fn is_clear(&self) -> bool {
        self.gap() >= TICK_GAP && self.axis.ticks.iter().all(|tick| tick.label_box.is_some())
    }
}

/// The expression that writes numbers such as 2,500,000 as 2.5M, if `labels` are plain numbers and some is that long.
pub(super) fn short_numbers<'a>(labels: impl Iterator<Item = &'a str> + Clone, least_digits: usize) -> Option<String> {
    let is_plain = |label: &str| label.chars().all(|letter| letter.is_ascii_digit() || ",$−".contains(letter));
    let is_long =
        |label: &str| label.contains(',') && label.chars().filter(char::is_ascii_digit).count() >= least_digits;
    let currency = if labels.clone().any(|label| label.contains('$')) { "$" } else { "" };
    // A label may have been written by an expression, and then says more or less than its value.
    (labels.clone().all(is_plain) && labels.clone().any(is_long))
        .then(|| format!("replace(format(datum.value, '{currency}~s'), 'G', 'B')"))
}

impl Composer<'_> {
    fn each_axis(&mut self, mut fit: impl FnMut(&mut Self, &Measured) -> Result<()>) -> Result<()> {
        let chart = self.chart()?;
        let texts = self.texts(&chart);
        Measured::all(&chart, &texts).iter().try_for_each(|axis| fit(self, axis))
    }

    /// Whether the spec itself gives an axis this property.
    fn states(&self, axis: &Measured, property: &str) -> bool {
        axis.axis.sites.iter().any(|site| self.engine.spec.at(&site.to_string())["axis"].get(property).is_some())
    }

    fn widest(&self, axis: &Measured, font: &Font) -> f64 {
        axis.labels().map(|label| self.fonts().width(label, font)).fold(0.0, f64::max)
    }

    pub fn shorten_numbers(&mut self) -> Result<()> {
        self.each_axis(|composer, axis| {
            let says_its_value = |tick: &Tick| {
                let digits: String = tick.label.chars().filter(char::is_ascii_digit).collect();
                digits.parse().ok() == tick.value.as_number().map(f64::abs)
                    && tick.label.contains('−') == (tick.value.number_or_nan() < 0.0)
            };
            let is_amount = axis.axis.scale.kind().is_continuous() && axis.axis.ticks.iter().all(says_its_value);
            let least_digits = if axis.is_across() && !axis.is_clear() { 5 } else { 6 };
            match short_numbers(axis.labels(), least_digits).filter(|_| is_amount) {
                Some(expr) => {
                    composer.modify(Strategy::ShortenNumbers, axis.specifier(".label"), json!({"expr": expr}))
                }
                None => Ok(()),
            }
        })
    }

    /// Wraps the labels beside rows, where they take much of the width.
    pub fn wrap_row_labels(&mut self) -> Result<()> {
        let measure = (self.preferences.width * ROW_LABELS).round();
        self.each_axis(|composer, axis| {
            let is_beside = axis.label.bounds.x0 < axis.chart.views[axis.axis.view].plot.x0 - 1.0;
            let is_wide = composer.widest(axis, &axis.label.font) > measure;
            let lines = axis.labels().map(|label| wrap(composer.fonts(), label, &axis.label.font, measure).len()).max();
            let needed = lines.unwrap_or(1) as f64 * (axis.label.size + 2.0);
            let has_room = composer.preferences.height.is_none() || axis.axis.scale.step() >= needed;
            if axis.is_across() || !axis.axis.scale.kind().is_discrete() || !(is_beside && is_wide && has_room) {
                return Ok(());
            }
            composer.modify(Strategy::WrapLabels, axis.specifier(".label"), json!({"wrap": number(measure)}))
        })
    }

    pub fn fit_axes(&mut self) -> Result<()> {
        self.each_axis(|composer, axis| {
            let length = |title: &Words| if title.is_turned { title.bounds.height() } else { title.bounds.width() };
            let runs_along = |title: &&Words| title.is_turned != axis.is_across();
            // A lone plot's title may reach a little past its ends.
            let room = axis.length + if axis.chart.views.len() == 1 { 20.0 } else { 8.0 };
            if axis.title.filter(runs_along).is_some_and(|title| length(title) > room) {
                composer.modify(
                    Strategy::WrapLabels,
                    axis.specifier(".title"),
                    json!({"wrap": number(room.max(70.0))}),
                )?;
            }
            Ok(())
        })?;
        self.each_axis(|composer, axis| match (axis.axis.scale.kind().is_discrete(), axis.is_across()) {
            (true, true) => composer.fit_columns(axis),
            (true, false) if axis.gap() < 0.0 && is_sequence(axis.axis) => composer.thin_labels(axis, 2.0),
            (true, false) => Ok(()),
            (false, _) => composer.fit_ticks(axis),
        })
    }

    /// Hides as many labels as it takes. A reader can fill in the numbers and dates that are left out.
    fn thin_labels(&mut self, axis: &Measured, gap: f64) -> Result<()> {
        let mut option = json!({"separation": number(gap)});
        if axis.axis.scale.kind().is_discrete() || axis.gap() < 0.0 {
            option["overlap"] = true.into();
        }
        self.modify(Strategy::FewerTicks, axis.specifier(".label"), option)
    }

    fn fit_ticks(&mut self, axis: &Measured) -> Result<()> {
        let each = match axis.is_across() && !axis.label.is_turned {
            true => self.widest(axis, &axis.label.font) + EASY_TICK_GAP,
            false => axis.label.size + EASY_TICK_GAP / 2.0,
        };
        let fitting = (axis.length / each).floor().max(2.0);
        let count = axis.axis.ticks.len() as f64;
        if axis.is_clear() && count <= 1.5 * fitting + 1.0 {
            return Ok(());
        }
        let is_listed = self.states(axis, "values");
        let comes_round =
            axis.encoded.and_then(|it| it.chain.time_unit()).is_some_and(|unit| !unit.has(TimePart::Year));
        let scale = &axis.axis.scale;
        if !is_listed && !comes_round && scale.bins().is_none() && scale.kind() != ScaleKind::Log {
            // A count is only a hint, and round steps can give far more or fewer, so each is tried.
            for hint in (2..=(fitting.min(count - 1.0) as usize + 1).min(6)).rev() {
                let mut trial = self.clone();
                trial.modify(Strategy::FewerTicks, axis.specifier(""), json!({"tickCount": hint}))?;
                let chart = trial.chart()?;
                let texts = trial.texts(&chart);
                let tried = Measured::all(&chart, &texts).into_iter().find(|it| it.specifier("") == axis.specifier(""));
                match tried {
                    Some(tried) if tried.axis.ticks.len() < 2 + usize::from(fitting > 3.0) => break,
                    Some(tried) if tried.is_clear() => {
                        *self = trial;
                        return Ok(());
                    }
                    _ => {}
                }
            }
        }
        self.thin_labels(axis, if axis.is_across() { TICK_GAP } else { 3.0 })
    }

    /// Sets the labels under columns upright if they fit so, in several lines if need be; else thins or turns them.
    fn fit_columns(&mut self, axis: &Measured) -> Result<()> {
        let (specifier, font) = (axis.specifier(".label"), &axis.label.font);
        let step = axis.axis.scale.step();
        // Numbers run together sooner than words do.
        let are_numbers = axis.labels().all(|label| label.ends_with(char::is_numeric));
        let room = step - if are_numbers && is_sequence(axis.axis) { NUMBER_GAP } else { CATEGORY_GAP };
        let widest = self.widest(axis, font);
        let longest_word = axis.labels().map(|label| widest_word(self.fonts(), label, font)).fold(0.0, f64::max);
        let lines = axis.labels().map(|label| wrap(self.fonts(), label, font, room).len()).max().unwrap_or(1);
        let can_wrap = longest_word <= room + 2.0 && lines <= MOST_LINES;
        let can_shrink = widest * LEGIBLE / font.size <= room;
        if !(widest <= room || can_wrap || can_shrink || is_sequence(axis.axis)) {
            let angle = if step > 1.5 * font.size { -45 } else { -90 };
            self.modify(Strategy::RotateLabels, specifier.clone(), json!({"angle": angle}))?;
            return match step {
                _ if step >= font.size => Ok(()),
                _ if step >= LEGIBLE => {
                    self.modify(Strategy::ResizeText, specifier, json!({"fontSize": number(LEGIBLE)}))
                }
                _ => self.thin_labels(axis, 1.0),
            };
        }
        if axis.label.is_turned {
            let mut upright = json!({"angle": 0});
            if self.states(axis, "labelAlign") {
                upright["align"] = "center".into();
            }
            self.modify(Strategy::RotateLabels, specifier.clone(), upright)?;
        }
        match () {
            () if widest <= room => Ok(()),
            () if can_wrap => self.modify(Strategy::WrapLabels, specifier, json!({"wrap": number(room.floor())})),
            () if can_shrink => self.modify(Strategy::ResizeText, specifier, json!({"fontSize": number(LEGIBLE)})),
            () => self.thin_labels(axis, NUMBER_GAP),
        }
    }
}
