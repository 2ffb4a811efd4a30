//! A set of obstacles with its indexes: the occupancy grid in front, the R-tree and the dot buckets behind.
//!
//! Each is built when it is first needed, so a few questions about a few obstacles cost next to nothing.

use std::sync::OnceLock;

use kurbo::{Line, Rect};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::ObstacleId;
use super::dots::{Batch, Dots};
use super::grid::{Grid, Verdict};
use super::piece::{GRAZE, Piece};
use crate::geometry::{Frame, touch};

type Entry = GeomWithData<Rectangle<[f64; 2]>, usize>;

/// Adding more pieces than this at once rebuilds the tree, which is faster than inserting each.
const REBUILD: usize = 256;
/// So few pieces are searched faster one by one than through a tree.
const FEW: usize = 96;
/// With more pieces than this, the grid pays for itself even if no search needs it.
const MANY: usize = 512;
/// A line that crosses more than this runs through a thicket, where a count tells nothing more.
pub const THICKET: u32 = 128;
/// Fewer dots than this are indexed in less time than another thread takes to wake.
const MANY_DOTS: usize = 20_000;

#[derive(Clone, Debug)]
pub struct Layer {
    bounds: Rect,
    grid: OnceLock<Grid>,
    dots: Dots,
    /// The bounds, and a border in which obstacles can still matter to a label at the edge.
    pub extent: Rect,
    /// In the order of their ids.
    pieces: Vec<(ObstacleId, Piece)>,
    /// The box around each piece.
    boxes: Vec<Rect>,
    tree: OnceLock<RTree<Entry>>,
}

fn envelope(rect: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners([rect.x0, rect.y0], [rect.x1, rect.y1])
}

/// Leads a search of the tree along a line, whose bounding box may hold far more than the line meets.
struct Along(Line);

impl Along {
    fn passes(&self, bounds: Rect) -> bool {
        Frame::upright(bounds).grown(GRAZE, GRAZE).entry(self.0).is_some()
    }
}

impl SelectionFunction<Entry> for Along {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        let ([x0, y0], [x1, y1]) = (envelope.lower(), envelope.upper());
        self.passes(Rect::new(x0, y0, x1, y1))
    }

    fn should_unpack_leaf(&self, leaf: &Entry) -> bool {
        self.should_unpack_parent(&rstar::RTreeObject::envelope(leaf))
    }
}

impl Layer {
    pub fn new(bounds: Rect) -> Self {
        Self {
            bounds,
            grid: OnceLock::new(),
            dots: Dots::default(),
            extent: bounds.inflate(64.0, 64.0),
            pieces: Vec::new(),
            boxes: Vec::new(),
            tree: OnceLock::new(),
        }
    }

    #[inline]
    pub fn grid(&self) -> &Grid {
        self.grid.get_or_init(|| {
            let mut grid = Grid::new(self.bounds);
            self.dots.draw(&mut grid);
            self.pieces.iter().for_each(|(_, piece)| piece.draw(&mut grid));
            grid
        })
    }

    /// Builds the grid and the buckets side by side, if the dots are many and a search is about to need both.
    pub fn prepare(&self) {
        if self.grid.get().is_none() && self.dots.count() > MANY_DOTS {
            callout_threads::prepare();
            // The buckets are large, and on this thread they can take memory that it has freed.
            rayon::join(|| self.dots.index(), || self.grid());
        }
    }

    fn entry(&self, index: usize) -> Entry {
        Entry::new(envelope(self.boxes[index]).into(), index)
    }

    pub fn add_dots(&mut self, batch: Batch) {
        if let Some(grid) = self.grid.get_mut() {
            batch.draw(grid);
        }
        self.dots.push(batch);
    }

    pub fn extend(&mut self, pieces: impl IntoIterator<Item = (ObstacleId, Piece)>) {
        let first = self.pieces.len();
        for (id, piece) in pieces {
            let bounds = piece.bounds();
            if touch(bounds, self.extent) {
                self.grid.get_mut().into_iter().for_each(|grid| piece.draw(grid));
                self.pieces.push((id, piece));
                // Clipping keeps the tree's arithmetic finite however large a shape is.
                self.boxes.push(bounds.intersect(self.extent));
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
            return Some(Piece::Disc(dot.center, dot.radius));
        }
        let (owner, last) = self.pieces[..self.pieces.partition_point(|piece| piece.0 <= id)].last()?;
        (*owner == id && !matches!(last, Piece::Run(..))).then(|| last.clone())
    }

    /// Whether `test` holds for any of the pieces that may touch `rect`.
    pub fn any(&self, rect: Rect, mut test: impl FnMut(ObstacleId, &Piece) -> bool) -> bool {
        self.dots.any(rect, |dot| test(dot.id, &Piece::Disc(dot.center, dot.radius))) || self.any_piece(rect, test)
    }

    /// The same, leaving out the small discs that were added in bulk.
    pub fn any_piece(&self, rect: Rect, mut test: impl FnMut(ObstacleId, &Piece) -> bool) -> bool {
        let mut test = |index: usize| test(self.pieces[index].0, &self.pieces[index].1);
        if self.pieces.len() <= FEW {
            return self.boxes.iter().enumerate().any(|(index, bounds)| touch(*bounds, rect) && test(index));
        }
        self.tree().locate_in_envelope_intersecting(envelope(rect)).any(|entry| test(entry.data))
    }

    /// Whether it has anything but small discs in bulk.
    #[inline]
    pub fn has_pieces(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// Calls `found` with each share of `line` at which it crosses a stroke or an outline, or enters a bar or a bubble.
    ///
    /// It gives up in a thicket, and says whether it came through.
    #[inline]
    pub fn crossings(&self, line: Line, mut found: impl FnMut(f64)) -> bool {
        let mut count = 0;
        let mut cross = |index: usize| {
            self.pieces[index].1.crossings(line, &mut |share| {
                count += 1;
                found(share);
            });
            count <= THICKET
        };
        if self.pieces.len() <= FEW {
            let reach = Rect::from_points(line.p0, line.p1).inflate(GRAZE, GRAZE);
            let is_on_way = |bounds: Rect| touch(bounds, reach) && Along(line).passes(bounds);
            return (0..self.boxes.len()).filter(|index| is_on_way(self.boxes[*index])).all(cross);
        }
        self.tree().locate_with_selection_function(Along(line)).all(|entry| cross(entry.data))
    }

    fn tree(&self) -> &RTree<Entry> {
        self.tree.get_or_init(|| RTree::bulk_load((0..self.pieces.len()).map(|index| self.entry(index)).collect()))
    }

    /// Whether anything touches `frame`.
    pub fn blocks(&self, frame: &Frame) -> bool {
        let bounds = frame.bounds();
        let has_grid = self.grid.get().is_some() || self.pieces.len() > MANY;
        match if has_grid { self.grid().judge(bounds) } else { Verdict::Unsure } {
            Verdict::Free => false,
            Verdict::Blocked if frame.is_upright() => true,
            _ => self.any(bounds, |_, piece| piece.meets(frame)),
        }
    }
}
