//! Moves legends over or under the plots, and fits them to the width there.

use callout_base::Result;
use callout_layout::{Chart, Legend};
use callout_scene::{GuidePart, Node, Rect, Role};
use serde_json::{Value, json};

use super::{Strategy, axes::short_numbers, compose::Composer, plan::Choice, survey::plot};
use crate::{
    select::{Guide, GuideKind},
    spec::number,
};

/// The gap between two columns of a legend, and between two legends.
const GAP: f64 = 10.0;

impl Composer<'_> {
    /// The legends that are on, each with its specifier.
    fn legends(&self) -> Vec<(Guide, Value)> {
        let mut guides = self.engine.guides();
        guides.retain(|guide| guide.kind == GuideKind::Legend && !guide.hidden);
        let is_alone = guides.len() == 1;
        let specifier = |guide: &Guide| match guide.definition.field_name() {
            _ if is_alone => json!({"role": "legend"}),
            Some(field) => json!({"role": "legend", "field": field}),
            None => json!({"role": "legend", "channel": guide.channel().name()}),
        };
        guides.into_iter().map(|guide| (guide.clone(), specifier(&guide))).collect()
    }

    /// Puts legends above and below the plot by turns, since those on one side would stand in a row.
    pub fn move_legends(&mut self) -> Result<()> {
        let chart = self.chart()?;
        let drawn = |(guide, specifier): (Guide, Value)| {
            Some((chart.legends.iter().find(|it| guide.is_shown_by(it))?, specifier))
        };
        for (place, (legend, specifier)) in self.legends().into_iter().filter_map(drawn).enumerate() {
            let side = if place.is_multiple_of(2) == self.has(Choice::LegendBelow) { "bottom" } else { "top" };
            let mut option = json!({"orient": side, "direction": "horizontal", "offset": 8});
            if legend.direct {
                option["type"] = "symbol".into();
                option["title"] = Value::Null;
            }
            self.modify(Strategy::MoveLegend, specifier, option)?;
        }
        Ok(())
    }

    pub fn fit_legends(&mut self) -> Result<()> {
        let chart = self.chart()?;
        for (guide, mut specifier) in self.legends() {
            let legend = chart.legends.iter().find(|legend| guide.is_shown_by(legend));
            let labels = legend.iter().flat_map(|legend| &legend.entries).map(|entry| entry.label.as_str());
            let is_plain = !guide.definition.is_discrete() && guide.definition.guide_setting("labelExpr").is_none();
            if let Some(expr) = short_numbers(labels, 6).filter(|_| is_plain) {
                specifier["role"] = "legend.label".into();
                self.modify(Strategy::ShortenNumbers, specifier, json!({"expr": expr.replace("~s", ".3~s")}))?;
            }
        }
        let chart = self.chart()?;
        let legends = self.legends();
        let side = |guide: &Guide| {
            self.engine.guide_attribute(guide, "orient").filter(|side| side == "top" || side == "bottom")
        };
        let sides: Vec<_> = legends.iter().map(|(guide, _)| side(guide)).collect();
        for ((guide, specifier), side) in legends.into_iter().zip(&sides).filter(|(_, side)| side.is_some()) {
            let Some(index) = chart.legends.iter().position(|legend| guide.is_shown_by(legend)) else { continue };
            let beside = sides.iter().filter(|other| *other == side).count() as f64;
            let room = (self.room_for_legend(&chart, &chart.legends[index]) + GAP) / beside - GAP;
            let option = match chart.legends[index].is_ramp {
                true => json!({"gradientLength": number(room.clamp(40.0, 200.0).floor())}),
                false => match columns(&self.entry_widths(&chart, index), room) {
                    Some(columns) => json!({"columns": columns}),
                    None => continue,
                },
            };
            self.modify(Strategy::MoveLegend, specifier, option)?;
        }
        Ok(())
    }

    /// A legend starts where the plots do. One that belongs to a cell of a grid has that cell's share of the width.
    fn room_for_legend(&self, chart: &Chart, legend: &Legend) -> f64 {
        let first = plot(chart);
        let is_of_all = |view: usize| legend.marks.iter().any(|mark| chart.marks[*mark].view == view);
        let in_first_row = |view: &usize| chart.views[*view].plot.y0 < first.y1;
        let has_siblings = chart.legends.iter().filter(|other| other.sites == legend.sites).count() > 1;
        let shares = match has_siblings || (chart.legends.len() > 1 && !(0..chart.views.len()).all(is_of_all)) {
            true => (0..chart.views.len()).filter(in_first_row).count().max(1),
            false => 1,
        };
        (self.preferences.width - chart.padding.x1) / shares as f64 - first.x0
    }

    fn entry_widths(&self, chart: &Chart, legend: usize) -> Vec<f64> {
        let mut boxes: Vec<Option<Rect>> = vec![None; chart.legends[legend].entries.len()];
        chart.scene.root.walk(|visit| {
            let mut roles =
                visit.ancestors.iter().map(|group| group.role).skip_while(|role| *role != Role::Legend(legend));
            let entry =
                roles.find_map(|role| if let Role::Part(GuidePart::Entry(at)) = role { Some(at) } else { None });
            let own = visit.node.bounds(self.fonts()).filter(|_| !matches!(visit.node, Node::Group(_)));
            if let Some((all, own)) = entry.and_then(|at| boxes.get_mut(at)).zip(own) {
                let own = visit.transform.transform_rect_bbox(own);
                *all = Some(all.map_or(own, |all| all.union(own)));
            }
        });
        boxes.into_iter().flatten().map(|entry| entry.width().ceil() + 1.0).collect()
    }
}

/// The columns of the fewest rows that fit `room`, unless one row does.
fn columns(widths: &[f64], room: f64) -> Option<usize> {
    let column = |columns: usize, first: usize| widths.iter().skip(first).step_by(columns).copied().fold(0.0, f64::max);
    let fits = |columns: &usize| (0..*columns).map(|first| column(*columns, first) + GAP).sum::<f64>() - GAP <= room;
    let columns = (1..=widths.len()).map(|rows| widths.len().div_ceil(rows)).find(fits).unwrap_or(1);
    (columns < widths.len()).then_some(columns)
}
