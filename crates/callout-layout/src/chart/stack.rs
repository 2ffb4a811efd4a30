//! Stacks: the pieces that lie end to end at one position.

use std::borrow::Cow;

use callout_data::{Field, StackOffset};

use super::{Mark, Side};

/// How a mark's rows were stacked.
#[derive(Clone)]
pub(crate) struct Stacked {
    /// The columns that tell one stack from another.
    pub groups: Vec<Field>,
    /// The column with the near end of each piece.
    pub starts: Field,
    /// The column with the far end of each piece.
    pub ends: Field,
    pub offset: StackOffset,
}

/// The pieces at one position and offset. A pie is one stack, and so is a mark that is not stacked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stack<'a> {
    /// What tells it from the mark's other stacks.
    pub id: usize,
    /// The rows of its pieces, in reading order.
    pub pieces: Cow<'a, [u32]>,
    /// The sum of their measures.
    pub total: f64,
    /// The row of the piece at its outer end. Where pieces grow both ways, that is on the longer side.
    pub outer_piece: usize,
    /// What its pieces are shares of.
    whole: f64,
}

#[derive(Clone)]
pub(super) struct Stacks {
    of_row: Vec<u32>,
    all: Vec<Stack<'static>>,
    has_piles: bool,
}

impl Stacks {
    fn of(mark: &Mark) -> Option<Self> {
        let stacked = mark.stacked.as_ref()?;
        let groups = mark.data.group_by(&stacked.groups).ok()?;
        let ends = mark.data.column(&stacked.ends)?;
        let ends = ends.numbers();
        let stack = |(id, rows): (usize, Vec<u32>)| {
            let any_row = rows[0] as usize;
            let is_piece = |row: &u32| mark.value(*row as usize).is_finite() && !mark.is_filler(*row as usize);
            let mut pieces: Vec<u32> = rows.into_iter().filter(is_piece).collect();
            pieces.sort_by(|a, b| mark.reading_order().compare(*a as usize, *b as usize));

            let rows = || pieces.iter().map(|row| *row as usize);
            let total: f64 = rows().map(|row| mark.value(row)).sum();
            let whole = rows().map(|row| mark.part_of_whole(row)).sum();
            let outward = if total < 0.0 && stacked.offset == StackOffset::Zero { -1.0 } else { 1.0 };
            let outer_piece = rows().max_by(|a, b| (outward * ends[*a]).total_cmp(&(outward * ends[*b])));
            Stack { id, total, whole, outer_piece: outer_piece.unwrap_or(any_row), pieces: pieces.into() }
        };
        let all: Vec<Stack> = groups.rows().into_iter().enumerate().map(stack).collect();
        let is_pile =
            |stack: &Stack| stack.pieces.len() > 1 && stack.pieces.iter().any(|row| !mark.is_at_base(*row as usize));
        Some(Self { of_row: groups.of_row, has_piles: all.iter().any(is_pile), all })
    }
}

impl Stack<'_> {
    /// What its pieces are shares of: its total, or in a normalized stack the sum of their sizes.
    pub fn whole(&self) -> f64 {
        self.whole
    }
}

impl Mark {
    fn stacks(&self) -> Option<&Stacks> {
        self.derived.stacks.get_or_init(|| Stacks::of(self)).as_ref()
    }

    /// The stack that a row is a piece of.
    pub fn stack_of(&self, row: usize) -> Stack<'_> {
        let Some(stacks) = self.stacks() else {
            let total = self.value(row);
            return Stack { id: row, pieces: vec![row as u32].into(), total, outer_piece: row, whole: total };
        };
        let stack = &stacks.all[stacks.of_row[row] as usize];
        Stack { pieces: Cow::Borrowed(&stack.pieces), ..*stack }
    }

    /// Whether any stack has more than one piece.
    pub fn has_stacks(&self) -> bool {
        self.stacks().is_some_and(|stacks| stacks.all.iter().any(|stack| stack.pieces.len() > 1))
    }

    /// Whether any piece stands on another. None does in a population pyramid, whose pieces go both ways from zero.
    pub fn has_piles(&self) -> bool {
        self.stacks().is_some_and(|stacks| stacks.has_piles)
    }

    /// Whether a row starts at zero, and not on other pieces.
    fn is_at_base(&self, row: usize) -> bool {
        let starts = self.stacked.as_ref().and_then(|stacked| self.data.column(&stacked.starts));
        starts.is_none_or(|starts| starts.get(row).number_or_nan() == 0.0)
    }

    /// What a row adds to its stack's [whole](Stack::whole). A normalized stack draws a negative piece by its size.
    pub fn part_of_whole(&self, row: usize) -> f64 {
        match self.stacked.as_ref().map(|stacked| stacked.offset) {
            Some(StackOffset::Normalize) => self.value(row).abs(),
            _ => self.value(row),
        }
    }

    /// The side of the plot towards which a row's item grows from its base, if its measure is on an axis.
    pub fn growth(&self, row: usize) -> Option<Side> {
        let measure = self.measure()?;
        let rising = measure.rising_side()?;
        let base = match (self.second_end(), self.stacked.as_ref().map(|stacked| stacked.offset)) {
            (Some(end), _) => end.values.get(row).number_or_nan(),
            (None, Some(StackOffset::Center | StackOffset::Normalize)) => return Some(rising),
            (None, _) => crate::mark::zero_or_end(measure.scale()?, false).number_or_nan(),
        };
        Some(if self.value(row) < base { rising.opposite() } else { rising })
    }
}
