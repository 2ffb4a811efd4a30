//! Ids and classes, and the roles and labels for screen readers. The roles are those of Vega's SVG.

use callout_scene::{Group, Node, Role};

use super::markup::Markup;

/// Nobody listens to more items than this, and their labels would double the file.
const MOST_LABELLED: usize = 2000;

/// The labels of a group's items.
#[derive(Default)]
pub(super) struct Labels<'a> {
    kind: &'a str,
    texts: Vec<String>,
}

/// The labels of one child's items.
#[derive(Clone, Copy)]
pub(super) struct ChildLabels<'a> {
    kind: &'a str,
    texts: &'a [String],
}

impl<'a> Labels<'a> {
    pub fn of(group: &'a Group) -> Self {
        let count = || group.children.iter().map(Node::item_count).sum::<usize>();
        let items = group.meta.items.as_ref().filter(|items| items.count <= MOST_LABELLED && items.count == count());
        items.map_or_else(Self::default, |items| Self { kind: &items.kind, texts: (items.write)() })
    }

    /// For the child whose first item has this index.
    pub fn from(&self, first: usize) -> ChildLabels<'_> {
        ChildLabels { kind: self.kind, texts: self.texts.get(first..).unwrap_or_default() }
    }
}

impl ChildLabels<'_> {
    pub fn has(self, item: usize) -> bool {
        self.texts.get(item).is_some_and(|label| !label.is_empty())
    }

    pub fn write(self, tag: &mut Markup, item: usize) {
        if self.has(item) {
            tag.attribute("role", "graphics-symbol").attribute("aria-roledescription", self.kind);
            tag.attribute("aria-label", &self.texts[item]);
        }
    }
}

/// Writes what a group means.
pub(super) fn describe(tag: &mut Markup, group: &Group) {
    let meta = &group.meta;
    let kind = match group.role {
        Role::Mark(_) => "mark",
        Role::Axis(_) => "axis",
        Role::Legend(_) => "legend",
        Role::Header => "header",
        Role::Title => "title",
        Role::Subtitle => "subtitle",
        Role::Caption => "caption",
        Role::Annotation => "annotation",
        Role::None | Role::View(_) | Role::Backdrop | Role::Part(_) => "",
    };
    if let Some(id) = &meta.id {
        tag.attribute("id", id);
    }
    let classes = [kind, if meta.reveal_on.is_empty() { "" } else { "hover" }].into_iter().filter(|c| !c.is_empty());
    let classes: Vec<String> = classes.map(|class| format!("callout-{class}")).collect();
    if !classes.is_empty() {
        tag.attribute("class", &classes.join(" "));
    }
    if meta.is_hidden_from_readers {
        tag.attribute("aria-hidden", "true");
        return;
    }
    let label = meta.label.clone().or_else(|| heading(group));
    let role = match group.role {
        Role::Annotation => "note",
        Role::Mark(_) => "graphics-object",
        _ if label.is_none() => return,
        _ if kind.is_empty() => "graphics-object",
        _ => "graphics-symbol",
    };
    tag.attribute("role", role);
    if let Some(label) = &label {
        tag.attribute("aria-label", label);
    }
    match &meta.items {
        Some(items) => _ = tag.attribute("aria-roledescription", &format!("{} mark container", items.kind)),
        None if !kind.is_empty() && label.is_some() => _ = tag.attribute("aria-roledescription", kind),
        None => {}
    }
}

/// A title's label is its text, as it stands after wrapping and cutting.
fn heading(group: &Group) -> Option<String> {
    let name = match group.role {
        Role::Title | Role::Header => "Title",
        Role::Subtitle => "Subtitle",
        Role::Caption => "Caption",
        _ => return None,
    };
    let Some(Node::Text(text)) = group.children.first() else { return None };
    Some(format!("{name} text '{}'", text.lines.join(" ")))
}
