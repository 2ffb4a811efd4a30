//! A set of obstacles with its indexes: the occupancy grid in front, the R-tree and the dot buckets behind.

use std::sync::OnceLock;

use kurbo::{Line, Rect};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::ObstacleId;
use super::dots::Dots;
use super::grid::{Grid, Verdict};
use super::piece::{GRAZE, Piece};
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

/// Leads a search of the tree along a line, whose bounding box may hold far more than the line meets.
struct Along(Line);

impl SelectionFunction<Entry> for Along {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let ([x0, y0], [x1, y1]) = (envelope.lower(), envelope.upper());
        Frame::upright(Rect::new(x0, y0, x1, y1)).grown(GRAZE, GRAZE).entry(self.0).is_some()
    }

    fn should_unpack_leaf(&self, leaf: &Entry) -> bool {
        self.should_unpack_parent(&rstar::RTreeObject::envelope(leaf))
    }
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
        self.dots.any(rect, |dot| test(dot.id, &Piece::Disc(dot.center(), dot.radius.into())))
            || self.any_piece(rect, test)
    }

    /// The same, leaving out the small discs that were added in bulk.
    pub fn any_piece(&self, rect: Rect, mut test: impl FnMut(ObstacleId, &Piece) -> bool) -> bool {
        self.has_pieces()
            && self.tree().locate_in_envelope_intersecting(envelope(rect)).any(|entry| {
                let (id, piece) = &self.pieces[entry.data];
                test(*id, piece)
            })
    }

    /// Whether it has anything but small discs in bulk.
    #[inline]
    pub fn has_pieces(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// Calls `found` with each share of `line` at which it crosses a stroke or an outline, or enters a bar or a bubble.
    #[inline]
    pub fn crossings(&self, line: Line, mut found: impl FnMut(f64)) {
        if self.has_pieces() {
            for entry in self.tree().locate_with_selection_function(Along(line)) {
                self.pieces[entry.data].1.crossings(line, &mut found);
            }
        }
    }

    fn tree(&self) -> &RTree<Entry> {
        self.tree.get_or_init(|| RTree::bulk_load((0..self.pieces.len()).map(|index| self.entry(index)).collect()))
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
