//! Moves and turns guides and their labels.

use callout_base::Result;
use callout_layout::{Channel, MarkKind, Side};
use callout_scene::Rect;
use serde_json::json;

use super::inapplicable;
use crate::{
    engine::Engine,
    grammar::{Attribute, Change, Direction},
    select::{Guide, GuideKind},
    spec::{number, plot_of},
};

/// How thick a bar is with its label above it, and the room that the two take.
const SERIAL_BAR: f64 = 14.0;
const SERIAL_STEP: f64 = 36.0;

impl Engine<'_> {
    /// Puts a legend, or an axis's labels, inside the plot or outside it.
    pub(super) fn move_inside(&mut self, guide: &Guide, inside: bool) {
        let settings = match (guide.kind, guide.direction(), inside) {
            (GuideKind::Legend, _, true) => json!({"orient": self.emptiest_corner(guide)}),
            (GuideKind::Legend, _, false) => json!({"orient": "bottom"}),
            (GuideKind::Header, _, _) => {
                json!({"labelOrient": if inside || guide.channel() != Channel::Row { "top" } else { "left" }})
            }
            (GuideKind::Axis, Direction::Row, true) => {
                json!({"labelAlign": "left", "labelBaseline": "bottom", "labelPadding": 0, "labelOffset": -2, "ticks": false, "domain": false})
            }
            (GuideKind::Axis, Direction::Row, false) => {
                json!({"labelAlign": "right", "labelBaseline": "middle", "labelPadding": 4, "labelOffset": 0})
            }
            (GuideKind::Axis, Direction::Column, true) => {
                json!({"labelBaseline": "bottom", "labelPadding": -3, "ticks": false})
            }
            (GuideKind::Axis, Direction::Column, false) => json!({"labelBaseline": "top", "labelPadding": 4}),
        };
        self.set_each(guide, &settings);
    }

    /// Puts an axis's title in the plot, level and at the end of its axis, or back beside the axis.
    pub(super) fn move_title_inside(&mut self, guide: &Guide, inside: bool, attribute: &Attribute) -> Result<()> {
        if guide.kind != GuideKind::Axis {
            return Err(inapplicable(attribute, &format!("the title of a {}", guide.key())));
        }
        let side = self.guide_property(guide, "orient").unwrap_or_default();
        let inward = if side == Side::Left.name() || side == Side::Top.name() { 5 } else { -5 };
        let settings = match guide.direction() {
            Direction::Row => {
                let align = if inward > 0 { "left" } else { "right" };
                json!({"titleAngle": 0, "titleAlign": align, "titleBaseline": "top", "titleX": inward, "titleY": 3})
            }
            Direction::Column => {
                let baseline = if inward > 0 { "top" } else { "bottom" };
                json!({"titleAnchor": "end", "titleBaseline": baseline, "titleY": inward})
            }
        };
        if inside {
            self.set_each(guide, &settings);
            return Ok(());
        }
        for key in settings.as_object().into_iter().flat_map(|settings| settings.keys()) {
            self.spec.remove_under(&guide.sites, &format!("axis/{key}"));
        }
        Ok(())
    }

    /// The corner of the plot in which a legend covers the fewest marks.
    fn emptiest_corner(&self, guide: &Guide) -> &'static str {
        /// About how far a legend stands from the plot's edges, and the room of one of its lines and letters.
        const INSET: f64 = 18.0;
        const LINE: f64 = 15.0;
        const LETTER: f64 = 6.0;
        let emptiest = || {
            let chart = self.chart().ok()?;
            let legend = chart.legends.iter().find(|legend| guide.is_shown_by(legend))?;
            let plot = chart.views.iter().map(|view| view.plot).reduce(|a, b| a.union(b))?;
            let longest = legend.entries.iter().map(|entry| entry.label.chars().count()).max()?;
            let (width, height) =
                (INSET + LINE + longest as f64 * LETTER, INSET + LINE * (legend.entries.len() + 1) as f64);
            let (right, bottom) = (plot.x1 - width, plot.y1 - height);
            let corners = [
                ("top-right", right, plot.y0),
                ("top-left", plot.x0, plot.y0),
                ("bottom-right", right, bottom),
                ("bottom-left", plot.x0, bottom),
            ];
            let covered = |corner: Rect| -> usize {
                let under = |mark| chart.items(mark).iter().filter(|item| item.bounds.overlaps(corner)).count();
                (0..chart.marks.len()).map(under).sum()
            };
            corners.into_iter().min_by_key(|(_, x, y)| covered(Rect::new(*x, *y, x + width, y + height)))
        };
        emptiest().map_or("top-right", |(name, ..)| name)
    }

    pub(super) fn transpose_guide(&mut self, guide: &Guide, serial: Option<bool>, change: &Change) -> Result<()> {
        let other = if guide.direction() == Direction::Row { Direction::Column } else { Direction::Row };
        let has_rows = guide.direction() == Direction::Row && guide.definition.is_discrete();
        match (guide.kind, serial) {
            (GuideKind::Legend, _) => {
                let is_vertical = self.guide_property(guide, "direction").is_some_and(|way| way == "vertical");
                self.set_each(guide, &json!({"direction": if is_vertical { "horizontal" } else { "vertical" }}));
            }
            (_, None) if guide.part.is_none() => self.move_trellis(guide, other, false, change)?,
            (GuideKind::Header, serial) if has_rows => {
                let (side, anchor) = if serial == Some(false) { ("left", "middle") } else { ("top", "start") };
                self.set_each(
                    guide,
                    &json!({"labelOrient": side, "labelAnchor": anchor, "labelAngle": 0, "labelAlign": "left"}),
                );
            }
            (GuideKind::Axis, Some(false)) if has_rows => self.move_inside(guide, false),
            (GuideKind::Axis, _) if has_rows => self.serialize_axis(guide),
            (_, None) => {
                let turned = self.guide_property(guide, "labelAngle").is_some_and(|angle| angle != 0);
                self.set_each(guide, &json!({"labelAngle": if turned { 0 } else { -90 }}));
            }
            // Only the labels of rows of marks can go between those marks.
            (_, Some(_)) => {}
        }
        Ok(())
    }

    /// Sets each label of a category axis above its bar, which frees the width that the labels took.
    fn serialize_axis(&mut self, guide: &Guide) {
        let grouped = guide.units.iter().any(|unit| self.definition(unit, Channel::YOffset).is_some());
        let (step, half) =
            if grouped { (2.0 * SERIAL_STEP, SERIAL_STEP * 0.7) } else { (SERIAL_STEP, SERIAL_BAR / 2.0) };
        self.move_inside(guide, true);
        self.set_each(guide, &json!({"labelOffset": number(-half - 2.0), "labelLimit": 0, "title": null}));
        self.set_plot_size(plot_of(&guide.units[0]), 1, json!({"step": step, "for": "position"}));
        for unit in guide
            .units
            .iter()
            .filter(|unit| !grouped && self.mark_kind(unit) == Some(MarkKind::Bar))
            .collect::<Vec<_>>()
        {
            self.rank.set(self.spec.mark_mut(unit), "height", number(SERIAL_BAR));
        }
        let padding = json!({"paddingInner": 0.3, "paddingOuter": if grouped { 0.3 } else { 0.25 }, "align": 1});
        guide.sites.iter().for_each(|site| self.set_in_definition(site, "scale", &padding));
    }
}
