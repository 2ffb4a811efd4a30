//! The typed spec: JSON stops here.

mod channel;
mod composition;
mod config;
mod encoding;
mod guide;
mod mark;
mod params;
mod projection;
mod property;
mod root;
mod selection;
mod upgrade;
mod varying;
mod view;
mod view_reader;

pub use channel::*;
pub use composition::*;
pub use config::*;
pub use encoding::*;
pub use guide::*;
pub use mark::*;
pub use projection::*;
pub use property::*;
pub use root::*;
pub use selection::*;
pub use varying::*;
pub use view::*;
pub use view_reader::*;
