//! One definition of one channel, with its mapping, and the typed view of it that a component uses.

use std::{marker::PhantomData, sync::Arc};

use callout_base::{Diagnostic, Node, Result};
use callout_data::{Column, ColumnKind, Env, NumberFormat, Table, Value, parse_date};

use super::{Definition, FieldDef};
use crate::{
    Bin, Categories, ChannelKind, Declaration, DomainDef, FormatType, Mapping, Output, Period, Scale, ScaleDef, Visual,
};

#[derive(Debug)]
pub(super) struct Slot {
    pub declaration: Declaration,
    pub definition: Definition,
    pub mapping: Option<Mapping>,
    /// The chain has operators of the caller's, so its categories are not those of other channels on the field.
    pub extended: bool,
    number_format: Option<NumberFormat>,
}

/// `error` with the channel's name before its message.
pub(super) fn in_channel(name: &str, error: &Diagnostic) -> Diagnostic {
    error.clone().with_message(format!("channel \"{name}\": {}", error.message()))
}

impl Slot {
    pub fn read(declaration: Declaration, node: &Node, env: &Env) -> Result<Self> {
        let definition = Definition::read(&declaration, node, env)?;
        let mut slot = Self { declaration, definition, mapping: None, extended: false, number_format: None };
        let Definition::Field(def) = &slot.definition else { return Ok(slot) };
        if def.format.time.is_none() && matches!(def.format.kind, None | Some(FormatType::Number)) {
            let usual = def.field_type.is_continuous().then_some("");
            let format = def.format.specifier.as_deref().or(usual).map(NumberFormat::parse).transpose();
            slot.number_format = format.map_err(|error| error.at(&def.path.key("format")))?;
        }
        slot.mapping = def.scale.as_ref().map(|scale| chain(&declaration, def, scale, env)).transpose()?;
        Ok(slot)
    }

    pub fn field(&self) -> Option<&FieldDef> {
        if let Definition::Field(def) = &self.definition { Some(def) } else { None }
    }

    pub fn resize(&mut self, size: [f64; 2], env: &Env) -> Result<()> {
        let (Definition::Field(def), Some(mapping)) = (&self.definition, &mut self.mapping) else { return Ok(()) };
        let Some(scale) = &def.scale else { return Ok(()) };
        let Declaration { kind, output, .. } = self.declaration;
        let range = def.scale_use(kind).default_range(mapping.scale().kind(), scale, output, size);
        mapping.rebuild(|builder| builder.range(range).size(size[0], size[1]), env)
    }

    /// Each row's value, with dates read.
    pub fn column(&self, table: &Table, env: &Env) -> Result<Arc<Column>> {
        let def = match &self.definition {
            Definition::Value(value) => return Ok(Arc::new(Column::constant(value.clone(), table.len()))),
            Definition::Field(def) => def,
        };
        let column = table.require(&def.field);
        let column = column.map_err(|error| in_channel(self.declaration.name, &error.at(&def.path.key("field"))))?;
        let is_ready = !def.is_date() || column.kind() == ColumnKind::Date;
        Ok(if is_ready { column } else { Arc::new(column.map(|value| date(value, env))) })
    }
}

fn chain(declaration: &Declaration, def: &FieldDef, scale: &ScaleDef, env: &Env) -> Result<Mapping> {
    let usage = def.scale_use(declaration.kind);
    let kind = scale.kind.unwrap_or_else(|| usage.default_kind());
    let range = usage.default_range(kind, scale, declaration.output, [1.0; 2]);
    let builder = Scale::builder(kind, scale).range(range).size(1.0, 1.0).output(declaration.output);
    let mapping = Mapping::learning(builder, env)?;
    Ok(match (&def.bin, def.time_unit, &scale.domain) {
        (Some(bin), ..) => mapping.categorize(Bin::new(bin.clone())),
        (_, Some(unit), _) => mapping.categorize(Period::new(unit, env)),
        (.., Some(DomainDef::Values(_))) => mapping,
        _ if !kind.is_discrete() || scale.domain_raw.is_some() => mapping,
        (.., Some(DomainDef::UnionWith(first))) => mapping.categorize(Categories::declared(first.clone())),
        _ => mapping.categorize(def.order.clone()),
    })
}

fn date(value: &Value, env: &Env) -> Value {
    value.as_str().map_or(value.as_number(), |text| parse_date(text, env.zone())).map_or(Value::Null, Value::Date)
}

/// Encodes rows for one channel, as values of type `T`. A datum is a [`Value::Object`], such as [`Table::row`] gives.
pub struct ChannelEncoder<'a, T> {
    slot: &'a Slot,
    env: &'a Env,
    output: PhantomData<fn() -> T>,
}

impl<'a, T: Output> ChannelEncoder<'a, T> {
    pub(super) fn new(slot: &'a Slot, env: &'a Env) -> Self {
        Self { slot, env, output: PhantomData }
    }

    /// The completed definition.
    pub fn definition(&self) -> &'a Definition {
        &self.slot.definition
    }

    /// The chain and its scale, unless the channel has a fixed value or uses its field as it is.
    pub fn mapping(&self) -> Option<&'a Mapping> {
        self.slot.mapping.as_ref()
    }

    /// The field's title.
    pub fn title(&self) -> Option<&'a str> {
        self.slot.field()?.title.as_deref()
    }

    /// The raw value: the field of `datum`, or the fixed value.
    pub fn value(&self, datum: &Value) -> Value {
        match &self.slot.definition {
            Definition::Value(value) => value.clone(),
            Definition::Field(def) if def.is_date() => date(&def.field.of(datum), self.env),
            Definition::Field(def) => def.field.of(datum),
        }
    }

    /// The raw value, written in the channel's format.
    pub fn format(&self, datum: &Value) -> String {
        self.write(&self.value(datum))
    }

    fn write(&self, value: &Value) -> String {
        let time_writer = || self.slot.field()?.format.time_writer(None, self.env);
        match &self.slot.number_format {
            _ if value.is_null() => value.to_string(),
            Some(format) => format.format_value(value, self.env.number_locale()),
            None => time_writer().map_or_else(|| value.to_string(), |write| write(value)),
        }
    }

    /// The output for `datum`; `None` if its value is missing or has no place in the scale.
    pub fn encode(&self, datum: &Value) -> Option<T> {
        self.encode_value(&self.value(datum))
    }

    /// The output for a raw value.
    pub fn encode_value(&self, value: &Value) -> Option<T> {
        T::from_visual(&match self.mapping() {
            Some(mapping) => mapping.map(value),
            None if self.slot.declaration.kind == ChannelKind::Text && !value.is_null() => {
                Visual::Text(self.write(value).into())
            }
            None => value.into(),
        })
    }

    /// [`ChannelEncoder::encode`] of each row of `table`.
    pub fn encode_column(&self, table: &Table) -> Result<Vec<Option<T>>> {
        let column = self.slot.column(table, self.env)?;
        Ok(match self.mapping() {
            Some(mapping) if mapping.scale().kind().is_continuous() && !mapping.scale().gives_colors() => {
                mapping.positions(&column).into_iter().map(|position| T::from_visual(&position.into())).collect()
            }
            Some(mapping) => mapping.visuals(&column).to_vec(),
            None => column.map_to_vec(|value| self.encode_value(value)),
        })
    }
}
