//! Reads one object of a topology, with all of its arcs.

use std::ops::Range;

use callout_base::{Diagnostic, Job, Limit, Result, Scalar, Scanner};
use callout_geo::Coord;

use super::{Feature, Kind, Link, Shape, Topology};
use crate::{Value, geojson, parse::number, read::json::NestedValues};

/// The grid to which a topology's positions are rounded.
#[derive(Clone, Copy)]
struct Grid {
    scale: Coord,
    translate: Coord,
}

impl Grid {
    fn place(self, point: Coord) -> Coord {
        Coord { x: point.x * self.scale.x, y: point.y * self.scale.y } + self.translate
    }
}

struct Parser<'a> {
    topology: Topology,
    values: NestedValues,
    job: &'a Job,
    label: &'a str,
}

/// The object with the `wanted` name, or the only one.
pub fn topology(mut scanner: Scanner, wanted: Option<&str>, job: &Job, label: &str) -> Result<Topology> {
    let not_a_topology = || {
        let help = "for GeoJSON, write \"format\": {\"type\": \"json\", \"property\": \"features\"}";
        Diagnostic::data(format!("{label} is not TopoJSON, since it has no \"objects\"")).with_help(help)
    };
    if scanner.peek() != Some(b'{') {
        return Err(not_a_topology());
    }
    let mut parser = Parser { topology: Topology::default(), values: NestedValues::default(), job, label };
    let mut transform = Value::Null;
    let mut names: Option<Vec<String>> = None;
    let mut object = None;
    scanner.members(|scanner, key| match &*key {
        "arcs" => parser.arcs(scanner),
        "transform" => parser.values.read(scanner, job).map(|value| transform = value),
        "objects" => scanner.members(|scanner, name| {
            let names = names.get_or_insert_default();
            names.push(name.to_string());
            match wanted.map_or(names.len() == 1, |wanted| wanted == name) {
                true => parser.feature(scanner).map(|feature| object = Some(feature)),
                false => scanner.skip(),
            }
        }),
        _ => scanner.skip(),
    })?;

    let names = names.ok_or_else(not_a_topology)?;
    let object = object.filter(|_| wanted.is_some() || names.len() == 1);
    parser.topology.features = match object.ok_or_else(|| no_object(wanted, &names, label))? {
        Feature { shape: Shape::Collection(members), .. } => members,
        lone => vec![lone],
    };
    parser.check_links()?;
    parser.leave_grid(&transform)?;
    Ok(parser.topology)
}

fn no_object(wanted: Option<&str>, names: &[String], label: &str) -> Diagnostic {
    const MOST_LISTED: usize = 12;
    let listed = names[..names.len().min(MOST_LISTED)].join(", ");
    let Some(wanted) = wanted else {
        return Diagnostic::data(format!("{label} has several objects, and the format names none"))
            .with_help(format!("set \"feature\" or \"mesh\" to one of {listed}"));
    };
    Diagnostic::data(format!("no object \"{wanted}\" in {label}"))
        .with_help(format!("its objects are {listed}"))
        .suggest(wanted, names.iter().map(String::as_str))
}

impl Parser<'_> {
    fn arcs(&mut self, scanner: &mut Scanner) -> Result<()> {
        let Topology { positions, arcs, .. } = &mut self.topology;
        scanner.items(|scanner| {
            self.job.checkpoint()?;
            let start = positions.len();
            scanner.items(|scanner| {
                positions.push(position(scanner)?);
                self.job.limit(Limit::Vertices, positions.len())
            })?;
            arcs.push(start..positions.len());
            self.job.limit(Limit::Vertices, arcs.len())
        })
    }

    /// The limit on nesting in JSON bounds this recursion.
    fn feature(&mut self, scanner: &mut Scanner) -> Result<Feature> {
        let job = self.job;
        job.checkpoint()?;
        self.values.count(job)?;
        let mut feature = Feature::default();
        let mut kind = Scalar::Null;
        let mut coordinates = Value::Null;
        let mut early_arcs = None;
        let mut shape = None;
        scanner.members(|scanner, key| match &*key {
            "type" => scanner.scalar().map(|read| kind = read),
            "id" => self.values.read(scanner, job).map(|value| feature.id = value),
            "bbox" => self.values.read(scanner, job).map(|value| feature.bbox = value),
            "properties" => self.values.read(scanner, job).map(|value| feature.properties = value),
            "coordinates" => self.values.read(scanner, job).map(|value| coordinates = value),
            "geometries" => {
                let mut members = Vec::new();
                scanner.items(|scanner| self.feature(scanner).map(|member| members.push(member)))?;
                shape = Some(Shape::Collection(members));
                Ok(())
            }
            "arcs" if let Some(kind) = kind_of(&kind) => self.shape(scanner, kind).map(|read| shape = Some(read)),
            "arcs" => {
                // Only the type tells how deeply they nest.
                early_arcs = Some(scanner.clone());
                scanner.skip()
            }
            _ => scanner.skip(),
        })?;
        feature.shape = match (shape, early_arcs.zip(kind_of(&kind)), kind) {
            (Some(shape), ..) => shape,
            (_, Some((mut scanner, kind)), _) => self.shape(&mut scanner, kind)?,
            (.., Scalar::Text(kind)) => {
                Shape::Plain(Value::object([("type", (*kind).into()), ("coordinates", coordinates)]))
            }
            _ => Shape::default(),
        };
        Ok(feature)
    }

    fn shape(&mut self, scanner: &mut Scanner, kind: Kind) -> Result<Shape> {
        let start = self.topology.groups.len();
        match kind {
            Kind::LineString => self.group(|parser| parser.run(scanner))?,
            Kind::MultiLineString | Kind::Polygon => self.runs(scanner)?,
            Kind::MultiPolygon => scanner.items(|scanner| self.runs(scanner))?,
        }
        Ok(Shape::Arcs(kind, start..self.topology.groups.len()))
    }

    fn runs(&mut self, scanner: &mut Scanner) -> Result<()> {
        self.group(|parser| scanner.items(|scanner| parser.run(scanner)))
    }

    /// Makes a group of the runs that `read` adds.
    fn group(&mut self, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let start = self.topology.runs.len();
        read(self)?;
        self.topology.groups.push(start..self.topology.runs.len());
        self.values.count(self.job)
    }

    fn run(&mut self, scanner: &mut Scanner) -> Result<()> {
        let links = &mut self.topology.links;
        let start = links.len();
        scanner.items(|scanner| {
            let index = number(scanner, "the index of an arc")?;
            // A negative index names the arc of its ones' complement, backwards.
            let arc = if index < 0.0 { -1.0 - index } else { index };
            links.push(Link { arc: arc as usize, is_reversed: index < 0.0 });
            self.job.limit(Limit::Vertices, links.len())
        })?;
        self.topology.runs.push(start..links.len());
        self.values.count(self.job)
    }

    /// An arc may be used any number of times, so the file's size does not bound the vertices of its shapes.
    fn check_links(&self) -> Result<()> {
        let Topology { arcs, links, .. } = &self.topology;
        let length = |link: &Link| {
            let missing = || format!("a shape in {} names arc {}, and there are {}", self.label, link.arc, arcs.len());
            arcs.get(link.arc).map(Range::len).ok_or_else(|| Diagnostic::data(missing()))
        };
        self.job.limit(Limit::Vertices, links.iter().map(length).sum::<Result<usize>>()?)
    }

    fn leave_grid(&mut self, transform: &Value) -> Result<()> {
        if transform.is_null() {
            return Ok(());
        }
        let pair = |key| {
            let missing = || format!("the transform of {} needs a \"scale\" and a \"translate\"", self.label);
            transform.member(key).and_then(geojson::position).ok_or_else(|| Diagnostic::data(missing()))
        };
        let grid = Grid { scale: pair("scale")?, translate: pair("translate")? };
        let Topology { positions, arcs, features, .. } = &mut self.topology;
        for arc in arcs {
            // On a grid, each position of an arc is a step from the one before.
            let mut at = Coord::zero();
            for position in &mut positions[arc.clone()] {
                at = at + *position;
                *position = grid.place(at);
            }
        }
        place_points(features, grid);
        Ok(())
    }
}

fn place_points(features: &mut [Feature], grid: Grid) {
    fn placed(value: &Value, grid: Grid) -> Value {
        match (value, geojson::position(value).map(|point| grid.place(point))) {
            (Value::List(items), Some(at)) => {
                [at.x.into(), at.y.into()].into_iter().chain(items[2..].to_vec()).collect()
            }
            (Value::List(items), None) => items.iter().map(|item| placed(item, grid)).collect(),
            (Value::Object(members), _) => {
                Value::object(members.iter().map(|(key, it)| (key.clone(), placed(it, grid))))
            }
            (other, _) => other.clone(),
        }
    }
    for feature in features {
        match &mut feature.shape {
            Shape::Plain(value) => *value = placed(value, grid),
            Shape::Collection(members) => place_points(members, grid),
            Shape::Arcs(..) => {}
        }
    }
}

fn kind_of(name: &Scalar) -> Option<Kind> {
    let Scalar::Text(name) = name else { return None };
    match &**name {
        "LineString" => Some(Kind::LineString),
        "MultiLineString" => Some(Kind::MultiLineString),
        "Polygon" => Some(Kind::Polygon),
        "MultiPolygon" => Some(Kind::MultiPolygon),
        _ => None,
    }
}

#[inline(always)]
fn position(scanner: &mut Scanner) -> Result<Coord> {
    scanner.small_pair().map_or_else(|| any_position(scanner), |pair| Ok(pair.into()))
}

fn any_position(scanner: &mut Scanner) -> Result<Coord> {
    let mut numbers = [0.0; 2];
    let mut count = 0;
    scanner.items(|scanner| {
        // A simplified topology has a weight as a third member, which may be null.
        let Some(slot) = numbers.get_mut(count) else { return scanner.skip() };
        *slot = number(scanner, "a coordinate")?;
        count += 1;
        Ok(())
    })?;
    if count == 2 { Ok(numbers.into()) } else { Err(scanner.error("a position needs two coordinates")) }
}

/// A finite number, which may stand in quotes. The cursor must be past any space.
#[inline(always)]
fn number(scanner: &mut Scanner, what: &str) -> Result<f64> {
    scanner.small_integer().map_or_else(|| any_number(scanner, what), Ok)
}

fn any_number(scanner: &mut Scanner, what: &str) -> Result<f64> {
    let start = scanner.clone();
    let number = match scanner.number() {
        Some(digits) => number::plain(digits),
        None if let Ok(Scalar::Text(digits)) = scanner.scalar() => digits.trim().parse().ok(),
        None => None,
    };
    number.filter(|number: &f64| number.is_finite()).ok_or_else(|| start.expected(what))
}
