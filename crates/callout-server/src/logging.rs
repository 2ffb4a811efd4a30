//! Structured logs that hold none of the users' data.

/// Sends the server's log to standard error, one JSON object a line, unless the program has set up `tracing` itself.
///
/// A panic is then logged by its place in the code alone, since its message may quote a chart's data.
pub fn log_to_stderr() {
    let json = tracing_subscriber::fmt().json().flatten_event(true).with_target(false).with_writer(std::io::stderr);
    if json.log_internal_errors(false).try_init().is_ok() {
        std::panic::set_hook(Box::new(|panic| {
            tracing::error!(location = panic.location().map(ToString::to_string), "panic");
        }));
    }
}
