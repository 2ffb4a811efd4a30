//! What can be said of all the marks of a plot at once.

use serde_json::{Value, json};

use super::{Menu, Names, OWN_WORDS, Topic, template};
use crate::{
    conditions::of_cell,
    pointing::{
        identity::{Search, with},
        keys,
        trial::Trial,
    },
    select::{MarkItem, Stage},
};

/// With more marks than these in a plot, most of their labels would find no room.
const MOST_VALUES: usize = 60;
const MOST_NAMES: usize = 600;

pub fn plot(stage: &Stage, of: MarkItem) -> Option<Topic> {
    let mark = stage.mark(of);
    let trial = &Trial::beside(stage, of.mark);
    let search = Search { trial, item: of, whole: None };
    let value = format!("{{{}}}", Names::of(mark).measure);
    let marks = &json!({"type": "marks"});
    let is_cloud = keys::is_cloud(stage, of);
    let are_lines = search.path().is_some() && mark.series().len() > 1;
    let is_on_axis = mark.measure().is_some_and(|measure| measure.is_on_axis());

    let mut menu = Menu::new(trial, "The whole chart", "");
    if are_lines {
        menu.say("Name each line", &with(marks, "whole", "series"), "{series}");
    }
    if mark.has_stacks() && !mark.kind.is_path() {
        if is_on_axis && mark.measure().is_some_and(|measure| !measure.chain.is_normalized()) {
            menu.say("Put totals on the stacks", &with(marks, "whole", "stack"), "{total}");
        }
        menu.say("Give every share", marks, "{share}");
    }
    if keys::goes_by_name(stage, of) {
        let name = keys::name_field(mark).and_then(|field| keys::field_slot(&field));
        if let Some(name) = name.filter(|_| mark.data.len() <= MOST_NAMES) {
            menu.say(if is_cloud { "Name every point" } else { "Name every region" }, marks, &format!("{{{name}}}"));
        }
        if is_on_axis && mark.dimension.is_some() {
            menu.offer("Draw the trend", marks, json!({"indicator": {"indicatorType": "trend"}}));
        }
    } else if mark.is_summary() {
        menu.say("Give every median", &with(marks, "statistic", "median"), &value);
    } else if mark.data.len() <= MOST_VALUES {
        menu.say("Give every value", marks, &value);
    }

    let peak = &json!({"type": "data-extreme", "op": "max"});
    if let Some(key) = mark.series_keys().next().filter(|_| are_lines) {
        menu.say("Mark each line's peak", &with(peak, "groupby", key.channel.name()), &value);
    }
    if !of_cell(stage, mark.view).is_empty() && !mark.is_summary() {
        menu.say("Mark the highest in each cell", peak, &value);
    }
    if is_on_axis && mark.measure().is_some_and(|measure| !measure.chain.is_normalized()) {
        let mean = json!({"aggregate": "mean"});
        let mean = if mark.has_piles() { with(&mean, "whole", "stack") } else { mean };
        let average = json!({"type": "axis", "axis": "measure", "value": mean});
        menu.offer("Draw the average", &average, json!({"indicator": {}, "text": template("Average: {value}")}));
    }
    menu.offer("Write a free note", &Value::Null, json!({"text": OWN_WORDS}));
    Some(menu.topic)
}
