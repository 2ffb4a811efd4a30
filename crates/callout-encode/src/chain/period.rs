//! Sorts dates into calendar periods.

use callout_base::Result;
use callout_data::{Column, Env, TimeUnit, Value, Zone};

use super::{Categories, Categorize, Freshness};

/// With more periods than this from the first to the last, only those with rows are listed.
const MOST_FILLED: usize = 1000;

/// Vega-Lite's `timeUnit` as a categorizer. A category is a period's start, and periods with no rows between the
/// first and the last are listed too.
#[derive(Clone, Debug)]
pub struct Period {
    unit: TimeUnit,
    zone: Zone,
    seen: Categories,
}

impl Period {
    /// A categorizer that has seen nothing. `env` gives the time zone.
    pub fn new(unit: TimeUnit, env: &Env) -> Self {
        Self { unit, zone: env.zone().clone(), seen: Categories::ascending() }
    }
}

impl Categorize for Period {
    fn categorize(&self, value: &Value) -> Value {
        let start = self.unit.floor(value.number_or_nan(), &self.zone);
        if start.is_nan() { Value::Null } else { Value::Date(start) }
    }

    fn categories(&self) -> Vec<Value> {
        let mut starts: Vec<f64> = self.seen.categories().iter().filter_map(Value::as_number).collect();
        if let [first, .., last] = starts[..] {
            let all = std::iter::successors(Some(first), |start| Some(self.unit.next(*start, &self.zone)));
            let all: Vec<f64> = all.take_while(|start| *start < last).take(MOST_FILLED).collect();
            if all.len() < MOST_FILLED {
                // A unit such as `yearhours` skips a part, so not every step is the start of a period.
                starts.extend(all.into_iter().filter(|start| self.unit.floor(*start, &self.zone) == *start));
                starts.sort_by(f64::total_cmp);
                starts.dedup();
            }
        }
        starts.into_iter().map(Value::Date).collect()
    }

    fn observe(&mut self, values: &Column, env: &Env) -> Result<Freshness> {
        let before = self.categories();
        self.seen.observe(&values.map(|value| self.categorize(value)), env)?;
        Ok(Freshness::stale_if(self.categories() != before))
    }
}
