//! Walks the records and cells of delimited text.

use std::borrow::Cow;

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

    /// The number of the line that holds byte `offset`.
    pub fn line_at(self, text: &str, offset: usize) -> usize {
        let before = &text.as_bytes()[..offset];
        let count = |byte| memchr::memchr_iter(byte, before).count();
        1 + self.line_ends().into_iter().map(count).max().unwrap_or(0)
    }
}

pub(super) struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    dialect: Dialect,
    /// The three bytes that end a cell, each in all eight lanes of a word.
    stops: [u64; 3],
    /// Where a quote opened that nothing closes.
    pub unclosed_quote: Option<usize>,
}

const LANES: u64 = u64::from_le_bytes([1; 8]);

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, at: usize, dialect: Dialect) -> Self {
        let [first, second] = dialect.line_ends();
        let stops = [dialect.delimiter, first, second].map(|byte| LANES * u64::from(byte));
        Self { text, at, dialect, stops, unclosed_quote: None }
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
    #[inline]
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
            if self.byte(end) != Some(self.dialect.delimiter) {
                self.pass_line_end(end);
                return count;
            }
            self.at = end + 1;
        }
    }

    /// The cell at the cursor, without the spaces around it, and where it ends.
    #[inline]
    fn cell(&mut self) -> (Cow<'a, str>, usize) {
        let end = self.next_stop(self.at);
        let cell = &self.text[self.at..end];
        match cell.as_bytes() {
            [b'#'..=b'~', .., b'!'..=b'~'] | [b'#'..=b'~'] | [] => (Cow::Borrowed(cell), end),
            _ if cell.trim_start().starts_with('"') => self.quoted_cell(end - cell.trim_start().len()),
            _ => (Cow::Borrowed(cell.trim()), end),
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
    #[inline]
    fn next_stop(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(word) = bytes[at..].first_chunk().map(|eight| u64::from_le_bytes(*eight)) {
            // The lowest lane that borrows is the first zero byte; lanes above it may be wrong, and are not used.
            let zero_lanes = |word: u64| word.wrapping_sub(LANES) & !word & LANES << 7;
            let found = self.stops.iter().fold(0, |found, stop| found | zero_lanes(word ^ stop));
            if found != 0 {
                return at + found.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at + bytes[at..].iter().take_while(|byte| **byte != self.dialect.delimiter && !self.ends_line(**byte)).count()
    }
}
