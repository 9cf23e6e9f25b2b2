//! What a shell gives a command beside its flags: a way to watch it, to stop it, and functions.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fmt, thread};

use anyhow::{Result, ensure};
use helicity_evolution::{InitialCondition, Point, Solver};

/// More threads than this gain nothing on the largest grid.
const USEFUL_THREADS: usize = 64;

type Function = Arc<dyn Fn(&[Point]) -> Result<Vec<f64>, String> + Send + Sync>;
type Listener = Arc<dyn Fn(&str) + Send + Sync>;

/// The surroundings of one command.
#[derive(Clone)]
pub struct Session {
    progress: Listener,
    cancelled: Arc<AtomicBool>,
    tidy: Arc<AtomicBool>,
    functions: Vec<(Option<String>, Function)>,
}

impl Session {
    /// A silent one.
    pub fn new() -> Self {
        let (cancelled, tidy) = (Arc::new(false.into()), Arc::new(true.into()));
        Self { progress: Arc::new(|_| ()), cancelled, tidy, functions: Vec::new() }
    }

    /// Tells `listener` what is being done, from any thread.
    pub fn with_progress(self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(listener), ..self }
    }

    /// Makes `function` the initial condition of one amplitude, or of all in place of a preset.
    pub fn with_initial(
        mut self,
        amplitude: Option<&str>,
        function: impl Fn(&[Point]) -> Result<Vec<f64>, String> + Send + Sync + 'static,
    ) -> Self {
        self.functions.push((amplitude.map(String::from), Arc::new(function)));
        self
    }

    /// Setting this stops a solver, and any file from being written.
    pub fn cancelled(&self) -> Arc<AtomicBool> {
        self.cancelled.clone()
    }

    /// This is true while no temporary file exists, so that the process may end at once.
    #[doc(hidden)]
    pub fn tidy(&self) -> Arc<AtomicBool> {
        self.tidy.clone()
    }

    pub(crate) fn tell(&self, activity: &str) {
        (self.progress)(activity);
    }

    pub(crate) fn proceed(&self) -> Result<()> {
        ensure!(!self.cancelled.load(Ordering::SeqCst), "it was cancelled");
        Ok(())
    }

    /// Runs `work`, which removes its temporary files before it returns.
    pub(crate) fn untidily<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.tidy.store(false, Ordering::SeqCst);
        let result = self.proceed().and_then(|()| work());
        self.tidy.store(true, Ordering::SeqCst);
        result
    }

    /// A solver that reports here, on `threads` threads or else on every core.
    pub(crate) fn solver(&self, threads: Option<usize>) -> Result<Solver> {
        let cores = || thread::available_parallelism().map_or(1, usize::from).min(USEFUL_THREADS);
        let (listener, cancelled) = (self.progress.clone(), self.cancelled());
        let solver = Solver::new().with_threads(threads.unwrap_or_else(cores))?;
        Ok(solver.with_cancel(move || cancelled.load(Ordering::Relaxed)).with_progress(
            move |sweep| {
                listener(&format!(
                    "solving at step {:.2e}: {:.0}%",
                    sweep.step(),
                    100.0 * sweep.fraction()
                ));
            },
        ))
    }

    pub(crate) fn has_functions(&self) -> bool {
        !self.functions.is_empty()
    }

    /// `preset` with the functions in their places.
    pub(crate) fn initial(&self, preset: InitialCondition) -> InitialCondition {
        let mut functions = self.functions.clone();
        functions.sort_by_key(|(amplitude, _)| amplitude.is_some());
        functions.into_iter().fold(preset, |initial, (amplitude, function)| match amplitude {
            Some(name) => initial.with_vectorized(&name, move |points| function(points)),
            None => InitialCondition::vectorized(move |points| function(points)),
        })
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session").field("cancelled", &self.cancelled).finish_non_exhaustive()
    }
}
