//! What boxplots, error bars and error bands share: parts that draw statistics of one field.

use callout_base::{Diagnostic, Job, Result};

use super::{Def, Part};
use crate::{
    MarkKind, MarkPart,
    spec::{Center, Channel, ChannelDef, Config, Encoding, Extent, FieldName, MarkProps, Orient, Switch, UnitSpec},
};

/// The statistics that a part computes before it is drawn.
#[derive(Clone, Debug)]
pub struct Summary {
    pub field: FieldName,
    pub statistic: Statistic,
}

#[derive(Clone, Debug)]
pub enum Statistic {
    /// A row for each group, with its quartiles and whiskers. Without a reach, whiskers go to the extremes.
    Quartiles { reach: Option<f64> },
    /// The rows past the whiskers.
    Outliers { reach: f64 },
    /// A row for each group, with `lower` and `upper`.
    Spread { center: Center, extent: Extent },
    /// Each row's own `lower` and `upper`, from the errors that it has.
    Errors { above: FieldName, below: Option<FieldName> },
}

impl Summary {
    /// The column with one statistic, such as `lower_box`.
    pub fn column(&self, statistic: &str) -> String {
        format!("{statistic}_{}", self.field.field.name())
    }

    /// The columns with the two far ends, unless it keeps the data's own values.
    pub fn end_columns(&self) -> Option<[String; 2]> {
        let names = match self.statistic {
            Statistic::Quartiles { .. } => ["lower_whisker", "upper_whisker"],
            Statistic::Spread { .. } | Statistic::Errors { .. } => ["lower", "upper"],
            Statistic::Outliers { .. } => return None,
        };
        Some(names.map(|name| self.column(name)))
    }

    /// Whether it gives a row for each group, in place of the data's rows.
    pub fn groups_rows(&self) -> bool {
        matches!(self.statistic, Statistic::Quartiles { .. } | Statistic::Spread { .. })
    }
}

/// A composite mark, taken apart into its measured field and the rest.
pub struct Composite {
    pub name: &'static str,
    pub props: MarkProps,
    pub orient: Orient,
    pub measure: ChannelDef,
    pub field: FieldName,
    pub rest: Encoding,
}

impl Composite {
    pub fn new(name: &'static str, unit: UnitSpec, config: &Config, job: &Job) -> Result<Self> {
        let UnitSpec { mark, encoding: mut rest, .. } = unit;
        let props = mark.props.or(&config.composite(name).0);
        let has = |channels: [Channel; 2]| channels.iter().any(|channel| rest.get(*channel).is_some());
        let is_continuous = |channel| {
            rest.get(channel).is_some_and(|def| def.has_field() && Def::new(channel, def.clone(), None).is_continuous())
        };
        let orient = match (is_continuous(Channel::X), is_continuous(Channel::Y)) {
            _ if has([Channel::X2, Channel::XError]) => Orient::Horizontal,
            _ if has([Channel::Y2, Channel::YError]) => Orient::Vertical,
            (true, false) => Orient::Horizontal,
            (true, true) => props.orient.unwrap_or(Orient::Vertical),
            _ => Orient::Vertical,
        };
        if props.orient.is_some_and(|given| given != orient) {
            let message =
                format!("this {name} can only run along {}, so its \"orient\" is passed over", orient.measure().name());
            job.warn(Diagnostic::spec(message).at(&mark.path));
        }
        let is_measured = is_continuous(orient.measure());
        let measure = rest.remove(orient.measure()).filter(|_| is_measured);
        match measure.and_then(|measure| Some((measure.field.clone()?, measure))) {
            Some((field, measure)) => Ok(Self { name, props, orient, measure, field, rest }),
            None => {
                Err(Diagnostic::spec(format!("a {name} needs a quantitative or temporal field on x or y"))
                    .at(&mark.path))
            }
        }
    }

    pub fn summary(&self, statistic: Statistic) -> Summary {
        Summary { field: self.field.clone(), statistic }
    }

    /// The measured channel, showing one of `summary`'s statistics.
    pub fn showing(&self, summary: &Summary, statistic: &str) -> ChannelDef {
        let field = FieldName::literal(&summary.column(statistic), self.field.path.clone());
        ChannelDef { field: Some(field), statistic_of: Some(self.field.field.clone()), ..self.plain_measure() }
    }

    /// The measured channel, showing the field itself under the title that all parts share.
    pub fn plain_measure(&self) -> ChannelDef {
        let field_type = Some(Def::new(self.orient.measure(), self.measure.clone(), None).field_type);
        let title = self.measure.title.clone().unwrap_or_else(|| self.field.field.name().to_owned().into());
        ChannelDef { aggregate: None, field_type, title: Some(title), ..self.measure.clone() }
    }

    /// The properties of one part, or none if it is off. `own` and `configured` are its switches.
    pub fn part_props(
        &self,
        part: &'static str,
        [own, configured]: [&Option<Switch<Box<MarkProps>>>; 2],
        on_by_default: bool,
        base: MarkProps,
    ) -> Option<MarkProps> {
        let props = |switch: &Option<Switch<Box<MarkProps>>>| {
            switch.as_ref().map(|switch| switch.value(Box::default()).map(|props| *props))
        };
        let (own, configured) = (props(own), props(configured));
        let is_on = own.as_ref().or(configured.as_ref()).map_or(on_by_default, Option::is_some);
        let whole = MarkProps {
            style: Some(vec![format!("{}-{part}", self.name)]),
            clip: self.props.clip,
            color: self.props.color.clone(),
            opacity: self.props.opacity.clone(),
            invalid: self.props.invalid,
            ..MarkProps::default()
        };
        is_on.then(|| {
            own.flatten().unwrap_or_default().or(&base).or(&whole).or(&configured.flatten().unwrap_or_default())
        })
    }

    /// A part from one end to another, or at one end, with the other channels but those in `without`.
    pub fn part(&self, name: MarkPart, kind: MarkKind, props: MarkProps, ends: Ends, without: &[Channel]) -> Part {
        let measure = self.orient.measure();
        let mut encoding = self.rest.clone();
        encoding.0.retain(|(channel, _)| channel.primary() != measure);
        // A channel that the part does not show still tells its groups apart.
        for (channel, _) in encoding.0.iter_mut().filter(|(channel, _)| without.contains(channel)) {
            *channel = Channel::Detail;
        }
        encoding.0.push((measure, ends.start));
        encoding.0.extend(measure.secondary().zip(ends.end));
        Part { name: Some(name), summary: ends.summary, ..Part::new(kind, props, encoding) }
    }

    /// Ends at one or two of `summary`'s statistics.
    pub fn ends(&self, summary: &Summary, start: &str, end: Option<&str>) -> Ends {
        let end = end.map(|end| self.showing(summary, end));
        Ends { start: self.showing(summary, start), end, summary: Some(summary.clone()) }
    }
}

/// Where a part lies along the measured channel.
#[derive(Clone)]
pub struct Ends {
    pub start: ChannelDef,
    pub end: Option<ChannelDef>,
    pub summary: Option<Summary>,
}
