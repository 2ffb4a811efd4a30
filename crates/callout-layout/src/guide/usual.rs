//! What guides and titles have where neither the spec nor the config says anything.

use callout_base::Color;

pub const LINE_COLOR: Color = Color::hex(0x888888);
pub const GRID_COLOR: Color = Color::hex(0xdddddd);
pub const TICK_SIZE: f64 = 5.0;
pub const AXIS_LABEL_LIMIT: f64 = 180.0;
pub const AXIS_LABEL_PADDING: f64 = 2.0;
pub const AXIS_TITLE_PADDING: f64 = 4.0;
pub const LEGEND_OFFSET: f64 = 18.0;
pub const LEGEND_LABEL_LIMIT: f64 = 160.0;
pub const LEGEND_LABEL_OFFSET: f64 = 4.0;
pub const LEGEND_TITLE_PADDING: f64 = 5.0;
pub const SYMBOL_SIZE: f64 = 100.0;
pub const RAMP_LENGTH: f64 = 200.0;
pub const HEADER_PADDING: f64 = 10.0;
pub const TITLE_OFFSET: f64 = 4.0;
pub const CAPTION_SIZE: f64 = 10.0;
pub const CELL_SPACING: f64 = 20.0;
