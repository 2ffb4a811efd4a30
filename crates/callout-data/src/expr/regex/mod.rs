//! JavaScript's regular expressions, with bounds on their size and on their backtracking.

mod translate;

use std::{
    cell::{OnceCell, RefCell},
    ops::Range,
    sync::Arc,
};

use callout_base::{Budget, Diagnostic, Job, Limit, Result};
use fancy_regex::{CompileError, Error, RegexBuilder, RuntimeError};

/// Only lookaround, word boundaries and references to groups backtrack. Other patterns run in linear time.
///
/// A search that needs more than the first number starts again with each of the others, and pays for that many.
const BACKTRACKS: [usize; 5] = [100, 1_000, 10_000, 100_000, 1_000_000];
const STEPS_PER_BACKTRACK: usize = 20;

pub(super) struct Regex {
    source: Arc<str>,
    compiled: fancy_regex::Regex,
    builder: RefCell<RegexBuilder>,
    /// The same pattern with each higher number of [`BACKTRACKS`], once it is needed.
    retries: [OnceCell<fancy_regex::Regex>; BACKTRACKS.len() - 1],
    budget: Budget,
    names: Vec<Option<String>>,
    is_sticky: bool,
}

/// One match.
pub(super) struct Found {
    pub whole: Range<usize>,
    /// From the first group on. One that took no part is `None`.
    pub groups: Vec<Option<Range<usize>>>,
}

impl Regex {
    pub fn new(source: Arc<str>, flags: &str, job: &Job) -> Result<Self> {
        job.limit(Limit::RegexBytes, source.len())?;
        let most = job.limits().get(Limit::RegexBytes) as usize;
        let translation = translate::translate(&source, flags).map_err(|cause| unusable(&source, cause))?;
        let mut builder = RegexBuilder::new(&translation.pattern);
        let built = builder
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .backtrack_limit(BACKTRACKS[0])
            .delegate_size_limit(most)
            .build();
        match built {
            Ok(compiled) => Ok(Self {
                source,
                compiled,
                builder: builder.into(),
                retries: Default::default(),
                budget: job.budget().clone(),
                names: translation.names,
                is_sticky: flags.contains('y'),
            }),
            // Its place is one in the translation, so it is left out.
            Err(Error::ParseError(_, cause)) => Err(unusable(&source, cause)),
            Err(error) => {
                if is_too_large(&error) {
                    job.limit(Limit::RegexBytes, most.saturating_add(1))?;
                }
                Err(unusable(&source, error))
            }
        }
    }

    /// The first match that starts at `from` or later.
    pub fn find(&self, text: &str, from: usize) -> Result<Option<Found>> {
        let mut captures = self.compiled.captures_from_pos(text, from);
        for (retry, most) in self.retries.iter().zip(&BACKTRACKS[1..]) {
            if !matches!(captures, Err(Error::RuntimeError(RuntimeError::BacktrackLimitExceeded))) {
                break;
            }
            self.budget.spend(most * STEPS_PER_BACKTRACK)?;
            let build = || self.builder.borrow_mut().backtrack_limit(*most).build();
            captures =
                retry.get_or_init(|| build().unwrap_or_else(|_| self.compiled.clone())).captures_from_pos(text, from);
        }
        let captures = captures.map_err(|error| unusable(&self.source, error))?;
        let Some(captures) = captures else { return Ok(None) };
        let mut ranges = captures.iter().map(|group| group.map(|group| group.range()));
        let whole = ranges.next().flatten().filter(|whole| !self.is_sticky || whole.start == from);
        Ok(whole.map(|whole| Found { whole, groups: ranges.collect() }))
    }

    pub fn has_names(&self) -> bool {
        self.names.iter().any(Option::is_some)
    }

    /// The index in [`Found::groups`] of the group with this name.
    pub fn group_named(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| known.as_deref() == Some(name))
    }
}

fn is_too_large(error: &Error) -> bool {
    let Error::CompileError(cause) = error else { return false };
    matches!(&**cause, CompileError::InnerError(inner) if inner.size_limit().is_some())
}

fn unusable(source: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::spec(format!("cannot use the regular expression /{source:.60}/: {cause}"))
}
