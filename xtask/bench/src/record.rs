//! What is measured, and the form in which a run is kept.

#![expect(missing_docs, reason = "the tables in `report` describe each case and field")]

use serde::{Deserialize, Serialize};

/// The range of every case that has a number of steps.
pub const ETA_MAX: f64 = 30.0;

/// A piece of work that is timed. Unless it says otherwise, it is at N_f = 3 and on one thread.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Case {
    /// Each of these gives the line s10 = 0 up to [`ETA_MAX`], in this many steps.
    Recursion(usize),
    Direct(usize),
    Fast(usize),
    FastTwoThreads(usize),
    FastBkl(usize),
    FastBklUncut(usize),
    /// The same with its `step_error`, which is what Python's `solve` gives.
    WithStepError(usize),
    /// The whole of `helicity solve`, printing included: alone, and saving the plane.
    SolveCommand(usize),
    SolveCommandWithPlane(usize),
    /// `kps` at η = 10 to 1e-8, by the first-order scheme and by the one that the solver picks.
    FirstOrderLimit,
    Limit,
    /// The same for the whole line up to there, at 101 points.
    FirstOrderLine,
    Line,
    /// Running `ctt` from x = 0.1, at x = 1e-5 and Q² = 10 GeV².
    FieldRecursion,
    Running,
    RunningFlavors,
    Responses,
    ResponsesTwoThreads,
    /// Running `ctt` at 200 points, for x down to 1e-8 and Q² up to 1e4 GeV².
    WideRange,
    /// The responses at those points.
    WideResponses,
    WideResponsesTwoThreads,
    /// `helicity infer`, on the built-in data and on this many made-up points.
    Infer,
    InferPoints(usize),
    /// On the built-in data: with 20 widths of the prior, with the width that the data choose, and
    /// with positivity.
    InferPriorScan,
    InferAutoPrior,
    InferPositivity,
    /// On JAM's asymmetries, with the reading of their spreadsheets and of four grids.
    InferJam,
}

/// The steps of the call from Python, which then takes a little over 10 ms.
pub const PYTHON_STEPS: usize = 200;

#[derive(Debug, Serialize, Deserialize)]
pub struct Timing {
    pub case: Case,
    pub seconds: f64,
    /// The process's peak resident memory, where the system tells it.
    pub megabytes: Option<f64>,
}

/// The time and the relative error of G(0, 10) for one step or tolerance.
#[derive(Debug, Serialize, Deserialize)]
pub struct Accuracy {
    pub seconds: f64,
    pub error: f64,
}

/// The time of a case over that of [`Case::Fast`] on its grid, when the two take turns.
#[derive(Debug, Serialize, Deserialize)]
pub struct CloseRatio {
    pub case: Case,
    pub median: f64,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Benchmark {
    pub processor: String,
    pub cores: usize,
    /// Multiply-adds a second.
    pub peak_rate: f64,
    pub depth: usize,
    /// Those of the loop over k that do not multiply by zero.
    pub multiply_adds_per_point: usize,
    pub timings: Vec<Timing>,
    pub close_ratios: Vec<CloseRatio>,
    /// The relative error of [`Case::FieldRecursion`].
    pub field_error: f64,
    /// The time of [`Case::WithStepError`] from Python.
    pub python_seconds: Option<f64>,
    pub one_step: Vec<Accuracy>,
    pub continuum: Vec<Accuracy>,
}
