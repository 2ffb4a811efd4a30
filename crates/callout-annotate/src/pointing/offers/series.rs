//! What can be said of one line, one area or the marks of one color.

use serde_json::json;

use super::{Menu, Names, OWN_WORDS, Topic, template};
use crate::{
    conditions::filtered,
    grammar::Whole,
    pointing::{identity::Search, keys, things, trial::Trial},
    select::{MarkItem, Spot, Stage},
};

/// Outlining more marks than this would only blot them out.
const MOST_OUTLINED: usize = 400;

pub fn series(stage: &Stage, of: MarkItem) -> Option<Topic> {
    let trial = &Trial::beside(stage, of.mark);
    let search = Search { trial, item: of, whole: Some(Whole::Series) };
    let mark = stage.mark(of);
    let is_line = search.path().is_some();
    let has_others = mark.series().len() > 1;
    let is_one_mark = mark.series()[mark.series_of(stage.row(of))].rows.len() < 2;
    if is_one_mark || !(is_line || has_others) {
        return None;
    }
    let target = &search.by_keys()?;
    let Names { measure, dimension } = Names::of(mark);
    let in_own_color = |words: &str| json!({"template": words, "style": {"color": "mark", "fontWeight": "bold"}});

    let mut menu = Menu::new(trial, things::series_name(stage, of), if has_others { "The whole series" } else { "" });
    show(&mut menu, search.path().unwrap_or(of));
    if has_others {
        menu.offer("Highlight and name it", target, json!({"highlight": true, "text": in_own_color("{series}")}));
        menu.offer("Highlight it", target, json!({"highlight": true}));
    }
    menu.offer("Name it", target, json!({"text": in_own_color("{series}")}));
    if let Some(dimension) = dimension.filter(|_| search.is_sequence()) {
        menu.say("Give its change", target, &format!("{{percentChange}} since {{first.{dimension}}}"));
    }
    if mark.grows && !is_line {
        menu.say("Give its total", target, &format!("{{series}}: {{sum.{measure}}} in all"));
    }
    let is_cloud = keys::is_cloud(stage, of);
    if is_cloud {
        let hull = json!({"shape": "hull", "style": {"color": "mark"}});
        menu.offer("Draw a line around it", target, json!({"enclosure": hull, "text": in_own_color("{series}")}));
    }
    // Stacked values are not drawn at their own height, so a line through them would mislead.
    if (is_line || is_cloud) && !mark.has_piles() && mark.measure().is_some_and(|it| it.is_on_axis()) {
        let trend = json!({"indicatorType": "trend", "style": {"color": "mark"}});
        menu.offer("Draw its trend", target, json!({"indicator": trend}));
        if has_others {
            let mean = filtered(&json!({"aggregate": "mean"}), keys::of_series(stage, of));
            let average = json!({"type": "axis", "axis": "measure", "value": mean});
            menu.offer("Draw its average", &average, json!({"indicator": {}, "text": template("Average: {value}")}));
        }
    }
    menu.offer("Write a note", target, json!({"text": OWN_WORDS}));
    Some(menu.topic)
}

fn show(menu: &mut Menu, member: MarkItem) {
    let stage = menu.trial.stage;
    let items: Vec<MarkItem> = Spot::of_series(stage, member).datum.picks().map(|pick| pick.item).collect();
    if stage.is_path(member.mark) {
        let stride = items.len() / (8 * MOST_OUTLINED) + 1;
        menu.show(&things::path_figure(stage, &items.into_iter().step_by(stride).collect::<Vec<_>>()));
    } else if items.len() <= MOST_OUTLINED {
        items.into_iter().for_each(|of| menu.show(&Spot::of_item(stage, of).figure));
    }
}
