//! Removes the annotations whose marks have been removed, and keeps the others on their own rows.

use std::rc::Rc;

use callout_annotate::Status;
use callout_base::Result;
use serde_json::Value;

use crate::{
    draft::Drawing,
    engine::Engine,
    spec::{annotation, cascade, each_mut, is_within, items, take},
};

/// What one unit has lost.
pub(super) struct Loss {
    pub unit: String,
    /// For each of its source's rows, whether it is gone. `None` is the whole unit.
    pub rows: Option<Vec<bool>>,
}

impl Engine<'_> {
    /// The drawing to compare with after a removal, if there are annotations to look after.
    pub(super) fn drawing_for_orphans(&self) -> Result<Option<Rc<Drawing>>> {
        (!self.spec.annotations().is_empty()).then(|| self.drawing()).transpose()
    }

    pub(super) fn remove_orphans(&mut self, before: &Drawing, ids: &[Value], losses: &[Loss]) -> Result<()> {
        for pointer in self.spec.annotations() {
            let had_target = before.targeted(&pointer).next().is_some();
            // Rows count in the first unit that the annotation covers, and stay while another layer shows them.
            let units = self.spec.units(annotation::view_of(&pointer));
            let lost = |unit: &String| losses.iter().find(|loss| loss.unit == *unit);
            let remaining = units.iter().find(|unit| lost(unit).is_none_or(|loss| loss.rows.is_some()));
            let gone = remaining.and_then(lost).and_then(|loss| loss.rows.as_deref());
            let gone = gone.filter(|_| losses.iter().any(|loss| is_within(&loss.unit, annotation::view_of(&pointer))));
            let entry = self.spec.at_mut(&pointer);
            *cascade::note(entry, "targeted") = had_target.into();
            if let Some(gone) = gone {
                let mut rows = before.instances(&pointer).flat_map(|instance| &instance.rows).peekable();
                let all_gone = rows.peek().is_some() && rows.all(|row| gone.get(*row as usize) == Some(&true));
                if all_gone && !follows_the_data(entry) {
                    cascade::discard(entry);
                }
                for_each_target(entry, &mut |target| renumber(target, gone));
            }
        }
        self.spec.discard_dependents(ids);
        cascade::sweep(&mut self.spec.root);
        if let Some(after) = self.drawing_for_orphans()? {
            for pointer in self.spec.annotations() {
                let entry = self.spec.at_mut(&pointer);
                let mut instances = after.instances(&pointer).peekable();
                let lost = instances.peek().is_some() && instances.all(|instance| instance.status == Status::NoTarget);
                if lost && cascade::noted(entry, "targeted") == true {
                    cascade::discard(entry);
                }
            }
        }
        Ok(())
    }
}

/// Whether an annotation stays true on other rows: it labels whichever is first or last, in that row's own words.
/// A note on a maximum does not, since the greatest of what is left is not the greatest.
fn follows_the_data(entry: &Value) -> bool {
    annotation::is_computed(entry)
        && items(&entry["target"]).iter().all(|target| target["op"] == "first" || target["op"] == "last")
}

fn for_each_target(entry: &mut Value, action: &mut dyn FnMut(&mut Value)) {
    each_mut(entry, "target").iter_mut().for_each(&mut *action);
    for connector in each_mut(entry, "connector") {
        for key in ["connect_from", "connect_to"] {
            connector.get_mut(key).into_iter().flat_map(|end| each_mut(end, "target")).for_each(&mut *action);
        }
    }
}

/// Makes an index target count only the rows that are left.
fn renumber(target: &mut Value, gone: &[bool]) {
    if target["type"] != "data-index" {
        return;
    }
    let written = [take(target, "index"), take(target, "indices")].map(Option::unwrap_or_default);
    let rows = written.iter().flat_map(items).filter_map(Value::as_u64).map(|row| row as usize);
    let kept = rows.filter(|row| gone.get(*row) != Some(&true));
    let rows: Vec<_> = kept.map(|row| row - gone.iter().take(row).filter(|gone| **gone).count()).collect();
    match rows[..] {
        [row] => target["index"] = row.into(),
        _ => target["indices"] = rows.into(),
    }
}
