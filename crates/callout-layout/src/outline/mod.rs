//! What a spec says, before any data is read: its units and their channels, each with its place in the spec.
//!
//! Whoever rewrites a spec reads this, and so needs none of the rules of inheritance, inference and defaults.

mod settings;

use std::rc::Rc;

use callout_base::{Document, Job, JsonPath, Result};
use callout_data::{Env, Field};
use callout_encode::{FieldType, ScaleKind};
use callout_scene::kurbo::Insets;

pub use settings::HeadingKind;

use crate::{
    Channel, MarkKind, Options,
    normalize::{self, ChannelEncoding, Def, Unit},
    scale,
    spec::{Body, ChannelDef, Common, Config, Fit, MarkType, Page, Spec, UnitSpec, ViewSpec},
};

/// The views of a spec, with repeats unrolled and shared encodings handed down.
#[derive(Clone)]
#[non_exhaustive]
pub struct Outline {
    /// The views that have a mark, in the order of the spec. A repeat gives one for each cell.
    pub units: Vec<UnitOutline>,
    /// The fields that split views into cells, outer ones first.
    pub facets: Vec<Definition>,
    /// Whether it is one plot, with no facet, concat or repeated cells.
    pub is_single: bool,
    /// The empty margin of the image.
    pub padding: Insets,
    /// Whether `autosize` takes the spec's width, and its height, for the whole image's.
    pub is_fitted: [bool; 2],
    views: Vec<Common>,
    page: Page,
    config: Rc<Config>,
}

/// A view that has a mark.
#[derive(Clone)]
#[non_exhaustive]
pub struct UnitOutline {
    /// Its place in the spec.
    pub path: JsonPath,
    /// The values that the repeats around it stand at, as one name.
    pub repeat_name: Option<String>,
    /// Its mark's type as the spec names it.
    pub mark_name: String,
    /// What it draws, unless its mark is a composite.
    pub kind: Option<MarkKind>,
    /// Its channels, with those that it inherits.
    pub channels: Vec<Definition>,
    parts: Rc<[Unit]>,
}

/// All that holds for one channel of a unit, or for one field of a facet.
#[derive(Clone)]
#[non_exhaustive]
pub struct Definition {
    /// The channel.
    pub channel: Channel,
    /// The objects that it is made of, the innermost first.
    pub sites: Vec<JsonPath>,
    /// The object that has its `axis`, `legend` or `header`, or that would get it.
    pub guide_site: JsonPath,
    /// The view whose layers share its axis, or that it splits into cells.
    pub owner: JsonPath,
    /// Its field; none for a count, a datum or a constant.
    pub field: Option<Field>,
    /// The type of its field or datum; none for a constant.
    pub field_type: Option<FieldType>,
    /// Whether its field holds only under a condition.
    pub is_conditional: bool,
    def: Option<Rc<Def>>,
    /// The unit that draws it, and the kind of its scale.
    drawn: Option<(MarkKind, ScaleKind)>,
    config: Rc<Config>,
}

impl Outline {
    /// Reads the spec in `document`. No data is loaded.
    pub fn read(document: &Document, env: &Env, options: &Options) -> Result<Self> {
        let mut env = env.clone();
        let Spec { view, config, page } = Spec::read(document, &mut env, &options.marks)?;
        let fit = page.autosize.unwrap_or_default().fit;
        let mut outline = Self {
            units: Vec::new(),
            facets: Vec::new(),
            is_single: true,
            padding: page.padding,
            is_fitted: [Fit::Width, Fit::Height].map(|one_way| fit == one_way || fit == Fit::Both),
            views: Vec::new(),
            page,
            config: config.into(),
        };
        outline.add(&view, &[], env.job())?;
        Ok(outline)
    }

    /// `layers` are the lists of layers around the view, the outermost first.
    fn add(&mut self, view: &ViewSpec<UnitSpec>, layers: &[&Common], job: &Job) -> Result<()> {
        self.views.push(view.common.clone());
        let mut inner_layers = Vec::new();
        match &view.body {
            Body::Unit(unit) => return self.add_unit(view, unit, layers, job),
            Body::Layer(_) => inner_layers = [layers, &[&view.common]].concat(),
            Body::Facet { facets, .. } => {
                facets.iter().for_each(|(channel, spec)| self.add_facet(*channel, spec, &view.common.path));
            }
            Body::Concat { .. } => self.is_single = false,
        }
        view.children().iter().try_for_each(|child| self.add(child, &inner_layers, job))
    }

    fn add_facet(&mut self, channel: Channel, spec: &ChannelDef, view: &JsonPath) {
        let definition = self.definition(channel, spec, None, view);
        if definition.maps_data() {
            self.is_single = false;
            self.facets.push(definition);
        }
    }

    fn add_unit(&mut self, view: &ViewSpec<UnitSpec>, unit: &UnitSpec, layers: &[&Common], job: &Job) -> Result<()> {
        let path = &view.common.path;
        let mut parts = Vec::new();
        collect_parts(normalize::view(view.clone(), &self.config, job)?, &mut parts);

        let mut channels: Vec<Definition> = Vec::new();
        for (channel, spec) in &unit.encoding.0 {
            let channel = *channel;
            if channel.is_facet() && layers.is_empty() {
                self.add_facet(channel, spec, path);
            }
            // The second end of a range has the type of the first.
            let primary = unit.encoding.get(channel.primary()).filter(|_| channel != channel.primary());
            let primary = primary.and_then(|spec| self.definition(channel.primary(), spec, None, path).field_type);
            let owner = if channel.is_facet() { path } else { axis_owner(channel, layers, path) };
            let mut definition = self.definition(channel, spec, primary, owner);
            definition.drawn = parts.iter().find_map(|part| {
                let def = part.defs().find(|def| def.channel == channel && def.has_scale())?;
                Some((part.kind, scale::kind(part, def, &self.config)))
            });
            channels.push(definition);
        }
        let kind = match unit.mark.mark_type {
            MarkType::Plain(kind) => Some(kind),
            MarkType::Custom(_) => Some(MarkKind::Custom),
            _ => None,
        };
        self.units.push(UnitOutline {
            path: path.clone(),
            repeat_name: unit.repeat_name.clone(),
            mark_name: unit.mark.name.clone(),
            kind,
            channels,
            parts: parts.into(),
        });
        Ok(())
    }

    fn definition(
        &self,
        channel: Channel,
        spec: &ChannelDef,
        primary: Option<FieldType>,
        owner: &JsonPath,
    ) -> Definition {
        let def = ChannelEncoding::new(channel, spec.clone(), primary).and_then(|encoding| encoding.def);
        let with_data = def.as_ref().map_or(spec, |def| &def.spec);
        // A definition in a list, as the tooltips' are, is changed as a whole.
        let is_listed = matches!(spec.path.steps().last(), Some(callout_base::Step::Index(_)));
        let own = spec.path.parent().filter(|_| is_listed).unwrap_or(spec.path.clone());
        Definition {
            channel,
            sites: [own].into_iter().chain(spec.inherits.iter().cloned()).collect(),
            guide_site: def.as_ref().map_or(spec.path.clone(), Def::guide_site),
            owner: owner.clone(),
            field: with_data.field.as_ref().map(|name| name.field.clone()),
            field_type: def.as_ref().map(|def| def.field_type),
            is_conditional: def.is_some() && !spec.has_data(),
            def: def.map(Rc::new),
            drawn: None,
            config: self.config.clone(),
        }
    }
}

fn collect_parts(view: ViewSpec<Unit>, parts: &mut Vec<Unit>) {
    match view.body {
        Body::Unit(unit) => parts.push(*unit),
        Body::Facet { child, .. } => collect_parts(*child, parts),
        Body::Layer(children) | Body::Concat { children, .. } => {
            children.into_iter().for_each(|child| collect_parts(child, parts));
        }
    }
}

/// The outermost of `layers` within which nothing keeps the axes of `channel` apart, or else the unit itself.
fn axis_owner<'a>(channel: Channel, layers: &[&'a Common], unit: &'a JsonPath) -> &'a JsonPath {
    let shares = |layer: &&&Common| {
        [&layer.resolve.scale, &layer.resolve.axis].iter().all(|sharing| sharing.is_shared(channel) != Some(false))
    };
    layers.iter().rev().take_while(shares).last().map_or(unit, |layer| &layer.path)
}

impl UnitOutline {
    /// Its definition of a channel.
    pub fn channel(&self, channel: Channel) -> Option<&Definition> {
        self.channels.iter().find(|definition| definition.channel == channel)
    }
}

impl Definition {
    /// Whether it has a field or a datum, as opposed to a constant.
    pub fn maps_data(&self) -> bool {
        self.def.is_some()
    }

    /// Whether it shows the field that a spec would write as `name`.
    pub fn shows(&self, name: &str) -> bool {
        self.field_name() == Some(name) || self.field.as_ref().is_some_and(|field| field.name() == name)
    }

    /// Its field as the spec writes it, with any escapes.
    pub fn field_name(&self) -> Option<&str> {
        Some(&self.def.as_ref()?.spec.field.as_ref()?.written)
    }

    /// Whether its values are categories.
    pub fn is_discrete(&self) -> bool {
        self.field_type.is_some_and(FieldType::is_discrete)
    }

    /// Whether its values are dates.
    pub fn is_time(&self) -> bool {
        self.def.as_ref().is_some_and(|def| def.is_time())
    }

    /// Whether each of its values stands for many rows.
    pub fn is_aggregated(&self) -> bool {
        self.def.as_ref().is_some_and(|def| def.is_aggregated())
    }

    /// Whether its values are sorted into bins, or come in them.
    pub fn is_binned(&self) -> bool {
        self.def.as_ref().is_some_and(|def| def.bin().is_some())
    }

    /// Whether its dates are cut to a unit.
    pub fn has_time_unit(&self) -> bool {
        self.def.as_ref().is_some_and(|def| def.time_unit().is_some())
    }

    /// Whether the spec gives it a stack of its own choice.
    pub fn states_stack(&self) -> bool {
        self.def.as_ref().is_some_and(|def| matches!(def.spec.stack, Some(Some(_))))
    }

    /// Whether it fills in missing values.
    pub fn imputes(&self) -> bool {
        self.def.as_ref().is_some_and(|def| matches!(def.spec.impute, Some(Some(_))))
    }

    /// Whether the spec lists its scale's domain.
    pub fn states_domain(&self) -> bool {
        self.def.as_ref().and_then(|def| def.scale()).is_some_and(|scale| scale.domain.is_some())
    }

    /// Whether its axis, legend or header is turned off.
    pub fn hides_guide(&self) -> bool {
        let Some(def) = &self.def else { return true };
        let is_off = match self.channel {
            channel if channel.is_facet() => matches!(def.spec.header, Some(None)),
            channel if channel.is_position() => matches!(def.spec.axis, Some(None)),
            _ => matches!(def.spec.legend, Some(None)),
        };
        is_off || matches!(def.spec.scale, Some(None))
    }

    /// What its guide is called when no `title` turns that off.
    pub fn title(&self) -> Option<Vec<String>> {
        let def = self.def.as_ref()?;
        let title = def.title(&self.config);
        Some(if title.is_blank() { vec![def.default_title(&self.config)] } else { title.0 })
    }
}
