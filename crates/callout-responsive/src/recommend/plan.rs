//! The space that is searched: a few decisions, each with a few choices.

use callout_layout::{Channel, MarkKind};
use callout_scene::Role;

use super::{
    Preferences, Strategy,
    survey::{Survey, categories, plot},
};

/// The narrowest that a facet's cell is worth drawing.
const NARROWEST_CELL: f64 = 80.0;

/// Category names of more characters than this take much of a narrow image.
const LONG_NAME: usize = 16;

/// One answer to a decision. A plan has one for each decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// As the author has it.
    Keep,
    /// The whole chart as the author has it. It is a plan by itself.
    AsItIs,
    Transpose,
    TransposeFacets,
    InsideLabels,
    NamedSeries,
    ShortenNotes,
    SerialLabels,
    LegendAbove,
    LegendBelow,
    /// A legend in place of labels on the series.
    ListedLegend,
    Columns(usize),
    Omit,
    /// A higher plot, with more room for notes.
    Tall,
    WrapNotes,
    FreeNotes,
    ExternalizeLong,
    ExternalizeAll,
    FreeLabels,
    DropTitles,
    DropNotes,
}

impl Choice {
    pub fn strategy(self) -> Strategy {
        match self {
            Self::Keep | Self::AsItIs | Self::Tall => Strategy::Resize,
            Self::TransposeFacets => Strategy::TransposeFacets,
            Self::InsideLabels => Strategy::InternalizeLabels,
            Self::NamedSeries => Strategy::LabelSeries,
            Self::ShortenNotes => Strategy::ShortenNotes,
            Self::Transpose => Strategy::Transpose,
            Self::SerialLabels => Strategy::SerializeLabels,
            Self::LegendAbove | Self::LegendBelow | Self::ListedLegend => Strategy::MoveLegend,
            Self::Columns(_) => Strategy::RewrapFacets,
            Self::Omit => Strategy::OmitData,
            Self::WrapNotes => Strategy::WrapNotes,
            Self::FreeNotes | Self::FreeLabels => Strategy::MoveNotes,
            Self::ExternalizeLong | Self::ExternalizeAll => Strategy::ExternalizeNotes,
            Self::DropTitles => Strategy::DropTitles,
            Self::DropNotes => Strategy::DropNotes,
        }
    }
}

/// The decisions that this chart leaves open. In each, the likeliest choice comes first.
pub(super) fn decisions(survey: &Survey, preferences: &Preferences) -> Vec<Vec<Choice>> {
    use Choice::{ExternalizeAll, ExternalizeLong, Keep, WrapNotes};
    let chart = survey.chart();
    let when = |applies: bool, choices: &[Choice]| if applies { choices.to_vec() } else { Vec::new() };
    let maybe = |applies: bool, choice: Choice| when(applies, &[Keep, choice]);
    let can_turn = !survey.turnable_fields().is_empty();
    let has_value_axis = chart.axes.iter().any(|axis| axis.channel == Channel::Y && axis.scale.kind().is_continuous());
    let has_text_marks = survey.texts.iter().any(|words| matches!(words.role, Role::Mark(_)));

    let notes = &survey.notes;
    let note_choices = [
        when(!notes.is_empty(), &[WrapNotes, Keep]),
        when(notes.iter().any(|note| note.can_leave), &[ExternalizeLong, ExternalizeAll]),
        when(notes.iter().any(|note| note.has_lines), &[Choice::ShortenNotes]),
        when(!notes.is_empty() && preferences.height.is_some(), &[Choice::DropNotes]),
    ];
    let mut decisions = vec![
        maybe(preferences.omit.is_some(), Choice::Omit),
        maybe(can_turn, Choice::Transpose),
        columns(survey, preferences.width),
        maybe(can_serialize(survey, can_turn), Choice::SerialLabels),
        legends(survey, preferences.width),
        maybe(notes.iter().any(|note| note.is_placed), Choice::FreeNotes),
        note_choices.concat(),
        maybe(preferences.height.is_some(), Choice::DropTitles),
        maybe(preferences.height.is_none() && !survey.drawing.report.annotations.is_empty(), Choice::Tall),
        maybe(has_text_marks && chart.marks.len() > chart.views.len(), Choice::FreeLabels),
        maybe(survey.is_single && has_value_axis, Choice::InsideLabels),
    ];
    for choices in &mut decisions {
        choices.retain(|choice| !preferences.avoid.contains(&choice.strategy()));
    }
    decisions.retain(|choices| !choices.is_empty());
    decisions
}

/// A label above its bar must start where the bar does, and is worth its height only if it is long.
fn can_serialize(survey: &Survey, can_turn: bool) -> bool {
    let chart = survey.chart();
    let [across, down] = [Channel::X, Channel::Y].map(|channel| categories(chart, 0, channel).is_some());
    let has_rows = survey.is_single && down != across && (can_turn || down);
    let are_plain_bars =
        survey.has_mark(|kind| kind == MarkKind::Bar) && chart.marks.iter().all(|mark| mark.range().is_none());
    let mut names = chart.axes.iter().filter(|axis| axis.scale.kind().is_discrete()).flat_map(|axis| &axis.ticks);
    has_rows && are_plain_bars && names.any(|tick| tick.label.chars().count() > LONG_NAME)
}

fn legends(survey: &Survey, width: f64) -> Vec<Choice> {
    let legends = &survey.chart().legends;
    if legends.iter().any(|legend| legend.direct) {
        return vec![Choice::Keep, Choice::ListedLegend];
    }
    let mut choices = match (legends.is_empty(), width < survey.chart().scene.width.max(480.0)) {
        (true, _) => Vec::new(),
        (false, true) => vec![Choice::LegendAbove, Choice::Keep, Choice::LegendBelow],
        (false, false) => vec![Choice::Keep, Choice::LegendAbove],
    };
    if let [legend] = &legends[..] {
        let names_lines = legend.marks.iter().any(|mark| survey.chart().marks[*mark].runs_across());
        choices.extend((names_lines && survey.is_single && legend.title.is_empty()).then_some(Choice::NamedSeries));
    }
    choices
}

/// Numbers of columns, the nearest to the author's cell width first.
fn columns(survey: &Survey, width: f64) -> Vec<Choice> {
    if survey.has_borrowed_axis {
        return Vec::new();
    }
    let cells = survey.chart().views.len();
    let most = ((width / NARROWEST_CELL) as usize).min(cells);
    let ideal = width / (plot(survey.chart()).width().clamp(NARROWEST_CELL, 2.0 * NARROWEST_CELL) + 20.0);
    let mut counts: Vec<_> = (1..=most.max(1)).collect();
    counts.sort_by(|a, b| (*a as f64 - ideal).abs().total_cmp(&(*b as f64 - ideal).abs()));
    let counts = counts.into_iter().take(3).map(Choice::Columns);
    let turned = (!survey.is_concat).then_some(Choice::TransposeFacets);
    [Choice::Keep].into_iter().chain(counts).chain(turned).filter(|_| cells > 1).collect()
}
