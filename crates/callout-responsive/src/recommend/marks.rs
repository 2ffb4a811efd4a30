//! Keeps marks of a fixed size in proportion to a plot that has become smaller.

use callout_base::Result;
use callout_layout::{Channel, Chart, MarkKind, MarkPart};
use serde_json::{Map, Value, json};

use super::{Strategy, compose::Composer, survey::plot};
use crate::spec::number;

/// Enough items to tell what a layer is like.
const SAMPLED: usize = 1000;

impl Composer<'_> {
    pub fn fit_marks(&mut self) -> Result<()> {
        let chart = self.chart()?;
        let units = self.engine.spec.units("");
        let mut layers: Vec<String> = units.iter().map(|unit| self.engine.place_in_repeat(unit)).collect();
        layers.dedup();
        let mut done = Vec::new();
        for (index, mark) in chart.marks.iter().enumerate() {
            let unit = mark.path.to_string();
            let layer = layers.iter().position(|layer| *layer == self.engine.place_in_repeat(&unit));
            let option = match (mark.kind, mark.part) {
                _ if done.contains(&layer) => None,
                (kind, None) if kind.is_symbol() => self.smaller_symbols(&chart, index),
                (MarkKind::Bar, None | Some(MarkPart::Box)) | (MarkKind::Tick, None) => thinner_bars(&chart, index),
                (MarkKind::Arc | MarkKind::Text, None) => self.smaller_radii(&chart, index, &units),
                _ => None,
            };
            if let Some(option) = option {
                done.push(layer);
                self.modify(Strategy::ResizeMarks, json!({"role": "layer", "index": layer}), option)?;
            }
        }
        Ok(())
    }

    fn smaller_symbols(&self, chart: &Chart, mark: usize) -> Option<Value> {
        let view = chart.marks[mark].view;
        let new = chart.views[view].plot;
        let old = self.survey.chart().views.get(view).map_or(plot(self.survey.chart()), |view| view.plot);
        let shrink = (libm::pow(new.area() / old.area().max(1.0), 0.75) * 20.0).round() / 20.0;
        let items = chart.items(mark);
        let ink: f64 = items.iter().take(SAMPLED).map(|item| item.bounds.area()).filter(|area| area.is_finite()).sum();
        let each = ink / items.len().clamp(1, SAMPLED) as f64;
        // Where size shows a field, the smallest symbols must stay in sight.
        let least = if chart.marks[mark].channel(Channel::Size).is_some() { 0.55 } else { 0.3 };
        let is_crowded = ink > 0.05 * new.area() && each > 20.0;
        (shrink < 0.8 && is_crowded)
            .then(|| json!({"size": {"prod": number(shrink.max(least).max((120.0 / each).round() / 10.0))}}))
    }

    /// The radii of all layers shrink alike, so that labels stay with their slices.
    fn smaller_radii(&self, chart: &Chart, mark: usize, units: &[String]) -> Option<Value> {
        const RADII: [&str; 3] = ["innerRadius", "outerRadius", "radius"];
        let stated = |unit: &str, key: &str| self.engine.spec.at(unit)["mark"][key].as_f64();
        let widest = units.iter().flat_map(|unit| RADII.map(|key| stated(unit, key))).flatten().fold(0.0, f64::max);
        let view = chart.marks[mark].view;
        let new = chart.views[view].plot.size().min_side() / 2.0;
        let old = self.survey.chart().views.get(view)?.plot.size().min_side() / 2.0;
        let unit = chart.marks[mark].path.to_string();
        // A ring with only its hole given keeps its proportions.
        let is_ring = units.iter().all(|unit| RADII[1..].iter().all(|key| stated(unit, key).is_none()));
        let factor = ((if is_ring { new / old } else { 0.85 * new / widest }) * 20.0).floor() / 20.0;
        let radii = RADII.into_iter().filter(|key| stated(&unit, key).is_some() && factor < 0.85);
        let option: Map<_, _> = radii.map(|key| (key.to_owned(), json!({"prod": factor}))).collect();
        (!option.is_empty()).then(|| option.into())
    }
}

/// A size for bars, boxes or ticks that are thicker than the distance between them.
fn thinner_bars(chart: &Chart, index: usize) -> Option<Value> {
    let mark = &chart.marks[index];
    let items = chart.items(index);
    let spans = items.iter().take(SAMPLED).map(|item| match mark.horizontal {
        true => [item.bounds.center().y, item.bounds.height()],
        false => [item.bounds.center().x, item.bounds.width()],
    });
    let mut spans: Vec<[f64; 2]> = spans.filter(|[center, _]| center.is_finite()).collect();
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let distances = spans.windows(2).map(|pair| pair[1][0] - pair[0][0]).filter(|distance| *distance > 0.01);
    let distance = distances.reduce(f64::min)?;
    let thickness = spans[0][1];
    let is_fixed = spans.iter().all(|[_, own]| (own - thickness).abs() < 0.01);
    let is_placed = mark.kind == MarkKind::Bar || mark.dimension().is_some_and(|it| it.field_type.is_discrete());
    (is_fixed && is_placed && thickness > distance + 0.1)
        .then(|| json!({"size": number(((distance * 8.5).floor() / 10.0).max(0.5))}))
}
