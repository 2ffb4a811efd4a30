//! What expressions, formats and data sources can see.

use std::{collections::BTreeMap, sync::Arc};

use callout_base::Job;

use crate::{NumberLocale, Table, TimeLocale, Value, Zone};

/// The job, the zone and locales, and everything that a spec can name. Clones are cheap, and changing one leaves
/// the others as they were, so a clone is a nested scope.
#[derive(Clone, Default)]
pub struct Env {
    job: Job,
    zone: Zone,
    number_locale: Arc<NumberLocale>,
    time_locale: Arc<TimeLocale>,
    variables: Arc<BTreeMap<Arc<str>, Value>>,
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

    /// Sets how numbers are written.
    #[must_use]
    pub fn with_number_locale(self, locale: NumberLocale) -> Self {
        Self { number_locale: Arc::new(locale), ..self }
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

    /// The table that `{"name": ...}` stands for.
    pub fn dataset(&self, name: &str) -> Option<&Table> {
        self.datasets.get(name)
    }

    /// Names a table.
    pub fn set_dataset(&mut self, name: &str, table: Table) {
        Arc::make_mut(&mut self.datasets).insert(name.into(), table);
    }
}
