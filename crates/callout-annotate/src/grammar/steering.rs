//! How an author steers a text without pixels.

use serde_json::Value;

use super::{
    Coordinate,
    read::{keywords, record, union},
};

keywords! {
    /// A side or a corner of a target.
    Compass, "side" {
        Top = "top", Right = "right", Bottom = "bottom", Left = "left",
        TopRight = "top-right", TopLeft = "top-left", BottomRight = "bottom-right", BottomLeft = "bottom-left",
    }
}

keywords! {
    /// The plot area, or the margin around it.
    RegionName, "region" { Plot = "plot", Margin = "margin", }
}

record! {
    /// A part of the plot, in data values. An end that is left out is the axis's own.
    DataRange {
        "x" => x: Option<Coordinate>,
        "x2" => x2: Option<Coordinate>,
        "y" => y: Option<Coordinate>,
        "y2" => y2: Option<Coordinate>,
    }
}

union! {
    /// Where a text must stay.
    Region, "\"plot\", \"margin\" or a data range" {
        Named(RegionName) if Value::is_string,
        Data(Box<DataRange>) if Value::is_object,
    }
}
