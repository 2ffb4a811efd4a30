//! Very many symbols of one look in a few inks, as a dense scatterplot has them.
//!
//! What each stamp does in each ink is worked out once, and where it lands is worked out as it is listed. The pixels are
//! those that pressing the stamps would give.

use std::{num::NonZeroU8, ops::Range};

use callout_base::{Job, Result};
use callout_scene::Symbols;
use fearless_simd::{Level, Simd, dispatch};
use tiny_skia::Pixmap;

use super::{
    bands::{self, BAND_ROWS, Frame},
    coverage::{PHASE_COUNT, PHASES},
    glaze::{BLOCK, BLOCK_BYTES, StoredGlaze},
    stamp::{Band, Ink, LONGEST_STEPPED_SIDE, Stamp, nearest_step},
};

const BATCH_ITEMS: usize = 1 << 17;
/// More would not stay in the processor's cache.
const MOST_GLAZES: usize = 4096;
/// A glaze must be used about this often to pay for itself.
const FEWEST_USES: usize = 16;
/// With fewer blocks than this to paint, threads cost more than they save.
const PARALLEL_BLOCKS: usize = if cfg!(test) { 1 } else { 400_000 };

/// The inks of some symbols.
#[derive(Clone, Copy)]
pub(super) struct Palette<'a> {
    pub inks: &'a [Ink],
    /// Each item's index in `inks`. It is empty if there is only one.
    pub index: &'a [u32],
}

impl Palette<'_> {
    #[inline(always)]
    fn index_of(&self, item: usize) -> usize {
        self.index.get(item).map_or(0, |index| *index as usize)
    }
}

/// What is to be done in a band.
#[derive(Clone, Copy)]
enum Step {
    /// Rows of glazes, from the one with the index `first` on, at a byte of the band.
    Glaze { at: u32, first: u16, rows: u8, columns: NonZeroU8 },
    /// An item that is not wholly on the canvas.
    Press { item: u32 },
}

/// Where a stamp lies about its origin, and where its glazes in the first ink start.
#[derive(Clone, Copy)]
struct Phase {
    left: i32,
    top: i32,
    columns: NonZeroU8,
    first: usize,
}

pub(super) struct Swarm<'a> {
    symbols: &'a Symbols,
    frame: Frame,
    stamps: [&'a Stamp; PHASE_COUNT],
    palette: Palette<'a>,
    phases: [Phase; PHASE_COUNT],
    /// All stamps get the same number, so that the processor can foresee where each ends.
    rows: usize,
    glazes: Vec<StoredGlaze>,
    glazes_per_ink: usize,
}

impl<'a> Swarm<'a> {
    /// `stamps` are those of the one look. None if this way would not pay.
    pub(super) fn new(
        symbols: &'a Symbols,
        frame: Frame,
        stamps: [&'a Stamp; PHASE_COUNT],
        palette: Palette<'a>,
        level: Level,
    ) -> Option<Self> {
        if stamps.iter().any(|stamp| stamp.blocks_per_row() == 0) {
            return None;
        }
        let rows = stamps.iter().map(|stamp| stamp.row_span().len()).max()?;
        let mut glazes_per_ink = 0;
        let phases = stamps.map(|stamp| {
            let first = glazes_per_ink;
            glazes_per_ink += rows * stamp.blocks_per_row();
            Phase {
                left: stamp.left(),
                top: stamp.row_span().start,
                columns: NonZeroU8::new(stamp.blocks_per_row() as u8).unwrap_or(NonZeroU8::MIN),
                first,
            }
        });
        let count = glazes_per_ink * palette.inks.len();
        let pays = count <= MOST_GLAZES && symbols.len() >= FEWEST_USES * PHASE_COUNT * palette.inks.len();
        if !pays || rows > BAND_ROWS || frame.width.max(frame.height) as u32 > LONGEST_STEPPED_SIDE {
            return None;
        }
        let mut glazes = Vec::with_capacity(count);
        for ink in palette.inks {
            for stamp in stamps {
                dispatch!(level, simd => glazes.extend(stamp.glazes(simd, ink, rows)));
            }
        }
        Some(Self { symbols, frame, stamps, palette, phases, rows, glazes, glazes_per_ink })
    }

    pub(super) fn draw(&self, canvas: &mut Pixmap, level: Level, job: &Job) -> Result<()> {
        let mut lists = self.frame.lists();
        for start in (0..self.symbols.len()).step_by(BATCH_ITEMS) {
            job.checkpoint()?;
            let items = start..self.symbols.len().min(start + BATCH_ITEMS);
            let is_parallel = items.len() * self.glazes_per_ink / PHASE_COUNT >= PARALLEL_BLOCKS;
            dispatch!(level, _simd => self.list(items, &mut lists));
            bands::draw_each(canvas, &mut lists, is_parallel, |band, steps| {
                dispatch!(level, simd => self.follow(simd, band, steps));
            });
        }
        Ok(())
    }

    #[inline(always)]
    fn list(&self, items: Range<usize>, lists: &mut [Vec<Step>]) {
        let Self { frame, palette, rows, glazes_per_ink, .. } = *self;
        let stride = 4 * frame.width as usize;
        let places = self.symbols.x[items.clone()].iter().zip(&self.symbols.y[items.clone()]);
        for (item, (x, y)) in items.zip(places) {
            let [x, y] = frame.pixel(*x, *y);
            let [x, y] = [nearest_step(x), nearest_step(y)];
            let phase = &self.phases[((y & (PHASES - 1)) * PHASES + (x & (PHASES - 1))) as usize];
            let columns = usize::from(phase.columns.get());
            // What lies before the canvas wraps round to far past it.
            let left = ((x >> PHASES.ilog2()) + phase.left) as u32 as usize;
            let top = ((y >> PHASES.ilog2()) + phase.top) as u32 as usize;
            if left.saturating_add(columns * BLOCK) > frame.width as usize
                || top.saturating_add(rows) > frame.height as usize
            {
                self.list_at_edge(item, lists);
                continue;
            }
            let step = |row: usize, first: usize, rows: usize| Step::Glaze {
                at: (row * stride + 4 * left) as u32,
                first: first as u16,
                rows: rows as u8,
                columns: phase.columns,
            };
            let first = palette.index_of(item) * glazes_per_ink + phase.first;
            let upper_rows = rows.min(BAND_ROWS - top % BAND_ROWS);
            lists[top / BAND_ROWS].push(step(top % BAND_ROWS, first, upper_rows));
            if upper_rows < rows {
                lists[top / BAND_ROWS + 1].push(step(0, first + upper_rows * columns, rows - upper_rows));
            }
        }
    }

    #[cold]
    fn list_at_edge(&self, item: usize, lists: &mut [Vec<Step>]) {
        let Some(spot) = self.frame.spot(self.symbols.x[item], self.symbols.y[item]) else { return };
        for list in &mut lists[self.frame.bands(&spot, self.stamps[spot.phase].row_span())] {
            list.push(Step::Press { item: item as u32 });
        }
    }

    #[inline(always)]
    fn follow<S: Simd>(&self, simd: S, band: &mut Band<'_>, steps: &[Step]) {
        let stride = 4 * self.frame.width as usize;
        let glazes = &self.glazes[..];
        for step in steps {
            match *step {
                Step::Glaze { at, first, rows, columns: NonZeroU8::MIN } => {
                    let pixels = &mut *band.bytes;
                    let mut at = at as usize;
                    for glaze in &glazes[first.into()..][..rows.into()] {
                        glaze.apply(simd, &mut pixels[at..at + BLOCK_BYTES]);
                        at += stride;
                    }
                }
                Step::Glaze { at, first, rows, columns } => {
                    let mut glazes = glazes[first.into()..].iter();
                    for row in 0..usize::from(rows) {
                        let pixels =
                            &mut band.bytes[at as usize + row * stride..][..usize::from(columns.get()) * BLOCK_BYTES];
                        for (eight, glaze) in pixels.as_chunks_mut::<BLOCK_BYTES>().0.iter_mut().zip(&mut glazes) {
                            glaze.apply(simd, eight);
                        }
                    }
                }
                Step::Press { item } => self.press(simd, band, item as usize),
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn press<S: Simd>(&self, simd: S, band: &mut Band<'_>, item: usize) {
        let Some(spot) = self.frame.spot(self.symbols.x[item], self.symbols.y[item]) else { return };
        let ink = &self.palette.inks[self.palette.index_of(item)];
        simd.vectorize(
            #[inline(always)]
            || self.stamps[spot.phase].press(simd, band, spot.x, spot.y, ink),
        );
    }
}
