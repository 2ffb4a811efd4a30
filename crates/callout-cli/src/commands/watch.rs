//! `--watch`. It polls, since there are few files and editors replace them in ways that confuse notifications.

use std::{
    fs,
    path::PathBuf,
    thread,
    time::{Duration, Instant, SystemTime},
};

use crate::{
    failure::{Failure, Result},
    files_read::FilesRead,
    messages,
};

const POLL: Duration = Duration::from_millis(100);

/// Runs `draw`, and again whenever a file that it read changes. It outlives every failure that a change
/// to a file could mend.
pub fn forever(draw: impl Fn(FilesRead) -> Result) -> Result {
    loop {
        let (files, started, clock) = (FilesRead::default(), Instant::now(), SystemTime::now());
        let result = draw(files.clone());
        let paths = files.paths();
        let seen = stamps(&paths);
        let changed_meanwhile = seen.iter().flatten().any(|(time, _)| (clock..SystemTime::now()).contains(time));
        match result {
            Ok(()) => {
                messages::print(&format!("drawn in {} ms; watching for changes\n", started.elapsed().as_millis()))
            }
            Err(Failure::Usage(_) | Failure::ClosedPipe) => return result,
            Err(failure) => messages::print(&format!("{}watching for changes\n", failure.message())),
        }
        while !changed_meanwhile && stamps(&paths) == seen {
            thread::sleep(POLL);
        }
    }
}

fn stamps(paths: &[PathBuf]) -> Vec<Option<(SystemTime, u64)>> {
    let stamp = |path| fs::metadata(path).and_then(|file| Ok((file.modified()?, file.len()))).ok();
    paths.iter().map(stamp).collect()
}
