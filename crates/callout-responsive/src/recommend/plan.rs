//! The space that is searched: a few decisions, each with a few choices.

use callout_layout::{Channel, MarkKind};

use super::{
    Preferences, Strategy,
    survey::{Survey, categories, plot},
};

/// The narrowest that a facet's cell is worth drawing.
const NARROWEST_CELL: f64 = 80.0;

/// Category names of more characters than this take much of a narrow image.
const LONG_NAME: usize = 10;

/// One answer to a decision. A plan has one for each decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    /// As the author has it.
    Keep,
    Transpose,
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
    fn strategy(self) -> Strategy {
        match self {
            Self::Keep | Self::Tall => Strategy::Resize,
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
    use Choice::{
        DropTitles, ExternalizeAll, ExternalizeLong, FreeLabels, FreeNotes, Keep, Omit, SerialLabels, Tall, Transpose,
        WrapNotes,
    };
    let chart = survey.chart();
    let when = |applies: bool, choices: &[Choice]| if applies { choices.to_vec() } else { Vec::new() };
    let (across, down) = (categories(chart, Channel::X), categories(chart, Channel::Y));
    // Time and trends read from left to right, so only categories are turned.
    let can_turn = across.is_some_and(|across| across > down.unwrap_or(0))
        && !survey.has_mark(MarkKind::is_path)
        && survey.spec.is_single();
    let has_bar_rows = survey.has_mark(|kind| kind == MarkKind::Bar)
        && (down.is_some() != across.is_some())
        && (can_turn || down.is_some());
    // A label above its bar must start where the bar does, and is worth its height only if it is long.
    let is_ranged = chart.marks.iter().any(|mark| mark.channel(Channel::X2).or(mark.channel(Channel::Y2)).is_some());
    let mut names = chart.axes.iter().filter(|axis| axis.scale.kind().is_discrete()).flat_map(|axis| &axis.ticks);
    let has_bar_rows = has_bar_rows && !is_ranged && names.any(|tick| tick.label.chars().count() > LONG_NAME);
    let notes = &survey.notes;
    let mut note_choices = when(!notes.is_empty(), &[WrapNotes, Keep]);

    note_choices.extend(when(notes.iter().any(|note| note.can_leave), &[ExternalizeLong, ExternalizeAll]));
    note_choices.extend(when(!notes.is_empty() && preferences.height.is_some(), &[Choice::DropNotes]));
    let mut decisions = vec![
        columns(survey, preferences.width),
        when(can_turn, &[Keep, Transpose]),
        when(has_bar_rows, &[Keep, SerialLabels]),
        legends(survey, preferences.width),
        when(notes.iter().any(|note| note.is_placed), &[Keep, FreeNotes]),
        note_choices,
        when(preferences.omit.is_some(), &[Keep, Omit]),
        when(preferences.height.is_some(), &[Keep, DropTitles]),
        when(preferences.height.is_none() && !survey.drawing.report.annotations.is_empty(), &[Keep, Tall]),
        when(survey.has_text_marks() && chart.marks.len() > chart.views.len(), &[Keep, FreeLabels]),
    ];
    for choices in &mut decisions {
        choices.retain(|choice| !preferences.avoid.contains(&choice.strategy()));
    }
    decisions.retain(|choices| !choices.is_empty());
    decisions
}

fn legends(survey: &Survey, width: f64) -> Vec<Choice> {
    let legends = &survey.chart().legends;
    if legends.iter().any(|legend| legend.direct) {
        return vec![Choice::Keep, Choice::ListedLegend];
    }
    match (legends.is_empty(), width < survey.chart().scene.width.max(480.0)) {
        (true, _) => Vec::new(),
        (false, true) => vec![Choice::LegendAbove, Choice::Keep, Choice::LegendBelow],
        (false, false) => vec![Choice::Keep, Choice::LegendAbove],
    }
}

/// Numbers of columns, the nearest to the author's cell width first.
fn columns(survey: &Survey, width: f64) -> Vec<Choice> {
    if survey.has_borrowed_axis() {
        return Vec::new();
    }
    let cells = survey.chart().views.len();
    let most = ((width / NARROWEST_CELL) as usize).min(cells);
    let ideal = width / (plot(survey.chart()).width().clamp(NARROWEST_CELL, 2.0 * NARROWEST_CELL) + 20.0);
    let mut counts: Vec<_> = (1..=most.max(1)).filter(|_| cells > 1).collect();
    counts.sort_by(|a, b| (*a as f64 - ideal).abs().total_cmp(&(*b as f64 - ideal).abs()));
    let counts = counts.into_iter().take(3).map(Choice::Columns);
    (cells > 1).then_some(Choice::Keep).into_iter().chain(counts).collect()
}
