//! Applies rules to a spec, one after another.

use std::{cell::RefCell, rc::Rc};

use callout_base::{Diagnostic, Job, Limit, Result, json_memory};
use callout_layout::Chart;
use serde_json::Value;

use crate::{
    Target,
    draft::{Drafts, Drawing},
    grammar::{Action, Change, Keys, Role, Rule},
    model::Model,
    select::Element,
    spec::{
        Spec, annotation,
        cascade::{self, Rank},
        take,
    },
};

#[derive(Clone)]
pub(crate) struct Engine<'a> {
    pub spec: Spec,
    pub drafts: &'a Drafts<'a>,
    pub job: &'a Job,
    /// The rank of the rule being applied.
    pub rank: Rank,
    pub last_model: RefCell<Option<Rc<Model>>>,
    /// The serial numbers of the annotations that the rule being applied has selected.
    pub chosen_notes: Vec<u64>,
    /// Whether that rule has only asked for values that held already.
    is_redundant: bool,
}

/// What came of a rule.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    NoMatch,
    NoChange,
    Changed,
}

impl<'a> Engine<'a> {
    pub fn new(drafts: &'a Drafts<'a>, target: &Target, job: &'a Job) -> Result<Self> {
        let mut engine = Self {
            spec: Spec::new(drafts.document.root.clone()),
            drafts,
            job,
            rank: Rank::CALLER,
            last_model: RefCell::default(),
            chosen_notes: Vec::new(),
            is_redundant: false,
        };
        take(&mut engine.spec.root, "responsive");
        engine.anchor_pixels()?;
        for (side, size) in [target.width, target.height].into_iter().enumerate() {
            if let Some(size) = size {
                engine.set_image_size(side, Some(size));
            }
        }
        Ok(engine)
    }

    /// Applies the rules in order, the important ones last, and gives the ordinary spec.
    pub fn run<'r>(mut self, rules: impl IntoIterator<Item = &'r Rule>) -> Result<Value> {
        let mut rules: Vec<_> = rules.into_iter().collect();
        rules.sort_by_key(|rule| rule.important);
        for rule in rules {
            self.job.checkpoint()?;
            self.apply_and_tell(rule).map_err(|error| error.at(&rule.path))?;
        }
        self.finish()
    }

    /// The ordinary spec.
    pub fn finish(mut self) -> Result<Value> {
        self.settle_pixels()?;
        self.order_notes()?;
        Ok(self.finished())
    }

    /// The ordinary spec so far, with externalized notes under the chart.
    pub fn finished(&self) -> Value {
        let has_external = self.spec.annotations().iter().any(|note| annotation::is_external(self.spec.at(note)));
        self.spec.finished(has_external.then(|| self.model()).flatten().as_deref())
    }

    /// Each `duplicate` can double the spec, so a short list of rules could otherwise fill any memory.
    fn check_size(&self) -> Result<()> {
        self.job.limit(Limit::Views, self.spec.views("").len())?;
        self.job.limit(Limit::AnnotationInstances, self.spec.annotations().len())?;
        self.job.limit(Limit::InputBytes, json_memory(&self.spec.root))
    }

    /// The chart as the rules so far have left it.
    pub fn chart(&self) -> Result<Rc<Chart>> {
        self.drafts.chart(&self.spec.provisional())
    }

    pub fn drawing(&self) -> Result<Rc<Drawing>> {
        self.drafts.drawing(&self.spec.provisional())
    }

    /// Applies a rule, and warns of all that its author may not expect.
    fn apply_and_tell(&mut self, rule: &Rule) -> Result<()> {
        // Among alternatives, one with a mistyped field would just not count.
        let query = rule.specifier.keys.data.as_ref().filter(|query| query.fields().len() > 1);
        let unknown = query.map(|query| self.unknown_fields(query)).transpose()?.unwrap_or_default();
        let notes = self.watch_notes(rule)?;
        let outcome = self.apply(rule)?;

        let described = format!("{} ({} {})", rule.name(), rule.action, rule.specifier.written);
        if outcome == Outcome::NoMatch {
            let warning = Diagnostic::spec(format!("{described} matches nothing")).at(&rule.path.key("specifier"));
            self.job.warn(self.explain_mismatch(warning, &rule.specifier));
            return Ok(());
        }
        // Where a tooltip shows is known to make no difference to a picture, and one warning for a rule is enough.
        let is_warned_of =
            || self.job.warnings().iter().any(|it| it.path().is_some_and(|at| at.starts_with(&rule.path)));
        if outcome == Outcome::NoChange && rule.option.role != Role::Tooltip && !is_warned_of() {
            let help = match (rule.specifier.role, rule.action) {
                (Role::Layout, Action::Transpose) => {
                    "\"layout\" turns rows of plots into columns; \"view\" exchanges x and y"
                }
                _ => "the chart is like that already",
            };
            self.job.warn(
                Diagnostic::spec(format!("{described} changes nothing")).at(&rule.path).with_help(help).into_remark(),
            );
        }
        unknown.into_iter().for_each(|(warning, path)| self.job.warn(warning.at(path)));
        self.warn_of_notes(rule, &notes)
    }

    pub fn apply(&mut self, rule: &Rule) -> Result<Outcome> {
        self.rank = Rank::new(rule.specifier.specificity, rule.important);
        let rolled = self.tells_cells_apart(rule).then(|| self.spec.clone());
        if rolled.is_some() {
            self.unroll_repeats();
        }
        let before = Spec { root: cascade::substance(&self.spec.root), image: self.spec.image };
        self.is_redundant = true;
        let matched = self.apply_change(rule, &rule.option)?;
        self.check_size()?;

        let is_same = before.image == self.spec.image && before.root == cascade::substance(&self.spec.root);
        if let Some(rolled) = rolled.filter(|_| is_same) {
            self.spec = rolled;
        }
        Ok(match matched {
            false => Outcome::NoMatch,
            true if is_same || self.is_redundant => Outcome::NoChange,
            true => Outcome::Changed,
        })
    }

    /// Applies one option and its parts, and says whether any element was there to change.
    fn apply_change(&mut self, rule: &Rule, change: &Change) -> Result<bool> {
        let mut matched = false;
        if change.parts.is_empty() || !change.is_bare() {
            let ids = self.spec.ids();
            self.spec.keep_notes_whole();
            matched = self.apply_to_role(rule, change)?;
            self.spec.keep_notes_whole();
            self.spec.discard_dependents(&ids);
            cascade::sweep(&mut self.spec.root);
        }
        for part in &change.parts {
            matched |= self.apply_change(rule, part)?;
        }
        Ok(matched)
    }

    fn apply_to_role(&mut self, rule: &Rule, change: &Change) -> Result<bool> {
        let Rule { specifier, action, .. } = rule;
        let adding = *action == Action::Add;
        let mut elements = self.select(specifier.role, &specifier.keys, &specifier.attributes, adding)?;
        let subordinate = change.role != specifier.role;
        if subordinate && !adding {
            // The option's keys narrow the choice of subordinate elements, and set nothing.
            elements = self.select_under(&elements, change.role, &change.keys)?;
            self.rank = Rank::new(specifier.specificity + change.keys.count(), rule.important);
            self.look_over(*action, &elements, change);
            self.act(*action, &elements, &Change { keys: Keys::default(), ..change.clone() })?;
            return Ok(!elements.is_empty());
        }
        // With no other key, a role names the series that is added to, which may be empty so far.
        let starts_series = adding && specifier.specificity == 1 && !matches!(change.role, Role::Guide(..));
        if elements.is_empty() && starts_series {
            elements.push(Element::View(String::new()));
        }
        self.look_over(*action, &elements, change);
        self.act(*action, &elements, change)?;
        Ok(!elements.is_empty())
    }

    /// Records what the warnings need to know of the elements as they are before the action.
    fn look_over(&mut self, action: Action, elements: &[Element], change: &Change) {
        let only_sets = matches!(action, Action::Modify | Action::Reposition) && change.keys.count() == 0;
        for element in elements {
            self.is_redundant = self.is_redundant && only_sets && self.has_already(element, change);
            if let Element::Note(pointer) | Element::Emphasis(pointer) = element {
                self.choose_note(pointer);
            }
        }
    }
}
