//! Settles conflicts between rules.
//!
//! Each object remembers the rank of the rule that set each of its properties. The record lies in the object itself,
//! so that it follows an axis that is transposed or a note that is copied; it is erased before the spec is used.

use serde_json::{Value, json};

use super::{child, items, object, take};

const RECORD: &str = "$cicero";

/// A rule's weight: the number of its specifier's keys, and above any such number if it is important.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank(u64);

impl Rank {
    /// The caller's own wishes, such as the image's size.
    pub const CALLER: Self = Self(u64::MAX);

    pub fn new(specificity: u32, important: bool) -> Self {
        Self(u64::from(important) << 32 | u64::from(specificity))
    }

    fn of(value: &Value, key: &str) -> Self {
        Self(noted(value, "ranks")[key].as_u64().unwrap_or(0))
    }

    /// Whether a rule of this rank may change `key`. If so, it is recorded as having done it.
    pub fn claim(self, value: &mut Value, key: &str) -> bool {
        let allowed = self.may_refine(value, key);
        if allowed {
            *child(note(value, "ranks"), key) = self.0.into();
        }
        allowed
    }

    pub fn set(self, value: &mut Value, key: &str, new: Value) {
        if self.claim(value, key) {
            *child(value, key) = new;
        }
    }

    /// Drops the conditions of `definition` that this rank overrides, and says whether any remain.
    pub fn clear_conditions(self, definition: &mut Value) -> bool {
        let conditions = take(definition, "condition").unwrap_or_default();
        let kept: Vec<_> = items(&conditions).iter().filter(|kept| Self::of(kept, "value") > self).cloned().collect();
        let remain = !kept.is_empty();
        if remain {
            *child(definition, "condition") = kept.into();
        }
        remain
    }

    /// Gives `definition` the value `new` where `test` holds, unless a condition of higher rank holds too.
    pub fn add_condition(self, definition: &mut Value, test: &str, new: Value) {
        let mut conditions = items(&definition["condition"]).to_vec();
        let mut condition = json!({"test": test});
        self.set(&mut condition, "value", new);
        let place = conditions.iter().take_while(|other| Self::of(other, "value") > self).count();
        conditions.insert(place, condition);
        *child(definition, "condition") = conditions.into();
    }

    /// Whether a rule of this rank may change `key` for a part of what `value` describes.
    pub fn may_refine(self, value: &mut Value, key: &str) -> bool {
        let allowed = self >= Self::of(value, key);
        if !allowed {
            // A rule that gives way to another has done what its author expects, so this counts as a change.
            *note(value, "overruled") = (noted(value, "overruled").as_u64().unwrap_or(0) + 1).into();
        }
        allowed
    }
}

/// What has been noted about `value` under `key`; null if nothing.
pub(crate) fn noted<'a>(value: &'a Value, key: &str) -> &'a Value {
    &value[RECORD][key]
}

pub(crate) fn note<'a>(value: &'a mut Value, key: &str) -> &'a mut Value {
    child(child(value, RECORD), key)
}

/// Marks an item of a list for removal. It keeps its place until the rule is over, so that pointers stay true.
pub(crate) fn discard(value: &mut Value) {
    *note(value, "discarded") = true.into();
}

pub(crate) fn is_discarded(value: &Value) -> bool {
    noted(value, "discarded") == true
}

/// Whether `value` is an object with nothing in it but the record.
pub(crate) fn is_blank(value: &Value) -> bool {
    value.as_object().is_some_and(|map| map.keys().all(|key| key == RECORD))
}

/// Visits `value` and all that is in it, inner values first. It stays out of the data.
fn visit(value: &mut Value, action: &dyn Fn(&mut Value)) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| visit(item, action)),
        Value::Object(map) => {
            let members = map.iter_mut().filter(|(key, _)| *key != "data" && *key != "datasets");
            members.for_each(|(_, member)| visit(member, action));
        }
        _ => return,
    }
    action(value);
}

/// Removes what has been discarded, and the lists and layers that this leaves empty.
pub(crate) fn sweep(root: &mut Value) {
    visit(root, &|value| {
        for key in ["annotations", "transform"].into_iter().chain(callout_base::VIEW_LISTS) {
            let Some(list) = value.get_mut(key).and_then(Value::as_array_mut) else { continue };
            let had_items = !list.is_empty();
            list.retain(|item| !is_discarded(item));
            if had_items && list.is_empty() {
                object(value).shift_remove(key);
                if !matches!(key, "annotations" | "transform") {
                    discard(value);
                }
            }
        }
    });
}

/// `root` without the records that only keep the books, for telling whether a rule has changed anything.
pub(crate) fn substance(root: &Value) -> Value {
    let mut root = root.clone();
    visit(&mut root, &|value| {
        let Some(record) = value.get_mut(RECORD) else { return };
        object(record).retain(|key, inner| {
            ["external", "number", "overruled"].contains(&key.as_str())
                || (key == "image" && !noted(inner, "overruled").is_null())
        });
        if is_blank(record) {
            take(value, RECORD);
        }
    });
    root
}

/// Erases the records in `root` and all that is in it.
pub(crate) fn forget(root: &mut Value) {
    visit(root, &|value| {
        take(value, RECORD);
    });
}
