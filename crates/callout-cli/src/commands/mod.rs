//! One module for each command, or for a few alike.

pub mod adapt;
mod batch;
pub mod convert;
pub mod diff;
pub mod inspect;
pub mod render;
#[cfg(feature = "server")]
pub mod serve;
mod task;
pub mod test;
pub mod themes;
mod watch;

use std::path::Path;

use callout::Format;
use clap::CommandFactory;

use crate::{
    args::{Cli, Command},
    failure::Result,
    streams,
};

pub fn run(command: Command) -> Result {
    match command {
        Command::Render(args) => render::run(&args),
        Command::Check(args) => inspect::check(&args),
        Command::Suggest(args) => inspect::suggest(&args),
        Command::Transform(args) => inspect::transform(&args),
        Command::Adapt(args) => adapt::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Test(args) => test::run(&args),
        #[cfg(feature = "server")]
        Command::Serve(args) => serve::run(args),
        Command::Schema => streams::write_json(Path::new("-"), &callout::schema()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "callout", &mut script);
            streams::print(script)
        }
        Command::LsThemes => themes::list(),
        Command::CatTheme { theme } => themes::show(theme),
        Command::Vl2svg(args) => convert::run(&args, Format::Svg),
        Command::Vl2png(args) => convert::run(&args, Format::Png),
        Command::Vl2pdf(args) => convert::run(&args, Format::Pdf),
        Command::Vl2jpeg(args) => convert::run(&args, Format::Jpeg),
    }
}
