//! Rows and columns of cells that may stick out past their origins.

use callout_scene::{Rect, Vec2};

use super::Frame;
use crate::spec::{GridAlign, GridBounds, GridProps};

/// Each pair is for columns, then for rows.
pub struct Grid {
    /// 0 puts all cells in one row.
    pub columns: usize,
    pub align: [GridAlign; 2],
    pub padding: [f64; 2],
    pub center: [bool; 2],
}

impl Grid {
    pub fn of(props: &GridProps, columns: usize, align: GridAlign) -> Self {
        fn pair<T: Copy>(setting: Option<crate::spec::PerAxis<T>>, default: T) -> [T; 2] {
            setting.map_or([None; 2], |setting| [setting.column, setting.row]).map(|value| value.unwrap_or(default))
        }
        Self {
            columns,
            align: pair(props.align, align),
            padding: pair(props.spacing, crate::guide::usual::CELL_SPACING),
            center: pair(props.center, false),
        }
    }

    /// Moves each frame to its cell.
    pub(super) fn place(&self, mut cells: Vec<Frame>, bounds: Option<GridBounds>) -> Vec<Frame> {
        let offsets = self.arrange(&cells.iter().map(|cell| cell.footprint(bounds)).collect::<Vec<_>>());
        cells.iter_mut().zip(offsets).for_each(|(cell, offset)| cell.offset = offset);
        cells
    }

    /// Where the origin of each cell goes, given its box about that origin. The first stays where it is.
    pub fn arrange(&self, boxes: &[Rect]) -> Vec<Vec2> {
        let columns = if self.columns == 0 { boxes.len().max(1) } else { self.columns };
        let across = boxes.iter().enumerate().map(|(i, cell)| Slot {
            track: i % columns,
            lane: i / columns,
            start: cell.x0,
            end: cell.x1,
        });
        let down = boxes.iter().enumerate().map(|(i, cell)| Slot {
            track: i / columns,
            lane: i % columns,
            start: cell.y0,
            end: cell.y1,
        });
        let (x, y) = (self.along(0, &across.collect::<Vec<_>>()), self.along(1, &down.collect::<Vec<_>>()));
        x.into_iter().zip(y).map(Vec2::from).collect()
    }

    fn along(&self, direction: usize, slots: &[Slot]) -> Vec<f64> {
        let count = |index: fn(&Slot) -> usize| slots.iter().map(index).max().map_or(0, |last| last + 1);
        let (tracks, lanes) = (count(|slot| slot.track), count(|slot| slot.lane));
        let overhang = |slot: &Slot| (-slot.start).max(0.0).ceil();
        let (mut before, mut after) = (vec![0.0f64; tracks], vec![0.0f64; tracks]);
        for slot in slots {
            before[slot.track] = before[slot.track].max(overhang(slot));
            after[slot.track] = after[slot.track].max(slot.end.ceil());
        }
        let align = self.align[direction];
        if align == GridAlign::All {
            let most = |lengths: &[f64]| lengths.iter().copied().fold(0.0, f64::max);
            (before, after) = (vec![most(before.get(1..).unwrap_or_default()); tracks], vec![most(&after); tracks]);
        }
        let mut reached = vec![0.0; lanes];
        let position = |slot: &Slot| {
            if slot.track > 0 {
                let lead = if align == GridAlign::None { overhang(slot) } else { before[slot.track] };
                reached[slot.lane] += after[slot.track - 1] + self.padding[direction] + lead;
            }
            let is_centered = self.center[direction] && align != GridAlign::None && lanes > 1;
            reached[slot.lane] + if is_centered { (after[slot.track] - slot.end).max(0.0) / 2.0 } else { 0.0 }
        };
        slots.iter().map(position).collect()
    }
}

/// A cell's extent in one direction: its column is its track and its row its lane, or the other way about.
struct Slot {
    track: usize,
    lane: usize,
    start: f64,
    end: f64,
}
