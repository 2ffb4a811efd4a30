//! What happens between two series on one scale: one overtakes the other, or a gap opens.

use std::collections::HashMap;

use callout_data::Value;
use callout_layout::MarkKind;
use serde_json::{Value as Json, json};

use super::{
    About, Amount, Finding, Form, Observation, Reading, SuggestionKind as Kind,
    course::MOST_SERIES,
    reading::share_a_scale,
    score,
    sequence::with_dot,
    wording::{capitalized, is_time, note},
};
use crate::statistics::{center_and_spread, median};

/// A series, with the reading that it belongs to.
#[derive(Clone, Copy)]
struct Line<'a> {
    reading: &'a Reading<'a>,
    points: &'a [Observation],
}

/// The values of two series at one place.
#[derive(Clone, Copy)]
struct Rung<'a> {
    first: &'a Observation,
    second: &'a Observation,
}

impl Rung<'_> {
    /// How far the first is above the second, in pixels.
    fn lead(&self) -> f64 {
        self.first.level - self.second.level
    }
}

struct Pair<'a> {
    first: Line<'a>,
    second: Line<'a>,
    rungs: Vec<Rung<'a>>,
}

pub fn findings<'a>(readings: &'a [Reading<'a>]) -> Vec<Finding> {
    let mut plots: Vec<Vec<Line>> = Vec::new();
    let has_lines = |reading: &&Reading| {
        reading.amount == Amount::Own && reading.form != Form::Cloud && reading.measure.channel.is_xy()
    };
    for reading in readings.iter().filter(has_lines).filter(|it| it.series.len() <= MOST_SERIES * it.marks.len()) {
        for points in &reading.series {
            let line = Line { reading, points };
            match plots.iter_mut().find(|plot| plot[0].runs_beside(&line)) {
                Some(plot) => plot.push(line),
                None => plots.push(vec![line]),
            }
        }
    }
    let mut findings = Vec::new();
    let mut gaps: Vec<(&Reading, Finding)> = Vec::new();
    for lines in plots {
        for (index, first) in lines.iter().enumerate() {
            for pair in lines[..index].iter().filter_map(|second| Pair::new(*first, *second)) {
                findings.extend(pair.crossing());
                gaps.extend(pair.widest_gap().filter(|_| lines.len() == 2).map(|gap| (first.reading, gap)));
            }
        }
    }
    // Of the cells of a facet, only one has the widest.
    gaps.sort_by(|a, b| a.0.marks[0].cmp(&b.0.marks[0]).then(b.1.score.total_cmp(&a.1.score)));
    gaps.dedup_by_key(|(reading, _)| reading.marks[0]);
    findings.into_iter().chain(gaps.into_iter().map(|(_, gap)| gap)).collect()
}

impl Line<'_> {
    fn runs_beside(&self, other: &Self) -> bool {
        let [own, theirs] = [self, other].map(|line| line.reading.stage.mark(line.points[0].of));
        // Layers of bars that lie over each other are seldom two series.
        let are_peers = own.path == theirs.path || own.kind != MarkKind::Bar;
        let dimensions = own.dimension().zip(theirs.dimension());
        own.view == theirs.view
            && own.kind == theirs.kind
            && are_peers
            && own.measure().zip(theirs.measure()).is_some_and(|(a, b)| share_a_scale(a, b))
            && dimensions.is_some_and(|(a, b)| a.column == b.column)
    }

    fn name(&self) -> String {
        self.reading.line_name(&self.points[0])
    }

    fn jitter(&self) -> f64 {
        center_and_spread(self.points.windows(2).map(|pair| pair[1].level - pair[0].level)).1
    }
}

impl<'a> Pair<'a> {
    fn new(first: Line<'a>, second: Line<'a>) -> Option<Self> {
        let place = |line: Line, point: &Observation| {
            Some(line.reading.stage.mark(point.of).dimension()?.values.get(point.row))
        };
        let seconds: HashMap<_, _> = second.points.iter().map(|point| (place(second, point), point)).collect();
        let rung = |point: &'a Observation| Some(Rung { first: point, second: seconds.get(&place(first, point))? });
        let rungs: Vec<Rung> = first.points.iter().filter_map(rung).collect();
        let has_one_value_a_place = seconds.len() == second.points.len() && rungs.len() <= seconds.len();
        (rungs.len() >= 3 && has_one_value_a_place && first.name() != second.name()).then_some(Self {
            first,
            second,
            rungs,
        })
    }

    fn range(&self) -> f64 {
        let levels = self.rungs.iter().flat_map(|rung| [rung.first.level, rung.second.level]);
        let own = levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min);
        own.max(self.first.reading.range())
    }

    /// The same pair with the series first that is ahead where the lead has this sign.
    fn led_by(&self, sign: f64, rung: Rung<'a>) -> (Line<'a>, Line<'a>, Rung<'a>) {
        match sign > 0.0 {
            true => (self.first, self.second, rung),
            false => (self.second, self.first, Rung { first: rung.second, second: rung.first }),
        }
    }

    /// The last point at which one line went from well below the other to well above it, and stayed there.
    fn crossing(&self) -> Option<Finding> {
        let reading = self.first.reading;
        let is_dated = reading.dimension.is_some_and(|it| is_time(it) || it.field_type.is_continuous());
        if reading.form != Form::Sequence || !reading.mark().kind.is_path() || !is_dated {
            return None;
        }
        let leads: Vec<f64> = self.rungs.iter().map(Rung::lead).collect();
        let clear = (0.08 * self.range()).max(2.0 * (self.first.jitter() + self.second.jitter()));
        let sign = leads.last().filter(|lead| lead.abs() > clear)?.signum();
        let at = leads.iter().rposition(|lead| sign * lead <= 0.0)? + 1;
        // One stray value on either side is no lead.
        let usual = median(leads[at..].iter().map(|lead| sign * lead));
        let times_behind = leads[..at].iter().filter(|lead| sign * **lead < -clear).count();
        let margin = usual.min(times_behind as f64 * clear / 2.0);
        let score = score(margin / clear, 0.8, 0.6, 0.9).filter(|_| leads.len() - at >= 2)?;

        let (winner, loser, rung) = self.led_by(sign, self.rungs[at]);
        let reading = winner.reading;
        let mut when = reading.own_when(rung.first);
        // Between figures that are years apart, the year of the crossing is not known.
        let year = |rung: &Rung| {
            self.first.reading.stage.mark(rung.first.of).dimension().map(|it| it.values.get(rung.first.row))
        };
        if let [Some(Value::Number(before)), Some(Value::Number(after))] = [at - 1, at].map(|at| year(&self.rungs[at]))
            && after - before > 1.0
            && let Some(date) = when.strip_prefix(" in ")
        {
            when = format!(" by {date}");
        }
        let template = format!("{} overtook {}{when}", winner.name(), loser.name());
        let annotation = json!({"target": reading.target(rung.first), "text": {"template": template}, "connector": {}});
        Some(reading.finding(Kind::Crossing, score, rung.first, with_dot(reading, annotation)))
    }

    /// Where the two are furthest apart, if they are not about as far apart everywhere.
    fn widest_gap(&self) -> Option<Finding> {
        let size = |rung: &Rung| (rung.first.value - rung.second.value).abs();
        let widest = *self.rungs.iter().max_by(|a, b| size(a).total_cmp(&size(b)))?;
        let is_alone = self.rungs.iter().filter(|rung| size(rung) == size(&widest)).count() == 1;
        let bar = if self.first.reading.form == Form::Sequence { 1.25 } else { 1.1 };
        let stands_out = size(&widest) > bar * median(self.rungs.iter().map(size));
        // In long noisy series, the widest gap is that of two chance swings.
        let is_noise =
            self.rungs.len() > 30 && widest.lead().abs() < 3.0 * (self.first.jitter() + self.second.jitter());
        let score = score(widest.lead().abs() / self.range(), 0.12, 0.55, 0.85)?;
        if !is_alone || !stands_out || is_noise {
            return None;
        }

        let (upper, lower, rung) = self.led_by(widest.lead().signum(), widest);
        let reading = upper.reading;
        let is_one_layer = std::ptr::eq(reading, lower.reading);
        let title = match is_one_layer {
            true => format!("Widest gap in {}", reading.subject().noun),
            false => "Widest gap".to_owned(),
        };
        // A difference of percentages is no percentage.
        let amount = reading.amount_of(size(&rung));
        let amount = amount.strip_suffix('%').map_or(amount.clone(), |points| format!("{points} points"));
        let name = if is_one_layer { upper.name() } else { capitalized(&upper.name()) };
        let words = format!("{name}: {amount} above {}{}", lower.name(), reading.when(rung.first));
        let are_dates = reading.keys(rung.first).next().is_some_and(is_time);
        let change = format!("{amount} higher in {name} than in {}{}", lower.name(), reading.when(rung.first));
        let words = if are_dates { change } else { words };
        let words = reading.cell_name(rung.first).map_or(words.clone(), |cell| format!("{words} ({cell})"));

        let holder = if is_one_layer { reading.holder() } else { reading.chart_path() };
        let target = |line: Line, point: &Observation| {
            let mut target: Json = line.reading.target(point);
            let mark = line.reading.mark();
            let layer = mark.places.iter().find(|place| place.parent.starts_with(&holder));
            if let Some(layer) = layer.filter(|_| !is_one_layer && mark.repeat_name.is_none()) {
                target["layer"] = layer.index.into();
            }
            target
        };
        let targets = [target(lower, rung.second), target(upper, rung.first)];
        let mut annotation = json!({"target": targets, "each": false, "text": note(&title, &words)});
        if reading.mark().kind.is_path() {
            annotation["indicator"] = json!({"indicatorType": "arrow", "startArrow": true});
            annotation["text"]["along"] = false.into();
        }
        let about = About::Places(vec![reading.place(rung.first), lower.reading.place(rung.second)]);
        Some(Finding { kind: Kind::Gap, score, about, holder, annotation })
    }
}
