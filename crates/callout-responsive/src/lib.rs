//! Responsive charts, after Cicero (Kim et al., CHI 2022).
//!
//! [`Rules`] say how a chart changes for another size. [`transform`] applies them to a spec and gives an ordinary
//! spec. [`adapt`] searches for such rules, and scores each candidate by its real layout.
//!
//! Both read layout's model of the chart, through a [`Drafter`] that the caller supplies. They write JSON only as
//! edits, at the places that the model names.
//!
//! This crate exists only for `callout`, and its interface may change in any release. Depend on `callout`.

#![warn(missing_docs)]

mod act;
mod draft;
mod engine;
mod grammar;
mod model;
mod recommend;
mod select;
mod spec;
mod text;
mod watch;

use callout_base::{Diagnostic, Document, Job, Node, Result};

pub use crate::{
    draft::Drafter,
    grammar::Rules,
    recommend::{Costs, Preferences, Recommendation, Strategy, adapt},
};
use crate::{draft::Drafts, engine::Engine};

/// The image that a chart is wanted for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Target {
    /// The whole image's width in pixels.
    pub width: Option<f64>,
    /// The whole image's height in pixels.
    pub height: Option<f64>,
    /// Whether it is to be printed.
    pub paper: bool,
}

impl Target {
    /// An image for a screen. The spec decides a size that is not given.
    pub fn new(width: Option<f64>, height: Option<f64>) -> Self {
        Self { width, height, paper: false }
    }

    fn check(&self) -> Result<()> {
        let bad = [self.width, self.height].into_iter().flatten().find(|size| !(size.is_finite() && *size >= 1.0));
        bad.map_or(Ok(()), |size| Err(Diagnostic::spec(format!("an image's size must be 1 px or more, not {size}"))))
    }
}

/// What [`transform`] gives.
#[derive(Debug)]
pub struct Transformed {
    /// An ordinary spec, with no `responsive` list.
    pub document: Document,
    /// The entry of that list that was applied.
    pub chosen: Option<Rules>,
}

/// Rewrites a spec for `target`.
///
/// It applies the entry of the spec's `responsive` list whose metadata fits `target` best, then `rules`, and writes
/// `target`'s size into the result, over any size that a rule sets.
/// The chart is laid out only if a rule needs to know its data, ticks or sizes.
pub fn transform(
    document: &Document,
    rules: Option<&Rules>,
    target: &Target,
    drafter: &dyn Drafter,
    job: &Job,
) -> Result<Transformed> {
    target.check()?;
    let chosen = choose(document, target, job)?;
    let sized = target.width.is_some() || target.height.is_some();
    if !document.root.is_object() || !(sized || rules.is_some() || document.root.get("responsive").is_some()) {
        return Ok(Transformed { document: document.clone(), chosen });
    }
    let drafts = Drafts::new(document, drafter, job);
    let rules = chosen.iter().chain(rules).flat_map(|rules| &rules.transformations);
    let root = Engine::new(&drafts, target, job)?.run(rules)?;
    Ok(Transformed { document: document.with_root(root), chosen })
}

/// The entry of the spec's `responsive` list with the narrowest claim that fits `target`, and among equals the last.
fn choose(document: &Document, target: &Target, job: &Job) -> Result<Option<Rules>> {
    let Some(list) = document.node(job).child("responsive").filter(|list| !list.is_null()) else { return Ok(None) };
    let whole = document.with_root(list.value.clone()).to_value();
    let family = Node { value: &whole, ..list }.list(Rules::parse)?;
    let fits =
        family.into_iter().filter_map(|rules| Some((rules.metadata.clone().unwrap_or_default().fit(target)?, rules)));
    Ok(fits.reduce(|best, next| if next.0 <= best.0 { next } else { best }).map(|(_, rules)| rules))
}
