//! Warns of the annotations and labels that did not come out as they were asked for.

use std::collections::BTreeMap;

use callout_base::{Diagnostic, Job};

use crate::{grammar::Note, report::Status, shapes::Instance};

/// Warns once for each thing that went wrong with an annotation, however many instances it befell.
pub fn warn_of_instances(job: &Job, note: &Note, instances: &[Instance]) {
    let mut faults: BTreeMap<Status, Vec<&Instance>> = BTreeMap::new();
    instances.iter().for_each(|instance| faults.entry(instance.status).or_default().push(instance));
    for (status, befell) in faults {
        let what = match status {
            Status::Placed => continue,
            Status::Overlapping => "overlapping",
            Status::Hidden => "hidden",
            Status::NoTarget => "without a target",
        };
        let reason = befell[0].reason.as_deref().unwrap_or_default();
        let message = match (instances.len(), befell.len()) {
            (1, _) => format!("annotation {} is {what}: {reason}", note.index),
            (all, 1) => format!("1 of {all} instances of annotation {} is {what}: {reason}", note.index),
            (all, some) => {
                format!("{some} of {all} instances of annotation {} are {what}; the first: {reason}", note.index)
            }
        };
        job.warn(Diagnostic::spec(message).at(&note.spec.path));
    }
}
