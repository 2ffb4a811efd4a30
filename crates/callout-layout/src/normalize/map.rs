//! What puts a unit on a map.

use callout_base::{Diagnostic, Result};

use super::Unit;
use crate::{
    MarkKind,
    spec::{Channel, Config, ProjectionSpec},
};

/// Gives a unit its projection, if it has shapes or places. `own` is the one that the spec has for it.
pub fn complete(unit: &mut Unit, own: Option<&ProjectionSpec>, config: &Config) -> Result<()> {
    let given = unit.defs().find(|def| def.channel.is_geo());
    let missing = [Channel::Longitude, Channel::Latitude].into_iter().find(|channel| unit.def(*channel).is_none());
    if let Some((given, missing)) = given.zip(missing) {
        let message = format!("{} needs a field or a datum on {} too", given.channel.name(), missing.name());
        return Err(Diagnostic::spec(message).at(&given.spec.path));
    }
    if unit.has_places() || unit.kind == MarkKind::Geoshape {
        let spec = own.unwrap_or(&config.projection).clone();
        unit.projection = Some(ProjectionSpec { props: spec.props.or(&config.projection.props), ..spec });
    }
    Ok(())
}

impl Unit {
    /// Whether its rows stand at longitudes and latitudes.
    pub fn has_places(&self) -> bool {
        self.def(Channel::Longitude).is_some()
    }

    /// Whether each reaches to a second one.
    pub fn has_second_place(&self) -> bool {
        self.def(Channel::Longitude2).or(self.def(Channel::Latitude2)).is_some()
    }
}
