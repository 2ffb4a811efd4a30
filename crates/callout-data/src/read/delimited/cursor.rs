//! Walks the records and cells of delimited text.

use std::borrow::Cow;

use fearless_simd::{Level, dispatch};

use super::word::{ShortCell, first_zero_lane, in_each_lane};
use crate::padding::PaddedTexts;

/// How cells and lines end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub delimiter: u8,
    /// Whether the text is still inside a JSON string, where a line ends with the two characters `\n`.
    pub escaped: bool,
}

impl Dialect {
    /// The bytes at which a line can end.
    pub fn line_ends(self) -> [u8; 2] {
        if self.escaped { [b'\\'; 2] } else { [b'\n', b'\r'] }
    }

    /// The byte that each line has at its end unless a lone carriage return ends it, and the bytes from there to the next.
    pub fn line_break(self) -> (u8, usize) {
        if self.escaped { (b'\\', 2) } else { (b'\n', 1) }
    }

    /// The number of lines in `block`, which starts with a record, if it is plain to see that none of them is blank.
    pub fn count_full_lines(self, block: &[u8]) -> Option<usize> {
        let (end, length) = self.line_break();
        let lone_return = |byte: u8, next: u8| (byte == b'\r') & (next != b'\n');
        let may_be_blank = |next: u8| (next <= b' ') | (next == self.delimiter) | (next == end);
        let doubtful =
            any_pair(block, length, |byte, next| (byte == end) & may_be_blank(next) | lone_return(byte, next));
        let unended = block.len().checked_sub(length).is_none_or(|last| block[last] != end);
        (!doubtful).then(|| memchr::memchr_iter(end, block).count() + usize::from(unended))
    }

    /// The number of the line that holds byte `offset`.
    pub fn line_at(self, text: &str, offset: usize) -> usize {
        let before = &text.as_bytes()[..offset];
        let count = |byte| memchr::memchr_iter(byte, before).count();
        1 + self.line_ends().into_iter().map(count).max().unwrap_or(0)
    }
}

/// Whether `test` holds for a byte and the one `distance` after it.
pub(super) fn any_pair(bytes: &[u8], distance: usize, test: impl Fn(u8, u8) -> bool) -> bool {
    dispatch!(Level::new(), _simd => any_pair_by_stretches(bytes, bytes.get(distance..).unwrap_or_default(), test))
}

#[inline(always)]
fn any_pair_by_stretches(near: &[u8], far: &[u8], test: impl Fn(u8, u8) -> bool) -> bool {
    for (near, far) in near.chunks(4096).zip(far.chunks(4096)) {
        // No early exit within a stretch, so that the test runs on vectors.
        let mut any = 0;
        for (a, b) in near.iter().zip(far) {
            any |= u8::from(test(*a, *b));
        }
        if any != 0 {
            return true;
        }
    }
    false
}

/// Which unquoted cells keep the spaces around them.
pub(super) enum Padding<'a> {
    None,
    All,
    Of(&'a PaddedTexts),
}

pub(super) struct Cursor<'a> {
    pub padding: Padding<'a>,
    text: &'a str,
    pub at: usize,
    dialect: Dialect,
    /// The three bytes that end a cell, each in all eight lanes of a word.
    stops: [u64; 3],
    /// Where a quote opened that nothing closes.
    pub unclosed_quote: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, at: usize, dialect: Dialect) -> Self {
        let [first, second] = dialect.line_ends();
        let stops = [dialect.delimiter, first, second].map(in_each_lane);
        Self { padding: Padding::None, text, at, dialect, stops, unclosed_quote: None }
    }

    #[inline]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    #[inline]
    fn ends_line(&self, byte: u8) -> bool {
        byte == self.stops[1] as u8 || byte == self.stops[2] as u8
    }

    /// Moves past the line break at `at`, which is one or two bytes long.
    #[inline]
    fn pass_line_end(&mut self, at: usize) {
        let two = self.dialect.escaped || self.text.as_bytes().get(at..at + 2) == Some(b"\r\n");
        self.at = self.text.len().min(at + 1 + usize::from(two));
    }

    /// Moves to the next line that has anything but delimiters and spaces, and tells whether there is one.
    #[inline(always)]
    pub fn find_record(&mut self) -> bool {
        let mut at = self.at;
        loop {
            match self.byte(at) {
                None => return false,
                Some(byte) if self.ends_line(byte) => {
                    self.pass_line_end(at);
                    at = self.at;
                }
                Some(byte) if byte == self.dialect.delimiter || byte <= b' ' => at += 1,
                Some(_) => return true,
            }
        }
    }

    /// Moves past the next line break, whether or not it is quoted.
    #[inline]
    pub fn skip_line(&mut self) {
        let [first, second] = self.dialect.line_ends();
        let rest = &self.text.as_bytes()[self.at..];
        self.pass_line_end(self.at + memchr::memchr2(first, second, rest).unwrap_or(rest.len()));
    }

    /// Visits each cell of the record at the cursor with its index, and gives their number.
    #[inline]
    pub fn record(&mut self, mut visit: impl FnMut(usize, Cow<'a, str>)) -> usize {
        let mut count = 0;
        loop {
            let (cell, end) = self.cell();
            visit(count, cell);
            count += 1;
            if !self.pass_cell(end) {
                return count;
            }
        }
    }

    /// Moves past the cell that ends at `end`, and tells whether its record goes on.
    #[inline(always)]
    pub fn pass_cell(&mut self, end: usize) -> bool {
        let goes_on = self.byte(end) == Some(self.dialect.delimiter);
        match goes_on {
            true => self.at = end + 1,
            false => self.pass_line_end(end),
        }
        goes_on
    }

    /// Where the cell at the cursor ends unless it is quoted, and its bytes if they are few.
    #[inline(always)]
    pub fn glance(&self) -> (usize, ShortCell) {
        let end = self.next_stop(self.at);
        (end, ShortCell::new(&self.text.as_bytes()[self.at..], end - self.at))
    }

    /// Whether the cell at the cursor is sure not to be quoted.
    #[inline(always)]
    pub fn at_bare_cell(&self) -> bool {
        matches!(self.byte(self.at), Some(b'#'..=b'~'))
    }

    /// The cell at the cursor, without the spaces around it, and where it ends.
    #[inline]
    pub fn cell(&mut self) -> (Cow<'a, str>, usize) {
        let end = self.next_stop(self.at);
        let cell = &self.text[self.at..end];
        match cell.as_bytes() {
            [b'#'..=b'~', .., b'!'..=b'~'] | [b'#'..=b'~'] | [] => (Cow::Borrowed(cell), end),
            _ if cell.trim_start().starts_with('"') => self.quoted_cell(end - cell.trim_start().len()),
            _ => (Cow::Borrowed(self.unpadded(cell.trim_end_matches('\0'))), end),
        }
    }

    fn unpadded(&self, cell: &'a str) -> &'a str {
        match self.padding {
            Padding::All => cell,
            Padding::Of(texts) if texts.contains(cell) => cell,
            _ => cell.trim(),
        }
    }

    fn quoted_cell(&mut self, opening: usize) -> (Cow<'a, str>, usize) {
        let (mut from, mut doubled) = (opening + 1, false);
        let closing = loop {
            let Some(found) = memchr::memchr(b'"', &self.text.as_bytes()[from..]) else {
                self.unclosed_quote = Some(opening);
                return (Cow::Borrowed(&self.text[opening + 1..]), self.text.len());
            };
            if self.byte(from + found + 1) != Some(b'"') {
                break from + found;
            }
            (from, doubled) = (from + found + 2, true);
        };
        let end = self.next_stop(closing + 1);
        let (inner, after) = (&self.text[opening + 1..closing], self.text[closing + 1..end].trim_end());
        let cell = match inner {
            // Quotes that enclose only the start of a cell are part of its text.
            _ if !after.is_empty() => Cow::Borrowed(self.text[opening..end].trim_end()),
            _ if doubled || inner.contains('\r') => Cow::Owned(inner.replace("\"\"", "\"").replace("\r\n", "\n")),
            _ => Cow::Borrowed(inner),
        };
        (cell, end)
    }

    /// The offset of the next delimiter or line break, looking at eight bytes at a time.
    #[inline(always)]
    fn next_stop(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(word) = bytes[at..].first_chunk().map(|eight| u64::from_le_bytes(*eight)) {
            let found = self.stops.iter().fold(0, |found, stop| found | first_zero_lane(word ^ stop));
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at + bytes[at..].iter().take_while(|byte| **byte != self.dialect.delimiter && !self.ends_line(**byte)).count()
    }
}
