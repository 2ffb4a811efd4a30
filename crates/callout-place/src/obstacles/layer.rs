//! A set of obstacles with its indexes: the occupancy grid in front, the R-tree and the dot buckets behind.

use std::sync::OnceLock;

use kurbo::Rect;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::ObstacleId;
use super::dots::Dots;
use super::grid::{Grid, Verdict};
use super::piece::Piece;
use crate::geometry::{Frame, touch};

type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// Adding more pieces than this at once rebuilds the tree, which is faster than inserting each.
const REBUILD: usize = 256;

#[derive(Clone, Debug)]
pub struct Layer {
    pub grid: Grid,
    pub dots: Dots,
    /// The bounds, and a border in which obstacles can still matter to a label at the edge.
    pub extent: Rect,
    /// In the order of their ids.
    pieces: Vec<(ObstacleId, Piece)>,
    tree: OnceLock<RTree<Entry>>,
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1])
}

impl Layer {
    pub fn new(bounds: Rect) -> Self {
        let extent = bounds.inflate(64.0, 64.0);
        Self { grid: Grid::new(bounds), dots: Dots::new(bounds), extent, pieces: Vec::new(), tree: OnceLock::new() }
    }

    fn entry(&self, index: usize) -> Entry {
        // Clipping keeps the tree's arithmetic finite however large a shape is.
        Entry::new(envelope(self.pieces[index].1.bounds().intersect(self.extent)).into(), index)
    }

    pub fn extend(&mut self, pieces: impl IntoIterator<Item = (ObstacleId, Piece)>) {
        let first = self.pieces.len();
        for (id, piece) in pieces {
            if touch(piece.bounds(), self.extent) {
                piece.draw(&mut self.grid);
                self.pieces.push((id, piece));
            }
        }
        if let Some(mut tree) = self.tree.take().filter(|_| self.pieces.len() - first <= REBUILD) {
            (first..self.pieces.len()).for_each(|index| tree.insert(self.entry(index)));
            self.tree = tree.into();
        }
    }

    /// The piece that is the inside of obstacle `id`, if it has one.
    pub fn body(&self, id: ObstacleId) -> Option<Piece> {
        if let Some(dot) = self.dots.get(id) {
            return Some(Piece::Disc(dot.center(), dot.radius.into()));
        }
        let (owner, last) = self.pieces[..self.pieces.partition_point(|piece| piece.0 <= id)].last()?;
        (*owner == id && !matches!(last, Piece::Run(..))).then(|| last.clone())
    }

    /// Whether `test` holds for any of the pieces that may touch `rect`.
    pub fn any(&self, rect: Rect, mut test: impl FnMut(ObstacleId, &Piece) -> bool) -> bool {
        if self.dots.any(rect, |dot| test(dot.id, &Piece::Disc(dot.center(), dot.radius.into()))) {
            return true;
        }
        if self.pieces.is_empty() {
            return false;
        }
        let tree = self.tree.get_or_init(|| RTree::bulk_load((0..self.pieces.len()).map(|i| self.entry(i)).collect()));
        tree.locate_in_envelope_intersecting(envelope(rect)).any(|entry| {
            let (id, piece) = &self.pieces[entry.data];
            test(*id, piece)
        })
    }

    /// Whether anything touches `frame`.
    pub fn blocks(&self, frame: &Frame) -> bool {
        let bounds = frame.bounds();
        match self.grid.judge(bounds) {
            Verdict::Free => false,
            Verdict::Blocked if frame.is_upright() => true,
            _ => self.any(bounds, |_, piece| piece.meets(frame)),
        }
    }
}
