//! Tries a finding's annotation on the chart, as the renderer will.

use callout_base::{ErrorKind, Node, Result};

use super::{About, Finding};
use crate::{
    grammar::{Annotations, Notes},
    select::{self, Stage},
    shapes::Wording,
    words::Reader,
};

/// The finished words, unless the annotation would point at other marks than the finding is about.
pub fn words(finding: &Finding, stage: &Stage) -> Result<Option<String>> {
    match try_out(finding, stage) {
        // A field may have a name that no template or expression can spell.
        Err(error) if error.kind() == ErrorKind::Spec => Ok(None),
        result => result,
    }
}

fn try_out(finding: &Finding, stage: &Stage) -> Result<Option<String>> {
    let mut annotations = Annotations::default();
    annotations.push(&finding.holder, &Node::root(&finding.annotation, stage.job))?;
    let notes = Notes::new(&annotations)?;
    let note = &notes.list[0];
    let scope = stage.scope(note.view);
    let found = select::find_each(stage, &scope, note)?;
    let (mut groups, misses) = select::groups(stage, &scope, note, found)?;
    // Several labels are read from the top down.
    let height = |group: &select::Group| group.spots.first().map_or(0.0, |spot| spot.anchor.y);
    groups.sort_by(|a, b| height(a).total_cmp(&height(b)));

    let spots: Vec<_> = groups.iter().flat_map(|group| &group.spots).collect();
    let is_on_target = match &finding.about {
        About::Places(places) => {
            let is_hit = |anchor: kurbo::Point| spots.iter().any(|spot| spot.anchor.distance_squared(anchor) < 0.25);
            spots.len() == places.len() && places.iter().all(|place| is_hit(place.anchor))
        }
        About::Series(items) => groups.len() == 1 && groups[0].view == stage.mark(items[0]).view,
    };
    if !is_on_target || !misses.is_empty() {
        return Ok(None);
    }
    let mut lines = Vec::new();
    for group in &groups {
        for text in note.spec.text.iter() {
            let title = crate::grammar::Markup::plain(text.0.title.as_deref().unwrap_or(""));
            lines.push(Wording::new(title, Reader::new(stage, &scope, group).text(&text.0)?).whole);
        }
    }
    Ok(Some(lines.join("\n")))
}
