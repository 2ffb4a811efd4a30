//! Round intervals that cover a range of numbers.

use callout_base::{Diagnostic, Job, Limit, Node, Read, Result};

use crate::{Column, column::NULL};

/// What a spec asks of its bins. The default is `"bin": true`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BinParams {
    /// The most bins; 10 if not given. Vega-Lite takes 6 for some channels.
    pub maxbins: Option<f64>,
    /// The exact width.
    pub step: Option<f64>,
    /// The widths to choose from.
    pub steps: Option<Vec<f64>>,
    /// The least width.
    pub minstep: Option<f64>,
    /// The base whose powers are round widths; 10 if not given.
    pub base: Option<f64>,
    /// What a power may be divided by; 5 and 2 if not given.
    pub divide: Option<Vec<f64>>,
    /// The range to cover, in place of the data's.
    pub extent: Option<(f64, f64)>,
    /// The selection that `extent` names. While it holds an interval, put its length in `span`.
    #[doc(hidden)]
    pub extent_param: Option<String>,
    /// The length from which the width is chosen, in place of the extent's.
    #[doc(hidden)]
    pub span: Option<f64>,
    /// A number that must be a boundary.
    pub anchor: Option<f64>,
    /// Whether the ends are rounded outward to whole steps; true if not given.
    pub nice: Option<bool>,
    /// Whether the data is binned already.
    #[doc(hidden)]
    pub binned: bool,
}

/// Bins of one width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bins {
    /// Where the first begins.
    pub start: f64,
    /// Where the last ends.
    pub stop: f64,
    /// Their width.
    pub step: f64,
}

#[doc(hidden)]
impl BinParams {
    /// Vega's bins for data with this extent, as [`Column::extent`] gives it.
    pub fn bins(&self, extent: Option<(f64, f64)>, job: &Job) -> Result<Bins> {
        let (mut start, mut stop) = self.extent.or(extent).unwrap_or((0.0, 0.0));
        let span = [self.span.unwrap_or(0.0), stop - start, start.abs()].into_iter().find(|span| *span > 0.0);
        let step = self.step.unwrap_or_else(|| self.choose_step(span.unwrap_or(1.0)));
        if self.nice != Some(false) {
            // A start that rounding left a hair under a boundary still gets the bin before it.
            let below = (start / step + 1e-9).floor() * step;
            start = if start < below { below - step } else { below };
            stop = (stop / step).ceil() * step;
        }
        if stop == start {
            stop = start + step;
        }
        let count = ((stop - start) / step).ceil();
        if !count.is_finite() {
            return Err(Diagnostic::data("these numbers lie too far apart, or too close together, to be binned"));
        }
        job.limit(Limit::Bins, count as usize)?;
        let shift = self.anchor.map_or(0.0, |anchor| anchor - (start + step * ((anchor - start) / step).floor()));
        Ok(Bins { start: start + shift, stop: stop + shift, step })
    }

    fn choose_step(&self, span: f64) -> f64 {
        let most = self.maxbins.unwrap_or(10.0).max(1.0);
        if let Some(steps) = &self.steps {
            let too_fine = steps.iter().take_while(|step| **step < span / most).count();
            return steps.get(too_fine.saturating_sub(1)).copied().unwrap_or(span);
        }
        let (base, least) = (self.base.unwrap_or(10.0).max(1.01), self.minstep.unwrap_or(0.0));
        let log = |number: f64| libm::log(number) / libm::log(base);
        let power = libm::pow(base, (log(span) + 0.5).floor() - log(most).ceil());
        let mut step = power.max(least).max(f64::MIN_POSITIVE);
        while (span / step).ceil() > most {
            step *= base;
        }
        for divisor in self.divide.as_deref().unwrap_or(&[5.0, 2.0]) {
            let finer = step / divisor;
            if finer >= least && span / finer <= most {
                step = finer;
            }
        }
        step
    }
}

impl Read for BinParams {
    /// Reads a `bin` that is `true`, `"binned"` or an object. Leave out `false` before you call this.
    fn read(node: &Node) -> Result<Self> {
        if node.value == true || node.value == "binned" {
            return Ok(Self { binned: node.value == "binned", ..Self::default() });
        }
        let above = |least: f64| move |node: &Node| node.number_above(least);
        node.object(|object| {
            let (mut extent, mut extent_param) = (None, None);
            if let Some(node) = object.get("extent").filter(|node| !node.is_null()) {
                match node.child("param") {
                    Some(name) => extent_param = Some(name.string()?),
                    None => match node.list(Node::number)?[..] {
                        [least, greatest] if least <= greatest => extent = Some((least, greatest)),
                        _ => return Err(node.error("expected the least and then the greatest number")),
                    },
                }
            }
            Ok(Self {
                maxbins: object.optional("maxbins", above(0.0))?,
                step: object.optional("step", above(0.0))?,
                steps: object.optional("steps", |node| node.list(above(0.0)))?.filter(|steps| !steps.is_empty()),
                minstep: object.optional("minstep", Node::number)?,
                base: object.optional("base", above(1.0))?,
                divide: object.optional("divide", |node| node.list(above(0.0)))?,
                extent,
                extent_param,
                span: None,
                anchor: object.optional("anchor", Node::number)?,
                nice: object.optional("nice", Node::bool)?,
                binned: object.optional("binned", Node::bool)?.unwrap_or(false),
            })
        })
    }
}

impl Bins {
    /// The start of the bin that holds `number`; an infinity if it lies outside them all.
    pub fn floor(&self, number: f64) -> f64 {
        let Self { start, step, .. } = *self;
        let stop = start + ((self.stop - start) / step).ceil() * step;
        match number {
            _ if number < start => f64::NEG_INFINITY,
            _ if number > stop => f64::INFINITY,
            _ if number.is_nan() => number,
            _ => start + step * (1e-14 + (number.min(stop - step).max(start) - start) / step).floor(),
        }
    }

    /// The end of the bin that begins at `start`.
    pub fn end(&self, start: f64) -> f64 {
        self.start + self.step * (1.0 + (start - self.start) / self.step)
    }

    /// The start and the end of each row's bin; null where the row has no number.
    pub fn apply(&self, column: &Column) -> (Column, Column) {
        let bounds = |number: &f64| match self.floor(*number) {
            start if start.is_nan() => (NULL, NULL),
            start => (start, self.end(start)),
        };
        let (starts, ends) = column.numbers().iter().map(bounds).unzip();
        (Column::from_numbers(starts), Column::from_numbers(ends))
    }
}
