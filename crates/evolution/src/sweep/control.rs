//! What a running sweep is told, and what it reports: threads, progress and cancellation.

use std::sync::Arc;

use crate::Error;

/// How far one sweep of a grid has come. The continuum limit makes several, at falling steps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Progress {
    step: f64,
    fraction: f64,
}

impl Progress {
    /// The step of the grid being swept.
    pub fn step(self) -> f64 {
        self.step
    }

    /// The share of the sweep that is done, from 0 to 1.
    pub fn fraction(self) -> f64 {
        self.fraction
    }
}

#[derive(Clone)]
pub(crate) struct Control {
    pub threads: usize,
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub cancel: Option<Arc<dyn Fn() -> bool + Send + Sync>>,
}

impl Control {
    /// For trial runs, which can be cancelled but report nothing.
    pub fn silent(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }

    pub fn proceed(&self) -> Result<(), Error> {
        if self.cancel.as_ref().is_some_and(|cancel| cancel()) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    pub fn report(&self, step: f64, fraction: f64) {
        if let Some(report) = &self.progress {
            report(Progress { step, fraction });
        }
    }
}
