//! A channel's mapping: a chain of operators that ends in a scale.

mod bin;
mod categories;
mod operator;
mod period;

use std::{borrow::Cow, fmt, sync::Arc};

pub use bin::Bin;
use callout_base::Result;
use callout_data::{Column, ColumnKind, Env, Value};
pub use categories::Categories;
pub use operator::{Categorize, Freshness, Project};
pub use period::Period;

use self::operator::{Operator, through};
use crate::{Domain, Guide, Scale, ScaleBuilder, ScaleDef, ScaleKind, Visual, Visuals};

/// The way from a channel's data to its visual values, and the one source of its axis or legend.
///
/// The operators run in the order in which they were added, and the scale comes last. A scale that is discretizing or
/// has bins counts as a categorizer, and any other as a projection.
pub struct Mapping {
    operators: Vec<Operator>,
    scale: Arc<Scale>,
    /// If the scale follows the data: how it is built, and what has reached it.
    learner: Option<(ScaleBuilder, Domain)>,
    /// What the identity categorizer at the head of a chain of projections has seen.
    inputs: Domain,
    inputs_are_dates: bool,
    /// Whether the scale, and not the last categorizer, chooses the guide's values.
    is_ticked_by_scale: bool,
    revision: u64,
}

/// A chain from its last categorizer on.
pub(crate) struct Tail<'a> {
    /// A scale over the categorizer's significant values.
    pub ruler: Cow<'a, Scale>,
    pub categorizer: Option<&'a dyn Categorize>,
    pub scale: &'a Scale,
    projections: &'a [Operator],
}

impl Tail<'_> {
    pub fn visual(&self, category: &Value) -> Visual {
        self.scale.map(&through(self.projections, category))
    }
}

impl Mapping {
    /// The chain that is just `scale`, which stays as it is.
    pub fn new(scale: impl Into<Arc<Scale>>) -> Self {
        let (operators, inputs) = (Vec::new(), Domain::Empty);
        Self {
            operators,
            scale: scale.into(),
            learner: None,
            inputs,
            inputs_are_dates: false,
            is_ticked_by_scale: false,
            revision: 0,
        }
    }

    /// The chain that is just a scale whose domain follows what [`Mapping::observe`] is given.
    pub fn learning(builder: ScaleBuilder, env: &Env) -> Result<Self> {
        let scale = builder.build(&Domain::Empty, env)?;
        Ok(Self { learner: Some((builder, Domain::Empty)), ..Self::new(scale) })
    }

    /// Adds a categorizer after the other operators, before the scale.
    #[must_use]
    pub fn categorize(mut self, operator: impl Categorize + 'static) -> Self {
        self.push(Operator::Categorize(Box::new(operator)));
        self
    }

    /// Adds a projection after the other operators, before the scale.
    #[must_use]
    pub fn project(mut self, operator: impl Project + 'static) -> Self {
        self.push(Operator::Project(Box::new(operator)));
        self
    }

    /// Lets the scale choose the guide's values, as a time axis does although its dates are cut to months.
    #[doc(hidden)]
    #[must_use]
    pub fn ticked_by_scale(self) -> Self {
        Self { is_ticked_by_scale: true, ..self }
    }

    fn push(&mut self, operator: Operator) {
        self.operators.push(operator);
        self.revision += 1;
    }

    /// The scale at the end of the chain.
    pub fn scale(&self) -> &Arc<Scale> {
        &self.scale
    }

    /// The visual value of a row that holds `value`.
    pub fn map(&self, value: &Value) -> Visual {
        self.scale.map(&through(&self.operators, value))
    }

    /// [`Mapping::map`] of each row.
    pub fn visuals(&self, column: &Column) -> Visuals {
        self.scale.visuals(&self.scale_inputs(column))
    }

    /// [`Mapping::map`] of each row as a number, or NaN.
    pub fn positions(&self, column: &Column) -> Vec<f64> {
        self.scale.positions(&self.scale_inputs(column))
    }

    fn scale_inputs<'a>(&self, column: &'a Column) -> Cow<'a, Column> {
        match &self.operators[..] {
            [] => Cow::Borrowed(column),
            operators => Cow::Owned(column.map(|value| through(operators, value))),
        }
    }

    /// What the last categorizer makes of `value`. The guide entry for it [holds](crate::GuideEntry::holds) this.
    pub fn category(&self, value: &Value) -> Value {
        through(&self.operators[..self.tail_start()], value)
    }

    /// Shows more rows to each operator and to the scale, and says whether guides must be derived again.
    pub fn observe(&mut self, column: &Column, env: &Env) -> Result<Freshness> {
        let mut freshness = self.observe_inputs(column);
        let mut values = Cow::Borrowed(column);
        let first_guided = self.last_categorizer().unwrap_or(0);
        let scale_categorizes = self.scale_categorizes();
        for (index, operator) in self.operators.iter_mut().enumerate() {
            env.job().checkpoint()?;
            let change = operator.observe(&values, env)?;
            // A change before the last categorizer reaches the guide only through that categorizer.
            if index >= first_guided && !scale_categorizes {
                freshness = freshness | change;
            }
            values = Cow::Owned(values.map(|value| operator.apply(value)));
        }
        let (advised, significant) = self.advise();
        freshness = freshness | advised | self.refit(&values, significant, env)?;
        self.revision += u64::from(freshness == Freshness::Stale);
        Ok(freshness)
    }

    fn observe_inputs(&mut self, column: &Column) -> Freshness {
        if self.operators.is_empty() || self.last_categorizer().is_some() || self.scale_categorizes() {
            return Freshness::Fresh;
        }
        let is_numeric = matches!(column.kind(), ColumnKind::Number | ColumnKind::Date);
        let kind = if is_numeric && self.scale.kind().is_continuous() { ScaleKind::Linear } else { ScaleKind::Ordinal };
        self.inputs_are_dates |= column.kind() == ColumnKind::Date;
        let inputs = self.inputs.clone().union(Domain::of(kind, column));
        Freshness::stale_if(std::mem::replace(&mut self.inputs, inputs) != self.inputs)
    }

    /// Passes the last categorizer's values down the chain as advice, and returns them as they reach the scale.
    fn advise(&mut self) -> (Freshness, Option<Column>) {
        let last = self.last_categorizer();
        let categories = match (last.and_then(|index| self.operators[index].as_categorizer()), &self.inputs) {
            (Some(categorizer), _) => categorizer.categories(),
            (None, Domain::Categories(seen)) => seen.clone(),
            _ => return (Freshness::Fresh, None),
        };
        let (mut freshness, mut values) = (Freshness::Fresh, Column::from_values(categories));
        for operator in &mut self.operators[last.map_or(0, |index| index + 1)..] {
            if let Operator::Project(projection) = operator {
                freshness = freshness | projection.advise(&values);
            }
            values = values.map(|value| operator.apply(value));
        }
        (freshness, Some(values))
    }

    fn refit(&mut self, rows: &Column, significant: Option<Column>, env: &Env) -> Result<Freshness> {
        let Some((builder, seen)) = &mut self.learner else { return Ok(Freshness::Fresh) };
        let kind = builder.kind();
        let boundaries = self.operators.last().and_then(Operator::as_categorizer).and_then(Categorize::boundaries);
        *seen = match (boundaries.filter(|_| !kind.is_discrete() && kind != ScaleKind::Quantile), significant) {
            (Some(boundaries), _) => {
                builder.set_bins(boundaries.clone());
                Domain::of(kind, &Column::from_numbers(boundaries))
            }
            (None, Some(significant)) if kind != ScaleKind::Quantile => Domain::of(kind, &significant),
            _ => std::mem::take(seen).union(Domain::of(kind, rows)),
        };
        let scale = builder.build(seen, env)?;
        let changed = !scale.has_guides_of(&self.scale);
        self.scale = Arc::new(scale);
        Ok(Freshness::stale_if(changed))
    }

    /// Builds a learning scale again from what it has seen, after `change` to its builder.
    pub(crate) fn rebuild(&mut self, change: impl FnOnce(ScaleBuilder) -> ScaleBuilder, env: &Env) -> Result<()> {
        if let Some((builder, seen)) = &mut self.learner {
            *builder = change(builder.clone());
            let scale = builder.build(seen, env)?;
            self.revision += u64::from(scale.range() != self.scale.range() || !scale.has_guides_of(&self.scale));
            self.scale = Arc::new(scale);
        }
        Ok(())
    }

    /// Whether `guide`, which this mapping gave, must be derived again.
    pub fn is_stale(&self, guide: &Guide) -> bool {
        guide.revision != self.revision
    }

    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    fn scale_categorizes(&self) -> bool {
        self.is_ticked_by_scale || self.scale.kind().is_discretizing() || self.scale.bins().is_some()
    }

    fn last_categorizer(&self) -> Option<usize> {
        self.operators.iter().rposition(|operator| operator.as_categorizer().is_some())
    }

    /// The index of the first operator after the last categorizer.
    fn tail_start(&self) -> usize {
        if self.scale_categorizes() {
            self.operators.len()
        } else {
            self.last_categorizer().map_or(0, |index| index + 1)
        }
    }

    /// The visual value of a category of the last categorizer.
    pub(crate) fn category_visual(&self, category: &Value) -> Visual {
        self.scale.map(&through(&self.operators[self.tail_start()..], category))
    }

    pub(crate) fn tail(&self, env: &Env) -> Result<Tail<'_>> {
        let ruler =
            |kind, domain: &Domain| Scale::builder(kind, &ScaleDef::default()).build(domain, env).map(Cow::Owned);
        let last = self.last_categorizer().filter(|_| !self.scale_categorizes());
        let categorizer = last.and_then(|index| self.operators[index].as_categorizer());
        let ruler = match (categorizer, &self.inputs) {
            (Some(categorizer), _) => ruler(ScaleKind::Ordinal, &Domain::Categories(categorizer.categories()))?,
            _ if self.operators.is_empty() || self.scale_categorizes() => Cow::Borrowed(&*self.scale),
            (_, Domain::Extent(..)) if self.inputs_are_dates => ruler(ScaleKind::Time, &self.inputs)?,
            (_, Domain::Extent(..)) => ruler(ScaleKind::Linear, &self.inputs)?,
            _ => ruler(ScaleKind::Ordinal, &self.inputs)?,
        };
        Ok(Tail { ruler, categorizer, scale: &self.scale, projections: &self.operators[self.tail_start()..] })
    }
}

impl fmt::Debug for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Mapping");
        fields.field("operators", &self.operators.len()).field("scale", &self.scale).finish_non_exhaustive()
    }
}
