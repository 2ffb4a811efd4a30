//! `callout serve`.

use std::{num::NonZeroUsize, path::PathBuf, time::Duration};

use callout_server::{Config, Server};
use clap::Args;

use crate::{
    args::{AccessArgs, seconds},
    failure::{Failure, Result},
};

#[derive(Args)]
pub struct ServeArgs {
    /// The address to listen on
    #[arg(long, default_value = "127.0.0.1")]
    host: String,
    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
    /// Let specs read the files in this folder; without it they read none
    #[arg(long, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    /// Ask every request for this bearer token
    #[arg(long, env = "CALLOUT_TOKEN", hide_env_values = true, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    token: Option<String>,
    /// Let the pages of this origin call the server, or with * those of any; may be repeated
    #[arg(long, value_name = "ORIGIN", value_delimiter = ',', value_parser = origin)]
    cors_origin: Vec<String>,
    /// How many charts are drawn at once [default: the number of cores]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// How many requests may wait for a worker; more get 503 [default: 128]
    #[arg(long, value_name = "N")]
    queue: Option<usize>,
    /// How many connections may be open at once [default: 1000]
    #[arg(long, value_name = "N")]
    connections: Option<NonZeroUsize>,
    /// Cancel a request that has waited and drawn for this long [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    deadline: Option<Duration>,
    /// Hang up on a client that stalls for this long [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    client_timeout: Option<Duration>,
    /// The largest request body [default: 33554432, which is 32 MiB]
    #[arg(long, value_name = "BYTES")]
    body_bytes: Option<usize>,
    #[command(flatten)]
    access: AccessArgs,
}

pub fn run(args: ServeArgs) -> Result {
    let world = match args.data_dir {
        Some(folder) if folder.is_dir() => args.access.world()?.with_files_within(folder),
        Some(other) => return Err(Failure::usage(format!("--data-dir: {} is not a folder", other.display()))),
        None => args.access.world()?,
    };
    let mut config = Config::default();
    let limits = args.access.limits(config.renderer.limits().clone());
    config.renderer = config.renderer.with_world(world).with_limits(limits);
    config.workers = args.workers.unwrap_or(config.workers);
    config.queue = args.queue.unwrap_or(config.queue);
    config.connections = args.connections.unwrap_or(config.connections);
    config.deadline = args.deadline.unwrap_or(config.deadline);
    config.client_timeout = args.client_timeout.unwrap_or(config.client_timeout);
    config.body_bytes = args.body_bytes.unwrap_or(config.body_bytes);
    config.token = args.token;
    config.cors_origins = args.cors_origin;
    let cannot_serve = |error| Failure::fault(format!("cannot serve on {}:{}: {error}", args.host, args.port));
    let server = Server::bind((args.host.as_str(), args.port), config).map_err(cannot_serve)?;
    callout_server::log_to_stderr();
    server.run().map_err(cannot_serve)
}

/// An origin as a browser sends it. Any other text would never match.
fn origin(text: &str) -> Result<String, &'static str> {
    let text = text.trim().trim_end_matches('/');
    match text.split_once("://") {
        Some(("http", host)) if !host.contains(['/', '*']) => Ok(text.trim_end_matches(":80").into()),
        Some(("https", host)) if !host.contains(['/', '*']) => Ok(text.trim_end_matches(":443").into()),
        Some((_, host)) if !host.contains(['/', '*']) => Ok(text.into()),
        None if text == "*" => Ok(text.into()),
        _ => Err("expected * or an origin with no path, such as https://app.example.com"),
    }
}
