//! A progress line that appears on a terminal once work has taken a second.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);

/// The line is cleared when this is dropped.
pub struct ProgressLine {
    bar: ProgressBar,
    /// Hanging up tells the thread that shows the line to clear it.
    timer: Option<(Sender<()>, JoinHandle<()>)>,
}

impl ProgressLine {
    pub fn start() -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} [{elapsed}]");
        let bar = ProgressBar::hidden().with_style(style.expect("the template is valid"));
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

    /// What puts a message on the line.
    pub fn listener(&self) -> impl Fn(&str) + use<> {
        let bar = self.bar.clone();
        move |message| bar.set_message(message.to_owned())
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some((sender, timer)) = self.timer.take() {
            drop(sender);
            let _ = timer.join();
        }
    }
}
