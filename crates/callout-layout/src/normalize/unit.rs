//! One plain mark with its encoding, complete.

use std::sync::Arc;

use callout_base::{Diagnostic, Job, JsonPath, Node, Result};
use callout_data::{Env, Field, Operand, Value};
use callout_encode::{ChannelKind, Declaration, DomainDef, FieldType, Visual};

use super::{ChannelEncoding, Def, Stacking, Summary, map, orient, props, unheeded};
use crate::{
    CustomMark, MarkKind, MarkPart, Terrain, mark,
    spec::{
        Channel, ChannelDef, Config, Encoding, FieldName, Invalid, MarkProps, Orient, ProjectionSpec, Repeated, Sort,
    },
};

/// A plain mark before its defaults are filled in.
#[derive(Clone)]
pub struct Part {
    pub kind: MarkKind,
    pub custom: Option<Arc<dyn CustomMark>>,
    pub name: Option<MarkPart>,
    pub props: MarkProps,
    pub encoding: Encoding,
    pub summary: Option<Summary>,
    pub projection: Option<Arc<ProjectionSpec>>,
    pub terrain: Terrain,
}

impl Part {
    pub fn new(kind: MarkKind, props: MarkProps, encoding: Encoding) -> Self {
        Self {
            kind,
            custom: None,
            name: None,
            props,
            encoding,
            summary: None,
            projection: None,
            terrain: Terrain::Features,
        }
    }

    pub fn custom(mark: Arc<dyn CustomMark>, props: MarkProps, encoding: Encoding) -> Self {
        Self { custom: Some(mark), ..Self::new(MarkKind::Custom, props, encoding) }
    }
}

#[derive(Clone)]
pub struct Unit {
    pub path: JsonPath,
    pub repeat_name: Option<String>,
    pub kind: MarkKind,
    pub custom: Option<Arc<dyn CustomMark>>,
    pub declarations: Vec<Declaration>,
    pub part: Option<MarkPart>,
    /// Whether it is a part for which another stands, as the box does for its whiskers.
    pub is_detail: bool,
    pub summary: Option<Summary>,
    /// The mark's properties over its styles, the config and the defaults. `color` has gone to `fill` or `stroke`.
    pub props: MarkProps,
    /// The same without the mark's own properties. A legend's symbols take their outline from these.
    pub configured: MarkProps,
    pub filled: bool,
    /// Whether the mark itself sets the `fill` or `stroke` that the color channel would. That wins over the channel.
    pub has_own_paint: bool,
    pub orient: Option<Orient>,
    pub channels: Vec<ChannelEncoding>,
    pub stack: Option<Stacking>,
    /// Set if it is on a map, with the config's properties behind its own.
    pub projection: Option<ProjectionSpec>,
    /// Set on a geoshape.
    pub terrain: Option<Terrain>,
    /// The field that has a geoshape's GeoJSON, unless the rows themselves are that.
    pub shape: Option<FieldName>,
}

impl Unit {
    pub fn new(part: Part, path: &JsonPath, config: &Config, job: &Job) -> Result<Self> {
        let Part { kind, custom, name, mut props, mut encoding, summary, projection, terrain } = part;
        let terrain = (kind == MarkKind::Geoshape).then_some(terrain);
        if terrain == Some(Terrain::Graticule) {
            props.filled.get_or_insert(false);
        }
        let shape = terrain.and_then(|_| encoding.remove(Channel::Shape)?.field);
        let declarations = custom.as_ref().map_or_else(|| mark::declarations(kind), |mark| mark.channels());
        add_declared_defaults(&mut encoding, &declarations, path, job)?;
        let (configured, _) =
            props::resolve(kind, MarkProps { style: props.style.clone(), ..MarkProps::default() }, config);
        let own_paints = [props.stroke.is_some(), props.fill.is_some()];
        let (props, filled) = props::resolve(kind, props, config);
        let mut unit = Self {
            path: path.clone(),
            repeat_name: None,
            kind,
            custom,
            declarations,
            part: name,
            is_detail: false,
            summary,
            props,
            configured,
            filled,
            has_own_paint: own_paints[usize::from(filled)],
            orient: None,
            channels: Vec::new(),
            stack: None,
            projection: None,
            terrain,
            shape,
        };
        let descending =
            encoding.get(Channel::Order).filter(|order| order.sort.is_some()).map(ChannelDef::is_descending);
        unit.take_channels(encoding, job)?;
        map::complete(&mut unit, projection.as_deref(), config)?;
        unit.orient = orient::infer(&unit);
        unit.stack = Stacking::infer(&unit, descending);
        if descending.is_none() {
            unit.follow_color_domain();
        }
        props::complete(&mut unit);
        unheeded::warn(&unit, job);
        Ok(unit)
    }

    fn take_channels(&mut self, encoding: Encoding, job: &Job) -> Result<()> {
        let mut specs = encoding.0;
        let has_theta = specs.iter().any(|(channel, _)| *channel == Channel::Theta);
        specs.sort_by_key(|(channel, _)| {
            Channel::BUILT_IN.iter().position(|known| known == channel).unwrap_or(usize::MAX)
        });
        let paint = if self.filled { Channel::Fill } else { Channel::Stroke };
        let has_paint = specs.iter().any(|(channel, def)| *channel == paint && (def.has_data() || def.value.is_some()));
        for (channel, spec) in specs {
            let channel = if channel == Channel::Angle && self.kind == MarkKind::Arc && !has_theta {
                Channel::Theta
            } else {
                channel
            };
            let path = spec.path.clone();
            let primary =
                self.def(channel.primary()).filter(|_| channel.primary() != channel).map(|def| def.field_type);
            let Some(encoding) = ChannelEncoding::new(channel, spec, primary) else { continue };
            let declared = self.declaration(channel);
            if declared.is_some_and(|declared| !declared.multiple) && self.channel(channel).is_some() {
                return Err(Diagnostic::spec(format!("the {} channel takes one definition", channel.name())).at(&path));
            }
            if let Some(declared) =
                declared.filter(|declared| self.custom.is_some() && declared.kind != ChannelKind::Text)
            {
                let is_wrong = |(value, _): &(&Value, _)| !declared.output.accepts(&Visual::from(*value));
                if let Some((_, path)) = encoding.fixed_values().find(is_wrong) {
                    let message = format!("the {} channel takes {}", declared.name, declared.output.description());
                    return Err(Diagnostic::spec(message).at(path));
                }
            }
            let fault = match declared {
                None if self.ends_bins(channel) => None,
                None => Some(format!("a {} mark has no {} channel", self.name(), channel.name())),
                _ if channel == Channel::Color && has_paint => Some(format!("{} replaces color", paint.name())),
                _ => self.offset_fault(channel),
            };
            match fault {
                // A layer's shared encoding is for whichever of its marks can use it.
                Some(fault) if path.starts_with(&self.path) && self.part.is_none() => {
                    job.warn(Diagnostic::spec(format!("{fault}, so this is left out")).at(&path));
                }
                Some(_) => {}
                None => self.channels.push(encoding),
            }
        }
        Ok(())
    }

    /// Whether `channel` gives the ends of the bins that its primary channel comes in, which any mark can use.
    fn ends_bins(&self, channel: Channel) -> bool {
        channel.primary() != channel && self.def(channel.primary()).is_some_and(|def| def.prebinned().is_some())
    }

    fn offset_fault(&self, channel: Channel) -> Option<String> {
        let main = [Channel::X, Channel::Y].into_iter().find(|main| main.offset() == Some(channel))?;
        let def = self.field(main)?;
        (def.field_type.is_continuous() && def.time_unit().is_none())
            .then(|| format!("a continuous {} has no bands for {}", main.name(), channel.name()))
    }

    /// A color domain that the spec lists also orders groups and stacks, so that they read like the legend.
    fn follow_color_domain(&mut self) {
        let color =
            self.field(Channel::Fill).or(self.field(Channel::Color)).filter(|def| def.field_type == FieldType::Nominal);
        let Some(color) = color.filter(|_| self.channel(Channel::Order).is_none()) else { return };
        let Some(DomainDef::Values(domain)) = color.scale().and_then(|scale| scale.domain.clone()) else { return };
        let column = color.column.clone();
        let offset =
            self.channels.iter_mut().filter(|encoding| encoding.channel.is_offset()).find_map(|e| e.def.as_mut());
        match (offset.filter(|def| def.is_field() && def.spec.sort.is_none()), &mut self.stack) {
            (Some(offset), _) => offset.spec.sort = Some(Sort::Listed(domain.into_iter().map(Operand::from).collect())),
            (None, Some(stack)) => stack.listed_order = Some((column, domain)),
            (None, None) => {}
        }
    }

    pub fn name(&self) -> &str {
        self.custom.as_ref().map_or(self.kind.name(), |mark| mark.name())
    }

    pub fn channel(&self, channel: Channel) -> Option<&ChannelEncoding> {
        self.channels.iter().find(|encoding| encoding.channel == channel)
    }

    /// The field or datum on `channel`.
    pub fn def(&self, channel: Channel) -> Option<&Def> {
        self.channel(channel)?.def.as_ref()
    }

    pub fn field(&self, channel: Channel) -> Option<&Def> {
        self.def(channel).filter(|def| def.is_field())
    }

    pub fn defs(&self) -> impl Iterator<Item = &Def> {
        self.channels.iter().filter_map(|encoding| encoding.def.as_ref())
    }

    pub fn fields(&self) -> impl Iterator<Item = &Def> {
        self.defs().filter(|def| def.is_field())
    }

    /// The definition of the other end of a range on `channel`.
    pub fn secondary(&self, channel: Channel) -> Option<&ChannelEncoding> {
        self.channel(channel.secondary()?)
    }

    /// The field or datum at the other end of a range on `channel`.
    pub fn second_def(&self, channel: Channel) -> Option<&Def> {
        self.secondary(channel)?.def.as_ref()
    }

    pub fn declaration(&self, channel: Channel) -> Option<&Declaration> {
        self.declarations.iter().find(|declared| declared.name == channel.name())
    }

    pub fn is_aggregated(&self) -> bool {
        self.defs().any(Def::is_aggregated)
    }

    pub fn stack_on(&self, channel: Channel) -> Option<&Stacking> {
        self.stack.as_ref().filter(|stack| stack.channel == channel)
    }

    /// Whether categories on `channel` are split further by an offset scale.
    pub fn has_nested_offset(&self, channel: Channel) -> bool {
        let is_banded = |def: &Def| def.field_type.is_discrete() || def.time_unit().is_some();
        self.def(channel).is_some_and(is_banded) && channel.offset().is_some_and(|offset| self.def(offset).is_some())
    }

    /// Where in its bin or time unit `def` stands, from 0 to 1, if it has a span at all.
    pub fn band_position(&self, def: &Def) -> Option<f64> {
        def.spec.band_position.or(match def.time_unit() {
            Some(_) if self.secondary(def.channel.primary()).is_none() => self.props.time_unit_band_position,
            _ => def.binning().map(|_| 0.5),
        })
    }

    /// Whether the items on `def` reach over the whole of its time unit.
    pub fn spans_time_unit(&self, def: &Def) -> bool {
        let is_within = |position: f64| position != 0.0 || self.kind.fills_band();
        def.time_unit().is_some()
            && def.field_type == FieldType::Temporal
            && self.band_position(def).is_some_and(is_within)
    }

    /// The band position of a bar or rect that is moved off its time unit, such as to be centered on its tick.
    pub fn shifted_band(&self, def: &Def) -> Option<f64> {
        self.band_position(def)
            .filter(|position| *position != 0.5 && self.kind.fills_band() && self.spans_time_unit(def))
    }

    /// The fields that tell one line or area from another.
    pub fn series_fields(&self) -> impl Iterator<Item = &Def> {
        self.fields().filter(|def| match def.channel {
            _ if def.is_aggregated() || def.channel.is_position() || def.channel.is_geo() => false,
            Channel::Order => self.kind == MarkKind::Area,
            Channel::Size => self.kind != MarkKind::Trail,
            Channel::Key => true,
            other => {
                !other.is_invisible()
                    && !matches!(other, Channel::Href | Channel::Shape | Channel::Text | Channel::Angle)
            }
        })
    }

    /// The columns of the `order` channel, and whether each is descending.
    pub fn order_keys(&self) -> Vec<(Field, bool)> {
        let key = |def: &Def| (Field::literal(&def.column), def.spec.is_descending());
        self.fields().filter(|def| def.channel == Channel::Order).map(key).collect()
    }

    pub fn invalid(&self) -> Invalid {
        match self.props.invalid.unwrap_or(Invalid::BreakPathsShowPathDomains) {
            Invalid::BreakPathsShowPathDomains if self.kind.is_path() => Invalid::BreakPathsShowDomains,
            Invalid::BreakPathsShowPathDomains => Invalid::Filter,
            mode => mode,
        }
    }
}

/// Gives each declared channel its default definition, and its default scale properties.
fn add_declared_defaults(
    encoding: &mut Encoding,
    declarations: &[Declaration],
    path: &JsonPath,
    job: &Job,
) -> Result<()> {
    let env = Env::new(job.clone());
    for declared in declarations {
        let channel = Channel::named(declared.name).unwrap_or(Channel::Custom(declared.name, declared.kind));
        if let Some(value) = declared.default_definition()?.filter(|_| encoding.get(channel).is_none()) {
            let node = Node { value: &value, path: path.key("mark"), job };
            encoding.0.push((channel, ChannelDef::read(&node, &Repeated::default(), &env)?));
        }
        if declared.scale.is_some() {
            let defaults = declared.default_scale(&env)?;
            for (_, def) in encoding.0.iter_mut().filter(|(known, def)| *known == channel && def.has_data()) {
                let own = def.scale.take().unwrap_or_else(|| Some(Arc::default()));
                def.scale = Some(own.map(|own| Arc::new(Arc::unwrap_or_clone(own).or(&defaults))));
            }
        }
    }
    Ok(())
}
