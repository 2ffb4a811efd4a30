//! Least-squares polynomials, by Forsythe's method: a sum of polynomials that are orthogonal over the points.
//! It needs no system of equations, and so stays exact where x is large, as dates are.

/// One orthogonal polynomial: `(x - shift)` times the one before, less `drop` times the one before that.
struct Term {
    shift: f64,
    drop: f64,
    weight: f64,
}

pub(crate) struct Polynomial {
    mean: f64,
    /// x is divided by this, so that high powers neither overflow nor vanish.
    scale: f64,
    terms: Vec<Term>,
}

impl Polynomial {
    /// Fits `[x, y, weight]` points. Orders that the points cannot tell apart get zero.
    pub fn fit(points: &[[f64; 3]], order: usize) -> Self {
        let sum = |of: &dyn Fn(usize) -> f64| (0..points.len()).map(|index| points[index][2] * of(index)).sum::<f64>();
        let mut norm = sum(&|_| 1.0);
        let mean = sum(&|index| points[index][1]) / norm;
        let xs = || points.iter().map(|point| point[0]);
        let span = xs().fold(f64::MIN, f64::max) - xs().fold(f64::MAX, f64::min);
        let scale = if span > 0.0 { span } else { 1.0 };
        let (mut before, mut last, mut drop) = (vec![0.0; points.len()], vec![1.0; points.len()], 0.0);
        let mut terms = Vec::new();
        for _ in 0..order {
            let shift = sum(&|index| points[index][0] / scale * last[index] * last[index]) / norm;
            for ((x, before), last) in xs().zip(&mut before).zip(&mut last) {
                (*before, *last) = (*last, (x / scale - shift) * *last - drop * *before);
            }
            let new_norm = sum(&|index| last[index] * last[index]);
            if span <= 0.0 || new_norm <= 1e-18 * norm {
                terms.resize_with(order, || Term { shift: 0.0, drop: 0.0, weight: 0.0 });
                break;
            }
            terms.push(Term { shift, drop, weight: sum(&|index| (points[index][1] - mean) * last[index]) / new_norm });
            (drop, norm) = (new_norm / norm, new_norm);
        }
        Self { mean, scale, terms }
    }

    pub fn at(&self, x: f64) -> f64 {
        let (mut before, mut last, mut y) = (0.0, 1.0, self.mean);
        for term in &self.terms {
            (before, last) = (last, (x / self.scale - term.shift) * last - term.drop * before);
            y += term.weight * last;
        }
        y
    }

    /// The factors of 1, x, x² and so on.
    pub fn coefficients(&self) -> Vec<f64> {
        let zeros = vec![0.0; self.terms.len() + 1];
        let (mut before, mut last, mut sum) = (zeros.clone(), zeros.clone(), zeros);
        (last[0], sum[0]) = (1.0, self.mean);
        for term in &self.terms {
            let times_x = std::iter::once(0.0).chain(last.iter().map(|factor| factor / self.scale));
            let next = times_x
                .zip(&last)
                .zip(&before)
                .map(|((raised, last), before)| raised - term.shift * last - term.drop * before);
            let next: Vec<f64> = next.collect();
            sum.iter_mut().zip(&next).for_each(|(sum, factor)| *sum += term.weight * factor);
            before = std::mem::replace(&mut last, next);
        }
        sum
    }
}
