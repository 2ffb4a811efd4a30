//! Each row's value on the channels that are not positions.

use callout_base::{Cost, Read, Result};
use callout_data::{Column, Distinct, Value};
use callout_encode::{ChannelKind, Scale, Visual};
use callout_scene::{Attr, Group, Paint, Styles, SymbolShape};

use super::{Canvas, rect};
use crate::{
    MarkKind,
    chart::Geometry,
    data::column,
    format::{Formatter, Given},
    normalize::{ChannelEncoding, Choice, Def},
    scale,
    spec::{Channel, Dash, Invalid, Lines, Varying, choose, convert, evaluate, evaluate_or, read_or_warn, read_value},
};

/// A property that a scale can give.
pub trait Encodable: Read + Clone {
    fn of(visual: &Visual) -> Option<Self>;

    /// Each row's value, where a continuous scale can give it faster than through a [`Visual`] a row.
    fn continuous(_scale: &Scale, _inputs: &Column) -> Option<Vec<Option<Self>>> {
        None
    }
}

impl Encodable for f64 {
    fn of(visual: &Visual) -> Option<Self> {
        visual.number()
    }

    fn continuous(scale: &Scale, inputs: &Column) -> Option<Vec<Option<Self>>> {
        scale.kind().is_continuous().then(|| scale.positions_as(inputs, |output| output.is_finite().then_some(output)))
    }
}

impl Encodable for Paint {
    fn of(visual: &Visual) -> Option<Self> {
        visual.color().map(Self::Color)
    }
}

impl Encodable for Dash {
    fn of(visual: &Visual) -> Option<Self> {
        visual.dash().map(Self::from)
    }
}

impl Encodable for SymbolShape {
    fn of(visual: &Visual) -> Option<Self> {
        Self::parse(visual.text()?).ok()
    }
}

impl Encodable for Visual {
    fn of(visual: &Visual) -> Option<Self> {
        Some(visual.clone())
    }
}

type Values<T> = Result<Attr<Option<T>>>;

impl Canvas<'_> {
    /// A mark property for each row.
    pub fn property<T: Read + Clone>(&self, property: &Option<Varying<T>>) -> Values<T> {
        evaluate(property, self.table, &self.env)
    }

    pub fn property_or<T: Read + Clone>(&self, property: &Option<Varying<T>>, default: T) -> Result<Attr<T>> {
        evaluate_or(property, default, self.table, &self.env)
    }

    /// Works through a channel's conditions. `data` maps its field or datum, and `default` holds where it is silent.
    pub fn choose<T: Read + Clone>(
        &self,
        encoding: Option<&ChannelEncoding>,
        default: impl Fn() -> Values<T>,
        data: impl Fn(&Def) -> Values<T>,
    ) -> Values<T> {
        let Some(encoding) = encoding else { return default() };
        let values = |choice: &Choice| match (choice, &encoding.def) {
            (Choice::Data, Some(def)) => data(def),
            (Choice::Value(value, path), _) => {
                let values = value.evaluate(self.table, &self.env)?;
                let read = values.map(|value| value.and_then(|value| read_or_warn(&value, path, &self.env)));
                let is_faulty = value.fixed().is_some() && matches!(read, Attr::Uniform(None));
                if is_faulty { default() } else { Ok(read) }
            }
            _ => default(),
        };
        let mut chosen = values(&encoding.otherwise)?;
        for (test, choice) in encoding.cases.iter().rev() {
            chosen = choose(&test.test_leniently(self.table, &self.env)?, values(choice)?, chosen);
        }
        Ok(chosen)
    }

    /// Each row's value on `channel`, or else the mark's `property`.
    pub fn encode<T: Encodable>(&self, channel: Channel, property: &Option<Varying<T>>) -> Values<T> {
        self.choose(self.unit.channel(channel), || self.property(property), |def| self.scaled(def))
    }

    pub fn number(&self, channel: Channel, property: &Option<Varying<f64>>, default: f64) -> Result<Attr<f32>> {
        Ok(self.encode(channel, property)?.map(|number| number.unwrap_or(default) as f32))
    }

    fn scaled<T: Encodable>(&self, def: &Def) -> Values<T> {
        let Some(scale) = self.scale(def.channel) else {
            return convert(&*column(self.table, &def.column)?, &def.spec.path, &self.env);
        };
        let inputs = self.inputs(def, scale)?;
        let values = T::continuous(scale, &inputs).map(Attr::Each).unwrap_or_else(|| {
            let visuals = scale.visuals(&inputs);
            Attr::Indexed { values: visuals.values.iter().map(T::of).collect(), index: visuals.codes }
        });
        let Some(invalid) = self.shown_invalid(def, scale)? else { return Ok(values) };
        let output = match self.config.scale.invalid_output(def.channel) {
            Some(Some(value)) => Some(read_value(value, &def.spec.path, &self.env)?),
            _ => T::of(&scale.map(&zero_or_end(scale, false))),
        };
        Ok(choose(&invalid, Attr::Uniform(output), values))
    }

    /// What goes into the scale: for a bin or a time unit, a point within it.
    pub fn inputs(&self, def: &Def, scale: &Scale) -> Result<std::sync::Arc<Column>> {
        match self.unit.band_position(def).filter(|_| scale.kind().is_continuous()) {
            Some(position) if def.binning().is_some() || self.unit.spans_time_unit(def) => {
                self.between(&def.column, &def.beside("end"), position)
            }
            _ if scale.kind().is_discrete() => column(self.table, &def.category_column()),
            _ => column(self.table, &def.column),
        }
    }

    /// The values a `share` of the way from one column to another.
    pub fn between(&self, start: &str, end: &str, share: f64) -> Result<std::sync::Arc<Column>> {
        let (start, end) = (column(self.table, start)?, column(self.table, end)?);
        let mixed =
            start.numbers().iter().zip(end.numbers().iter()).map(|(a, b)| (1.0 - share) * a + share * b).collect();
        Ok(Column::from_numbers(mixed).into())
    }

    /// Which rows have no number for `def`, if such rows are to be shown.
    pub fn shown_invalid(&self, def: &Def, scale: &Scale) -> Result<Option<Vec<bool>>> {
        let is_shown = self.unit.invalid() == Invalid::Show || self.config.scale.invalid_output(def.channel).is_some();
        if !is_shown || scale.kind().is_discrete() || def.binning().is_some() {
            return Ok(None);
        }
        Ok(Some(column(self.table, &def.column)?.numbers().iter().map(|number| !number.is_finite()).collect()))
    }

    /// Which rows leave a gap in a line or an area.
    pub fn gaps(&self) -> Result<Vec<bool>> {
        let mut gaps = vec![false; self.table.len()];
        let breaks =
            |def: &&Def| self.unit.invalid() != Invalid::Show && scale::needs_number(self.unit, def, self.config);
        for def in self.unit.fields().filter(breaks) {
            let values = column(self.table, &def.column)?;
            gaps.iter_mut().zip(values.numbers().iter()).for_each(|(gap, number)| *gap |= !number.is_finite());
        }
        Ok(gaps)
    }

    /// Each row's text for a channel with no scale.
    pub fn lines(&self, encoding: Option<&ChannelEncoding>, property: &Option<Varying<Lines>>) -> Values<Lines> {
        let data = |def: &Def| {
            let formatter = Formatter::new(def, Given::default(), self.config, &self.env)?;
            let distinct = self.distinct_texts(def)?;
            let end =
                |start: &Value| self.data.bins(def.channel).map(|bins| Value::from(bins.end(start.number_or_nan())));
            let values =
                distinct.values.iter().map(|value| Some(Lines::of(&formatter.label(value, end(value).as_ref()))));
            Ok(Attr::Indexed { values: values.collect(), index: distinct.codes })
        };
        self.choose(encoding, || self.property(property), data)
    }

    /// The different values of `def`, each of which is about to become a text.
    fn distinct_texts(&self, def: &Def) -> Result<Distinct> {
        let budget = self.env.job().budget();
        let values = column(self.table, &def.column)?;
        values.afford_distinct(budget)?;
        let distinct = values.distinct();
        budget.afford(distinct.values.len(), Cost { bytes: 100, steps: 200 })?;
        budget.admit(distinct.values.iter().filter_map(Value::as_str).map(str::len).sum())?;
        Ok(distinct)
    }

    /// Each row's text as one string, such as a URL. A null is none.
    pub fn strings(&self, channel: Channel, property: &Option<Varying<String>>) -> Values<String> {
        self.choose(self.unit.channel(channel), || self.property(property), |def| self.raw_strings(def))
    }

    /// Each row's value for `def` as it is, with no format.
    pub fn raw_strings(&self, def: &Def) -> Values<String> {
        let distinct = self.distinct_texts(def)?;
        let values = distinct.values.iter().map(|value| value.is_valid().then(|| value.to_string()));
        Ok(Attr::Indexed { values: values.collect(), index: distinct.codes })
    }

    /// Each row's value on a custom mark's channel.
    pub fn visuals(&self, encoding: &ChannelEncoding) -> Result<Attr<Visual>> {
        let values = match encoding.channel.kind() {
            ChannelKind::Text => {
                self.lines(Some(encoding), &None)?.map(|lines| Some(lines?.0.join("\n").as_str().into()))
            }
            ChannelKind::X | ChannelKind::Y if !encoding.channel.is_offset() => {
                let positions = self.position(encoding.channel, super::position::Rest::Middle)?;
                Attr::Each(positions.into_iter().map(|position| Some(position.into())).collect())
            }
            _ => self.choose(Some(encoding), || Ok(Attr::Uniform(None)), |def| self.scaled(def))?,
        };
        Ok(values.map(|visual| visual.unwrap_or(Visual::None)))
    }

    pub fn styles(&self) -> Result<Styles> {
        let (unit, props) = (self.unit, &self.unit.props);
        let paint = |channel, is_colored: bool, property| {
            let takes_color = is_colored && !unit.has_own_paint && unit.channel(channel).is_none();
            self.encode(if takes_color { Channel::Color } else { channel }, property)
        };
        let is_sized = matches!(unit.kind, MarkKind::Line | MarkKind::Rule) && unit.channel(Channel::Size).is_some();
        Ok(Styles {
            fill: paint(Channel::Fill, unit.filled, &props.fill)?,
            fill_opacity: self.number(Channel::FillOpacity, &props.fill_opacity, 1.0)?,
            stroke: paint(Channel::Stroke, !unit.filled, &props.stroke)?,
            stroke_width: self.number(
                if is_sized { Channel::Size } else { Channel::StrokeWidth },
                &props.stroke_width,
                1.0,
            )?,
            stroke_opacity: self.number(Channel::StrokeOpacity, &props.stroke_opacity, 1.0)?,
            dash: self.encode(Channel::StrokeDash, &props.stroke_dash)?.map(Option::unwrap_or_default),
            opacity: self.number(Channel::Opacity, &props.opacity, 1.0)?,
            dash_offset: props.stroke_dash_offset.unwrap_or(0.0),
            cap: props.stroke_cap.unwrap_or_default(),
            join: props.stroke_join.unwrap_or_default(),
            miter_limit: props.stroke_miter_limit.unwrap_or(4.0),
            blend: props.blend.unwrap_or_default(),
        })
    }

    /// Gives each item in the mark's `group` its link.
    pub fn link(&self, group: &mut Group, geometry: &Geometry) -> Result<()> {
        let links = match self.strings(Channel::Href, &self.unit.props.href)? {
            Attr::Uniform(None) => return Ok(()),
            links => links.map(Option::unwrap_or_default),
        };
        if !matches!(geometry, Geometry::Symbols | Geometry::Rects(_) | Geometry::Paths(_)) {
            self.afford_copies(&links, String::len)?;
        }
        let of_rows = |rows: Vec<usize>| Attr::Each(rows.into_iter().map(|row| links.get(row).clone()).collect());
        match geometry.rows_of_nodes() {
            None => group.meta.item_hrefs = Some(links),
            // The pieces of rounded stacks lie one level down, in a group for each stack.
            Some(rows) if self.unit.kind == MarkKind::Bar => {
                rect::each_stack(group, rows, |stack, rows| stack.meta.item_hrefs = Some(of_rows(rows)));
            }
            Some(rows) => group.meta.item_hrefs = Some(of_rows(rows)),
        }
        Ok(())
    }
}

/// Zero if the domain has it, or else the domain's first or last value.
pub fn zero_or_end(scale: &Scale, last: bool) -> Value {
    let has_zero = scale.kind().takes_zero() && scale.extent().is_some_and(|(a, b)| a.min(b) <= 0.0 && 0.0 <= a.max(b));
    let end = if last { scale.domain().last() } else { scale.domain().first() };
    if has_zero { 0.0.into() } else { end.cloned().unwrap_or(Value::Null) }
}
