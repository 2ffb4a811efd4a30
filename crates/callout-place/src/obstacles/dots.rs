//! Small discs in bulk. A counting sort into buckets indexes a million of them many times faster than a tree.

use std::sync::{Arc, OnceLock};

use kurbo::{Point, Rect};

use super::ObstacleId;
use super::grid::Grid;
use crate::geometry::touch;
use crate::tiling::Tiling;

/// Larger discs go in the R-tree, because every query here is widened by the largest radius.
pub const MAX_RADIUS: f32 = 12.0;
const BUCKET: f64 = 8.0;
const MAX_BUCKETS_A_SIDE: f64 = 512.0;

#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub center: Point,
    pub radius: f64,
    pub id: ObstacleId,
}

/// The discs that were added together, in the order of their ids.
#[derive(Debug)]
pub struct Batch {
    first: ObstacleId,
    /// NaN for a disc that is left out.
    centers: Vec<[f32; 2]>,
    /// One for each, or one for all.
    radii: Vec<f32>,
    largest: f64,
    /// The box around the centers.
    bounds: Rect,
    buckets: OnceLock<Buckets>,
}

#[derive(Debug)]
struct Buckets {
    tiling: Tiling,
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl Buckets {
    fn new(batch: &Batch) -> Self {
        let tiling = Tiling::new(batch.bounds, BUCKET, MAX_BUCKETS_A_SIDE);
        let key = |dot: Dot| tiling.index(tiling.locate(dot.center));
        let mut starts = vec![0_u32; tiling.count() + 2];
        batch.dots().for_each(|dot| starts[key(dot) + 2] += 1);
        (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        let mut members = vec![0; batch.centers.len()];
        for dot in batch.dots() {
            let next = &mut starts[key(dot) + 1];
            members[*next as usize] = dot.id.0 - batch.first.0;
            *next += 1;
        }
        Self { tiling, starts, members }
    }
}

impl Batch {
    /// There is none if all the discs are left out.
    pub fn new(first: ObstacleId, centers: Vec<[f32; 2]>, radii: Vec<f32>) -> Option<Self> {
        let mut low = [f32::INFINITY; 2];
        let mut high = [f32::NEG_INFINITY; 2];
        for center in &centers {
            low = [low[0].min(center[0]), low[1].min(center[1])];
            high = [high[0].max(center[0]), high[1].max(center[1])];
        }
        let bounds = Rect::new(low[0].into(), low[1].into(), high[0].into(), high[1].into());
        let largest = radii.iter().copied().filter(|radius| *radius <= MAX_RADIUS).fold(0.0, f32::max).into();
        bounds.is_finite().then(|| Self { first, centers, radii, largest, bounds, buckets: OnceLock::new() })
    }

    #[inline]
    fn dot(&self, index: u32) -> Dot {
        let [x, y] = self.centers[index as usize];
        let radius = self.radii[(index as usize).min(self.radii.len() - 1)];
        Dot { center: Point::new(x.into(), y.into()), radius: radius.into(), id: ObstacleId(self.first.0 + index) }
    }

    fn dots(&self) -> impl Iterator<Item = Dot> {
        (0..self.centers.len() as u32).map(|index| self.dot(index)).filter(|dot| !dot.center.x.is_nan())
    }

    pub fn draw(&self, grid: &mut Grid) {
        self.dots().for_each(|dot| grid.draw_disc(dot.center, dot.radius));
    }

    fn buckets(&self) -> &Buckets {
        self.buckets.get_or_init(|| Buckets::new(self))
    }

    #[inline]
    fn any(&self, rect: Rect, test: &mut impl FnMut(Dot) -> bool) -> bool {
        let rect = rect.inflate(self.largest, self.largest);
        if !touch(rect, self.bounds) {
            return false;
        }
        let buckets = self.buckets();
        let [(left, top), (right, bottom)] = buckets.tiling.corners(rect);
        left <= right
            && (top..bottom + 1).any(|row| {
                let [from, to] =
                    [left, right + 1].map(|column| buckets.starts[buckets.tiling.index((column, row))] as usize);
                buckets.members[from..to].iter().any(|&index| test(self.dot(index)))
            })
    }
}

/// Batches in the order of their ids. Clones share them, with their indexes.
#[derive(Clone, Debug, Default)]
pub struct Dots(Vec<Arc<Batch>>);

impl Dots {
    pub fn push(&mut self, batch: Batch) {
        self.0.push(batch.into());
    }

    pub fn draw(&self, grid: &mut Grid) {
        self.0.iter().for_each(|batch| batch.draw(grid));
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|batch| batch.centers.len()).sum()
    }

    /// Sorts them into their buckets now, and not when they are first searched.
    pub fn index(&self) {
        for batch in &self.0 {
            batch.buckets();
        }
    }

    pub fn get(&self, id: ObstacleId) -> Option<Dot> {
        let batch = self.0[..self.0.partition_point(|batch| batch.first <= id)].last()?;
        let index = id.0 - batch.first.0;
        ((index as usize) < batch.centers.len()).then(|| batch.dot(index)).filter(|dot| !dot.center.x.is_nan())
    }

    /// Whether `test` holds for any of the dots that may touch `rect`.
    #[inline]
    pub fn any(&self, rect: Rect, mut test: impl FnMut(Dot) -> bool) -> bool {
        self.0.iter().any(|batch| batch.any(rect, &mut test))
    }
}
