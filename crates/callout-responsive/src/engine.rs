//! Applies rules to a spec, one after another.

use std::rc::Rc;

use callout_base::{Diagnostic, Job, Limit, Result};
use callout_layout::Chart;
use serde_json::Value;

use crate::{
    Target,
    draft::{Drawing, Studio},
    grammar::{Action, Change, Keys, Role, Rule},
    select::Element,
    spec::{
        Spec,
        cascade::{self, Rank},
        take,
    },
};

pub(crate) struct Engine<'a> {
    pub spec: Spec,
    pub studio: &'a Studio<'a>,
    pub job: &'a Job,
    /// The rank of the rule being applied.
    pub rank: Rank,
}

impl<'a> Engine<'a> {
    pub fn new(studio: &'a Studio<'a>, target: &Target, job: &'a Job) -> Result<Self> {
        let mut engine = Self { spec: Spec::new(studio.document.root.clone()), studio, job, rank: Rank::CALLER };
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
            self.apply(rule).and_then(|()| self.check_size()).map_err(|error| error.at(&rule.path))?;
        }
        self.order_notes()?;
        self.settle_pixels()?;
        Ok(self.spec.finished())
    }

    /// Each `duplicate` can double the spec, so a short list of rules could otherwise fill any memory.
    fn check_size(&self) -> Result<()> {
        self.job.limit(Limit::Views, self.spec.views("").len())?;
        self.job.limit(Limit::AnnotationInstances, self.spec.annotations().len())?;
        self.job.limit(Limit::InputBytes, bytes(&self.spec.root))
    }

    /// The chart as the rules so far have left it.
    pub fn chart(&self) -> Result<Rc<Chart>> {
        self.studio.chart(&self.spec.provisional())
    }

    pub fn drawing(&self) -> Result<Rc<Drawing>> {
        self.studio.drawing(&self.spec.provisional())
    }

    fn apply(&mut self, rule: &Rule) -> Result<()> {
        self.rank = Rank::new(rule.specifier.specificity, rule.important);
        // Among alternatives, one with a mistyped field would just not count.
        let query = rule.specifier.keys.data.as_ref().filter(|query| query.fields().len() > 1);
        let unknown = query.map(|query| self.unknown_fields(query)).transpose()?.unwrap_or_default();
        if self.apply_change(rule, &rule.option)? {
            unknown.into_iter().for_each(|(warning, path)| self.job.warn(warning.at(path)));
        } else {
            let path = rule.path.to_string();
            let number = path.rsplit('/').next().unwrap_or_default();
            let message = format!("rule {number} ({} {}) matches nothing", rule.action, rule.specifier.written);
            let warning = Diagnostic::spec(message).at(&rule.path.key("specifier"));
            self.job.warn(self.explain_mismatch(warning, &rule.specifier));
        }
        Ok(())
    }

    /// Applies one option and its parts, and says whether any element was there to change.
    fn apply_change(&mut self, rule: &Rule, change: &Change) -> Result<bool> {
        let mut matched = false;
        if change.parts.is_empty() || !change.is_bare() {
            let ids = self.spec.ids();
            self.spec.keep_notes_whole();
            matched = self.apply_to_role(rule, change)?;
            self.spec.keep_notes_whole();
            self.spec.condemn_dependents(&ids);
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
            self.act(*action, &elements, &Change { keys: Keys::default(), ..change.clone() })?;
            return Ok(!elements.is_empty());
        }
        // With no other key, a role names the series that is added to, which may be empty so far.
        let starts_series = adding && specifier.specificity == 1 && !matches!(change.role, Role::Guide(..));
        if elements.is_empty() && starts_series {
            elements.push(Element::View(String::new()));
        }
        self.act(*action, &elements, change)?;
        Ok(!elements.is_empty())
    }
}

/// About how much memory a value takes.
fn bytes(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::String(text) => text.len(),
            Value::Array(items) => items.iter().map(bytes).sum(),
            Value::Object(members) => members.iter().map(|(key, member)| key.len() + bytes(member)).sum(),
            _ => 0,
        }
}
