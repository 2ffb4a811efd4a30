//! Cuts lines and polygons at the edge of a map.
//!
//! Each [`Edge`] says what is left of a segment. What is left of a polygon's rings is then joined along the edge.

mod antimeridian;
mod circle;
mod window;

pub use antimeridian::Antimeridian;
pub use circle::Circle;
pub use window::Window;

use crate::sphere::edges;

/// Where a segment meets an edge.
pub enum Cut<P> {
    /// It is wholly inside.
    Kept,
    /// It is wholly outside.
    Lost,
    Leaves(P),
    Enters(P),
    /// It leaves at the first point, and comes back at the second.
    Dips(P, P),
    /// Only the stretch between these is inside.
    Grazes(P, P),
}

/// The closed boundary of what a map shows.
pub trait Edge {
    type Point: Copy;

    /// Positions along the edge run from 0 to this, with the inside on the same hand as a ring has it.
    const LENGTH: f64;

    fn shows(&self, point: Self::Point) -> bool;

    fn cut(&self, from: Self::Point, to: Self::Point) -> Cut<Self::Point>;

    /// The position of a point of the edge.
    fn position(&self, point: Self::Point) -> f64;

    /// The point at a position. The edge is drawn through those at whole positions.
    fn point_at(&self, position: f64) -> Self::Point;

    /// The whole edge as a ring.
    fn ring(&self) -> Vec<Self::Point> {
        (0..Self::LENGTH as usize).map(|position| self.point_at(position as f64)).collect()
    }
}

/// Adds the stretches of a line that are inside to `pieces`.
pub fn line<E: Edge>(edge: &E, line: &[E::Point], pieces: &mut Vec<Vec<E::Point>>) {
    let mut open: Vec<E::Point> = line.first().copied().filter(|first| edge.shows(*first)).into_iter().collect();
    for pair in line.windows(2) {
        follow(edge, pair[0], pair[1], &mut open, pieces);
    }
    pieces.extend((!open.is_empty()).then_some(open));
}

/// Follows one segment. `open` is the piece that has reached its start.
#[inline]
fn follow<E: Edge>(edge: &E, from: E::Point, to: E::Point, open: &mut Vec<E::Point>, done: &mut Vec<Vec<E::Point>>) {
    match edge.cut(from, to) {
        Cut::Kept => open.push(to),
        Cut::Lost => {}
        Cut::Leaves(exit) => {
            open.push(exit);
            done.push(std::mem::take(open));
        }
        Cut::Enters(entry) => *open = vec![entry, to],
        Cut::Dips(exit, entry) => {
            open.push(exit);
            done.push(std::mem::replace(open, vec![entry, to]));
        }
        Cut::Grazes(entry, exit) => done.push(vec![entry, exit]),
    }
}

/// A polygon's rings, sorted by what an edge does to them.
pub struct Remains<P> {
    /// The rings that are wholly inside.
    pub whole: Vec<Vec<P>>,
    /// Stretches of the others, each from the edge to the edge.
    pieces: Vec<Vec<P>>,
}

/// An end of a piece.
#[derive(Clone, Copy)]
struct End {
    position: f64,
    piece: usize,
    is_start: bool,
}

impl<P: Copy> Remains<P> {
    pub fn of<E: Edge<Point = P>>(edge: &E, rings: &[Vec<P>]) -> Self {
        let mut remains = Self { whole: Vec::new(), pieces: Vec::new() };
        for ring in rings.iter().filter(|ring| !ring.is_empty()) {
            let first_piece = remains.pieces.len();
            let mut open = Vec::new();
            if edge.shows(ring[0]) {
                open.reserve(ring.len() + 1);
                open.push(ring[0]);
            }
            edges(ring).for_each(|(from, to)| follow(edge, from, to, &mut open, &mut remains.pieces));
            // What is still open has come back to the ring's first vertex.
            if open.pop().is_none() {
                continue;
            }
            match remains.pieces.get_mut(first_piece) {
                Some(first) => drop(first.splice(..0, open)),
                None => remains.whole.push(open),
            }
        }
        remains
    }

    pub fn is_cut(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// The rings of what is inside. `contains` says whether the uncut polygon has a point of the edge.
    pub fn join<E: Edge<Point = P>>(mut self, edge: &E, contains: impl FnOnce(P) -> bool) -> Vec<Vec<P>> {
        if !self.is_cut() {
            // A position that is no corner is on no file's outline.
            self.whole.extend(contains(edge.point_at(0.37)).then(|| edge.ring()));
            return self.whole;
        }
        let ends = self.paired_ends(edge, contains);
        let mut places = vec![[0; 2]; self.pieces.len()];
        for (index, end) in ends.iter().enumerate() {
            places[end.piece][usize::from(end.is_start)] = index;
        }

        // A ring that crosses itself has short pieces that run the wrong way, so the long ones set the direction.
        let mut order: Vec<usize> = (0..self.pieces.len()).collect();
        order.sort_by_key(|piece| std::cmp::Reverse(self.pieces[*piece].len()));
        for first in order {
            let mut ring = Vec::new();
            let mut entry = ends[places[first][1]];
            while !self.pieces[entry.piece].is_empty() {
                let piece = std::mem::take(&mut self.pieces[entry.piece]);
                if entry.is_start {
                    ring.extend(piece)
                } else {
                    ring.extend(piece.into_iter().rev())
                }
                let exit = places[entry.piece][usize::from(!entry.is_start)];
                let corners = corners(edge, ends[exit & !1].position, ends[exit | 1].position);
                if exit.is_multiple_of(2) {
                    ring.extend(corners)
                } else {
                    ring.extend(corners.rev())
                }
                entry = ends[exit ^ 1];
            }
            self.whole.extend((!ring.is_empty()).then_some(ring));
        }
        self.whole
    }

    /// The ends in the order of the edge, which is in the polygon from each even one to the next.
    fn paired_ends<E: Edge<Point = P>>(&self, edge: &E, contains: impl FnOnce(P) -> bool) -> Vec<End> {
        let mut ends = Vec::new();
        for (piece, points) in self.pieces.iter().enumerate() {
            ends.push(End { position: edge.position(points[0]), piece, is_start: true });
            ends.push(End { position: edge.position(points[points.len() - 1]), piece, is_start: false });
        }
        ends.sort_by(|a, b| a.position.total_cmp(&b.position));

        // The stretches between them are in and out by turns. The longest is the safest to ask about.
        let wraps = End { position: ends[0].position + E::LENGTH, ..ends[0] };
        let length = |index: usize| ends.get(index + 1).unwrap_or(&wraps).position - ends[index].position;
        let longest = (0..ends.len()).max_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or(0);
        let middle = edge.point_at((ends[longest].position + length(longest) / 2.0) % E::LENGTH);
        if contains(middle) != longest.is_multiple_of(2) {
            ends.remove(0);
            ends.push(wraps);
        }
        untangle(&mut ends);
        ends
    }
}

/// Where a ring only touches the edge, two ends coincide, and rounding has set their order. Ends and starts must
/// alternate as they do elsewhere, or a piece would be followed backwards.
fn untangle(ends: &mut [End]) {
    const SLACK: f64 = 1e-9;
    let is_tied = |a: &End, b: &End| (b.position - a.position).abs() < SLACK;
    let is_alone = |index: &usize| {
        let mut neighbors = [index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| ends.get(other));
        !neighbors.any(|other| is_tied(other, &ends[*index]))
    };
    let vote = |index: usize| if ends[index].is_start == index.is_multiple_of(2) { 1 } else { -1 };
    // A reflection has turned the rings round if starts come first.
    let starts_come_first = (0..ends.len()).filter(is_alone).map(vote).sum::<i64>() > 0;
    for index in 0..ends.len() {
        let wants_start = index.is_multiple_of(2) == starts_come_first;
        let mut tied = ends[index..].iter().take(4).take_while(|other| is_tied(&ends[index], other));
        if let Some(step) = tied.position(|end| end.is_start == wants_start) {
            ends.swap(index, index + step);
        }
    }
}

/// The points at whole positions between two others.
fn corners<E: Edge>(edge: &E, from: f64, to: f64) -> impl DoubleEndedIterator<Item = E::Point> {
    (from.floor() as usize + 1..to.ceil() as usize).map(|position| edge.point_at(position as f64 % E::LENGTH))
}
