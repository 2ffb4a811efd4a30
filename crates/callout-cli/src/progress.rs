//! Progress on a terminal. Elsewhere it costs nothing and shows nothing.

use std::{
    io::{self, IsTerminal},
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread::{self, JoinHandle},
    time::Duration,
};

use callout::Renderer;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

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
pub struct Stages(Option<Spinner>);

struct Spinner {
    bar: ProgressBar,
    /// Dropping it ends the ticker.
    alive: Sender<()>,
    ticker: JoinHandle<()>,
}

impl Stages {
    pub fn on_terminal() -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let bar = ProgressBar::hidden().with_style(style("{spinner} {elapsed} {wide_msg}"));
        let ((alive, ended), ticked) = (mpsc::channel(), bar.clone());
        let ticker = thread::Builder::new().spawn(move || {
            if ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                ticked.set_draw_target(ProgressDrawTarget::stderr());
            }
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                ticked.tick();
            }
        });
        Self(ticker.ok().map(|ticker| Spinner { bar, alive, ticker }))
    }

    pub fn enter(&self, stage: &'static str) {
        if let Some(spinner) = &self.0 {
            spinner.bar.set_message(stage);
        }
    }

    /// Has `renderer` show how far its own long stages have come.
    pub fn follow(&self, renderer: Renderer) -> Renderer {
        let Some(bar) = self.0.as_ref().map(|spinner| spinner.bar.clone()) else { return renderer };
        renderer.with_progress(move |progress| match progress.done < progress.total {
            true => bar.set_message(format!("{}: {}%", progress.stage, 100 * progress.done / progress.total)),
            false => bar.set_message("laying out"),
        })
    }
}

impl Drop for Stages {
    fn drop(&mut self) {
        if let Some(Spinner { bar, alive, ticker }) = self.0.take() {
            drop(alive);
            ticker.join().ok();
            bar.finish_and_clear();
        }
    }
}
