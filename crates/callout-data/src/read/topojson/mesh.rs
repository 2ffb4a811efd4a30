//! The borders of a topology's features, each once.

use callout_geo::Coord;
use foldhash::HashMap;

use super::{Borders, Shape, Topology};

pub fn lines(topology: &Topology, borders: Borders) -> Vec<Vec<Coord>> {
    // The first and the last feature that use each arc.
    let mut users: Vec<Option<[usize; 2]>> = vec![None; topology.arcs.len()];
    for (index, feature) in topology.features.iter().enumerate() {
        let mut waiting = vec![&feature.shape];
        while let Some(shape) = waiting.pop() {
            match shape {
                Shape::Plain(_) => {}
                Shape::Collection(members) => waiting.extend(members.iter().map(|member| &member.shape)),
                Shape::Arcs(_, groups) => {
                    let runs = topology.groups[groups.clone()].iter().flat_map(|group| &topology.runs[group.clone()]);
                    let links = runs.flat_map(|run| &topology.links[run.clone()]);
                    links.for_each(|link| users[link.arc].get_or_insert([index; 2])[1] = index);
                }
            }
        }
    }
    let is_wanted =
        |[first, last]: [usize; 2]| borders == Borders::All || (borders == Borders::Shared) == (first != last);
    let wanted = (0..users.len()).filter(|arc| users[*arc].is_some_and(is_wanted));
    chained(&wanted.map(|arc| topology.arc(arc)).filter(|arc| !arc.is_empty()).collect::<Vec<_>>())
}

/// Joins each arc to one that starts at its end, so that a stroke has joins there and its dashes run on.
fn chained(arcs: &[&[Coord]]) -> Vec<Vec<Coord>> {
    let key = |point: Coord| [point.x.to_bits(), point.y.to_bits()];
    let mut starting: HashMap<[u64; 2], Vec<usize>> = HashMap::default();
    for (index, arc) in arcs.iter().enumerate().rev() {
        starting.entry(key(arc[0])).or_default().push(index);
    }
    let mut lines = Vec::new();
    for arc in arcs {
        let mut line = vec![arc[0]];
        while let Some(next) = starting.get_mut(&key(line[line.len() - 1])).and_then(Vec::pop) {
            line.extend(&arcs[next][1..]);
        }
        lines.extend((line.len() > 1).then_some(line));
    }
    lines
}
