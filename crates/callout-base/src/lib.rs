//! What every stage of callout shares: diagnostics with their place in the spec, the spec's JSON document,
//! the limits on a render, and the [`World`] through which files and fonts come in.

mod color;
mod decode;
mod diagnostic;
mod document;
mod job;
mod limits;
mod node;
mod path;
mod read;
mod scanner;
mod world;

pub use color::Color;
pub use decode::decode;
pub use diagnostic::{Diagnostic, ErrorKind, Result, did_you_mean};
pub use document::{Document, Location, RawJson};
pub use job::{Cancel, Job, Progress};
pub use limits::{Limit, Limits};
pub use node::{Node, Object};
pub use path::{JsonPath, Step};
pub use read::Read;
pub use scanner::{Scalar, Scanner};
pub use world::{FontData, FontRequest, LoadError, LoadRequest, MemoryWorld, World};
