//! What can be said of a legend's entry, and of one value of an axis.

use callout_data::Value;
use kurbo::Point;
use serde_json::json;

use super::{Menu, OWN_WORDS, Topic, main_item, marks, plot, series, template};
use crate::{
    figure::Figure,
    pointing::{axis::PointedAxis, things, trial::Trial},
    select::{MarkItem, Stage},
};

pub fn legend_entry(stage: &Stage, index: usize, entry: usize) -> Option<Vec<Option<Topic>>> {
    let legend = stage.chart.legends.get(index)?;
    let own = legend.entries.get(entry)?;
    let channel = *legend.channels.first()?;
    let is_explained = |of: &MarkItem| {
        stage.mark(*of).channel(channel).is_some_and(|encoded| stage.encoded_value(*of, encoded) == own.value)
    };
    let explained = legend.marks.iter().flat_map(|mark| stage.items(*mark)).map(|(of, _)| of).find(is_explained);

    let trial = &Trial::beside(stage, *legend.marks.first()?);
    let target = &json!({"type": "legend", "channel": channel.name(), "value": own.label});
    let mut menu = Menu::new(trial, "This entry of the legend", &own.label);
    menu.show(&Figure::Rect(things::legend_entry_box(stage, index, entry)?));
    if explained.is_some() {
        menu.offer("Highlight its marks", target, json!({"highlight": true}));
    }
    menu.offer("Write a note, with an arrow", target, json!({"text": OWN_WORDS, "connector": {}}));

    // Where two fields tell the series apart, an entry stands for several of them.
    let is_one_series = |of: &MarkItem| {
        let mark = stage.mark(*of);
        mark.series_keys().all(|key| mark.channel(channel).is_some_and(|shown| shown.column == key.column))
    };
    let of_series = explained.filter(is_one_series).and_then(|of| series::series(stage, of));
    Some(vec![of_series, Some(menu.topic)])
}

pub fn tick(stage: &Stage, index: usize, tick: usize) -> Option<Vec<Option<Topic>>> {
    let drawn = stage.chart.axes.get(index)?;
    let value = &drawn.ticks.get(tick)?.value;
    let Some(of) = main_item(stage, drawn.view) else { return Some(Vec::new()) };
    let axis = PointedAxis::both(stage, of).into_iter().find(|axis| axis.encoded.channel == drawn.channel);
    let Some(axis) = axis else { return Some(vec![plot::plot(stage, of)]) };
    let is_there = |other: &MarkItem| axis.is_dimension && stage.encoded_value(*other, axis.encoded) == *value;
    let stack = stage.items(of.mark).map(|(of, _)| of).find(is_there).and_then(|piece| marks::stack(stage, piece));
    Some(vec![stack, axis_value(stage, of, &axis, value), plot::plot(stage, of)])
}

/// The values of both axes at a point of the plot that has `of`.
pub fn place(stage: &Stage, of: MarkItem, point: Point) -> Vec<Option<Topic>> {
    if !stage.plot(stage.mark(of).view).contains(point) {
        return Vec::new();
    }
    PointedAxis::both(stage, of).iter().map(|axis| axis_value(stage, of, axis, &axis.value_at(point)?)).collect()
}

fn axis_value(stage: &Stage, of: MarkItem, axis: &PointedAxis, value: &Value) -> Option<Topic> {
    let trial = &Trial::beside(stage, of.mark);
    let target = &json!({"type": "axis", "axis": axis.name, "value": axis.coordinate(value)});
    let mut menu = Menu::new(trial, axis.words(value), format!("On the {} axis", axis.encoded.channel.name()));
    menu.show_target(target);
    if axis.is_discrete() {
        menu.offer("Shade and name it", target, json!({"indicator": {"indicatorType": "area"}, "text": OWN_WORDS}));
    }
    menu.offer("Draw a line, and name it", target, json!({"indicator": {}, "text": OWN_WORDS}));
    if !axis.is_discrete() {
        menu.offer("Draw a line, with its value", target, json!({"indicator": {}, "text": template("{value}")}));
    }
    Some(menu.topic)
}
