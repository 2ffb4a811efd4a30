//! A Vega-Lite `data` object: where a table comes from.

use std::sync::{Arc, Mutex, PoisonError};

use callout_base::{Cost, Diagnostic, Document, Job, JsonPath, Limit, Node, Object, RawJson, Read, Result};
use callout_geo::Graticule;

use crate::{
    Column, Env, Field, Parse, Table, Value, geojson,
    padding::PaddedTexts,
    read::{Borders, Extract, FileKind, Layout, Request},
};

/// Where a table comes from, and how it is read. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Source {
    name: Option<String>,
    content: Content,
    layout: Layout,
    /// `None` is `"parse": null`, which turns hints off too.
    parse: Option<Arc<[(Field, Parse)]>>,
    path: JsonPath,
}

#[derive(Clone, Debug)]
enum Content {
    Inline(RawJson),
    Url(String),
    /// Only a name, for a table that the caller or another part of the spec supplies.
    Elsewhere,
    Sequence {
        start: f64,
        stop: f64,
        step: f64,
        name: String,
    },
    Sphere,
    Graticule(Box<Graticule>),
}

/// The tables that have been read.
#[derive(Default)]
pub(crate) struct Loaded(Mutex<Vec<LoadedTable>>);

struct LoadedTable {
    source: Source,
    table: Table,
    /// The job that read it, which has the warnings and keeps the file's memory.
    job: Job,
}

/// A vertex of a graticule, as GeoJSON.
const GRATICULE_VERTEX: Cost = Cost { bytes: 130, steps: 150 };

/// How many of `start`, `start + step` and so on lie before `stop`.
pub(crate) fn sequence_length(start: f64, stop: f64, step: f64) -> usize {
    if step == 0.0 { 0 } else { ((stop - start) / step).ceil() as usize }
}

impl Source {
    /// Reads a `data` object. `document` holds its inline values and the `datasets`.
    pub fn parse(node: &Node, document: &Document) -> Result<Self> {
        if node.value.is_array() {
            return Err(node.expected("an object").with_help("rows go under \"values\": {\"values\": [...]}"));
        }
        node.object(|object| {
            let sphere = object.get("sphere").filter(|node| !node.is_null() && *node.value != false);
            let graticule = object.get("graticule").filter(|node| !node.is_null() && *node.value != false);
            let name = object.optional("name", Node::string)?;
            let dataset = name.as_ref().and_then(|name| document.root.get("datasets")?.get(name));
            let (values, url) =
                (object.get("values").filter(|node| !node.is_null()), object.optional("url", Node::string)?);
            let (content, key) = match (values, url, object.optional("sequence", read_sequence)?) {
                (Some(values), ..) => (Content::Inline(document.inline_data(values.value)), "values"),
                (_, Some(url), _) => (Content::Url(url), "url"),
                (.., Some(sequence)) => (sequence, "sequence"),
                _ if sphere.is_some() => (Content::Sphere, "sphere"),
                _ if let Some(node) = &graticule => {
                    (Content::Graticule(geojson::read_graticule(node)?.into()), "graticule")
                }
                _ if let Some(values) = dataset => (Content::Inline(document.inline_data(values)), "name"),
                _ if name.is_some() => (Content::Elsewhere, "name"),
                _ => return Err(node.error("data needs \"values\", \"url\", \"name\" or \"sequence\"")),
            };
            let mut source =
                Self { name, content, layout: Layout::default(), parse: Some([].into()), path: node.path.key(key) };
            object.optional("format", |node| node.object(|format| source.read_format(format)))?;
            if let (Content::Url(url), None) = (&source.content, source.layout.kind) {
                let extension = extension(url);
                source.layout.kind = extension.as_deref().and_then(kind_by_extension);
                source.layout.extract = (extension.as_deref() == Some("topojson")).then_some(Extract::Features(None));
            }
            Ok(source)
        })
    }

    fn read_format(&mut self, format: &Object) -> Result<()> {
        let delimiter = format.optional("delimiter", |node| match node.str()?.as_bytes() {
            [byte] if !b"\"\\\r\n".contains(byte) => Ok(*byte),
            _ => Err(node.expected("one ASCII character other than a quote, a backslash or a line break")),
        })?;
        let kind = format.optional("type", |node| {
            let (csv, tsv) = (FileKind::Delimited(b','), FileKind::Delimited(b'\t'));
            let json = FileKind::Json;
            match node.value.as_str() {
                Some("arrow") => Err(Diagnostic::unsupported("arrow data").at(&node.path)),
                Some("geojson") => Ok(json),
                _ => node
                    .choice("format", &[("json", json), ("csv", csv), ("tsv", tsv), ("dsv", csv), ("topojson", json)]),
            }
        })?;
        let extract = read_extract(format)?;
        self.layout = Layout {
            kind: if extract.is_some() { Some(FileKind::Json) } else { delimiter.map(FileKind::DelimitedBy).or(kind) },
            property: format.optional("property", Field::read)?,
            extract,
        };
        match format.get("parse") {
            Some(node) if node.is_null() => self.parse = None,
            Some(node) if node.value != "auto" => {
                let entry = |(field, node): (&str, Node)| Ok((Field::new(field), Parse::read(&node)?));
                self.parse = Some(node.entries()?.into_iter().map(entry).collect::<Result<_>>()?);
            }
            _ => {}
        }
        Ok(())
    }

    /// The name by which the spec calls this data.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Whether its one row is the whole globe.
    pub fn is_sphere(&self) -> bool {
        matches!(self.content, Content::Sphere)
    }

    /// Whether its one row is a grid of meridians and parallels.
    pub fn is_graticule(&self) -> bool {
        matches!(self.content, Content::Graticule(_))
    }

    /// Whether the two read the same text in the same way, before any field is parsed.
    fn reads_as(&self, other: &Self) -> bool {
        self.layout == other.layout
            && match (&self.content, &other.content) {
                (Content::Inline(a), Content::Inline(b)) => std::ptr::eq(a.as_str(), b.as_str()),
                (Content::Url(a), Content::Url(b)) => a == b,
                _ => false,
            }
    }

    pub(crate) fn has_content(&self) -> bool {
        !matches!(self.content, Content::Elsewhere)
    }

    /// The table, with the fields of `format.parse` and then those of `hints` parsed. Other fields of delimited
    /// text are strings, as in Vega. A file is read once for an [`Env`] and its clones.
    pub fn load(&self, env: &Env, hints: &[(Field, Parse)]) -> Result<Table> {
        let own = self.parse.as_deref().unwrap_or_default();
        let allowed = |(field, _): &&(Field, Parse)| self.parse.is_some() && own.iter().all(|(own, _)| own != field);
        let hints: Vec<_> = own.iter().chain(hints.iter().filter(allowed)).cloned().collect();
        let scratch = &env.scratch();
        let table = self.unparsed(scratch, &hints).map(|table| table.charged(env.job().budget()));
        let table = table.and_then(|table| table.parse_all(&hints, scratch));
        scratch.job().warnings().into_iter().for_each(|warning| env.job().warn(warning.at(&self.path)));
        table.map_err(|error| error.at(&self.path))
    }

    fn unparsed(&self, env: &Env, hints: &[(Field, Parse)]) -> Result<Table> {
        if let Some(table) = self.name.as_ref().and_then(|name| env.dataset(name)) {
            return Ok(table.clone());
        }
        let loaded = || env.loaded().0.lock().unwrap_or_else(PoisonError::into_inner);
        env.job().budget().spend(loaded().len() * 10)?;
        if let Some(known) = loaded().iter().find(|known| known.source.reads_as(self)) {
            known.job.warnings().into_iter().for_each(|warning| env.job().warn(warning));
            return Ok(known.table.clone());
        }
        let env = &env.clone().with_job(env.job().scoped());
        let label = self.label();
        let request = Request { layout: &self.layout, label: &label, path: &self.path, hints, env };
        let table = match &self.content {
            Content::Inline(raw) => {
                env.job().budget().spend(raw.as_str().len() * 10)?;
                request.read_inline(raw)?.with_label(&label)
            }
            Content::Url(url) => {
                let bytes = env.job().load(url)?;
                env.job().budget().earn(bytes.len());
                request.read_file(bytes)?.with_label(&label)
            }
            Content::Elsewhere => return env.named_table(self.name().unwrap_or_default()),
            Content::Sphere => {
                return Ok(Table::from_rows([Value::object([("type", "Sphere".into())])]).with_label("the sphere"));
            }
            Content::Graticule(graticule) => {
                env.job().limit(Limit::Vertices, graticule.most_vertices() as usize)?;
                env.job().budget().afford(graticule.most_vertices() as usize, GRATICULE_VERTEX)?;
                return Ok(Table::from_rows([geojson::lines(&graticule.lines())]).with_label("the graticule"));
            }
            Content::Sequence { start, stop, step, name } => {
                let length = sequence_length(*start, *stop, *step);
                env.job().limit(Limit::GeneratedRows, length)?;
                env.job().budget().afford(length, Cost { bytes: size_of::<f64>(), steps: 4 })?;
                let numbers = (0..length).map(|index| start + index as f64 * step).collect();
                return Ok(
                    Table::from_columns([(name.as_str(), Column::from_numbers(numbers))]).with_label("the sequence")
                );
            }
        };
        let job = env.job().scratch();
        env.job().warnings().into_iter().for_each(|warning| job.warn(warning));
        loaded().push(LoadedTable { source: self.clone(), table: table.clone(), job });
        Ok(table)
    }

    fn label(&self) -> String {
        match &self.content {
            Content::Url(url) if !url.starts_with("data:") => file_name(url).to_owned(),
            _ => "the inline data".to_owned(),
        }
    }
}

fn read_extract(format: &Object) -> Result<Option<Extract>> {
    let is_topology = format.get("type").is_some_and(|node| node.value == "topojson");
    let borders = |node: &Node| node.choice("filter", &[("interior", Borders::Shared), ("exterior", Borders::Outer)]);
    Ok(match (format.optional("feature", Node::string)?, format.optional("mesh", Node::string)?) {
        (Some(name), _) => Some(Extract::Features(Some(name))),
        (None, Some(name)) => Some(Extract::Mesh(name, format.optional("filter", borders)?.unwrap_or(Borders::All))),
        (None, None) => is_topology.then_some(Extract::Features(None)),
    })
}

fn read_sequence(node: &Node) -> Result<Content> {
    node.object(|object| {
        let not_zero = |node: &Node| {
            Some(node.number()?).filter(|step| *step != 0.0).ok_or_else(|| node.error("a step cannot be 0"))
        };
        Ok(Content::Sequence {
            start: object.optional("start", Node::number)?.unwrap_or(0.0),
            stop: object.required("stop", Node::number)?,
            step: object.optional("step", not_zero)?.unwrap_or(1.0),
            name: object.optional("as", Node::string)?.unwrap_or("data".into()),
        })
    })
}

fn file_name(url: &str) -> &str {
    let path = if url.contains("://") { url.split(['?', '#']).next().unwrap_or(url) } else { url };
    path.rsplit(['/', '\\']).find(|part| !part.is_empty()).unwrap_or(url)
}

fn extension(url: &str) -> Option<String> {
    let extension = match url.strip_prefix("data:") {
        // The media type's second half serves as one: `text/csv`.
        Some(rest) => rest.split([';', ',']).next().and_then(|kind| kind.split(['/', '-']).nth(1)),
        None => file_name(url).rsplit_once('.').map(|(_, extension)| extension),
    };
    extension.map(str::to_lowercase)
}

/// The `type` of a data format that a file's name stands for.
pub fn type_by_name(name: &str) -> Option<&'static str> {
    Some(match kind_by_extension(&extension(name)?)? {
        FileKind::Json => "json",
        FileKind::Delimited(b'\t') => "tsv",
        _ => "csv",
    })
}

fn kind_by_extension(extension: &str) -> Option<FileKind> {
    match extension {
        "csv" => Some(FileKind::Delimited(b',')),
        "tsv" | "tab" => Some(FileKind::Delimited(b'\t')),
        "json" | "jsonl" | "ndjson" | "geojson" | "topojson" => Some(FileKind::Json),
        _ => None,
    }
}

#[doc(hidden)]
impl Env {
    /// Makes the `datasets` of `document`, and each `data` in it that has a name, known to `{"name": ...}` and to
    /// the functions `data` and `indata`. Nothing is read until it is used.
    pub fn add_named_data(&mut self, document: &Document) {
        self.padded_texts = Arc::new(PaddedTexts::of(&document.root));
        let job = self.job().scratch();
        let datasets = document.root.get("datasets").and_then(|datasets| datasets.as_object());
        for name in datasets.into_iter().flat_map(|datasets| datasets.keys()) {
            self.add_source(Source::parse(&Node::root(&serde_json::json!({"name": name}), &job), document));
        }
        let mut views = vec![document.node(&job)];
        while let Some(view) = views.pop() {
            view.child("data").into_iter().for_each(|data| self.add_source(Source::parse(&data, document)));
            views.extend(view.inner_views());
        }
    }
}
