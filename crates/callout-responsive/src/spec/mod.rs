//! The chart's JSON while rules rewrite it. Its parts are addressed by JSON Pointers.

pub(crate) mod annotation;
pub(crate) mod cascade;
mod edit;
mod lower;

use serde_json::Value;

pub(crate) use self::edit::{
    child, each_mut, inherit, items, list_mut, merge, number, object, remove, rename, swap_keys, take, transfer,
};

#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub root: Value,
    /// The whole image's width and height, where a rule or the caller has fixed them.
    pub image: [Option<f64>; 2],
}

/// Whether `pointer` is `ancestor` or lies under it.
pub(crate) fn is_within(pointer: &str, ancestor: &str) -> bool {
    pointer.strip_prefix(ancestor).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// The view that holds `view`, and the key under which it does.
pub(crate) fn parent(view: &str) -> Option<(&str, &str)> {
    let (rest, last) = view.rsplit_once('/')?;
    if last == "spec" { Some((rest, last)) } else { rest.rsplit_once('/') }
}

/// `view` and the views around it, the innermost first.
pub(crate) fn lineage(view: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(view), |view| parent(view).map(|(outer, _)| outer))
}

/// `view` and the layers around it.
fn layers(view: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(view), |view| parent(view).filter(|(_, key)| *key == "layer").map(|(outer, _)| outer))
}

/// The outermost layer around `view`: the view that owns its plot area.
pub(crate) fn plot_of(view: &str) -> &str {
    layers(view).last().unwrap_or(view)
}

impl Spec {
    pub fn new(mut root: Value) -> Self {
        let image = ["width", "height"].map(|key| {
            let size = root["autosize"][key].as_f64()?;
            take(&mut root["autosize"], key).map(|_| size)
        });
        if cascade::is_blank(&root["autosize"]) {
            take(&mut root, "autosize");
        }
        Self { root, image }
    }

    pub fn at(&self, pointer: &str) -> &Value {
        self.root.pointer(pointer).unwrap_or(&Value::Null)
    }

    /// The value at `pointer`. Objects are made on the way where there are none.
    pub fn at_mut(&mut self, pointer: &str) -> &mut Value {
        pointer.split('/').skip(1).fold(&mut self.root, |value, step| {
            match step.parse::<usize>().ok().filter(|index| value.get(index).is_some()) {
                Some(index) => &mut value[index],
                None => object(value).entry(step).or_insert(Value::Null),
            }
        })
    }

    /// Takes the value at `pointer` out of the object that holds it.
    pub fn take(&mut self, pointer: &str) -> Option<Value> {
        let (holder, key) = pointer.rsplit_once('/')?;
        take(self.root.pointer_mut(holder)?, key)
    }

    /// Removes what lies at `path` under each of `holders`.
    pub fn remove_under(&mut self, holders: &[String], path: &str) {
        for holder in holders {
            self.take(&format!("{holder}/{path}"));
        }
    }

    pub fn children(&self, view: &str) -> Vec<String> {
        let value = self.at(view);
        let count = |key| value.get(key).and_then(Value::as_array).map_or(0, Vec::len);
        let listed =
            callout_base::VIEW_LISTS.iter().flat_map(|key| (0..count(key)).map(move |i| format!("{view}/{key}/{i}")));
        listed.chain(value.get("spec").map(|_| format!("{view}/spec"))).collect()
    }

    /// `view` and every view in it, outer ones first.
    pub fn views(&self, view: &str) -> Vec<String> {
        let inner = self.children(view).into_iter().flat_map(|child| self.views(&child));
        std::iter::once(view.to_owned()).chain(inner).collect()
    }

    /// The views in `view` that have a mark.
    pub fn units(&self, view: &str) -> Vec<String> {
        self.views(view).into_iter().filter(|view| self.at(view).get("mark").is_some()).collect()
    }

    /// The views in `view` that own a plot area.
    pub fn plots(&self, view: &str) -> Vec<String> {
        let mut plots: Vec<_> = self.units(view).iter().map(|unit| plot_of(unit).to_owned()).collect();
        plots.dedup();
        plots
    }

    /// A unit's mark as an object.
    pub fn mark_mut(&mut self, unit: &str) -> &mut Value {
        let mark = self.at_mut(&format!("{unit}/mark"));
        if !mark.is_object() {
            *mark = serde_json::json!({"type": mark.take()});
        }
        mark
    }
}
