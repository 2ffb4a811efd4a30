//! Keeps points that annotations give in pixels at the same place in a plot whose size changes.
//!
//! Each such annotation remembers the size of the plot in which its pixels count. They are scaled to the plot's
//! present size only when a rule needs them and at the end, which spares a layout after every rule.

use callout_base::Result;
use callout_layout::Chart;
use serde_json::{Value, json};

use crate::{
    engine::Engine,
    select::marks_of,
    spec::{annotation, cascade, each_mut, number, swap_keys},
};

fn is_point(value: &Value) -> bool {
    matches!(value["type"].as_str(), Some("pixel-space" | "pixel"))
}

/// Visits the pixel points of an annotation, apart from those of its members.
fn for_each_point(value: &mut Value, action: &mut dyn FnMut(&mut Value)) {
    match value {
        point if is_point(point) => action(point),
        Value::Array(items) => items.iter_mut().for_each(|item| for_each_point(item, action)),
        Value::Object(members) => {
            let members = members.iter_mut().filter(|(key, _)| *key != "annotations");
            members.for_each(|(_, member)| for_each_point(member, action));
        }
        _ => {}
    }
}

fn update(holder: &mut Value, keys: &[&str], new: impl Fn(f64) -> f64) {
    for key in keys {
        if let Some(old) = holder[key].as_f64() {
            holder[key] = number((new(old) * 10.0).round() / 10.0);
        }
    }
}

fn frame(entry: &Value) -> Option<[f64; 2]> {
    let frame = cascade::noted(entry, "frame");
    Some([frame[0].as_f64()?, frame[1].as_f64()?])
}

/// The shapes whose size counts in the plot's pixels, since they start at a pixel point.
fn sized_shapes(entry: &mut Value) -> impl Iterator<Item = &mut Value> {
    let at_point = is_point(&entry["target"]);
    each_mut(entry, "enclosure").iter_mut().filter(move |_| at_point).filter_map(|enclosure| enclosure.get_mut("shape"))
}

impl Engine<'_> {
    fn with_pixels(&mut self) -> Vec<String> {
        let mut pointers = self.spec.annotations();
        pointers.retain(|pointer| {
            let mut found = false;
            for_each_point(self.spec.at_mut(pointer), &mut |_| found = true);
            found
        });
        pointers
    }

    /// Scales all pixels to the chart as it is now, and lets them count in it from here on.
    pub fn anchor_pixels(&mut self) -> Result<()> {
        if !self.with_pixels().is_empty() {
            self.scale_pixels(&*self.chart()?);
        }
        Ok(())
    }

    /// Scales all pixels to the finished chart.
    pub fn settle_pixels(&mut self) -> Result<()> {
        if !self.with_pixels().is_empty() {
            self.scale_pixels(&*self.drafts.chart(&self.finished())?);
        }
        Ok(())
    }

    fn scale_pixels(&mut self, chart: &Chart) {
        for pointer in self.with_pixels() {
            let Some((_, mark)) = marks_of(chart, annotation::view_of(&pointer)).next() else { continue };
            let plot = chart.views[mark.view].plot;
            let (entry, new) = (self.spec.at_mut(&pointer), [plot.width(), plot.height()]);
            if let Some(old) = frame(entry).filter(|old| *old != new && old[0] > 0.0 && old[1] > 0.0) {
                for (side, (keys, length)) in [(["x", "x2"], "width"), (["y", "y2"], "height")].into_iter().enumerate()
                {
                    let (old, new) = (old[side], new[side]);
                    // A point outside the plot keeps its distance from the edge.
                    let moved = |at: f64| at.clamp(0.0, old) * new / old + (at - at.clamp(0.0, old));
                    for_each_point(entry, &mut |point| update(point, &keys, moved));
                    sized_shapes(entry).for_each(|shape| update(shape, &[length], |size| size * new / old));
                }
            }
            *cascade::note(entry, "frame") = json!(new);
        }
    }

    /// Moves an annotation's pixel points to where the same data will lie. `discrete` is about the old x and y:
    /// categories run down the y axis, where numbers run up.
    pub(super) fn transpose_pixels(&mut self, pointer: &str, discrete: [bool; 2]) {
        let entry = self.spec.at_mut(pointer);
        let Some(size) = frame(entry) else { return };
        let shape = sized_shapes(entry).next().cloned().unwrap_or_default();
        for (side, (keys, length)) in [(["x", "x2"], "width"), (["y", "y2"], "height")].into_iter().enumerate() {
            if !discrete[side] {
                for_each_point(entry, &mut |point| update(point, &keys, |at| size[side] - at));
                // The point is the shape's top left, which the mirror has moved to another corner.
                let corner = shape[length].as_f64().zip(entry.get_mut("target"));
                corner.into_iter().for_each(|(length, target)| update(target, &keys, |at| at - length));
            }
        }
        for_each_point(entry, &mut |point| swap_keys(point, &[("x", "y"), ("x2", "y2")]));
        *cascade::note(entry, "frame") = json!([size[1], size[0]]);
    }
}
