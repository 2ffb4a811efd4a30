//! The graphics of annotations: enclosures, indicators, glyphs, highlights, insets and arrows.

use callout_base::Result;
use callout_layout::Channel;
use serde_json::{Value, json};

use super::{inapplicable, note::MEMBERS};
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, has_word},
    spec::{
        annotation::{self, GRAPHICS},
        cascade, child, each_mut, items, number, object, remove, take,
    },
};

const EFFECTS: [&str; 6] = ["enclosure", "indicator", "glyph", "inset", "highlight", "connector"];

/// Where an effect keeps an attribute: in which of its members, if any. `None` if it has no such attribute.
fn place(effect: &str, name: &str) -> Option<Option<&'static str>> {
    match (effect, name) {
        ("highlight", "color") => Some(None),
        ("highlight", _) => None,
        (_, "dx" | "dy") | ("enclosure" | "inset", "padding") | ("inset", "zoom") | ("glyph", "size") => Some(None),
        ("enclosure" | "glyph", "shape") => Some(None),
        ("enclosure", "width" | "height") => Some(Some("shape")),
        (_, "padding" | "zoom" | "size" | "shape" | "width" | "height") => None,
        _ => Some(Some("style")),
    }
}

impl Engine<'_> {
    pub fn emphasis_attribute(&self, pointer: &str, name: &str) -> Option<Value> {
        let entry = self.spec.at(pointer);
        let stated = EFFECTS.iter().find_map(|key| {
            let member = place(key, name)?;
            items(&entry[key]).iter().find_map(|effect| member.map_or(effect, |member| &effect[member]).get(name))
        });
        let default = match name {
            "dx" | "dy" => Some(0),
            "opacity" | "strokeWidth" | "strokeOpacity" => Some(1),
            _ => None,
        };
        stated.or(entry["style"].get(name)).or(entry["target"].get(name)).cloned().or(default.map(Value::from))
    }

    pub(super) fn modify_emphasis(&mut self, pointer: &str, change: &Change) -> Result<()> {
        self.retarget(pointer, change)?;
        for attribute in &change.attributes {
            match attribute.name {
                "x" | "y" => self.move_target(pointer, attribute)?,
                name if has_word(MEMBERS, name) => self.set_member(pointer, attribute)?,
                _ => self.modify_graphics(pointer, attribute)?,
            }
        }
        Ok(())
    }

    fn modify_graphics(&mut self, pointer: &str, attribute: &Attribute) -> Result<()> {
        let name = attribute.name;
        if has_word("width height", name) {
            self.anchor_pixels()?;
        }
        let value = attribute.resolve(|| self.emphasis_attribute(pointer, name))?;
        let (rank, entry) = (self.rank, self.spec.at_mut(pointer));
        let mut applied = false;
        for (key, member) in EFFECTS.iter().filter_map(|key| Some((key, place(key, name)?))) {
            for effect in each_mut(entry, key)
                .iter_mut()
                .filter(|effect| *key != "connector" || annotation::joins_targets(effect))
            {
                let holder = if let Some(member) = member { child(effect, member) } else { effect };
                if let Some(shape) = holder.as_str() {
                    *holder = json!({"type": shape});
                }
                rank.set(holder, name, value.clone());
                applied = true;
            }
        }
        if applied { Ok(()) } else { Err(inapplicable(attribute, &format!("the emphasis at {pointer}"))) }
    }

    /// Moves the point, value or range that an emphasis marks, in the target's own units.
    fn move_target(&mut self, pointer: &str, attribute: &Attribute) -> Result<()> {
        self.anchor_pixels()?;
        self.detach_from_marks(pointer)?;
        let name = attribute.name;
        let across = Channel::named(name).map(|channel| channel.across().name());
        let entry = self.spec.at_mut(pointer);
        if !self.rank.claim(entry, name) {
            return Ok(());
        }
        for target in each_mut(entry, "target") {
            let far = format!("/{name}2");
            let keys = match annotation::target_type(target) {
                "data-space" | "pixel-space" => vec![format!("/{name}"), far],
                "axis" if target["axis"].as_str() != across => {
                    if let Some(value) = attribute.value() {
                        object(target).retain(|key, _| key != "value" && key != "range");
                        target[if value.is_array() { "range" } else { "value" }] = value.clone();
                        continue;
                    }
                    ["/value", "/range/min", "/range/max", "/range/0", "/range/1"].map(String::from).to_vec()
                }
                _ => {
                    return Err(inapplicable(
                        attribute,
                        "an emphasis on a guide, or on the other axis; give \"data\" or a \"target\"",
                    ));
                }
            };
            // A region keeps its size.
            let start = target.pointer(&keys[0]).and_then(Value::as_f64).zip(attribute.value().and_then(Value::as_f64));
            for (place, key) in keys.iter().enumerate() {
                let Some(value) = target.pointer_mut(key) else { continue };
                *value = match (start, value.as_f64()) {
                    (Some((old, new)), Some(end)) if place > 0 => number(end + new - old),
                    _ => attribute.resolve(|| Some(value.clone()))?,
                };
            }
        }
        Ok(())
    }

    /// Gives an emphasis on marks the region that they take up as its target, so that it can move.
    fn detach_from_marks(&mut self, pointer: &str) -> Result<()> {
        if !annotation::is_on_data(self.spec.at(pointer)) {
            return Ok(());
        }
        let drawing = self.drawing()?;
        let Some([x, y, width, height]) = drawing.instances(pointer).find_map(|it| it.target_box) else {
            return Ok(());
        };
        let Some(plot) = drawing.plot_of(pointer) else { return Ok(()) };
        let [x, y] = [x - plot.x0, y - plot.y0];
        let [x, y, x2, y2] = [x, y, x + width, y + height].map(|pixel| number(pixel.round()));
        self.spec.at_mut(pointer)["target"] = json!({"type": "pixel-space", "x": x, "y": y, "x2": x2, "y2": y2});
        self.anchor_pixels()
    }

    /// Removes the graphics, or those that the option names. Words that stand beside them stay.
    pub(super) fn remove_emphasis(&mut self, pointer: &str, change: &Change) {
        let entry = self.spec.at_mut(pointer);
        if change.attributes.is_empty() {
            remove(entry, GRAPHICS);
            if items(&entry["connector"]).iter().any(annotation::joins_targets) {
                take(entry, "connector");
            }
        }
        for name in change.attributes.iter().map(|attribute| attribute.name) {
            if EFFECTS.contains(&name) {
                take(entry, name);
                continue;
            }
            for (key, member) in EFFECTS.iter().filter_map(|key| Some((key, place(key, name)?))) {
                let holders = each_mut(entry, key).iter_mut().filter_map(|effect| match member {
                    Some(member) => effect.get_mut(member),
                    None => Some(effect),
                });
                holders.for_each(|holder| remove(holder, [name]));
            }
        }
        if annotation::is_empty(entry) {
            cascade::discard(entry);
        }
    }
}
