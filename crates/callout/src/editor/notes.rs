//! Finds the annotations of a picture in the text that the user edits.

use std::collections::BTreeMap;

use callout_base::{Document, Job, Node};

use crate::Report;

/// For the path of each annotation in a report, its path in the spec as it is written.
///
/// Responsive rules remove, add and change annotations. One that they changed is known by its target, unless another
/// has the same. One that they made has no entry.
pub fn sources(report: &Report, drawn: &Document, written: &Document) -> BTreeMap<String, String> {
    let job = Job::default();
    let mut candidates = Vec::new();
    collect(&written.node(&job), &mut candidates);
    let mut sources = BTreeMap::new();
    for entry in &report.annotations {
        if sources.contains_key(&entry.path) {
            continue;
        }
        let Some(annotation) = drawn.root.pointer(&entry.path) else { continue };
        let equals = candidates.iter().filter(|node| node.value == annotation);
        // Of two that are written alike, it is the one in the same place.
        let equal = equals.min_by_key(|node| node.path.to_string() != entry.path);
        let by_target = || {
            let target = annotation.get("target")?;
            let mut alike = candidates.iter().filter(|node| node.value.get("target") == Some(target));
            alike.next().filter(|_| alike.next().is_none())
        };
        sources.extend(equal.or_else(by_target).map(|node| (entry.path.clone(), node.path.to_string())));
    }
    sources
}

/// The `description` of each annotation that has one, by its path in a report. A rule that moves a note's words under the
/// chart leaves them there, with their slots filled.
pub fn descriptions<'a>(report: &'a Report, drawn: &'a Document) -> BTreeMap<&'a str, &'a str> {
    let description = |path: &str| drawn.root.pointer(path)?.get("description")?.as_str();
    report.annotations.iter().filter_map(|entry| Some((entry.path.as_str(), description(&entry.path)?))).collect()
}

/// The annotations of a view, of their composites, and of the views within it.
fn collect<'a>(holder: &Node<'a>, all: &mut Vec<Node<'a>>) {
    for annotation in holder.child("annotations").and_then(|list| list.items().ok()).unwrap_or_default() {
        collect(&annotation, all);
        all.push(annotation);
    }
    holder.inner_views().for_each(|view| collect(&view, all));
}
