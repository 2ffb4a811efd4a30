//! Projects many shapes within the limit on vertices, and each only once if that will do.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

use callout_base::{Cost, Diagnostic, Job, Limit, Result};
use callout_geo::{Coord, Draft, Figure, Geometry, Projection, Rect, TooManyVertices, Zoomed};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// With fewer vertices than this, starting threads costs more than it saves.
const FEW_VERTICES: usize = 50_000;
/// A vertex is projected into a figure, and copied from there into a path.
const DRAWN_VERTEX: Cost = Cost { bytes: 100, steps: 80 };

/// A map's shapes through its trial projection, by the addresses of their geometries. Those must outlive it.
#[derive(Default)]
pub struct Drafts(FxHashMap<usize, Draft>);

impl Drafts {
    /// The box around what shows of each geometry.
    pub fn measure(
        &mut self,
        trial: &Projection,
        geometries: &[Arc<Geometry>],
        job: &Job,
    ) -> Result<Vec<Option<Rect>>> {
        let tally = Tally::new(geometries, job)?;
        let measured = for_each(geometries, |geometry| {
            let draft = tally.admit(trial.draft(geometry, tally.most), Draft::figure)?;
            Ok((draft.figure().bounds(), draft.is_reusable().then_some(draft)))
        })?;
        job.keep(tally.finish()?, Cost { bytes: size_of::<Coord>(), steps: 0 })?;
        self.0.reserve(geometries.len());
        let keep = |(geometry, (bounds, draft)): (_, (_, Option<Draft>))| {
            self.0.extend(draft.map(|draft| (address(geometry), draft)));
            bounds
        };
        Ok(geometries.iter().zip(measured).map(keep).collect())
    }

    /// What `finish` makes of each geometry's figure through one of the map's projections.
    pub fn project<T: Send>(
        &self,
        projection: &Projection,
        geometries: &[Arc<Geometry>],
        job: &Job,
        finish: impl Fn(Zoomed) -> T + Sync,
    ) -> Result<Vec<T>> {
        let tally = Tally::new(geometries, job)?;
        let results = for_each(geometries, |geometry| {
            let reused = self.0.get(&address(geometry)).and_then(|draft| projection.reuse(draft));
            let figure = reused.map_or_else(|| projection.draft(geometry, tally.most).map(Zoomed::from), Ok);
            tally.admit(figure, Zoomed::source).map(&finish)
        })?;
        tally.finish().map(|_| results)
    }
}

fn address(geometry: &Arc<Geometry>) -> usize {
    Arc::as_ptr(geometry).addr()
}

fn for_each<T: Send>(
    geometries: &[Arc<Geometry>],
    work: impl Fn(&Arc<Geometry>) -> Result<T> + Sync + Send,
) -> Result<Vec<T>> {
    match geometries.iter().map(|geometry| geometry.vertex_count()).sum() {
        0..FEW_VERTICES => geometries.iter().map(work).collect(),
        _ => {
            callout_threads::prepare();
            geometries.par_iter().map(work).collect()
        }
    }
}

/// Counts the vertices of figures, with the points that are added along their edges.
struct Tally<'a> {
    job: &'a Job,
    most: usize,
    /// The vertices of the geometries, which are paid for beforehand.
    given: usize,
    drawn: AtomicUsize,
}

impl<'a> Tally<'a> {
    fn new(geometries: &[Arc<Geometry>], job: &'a Job) -> Result<Self> {
        let given: usize = geometries.iter().map(|geometry| geometry.vertex_count()).sum();
        job.budget().spend(given * DRAWN_VERTEX.steps)?;
        let most = (job.limits().get(Limit::Vertices) as usize).min(job.budget().room() / DRAWN_VERTEX.bytes);
        Ok(Self { job, most, given, drawn: AtomicUsize::new(0) })
    }

    /// Pays for the points that were added, and gives the count of all.
    fn finish(self) -> Result<usize> {
        let drawn = self.drawn.into_inner();
        self.job.budget().spend(drawn.saturating_sub(self.given) * DRAWN_VERTEX.steps).map(|()| drawn)
    }

    fn admit<T>(&self, projected: std::result::Result<T, TooManyVertices>, figure: fn(&T) -> &Figure) -> Result<T> {
        self.job.checkpoint()?;
        let too_many = self.most.saturating_add(1);
        let count = projected.as_ref().map_or(too_many, |projected| figure(projected).vertex_count());
        let total = self.drawn.fetch_add(count, Ordering::Relaxed).saturating_add(count);
        // The total depends on which thread came first, and the message must not.
        self.job.limit(Limit::Vertices, total.min(too_many))?;
        self.job.budget().admit(total.min(too_many).saturating_mul(DRAWN_VERTEX.bytes))?;
        projected.map_err(|TooManyVertices| Diagnostic::data("a shape has too many vertices"))
    }
}
