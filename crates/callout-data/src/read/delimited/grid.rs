//! Reads lines by columns, where each has all of its cells and none is quoted.
//!
//! One pass with vector instructions finds where the cells of some lines end. Each wanted column is then a tight loop,
//! and the others cost nothing more.

use fearless_simd::{Level, Simd, dispatch, prelude::*, u8x64};

use super::{
    cursor::{Cursor, Dialect},
    read_cell,
    sink::Sink,
    word::ShortCell,
};

/// The lines of this many bytes are taken at a time. With what is found in them, they stay in the fastest cache.
const STRETCH_BYTES: usize = 8 << 10;
const VECTOR_BYTES: usize = 64;
/// Ends are listed this many at a time, so that the processor can foresee how long that takes.
const ENDS_AT_ONCE: usize = 8;

/// What lies ahead of a cursor.
pub(super) enum Stretch {
    /// This many lines, which the grid can read.
    Regular(usize),
    /// This many lines, which must be walked.
    Irregular(usize),
}

/// The cells of a stretch of lines.
pub(super) struct Grid<'a> {
    text: &'a [u8],
    dialect: Dialect,
    width: usize,
    level: Level,
    start: usize,
    lines: usize,
    /// Where each cell ends, from `start`. The end of the line before the first comes before them.
    ends: Vec<u16>,
    cells: Vec<ShortCell>,
    missed: Vec<usize>,
}

impl<'a> Grid<'a> {
    /// `text` must have no quote, no blank line and no lone carriage return.
    pub fn new(text: &'a str, dialect: Dialect, width: usize) -> Option<Self> {
        // It must be told from the bytes of a line break.
        let has_own_delimiter = !b"\\n\r\n".contains(&dialect.delimiter);
        (has_own_delimiter && width > 0).then(|| Self {
            text: text.as_bytes(),
            dialect,
            width,
            level: Level::new(),
            start: 0,
            lines: 0,
            ends: vec![0; 1 + STRETCH_BYTES + ENDS_AT_ONCE],
            cells: Vec::new(),
            missed: Vec::new(),
        })
    }

    /// Finds the cells of the next stretch, which starts with a line at `start`.
    pub fn survey(&mut self, start: usize) -> Stretch {
        let (line_end, break_length) = self.dialect.line_break();
        let rest = &self.text[start..];
        let ahead = &rest[..STRETCH_BYTES.min(rest.len() / VECTOR_BYTES * VECTOR_BYTES)];
        let Some(last) = memchr::memrchr(line_end, ahead) else { return Stretch::Irregular(1) };
        self.start = start;
        self.ends[0] = (break_length as u16).wrapping_neg();
        let listed = dispatch!(self.level, simd => self.list_ends(simd, ahead));
        let ends = &self.ends[1..=listed];
        let ends = &ends[..ends.partition_point(|end| usize::from(*end) <= last)];
        let is_whole_line = |cells: &[u16]| ahead[usize::from(cells[self.width - 1])] == line_end;
        match ends.len() == self.lines * self.width && ends.chunks_exact(self.width).all(is_whole_line) {
            true => Stretch::Regular(self.lines),
            false => Stretch::Irregular(self.lines),
        }
    }

    /// Counts the lines, and gives the number of ends.
    #[inline(always)]
    fn list_ends<S: Simd>(&mut self, simd: S, bytes: &[u8]) -> usize {
        let delimiter = u8x64::splat(simd, self.dialect.delimiter);
        let line_end = u8x64::splat(simd, self.dialect.line_break().0);
        let ends = &mut self.ends[1..];
        let mut lines = 0;
        let mut listed = 0;
        for (index, vector) in bytes.as_chunks::<VECTOR_BYTES>().0.iter().enumerate() {
            let vector = u8x64::from_slice(simd, vector);
            let line_ends = vector.simd_eq(line_end).to_bitmask();
            let mut unlisted = line_ends | vector.simd_eq(delimiter).to_bitmask();
            let mut at = listed;
            lines += line_ends.count_ones() as usize;
            listed += unlisted.count_ones() as usize;
            while unlisted != 0 {
                // What is written past the last end is overwritten, or never read.
                for end in &mut ends[at..at + ENDS_AT_ONCE] {
                    *end = (index * VECTOR_BYTES) as u16 + unlisted.trailing_zeros() as u16;
                    unlisted &= unlisted.wrapping_sub(1);
                }
                at += ENDS_AT_ONCE;
            }
        }
        self.lines = lines;
        listed
    }

    /// Gives a column of a regular stretch to `sink`, as its rows from `first_row` on. It moves the cursor.
    pub fn read(&mut self, column: usize, sink: &mut Sink<'_, 'a>, first_row: usize, cursor: &mut Cursor<'a>) {
        self.missed.clear();
        dispatch!(self.level, _simd => self.read_short_cells(column, sink, first_row));
        for &row in &self.missed {
            let before = self.ends[(row - first_row) * self.width + column];
            cursor.at = self.start + usize::from(before.wrapping_add(self.gap_before(column)));
            read_cell(cursor, Some(sink), row);
        }
    }

    #[inline(always)]
    fn read_short_cells(&mut self, column: usize, sink: &mut Sink<'_, 'a>, first_row: usize) {
        let text = &self.text[self.start..];
        let gap = self.gap_before(column);
        let may_end_in_return = column + 1 == self.width && !self.dialect.escaped;
        self.cells.resize(self.lines, ShortCell::NONE);
        for (cell, ends) in self.cells.iter_mut().zip(self.ends[column..].windows(2).step_by(self.width)) {
            let start = usize::from(ends[0].wrapping_add(gap));
            let end = usize::from(ends[1]);
            let has_return = may_end_in_return && end > start && text[end - 1] == b'\r';
            *cell = ShortCell::new(&text[start..], end - start - usize::from(has_return));
        }
        sink.put_short(first_row, &self.cells, |row| self.missed.push(row));
    }

    /// How far a column's cells start from the end of the one before.
    fn gap_before(&self, column: usize) -> u16 {
        if column == 0 { self.dialect.line_break().1 as u16 } else { 1 }
    }

    /// Where the line after a regular stretch starts.
    pub fn end(&self) -> usize {
        self.start + usize::from(self.ends[self.lines * self.width] + self.gap_before(0))
    }
}
