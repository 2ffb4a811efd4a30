//! What makes one place for a note on a box worse than another.

/// Each pixel of line, over paper and over marks.
pub const LINE: f64 = 0.4;
pub const LINE_ON_INK: f64 = 0.8;
/// A line that keeps to its own stack still says which that is, and one across others does not.
pub const LINE_ON_OTHER_STACK: f64 = 1.6;
pub const LINE_ACROSS_ROWS: f64 = 1.0;
/// Each mark or rule that the line runs into.
pub const CROSSING: f64 = 14.0;
/// Each step of line that nearly touches a label.
pub const GRAZING: f64 = 6.0;
/// A leader that the author did not ask for.
pub const LEADER: f64 = 6.0;
/// Standing beside a bar, and not past its end.
pub const BESIDE_BAR: f64 = 34.0;
/// Pointing at a bar's value or error bar, and not at the bar.
pub const PAST_LABEL: f64 = 8.0;
/// Pointing at the value from which a dumbbell starts, which the note would seem to lead to.
pub const PAST_FIRST_VALUE: f64 = 40.0;
pub const IN_MARGIN: f64 = 8.0;
pub const PAST_AXIS: f64 = 40.0;
pub const ACROSS_EDGE: f64 = 14.0;
pub const ON_CELLS: f64 = 85.0;
pub const ON_RULE: f64 = 45.0;
/// Each step by which it stands too near another label.
pub const BY_LABEL: f64 = 30.0;
pub const IN_WAY_OF_NOTE: f64 = 25.0;
/// What the free search is likely to beat, for a box in the open. One among others has no such hope.
pub const MOST_IN_OPEN: f64 = 110.0;
