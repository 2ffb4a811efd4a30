//! A channel's chain as the operators from which `callout-encode` derives its guide.

use std::sync::Arc;

use callout_base::Result;
use callout_data::{Value, Zone};
use callout_encode::{Categorize, Mapping, Scale};

use super::Member;
use crate::{
    data::Cut,
    format::{Formatter, Given},
    spec::Config,
};

/// The mapping from the values of `member`'s field to the visual values of `scale`.
///
/// Aggregates and stacks act on whole groups of rows, and what they give is already the scale's domain.
pub fn of(member: Option<Member>, scale: Scale, config: &Config) -> Result<Mapping> {
    let scale = Arc::new(scale);
    let plain = Mapping::new(scale.clone());
    let Some(Member { data, def }) = member else { return Ok(plain) };
    let Some(cut) = data.chain(def).cut else { return Ok(plain) };

    let labels = def.has_bin_labels().then(|| Formatter::new(def, Given::by_guide(def), config, &data.env));
    let intervals = Intervals { cut, zone: data.env.zone().clone(), labels: labels.transpose()?, scale: scale.clone() };
    let mapping = plain.categorize(intervals);
    // Along a continuous scale, a guide shows round values and not every interval.
    Ok(if scale.kind().is_discrete() { mapping } else { mapping.ticked_by_scale() })
}

/// A bin or a time unit as a categorizer.
struct Intervals {
    cut: Cut,
    zone: Zone,
    /// Set where a discrete scale knows bins by their labels.
    labels: Option<Formatter>,
    scale: Arc<Scale>,
}

impl Categorize for Intervals {
    fn categorize(&self, value: &Value) -> Value {
        let start = self.cut.start_of(value, &self.zone);
        match (&self.labels, self.cut) {
            (Some(labels), Cut::Bins(bins)) => labels.label(&start, Some(&bins.end(start.number_or_nan()).into())),
            _ => start,
        }
    }

    /// The intervals that have rows, in the order that the spec asks for.
    fn categories(&self) -> Vec<Value> {
        self.scale.domain().to_vec()
    }
}
