//! Takes the last categorizer's significant values through the rest of a chain.

use callout_base::{Limit, Result};
use callout_data::{Env, Value};

use super::{GuideEntry, GuideKind, GuideRequest, GuideStop, TickCount, format::Writer, significant};
use crate::{ScaleKind, Visual, chain::Tail, scale::input_number, ticks};

const AXIS_TICKS: f64 = 10.0;
const LEGEND_TICKS: f64 = 5.0;
const GRADIENT_TICKS: f64 = 4.0;
const GRADIENT_STOPS: f64 = 15.0;

pub(super) struct Derivation<'a> {
    tail: Tail<'a>,
    request: &'a GuideRequest<'a>,
    env: &'a Env,
    count: TickCount,
    writer: Writer<'a>,
}

impl<'a> Derivation<'a> {
    pub fn new(tail: Tail<'a>, request: &'a GuideRequest<'a>, env: &'a Env) -> Result<Self> {
        let listed = request.values.as_ref().map(Vec::len);
        env.job().limit(Limit::Ticks, listed.unwrap_or(0))?;
        let usual = match request.kind {
            GuideKind::Axis => listed.map_or(AXIS_TICKS, |len| len as f64),
            GuideKind::Gradient => GRADIENT_TICKS,
            _ => LEGEND_TICKS,
        };
        let wanted = request.count.unwrap_or(TickCount::About(usual));
        let count = significant::tick_count(&tail.ruler, wanted, request.min_step)?;
        let writer = match request.label {
            Some(label) => Box::new(label),
            None => request.format.writer(&tail.ruler, about(count), env)?,
        };
        Ok(Self { tail, request, env, count, writer })
    }

    /// The entries, and how many values they leave out.
    pub fn entries(&self) -> Result<(Vec<GuideEntry>, usize)> {
        match self.request.kind {
            GuideKind::Axis => Ok((self.axis()?, 0)),
            GuideKind::Symbols => self.symbols(),
            GuideKind::Gradient => Ok((self.gradient()?, 0)),
            GuideKind::Blocks => Ok((self.blocks()?, 0)),
        }
    }

    fn listed(&self) -> Option<Vec<Value>> {
        let ruler = &self.tail.ruler;
        let typed = |value: &Value| match ruler.kind() {
            kind if kind.is_discrete() => value.clone(),
            kind => ruler.input(input_number(kind, value, self.env)),
        };
        self.request.values.as_ref().map(|values| values.iter().map(typed).collect())
    }

    fn ticks(&self) -> Result<Vec<Value>> {
        let ruler = &self.tail.ruler;
        if ruler.kind().is_discrete() && self.tail.scale.kind().is_continuous() {
            // Categories along a continuous axis need not all be named.
            return Ok(significant::thinned(ruler.domain().to_vec(), 2.0 * about(self.count).max(1.0)));
        }
        significant::values(ruler, self.count, self.env)
    }

    fn entry(&self, value: Value) -> GuideEntry {
        let label = match self.tail.categorizer {
            Some(categorizer) => categorizer.label(&value, &self.writer),
            None => (self.writer)(&value),
        };
        let fraction = self.fraction(&value);
        let visual = self.tail.visual(&value);
        GuideEntry { value, end: None, label, visual, shared: Vec::new(), fraction, fraction_end: fraction }
    }

    fn fraction(&self, value: &Value) -> f64 {
        let ruler = &self.tail.ruler;
        match ruler.index_of(value) {
            Some(index) => (index as f64 + 0.5) / ruler.domain().len() as f64,
            None => ruler.fraction(value.number_or_nan()),
        }
    }

    /// Which ticks of a log scale keep their label.
    fn log_filter(&self, total: usize) -> impl Fn(&Value) -> bool {
        let ruler = &self.tail.ruler;
        move |tick| {
            ruler.kind() != ScaleKind::Log
                || ticks::log::is_labelled(tick.number_or_nan().abs(), ruler.base(), about(self.count), total)
        }
    }

    fn axis(&self) -> Result<Vec<GuideEntry>> {
        let ruler = &self.tail.ruler;
        let boundaries = || ruler.bins().map(|bins| bins.iter().map(|edge| ruler.input(*edge)).collect());
        if let Some(values) = self.listed().or_else(boundaries) {
            let values = self.within_range(values);
            self.env.job().limit(Limit::Ticks, values.len())?;
            return Ok(values.into_iter().map(|value| self.entry(value)).collect());
        }
        self.with_thinned_labels(self.ticks()?.into_iter().map(|value| self.entry(value)).collect())
    }

    fn with_thinned_labels(&self, mut entries: Vec<GuideEntry>) -> Result<Vec<GuideEntry>> {
        if self.tail.ruler.kind() == ScaleKind::Log && self.request.values.is_none() {
            let is_labelled = self.log_filter(self.ticks()?.len());
            entries.iter_mut().filter(|entry| !is_labelled(&entry.value)).for_each(|entry| entry.label.clear());
        }
        Ok(entries)
    }

    /// Those of `values` that lie on the axis, in its direction, thinned to the count.
    fn within_range(&self, values: Vec<Value>) -> Vec<Value> {
        let Some((from, to)) = self.tail.scale.range_extent() else { return values };
        let (from, to) = (from.floor(), to.ceil());
        let mut placed: Vec<_> = values
            .into_iter()
            .filter_map(|value| Some((self.tail.visual(&value).number()?, value)))
            .filter(|(position, _)| (from.min(to)..=from.max(to)).contains(position))
            .collect();
        placed.sort_by(|(a, _), (b, _)| if to < from { b.total_cmp(a) } else { a.total_cmp(b) });
        let count = if let TickCount::About(count) = self.count { count } else { 0.0 };
        significant::thinned(placed.into_iter().map(|(_, value)| value).collect(), count)
    }

    /// A legend's values and, if they begin classes, where the last class ends.
    fn legend_values(&self) -> Result<(Vec<Value>, Option<f64>)> {
        let ruler = &self.tail.ruler;
        let edges = significant::class_edges(ruler);
        if let Some(values) = self.listed() {
            return Ok((values, edges.map(|_| f64::INFINITY)));
        }
        if let Some(mut edges) = edges {
            let end = edges.pop();
            return Ok((edges.into_iter().map(|edge| ruler.input(edge)).collect(), end));
        }
        if ruler.kind().is_discrete() {
            return Ok((ruler.domain().to_vec(), None));
        }
        let mut values = self.ticks()?;
        if !self.tail.scale.gives_colors() {
            values.retain(self.log_filter(values.len()));
        }
        Ok((values, None))
    }

    /// An entry for each of `values`. If there is an `end`, each stands for the class up to the next.
    fn entries_up_to(&self, values: &[Value], end: Option<f64>) -> Result<Vec<GuideEntry>> {
        self.env.job().limit(Limit::Ticks, values.len())?;
        let end = end.map(|end| self.tail.ruler.input(end));
        let entry = |(index, value): (usize, &Value)| GuideEntry {
            end: end.as_ref().map(|end| values.get(index + 1).unwrap_or(end).clone()),
            ..self.entry(value.clone())
        };
        Ok(values.iter().enumerate().map(entry).collect())
    }

    fn symbols(&self) -> Result<(Vec<GuideEntry>, usize)> {
        let (values, end) = self.legend_values()?;
        let limit = self.request.limit.filter(|limit| (1..values.len()).contains(limit));
        let shown = limit.map_or(values.len(), |limit| limit - 1);
        let end = end.map(|end| values.get(shown).and_then(Value::as_number).unwrap_or(end));
        let mut entries = self.entries_up_to(&values[..shown], end)?;
        if self.request.sized
            && self.request.values.is_none()
            && entries.first().is_some_and(|first| first.visual == Visual::Number(0.0))
        {
            entries.remove(0);
            // Vega then leaves the last class open.
            if let Some(end) = entries.last_mut().and_then(|last| last.end.as_mut()).filter(|_| limit.is_none()) {
                *end = Value::Number(f64::INFINITY);
            }
        }
        for entry in &mut entries {
            let Some(end) = &entry.end else { continue };
            entry.label = match [&entry.value, end].map(|edge| edge.number_or_nan().is_finite()) {
                [true, true] => format!("{} – {}", entry.label, (self.writer)(end)),
                [false, true] => format!("< {}", (self.writer)(end)),
                _ => format!("≥ {}", entry.label),
            };
        }
        let omitted = values.len() - shown;
        let ellipsis = |next: &Value| GuideEntry { label: format!("…{omitted} entries"), ..self.entry(next.clone()) };
        entries.extend(values.get(shown).map(ellipsis));
        Ok((entries, omitted))
    }

    fn gradient(&self) -> Result<Vec<GuideEntry>> {
        let ruler = &self.tail.ruler;
        let (mut values, _) = self.legend_values()?;
        if let Some((start, stop)) = ruler.extent().filter(|(start, stop)| (stop - start).abs() > 0.0)
            && values.len() < 3
            && self.request.values.is_none()
        {
            values = vec![ruler.input(start), ruler.input(stop)];
        }
        self.with_thinned_labels(self.entries_up_to(&values, None)?)
    }

    fn blocks(&self) -> Result<Vec<GuideEntry>> {
        let ruler = &self.tail.ruler;
        let (values, end) = self.legend_values()?;
        let mut entries = self.entries_up_to(&values, end)?;
        // Thresholds have no outer ends, so the two outer classes take the mean width of the others.
        let cuts = ruler.domain().len() as f64;
        let fraction = |index: usize| match ruler.kind() {
            _ if index == 0 => 0.0,
            _ if index == values.len() => 1.0,
            kind if kind.is_discrete() => index as f64 / values.len() as f64,
            ScaleKind::Threshold if cuts > 1.0 => (self.fraction(&values[index]) * (cuts - 1.0) + 1.0) / (cuts + 1.0),
            _ => self.fraction(&values[index]),
        };
        for (index, entry) in entries.iter_mut().enumerate() {
            (entry.fraction, entry.fraction_end) = (fraction(index), fraction(index + 1));
        }
        if let Some(first) = entries.first_mut() {
            first.label.clear();
        }
        Ok(entries)
    }

    /// Samples of the whole ramp of a gradient legend.
    pub fn stops(&self) -> Result<Vec<GuideStop>> {
        if self.request.kind != GuideKind::Gradient {
            return Ok(Vec::new());
        }
        let ruler = &self.tail.ruler;
        let mut values = significant::values(ruler, TickCount::About(GRADIENT_STOPS), self.env)?;
        if let Some((start, stop)) = ruler.extent() {
            values.insert(0, ruler.input(start));
            values.push(ruler.input(stop));
            values.dedup();
        }
        let stop =
            |value: Value| GuideStop { fraction: self.fraction(&value), visual: self.tail.visual(&value), value };
        Ok(values.into_iter().map(stop).collect())
    }
}

fn about(count: TickCount) -> f64 {
    match count {
        TickCount::About(count) => count,
        TickCount::Every(_) => AXIS_TICKS,
    }
}
