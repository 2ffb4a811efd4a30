//! Which of a view's layers a target is about.

use callout_data::Field;
use callout_layout::Mark;

use crate::{datum, stage::Stage};

/// The marks that place the most of `named` on an axis, of those that have all of `needed`. Accessories stay, as the
/// last resort that they are.
pub fn about(stage: &Stage, marks: &[usize], named: &[Field], needed: &[Field]) -> Vec<usize> {
    if marks.len() < 2 {
        return marks.to_vec();
    }
    let of = |mark: usize| &stage.chart.marks[mark];
    let fit = |mark: usize| {
        let has = |field: &Field| of(mark).source.has(field) || stage.data(mark).table.has(field);
        let is_fit = !stage.is_accessory(mark) && needed.iter().all(has);
        named.iter().filter(|field| is_fit && places(of(mark), field)).count()
    };
    let best = marks.iter().map(|mark| fit(*mark)).max().unwrap_or(0);
    let winners: Vec<usize> = marks.iter().copied().filter(|mark| fit(*mark) == best).collect();
    let is_part_of_winner = |mark| of(mark).part.is_some() && winners.iter().any(|won| of(*won).path == of(mark).path);
    let stays = |mark: &usize| winners.contains(mark) || stage.is_accessory(*mark) || is_part_of_winner(*mark);
    marks.iter().copied().filter(stays).collect()
}

fn places(mark: &Mark, field: &Field) -> bool {
    let mut positions = mark.channels.iter().filter(|encoded| datum::is_position(encoded));
    positions.any(|encoded| {
        encoded.field.as_ref() == Some(field) || datum::summarized_field(mark, encoded).as_ref() == Some(field)
    })
}

/// Whether two layers group the same rows differently, as points and the bars of their means do.
pub fn differ_in_grain(stage: &Stage, first: usize, other: usize) -> bool {
    let (a, b) = (&stage.chart.marks[first], &stage.chart.marks[other]);
    let aggregates = |mark: &Mark| mark.channels.iter().any(|encoded| encoded.aggregated);
    a.path != b.path
        && (aggregates(a) || aggregates(b))
        && a.source.len() == b.source.len()
        && a.data.len() != b.data.len()
}
