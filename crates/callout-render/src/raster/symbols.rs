//! Symbols, stamped in order.
//!
//! Items are taken in batches. One pass finds each item's stamp and lists it for the bands of rows that it touches;
//! then the bands are drawn, each in the items' order. So the pixels do not depend on the number of threads.

use callout_base::Result;
use callout_scene::{Affine, Attr, BezPath, BlendMode, Color, Paint, Stroke, Style, SymbolShape, Symbols, rotation};
use fearless_simd::{Level, Simd, dispatch};
use kurbo::Shape as _;
use rustc_hash::FxHashMap;
use tiny_skia::Pixmap;

use super::{
    Painter,
    bands::{self, FARTHEST_REACH, Frame},
    blend::{self, Tint},
    coverage::{PHASE_COUNT, PHASES, Silhouette},
    skia,
    stamp::{Band, Ink, Stamp},
    swarm::{Palette, Swarm},
};
use crate::{space::scale_of, stroke};

const BATCH_ITEMS: usize = 1 << 16;
/// With less work than this in a batch, counted in bytes of stamps, threads cost more than they save.
const PARALLEL_WORK: usize = if cfg!(test) { 1 } else { 4 << 20 };
/// Past this, the stamps are dropped and made again as needed.
const MOST_STAMP_BYTES: usize = 16 << 20;
/// A column with more values than this is rounded, so that items share stamps.
const MOST_EXACT_VALUES: usize = 32;
/// So many items of one look are likely to use each of its stamps.
const MANY_ALIKE: usize = 256;
const NO_STAMP: u32 = u32::MAX;

impl Painter<'_> {
    pub(super) fn symbols(&mut self, canvas: &mut Pixmap, symbols: &Symbols, transform: Affine) -> Result<()> {
        let mut batch = Batch::new(symbols, transform, canvas);
        if let Some(swarm) = batch.swarm(self.level) {
            return swarm.draw(canvas, self.level, self.job);
        }
        let mut next = 0;
        while next < symbols.len() {
            self.job.checkpoint()?;
            let (end, needs_path) = batch.fill(next);
            batch.draw(canvas, self.level);
            if needs_path {
                self.shape(canvas, &symbols.path(end), &symbols.styles.get(end), transform)?;
            }
            next = end + usize::from(needs_path);
        }
        Ok(())
    }
}

/// All that decides an item's coverage. The numbers are the bits of floats.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Look {
    shape: (std::mem::Discriminant<SymbolShape>, usize),
    radius: u32,
    angle: u32,
    stroke_width: u32,
    dash: usize,
    /// Whether there is a fill, and a stroke. `None` if one is a gradient.
    paints: Option<(bool, bool)>,
}

/// What a look covers about its center, and its stamps so far.
struct Figure {
    /// The fill and the stroke, or whichever there is.
    layers: Vec<Silhouette>,
    stamps: [u32; PHASE_COUNT],
}

#[derive(Clone, Copy)]
struct Press {
    x: i32,
    y: i32,
    stamp: u32,
    item: u32,
}

struct Batch<'a> {
    symbols: &'a Symbols,
    transform: Affine,
    frame: Frame,
    has_one_look: bool,
    inks: Inks<'a>,
    /// `None` for a look that cannot be stamped.
    looks: FxHashMap<Look, Option<usize>>,
    figures: Vec<Figure>,
    stamps: Vec<Stamp>,
    stamp_bytes: usize,
    figure_bytes: usize,
    bands: Vec<Vec<Press>>,
}

impl<'a> Batch<'a> {
    fn new(symbols: &'a Symbols, transform: Affine, canvas: &Pixmap) -> Self {
        let styles = &symbols.styles;
        let one_kind = |paints: &Attr<Option<Paint>>| paints.values().array_windows().all(|[a, b]| kind(a) == kind(b));
        let counts = [symbols.shape.values().len(), symbols.size.values().len(), symbols.angle.values().len()];
        let stroke_counts = [styles.stroke_width.values().len(), styles.dash.values().len()];
        let frame = Frame::new(canvas, transform);
        Self {
            symbols,
            transform,
            frame,
            has_one_look: counts == [1; 3]
                && stroke_counts == [1; 2]
                && one_kind(&styles.fill)
                && one_kind(&styles.stroke),
            inks: Inks::new(symbols),
            looks: FxHashMap::default(),
            figures: Vec::new(),
            stamps: Vec::new(),
            stamp_bytes: 0,
            figure_bytes: 0,
            bands: frame.lists(),
        }
    }

    fn is_full(&self) -> bool {
        self.stamp_bytes + self.figure_bytes > MOST_STAMP_BYTES
    }

    /// Lists items from `start` on. Gives the first that it did not list, and whether that one needs a path.
    fn fill(&mut self, start: usize) -> (usize, bool) {
        if self.is_full() {
            (self.looks, self.figures, self.stamps, self.stamp_bytes, self.figure_bytes) = Default::default();
        }
        let end = self.symbols.len().min(start + BATCH_ITEMS);
        let common = self.has_one_look.then(|| self.figure(start));
        for item in start..end {
            if self.is_full() {
                return (item, false);
            }
            let Some(figure) = common.unwrap_or_else(|| self.figure(item)) else { return (item, true) };
            let Some(spot) = self.frame.spot(self.symbols.x[item], self.symbols.y[item]) else { continue };
            let stamp = self.stamp(figure, spot.phase);
            let press = Press { x: spot.x, y: spot.y, stamp, item: item as u32 };
            for band in &mut self.bands[self.frame.bands(&spot, self.stamps[stamp as usize].row_span())] {
                band.push(press);
            }
        }
        (end, false)
    }

    fn draw(&mut self, canvas: &mut Pixmap, level: Level) {
        let presses: usize = self.bands.iter().map(Vec::len).sum();
        let work = presses * (self.stamp_bytes / self.stamps.len().max(1));
        bands::draw_each(canvas, &mut self.bands, work >= PARALLEL_WORK, |band, presses| {
            dispatch!(level, simd => press_all(simd, band, presses, &self.stamps, &self.inks));
        });
    }

    /// The quicker way to draw all items, if they are many and alike.
    fn swarm(&mut self, level: Level) -> Option<Swarm<'_>> {
        if !self.has_one_look || self.symbols.len() < MANY_ALIKE {
            return None;
        }
        let figure = self.figure(0)?;
        let stamps: [u32; PHASE_COUNT] = std::array::from_fn(|phase| self.stamp(figure, phase));
        let palette = match &self.inks {
            Inks::One(ink) => Palette { inks: std::slice::from_ref(ink), index: &[] },
            Inks::Table(inks, index) => Palette { inks, index },
            Inks::Computed(_) => return None,
        };
        Swarm::new(self.symbols, self.frame, stamps.map(|stamp| &self.stamps[stamp as usize]), palette, level)
    }

    /// The index of an item's figure, or `None` if it cannot be stamped.
    fn figure(&mut self, item: usize) -> Option<usize> {
        let look = self.look(item);
        if let Some(&known) = self.looks.get(&look) {
            return known;
        }
        let figure = self.outline(look, item).map(|figure| {
            self.figure_bytes += figure.layers.iter().map(Silhouette::bytes).sum::<usize>();
            self.figures.push(figure);
            self.figures.len() - 1
        });
        self.looks.insert(look, figure);
        figure
    }

    /// Rounding moves no edge by more than an eighth of a pixel.
    fn look(&self, item: usize) -> Look {
        let (symbols, styles, scale) = (self.symbols, &self.symbols.styles, self.transform.as_coeffs()[0].abs() as f32);
        let rounded = |value: f32, column: &Attr<f32>, steps: f32| match column.values().len() > MOST_EXACT_VALUES {
            true => (value * steps + 0.5) as u32 as f32 / steps,
            false => value,
        };
        let radius = symbols.size.get(item).max(0.0).sqrt() * scale / 2.0;
        let radius = rounded(radius, &symbols.size, if radius < 2.0 { 32.0 } else { 8.0 });
        let shape = symbols.shape.get(item);
        let angle = match *symbols.angle.get(item) {
            0.0 => 0.0,
            angle => rounded(angle.rem_euclid(360.0), &symbols.angle, (radius as u32 / 8 + 1) as f32),
        };
        let dash = styles.dash.get(item);
        Look {
            shape: (
                std::mem::discriminant(shape),
                if let SymbolShape::Custom(path) = shape { address(&**path) } else { 0 },
            ),
            radius: radius.to_bits(),
            angle: angle.to_bits(),
            stroke_width: rounded(styles.stroke_width.get(item) * scale, &styles.stroke_width, 16.0).to_bits(),
            dash: dash.first().map_or(0, address),
            paints: kind(styles.fill.get(item)).zip(kind(styles.stroke.get(item))),
        }
    }

    fn outline(&self, look: Look, item: usize) -> Option<Figure> {
        let [radius, angle, width] =
            [look.radius, look.angle, look.stroke_width].map(|bits| f32::from_bits(bits).into());
        let Style { fill, stroke, blend, .. } = self.symbols.styles.get(item);
        let mirrored = self.transform.as_coeffs()[0] < 0.0;
        let path: BezPath = rotation(angle) * self.symbols.outline(item, 4.0 * radius * radius);
        let stroke = stroke.map(|stroke| Stroke { width, ..stroke::scaled(&stroke, scale_of(self.transform)) });
        let margin = stroke.as_ref().map_or(0.0, stroke::reach) + 1.0;
        let bounds = path.bounding_box().inflate(margin, margin);
        let fits = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().all(|side| side.abs() < FARTHEST_REACH);
        if look.paints.is_none() || blend != BlendMode::Normal || mirrored || !fits || !path.is_finite() {
            return None;
        }
        if stroke.as_ref().is_some_and(|stroke| stroke::count_dashes(stroke, &path).is_none()) {
            return None;
        }
        let path = skia::path(&path).filter(|_| radius > 0.0);
        let layers = path.map(|path| Silhouette::layers(&path, fill.is_some(), stroke.as_ref()));
        Some(Figure { layers: layers.unwrap_or_default(), stamps: [NO_STAMP; _] })
    }

    /// The index of a figure's stamp for a phase.
    #[inline]
    fn stamp(&mut self, figure: usize, phase: usize) -> u32 {
        match self.figures[figure].stamps[phase] {
            NO_STAMP => self.make_stamp(figure, phase),
            known => known,
        }
    }

    #[cold]
    fn make_stamp(&mut self, figure: usize, phase: usize) -> u32 {
        let figure = &mut self.figures[figure];
        let mut shapes = figure.layers.iter().map(|layer| layer.coverage(phase as i32 % PHASES, phase as i32 / PHASES));
        let stamp = shapes.next().map(|under| Stamp::new(&under, shapes.next().as_ref())).unwrap_or_default();
        self.stamp_bytes += stamp.bytes();
        self.stamps.push(stamp);
        let index = self.stamps.len() as u32 - 1;
        figure.stamps[phase] = index;
        index
    }
}

#[inline(always)]
fn press_all<S: Simd>(simd: S, band: &mut Band<'_>, presses: &[Press], stamps: &[Stamp], inks: &Inks<'_>) {
    for press in presses {
        stamps[press.stamp as usize].press(simd, band, press.x, press.y, &inks.get(press.item as usize));
    }
}

/// Each item's ink, from a table where one column alone decides it.
enum Inks<'a> {
    One(Ink),
    Table(Vec<Ink>, &'a [u32]),
    Computed(&'a callout_scene::Styles),
}

impl<'a> Inks<'a> {
    fn new(symbols: &'a Symbols) -> Self {
        let styles = &symbols.styles;
        let opacities = [&styles.opacity, &styles.fill_opacity, &styles.stroke_opacity];
        let (Some(&[opacity]), Some(&[fill_opacity]), Some(&[stroke_opacity])) =
            opacities.map(|column| Some(column.values())).into()
        else {
            return Self::Computed(styles);
        };
        let ink = |fill, stroke| ink((fill, fill_opacity), (stroke, stroke_opacity), opacity);
        match (&styles.fill, &styles.stroke) {
            (Attr::Uniform(fill), Attr::Uniform(stroke)) => Self::One(ink(fill, stroke)),
            (Attr::Indexed { values, index }, Attr::Uniform(stroke)) => {
                Self::Table(values.iter().map(|fill| ink(fill, stroke)).collect(), index)
            }
            (Attr::Uniform(fill), Attr::Indexed { values, index }) => {
                Self::Table(values.iter().map(|stroke| ink(fill, stroke)).collect(), index)
            }
            _ => Self::Computed(styles),
        }
    }

    #[inline(always)]
    fn get(&self, item: usize) -> Ink {
        match self {
            Self::One(ink) => *ink,
            Self::Table(inks, index) => inks[index[item] as usize],
            Self::Computed(styles) => ink(
                (styles.fill.get(item), *styles.fill_opacity.get(item)),
                (styles.stroke.get(item), *styles.stroke_opacity.get(item)),
                *styles.opacity.get(item),
            ),
        }
    }
}

#[inline]
fn ink(fill: (&Option<Paint>, f32), stroke: (&Option<Paint>, f32), opacity: f32) -> Ink {
    let color = |paint: &Option<Paint>| if let Some(Paint::Color(color)) = paint { *color } else { Color::TRANSPARENT };
    match (fill, stroke) {
        ((None, _), (paint, own)) | ((paint, own), (None, _)) => Tint::new(color(paint), own * opacity).into(),
        _ => Ink {
            under: Tint::new(color(fill.0), fill.1),
            over: Tint::new(color(stroke.0), stroke.1),
            opacity: blend::weight(opacity),
        },
    }
}

/// Whether there is a color, or `None` for a gradient.
fn kind(paint: &Option<Paint>) -> Option<bool> {
    (!matches!(paint, Some(Paint::Gradient(_)))).then_some(paint.is_some())
}

fn address<T>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}
