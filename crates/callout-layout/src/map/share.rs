//! Merges the units' projections upwards, for as far as Vega-Lite does.

use callout_geo::Kind;

use crate::{
    data::{Branch, Model, Tree},
    spec::{ProjectionProps, ProjectionSpec},
};

/// One projection and the units that use it.
pub struct Shared {
    pub spec: ProjectionSpec,
    pub kind: Kind,
    pub units: Vec<usize>,
}

pub fn resolve(model: &Model) -> Vec<Shared> {
    let mut closed = Vec::new();
    let open = visit(&model.tree, model, &mut closed);
    closed.extend(open);
    closed
}

/// The projection that a view offers to share with its siblings. Those that cannot be shared go to `closed`.
fn visit(tree: &Tree, model: &Model, closed: &mut Vec<Shared>) -> Option<Shared> {
    if let Branch::Unit(index) = tree.branch {
        let spec = model.units[index].unit.projection.clone()?;
        return Some(Shared { kind: spec.props.kind.unwrap_or(Kind::EqualEarth), spec, units: vec![index] });
    }
    let offers: Vec<Shared> = tree.children().iter().filter_map(|child| visit(child, model, closed)).collect();
    let is_blank = |offer: &Shared| offer.spec.props == ProjectionProps::default();
    let chosen = offers.iter().find(|offer| !is_blank(offer)).or(offers.first())?;
    let is_fitted = |offer: &Shared| !offer.spec.props.is_placed_by_hand();
    let agrees = |offer: &Shared| offer.spec.props == chosen.spec.props || (is_blank(offer) && is_fitted(chosen));
    if !offers.iter().all(agrees) || (offers.len() > 1 && !has_one_size(tree, model)) {
        closed.extend(offers);
        return None;
    }
    Some(Shared {
        // Vega-Lite forgets its own default as it merges, which leaves Vega's.
        kind: chosen.spec.props.kind.unwrap_or(Kind::Mercator),
        spec: chosen.spec.clone(),
        units: offers.iter().flat_map(|offer| &offer.units).copied().collect(),
    })
}

/// Whether the plots in a view have one width and one height.
fn has_one_size(tree: &Tree, model: &Model) -> bool {
    let Branch::Concat { children, .. } = &tree.branch else { return true };
    let size = |child: &Tree| child.plot.map(|plot| (model.plots[plot].width, model.plots[plot].height));
    children.iter().all(|child| size(child).is_some() && size(child) == size(&children[0]))
}
