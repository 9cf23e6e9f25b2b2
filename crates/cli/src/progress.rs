//! A progress line that appears on a terminal once work has taken a second.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::Result;
use helicity_evolution::Solver;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);

/// The line is cleared when this is dropped.
pub struct Progress {
    bar: ProgressBar,
    /// Hanging up tells the thread that shows the line to clear it.
    timer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(activity: &'static str) -> Self {
        let style = ProgressStyle::with_template("{spinner} {prefix} {msg} [{elapsed}]");
        let bar = ProgressBar::hidden()
            .with_style(style.expect("the template is valid"))
            .with_prefix(activity);
        let ((sender, receiver), shown) = (channel(), bar.clone());
        let timer = thread::spawn(move || {
            if receiver.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                shown.set_draw_target(ProgressDrawTarget::stderr());
                while receiver.recv_timeout(DELAY / 10) == Err(RecvTimeoutError::Timeout) {
                    shown.tick();
                }
                shown.finish_and_clear();
            }
        });
        Self { bar, timer: Some((sender, timer)) }
    }

    pub fn set(&self, message: String) {
        self.bar.set_message(message);
    }

    /// A solver that reports here, on `threads` threads or else on every core.
    pub fn solver(&self, threads: Option<usize>) -> Result<Solver> {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let (threads, bar) = (threads.unwrap_or(cores.min(64)), self.bar.clone());
        Ok(Solver::new().with_threads(threads)?.with_progress(move |sweep| {
            bar.set_message(format!(
                "at step {:.2e}: {:.0}%",
                sweep.step(),
                100.0 * sweep.fraction()
            ));
        }))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, timer)) = self.timer.take() {
            drop(sender);
            let _ = timer.join();
        }
    }
}
