//! Finds what an annotation points at: marks, stacks, series, places and the parts of guides.
//!
//! All that is known of a mark here comes from the chart's model.

mod aggregate;
mod axis;
mod datum;
mod domain;
mod extreme;
mod found;
mod group;
mod guide;
mod layers;
mod map;
mod marks;
mod matcher;
mod measure;
mod reason;
mod space;
mod spot;
mod stage;

use callout_base::{Cost, Result};
use callout_scene::Role;

pub use axis::{Axis, find_on_axis};
pub use datum::{Datum, NamedValue, Pick, encoding};
pub use domain::cycle;
pub(crate) use found::found;
pub use found::{Found, Lookup, Miss};
pub use group::{Group, Grouping, by_stack, groups};
pub use layers::{Place, same_datum};
pub use marks::{find_all, marks_within};
pub use measure::{Quantity, share_of};
pub use space::{data_range, fixed_point};
pub use spot::{Span, Spot, SpotKind};
pub use stage::{Leaf, MarkItem, Scope, Stage, shape_reach, symbol_radius};

use crate::grammar::{Note, TargetKind};

/// Finds a target in the chart. Other annotations are not in the chart, so a reference finds nothing here.
pub fn find(stage: &Stage, scope: &Scope, target: &TargetKind) -> Result<Found> {
    let marks = scope.cells.iter().flat_map(|cell| &cell.marks);
    let rows = marks.map(|mark| 20 + stage.chart.marks[*mark].data.len()).sum();
    let steps = if matches!(target, TargetKind::DataExtreme(_)) { 90 } else { 5 };
    stage.job.budget().afford(rows, Cost { bytes: 12, steps })?;
    match target {
        TargetKind::Marks(target) => marks::by_filter(stage, scope, target.filter.as_ref(), target.choice()),
        TargetKind::DataExpr(target) => marks::by_filter(stage, scope, Some(&target.expr), target.choice()),
        TargetKind::DataIndex(target) => marks::by_index(stage, scope, target),
        TargetKind::DataExtreme(target) => extreme::find(stage, scope, target),
        TargetKind::DataSpace(target) => space::find_in_data(stage, scope, target),
        TargetKind::PixelSpace(target) => space::find_in_pixels(stage, scope, target),
        TargetKind::Axis(target) if target.parts.is_empty() && (target.value.is_some() || target.range.is_some()) => {
            find_on_axis(stage, scope, target.axis, target.value.as_ref(), target.range.as_ref())
        }
        TargetKind::Axis(target) => Found::in_views(scope, |view| guide::axis_parts(stage, scope, view, target)),
        TargetKind::Title => Ok(guide::heading(stage, scope, Role::Title, "title")),
        TargetKind::Subtitle => Ok(guide::heading(stage, scope, Role::Subtitle, "subtitle")),
        TargetKind::Caption => Ok(guide::heading(stage, scope, Role::Caption, "caption")),
        TargetKind::Legend(target) => guide::legend(stage, scope, target),
        TargetKind::AnnotationMarker(_) | TargetKind::None => Ok(Found::default()),
    }
}

/// What each of an annotation's targets finds.
pub fn find_each(stage: &Stage, scope: &Scope, note: &Note) -> Result<Vec<Found>> {
    note.targets.iter().map(|target| find(stage, scope, &target.0)).collect()
}
