//! Extrapolation of a quantity to zero step and infinite range.
//!
//! As in Appendix A of arXiv:2005.07285, values computed at several Δη and η_max are fitted with a
//! quadratic surface in Δη and 1/η_max. Its value at the origin is the estimate, and its distance
//! there from the best plane is the error.
//!
//! ```
//! use helicity_extrapolate::{Extrapolation, Sample};
//!
//! let mut samples = Vec::new();
//! for step in [0.1, 0.08, 0.05] {
//!     for eta_max in [20.0, 30.0, 50.0] {
//!         samples.push(Sample::new(step, eta_max, 2.3 - step * step - 0.6 / eta_max)?);
//!     }
//! }
//! assert!((Extrapolation::fit(&samples)?.value() - 2.3).abs() < 1e-12);
//! # Ok::<(), helicity_extrapolate::Error>(())
//! ```

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, StudentsT};

const LINEAR_TERMS: usize = 3;
const QUADRATIC_TERMS: usize = 6;

/// Samples whose design matrix has a singular value this far below the largest fix no surface.
const DEGENERATE: f64 = 1e-9;

/// Samples that give no extrapolation.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages say what each variant and field is")]
pub enum Error {
    #[error("{name} = {value:?} is out of range: it must be {expected}")]
    OutOfRange { name: &'static str, value: f64, expected: &'static str },

    #[error("{count} points are too few: a quadratic surface and its error need at least 7")]
    TooFew { count: usize },

    #[error(
        "the points, with {steps} different steps and {ranges} different eta_max, do not fix a \
         quadratic surface: vary the two independently, over at least 3 values each"
    )]
    Degenerate { steps: usize, ranges: usize },

    #[error("the surface's coefficients overflow a 64-bit float: rescale the input")]
    Overflow,
}

/// A quantity computed at one Δη and η_max.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample {
    step: f64,
    eta_max: f64,
    value: f64,
}

impl Sample {
    /// Accepts finite numbers, with `step` and `eta_max` above zero.
    pub fn new(step: f64, eta_max: f64, value: f64) -> Result<Self, Error> {
        for (name, value) in [("step", step), ("eta_max", eta_max)] {
            if !(value.is_normal() && value > 0.0) {
                let expected = "a finite number above zero";
                return Err(Error::OutOfRange { name, value, expected });
            }
        }
        if !value.is_finite() {
            return Err(Error::OutOfRange { name: "value", value, expected: "finite" });
        }
        Ok(Self { step, eta_max, value })
    }

    /// The step Δη.
    pub fn step(self) -> f64 {
        self.step
    }

    /// The range η_max.
    pub fn eta_max(self) -> f64 {
        self.eta_max
    }

    /// The quantity.
    pub fn value(self) -> f64 {
        self.value
    }
}

/// A quadratic in Δη and 1/η_max, as in Eq. A5.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Surface([f64; QUADRATIC_TERMS]);

impl Surface {
    /// The surface with these [`coefficients`](Self::coefficients).
    pub fn new(coefficients: [f64; 6]) -> Self {
        Self(coefficients)
    }

    /// The coefficients of 1, Δη, 1/η_max, Δη², Δη/η_max and 1/η_max².
    pub fn coefficients(&self) -> [f64; 6] {
        self.0
    }

    /// The surface's height. `eta_max` may be infinite.
    pub fn at(&self, step: f64, eta_max: f64) -> f64 {
        self.0.iter().zip(terms(step, eta_max.recip())).map(|(c, term)| c * term).sum()
    }
}

fn terms(x: f64, y: f64) -> [f64; QUADRATIC_TERMS] {
    [1.0, x, y, x * x, x * y, y * y]
}

/// The best quadratic surface and the best plane through some samples.
#[derive(Debug, Clone, PartialEq)]
pub struct Extrapolation {
    quadratic: Surface,
    linear: Surface,
    r_squared: f64,
    standard_error: f64,
    degrees_of_freedom: usize,
}

impl Extrapolation {
    /// Fits both surfaces by least squares.
    pub fn fit(samples: &[Sample]) -> Result<Self, Error> {
        let count = samples.len();
        if count <= QUADRATIC_TERMS {
            return Err(Error::TooFew { count });
        }
        // Everything is scaled to order one, so that the test for degeneracy has no unit.
        let largest = |of: fn(&Sample) -> f64| {
            samples.iter().map(of).fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest))
        };
        let (step, inverse) = (largest(|s| s.step), largest(|s| s.eta_max.recip()));
        let size = largest(|s| s.value);
        let design = DMatrix::from_fn(count, QUADRATIC_TERMS, |row, term| {
            terms(samples[row].step / step, samples[row].eta_max.recip() / inverse)[term]
        });
        let values = DVector::from_iterator(count, samples.iter().map(|s| s.value / size));
        let centred = values.add_scalar(-values.mean());

        let qr = design.clone().qr();
        let singular_values = qr.r().singular_values();
        let r_inverse = (qr.r().try_inverse())
            .filter(|_| singular_values.min() > DEGENERATE * singular_values.max())
            .ok_or_else(|| degenerate(samples))?;
        // The leading columns of a QR factorisation are those of the smaller model.
        let projection = qr.q().tr_mul(&centred);
        let solve = |n: usize| r_inverse.columns(0, n) * projection.rows(0, n);
        let surface = |n: usize| {
            let mut scaled = solve(n);
            scaled[0] += values.mean();
            Surface(std::array::from_fn(|term| size * scaled[term] / terms(step, inverse)[term]))
        };

        let residual = (&centred - design * solve(QUADRATIC_TERMS)).norm_squared();
        let total = centred.norm_squared();
        let degrees_of_freedom = count - QUADRATIC_TERMS;
        let scatter = size * (residual / degrees_of_freedom as f64).sqrt();
        let fit = Self {
            quadratic: surface(QUADRATIC_TERMS),
            linear: surface(LINEAR_TERMS),
            r_squared: if total > 0.0 { 1.0 - residual / total } else { 1.0 },
            standard_error: scatter * r_inverse.row(0).norm(),
            degrees_of_freedom,
        };
        let numbers = [&fit.quadratic.0[..], &fit.linear.0, &[fit.error(), fit.standard_error]];
        if numbers.concat().iter().all(|x| x.is_finite()) { Ok(fit) } else { Err(Error::Overflow) }
    }

    /// The quadratic surface at Δη = 0 and 1/η_max = 0.
    pub fn value(&self) -> f64 {
        self.quadratic.0[0]
    }

    /// The paper's error: the distance between the quadratic and the linear extrapolation.
    pub fn error(&self) -> f64 {
        (self.quadratic.0[0] - self.linear.0[0]).abs()
    }

    /// The Student-t interval of [`value`](Self::value) at a confidence `level` such as 0.95.
    ///
    /// It treats the residuals as independent noise, so it says nothing of omitted cubic terms.
    pub fn interval(&self, level: f64) -> Result<(f64, f64), Error> {
        if !(level > 0.0 && level < 1.0) {
            let (name, expected) = ("the confidence level", "between 0 and 1");
            return Err(Error::OutOfRange { name, value: level, expected });
        }
        let t = StudentsT::new(0.0, 1.0, self.degrees_of_freedom as f64)
            .expect("there are more samples than terms")
            .inverse_cdf(f64::midpoint(1.0, level));
        Ok((self.value() - t * self.standard_error, self.value() + t * self.standard_error))
    }

    /// The coefficient of determination of the quadratic surface.
    pub fn r_squared(&self) -> f64 {
        self.r_squared
    }

    /// The best quadratic surface.
    pub fn quadratic(&self) -> Surface {
        self.quadratic
    }

    /// The best plane. Its last three coefficients are zero.
    pub fn linear(&self) -> Surface {
        self.linear
    }
}

fn degenerate(samples: &[Sample]) -> Error {
    let distinct = |of: fn(Sample) -> f64| {
        let values = samples.iter().map(|&sample| of(sample).to_bits());
        values.collect::<std::collections::BTreeSet<_>>().len()
    };
    Error::Degenerate { steps: distinct(Sample::step), ranges: distinct(Sample::eta_max) }
}
