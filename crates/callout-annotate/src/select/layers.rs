//! Which of a view's layers a target is about, and which items of two layers are the same datum.

use callout_data::{Field, Value};
use callout_layout::{Channel, Mark, MarkPart, Prominence};

use super::{Lookup, MarkItem, Scope, Stage, reason::some_of};
use crate::grammar::LayerName;

/// The marks of one view that can be targets: those of the layer that is named, or else all of them.
pub fn chosen(stage: &Stage, scope: &Scope, view: usize, layer: Option<&LayerName>) -> Lookup<Vec<usize>> {
    let of = |mark: &usize| &stage.chart.marks[*mark];
    let all = || scope.marks_in(view).iter().copied().filter(|mark| of(mark).prominence != Prominence::Detail);
    let Some(layer) = layer else { return Ok(all().collect()) };

    // An index counts in the outermost list of layers under the annotation's view.
    let index_of = |mark: &Mark| {
        mark.places.iter().find(|place| place.parent.starts_with(&scope.path)).map_or(0, |place| place.index)
    };
    let is_named = |mark: &usize| match layer {
        LayerName::Index(index) => index_of(of(mark)) == *index,
        LayerName::Name(name) => of(mark).names.contains(name),
    };
    let marks: Vec<usize> = all().filter(is_named).collect();
    if !marks.is_empty() {
        return Ok(marks);
    }
    Err(match layer {
        LayerName::Index(index) => {
            let count = 1 + all().map(|mark| index_of(of(&mark))).max().unwrap_or(0);
            format!("there is no layer {index}; the view has {count}, counted from 0")
        }
        LayerName::Name(name) => {
            let mut names: Vec<String> = all().flat_map(|mark| of(&mark).names.clone()).collect();
            names.sort_unstable();
            names.dedup();
            let known = if names.is_empty() {
                "none has a name".into()
            } else {
                format!("the names are {}", some_of(names.into_iter()))
            };
            format!("no layer is named \"{name}\"; {known}")
        }
    })
}

/// The marks that place the most of `named` on an axis, of those that have all of `needed`. Accessories stay, as the
/// last resort that they are.
pub fn about(stage: &Stage, marks: &[usize], named: &[Field], needed: &[Field]) -> Vec<usize> {
    if marks.len() < 2 {
        return marks.to_vec();
    }
    let of = |mark: usize| &stage.chart.marks[mark];
    let fit = |mark: usize| {
        let has = |field: &Field| of(mark).source.has(field) || of(mark).datums().has(field);
        let is_fit = !of(mark).is_accessory() && needed.iter().all(has);
        named.iter().filter(|field| is_fit && places(of(mark), field)).count()
    };
    let best = marks.iter().map(|mark| fit(*mark)).max().unwrap_or(0);
    let winners: Vec<usize> = marks.iter().copied().filter(|mark| fit(*mark) == best).collect();
    let is_part_of_winner = |mark| stage.chart.other_parts(mark).any(|other| winners.contains(&other));
    let stays = |mark: &usize| winners.contains(mark) || of(*mark).is_accessory() || is_part_of_winner(*mark);
    marks.iter().copied().filter(stays).collect()
}

fn places(mark: &Mark, field: &Field) -> bool {
    mark.channels.iter().any(|encoded| encoded.is_on_axis() && encoded.field.as_ref() == Some(field))
}

/// Whether two layers group the same rows differently, as points and the bars of their means do.
pub fn differ_in_grain(a: &Mark, b: &Mark) -> bool {
    a.path != b.path && a.source_id == b.source_id && !have_same_grain(a, b)
}

fn have_same_grain(a: &Mark, b: &Mark) -> bool {
    match (&a.grain, &b.grain) {
        (Some(a), Some(b)) => a.iter().all(|key| b.contains(key)) && b.iter().all(|key| a.contains(key)),
        (a, b) => a.is_none() && b.is_none(),
    }
}

/// The item of `other` that draws the same row, or the same group of rows, as `of`.
pub fn same_datum(stage: &Stage, of: MarkItem, other: usize) -> Option<MarkItem> {
    let (own, theirs) = (stage.mark(of), &stage.chart.marks[other]);
    if own.source_id != theirs.source_id || !have_same_grain(own, theirs) {
        return None;
    }
    let source_row = *stage.source_rows(of).first()?;
    stage.item_of_row(other, (*theirs.feeds().get(source_row as usize)?)? as usize)
}

/// The outliers of the box plot that `mark` is a part of.
pub fn outliers_of(stage: &Stage, mark: usize) -> Option<usize> {
    stage.chart.other_parts(mark).find(|other| stage.chart.marks[*other].part == Some(MarkPart::Outliers))
}

/// Where an item stands, in data values. Layers that draw one datum give it equal places.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place(Vec<Coordinate>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Coordinate {
    channel: Channel,
    column: Field,
    value: Value,
}

impl Place {
    pub fn of(stage: &Stage, of: MarkItem) -> Self {
        if stage.mark(of).terrain.is_some() {
            return Self::of_shape(stage.item(of).anchor);
        }
        let row = stage.row(of);
        let coordinate = |encoded: &callout_layout::Encoded| Coordinate {
            channel: encoded.channel,
            column: encoded.column.clone(),
            value: encoded.values.get(row),
        };
        Self(Self::channels(stage.mark(of)).map(coordinate).collect())
    }

    /// No field places a geoshape, but the same shape has the same middle in any layer.
    fn of_shape(middle: kurbo::Point) -> Self {
        let along = |(channel, pixel): (Channel, f64)| Coordinate { channel, column: "".into(), value: pixel.into() };
        Self([(Channel::X, middle.x), (Channel::Y, middle.y)].map(along).into())
    }

    /// Whether two marks are placed by the same fields.
    pub fn is_shared(a: &Mark, b: &Mark) -> bool {
        let columns = |mark| Self::channels(mark).map(|encoded| (encoded.channel, &encoded.column));
        columns(a).eq(columns(b))
    }

    fn channels(mark: &Mark) -> impl Iterator<Item = &callout_layout::Encoded> {
        let places =
            |channel: Channel| channel.is_xy() || channel.is_geo() || channel.is_offset() || channel == Channel::Theta;
        mark.channels.iter().filter(move |encoded| places(encoded.channel))
    }
}

impl Stage<'_> {
    /// The vertex of the line that a symbol lies on.
    pub fn vertex_under(&self, symbol: MarkItem) -> Option<MarkItem> {
        let own = Some(self.mark(symbol)).filter(|own| own.kind.is_symbol())?;
        let marks = self.chart.marks.iter().enumerate();
        let lines = marks.filter(|(_, mark)| mark.view == own.view && mark.kind.is_path());
        let is_under = |vertex: &MarkItem| (self.item(*vertex).anchor - self.item(symbol).anchor).hypot2() < 0.25;
        lines.filter_map(|(line, _)| same_datum(self, symbol, line)).find(is_under)
    }
}
