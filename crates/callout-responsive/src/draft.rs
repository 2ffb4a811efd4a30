//! Trial drawings of a spec.

use std::{cell::RefCell, rc::Rc};

use callout_annotate::{Entry, Report, Status};
use callout_base::{Document, ErrorKind, Held, Job, Result, json_memory};
use callout_layout::{Chart, Outline};
use callout_scene::{Fonts, Rect, Scene, Vec2};
use serde_json::Value;

use crate::{
    model::Model,
    select::marks_of,
    spec::{Spec, annotation},
};

/// Draws a spec as the final render will, so that rules and costs rest on real layouts.
///
/// Warnings must go to the `job` that each call is given: most drafts are thrown away.
pub trait Drafter {
    /// The fonts that measure the chart's text.
    fn fonts(&self) -> &Fonts;

    /// Reads the spec, and loads no data.
    fn outline(&self, document: &Document, job: &Job) -> Result<Outline>;

    /// Lays out the chart at the size that the document gives it.
    fn lay_out(&self, document: &Document, job: &Job) -> Result<Chart>;

    /// Places the document's annotations on its chart.
    fn annotate(&self, document: &Document, chart: Chart, job: &Job) -> Result<(Scene, Report)>;
}

/// A chart with its annotations placed.
pub(crate) struct Drawing {
    pub chart: Rc<Chart>,
    pub scene: Scene,
    pub report: Report,
}

impl Drawing {
    /// How far the chart has moved in its image, to make room for annotations.
    pub fn growth(&self) -> Vec2 {
        self.scene.root.offset - self.chart.scene.root.offset
    }

    /// The instances of the annotation at `pointer`.
    pub fn instances(&self, pointer: &str) -> impl Iterator<Item = &Entry> {
        self.report.annotations.iter().filter(move |entry| entry.path == pointer)
    }

    /// Those of them that have found a target.
    pub fn targeted(&self, pointer: &str) -> impl Iterator<Item = &Entry> {
        self.instances(pointer).filter(|entry| entry.status != Status::NoTarget)
    }

    /// The first plot that the annotation at `pointer` sees, in the report's pixels.
    pub fn plot_of(&self, pointer: &str) -> Option<Rect> {
        let (_, mark) = marks_of(&self.chart, annotation::view_of(pointer)).next()?;
        Some(self.chart.views[mark.view].plot + self.growth())
    }
}

/// Makes drafts of variants of one document, and remembers the latest few.
pub(crate) struct Drafts<'a> {
    pub document: &'a Document,
    pub drafter: &'a dyn Drafter,
    job: &'a Job,
    models: Recent<Model>,
    charts: Recent<Chart>,
    drawings: Recent<Drawing>,
}

impl<'a> Drafts<'a> {
    pub fn new(document: &'a Document, drafter: &'a dyn Drafter, job: &'a Job) -> Self {
        Self {
            document,
            drafter,
            job,
            models: Recent::default(),
            charts: Recent::default(),
            drawings: Recent::default(),
        }
    }

    pub fn model(&self, spec: &Spec) -> Result<Rc<Model>> {
        self.get(&self.models, &spec.root, || {
            self.drafter.outline(&self.document.with_root(spec.provisional()), &self.job.scratch()).map(Model::new)
        })
    }

    pub fn chart(&self, root: &Value) -> Result<Rc<Chart>> {
        self.get(&self.charts, root, || {
            self.drafter.lay_out(&self.document.with_root(root.clone()), &self.job.scratch())
        })
    }

    pub fn drawing(&self, root: &Value) -> Result<Rc<Drawing>> {
        self.get(&self.drawings, root, || {
            let (chart, document) = (self.chart(root)?, self.document.with_root(root.clone()));
            let (scene, report) = self.drafter.annotate(&document, Chart::clone(&chart), &self.job.scratch())?;
            Ok(Drawing { chart, scene, report })
        })
    }

    /// What is remembered must not be the reason why a draft finds no memory.
    fn get<T>(&self, recent: &Recent<T>, root: &Value, make: impl Fn() -> Result<T>) -> Result<Rc<T>> {
        recent.get(root, self.job, &make).or_else(|error| {
            if error.kind() != ErrorKind::Limit
                || !(self.models.forget() | self.charts.forget() | self.drawings.forget())
            {
                return Err(error);
            }
            recent.get(root, self.job, &make)
        })
    }
}

/// The results for the specs that were used last.
struct Recent<T>(RefCell<Vec<Remembered<T>>>);

struct Remembered<T> {
    root: Value,
    result: Rc<T>,
    _root_memory: Held,
}

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Recent<T> {
    const KEPT: usize = 6;

    fn get(&self, root: &Value, job: &Job, make: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        let place = self.0.borrow().iter().position(|known| known.root == *root);
        let entry = match place {
            Some(place) => self.0.borrow_mut().remove(place),
            None => Remembered {
                _root_memory: job.budget().hold(json_memory(root))?,
                root: root.clone(),
                result: Rc::new(make()?),
            },
        };
        let (result, mut entries) = (Rc::clone(&entry.result), self.0.borrow_mut());
        entries.insert(0, entry);
        entries.truncate(Self::KEPT);
        Ok(result)
    }

    /// Drops all results, and tells whether there were any.
    fn forget(&self) -> bool {
        !self.0.take().is_empty()
    }
}
