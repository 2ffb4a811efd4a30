//! Flags for what a spec may reach, and how much it may ask for.

use std::path::PathBuf;

use callout::{HostWorld, Limit, Limits};
use clap::Args;

use crate::failure::{Failure, Result};

#[derive(Args)]
#[command(next_help_heading = "Fonts, URLs and limits")]
pub struct AccessArgs {
    /// Search this folder for fonts before the system's; may be repeated
    #[arg(long, value_name = "DIR")]
    pub font_dir: Vec<PathBuf>,
    /// Use only the bundled fonts and --font-dir, so that the picture is the same on any machine
    #[arg(long)]
    no_system_fonts: bool,
    /// Fetch only URLs under this one, redirects included; may be repeated
    #[cfg(feature = "http")]
    #[arg(short, long, value_name = "URL")]
    pub allowed_base_url: Vec<callout::BaseUrl>,
    /// Give up on a URL after this long
    #[cfg(feature = "http")]
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = super::seconds)]
    fetch_timeout: std::time::Duration,
    /// Change a limit, such as rows=50000000; may be repeated
    #[arg(long, value_name = "NAME=N", value_parser = limit)]
    limit: Vec<(Limit, u64)>,
}

impl AccessArgs {
    /// The fonts, and only the URLs that are allowed by name. It reads no file.
    pub fn world(&self) -> Result<HostWorld> {
        if let Some(missing) = self.font_dir.iter().find(|folder| !folder.is_dir()) {
            return Err(Failure::usage(format!("--font-dir: {} is not a folder", missing.display())));
        }
        let world = self.font_dir.iter().fold(HostWorld::new(), HostWorld::with_font_dir);
        #[cfg(feature = "http")]
        let world = world.with_allowed_urls(self.allowed_base_url.clone()).with_fetch_timeout(self.fetch_timeout);
        Ok(if self.no_system_fonts { world } else { world.with_system_fonts() })
    }

    /// For the user's own specs: any URL, unless some are allowed by name.
    pub fn trusting_world(&self) -> Result<HostWorld> {
        #[cfg(feature = "http")]
        if self.allowed_base_url.is_empty() {
            return self.world().map(HostWorld::with_any_url);
        }
        self.world()
    }

    /// Whether some URLs are allowed by name.
    pub fn names_urls(&self) -> bool {
        #[cfg(feature = "http")]
        return !self.allowed_base_url.is_empty();
        #[cfg(not(feature = "http"))]
        false
    }

    pub fn limits(&self, defaults: Limits) -> Limits {
        self.limit.iter().fold(defaults, |limits, (limit, most)| limits.with(*limit, *most))
    }
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (name, most) = text.split_once('=').ok_or("expected NAME=N")?;
    let names = || Limit::ALL.iter().map(|limit| limit.name()).collect::<Vec<_>>().join(", ");
    let limit =
        Limit::ALL.iter().find(|limit| limit.name() == name).ok_or_else(|| format!("use one of {}", names()))?;
    Ok((*limit, most.replace('_', "").parse().map_err(|_| format!("\"{most}\" is not a whole number"))?))
}
