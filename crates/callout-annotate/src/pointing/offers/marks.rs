//! What can be said of one mark, and of one stack.

use callout_layout::{Mark, MarkKind, MarkPart, Statistic};
use serde_json::{Value, json};

use super::{ACCENT, Menu, Names, OWN_WORDS, Topic, template};
use crate::{
    grammar::Whole,
    pointing::{
        identity::{Identity, Part, Search, with},
        keys, things,
        trial::Trial,
    },
    select::{MarkItem, Pick, Spot, Stage},
};

pub fn mark(stage: &Stage, of: MarkItem) -> Option<Topic> {
    let mark = stage.mark(of);
    let trial = &Trial::beside(stage, of.mark);
    let search = Search { trial, item: of, whole: None };
    let identities = search.identities();
    let Identity { target, .. } = identities.first()?;
    let measure = Names::of(mark).measure;
    let value = format!("{{{measure}}}");
    let name = name_slot(stage, of);

    let noun = if search.path().is_some() { "point" } else { noun(mark) };
    let mut menu =
        headed(&search, &identities[0], noun, things::mark_name(stage, of, things::name_column(stage, of).as_deref()));
    menu.show(&Spot::of_item(stage, of).figure);
    if mark.is_summary() {
        offer_statistics(&mut menu, mark, target, &value);
    } else {
        if let Some(part) = identities[0].part {
            menu.say("Call it out", target, &format!("{}: {value}", PartWords::of(part, &search).lead));
        }
        if let Some(name) = name.as_ref().filter(|_| keys::goes_by_name(stage, of) || mark.measure.is_none()) {
            menu.say("Name it", target, name);
        }
        menu.say("Give its value", target, &value);
        if let Some(name) = &name {
            menu.say("Name it, with its value", target, &format!("{name}: {value}"));
        }
        if mark.has_stacks() {
            menu.say("Give its share", target, "{share}");
        }
    }
    menu.offer("Write a note, with an arrow", target, json!({"text": OWN_WORDS, "connector": {}}));
    if mark.kind.is_symbol() || mark.kind.is_path() {
        menu.offer("Circle it", target, json!({"enclosure": {"shape": "circle"}}));
    } else {
        let highlight = if mark.series_keys().next().is_some() { json!(true) } else { json!({"color": ACCENT}) };
        menu.offer("Highlight it", target, json!({"highlight": highlight}));
    }
    offer_other_identities(&mut menu, &search, &identities, &value);
    Some(menu.topic)
}

pub fn stack(stage: &Stage, of: MarkItem) -> Option<Topic> {
    let mark = Some(stage.mark(of)).filter(|mark| mark.has_stacks())?;
    let trial = &Trial::beside(stage, of.mark);
    let search = Search { trial, item: of, whole: Some(Whole::Stack) };
    let identities = search.identities();
    let Identity { target, .. } = identities.first()?;
    let is_pie = mark.kind == MarkKind::Arc;

    let noun = if is_pie { "pie" } else { "stack" };
    let mut menu = headed(&search, &identities[0], noun, things::stack_name(stage, of));
    menu.show(&Spot::of_stack(stage, Pick::of(of)).figure);
    menu.say("Give its total", target, "{total}");
    if let Some(dimension) = Names::of(mark).dimension.filter(|_| !is_pie) {
        menu.say("Name it, with its total", target, &format!("{{{dimension}}}: {{total}} in all"));
        menu.offer("Write a note, with an arrow", target, json!({"text": OWN_WORDS, "connector": {}}));
    }
    offer_other_identities(&mut menu, &search, &identities, "{total}");
    Some(menu.topic)
}

/// A menu whose heading says what a note will stay with when the data changes.
fn headed<'a>(search: &Search<'a>, identity: &Identity, noun: &str, name: String) -> Menu<'a> {
    let Some(part) = identity.part else { return Menu::new(search.trial, format!("This {noun}"), name) };
    let title = format!("The {}", described(search, identity, part, noun));
    Menu::new(search.trial, title, format!("{name}. A note follows it if the data changes."))
}

/// Such as "peak of Apple" or "highest bar".
fn described(search: &Search, identity: &Identity, part: Part, noun: &str) -> String {
    let words = PartWords::of(part, search);
    let alone = words.alone.filter(|_| search.whole.is_none());
    let own = alone.map_or_else(|| format!("{} {noun}", words.adjective), String::from);
    match identity.in_series {
        true => format!("{own} of {}", things::series_name(search.trial.stage, search.item)),
        false => own,
    }
}

/// The peak is also a certain date, and may be the last point too. The user may have meant any of these.
fn offer_other_identities(menu: &mut Menu, search: &Search, identities: &[Identity], words: &str) {
    for other in &identities[1..] {
        let label = match other.part {
            Some(part) => format!("Follow the {} instead", described(search, other, part, "one")),
            None => "Stay on this one instead".into(),
        };
        menu.say(&label, &other.target, words);
    }
}

fn offer_statistics(menu: &mut Menu, mark: &Mark, target: &Value, value: &str) {
    let center = match mark.part {
        Some(MarkPart::Box) => (Statistic::Median, "median", "Give its median", "Median: "),
        _ => (Statistic::Mean, "mean", "Give its mean", "Mean: "),
    };
    let upper = (Statistic::Upper, "upper", "Give its upper end", "");
    let lower = (Statistic::Lower, "lower", "Give its lower end", "");
    for (statistic, name, label, lead) in [center, upper, lower] {
        if mark.has_statistic(statistic) {
            let text = template(&format!("{lead}{value}"));
            menu.offer(label, &with(target, "statistic", name), json!({"text": text}));
        }
    }
}

/// The slot that says which mark this is, where its place does not show it at a glance.
fn name_slot(stage: &Stage, of: MarkItem) -> Option<String> {
    let mark = stage.mark(of);
    let by_field = || keys::name_field(mark).and_then(|field| keys::field_slot(&field));
    let is_piece = mark.has_stacks() && !mark.kind.is_path() && mark.series_keys().next().is_some();
    let name = match keys::goes_by_name(stage, of) {
        true => by_field(),
        false if is_piece => Some("series".into()),
        false => Names::of(mark).dimension.or_else(by_field),
    };
    name.map(|name| format!("{{{name}}}"))
}

fn noun(mark: &Mark) -> &'static str {
    match mark.kind {
        _ if mark.part == Some(MarkPart::Box) => "box",
        MarkKind::Arc => "slice",
        MarkKind::Bar if mark.has_stacks() => "piece",
        MarkKind::Bar => "bar",
        MarkKind::Rect => "cell",
        MarkKind::Geoshape => "region",
        kind if kind.is_symbol() => "point",
        _ => "mark",
    }
}

/// How a part is spoken of.
struct PartWords {
    /// The word that opens a note.
    lead: &'static str,
    adjective: &'static str,
    /// A noun that needs no adjective, such as "peak".
    alone: Option<&'static str>,
}

impl PartWords {
    fn of(part: Part, search: &Search) -> Self {
        let mark = search.trial.stage.mark(search.item);
        let is_size = mark.kind == MarkKind::Arc || mark.has_stacks();
        let words = |lead, adjective, alone| Self { lead, adjective, alone };
        match part {
            Part::Highest if search.is_sequence() => words("Peak", "highest", Some("peak")),
            Part::Lowest if search.is_sequence() => words("Low", "lowest", Some("low")),
            Part::Highest if is_size => words("Largest", "largest", None),
            Part::Lowest if is_size => words("Smallest", "smallest", None),
            Part::Highest => words("Highest", "highest", None),
            Part::Lowest => words("Lowest", "lowest", None),
            Part::Last => words("Latest", "last", None),
            Part::First => words("Start", "first", None),
        }
    }
}
