//! What expressions, formats and data sources can see.

use std::{
    collections::BTreeMap,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use callout_base::{Diagnostic, Job, Limits, Result};
use callout_geo::Projection;

use crate::{NumberLocale, Predicate, Source, Table, TimeLocale, Value, Zone, padding::PaddedTexts, source::Loaded};

pub(crate) type HostFunction = Arc<dyn Fn(&[Value]) -> Result<Value> + Send + Sync>;

/// The time zone, the locales, the limits and the warnings. The default is UTC and American English.
///
/// Clones are cheap, and share the warnings.
// It also holds everything that a spec can name. Changing a clone leaves the others as they were, so one is a scope.
#[derive(Clone, Default)]
pub struct Env {
    job: Job,
    zone: Zone,
    number_locale: Arc<NumberLocale>,
    time_locale: Arc<TimeLocale>,
    /// `None` is `undefined`.
    variables: Arc<BTreeMap<Arc<str>, Option<Value>>>,
    number_locale_chosen: bool,
    sources: Arc<BTreeMap<Arc<str>, Source>>,
    loaded: Arc<Loaded>,
    pub(crate) padded_texts: Arc<PaddedTexts>,
    now: Option<f64>,
    selections: Arc<BTreeMap<Arc<str>, Option<Predicate>>>,
    functions: Arc<BTreeMap<Arc<str>, HostFunction>>,
    datasets: Arc<BTreeMap<Arc<str>, Table>>,
    projection: Option<Arc<Projection>>,
    /// Whether there may be one later, so that an expression which asks for it gets null and no error.
    awaits_projection: bool,
    /// Set once one has.
    misses_projection: Arc<AtomicBool>,
}

impl Env {
    /// Sets how much one table, scale or guide may ask for.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { job: self.job.with_limits(limits), ..self }
    }

    /// The warnings of everything that was done with this environment or a clone of it, in order.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.job.warnings()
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

    pub(crate) fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.variables.keys().map(|name| &**name)
    }

    pub(crate) fn now(&self) -> Option<f64> {
        self.now
    }

    /// The state of a selection, if there is one of this name: the test for its rows, or `None` while it is empty.
    pub(crate) fn selection(&self, name: &str) -> Option<Option<&Predicate>> {
        self.selections.get(name).map(Option::as_ref)
    }

    pub(crate) fn selection_names(&self) -> impl Iterator<Item = &str> {
        self.selections.keys().map(|name| &**name)
    }

    /// The scope in which a selection's state is tested, where it cannot name itself.
    pub(crate) fn without_selections(&self) -> Self {
        Self { selections: Arc::default(), ..self.clone() }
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
    pub(crate) fn dataset(&self, name: &str) -> Option<&Table> {
        self.datasets.get(name)
    }
}

#[doc(hidden)]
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

    /// The same environment with a list of warnings of its own.
    #[must_use]
    pub fn scratch(&self) -> Self {
        self.clone().with_job(self.job.scratch())
    }

    /// The same environment for another job.
    #[must_use]
    pub fn with_job(self, job: Job) -> Self {
        Self { job, ..self }
    }

    /// The value of a parameter, or of a name such as `width` that the layout supplies.
    pub fn variable(&self, name: &str) -> Option<&Value> {
        Some(self.variables.get(name)?.as_ref().unwrap_or(&Value::Null))
    }

    /// Gives expressions a variable.
    pub fn set_variable(&mut self, name: &str, value: impl Into<Value>) {
        Arc::make_mut(&mut self.variables).insert(name.into(), Some(value.into()));
    }

    /// Declares a variable that has no value. Expressions see `undefined`, and all else null.
    pub fn declare_variable(&mut self, name: &str) {
        Arc::make_mut(&mut self.variables).insert(name.into(), None);
    }

    pub(crate) fn is_undefined(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(Option::is_none)
    }

    /// Sets the time that `now()` gives. Without one, `now()` is refused: a spec alone decides its picture.
    #[must_use]
    pub fn with_now(self, time: f64) -> Self {
        Self { now: Some(time), ..self }
    }

    /// Declares a selection, with the test for its rows, or `None` if it is empty.
    pub fn set_selection(&mut self, name: &str, state: Option<Predicate>) {
        Arc::make_mut(&mut self.selections).insert(name.into(), state);
    }

    /// Gives expressions a function, such as `scale`. It must give the same result for the same arguments.
    pub fn set_function(&mut self, name: &str, function: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static) {
        Arc::make_mut(&mut self.functions).insert(name.into(), Arc::new(function));
    }

    /// Gives the geo functions the projection that they name. Without one, naming it is an error.
    pub fn set_projection(&mut self, projection: Option<Arc<Projection>>) {
        self.projection = projection;
        self.awaits_projection = false;
    }

    /// Has the geo functions measure nothing if they name a projection, since none has been fitted yet.
    pub fn await_projection(&mut self) {
        self.awaits_projection = true;
    }

    /// Whether any has done so.
    pub fn has_missed_projection(&self) -> bool {
        self.misses_projection.load(Ordering::Relaxed)
    }

    pub(crate) fn projection(&self) -> Result<Option<&Projection>> {
        if self.awaits_projection {
            self.misses_projection.store(true, Ordering::Relaxed);
        } else if self.projection.is_none() {
            let help = "only the transforms and marks of a map have one; null measures on the globe";
            return Err(Diagnostic::spec("this expression names a projection, and has none").with_help(help));
        }
        Ok(self.projection.as_deref())
    }

    /// Gives a selection rows of its own, for a lookup to search and for `data` to find under Vega-Lite's name.
    pub fn set_selected_rows(&mut self, selection: &str, rows: Table) {
        self.set_dataset(&format!("{selection}_store"), rows);
    }

    pub(crate) fn selected_rows(&self, selection: &str) -> Option<&Table> {
        self.dataset(&format!("{selection}_store"))
    }

    /// Names a table.
    pub fn set_dataset(&mut self, name: &str, table: Table) {
        Arc::make_mut(&mut self.datasets).insert(name.into(), table);
    }
}
