//! What the recommender knows about the chart that it starts from.

use std::rc::Rc;

use callout_annotate::Fault;
use callout_base::Result;
use callout_layout::{Axis, Channel, Chart, Mark, MarkKind};
use callout_scene::Rect;

use super::notes::Note;
use crate::{
    draft::Drawing,
    engine::Engine,
    text::{Words, texts},
};

pub(super) struct Survey {
    pub drawing: Rc<Drawing>,
    pub texts: Vec<Words>,
    /// What the audit finds in it.
    pub faults: Vec<Fault>,
    pub notes: Vec<Note>,
    pub is_single: bool,
    /// Whether its plots come from more than one view of the spec.
    pub is_concat: bool,
    /// Whether a part of a concat has no axis for its categories or bins because it lines up with a neighbor, as the
    /// halves of a pyramid do. In another row it could not be read.
    pub has_borrowed_axis: bool,
}

impl Survey {
    pub fn new(engine: &Engine) -> Result<Self> {
        let drawing = engine.drawing()?;
        Ok(Self {
            texts: texts(&drawing.scene, engine.drafts.drafter.fonts()),
            faults: callout_annotate::audit(&drawing.scene, &drawing.report, engine.drafts.drafter.fonts()),
            notes: Note::all(engine)?,
            is_single: engine.is_single(),
            is_concat: engine.spec.plots("").len() > 1,
            has_borrowed_axis: has_borrowed_axis(engine, &drawing.chart),
            drawing,
        })
    }

    pub fn chart(&self) -> &Chart {
        &self.drawing.chart
    }

    pub fn has_mark(&self, is_kind: impl Fn(MarkKind) -> bool) -> bool {
        self.chart().marks.iter().any(|mark| is_kind(mark.kind))
    }

    /// The fields whose categories stand in columns that could be rows.
    pub fn turnable_fields(&self) -> Vec<&str> {
        let chart = self.chart();
        let is_turnable = |mark: &&Mark| {
            let [across, down] = [Channel::X, Channel::Y].map(|channel| categories(chart, mark.view, channel));
            // Time and trends read from left to right, so only categories are turned.
            let is_line = |other: &Mark| other.view == mark.view && other.kind.is_path() && !other.joins_ends();
            across.is_some() && (down.is_none() || across >= down || self.is_single) && !chart.marks.iter().any(is_line)
        };
        let fields = chart.marks.iter().filter(is_turnable).filter_map(|mark| mark.channel(Channel::X)?.field.as_ref());
        let mut names: Vec<&str> = fields.map(|field| field.name()).filter(|_| !self.has_borrowed_axis).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}

fn has_borrowed_axis(engine: &Engine, chart: &Chart) -> bool {
    let lines_up = |own: &Mark, other: &Mark, channel: Channel| {
        let [a, b] = [own, other].map(|mark| chart.views[mark.view].plot);
        let is_level = if channel == Channel::X { (a.x0, a.x1) == (b.x0, b.x1) } else { (a.y0, a.y1) == (b.y0, b.y1) };
        let shown = own.channel(channel).zip(other.channel(channel));
        own.view != other.view && own.path != other.path && is_level && shown.is_some_and(|(a, b)| a.field == b.field)
    };
    let borrows = |mark: &Mark, channel: Channel| {
        let is_bare = |own: callout_layout::Definition| {
            (own.is_discrete() || own.is_binned())
                && (own.hides_guide() || own.guide_setting("labels") == Some(false.into()))
        };
        chart.marks.iter().any(|other| lines_up(mark, other, channel))
            && engine.definition(&mark.path.to_string(), channel).is_some_and(is_bare)
    };
    engine.spec.plots("").len() > 1
        && chart.marks.iter().any(|mark| borrows(mark, Channel::X) || borrows(mark, Channel::Y))
}

/// How a chart's plots stand.
pub(super) struct Grid {
    pub rows: usize,
    /// How many places its rows leave empty.
    pub gaps: usize,
}

impl Grid {
    pub fn of(chart: &Chart) -> Self {
        let rows = chart.views.chunk_by(|a, b| a.plot.y0 == b.plot.y0);
        let longest = rows.clone().map(<[_]>::len).max().unwrap_or(0);
        let rows = rows.count();
        Self { rows, gaps: rows * longest - chart.views.len() }
    }
}

/// The first plot's area.
pub(super) fn plot(chart: &Chart) -> Rect {
    chart.views.first().map_or(Rect::ZERO, |view| view.plot)
}

/// How many categories lie along `channel` in one plot, if it has categories.
pub(super) fn categories(chart: &Chart, view: usize, channel: Channel) -> Option<usize> {
    let scale = chart.marks.iter().filter(|mark| mark.view == view).find_map(|mark| mark.channel(channel)?.scale())?;
    scale.kind().is_discrete().then(|| scale.domain().len())
}

/// Whether an axis's values are numbers or dates in their order, so that a reader can fill in any that have no label.
pub(super) fn is_sequence(axis: &Axis) -> bool {
    let numbers: Vec<f64> = axis.ticks.iter().map(|tick| tick.value.number_or_nan()).collect();
    let runs = |sign: f64| numbers.windows(2).all(|pair| sign * (pair[1] - pair[0]) > 0.0);
    axis.scale.kind().is_continuous() || (numbers.len() > 4 && (runs(1.0) || runs(-1.0)))
}
