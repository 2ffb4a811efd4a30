//! What the recommender knows about the chart that it starts from.

use std::rc::Rc;

use callout_annotate::Status;
use callout_base::Result;
use callout_layout::{Channel, Chart, Legend, MarkKind};
use callout_scene::{Rect, Role};

use crate::{
    draft::Drawing,
    engine::Engine,
    select::{Guide, GuideKind},
    spec::{Spec, annotation, is_discrete, items},
    text::{Words, texts},
};

/// The most markers that one annotation may turn into.
const MOST_MARKERS: usize = 9;

pub(super) struct Survey {
    pub spec: Spec,
    pub drawing: Rc<Drawing>,
    pub texts: Vec<Words>,
    pub notes: Vec<Note>,
    pub legends: Vec<Guide>,
}

/// An annotation that has words.
pub(super) struct Note {
    /// Its place among all annotations.
    pub index: usize,
    /// The width of its widest instance.
    pub width: f64,
    /// The characters of its longest instance.
    pub length: usize,
    /// Whether the author chose its place.
    pub is_placed: bool,
    /// Whether its words can go under the chart.
    pub can_leave: bool,
}

impl Survey {
    pub fn new(engine: &Engine) -> Result<Self> {
        let (spec, drawing) = (engine.spec.clone(), engine.drawing()?);
        let note = |(index, pointer): (usize, &String)| {
            let entry = spec.at(pointer);
            let instances: Vec<_> =
                drawing.instances(pointer).filter(|instance| instance.status != Status::NoTarget).collect();
            let is_placed = |text: &serde_json::Value| {
                ["position", "dx", "dy"].iter().any(|key| text.get(key).is_some_and(|set| set != "auto"))
            };
            let alike = instances.iter().all(|instance| instance.text == instances[0].text);
            Some(Note {
                index,
                width: instances
                    .iter()
                    .filter_map(|instance| instance.text_box)
                    .map(|[_, _, width, _]| width)
                    .fold(0.0, f64::max),
                length: instances.iter().filter_map(|instance| Some(instance.text.as_ref()?.chars().count())).max()?,
                is_placed: items(&entry["text"]).iter().any(is_placed),
                can_leave: instances.len() <= MOST_MARKERS
                    && (alike || instances.iter().all(|instance| !instance.rows.is_empty())),
            })
        };
        let notes = spec
            .annotations()
            .iter()
            .enumerate()
            .filter(|(_, pointer)| annotation::has_text(spec.at(pointer)))
            .filter_map(note)
            .collect();
        let legends =
            engine.guides().into_iter().filter(|guide| guide.kind == GuideKind::Legend && !guide.hidden).collect();
        Ok(Self { texts: texts(&drawing.scene, engine.studio.drafter.fonts()), spec, drawing, notes, legends })
    }

    pub fn chart(&self) -> &Chart {
        &self.drawing.chart
    }

    pub fn has_mark(&self, is_kind: impl Fn(MarkKind) -> bool) -> bool {
        self.chart().marks.iter().any(|mark| is_kind(mark.kind))
    }

    /// Whether a part of a concat has no axis for its categories or bins because it lines up with a neighbor, as the
    /// halves of a pyramid do. In another row it could not be read.
    pub fn has_borrowed_axis(&self) -> bool {
        let spec = &self.spec;
        let borrows = |view: &str, channel: &str| {
            let plots = spec.plots(view);
            let shown: Vec<_> =
                plots.iter().filter_map(|plot| Some(spec.channel(spec.units(plot).first()?, channel))).collect();
            shown.iter().any(|own| {
                let is_shared = shown.iter().filter(|other| other["field"] == own["field"]).count() > 1;
                let is_binned = own.get("bin").is_some_and(|bin| bin != false);
                own.get("axis").is_some_and(|axis| axis.is_null()) && is_shared && (is_binned || is_discrete(own))
            })
        };
        spec.views("").iter().any(|view| {
            [("hconcat", "y"), ("vconcat", "x")]
                .iter()
                .any(|(key, channel)| spec.at(view).get(key).is_some() && borrows(view, channel))
        })
    }

    pub fn has_text_marks(&self) -> bool {
        self.texts.iter().any(|words| matches!(words.role, Role::Mark(_)))
    }
}

/// The first plot's area.
pub(super) fn plot(chart: &Chart) -> Rect {
    chart.views.first().map_or(Rect::ZERO, |view| view.plot)
}

/// How many categories lie along `channel` in the first plot, if it has categories.
pub(super) fn categories(chart: &Chart, channel: Channel) -> Option<usize> {
    let scale = chart.marks.iter().find_map(|mark| mark.channel(channel)?.scale())?;
    scale.kind().is_discrete().then(|| scale.domain().len())
}

/// How many rows the chart's marks show.
pub(super) fn rows(chart: &Chart) -> usize {
    chart.marks.iter().map(|mark| mark.data.len()).sum()
}

/// The labels that name a chart's lines in place of a legend.
pub(super) fn series_labels<'a>(chart: &'a Chart, texts: &'a [Words]) -> impl Iterator<Item = &'a Words> {
    let names_lines =
        |legend: &&Legend| legend.direct && legend.marks.iter().any(|mark| chart.marks[*mark].kind == MarkKind::Line);
    let names = move || chart.legends.iter().filter(names_lines).flat_map(|legend| &legend.entries);
    texts.iter().filter(move |words| names().any(|entry| entry.label == words.text))
}
