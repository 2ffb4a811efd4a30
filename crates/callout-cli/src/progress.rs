//! Progress on a terminal. Elsewhere it costs nothing and shows nothing.

use std::{
    io::{self, IsTerminal},
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread::{self, JoinHandle},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

/// A chart that takes less than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// A bar over a number of specs.
pub fn bar(length: usize) -> ProgressBar {
    ProgressBar::new(length as u64).with_style(style("{bar:32} {pos}/{len} {wide_msg}"))
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

/// Shows which stage one slow chart is at, until it is dropped.
#[derive(Default)]
pub struct Stages(Option<(Sender<&'static str>, JoinHandle<()>)>);

impl Stages {
    pub fn on_terminal() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let (sender, stages) = mpsc::channel();
        let thread = thread::spawn(move || {
            let spinner = ProgressBar::hidden().with_style(style("{spinner} {msg} ({elapsed})"));
            loop {
                match stages.recv_timeout(TICK) {
                    Ok(stage) => spinner.set_message(stage),
                    Err(RecvTimeoutError::Timeout) => spinner.tick(),
                    Err(RecvTimeoutError::Disconnected) => return spinner.finish_and_clear(),
                }
                if spinner.is_hidden() && spinner.elapsed() > PATIENCE {
                    spinner.set_draw_target(indicatif::ProgressDrawTarget::stderr());
                }
            }
        });
        Self(Some((sender, thread)))
    }

    pub fn enter(&self, stage: &'static str) {
        if let Some((sender, _)) = &self.0 {
            sender.send(stage).ok();
        }
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            thread.join().ok();
        }
    }
}
