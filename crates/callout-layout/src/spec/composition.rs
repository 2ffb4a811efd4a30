//! How a view of views arranges its cells, and what they share.

use callout_base::{Diagnostic, Node, Read, Result, keywords};

use super::{Channel, properties};
use crate::CustomMark;

properties! {
    /// How a facet or a concat arranges its cells.
    pub struct GridProps {
        "align" => align: PerAxis<GridAlign>,
        "bounds" => bounds: GridBounds,
        "center" => center: PerAxis<bool>,
        "columns" => columns: usize,
        "spacing" => spacing: PerAxis<f64>,
    }
}

/// A setting for both rows and columns, or one for each.
#[derive(Clone, Copy, Debug)]
pub struct PerAxis<T> {
    pub row: Option<T>,
    pub column: Option<T>,
}

impl<T: Copy> From<T> for PerAxis<T> {
    fn from(both: T) -> Self {
        Self { row: Some(both), column: Some(both) }
    }
}

impl<T: Read + Copy> Read for PerAxis<T> {
    fn read(node: &Node) -> Result<Self> {
        if !node.value.is_object() {
            return T::read(node).map(Self::from);
        }
        node.object(|object| {
            Ok(Self { row: object.optional("row", T::read)?, column: object.optional("column", T::read)? })
        })
    }
}

keywords!(GridAlign, "alignment" { All = "all", Each = "each", None = "none" });

keywords!(GridBounds, "bounds" { Full = "full", Flush = "flush" });

/// For the channels that the spec names, whether the children share a scale, an axis or a legend.
#[derive(Clone, Debug, Default)]
pub struct Resolve {
    pub scale: Sharing,
    pub axis: Sharing,
    pub legend: Sharing,
}

#[derive(Clone, Debug, Default)]
pub struct Sharing(Vec<(String, bool)>);

impl Sharing {
    pub fn is_shared(&self, channel: Channel) -> Option<bool> {
        self.0.iter().find(|(name, _)| name == channel.name()).map(|(_, shared)| *shared)
    }
}

impl Read for Resolve {
    fn read(node: &Node) -> Result<Self> {
        let sharing = |node: &Node| {
            let entry = |(channel, mode): &(&str, Node)| {
                Ok(((*channel).to_owned(), mode.choice("resolution", &[("shared", true), ("independent", false)])?))
            };
            node.entries()?.iter().map(entry).collect::<Result<_>>().map(Sharing)
        };
        node.object(|object| {
            let part = |key| Ok::<_, Diagnostic>(object.optional(key, sharing)?.unwrap_or_default());
            Ok(Self { scale: part("scale")?, axis: part("axis")?, legend: part("legend")? })
        })
    }
}
