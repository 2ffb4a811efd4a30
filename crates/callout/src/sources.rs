//! Traces a diagnostic back to the input that it is about.

use std::sync::Arc;

use callout_base::{Diagnostic, Document, Job, Step};

use crate::{Error, Options, Origin, Spec, Warning};

/// The inputs of one drawing, as the caller gave them.
#[derive(Clone)]
pub(crate) struct Sources(Arc<Inputs>);

struct Inputs {
    spec: Spec,
    options: Options,
}

impl Sources {
    pub fn new(spec: &Spec, options: &Options) -> Self {
        Self(Arc::new(Inputs { spec: spec.clone(), options: options.clone() }))
    }

    pub fn spec(&self) -> &Document {
        &self.0.spec.document
    }

    pub fn options(&self) -> &Options {
        &self.0.options
    }

    pub fn warnings(&self, job: &Job) -> Vec<Warning> {
        job.warnings().into_iter().map(|warning| self.locate(warning)).collect()
    }

    pub fn locate(&self, diagnostic: Diagnostic) -> Error {
        let Inputs { spec, options } = &*self.0;
        if let Some(rules) = options.rules.as_ref().filter(|rules| rules.warnings().contains(&diagnostic)) {
            return rules.locate(diagnostic);
        }
        let Some(path) = diagnostic.path() else { return diagnostic.into() };
        let in_spec = spec.document.root.pointer(&path.to_string()).is_some();
        match (path.steps(), &options.rules) {
            ([Step::Key(key), ..], Some(rules)) if !in_spec && rules.has(key) => rules.locate(diagnostic),
            ([Step::Key(key), rest @ ..], _) if !in_spec && is_option(options, key, rest) => {
                Error::within(Origin::Options, diagnostic)
            }
            _ => spec.locate(diagnostic, Origin::Spec),
        }
    }
}

fn is_option(options: &Options, name: &str, rest: &[Step]) -> bool {
    match (name, rest) {
        ("config", _) => options.config.is_some(),
        ("format_locale" | "time_format_locale", _) | ("params", [Step::Key(_)]) => true,
        _ => false,
    }
}
