//! Scales from a continuous domain to numbers or colors.

use callout_base::Color;
use rustc_hash::FxHashMap;

use super::transform::Transform;
use crate::{Ramp, Visual, Visuals};

/// The transformed domain: two or more stops, with a leg between each pair.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Legs {
    pub transform: Transform,
    stops: Vec<f64>,
    /// The least and the greatest input, if inputs are clamped.
    clamp: Option<(f64, f64)>,
}

impl Legs {
    pub fn new(domain: &[f64], transform: Transform, clamp: bool) -> Self {
        let mut stops: Vec<_> = domain.iter().map(|x| transform.apply(*x)).collect();
        stops.resize(stops.len().max(2), f64::NAN);
        let ends = domain.first().zip(domain.last()).map(|(start, end)| (start.min(*end), start.max(*end)));
        Self { transform, stops, clamp: ends.filter(|(min, max)| clamp && min <= max) }
    }

    fn count(&self) -> usize {
        self.stops.len() - 1
    }

    #[inline]
    fn locate(&self, x: f64) -> (usize, f64) {
        locate(&self.stops, self.transform.apply(self.clamped(x)))
    }

    #[inline]
    pub fn clamped(&self, x: f64) -> f64 {
        self.clamp.map_or(x, |(min, max)| x.clamp(min, max))
    }

    pub fn number(&self, x: f64, range: &[f64]) -> f64 {
        let (leg, t) = self.locate(x);
        blend(range[leg], range[leg + 1], t)
    }

    /// `place` of the fraction of each input, if there is one plain leg. Each usual transform gets a tight loop.
    fn on_one_leg<T>(&self, inputs: &[f64], mut place: impl FnMut(f64) -> T) -> Option<Vec<T>> {
        let (&[start, end], None) = (&self.stops[..], self.clamp) else { return None };
        let mut place = |x: f64| place((x - start) / (end - start));
        (start != end).then(|| match self.transform {
            Transform::Identity => inputs.iter().map(|x| place(*x)).collect(),
            Transform::SQRT => inputs.iter().map(|x| place(Transform::SQRT.apply(*x))).collect(),
            transform => inputs.iter().map(|x| place(transform.apply(*x))).collect(),
        })
    }

    pub fn numbers<T>(&self, inputs: &[f64], range: &[f64], finish: impl Fn(f64) -> T) -> Vec<T> {
        let (from, to) = (range[0], range[1]);
        self.on_one_leg(inputs, |t| finish(blend(from, to, t)))
            .unwrap_or_else(|| inputs.iter().map(|x| finish(self.number(*x, range))).collect())
    }

    pub fn invert(&self, output: f64, range: &[f64]) -> f64 {
        let (leg, t) = locate(range, output);
        self.clamped(self.transform.undo(blend(self.stops[leg], self.stops[leg + 1], t)))
    }

    /// How far along a ramp `x` lies, when each leg takes an equal share of it.
    #[inline]
    fn along(&self, x: f64) -> f64 {
        match self.locate(x) {
            (leg, t) if self.count() == 2 && self.stops[leg] == self.stops[leg + 1] && !t.is_nan() => 0.5,
            (leg, t) => (leg as f64 + t) / self.count() as f64,
        }
    }

    pub fn color(&self, x: f64, ramp: &Ramp) -> Visual {
        Some(self.along(x)).filter(|t| !t.is_nan()).map_or(Visual::None, |t| ramp.at(t).into())
    }

    /// A ramp has a few hundred 8-bit colors. For a long column it is cut into many more cells than that, and only a
    /// row in a cell whose two ends differ is blended by itself.
    pub fn colors(&self, inputs: &[f64], ramp: &Ramp) -> Visuals {
        const CELLS: usize = 1 << 15;
        let mut values = vec![Visual::None];
        let mut known = FxHashMap::<Color, u32>::default();
        let mut code_at = |t: f64| {
            *known.entry(ramp.at(t)).or_insert_with_key(|color| {
                values.push(Visual::Color(*color));
                values.len() as u32 - 1
            })
        };
        let edges = if inputs.len() > 2 * CELLS { CELLS + 1 } else { 0 };
        let edges: Vec<u32> = (0..edges).map(|edge| code_at(edge as f64 / CELLS as f64)).collect();
        let mut code = |t: f64| {
            let cell = (t * CELLS as f64) as u32 as usize;
            match edges.get(cell..cell.saturating_add(2)) {
                _ if t.is_nan() => 0,
                Some(&[start, end]) if start == end && t >= 0.0 => start,
                _ => code_at(t),
            }
        };
        let codes =
            self.on_one_leg(inputs, &mut code).unwrap_or_else(|| inputs.iter().map(|x| code(self.along(*x))).collect());
        Visuals { values, codes }
    }
}

/// The leg of `stops`, which rise or fall, that holds `x`, and the fraction of the way along it.
#[inline]
fn locate(stops: &[f64], x: f64) -> (usize, f64) {
    let last = stops.len() - 1;
    let falls = stops[last] < stops[0];
    let leg = stops[1..last].partition_point(|stop| if falls { *stop > x } else { *stop <= x });
    let (start, end) = (stops[leg], stops[leg + 1]);
    let t = if start == end && !x.is_nan() { 0.5 } else { (x - start) / (end - start) };
    (leg, t)
}

#[inline]
fn blend(from: f64, to: f64, t: f64) -> f64 {
    from * (1.0 - t) + to * t
}
