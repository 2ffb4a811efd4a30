//! Which links may go into a picture.

use callout_base::{Diagnostic, Job};
use callout_scene::{Attr, Node};

const SAFE_SCHEMES: [&str; 4] = ["http", "https", "mailto", "tel"];

/// `href` as a browser reads it, if it is relative or has a safe scheme. Any other is a warning.
pub(crate) fn safe(href: &str, job: &Job) -> Option<String> {
    let href: String = href.trim().chars().filter(|character| !character.is_control()).collect();
    let scheme = href.split_once(':').map(|(scheme, _)| scheme).filter(|scheme| !scheme.contains(['/', '?', '#']));
    if scheme.is_some_and(|scheme| !SAFE_SCHEMES.iter().any(|safe| safe.eq_ignore_ascii_case(scheme))) {
        let warning = Diagnostic::spec("a link with an unsafe scheme is left out");
        job.warn(warning.with_help("links may be relative, or use http, https, mailto or tel"));
        return None;
    }
    Some(href).filter(|href| !href.is_empty())
}

/// The links of the items of one child of a group.
#[derive(Clone, Copy)]
pub(crate) struct ItemLinks<'a> {
    hrefs: Option<&'a Attr<String>>,
    first: usize,
}

impl<'a> ItemLinks<'a> {
    /// Pairs each of `children` with its share of `hrefs`.
    pub(crate) fn of(
        children: &'a [Node],
        hrefs: Option<&'a Attr<String>>,
    ) -> impl Iterator<Item = (&'a Node, Self)> + use<'a> {
        children.iter().scan(0, move |next, child| {
            let first = *next;
            *next += child.item_count();
            Some((child, Self { hrefs, first }))
        })
    }

    pub(crate) fn get(self, item: usize, job: &Job) -> Option<String> {
        let href = match self.hrefs? {
            Attr::Uniform(href) => href,
            Attr::Each(hrefs) => hrefs.get(self.first + item)?,
            Attr::Indexed { values, index } => &values[*index.get(self.first + item)? as usize],
        };
        safe(href, job)
    }
}
