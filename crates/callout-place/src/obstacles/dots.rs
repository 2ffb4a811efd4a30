//! Small discs in bulk. A counting sort into buckets indexes a million of them many times faster than a tree.

use std::sync::OnceLock;

use kurbo::{Point, Rect};

use super::ObstacleId;
use crate::tiling::Tiling;

/// Larger discs go in the R-tree, because every query here is widened by the largest radius.
pub const MAX_RADIUS: f32 = 12.0;
const BUCKET: f64 = 8.0;
const MAX_BUCKETS_A_SIDE: f64 = 512.0;

#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub x: f32,
    pub y: f32,
    pub radius: f32,
    pub id: ObstacleId,
}

impl Dot {
    pub fn center(&self) -> Point {
        Point::new(self.x.into(), self.y.into())
    }
}

#[derive(Clone, Debug)]
pub struct Dots {
    bounds: Rect,
    /// In the order of their ids.
    dots: Vec<Dot>,
    largest: f32,
    buckets: OnceLock<Buckets>,
}

#[derive(Clone, Debug)]
struct Buckets {
    tiling: Tiling,
    starts: Vec<u32>,
    members: Vec<u32>,
}

impl Buckets {
    fn new(bounds: Rect, dots: &[Dot]) -> Self {
        let tiling = Tiling::new(bounds, BUCKET, MAX_BUCKETS_A_SIDE);
        let key = |dot: &Dot| tiling.index(tiling.locate(dot.center()));
        let mut starts = vec![0_u32; tiling.count() + 2];
        dots.iter().for_each(|dot| starts[key(dot) + 2] += 1);
        (1..starts.len()).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        let mut members = vec![0; dots.len()];
        for (index, dot) in (0..).zip(dots) {
            let next = &mut starts[key(dot) + 1];
            members[*next as usize] = index;
            *next += 1;
        }
        Self { tiling, starts, members }
    }
}

impl Dots {
    pub fn new(bounds: Rect) -> Self {
        Self { bounds, dots: Vec::new(), largest: 0.0, buckets: OnceLock::new() }
    }

    /// Makes room for `count` calls of [`push`](Self::push), and must come before them.
    pub fn reopen(&mut self, count: usize) {
        self.buckets.take();
        self.dots.reserve(count);
    }

    pub fn push(&mut self, dot: Dot) {
        self.largest = self.largest.max(dot.radius);
        self.dots.push(dot);
    }

    pub fn get(&self, id: ObstacleId) -> Option<&Dot> {
        self.dots.binary_search_by_key(&id, |dot| dot.id).ok().map(|index| &self.dots[index])
    }

    /// Whether `test` holds for any of the dots that may touch `rect`.
    pub fn any(&self, rect: Rect, mut test: impl FnMut(&Dot) -> bool) -> bool {
        if self.dots.is_empty() {
            return false;
        }
        let buckets = self.buckets.get_or_init(|| Buckets::new(self.bounds, &self.dots));
        let rect = rect.inflate(self.largest.into(), self.largest.into());
        let [(left, top), (right, bottom)] = buckets.tiling.corners(rect);
        left <= right
            && (top..bottom + 1).any(|row| {
                let [from, to] =
                    [left, right + 1].map(|column| buckets.starts[buckets.tiling.index((column, row))] as usize);
                buckets.members[from..to].iter().any(|&index| test(&self.dots[index as usize]))
            })
    }
}
