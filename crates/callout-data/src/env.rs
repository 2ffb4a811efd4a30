//! What expressions, formats and data sources can see.

use std::{collections::BTreeMap, sync::Arc};

use callout_base::{Diagnostic, Job, Result};

use crate::{NumberLocale, Predicate, Source, Table, TimeLocale, Value, Zone, source::Loaded};

pub(crate) type HostFunction = Arc<dyn Fn(&[Value]) -> Result<Value> + Send + Sync>;

/// The job, the zone and locales, and everything that a spec can name. Clones are cheap, and changing one leaves
/// the others as they were, so a clone is a nested scope.
#[derive(Clone, Default)]
pub struct Env {
    job: Job,
    zone: Zone,
    number_locale: Arc<NumberLocale>,
    time_locale: Arc<TimeLocale>,
    variables: Arc<BTreeMap<Arc<str>, Value>>,
    number_locale_chosen: bool,
    sources: Arc<BTreeMap<Arc<str>, Source>>,
    loaded: Arc<Loaded>,
    now: Option<f64>,
    selections: Arc<BTreeMap<Arc<str>, Option<Predicate>>>,
    functions: Arc<BTreeMap<Arc<str>, HostFunction>>,
    datasets: Arc<BTreeMap<Arc<str>, Table>>,
}

impl Env {
    /// An environment in UTC and American English, with nothing named.
    pub fn new(job: Job) -> Self {
        Self { job, ..Self::default() }
    }

    /// The limits, the warnings and the world.
    pub fn job(&self) -> &Job {
        &self.job
    }

    /// The zone of local times.
    pub fn zone(&self) -> &Zone {
        &self.zone
    }

    /// How numbers are written.
    pub fn number_locale(&self) -> &NumberLocale {
        &self.number_locale
    }

    /// How dates are written.
    pub fn time_locale(&self) -> &TimeLocale {
        &self.time_locale
    }

    /// The same environment for another job, such as a [`Job::scratch`].
    #[must_use]
    pub fn with_job(self, job: Job) -> Self {
        Self { job, ..self }
    }

    /// Sets the zone of local times.
    #[must_use]
    pub fn with_zone(self, zone: Zone) -> Self {
        Self { zone, ..self }
    }

    /// Sets how numbers are written, and with that how `1,234` in a table is read.
    #[must_use]
    pub fn with_number_locale(self, locale: NumberLocale) -> Self {
        Self { number_locale: Arc::new(locale), number_locale_chosen: true, ..self }
    }

    /// Sets how dates are written.
    #[must_use]
    pub fn with_time_locale(self, locale: TimeLocale) -> Self {
        Self { time_locale: Arc::new(locale), ..self }
    }

    /// The value of a parameter, or of a name such as `width` that the layout supplies.
    pub fn variable(&self, name: &str) -> Option<&Value> {
        self.variables.get(name)
    }

    /// Gives expressions a variable.
    pub fn set_variable(&mut self, name: &str, value: impl Into<Value>) {
        Arc::make_mut(&mut self.variables).insert(name.into(), value.into());
    }

    pub(crate) fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.variables.keys().map(|name| &**name)
    }

    /// Sets the time that `now()` gives. Without one, `now()` is refused: a spec alone decides its picture.
    #[must_use]
    pub fn with_now(self, time: f64) -> Self {
        Self { now: Some(time), ..self }
    }

    pub(crate) fn now(&self) -> Option<f64> {
        self.now
    }

    /// The state of a selection, if there is one of this name: the test for its rows, or `None` while it is empty.
    pub fn selection(&self, name: &str) -> Option<Option<&Predicate>> {
        self.selections.get(name).map(Option::as_ref)
    }

    /// Declares a selection, with the test for its rows, or `None` if it is empty.
    pub fn set_selection(&mut self, name: &str, state: Option<Predicate>) {
        Arc::make_mut(&mut self.selections).insert(name.into(), state);
    }

    pub(crate) fn selection_names(&self) -> impl Iterator<Item = &str> {
        self.selections.keys().map(|name| &**name)
    }

    /// The scope in which a selection's state is tested, where it cannot name itself.
    pub(crate) fn without_selections(&self) -> Self {
        Self { selections: Arc::default(), ..self.clone() }
    }

    /// Gives expressions a function, such as `scale`. It must give the same result for the same arguments.
    pub fn set_function(&mut self, name: &str, function: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static) {
        Arc::make_mut(&mut self.functions).insert(name.into(), Arc::new(function));
    }

    pub(crate) fn function(&self, name: &str) -> Option<&HostFunction> {
        self.functions.get(name)
    }

    pub(crate) fn chosen_number_locale(&self) -> Option<&NumberLocale> {
        self.number_locale_chosen.then_some(&self.number_locale)
    }

    pub(crate) fn shared_time_locale(&self) -> Arc<TimeLocale> {
        self.time_locale.clone()
    }

    pub(crate) fn loaded(&self) -> &Loaded {
        &self.loaded
    }

    /// A faulty source is left for the view that uses it to report.
    pub(crate) fn add_source(&mut self, source: Result<Source>) {
        if let Some(source) = source.ok().filter(Source::has_content)
            && let Some(name) = source.name()
        {
            Arc::make_mut(&mut self.sources).insert(name.into(), source.clone());
        }
    }

    pub(crate) fn named_table(&self, name: &str) -> Result<Table> {
        if let (None, Some(source)) = (self.dataset(name), self.sources.get(name)) {
            return source.load(self, &[]);
        }
        self.dataset(name).cloned().ok_or_else(|| {
            Diagnostic::spec(format!("no data set is named \"{name}\""))
                .with_help("add it to the spec's \"datasets\"")
                .suggest(name, self.datasets.keys().chain(self.sources.keys()).map(|name| &**name))
        })
    }

    /// The table that `{"name": ...}` stands for.
    pub fn dataset(&self, name: &str) -> Option<&Table> {
        self.datasets.get(name)
    }

    /// Names a table.
    pub fn set_dataset(&mut self, name: &str, table: Table) {
        Arc::make_mut(&mut self.datasets).insert(name.into(), table);
    }
}
