//! Where cells go as they are read: straight into the rows of a typed column.

use std::borrow::Cow;

use foldhash::HashMap;

use super::word::{ShortCell, in_each_lane};
use crate::{Column, Env, Parse, column::Dictionary, parse::number::DecimalMark};

const RECENT_BITS: u32 = 7;

/// The codes of short cells that were seen lately, which spare most rows the hash map.
pub(super) type Recent = Box<[(ShortCell, u32); 1 << RECENT_BITS]>;

/// No cell is this one, since 0xfe is no byte of UTF-8.
const UNSEEN: ShortCell = ShortCell(in_each_lane(0xfe));

#[inline(always)]
fn recent_place(cell: ShortCell) -> usize {
    (cell.0.swap_bytes().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT_BITS)) as usize
}

/// A whole column that is being filled.
pub(super) enum Target<'a> {
    Numbers(Vec<f64>, &'a Parse, &'a Env),
    Codes(Vec<u32>),
}

/// The rows of a [`Target`] that one block of the file fills.
pub(super) enum Sink<'a, 'text> {
    Numbers {
        rows: &'a mut [f64],
        parse: &'a Parse,
        env: &'a Env,
        mark: DecimalMark,
        all_read: bool,
    },
    Codes {
        rows: &'a mut [u32],
        texts: Vec<Cow<'text, str>>,
        codes: HashMap<Cow<'text, str>, u32>,
        recent: Option<Recent>,
    },
}

/// What a block knows of a column, besides the rows that it filled.
pub(super) struct Outcome<'text> {
    all_read: bool,
    rows: usize,
    /// What the block's own codes stand for.
    texts: Vec<Cow<'text, str>>,
}

impl<'env> Target<'env> {
    pub fn new(rows: usize, parse: Option<(&'env Parse, &'env Env)>) -> Self {
        match parse {
            Some((parse, env)) => Self::Numbers(vec![0.0; rows], parse, env),
            None => Self::Codes(vec![0; rows]),
        }
    }

    /// One sink for each block, of these many rows.
    pub fn split<'text>(&mut self, sizes: impl Iterator<Item = usize>, mark: DecimalMark) -> Vec<Sink<'_, 'text>> {
        fn cut<T>(mut rest: &mut [T], sizes: impl Iterator<Item = usize>) -> impl Iterator<Item = &mut [T]> {
            sizes.map(move |size| rest.split_off_mut(..size).unwrap_or_default())
        }
        match self {
            Self::Numbers(all, parse, env) => {
                cut(all, sizes).map(|rows| Sink::Numbers { rows, parse, env, mark, all_read: true }).collect()
            }
            Self::Codes(all) => cut(all, sizes)
                .map(|rows| Sink::Codes { rows, texts: Vec::new(), codes: HashMap::default(), recent: None })
                .collect(),
        }
    }

    /// The column, unless a cell had no quick reading.
    pub fn finish<'a, 'text: 'a>(self, mut outcomes: impl Iterator<Item = &'a Outcome<'text>>) -> Option<Column> {
        match self {
            Self::Numbers(numbers, parse, _) => {
                outcomes.all(|outcome| outcome.all_read).then(|| parse.column_of(numbers))
            }
            Self::Codes(mut codes) => {
                let (mut dictionary, mut rest) = (Dictionary::default(), &mut codes[..]);
                for outcome in outcomes {
                    let shared: Vec<u32> = outcome.texts.iter().map(|text| dictionary.text_code(text)).collect();
                    for code in rest.split_off_mut(..outcome.rows)? {
                        *code = *shared.get(*code as usize)?;
                    }
                }
                Some(Column::from_codes(dictionary.values, codes))
            }
        }
    }
}

impl<'text> Sink<'_, 'text> {
    /// Fills the rows from `first_row` on from the bytes of short cells. `miss` gets each row for which they are not enough.
    #[inline(always)]
    pub fn put_short(&mut self, first_row: usize, cells: &[ShortCell], mut miss: impl FnMut(usize)) {
        let range = first_row..first_row + cells.len();
        match self {
            Self::Numbers { rows, parse: Parse::Number, mark, .. } => {
                let mark = *mark as u8;
                let mut has_missed = false;
                for (number, cell) in rows[range.clone()].iter_mut().zip(cells) {
                    *number = cell.decimal(mark);
                    has_missed |= number.is_nan();
                }
                if has_missed {
                    range.filter(|row| rows[*row].is_nan()).for_each(miss);
                }
            }
            Self::Codes { rows, recent: Some(recent), .. } => {
                for (row, (code, cell)) in (first_row..).zip(rows[range].iter_mut().zip(cells)) {
                    let (known, its_code) = recent[recent_place(*cell)];
                    *code = its_code;
                    if known != *cell {
                        miss(row);
                    }
                }
            }
            _ => range.for_each(miss),
        }
    }

    /// Notes that `row` was filled from exactly these bytes.
    pub fn note_short(&mut self, row: usize, cell: ShortCell) {
        if let Self::Codes { rows, recent, .. } = self {
            let recent = recent.get_or_insert_with(|| Box::new([(UNSEEN, 0); _]));
            recent[recent_place(cell)] = (cell, rows[row]);
        }
    }

    pub fn put(&mut self, row: usize, cell: Cow<'text, str>) {
        match self {
            Self::Numbers { all_read: false, .. } => {}
            Self::Numbers { rows, parse, env, mark, all_read } => match parse.read_quickly(&cell, *mark, env) {
                Some(number) => rows[row] = number,
                None => *all_read = false,
            },
            Self::Codes { rows, texts, codes, .. } => {
                rows[row] = codes.get(&*cell).copied().unwrap_or_else(|| {
                    codes.insert(cell.clone(), texts.len() as u32);
                    texts.push(cell);
                    texts.len() as u32 - 1
                });
            }
        }
    }

    pub fn finish(self) -> Outcome<'text> {
        match self {
            Self::Numbers { rows, all_read, .. } => Outcome { all_read, rows: rows.len(), texts: Vec::new() },
            Self::Codes { rows, texts, .. } => Outcome { all_read: true, rows: rows.len(), texts },
        }
    }
}
