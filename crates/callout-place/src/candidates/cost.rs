//! What makes one place worse than another. Every cost is in pixels of distance from the target.

/// Having a leader at all.
pub const LEADER: f64 = 3.0;
/// A bend in the leader.
pub const BEND: f64 = 14.0;
/// Each pixel of mark under the last stretch of a leader, which then seems to lead from that mark.
pub const INK_AT_TIP: f64 = 3.0;
/// Having a leader, and yet nearly touching a mark, which the eye pairs it with first.
pub const BY_ANOTHER_MARK: f64 = 5.0;
/// Having a leader, and yet standing by a line or a bar that is not its own. It fades with the distance.
pub const BY_ANOTHER_LINE: f64 = 50.0;
/// The same for a note that stands by a dot.
pub const BY_ANOTHER_DOT: f64 = 12.0;
/// The label of a line, when all of its length is nearer to another.
pub const ASTRAY: f64 = 100.0;
/// A leader that meets its label at a shallow angle.
pub const GLANCING: f64 = 3.0;
/// Having no leader while another mark is as near as the target.
pub const AMBIGUOUS: f64 = 16.0;
/// The same for the label of a point, which has nothing but nearness to show whose it is.
pub const AMBIGUOUS_POINT: f64 = 32.0;
/// The same when it could have a leader: it is shown like this only if it would otherwise be hidden or very far.
pub const MISTAKABLE: f64 = 800.0;
/// Having no leader while another mark is nearly as near.
pub const DOUBTFUL: f64 = 4.0;
/// Being so close beside another label that the two read as one phrase.
pub const RUN_ON: f64 = 15.0;
/// A note's leader that is neither level, upright nor diagonal.
pub const SLANT: f64 = 3.0;
/// Leaving a line that the label was meant to run along.
pub const ADRIFT: f64 = 30.0;
/// A note with little air around it.
pub const CRAMPED: f64 = 10.0;
/// Each step by which a note stands too near other text.
pub const BY_TEXT: f64 = 34.0;
/// Each step down the list of preferred sides.
pub const NEXT_SIDE: f64 = 3.0;
/// A side that is not preferred.
pub const WRONG_SIDE: f64 = 24.0;
/// Each pixel along a line away from the preferred place.
pub const ALONG_TRACK: f64 = 0.2;
/// Reaching outside the preferred region at all, and each pixel of it.
pub const AWAY_FROM_HOME: (f64, f64) = (20.0, 1.0);
/// Lying inside when that is merely allowed.
pub const INSIDE_ALLOWED: f64 = 7.0;
/// Lying outside when inside is preferred.
pub const OUTSIDE: f64 = 30.0;

/// A leader that runs over marks for this length. The first mark misleads the most, so it grows ever slower.
#[inline]
pub fn of_ink(length: f64) -> f64 {
    17.0 * length.sqrt().sqrt()
}

/// A leader that crosses this many lines, bars or outlines. The first misleads the most.
#[inline]
pub fn of_crossings(count: u32) -> f64 {
    80.0 * f64::from(count).sqrt()
}

/// How fast the cost of a pixel of distance grows: two middling leaders read better than one long one.
const STEEPENING: f64 = 0.013;

/// Being this far from the target.
#[inline]
pub fn of_distance(distance: f64) -> f64 {
    distance * (1.0 + STEEPENING * distance)
}

/// The distance that costs `budget`, when each pixel costs `extra` besides.
#[inline]
pub fn distance_for(budget: f64, extra: f64) -> f64 {
    let linear = 1.0 + extra;
    2.0 * budget / (linear + (linear * linear + 4.0 * STEEPENING * budget).sqrt())
}
