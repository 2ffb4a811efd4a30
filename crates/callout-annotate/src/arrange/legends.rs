//! Direct legends: a label for each whole series, in its color.

use std::collections::{HashMap, HashSet};

use callout_base::Diagnostic;
use callout_data::Value;
use callout_layout::{Legend, MarkKind};
use callout_scene::Stroke;

use super::{Body, Label, Owner, Preferences, SetId, label::LeaderLook, notes::LABEL_FONT_SIZE};
use crate::{
    grammar::{Ink, Markup, Style},
    report::EffectKind,
    select::{MarkItem, Spot, Stage},
    shapes::{Block, Board, Subject, Wording, leader},
};

/// The labels of all direct legends. Each series is named once in a view.
pub fn labels(board: &Board) -> Vec<Label> {
    let stage = board.stage;
    let mut labels = Vec::new();
    for (index, legend) in stage.chart.legends.iter().enumerate().filter(|(_, legend)| legend.direct) {
        let before = labels.len();
        let mut named = HashSet::new();
        let mut marks = legend.marks.clone();
        // A line stands for its series better than the points or labels on it.
        marks.sort_by_key(|mark| (!stage.is_path(*mark), stage.chart.marks[*mark].prominence));
        for mark in marks {
            let view = stage.chart.marks[mark].view;
            let mut by_value = items_by_value(stage, legend, mark);
            for (number, entry) in legend.entries.iter().enumerate() {
                let items = by_value.remove(&entry.value).filter(|_| named.insert((view, number)));
                labels.extend(items.map(|items| label(board, index, number, &items)));
            }
        }
        if labels.len() == before && !legend.entries.is_empty() {
            let warning = Diagnostic::spec("a direct legend is not drawn: no series has one of its values");
            stage.job.warn(warning.with_help("it needs a nominal or ordinal field"));
        }
    }
    labels
}

/// A mark's visible items in reading order, by their value in the legend.
fn items_by_value(stage: &Stage, legend: &Legend, index: usize) -> HashMap<Value, Vec<MarkItem>> {
    let mark = &stage.chart.marks[index];
    let Some(encoded) = legend.channels.iter().find_map(|channel| mark.channel(*channel)) else {
        return HashMap::new();
    };
    let distinct = encoded.values.distinct();
    let plot = stage.plot(mark.view).inflate(1.0, 1.0);
    let mut series = vec![Vec::new(); distinct.values.len()];
    for (of, item) in stage.items(index).filter(|(_, item)| plot.contains(item.anchor) && !mark.is_filler(item.row)) {
        series[distinct.codes[item.row] as usize].push(of);
    }
    // A line's vertices are in order already, and a cloud's order does not matter.
    if matches!(mark.kind, MarkKind::Bar | MarkKind::Rect) {
        series.iter_mut().for_each(|items| items.sort_by(|a, b| stage.compare(*a, *b)));
    }
    distinct.values.into_iter().zip(series).filter(|(_, items)| !items.is_empty()).collect()
}

fn label(board: &Board, legend: usize, entry: usize, items: &[MarkItem]) -> Label {
    let stage = board.stage;
    let shown = &stage.chart.legends[legend].entries[entry];
    let style = Style { color: Some(Ink::Mark), ..Style::default() };
    let color = shown.color.or(Some(stage.item(items[0]).color));
    let look = board.theme.look(EffectKind::Text, Some(&style), &Style::default(), color);
    let stroke = Stroke::new(look.color().unwrap_or(board.theme.ink), leader::FINE.width);
    let is_muted = items.iter().all(|of| board.emphasis.opacity_of(stage, *of) < 1.0);
    let font = look.font(LABEL_FONT_SIZE, if is_muted { 400 } else { 700 });
    let wording = Wording::new(Markup::default(), Markup::plain(&shown.label));
    let wrap = 15.0 * font.size;
    let spots: Vec<Spot> = items.iter().map(|of| Spot::of_item(stage, *of)).collect();
    Label {
        owner: Owner::Legend { legend, mark: items[0].mark, entry },
        set: SetId::Legend(legend),
        view: stage.mark(items[0]).view,
        body: Body::Words(Block::new(board, look, font, &wording, wrap).into()),
        subject: Subject::of_series(stage, &spots),
        preferences: Preferences { required: true, ..Preferences::default() },
        leader: LeaderLook { stroke, opacity: 1.0 },
        dot: None,
    }
}
